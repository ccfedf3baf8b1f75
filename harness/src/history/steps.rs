//! Where a series changes its level, judged by its own noise.
//!
//! Spikes are dropped against a running median. What is left goes through seeded binary
//! segmentation (Kovács, Bühlmann, Li and Munk), whose windows of every size also find a
//! regression that lasted only a few commits. All arithmetic is on logarithms.

use std::ops::Range;

use itertools::Itertools;

/// A noisy series must stay at a level for this many points.
const SHORTEST_LEVEL: usize = 3;
/// A shorter series says too little about its noise.
const FEWEST_POINTS: usize = 8;
/// In standard deviations from the running median.
const SPIKE: f64 = 3.0;
/// In standard errors. Some thousands of splits are tried in each series.
const EVIDENCE: f64 = 4.75;
/// The median of |a - b| for two standard normal values.
const MEDIAN_GAP: f64 = 0.9539;
/// Stands in for zero, which has no logarithm.
const TINY: f64 = 1e-12;
/// Keeps rounding from counting as a step in a series with no noise at all.
const LEAST_NOISE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// The first point at the new level.
    pub at: usize,
    pub before: f64,
    pub after: f64,
}

/// The steps of at least `percent`.
pub fn find(values: &[f64], is_exact: bool, percent: f64) -> Vec<Step> {
    let logs: Vec<f64> = values.iter().map(|value| value.max(TINY).ln()).collect();
    let least = (percent / 100.0).ln_1p().max(LEAST_NOISE);
    let gaps = logs.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let noise = (median(&mut gaps.collect_vec()) / MEDIAN_GAP).max(LEAST_NOISE);
    let is_short = logs.len() < FEWEST_POINTS;
    if is_exact && (is_short || noise <= LEAST_NOISE.max(least / 6.0)) {
        let step = |at: usize| Step { at, before: values[at - 1], after: values[at] };
        return jumps(&logs, least).into_iter().map(step).collect();
    }
    if is_short {
        return Vec::new();
    }
    let kept = without_spikes(&logs, noise);
    let sums = Sums::of(kept.iter().map(|&at| logs[at]));
    // The fewer the points, the further the estimate of the noise may be too low.
    let needed = noise * EVIDENCE * (1.0 + 10.0 / logs.len() as f64);
    let bounds = sums.segment(needed * needed);
    let level = |start: usize, end: usize| {
        median(&mut kept[start..end].iter().map(|&at| values[at]).collect_vec())
    };
    let steps = bounds.windows(3).map(|three| Step {
        at: kept[three[1]],
        before: level(three[0], three[1]),
        after: level(three[1], three[2]),
    });
    steps
        .filter(|step| (step.after.max(TINY) / step.before.max(TINY)).ln().abs() >= least)
        .collect()
}

/// Without noise one point is evidence enough, unless the next takes it back.
fn jumps(logs: &[f64], least: f64) -> Vec<usize> {
    let differ = |a: usize, b: usize| (logs[a] - logs[b]).abs() >= least;
    let (mut found, mut at) = (Vec::new(), 1);
    while at < logs.len() {
        let is_spike = differ(at - 1, at) && at + 1 < logs.len() && !differ(at - 1, at + 1);
        if differ(at - 1, at) && !is_spike {
            found.push(at);
        }
        at += 1 + usize::from(is_spike);
    }
    found
}

/// The places of the points that are near the median of their neighbourhood.
fn without_spikes(logs: &[f64], noise: f64) -> Vec<usize> {
    const WIDTH: usize = 2 * SHORTEST_LEVEL - 1;
    let is_usual = |&at: &usize| {
        let start = at.saturating_sub(WIDTH / 2).min(logs.len() - WIDTH);
        let (mut lower, mut higher) = (0, 0);
        for other in &logs[start..start + WIDTH] {
            lower += usize::from(logs[at] - other > SPIKE * noise);
            higher += usize::from(other - logs[at] > SPIKE * noise);
        }
        lower <= WIDTH / 2 && higher <= WIDTH / 2
    };
    (0..logs.len()).filter(is_usual).collect()
}

/// The lower of the two middle values, or 0 of none.
fn median(values: &mut [f64]) -> f64 {
    match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by((count - 1) / 2, f64::total_cmp).1,
    }
}

/// The sum of the first n points, for each n.
struct Sums(Vec<f64>);

#[derive(Clone, Copy)]
struct Split {
    at: usize,
    /// How much it lowers the sum of squares.
    gain: f64,
}

impl Sums {
    fn of(logs: impl Iterator<Item = f64>) -> Sums {
        let mut sums = vec![0.0];
        logs.for_each(|log| sums.push(sums[sums.len() - 1] + log));
        Sums(sums)
    }

    /// Where each level starts, and where the last ends.
    fn segment(&self, needed: f64) -> Vec<usize> {
        let count = self.0.len() - 1;
        let splits = windows(count).filter_map(|window| Some((self.best(&window)?, window)));
        let mut splits: Vec<_> = splits.filter(|(split, _)| split.gain > needed).collect();
        splits.sort_by(|a, b| b.0.gain.total_cmp(&a.0.gain));
        let mut bounds = vec![0, count];
        for (split, window) in splits {
            let next = bounds.partition_point(|&bound| bound <= window.start);
            if bounds[next] >= window.end {
                bounds.insert(next, split.at);
            }
        }
        // A window may have held part of another step, so each is placed again between its
        // neighbours, and dropped if it is not needed there.
        let mut index = 1;
        while index + 1 < bounds.len() {
            let best = self.best(&(bounds[index - 1]..bounds[index + 1]));
            match best.filter(|split| split.gain > needed) {
                Some(split) => (bounds[index], index) = (split.at, index + 1),
                None => _ = bounds.remove(index),
            }
        }
        bounds
    }

    fn best(&self, &Range { start, end }: &Range<usize>) -> Option<Split> {
        let (sums, mut best) = (&self.0[..], None::<Split>);
        for at in start + SHORTEST_LEVEL..(end + 1).saturating_sub(SHORTEST_LEVEL) {
            let (left, right) = ((at - start) as f64, (end - at) as f64);
            let step = (sums[end] - sums[at]) / right - (sums[at] - sums[start]) / left;
            let gain = step * step * left * right / (left + right);
            if best.is_none_or(|best| gain > best.gain) {
                best = Some(Split { at, gain });
            }
        }
        best
    }
}

/// The whole, then halves, quarters and so on, each overlapping the last by half.
fn windows(count: usize) -> impl Iterator<Item = Range<usize>> {
    let widths = std::iter::successors(Some(count), |width| Some(width.div_ceil(2)));
    widths.take_while(|&width| width >= 2 * SHORTEST_LEVEL).flat_map(move |width| {
        let starts = (0..count - width).step_by(width / 2).chain([count - width]);
        starts.map(move |start| start..start + width)
    })
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::history::tests::noise;

    fn series(count: usize, level: impl Fn(usize) -> f64, random: &mut ChaCha8Rng) -> Vec<f64> {
        (0..count).map(|at| level(at) * noise(random)).collect()
    }

    fn places(values: &[f64], is_exact: bool) -> Vec<usize> {
        find(values, is_exact, 1.0).iter().map(|step| step.at).collect()
    }

    #[test]
    fn planted_steps_are_found_and_flat_series_are_left_alone() {
        let (mut near, mut exactly, mut extra, mut alarms) = (0, 0, 0, 0);
        for seed in 0..1000 {
            let random = &mut crate::hash::random(&seed);
            let planted = random.random_range(10..=190);
            let after = if seed % 2 == 0 { 1.05 } else { 0.95 };
            let level = |at| if at < planted { 1.0 } else { after };
            let found = places(&series(200, level, random), false);
            near += usize::from(found.iter().any(|at| at.abs_diff(planted) <= 2));
            exactly += usize::from(found.contains(&planted));
            extra += usize::from(found.len() > 1);
            alarms += usize::from(!places(&series(200, |_| 1.0, random), false).is_empty());
        }
        println!("of 1000: {near} near, {exactly} exact, {extra} with more, {alarms} false alarms");
        assert!(near >= 950 && extra <= 20 && alarms <= 20);
    }

    #[test]
    fn short_flat_series_raise_few_alarms() {
        for count in [8, 12, 20, 50] {
            let random = &mut crate::hash::random(&count);
            let flat = (0..1000).map(|_| places(&series(count, |_| 1.0, random), false));
            let alarms = flat.filter(|found| !found.is_empty()).count();
            assert!(alarms <= 20, "{alarms} alarms with {count} points");
        }
    }

    #[test]
    fn a_brief_regression_gives_two_steps() {
        let level = |at| if (500..508).contains(&at) { 1.2 } else { 1.0 };
        assert_eq!(places(&series(1000, level, &mut crate::hash::random(&0)), false), [500, 508]);
    }

    #[test]
    fn an_exact_series_needs_one_point_but_not_a_lone_one() {
        assert_eq!(places(&[100.0, 110.0], true), [1]);
        assert_eq!(
            places(&[5.0, 5.0, 9.0, 5.0, 5.0, 5.01, 5.01, 5.01, 0.0, 0.0, 7.0], true),
            [8, 10]
        );
        assert_eq!(places(&[100.0, 110.0], false), [0; 0]);
        for values in [&[][..], &[1.0], &[0.0; 30], &[3.0; 30]] {
            assert_eq!([places(values, true), places(values, false)], [[0; 0]; 2]);
        }
    }
}
