//! The recordings as series, in the order of git's first parents.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use indexmap::IndexMap;

use super::Recording;
use super::git::Logged;
use crate::compare::Point;
use crate::config::Metric;
use crate::config::presentation::Selection;
use crate::measure::Source;
use crate::report::show::{metric_name, plural};

/// An empty part keeps everything.
#[derive(Default)]
pub struct Filter {
    pub config: Option<String>,
    pub programs: Selection,
    pub variants: Vec<String>,
    pub metrics: Vec<Metric>,
}

pub struct Timeline {
    /// From the first recorded commit to the last, with those between that have no recording.
    pub commits: Vec<Logged>,
    pub series: Vec<Series>,
    pub notes: Vec<String>,
}

/// What is measured, whichever the program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Track {
    pub config: String,
    pub variant: String,
    pub metric: Metric,
    pub source: Source,
    /// None for a metric that is the same on every machine.
    pub machine: Option<String>,
}

/// One version of one program, under one definition of a variant.
pub struct Series {
    pub track: Track,
    pub program: String,
    /// Values by their commit's place, in order.
    pub points: Vec<(usize, f64)>,
}

impl Timeline {
    /// Of several recordings of one commit, the last counts.
    pub fn new(recordings: &[Recording], line: &[Logged], filter: &Filter) -> Result<Timeline> {
        let places: HashMap<&str, usize> = line.iter().map(|own| &*own.id).zip(0..).collect();
        let is_chosen = |own: &&Recording| {
            filter.config.as_ref().is_none_or(|config| *config == own.header.config)
        };
        let (dirty, clean): (Vec<_>, Vec<_>) =
            recordings.iter().filter(is_chosen).partition(|own| own.header.dirty);
        let placed = clean.iter().filter_map(|&own| Some((*places.get(&*own.header.commit)?, own)));
        let mut placed: Vec<(usize, &Recording)> = placed.collect();
        placed.sort_by_key(|&(place, _)| place);
        let left_out = [
            (dirty.len(), "of uncommitted changes"),
            (clean.len() - placed.len(), "of commits that are not among the first parents"),
        ];
        let left_out = left_out.into_iter().filter(|&(count, _)| count > 0);
        let notes: Vec<String> = left_out
            .map(|(count, why)| format!("Left out: {} {why}.", plural(count, "recording")))
            .collect();
        let series = series(&placed, filter);
        ensure!(!series.is_empty(), "no recorded value is selected. {}", notes.join(" "));
        let commits = line[placed[0].0..=placed[placed.len() - 1].0].to_vec();
        Ok(Timeline { commits, series, notes })
    }
}

impl Track {
    /// As in `instructions (sim.)` or `CPU time on NAME`.
    pub fn measure(&self) -> String {
        let simulated = if self.source == Source::Simulated { " (sim.)" } else { "" };
        let machine = self.machine.as_ref().map(|name| format!(" on {name}")).unwrap_or_default();
        format!("{}{simulated}{machine}", metric_name(self.metric))
    }
}

impl Filter {
    fn keeps(&self, point: &Point) -> bool {
        (self.metrics.is_empty() || self.metrics.contains(&point.metric))
            && (self.variants.is_empty() || self.variants.contains(&point.variant))
            && (self.programs.is_empty()
                || self.programs.matches(&[&point.program, &point.label()]))
    }
}

fn series(placed: &[(usize, &Recording)], filter: &Filter) -> Vec<Series> {
    let mut all: IndexMap<_, Series> = IndexMap::new();
    for &(place, Recording { header, points }) in placed {
        let (place, mut next) = (place - placed[0].0, 0);
        for point in points.iter().filter(|point| filter.keeps(point)) {
            let Point { suite, program, content, variant, definition, metric, source, .. } = point;
            let Some(value) = point.value else { continue };
            let machine = (!point.is_exact()).then_some(&point.machine);
            let subject = (suite, program, content, variant, definition);
            let key = (&header.config, subject, metric, source, machine);
            // Recordings nearly always list their points in one order, which saves the hashing.
            if all.get_index(next).is_none_or(|(expected, _)| *expected != key) {
                let entry = all.entry(key);
                next = entry.index();
                entry.or_insert_with(|| {
                    let (config, variant) = (header.config.clone(), variant.clone());
                    let (metric, source, machine) = (*metric, *source, machine.cloned());
                    let track = Track { config, variant, metric, source, machine };
                    Series { track, program: point.label(), points: Vec::new() }
                });
            }
            let own = &mut all[next].points;
            own.pop_if(|(latest, _)| *latest == place);
            own.push((place, value));
            next += 1;
        }
    }
    all.into_values().collect()
}
