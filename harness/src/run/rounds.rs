//! Timed rounds. Each runs every cell once, alone on the machine: the programs in a shuffled order,
//! and each program's variants shuffled but side by side, so that they share the machine's drift.

use anyhow::Result;
use rand::seq::SliceRandom;

use super::progress::Bar;
use super::session::{Cell, Grid, Session, State};
use crate::analyse::half_width;
use crate::config::{Measure, Metric};
use crate::hash;
use crate::measure::{Observation, Run};
use crate::process::Outcome;

const WARM_UP: Run = Run::Timed { round: 0 };

struct Timer<'a> {
    session: &'a Session<'a>,
    settings: &'a Measure,
    /// For each program, a hash of everything that its rounds are made of. If one variant changes,
    /// all are timed again, because rounds from different times do not pair.
    groups: Vec<String>,
    is_warm: Vec<bool>,
}

pub fn time(session: &Session<'_>, grid: &mut Grid) -> Result<()> {
    let settings = &session.plan.config.measure;
    let group = |program: usize| {
        let live =
            live_cells(grid, program).map(|cell| (cell.variant, session.run_key(grid, cell)));
        hash::of(&(live.collect::<Vec<_>>(), settings))
    };
    let groups = (0..grid.len()).map(group).collect();
    let mut timer = Timer { session, settings, groups, is_warm: vec![false; grid.len()] };
    timer.recall_failures(grid);

    let planned: Vec<u32> = (1..=settings.rounds).collect();
    timer.take(grid, &planned, &format!("Timing {} rounds", settings.rounds))?;
    for round in settings.rounds + 1..=settings.max_rounds {
        let Some(title) = timer.reason_for_more(grid) else { break };
        timer.take(grid, &[round], &format!("Round {round}: {title}"))?;
    }
    Ok(())
}

impl Timer<'_> {
    fn take(&mut self, grid: &mut Grid, rounds: &[u32], title: &str) -> Result<()> {
        let left = |cell: Cell| {
            rounds
                .iter()
                .filter(|&&round| !self.session.journal.has(&self.key(cell, round)))
                .count()
        };
        let needs_warming = |&program: &usize| {
            !self.is_warm[program] && live_cells(grid, program).any(|cell| left(cell) > 0)
        };
        let cold: Vec<usize> = (0..grid.len()).filter(needs_warming).collect();
        let cold_cells: Vec<Cell> =
            cold.iter().flat_map(|&program| live_cells(grid, program)).collect();
        let timed = (0..grid.len()).flat_map(|program| live_cells(grid, program));
        let timed: u64 = timed.map(|cell| cost(grid, cell) * left(cell) as u64).sum();
        let warming: u64 =
            cold_cells.iter().map(|&cell| cost(grid, cell) * u64::from(self.settings.warmup)).sum();

        self.session.in_parallel(&cold_cells, |&cell| self.session.executor.prepare(cell))?;
        let bar = self.session.progress.start(title, timed + warming);
        for _ in 0..self.settings.warmup {
            for &cell in &cold_cells {
                self.run(grid, cell, WARM_UP, &bar)?;
            }
        }
        cold.into_iter().for_each(|program| self.is_warm[program] = true);
        for &round in rounds {
            for cell in self.order(round) {
                self.sample(grid, cell, round, &bar)?;
            }
        }
        Ok(())
    }

    fn sample(&self, grid: &mut Grid, cell: Cell, round: u32, bar: &Bar) -> Result<()> {
        let (journal, key) = (self.session.journal, self.key(cell, round));
        let observation = match journal.get(&key) {
            Some(observation) => observation,
            None => {
                let Some(observation) = self.run(grid, cell, Run::Timed { round }, bar)? else {
                    return Ok(());
                };
                journal.put(&key, &observation)?;
                observation
            }
        };
        grid[cell.program][cell.variant].rounds.push(observation);
        Ok(())
    }

    /// Gives nothing if the cell is not live, or fails now.
    fn run(&self, grid: &mut Grid, cell: Cell, run: Run, bar: &Bar) -> Result<Option<Observation>> {
        if !grid[cell.program][cell.variant].is_live() {
            return Ok(None);
        }
        bar.show(self.session.plan, cell);
        let outcome = self.session.run(grid, cell, run)?;
        bar.advance(cost(grid, cell));
        if let Err(failure) = &outcome {
            self.session.journal.put(&self.key(cell, "failure"), &outcome)?;
            grid[cell.program][cell.variant].failure = Some(failure.clone());
        }
        Ok(outcome.ok())
    }

    fn recall_failures(&self, grid: &mut Grid) {
        for (program, states) in grid.iter_mut().enumerate() {
            for (variant, state) in states.iter_mut().enumerate() {
                let key = self.key(Cell { program, variant }, "failure");
                if let Some(Err(failure)) = self.session.journal.get::<Outcome<Observation>>(&key) {
                    state.failure = Some(failure);
                }
            }
        }
    }

    /// It depends on the seed and the round alone, and so is the same after a resume.
    fn order(&self, round: u32) -> Vec<Cell> {
        let plan = self.session.plan;
        let mut random = hash::random(&("order", self.settings.seed, round));
        let mut shuffled = |count: usize| {
            let mut indices: Vec<usize> = (0..count).collect();
            indices.shuffle(&mut random);
            indices
        };
        let programs = shuffled(plan.programs.len()).into_iter();
        let cells = |program| {
            shuffled(plan.variants.len()).into_iter().map(move |variant| Cell { program, variant })
        };
        programs.flat_map(cells).collect()
    }

    fn reason_for_more(&self, grid: &Grid) -> Option<String> {
        let live = grid.iter().flatten().filter(|state| state.is_live());
        let spent: f64 = live.flat_map(|state| &state.rounds).map(|round| round.wall_seconds).sum();
        match (self.settings.precision, self.settings.budget) {
            (_, Some(budget)) if spent >= budget => None,
            (Some(precision), _) => {
                let widest = 100.0 * self.widest_interval(grid, self.settings.clock()?)?;
                (widest > precision).then(|| format!("the widest interval is ±{widest:.1}%"))
            }
            (None, budget) => budget.map(|budget| format!("{spent:.0} of {budget} s spent")),
        }
    }

    fn widest_interval(&self, grid: &Grid, clock: Metric) -> Option<f64> {
        let times = |state: &State| -> Vec<f64> {
            let readings = state.rounds.iter().flat_map(|round| &round.readings);
            let own = readings.filter(|reading| reading.metric == clock);
            own.filter_map(|reading| Some(reading.value.as_ref().ok()?.0)).collect()
        };
        let baseline = self.session.plan.baseline;
        let comparable = (0..grid.len()).filter(|&program| grid[program][baseline].is_live());
        let cells = comparable
            .flat_map(|program| live_cells(grid, program))
            .filter(|cell| cell.variant != baseline);
        let width = |Cell { program, variant }| {
            half_width(&times(&grid[program][baseline]), &times(&grid[program][variant]))
                .unwrap_or(f64::INFINITY)
        };
        cells.map(width).reduce(f64::max)
    }

    fn key(&self, cell: Cell, what: impl std::fmt::Display) -> String {
        format!("{}/{}/{what}", self.groups[cell.program], cell.variant)
    }
}

fn live_cells(grid: &Grid, program: usize) -> impl Iterator<Item = Cell> {
    let live = grid[program].iter().enumerate().filter(|(_, state)| state.is_live());
    live.map(move |(variant, _)| Cell { program, variant })
}

/// About how many milliseconds a run takes, going by its check.
fn cost(grid: &Grid, cell: Cell) -> u64 {
    let check = grid[cell.program][cell.variant].untimed.first();
    1 + check.map_or(0, |check| (check.wall_seconds * 1000.0) as u64)
}
