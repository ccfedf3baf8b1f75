//! The harness's side of `launcher.c`, which is the parent of every program that is run.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use rustix::fs::{MemfdFlags, memfd_create};

use super::{Finished, Job, interrupt};

/// Idle launchers. Starting one costs about as much as running a short program.
#[derive(Default)]
pub struct Launchers(Mutex<Vec<Launcher>>);

impl Launchers {
    /// Calls `attach` with the process's id just before it becomes the program.
    pub fn run<T>(&self, job: &Job, attach: impl FnOnce(i32) -> T) -> Result<(Finished, T)> {
        interrupt::check()?;
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let used_before = idle().pop();
        let mut launcher =
            used_before.map_or_else(Launcher::start, Ok).context("cannot start the launcher")?;
        let result = launcher.run(job, attach)?;
        if launcher.is_alone {
            idle().push(launcher);
        }
        Ok(result)
    }
}

struct Launcher {
    process: Child,
    socket: UnixStream,
    /// Output goes to memory, so that neither a slow disk nor a full one changes a run.
    stdout: File,
    stderr: File,
    /// False once a process has outlived its job, and so might write into the next one's output.
    is_alone: bool,
}

impl Launcher {
    fn start() -> Result<Launcher> {
        static EXECUTABLE: LazyLock<io::Result<File>> = LazyLock::new(|| {
            let mut file = memory_file()?;
            file.write_all(include_bytes!(concat!(env!("OUT_DIR"), "/launcher")))?;
            Ok(file)
        });
        let executable = EXECUTABLE.as_ref().map_err(|error| anyhow!("{error}"))?;
        let (stdout, stderr) = (memory_file()?, memory_file()?);
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_read_timeout(Some(Duration::from_millis(100)))?;
        let process = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()))
            .arg0("thunklab-launcher")
            .env_clear()
            .stdin(OwnedFd::from(theirs))
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?)
            .process_group(0)
            .spawn()?;
        Ok(Launcher { process, socket, stdout, stderr, is_alone: true })
    }

    fn run<T>(&mut self, job: &Job, attach: impl FnOnce(i32) -> T) -> Result<(Finished, T)> {
        let unrunnable = || format!("cannot run {}", job.program.display());
        self.send(&request(job).with_context(unrunnable)?)?;
        let [pid] = self.receive()?;
        let attached = attach(pid as i32);
        self.send(b"!")?;
        let [start_error, stop, status, start_ns, end_ns, cpu_us, peak_bytes, faults, is_alone] =
            self.receive()?;
        self.is_alone = is_alone != 0;
        if start_error != 0 {
            bail!("{}: {}", unrunnable(), io::Error::from_raw_os_error(start_error as i32));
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
            stdout: drain(&mut self.stdout)?,
            stderr: drain(&mut self.stderr)?,
        };
        finished.excess = job.excess(stop, &finished);
        Ok((finished, attached))
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.socket.write_all(bytes).context("cannot reach the launcher")
    }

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

/// A `struct request` and its strings.
fn request(job: &Job) -> Result<Vec<u8>> {
    let input = job.stdin.as_deref().unwrap_or(Path::new("/dev/null"));
    let assignment =
        |(name, value): &(OsString, OsString)| OsString::from_iter([name, OsStr::new("="), value]);
    let variables: Vec<OsString> = job.env.iter().map(assignment).collect();
    let paths = [&job.dir, input, &job.program].map(Path::as_os_str);
    let mut text = Vec::new();
    for string in paths.into_iter().chain(job.args.iter().chain(&variables).map(AsRef::as_ref)) {
        ensure!(!string.as_bytes().contains(&0), "{string:?} contains a zero byte");
        text.extend_from_slice(string.as_bytes());
        text.push(0);
    }
    let header = [
        job.seconds.to_bits(),
        job.memory.0,
        job.output.0.saturating_add(1),
        job.core.map_or(u64::MAX, u64::from),
        1 + job.args.len() as u64,
        variables.len() as u64,
        text.len() as u64,
    ];
    Ok([header.map(u64::to_ne_bytes).as_flattened(), &text].concat())
}

fn memory_file() -> io::Result<File> {
    Ok(memfd_create("thunklab", MemfdFlags::CLOEXEC)?.into())
}

/// Leaves the file empty and at its start, for the launcher's next child too.
fn drain(file: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    file.set_len(0)?;
    file.rewind()?;
    Ok(bytes)
}
