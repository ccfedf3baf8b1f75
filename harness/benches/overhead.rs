//! The harness's own time for each timed run: what further rounds of an empty program add to the
//! whole command, less the program's own time. Criterion cannot take a difference of two commands.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use serde::Deserialize;

const CONFIG: &str = "\
corpus.suites = ['./suite']
measure = { metrics = ['time', 'wall-time'], control = false }
[variants.only]
";
const FEW_ROUNDS: u32 = 100;
const MANY_ROUNDS: u32 = 2100;
const TRIALS: usize = 7;

#[derive(Deserialize)]
struct Sample {
    metric: String,
    value: f64,
}

/// The seconds of a whole `thunklab run` that were not spent in the timed program.
fn own_seconds(project: &Path, rounds: u32) -> Result<f64> {
    let out = tempfile::tempdir_in(project)?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_thunklab"));
    command.args(["run", "empty.toml", "--quiet", &format!("--rounds={rounds}"), "--out"]);
    command.arg(out.path()).current_dir(project).env("THUNKLAB_CACHE_DIR", project.join("cache"));
    let start = Instant::now();
    ensure!(command.stdout(Stdio::null()).status()?.success(), "the run failed");
    let whole = start.elapsed().as_secs_f64();

    let mut reader = csv::Reader::from_path(out.path().join("samples.csv"))?;
    let samples: Vec<Sample> = reader.deserialize().collect::<Result<_, _>>()?;
    let walls = samples.iter().filter(|sample| sample.metric == "wall-time");
    Ok(whole - walls.map(|sample| sample.value).sum::<f64>())
}

fn main() -> Result<()> {
    let project = tempfile::tempdir()?;
    let project = project.path();
    std::fs::create_dir(project.join("suite"))?;
    std::fs::write(project.join("suite/empty.hs"), "main :: IO ()\nmain = return ()\n")?;
    std::fs::write(project.join("empty.toml"), CONFIG)?;
    // This one compiles.
    own_seconds(project, FEW_ROUNDS)?;

    let trial = |_| {
        let added = own_seconds(project, MANY_ROUNDS)? - own_seconds(project, FEW_ROUNDS)?;
        Ok(1000.0 * added / f64::from(MANY_ROUNDS - FEW_ROUNDS))
    };
    let mut milliseconds: Vec<f64> = (0..TRIALS).map(trial).collect::<Result<_>>()?;
    milliseconds.sort_by(f64::total_cmp);
    let [least, median, most] = [0, TRIALS / 2, TRIALS - 1].map(|index| milliseconds[index]);
    println!("overhead: {median:.2} ms a run ({least:.2} to {most:.2} in {TRIALS} trials)");
    Ok(())
}
