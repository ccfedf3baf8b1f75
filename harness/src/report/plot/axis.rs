//! A logarithmic axis of ratios, labelled in per cent.

use super::canvas::text_width;

/// A change of 0.1%: an axis is never finer than this.
const FINEST: f64 = 0.001;

pub struct Axis {
    low: f64,
    high: f64,
    left: i32,
    width: i32,
}

/// Infinite for a fall to zero or a rise from it.
pub fn log_of(percent: f64) -> f64 {
    (percent / 100.0).ln_1p()
}

/// The largest size worth making room for. One -99.99% would otherwise flatten all the rest.
pub fn reach(logs: &[f64]) -> f64 {
    let mut sizes: Vec<f64> =
        logs.iter().map(|log| log.abs()).filter(|size| size.is_finite()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let Some(&largest) = sizes.last() else { return FINEST };
    let typical = sizes[(sizes.len() * 4 / 5).min(sizes.len() - 1)];
    let room = (5.0 * typical).max(2f64.ln());
    sizes
        .into_iter()
        .rfind(|&size| size <= room)
        .filter(|&size| size > FINEST)
        .unwrap_or(largest)
        .max(FINEST)
}

impl Axis {
    pub fn new(logs: &[f64], left: i32, width: i32) -> Axis {
        let reach = reach(logs);
        let within = || logs.iter().map(|log| log.clamp(-reach, reach));
        let (low, high) = (within().fold(0.0, f64::min), within().fold(0.0, f64::max));
        let pad = (high - low).max(2.0 * FINEST) * 0.07;
        Axis { low: low - pad, high: high + pad, left, width }
    }

    pub fn x(&self, log: f64) -> i32 {
        let along = (log.clamp(self.low, self.high) - self.low) / (self.high - self.low);
        self.left + (along * f64::from(self.width)).round() as i32
    }

    /// -1 or 1 for a value that lies off that end, else 0.
    pub fn overflow(&self, log: f64) -> i32 {
        i32::from(log > self.high) - i32::from(log < self.low)
    }

    /// Zero, and from the outside in as many round changes as have room for their labels.
    pub fn ticks(&self) -> Vec<(i32, String)> {
        let small = [50.0, 30.0, 20.0, 10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.05];
        let falls = [99.9999, 99.99, 99.9, 99.0, 90.0, 75.0].into_iter().chain(small).map(|p| -p);
        let rises = [99900.0, 9900.0, 900.0, 400.0, 200.0, 100.0].into_iter().chain(small);
        let mut ticks = vec![(self.x(0.0), "0".to_owned())];
        for percent in falls.chain(rises).filter(|&percent| self.overflow(log_of(percent)) == 0) {
            let (x, label) = (self.x(log_of(percent)), format!("{percent:+}%").replace('-', "−"));
            let is_clear = |(other, text): &(i32, String)| {
                (x - other).abs() >= (text_width(text) + text_width(&label)) / 2 + 6
            };
            if ticks.iter().all(is_clear) {
                ticks.push((x, label));
            }
        }
        ticks
    }
}
