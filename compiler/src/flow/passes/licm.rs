//! Moves a computation that every turn of a loop repeats, on operands that the loop does not
//! assign, to a new block that dominates the loop.
//!
//! ```text
//! b1: r3 = %*# (r0, r1);  r2 = %+# (r2, r3);  goto b1
//!   ==>  b2: r3 = %*# (r0, r1);  goto b1      b1: r2 = %+# (r2, r3);  goto b1
//! ```
//!
//! Mycroft and Norman, §3.

use rustc_hash::FxHashSet;

use crate::core::Effect;
use crate::flow::expression::{Expression, Lifetime, changes_memory};
use crate::flow::loops::{Loop, loops};
use crate::flow::rewriter::{Rewriter, rewrite_functions};
use crate::flow::{Block, Exit, Function, Instr, Label, Reg};
use crate::pass::{Pass, Run};

pub static PASS: Pass = Pass {
    name: "licm",
    summary: "Moves loop-invariant computations out of loops",
    paper: "Mycroft and Norman §3",
    needs: &[],
    options: &[],
    counters: &[("hoisted", "Instructions moved out of a loop")],
    run: Run::Flow(|program, context| rewrite_functions(program, context, hoist_all)),
};

fn hoist_all(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let loops = loops(function);
    if loops.is_empty() {
        return;
    }
    let (defs, predecessors) = (function.def_counts(), function.predecessors());
    for each in &loops {
        let hoisted = take_invariants(function, each, &defs, rewriter);
        if !hoisted.is_empty() {
            add_preheader(function, each, hoisted, &predecessors[each.blocks[0]]);
        }
    }
}

fn take_invariants(
    function: &mut Function,
    each: &Loop,
    defs: &[usize],
    rewriter: &mut Rewriter<'_, '_>,
) -> Vec<Instr> {
    let instrs = || each.blocks.iter().flat_map(|&label| &function.blocks[label].instrs);
    let collects = instrs().any(|instr| instr.safepoint().is_some());
    let stores = collects || instrs().any(changes_memory);
    let mut varying: FxHashSet<Reg> = FxHashSet::default();
    instrs().for_each(|instr| instr.each_def(|reg| _ = varying.insert(reg)));

    let mut hoisted = Vec::new();
    // Only what runs first, before any test or call, is sure to be safe to run.
    let mut guarded = false;
    for &label in &each.spine {
        for instr in std::mem::take(&mut function.blocks[label].instrs) {
            let invariant = Expression::of(&instr).filter(|(reg, expression)| {
                let survives = match expression.lifetime(function) {
                    Lifetime::Lasting => true,
                    Lifetime::UntilCollection => !collects,
                    Lifetime::UntilStore => !stores,
                };
                let mut operands = expression.operands().iter().filter_map(|a| a.as_reg());
                defs[*reg] == 1
                    && survives
                    && may_run_early(function, expression, guarded)
                    && operands.all(|reg| !varying.contains(&reg))
            });
            if let Some((reg, _)) = invariant.filter(|_| rewriter.allows("hoisted")) {
                varying.remove(&reg);
                hoisted.push(instr);
            } else {
                guarded |= instr.safepoint().is_some() || matches!(instr, Instr::Call(..));
                function.blocks[label].instrs.push(instr);
            }
        }
        guarded |= !matches!(function.blocks[label].exit, Exit::Jump(_));
    }
    hoisted
}

fn may_run_early(function: &Function, expression: &Expression, guarded: bool) -> bool {
    match expression {
        // A copy is free where it is, and an evaluation must keep its place among the effects.
        Expression::Copy(_) | Expression::Eval(_) => false,
        Expression::Prim(prim, _) if prim.effect() == Effect::Pure => {
            // On a pointer it may read an object that only a test shows to be there.
            !guarded || expression.lifetime(function) == Lifetime::Lasting
        }
        Expression::Prim(..) | Expression::Load(..) => !guarded,
    }
}

fn add_preheader(function: &mut Function, each: &Loop, instrs: Vec<Instr>, entrants: &[Label]) {
    let (header, preheader) = (each.blocks[0], function.blocks.len());
    function.blocks.push(Block { instrs, exit: Exit::Jump(header) });
    let inside: FxHashSet<Label> = each.blocks.iter().copied().collect();
    for &from in entrants.iter().filter(|from| !inside.contains(from)) {
        function.blocks[from].exit.retarget(|to| if to == header { preheader } else { to });
    }
}
