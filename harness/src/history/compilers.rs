//! thunkc as it was at any commit, built away from the user's checkout and kept in the cache.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use super::git::{Repository, short};
use crate::build::{Cache, Workspace};
use crate::compare::Contender;
use crate::hash;
use crate::process::{self, interrupt};

/// All that cargo reads, so that a commit which touches none of it costs no build.
const CARGO_INPUTS: [&str; 5] =
    ["compiler", "Cargo.toml", "Cargo.lock", ".cargo", "rust-toolchain.toml"];
const MOST_KEPT: usize = 32;
const LINES_OF_LOG: usize = 20;

#[derive(Clone, serde::Serialize)]
pub enum Recipe {
    Cargo {
        profile: String,
    },
    /// Run by `sh` at the top of the checkout. It writes the executable to `$THUNKC`.
    Command(String),
}

pub struct Compilers<'a> {
    repository: &'a Repository,
    recipe: Recipe,
    root: PathBuf,
    workspace: Workspace,
    quiet: bool,
}

/// It is the commit's fault, so other commits may still build.
#[derive(Debug, thiserror::Error)]
#[error("{label} does not build:\n{log}")]
pub struct Unbuildable {
    label: String,
    log: String,
}

pub type Built = Result<Contender, Unbuildable>;

impl<'a> Compilers<'a> {
    pub fn new(repository: &'a Repository, recipe: Recipe, quiet: bool) -> Result<Compilers<'a>> {
        ensure!(
            std::env::var_os("THUNKC_HOME").is_none(),
            "THUNKC_HOME would replace the library and runtime of every commit; unset it"
        );
        let cache = Cache::from_environment()?;
        let (root, workspace) = (cache.root.join("compilers"), cache.workspace()?);
        let built = root.join("built");
        fs::create_dir_all(&built).with_context(|| format!("cannot make {}", built.display()))?;
        Ok(Compilers { repository, recipe, root, workspace, quiet })
    }

    /// The executable lasts as long as `self`.
    pub fn at(&self, commit: &str) -> Result<Built> {
        self.of_tree(commit, short(commit))
    }

    pub fn of_working_tree(&self) -> Result<Built> {
        let scratch = self.workspace.folder()?;
        self.of_tree(&self.repository.snapshot(&scratch.path().join("index"))?, "the working tree")
    }

    /// Progress, on standard error.
    pub fn say(&self, line: &str) {
        if !self.quiet {
            let _ = writeln!(std::io::stderr(), "{line}");
        }
    }

    fn of_tree(&self, tree: &str, label: &str) -> Result<Built> {
        interrupt::check()?;
        let inputs = if let Recipe::Cargo { .. } = self.recipe { &CARGO_INPUTS[..] } else { &[] };
        let key = hash::of(&(self.repository.listing(tree, inputs)?, &self.recipe));
        let (kept, own) = (self.root.join("built").join(&key), self.workspace.path().join(&key));
        let executable = own.join("thunkc");
        if !executable.exists() {
            let lock = File::create(self.root.join("lock"))?;
            // Some cluster file systems have no locks at all, and must still be usable.
            let _ = lock.lock();
            if !kept.exists() {
                self.say(&format!("Building thunkc at {label}"));
                if let Some(log) = self.build(tree, &kept)? {
                    return Ok(Err(Unbuildable { label: label.to_owned(), log }));
                }
            }
            let _ = File::open(&kept).and_then(|file| file.set_modified(SystemTime::now()));
            fs::create_dir_all(&own)?;
            // A copy, because the cache may drop or touch its own while this one is in use.
            fs::copy(&kept, &executable).context("cannot copy the compiler from the cache")?;
            self.trim();
        }
        Ok(Ok(Contender { label: label.to_owned(), executable, flags: Vec::new() }))
    }

    /// Returns the end of the log if it fails. Cargo goes by the age of files, so they are all
    /// written anew; their folder is always the same, so that incremental compilation works.
    fn build(&self, tree: &str, kept: &Path) -> Result<Option<String>> {
        let (checkout, scratch) = (self.root.join("checkout"), self.workspace.folder()?);
        if checkout.exists() {
            let removed = fs::remove_dir_all(&checkout);
            removed.with_context(|| format!("cannot remove {}", checkout.display()))?;
        }
        fs::create_dir(&checkout)?;
        self.repository.check_out(tree, &checkout, &scratch.path().join("index"))?;
        let (target, staged) = (self.root.join("target"), scratch.path().join("thunkc"));
        let (mut command, product) = self.recipe.command(&target, &staged);
        command.current_dir(&checkout).env("CARGO_TARGET_DIR", &target).stdin(Stdio::null());
        let output = command.output();
        let _ = fs::remove_dir_all(&checkout);
        let output = output.with_context(|| format!("cannot run {:?}", command.get_program()))?;
        interrupt::check()?;
        if !output.status.success() {
            self.workspace.rule_out_full_disk(&output.stderr)?;
            let log = String::from_utf8_lossy(&output.stderr);
            let lines: Vec<&str> = log.lines().collect();
            let end = lines[lines.len().saturating_sub(LINES_OF_LOG)..].join("\n");
            return Ok(Some(format!("{end}\n{}", output.status).trim().to_owned()));
        }
        if !process::is_executable(&product) {
            return Ok(Some(format!("there is no executable at {}", product.display())));
        }
        let copy = scratch.path().join("copy");
        fs::copy(&product, &copy).and_then(|_| fs::rename(&copy, kept))?;
        Ok(None)
    }

    fn trim(&self) {
        let entries = fs::read_dir(self.root.join("built")).into_iter().flatten().flatten();
        let aged =
            entries.filter_map(|own| Some((own.metadata().ok()?.modified().ok()?, own.path())));
        for (_, path) in aged.sorted().rev().skip(MOST_KEPT) {
            let _ = fs::remove_file(path);
        }
    }
}

impl Recipe {
    /// With where the executable will be.
    fn command(&self, target: &Path, staged: &Path) -> (Command, PathBuf) {
        match self {
            Recipe::Cargo { profile } => {
                let mut cargo = Command::new("cargo");
                cargo.args(["build", "--quiet", "--package=thunkc", "--bin=thunkc"]);
                cargo.arg(format!("--profile={profile}"));
                let folder = if profile == "dev" { "debug" } else { profile };
                (cargo, target.join(folder).join("thunkc"))
            }
            Recipe::Command(text) => {
                let mut shell = Command::new("sh");
                shell.arg("-c").arg(text).env("THUNKC", staged);
                (shell, staged.to_owned())
            }
        }
    }
}
