//! The values and states of symbolic execution, and their shapes, by which a state is recognised.

use std::collections::BTreeMap;

use crate::core::{Rep, Var};
use crate::grin::liveness::Place;
use crate::grin::*;
use crate::symbol::Symbol;

#[derive(Clone)]
pub enum Value {
    /// An atom of the new code.
    Atom(Atom),
    /// The same, and known to point to this closure.
    Closure(Atom, Closure),
    /// A node that has not been stored. Only one variable holds it, unless it is a box.
    Node(Virtual),
}

#[derive(Clone)]
pub struct Virtual {
    pub tag: Tag,
    pub fields: Vec<(Value, Rep)>,
    /// It is a producer's thunk, or holds one.
    pub is_stream: bool,
}

impl Value {
    pub fn is_virtual(&self) -> bool {
        matches!(self, Value::Node(_))
    }

    pub fn is_stream(&self) -> bool {
        matches!(self, Value::Node(node) if node.is_stream)
    }

    /// A constructor without pointers: two copies of it share no work.
    pub fn is_box(&self) -> bool {
        matches!(self, Value::Node(Virtual { tag: Tag::Con(_), fields, .. })
            if fields.iter().all(|(_, rep)| !rep.is_pointer()))
    }

    /// How many of the unstored nodes here have a tag that `counts`.
    pub fn count(&self, counts: &impl Fn(Tag) -> bool) -> usize {
        let Value::Node(node) = self else { return 0 };
        let inside: usize = node.fields.iter().map(|(field, _)| field.count(counts)).sum();
        inside + usize::from(counts(node.tag))
    }

    /// Replaces each atom by a new variable, and records that and everything else in `outline`.
    fn generalise(&mut self, rep: Rep, outline: &mut Outline) {
        let (atom, mark) = match self {
            Value::Atom(atom) => (atom, Mark::Hole),
            Value::Closure(atom, closure) => (atom, Mark::Closure(*closure)),
            Value::Node(node) => {
                outline.shape.push(Mark::Node(node.tag));
                return node
                    .fields
                    .iter_mut()
                    .for_each(|(field, rep)| field.generalise(*rep, outline));
            }
        };
        let rep = if mark == Mark::Hole { rep } else { Rep::Value };
        let param = Var::fresh(atom.as_var().map_or("x".into(), |var| var.name), rep);
        outline.shape.push(mark);
        outline.args.push(std::mem::replace(atom, param.into()));
        outline.params.push(param);
    }
}

/// A place in a function's code, with the values of the variables there.
#[derive(Clone)]
pub struct Activation<'a> {
    pub function: Symbol,
    pub block: &'a Block,
    pub stmt: usize,
    pub values: BTreeMap<Var, Value>,
}

impl<'a> Activation<'a> {
    /// Of a caller: the variables that its call binds.
    pub fn awaited(&self) -> &'a [Var] {
        &self.block.stmts[self.stmt - 1].vars
    }

    /// Like `State::generalise`, at a function's start. The shape outlasts changes to its code.
    pub fn generalise_entry(&mut self, params: &[Var]) -> Outline {
        let mut outline =
            Outline { shape: vec![Mark::Function(self.function)], ..Outline::default() };
        for param in params {
            self.values.entry(*param).and_modify(|value| value.generalise(param.rep, &mut outline));
        }
        outline
    }

    pub fn place(&self) -> Place {
        Place::new(self.block, self.stmt)
    }
}

#[derive(Clone)]
pub struct State<'a> {
    pub current: Activation<'a>,
    /// The unfolded calls, innermost last. Each is just after the statement that made the call.
    pub callers: Vec<Activation<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    Place(Place),
    Function(Symbol),
    Hole,
    Closure(Closure),
    Node(Tag),
}

/// A state as a call of code that all states of its shape can share.
#[derive(Default)]
pub struct Outline {
    pub shape: Vec<Mark>,
    pub params: Vec<Var>,
    pub args: Vec<Atom>,
}

impl<'a> State<'a> {
    /// The same state at the start of another block of its function.
    pub fn at(mut self, block: &'a Block) -> State<'a> {
        (self.current.block, self.current.stmt) = (block, 0);
        self
    }

    pub fn holds_stream(&self) -> bool {
        let all = self.callers.iter().chain([&self.current]);
        all.flat_map(|activation| activation.values.values()).any(Value::is_stream)
    }

    /// Leaves the state in terms of the outline's parameters.
    pub fn generalise(&mut self) -> Outline {
        let mut outline = Outline::default();
        for activation in self.callers.iter_mut().chain([&mut self.current]) {
            outline.shape.push(Mark::Place(activation.place()));
            activation
                .values
                .iter_mut()
                .for_each(|(var, value)| value.generalise(var.rep, &mut outline));
        }
        outline
    }
}
