//! A ratio and what is known of its error. All arithmetic is on logarithms.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::config::presentation::Estimator;

/// The share of intervals that miss the truth.
pub const MISS_RATE: f64 = 0.05;

/// Fewer rounds than this give no interval.
const FEWEST_ROUNDS: usize = 3;

/// At each end, rounded down. More would leave ten rounds too few degrees of freedom to find
/// anything among many comparisons.
const TRIM_PERCENT: usize = 15;

/// Sums of logarithms that cancel on paper differ from zero by less than this.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    /// The logarithm of the reported ratio.
    pub log: f64,
    pub precision: Precision,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    /// Measuring again would give the same ratio.
    Exact,
    /// Repeatable, but the truth may be this much lower or higher.
    Bounded {
        below: f64,
        above: f64,
    },
    /// Noisy, and measured too few times to say how noisy.
    Unrepeated,
    Sampled(Spread),
}

/// A Student's t distribution for the error of `centre`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// Differs from the reported value only under [`Estimator::Best`].
    centre: f64,
    variance: f64,
    freedom: f64,
}

/// Half the width of the 95% interval on `variant / baseline`, where 0.01 means 1% either way.
/// The slices are paired by round.
pub fn half_width(baseline: &[f64], variant: &[f64]) -> Option<f64> {
    let logs = baseline.iter().zip(variant).map(|(before, after)| (after / before).ln());
    let change =
        Change::from_rounds(logs.filter(|log| log.is_finite()).collect(), Estimator::Paired);
    let (low, high) = change.log_interval(MISS_RATE)?;
    Some(((high - low) / 2.0).exp_m1())
}

impl Change {
    pub const NONE: Change = Change { log: 0.0, precision: Precision::Exact };

    pub fn new(log: f64, precision: Precision) -> Change {
        Change { log: without_rounding(log), precision }
    }

    /// With a 95% interval that reaches this far either way.
    pub fn within(log: f64, reach: f64) -> Change {
        let centre = without_rounding(log);
        let unit = Spread { centre, variance: 1.0, freedom: Spread::MOST_FREEDOM };
        let variance = unit.quantile(MISS_RATE).map_or(0.0, |quantile| (reach / quantile).powi(2));
        Change::new(log, Precision::Sampled(Spread { variance, ..unit }))
    }

    /// `None` at or below -100%, where there is no logarithm.
    pub fn exact_percent(percent: f64) -> Option<Change> {
        (percent > -100.0).then(|| Change::new((percent / 100.0).ln_1p(), Precision::Exact))
    }

    /// From each round's log ratio. Pairing cancels drift, and the shuffled order makes what is
    /// left symmetric however skewed the noise is. Trimming keeps a disturbed round from widening
    /// the interval; the variance is Yuen's, of the winsorised values.
    pub fn from_rounds(mut logs: Vec<f64>, estimator: Estimator) -> Change {
        let count = logs.len();
        if count < FEWEST_ROUNDS {
            return Change::new(mean(&logs), Precision::Unrepeated);
        }
        let trimmed =
            if estimator == Estimator::GeometricMean { 0 } else { count * TRIM_PERCENT / 100 };
        logs.sort_unstable_by(f64::total_cmp);
        let kept = &logs[trimmed..count - trimmed];
        let (centre, lowest, highest) = (mean(kept), kept[0], kept[kept.len() - 1]);
        let kept = kept.len() as f64;
        logs[..trimmed].fill(lowest);
        logs[count - trimmed..].fill(highest);
        let middle = mean(&logs);
        let squares: f64 = logs.iter().map(|log| without_rounding(log - middle).powi(2)).sum();
        let centre = without_rounding(centre);
        let spread =
            Spread { centre, variance: squares / (kept * (kept - 1.0)), freedom: kept - 1.0 };
        Change::new(centre, Precision::Sampled(spread))
    }

    /// The geometric mean of independently measured ratios. Its interval covers measurement
    /// noise on these programs, not the choice of programs. Ratios that were measured only once
    /// have no noise of their own to go by, so their scatter stands in, which overstates it.
    pub fn geometric_mean(changes: &[Change]) -> Option<Change> {
        if changes.is_empty() {
            return None;
        }
        let logs: Vec<f64> = changes.iter().map(|change| change.log).collect();
        if changes.iter().any(|change| change.precision == Precision::Unrepeated) {
            return Some(Change::from_rounds(logs, Estimator::GeometricMean));
        }
        let slacks: Vec<_> = changes.iter().filter_map(|change| change.slack()).collect();
        let count = changes.len() as f64;
        if !slacks.is_empty() {
            let below = slacks.iter().map(|slack| slack.0).sum::<f64>() / count;
            let above = slacks.iter().map(|slack| slack.1).sum::<f64>() / count;
            return Some(Change::new(mean(&logs), Precision::Bounded { below, above }));
        }
        let centre = changes.iter().map(|change| change.centre()).sum::<f64>() / count;
        let parts = changes.iter().filter_map(|change| change.spread());
        let parts = parts.map(|part| Spread { variance: part.variance / (count * count), ..part });
        Some(Change::new(mean(&logs), sum_of_errors(centre, parts)))
    }

    /// Adds the error of having averaged these few `draws` in place of all there are.
    pub fn with_sampling_error(self, draws: &[f64]) -> Change {
        let count = draws.len() as f64;
        if draws.len() < 2 || self.precision == Precision::Unrepeated {
            return Change { precision: Precision::Unrepeated, ..self };
        }
        let centre = mean(draws);
        let squares: f64 = draws.iter().map(|draw| without_rounding(draw - centre).powi(2)).sum();
        let sampling =
            Spread { centre, variance: squares / (count * (count - 1.0)), freedom: count - 1.0 };
        if let Some((below, above)) = self.slack() {
            let reach =
                sampling.quantile(MISS_RATE).unwrap_or(f64::INFINITY) * sampling.variance.sqrt();
            let precision = Precision::Bounded { below: below + reach, above: above + reach };
            return Change { precision, ..self };
        }
        let parts = self.spread().into_iter().chain([sampling]);
        Change { precision: sum_of_errors(self.centre(), parts), ..self }
    }

    pub fn percent(self) -> f64 {
        self.log.exp_m1() * 100.0
    }

    /// The 95% interval, in per cent.
    pub fn interval(self) -> Option<(f64, f64)> {
        self.spread().and(self.range(MISS_RATE))
    }

    /// Where the truth lies, in per cent, except with the chance `miss_rate`.
    pub fn range(self, miss_rate: f64) -> Option<(f64, f64)> {
        let (low, high) = match self.precision {
            Precision::Exact => (self.log, self.log),
            Precision::Bounded { below, above } => (self.log - below, self.log + above),
            Precision::Unrepeated | Precision::Sampled(_) => self.log_interval(miss_rate)?,
        };
        Some((low.exp_m1() * 100.0, high.exp_m1() * 100.0))
    }

    /// The chance of a difference this large between two variants that are really the same.
    pub fn p_value(self) -> Option<f64> {
        let spread = self.spread()?;
        if spread.centre * self.log <= 0.0 {
            return Some(1.0);
        }
        if spread.variance == 0.0 {
            return Some(0.0);
        }
        Some(2.0 * spread.distribution()?.sf(spread.centre.abs() / spread.variance.sqrt()))
    }

    fn log_interval(self, miss_rate: f64) -> Option<(f64, f64)> {
        let spread = self.spread()?;
        let reach = spread.quantile(miss_rate)? * spread.variance.sqrt();
        Some(((spread.centre - reach).min(self.log), (spread.centre + reach).max(self.log)))
    }

    fn spread(self) -> Option<Spread> {
        match self.precision {
            Precision::Sampled(spread) => Some(spread),
            _ => None,
        }
    }

    fn slack(self) -> Option<(f64, f64)> {
        match self.precision {
            Precision::Bounded { below, above } => Some((below, above)),
            _ => None,
        }
    }

    fn centre(self) -> f64 {
        self.spread().map_or(self.log, |spread| spread.centre)
    }
}

impl Spread {
    /// Past this the distribution is normal to three digits, and its quantiles converge slowly.
    const MOST_FREEDOM: f64 = 1000.0;

    fn distribution(self) -> Option<StudentsT> {
        StudentsT::new(0.0, 1.0, self.freedom.min(Spread::MOST_FREEDOM)).ok()
    }

    fn quantile(self, miss_rate: f64) -> Option<f64> {
        Some(self.distribution()?.inverse_cdf(1.0 - miss_rate / 2.0))
    }
}

/// Independent errors, with Welch and Satterthwaite's degrees of freedom.
fn sum_of_errors(centre: f64, parts: impl Iterator<Item = Spread>) -> Precision {
    let parts: Vec<Spread> = parts.collect();
    if parts.is_empty() {
        return Precision::Exact;
    }
    let variance: f64 = parts.iter().map(|part| part.variance).sum();
    let weight: f64 = parts.iter().map(|part| part.variance.powi(2) / part.freedom).sum();
    let freedom = if weight > 0.0 { variance.powi(2) / weight } else { 1.0 };
    Precision::Sampled(Spread { centre: without_rounding(centre), variance, freedom })
}

fn without_rounding(log: f64) -> f64 {
    if log.abs() < ROUNDING { 0.0 } else { log }
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUNDS: [f64; 10] = [0.02, 0.05, 0.01, 0.04, 0.9, 0.03, 0.06, -0.2, 0.035, 0.045];

    #[test]
    fn two_wild_rounds_leave_the_interval_narrow() {
        let (low, high) =
            Change::from_rounds(ROUNDS.to_vec(), Estimator::Paired).log_interval(0.05).unwrap();
        // From SciPy's trimmed_mean, winsorize and t.ppf.
        assert!((low - 0.018685).abs() < 1e-5 && (high - 0.053815).abs() < 1e-5, "{low} {high}");
    }

    #[test]
    fn two_rounds_give_no_interval() {
        assert_eq!(half_width(&[1.0, 1.0], &[1.1, 1.2]), None);
        assert!(half_width(&[1.0; 3], &[1.1, 1.2, 1.15]).is_some_and(|width| width > 0.05));
    }

    #[test]
    fn rounds_that_all_agree_on_no_change_raise_no_alarm() {
        let change = Change::from_rounds(vec![1e-16; 10], Estimator::Paired);
        assert_eq!((change.p_value(), change.interval()), (Some(1.0), Some((0.0, 0.0))));
    }
}
