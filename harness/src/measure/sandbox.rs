//! Scratch working directories, each a copy of a benchmark's folder.
//!
//! Copying before every run would cost more than a short run does, so a copy is used again for as
//! long as the program leaves it untouched.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::build::Workspace;
use crate::plan::Program;

const WORKING_DIR: &str = "cwd";
const EXECUTABLES: &str = "bin";
const REPORTS: &str = "reports";

/// A file of the reports folder, as the running program names it.
pub fn report_path(name: &str) -> String {
    format!("../{REPORTS}/{name}")
}

pub struct Sandboxes<'a> {
    workspace: &'a Workspace,
    /// By program.
    idle: Mutex<HashMap<String, Vec<Sandbox>>>,
}

impl<'a> Sandboxes<'a> {
    pub fn new(workspace: &'a Workspace) -> Sandboxes<'a> {
        Sandboxes { workspace, idle: Mutex::default() }
    }

    pub fn with<T>(
        &self,
        program: &Program,
        executable: &Path,
        run: impl FnOnce(&Sandbox) -> Result<T>,
    ) -> Result<T> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let unprepared =
            || format!("cannot copy {} into {}", program.label(), self.workspace.path().display());
        let used_before = idle().get_mut(&program.label()).and_then(Vec::pop);
        let sandbox = match used_before {
            Some(sandbox) => sandbox,
            None => {
                let copy =
                    Sandbox::new(self.workspace.folder()?, program).with_context(unprepared)?;
                program.ensure_unchanged()?;
                copy
            }
        };
        let link = sandbox.working_dir().join(sandbox.executable());
        // A hard link is the cheaper, since it needs no inode.
        fs::hard_link(executable, &link)
            .or_else(|_| std::os::unix::fs::symlink(executable, &link))
            .with_context(unprepared)?;
        let result = run(&sandbox)?;
        if fs::remove_file(link).and_then(|()| sandbox.clear_reports()).is_ok()
            && sandbox.is_untouched()
        {
            idle().entry(program.label()).or_default().push(sandbox);
        }
        Ok(result)
    }
}

pub struct Sandbox {
    root: TempDir,
    name: String,
    contents: Vec<(PathBuf, Option<SystemTime>)>,
}

impl Sandbox {
    fn new(root: TempDir, program: &Program) -> io::Result<Sandbox> {
        let name = program.name.rsplit('/').next().unwrap_or_default().to_owned();
        let mut sandbox = Sandbox { root, name, contents: Vec::new() };
        for folder in [WORKING_DIR, EXECUTABLES, REPORTS] {
            fs::create_dir(sandbox.root.path().join(folder))?;
        }
        for file in &program.files {
            let copy = sandbox.working_dir().join(file);
            copy.parent().map_or(Ok(()), fs::create_dir_all)?;
            let mut copy = File::create(copy)?;
            io::copy(&mut File::open(program.dir.join(file))?, &mut copy)?;
            // Long ago, so that a write shows however coarse the clock.
            copy.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))?;
        }
        sandbox.contents = sandbox.list();
        Ok(sandbox)
    }

    pub fn working_dir(&self) -> PathBuf {
        self.root.path().join(WORKING_DIR)
    }

    /// Relative to the working directory. Every variant runs under its program's name.
    pub fn executable(&self) -> PathBuf {
        Path::new("..").join(EXECUTABLES).join(&self.name)
    }

    pub fn reports(&self) -> PathBuf {
        self.root.path().join(REPORTS)
    }

    fn clear_reports(&self) -> io::Result<()> {
        fs::read_dir(self.reports())?.try_for_each(|report| fs::remove_file(report?.path()))
    }

    fn is_untouched(&self) -> bool {
        self.list() == self.contents
    }

    fn list(&self) -> Vec<(PathBuf, Option<SystemTime>)> {
        let items = WalkDir::new(self.working_dir()).into_iter().flatten();
        let modified = |item: &walkdir::DirEntry| {
            item.metadata().ok().filter(|file| file.is_file()).and_then(|file| file.modified().ok())
        };
        items.map(|item| (item.path().to_owned(), modified(&item))).collect()
    }
}
