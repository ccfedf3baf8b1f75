//! From samples to statements: ratios with intervals, summaries, effects, and verdicts on claims.

mod change;
mod claims;
mod compare;
mod counters;
mod dataset;
mod effects;
#[cfg(test)]
pub mod fixture;
mod shapley;
mod significance;
#[cfg(test)]
mod simulation;
mod summary;

pub use change::{Change, MISS_RATE, half_width};
pub use claims::{Decision, Evidence, Judgement, judge};
pub use compare::{Gap, Outcome, Pair, compare_once};
pub use dataset::{Dataset, Measured};
pub use effects::{Effect, interactions, main_effects, precedence};
pub use shapley::shapley_values;
pub use significance::{Threshold, Verdict};
pub use summary::{Coverage, Omission, geometric_mean};
