//! Statements and control flow.
//!
//! No variable is `Void`, and none is bound twice in the program. An atom has the representation
//! of the place it goes to, except that a `Value` may go where a `Lazy` is expected, and that
//! `Literal::Void` may go anywhere: it is a filler that nothing looks at but the collector.
//! `Atom::Global` is a key of `Program::statics`. Nothing is ever evaluated implicitly.

use super::{Atom, Node, Tag, Thunk};
use crate::core::{Con, Literal, Prim, Var};
use crate::symbol::Symbol;

pub const FILLER: Atom = Atom::Lit(Literal::Void);

/// Statements in order, then a transfer of control. Variables scope over the rest of the block.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub exit: Exit,
}

/// Runs an operation and binds its results.
#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub vars: Vec<Var>,
    pub op: Op,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// A copy. Copying a `Lazy` to a `Value` states that it is evaluated and properly tagged.
    Unit(Atom),
    /// Allocates one node for each variable. The fields may mention any of those variables.
    Store(Vec<Node>),
    /// Binds every field of a node known to have this tag; unused ones need no load. The pointer
    /// is a `Value`, or for a thunk a `Lazy` whose tag was seen with no collection since.
    /// A field may be bound as `Value` where the tag says `Lazy`, which states that it is one.
    Fetch(Atom, Tag),
    /// The variables say how the results are held. There may be fewer variables than results, or
    /// more: the surplus then hold rubbish, and are not used on the path that is taken.
    Call(Call),
    /// Black-holes a thunk that has this tag, and calls its function. If the call throws, the
    /// thunk is left to throw the same. Otherwise an `Update` or `Overwrite` of it follows.
    Enter(Atom, Thunk, Vec<Atom>),
    /// Makes a thunk, entered or not, an indirection to a `Value`. No result.
    Update(Atom, Atom),
    /// Makes an `Update::InPlace` thunk this constructor, and gives the `Value`. Older pointers
    /// to it stay untagged, and evaluate to that value. May allocate and indirect instead.
    Overwrite(Atom, Con, Vec<Atom>),
    /// Marks an unshared thunk as used: it no longer keeps its fields alive, and evaluating it
    /// again is a fatal error. No result.
    Spend(Atom),
    /// Operands and results are those of the table without the `Void` ones. `catch#` applies its
    /// action to a filler, and its handler to the exception and a filler.
    Prim(Prim, Vec<Atom>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    /// One argument for each parameter.
    Direct(Symbol, Vec<Atom>),
    /// Gives the `Value` of a pointer.
    Eval(Atom),
    /// Evaluates a function if it is `Lazy`, and applies it to one or more pointers or fillers,
    /// which may be more or fewer than its arity.
    Apply(Atom, Vec<Atom>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    /// The paper's `unit` in tail position, with any number of results. A function declares no
    /// result shape: each result travels as a word, and its position alone says where.
    Return(Vec<Atom>),
    /// Must not grow the stack.
    Tail(Call),
    /// Takes the first arm that matches; one does. If the last is reached it needs no test.
    Case(Atom, Vec<Arm>),
    /// Labelled blocks, in scope in the block and in one another, so they may form loops.
    Join(Vec<JoinPoint>, Box<Block>),
    /// Assigns the parameters of a join point, all at once, and goes there.
    Jump(Var, Vec<Atom>),
    /// A fatal error with this message: a claim of the analysis was found false.
    Trap(Symbol),
    /// Control never gets here, as after a call that does not return.
    #[default]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct JoinPoint {
    pub label: Var,
    pub params: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
}

/// Patterns bind nothing; an arm fetches the fields it wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Word(i64),
    /// Of a `Value` of the constructor's type.
    Con(Con),
    /// Compares the header: a closure tag for a `Value` that is a function, or a thunk tag for a
    /// `Lazy`. Thunk tags come after an `Evaluated` arm, unless the pointer is surely untagged.
    Node(Tag),
    /// Of a `Lazy`, and the first arm: the pointer is tagged, so it is a `Value`.
    Evaluated,
    /// Of a `Lazy`, after `Evaluated`: any thunk that has not been entered, so not an indirection,
    /// a black hole or an overwritten thunk. Only the checking mode uses it.
    Suspended,
    /// The last arm.
    Default,
}

impl Block {
    pub fn new(stmts: Vec<Stmt>, exit: Exit) -> Block {
        Block { stmts, exit }
    }
}

impl From<Exit> for Block {
    fn from(exit: Exit) -> Block {
        Block::new(Vec::new(), exit)
    }
}

impl Stmt {
    pub fn new(vars: Vec<Var>, op: Op) -> Stmt {
        Stmt { vars, op }
    }
}

impl Arm {
    pub fn new(pattern: Pattern, body: impl Into<Block>) -> Arm {
        Arm { pattern, body: body.into() }
    }
}
