//! Compiling each cell in a child process, through a cache.

mod cache;
mod compile;
mod tools;
mod workspace;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::hash;
use crate::plan::{Compiler, Definition, Plan, Program};
use crate::process::Outcome;
pub use cache::Cache;
pub use compile::{Compilation, PassRun};
pub use tools::{EMBEDDED_COMMAND, Tools, check_toolchain};
pub use workspace::Workspace;

/// What is known of an executable without running it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Build {
    /// A hash of the executable.
    pub digest: String,
    pub code_size: u64,
    pub cpu_seconds: f64,
    pub counters: Vec<Counter>,
    pub cc_command: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counter {
    pub pass: String,
    pub counter: String,
    pub origin: String,
    pub value: u64,
}

#[derive(Clone)]
pub struct Built {
    pub build: Build,
    /// One for each link order.
    pub executables: Vec<PathBuf>,
}

/// What a compilation may take from earlier ones.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reuse {
    /// The whole executable, or else any of its C objects.
    Cached,
    /// Only the objects of the runtime.
    Runtime,
}

/// Values that are made once each, while other threads that want the same one wait.
struct Once<T>(Mutex<HashMap<String, Arc<Mutex<Option<T>>>>>);

impl<T: Clone> Once<T> {
    fn get(&self, key: &str, make: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(slots.entry(key.to_owned()).or_default());
        drop(slots);
        match &mut *slot.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(value) => Ok(value.clone()),
            empty => Ok(empty.insert(make()?).clone()),
        }
    }
}

pub struct Builder<'a> {
    plan: &'a Plan,
    tools: &'a Tools,
    cache: &'a Cache,
    workspace: &'a Workspace,
    /// How many C compilers one compilation may run at once.
    inner_jobs: usize,
    built: Once<Outcome<Built>>,
    runtimes: Once<PathBuf>,
    compilations: AtomicUsize,
}

impl<'a> Builder<'a> {
    pub fn new(
        plan: &'a Plan,
        tools: &'a Tools,
        cache: &'a Cache,
        workspace: &'a Workspace,
        jobs: usize,
    ) -> Builder<'a> {
        Builder {
            plan,
            tools,
            cache,
            workspace,
            inner_jobs: (jobs / (plan.programs.len() * plan.built_variants().len())).max(1),
            built: Once(Mutex::default()),
            runtimes: Once(Mutex::default()),
            compilations: AtomicUsize::new(0),
        }
    }

    /// A hash of all that decides what [`Builder::build`] gives.
    pub fn key(&self, program: &Program, definition: &Definition) -> Result<String> {
        let sources = (program.source_hash_with(&definition.args)?, &program.main);
        let compiler = (self.tools.identity(definition), &definition.args);
        Ok(hash::of(&(sources, compiler, self.link_orders(definition))))
    }

    /// The executables last as long as the workspace, and asking again compiles nothing.
    pub fn build(&self, program: &Program, definition: &Definition) -> Result<Outcome<Built>> {
        self.build_with(program, definition, Reuse::Cached)
    }

    /// Like [`Builder::build`], but if compile time is a metric then it is taken now. A cached
    /// build was timed under another load, and perhaps on another machine.
    pub fn measure(&self, program: &Program, definition: &Definition) -> Result<Outcome<Built>> {
        let reuse = if self.plan.times_compilations() { Reuse::Runtime } else { Reuse::Cached };
        self.build_with(program, definition, reuse)
    }

    fn build_with(
        &self,
        program: &Program,
        definition: &Definition,
        reuse: Reuse,
    ) -> Result<Outcome<Built>> {
        let key = self.key(program, definition)?;
        self.built.get(&key, || {
            let mut links = Vec::new();
            for order in 0..self.link_orders(definition) {
                let reuse = if order == 0 { reuse } else { Reuse::Cached };
                match self.link(program, definition, &hash::of(&(&key, order)), order, reuse)? {
                    Ok(link) => links.push(link),
                    Err(failure) => return Ok(Err(failure)),
                }
            }
            let (mut builds, executables): (Vec<Build>, _) = links.into_iter().unzip();
            Ok(Ok(Built { build: builds.swap_remove(0), executables }))
        })
    }

    /// How many times a compiler has been run on a program.
    pub fn compilations(&self) -> usize {
        self.compilations.load(Ordering::Relaxed)
    }

    /// A compilation with nothing added, which bypasses the cache of executables.
    pub fn compilation(&self, program: &'a Program, definition: &'a Definition) -> Compilation<'a> {
        Compilation {
            program,
            definition,
            tools: self.tools,
            limits: &self.plan.config.limits,
            workspace: self.workspace,
            objects: self.cache.objects(),
            extra_args: Vec::new(),
            jobs: self.inner_jobs,
        }
    }

    fn link(
        &self,
        program: &Program,
        definition: &Definition,
        key: &str,
        order: u32,
        reuse: Reuse,
    ) -> Result<Outcome<(Build, PathBuf)>> {
        let executable = self.workspace.path().join(key);
        if reuse == Reuse::Cached
            && let Some(build) = self.cache.fetch(key, &executable)
        {
            return Ok(Ok((build, executable)));
        }
        let mut compilation = self.compilation(program, definition);
        compilation.extra_args.extend((order > 0).then(|| format!("--link-seed={order}")));
        let private_objects = self.workspace.folder()?;
        if reuse == Reuse::Runtime && definition.compiler == Compiler::Thunkc {
            cache::link_tree(&self.runtime_objects(definition)?, private_objects.path())?;
            compilation.objects = private_objects.path().to_owned();
        }
        self.compilations.fetch_add(1, Ordering::Relaxed);
        let outcome = compilation.run(&executable)?;
        program.ensure_unchanged()?;
        let build = match outcome {
            Ok(compiled) => compiled.build,
            Err(failure) => return Ok(Err(failure)),
        };
        self.cache.insert(key, &executable, &build, self.workspace)?;
        Ok(Ok((build, executable)))
    }

    /// A cache of C objects that holds only the runtime. Every timed compilation starts from a
    /// copy, so that none gains from coming after another.
    fn runtime_objects(&self, definition: &Definition) -> Result<PathBuf> {
        let args = definition.args.iter().filter(|arg| arg.starts_with("--c")).cloned().collect();
        let definition = Definition { args, ..definition.clone() };
        self.runtimes.get(&hash::of(&(&definition.executable, &definition.args)), || {
            let dir = self.workspace.folder()?.keep();
            std::fs::write(dir.join("Empty.hs"), "main = return ()\n")?;
            let program =
                Program { dir: dir.clone(), main: "Empty.hs".into(), ..Program::default() };
            let objects = self.workspace.folder()?.keep();
            let compilation =
                Compilation { objects: objects.clone(), ..self.compilation(&program, &definition) };
            // If this fails then so will the real program, which gets the blame.
            let _failure = compilation.run(&dir.join("empty"))?;
            Ok(objects)
        })
    }

    fn link_orders(&self, definition: &Definition) -> u32 {
        match definition.compiler {
            Compiler::Thunkc => self.plan.config.measure.link_orders,
            Compiler::Ghc => 1,
        }
    }
}
