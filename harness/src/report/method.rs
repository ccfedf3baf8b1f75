//! How the numbers were made, and where.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::show::{metric_name, plural, quantity};
use crate::analyse::{Dataset, Threshold};
use crate::config::Unit;
use crate::config::presentation::Estimator;
use crate::measure::Source;
use crate::plan::Design;
use crate::store::Machine;

pub const LEGEND: &str = "Lower is better. Brackets hold the 95% interval. ~ marks a change that \
    cannot be told from noise, and ? one measured too few times to tell.";

pub fn describe(data: &Dataset, threshold: Threshold) -> Vec<(&'static str, String)> {
    let info = &data.info;
    let suites: IndexSet<&str> = info.programs.iter().map(|program| &*program.suite).collect();
    let programs = format!(
        "{} from {}, at size {}.",
        plural(info.programs.len(), "program"),
        suites.into_iter().collect::<Vec<_>>().join(", "),
        info.config.corpus.size
    );
    let tools = info.tools.iter().map(|(tool, version)| match version.contains(tool) {
        true => version.clone(),
        false => format!("{tool} {version}"),
    });
    let commit = info.commit.as_ref().map(|commit| {
        format!("{}{}", commit.id, if commit.dirty { ", with uncommitted changes" } else { "" })
    });
    let entries = [
        ("Programs", Some(programs)),
        ("Skipped", Some(info.skipped.join("; "))),
        ("Design", info.design.as_ref().map(|one| design(one, data.real_variants().count()))),
        ("Rounds", rounds(data)),
        ("Ratios", rounds(data).map(|_| estimator(info.config.report.estimator).to_owned())),
        ("Verdicts", (threshold.comparisons > 0).then(|| verdicts(threshold))),
        ("Sources", Some(sources(data))),
        ("Machine", Some(info.machines.iter().map(machine).collect::<Vec<_>>().join("; "))),
        ("Tools", Some(tools.collect::<Vec<_>>().join("; "))),
        ("C compiler", info.cc_commands.get(&info.baseline).map(|words| words.join(" "))),
        ("Commit", commit),
        ("Measured", Some(info.started.clone())),
    ];
    let given = entries.into_iter().filter_map(|(topic, text)| Some((topic, text?)));
    given.filter(|(_, text)| !text.is_empty()).collect()
}

fn design(design: &Design, variants: usize) -> String {
    let factors: Vec<&str> = design.factors.iter().map(|factor| &*factor.name).collect();
    let mut text =
        format!("{}, over {}, in {}", design.kind, factors.join(", "), plural(variants, "variant"));
    if let Some(resolution) = design.resolution {
        text += &format!(", at resolution {resolution}");
    }
    if design.excluded > 0 {
        text += &format!(", with {} excluded", plural(design.excluded, "combination"));
    }
    if !design.permutations.is_empty() {
        let orders = plural(design.permutations.len(), "sampled order");
        text += &format!(", from {orders}; the shares' intervals include the error of sampling");
    }
    text + "."
}

fn rounds(data: &Dataset) -> Option<String> {
    let mut counts = BTreeSet::new();
    for (program, variant) in data.real_cells() {
        let all = data.metrics.iter().filter_map(|&metric| data.series(program, variant, metric));
        counts
            .extend(all.filter(|series| series.rounds[0].0 > 0).map(|series| series.rounds.len()));
    }
    let count = match (*counts.first()?, *counts.last()?) {
        (fewest, most) if fewest == most => plural(most, "timed round"),
        (fewest, most) => format!("{fewest} to {most} timed rounds"),
    };
    let (warmup, seed) = (data.info.config.measure.warmup, data.info.seed);
    Some(format!(
        "{count} after {warmup} of warm-up, each running every variant once in shuffled order \
         (seed {seed}). Deterministic metrics were taken once, in untimed runs."
    ))
}

fn estimator(estimator: Estimator) -> &'static str {
    match estimator {
        Estimator::Paired => {
            "The mean of the rounds' log ratios, trimmed by 15% at each end, \
             with a 95% t interval. A geometric mean's interval covers the noise on these \
             programs, not the choice of programs."
        }
        Estimator::Best => {
            "The ratio of each variant's best round. Intervals and verdicts come from the paired \
             rounds, and an interval is stretched to reach the ratio where it must be."
        }
        Estimator::GeometricMean => {
            "The ratio of each variant's geometric mean over the rounds, with a 95% paired t \
             interval."
        }
    }
}

fn verdicts(threshold: Threshold) -> String {
    format!(
        "Corrected by Holm's method for the {} with an interval in this report, so that the \
         chance of any false alarm is under 5%. An interval can therefore miss zero while the \
         change is still marked as noise.",
        plural(threshold.comparisons, "comparison")
    )
}

fn sources(data: &Dataset) -> String {
    let mut metrics: IndexMap<Source, Vec<&str>> = IndexMap::new();
    for metric in data.measured_metrics() {
        for source in data.sources(metric) {
            metrics.entry(source).or_default().push(metric_name(metric));
        }
    }
    let part = |(source, metrics): (Source, Vec<&str>)| {
        let how = match source {
            Source::Rusage => "from the kernel's accounts of the process",
            Source::Clock => "by the clock",
            Source::Runtime => "counted by the program's runtime",
            Source::Census => {
                "by heap census, low by at most 4% or 64 KiB, within which a change is marked as noise"
            }
            Source::GcSampled => {
                "under GHC, sampled at major collections and never compared with a census"
            }
            Source::Executable => "from the executable",
            Source::PerfEvent => "counted through perf_event",
            Source::Simulated => "simulated by cachegrind, and marked (sim.)",
            Source::None => "of unknown source",
        };
        format!("{} {how}", metrics.join(", "))
    };
    metrics.into_iter().map(part).collect::<Vec<_>>().join("; ")
}

fn machine(machine: &Machine) -> String {
    let memory = quantity(machine.memory_bytes as f64, Unit::Bytes);
    format!("{}, {}, {memory}, {}", machine.cpu, plural(machine.cores, "core"), machine.os)
}
