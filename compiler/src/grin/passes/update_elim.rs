//! Drops the update of a suspended call when no such thunk in the program is shared, so that
//! evaluating it is a tail call (Johnsson, section 2.7).
//!
//! ```text
//! store [thunk upto](m, n)                           ==>  store [unshared upto](m, n)
//! let v = enter [thunk upto](l, m, n); update(l, v)  ==>  spend(l); let v = call upto(m, n)
//! ```

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::grin::analysis::Analysis;
use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "update-elim",
    summary: "Does not update the thunks of a function when none of them is shared",
    paper: "Johnsson 2.6, 2.7",
    needs: &[],
    options: &[],
    counters: &[
        ("shared-locations", "places that store a thunk which may be evaluated twice"),
        ("unshared-locations", "places that store a thunk which is evaluated at most once"),
        ("updates-removed", "functions whose thunks are no longer updated"),
    ],
    run: Run::Grin(run),
};

fn run(program: &mut Program, context: &mut Context<'_>) {
    let analysis = Analysis::of(program);
    let mut is_shared: IndexMap<Thunk, bool> = IndexMap::new();
    for location in analysis.locations() {
        let Tag::Thunk(thunk) = location.tag else { continue };
        let counter = if location.shared { "shared-locations" } else { "unshared-locations" };
        context.count(counter, program.functions[&thunk.function].origin, 1);
        *is_shared.entry(thunk).or_default() |= location.shared;
    }
    let unshared: FxHashSet<Thunk> = is_shared
        .into_iter()
        .filter(|(thunk, shared)| !shared && program.may_drop_update(*thunk))
        .map(|(thunk, _)| thunk)
        .filter(|thunk| {
            context.rewrite("updates-removed", program.functions[&thunk.function].origin)
        })
        .collect();
    let retag = |thunk: Thunk| unshared.contains(&thunk).then_some(thunk.unshared());
    program.retag_thunks(|_, thunk, _| retag(thunk));
    program.edit_all(|program, body, _| {
        if retag_inlined_evals(body, &retag) {
            simplify(program, body);
        }
    });
}

/// Where an eval has been inlined already, its update goes too.
fn retag_inlined_evals(body: &mut Block, retag: &impl Fn(Thunk) -> Option<Thunk>) -> bool {
    let retag_in = |tag: &mut Tag| *tag = tag.as_thunk().and_then(retag).map_or(*tag, Tag::Thunk);
    let mut changed = false;
    body.walk_mut(&mut |block| {
        for at in 0..block.stmts.len() {
            match &mut block.stmts[at..] {
                [Stmt { op: Op::Fetch(_, tag), .. }, ..] => retag_in(tag),
                [Stmt { op: Op::Enter(pointer, thunk, args), vars }, update, ..]
                    if retag(*thunk).is_some() =>
                {
                    let call = Call::Direct(thunk.function, args.clone());
                    *update = Stmt::new(vars.clone(), Op::Call(call));
                    block.stmts[at] = Stmt::new(Vec::new(), Op::Spend(*pointer));
                    changed = true;
                }
                _ => {}
            }
        }
        let Exit::Case(_, arms) = &mut block.exit else { return };
        for arm in arms {
            if let Pattern::Node(tag) = &mut arm.pattern {
                retag_in(tag);
            }
        }
    });
    changed
}
