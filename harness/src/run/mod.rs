//! Takes a config down the street: plan, build, measure and store.

mod describe;
mod lab;
pub mod probe;
mod progress;
mod rounds;
mod rows;
mod session;
pub mod slurm;

use std::path::PathBuf;

use anyhow::Result;

use crate::hash;
use crate::host::Machine;
use crate::plan::{Overrides, Plan, Shard};
use crate::store::{self, Folder, Results};
use lab::{Lab, RealExecutor};
use progress::Progress;
use session::Session;

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// A path, or the name of a bundled config.
    pub config: PathBuf,
    pub overrides: Overrides,
    pub out: Option<PathBuf>,
    pub shard: Option<Shard>,
    /// For builds and untimed runs. Every core, unless it is given.
    pub jobs: Option<usize>,
    pub fresh: bool,
    pub retry_failed: bool,
    pub quiet: bool,
}

pub struct Stored {
    /// Still held, so that the reports can be written.
    pub folder: Folder,
    pub results: Results,
    /// Where the folder's earlier results were moved.
    pub previous: Option<PathBuf>,
    /// Unknown when other processes did the work.
    pub work: Option<Work>,
}

/// What could not be taken from an earlier run.
#[derive(Clone, Copy, serde::Serialize)]
pub struct Work {
    pub compilations: usize,
    pub runs: usize,
}

pub fn run(request: &Request) -> Result<Stored> {
    adjusted(request, |_| ())
}

/// `adjust` may change the variants and what is measured.
pub fn adjusted(request: &Request, adjust: impl FnOnce(&mut Plan)) -> Result<Stored> {
    let mut lab = Lab::adjusted(&request.config, &request.overrides, adjust)?;
    let mut info = describe::experiment(&lab, request)?;
    if let Some(shard) = request.shard {
        lab.plan.keep_shard(shard)?;
    }
    let folder = Folder::claim(&request.folder(&lab.plan.config.name))?;
    let set_aside = if request.fresh { folder.start_afresh()? } else { None };
    let journal = folder.journal(request.retry_failed)?;
    let machine = Machine::this();
    let start = hash::of(&("started", &info.experiment, &machine.id));
    info.started = journal.get_or(&start, || Ok(format!("{:.0}", jiff::Timestamp::now())))?;

    let jobs = request.jobs.unwrap_or(machine.cores);
    let executor = RealExecutor::new(&lab, jobs);
    let session = Session {
        plan: &lab.plan,
        instruments: &lab.instruments,
        executor: &executor,
        journal: &journal,
        progress: Progress { quiet: request.quiet },
        machine: &machine.id,
        jobs,
    };
    let grid = session.measure();
    let work = executor.work();
    if work.compilations > 0 {
        lab.cache.trim();
    }
    let grid = grid?;

    info.machines.push(machine);
    describe::cells(&mut info, &lab.plan, &grid);
    let results = rows::results(info, &lab.plan, &lab.instruments, &grid)?;
    let previous = folder.save(&results)?.or(set_aside);
    Ok(Stored { folder, results, previous, work: Some(work) })
}

pub fn merge(shards: &[PathBuf], into: Folder) -> Result<Stored> {
    let results = store::merge(shards)?;
    let previous = into.save(&results)?;
    Ok(Stored { folder: into, results, previous, work: None })
}

impl Request {
    fn folder(&self, config_name: &str) -> PathBuf {
        let is_safe = |c: char| c.is_alphanumeric() || "-_".contains(c);
        let mut name: String =
            config_name.chars().take(60).map(|c| if is_safe(c) { c } else { '_' }).collect();
        if let Some(Shard { number, count }) = self.shard {
            name += &format!("-shard-{number}-of-{count}");
        }
        self.out.clone().unwrap_or_else(|| PathBuf::from("results").join(name))
    }

    /// The arguments of `thunklab` that say what is measured.
    fn experiment_args(&self) -> Vec<String> {
        let Overrides { suites, only, size, rounds, seed } = &self.overrides;
        let mut args = vec!["run".to_owned(), self.config.display().to_string()];
        args.extend(suites.iter().map(|suite| format!("--suite={}", suite.display())));
        args.extend(only.iter().map(|glob| format!("--only={glob}")));
        args.extend(size.map(|size| format!("--size={size}")));
        args.extend(rounds.map(|rounds| format!("--rounds={rounds}")));
        args.extend(seed.map(|seed| format!("--seed={seed}")));
        args
    }
}

#[cfg(test)]
mod tests;
