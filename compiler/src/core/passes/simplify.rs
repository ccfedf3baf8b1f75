//! Local rewrites that never copy a function: known constructors, case-of-case, constant folding,
//! dead and once-used bindings, and join points.
//!
//! ```text
//! let p = Pair a b in case p of Pair x y -> f y x
//!   ==>  f b a
//! ```

use crate::core::simplifier::{COUNTERS, Settings, simplify_program};
use crate::pass::{OptionKind, Pass, PassOption, Run};

pub static PASS: Pass = Pass {
    name: "simplify",
    summary: "Local rewrites: known constructors, case-of-case, folding, dead code, join points",
    paper: "",
    needs: &[],
    options: &[PassOption {
        name: "rounds",
        summary: "The most rounds that one run makes on a definition",
        kind: OptionKind::Number { default: 4, min: 1, max: 100 },
    }],
    counters: COUNTERS,
    run: Run::Core(|program, context| simplify_program(program, context, &Settings::default())),
};
