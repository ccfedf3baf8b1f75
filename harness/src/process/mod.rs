//! Child processes: limited, accounted for, and never left behind. No shell is involved.

mod failure;
pub mod interrupt;
mod launcher;

use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use anyhow::Result;

use crate::config::Bytes;
pub use failure::{Failure, Outcome, Status};
pub use launcher::Launchers;

pub struct Job {
    /// Not looked up in `PATH`, and relative to `dir`.
    pub program: PathBuf,
    pub args: Vec<OsString>,
    pub dir: PathBuf,
    /// Relative to `dir`.
    pub stdin: Option<PathBuf>,
    /// The whole environment.
    pub env: Vec<(OsString, OsString)>,
    pub seconds: f64,
    pub memory: Bytes,
    /// For standard output, standard error and each file.
    pub output: Bytes,
    /// The only processor that it may run on.
    pub core: Option<u32>,
}

pub struct Finished {
    /// The limit that it broke, if any.
    pub excess: Option<Failure>,
    pub status: ExitStatus,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_bytes: u64,
    pub faults: u64,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Job {
    pub fn run(&self) -> Result<Finished> {
        Ok(Launchers::default().run(self, |_| ())?.0)
    }

    /// The launcher looks only now and then, so the totals are checked too.
    fn excess(&self, stop: i64, finished: &Finished) -> Option<Failure> {
        const OVER_TIME: i64 = 1;
        const OVER_MEMORY: i64 = 2;
        let written = finished.stdout.len().max(finished.stderr.len()) as u64;
        let (status, detail) = if stop == OVER_MEMORY || finished.peak_bytes > self.memory.0 {
            (Status::OutOfMemory, format!("used more than the limit of {}", self.memory))
        } else if stop == OVER_TIME || finished.wall_seconds > self.seconds {
            (Status::Timeout, format!("ran for more than the limit of {} s", self.seconds))
        } else if written > self.output.0 || finished.status.signal() == Some(libc::SIGXFSZ) {
            (Status::OutputLimit, format!("wrote more than the limit of {}", self.output))
        } else {
            return None;
        };
        Some(Failure::new(status, &detail))
    }
}

impl Finished {
    /// A failure that gives the exit status and the start of standard error.
    pub fn failure(&self, status: Status) -> Failure {
        let stderr = String::from_utf8_lossy(&self.stderr);
        Failure::new(status, &format!("{}\n{}", self.status, stderr.trim()))
    }
}

/// The absolute path of an executable, given as a path or as a name in `PATH`.
pub fn find(name: &str) -> Option<PathBuf> {
    let found = if name.contains('/') {
        Some(PathBuf::from(name)).filter(|path| is_executable(path))
    } else {
        let folders = std::env::var_os("PATH")?;
        std::env::split_paths(&folders)
            .map(|folder| folder.join(name))
            .find(|path| is_executable(path))
    };
    std::path::absolute(found?).ok()
}

pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

/// The first line that a tool prints for `--version`.
pub fn version(mut tool: Command) -> Option<String> {
    let output = tool.arg("--version").output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).lines().next()?.trim().to_owned())
}

#[cfg(test)]
pub mod tests;
