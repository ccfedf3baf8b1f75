//! Inlines small functions, and those called from one place, among them the calls that
//! `eval-inline` has made direct. A node that the callee builds and the caller takes apart is
//! then never stored (Johnsson, section 2.5).
//!
//! ```text
//! let v = call upto(m, n); case v of { Nil { A } Cons { B } }
//!   ==>  case m > n of { 1 { A } _ { let p = store [thunk upto](m + 1, n); B } }
//! ```

use rustc_hash::FxHashMap;

use crate::core::{Effect, Inline};
use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use crate::symbol::Symbol;

pub static PASS: Pass = Pass {
    name: "grin-inline",
    summary: "Inlines small functions and functions called once, after evals became calls",
    paper: "Johnsson 2.5",
    needs: &[],
    options: &[
        PassOption {
            name: "threshold",
            summary: "How much larger than the call a function may be and still be copied",
            kind: OptionKind::Number { default: 4, min: 0, max: 200 },
        },
        PassOption {
            name: "max-moved",
            summary: "The size of the largest function that is moved to its only call",
            kind: OptionKind::Number { default: 100, min: 0, max: 10_000 },
        },
    ],
    counters: &[("calls-inlined", "calls replaced by the function's body")],
    run: Run::Grin(run),
};

/// The C compiler's time grows faster than a function does.
const MAX_CALLER: usize = 1500;

fn run(program: &mut Program, context: &mut Context<'_>) {
    let (threshold, max_moved) = (context.number("threshold"), context.number("max-moved"));
    let mentions = count_mentions(program);
    let mut sizes: FxHashMap<Symbol, Option<usize>> =
        program.names().into_iter().map(|name| (name, inlinable_size(program, name))).collect();
    for caller in program.callees_first() {
        program.edit(caller, |program, body, origin| {
            let mut room = MAX_CALLER.saturating_sub(body.size());
            let changed = program.expand(body, |op| {
                let (name, args) = callee(program, op).filter(|(name, _)| *name != caller)?;
                let growth = sizes[&name]?.saturating_sub(op.size());
                let is_wanted = growth <= threshold || mentions[&name] == 1 && growth <= max_moved;
                (is_wanted && growth <= room && context.rewrite("calls-inlined", origin)).then(
                    || {
                        room -= growth;
                        program.functions[&name].instantiate(args)
                    },
                )
            });
            if changed {
                simplify(program, body);
            }
        });
        sizes.insert(caller, inlinable_size(program, caller));
    }
    program.prune();
}

fn count_mentions(program: &Program) -> FxHashMap<Symbol, usize> {
    let mut mentions = FxHashMap::default();
    let mut mention = |name: Symbol| *mentions.entry(name).or_default() += 1;
    program.statics.values().filter_map(|node| node.tag.function()).for_each(&mut mention);
    for function in program.functions.values() {
        function.body.for_each_callee(&mut mention);
        function.body.for_each_tag(|tag| tag.function().into_iter().for_each(&mut mention));
    }
    mentions
}

fn inlinable_size(program: &Program, name: Symbol) -> Option<usize> {
    let function = &program.functions[&name];
    let mut is_recursive = false;
    function.body.for_each_callee(|callee| is_recursive |= callee == name);
    (!is_recursive && function.inline != Inline::Never).then(|| function.body.size())
}

fn callee<'a>(program: &Program, op: &'a Op) -> Option<(Symbol, &'a [Atom])> {
    match op {
        Op::Call(Call::Direct(name, args)) => Some((*name, args)),
        // A thunk whose code evaluates nothing and cannot throw needs no black hole.
        Op::Enter(_, Thunk { function, update: Update::Indirect }, args) => {
            is_leaf(&program.functions[function].body).then_some((*function, args))
        }
        _ => None,
    }
}

fn is_leaf(body: &Block) -> bool {
    let mut is_leaf = true;
    body.for_each_call(|_| is_leaf = false);
    body.for_each_op(|op| match op {
        Op::Enter(..) => is_leaf = false,
        Op::Prim(prim, _) => is_leaf &= !matches!(prim.effect(), Effect::Call | Effect::Throw),
        _ => {}
    });
    is_leaf
}
