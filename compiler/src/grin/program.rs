//! A whole GRIN program.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Atom, Block, FILLER, Node, Op, Stmt, Tag};
use crate::core::{Con, Inline, Origin, Rep, Var};
use crate::symbol::Symbol;

/// Functions and static nodes have separate name spaces. Names may hold any character.
#[derive(Clone, Debug)]
pub struct Program {
    pub functions: IndexMap<Symbol, Function>,
    /// Nodes that exist before the program starts. Their fields hold no variables, and may refer
    /// to one another in cycles. A thunk here is a CAF: `Update::Indirect`, and no pointer fields.
    pub statics: IndexMap<Symbol, Node>,
    /// Running the program calls this function, which has no parameters.
    pub entry: Symbol,
    /// Static nodes marked `NOINLINE`, whose contents no pass may use.
    pub opaque: BTreeSet<Symbol>,
    /// Whether passes guard what the analysis claims with traps.
    pub checked: bool,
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

impl Function {
    pub fn new(params: Vec<Var>, body: Block, origin: Origin) -> Function {
        Function { params, body, origin, inline: Inline::Auto, role: Role::Plain }
    }
}

impl Program {
    /// A program with nothing in it yet.
    pub fn new(entry: Symbol) -> Program {
        let (functions, statics) = (IndexMap::new(), IndexMap::new());
        Program { functions, statics, entry, opaque: BTreeSet::new(), checked: false }
    }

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

    /// `atom` as it may be put where `rep` is expected. A `Lazy` that goes to a `Value` must be
    /// evaluated. Representations disagree in any other way only in code that never runs.
    pub fn coerce(&self, atom: Atom, rep: Rep, stmts: &mut Vec<Stmt>) -> Atom {
        match (self.rep(atom), rep) {
            (Rep::Lazy, Rep::Value) => {
                let value = Var::fresh(atom.as_var().map_or("value".into(), |var| var.name), rep);
                stmts.push(Stmt::new(vec![value], Op::Unit(atom)));
                value.into()
            }
            (Rep::Value, Rep::Lazy) => atom,
            (found, _) if found == rep => atom,
            _ => FILLER,
        }
    }

    /// One atom for each of `places`, as when a call binds the `results` of a function.
    pub fn coerce_all(&self, results: &[Atom], places: &[Var], stmts: &mut Vec<Stmt>) -> Vec<Atom> {
        let results = results.iter().copied().chain(std::iter::repeat(FILLER));
        results.zip(places).map(|(atom, place)| self.coerce(atom, place.rep, stmts)).collect()
    }

    /// Removes the functions and static nodes that the entry cannot reach.
    pub fn prune(&mut self) {
        let (mut functions, mut statics) = (FxHashSet::default(), FxHashSet::default());
        let (mut called, mut mentioned) = (vec![self.entry], Vec::<Atom>::new());
        loop {
            if let Some(atom) = mentioned.pop() {
                if let Atom::Global(name) = atom
                    && statics.insert(name)
                {
                    called.extend(self.statics[&name].tag.function());
                    mentioned.extend(&self.statics[&name].fields);
                }
                continue;
            }
            let Some(name) = called.pop() else { break };
            if functions.insert(name) {
                let body = &self.functions[&name].body;
                body.for_each_callee(|callee| called.push(callee));
                body.for_each_tag(|tag| called.extend(tag.function()));
                body.walk(&mut |block| block.for_each_atom(|atom| mentioned.push(*atom)));
            }
        }
        self.functions.retain(|name, _| functions.contains(name));
        self.statics.retain(|name, _| statics.contains(name));
    }
}
