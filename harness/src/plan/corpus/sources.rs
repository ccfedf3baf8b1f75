//! Which Haskell files are programs, and which files a program is made of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;

use crate::config::decode;
use crate::hash;

const EXTENSIONS: [&str; 2] = ["hs", "lhs"];

#[derive(serde::Serialize)]
pub struct Source {
    hash: String,
    pub lines: usize,
}

pub fn usual_main_file(dir: &Path) -> Option<PathBuf> {
    let mut names =
        EXTENSIONS.into_iter().map(|extension| Path::new("Main").with_extension(extension));
    names.find(|name| dir.join(name).is_file())
}

/// The usual main file, or else the one file that is a program.
pub fn main_file(dir: &Path) -> Option<PathBuf> {
    usual_main_file(dir).or_else(|| {
        let files = dir.read_dir().ok()?.flatten().filter(|file| is_main(&file.path()));
        files.map(|file| file.file_name().into()).exactly_one().ok()
    })
}

/// Whether it is Haskell that is the module `Main`, or that defines `main` and has no header.
pub fn is_main(path: &Path) -> bool {
    let is_haskell = path.extension().is_some_and(|own| EXTENSIONS.iter().any(|e| own == *e));
    let Some(bytes) = is_haskell.then(|| std::fs::read(path).ok()).flatten() else { return false };
    let text = decode(&bytes);
    let code = || text.lines().map(|line| line.strip_prefix('>').map_or(line, str::trim_start));
    let starts_with =
        |line: &str, word: &str| line.starts_with(word) && words(line).next() == Some(word);
    let mut header = code().skip_while(|line| !starts_with(line, "module")).flat_map(words);
    match header.nth(1) {
        Some(name) => name == "Main",
        None => code().any(|line| starts_with(line, "main")),
    }
}

/// The main file and all that it may import or include, by relative path.
///
/// It decides when a build is stale, so it errs towards too many files.
pub fn closure(dir: &Path, main: &Path, flags: &[String]) -> Result<BTreeMap<String, Source>> {
    let mut sources = BTreeMap::new();
    let mut seen = BTreeSet::new();
    let mut pending = vec![main.to_owned()];
    while let Some(path) = pending.pop() {
        let cannot_read = || format!("cannot read {}", dir.join(&path).display());
        if !seen.insert(dir.join(&path).canonicalize().with_context(cannot_read)?) {
            continue;
        }
        let bytes = std::fs::read(dir.join(&path)).with_context(cannot_read)?;
        let text = decode(&bytes);
        let own_folder = path.parent().unwrap_or(Path::new(""));
        let folders: Vec<&Path> =
            [Path::new(""), own_folder].into_iter().chain(search_path(flags)).collect();
        for name in references(&text) {
            pending.extend(
                folders.iter().map(|f| f.join(&name)).filter(|found| dir.join(found).is_file()),
            );
        }
        let source = Source { hash: hash::of_bytes(&bytes), lines: text.lines().count() };
        sources.insert(path.display().to_string(), source);
    }
    Ok(sources)
}

/// The folders of `-i` and `-I` flags.
pub fn search_path(flags: &[String]) -> impl Iterator<Item = &Path> {
    let lists = flags.iter().filter_map(|flag| flag.strip_prefix("-i").or(flag.strip_prefix("-I")));
    lists.flat_map(|list| list.split(':')).map(Path::new)
}

/// The file names that its `import` and `#include` lines could mean.
fn references(text: &str) -> Vec<String> {
    /// Reaches past `safe`, `qualified`, a package and a pragma.
    const WORDS_AFTER_IMPORT: usize = 6;
    let all: Vec<&str> = words(text).collect();
    let modules = (all.iter().positions(|&word| word == "import"))
        .flat_map(|at| all[at + 1..].iter().take(WORDS_AFTER_IMPORT))
        .filter(|word| word.starts_with(char::is_uppercase))
        .sorted()
        .dedup()
        .flat_map(|module| {
            EXTENSIONS.map(|extension| format!("{}.{extension}", module.replace('.', "/")))
        });
    let includes = text.lines().filter_map(|line| {
        let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
        Some(rest.split(['"', '<', '>']).nth(1)?.to_owned())
    });
    modules.chain(includes).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_alphanumeric() || "._'".contains(c)))
        .filter(|word| !word.is_empty())
}
