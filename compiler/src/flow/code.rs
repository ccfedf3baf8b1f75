//! Operands, instructions and the ways a block ends.

use super::{Header, Object};
use crate::core::{Effect, Literal, Prim};
use crate::symbol::Symbol;

/// A virtual register: an index into `Function::kinds`. It may be assigned many times.
pub type Reg = usize;

/// An index into `Function::blocks`.
pub type Label = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    /// Never `Void`. A constructor without fields is a word.
    Lit(Literal),
    /// A key of `Program::statics`, and the pointer's tag.
    Static(Symbol, u8),
    Header(Header),
    /// Only as a field in an `Alloc`: the object at this position in the same instruction.
    Sibling(usize),
}

impl Operand {
    pub fn word(value: i64) -> Operand {
        Operand::Lit(Literal::Word(value))
    }

    pub fn as_reg(self) -> Option<Reg> {
        if let Operand::Reg(reg) = self { Some(reg) } else { None }
    }

    pub fn as_word(self) -> Option<i64> {
        if let Operand::Lit(Literal::Word(value)) = self { Some(value) } else { None }
    }
}

/// What may change the word that a load reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    /// Nothing: it is a field of a constructor or closure.
    Constant,
    /// Any store, call or collection: it is part of a thunk, or a header.
    Volatile,
}

/// An instruction reads all its operands before it assigns any register.
#[derive(Clone, Debug, PartialEq)]
pub enum Instr {
    Move(Reg, Operand),
    /// Without the `Void` operands and results. Word primitives also test the bits of pointers.
    Prim(Option<Reg>, Prim, Vec<Operand>),
    /// From an address and an offset in bytes.
    Load(Reg, Operand, i64, Memory),
    /// Into a thunk, at an offset in bytes, with no write barrier.
    Store(Operand, i64, Operand),
    /// Makes a thunk an indirection to a value, with a write barrier.
    Update(Operand, Operand),
    /// Collects if the nursery is full. An allocation needs a check, either before or after it,
    /// with no call and no turn of a loop between them.
    Check,
    /// Never collects.
    Alloc(Vec<(Reg, Object)>),
    /// Tests the tag, and calls the thunk's code only if it must.
    Eval(Reg, Operand),
    Call(Vec<Reg>, Call),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub args: Vec<Operand>,
    /// A black hole that must throw the same exception if this call throws.
    pub pending: Option<Operand>,
    /// The callee is known neither to collect nor to throw.
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    Direct(Symbol),
    /// Applies the first argument, a function or a thunk, to the others.
    Apply,
    /// Evaluates the only argument; as a tail call.
    Eval,
    /// `catch#`, of an action and a handler.
    Catch,
}

impl Call {
    pub fn new(callee: Callee, args: Vec<Operand>) -> Call {
        Call { callee, args, pending: None, quiet: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    Jump(Label),
    /// The cases are distinct words or headers; the last label is for anything else.
    Switch(Operand, Vec<(Operand, Label)>, Label),
    Return(Vec<Operand>),
    /// A heap check at which this pointer is the only root, and then its return.
    CheckAndReturn(Operand),
    Tail(Call),
    /// A fatal error.
    Trap(Symbol),
    #[default]
    Unreachable,
}

/// How an instruction can come to collect or to unwind the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Safepoint {
    /// Only on a path of its own, which can save and reload the roots.
    Slow,
    /// Inside a call that is always made.
    Call,
}

/// The same walk over operands, once by shared and once by unique reference.
macro_rules! operand_walks {
    ($name:ident $($unique:tt)?) => {
        impl Instr {
            pub fn $name(&$($unique)? self, mut visit: impl FnMut(&$($unique)? Operand)) {
                match self {
                    Instr::Move(_, a) | Instr::Load(_, a, ..) | Instr::Eval(_, a) => visit(a),
                    Instr::Store(a, _, b) | Instr::Update(a, b) => {
                        visit(a);
                        visit(b);
                    }
                    Instr::Prim(_, _, args) => args.into_iter().for_each(visit),
                    Instr::Check => {}
                    Instr::Alloc(objects) => {
                        for (_, Object { fields, .. }) in objects {
                            fields.into_iter().for_each(&mut visit);
                        }
                    }
                    Instr::Call(_, Call { args, pending, .. }) => {
                        args.into_iter().chain(pending).for_each(visit)
                    }
                }
            }
        }

        impl Exit {
            pub fn $name(&$($unique)? self, mut visit: impl FnMut(&$($unique)? Operand)) {
                match self {
                    Exit::Switch(a, ..) | Exit::CheckAndReturn(a) => visit(a),
                    Exit::Return(args) | Exit::Tail(Call { args, .. }) => {
                        args.into_iter().for_each(visit)
                    }
                    Exit::Jump(_) | Exit::Trap(_) | Exit::Unreachable => {}
                }
            }
        }
    };
}

operand_walks!(each_operand);
operand_walks!(each_operand_mut mut);

impl Instr {
    pub fn each_use(&self, mut visit: impl FnMut(Reg)) {
        self.each_operand(|operand| operand.as_reg().into_iter().for_each(&mut visit));
    }

    pub fn each_def(&self, mut visit: impl FnMut(Reg)) {
        match self {
            Instr::Move(reg, _) | Instr::Load(reg, ..) | Instr::Eval(reg, _) => visit(*reg),
            Instr::Prim(result, ..) => result.iter().copied().for_each(visit),
            Instr::Alloc(objects) => objects.iter().for_each(|(reg, _)| visit(*reg)),
            Instr::Call(results, _) => results.iter().copied().for_each(visit),
            Instr::Store(..) | Instr::Update(..) | Instr::Check => {}
        }
    }

    pub fn safepoint(&self) -> Option<Safepoint> {
        match self {
            Instr::Check | Instr::Eval(..) => Some(Safepoint::Slow),
            Instr::Call(_, call) if !call.quiet => Some(Safepoint::Call),
            Instr::Prim(_, prim, _)
                if prim.effect().may_collect() || prim.effect() == Effect::Throw =>
            {
                Some(Safepoint::Call)
            }
            _ => None,
        }
    }
}

impl Exit {
    pub fn each_use(&self, mut visit: impl FnMut(Reg)) {
        self.each_operand(|operand| operand.as_reg().into_iter().for_each(&mut visit));
    }

    /// With repeats.
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Label> + Clone {
        let (cases, last) = match self {
            Exit::Jump(label) => (&[][..], Some(*label)),
            Exit::Switch(_, cases, default) => (&cases[..], Some(*default)),
            _ => (&[][..], None),
        };
        cases.iter().map(|&(_, label)| label).chain(last)
    }

    pub fn retarget(&mut self, mut change: impl FnMut(Label) -> Label) {
        match self {
            Exit::Jump(label) => *label = change(*label),
            Exit::Switch(_, cases, default) => {
                cases.iter_mut().for_each(|(_, label)| *label = change(*label));
                *default = change(*default);
            }
            _ => {}
        }
    }
}
