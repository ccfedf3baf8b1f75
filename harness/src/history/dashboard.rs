//! One static page: the geometric means, the changes by commit, and then each program.

use std::collections::BTreeMap;

use anyhow::Result;
use itertools::Itertools;
use rayon::prelude::*;

use super::changes::{self, Shift};
use super::chart::Chart;
use super::timeline::{Series, Timeline, Track};
use crate::analyse::Threshold;
use crate::measure::Source;
use crate::report::html::{document, element, escape, grid};
use crate::report::quantity;
use crate::report::show::{capitalised, percent, plural};

const TITLE: &str = "Performance history";
const MOST_COMMITS_LISTED: usize = 100;

const MEANS_NOTE: &str = "The change since the first commit, which is on the left. Less is better. \
    A program counts from its second value on, so adding or editing one moves nothing. \
    A dot marks a change point.";

pub struct Dashboard<'a> {
    pub timeline: &'a Timeline,
    /// A commit's address, without its id.
    pub commit_url: Option<&'a str>,
    pub least_percent: f64,
}

impl Dashboard<'_> {
    pub fn page(&self) -> Result<String> {
        let timeline = self.timeline;
        let shifts = changes::find(timeline, self.least_percent);
        let headline = element("p", "", &escape(&changes::headline(timeline, &shifts)));
        let mut body = element("header", "", &(element("h1", "", TITLE) + &headline));
        let means = element("p", " class=\"note\"", MEANS_NOTE) + &self.means()?;
        body += &section("means", "Geometric means", &means);
        if !shifts.is_empty() {
            body += &section("changes", "Changes, the newest first", &self.changes(&shifts));
        }
        body += &section("programs", "Programs", &self.programs(&shifts)?);
        Ok(document(TITLE, &body))
    }

    fn means(&self) -> Result<String> {
        let mut figures = Vec::new();
        for (track, all) in group(&self.timeline.series, |series| &series.track) {
            let programs = all.iter().map(|series| &series.program).sorted().dedup().count();
            // A census's error is in bytes, and so says nothing of an index.
            let index = Track { source: Source::None, ..track.clone() };
            let mean = Series { track: index, program: String::new(), points: chained_mean(&all) };
            let shifts = changes::of_series(&mean, self.least_percent);
            let caption = format!("{}, {}", track.measure(), plural(programs, "program"));
            let label = |index: f64| percent(((index - 1.0) * 1e4).round() / 100.0);
            figures.push((
                track,
                self.figure(&caption, &[&mean], &shifts.iter().collect_vec(), label)?,
            ));
        }
        Ok(by_variant(&figures))
    }

    fn changes(&self, shifts: &[Shift<'_>]) -> String {
        let mut commits = changes::by_commit(shifts);
        let mut text = String::new();
        for shifts in commits.by_ref().take(MOST_COMMITS_LISTED) {
            let table = changes::table(self.timeline, shifts);
            let worse = shifts.iter().filter(|shift| shift.after > shift.before).count();
            let title = self.link(shifts[0].at, &escape(&table.title));
            let summary = format!("{title} ({worse} worse, {} better)", shifts.len() - worse);
            let content = element("summary", "", &summary)
                + &element("div", " class=\"scroll\"", &grid(&table, Threshold::over([])))
                + &element("p", " class=\"note\"", &escape(&table.notes.join(" ")));
            text += &element("details", "", &content);
        }
        match commits.count() {
            0 => text,
            more => text + &element("p", "", &format!("And {}.", plural(more, "older commit"))),
        }
    }

    fn programs(&self, shifts: &[Shift<'_>]) -> Result<String> {
        let marks = group(shifts, |shift| (&shift.series.program, &shift.series.track));
        let program = |(name, all): (&String, Vec<&Series>)| {
            let mut figures = Vec::new();
            for (track, versions) in group(all, |series| &series.track) {
                let shifts = marks.get(&(name, track)).map_or(&[][..], Vec::as_slice);
                let label = |value| quantity(value, track.metric.unit());
                figures.push((track, self.figure(&track.measure(), &versions, shifts, label)?));
            }
            Ok(element("h3", "", &escape(name)) + &by_variant(&figures))
        };
        group(&self.timeline.series, |series| &series.program)
            .into_par_iter()
            .map(program)
            .collect()
    }

    fn figure(
        &self,
        caption: &str,
        all: &[&Series],
        shifts: &[&Shift<'_>],
        label: impl Fn(f64) -> String,
    ) -> Result<String> {
        let lines: Vec<&[(usize, f64)]> = all.iter().map(|series| &series.points[..]).collect();
        let chart = Chart::new(&self.timeline.commits, &lines);
        let dot = |shift: &&Shift<'_>| {
            let (x, y) = chart.position((shift.at, shift.after));
            let tone = if shift.after > shift.before { "worse" } else { "better" };
            let tip = format!("{} at {}", shift.size(), self.timeline.commits[shift.at].title());
            let shape = format!(" class=\"{tone}\" cx=\"{x}\" cy=\"{y}\" r=\"5\"");
            self.link(shift.at, &element("circle", &shape, &element("title", "", &escape(&tip))))
        };
        let svg = chart.draw(label, &shifts.iter().map(dot).collect::<String>())?;
        Ok(element(
            "figure",
            "",
            &(element("figcaption", "", &escape(&capitalised(caption))) + &svg),
        ))
    }

    fn link(&self, place: usize, markup: &str) -> String {
        let id = &self.timeline.commits[place].id;
        match self.commit_url {
            Some(url) => element("a", &format!(" href=\"{}{id}\"", escape(url)), markup),
            None => markup.to_owned(),
        }
    }
}

fn section(id: &str, title: &str, content: &str) -> String {
    element("section", &format!(" id=\"{id}\""), &(element("h2", "", title) + content))
}

/// A row of figures for each config and variant.
fn by_variant(figures: &[(&Track, String)]) -> String {
    let rows = group(figures, |(track, _)| (&track.config, &track.variant));
    let row = |((config, variant), own): ((&String, &String), Vec<&(&Track, String)>)| {
        let charts: String = own.iter().map(|(_, figure)| figure.as_str()).collect();
        element("h4", "", &escape(&format!("{config}: {variant}")))
            + &element("div", " class=\"charts\"", &charts)
    };
    rows.into_iter().map(row).collect()
}

fn group<'a, T, K: Ord>(
    items: impl IntoIterator<Item = &'a T>,
    key: impl Fn(&'a T) -> K,
) -> BTreeMap<K, Vec<&'a T>> {
    let mut groups: BTreeMap<K, Vec<&T>> = BTreeMap::new();
    items.into_iter().for_each(|item| groups.entry(key(item)).or_default().push(item));
    groups
}

/// An index that starts at 1, and at each commit moves by the mean change of the series that span
/// it. A series that skips commits gives its whole change where it comes back.
pub(super) fn chained_mean(all: &[&Series]) -> Vec<(usize, f64)> {
    let end = all.iter().filter_map(|series| series.points.last()).map(|point| point.0 + 1).max();
    let mut sums: Vec<Option<f64>> = vec![None; end.unwrap_or(0)];
    let mut spanning = vec![0u32; sums.len()];
    for series in all {
        let mut previous: Option<(usize, f64)> = None;
        for &(place, value) in &series.points {
            let sum = sums[place].get_or_insert(0.0);
            if value > 0.0
                && let Some((since, before)) = previous.replace((place, value))
            {
                *sum += (value / before).ln();
                spanning[since + 1..=place].iter_mut().for_each(|count| *count += 1);
            }
        }
    }
    let mut log = 0.0;
    let index = |(place, sum): (usize, Option<f64>)| {
        log += sum? / f64::from(spanning[place].max(1));
        Some((place, f64::exp(log)))
    };
    sums.into_iter().enumerate().filter_map(index).collect()
}
