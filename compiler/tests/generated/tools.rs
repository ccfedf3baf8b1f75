//! Runs the compiler, and what it builds, on one module.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::trial::Trial;

/// Far beyond anything here, so that reaching it means a hang and not a slow machine.
pub const HANG: Duration = Duration::from_secs(180);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The generator's fault, or the front end's.
    Rejected,
    CompilerFailed,
    ProgramFailed,
    WrongOutput,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    pub details: String,
}

/// A folder that holds the module as `Main.hs`.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new(source: &str) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("Main.hs"), source).unwrap();
        Folder(folder)
    }

    /// What thunkc prints when it is given these further arguments.
    pub fn compile(&self, trial: &Trial, more: &[&str]) -> Result<String, Fault> {
        let thunkc =
            std::env::var_os("THUNKC_BINARY").unwrap_or(env!("CARGO_BIN_EXE_thunkc").into());
        let mut command = Command::new(thunkc);
        self.output(command.args(trial.arguments()).args(more).arg("Main.hs"), |code| match code {
            Some(1) => Kind::Rejected,
            _ => Kind::CompilerFailed,
        })
    }

    pub fn run(&self, trial: &Trial) -> Result<String, Fault> {
        self.compile(trial, &["--jobs=1", "-o", "program"])?;
        let mut command = Command::new(self.0.path().join("program"));
        command.args(["+RTS", "-M256m", "-K64m"]).args(&trial.runtime_flags);
        self.output(&mut command, |_| Kind::ProgramFailed)
    }

    pub fn run_with_ghc(&self) -> Result<String, Fault> {
        self.output(Command::new("runghc").args(["--ghc-arg=-w", "Main.hs"]), |_| {
            Kind::ProgramFailed
        })
    }

    fn output(
        &self,
        command: &mut Command,
        kind: fn(Option<i32>) -> Kind,
    ) -> Result<String, Fault> {
        let path = |name: &str| self.0.path().join(name);
        let create = |name| File::create(path(name)).unwrap();
        command.current_dir(self.0.path()).stdout(create("stdout")).stderr(create("stderr"));
        let mut child =
            command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let started = Instant::now();
        while child.try_wait().unwrap().is_none() && started.elapsed() < HANG {
            std::thread::sleep(Duration::from_millis(4));
        }
        child.kill().unwrap();
        let status = child.wait().unwrap();
        let read = |name| String::from_utf8_lossy(&fs::read(path(name)).unwrap()).into_owned();
        if status.success() {
            return Ok(read("stdout"));
        }
        let message: String = read("stderr").chars().take(3000).collect();
        Err(Fault { kind: kind(status.code()), details: format!("{status}\n{message}") })
    }
}

/// The first line in which two outputs differ.
pub fn compare(got: &str, wanted: &str) -> Result<(), Fault> {
    let mut lines = got.split('\n').chain(["the end"]).zip(wanted.split('\n').chain(["the end"]));
    lines.find(|(got, wanted)| got != wanted).map_or(Ok(()), |(got, wanted)| {
        Err(Fault { kind: Kind::WrongOutput, details: format!("got    {got}\nwanted {wanted}") })
    })
}
