//! The Haskell library and the C runtime, which travel inside the binary.
//!
//! Setting `THUNKC_HOME` to a folder that holds `library` and `runtime` reads them from there
//! instead, so that they can be edited without rebuilding the compiler.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

pub struct File {
    /// Relative to its folder, as `Data/List.hs`.
    pub path: String,
    pub bytes: Cow<'static, [u8]>,
}

/// Sorted by path.
pub static LIBRARY: LazyLock<Vec<File>> = LazyLock::new(|| {
    static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/library");
    files("library", &FOLDER)
});

/// Sorted by path.
pub static RUNTIME: LazyLock<Vec<File>> = LazyLock::new(|| {
    static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/runtime");
    files("runtime", &FOLDER)
});

fn files(name: &str, embedded: &'static Dir<'static>) -> Vec<File> {
    let mut files = Vec::new();
    match std::env::var_os("THUNKC_HOME") {
        Some(home) => collect_from_disk(&PathBuf::from(home).join(name), &mut files),
        None => collect_embedded(embedded, &mut files),
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}

fn collect_embedded(folder: &'static Dir<'static>, files: &mut Vec<File>) {
    files.extend(folder.files().map(|file| File {
        path: file.path().to_string_lossy().into_owned(),
        bytes: Cow::Borrowed(file.contents()),
    }));
    folder.dirs().for_each(|inner| collect_embedded(inner, files));
}

/// A file that cannot be read is left out, and whatever needs it then names it as missing.
fn collect_from_disk(folder: &Path, files: &mut Vec<File>) {
    for entry in walkdir::WalkDir::new(folder).into_iter().flatten() {
        if let (Ok(path), Ok(bytes)) =
            (entry.path().strip_prefix(folder), std::fs::read(entry.path()))
        {
            let path = path.to_string_lossy().into_owned();
            files.push(File { path, bytes: Cow::Owned(bytes) });
        }
    }
}
