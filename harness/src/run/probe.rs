//! One program of a config, compiled and run on demand with extra flags. Nothing is stored.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::lab::Lab;
use crate::build::{Counter, PassRun};
use crate::host;
use crate::measure::{Run, Subject};
use crate::plan::{Overrides, Plan, Program, Variant};

pub struct Probe {
    lab: Lab,
}

pub struct Compiled {
    /// It lasts as long as the probe.
    pub executable: PathBuf,
    pub counters: Vec<Counter>,
    pub passes: Vec<PassRun>,
    pub stdout: String,
}

impl Probe {
    /// `program` is a name or `suite/name`.
    pub fn open(config: &Path, suites: Vec<PathBuf>, program: &str) -> Result<Probe> {
        let overrides =
            Overrides { suites, only: vec![program.to_owned()], ..Overrides::default() };
        let lab = Lab::open(config, &overrides)?;
        lab.plan.ensure_one_program(program)?;
        Ok(Probe { lab })
    }

    /// Of the first program that `overrides` selects.
    pub fn adjusted(
        config: &Path,
        overrides: &Overrides,
        adjust: impl FnOnce(&mut Plan),
    ) -> Result<Probe> {
        Ok(Probe { lab: Lab::adjusted(config, overrides, adjust)? })
    }

    pub fn program(&self) -> &Program {
        &self.lab.plan.programs[0]
    }

    pub fn variants(&self) -> &[Variant] {
        self.lab.plan.built_variants()
    }

    pub fn baseline(&self) -> &Variant {
        &self.lab.plan.variants[self.lab.plan.baseline]
    }

    pub fn compile(&self, variant: &Variant, extra_args: &[String]) -> Result<Compiled> {
        let mut compilation =
            self.lab.builder(host::cores()).compilation(self.program(), &variant.definition);
        compilation.extra_args = extra_args.to_vec();
        let executable = self.lab.workspace.folder()?.keep().join("program");
        let compiled = compilation
            .run(&executable)?
            .with_context(|| format!("compiling `{}`", variant.name))?;
        let stdout = String::from_utf8_lossy(&compiled.stdout).into_owned();
        Ok(Compiled {
            executable,
            counters: compiled.build.counters,
            passes: compiled.passes,
            stdout,
        })
    }

    /// Fails unless the output is right. A file named in `extra_rts` needs an absolute path.
    pub fn execute(
        &self,
        variant: &Variant,
        compiled: &Compiled,
        extra_rts: &[String],
    ) -> Result<()> {
        let (program, definition) = (self.program(), &variant.definition);
        let subject = Subject { program, definition, executable: &compiled.executable, extra_rts };
        let outcome = self.lab.meter().observe(&subject, Run::Check)?;
        outcome.map(drop).with_context(|| format!("running `{}`", variant.name))
    }
}
