//! Whether the measurements bear out a claim.

use anyhow::{Result, bail};

use super::change::MISS_RATE;
use super::compare::{Outcome, Pair};
use super::dataset::Dataset;
use super::summary::{Coverage, geometric_mean};
use crate::config::Metric;
use crate::config::presentation::{Claim, CounterFormula, Quantifier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Reproduced,
    NotReproduced,
    Undecided,
}

/// What was measured: a change, or a counter's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    Change(Outcome),
    Count(Option<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub decision: Decision,
    /// Each program that the claim covers, and whether the bounds hold for it alone.
    pub programs: Vec<(usize, Evidence, Decision)>,
    /// For a claim about a summary: that, and the programs it had to leave out.
    pub summary: Option<(Evidence, Vec<usize>)>,
}

pub fn judge(data: &Dataset, claim: &Claim) -> Result<Judgement> {
    let variant = data.variant_named(&claim.variant)?;
    let pair = Pair { variant, baseline: data.baseline_named(claim.baseline.as_deref())? };
    // A claim that names its programs means them, even if the report's summaries leave them out.
    let is_like_a_table = claim.holds_for == Quantifier::Summary && claim.programs.is_empty();
    let mut programs = data.programs_in(&claim.programs);
    programs.retain(|&program| match is_like_a_table {
        true => !data.is_excluded(program, &claim.exclude),
        false => !data.is_picked(program, &claim.exclude),
    });
    let (each, summary, left_out) = match (claim.metric, &claim.counter) {
        (Some(metric), _) => changes(data, metric, pair, &programs),
        (None, Some(formula)) => counts(data, formula, claim, variant, &programs),
        (None, None) => bail!("the claim `{}` has neither a metric nor a counter", claim.text),
    };
    // One program can settle the claim, so each interval is widened for their number.
    let miss_rate = MISS_RATE / programs.len().max(1) as f64;
    let judged = programs.iter().zip(each).map(|(&p, one)| (p, one, decide(claim, one, miss_rate)));
    let programs: Vec<_> = judged.collect();
    let needed = match claim.holds_for {
        Quantifier::Summary => {
            let decision = decide(claim, summary, MISS_RATE);
            return Ok(Judgement { decision, programs, summary: Some((summary, left_out)) });
        }
        Quantifier::Each => programs.len(),
        Quantifier::Half => programs.len().div_ceil(2),
        Quantifier::Any => 1,
    };
    let tally = |wanted| programs.iter().filter(|(_, _, decision)| *decision == wanted).count();
    let decision = if programs.is_empty() {
        Decision::Undecided
    } else if tally(Decision::Reproduced) >= needed {
        Decision::Reproduced
    } else if programs.len() - tally(Decision::NotReproduced) < needed {
        Decision::NotReproduced
    } else {
        Decision::Undecided
    };
    Ok(Judgement { decision, programs, summary: None })
}

/// Each program's evidence, the summary, and the programs that it leaves out.
type Gathered = (Vec<Evidence>, Evidence, Vec<usize>);

fn changes(data: &Dataset, metric: Metric, pair: Pair, programs: &[usize]) -> Gathered {
    let column: Vec<Outcome> = programs.iter().map(|&p| data.compare(p, metric, pair)).collect();
    let coverage = Coverage::of(&[&column], &vec![false; programs.len()]);
    let summary = Evidence::Change(geometric_mean(&column, &coverage.included));
    let left_out = coverage.left_out.iter().map(|&(row, _)| programs[row]).collect();
    (column.into_iter().map(Evidence::Change).collect(), summary, left_out)
}

fn counts(
    data: &Dataset,
    formula: &CounterFormula,
    claim: &Claim,
    variant: usize,
    programs: &[usize],
) -> Gathered {
    let over =
        |some: &[usize]| Evidence::Count(data.evaluate(formula, claim.origin, some, variant));
    let (counted, left_out): (Vec<usize>, Vec<usize>) =
        programs.iter().partition(|&&program| data.has_counters(program, variant));
    (programs.iter().map(|&program| over(&[program])).collect(), over(&counted), left_out)
}

/// Only an interval that lies wholly inside the bounds, or wholly outside, decides.
fn decide(claim: &Claim, evidence: Evidence, miss_rate: f64) -> Decision {
    let range = match evidence {
        Evidence::Change(Outcome::Change(change, _)) => change.range(miss_rate),
        Evidence::Change(outcome) => outcome.percent().map(|point| (point, point)),
        Evidence::Count(count) => count.map(|point| (point, point)),
    };
    let least = claim.at_least.unwrap_or(f64::NEG_INFINITY);
    let most = claim.at_most.unwrap_or(f64::INFINITY);
    match range {
        Some((low, high)) if least <= low && high <= most => Decision::Reproduced,
        Some((low, high)) if high < least || most < low => Decision::NotReproduced,
        _ => Decision::Undecided,
    }
}

#[cfg(test)]
mod tests {
    use super::Decision::*;
    use super::*;
    use crate::analyse::fixture::Fixture;
    use crate::measure::Status;

    fn decision(claim: &str) -> Decision {
        let mut run = Fixture::new(&["falls", "flat", "broken"], &["a", "b"]);
        for (program, after) in [(0, 50.0), (1, 101.0)] {
            run.add(program, 0, Metric::Allocation, &[100.0]);
            run.add(program, 1, Metric::Allocation, &[after]);
            run.add(program, 0, Metric::Time, &[1.0; 5]);
            run.add(program, 1, Metric::Time, &[0.9, 1.0, 0.95, 1.02, 0.97]);
        }
        run.fail(2, 1, Status::Crash, "");
        run.count(0, 1, "p.hits", 7).count(0, 1, "p.tries", 8).count(1, 1, "p.tries", 2);
        let claim = toml::from_str(&format!("variant = 'b'\n{}", claim.replace("; ", "\n")));
        judge(&run.dataset(), &claim.unwrap()).unwrap().decision
    }

    #[test]
    fn claims_are_decided_only_by_evidence() {
        for (claim, expected) in [
            ("metric = 'allocation'; at-most = -25", Reproduced),
            ("metric = 'allocation'; at-most = -25; exclude = ['falls']", NotReproduced),
            ("metric = 'allocation'; at-most = 0; programs = ['absent']", Undecided),
            ("metric = 'allocation'; at-least = -5; holds-for = 'each'", NotReproduced),
            ("metric = 'allocation'; at-most = 5; holds-for = 'each'", Undecided),
            (
                "metric = 'allocation'; at-most = 5; holds-for = 'each'; programs = ['f*']",
                Reproduced,
            ),
            ("metric = 'allocation'; at-most = 5; holds-for = 'half'", Reproduced),
            ("metric = 'allocation'; at-most = -40; holds-for = 'any'", Reproduced),
            ("metric = 'allocation'; at-most = 0; holds-for = 'each'; programs = ['x']", Undecided),
            ("metric = 'time'; at-most = -2", Undecided),
            ("metric = 'time'; at-most = 20", Reproduced),
            ("metric = 'time'; at-most = -20", NotReproduced),
            ("counter = 'p.hits / p.tries'; at-least = 0.69; at-most = 0.71", Reproduced),
        ] {
            assert_eq!(decision(claim), expected, "{claim}");
        }
    }
}
