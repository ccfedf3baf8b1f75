//! Measurements across commits: keeping them, finding where they moved, and finding why.

pub mod backfill;
pub mod bisect;
pub mod changes;
mod chart;
mod compilers;
pub mod criterion;
mod culprit;
pub mod dashboard;
pub mod export;
mod git;
mod steps;
mod store;
#[cfg(test)]
mod tests;
mod timeline;

pub use compilers::{Compilers, Recipe};
pub use git::{Repository, short};
pub use store::{Recording, Store};
pub use timeline::{Filter, Timeline};
