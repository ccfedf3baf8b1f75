//! Every finished build and run, appended as it happens, so that a run can resume.
//!
//! A line is a key, a tab and JSON. A key is a hash of all that decides the value, so a stale line
//! is simply never asked for. Keys that share the part before a slash stand or fall together.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::write_atomically;

pub(super) const FILE: &str = "journal";
const HEADER: &str = "thunklab journal 1\n";

pub struct Journal {
    path: PathBuf,
    state: Mutex<State>,
}

struct State {
    file: File,
    length: u64,
    entries: HashMap<String, String>,
}

impl Journal {
    /// With `retry`, failures are forgotten, along with whatever shares their group.
    pub(super) fn open(dir: &Path, retry: bool) -> Result<Journal> {
        let path = dir.join(FILE);
        let bytes = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let text = String::from_utf8_lossy(&bytes);
        ensure!(
            text.starts_with(HEADER) || text.is_empty(),
            "{} is damaged or from a newer thunklab; --fresh sets it aside",
            path.display()
        );
        // A line without its end was cut short.
        let lines = text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        let mut entries: Vec<(&str, &str)> =
            lines.filter_map(|line| line.split_once('\t')).collect();
        if retry {
            let failed = entries.iter().filter(|(_, json)| json.starts_with("{\"Err\""));
            let failed: HashSet<&str> = failed.map(|(key, _)| group(key)).collect();
            entries.retain(|(key, _)| !failed.contains(group(key)));
        }
        let sound =
            entries.iter().fold(HEADER.to_owned(), |all, (key, json)| all + &line(key, json));
        if sound.as_bytes() != bytes {
            write_atomically(&path, sound.as_bytes())?;
        }
        let file = File::options().append(true).open(&path);
        let state = State {
            file: file.with_context(|| format!("cannot write {}", path.display()))?,
            length: sound.len() as u64,
            entries: entries
                .into_iter()
                .map(|(key, json)| (key.to_owned(), json.to_owned()))
                .collect(),
        };
        Ok(Journal { path, state: Mutex::new(state) })
    }

    pub fn has(&self, key: &str) -> bool {
        self.state().entries.contains_key(key)
    }

    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        serde_json::from_str(self.state().entries.get(key)?).ok()
    }

    pub fn put(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let json = serde_json::to_string(value)?;
        let line = line(key, &json);
        let mut state = self.state();
        if let Err(error) = state.file.write_all(line.as_bytes()) {
            // Another thread's line must not be joined to the part of this one.
            let _ = state.file.set_len(state.length);
            let path = self.path.display();
            return Err(error).context(format!("cannot write {path}; the same command resumes"));
        }
        state.length += line.len() as u64;
        state.entries.insert(key.to_owned(), json);
        Ok(())
    }

    /// The recorded value, or else the one that `make` gives, which is then recorded.
    pub fn get_or<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if let Some(value) = self.get(key) {
            return Ok(value);
        }
        let value = make()?;
        self.put(key, &value)?;
        Ok(value)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn line(key: &str, json: &str) -> String {
    format!("{key}\t{json}\n")
}

fn group(key: &str) -> &str {
    key.split_once('/').map_or(key, |(group, _)| group)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_more() {
        let dir = tempfile::tempdir().unwrap();
        let open = || Journal::open(dir.path(), false).unwrap();
        open().put("a", &12).unwrap();
        let first = std::fs::read(dir.path().join(FILE)).unwrap().len();
        open().put("b", &"é3456").unwrap();
        let whole = std::fs::read(dir.path().join(FILE)).unwrap();
        for cut in HEADER.len()..whole.len() {
            std::fs::write(dir.path().join(FILE), &whole[..cut]).unwrap();
            open().put("c", &7).unwrap();
            let journal = open();
            assert_eq!(journal.get("a"), (cut >= first).then_some(12));
            assert_eq!((journal.has("b"), journal.get("c")), (false, Some(7)));
        }
    }

    #[test]
    fn retrying_forgets_the_whole_group_of_a_failure() {
        let dir = tempfile::tempdir().unwrap();
        let entries = [("x/1", Ok(1)), ("x/2", Err(2)), ("y/1", Ok(3)), ("z", Err(4))];
        for (key, value) in &entries {
            Journal::open(dir.path(), false).unwrap().put(key, value).unwrap();
        }
        Journal::open(dir.path(), true).unwrap();
        let journal = Journal::open(dir.path(), false).unwrap();
        assert_eq!(entries.map(|(key, _)| journal.has(key)), [false, false, true, false]);
    }
}
