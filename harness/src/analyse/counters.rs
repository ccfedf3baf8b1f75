//! The passes' static counters.

use std::collections::BTreeMap;

use anyhow::Result;
use indexmap::IndexMap;
use polars::prelude::DataFrame;

use super::Dataset;
use super::dataset::{Index, names, texts};
use crate::config::presentation::{CounterFormula, CounterName, Origin};
use crate::plan::Compiler;

/// For each counter, its value by program, variant and origin.
pub(super) struct Counters(IndexMap<CounterName, BTreeMap<(usize, usize, Origin), u64>>);

impl Counters {
    pub fn read(frame: &DataFrame, index: &Index<'_>) -> Result<Counters> {
        let (suites, programs) = (texts(frame, "suite")?, texts(frame, "program")?);
        let (variants, origins) = (texts(frame, "variant")?, names::<Origin>(frame, "origin")?);
        let (passes, counters) = (texts(frame, "pass")?, texts(frame, "counter")?);
        let mut all: IndexMap<(&str, &str), BTreeMap<_, u64>> = IndexMap::new();
        for (row, value) in frame.column("value")?.u64()?.iter().enumerate() {
            let (program, variant) = index.cell(suites[row], programs[row], variants[row])?;
            let values = all.entry((passes[row], counters[row])).or_default();
            let total = values.entry((program, variant, origins[row])).or_default();
            *total = total.saturating_add(value.unwrap_or_default());
        }
        let name = |(pass, counter): (&str, &str)| CounterName {
            pass: pass.to_owned(),
            counter: counter.to_owned(),
        };
        Ok(Counters(all.into_iter().map(|(key, values)| (name(key), values)).collect()))
    }
}

impl Dataset {
    /// Every counter that some cell reported.
    pub fn counter_names(&self) -> impl Iterator<Item = &CounterName> {
        self.counters.0.keys()
    }

    /// Whether a counter that a cell does not mention is really zero.
    pub fn has_counters(&self, program: usize, variant: usize) -> bool {
        self.info.variants[variant].definition.compiler == Compiler::Thunkc
            && self.failure(program, variant).is_none()
    }

    /// The sum of some counters over some programs.
    pub fn count(
        &self,
        names: &[CounterName],
        origin: Origin,
        programs: &[usize],
        variant: usize,
    ) -> f64 {
        let origins = [Origin::Program, Origin::Library];
        let origins = origins.into_iter().filter(|&one| origin == one || origin == Origin::Both);
        let mut total = 0.0;
        for origin in origins {
            for values in names.iter().filter_map(|name| self.counters.0.get(name)) {
                let found = programs.iter().filter_map(|&p| values.get(&(p, variant, origin)));
                total += found.sum::<u64>() as f64;
            }
        }
        total
    }

    /// A quotient is of the two totals. `None` if it divides by zero or a program has no counters.
    pub fn evaluate(
        &self,
        formula: &CounterFormula,
        origin: Origin,
        programs: &[usize],
        variant: usize,
    ) -> Option<f64> {
        if programs.is_empty() || !programs.iter().all(|&p| self.has_counters(p, variant)) {
            return None;
        }
        let numerator = self.count(&formula.numerator, origin, programs, variant);
        if formula.denominator.is_empty() {
            return Some(numerator);
        }
        let denominator = self.count(&formula.denominator, origin, programs, variant);
        (denominator > 0.0).then(|| numerator / denominator)
    }
}
