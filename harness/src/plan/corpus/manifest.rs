//! A benchmark's `bench.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use itertools::Itertools;
use serde::Deserialize;

use super::Program;
use crate::config::{Document, Problem, Size};
use crate::named::Named;

pub const FILE: &str = "bench.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Manifest {
    description: String,
    flags: Vec<String>,
    size: BTreeMap<Size, Input>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Input {
    args: Vec<String>,
    stdin: Option<PathBuf>,
    stdout: Option<PathBuf>,
}

pub fn read(program: &mut Program, size: Size) -> Result<()> {
    let document = Document::read(&program.dir.join(FILE))?;
    let mut manifest: Manifest = document.parse()?;
    let input = match manifest.size.remove(&size) {
        Some(input) => input,
        None if manifest.size.is_empty() => Input::default(),
        None => {
            let message =
                format!("it has no size `{size}`, only {}", manifest.size.keys().join(", "));
            return Err(document.locate(Problem::at(&["size"], message)));
        }
    };
    for (key, path) in [("stdin", &input.stdin), ("stdout", &input.stdout)] {
        if let Some(path) = path.as_ref().filter(|path| !program.dir.join(path).is_file()) {
            let message = format!("there is no file `{}`", path.display());
            return Err(document.locate(Problem::at(&["size", size.name(), key], message)));
        }
    }
    // What it says of other sizes, and its description, are no part of this program.
    let other_outputs: Vec<PathBuf> =
        manifest.size.into_values().filter_map(|other| other.stdout).collect();
    program.files.retain(|file| file.as_os_str() != FILE && !other_outputs.contains(file));
    (program.description, program.flags) = (manifest.description, manifest.flags);
    (program.args, program.stdin) = (input.args, input.stdin);
    program.expected.extend(input.stdout);
    Ok(())
}
