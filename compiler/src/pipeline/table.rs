//! The table of passes. Flags, config validation, presets and the docs all come from it.

use super::Preset::{self, O1, O2};
use crate::core::passes as core;
use crate::flow::passes as flow;
use crate::grin::passes as grin;
use crate::pass::Pass;

/// The full pipeline in running order, each step with the lowest preset that includes it.
/// A pass may run more than once; switching it off removes every run.
pub(super) static SCHEDULE: &[(&Pass, Preset)] = &[
    // Core
    (&core::specialise::PASS, O1),
    (&core::simplify::PASS, O1),
    (&core::eta_expand::PASS, O1),
    (&core::fusion::PASS, O2),
    (&core::inline::PASS, O1),
    (&core::eta_expand::PASS, O1),
    (&core::full_laziness::PASS, O2),
    (&core::static_args::PASS, O2),
    (&core::inline::PASS, O1),
    (&core::eta_expand::PASS, O1),
    (&core::float_in::PASS, O1),
    (&core::simplify::PASS, O1),
    (&core::flatten::PASS, O2),
    (&core::cse::PASS, O2),
    (&core::strictness::PASS, O1),
    (&core::cpr::PASS, O1),
    (&core::worker_wrapper::PASS, O1),
    (&core::inline::PASS, O1),
    (&core::cheap_eagerness::PASS, O2),
    (&core::unpack_fields::PASS, O2),
    (&core::simplify::PASS, O2),
    (&core::strictness::PASS, O2),
    (&core::cpr::PASS, O2),
    (&core::worker_wrapper::PASS, O2),
    (&core::inline::PASS, O2),
    (&core::cheap_eagerness::PASS, O2),
    (&core::simplify::PASS, O2),
    (&core::strictness::PASS, O2),
    (&core::cpr::PASS, O2),
    (&core::worker_wrapper::PASS, O2),
    (&core::inline::PASS, O2),
    (&core::cheap_eagerness::PASS, O2),
    (&core::full_laziness::PASS, O2),
    (&core::flatten::PASS, O2),
    (&core::cse::PASS, O2),
    (&core::float_in::PASS, O2),
    (&core::simplify::PASS, O1),
    (&core::float_in::PASS, O1),
    // GRIN
    (&grin::deforest::PASS, O2),
    (&grin::node_return::PASS, O2),
    (&grin::update_elim::PASS, O2),
    (&grin::unshared_tags::PASS, O2),
    (&grin::update_in_place::PASS, O2),
    (&grin::eval_inline::PASS, O2),
    (&grin::grin_inline::PASS, O2),
    (&grin::speculate::PASS, O2),
    // Flowgraph
    (&flow::flow_cse::PASS, O1),
    (&flow::licm::PASS, O2),
    (&flow::dead_code::PASS, O1),
    (&flow::block_layout::PASS, O1),
    (&flow::peephole::PASS, O1),
    (&flow::colour::PASS, O1),
];
