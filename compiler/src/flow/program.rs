//! Programs, functions and basic blocks.

use indexmap::IndexMap;

use super::{Exit, Instr, Label, Object, Operand, Reg};
use crate::core::{Literal, Origin, Rep};
use crate::symbol::Symbol;

/// Functions and static objects have separate name spaces.
#[derive(Clone, Debug)]
pub struct Program {
    pub functions: IndexMap<Symbol, Function>,
    /// A static thunk is a CAF.
    pub statics: IndexMap<Symbol, Object>,
    /// A function without parameters.
    pub entry: Symbol,
}

/// What a register holds. Only pointers are roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Pointer,
    Word,
    Double,
    Float,
}

impl Kind {
    pub fn of(rep: Rep) -> Kind {
        match rep {
            Rep::Lazy | Rep::Value => Kind::Pointer,
            Rep::Word | Rep::Void => Kind::Word,
            Rep::Double => Kind::Double,
            Rep::Float => Kind::Float,
        }
    }

    /// The kind of machine register that it needs.
    pub fn class(self) -> Kind {
        if self == Kind::Pointer { Kind::Word } else { self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub params: Vec<Reg>,
    /// Of each register.
    pub kinds: Vec<Kind>,
    /// The first is the entry, and nothing jumps to it.
    pub blocks: Vec<Block>,
    pub origin: Origin,
    /// In the code of a thunk, the thunk: a black hole at every safepoint, and never reassigned.
    pub pending: Option<Reg>,
    /// Where each register lives. A pass that rewrites the function must drop this.
    pub homes: Option<Vec<Home>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub instrs: Vec<Instr>,
    pub exit: Exit,
}

/// A register's colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Home {
    pub variable: Variable,
    /// Its slot in the frame, if it is ever a root or is spilt.
    pub slot: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variable {
    /// A C variable to itself.
    #[default]
    Own,
    /// One of the numbered C variables of its class.
    Shared(usize),
    /// None: it lives in its slot.
    Spilt,
}

impl Function {
    pub fn new(origin: Origin) -> Function {
        let (params, kinds, blocks) = Default::default();
        Function { params, kinds, blocks, origin, pending: None, homes: None }
    }

    pub fn new_reg(&mut self, kind: Kind) -> Reg {
        self.kinds.push(kind);
        self.kinds.len() - 1
    }

    pub fn new_block(&mut self) -> Label {
        self.blocks.push(Block::default());
        self.blocks.len() - 1
    }

    pub fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.iter().flat_map(|block| &block.instrs)
    }

    pub fn is_pointer(&self, reg: Reg) -> bool {
        self.kinds[reg] == Kind::Pointer
    }

    /// A word constant counts as `Word`, although it may stand for a pointer.
    pub fn kind_of(&self, operand: Operand) -> Kind {
        match operand {
            Operand::Reg(reg) => self.kinds[reg],
            Operand::Lit(Literal::Double(_)) => Kind::Double,
            Operand::Lit(Literal::Float(_)) => Kind::Float,
            Operand::Lit(_) | Operand::Header(_) => Kind::Word,
            Operand::Static(..) | Operand::Sibling(_) => Kind::Pointer,
        }
    }

    /// How many times each register is read.
    pub fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.kinds.len()];
        for block in &self.blocks {
            block.instrs.iter().for_each(|instr| instr.each_use(|reg| counts[reg] += 1));
            block.exit.each_use(|reg| counts[reg] += 1);
        }
        counts
    }

    /// How many times each register is assigned; a parameter is assigned on entry.
    pub fn def_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.kinds.len()];
        self.params.iter().for_each(|&reg| counts[reg] += 1);
        self.instrs().for_each(|instr| instr.each_def(|reg| counts[reg] += 1));
        counts
    }

    /// With a repeat for each repeated edge.
    pub fn predecessors(&self) -> Vec<Vec<Label>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (label, block) in self.blocks.iter().enumerate() {
            block.exit.successors().for_each(|next| predecessors[next].push(label));
        }
        predecessors
    }

    /// The reachable blocks, each before its successors except along a loop's back edge.
    pub fn reverse_postorder(&self) -> Vec<Label> {
        let mut seen = vec![false; self.blocks.len()];
        let mut order = Vec::new();
        let mut stack = vec![(0, self.blocks[0].exit.successors())];
        seen[0] = true;
        while let Some((label, successors)) = stack.last_mut() {
            match successors.next_back() {
                Some(next) if !std::mem::replace(&mut seen[next], true) => {
                    stack.push((next, self.blocks[next].exit.successors()));
                }
                Some(_) => {}
                None => {
                    order.push(*label);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }
}
