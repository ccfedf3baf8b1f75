//! Removes an instruction that has no effect but to assign registers that are not live. What only
//! such instructions read is not live either, even around a loop.
//!
//! ```text
//! r1 = load r0 7;  r2 = %+# (r1, 1);  return(r0)
//!   ==>  return(r0)
//! ```
//!
//! Mycroft and Norman, §4.

use fixedbitset::FixedBitSet;

use crate::core::Effect;
use crate::flow::dataflow::{Direction, Paths, solve};
use crate::flow::liveness::through_block;
use crate::flow::rewriter::{Rewriter, rewrite_functions};
use crate::flow::{Function, Instr, Operand};
use crate::pass::{Pass, Run};

pub static PASS: Pass = Pass {
    name: "dead-code",
    summary: "Removes instructions whose results are never used",
    paper: "Mycroft and Norman §4",
    needs: &[],
    options: &[],
    counters: &[
        ("cleaned", "Functions that had dead instructions"),
        ("removed", "Dead instructions"),
    ],
    run: Run::Flow(|program, context| rewrite_functions(program, context, remove_dead)),
};

fn remove_dead(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let mut needed: Vec<Vec<bool>> =
        function.blocks.iter().map(|block| vec![true; block.instrs.len()]).collect();
    solve(function, Direction::Backward, Paths::Any, function.kinds.len(), |label, live| {
        through_block(function, label, live, |at, after| {
            needed[label][at] = is_needed(&function.blocks[label].instrs[at], after);
            needed[label][at]
        });
    });
    // Dead instructions read one another's results, so they go all together or not at all.
    let dead = needed.iter().flatten().filter(|&&is_needed| !is_needed).count();
    if dead > 0 && rewriter.allows("cleaned") {
        rewriter.count("removed", dead);
        for (block, needed) in function.blocks.iter_mut().zip(needed) {
            let mut needed = needed.into_iter();
            block.instrs.retain(|_| needed.next() == Some(true));
        }
    }
}

fn is_needed(instr: &Instr, live: &FixedBitSet) -> bool {
    match instr {
        Instr::Move(to, Operand::Reg(from)) if to == from => false,
        Instr::Move(reg, _) | Instr::Load(reg, ..) => live[*reg],
        Instr::Alloc(objects) => objects.iter().any(|&(reg, _)| live[reg]),
        Instr::Prim(result, prim, _) => {
            let effect = prim.effect();
            let is_droppable = effect.is_function() || effect == Effect::Read;
            !is_droppable || result.is_some_and(|reg| live[reg])
        }
        Instr::Store(..) | Instr::Update(..) | Instr::Check | Instr::Eval(..) | Instr::Call(..) => {
            true
        }
    }
}
