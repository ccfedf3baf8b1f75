//! What the compiler makes of source text, good and bad, short of running it.

mod limits;
mod mutated;
mod rejected;
mod saved;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

/// Far beyond any compilation here, so that reaching it means a hang and not a slow machine.
const HANG: Duration = Duration::from_secs(300);

/// The program's Core, or the diagnostics. Any other outcome fails the test.
fn compile(files: &[(&str, &[u8])]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let (main, source) = files[0];
    let mut child = Command::new(env!("CARGO_BIN_EXE_thunkc"))
        .current_dir(folder.path())
        .args(["-O0", "--emit", "core", main, "-o", "core"])
        .stderr(File::create(folder.path().join("errors")).unwrap())
        .spawn()
        .unwrap();
    let started = Instant::now();
    while child.try_wait().unwrap().is_none() && started.elapsed() < HANG {
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    let status = child.wait().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    match status.code() {
        Some(0) => Ok(read("core")),
        Some(1) => Err(read("errors")),
        _ => {
            let source = String::from_utf8_lossy(&source[..source.len().min(10_000)]);
            panic!("thunkc crashed or hung ({status}) on\n{source}\n{}", read("errors"))
        }
    }
}

fn compile_main(source: &str) -> Result<String, String> {
    compile(&[("Main.hs", source.as_bytes())])
}

fn tests_folder() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests"))
}
