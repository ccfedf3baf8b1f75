//! Puts the blocks in linear order. Jumps to jumps go straight to the end, a block with one entry
//! joins its predecessor, unreachable blocks go, and blocks that end in failure come last.
//!
//! ```text
//! b0: goto b2      b1: return(r1)      b2: r1 = eval r0;  goto b1
//!   ==>  b0: r1 = eval r0;  return(r1)
//! ```
//!
//! Mycroft and Norman, §5.

use crate::flow::rewriter::{Rewriter, rewrite_functions};
use crate::flow::{Block, Exit, Function, Label};
use crate::pass::{Pass, Run};

pub static PASS: Pass = Pass {
    name: "block-layout",
    summary: "Removes jumps to jumps and unreachable blocks, and orders the rest",
    paper: "Mycroft and Norman §5",
    needs: &[],
    options: &[],
    counters: &[
        ("threaded", "Jumps to jumps"),
        ("merged", "Blocks joined to their only predecessor"),
        ("reordered", "Functions whose blocks were put in a new order"),
        ("removed", "Blocks left unreachable"),
    ],
    run: Run::Flow(|program, context| rewrite_functions(program, context, lay_out)),
};

fn lay_out(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    thread_jumps(function, rewriter);
    merge_blocks(function, rewriter);
    reorder(function, rewriter);
}

fn thread_jumps(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    // In postorder a block's successors are settled first, so no chain is followed twice.
    let mut end_of: Vec<Label> = (0..function.blocks.len()).collect();
    let order = function.reverse_postorder();
    for &label in order.iter().rev() {
        if let Block { instrs, exit: Exit::Jump(next) } = &function.blocks[label]
            && instrs.is_empty()
        {
            end_of[label] = end_of[*next];
        }
    }
    for label in order {
        function.blocks[label].exit.retarget(|to| {
            if end_of[to] != to && rewriter.allows("threaded") { end_of[to] } else { to }
        });
    }
}

fn merge_blocks(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let order = function.reverse_postorder();
    let mut entries = vec![0; function.blocks.len()];
    let edges = order.iter().flat_map(|&label| function.blocks[label].exit.successors());
    edges.for_each(|to| entries[to] += 1);
    for label in order {
        while let Exit::Jump(next) = function.blocks[label].exit
            && entries[next] == 1
            && rewriter.allows("merged")
        {
            let Block { instrs, exit } = std::mem::take(&mut function.blocks[next]);
            function.blocks[label].instrs.extend(instrs);
            function.blocks[label].exit = exit;
        }
    }
}

fn reorder(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    let mut order = function.reverse_postorder();
    let fails =
        |label: &Label| matches!(function.blocks[*label].exit, Exit::Trap(_) | Exit::Unreachable);
    order[1..].sort_by_key(fails);
    if order.iter().copied().eq(0..function.blocks.len()) || !rewriter.allows("reordered") {
        return;
    }
    rewriter.count("removed", function.blocks.len() - order.len());
    let mut position = vec![0; function.blocks.len()];
    order.iter().enumerate().for_each(|(at, &label)| position[label] = at);
    function.blocks = order.iter().map(|&at| std::mem::take(&mut function.blocks[at])).collect();
    function.blocks.iter_mut().for_each(|block| block.exit.retarget(|to| position[to]));
}
