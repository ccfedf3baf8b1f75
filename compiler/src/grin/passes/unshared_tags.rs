//! Where a function is suspended both in shared and in unshared thunks, gives the unshared ones a
//! tag of their own, which is not updated (Johnsson, section 4).
//!
//! ```text
//! let twice = store [thunk f](a); let once = store [thunk f](b)
//!   ==>  let twice = store [thunk f](a); let once = store [unshared f](b)
//! ```

use rustc_hash::FxHashSet;

use crate::grin::analysis::Analysis;
use crate::grin::*;
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "unshared-tags",
    summary: "Tells a function's unshared thunks from its shared ones by a second tag",
    paper: "Johnsson 4",
    needs: &[],
    options: &[],
    counters: &[("stores-retagged", "places that now store the unshared tag")],
    run: Run::Grin(run),
};

fn run(program: &mut Program, context: &mut Context<'_>) {
    let (analysis, opened) = (Analysis::of(program), program.opened_thunks());
    let shared = analysis.locations().iter().filter(|location| location.shared);
    let eligible: FxHashSet<Thunk> = shared
        .filter_map(|location| location.tag.as_thunk())
        .filter(|thunk| program.may_drop_update(*thunk) && !opened.contains(thunk))
        .collect();
    program.retag_thunks(|pointer, thunk, origin| {
        let is_unshared = eligible.contains(&thunk) && !analysis.stored(pointer).shared;
        (is_unshared && context.rewrite("stores-retagged", origin)).then_some(thunk.unshared())
    });
}
