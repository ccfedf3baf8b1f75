//! What `run.json` says about a run.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use super::Request;
use super::lab::Lab;
use super::session::{Grid, State};
use crate::config::Config;
use crate::plan::{Form, Plan, Program, Variant};
use crate::store::{Commit, FORMAT, ProgramInfo, RunInfo};
use crate::{anonymous, hash};

/// The part that is known before anything runs, and is the same for every shard.
pub fn experiment(lab: &Lab, request: &Request) -> Result<RunInfo> {
    let Lab { plan, tools, instruments, .. } = lab;
    let mut config = plan.config.clone();
    config.corpus.suites =
        plan.programs.iter().map(|program| program.suite.clone()).dedup().collect();
    config.variants = anonymous::within(&config.variants)?;
    config.matrix = config.matrix.as_ref().map(anonymous::within).transpose()?;

    let programs: Vec<_> =
        plan.programs.iter().map(|program| (program.label(), &program.hash)).collect();
    let compilers: Vec<_> =
        plan.variants.iter().map(|variant| tools.identity(&variant.definition)).collect();
    let measured = Config { report: Default::default(), ..config.clone() };
    let mut versions = tools.versions();
    versions.insert("thunklab".to_owned(), env!("CARGO_PKG_VERSION").to_owned());
    versions.extend(
        instruments.valgrind.iter().map(|tool| ("valgrind".to_owned(), tool.version.clone())),
    );
    let hide_paths = |variant: &Variant| {
        let flags = anonymous::within(&variant.flags)?;
        Ok(Variant {
            flags,
            definition: anonymous::within(&variant.definition)?,
            ..variant.clone()
        })
    };
    Ok(RunInfo {
        format: FORMAT,
        command: command(request),
        seed: config.measure.seed,
        baseline: plan.variants[plan.baseline].name.clone(),
        design: plan.design.clone(),
        variants: plan.variants.iter().map(hide_paths).collect::<Result<_>>()?,
        skipped: plan.skipped.clone(),
        experiment: hash::of(&(measured, programs, compilers)),
        shard: request.shard,
        commit: commit(),
        tools: versions,
        config,
        ..RunInfo::default()
    })
}

pub fn cells(info: &mut RunInfo, plan: &Plan, grid: &Grid) {
    for (program, states) in plan.programs.iter().zip(grid) {
        info.programs.push(describe_program(program, identical(&plan.variants, states)));
        for (variant, state) in plan.built_variants().iter().zip(states) {
            if !state.build.cc_command.is_empty() {
                info.cc_commands
                    .entry(variant.name.clone())
                    .or_insert_with(|| state.build.cc_command.clone());
            }
        }
    }
}

fn describe_program(program: &Program, identical: Vec<Vec<String>>) -> ProgramInfo {
    let name = |path: Option<&Path>| {
        path.and_then(Path::file_name).unwrap_or_default().display().to_string()
    };
    // The folder above may be someone's home, unless the layout gives it a meaning.
    let parent = if program.form == Form::Makefile {
        name(program.dir.parent())
    } else {
        program.suite.clone()
    };
    ProgramInfo {
        suite: program.suite.clone(),
        name: program.name.clone(),
        description: program.description.clone(),
        hash: program.hash.clone(),
        form: program.form,
        folder: format!("{parent}/{}", name(Some(Path::new(&program.name)))),
        lines: program.lines,
        identical,
        machine: 0,
    }
}

fn identical(variants: &[Variant], states: &[State]) -> Vec<Vec<String>> {
    let mut groups: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for (variant, state) in variants.iter().zip(states) {
        if let Some(leader) = state.same_as {
            let group = groups.entry(leader).or_insert_with(|| vec![variants[leader].name.clone()]);
            group.push(variant.name.clone());
        }
    }
    groups.into_values().collect()
}

fn command(request: &Request) -> String {
    let quote = |arg: &String| {
        let arg = anonymous::value(arg);
        let quoted = |text: &str| shlex::try_quote(text).unwrap_or_default().into_owned();
        match arg.strip_prefix("--").and_then(|option| option.split_once('=')) {
            Some((option, value)) if !value.starts_with('-') => {
                format!("--{option} {}", quoted(value))
            }
            _ => quoted(&arg),
        }
    };
    format!("thunklab {}", request.experiment_args().iter().map(quote).join(" "))
}

fn commit() -> Option<Commit> {
    let dirty =
        option_env!("THUNKLAB_DIRTY") == Some("true") || std::env::var_os("THUNKC_HOME").is_some();
    option_env!("THUNKLAB_COMMIT").map(|id| Commit { id: id.to_owned(), dirty })
}
