//! Child processes: limited, accounted for, and never left behind. No shell is involved.

mod failure;
pub mod interrupt;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::LazyLock;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use rustix::fs::{MemfdFlags, memfd_create};

use crate::config::Bytes;
pub use failure::{Failure, Outcome, Status};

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
        Ok(self.run_attached(|_| ())?.0)
    }

    /// Calls `attach` with the process's id just before it becomes the program.
    pub fn run_attached<T>(&self, attach: impl FnOnce(i32) -> T) -> Result<(Finished, T)> {
        interrupt::check()?;
        let (stdout, stderr) = (memory_file()?, memory_file()?);
        let mut launcher = self.launch(&stdout, &stderr).context("cannot start the launcher")?;
        let [pid] = launcher.receive()?;
        let attached = attach(pid as i32);
        launcher.socket.write_all(b"!")?;
        let [start_error, stop, status, start_ns, end_ns, cpu_us, peak_bytes, faults] =
            launcher.receive()?;
        drop(launcher);
        if start_error != 0 {
            let error = io::Error::from_raw_os_error(start_error as i32);
            bail!("cannot run {}: {error}", self.program.display());
        }
        let status = ExitStatus::from_raw(status as i32);
        // Someone is stopping the whole job, which says nothing about the program.
        if matches!(status.signal(), Some(libc::SIGINT | libc::SIGTERM | libc::SIGHUP)) {
            bail!(interrupt::Interrupted);
        }
        let mut finished = Finished {
            excess: None,
            status,
            cpu_seconds: cpu_us as f64 / 1e6,
            wall_seconds: (end_ns - start_ns) as f64 / 1e9,
            peak_bytes: peak_bytes as u64,
            faults: faults as u64,
            stdout: contents(stdout)?,
            stderr: contents(stderr)?,
        };
        finished.excess = self.excess(stop, &finished);
        Ok((finished, attached))
    }

    fn launch(&self, stdout: &File, stderr: &File) -> Result<Launcher> {
        static EXECUTABLE: LazyLock<io::Result<File>> = LazyLock::new(|| {
            let mut file = memory_file()?;
            file.write_all(include_bytes!(concat!(env!("OUT_DIR"), "/launcher")))?;
            Ok(file)
        });
        let executable = EXECUTABLE.as_ref().map_err(|error| anyhow!("{error}"))?;
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_read_timeout(Some(Duration::from_millis(100)))?;
        let process = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()))
            .arg0("thunklab-launcher")
            .args([self.seconds.to_string(), self.memory.0.to_string()])
            .arg(self.output.0.saturating_add(1).to_string())
            .arg(self.stdin.as_deref().unwrap_or(Path::new("/dev/null")))
            .arg(&self.program)
            .args(&self.args)
            .current_dir(&self.dir)
            .env_clear()
            .envs(self.env.iter().cloned())
            .stdin(OwnedFd::from(theirs))
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?)
            .process_group(0)
            .spawn()?;
        Ok(Launcher { process, socket })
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

struct Launcher {
    process: Child,
    socket: UnixStream,
}

impl Launcher {
    fn receive<const N: usize>(&mut self) -> Result<[i64; N]> {
        let mut words = [[0u8; 8]; N];
        let mut unread = words.as_flattened_mut();
        while !unread.is_empty() {
            match self.socket.read(unread) {
                Ok(0) => bail!("the launcher ended without a report"),
                Ok(length) => unread = &mut unread[length..],
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
                {
                    interrupt::check()?
                }
                Err(error) => return Err(error).context("cannot hear from the launcher"),
            }
        }
        Ok(words.map(i64::from_ne_bytes))
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(std::net::Shutdown::Both);
        let _ = self.process.wait();
    }
}

/// Output goes to memory, so that neither a slow disk nor a full one changes a run.
fn memory_file() -> io::Result<File> {
    Ok(memfd_create("thunklab", MemfdFlags::CLOEXEC)?.into())
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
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
