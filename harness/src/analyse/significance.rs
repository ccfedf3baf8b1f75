//! Which changes stand out from noise, given how many were looked at.

use super::change::{Change, MISS_RATE, Precision};

/// What Holm's procedure may spend. The far tail of a trimmed mean of few rounds is up to twice
/// as heavy as Student's, so half is held back to keep false alarms under `MISS_RATE` a report.
const BUDGET: f64 = MISS_RATE / 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Lower,
    Higher,
    /// Exactly no change.
    Same,
    /// Not distinguishable from no change.
    Noise,
    /// Measured too few times to tell.
    Unknown,
}

/// The largest p-value that counts as a change, in one family of comparisons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threshold {
    cutoff: f64,
    pub comparisons: usize,
}

impl Threshold {
    /// Holm's step-down procedure. A comparison that is given twice counts once.
    pub fn over(family: impl IntoIterator<Item = Change>) -> Threshold {
        let tested = family.into_iter().filter_map(|change| Some((change.p_value()?, change.log)));
        let mut tested: Vec<(f64, f64)> = tested.collect();
        tested.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        tested.dedup();
        let comparisons = tested.len();
        let level = |rank: usize| BUDGET / (comparisons - rank).max(1) as f64;
        let passed = tested.iter().enumerate().take_while(|&(rank, &(p, _))| p <= level(rank));
        Threshold { cutoff: level(passed.count().saturating_sub(1)), comparisons }
    }

    pub fn verdict(self, change: Change) -> Verdict {
        match change.precision {
            Precision::Unrepeated => Verdict::Unknown,
            Precision::Exact | Precision::Bounded { .. } if change.log == 0.0 => Verdict::Same,
            Precision::Bounded { below, above } if (-above..=below).contains(&change.log) => {
                Verdict::Noise
            }
            _ if change.p_value().is_some_and(|p| p > self.cutoff) => Verdict::Noise,
            _ if change.log < 0.0 => Verdict::Lower,
            _ => Verdict::Higher,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::presentation::Estimator;

    fn around(centre: f64) -> Change {
        let logs = [-0.02, -0.01, 0.0, 0.01, 0.02].map(|noise| centre + noise);
        Change::from_rounds(logs.to_vec(), Estimator::Paired)
    }

    #[test]
    fn a_marginal_change_is_noise_among_many_comparisons() {
        let marginal = around(0.03);
        assert_eq!(Threshold::over([marginal; 50]).verdict(marginal), Verdict::Higher);
        let others = (1..50).map(|step| around(f64::from(step) * 1e-4));
        let threshold = Threshold::over(others.chain([marginal, around(-0.3)]));
        assert_eq!(threshold.verdict(marginal), Verdict::Noise);
        assert_eq!(threshold.verdict(around(-0.3)), Verdict::Lower);
    }
}
