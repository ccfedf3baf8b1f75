//! For this workspace's tests and benchmarks. Not part of the crate's interface.

use std::io::Write;

use crate::driver::{Checks, Failure, Optimiser};
use crate::pass::Stage;
use crate::pipeline::Pipeline;
use crate::{core, flow, grin};

/// A program read from text, ready to have passes run on it.
#[derive(Clone)]
pub struct Parsed(Program);

#[derive(Clone)]
enum Program {
    Core(core::Program),
    Grin(grin::Program),
    Flow(flow::Program),
}

impl Parsed {
    pub fn new(stage: Stage, text: &str) -> Result<Parsed, String> {
        Ok(Parsed(match stage {
            Stage::Core => Program::Core(core::parse(text)?),
            Stage::Grin => Program::Grin(grin::parse(text)?),
            Stage::Flow => Program::Flow(flow::parse(text)?),
        }))
    }

    /// Runs the pipeline's passes of this stage, verifying after each if `lint` is set.
    pub fn run(&mut self, pipeline: &Pipeline, lint: bool) -> Result<(), String> {
        let checks = Checks { lint, ..Checks::default() };
        let mut optimiser = Optimiser::new(pipeline, &checks);
        let outcome = match &mut self.0 {
            Program::Core(program) => optimiser.optimise(program),
            Program::Grin(program) => optimiser.optimise(program),
            Program::Flow(program) => optimiser.optimise(program),
        };
        outcome.map_err(|failure| match failure {
            Failure::Rejected(rejection) => rejection.render(false),
            Failure::Usage(message) | Failure::Internal(message) => message,
        })
    }

    pub fn text(&self) -> String {
        match &self.0 {
            Program::Core(program) => program.to_string(),
            Program::Grin(program) => program.to_string(),
            Program::Flow(program) => program.to_string(),
        }
    }
}

/// Says that the running test is skipped, or fails it if `THUNKLAB_NO_SKIP` is set.
pub fn skip_test(reason: &str) {
    assert!(std::env::var_os("THUNKLAB_NO_SKIP").is_none(), "{reason}");
    let thread = std::thread::current();
    let line = format!("skipped {}: {}\n", thread.name().unwrap_or("a test"), reason.trim_end());
    // The test runner hides what a passing test prints with `eprintln!`.
    let _ = std::io::stderr().write_all(line.as_bytes());
}
