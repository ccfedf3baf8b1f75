//! A folder for one command's temporary files. If the command is killed, the next one removes it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::{NamedTempFile, TempDir};

const LOCK_SUFFIX: &str = ".lock";
const LEAST_FREE_BYTES: u128 = 1 << 20;

pub struct Workspace {
    path: PathBuf,
    /// Locked for as long as the folder is in use.
    _lock: NamedTempFile,
}

impl Workspace {
    pub(super) fn create(parent: &Path) -> std::io::Result<Workspace> {
        fs::create_dir_all(parent)?;
        sweep(parent);
        let lock = tempfile::Builder::new().prefix("w").suffix(LOCK_SUFFIX).tempfile_in(parent)?;
        // Where files cannot be locked, `sweep` cannot lock them either.
        let _ = lock.as_file().lock();
        let path = lock.path().with_extension("");
        fs::create_dir(&path)?;
        Ok(Workspace { path, _lock: lock })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn folder(&self) -> Result<TempDir> {
        tempfile::tempdir_in(&self.path)
            .with_context(|| format!("cannot make a folder in {}", self.path.display()))
    }

    /// Fails if a full disk, and not the program, may be why a child gave this error output.
    pub fn rule_out_full_disk(&self, stderr: &[u8]) -> Result<()> {
        let stderr = String::from_utf8_lossy(stderr);
        let complains =
            ["No space left on device", "Disk quota exceeded"].iter().any(|m| stderr.contains(m));
        let disk = rustix::fs::statvfs(&self.path)?;
        let free = u128::from(disk.f_bavail) * u128::from(disk.f_frsize);
        ensure!(
            !complains && (free >= LEAST_FREE_BYTES || disk.f_blocks == 0),
            "the disk that holds {} is full; make room, and the same command resumes",
            self.path.display()
        );
        Ok(())
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

/// Removes the workspaces whose owners have died.
fn sweep(parent: &Path) {
    let paths = fs::read_dir(parent).into_iter().flatten().flatten().map(|entry| entry.path());
    for lock in paths.filter(|path| path.to_string_lossy().ends_with(LOCK_SUFFIX)) {
        if let Ok(file) = File::options().write(true).open(&lock)
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_dir_all(lock.with_extension(""));
            let _ = fs::remove_file(&lock);
        }
    }
}
