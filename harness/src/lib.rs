//! Measures what each compiler optimisation buys on Haskell programs.

#[macro_use]
mod named;

mod anonymous;
mod bundled;
mod hash;
mod host;
mod process;

// The street, in order. Imports point only up this list.
mod config;

mod plan;

mod build;

mod measure;

mod store;

mod analyse;

mod report;

mod run;

mod explain;

mod compare;

mod history;

mod cli;

pub use cli::main;
