//! From a config to the cells that are measured: programs by variants. Nothing is built here.

mod corpus;
mod define;
mod design;
mod matrix;
mod shard;
mod variant;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use indexmap::IndexMap;

use crate::config::{Config, ConfigFile, Metric, Problem, Settings, Size};
use crate::named::unknown;
pub use corpus::{Form, Program};
pub use design::{Design, Factor};
pub use shard::Shard;
pub use variant::{Compiler, Definition, Variant};

const MOST_VARIANTS: usize = 4096;
const MOST_CELLS: usize = 100_000;
const CONTROL: &str = "A/A";

/// What the command line changes in a config.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub suites: Vec<PathBuf>,
    pub only: Vec<String>,
    pub size: Option<Size>,
    pub rounds: Option<u32>,
    pub seed: Option<u64>,
}

#[derive(Debug, Default)]
pub struct Plan {
    /// With the overrides in place.
    pub config: Config,
    pub programs: Vec<Program>,
    /// Benchmarks that were found but cannot be run, each with its reason.
    pub skipped: Vec<String>,
    pub variants: Vec<Variant>,
    /// An index into the variants.
    pub baseline: usize,
    pub design: Option<Design>,
}

impl Plan {
    /// Bundled suites are unpacked under `scratch`, which must outlive the plan.
    pub fn new(file: &ConfigFile, overrides: &Overrides, scratch: &Path) -> Result<Plan> {
        let config = overrides.applied_to(&file.config);
        let (programs, skipped) = corpus::find(file, &config.corpus, overrides, scratch)?;
        let mut plan = Plan { config, programs, skipped, ..Plan::default() };
        plan.add_variants(&file.dir)
            .and_then(|()| plan.check_report())
            .map_err(|problem| file.locate(problem))?;
        Ok(plan)
    }

    /// The variants that are built: all but the A/A control, which comes last.
    pub fn built_variants(&self) -> &[Variant] {
        let controls = self.variants.iter().filter(|variant| variant.is_control).count();
        &self.variants[..self.variants.len() - controls]
    }

    pub fn times_compilations(&self) -> bool {
        self.config.measure.metrics.contains(&Metric::CompileTime)
    }

    /// Keeps every Nth program, so that each ratio comes from one machine.
    pub fn keep_shard(&mut self, shard: Shard) -> Result<()> {
        let (programs, shards) = (self.programs.len(), shard.count as usize);
        ensure!(
            shards <= programs,
            "{shards} shards need as many programs, and there are {programs}"
        );
        let own = self.programs.drain(..).skip(shard.number as usize - 1).step_by(shards).collect();
        self.programs = own;
        Ok(())
    }

    /// `name` is what selected them.
    pub fn ensure_one_program(&self, name: &str) -> Result<()> {
        let labels: Vec<String> = self.programs.iter().map(Program::label).collect();
        ensure!(labels.len() == 1, "`{name}` could be any of {}", labels.join(", "));
        Ok(())
    }

    fn check_report(&self) -> Result<(), Problem> {
        let names: Vec<&str> = self.variants.iter().map(|variant| variant.name.as_str()).collect();
        self.config.report.check(&names, &self.config.measure.metrics)
    }

    fn add_variants(&mut self, dir: &Path) -> Result<(), Problem> {
        let config = &self.config;
        let most = MOST_VARIANTS.min(MOST_CELLS / self.programs.len().max(1));
        let Some(room) = most.checked_sub(config.variants.len()) else {
            let message = format!("there may be {MOST_VARIANTS} variants and {MOST_CELLS} cells");
            return Err(Problem::at(&["variants"], message));
        };
        let mut earlier: IndexMap<&String, Settings> = IndexMap::new();
        for (name, own) in &config.variants {
            let here = ["variants", name.as_str()];
            if name.trim().is_empty() || name.contains(char::is_control) || name == CONTROL {
                return Err(Problem::at(&here, format!("a variant cannot be named {name:?}")));
            }
            let settings = match &own.like {
                None => own.clone(),
                Some(other) => {
                    let missing = || {
                        Problem::at(&["like"], unknown("earlier variant", other, earlier.keys()))
                    };
                    define::inherit(own, earlier.get(other).ok_or_else(|| missing().within(&here))?)
                }
            };
            let variant = define::variant(name, &settings, dir);
            self.variants.push(variant.map_err(|problem| problem.within(&here))?);
            earlier.insert(name, settings);
        }
        if let Some(matrix) = &config.matrix {
            let expanded = matrix::expand(matrix, dir, room);
            let (design, variants) = expanded.map_err(|problem| problem.within(&["matrix"]))?;
            if let Some(twice) = variants.iter().find(|v| config.variants.contains_key(&v.name)) {
                let message = format!("the matrix also makes a variant named `{}`", twice.name);
                return Err(Problem::at(&["variants", &twice.name], message));
            }
            self.design = Some(design);
            self.variants.extend(variants);
        }
        if self.variants.is_empty() {
            return Err(Problem::at(
                &[],
                "there is nothing to compare: add [variants.NAME] or [matrix]",
            ));
        }
        if let Some(baseline) = &config.baseline {
            let names = || self.variants.iter().map(|variant| &variant.name);
            self.baseline = names()
                .position(|name| name == baseline)
                .ok_or_else(|| Problem::at(&["baseline"], unknown("variant", baseline, names())))?;
        }
        if config.measure.control && config.measure.clock().is_some() {
            let baseline = &self.variants[self.baseline];
            self.variants.push(Variant {
                name: CONTROL.to_owned(),
                description: format!("{} again, to show the noise", baseline.name),
                levels: Vec::new(),
                is_control: true,
                ..baseline.clone()
            });
        }
        Ok(())
    }
}

impl Overrides {
    fn applied_to(&self, config: &Config) -> Config {
        let mut config = config.clone();
        let Config { corpus, measure, .. } = &mut config;
        if !self.suites.is_empty() {
            corpus.suites = self.suites.iter().map(|suite| suite.display().to_string()).collect();
        }
        // The config's selection names programs of the config's suites.
        if !(self.suites.is_empty() && self.only.is_empty()) {
            corpus.only = self.only.clone();
        }
        corpus.size = self.size.unwrap_or(corpus.size);
        measure.rounds = self.rounds.unwrap_or(measure.rounds);
        measure.seed = self.seed.unwrap_or(measure.seed);
        config
    }
}

#[cfg(test)]
pub mod tests;
