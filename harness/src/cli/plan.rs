//! `thunklab plan`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use itertools::Itertools;
use serde_json::json;

use super::{Reply, columns};
use crate::config::{ConfigFile, Measure};
use crate::plan::{Design, Overrides, Plan, Program, Shard};

const MOST_ALIASES_SHOWN: usize = 40;

pub fn show(config: &Path, overrides: &Overrides, shard: Option<Shard>) -> Result<Reply> {
    let scratch = tempfile::tempdir()?;
    let mut plan = Plan::new(&ConfigFile::open(config)?, overrides, scratch.path())?;
    shard.map_or(Ok(()), |shard| plan.keep_shard(shard))?;
    let Plan { config, programs, skipped, variants, baseline, design } = &plan;
    let built = plan.built_variants().len();
    let cells = programs.len() * built;

    let mut lines = vec![
        format!("{}: {} programs x {built} variants = {cells} cells", config.name, programs.len()),
        format!("Metrics: {}", config.measure.metrics.iter().join(", ")),
        format!("Size: {}. {}", config.corpus.size, rounds(&config.measure)),
    ];
    lines.extend(design.iter().flat_map(describe_design));
    lines.push("\nVariants".to_owned());
    lines.push(columns(variants.iter().enumerate().map(|(index, variant)| {
        let mark = if index == *baseline { " (baseline)" } else { "" };
        [format!("{}{mark}", variant.name), variant.description.clone()]
    })));
    lines.push("\nPrograms".to_owned());
    lines.push(columns(
        programs
            .iter()
            .map(|program| [program.label(), program.form.to_string(), invocation(program)]),
    ));
    lines.extend(skipped.iter().map(|reason| format!("Skipped {reason}")));

    let programs = programs.iter().map(|program| {
        let Program { suite, name, form, args, flags, hash, .. } = program;
        let text = |path: &PathBuf| path.display().to_string();
        json!({
            "suite": suite, "name": name, "form": form, "main": text(&program.main),
            "flags": flags, "args": args, "stdin": program.stdin.as_ref().map(text),
            "expected": program.expected.iter().map(text).collect_vec(), "hash": hash,
        })
    });
    let json = json!({
        "name": config.name, "cells": cells, "measure": config.measure, "design": design,
        "baseline": variants[*baseline].name, "variants": variants,
        "programs": programs.collect_vec(), "skipped": skipped,
    });
    Ok(Reply { text: lines.join("\n"), json, code: 0 })
}

fn rounds(measure: &Measure) -> String {
    let mut ends =
        Vec::from_iter(measure.precision.map(|width| format!("every interval is within {width}%")));
    ends.extend(measure.budget.map(|seconds| format!("{seconds} s are spent")));
    let more = match ends.is_empty() {
        true => String::new(),
        false => format!(", then up to {} until {}", measure.max_rounds, ends.join(" or ")),
    };
    format!("Rounds: {} after {} of warm-up{more}.", measure.rounds, measure.warmup)
}

fn describe_design(design: &Design) -> Vec<String> {
    let mut facts =
        vec![format!("Design: {}", design.kind), format!("{} factors", design.factors.len())];
    facts.extend(design.resolution.map(|resolution| format!("resolution {resolution}")));
    let counts =
        [(design.permutations.len(), "sampled permutations"), (design.excluded, "excluded")];
    facts.extend(
        counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}")),
    );
    let effect =
        |factors: &Vec<usize>| factors.iter().map(|&at| &design.factors[at].name).join(" x ");
    let aliases = design
        .aliases
        .iter()
        .map(|group| format!("Aliased: {}", group.iter().map(effect).join(" = ")));
    let mut lines = vec![facts.join(", ")];
    lines.extend(aliases.take(MOST_ALIASES_SHOWN));
    if design.aliases.len() > MOST_ALIASES_SHOWN {
        lines.push(format!("--json lists all {} groups of aliases", design.aliases.len()));
    }
    lines
}

fn invocation(program: &Program) -> String {
    const MOST_CHARACTERS: usize = 60;
    let args = program.args.join(" ");
    let mut words = vec![args.chars().take(MOST_CHARACTERS).collect()];
    words.extend((args.chars().count() > MOST_CHARACTERS).then(|| "...".to_owned()));
    words.extend(program.stdin.iter().map(|path| format!("< {}", path.display())));
    let expected = program.expected.first().map(|path| path.display().to_string());
    words.push(format!("-> {}", expected.as_deref().unwrap_or("the baseline's output")));
    words.join(" ").trim().to_owned()
}
