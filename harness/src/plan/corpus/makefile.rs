//! Reads the variables of a Makefile without running anything: assignments, references,
//! conditionals and includes from its own folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::config::decode;

pub const FILE: &str = "Makefile";
/// Bounds the work on variables that refer to each other.
const MOST_REFERENCES: u32 = 500;
const LONGEST_VALUE: usize = 1 << 20;

#[derive(Default)]
pub struct Makefile {
    variables: BTreeMap<String, String>,
    targets: BTreeSet<String>,
    included: BTreeSet<String>,
}

/// The folders that the `SUBDIRS` of the Makefile in `dir` lists, if it has one.
pub fn subfolders(dir: &Path) -> Result<Vec<PathBuf>> {
    let names = Makefile::read(dir, "")?.words("SUBDIRS").unwrap_or_default();
    Ok(names.into_iter().map(|name| dir.join(name)).collect())
}

impl Makefile {
    pub fn read(dir: &Path, mode: &str) -> Result<Makefile> {
        let mut makefile = Makefile::default();
        makefile.variables.insert("mode".to_owned(), mode.to_owned());
        makefile.include(dir, FILE)?;
        Ok(makefile)
    }

    /// A variable's value, split as a shell would split it.
    pub fn words(&self, name: &str) -> Result<Vec<String>> {
        let value = self.expand(&format!("$({name})")).with_context(|| format!("in {name}"))?;
        shlex::split(&value).with_context(|| format!("{name} has an open quote"))
    }

    pub fn has_rule_for(&self, target: &str) -> bool {
        self.targets.contains(target)
    }

    fn include(&mut self, dir: &Path, name: &str) -> Result<()> {
        let path = dir.join(name);
        if name.contains('/') || !path.is_file() || !self.included.insert(name.to_owned()) {
            return Ok(());
        }
        let bytes =
            std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        // For each open conditional: whether this branch is taken, and whether any was.
        let mut branches: Vec<(bool, bool)> = Vec::new();
        for line in decode(&bytes).replace("\\\n", " ").lines() {
            let is_recipe = line.starts_with('\t') && !self.targets.is_empty();
            let line = without_comment(line);
            let (word, rest) = first_word(&line);
            match word {
                _ if is_recipe => {}
                "ifeq" | "ifneq" | "ifdef" | "ifndef" => {
                    let holds = self.holds(&line);
                    branches.push((holds, holds));
                }
                "else" => {
                    if let Some((taken, any)) = branches.last_mut() {
                        *taken = !*any && (rest.is_empty() || self.holds(rest));
                        *any |= *taken;
                    }
                }
                "endif" => drop(branches.pop()),
                _ if branches.iter().any(|&(taken, _)| !taken) => {}
                "include" | "-include" => self.include(dir, rest)?,
                "override" | "export" => self.define(rest),
                _ => self.define(&line),
            }
        }
        Ok(())
    }

    /// Takes in an assignment or the head of a rule.
    fn define(&mut self, line: &str) {
        let (head, value) = line.split_once('=').unwrap_or((line, ""));
        let (name, value) = (head.trim_end_matches([':', '+', '?']).trim(), value.trim());
        if !line.contains('=') || name.contains(':') {
            let targets = line.split_once(':').map_or("", |(targets, _)| targets);
            return self.targets.extend(targets.split_whitespace().map(str::to_owned));
        }
        let value = match (head.chars().last(), self.variables.get(name)) {
            (Some('?'), Some(_)) => return,
            (Some('+'), Some(old)) => format!("{old} {value}"),
            (Some(':'), _) => {
                self.expand(value).map_or(value.to_owned(), |now| now.replace('$', "$$"))
            }
            _ => value.to_owned(),
        };
        self.variables.insert(name.to_owned(), value);
    }

    fn holds(&self, conditional: &str) -> bool {
        let (word, rest) = first_word(conditional);
        if word.ends_with("def") {
            return self.variables.get(rest).is_some_and(|v| !v.is_empty()) == (word == "ifdef");
        }
        let text = self.expand(rest).unwrap_or_default();
        let sides = match text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
            Some(inner) => inner.split(',').map(|side| side.trim().to_owned()).collect(),
            None => shlex::split(&text).unwrap_or_default(),
        };
        matches!(&sides[..], [left, right] if left == right) == (word == "ifeq")
    }

    fn expand(&self, text: &str) -> Result<String> {
        let (mut done, mut rest, mut references) = (String::new(), text.to_owned(), 0);
        while let Some((before, after)) = rest.split_once('$') {
            done += before;
            let reference =
                after.strip_prefix(['(', '{']).and_then(|name| name.split_once([')', '}']));
            rest = match reference {
                Some((name, _)) if name.contains([' ', '$', ':']) => {
                    bail!("`$({name})` needs make to be run, and it never is")
                }
                Some((name, after)) => {
                    references += 1;
                    self.variables.get(name).cloned().unwrap_or_default() + after
                }
                None => {
                    done.push('$');
                    after.strip_prefix('$').unwrap_or(after).to_owned()
                }
            };
            let is_small =
                references <= MOST_REFERENCES && done.len() + rest.len() <= LONGEST_VALUE;
            ensure!(is_small, "its references to variables do not end");
        }
        Ok(done + &rest)
    }
}

fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find([' ', '\t', '(']).unwrap_or(line.len()));
    (word, rest.trim())
}

fn without_comment(line: &str) -> String {
    let start = line.match_indices('#').map(|(at, _)| at).find(|&at| !line[..at].ends_with('\\'));
    line[..start.unwrap_or(line.len())].trim().replace("\\#", "#")
}
