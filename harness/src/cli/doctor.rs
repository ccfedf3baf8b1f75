//! `thunklab doctor`.

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::{BAD_USAGE, Reply, columns};
use crate::build::{Cache, Tools, check_toolchain};
use crate::config::{Measure, Metric};
use crate::host::{Machine, setting};
use crate::measure::{Instruments, Method};
use crate::named::Named;
use crate::plan::Variant;
use crate::process;

#[derive(Serialize)]
struct Finding {
    subject: String,
    ok: bool,
    detail: String,
}

fn finding(subject: &str, found: Result<String, String>) -> Finding {
    Finding {
        subject: subject.to_owned(),
        ok: found.is_ok(),
        detail: found.unwrap_or_else(|advice| advice),
    }
}

/// The exit code says whether anything can be built.
pub fn examine() -> Result<Reply> {
    let cache = Cache::from_environment()?;
    let usable =
        cache.workspace().map(|_| format!("{}, up to {}", cache.root.display(), cache.limit));
    let essential = [("C compiler and GMP", toolchain(&cache)), ("cache", usable)];
    let mut tools = Vec::from(
        essential
            .map(|(subject, found)| finding(subject, found.map_err(|error| format!("{error:#}")))),
    );
    let code = if tools.iter().all(|finding| finding.ok) { 0 } else { BAD_USAGE };
    let optional = [
        ("ghc", "ghc", "GHC variants"),
        ("valgrind", "valgrind", "simulated counters"),
        ("sbatch", "slurm-client", "--slurm"),
    ];
    tools.extend(optional.map(|(tool, package, purpose)| {
        // Found and not run: even `sbatch --version` may go looking for its cluster.
        let path = process::find(tool).map(|path| path.display().to_string());
        finding(
            tool,
            path.ok_or(format!("not found; for {purpose}, install the Debian package {package}")),
        )
    }));

    let (machine, metrics, noise) = (Machine::this(), metrics(), noise());
    let mut text = format!("{}, {} cores, {}\n", machine.cpu, machine.cores, machine.os);
    for (title, findings) in [("Tools", &tools), ("Metrics", &metrics), ("Noise", &noise)] {
        let mark = |ok| if ok { "ok" } else { "no" }.to_owned();
        let rows = findings
            .iter()
            .map(|found| [mark(found.ok), found.subject.clone(), found.detail.clone()]);
        text += &format!("\n{title}\n{}\n", columns(rows));
    }
    Ok(Reply {
        text,
        json: json!({ "machine": machine, "tools": tools, "metrics": metrics, "noise": noise }),
        code,
    })
}

fn toolchain(cache: &Cache) -> Result<String> {
    let variant = Variant { name: "default".to_owned(), ..Variant::default() };
    let tools = Tools::find(std::slice::from_ref(&variant))
        .map_err(|error| anyhow::anyhow!("{}", error.root_cause()))?;
    check_toolchain(&tools, &variant.definition, &cache.objects())?;
    Ok(tools.versions().remove("cc").unwrap_or_default())
}

fn metrics() -> Vec<Finding> {
    let instruments =
        Instruments::probe(&Measure { metrics: Metric::ALL.to_vec(), ..Measure::default() });
    let describe = |(metric, method): (Metric, Method)| {
        let found = match method {
            Method::Build(source) => Ok(format!("{source}, when built")),
            Method::Once(_, source) => Ok(format!("{source}, once")),
            Method::EachRound(source) => Ok(format!("{source}, each round")),
            Method::Unavailable(reason) => Err(reason),
        };
        finding(metric.name(), found)
    };
    instruments.methods.into_iter().map(describe).collect()
}

/// Only what the kernel lets us see.
fn noise() -> Vec<Finding> {
    const IDLE_LOAD: f64 = 0.5;
    let settings = [
        ("governor", "cpu0/cpufreq/scaling_governor", "performance"),
        ("turbo", "intel_pstate/no_turbo", "1"),
        ("boost", "cpufreq/boost", "0"),
    ];
    let check = |(subject, file, steady): (&str, &str, &str)| {
        let path = format!("/sys/devices/system/cpu/{file}");
        let advice = format!("the clock speed varies; to steady it, write {steady} to {path}");
        Some(finding(
            subject,
            if setting(&path)? == steady { Ok("steady".to_owned()) } else { Err(advice) },
        ))
    };
    let load =
        setting("/proc/loadavg").and_then(|loads| loads.split(' ').next()?.parse::<f64>().ok());
    let load = load.map(|load| match load < IDLE_LOAD {
        true => Ok(format!("{load}")),
        false => Err(format!("{load}; other work widens the intervals of times")),
    });
    settings.into_iter().filter_map(check).chain(load.map(|load| finding("load", load))).collect()
}
