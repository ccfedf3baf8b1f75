//! A run's dataframes, pulled out once into cells that are found by index.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Context, Result, ensure};
use polars::prelude::DataFrame;

use super::counters::Counters;
use crate::config::Metric;
use crate::config::presentation::Selection;
use crate::measure::{Source, Status};
use crate::named::Named;
use crate::store::{HeapPoint, Results, Row, RunInfo};

/// Programs and variants are indices into `info`.
pub struct Dataset {
    pub info: RunInfo,
    pub baseline: usize,
    /// In the config's order.
    pub metrics: Vec<Metric>,
    sources: BTreeMap<Metric, BTreeSet<Source>>,
    pub(super) counters: Counters,
    /// Live bytes against allocated bytes, by program and variant.
    pub heap: BTreeMap<(usize, usize), Vec<(u64, u64)>>,
    cells: Vec<Measured>,
}

/// What one program and variant gave for one metric.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Measured {
    #[default]
    Absent,
    Missing(Status, String),
    Values(Series),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub source: Source,
    /// Each round with its value, in order.
    pub rounds: Vec<(u32, f64)>,
}

impl Series {
    pub fn median(&self) -> f64 {
        let mut values: Vec<f64> = self.rounds.iter().map(|&(_, value)| value).collect();
        values.sort_unstable_by(f64::total_cmp);
        (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
    }
}

/// Finds programs and variants by the names that rows give them.
pub(super) struct Index<'a> {
    programs: HashMap<(&'a str, &'a str), usize>,
    variants: HashMap<&'a str, usize>,
}

impl Index<'_> {
    pub fn cell(&self, suite: &str, program: &str, variant: &str) -> Result<(usize, usize)> {
        let found = self.programs.get(&(suite, program)).zip(self.variants.get(variant));
        let (&program, &variant) = found.with_context(|| {
            format!("a row is about `{suite}/{program}` under `{variant}`, which run.json lacks")
        })?;
        Ok((program, variant))
    }
}

impl Dataset {
    pub fn new(results: Results) -> Result<Dataset> {
        let Results { info, samples, counts, heap: heap_points } = results;
        let index = Index {
            programs: info.programs.iter().map(|p| (&*p.suite, &*p.name)).zip(0..).collect(),
            variants: info.variants.iter().map(|variant| &*variant.name).zip(0..).collect(),
        };
        let baseline = *index.variants.get(&*info.baseline).with_context(|| {
            format!("the baseline `{}` is not among the variants in run.json", info.baseline)
        })?;
        let cells = read_samples(&samples, &info, &index).context("the samples are damaged")?;
        let counters = Counters::read(&counts, &index).context("the counts are damaged")?;
        let mut heap: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for point in HeapPoint::from_frame(&heap_points)? {
            let cell = index.cell(&point.suite, &point.program, &point.variant)?;
            heap.entry(cell).or_default().push((point.allocated, point.live));
        }
        let mut metrics = Vec::new();
        for &metric in info.config.measure.metrics.iter().chain(Metric::ALL) {
            let mut column = cells.iter().skip(metric as usize).step_by(Metric::ALL.len());
            if !metrics.contains(&metric) && column.any(|cell| *cell != Measured::Absent) {
                metrics.push(metric);
            }
        }
        let mut sources: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (cell, &metric) in cells.iter().zip(Metric::ALL.iter().cycle()) {
            if let Measured::Values(series) = cell {
                sources.entry(metric).or_default().insert(series.source);
            }
        }
        Ok(Dataset { info, baseline, metrics, sources, counters, heap, cells })
    }

    /// Where a metric's values came from. Empty if it has none.
    pub fn sources(&self, metric: Metric) -> Vec<Source> {
        self.sources.get(&metric).into_iter().flatten().copied().collect()
    }

    /// The metrics that have a value somewhere.
    pub fn measured_metrics(&self) -> impl Iterator<Item = Metric> {
        self.metrics.iter().copied().filter(|metric| self.sources.contains_key(metric))
    }

    /// Every program with every variant but the A/A control.
    pub fn real_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let programs = 0..self.info.programs.len();
        programs.flat_map(|program| self.real_variants().map(move |variant| (program, variant)))
    }

    pub fn measured(&self, program: usize, variant: usize, metric: Metric) -> &Measured {
        &self.cells[position(&self.info, program, variant, metric)]
    }

    pub fn series(&self, program: usize, variant: usize, metric: Metric) -> Option<&Series> {
        match self.measured(program, variant, metric) {
            Measured::Values(series) => Some(series),
            Measured::Absent | Measured::Missing(..) => None,
        }
    }

    /// Why a cell gave no numbers at all.
    pub fn failure(&self, program: usize, variant: usize) -> Option<(Status, &str)> {
        self.metrics.iter().find_map(|&metric| match self.measured(program, variant, metric) {
            Measured::Missing(status, detail) if status.is_failure() => Some((*status, &**detail)),
            _ => None,
        })
    }

    pub fn variant_named(&self, name: &str) -> Result<usize> {
        let found = self.info.variants.iter().position(|variant| variant.name == name);
        found.with_context(|| format!("the report names the variant `{name}`, which was not run"))
    }

    /// The named variant, or else the run's baseline.
    pub fn baseline_named(&self, name: Option<&str>) -> Result<usize> {
        name.map_or(Ok(self.baseline), |name| self.variant_named(name))
    }

    /// Every variant but the A/A control.
    pub fn real_variants(&self) -> impl Iterator<Item = usize> {
        (0..self.info.variants.len()).filter(|&variant| !self.info.variants[variant].is_control)
    }

    /// The programs that `only` picks, or all of them if it is empty.
    pub fn programs_in(&self, only: &Selection) -> Vec<usize> {
        let all = 0..self.info.programs.len();
        all.filter(|&program| only.is_empty() || self.is_picked(program, only)).collect()
    }

    pub fn is_picked(&self, program: usize, selection: &Selection) -> bool {
        let info = &self.info.programs[program];
        !selection.is_empty()
            && selection.matches(&[
                &info.name,
                &format!("{}/{}", info.suite, info.name),
                &info.folder,
            ])
    }

    /// Whether the config keeps a program out of summaries, here or everywhere.
    pub fn is_excluded(&self, program: usize, here: &Selection) -> bool {
        self.is_picked(program, here) || self.is_picked(program, &self.info.config.report.exclude)
    }
}

fn position(info: &RunInfo, program: usize, variant: usize, metric: Metric) -> usize {
    (program * info.variants.len() + variant) * Metric::ALL.len() + metric as usize
}

fn read_samples(frame: &DataFrame, info: &RunInfo, index: &Index<'_>) -> Result<Vec<Measured>> {
    let (suites, programs) = (texts(frame, "suite")?, texts(frame, "program")?);
    let (variants, metrics) = (texts(frame, "variant")?, names::<Metric>(frame, "metric")?);
    let (sources, statuses) =
        (names::<Source>(frame, "source")?, names::<Status>(frame, "status")?);
    let details = frame.column("detail")?.str()?;
    let numbers = frame.column("round")?.u32()?.iter().zip(frame.column("value")?.f64()?.iter());
    let mut cells =
        vec![Measured::Absent; info.programs.len() * info.variants.len() * Metric::ALL.len()];
    let mut latest = None;
    for (row, (round, value)) in numbers.enumerate() {
        let key = (suites[row], programs[row], variants[row]);
        let (program, variant) = match latest {
            Some((latest_key, cell)) if latest_key == key => cell,
            _ => index.cell(key.0, key.1, key.2)?,
        };
        latest = Some((key, (program, variant)));
        let cell = &mut cells[position(info, program, variant, metrics[row])];
        let Some(value) = value.filter(|_| statuses[row] == Status::Ok) else {
            let is_first_word = *cell == Measured::Absent;
            if is_first_word || statuses[row].is_failure() {
                let detail = details.get(row).unwrap_or_default().to_owned();
                *cell = Measured::Missing(statuses[row], detail);
            }
            continue;
        };
        ensure!(value.is_finite() && value >= 0.0, "row {} has the value {value}", row + 1);
        let sample = (round.unwrap_or_default(), value);
        match cell {
            Measured::Values(series) => {
                ensure!(series.source == sources[row], "row {} mixes two sources", row + 1);
                series.rounds.push(sample);
            }
            Measured::Missing(status, _) if status.is_failure() => {}
            _ => *cell = Measured::Values(Series { source: sources[row], rounds: vec![sample] }),
        }
    }
    for cell in &mut cells {
        if let Measured::Values(series) = cell {
            series.rounds.sort_by_key(|&(round, _)| round);
        }
    }
    Ok(cells)
}

pub(super) fn texts<'a>(frame: &'a DataFrame, column: &str) -> Result<Vec<&'a str>> {
    let texts = frame.column(column)?.str()?;
    ensure!(texts.null_count() == 0, "the column `{column}` has a gap");
    let mut all = Vec::with_capacity(texts.len());
    for chunk in texts.downcast_iter() {
        all.extend(chunk.values_iter());
    }
    Ok(all)
}

pub(super) fn names<N: Named>(frame: &DataFrame, column: &str) -> Result<Vec<N>> {
    let mut values: Vec<N> = Vec::with_capacity(frame.height());
    for text in texts(frame, column)? {
        let repeated = values.last().copied().filter(|latest| latest.name() == text);
        let value = repeated.or_else(|| N::from_name(text));
        values.push(value.with_context(|| format!("`{text}` is no known {column}"))?);
    }
    Ok(values)
}
