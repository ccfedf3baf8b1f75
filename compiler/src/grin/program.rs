//! A whole GRIN program.

use indexmap::IndexMap;

use super::{Atom, Block, Node, Tag};
use crate::core::{Con, Inline, Origin, Rep, Var};
use crate::symbol::Symbol;

/// Functions and static nodes have separate name spaces. Names may hold any character.
#[derive(Clone, Debug)]
pub struct Program {
    pub functions: IndexMap<Symbol, Function>,
    /// Nodes that exist before the program starts. Their fields hold no variables, and may refer
    /// to one another in cycles. A thunk here is a CAF: it has no fields and `Update::Indirect`.
    pub statics: IndexMap<Symbol, Node>,
    /// Running the program calls this function, which has no parameters.
    pub entry: Symbol,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub params: Vec<Var>,
    pub body: Block,
    pub origin: Origin,
    pub inline: Inline,
    pub role: Role,
}

/// The functions that are not `Plain` are the code of thunks from all over the program. They
/// have ordinary bodies, which passes leave alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Applies its first parameter to the others.
    Apply,
    /// Evaluates its parameter, which gives this constructor, and then this pointer field of it.
    /// The collector may replace such a thunk by the field once the parameter is evaluated.
    Select(Con, usize),
}

impl Program {
    /// Unlike `Atom::rep`, this knows which static nodes are values.
    pub fn rep(&self, atom: Atom) -> Rep {
        match atom {
            Atom::Global(name) => self.statics.get(&name).map_or(Rep::Lazy, |node| node.tag.rep()),
            _ => atom.rep(),
        }
    }

    /// How the fields of a node are held; none is `Void`.
    pub fn fields(&self, tag: Tag) -> Vec<Rep> {
        match tag {
            Tag::Con(con) => con.fields().iter().map(|field| field.rep).collect(),
            Tag::Thunk(thunk) => {
                self.functions[&thunk.function].params.iter().map(|param| param.rep).collect()
            }
            Tag::Closure(closure) => closure.fields.to_vec(),
        }
    }
}
