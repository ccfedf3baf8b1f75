//! Which calls need no frame.
//!
//! A function that collects only on its way to failing does not resume its caller afterwards. So
//! the caller need save no roots for it, unless the exception must find a pending thunk there.

use crate::flow::{Callee, Exit, Function, Instr, Program};
use crate::graph::components;

/// When a function may collect, throw, or write to the stack of roots.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Noise {
    Never,
    /// Only if it does not then return.
    Failing,
    Any,
}

#[derive(Clone, Copy)]
struct Summary {
    noise: Noise,
    returns: bool,
}

/// Callees first. `colour` runs on each function once its calls are marked, and says whether it
/// spills, which needs the caller's frame to be out of the way.
pub fn mark_calls(program: &mut Program, mut colour: impl FnMut(&mut Function) -> bool) {
    let callees: Vec<Vec<usize>> =
        program.functions.values().map(|f| callees(program, f)).collect();
    let mut summaries = vec![Summary { noise: Noise::Never, returns: true }; callees.len()];
    for component in components(&callees) {
        // Functions that call one another share one level: the lowest that is true of them all.
        for noise in [Noise::Never, Noise::Failing, Noise::Any] {
            component.members.iter().for_each(|&at| summaries[at].noise = noise);
            let mut holds = true;
            for &at in &component.members {
                mark_function(program, at, &summaries);
                let summary = summarise(program, &program.functions[at], &summaries);
                summaries[at].returns = summary.returns;
                holds &= summary.noise <= noise;
            }
            let spills = |spills, &at: &usize| colour(&mut program.functions[at]) | spills;
            if holds && !component.members.iter().fold(false, spills) {
                break;
            }
        }
    }
}

fn index_of(program: &Program, callee: Callee) -> Option<usize> {
    if let Callee::Direct(name) = callee { program.functions.get_index_of(&name) } else { None }
}

fn callees(program: &Program, function: &Function) -> Vec<usize> {
    let calls = function.instrs().filter_map(|instr| match instr {
        Instr::Call(_, call) => Some(call),
        _ => None,
    });
    let tail_calls = function.blocks.iter().filter_map(|block| match &block.exit {
        Exit::Tail(call) => Some(call),
        _ => None,
    });
    calls.chain(tail_calls).filter_map(|call| index_of(program, call.callee)).collect()
}

fn summary_of(program: &Program, callee: Callee, summaries: &[Summary]) -> Summary {
    index_of(program, callee)
        .map_or(Summary { noise: Noise::Any, returns: true }, |at| summaries[at])
}

fn mark_function(program: &mut Program, at: usize, summaries: &[Summary]) {
    let is_thunk = program.functions[at].pending.is_some();
    let mut blocks = std::mem::take(&mut program.functions[at].blocks);
    for instr in blocks.iter_mut().flat_map(|block| &mut block.instrs) {
        if let Instr::Call(_, call) = instr {
            let tolerated =
                if is_thunk || call.pending.is_some() { Noise::Never } else { Noise::Failing };
            call.quiet = summary_of(program, call.callee, summaries).noise <= tolerated;
        }
    }
    program.functions[at].blocks = blocks;
}

fn summarise(program: &Program, function: &Function, summaries: &[Summary]) -> Summary {
    let of = |callee| summary_of(program, callee, summaries);
    let mut may_return = vec![false; function.blocks.len()];
    let mut waiting: Vec<usize> = (0..function.blocks.len())
        .filter(|&label| match &function.blocks[label].exit {
            Exit::Return(_) | Exit::CheckAndReturn(_) => true,
            Exit::Tail(call) => of(call.callee).returns,
            _ => false,
        })
        .collect();
    let predecessors = function.predecessors();
    while let Some(label) = waiting.pop() {
        if !std::mem::replace(&mut may_return[label], true) {
            waiting.extend(&predecessors[label]);
        }
    }
    let noises = function.blocks.iter().zip(&may_return).map(|(block, &may_return)| {
        let at_exit = match &block.exit {
            Exit::CheckAndReturn(_) => Noise::Any,
            Exit::Tail(call) => of(call.callee).noise,
            _ => Noise::Never,
        };
        let noises = block.instrs.iter().map(|instr| match instr {
            Instr::Call(_, call) if call.quiet => of(call.callee).noise,
            _ if instr.safepoint().is_some() => Noise::Any,
            _ => Noise::Never,
        });
        noises.fold(at_exit, Noise::max).min(if may_return { Noise::Any } else { Noise::Failing })
    });
    Summary { noise: noises.fold(Noise::Never, Noise::max), returns: may_return[0] }
}
