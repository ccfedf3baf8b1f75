//! The table of passes. Flags, config validation, presets and the docs all come from it.

use super::Preset;
use crate::pass::Pass;

/// The full pipeline in running order, each step with the lowest preset that includes it.
/// A pass may run more than once; switching it off removes every run.
pub(super) static SCHEDULE: std::sync::LazyLock<Vec<(&Pass, Preset)>> =
    std::sync::LazyLock::new(|| [CORE, crate::grin::SCHEDULE, crate::flow::SCHEDULE].concat());

static CORE: &[(&Pass, Preset)] = &[];
