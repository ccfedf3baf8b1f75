//! Files kept under the hash of what made them, safe to share between concurrent runs.
//!
//! An entry is a checksum and then the bytes. It appears by renaming, so it is whole or absent;
//! one that fails its checksum counts as absent and is replaced. Failing to store one costs only
//! time, and is not an error.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use super::Error;

/// The folder's name carries the version of the format.
const ENTRIES: &str = "objects-1";

const LIMIT_VARIABLE: &str = "THUNKC_CACHE_MEGABYTES";
const DEFAULT_MEGABYTES: u64 = 1024;

/// An entry used within this time is not marked as used again.
const RECENTLY: Duration = Duration::from_secs(600);

#[derive(Clone, Copy)]
pub struct Key(blake3::Hash);

impl Key {
    pub fn of(parts: &[&[u8]]) -> Key {
        let mut hasher = blake3::Hasher::new();
        for part in parts {
            hasher.update(&(part.len() as u64).to_le_bytes()).update(part);
        }
        Key(hasher.finalize())
    }
}

pub struct Cache {
    folder: PathBuf,
    limit: u64,
    /// Bytes stored by this run.
    added: AtomicU64,
}

fn default_folder() -> PathBuf {
    let variable =
        |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user_cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    variable("THUNKC_CACHE_DIR").or_else(|| Some(user_cache?.join("thunkc"))).unwrap_or_default()
}

impl Cache {
    /// A folder that was asked for must be usable; without the default one, nothing is cached.
    pub fn open(chosen: Option<&Path>) -> Result<Cache, Error> {
        let root = chosen.map_or_else(default_folder, Path::to_owned);
        // With no home to be found, entries go under a path that cannot be made.
        let folder = match root.as_os_str().is_empty() {
            true => Path::new("/dev/null").join(ENTRIES),
            false => root.join(ENTRIES),
        };
        if let (Err(error), Some(chosen)) = (fs::create_dir_all(&folder), chosen) {
            return Err(Error::Setup(format!(
                "cannot use the cache {}: {error}",
                chosen.display()
            )));
        }
        let megabytes = match std::env::var(LIMIT_VARIABLE) {
            Ok(text) => text.trim().parse().map_err(|_| {
                Error::Setup(format!("{LIMIT_VARIABLE} must be a whole number, not `{text}`"))
            })?,
            Err(_) => DEFAULT_MEGABYTES,
        };
        Ok(Cache { folder, limit: megabytes.saturating_mul(1 << 20), added: AtomicU64::new(0) })
    }

    fn path(&self, key: Key) -> PathBuf {
        self.folder.join(&key.0.to_hex()[..40])
    }

    fn checksum(key: Key, bytes: &[u8]) -> blake3::Hash {
        blake3::keyed_hash(key.0.as_bytes(), bytes)
    }

    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        let mut file = File::open(self.path(key)).ok()?;
        let (mut checksum, mut bytes) = ([0; blake3::OUT_LEN], Vec::new());
        file.read_exact(&mut checksum).and_then(|()| file.read_to_end(&mut bytes)).ok()?;
        let modified = file.metadata().and_then(|metadata| metadata.modified()).ok()?;
        if modified.elapsed().is_ok_and(|age| age > RECENTLY) {
            let _ = file.set_modified(SystemTime::now());
        }
        (Cache::checksum(key, &bytes) == checksum).then_some(bytes)
    }

    pub fn put(&self, key: Key, bytes: &[u8]) {
        let store = || -> std::io::Result<()> {
            let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
            file.write_all(Cache::checksum(key, bytes).as_bytes())?;
            file.write_all(bytes)?;
            file.persist(self.path(key))?;
            Ok(())
        };
        if store().is_ok() {
            self.added.fetch_add((blake3::OUT_LEN + bytes.len()) as u64, Relaxed);
        }
    }

    /// Removes the least recently used entries until the cache is within its limit. Listing a
    /// full cache is slow, so a journal counts what all runs add, and this waits for a sixteenth
    /// of the limit.
    pub fn trim(&self) {
        let journal = self.folder.with_extension("added");
        let added = self.added.swap(0, Relaxed);
        let appending = File::options().create(true).append(true).open(&journal);
        if added == 0 || appending.and_then(|mut file| writeln!(file, "{added}")).is_err() {
            return;
        }
        let amounts = fs::read_to_string(&journal).unwrap_or_default();
        let total =
            amounts.lines().filter_map(|line| line.parse().ok()).fold(0, u64::saturating_add);
        let allowance = self.limit / 16;
        if total > allowance {
            let _ = fs::remove_file(journal);
            self.keep_newest(self.limit - allowance);
        }
    }

    fn keep_newest(&self, mut room: u64) {
        let listing = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut entries: Vec<(SystemTime, u64, PathBuf)> = listing
            .filter_map(|entry| {
                let metadata = entry.metadata().ok()?;
                Some((metadata.modified().ok()?, metadata.len(), entry.path()))
            })
            .collect();
        entries.sort_unstable();
        for (_, size, path) in entries.into_iter().rev() {
            if size > room {
                let _ = fs::remove_file(path);
            }
            room = room.saturating_sub(size);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(n: u8) -> Key {
        Key::of(&[&[n]])
    }

    #[test]
    fn a_damaged_entry_is_absent_until_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::open(Some(folder.path())).unwrap();
        cache.put(key(1), b"object");
        assert_eq!(cache.get(key(1)).unwrap(), b"object");
        let whole = fs::read(cache.path(key(1))).unwrap();
        for damaged in [&whole[..whole.len() - 1], &whole[..5], &[]] {
            fs::write(cache.path(key(1)), damaged).unwrap();
            assert_eq!(cache.get(key(1)), None);
        }
        fs::write(cache.path(key(2)), &whole).unwrap();
        assert_eq!(cache.get(key(2)), None);
        cache.put(key(1), b"again");
        assert_eq!(cache.get(key(1)).unwrap(), b"again");
    }

    #[test]
    fn trimming_keeps_what_was_used_last() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache { limit: 2400, ..Cache::open(Some(folder.path())).unwrap() };
        for n in 0..4 {
            cache.put(key(n), &[0; 1000]);
            let age = RECENTLY * (10 - u32::from(n));
            File::open(cache.path(key(n))).unwrap().set_modified(SystemTime::now() - age).unwrap();
        }
        cache.get(key(0));
        cache.trim();
        assert_eq!([0, 1, 2, 3].map(|n| cache.get(key(n)).is_some()), [true, false, false, true]);
    }
}
