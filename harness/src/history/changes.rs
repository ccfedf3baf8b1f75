//! The steps of every series, by commit.

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::git::short;
use super::steps::{self, Step};
use super::timeline::{Series, Timeline};
use crate::analyse::{Outcome, Threshold, Verdict, compare_once};
use crate::report::show::{percent, plain, plural};
use crate::report::{Cell, Heading, Table, render_table};

const MOST_ROWS: usize = 20;

pub struct Shift<'a> {
    pub series: &'a Series,
    /// The places of the last commit measured at the old level, and the first at the new.
    pub since: usize,
    pub at: usize,
    pub before: f64,
    pub after: f64,
}

/// The newest commit first, and within each the largest change.
pub fn find(timeline: &Timeline, least_percent: f64) -> Vec<Shift<'_>> {
    let shifts = timeline.series.par_iter().flat_map_iter(|own| of_series(own, least_percent));
    let mut shifts: Vec<Shift<'_>> = shifts.collect();
    let size = |shift: &Shift<'_>| (shift.after / shift.before).ln().abs();
    shifts.sort_by(|a, b| b.at.cmp(&a.at).then(size(b).total_cmp(&size(a))));
    shifts
}

pub(super) fn of_series(series: &Series, least_percent: f64) -> Vec<Shift<'_>> {
    let Series { track, points, .. } = series;
    let values: Vec<f64> = points.iter().map(|&(_, value)| value).collect();
    let mut steps = steps::find(&values, track.machine.is_none(), least_percent);
    // The error of a census is known, though it never shows as noise.
    steps.retain(|step| {
        match compare_once(track.metric, track.source, [step.before, step.after]) {
            Outcome::Change(change, _) => Threshold::over([]).verdict(change) != Verdict::Noise,
            _ => true,
        }
    });
    let shift = |Step { at, before, after }| Shift {
        series,
        since: points[at - 1].0,
        at: points[at].0,
        before,
        after,
    };
    steps.into_iter().map(shift).collect()
}

pub(super) fn by_commit<'s, 'a>(shifts: &'s [Shift<'a>]) -> impl Iterator<Item = &'s [Shift<'a>]> {
    shifts.chunk_by(|a, b| a.at == b.at)
}

impl Shift<'_> {
    pub fn size(&self) -> String {
        if self.before == 0.0 { "from zero".to_owned() } else { percent(self.percent()) }
    }

    fn percent(&self) -> f64 {
        (self.after / self.before - 1.0) * 100.0
    }
}

/// The shifts of one commit.
pub(super) fn table(timeline: &Timeline, shifts: &[Shift<'_>]) -> Table {
    let names = ["Program", "Config", "Variant", "Metric"].map(Heading::name);
    let headings = [&names[..], &["Before", "After", "Change"].map(Heading::number)].concat();
    let mut table = Table::new("", timeline.commits[shifts[0].at].title(), headings);
    for shift in shifts.iter().take(MOST_ROWS) {
        let Series { track, program, .. } = shift.series;
        let names = [program, &track.config, &track.variant, &track.measure()].map(Cell::of);
        let [before, after] =
            [shift.before, shift.after].map(|v| Cell::Amount(v, track.metric.unit()));
        let change = match shift.before {
            0.0 => Cell::Outcome(Outcome::FromZero),
            _ => Cell::Percent(shift.percent()),
        };
        table.rows.push([&names[..], &[before, after, change]].concat());
    }
    if shifts.len() > MOST_ROWS {
        table.notes.push(format!("And {}.", plural(shifts.len() - MOST_ROWS, "smaller change")));
    }
    if let Some(since) = shifts.iter().map(|own| own.since).min().filter(|at| at + 1 < shifts[0].at)
    {
        let [since, at] = [since, shifts[0].at].map(|place| short(&timeline.commits[place].id));
        table.notes.push(format!("Commits without a value leave the cause within {since}..{at}."));
    }
    table
}

pub(super) fn headline(timeline: &Timeline, shifts: &[Shift<'_>]) -> String {
    let (changes, commits) = (plural(shifts.len(), "change"), by_commit(shifts).count());
    let (all, series) = (plural(timeline.commits.len(), "commit"), timeline.series.len());
    let counts = format!("{changes} at {commits} of {all}, in {series} series.");
    [&counts].into_iter().chain(&timeline.notes).join(" ")
}

pub fn text(timeline: &Timeline, shifts: &[Shift<'_>]) -> String {
    let tables = by_commit(shifts).map(|shifts| render_table(&table(timeline, shifts)));
    [plain(&headline(timeline, shifts)) + "\n"].into_iter().chain(tables).join("\n")
}

pub fn json(timeline: &Timeline, shifts: &[Shift<'_>]) -> Value {
    let change = |shift: &Shift<'_>| {
        let Series { track, program, .. } = shift.series;
        json!({
            "program": program, "config": track.config, "variant": track.variant,
            "metric": track.metric, "source": track.source, "machine": track.machine,
            "before": shift.before, "after": shift.after, "percent": shift.percent(),
            "since": timeline.commits[shift.since].id,
        })
    };
    let commit = |shifts: &[Shift<'_>]| {
        let changes: Vec<Value> = shifts.iter().map(change).collect();
        json!({ "commit": timeline.commits[shifts[0].at], "changes": changes })
    };
    json!({ "commits": by_commit(shifts).map(commit).collect::<Vec<_>>(), "notes": timeline.notes })
}
