//! One compilation, from source to executable.

mod optimiser;
mod stats;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::frontend::{self, Extent};
use crate::pipeline::Pipeline;
use crate::{c, flow, grin, toolchain};
pub use optimiser::{Checks, Optimiser};
pub use stats::Stats;

/// Where to stop and print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    Core,
    Grin,
    Flow,
    C,
}

pub struct Job {
    pub source: frontend::Request,
    pub pipeline: Pipeline,
    pub checks: Checks,
    pub check_grin: bool,
    pub code: c::Options,
    pub toolchain: toolchain::Options,
    pub emit: Option<Emit>,
    /// Emitted text goes to standard output without one.
    pub output: Option<PathBuf>,
}

pub enum Failure {
    Rejected(frontend::Rejection),
    /// Something that the user can put right: a flag, a path, a missing package.
    Usage(String),
    /// A fault in the compiler.
    Internal(String),
}

impl From<toolchain::Error> for Failure {
    fn from(error: toolchain::Error) -> Failure {
        match error {
            toolchain::Error::Setup(message) => Failure::Usage(message),
            toolchain::Error::Internal(message) => Failure::Internal(message),
        }
    }
}

pub fn compile(job: &Job) -> Result<Stats, Failure> {
    let start = Instant::now();
    let mut optimiser = Optimiser::new(&job.pipeline, &job.checks);
    if let Some(text) = translate(job, &mut optimiser)? {
        write_text(job.output.as_deref(), &text)?;
    }
    let mut stats = optimiser.finish();
    stats.seconds.insert("total", start.elapsed().as_secs_f64());
    Ok(stats)
}

/// Returns the text to emit, or builds the executable.
fn translate(job: &Job, optimiser: &mut Optimiser<'_>) -> Result<Option<String>, Failure> {
    let fuses = job.pipeline.steps().iter().any(|pass| pass.name == "fusion");
    let extent = if fuses { Extent::WithCompanions } else { Extent::Reachable };
    let source = frontend::compile(&job.source, extent).map_err(Failure::Rejected)?;
    if let Some(output) = &job.output {
        refuse_to_overwrite(output, &source.sources)?;
    }
    optimiser.stats.sources =
        source.sources.iter().map(|path| path.display().to_string()).collect();
    optimiser.stats.lap("frontend");

    let mut core = source.program;
    core.keeps_companions = fuses;
    optimiser.optimise(&mut core)?;
    core.keeps_companions = false;
    core.prune();
    if job.emit == Some(Emit::Core) {
        return Ok(Some(core.to_string()));
    }

    let mut grin = grin::lower(&core);
    grin.checked = job.check_grin;
    optimiser.optimise(&mut grin)?;
    if job.emit == Some(Emit::Grin) {
        return Ok(Some(grin.to_string()));
    }

    let mut flow = flow::lower(&grin);
    optimiser.optimise(&mut flow)?;
    if job.emit == Some(Emit::Flow) {
        return Ok(Some(flow.to_string()));
    }

    let units = c::emit(&flow, &job.code);
    optimiser.stats.c_bytes = units.iter().map(|unit| unit.text.len()).sum();
    optimiser.stats.lap("emit");
    if job.emit == Some(Emit::C) {
        return Ok(Some(units.into_iter().map(|unit| unit.text).collect()));
    }

    let beside_source = job.source.main.with_extension("");
    let output = job.output.as_ref().unwrap_or(&beside_source);
    refuse_to_overwrite(output, &source.sources)?;
    optimiser.stats.cc_command = toolchain::build(&units, output, &job.toolchain)?.command;
    optimiser.stats.lap("cc");
    Ok(None)
}

fn refuse_to_overwrite(output: &Path, sources: &[PathBuf]) -> Result<(), Failure> {
    let Ok(existing) = output.canonicalize() else { return Ok(()) };
    if sources.iter().any(|source| source.canonicalize().is_ok_and(|source| source == existing)) {
        let output = output.display();
        return Err(Failure::Usage(format!(
            "the output would overwrite the source {output}; name another with -o"
        )));
    }
    Ok(())
}

/// Writes to a file, or to standard output, where a reader that has gone away is no error.
pub fn write_text(file: Option<&Path>, text: &str) -> Result<(), Failure> {
    let written = match file {
        Some(path) => std::fs::write(path, text),
        None => std::io::stdout().write_all(text.as_bytes()),
    };
    match written {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            let target = file.map_or("standard output".into(), Path::to_string_lossy);
            Err(Failure::Usage(format!("cannot write {target}: {error}")))
        }
        _ => Ok(()),
    }
}
