//! Which passes run, in what order, and with what options.

mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use crate::pass::{Context, Counters, Fuel, Pass};
use table::SCHEDULE;

/// Every pass, in the order of its first run.
pub fn passes() -> Vec<&'static Pass> {
    let mut seen = BTreeSet::new();
    SCHEDULE.iter().map(|&(pass, _)| pass).filter(|pass| seen.insert(pass.name)).collect()
}

/// A standard set of passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Preset {
    /// No passes: only lowering.
    O0,
    /// The passes that cost little compile time and never add sharing.
    O1,
    /// Every pass.
    #[default]
    O2,
}

impl FromStr for Preset {
    type Err = PipelineError;

    /// Accepts `O2`, `-O2`, `o2` and `2`.
    fn from_str(text: &str) -> Result<Preset, PipelineError> {
        let level = text.trim();
        let level = level.strip_prefix('-').filter(|rest| rest.len() > 1).unwrap_or(level);
        match level.strip_prefix(['O', 'o']).unwrap_or(level) {
            "0" => Ok(Preset::O0),
            "1" => Ok(Preset::O1),
            "2" => Ok(Preset::O2),
            _ => Err(PipelineError(format!("unknown preset `{text}`; use O0, O1 or O2"))),
        }
    }
}

/// A preset, pass, option or value that does not exist. The message names the nearest that does.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PipelineError(String);

/// A sequence of passes with their options.
#[derive(Clone, Debug)]
pub struct Pipeline {
    steps: Vec<&'static Pass>,
    options: BTreeMap<(&'static str, &'static str), String>,
}

impl Pipeline {
    /// The passes of a preset, in the standard order.
    pub fn preset(preset: Preset) -> Pipeline {
        let steps = SCHEDULE.iter().filter(|(_, lowest)| *lowest <= preset).map(|&(pass, _)| pass);
        Pipeline { steps: steps.collect(), options: BTreeMap::new() }
    }

    /// Exactly these passes, in this order within each stage. A name may be repeated.
    pub fn from_names<S: AsRef<str>>(names: &[S]) -> Result<Pipeline, PipelineError> {
        let mut steps: Vec<&'static Pass> =
            names.iter().map(|name| find_pass(name.as_ref())).collect::<Result<_, _>>()?;
        steps.sort_by_key(|pass| pass.stage());
        Ok(Pipeline { steps, options: BTreeMap::new() })
    }

    /// Adds a pass wherever the standard order runs it, unless it is already on.
    pub fn enable(&mut self, name: &str) -> Result<(), PipelineError> {
        let wanted = find_pass(name)?;
        if self.steps.iter().any(|step| step.name == wanted.name) {
            return Ok(());
        }
        let mut position = 0;
        for &(scheduled, _) in SCHEDULE {
            if scheduled.name == wanted.name {
                self.steps.insert(position, wanted);
                position += 1;
            } else if self.steps.get(position).is_some_and(|step| step.name == scheduled.name) {
                position += 1;
            }
        }
        self.steps.sort_by_key(|pass| pass.stage());
        Ok(())
    }

    /// Removes every run of a pass.
    pub fn disable(&mut self, name: &str) -> Result<(), PipelineError> {
        let unwanted = find_pass(name)?;
        self.steps.retain(|step| step.name != unwanted.name);
        Ok(())
    }

    /// Sets an option, such as `cpr.max-fields` to `4`.
    pub fn set_option(&mut self, key: &str, value: &str) -> Result<(), PipelineError> {
        let options = || {
            passes().into_iter().flat_map(|pass| {
                pass.options.iter().map(move |o| (format!("{}.{}", pass.name, o.name), pass, o))
            })
        };
        let Some((_, pass, option)) = options().find(|(full_name, ..)| full_name == key) else {
            return Err(unknown("option", key, options().map(|(full_name, ..)| full_name)));
        };
        let value = option.kind.normalise(value).ok_or_else(|| {
            PipelineError(format!("`{key}` must be {}, not `{value}`", option.kind.describe()))
        })?;
        if value == option.kind.default_text() {
            self.options.remove(&(pass.name, option.name));
        } else {
            self.options.insert((pass.name, option.name), value);
        }
        Ok(())
    }

    /// The passes in running order.
    pub fn steps(&self) -> &[&'static Pass] {
        &self.steps
    }

    /// The `thunkc` arguments that select this pipeline. Equal pipelines give equal arguments.
    pub fn to_args(&self) -> Vec<String> {
        let names: Vec<&str> = self.steps.iter().map(|pass| pass.name).collect();
        let options =
            self.options.iter().map(|((pass, option), value)| format!("-f{pass}.{option}={value}"));
        std::iter::once(format!("--passes={}", names.join(","))).chain(options).collect()
    }

    /// Calls `run` with the context in which `pass` runs as part of this pipeline.
    pub(crate) fn with_context<T>(
        &self,
        pass: &'static Pass,
        counters: &mut Counters,
        fuel: &mut Fuel,
        run: impl FnOnce(&mut Context<'_>) -> T,
    ) -> T {
        let enabled = self.steps.iter().map(|step| step.name).collect();
        run(&mut Context { pass, enabled: &enabled, options: &self.options, counters, fuel })
    }
}

fn find_pass(name: &str) -> Result<&'static Pass, PipelineError> {
    let all = passes();
    let found = all.iter().copied().find(|pass| pass.name == name);
    found.ok_or_else(|| unknown("pass", name, all.iter().map(|pass| pass.name.to_owned())))
}

fn unknown(kind: &str, name: &str, valid: impl Iterator<Item = String>) -> PipelineError {
    let lower = name.to_lowercase();
    let nearest = valid.min_by_key(|candidate| strsim::damerau_levenshtein(candidate, &lower));
    let hint = nearest.map(|nearest| format!("; the nearest is `{nearest}`")).unwrap_or_default();
    PipelineError(format!("unknown {kind} `{name}`{hint}"))
}
