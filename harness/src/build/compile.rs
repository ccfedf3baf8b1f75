//! One run of a Haskell compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use elf::ElfBytes;
use elf::abi::{SHF_ALLOC, SHT_NOBITS};
use elf::endian::AnyEndian;
use serde::Deserialize;

use super::{Build, Counter, Tools, Workspace, check_toolchain};
use crate::config::{Bytes, Limits};
use crate::plan::{Compiler, Definition, Program};
use crate::process::{Failure, Finished, Job, Outcome, Status};
use crate::{anonymous, hash};

const REJECTED: i32 = 1;
const BAD_USAGE_OR_TOOLCHAIN: i32 = 2;
const LARGEST_FILE: Bytes = Bytes(4 << 30);
const STATS: &str = "stats.json";

pub struct Compilation<'a> {
    pub program: &'a Program,
    pub definition: &'a Definition,
    pub tools: &'a Tools,
    pub limits: &'a Limits,
    pub workspace: &'a Workspace,
    /// The cache of C objects.
    pub objects: PathBuf,
    pub extra_args: Vec<String>,
    pub jobs: usize,
}

pub struct Compiled {
    pub build: Build,
    pub passes: Vec<PassRun>,
    pub stdout: Vec<u8>,
}

#[derive(Deserialize)]
pub struct PassRun {
    pub pass: String,
    /// A hash of the IR after it, if `--digests` was given.
    pub digest: Option<String>,
}

/// The part of `thunkc --stats` that is kept.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Stats {
    passes: Vec<PassRun>,
    counters: Vec<Counter>,
    cc_command: Vec<String>,
}

impl Compilation<'_> {
    pub fn run(&self, executable: &Path) -> Result<Outcome<Compiled>> {
        let temporary = self.workspace.folder()?;
        let output = temporary.path().join("program");
        let finished = self.job(temporary.path(), &output).run()?;
        self.tools.ensure_unchanged(self.definition)?;
        if let Some(failure) = self.failure(&finished)? {
            return Ok(Err(failure));
        }
        let Ok(bytes) = std::fs::read(&output) else {
            return Ok(Err(Failure::new(Status::CompileError, "the compiler made no executable")));
        };
        let stats: Stats = match std::fs::read(temporary.path().join(STATS)) {
            Ok(json) => serde_json::from_slice(&json).context("cannot read thunkc's statistics")?,
            Err(_) => Stats::default(),
        };
        std::fs::rename(&output, executable)?;
        let build = Build {
            digest: hash::of_bytes(&bytes),
            code_size: code_size(&bytes).unwrap_or(bytes.len() as u64),
            cpu_seconds: finished.cpu_seconds,
            counters: stats.counters,
            cc_command: stats.cc_command.iter().map(|word| anonymous::value(word)).collect(),
        };
        Ok(Ok(Compiled { build, passes: stats.passes, stdout: finished.stdout }))
    }

    /// It runs in the program's folder, so that no absolute path reaches the executable.
    fn job(&self, temporary: &Path, output: &Path) -> Job {
        let (compiler, mut args) = self.tools.command(self.definition);
        let flags = self.program.flags.iter().chain(&self.definition.args).chain(&self.extra_args);
        args.extend(flags.map(OsString::from));
        match self.definition.compiler {
            Compiler::Thunkc => {
                args.push(format!("--jobs={}", self.jobs).into());
                args.extend(["--cache-dir".into(), self.objects.clone().into()]);
                args.extend(["--stats".into(), temporary.join(STATS).into()]);
            }
            Compiler::Ghc => {
                args.extend(
                    ["--make", "-v0", "-w", "-rtsopts", "-package-env=-"].map(OsString::from),
                );
                args.extend(["-outputdir".into(), temporary.into()]);
            }
        }
        let main = &self.program.main;
        let looks_like_flag = main.to_string_lossy().starts_with(['-', '+']);
        let main = if looks_like_flag { Path::new(".").join(main) } else { main.clone() };
        args.extend([main.into(), "-o".into(), output.into()]);
        Job {
            program: compiler,
            args,
            dir: self.program.dir.clone(),
            stdin: None,
            env: environment().chain([("TMPDIR".into(), temporary.into())]).collect(),
            seconds: self.limits.compile_time,
            memory: self.limits.compile_memory,
            output: LARGEST_FILE,
            core: None,
        }
    }

    /// A fault of the machine is an error, because it would be every cell's.
    fn failure(&self, finished: &Finished) -> Result<Option<Failure>> {
        if let Some(Failure { status, detail }) = &finished.excess {
            return Ok(Some(Failure::new(*status, &format!("the compiler {detail}"))));
        }
        if finished.status.success() {
            return Ok(None);
        }
        self.workspace.rule_out_full_disk(&finished.stderr)?;
        let code = finished.status.code();
        if code == Some(BAD_USAGE_OR_TOOLCHAIN) && self.definition.compiler == Compiler::Thunkc {
            check_toolchain(self.tools, self.definition, &self.objects)?;
        }
        Ok(Some(match code {
            Some(REJECTED | BAD_USAGE_OR_TOOLCHAIN) => {
                Failure::new(Status::CompileError, &String::from_utf8_lossy(&finished.stderr))
            }
            _ => finished.failure(Status::CompilerCrash),
        }))
    }
}

/// Ours, less what would change a build without being in its variant.
pub(super) fn environment() -> impl Iterator<Item = (OsString, OsString)> {
    let is_hidden_setting = |name: &str| {
        let words: Vec<&str> = name.split('_').collect();
        words.contains(&"CC")
            || words.contains(&"CFLAGS")
            || matches!(name, "GHCRTS" | "LC_ALL" | "TMPDIR")
    };
    std::env::vars_os()
        .filter(move |(name, _)| !is_hidden_setting(&name.to_string_lossy()))
        .chain([("LC_ALL".into(), "C.UTF-8".into())])
}

/// The bytes of code and data that are loaded from the file: no symbols, no zeroed memory.
fn code_size(executable: &[u8]) -> Option<u64> {
    let sections = ElfBytes::<AnyEndian>::minimal_parse(executable).ok()?.section_headers()?;
    let loaded = sections
        .iter()
        .filter(|s| s.sh_flags & u64::from(SHF_ALLOC) != 0 && s.sh_type != SHT_NOBITS);
    Some(loaded.map(|section| section.sh_size).sum())
}
