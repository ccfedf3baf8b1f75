//! What a Haskell program's runtime reports about itself.

use std::path::Path;

use super::sandbox::report_path;
use super::{Run, Source};
use crate::config::Metric;
use crate::plan::Compiler;

const STATISTICS: &str = "statistics";
const HEAP_PROFILE: &str = "heap";
const MOST_HEAP_POINTS: usize = 200;

pub fn flags(run: Run, compiler: Compiler, heap_profile: bool) -> Vec<String> {
    let mut flags = Vec::new();
    if matches!(run, Run::Check | Run::Census) {
        flags.extend([format!("-t{}", report_path(STATISTICS)), "--machine-readable".to_owned()]);
    }
    match compiler {
        // GHC's timer makes its allocation vary from run to run.
        Compiler::Ghc => flags.push("-V0".to_owned()),
        Compiler::Thunkc if run == Run::Census => {
            flags.push("--residency".to_owned());
            flags.extend(
                heap_profile.then(|| format!("--heap-profile={}", report_path(HEAP_PROFILE))),
            );
        }
        Compiler::Thunkc => {}
    }
    flags
}

pub fn read(reports: &Path, metric: Metric, compiler: Compiler) -> Result<(f64, Source), String> {
    let (name, source) = match (metric, compiler) {
        (Metric::Residency, Compiler::Ghc) => ("max_bytes_used", Source::GcSampled),
        (Metric::Residency, Compiler::Thunkc) => ("max_bytes_used", Source::Census),
        (Metric::Stack, _) => ("max_stack_bytes", Source::Census),
        _ => ("bytes allocated", Source::Runtime),
    };
    let report = std::fs::read(reports.join(STATISTICS)).unwrap_or_default();
    let value = field(&String::from_utf8_lossy(&report), name);
    Ok((value.ok_or("the program's runtime does not report it")?, source))
}

/// The report is the command line, then a Haskell list of pairs of strings, one to a line.
fn field(report: &str, name: &str) -> Option<f64> {
    report.lines().rev().find_map(|line| match line.split('"').collect::<Vec<_>>()[..] {
        [_, key, _, value, _] if key == name => value.parse().ok(),
        _ => None,
    })
}

pub fn heap_profile(reports: &Path) -> Vec<(u64, u64)> {
    let text = std::fs::read_to_string(reports.join(HEAP_PROFILE)).unwrap_or_default();
    let point = |line: &str| {
        let (allocated, live) = line.split_once(' ')?;
        Some((allocated.parse().ok()?, live.parse().ok()?))
    };
    thin(&text.lines().filter_map(point).collect::<Vec<_>>())
}

/// Keeps the highest point of each equal stretch of allocation, so that no peak is lost.
fn thin(points: &[(u64, u64)]) -> Vec<(u64, u64)> {
    let width = points.last().map_or(0, |&(allocated, _)| allocated) / MOST_HEAP_POINTS as u64 + 1;
    let stretches = points.chunk_by(|a, b| a.0 / width == b.0 / width);
    stretches.filter_map(|stretch| stretch.iter().copied().max_by_key(|&(_, live)| live)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_found_by_their_whole_name() {
        let report = "'p' \"max\" \"1\" \n [(\"bytes allocated\", \"51\")\n ,(\"max_bytes\", \"7\")\n ,(\"max\", \"9\")\n ]\n";
        assert_eq!(
            ["bytes allocated", "max", "bytes"].map(|name| field(report, name)),
            [Some(51.0), Some(9.0), None]
        );
    }

    #[test]
    fn thinning_keeps_the_peak() {
        let points: Vec<_> =
            (0..10_000).map(|n| (n * 32, if n == 4321 { 99 } else { n % 7 })).collect();
        let thinned = thin(&points);
        assert_eq!(thinned.len(), MOST_HEAP_POINTS);
        assert!(thinned.contains(&(4321 * 32, 99)));
    }
}
