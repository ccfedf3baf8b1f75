//! Heap nodes, and the code that evaluates a suspended one.

use internment::Intern;

use super::{Atom, Block, Call, Exit, Op, Stmt, atoms};
use crate::core::{Con, Rep, Var};
use crate::symbol::Symbol;

/// What a node is. Each tag in use needs one header in the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// Has at least one field; a constructor without fields is an `Atom::Con`.
    Con(Con),
    Thunk(Thunk),
    Closure(Closure),
}

/// A suspended call. Its fields are the function's arguments, so they have the representations
/// of its parameters. Evaluating one runs `Thunk::code`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thunk {
    pub function: Symbol,
    pub update: Update,
}

/// What becomes of a thunk when it is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    /// The function returns a `Value`, and the thunk becomes an indirection to it.
    Indirect,
    /// The thunk is unshared: it is evaluated at most once, and its value is not kept.
    Never,
    /// The function returns this constructor's fields, and the thunk becomes that node, so it is
    /// allocated large enough for either. Never the tag of a static node.
    InPlace(Con),
}

/// A function value. The runtime makes its own nodes for partial applications of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Closure {
    /// Takes the closure itself as a `Value`, then the arguments, all of them pointers. It may
    /// have fewer than `arity + 1` parameters, and then ignores the last arguments.
    pub function: Symbol,
    /// At least one. `Void` arguments count.
    pub arity: usize,
    pub fields: Intern<[Rep]>,
}

/// A tag with its fields, in logical order; the layout in memory is the back end's.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub tag: Tag,
    pub fields: Vec<Atom>,
}

impl Node {
    pub fn new(tag: Tag, fields: Vec<Atom>) -> Node {
        Node { tag, fields }
    }
}

impl Tag {
    /// How a pointer to a new node is held. One to a constructor or closure is always properly
    /// tagged, even when kept in a `Lazy` variable or field.
    pub fn rep(self) -> Rep {
        if matches!(self, Tag::Thunk(_)) { Rep::Lazy } else { Rep::Value }
    }

    pub fn as_thunk(self) -> Option<Thunk> {
        if let Tag::Thunk(thunk) = self { Some(thunk) } else { None }
    }

    /// The function that evaluating or applying the node runs.
    pub fn function(self) -> Option<Symbol> {
        match self {
            Tag::Con(_) => None,
            Tag::Thunk(thunk) => Some(thunk.function),
            Tag::Closure(closure) => Some(closure.function),
        }
    }
}

impl Thunk {
    pub fn unshared(self) -> Thunk {
        Thunk { update: Update::Never, ..self }
    }

    /// Evaluates `pointer`, which has this tag and these `fields`, and returns its value.
    pub fn code(self, pointer: Atom, fields: &[Rep]) -> Block {
        let fresh = |rep: Rep| Var::fresh("field", rep);
        let vars: Vec<Var> = fields.iter().copied().map(fresh).collect();
        let args = atoms(&vars);
        let value = Var::fresh("value", Rep::Value);
        let mut stmts = vec![Stmt::new(vars, Op::Fetch(pointer, Tag::Thunk(self)))];
        match self.update {
            Update::Never => {
                stmts.push(Stmt::new(vec![], Op::Spend(pointer)));
                return Block::new(stmts, Exit::Tail(Call::Direct(self.function, args)));
            }
            Update::Indirect => {
                stmts.push(Stmt::new(vec![value], Op::Enter(pointer, self, args)));
                stmts.push(Stmt::new(vec![], Op::Update(pointer, value.into())));
            }
            Update::InPlace(con) => {
                let results: Vec<Var> = con.fields().iter().map(|field| fresh(field.rep)).collect();
                let overwrite = Op::Overwrite(pointer, con, atoms(&results));
                stmts.push(Stmt::new(results, Op::Enter(pointer, self, args)));
                stmts.push(Stmt::new(vec![value], overwrite));
            }
        }
        Block::new(stmts, Exit::Return(vec![value.into()]))
    }
}
