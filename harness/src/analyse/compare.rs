//! Comparisons between the variants of one program.

use super::change::{Change, Precision, mean};
use super::dataset::{Dataset, Measured, Series};
use crate::config::Metric;
use crate::config::presentation::Estimator;
use crate::measure::{Source, Status};

/// The runtime's residency is low by at most the larger of this share and these bytes.
const CENSUS_ERROR: f64 = 0.04;
const CENSUS_ERROR_BYTES: f64 = 65536.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub variant: usize,
    pub baseline: usize,
}

/// Variants with the weights of their logarithms. The weights add up to zero.
pub type Contrast = Vec<(usize, f64)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Change(Change, Source),
    /// The same executable and runtime flags, measured once.
    Identical,
    /// The baseline is zero and the variant is not, so there is no ratio.
    FromZero,
    /// The variant is zero and the baseline is not: -100%, which has no logarithm.
    ToZero,
    Missing(Gap),
}

/// Why there is no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Failed(Status),
    BaselineFailed(Status),
    NotMeasured,
    /// Such as a counted value and a simulated one.
    DifferentSources,
    /// An effect is a product of ratios, of which one has a zero.
    Zero,
}

impl Outcome {
    /// The ratio, if it can be averaged.
    pub fn change(self) -> Option<Change> {
        match self {
            Outcome::Change(change, _) => Some(change),
            Outcome::Identical => Some(Change::NONE),
            Outcome::FromZero | Outcome::ToZero | Outcome::Missing(_) => None,
        }
    }

    /// Infinite for a rise from zero.
    pub fn percent(self) -> Option<f64> {
        match self {
            Outcome::FromZero => Some(f64::INFINITY),
            Outcome::ToZero => Some(-100.0),
            _ => self.change().map(Change::percent),
        }
    }
}

impl Dataset {
    pub fn compare(&self, program: usize, metric: Metric, pair: Pair) -> Outcome {
        let after = self.values(program, pair.variant, metric);
        let before = self.values(program, pair.baseline, metric).map_err(|gap| match gap {
            Gap::Failed(status) => Gap::BaselineFailed(status),
            other => other,
        });
        let (after, before) = match (after, before) {
            (Ok(after), Ok(before)) => (after, before),
            (Err(gap), _) | (_, Err(gap)) => return Outcome::Missing(gap),
        };
        if self.are_identical(program, metric, pair) {
            return Outcome::Identical;
        }
        if after.source != before.source {
            return Outcome::Missing(Gap::DifferentSources);
        }
        let rounds = shared_rounds(&[after, before]);
        if rounds.is_empty() {
            return Outcome::Missing(Gap::NotMeasured);
        }
        let (afters, befores): (Vec<f64>, Vec<f64>) =
            rounds.iter().map(|&round| (value_in(after, round), value_in(before, round))).unzip();
        let estimator = self.info.config.report.estimator;
        let outcome = ratio(&befores, &afters, metric, after.source, estimator);
        with_census_error(outcome, metric, [(after, 1.0), (before, -1.0)])
    }

    /// The product of the variants' values raised to their weights, round by round.
    pub fn contrast(&self, program: usize, metric: Metric, contrast: &Contrast) -> Outcome {
        let all = contrast.iter().map(|&(variant, _)| self.values(program, variant, metric));
        let all: Vec<&Series> = match all.collect() {
            Ok(all) => all,
            Err(gap) => return Outcome::Missing(gap),
        };
        let rounds = shared_rounds(&all);
        if rounds.is_empty() {
            return Outcome::Missing(Gap::NotMeasured);
        }
        let source = all[0].source;
        if all.iter().any(|series| series.source != source) {
            return Outcome::Missing(Gap::DifferentSources);
        }
        if all.iter().all(|series| series.rounds == all[0].rounds) {
            return Outcome::Change(Change::NONE, source);
        }
        let mut logs = vec![0.0; rounds.len()];
        for (series, &(_, weight)) in all.iter().zip(contrast) {
            for (log, &round) in logs.iter_mut().zip(&rounds) {
                *log += weight * value_in(series, round).ln();
            }
        }
        if logs.iter().any(|log| !log.is_finite()) {
            return Outcome::Missing(Gap::Zero);
        }
        let outcome = Outcome::Change(from_logs(logs, metric, source, Estimator::Paired), source);
        with_census_error(outcome, metric, all.into_iter().zip(contrast.iter().map(|term| term.1)))
    }

    pub fn values(&self, program: usize, variant: usize, metric: Metric) -> Result<&Series, Gap> {
        match self.measured(program, variant, metric) {
            Measured::Values(series) => Ok(series),
            Measured::Missing(status, _) if status.is_failure() => Err(Gap::Failed(*status)),
            Measured::Missing(..) | Measured::Absent => Err(Gap::NotMeasured),
        }
    }

    /// Two pipelines can reach the same executable, but not in the same time.
    fn are_identical(&self, program: usize, metric: Metric, pair: Pair) -> bool {
        let names = [pair.variant, pair.baseline].map(|variant| &self.info.variants[variant].name);
        let mut groups = self.info.programs[program].identical.iter();
        pair.variant == pair.baseline
            || metric != Metric::CompileTime
                && groups.any(|group| names.iter().all(|name| group.contains(name)))
    }
}

/// From one value to another, each taken once.
pub fn compare_once(metric: Metric, source: Source, values: [f64; 2]) -> Outcome {
    let [before, after] = values.map(|value| Series { source, rounds: vec![(0, value)] });
    let outcome = ratio(&values[..1], &values[1..], metric, source, Estimator::Paired);
    with_census_error(outcome, metric, [(&after, 1.0), (&before, -1.0)])
}

/// The slices are paired by round, and not empty.
fn ratio(
    before: &[f64],
    after: &[f64],
    metric: Metric,
    source: Source,
    estimator: Estimator,
) -> Outcome {
    let change = match (mean(before) == 0.0, mean(after) == 0.0) {
        (true, true) => Change::NONE,
        (true, false) => return Outcome::FromZero,
        (false, true) => return Outcome::ToZero,
        _ if before.contains(&0.0) || after.contains(&0.0) => {
            Change::new((mean(after) / mean(before)).ln(), Precision::Unrepeated)
        }
        _ => {
            let logs = before.iter().zip(after).map(|(before, after)| (after / before).ln());
            let change = from_logs(logs.collect(), metric, source, estimator);
            let best = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
            match estimator {
                Estimator::Best => Change::new((best(after) / best(before)).ln(), change.precision),
                Estimator::Paired | Estimator::GeometricMean => change,
            }
        }
    };
    Outcome::Change(change, source)
}

/// A census of residency may be low by a known amount, so a small difference between two shows
/// nothing.
fn with_census_error<'a>(
    outcome: Outcome,
    metric: Metric,
    terms: impl IntoIterator<Item = (&'a Series, f64)>,
) -> Outcome {
    let (Outcome::Change(change, Source::Census), Metric::Residency) = (outcome, metric) else {
        return outcome;
    };
    let (mut below, mut above) = (0.0, 0.0);
    for (series, weight) in terms {
        let shortfall = (CENSUS_ERROR_BYTES / series.median().max(1.0)).max(CENSUS_ERROR).ln_1p();
        *if weight < 0.0 { &mut below } else { &mut above } += weight.abs() * shortfall;
    }
    Outcome::Change(Change::new(change.log, Precision::Bounded { below, above }), Source::Census)
}

fn from_logs(logs: Vec<f64>, metric: Metric, source: Source, estimator: Estimator) -> Change {
    match logs[..] {
        [log] if metric.is_deterministic() || source == Source::Simulated => {
            Change::new(log, Precision::Exact)
        }
        _ => Change::from_rounds(logs, estimator),
    }
}

/// The rounds in which every series has a value.
fn shared_rounds(all: &[&Series]) -> Vec<u32> {
    let Some((first, rest)) = all.split_first() else { return Vec::new() };
    let rounds = first.rounds.iter().map(|&(round, _)| round);
    rounds.filter(|&round| rest.iter().all(|series| find(series, round).is_some())).collect()
}

fn value_in(series: &Series, round: u32) -> f64 {
    find(series, round).unwrap_or(f64::NAN)
}

fn find(series: &Series, round: u32) -> Option<f64> {
    // Rounds nearly always count from 1 without gaps.
    match series.rounds.get((round as usize).saturating_sub(1)) {
        Some(&(found, value)) if found == round => Some(value),
        _ => {
            let at = series.rounds.binary_search_by_key(&round, |&(round, _)| round).ok()?;
            Some(series.rounds[at].1)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analyse::fixture::Fixture;
    use crate::analyse::{Threshold, Verdict};

    const PAIR: Pair = Pair { variant: 1, baseline: 0 };

    fn outcome(metric: Metric, before: &[f64], after: &[f64], estimator: Estimator) -> Outcome {
        let mut run = Fixture::new(&["p"], &["a", "b"]);
        run.info.config.report.estimator = estimator;
        run.add(0, 0, metric, before).add(0, 1, metric, after);
        run.dataset().compare(0, metric, PAIR)
    }

    #[test]
    fn zeros_are_never_hidden_in_a_ratio() {
        let allocation = |a, b| outcome(Metric::Allocation, &[a], &[b], Estimator::Paired);
        assert_eq!(allocation(0.0, 8.0), Outcome::FromZero);
        assert_eq!(allocation(8.0, 0.0), Outcome::ToZero);
        assert_eq!(allocation(0.0, 0.0).change(), Some(Change::NONE));
        assert!((allocation(1e9, 1e3).percent().unwrap() + 99.9999).abs() < 1e-9);
    }

    #[test]
    fn the_papers_estimators_give_the_papers_ratios() {
        let (before, after) = ([2.0, 4.0, 8.0], [3.0, 1.0, 9.0]);
        let percent =
            |estimator| outcome(Metric::Time, &before, &after, estimator).percent().unwrap();
        assert!((percent(Estimator::Best) + 50.0).abs() < 1e-9);
        assert!((percent(Estimator::GeometricMean) + 25.0).abs() < 1e-9);
    }

    #[test]
    fn one_timing_is_not_taken_for_exact() {
        let change = outcome(Metric::CompileTime, &[1.0], &[1.1], Estimator::Paired).change();
        assert_eq!(change.unwrap().precision, Precision::Unrepeated);
    }

    #[test]
    fn counted_and_simulated_values_are_not_compared() {
        let mut run = Fixture::new(&["p"], &["a", "b"]);
        run.add(0, 0, Metric::Instructions, &[100.0]).add(0, 1, Metric::Instructions, &[90.0]);
        run.samples[1].source = Source::Simulated;
        let (data, gap) = (run.dataset(), Outcome::Missing(Gap::DifferentSources));
        assert_eq!(data.compare(0, Metric::Instructions, PAIR), gap);
        assert_eq!(data.contrast(0, Metric::Instructions, &vec![(0, -1.0), (1, 1.0)]), gap);
    }

    #[test]
    fn a_difference_within_the_error_of_a_census_is_noise() {
        let verdict = |before, after| {
            let mut run = Fixture::new(&["p"], &["a", "b"]);
            run.add(0, 0, Metric::Residency, &[before]).add(0, 1, Metric::Residency, &[after]);
            run.samples.iter_mut().for_each(|sample| sample.source = Source::Census);
            let change = run.dataset().compare(0, Metric::Residency, PAIR).change().unwrap();
            Threshold::over([]).verdict(change)
        };
        assert_eq!([verdict(1e3, 6e4), verdict(1e8, 0.97e8)], [Verdict::Noise; 2]);
        assert_eq!([verdict(1e3, 7e4), verdict(1e8, 0.95e8)], [Verdict::Higher, Verdict::Lower]);
        assert_eq!(verdict(1e3, 1e3), Verdict::Same);
    }

    #[test]
    fn rounds_are_paired_by_number_not_by_position() {
        let mut run = Fixture::new(&["p"], &["a", "b"]);
        run.add(0, 0, Metric::Time, &[1.0, 2.0, 4.0, 8.0]);
        run.add(0, 1, Metric::Time, &[2.0, 4.0, 8.0, 16.0]);
        run.samples.remove(0);
        run.samples.reverse();
        let interval = run.dataset().compare(0, Metric::Time, PAIR).change().unwrap().interval();
        assert!(interval.is_some_and(|(low, high)| low > 99.999 && high < 100.001));
    }

    #[test]
    fn identical_variants_still_differ_in_compile_time() {
        let mut run = Fixture::new(&["p"], &["a", "b"]);
        run.info.programs[0].identical = vec![vec!["a".into(), "b".into()]];
        run.add(0, 0, Metric::Time, &[1.0; 3]).add(0, 1, Metric::Time, &[1.0; 3]);
        run.add(0, 0, Metric::CompileTime, &[1.0]).add(0, 1, Metric::CompileTime, &[2.0]);
        let data = run.dataset();
        assert_eq!(data.compare(0, Metric::Time, PAIR), Outcome::Identical);
        assert_eq!(data.compare(0, Metric::CompileTime, PAIR).percent(), Some(100.0));
    }
}
