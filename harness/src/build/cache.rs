//! Executables, kept by the hash of what they were built from, and shared between processes.
//!
//! An entry appears by one rename and is checked whenever it is used. Users of an entry hold a hard
//! link to its executable, so it can be removed at any time.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::{Build, Workspace};
use crate::config::Bytes;
use crate::{hash, process};

const DEFAULT_LIMIT: Bytes = Bytes(4 << 30);
const EXECUTABLE: &str = "program";
const RECORD: &str = "build.json";

pub struct Cache {
    pub root: PathBuf,
    pub limit: Bytes,
}

#[derive(Serialize, Deserialize)]
struct Record {
    build: Build,
    checksum: String,
}

impl Cache {
    /// Where `THUNKLAB_CACHE_DIR` says, or else in the user's cache folder.
    pub fn from_environment() -> Result<Cache> {
        let folder =
            |name: &str| std::env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
        let users = folder("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let root = folder("THUNKLAB_CACHE_DIR")
            .or(users.map(|users| users.join("thunklab")))
            .context("there is no home folder; set THUNKLAB_CACHE_DIR")?;
        let limit = match std::env::var("THUNKLAB_CACHE_SIZE") {
            Ok(size) => size.parse().map_err(anyhow::Error::msg).context("THUNKLAB_CACHE_SIZE")?,
            Err(_) => DEFAULT_LIMIT,
        };
        Ok(Cache { root: std::path::absolute(root)?, limit })
    }

    pub fn workspace(&self) -> Result<Workspace> {
        Workspace::create(&self.root.join("work")).with_context(|| {
            format!("cannot write in {}; THUNKLAB_CACHE_DIR moves the cache", self.root.display())
        })
    }

    /// Where `thunkc` keeps C objects, within a limit of its own.
    pub fn objects(&self) -> PathBuf {
        self.root.join("objects")
    }

    /// Puts the entry's executable at `to`. A damaged entry is removed.
    pub(super) fn fetch(&self, key: &str, to: &Path) -> Option<Build> {
        let entry = self.builds().join(key);
        let read = || {
            let record: Record =
                serde_json::from_slice(&fs::read(entry.join(RECORD)).ok()?).ok()?;
            link(&entry.join(EXECUTABLE), to).ok()?;
            let is_sound = process::is_executable(to)
                && record.checksum == hash::of(&record.build)
                && record.build.digest == hash::of_file(to).ok()?;
            is_sound.then_some(record.build)
        };
        entry.exists().then_some(())?;
        let build = read();
        if build.is_some() {
            let _ = File::open(entry.join(RECORD))
                .and_then(|file| file.set_modified(SystemTime::now()));
        } else {
            remove(&entry);
            remove(to);
        }
        build
    }

    pub(super) fn insert(
        &self,
        key: &str,
        executable: &Path,
        build: &Build,
        workspace: &Workspace,
    ) -> Result<()> {
        let entry = workspace.folder()?;
        let record =
            serde_json::to_vec(&Record { build: build.clone(), checksum: hash::of(build) })?;
        fs::create_dir_all(self.builds())
            .and_then(|()| fs::write(entry.path().join(RECORD), record))
            .and_then(|()| link(executable, &entry.path().join(EXECUTABLE)))
            .with_context(|| format!("cannot write in {}", self.root.display()))?;
        // A compiler need not repeat itself, and a resumed run must get the executable it checked.
        let place = self.builds().join(key);
        remove(&place);
        // This fails when another process has just got there.
        let _ = fs::rename(entry.path(), place);
        Ok(())
    }

    /// Removes what was used longest ago until the rest fits the limit.
    pub fn trim(&self) {
        let paths = below(&self.builds(), 1).map(|entry| entry.into_path());
        let mut entries: Vec<_> = paths.map(|path| (usage(&path), path)).collect();
        entries.sort();
        let mut kept = 0;
        for ((_, bytes), path) in entries.into_iter().rev() {
            kept += bytes;
            if kept > self.limit.0 {
                remove(&path);
            }
        }
    }

    fn builds(&self) -> PathBuf {
        self.root.join("builds")
    }
}

fn below(dir: &Path, depth: usize) -> impl Iterator<Item = walkdir::DirEntry> + use<> {
    WalkDir::new(dir).min_depth(1).max_depth(depth).into_iter().flatten()
}

/// When its files last changed, and their size.
fn usage(path: &Path) -> (Option<SystemTime>, u64) {
    let items = WalkDir::new(path).into_iter().flatten().filter_map(|item| item.metadata().ok());
    let files = items.filter(|item| item.is_file());
    files
        .fold((None, 0), |(time, bytes), file| (time.max(file.modified().ok()), bytes + file.len()))
}

fn remove(path: &Path) {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
}

fn link(from: &Path, to: &Path) -> io::Result<()> {
    fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop))
}

/// Gives the empty folder `to` all that `from` holds.
pub(super) fn link_tree(from: &Path, to: &Path) -> Result<()> {
    for item in below(from, usize::MAX) {
        let copy = to.join(item.path().strip_prefix(from)?);
        let made = if item.file_type().is_dir() {
            fs::create_dir(&copy)
        } else {
            link(item.path(), &copy)
        };
        made.with_context(|| format!("cannot make {}", copy.display()))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn cache_with(keys: &[&str], limit: u64) -> (tempfile::TempDir, Cache, Workspace) {
        let dir = tempfile::tempdir().unwrap();
        let cache = Cache { root: dir.path().to_owned(), limit: Bytes(limit) };
        let workspace = cache.workspace().unwrap();
        for (age, key) in keys.iter().enumerate() {
            let executable = workspace.path().join(key);
            fs::write(&executable, key.repeat(10_000)).unwrap();
            fs::set_permissions(&executable, PermissionsExt::from_mode(0o755)).unwrap();
            let build = Build {
                digest: hash::of_file(&executable).unwrap(),
                code_size: 77,
                ..Build::default()
            };
            cache.insert(key, &executable, &build, &workspace).unwrap();
            for file in [EXECUTABLE, RECORD] {
                let time = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(age as u64);
                File::open(cache.builds().join(key).join(file))
                    .unwrap()
                    .set_modified(time)
                    .unwrap();
            }
        }
        (dir, cache, workspace)
    }

    fn has(cache: &Cache, workspace: &Workspace, key: &str) -> bool {
        cache.fetch(key, &workspace.folder().unwrap().path().join("p")).is_some()
    }

    #[test]
    fn a_damaged_entry_is_dropped() {
        let (_dir, cache, workspace) = cache_with(&["a", "b", "c", "d"], u64::MAX);
        fs::write(cache.builds().join("a").join(EXECUTABLE), "cut short").unwrap();
        let record = cache.builds().join("b").join(RECORD);
        let edited = fs::read_to_string(&record).unwrap().replace("size\":77", "size\":78");
        fs::write(record, edited).unwrap();
        fs::set_permissions(
            cache.builds().join("c").join(EXECUTABLE),
            PermissionsExt::from_mode(0o644),
        )
        .unwrap();
        assert_eq!(
            ["a", "b", "c", "d"].map(|key| has(&cache, &workspace, key)),
            [false, false, false, true]
        );
        assert_eq!(below(&cache.builds(), 1).count(), 1);
    }

    #[test]
    fn what_was_used_longest_ago_goes_first() {
        let (_dir, cache, workspace) = cache_with(&["a", "b", "c"], 25_000);
        assert!(has(&cache, &workspace, "a"));
        cache.trim();
        assert_eq!(["a", "b", "c"].map(|key| has(&cache, &workspace, key)), [true, false, true]);
    }

    #[test]
    fn only_abandoned_workspaces_are_swept() {
        let (dir, cache, live) = cache_with(&[], 0);
        let abandoned = dir.path().join("work/old");
        fs::create_dir(&abandoned).unwrap();
        fs::write(abandoned.with_extension("lock"), "").unwrap();
        let _next = cache.workspace().unwrap();
        assert!(live.path().exists() && !abandoned.exists());
    }
}
