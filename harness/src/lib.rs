//! Measures what each compiler optimisation buys on Haskell programs.

#[macro_use]
mod named;

mod analyse;
mod anonymous;
mod build;
mod config;
mod measure;
mod plan;
mod report;
mod store;
