//! Running the executables, and what comes of it.

mod cachegrind;
mod counters;
mod instruments;
mod output;
mod pinning;
mod runtime;
mod sandbox;
mod source;

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::build::Workspace;
use crate::config::{Bytes, Config, Metric};
use crate::hash;
use crate::plan::{Definition, Program};
pub use crate::process::Status;
use crate::process::{Failure, Finished, Job, Launchers, Outcome};
use counters::Counters;
pub use instruments::{Instruments, Method};
use pinning::Pinning;
use sandbox::{Sandbox, Sandboxes};
pub use source::Source;

/// The exit code of a Haskell program whose heap is exhausted.
const HEAP_EXHAUSTED: i32 = 251;
/// How much longer than the time limit a census or a simulation may take.
const INSTRUMENTED_SLOWDOWN: f64 = 50.0;
const INSTRUMENTED_OVERHEAD: u64 = 1 << 30;
const MOST_PADDING: usize = 4096;

/// One execution of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Run {
    /// The first, which shows that the cell works and takes what is exact and cheap.
    Check,
    Census,
    Simulation,
    /// The warm-up is round 0.
    Timed {
        round: u32,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Observation {
    pub readings: Vec<Reading>,
    /// Bytes allocated and bytes live.
    pub heap: Vec<(u64, u64)>,
    /// A hash of the output, if the program has no expected output to check it against.
    pub output: Option<String>,
    pub wall_seconds: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub metric: Metric,
    /// The value and its source, or why there is none.
    pub value: Result<(f64, Source), String>,
}

pub struct Subject<'a> {
    pub program: &'a Program,
    pub definition: &'a Definition,
    pub executable: &'a Path,
    /// Runtime flags beyond the variant's.
    pub extra_rts: &'a [String],
}

pub struct Meter<'a> {
    config: &'a Config,
    instruments: &'a Instruments,
    workspace: &'a Workspace,
    sandboxes: Sandboxes<'a>,
    launchers: Launchers,
    pinning: Pinning,
}

impl<'a> Meter<'a> {
    pub fn new(
        config: &'a Config,
        instruments: &'a Instruments,
        workspace: &'a Workspace,
    ) -> Meter<'a> {
        let (sandboxes, launchers) = (Sandboxes::new(workspace), Launchers::default());
        Meter { config, instruments, workspace, sandboxes, launchers, pinning: Pinning::default() }
    }

    /// Runs the program once, checks its output, and reads every metric that this run is for.
    pub fn observe(&self, subject: &Subject<'_>, run: Run) -> Result<Outcome<Observation>> {
        self.sandboxes.with(subject.program, subject.executable, |sandbox| {
            let wanted: Vec<(Metric, Source)> = self.instruments.taken_in(run).collect();
            let counted = wanted.iter().filter(|(_, source)| *source == Source::PerfEvent);
            let attach = |pid| Counters::attach(pid, counted.map(|&(metric, _)| metric));
            let (finished, mut counters) =
                self.launchers.run(&self.job(subject, run, sandbox), attach)?;
            let mut observation =
                Observation { wall_seconds: finished.wall_seconds, ..Observation::default() };
            let failure = failure(&finished, subject.program)?;
            let reports = sandbox.reports();
            let mut read = |(metric, source)| match (source, &failure) {
                (_, Some(failure)) => Err(format!("measuring it failed with {failure}")),
                (Source::PerfEvent, _) => counters.read(metric).map(|value| (value, source)),
                (Source::Simulated, _) => {
                    cachegrind::read(&reports, metric).map(|value| (value, source))
                }
                (Source::Runtime | Source::Census, _) => {
                    runtime::read(&reports, metric, subject.definition.compiler)
                }
                _ => Ok((accounted(&finished, metric), source)),
            };
            observation.readings =
                wanted.iter().map(|&want| Reading { metric: want.0, value: read(want) }).collect();
            if failure.is_some()
                || observation.readings.iter().any(|reading| reading.value.is_err())
            {
                self.workspace.rule_out_full_disk(&finished.stderr)?;
                subject.program.ensure_unchanged()?;
            }
            match failure {
                Some(failure) if !is_instruments_fault(&failure, run) => return Ok(Err(failure)),
                Some(_) => {}
                None => {
                    let is_unchecked = subject.program.expected.is_empty();
                    observation.output = is_unchecked.then(|| hash::of_bytes(&finished.stdout));
                    if run == Run::Census {
                        observation.heap = runtime::heap_profile(&reports);
                    }
                }
            }
            Ok(Ok(observation))
        })
    }

    /// Paths are relative and the environment is fixed, so that counts repeat on any machine.
    fn job(&self, subject: &Subject<'_>, run: Run, sandbox: &Sandbox) -> Job {
        let Config { limits, measure, .. } = self.config;
        let Subject { program, definition, .. } = subject;
        let mut rts = runtime::flags(run, definition.compiler, measure.heap_profile);
        rts.extend(definition.rts.iter().chain(subject.extra_rts).cloned());
        if !rts.is_empty() {
            rts = [vec!["+RTS".to_owned()], rts, vec!["-RTS".to_owned()]].concat();
        }
        let mut job = Job {
            program: sandbox.executable(),
            args: rts.iter().chain(&program.args).map(OsString::from).collect(),
            dir: sandbox.working_dir(),
            stdin: program.stdin.as_ref().map(|stdin| {
                if program.files.contains(stdin) { stdin.clone() } else { program.dir.join(stdin) }
            }),
            env: vec![("LC_ALL".into(), "C.UTF-8".into()), ("PATH".into(), "/usr/bin:/bin".into())],
            seconds: limits.time,
            memory: limits.memory,
            output: limits.output,
            core: None,
        };
        job.env.extend(
            std::env::var_os("LD_LIBRARY_PATH").map(|path| ("LD_LIBRARY_PATH".into(), path)),
        );
        match run {
            Run::Check => {}
            // The environment's size moves the stack, and with it a program's speed.
            Run::Timed { round } => {
                let length = hash::random(&(measure.seed, round)).random_range(0..MOST_PADDING);
                job.env.push(("THUNKLAB_PADDING".into(), "x".repeat(length).into()));
                job.core = self.pinning.core(subject, round);
            }
            Run::Census | Run::Simulation => {
                job.seconds *= INSTRUMENTED_SLOWDOWN;
                job.memory = Bytes(job.memory.0.saturating_add(INSTRUMENTED_OVERHEAD));
                job.output = Bytes(job.output.0.saturating_add(INSTRUMENTED_OVERHEAD));
            }
        }
        if let (Run::Simulation, Some(valgrind)) = (run, &self.instruments.valgrind) {
            valgrind.wrap(&mut job);
        }
        job
    }
}

fn failure(finished: &Finished, program: &Program) -> Result<Option<Failure>> {
    Ok(match finished.status.code() {
        _ if finished.excess.is_some() => finished.excess.clone(),
        Some(0) => output::difference(program, &finished.stdout)?
            .map(|difference| Failure::new(Status::WrongOutput, &difference)),
        Some(HEAP_EXHAUSTED) => Some(finished.failure(Status::OutOfMemory)),
        _ => Some(finished.failure(Status::Crash)),
    })
}

/// The cell has passed its check by now, so this costs only the run's own metrics.
fn is_instruments_fault(failure: &Failure, run: Run) -> bool {
    run == Run::Simulation || run == Run::Census && failure.status == Status::Timeout
}

fn accounted(finished: &Finished, metric: Metric) -> f64 {
    match metric {
        Metric::WallTime => finished.wall_seconds,
        Metric::PeakRss => finished.peak_bytes as f64,
        Metric::PageFaults => finished.faults as f64,
        _ => finished.cpu_seconds,
    }
}
