//! Builds the launcher, and notes which commit the embedded compiler comes from.

use std::path::{Path, PathBuf};
use std::process::Command;

const LAUNCHER: &str = "src/process/launcher.c";

fn main() {
    for embedded in [LAUNCHER, "suites", "configs", "template"] {
        println!("cargo::rerun-if-changed={embedded}");
    }
    build_launcher();
    note_commit();
}

fn build_launcher() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let compiler = cc::Build::new().opt_level(2).debug(false).get_compiler();
    let links_with = |flags: &[&str]| {
        let mut command = compiler.to_command();
        let status = command.args(flags).arg(LAUNCHER).arg("-o").arg(out.join("launcher")).status();
        status.is_ok_and(|status| status.success())
    };
    // Without shared libraries it is quicker to fork and to replace, which is part of every
    // measured time. Some systems have no static libc.
    assert!(
        links_with(&["-static"]) || links_with(&[]),
        "cannot compile {LAUNCHER}; install a C compiler (on Debian, the package build-essential)"
    );
}

/// A packaged crate has no compiler beside it, and any repository around it is someone else's.
fn note_commit() -> Option<()> {
    Path::new("../compiler/Cargo.toml").exists().then_some(())?;
    let commit = git(&["rev-parse", "HEAD"])?;
    let dirty = !git(&["status", "--porcelain", "--", "../compiler"])?.is_empty();
    println!("cargo::rustc-env=THUNKLAB_COMMIT={commit}");
    println!("cargo::rustc-env=THUNKLAB_DIRTY={dirty}");
    println!("cargo::rerun-if-changed=../compiler");
    for moved_by_commits in ["HEAD", "logs/HEAD"] {
        let path = git(&["rev-parse", "--git-path", moved_by_commits])?;
        if Path::new(&path).exists() {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    Some(())
}

fn git(args: &[&str]) -> Option<String> {
    let output = Command::new("git").arg("--no-optional-locks").args(args).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
