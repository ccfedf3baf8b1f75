//! Local clean-ups: one heap check for each stretch of code, made at the return where possible,
//! since only the result is live there; neighbouring allocations as one; and no branch whose arms
//! all agree.
//!
//! ```text
//! check;  r1 = alloc(A);  check;  r2 = alloc(B r1);  return(r2)
//!   ==>  r1, r2 = alloc(A, B sibling 0);  check_and_return r2
//! ```
//!
//! Mycroft and Norman, §5.

use rustc_hash::FxHashMap;

use crate::flow::heap_checks::{HeapChecks, checkable_result};
use crate::flow::rewriter::{Rewriter, rewrite_functions};
use crate::flow::{Block, Exit, Function, Instr, Operand, Reg};
use crate::pass::{Pass, Run};

pub static PASS: Pass = Pass {
    name: "peephole",
    summary: "Merges heap checks and allocations, and removes needless branches",
    paper: "Mycroft and Norman §5",
    needs: &[],
    options: &[],
    counters: &[
        ("repeated-checks", "Heap checks removed because an earlier one serves"),
        ("delayed-checks", "Heap checks removed because a later one, or the return, serves"),
        ("merged-allocations", "Allocations joined to the one before"),
        ("needless-cases", "Cases of a branch that go where its default goes"),
    ],
    run: Run::Flow(|program, context| rewrite_functions(program, context, clean_up)),
};

fn clean_up(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    if function.instrs().any(|instr| *instr == Instr::Check) {
        remove_repeated_checks(function, rewriter);
        delay_checks(function, rewriter);
    }
    for block in &mut function.blocks {
        merge_allocations(block, rewriter);
        remove_needless_cases(&mut block.exit, rewriter);
    }
}

/// Removes the checks for which `may_go` holds, given their block and position.
fn remove_checks(function: &mut Function, mut may_go: impl FnMut(usize, usize) -> bool) {
    for label in function.reverse_postorder() {
        let mut positions = 0..;
        function.blocks[label].instrs.retain(|instr| {
            !positions.next().is_some_and(|at| *instr == Instr::Check && may_go(label, at))
        });
    }
}

fn remove_repeated_checks(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let stretches = HeapChecks::of(function).stretches();
    remove_checks(function, |label, at| {
        !stretches[label][at].unchecked && rewriter.allows("repeated-checks")
    });
}

fn delay_checks(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let anticipated = HeapChecks::of(function).anticipated();
    remove_checks(function, |label, at| {
        anticipated[label][at] && rewriter.allows("delayed-checks")
    });
    for (label, stretches) in HeapChecks::of(function).stretches().into_iter().enumerate() {
        if stretches.last().is_some_and(|stretch| stretch.owing)
            && let Some(result) = checkable_result(function, &function.blocks[label].exit)
        {
            function.blocks[label].exit = Exit::CheckAndReturn(result);
        }
    }
}

fn merge_allocations(block: &mut Block, rewriter: &mut Rewriter<'_, '_>) {
    let mut merged: Vec<Instr> = Vec::with_capacity(block.instrs.len());
    // The registers that the last instruction assigns, if it is an allocation.
    let mut siblings: FxHashMap<Reg, usize> = FxHashMap::default();
    for mut instr in block.instrs.drain(..) {
        let first = match (merged.last(), &instr) {
            (Some(Instr::Alloc(earlier)), Instr::Alloc(_))
                if rewriter.allows("merged-allocations") =>
            {
                earlier.len()
            }
            _ => 0,
        };
        if first == 0 {
            siblings.clear();
        }
        instr.each_operand_mut(|field| match *field {
            Operand::Sibling(nth) => *field = Operand::Sibling(first + nth),
            Operand::Reg(reg) => {
                *field = siblings.get(&reg).copied().map_or(*field, Operand::Sibling)
            }
            _ => {}
        });
        if let Instr::Alloc(objects) = &instr {
            siblings.extend(objects.iter().map(|&(reg, _)| reg).zip(first..));
        }
        match (merged.last_mut(), instr) {
            (Some(Instr::Alloc(earlier)), Instr::Alloc(objects)) if first > 0 => {
                earlier.extend(objects)
            }
            (_, instr) => merged.push(instr),
        }
    }
    block.instrs = merged;
}

fn remove_needless_cases(exit: &mut Exit, rewriter: &mut Rewriter<'_, '_>) {
    if let Exit::Switch(_, cases, default) = exit {
        let count = cases.len();
        cases.retain(|(_, label)| label != default || !rewriter.allows("needless-cases"));
        if cases.is_empty() && count > 0 {
            *exit = Exit::Jump(*default);
        }
    }
}
