//! From a config to the cells that are measured: programs by variants.

mod design;
mod variant;

pub use design::{Design, Factor};
pub use variant::{Compiler, Definition, Variant};

named_enum! {
    /// How a benchmark says what to run.
    #[derive(Default)]
    pub enum Form {
        #[default]
        Manifest = "bench.toml",
        /// The layout of conventional Haskell benchmark suites.
        Makefile = "makefile",
        Plain = "plain",
    }
}
