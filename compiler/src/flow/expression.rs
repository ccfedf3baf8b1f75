//! The right-hand sides that can be reused or moved, and what invalidates each.

use super::{Function, Instr, Kind, Memory, Operand, Reg};
use crate::core::{Effect, Prim};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expression {
    Copy(Operand),
    Prim(Prim, Vec<Operand>),
    Load(Operand, i64, Memory),
    Eval(Operand),
}

/// How long a value stays good, if none of its operands is assigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifetime {
    Lasting,
    /// It depends on an address, or is a load, which is cheaper to repeat than to keep as a root.
    UntilCollection,
    /// It reads memory that a store, a call or a collection may change.
    UntilStore,
}

impl Expression {
    /// With the register that it is assigned to.
    pub fn of(instr: &Instr) -> Option<(Reg, Expression)> {
        match *instr {
            Instr::Move(reg, source) => Some((reg, Expression::Copy(source))),
            Instr::Load(reg, base, at, memory) => Some((reg, Expression::Load(base, at, memory))),
            Instr::Eval(reg, pointer) => Some((reg, Expression::Eval(pointer))),
            Instr::Prim(Some(reg), prim, ref args)
                if matches!(prim.effect(), Effect::Pure | Effect::Partial | Effect::Read) =>
            {
                Some((reg, Expression::Prim(prim, args.clone())))
            }
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Operand] {
        match self {
            Expression::Copy(a) | Expression::Load(a, ..) | Expression::Eval(a) => {
                std::slice::from_ref(a)
            }
            Expression::Prim(_, args) => args,
        }
    }

    pub fn lifetime(&self, function: &Function) -> Lifetime {
        match self {
            Expression::Copy(_) | Expression::Eval(_) => Lifetime::Lasting,
            Expression::Load(_, _, Memory::Constant) => Lifetime::UntilCollection,
            Expression::Load(_, _, Memory::Volatile) => Lifetime::UntilStore,
            Expression::Prim(prim, args) => {
                match (
                    args.iter().any(|&arg| function.kind_of(arg) == Kind::Pointer),
                    prim.effect(),
                ) {
                    (true, Effect::Pure) => Lifetime::UntilCollection,
                    (true, _) | (_, Effect::Read) => Lifetime::UntilStore,
                    (false, _) => Lifetime::Lasting,
                }
            }
        }
    }
}

/// For an instruction that is not a safepoint.
pub fn changes_memory(instr: &Instr) -> bool {
    match instr {
        Instr::Store(..) | Instr::Update(..) | Instr::Call(..) => true,
        Instr::Prim(_, prim, _) => prim.effect() == Effect::Write,
        _ => false,
    }
}
