//! Finding the C compiler, and the flags that it is given.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{Error, FlagPreset, Options};

const TARGET: &str = "x86_64-unknown-linux-gnu";

/// Headers hold code addresses in 32 bits, memory is read at several types, and floating-point
/// results must not depend on what the compiler can fuse.
const COMMON: &[&str] = &[
    "-std=gnu11",
    "-pipe",
    "-fno-pie",
    "-fno-strict-aliasing",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fno-stack-protector",
    "-fcf-protection=none",
    "-fno-asynchronous-unwind-tables",
    "-U_FORTIFY_SOURCE",
];

const RUNTIME: &[&str] =
    &["-O2", "-foptimize-sibling-calls", "-ffunction-sections", "-fdata-sections"];

/// -O2 makes this code no faster. The analyses that are turned off take time and find nothing in
/// it, as it has no pointers to locals and has been inlined already.
const GCC: &[&str] = &[
    "-w",
    "-O1",
    "-foptimize-sibling-calls",
    "-fcaller-saves",
    "-fpeephole2",
    "-falign-functions=16",
    "-fno-inline",
    "-fno-tree-pta",
    "-fno-ipa-modref",
    "-fno-ipa-pure-const",
    "-fno-ipa-reference",
    "-fno-ipa-profile",
    "-fno-tree-slsr",
    "-fno-tree-reassoc",
    "-fno-tree-bit-ccp",
];

const GCC_WITHOUT_CSE: &[&str] = &[
    "-fno-tree-fre",
    "-fno-tree-pre",
    "-fno-tree-dominator-opts",
    "-fno-tree-ccp",
    "-fno-tree-loop-optimize",
    "-fno-tree-loop-im",
    "-fno-tree-sink",
    "-fno-gcse",
    "-fno-rerun-cse-after-loop",
    "-fno-cse-follow-jumps",
    "-fno-move-loop-invariants",
    "-fdisable-rtl-cse1",
];

const CLANG: &[&str] =
    &["-w", "-O2", "-fno-inline", "-fno-vectorize", "-fno-slp-vectorize", "-fno-unroll-loops"];

const LIBRARIES: &[&str] = &["-Wl,--gc-sections", "-Wl,--as-needed", "-lgmp", "-lm"];

#[derive(Clone, Copy)]
pub enum Part {
    Generated,
    /// Always optimised, so that flags under study change the program alone.
    Runtime,
}

pub struct Compiler {
    path: PathBuf,
    /// What it says of its version.
    identity: Vec<u8>,
    optimisation: Vec<&'static str>,
    cflags: Vec<String>,
}

impl Compiler {
    pub fn find(options: &Options) -> Result<Compiler, Error> {
        let missing = |name: &str, why: &dyn std::fmt::Display| {
            Error::Setup(format!(
                "cannot run the C compiler `{name}` ({why}); install the package gcc, or name \
                 another compiler with --cc"
            ))
        };
        let path = match &options.cc {
            // The compiler runs in another folder, where a relative path would not be found.
            Some(path) if path.components().count() > 1 => {
                std::path::absolute(path).unwrap_or_else(|_| path.clone())
            }
            Some(name) => name.clone(),
            None => system_compiler().map_err(|error| missing("cc", &error))?,
        };
        let identity = run(Command::new(&path).arg("--version"), &[])
            .map_err(|why| missing(&path.display().to_string(), &why))?;
        let is_clang = String::from_utf8_lossy(&identity).contains("clang");
        let optimisation = match (options.preset, is_clang) {
            (FlagPreset::Default, false) => GCC.to_vec(),
            (FlagPreset::Default, true) => CLANG.to_vec(),
            (FlagPreset::NoCOpt, false) => [GCC, GCC_WITHOUT_CSE].concat(),
            (FlagPreset::NoCOpt, true) => {
                let why = "the preset no-c-opt needs gcc, as clang cannot turn off its CSE alone";
                return Err(Error::Setup(format!("{why}; install the package gcc")));
            }
        };
        Ok(Compiler { path, identity, optimisation, cflags: options.cflags.clone() })
    }

    pub fn identity(&self) -> &[u8] {
        &self.identity
    }

    pub fn command_line(&self, part: Part) -> Vec<String> {
        let (before, after) = match part {
            Part::Generated => (&self.optimisation[..], &[][..]),
            Part::Runtime => (&[][..], RUNTIME),
        };
        let path = self.path.to_string_lossy();
        let chosen = self.cflags.iter().map(String::as_str);
        let flags = COMMON.iter().chain(before).copied().chain(chosen).chain(after.iter().copied());
        std::iter::once(&*path).chain(flags).map(str::to_owned).collect()
    }

    /// The source goes through a pipe, so that no temporary name gets into the object.
    pub fn compile(
        &self,
        part: Part,
        source: &[u8],
        headers: &Path,
        object: &Path,
    ) -> Result<(), String> {
        let mut command = Command::new(&self.path);
        command.args(&self.command_line(part)[1..]);
        // Standard input's own folder is the working one, which is searched for headers first.
        command
            .current_dir(headers)
            .args(["-iquote", "services", "-xc", "-c", "-", "-o"])
            .arg(object);
        run(&mut command, source).map(drop)
    }

    pub fn link(&self, objects: &[PathBuf], output: &Path) -> Result<(), String> {
        let mut command = Command::new(&self.path);
        command.arg("-no-pie").args(&self.cflags).args(objects).args(LIBRARIES);
        run(command.arg("-o").arg(output), &[]).map(drop)
    }
}

/// Only the path is taken: the crate would add `$CFLAGS`, which must not change a measurement.
fn system_compiler() -> Result<PathBuf, cc::Error> {
    let mut build = cc::Build::new();
    build.target(TARGET).host(TARGET).opt_level(1).debug(false).no_default_flags(true);
    build
        .cargo_metadata(false)
        .cargo_warnings(false)
        .cargo_output(false)
        .emit_rerun_if_env_changed(false);
    Ok(build.try_get_compiler()?.path().to_owned())
}

/// Gives the command's output, or else what it said was wrong.
fn run(command: &mut Command, input: &[u8]) -> Result<Vec<u8>, String> {
    command.env("LC_ALL", "C").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| error.to_string())?;
    let stdin = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // A compiler that stops reading has failed, and says why itself.
        scope.spawn(move || stdin.map(|mut stdin| stdin.write_all(input)));
        child.wait_with_output()
    });
    let output = output.map_err(|error| error.to_string())?;
    match String::from_utf8_lossy(&output.stderr).trim() {
        _ if output.status.success() => Ok(output.stdout),
        "" => Err(output.status.to_string()),
        log => Err(log.to_owned()),
    }
}
