//! A thunk whose code always ends by storing the same constructor builds it inside the thunk, and
//! allocates no second node (Baker-Finch, Glynn and Peyton Jones, section 3.10).
//!
//! ```text
//! store [thunk t](x);                def t(x)        { ..; let r = store I#(n); return(r) }
//!   ==>  store [in_place t$fields I#](x);  def t$fields(x) { ..; return(n) }
//! ```

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grin::workers::{Layout, Workers, tail_group, yields};
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use crate::symbol::Symbol;

pub static PASS: Pass = Pass {
    name: "update-in-place",
    summary: "Builds a thunk's result inside the thunk when its constructor is known",
    paper: "Baker-Finch, Glynn and Peyton Jones 3.10",
    needs: &[],
    options: &[
        PassOption {
            name: "max-padding",
            summary: "How many words a thunk may grow by, to have room for its result",
            kind: OptionKind::Number { default: 1, min: 0, max: 8 },
        },
        PassOption {
            name: "max-copied",
            summary: "How much code may be copied because other callers still want a pointer",
            kind: OptionKind::Number { default: 20, min: 0, max: 10_000 },
        },
    ],
    counters: &[("thunks-converted", "functions whose thunks are now overwritten by their result")],
    run: Run::Grin(run),
};

fn run(program: &mut Program, context: &mut Context<'_>) {
    let (yields, opened) = (yields(program), program.opened_thunks());
    let (thunks, used_otherwise) = mentions(program);
    let (max_padding, budget) = (context.number("max-padding"), context.number("max-copied"));
    let (mut workers, mut converted) = (Workers::default(), FxHashMap::default());
    for thunk in thunks.into_iter().filter(|thunk| !opened.contains(thunk)) {
        let (function, result) = (&program.functions[&thunk.function], &yields[&thunk.function]);
        let Some(&con) = result.data().and(result.built.first()) else { continue };
        let is_always_con = result.built.len() == 1 && !result.reuses;
        // The result is built after the word that points to it.
        let padding = (con.fields().len() + 1).saturating_sub(function.params.len().max(1));
        let is_moved = |name: Symbol| name == thunk.function && !used_otherwise.contains(&name);
        let cost =
            |name: Symbol| if is_moved(name) { 0 } else { program.functions[&name].body.size() };
        if is_always_con
            && padding <= max_padding
            && let Some(group) = tail_group(&yields, thunk.function, budget, cost)
            && context.rewrite("thunks-converted", function.origin)
        {
            workers.request(program, group, Layout::One(con));
            let in_place =
                |function: Symbol| (thunk, Thunk { function, update: Update::InPlace(con) });
            converted.extend(workers.name(thunk.function, Layout::One(con)).map(in_place));
        }
    }
    program.retag_thunks(|_, thunk, _| converted.get(&thunk).copied());
    workers.build(program, &yields);
}

/// The updatable thunks that are stored, and the functions that are used in any other way.
fn mentions(program: &Program) -> (IndexSet<Thunk>, FxHashSet<Symbol>) {
    let mut thunks = IndexSet::new();
    let mut others: FxHashSet<_> =
        program.statics.values().filter_map(|n| n.tag.function()).collect();
    for (name, function) in &program.functions {
        function.body.for_each_callee(|callee| others.extend((callee != *name).then_some(callee)));
        function.body.for_each_tag(|tag| match tag {
            Tag::Thunk(thunk) if thunk.update == Update::Indirect => _ = thunks.insert(thunk),
            _ => others.extend(tag.function()),
        });
    }
    (thunks, others)
}
