//! Finding benchmarks. Their folders are only read.

mod conventional;
mod makefile;
mod manifest;
mod program;
mod sources;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use globset::{Glob, GlobMatcher};
use itertools::Itertools;
use walkdir::{DirEntry, WalkDir};

use super::Overrides;
use crate::bundled;
use crate::config::{ConfigFile, Corpus, Problem};
use crate::named::unknown;
pub use program::Program;

named_enum! {
    /// How a benchmark says what to run.
    #[derive(Default)]
    pub enum Form {
        #[default]
        Manifest = "bench.toml",
        /// The layout of conventional Haskell benchmark suites.
        Makefile = "makefile",
        Plain = "plain",
    }
}

/// A benchmark that has been found and not yet read.
struct Entry {
    suite: String,
    name: String,
    /// Its folder, or its lone source file.
    path: PathBuf,
    form: Form,
}

/// The selected programs, and why any others of the selection cannot be run.
pub fn find(
    file: &ConfigFile,
    corpus: &Corpus,
    overrides: &Overrides,
    scratch: &Path,
) -> Result<(Vec<Program>, Vec<String>)> {
    let blame = |problem: Problem| match problem.path.first().map(String::as_str) {
        Some("suites") if !overrides.suites.is_empty() => anyhow!("--suite: {problem}"),
        Some("only") if !overrides.only.is_empty() => anyhow!("--only: {problem}"),
        _ => file.locate(problem.within(&["corpus"])),
    };
    if corpus.suites.is_empty() {
        return Err(blame(Problem::at(&["suites"], "name a suite in [corpus], or give --suite")));
    }
    let dir = if overrides.suites.is_empty() { &file.dir } else { Path::new(".") };
    let mut entries: Vec<Entry> = Vec::new();
    for (index, suite) in corpus.suites.iter().enumerate() {
        let here = |message: String| blame(Problem::at(&["suites", &index.to_string()], message));
        let found = locate(suite, dir, scratch).and_then(|root| walk(&root));
        let found = found.map_err(|error| here(format!("{error:#}")))?;
        let Some(first) = found.first() else {
            return Err(here(format!("there are no benchmarks in `{suite}`")));
        };
        if entries.iter().any(|entry| entry.suite == first.suite) {
            return Err(here(format!("two suites are named `{}`", first.suite)));
        }
        entries.extend(found);
    }
    select(&mut entries, corpus, overrides).map_err(blame)?;
    let (mut programs, mut skipped) = (Vec::new(), Vec::new());
    for entry in entries {
        let label = format!("{}/{}", entry.suite, entry.name);
        match Program::read(entry, corpus.size)
            .with_context(|| format!("in the benchmark {label}"))?
        {
            Ok(program) => programs.push(program),
            Err(reason) => skipped.push(format!("{label}: {reason}")),
        }
    }
    ensure!(!programs.is_empty(), "no selected program can be run: {}", skipped.join("; "));
    Ok((programs, skipped))
}

fn locate(suite: &str, dir: &Path, scratch: &Path) -> Result<PathBuf> {
    if let Some((name, files)) = bundled::suites().find(|(name, _)| *name == suite) {
        let root = scratch.join(name);
        let unpacked = std::fs::create_dir_all(&root).and_then(|()| files.extract(scratch));
        unpacked.with_context(|| format!("cannot unpack it into {}", scratch.display()))?;
        return Ok(root);
    }
    let path = dir.join(suite);
    if !path.exists() && !suite.contains(['/', '.']) {
        let names = bundled::suites().map(|(name, _)| name);
        bail!("there is no such folder, and it is an {}", unknown("bundled suite", suite, names));
    }
    path.canonicalize().with_context(|| format!("cannot read the suite {}", path.display()))
}

fn walk(root: &Path) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut unlisted = BTreeSet::new();
    let mut walker = visible(root);
    while let Some(item) = walker.next() {
        let Some(item) = unless_broken_link(item)? else { continue };
        let (path, is_folder) = (item.path(), item.file_type().is_dir());
        let form = if unlisted.contains(path) {
            None
        } else if is_folder {
            let listed = makefile::subfolders(path)?;
            if listed.is_empty() {
                folder_form(path)
            } else {
                let children = path.read_dir()?.flatten().map(|child| child.path());
                unlisted
                    .extend(children.filter(|child| !listed.iter().any(|l| l.starts_with(child))));
                None
            }
        } else {
            sources::is_main(path).then_some(Form::Plain)
        };
        if is_folder && (form.is_some() || unlisted.contains(path)) {
            walker.skip_current_dir();
        }
        if let Some(form) = form {
            let (suite, name) = (short_name(root), short_name(path));
            entries.push(Entry { suite, name, path: path.to_owned(), form });
        }
    }
    let shared: BTreeSet<String> = entries
        .iter()
        .map(|e| e.name.clone())
        .sorted()
        .tuple_windows()
        .filter_map(|(a, b)| (a == b).then_some(a))
        .collect();
    for entry in entries.iter_mut().filter(|entry| shared.contains(&entry.name)) {
        entry.name = entry.path.strip_prefix(root)?.display().to_string();
    }
    Ok(entries)
}

fn folder_form(dir: &Path) -> Option<Form> {
    if dir.join(manifest::FILE).exists() {
        Some(Form::Manifest)
    } else if dir.join(makefile::FILE).exists() && sources::main_file(dir).is_some() {
        Some(Form::Makefile)
    } else {
        sources::usual_main_file(dir).map(|_| Form::Plain)
    }
}

/// Walks in order of name, past hidden files and result folders.
fn visible(root: &Path) -> walkdir::FilterEntry<walkdir::IntoIter, fn(&DirEntry) -> bool> {
    fn is_visible(item: &DirEntry) -> bool {
        let holds_results =
            || item.path().join(".lock").exists() && item.path().join("journal").exists();
        item.depth() == 0
            || !(item.file_name().as_encoded_bytes().starts_with(b".")
                || item.file_type().is_dir() && holds_results())
    }
    WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_visible)
}

fn unless_broken_link(item: walkdir::Result<DirEntry>) -> Result<Option<DirEntry>> {
    match item {
        Err(error) if error.path().is_some_and(Path::is_symlink) => Ok(None),
        item => Ok(Some(item.map_err(|error| anyhow!("{error}"))?)),
    }
}

fn short_name(path: &Path) -> String {
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
    name.unwrap_or_default().to_string_lossy().into_owned()
}

fn select(entries: &mut Vec<Entry>, corpus: &Corpus, overrides: &Overrides) -> Result<(), Problem> {
    let (only, excluded) = (globs("only", &corpus.only)?, globs("exclude", &corpus.exclude)?);
    let matches = |glob: &GlobMatcher, entry: &Entry| {
        let folder = entry.path.parent().map(short_name).unwrap_or_default();
        let within = |outer: &str| format!("{outer}/{}", entry.name);
        let names = [entry.name.clone(), within(&entry.suite), within(&folder)];
        names.iter().any(|name| glob.is_match(name) || glob.glob().glob() == name)
    };
    // The config's exclusions were written for its own suites.
    let must_match = if overrides.suites.is_empty() { &excluded[..] } else { &[] };
    for (key, globs) in [("only", &only[..]), ("exclude", must_match)] {
        if let Some(idle) = globs.iter().position(|g| !entries.iter().any(|e| matches(g, e))) {
            let names = entries.iter().map(|entry| &entry.name);
            let message = unknown("program", globs[idle].glob().glob(), names);
            return Err(Problem::at(&[key, &idle.to_string()], message));
        }
    }
    entries.retain(|entry| {
        let is_in = |globs: &[GlobMatcher]| globs.iter().any(|glob| matches(glob, entry));
        (only.is_empty() || is_in(&only)) && !is_in(&excluded)
    });
    if entries.is_empty() {
        return Err(Problem::at(&["exclude"], "every selected program is excluded"));
    }
    Ok(())
}

fn globs(key: &str, patterns: &[String]) -> Result<Vec<GlobMatcher>, Problem> {
    let compile = |(index, pattern): (usize, &String)| match Glob::new(pattern) {
        Ok(glob) => Ok(glob.compile_matcher()),
        Err(error) => Err(Problem::at(&[key, &index.to_string()], error)),
    };
    patterns.iter().enumerate().map(compile).collect()
}

#[cfg(test)]
mod tests;
