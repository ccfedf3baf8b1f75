//! Questions to git. Nothing here changes the user's files, index or references.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::store::Commit;

pub struct Repository {
    pub dir: PathBuf,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Logged {
    pub id: String,
    pub subject: String,
}

/// The commits after `start`, by first parents and the oldest first.
pub struct Range {
    pub start: Logged,
    pub commits: Vec<Logged>,
}

pub fn is_id(text: &str) -> bool {
    matches!(text.len(), 40 | 64) && text.bytes().all(|c| matches!(c, b'0'..=b'9' | b'a'..=b'f'))
}

pub fn short(id: &str) -> &str {
    id.get(..10).unwrap_or(id)
}

impl Logged {
    pub fn title(&self) -> String {
        crate::report::show::plain(&format!("{} {}", short(&self.id), self.subject))
    }
}

impl Repository {
    /// A whole id needs no repository.
    pub fn resolve(&self, revision: &str) -> Result<String> {
        if is_id(revision) {
            return Ok(revision.to_owned());
        }
        let commit = format!("{revision}^{{commit}}");
        let found = self.ask(&["rev-parse", "--verify", "--end-of-options", &commit]);
        found.with_context(|| format!("`{revision}` is not a commit"))
    }

    pub fn head(&self) -> Result<Commit> {
        let dirty = !self.ask(&["status", "--porcelain", "--untracked-files=no"])?.is_empty();
        Ok(Commit { id: self.resolve("HEAD")?, dirty })
    }

    /// The oldest first, and `revision` last.
    pub fn first_parents(&self, revision: &str) -> Result<Vec<Logged>> {
        self.log(&[&self.resolve(revision)?])
    }

    /// `A..B`, where B is `HEAD` if it is left out.
    pub fn range(&self, text: &str) -> Result<Range> {
        let ends = text.split_once("..").filter(|(a, b)| !a.is_empty() && !b.starts_with('.'));
        let (start, end) = ends.with_context(|| format!("`{text}` is no range; write A..B"))?;
        let (start, end) = (self.resolve(start)?, if end.is_empty() { "HEAD" } else { end });
        let commits = self.log(&[&format!("{start}..{}", self.resolve(end)?)])?;
        ensure!(!commits.is_empty(), "there are no commits in {text}");
        let start = self.log(&["--max-count=1", &start])?.pop().context("git logged nothing")?;
        Ok(Range { start, commits })
    }

    /// Where the remote `origin` shows a commit, once its id is added.
    pub fn commit_url(&self) -> Option<String> {
        web_address(&self.ask(&["remote", "get-url", "origin"]).ok()?)
    }

    /// What `tree` has at these paths, or at the top, by content.
    pub(super) fn listing(&self, tree: &str, paths: &[&str]) -> Result<String> {
        self.ask(&[&["ls-tree", "--full-tree", tree, "--"], paths].concat())
    }

    /// A tree of the working files, with the new ones that are not ignored. `index` is scratch.
    pub(super) fn snapshot(&self, index: &Path) -> Result<String> {
        self.with_index(index, &["read-tree", "HEAD"])?;
        self.with_index(index, &["add", "--all"])?;
        self.with_index(index, &["write-tree"])
    }

    pub(super) fn check_out(&self, tree: &str, into: &Path, index: &Path) -> Result<()> {
        self.with_index(index, &["read-tree", tree])?;
        let prefix = format!("--prefix={}/", into.display());
        self.with_index(index, &["checkout-index", "--all", &prefix]).map(drop)
    }

    fn log(&self, selection: &[&str]) -> Result<Vec<Logged>> {
        let options = ["log", "--first-parent", "--reverse", "--no-show-signature", "-z"];
        let text = self.ask(&[&options, &["--format=%H %s"][..], selection, &["--"]].concat())?;
        let commits = text.split('\0').filter_map(|entry| entry.split_once(' '));
        Ok(commits.map(|(id, subject)| Logged { id: id.into(), subject: subject.into() }).collect())
    }

    fn ask(&self, args: &[&str]) -> Result<String> {
        answer(git(&self.dir).args(args))
    }

    fn with_index(&self, index: &Path, args: &[&str]) -> Result<String> {
        let top = self.ask(&["rev-parse", "--show-toplevel"])?;
        answer(git(Path::new(&top)).env("GIT_INDEX_FILE", index).args(args))
    }
}

fn git(dir: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("--no-optional-locks").arg("-C").arg(dir).stdin(Stdio::null());
    command
}

fn answer(command: &mut Command) -> Result<String> {
    let output = command.output().context("cannot run git; the Debian package is git")?;
    ensure!(output.status.success(), "git: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').to_owned())
}

/// A remote's address may hold a token, which must not reach a published page.
fn web_address(remote: &str) -> Option<String> {
    let (scheme, (host, path)) = match remote.split_once("://") {
        Some((scheme, rest)) => (scheme, rest.split_once('/')?),
        None => ("ssh", remote.split_once(':')?),
    };
    let host = host.rsplit('@').next()?;
    let (scheme, host) = match scheme {
        "http" | "https" => (scheme, host),
        "ssh" => ("https", host.split(':').next()?),
        _ => return None,
    };
    let path = path.trim_matches('/').trim_end_matches(".git");
    (!path.contains(['@', '?'])).then(|| format!("{scheme}://{host}/{path}/commit/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remote_gives_a_web_address_without_its_credentials() {
        for remote in [
            "https://token:secret@forge.example/us/lab.git",
            "git@forge.example:us/lab.git",
            "ssh://git@forge.example:22/us/lab",
        ] {
            assert_eq!(web_address(remote).unwrap(), "https://forge.example/us/lab/commit/");
        }
        for remote in ["/srv/lab.git", "file:///srv/lab", "https://me:se/cret@forge.example/lab"] {
            assert_eq!(web_address(remote), None);
        }
    }
}
