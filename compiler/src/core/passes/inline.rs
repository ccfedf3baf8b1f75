//! Replaces a call by the function's body when that is small, is marked `INLINE`, is called
//! nowhere else, or would shrink given what is known of the arguments. If `simplify` is on, its
//! rules are applied to the result on the spot.
//!
//! ```text
//! twice = \f x -> let y = f x in f y;  twice succ n
//!   ==>  let y = succ n in succ y
//! ```

use crate::core::simplifier::{COUNTERS, Settings, simplify_program};
use crate::pass::{OptionKind, Pass, PassOption, Run};

pub static PASS: Pass = Pass {
    name: "inline",
    summary: "Inlines small functions, functions called once, and those given known arguments",
    paper: "",
    needs: &[],
    options: &[PassOption {
        name: "threshold",
        summary: "How much larger than the call a body may stay, after what the call site saves",
        kind: OptionKind::Number { default: 10, min: 0, max: 150 },
    }],
    counters: COUNTERS,
    run: Run::Core(|program, context| {
        simplify_program(program, context, &Settings { inline: true, ..Settings::default() });
    }),
};
