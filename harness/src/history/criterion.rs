//! criterion's results, as points of the history.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use walkdir::WalkDir;

use super::Recording;
use crate::compare::{Point, Side};
use crate::config::Metric;
use crate::host::Machine;
use crate::measure::{Source, Status};
use crate::store::Commit;

const NAME: &str = "criterion";
const ESTIMATES: &str = "new/estimates.json";

#[derive(Deserialize)]
struct Benchmark {
    full_id: String,
}

#[derive(Deserialize)]
struct Estimates {
    mean: Estimate,
    /// What criterion itself reports, unless it sampled flat.
    slope: Option<Estimate>,
}

/// In nanoseconds.
#[derive(Deserialize)]
struct Estimate {
    point_estimate: f64,
    confidence_interval: Interval,
}

#[derive(Deserialize)]
struct Interval {
    lower_bound: f64,
    upper_bound: f64,
}

/// The latest result of each benchmark under `dir`, which is usually `target/criterion`.
pub fn read(dir: &Path, commit: Commit) -> Result<Recording> {
    let (mut points, mut written, machine) = (Vec::new(), Vec::new(), Machine::this().id);
    for entry in WalkDir::new(dir).sort_by_file_name() {
        let entry = entry.with_context(|| format!("cannot read {}", dir.display()))?;
        if entry.path().ends_with(ESTIMATES) {
            written.push(jiff::Timestamp::try_from(entry.metadata()?.modified()?)?);
            points.push(point(entry.path(), &machine)?);
        }
    }
    let latest = written.iter().max();
    let latest = latest.with_context(|| format!("{} holds no {ESTIMATES}", dir.display()))?;
    Ok(Recording::new(commit, &format!("{latest:.0}"), NAME, Side { points, ..Side::default() }))
}

fn point(path: &Path, machine: &str) -> Result<Point> {
    let Benchmark { full_id } = parse(&path.with_file_name("benchmark.json"))?;
    let Estimates { mean, slope } = parse(path)?;
    let Estimate { point_estimate, confidence_interval: interval } = slope.unwrap_or(mean);
    ensure!(point_estimate >= 0.0, "{} holds a negative time", path.display());
    let [low, value, high] =
        [interval.lower_bound, point_estimate, interval.upper_bound].map(|time| Some(time / 1e9));
    Ok(Point {
        machine: machine.to_owned(),
        suite: NAME.to_owned(),
        program: full_id,
        content: String::new(),
        variant: "bench".to_owned(),
        definition: "cargo bench".to_owned(),
        metric: Metric::WallTime,
        source: Source::Clock,
        status: Status::Ok,
        detail: None,
        value,
        low,
        high,
    })
}

fn parse<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    serde_json::from_slice(&bytes).with_context(|| format!("{} is damaged", path.display()))
}
