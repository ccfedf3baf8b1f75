//! Scheduling, against an executor that has no clock and runs nothing.

use std::collections::HashSet;
use std::sync::Mutex;

use anyhow::bail;
use itertools::Itertools;
use rand::Rng;
use tempfile::TempDir;

use super::session::{Cell, Executor};
use super::*;
use crate::build::Build;
use crate::config::Metric;
use crate::measure::{Instruments, Observation, Reading, Run, Source};
use crate::plan::Plan;
use crate::plan::tests::{folder, plan_in};
use crate::process::{Failure, Outcome, Status};
use crate::store::{Row, RunInfo, Sample};

const THREE: &str =
    "[variants.a]\nflags = ['A']\n[variants.b]\nflags = ['B']\n[variants.c]\nflags = ['C']\n";

/// A variant's first flag is its executable, and its other flags say how it misbehaves.
struct Fake<'a> {
    plan: &'a Plan,
    instruments: &'a Instruments,
    /// No run means a build.
    log: Mutex<Vec<(Cell, Option<Run>)>>,
    dies_after: usize,
}

impl Fake<'_> {
    fn flags(&self, cell: Cell) -> &[String] {
        &self.plan.variants[cell.variant].definition.args[1..]
    }

    fn is(&self, cell: Cell, fault: &str) -> bool {
        cell.program == 0 && self.flags(cell).iter().any(|flag| flag == fault)
    }

    fn note(&self, cell: Cell, run: Option<Run>) -> Result<()> {
        let mut log = self.log.lock().unwrap();
        if log.len() == self.dies_after {
            bail!("killed");
        }
        log.push((cell, run));
        Ok(())
    }
}

impl Executor for Fake<'_> {
    fn build_key(&self, cell: Cell) -> Result<String> {
        Ok(hash::of(&(&self.plan.programs[cell.program].hash, self.flags(cell))))
    }

    fn build(&self, cell: Cell) -> Result<Outcome<Build>> {
        self.note(cell, None)?;
        if self.is(cell, "rejected") {
            return Ok(Err(Failure::new(Status::CompileError, "no")));
        }
        Ok(Ok(Build { digest: self.flags(cell)[0].clone(), code_size: 100, ..Build::default() }))
    }

    fn prepare(&self, _: Cell) -> Result<()> {
        Ok(())
    }

    fn run(&self, cell: Cell, run: Run) -> Result<Outcome<Observation>> {
        self.note(cell, Some(run))?;
        if self.is(cell, "flaky") && run == (Run::Timed { round: 2 }) {
            return Ok(Err(Failure::new(Status::Crash, "now and then")));
        }
        let noise = hash::random(&(cell.program, cell.variant, run)).random_range(0..200);
        let reading =
            |(metric, source)| Reading { metric, value: Ok((f64::from(1000 + noise), source)) };
        Ok(Ok(Observation {
            readings: self.instruments.taken_in(run).map(reading).collect(),
            output: Some(if self.is(cell, "wrong") { "other" } else { "same" }.to_owned()),
            wall_seconds: 1.0,
            ..Observation::default()
        }))
    }
}

struct Bench(TempDir);

struct Trace {
    samples: Result<Vec<Sample>>,
    log: Vec<(Cell, Option<Run>)>,
}

impl Bench {
    fn new() -> Bench {
        Bench(folder(&[("s/p.hs", "main = p"), ("s/q.hs", "main = q")]))
    }

    fn run(&self, variants: &str, measure: &str) -> Trace {
        self.run_until(variants, measure, usize::MAX)
    }

    fn run_until(&self, variants: &str, measure: &str, dies_after: usize) -> Trace {
        let config = format!("{variants}\n[corpus]\nsuites = ['./s']\n[measure]\n{measure}");
        let plan = &plan_in(self.0.path(), &config).unwrap();
        let instruments = &Instruments::probe(&plan.config.measure);
        let executor = Fake { plan, instruments, log: Mutex::default(), dies_after };
        let journal = &Folder::claim(&self.0.path().join("out")).unwrap().journal(false).unwrap();
        let progress = Progress { quiet: true };
        let session = Session {
            plan,
            instruments,
            executor: &executor,
            journal,
            progress,
            machine: "m",
            jobs: 2,
        };
        let samples = session.measure().and_then(|grid| {
            Sample::from_frame(
                &rows::results(RunInfo::default(), plan, instruments, &grid)?.samples,
            )
        });
        Trace { samples, log: executor.log.into_inner().unwrap() }
    }
}

impl Trace {
    fn round(&self, round: u32) -> Vec<Cell> {
        let own = self.log.iter().filter(|(_, run)| *run == Some(Run::Timed { round }));
        own.map(|&(cell, _)| cell).collect()
    }

    fn rows(&self, program: &str, variant: &str) -> Vec<&Sample> {
        let samples = self.samples.as_ref().unwrap().iter();
        samples.filter(|row| row.program == program && row.variant == variant).collect()
    }

    fn statuses(&self, program: &str, variant: &str) -> Vec<Status> {
        self.rows(program, variant).iter().map(|row| row.status).dedup().collect()
    }

    fn last_round(&self) -> u32 {
        self.samples.as_ref().unwrap().iter().map(|row| row.round).max().unwrap()
    }
}

#[test]
fn nothing_is_built_or_counted_once_timing_starts() {
    let trace = Bench::new().run(THREE, "rounds = 3");
    let stage = |run: Option<Run>| match run {
        None => 0,
        Some(Run::Check) => 1,
        Some(Run::Census | Run::Simulation) => 2,
        Some(Run::Timed { round }) => 3 + round,
    };
    let stages: Vec<_> = trace.log.iter().map(|&(_, run)| stage(run)).dedup_with_count().collect();
    assert_eq!(stages, [(6, 0), (6, 1), (6, 2), (8, 3), (8, 4), (8, 5), (8, 6)]);
}

#[test]
fn rounds_are_shuffled_by_the_seed_with_a_programs_variants_together() {
    let orders = |seed: u32| {
        let trace = Bench::new().run(THREE, &format!("seed = {seed}"));
        (1..=10).map(|round| trace.round(round)).collect::<Vec<_>>()
    };
    assert_eq!(orders(1), orders(1));
    assert_ne!(orders(1), orders(2));
    assert!(orders(1).iter().collect::<HashSet<_>>().len() > 5);
    for order in orders(1) {
        assert_eq!(order.iter().collect::<HashSet<_>>().len(), 8);
        assert_eq!(order.iter().map(|cell| cell.program).dedup().count(), 2);
    }
}

#[test]
fn identical_variants_run_once_but_the_control_runs_itself() {
    let variants = "baseline = 'b'\n[variants.a]\nflags = ['X', '1']\n[variants.b]\nflags = ['X', '2']\n\
        [variants.c]\nflags = ['X', '3']\nrts = ['-A8m']";
    let trace = Bench::new().run(variants, "");
    assert_eq!(
        trace.round(1).iter().map(|cell| cell.variant).sorted().dedup().collect_vec(),
        [1, 2, 3]
    );
    let values = |variant| trace.rows("p", variant).iter().map(|row| row.value).collect_vec();
    assert_eq!(values("a"), values("b"));
    assert!(trace.rows("p", "a").iter().all(|row| row.same_as.as_deref() == Some("b")));
    let control = trace.rows("p", "A/A");
    assert_eq!(control.len(), 10);
    assert!(control.iter().all(|row| row.metric == Metric::Time && row.same_as.is_none()));
}

#[test]
fn a_failed_cell_gives_no_number_and_stops_no_other() {
    let variants = "[variants.a]\nflags = ['A']\n[variants.b]\nflags = ['B', 'rejected']\n\
        [variants.c]\nflags = ['C', 'wrong']\n[variants.d]\nflags = ['D', 'flaky']";
    let trace = Bench::new().run(variants, "");
    for (variant, status) in
        [("b", Status::CompileError), ("c", Status::WrongOutput), ("d", Status::Crash)]
    {
        assert_eq!(trace.statuses("p", variant), [status]);
        let rows = trace.rows("p", variant);
        assert_eq!(rows.len(), 4);
        assert!(rows.iter().all(|row| row.value.is_none() && row.source == Source::None));
        assert_eq!(trace.statuses("q", variant), [Status::Ok]);
    }
    assert_eq!(trace.statuses("p", "a"), [Status::Ok]);
}

#[test]
fn without_the_baselines_output_nothing_is_trusted() {
    let trace = Bench::new()
        .run("[variants.a]\nflags = ['A', 'rejected']\n[variants.b]\nflags = ['B']", "");
    assert_eq!(trace.statuses("p", "b"), [Status::Unchecked]);
}

#[test]
fn a_run_killed_at_any_step_resumes_to_the_same_rows_and_repeats_only_its_warm_up() {
    let variants = "[variants.a]\nflags = ['A']\n[variants.b]\nflags = ['B', 'flaky']";
    let whole = Bench::new().run(variants, "rounds = 3");
    let kept = |trace: &Trace| trace.log.len() - trace.round(0).len();
    for step in 0..whole.log.len() {
        let bench = Bench::new();
        let killed = bench.run_until(variants, "rounds = 3", step);
        assert!(killed.samples.is_err());
        let resumed = bench.run(variants, "rounds = 3");
        assert_eq!(kept(&killed) + kept(&resumed), kept(&whole), "after {step} steps");
        assert_eq!(resumed.samples.as_ref().ok(), whole.samples.as_ref().ok());
        assert_eq!(bench.run(variants, "rounds = 3").log, []);
    }
}

#[test]
fn an_edit_is_measured_again_and_never_paired_with_old_rounds() {
    let bench = Bench::new();
    bench.run(THREE, "");
    std::fs::write(bench.0.path().join("s/q.hs"), "main = edited").unwrap();
    let edited_program = bench.run(THREE, "");
    assert_eq!(edited_program.log.iter().map(|(cell, _)| cell.program).dedup().collect_vec(), [1]);
    assert_eq!(edited_program.round(1).len(), 4);

    let edited_variant = bench.run(&THREE.replace("'C'", "'D'"), "");
    assert_eq!(edited_variant.round(1).len(), 8);
    assert_eq!(edited_variant.log.iter().filter(|(_, run)| *run == Some(Run::Check)).count(), 2);
}

#[test]
fn rounds_go_on_until_the_precision_the_budget_or_the_cap_is_reached() {
    let rounds =
        |measure: &str| Bench::new().run(THREE, &format!("rounds = 3\n{measure}")).last_round();
    let (loose, tight) = (rounds("precision = 8"), rounds("precision = 4"));
    assert!(3 < loose && loose < tight && tight < 200, "{loose} {tight}");
    assert_eq!(rounds("precision = 0.01\nmax-rounds = 7"), 7);
    assert_eq!(rounds("precision = 0.01\nbudget = 40"), 5);
    assert_eq!(rounds("budget = 41"), 6);
}
