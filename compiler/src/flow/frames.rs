//! What each safepoint stores in the frame and reloads from it.
//!
//! A root is stored only if its slot does not already hold it, and reloaded only if it is read
//! before the next call. A slow path does both for itself, so the fast path does neither.

use fixedbitset::FixedBitSet;

use super::dataflow::{Direction, Paths, solve};
use super::liveness::{Liveness, through_instr};
use super::{Call, Function, Home, Instr, Label, Operand, Reg, Safepoint, Variable};

pub struct Frames {
    pub homes: Vec<Home>,
    /// For each instruction of each reachable block, its frame if it is a safepoint.
    pub frames: Vec<Vec<Option<Frame>>>,
}

#[derive(Clone, Default)]
pub struct Frame {
    /// The pointers and spilt registers that are live across the safepoint.
    pub kept: Vec<Reg>,
    pub stores: Vec<Reg>,
    pub reloads: Vec<Reg>,
}

/// The first slots are for pending thunks: the function's own, then that of any one call.
pub fn reserved_slots(function: &Function) -> usize {
    let in_call = function.instrs().any(|instr| pending_of(instr).is_some());
    usize::from(function.pending.is_some()) + usize::from(in_call)
}

pub fn pending_of(instr: &Instr) -> Option<Operand> {
    match instr {
        Instr::Call(_, Call { pending, quiet: false, .. }) => *pending,
        _ => None,
    }
}

/// The registers that keep their value across a safepoint in slots of their own.
pub fn live_across<'a>(instr: &Instr, after: &'a FixedBitSet) -> impl Iterator<Item = Reg> + 'a {
    let mut excluded: Vec<Reg> = pending_of(instr).and_then(Operand::as_reg).into_iter().collect();
    instr.each_def(|reg| excluded.push(reg));
    after.ones().filter(move |reg| !excluded.contains(reg))
}

impl Frames {
    pub fn of(function: &Function) -> Frames {
        let mut homes =
            function.homes.clone().unwrap_or_else(|| vec![Home::default(); function.kinds.len()]);
        let liveness = Liveness::of(function);
        let mut frames: Vec<Vec<Option<Frame>>> =
            function.blocks.iter().map(|block| vec![None; block.instrs.len()]).collect();
        for label in function.reverse_postorder() {
            liveness.walk(label, |at, after| {
                let instr = &function.blocks[label].instrs[at];
                frames[label][at] = instr.safepoint().map(|_| {
                    let in_frame = |&reg: &Reg| {
                        function.is_pointer(reg) || homes[reg].variable == Variable::Spilt
                    };
                    let kept = live_across(instr, after).filter(in_frame).collect();
                    Frame { kept, ..Frame::default() }
                });
            });
        }
        if function.homes.is_none() {
            give_each_root_a_slot(function, &frames, &mut homes);
        }
        let mut plan = Frames { homes, frames };
        if plan.frames.iter().flatten().any(Option::is_some) {
            plan.run(function, Direction::Forward, Paths::All, Frames::store_unsaved);
            plan.run(function, Direction::Backward, Paths::Any, Frames::reload_needed);
        }
        plan
    }

    /// Solves the equations, then leaves the frames as the solution has them.
    fn run(
        &mut self,
        function: &Function,
        direction: Direction,
        paths: Paths,
        transfer: fn(&mut Frames, &Function, Label, &mut FixedBitSet),
    ) {
        // A block's last visit is the one with its final input.
        solve(function, direction, paths, function.kinds.len(), |label, facts| {
            transfer(self, function, label, facts);
        });
    }

    /// The facts are the registers whose slots hold their current values.
    fn store_unsaved(&mut self, function: &Function, label: Label, saved: &mut FixedBitSet) {
        let homes = &self.homes;
        for (instr, frame) in function.blocks[label].instrs.iter().zip(&mut self.frames[label]) {
            if let Some(frame) = frame {
                let in_variable = |&reg: &Reg| homes[reg].variable != Variable::Spilt;
                let roots = frame.kept.iter().copied().filter(in_variable);
                frame.stores = roots.clone().filter(|&reg| !saved[reg]).collect();
                if instr.safepoint() == Some(Safepoint::Call) {
                    saved.clear();
                    saved.extend(roots);
                }
            }
            match *instr {
                Instr::Move(to, Operand::Reg(from)) if homes[to].slot == homes[from].slot => {
                    saved.set(to, saved[from]);
                }
                _ => instr.each_def(|reg| saved.remove(reg)),
            }
        }
    }

    /// The facts are the registers whose variables are read before the next call reloads them.
    fn reload_needed(&mut self, function: &Function, label: Label, needed: &mut FixedBitSet) {
        let (block, homes) = (&function.blocks[label], &self.homes);
        block.exit.each_use(|reg| needed.insert(reg));
        for (instr, frame) in block.instrs.iter().zip(&mut self.frames[label]).rev() {
            if let Some(frame) = frame {
                let wanted = |&reg: &Reg| needed[reg] && homes[reg].variable != Variable::Spilt;
                frame.reloads = frame.kept.iter().copied().filter(wanted).collect();
                if instr.safepoint() == Some(Safepoint::Call) {
                    needed.clear();
                }
                needed.extend(frame.stores.iter().copied());
            }
            through_instr(instr, needed);
        }
    }
}

fn give_each_root_a_slot(function: &Function, frames: &[Vec<Option<Frame>>], homes: &mut [Home]) {
    if let Some(thunk) = function.pending {
        homes[thunk].slot = Some(0);
    }
    let mut unused = reserved_slots(function)..;
    for &reg in frames.iter().flatten().flatten().flat_map(|frame| &frame.kept) {
        homes[reg].slot = homes[reg].slot.or_else(|| unused.next());
    }
}
