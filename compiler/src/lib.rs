//! A whole-program Haskell-to-C compiler whose every optimisation can be switched off.

mod c;
pub mod cli;
mod core;
mod desugar;
mod driver;
mod embedded;
mod flow;
mod frontend;
mod graph;
mod grin;
#[doc(hidden)]
pub mod internal;
mod pass;
mod pipeline;
mod resolve;
mod source;
mod symbol;
mod syntax;
mod toolchain;
mod types;

pub use pass::{OptionKind, Pass, PassOption, Stage};
pub use pipeline::{Pipeline, PipelineError, Preset, passes};
