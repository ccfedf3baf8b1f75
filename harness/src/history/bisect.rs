//! The first commit at which one program is worse, and the pass that is to blame.

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use serde_json::{Value, json};

use super::Compilers;
use super::culprit::{self, Culprit};
use super::git::{Logged, Range};
use crate::analyse::{Gap, Outcome};
use crate::compare::{Bench, Contender, Row};
use crate::report::show::{in_words, percent, plain};

/// Its bench has one program, one variant and one metric.
pub struct Bisection<'a> {
    pub bench: &'a Bench,
    pub compilers: &'a Compilers<'a>,
    /// In per cent. Half of the whole rise, unless it is given.
    pub threshold: Option<f64>,
}

pub struct Finding {
    subject: String,
    commit: Logged,
    /// The commits just before it that could not be measured, any of which may be the cause.
    untested: Vec<Logged>,
    gap: Row,
    culprit: Culprit,
    /// The gap with the pass off on both sides, and whether that removes it.
    without: Option<(Row, bool)>,
}

/// What makes a commit bad.
#[derive(Clone, Copy)]
enum Symptom {
    Fails,
    Rises(f64),
}

impl Bisection<'_> {
    pub fn run(&self, Range { start, commits }: &Range) -> Result<Finding> {
        let all: Vec<&Logged> = [start].into_iter().chain(commits).collect();
        let build = |at: usize| self.compilers.at(&all[at].id);
        let (first, last) = (build(0)??, build(all.len() - 1)??);
        let whole = self.gap(&first, &last)?;
        let symptom = self.symptom(&whole)?;
        let (good, bad) = search(all.len(), |at| {
            let verdict = match build(at)? {
                Ok(contender) => symptom.shows_in(&self.gap(&first, &contender)?),
                Err(_) => None,
            };
            let word = verdict.map_or("skipped", |is_bad| if is_bad { "bad" } else { "good" });
            self.compilers.say(&format!("{word}: {}", all[at].title()));
            Ok(verdict)
        })?;

        let (old, new) = (build(good)??, build(bad)??);
        let gap = self.gap(&old, &new)?;
        let culprit = culprit::find(&self.bench.probe(&old, &new)?)?;
        let without = match &culprit {
            Culprit::Pass { name, runs_in, .. } => {
                self.without(name, *runs_in, [old, new], &gap)?
            }
            _ => None,
        };
        let metric = self.bench.plan.config.measure.metrics[0];
        Ok(Finding {
            subject: format!("{metric} of {} under {}", gap.program, gap.variant),
            commit: all[bad].clone(),
            untested: all[good + 1..bad].iter().copied().cloned().collect(),
            gap,
            culprit,
            without,
        })
    }

    fn gap(&self, old: &Contender, new: &Contender) -> Result<Row> {
        let label = &old.label;
        self.try_gap(old, new)?.with_context(|| {
            format!("there is no value at {label}: the program fails, or the metric is unavailable")
        })
    }

    fn try_gap(&self, old: &Contender, new: &Contender) -> Result<Option<Row>> {
        Ok(self.bench.compare(old, new)?.rows.pop())
    }

    fn symptom(&self, whole: &Row) -> Result<Symptom> {
        if whole.metric.is_none() {
            return Ok(Symptom::Fails);
        }
        let (least, change) = (self.threshold.unwrap_or(0.0), describe(whole));
        let Some(rise) = whole.least_rise() else {
            bail!("the change is {change}, but with fewer than three rounds it may be noise");
        };
        ensure!(
            rise > least,
            "there is nothing to find: over the whole range the change is {change}, \
             which is not surely above {}",
            percent(least)
        );
        Ok(self.threshold.map_or(Symptom::half_of(whole), Symptom::Rises))
    }

    /// A compiler that does not run the pass may not know its name.
    fn without(
        &self,
        pass: &str,
        runs_in: [bool; 2],
        mut sides: [Contender; 2],
        gap: &Row,
    ) -> Result<Option<(Row, bool)>> {
        for (side, _) in sides.iter_mut().zip(runs_in).filter(|&(_, runs)| runs) {
            side.flags.push(format!("-fno-{pass}"));
        }
        let rest = self.try_gap(&sides[0], &sides[1])?;
        Ok(rest.map(|rest| {
            let is_removed = Symptom::half_of(gap).shows_in(&rest) == Some(false);
            (rest, is_removed)
        }))
    }
}

impl Symptom {
    fn half_of(gap: &Row) -> Symptom {
        match (gap.metric, gap.outcome.change()) {
            (None, _) => Symptom::Fails,
            (_, Some(change)) => Symptom::Rises((change.log / 2.0).exp_m1() * 100.0),
            (_, None) => Symptom::Rises(0.0),
        }
    }

    /// None if the program fails where a value is wanted.
    fn shows_in(self, row: &Row) -> Option<bool> {
        match self {
            Symptom::Fails => Some(row.metric.is_none()),
            Symptom::Rises(limit) => row.outcome.percent().map(|change| change > limit),
        }
    }
}

/// The last good and first bad of `count` commits, of which the first is good and the last bad.
fn search(
    count: usize,
    mut is_bad: impl FnMut(usize) -> Result<Option<bool>>,
) -> Result<(usize, usize)> {
    let (mut good, mut bad) = (0, count - 1);
    let mut open: Vec<usize> = (1..bad).collect();
    while !open.is_empty() {
        let at = open.remove(open.len() / 2);
        match is_bad(at)? {
            Some(true) => bad = at,
            Some(false) => good = at,
            None => {}
        }
        open.retain(|&other| good < other && other < bad);
    }
    Ok((good, bad))
}

fn describe(row: &Row) -> String {
    match row.outcome {
        Outcome::Missing(Gap::Failed(status)) => plain(&format!("{status} ({})", row.detail)),
        outcome => in_words(outcome),
    }
}

impl Finding {
    pub fn text(&self) -> String {
        let mut lines = vec![
            format!("The first bad commit is {}", self.commit.title()),
            format!("It changes the {}: {}.", plain(&self.subject), describe(&self.gap)),
        ];
        if !self.untested.is_empty() {
            let titles = self.untested.iter().map(Logged::title).join("\n  ");
            lines.push(format!("These could not be measured, and may be the cause:\n  {titles}"));
        }
        lines.push(self.culprit.sentence());
        lines.extend(self.without.iter().map(|(rest, is_removed)| {
            let verdict = if *is_removed { "removes" } else { "does not remove" };
            format!("Turning it off on both sides {verdict} the gap: {}.", describe(rest))
        }));
        lines.push(self.culprit.evidence().to_owned());
        lines.join("\n")
    }

    pub fn json(&self) -> Value {
        let pass = if let Culprit::Pass { name, .. } = &self.culprit { Some(name) } else { None };
        let without = self.without.as_ref();
        json!({
            "commit": self.commit, "untested": self.untested,
            "old": self.gap.values[0], "new": self.gap.values[1],
            "percent": self.gap.outcome.percent(),
            "pass": pass, "cause": self.culprit.sentence(), "evidence": self.culprit.evidence(),
            "percent_without_pass": without.and_then(|(rest, _)| rest.outcome.percent()),
            "gap_removed": without.map(|(_, is_removed)| is_removed),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_closes_in_around_any_commits_that_cannot_be_tested() {
        for (first_bad, untestable) in itertools::iproduct!(1..8, 0..64usize) {
            let is_testable = |&at: &usize| (untestable << 1) >> at & 1 == 0;
            let mut asked = 0;
            let found = search(8, |at| {
                asked += 1;
                Ok(is_testable(&at).then_some(at >= first_bad))
            });
            let good = (0..first_bad).rfind(is_testable).unwrap();
            assert_eq!(found.unwrap(), (good, (first_bad..8).find(is_testable).unwrap()));
            assert!(asked <= 3 + untestable.count_ones());
        }
    }
}
