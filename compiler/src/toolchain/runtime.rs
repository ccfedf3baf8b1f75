//! The runtime's C files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Error, scratch_error};
use crate::embedded::{File, RUNTIME};

pub struct Runtime {
    headers_hash: blake3::Hash,
    folder: PathBuf,
    written: OnceLock<std::io::Result<()>>,
}

fn files(extension: &str) -> impl Iterator<Item = &'static File> {
    RUNTIME.iter().filter(move |file| file.path.ends_with(extension))
}

impl Runtime {
    pub fn new(scratch: &Path) -> Runtime {
        let mut hasher = blake3::Hasher::new();
        for header in files(".h") {
            hasher.update(header.path.as_bytes()).update(blake3::hash(&header.bytes).as_bytes());
        }
        let folder = scratch.join("runtime");
        Runtime { headers_hash: hasher.finalize(), folder, written: OnceLock::new() }
    }

    pub fn headers_hash(&self) -> &[u8] {
        self.headers_hash.as_bytes()
    }

    pub fn sources(&self) -> impl Iterator<Item = (&'static str, &'static [u8])> {
        files(".c").map(|file| (file.path.as_str(), &*file.bytes))
    }

    /// Writes the headers out the first time.
    pub fn headers(&self) -> Result<&Path, Error> {
        let paths = || files(".h").map(|header| (self.folder.join(&header.path), header));
        let written = self.written.get_or_init(|| {
            std::fs::create_dir_all(self.folder.join("services"))?;
            paths().try_for_each(|(path, header)| {
                path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
                std::fs::write(path, &header.bytes)
            })
        });
        written.as_ref().map_err(|error| scratch_error(error.kind().into()))?;
        Ok(&self.folder)
    }
}
