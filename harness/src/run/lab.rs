//! A plan with the tools and instruments to carry it out.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, anyhow};

use super::Work;
use super::session::{Cell, Executor};
use crate::build::{Build, Builder, Cache, Tools, Workspace};
use crate::config::ConfigFile;
use crate::measure::{Instruments, Meter, Observation, Run, Subject};
use crate::plan::{Definition, Overrides, Plan, Program};
use crate::process::Outcome;

pub struct Lab {
    pub plan: Plan,
    pub tools: Tools,
    pub instruments: Instruments,
    pub cache: Cache,
    pub workspace: Workspace,
}

impl Lab {
    pub fn open(config: &Path, overrides: &Overrides) -> Result<Lab> {
        Lab::adjusted(config, overrides, |_| ())
    }

    pub fn adjusted(
        config: &Path,
        overrides: &Overrides,
        adjust: impl FnOnce(&mut Plan),
    ) -> Result<Lab> {
        let file = ConfigFile::open(config)?;
        let cache = Cache::from_environment()?;
        let workspace = cache.workspace()?;
        let mut plan = Plan::new(&file, overrides, &workspace.path().join("suites"))?;
        adjust(&mut plan);
        let tools = Tools::find(&plan.variants)?;
        let instruments = Instruments::probe(&plan.config.measure);
        Ok(Lab { plan, tools, instruments, cache, workspace })
    }

    pub fn builder(&self, jobs: usize) -> Builder<'_> {
        Builder::new(&self.plan, &self.tools, &self.cache, &self.workspace, jobs)
    }

    pub fn meter(&self) -> Meter<'_> {
        Meter::new(&self.plan.config, &self.instruments, &self.workspace)
    }
}

pub struct RealExecutor<'a> {
    plan: &'a Plan,
    builder: Builder<'a>,
    meter: Meter<'a>,
    /// By program, then by variant. Asking the builder again would hash the sources for every run.
    executables: Vec<Vec<OnceLock<Vec<PathBuf>>>>,
    runs: AtomicUsize,
}

impl<'a> RealExecutor<'a> {
    pub fn new(lab: &'a Lab, jobs: usize) -> RealExecutor<'a> {
        let (builder, meter) = (lab.builder(jobs), lab.meter());
        let plan = &lab.plan;
        let executables = vec![vec![OnceLock::new(); plan.variants.len()]; plan.programs.len()];
        RealExecutor { plan, builder, meter, executables, runs: AtomicUsize::new(0) }
    }

    pub fn work(&self) -> Work {
        Work { compilations: self.builder.compilations(), runs: self.runs.load(Ordering::Relaxed) }
    }

    fn parts(&self, cell: Cell) -> (&'a Program, &'a Definition) {
        (&self.plan.programs[cell.program], &self.plan.variants[cell.variant].definition)
    }

    fn executables(&self, cell: Cell) -> Result<&[PathBuf]> {
        let slot = &self.executables[cell.program][cell.variant];
        if let Some(executables) = slot.get() {
            return Ok(executables);
        }
        let (program, definition) = self.parts(cell);
        let built = self.builder.build(program, definition)?.map_err(|failure| {
            anyhow!("{} was built before, and now gives {failure}", program.label())
        })?;
        Ok(slot.get_or_init(|| built.executables))
    }
}

impl Executor for RealExecutor<'_> {
    fn build_key(&self, cell: Cell) -> Result<String> {
        let (program, definition) = self.parts(cell);
        self.builder.key(program, definition)
    }

    fn build(&self, cell: Cell) -> Result<Outcome<Build>> {
        let (program, definition) = self.parts(cell);
        Ok(self.builder.measure(program, definition)?.map(|built| built.build))
    }

    fn prepare(&self, cell: Cell) -> Result<()> {
        self.executables(cell).map(drop)
    }

    fn run(&self, cell: Cell, run: Run) -> Result<Outcome<Observation>> {
        let (program, definition) = self.parts(cell);
        let executables = self.executables(cell)?;
        let turn = if let Run::Timed { round } = run { round as usize } else { 0 };
        let executable = &executables[turn % executables.len()];
        self.runs.fetch_add(1, Ordering::Relaxed);
        self.meter.observe(&Subject { program, definition, executable, extra_rts: &[] }, run)
    }
}
