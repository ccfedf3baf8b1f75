//! The system C compiler: finding it, checking it, and building programs with it.

mod cache;
mod compiler;
mod probe;
mod runtime;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::c::{Unit, stable_hash};
use cache::{Cache, Key};
use compiler::{Compiler, Part};
use runtime::Runtime;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Otherwise `$CC`, or the system's `cc`.
    pub cc: Option<PathBuf>,
    /// Follow the default flags, for the runtime and the link as well.
    pub cflags: Vec<String>,
    pub preset: FlagPreset,
    /// Otherwise `$THUNKC_CACHE_DIR`, or `thunkc` in the user's cache folder.
    pub cache_dir: Option<PathBuf>,
    /// Otherwise one for each processor.
    pub jobs: Option<usize>,
    /// Shuffles the order in which objects are linked.
    pub link_seed: Option<u64>,
}

/// A named set of flags for the generated C.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum FlagPreset {
    #[default]
    Default,
    /// Keeps tail calls, but turns off the C compiler's own CSE and loop motion.
    NoCOpt,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Something that the user can put right.
    #[error("{0}")]
    Setup(String),
    #[error("{0}")]
    Internal(String),
}

pub struct Built {
    /// The command that compiled each unit, without its files.
    pub command: Vec<String>,
}

/// Whether programs can be built with these options.
pub fn check(options: &Options) -> Result<(), Error> {
    Workshop::open(options).map(drop)
}

pub fn build(units: &[Unit], output: &Path, options: &Options) -> Result<Built, Error> {
    let workshop = Workshop::open(options)?;
    let runtime =
        workshop.runtime.sources().map(|(name, text)| Source { name, text, part: Part::Runtime });
    let generated = units.iter().map(|unit| Source {
        name: &unit.name,
        text: unit.text.as_bytes(),
        part: Part::Generated,
    });
    let sources: Vec<Source<'_>> = generated.chain(runtime).collect();
    let mut objects = workshop.compile_all(&sources, options.jobs)?;
    if let Some(seed) = options.link_seed {
        let place = |nth: usize| stable_hash(format!("{seed} {nth}").as_bytes());
        let mut numbered: Vec<(usize, PathBuf)> = objects.into_iter().enumerate().collect();
        numbered.sort_by_cached_key(|&(nth, _)| place(nth));
        objects = numbered.into_iter().map(|(_, object)| object).collect();
    }
    let linked = workshop.scratch.path().join("program");
    workshop.compiler.link(&objects, &linked).map_err(|log| workshop.failure("link", &log))?;
    install(&linked, output)
        .map_err(|error| Error::Setup(format!("cannot write {}: {error}", output.display())))?;
    workshop.cache.trim();
    Ok(Built { command: workshop.compiler.command_line(Part::Generated) })
}

/// Replaces `output` in one step, so that it is never half written, even while it runs.
fn install(linked: &Path, output: &Path) -> std::io::Result<()> {
    if output.metadata().is_ok_and(|existing| !existing.is_file()) {
        return std::fs::write(output, std::fs::read(linked)?);
    }
    if std::fs::rename(linked, output).is_ok() {
        return Ok(());
    }
    let folder = output.parent().filter(|parent| !parent.as_os_str().is_empty());
    let beside =
        tempfile::NamedTempFile::new_in(folder.unwrap_or(Path::new(".")))?.into_temp_path();
    std::fs::copy(linked, &beside)?;
    beside.persist(output).map_err(|failure| failure.error)
}

struct Source<'a> {
    name: &'a str,
    text: &'a [u8],
    part: Part,
}

/// A compiler that has passed the probes, and a place for it to work.
struct Workshop {
    compiler: Compiler,
    cache: Cache,
    runtime: Runtime,
    scratch: tempfile::TempDir,
}

impl Workshop {
    fn open(options: &Options) -> Result<Workshop, Error> {
        let scratch =
            tempfile::Builder::new().prefix("thunkc-").tempdir().map_err(scratch_error)?;
        let cache = Cache::open(options.cache_dir.as_deref())?;
        let compiler = Compiler::find(options)?;
        let runtime = Runtime::new(scratch.path());
        let workshop = Workshop { compiler, cache, runtime, scratch };
        probe::run(&workshop)?;
        Ok(workshop)
    }

    fn key(&self, part: Part, text: &[u8]) -> Key {
        let command = self.compiler.command_line(part).join("\0");
        Key::of(&[self.compiler.identity(), command.as_bytes(), self.runtime.headers_hash(), text])
    }

    /// The objects, in the order of their sources.
    fn compile_all(
        &self,
        sources: &[Source<'_>],
        jobs: Option<usize>,
    ) -> Result<Vec<PathBuf>, Error> {
        let object = |nth: usize| self.scratch.path().join(format!("{nth}.o"));
        let mut missing = Vec::new();
        for (nth, source) in sources.iter().enumerate() {
            let key = self.key(source.part, source.text);
            match self.cache.get(key) {
                Some(bytes) => std::fs::write(object(nth), bytes).map_err(scratch_error)?,
                None => missing.push((nth, key)),
            }
        }
        // Starting with the largest leaves the workers least uneven at the end.
        missing.sort_by_key(|&(nth, _)| std::cmp::Reverse(sources[nth].text.len()));
        let next = AtomicUsize::new(0);
        let work = || {
            while let Some(&(nth, key)) = missing.get(next.fetch_add(1, Relaxed)) {
                let built = self.compile(&sources[nth], key, &object(nth));
                built.inspect_err(|_| next.store(missing.len(), Relaxed))?;
            }
            Ok(())
        };
        let processors = || std::thread::available_parallelism().map_or(1, usize::from);
        let jobs = jobs.unwrap_or_else(processors).max(1).min(missing.len());
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })?;
        Ok((0..sources.len()).map(object).collect())
    }

    fn compile(&self, source: &Source<'_>, key: Key, object: &Path) -> Result<(), Error> {
        // Another run may have built it since it was found missing.
        if let Some(bytes) = self.cache.get(key) {
            return std::fs::write(object, bytes).map_err(scratch_error);
        }
        self.compiler
            .compile(source.part, source.text, self.runtime.headers()?, object)
            .map_err(|log| self.failure(&format!("compile {}", source.name), &log))?;
        self.cache.put(key, &std::fs::read(object).map_err(scratch_error)?);
        Ok(())
    }

    /// The probes passed, so unless the machine ran out of something the fault is ours.
    fn failure(&self, task: &str, log: &str) -> Error {
        let shown: Vec<&str> = log.lines().take(30).collect();
        let message = format!("the C compiler failed to {task}:\n{}", shown.join("\n"));
        let shortages =
            ["No space left", "Disk quota", "out of memory", "memory exhausted", "Killed"];
        match shortages.iter().any(|sign| log.contains(sign)) {
            true => Error::Setup(message),
            false => Error::Internal(message),
        }
    }
}

fn scratch_error(error: std::io::Error) -> Error {
    Error::Setup(format!("cannot write in {}: {error}", std::env::temp_dir().display()))
}
