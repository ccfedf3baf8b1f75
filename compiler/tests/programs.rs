//! Compiles and runs every program under `tests/programs`.
//!
//! A program is `NAME.hs` or `NAME/Main.hs` beside `NAME.stdout`, which GHC produced. It may also
//! have `NAME.stdin`, `NAME.args`, `NAME.exit`, and `NAME.stderr` with text that must occur.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use walkdir::WalkDir;

fn check(expected: &Path, flags: &[&str]) -> Result<(), String> {
    let beside = |extension| fs::read_to_string(expected.with_extension(extension)).ok();
    let stem = expected.with_extension("");
    let main = if stem.is_dir() { stem.join("Main.hs") } else { expected.with_extension("hs") };
    let scratch = tempfile::tempdir().unwrap();
    let program = scratch.path().join(stem.file_name().unwrap());

    let mut thunkc = Command::new(env!("CARGO_BIN_EXE_thunkc"));
    let built =
        thunkc.args(flags).arg("--lint").arg(main).arg("-o").arg(&program).output().unwrap();
    if !built.status.success() {
        return Err(String::from_utf8_lossy(&built.stderr).into_owned());
    }
    let ran = Command::new(&program)
        .args(beside("args").unwrap_or_default().split_whitespace())
        .stdin(File::open(expected.with_extension("stdin")).map_or(Stdio::null(), Stdio::from))
        .current_dir(scratch.path())
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&ran.stderr);
    let status = beside("exit").map_or(0, |code| code.trim().parse().unwrap());
    if ran.status.code() != Some(status)
        || !stderr.contains(beside("stderr").unwrap_or_default().trim())
    {
        return Err(format!("{}: {stderr}", ran.status));
    }
    let wanted = fs::read(expected).unwrap();
    if ran.stdout == wanted {
        return Ok(());
    }
    let (got, wanted) = (String::from_utf8_lossy(&ran.stdout), String::from_utf8_lossy(&wanted));
    let difference = got.lines().zip(wanted.lines()).find(|(got, wanted)| got != wanted);
    Err(format!("the output differs; (got, wanted) = {difference:?}"))
}

fn check_all(flags: &[&str]) {
    let files = WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs"));
    let paths = files.sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let cases: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|e| e == "stdout")).collect();
    assert!(!cases.is_empty());
    let failure =
        |case: &PathBuf| check(case, flags).err().map(|why| format!("{}: {why}", case.display()));
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn without_passes() {
    check_all(&["-O0"]);
}

#[test]
fn with_every_pass() {
    check_all(&["-O2"]);
}
