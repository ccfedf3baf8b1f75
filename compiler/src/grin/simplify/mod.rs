//! The tidying that follows inlining (Johnsson, sections 2.4 and 2.5). It is no pass of its own:
//! a pass calls it on the functions that it has changed.

mod case_of_case;
mod forward;

use rustc_hash::FxHashSet;

use super::{Block, Exit, Op, Program, Tag, atoms};
use crate::core::Var;

/// One round exposes work for the next, but little is left after this many.
const ROUNDS: usize = 4;

pub fn simplify(program: &Program, body: &mut Block) {
    for _ in 0..ROUNDS {
        case_of_case::split_join_points(body);
        let again = forward::propagate(program, body);
        remove_dead_code(body);
        if !again {
            break;
        }
    }
}

fn remove_dead_code(body: &mut Block) {
    let mut used: FxHashSet<Var> = FxHashSet::default();
    body.rewrite(&mut |block| {
        block.exit.for_each_atom(|atom| used.extend(atom.as_var()));
        block.stmts.reverse();
        block.stmts.retain(|stmt| {
            let needed = has_effect(&stmt.op) || stmt.vars.iter().any(|var| used.contains(var));
            if needed {
                stmt.op.for_each_atom(|atom| used.extend(atom.as_var()));
            }
            needed
        });
        block.stmts.reverse();
        restore_tail_call(block);
    });
}

fn has_effect(op: &Op) -> bool {
    match op {
        // It may be all that shows that the code relies on finding that thunk.
        Op::Fetch(_, Tag::Thunk(_)) => true,
        Op::Unit(_) | Op::Store(_) | Op::Fetch(..) => false,
        Op::Prim(prim, _) => !prim.effect().is_function(),
        _ => true,
    }
}

fn restore_tail_call(block: &mut Block) {
    if let (Some(last), Exit::Return(results)) = (block.stmts.last(), &block.exit)
        && let Op::Call(call) = &last.op
        && atoms(&last.vars) == *results
    {
        block.exit = Exit::Tail(call.clone());
        block.stmts.pop();
    }
}
