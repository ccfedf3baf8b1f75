//! Where heap checks are needed.
//!
//! The nursery has room past its limit for all that straight-line code allocates. So one check,
//! before or after, serves every allocation in a stretch without calls or turns of a loop.

use fixedbitset::FixedBitSet;

use super::dataflow::{Direction, Paths, solve};
use super::{Exit, Function, Instr, Kind, Label, Operand};
use crate::core::Effect;

pub struct HeapChecks<'a> {
    function: &'a Function,
    /// The blocks at which a loop turns.
    turns: Vec<bool>,
}

/// What an instruction means for checks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Check,
    Alloc,
    /// Other code runs, which starts a new stretch.
    Break,
    Nothing,
}

fn event(instr: &Instr) -> Event {
    match instr {
        Instr::Check => Event::Check,
        Instr::Alloc(_) => Event::Alloc,
        Instr::Eval(..) => Event::Break,
        Instr::Call(_, call) if !call.quiet => Event::Break,
        Instr::Prim(_, prim, _) if prim.effect() == Effect::Throw => Event::Break,
        _ => Event::Nothing,
    }
}

/// The facts of the forward analysis. Each holds if it does on any path.
const UNCHECKED: usize = 0;
const OWING: usize = 1;

/// The state of the current stretch at a point in a block.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// It may have had no check yet.
    pub unchecked: bool,
    /// It may have allocated, and still need a check.
    pub owing: bool,
}

impl<'a> HeapChecks<'a> {
    pub fn of(function: &'a Function) -> HeapChecks<'a> {
        let mut turns = vec![false; function.blocks.len()];
        let mut placed = turns.clone();
        for label in function.reverse_postorder() {
            placed[label] = true;
            function.blocks[label].exit.successors().for_each(|next| turns[next] |= placed[next]);
        }
        HeapChecks { function, turns }
    }

    /// For each reachable block, the stretch before each instruction and before the exit.
    pub fn stretches(&self) -> Vec<Vec<Stretch>> {
        let mut stretches = vec![Vec::new(); self.function.blocks.len()];
        solve(
            self.function,
            Direction::Forward,
            Paths::Any,
            2,
            |label, facts: &mut FixedBitSet| {
                let starts = label == 0 || self.turns[label];
                let mut now =
                    Stretch { unchecked: starts || facts[UNCHECKED], owing: facts[OWING] };
                stretches[label] = vec![now];
                for instr in &self.function.blocks[label].instrs {
                    match event(instr) {
                        Event::Check => now = Stretch { unchecked: false, owing: false },
                        Event::Alloc => now.owing |= now.unchecked,
                        Event::Break => now.unchecked = true,
                        Event::Nothing => {}
                    }
                    stretches[label].push(now);
                }
                facts.set(UNCHECKED, now.unchecked);
                facts.set(OWING, now.owing);
            },
        );
        stretches
    }

    /// For each reachable block, whether after each instruction every path comes, within the
    /// stretch, to a check or to a return that could have one.
    pub fn anticipated(&self) -> Vec<Vec<bool>> {
        let mut anticipated = vec![Vec::new(); self.function.blocks.len()];
        solve(
            self.function,
            Direction::Backward,
            Paths::All,
            1,
            |label, facts: &mut FixedBitSet| {
                let block = &self.function.blocks[label];
                let mut ahead = match block.exit {
                    Exit::CheckAndReturn(_) | Exit::Trap(_) | Exit::Unreachable => true,
                    _ => facts[0] || checkable_result(self.function, &block.exit).is_some(),
                };
                anticipated[label] = vec![false; block.instrs.len()];
                for (instr, after) in block.instrs.iter().zip(&mut anticipated[label]).rev() {
                    *after = ahead;
                    ahead = event(instr) == Event::Check || ahead && event(instr) != Event::Break;
                }
                facts.set(0, ahead && !self.turns[label]);
            },
        );
        anticipated
    }

    /// A block in which a stretch ends while it still needs a check.
    pub fn unchecked_allocation(&self) -> Option<Label> {
        self.stretches().iter().zip(&self.function.blocks).zip(&self.turns).position(
            |((stretches, block), &turns)| {
                let at_exit = matches!(block.exit, Exit::Return(_) | Exit::Tail(_));
                let ends = block.instrs.iter().map(|instr| event(instr) == Event::Break);
                let ends =
                    ends.chain([at_exit]).enumerate().map(|(at, ends)| ends || at == 0 && turns);
                stretches.iter().zip(ends).any(|(stretch, ends)| stretch.owing && ends)
            },
        )
    }
}

/// The result of a return, if it is all that a collection there would need to keep.
pub fn checkable_result(function: &Function, exit: &Exit) -> Option<Operand> {
    let Exit::Return(results) = exit else { return None };
    let &[result] = &results[..] else { return None };
    // The collector ignores small numbers, whatever they stand for.
    let is_small = result.as_word().is_some_and(|word| (0..1 << 20).contains(&word));
    (is_small || function.kind_of(result) == Kind::Pointer).then_some(result)
}
