//! Benchmarks without a `bench.toml`: arguments come from a Makefile, if there is one, and input
//! and expected output from files such as `NAME.faststdin` and `NAME.stdout`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::makefile::Makefile;
use super::{Form, Program};
use crate::config::Size;

/// Returns the reason, if the benchmark cannot be run as it stands.
pub fn read(program: &mut Program, stem: &str, size: Size) -> Result<Option<String>> {
    let mode = match size {
        Size::Test | Size::Fast => "fast",
        Size::Norm => "norm",
        Size::Slow => "slow",
    };
    let stdin_names = [format!("{stem}.{mode}stdin"), format!("{stem}.stdin")];
    program.stdin =
        stdin_names.iter().map(PathBuf::from).find(|name| program.dir.join(name).is_file());
    for start in [format!("{stem}.{mode}stdout"), format!("{stem}.stdout")] {
        if program.expected.is_empty() {
            program.expected = alternatives(program, &start)?;
        }
    }
    if program.form != Form::Makefile {
        return Ok(None);
    }
    let makefile = Makefile::read(&program.dir, mode)?;
    program.args = makefile.words("PROG_ARGS")?;
    if program.args.is_empty() {
        program.args = makefile.words(&format!("{}_OPTS", mode.to_uppercase()))?;
    }
    for variable in ["SRC_HC_OPTS", "HC_OPTS", "Main_HC_OPTS"] {
        program
            .flags
            .extend(makefile.words(variable)?.into_iter().filter(|flag| is_about_language(flag)));
    }
    if let Some(named) = makefile.words("STDIN_FILE")?.pop() {
        program.stdin = Some(named.into());
    }
    let input = program.stdin.as_ref().map(|path| path.display().to_string());
    let is_missing = |name: &&String| !program.dir.join(name).is_file();
    let wanted = input.as_ref().map_or(&stdin_names[..], std::slice::from_ref);
    if let Some(made) = wanted.iter().filter(is_missing).find(|name| makefile.has_rule_for(name)) {
        return Ok(Some(format!("its input {made} is made by a Makefile rule, and none is run")));
    }
    ensure!(
        input.iter().all(|name| !is_missing(&name)),
        "the STDIN_FILE of its Makefile is missing"
    );
    Ok(None)
}

/// `NAME.stdout`, `NAME.stdout2` and `NAME.stdout-x86_64` are all accepted.
fn alternatives(program: &Program, start: &str) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in program.dir.read_dir()? {
        let name = entry?.file_name();
        let rest = name.to_str().and_then(|name| name.strip_prefix(start));
        if rest.is_some_and(|rest| !rest.contains(['.', '~'])) {
            found.push(PathBuf::from(name));
        }
    }
    found.sort();
    Ok(found)
}

/// Other flags tune one compiler, which is the variants' business.
fn is_about_language(flag: &str) -> bool {
    ["-cpp", "-fglasgow-exts"].contains(&flag)
        || ["-X", "-D", "-I", "-i"].iter().any(|start| flag.len() > 2 && flag.starts_with(start))
}
