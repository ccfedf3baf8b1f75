//! Runs a pipeline's passes, with the same checks and dumps after each.

use std::fmt::Display;
use std::time::Instant;

use super::stats::{Counter, PassRun, Stats};
use super::{Failure, write_text};
use crate::core::Origin;
use crate::pass::{Context, Counters, Fuel, Run, Stage};
use crate::pipeline::Pipeline;
use crate::{core, flow, grin};

/// Ways to look at the passes' work.
#[derive(Default)]
pub struct Checks {
    pub lint: bool,
    /// Names of passes.
    pub dumps: Vec<String>,
    pub digests: bool,
    pub fuel: Fuel,
}

pub trait Language: Display {
    const STAGE: Stage;

    fn run(&mut self, pass: Run, context: &mut Context<'_>);

    fn verify(&self) -> Result<(), String>;

    fn dump(&self) -> String {
        self.to_string()
    }
}

impl Language for core::Program {
    const STAGE: Stage = Stage::Core;

    fn run(&mut self, pass: Run, context: &mut Context<'_>) {
        if let Run::Core(run) = pass {
            run(self, context);
            self.signatures.end_pass();
        }
    }

    fn verify(&self) -> Result<(), String> {
        core::verify(self)
    }
}

impl Language for grin::Program {
    const STAGE: Stage = Stage::Grin;

    fn run(&mut self, pass: Run, context: &mut Context<'_>) {
        if let Run::Grin(run) = pass {
            run(self, context);
        }
    }

    fn verify(&self) -> Result<(), String> {
        grin::verify(self)
    }

    fn dump(&self) -> String {
        grin::annotated(self).to_string()
    }
}

impl Language for flow::Program {
    const STAGE: Stage = Stage::Flow;

    fn run(&mut self, pass: Run, context: &mut Context<'_>) {
        if let Run::Flow(run) = pass {
            run(self, context);
        }
    }

    fn verify(&self) -> Result<(), String> {
        flow::verify(self)
    }
}

pub struct Optimiser<'a> {
    pipeline: &'a Pipeline,
    checks: &'a Checks,
    counters: Counters,
    fuel: Fuel,
    pub stats: Stats,
}

impl<'a> Optimiser<'a> {
    pub fn new(pipeline: &'a Pipeline, checks: &'a Checks) -> Self {
        Optimiser {
            pipeline,
            checks,
            counters: Counters::new(),
            fuel: checks.fuel,
            stats: Stats::start(),
        }
    }

    /// Runs the passes of the program's stage.
    pub fn optimise<L: Language>(&mut self, program: &mut L) -> Result<(), Failure> {
        self.lint(program, "lowering")?;
        for pass in self.pipeline.steps().iter().filter(|pass| pass.stage() == L::STAGE) {
            let start = Instant::now();
            self.pipeline.with_context(pass, &mut self.counters, &mut self.fuel, |context| {
                program.run(pass.run, context);
            });
            let seconds = start.elapsed().as_secs_f64();
            let digest = self
                .checks
                .digests
                .then(|| blake3::hash(program.to_string().as_bytes()).to_string());
            self.stats.passes.push(PassRun { pass: pass.name, seconds, digest });
            if self.checks.dumps.iter().any(|name| name == pass.name) {
                write_text(None, &format!("-- after {}\n{}\n", pass.name, program.dump()))?;
            }
            self.lint(program, pass.name)?;
        }
        self.stats.lap(L::STAGE.name());
        Ok(())
    }

    fn lint<L: Language>(&self, program: &L, after: &str) -> Result<(), Failure> {
        let verdict = if self.checks.lint { program.verify() } else { Ok(()) };
        let stage = L::STAGE.name();
        verdict.map_err(|fault| {
            Failure::Internal(format!("ill-formed {stage} after {after}: {fault}"))
        })
    }

    /// A counter of a pass that ran is reported even if it is zero.
    pub fn finish(mut self) -> Stats {
        for pass in self.pipeline.steps() {
            if self.stats.passes.iter().any(|run| run.pass == pass.name) {
                for (counter, _) in pass.counters {
                    for origin in [Origin::Program, Origin::Library] {
                        self.counters.entry((pass.name, counter, origin)).or_default();
                    }
                }
            }
        }
        let rows = self.counters.into_iter();
        self.stats.counters = rows
            .map(|((pass, counter, origin), value)| Counter { pass, counter, origin, value })
            .collect();
        self.stats
    }
}
