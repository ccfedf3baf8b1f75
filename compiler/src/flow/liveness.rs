//! Which registers may yet be read (Mycroft and Norman, §4).

use fixedbitset::FixedBitSet;

use super::dataflow::{Direction, Paths, solve};
use super::frames::live_across;
use super::{Function, Instr, Label, Operand, Reg};

pub struct Liveness<'a> {
    function: &'a Function,
    at_ends: Vec<FixedBitSet>,
}

impl<'a> Liveness<'a> {
    pub fn of(function: &'a Function) -> Liveness<'a> {
        let registers = function.kinds.len();
        let transfer = |label, live: &mut _| through_block(function, label, live, |_, _| true);
        let at_ends = solve(function, Direction::Backward, Paths::Any, registers, transfer);
        Liveness { function, at_ends }
    }

    /// Visits a block's instructions from last to first, each with its position and the registers
    /// live after it. Gives those live at the block's start.
    pub fn walk(&self, label: Label, mut visit: impl FnMut(usize, &FixedBitSet)) -> FixedBitSet {
        let mut live = self.at_ends[label].clone();
        through_block(self.function, label, &mut live, |at, live| {
            visit(at, live);
            true
        });
        live
    }

    pub fn at_start(&self, label: Label) -> FixedBitSet {
        self.walk(label, |_, _| {})
    }

    /// The pointers that are live across some safepoint.
    pub fn roots(&self) -> FixedBitSet {
        let function = self.function;
        let mut roots = FixedBitSet::with_capacity(function.kinds.len());
        for label in function.reverse_postorder() {
            self.walk(label, |at, after| {
                let instr = &function.blocks[label].instrs[at];
                if instr.safepoint().is_some() {
                    roots.extend(live_across(instr, after).filter(|&reg| function.is_pointer(reg)));
                }
            });
        }
        roots
    }

    /// Visits each assignment with its register, those live or assigned at the same time, and the
    /// one that it copies, if any.
    pub fn each_assignment(&self, mut visit: impl FnMut(Reg, &FixedBitSet, Option<Reg>)) {
        let function = self.function;
        let mut together = self.at_start(0);
        together.extend(function.params.iter().copied());
        function.params.iter().for_each(|&param| visit(param, &together, None));
        for label in function.reverse_postorder() {
            self.walk(label, |at, after| match function.blocks[label].instrs[at] {
                Instr::Move(to, Operand::Reg(from)) => visit(to, after, Some(from)),
                ref instr => {
                    together.clone_from(after);
                    instr.each_def(|reg| together.insert(reg));
                    instr.each_def(|reg| visit(reg, &together, None));
                }
            });
        }
    }
}

/// Turns the registers live at a block's end into those live at its start, counting only the
/// instructions that `counts` accepts, given their position and what is live after them.
pub fn through_block(
    function: &Function,
    label: Label,
    live: &mut FixedBitSet,
    mut counts: impl FnMut(usize, &FixedBitSet) -> bool,
) {
    let block = &function.blocks[label];
    block.exit.each_use(|reg| live.insert(reg));
    for (at, instr) in block.instrs.iter().enumerate().rev() {
        // An exception needs the thunk even where no update follows.
        if instr.safepoint().is_some() {
            live.extend(function.pending);
        }
        if counts(at, live) {
            through_instr(instr, live);
        }
    }
}

pub fn through_instr(instr: &Instr, live: &mut FixedBitSet) {
    instr.each_def(|reg| live.remove(reg));
    instr.each_use(|reg| live.insert(reg));
}
