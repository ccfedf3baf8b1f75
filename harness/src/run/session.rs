//! The order of the work: build, check, take what is deterministic, and only then time.
//!
//! Every step goes through the journal, so repeating a session does only what is left.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use itertools::iproduct;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::progress::Progress;
use crate::build::Build;
use crate::hash;
use crate::measure::{Instruments, Observation, Run};
use crate::plan::Plan;
use crate::process::{Failure, Outcome, Status, interrupt};
use crate::store::Journal;

/// Indices into a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub program: usize,
    pub variant: usize,
}

/// All that touches a compiler, a program or a clock.
pub trait Executor: Sync {
    /// Changes whenever the build might.
    fn build_key(&self, cell: Cell) -> Result<String>;

    fn build(&self, cell: Cell) -> Result<Outcome<Build>>;

    /// For a cell that has been built, perhaps long ago: after this, running it builds nothing.
    fn prepare(&self, cell: Cell) -> Result<()>;

    fn run(&self, cell: Cell, run: Run) -> Result<Outcome<Observation>>;
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub build: Build,
    /// The identical variant that is run in this one's place.
    pub same_as: Option<usize>,
    pub failure: Option<Failure>,
    /// The check comes first.
    pub untimed: Vec<Observation>,
    pub rounds: Vec<Observation>,
}

impl State {
    /// Whether it is run, and has not failed so far.
    pub fn is_live(&self) -> bool {
        self.failure.is_none() && self.same_as.is_none()
    }
}

/// By program, then by variant.
pub type Grid = Vec<Vec<State>>;

pub struct Session<'a> {
    pub plan: &'a Plan,
    pub instruments: &'a Instruments,
    pub executor: &'a dyn Executor,
    pub journal: &'a Journal,
    pub progress: Progress,
    pub machine: &'a str,
    pub jobs: usize,
}

impl Session<'_> {
    pub fn measure(&self) -> Result<Grid> {
        let Plan { programs, variants, baseline, .. } = self.plan;
        let mut grid = vec![vec![State::default(); variants.len()]; programs.len()];
        self.build(&mut grid)?;
        grid.iter_mut().for_each(|states| self.find_identical(states));

        let is_reference =
            |cell: Cell| cell.variant == *baseline && programs[cell.program].expected.is_empty();
        self.observe(&mut grid, "Reading the baseline's output", Run::Check, is_reference)?;
        self.drop_uncheckable(&mut grid);
        self.observe(&mut grid, "Checking", Run::Check, |cell| !is_reference(cell))?;
        for (title, run) in [("Measuring residency", Run::Census), ("Simulating", Run::Simulation)]
        {
            if self.instruments.needs(run) {
                self.observe(&mut grid, title, run, |_| true)?;
            }
        }

        if self.plan.built_variants().len() < variants.len() {
            for states in &mut grid {
                states[variants.len() - 1] = states[*baseline].clone();
            }
        }
        if self.instruments.needs(Run::Timed { round: 1 }) {
            super::rounds::time(self, &mut grid)?;
        }
        Ok(grid)
    }

    /// Runs a cell and, where there is no expected output, holds it to the baseline's.
    pub fn run(&self, grid: &Grid, cell: Cell, run: Run) -> Result<Outcome<Observation>> {
        let outcome = self.executor.run(cell, run)?;
        let output = outcome.as_ref().ok().and_then(|observation| observation.output.as_ref());
        if output.zip(self.reference(grid, cell)).is_some_and(|(own, reference)| own != reference) {
            let detail = "the output differs from that of the baseline's first run";
            return Ok(Err(Failure::new(Status::WrongOutput, detail)));
        }
        Ok(outcome)
    }

    /// A hash of all that decides what running the cell gives.
    pub fn run_key(&self, grid: &Grid, cell: Cell) -> String {
        let (program, variant) =
            (&self.plan.programs[cell.program], &self.plan.variants[cell.variant]);
        let executable = &grid[cell.program][cell.variant].build.digest;
        let subject =
            (&program.suite, &program.name, &program.hash, executable, &variant.definition.rts);
        hash::of(&(subject, self.machine, self.instruments, &self.plan.config.limits))
    }

    pub fn in_parallel<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        let step = |item| interrupt::check().map_err(Into::into).and_then(|()| work(item));
        pool.install(|| items.par_iter().with_max_len(1).map(step).collect())
    }

    fn build(&self, grid: &mut Grid) -> Result<()> {
        let limits = &self.plan.config.limits;
        let limits = (limits.compile_time, limits.compile_memory);
        let key = |cell: Cell| {
            Ok((cell, hash::of(&(self.executor.build_key(cell)?, limits, self.machine))))
        };
        let mut tasks: Vec<_> = self.cells().map(key).collect::<Result<_>>()?;
        if self.plan.times_compilations() {
            tasks.chunk_by_mut(|(a, _), (b, _)| a.program == b.program).for_each(tie_together);
        }
        let outcomes = self.stage("Building", &tasks, |cell| self.executor.build(cell))?;
        for ((cell, _), outcome) in tasks.iter().zip(outcomes) {
            let state = &mut grid[cell.program][cell.variant];
            match outcome {
                Ok(build) => state.build = build,
                Err(failure) => state.failure = Some(failure),
            }
        }
        Ok(())
    }

    /// The baseline goes first, so that it is always run itself.
    fn find_identical(&self, states: &mut [State]) {
        let variants = self.plan.built_variants();
        let mut first: HashMap<(String, &[String]), usize> = HashMap::new();
        for variant in std::iter::once(self.plan.baseline).chain(0..variants.len()) {
            let state = &mut states[variant];
            if state.failure.is_none() {
                let key = (state.build.digest.clone(), &variants[variant].definition.rts[..]);
                let leader = *first.entry(key).or_insert(variant);
                state.same_as = (leader != variant).then_some(leader);
            }
        }
    }

    fn drop_uncheckable(&self, grid: &mut Grid) {
        for (program, states) in self.plan.programs.iter().zip(grid) {
            if program.expected.is_empty() && states[self.plan.baseline].failure.is_some() {
                let detail = "there is no expected output, and the baseline failed";
                for state in states.iter_mut().filter(|state| state.is_live()) {
                    state.failure = Some(Failure::new(Status::Unchecked, detail));
                }
            }
        }
    }

    fn observe(
        &self,
        grid: &mut Grid,
        title: &str,
        run: Run,
        is_chosen: impl Fn(Cell) -> bool,
    ) -> Result<()> {
        let cells = self
            .cells()
            .filter(|&cell| grid[cell.program][cell.variant].is_live() && is_chosen(cell));
        let key = |cell| hash::of(&(self.run_key(grid, cell), self.reference(grid, cell), run));
        let tasks: Vec<(Cell, String)> = cells.map(|cell| (cell, key(cell))).collect();
        let outcomes = self.stage(title, &tasks, |cell| self.run(grid, cell, run))?;
        for ((cell, _), outcome) in tasks.iter().zip(outcomes) {
            let state = &mut grid[cell.program][cell.variant];
            match outcome {
                Ok(observation) => state.untimed.push(observation),
                Err(failure) => state.failure = Some(failure),
            }
        }
        Ok(())
    }

    /// Does, in parallel, each task whose key is not in the journal.
    fn stage<T: Serialize + DeserializeOwned + Send>(
        &self,
        title: &str,
        tasks: &[(Cell, String)],
        work: impl Fn(Cell) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let left = tasks.iter().filter(|(_, key)| !self.journal.has(key)).count();
        let bar = self.progress.start(title, left as u64);
        self.in_parallel(tasks, |(cell, key)| {
            self.journal.get_or(key, || {
                bar.show(self.plan, *cell);
                work(*cell).inspect(|_| bar.advance(1))
            })
        })
    }

    /// The hash of the baseline's output, once it is known.
    fn reference<'g>(&self, grid: &'g Grid, cell: Cell) -> Option<&'g String> {
        grid[cell.program][self.plan.baseline].untimed.first()?.output.as_ref()
    }

    fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        iproduct!(0..self.plan.programs.len(), 0..self.plan.built_variants().len())
            .map(|(program, variant)| Cell { program, variant })
    }
}

/// Puts one program's builds in one group of the journal. If any changes then all are made again,
/// because compile times from different occasions do not compare.
fn tie_together(builds: &mut [(Cell, String)]) {
    let group = hash::of(&builds.iter().map(|(_, key)| key).collect::<BTreeSet<_>>());
    builds.iter_mut().for_each(|(_, key)| *key = format!("{group}/{key}"));
}
