//! Simulated counts, for machines without hardware counters.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Serialize;

use super::sandbox::report_path;
use crate::config::Metric;
use crate::process::{self, Job};

const REPORT: &str = "cachegrind";
/// Fixed, so that the figures do not depend on the machine.
const GEOMETRY: [&str; 3] = ["--I1=32768,8,64", "--D1=32768,8,64", "--LL=8388608,16,64"];

#[derive(Serialize)]
pub struct Valgrind {
    #[serde(skip)]
    path: PathBuf,
    pub version: String,
    caches: bool,
    branches: bool,
}

impl Valgrind {
    pub fn find() -> Option<Valgrind> {
        // Debian's `valgrind` is a script that would add the working directory to the environment.
        let path = process::find("valgrind.bin").or_else(|| process::find("valgrind"))?;
        let version = process::version(Command::new(&path))?;
        Some(Valgrind { path, version, caches: false, branches: false })
    }

    pub fn simulate(&mut self, metric: Metric) {
        match metric {
            Metric::Instructions => {}
            Metric::BranchMisses => self.branches = true,
            _ => self.caches = true,
        }
    }

    /// Makes the job run under cachegrind.
    pub fn wrap(&self, job: &mut Job) {
        let switch =
            |name: &str, on: bool| format!("--{name}-sim={}", if on { "yes" } else { "no" });
        let mut args = ["--tool=cachegrind", "-q", "--vgdb=no"].map(String::from).to_vec();
        args.extend(GEOMETRY.map(String::from));
        // Older versions insist on one of the two, and branches are the cheaper.
        args.extend([
            switch("cache", self.caches),
            switch("branch", self.branches || !self.caches),
        ]);
        args.push(format!("--cachegrind-out-file={}", report_path(REPORT)));
        let program = std::mem::replace(&mut job.program, self.path.clone());
        job.args.splice(0..0, args.into_iter().map(OsString::from).chain([program.into()]));
    }
}

/// The events that add up to a metric.
pub fn events(metric: Metric) -> &'static [&'static str] {
    match metric {
        Metric::Instructions => &["Ir"],
        Metric::BranchMisses => &["Bcm", "Bim"],
        Metric::MemoryReads => &["Dr"],
        Metric::MemoryWrites => &["Dw"],
        Metric::CacheReadMisses => &["DLmr"],
        Metric::CacheWriteMisses => &["DLmw"],
        _ => &[],
    }
}

pub fn read(reports: &Path, metric: Metric) -> Result<f64, String> {
    let report = std::fs::read(reports.join(REPORT)).unwrap_or_default();
    total(&String::from_utf8_lossy(&report), metric)
        .ok_or("cachegrind did not report it".to_owned())
}

fn total(report: &str, metric: Metric) -> Option<f64> {
    let line = |start: &str| {
        Some(report.lines().find_map(|line| line.strip_prefix(start))?.split_whitespace())
    };
    let count = |event: &&str| {
        let column = line("events:")?.position(|name| name == *event)?;
        line("summary:")?.nth(column)?.parse::<f64>().ok()
    };
    events(metric).iter().map(count).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn totals_are_paired_with_events_by_name() {
        let report = "cmd: x\nevents: Bc Bcm Bi Bim Ir\nfn=f\n1 2 3\nsummary: 10 2 30 4 500\n";
        assert_eq!(total(report, Metric::Instructions), Some(500.0));
        assert_eq!(total(report, Metric::BranchMisses), Some(6.0));
        assert_eq!(total(report, Metric::CacheReadMisses), None);
    }
}
