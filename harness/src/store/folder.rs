//! Owning a result folder while writing it, and keeping what it held before.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::{Journal, Results, TABLE_FILES, info, journal, load};

const LOCK: &str = ".lock";
const PREVIOUS: &str = "previous";
const REPORT_FILES: [&str; 4] = ["report.md", "report.html", "tables", "plots"];

pub struct Folder {
    path: PathBuf,
    _lock: File,
}

impl Folder {
    /// Refuses a folder that holds something else, or that another process is writing.
    pub fn claim(path: &Path) -> Result<Folder> {
        let shown = path.display();
        let unwritable = || format!("cannot write in {shown}");
        fs::create_dir_all(path).with_context(unwritable)?;
        let is_ours = [LOCK, info::FILE, journal::FILE].iter().any(|name| path.join(name).exists());
        let mut names = fs::read_dir(path)?.flatten().map(|entry| entry.file_name());
        ensure!(
            is_ours
                || names
                    .all(|name| name == "lost+found" || name.as_encoded_bytes().starts_with(b".")),
            "{shown} holds other files and no results; choose another folder with --out"
        );
        let lock = File::create(path.join(LOCK)).with_context(unwritable)?;
        // Some cluster file systems have no locks at all, and must still be usable.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            bail!("another thunklab is writing in {shown}");
        }
        Ok(Folder { path: path.to_owned(), _lock: lock })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn journal(&self, retry_failures: bool) -> Result<Journal> {
        Journal::open(&self.path, retry_failures)
    }

    /// Sets everything aside, so that nothing is reused. Returns where it went.
    pub fn start_afresh(&self) -> Result<Option<PathBuf>> {
        self.set_aside(&[journal::FILE])
    }

    /// Returns where the earlier results went, if they were not these.
    pub fn save(&self, results: &Results) -> Result<Option<PathBuf>> {
        let is_whole = TABLE_FILES.iter().all(|name| self.path.join(name).exists());
        let is_repeat = load(&self.path).is_ok_and(|old| {
            let pairs = [
                (&old.samples, &results.samples),
                (&old.counts, &results.counts),
                (&old.heap, &results.heap),
            ];
            pairs.iter().all(|(old, new)| old.equals_missing(new))
        });
        if is_repeat && is_whole {
            return results.info.save(&self.path).map(|()| None);
        }
        let previous = if is_repeat { None } else { self.set_aside(&[])? };
        results.save(&self.path)?;
        Ok(previous)
    }

    fn set_aside(&self, also: &[&str]) -> Result<Option<PathBuf>> {
        let exists = |name: &&str| self.path.join(name).exists();
        // Without `run.json`, tables are only the remains of a save that was cut short.
        if !also.iter().copied().chain([info::FILE]).any(|name| exists(&name)) {
            return Ok(None);
        }
        let mut places = (1..).map(|number: u64| self.path.join(PREVIOUS).join(number.to_string()));
        let is_taken =
            |place: &PathBuf| [info::FILE, journal::FILE].iter().any(|n| place.join(n).exists());
        let place = places.find(|place| !is_taken(place)).context("every number is taken")?;
        // `run.json` moves last, so that a move that was cut short is finished by the next.
        let names =
            TABLE_FILES.iter().chain(&REPORT_FILES).chain(also).copied().chain([info::FILE]);
        for name in names.filter(exists) {
            fs::create_dir_all(&place)
                .and_then(|()| fs::rename(self.path.join(name), place.join(name)))
                .with_context(|| format!("cannot move {name} to {}", place.display()))?;
        }
        Ok(Some(place))
    }
}
