//! The configs, suites and project template that travel inside the binary.
//!
//! `configs` and `suites` in this crate are links to the workspace's, which `cargo package` follows.

use include_dir::{Dir, include_dir};

static CONFIGS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/configs");
static SUITES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/suites");
pub static TEMPLATE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/template");

/// Each config's name and bytes.
pub fn configs() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    CONFIGS
        .files()
        .filter_map(|file| Some((file.path().to_str()?.strip_suffix(".toml")?, file.contents())))
}

pub fn suites() -> impl Iterator<Item = (&'static str, &'static Dir<'static>)> {
    SUITES.dirs().filter_map(|suite| Some((suite.path().to_str()?, suite)))
}
