//! Finds the producers: functions that return a node with a thunk in it for making the next.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::Mark;
use crate::core::{Inline, Var};
use crate::graph::components;
use crate::grin::workers::yields;
use crate::grin::*;
use crate::symbol::Symbol;

pub struct Streams {
    producers: FxHashSet<Symbol>,
    /// Functions that never return, which are not worth unfolding.
    failing: FxHashSet<Symbol>,
    opened: FxHashSet<Thunk>,
    /// The functions that earlier fusions made, by the shape of the call.
    specialisations: FxHashMap<Vec<Mark>, Symbol>,
}

impl Streams {
    /// A producer can reach a cycle of tail calls and returned thunks that has a thunk in it.
    pub fn of(program: &Program) -> Streams {
        let (names, yields) = (program.names(), yields(program));
        let lazy: Vec<Vec<usize>> = program
            .functions
            .values()
            .map(|f| program.indices(&returned_thunks(&f.body)))
            .collect();
        let both = |(name, lazy): (&Symbol, &Vec<usize>)| {
            [program.indices(&yields[name].tail_calls), lazy.clone()].concat()
        };
        let edges: Vec<Vec<usize>> = names.iter().zip(&lazy).map(both).collect();
        let mut producers = FxHashSet::default();
        for group in components(&edges).into_iter().map(|component| component.members) {
            let produces = |member: &usize| {
                lazy[*member].iter().any(|next| group.binary_search(next).is_ok())
                    || edges[*member].iter().any(|next| producers.contains(&names[*next]))
            };
            if group.iter().any(produces) {
                producers.extend(group.iter().map(|member| names[*member]));
            }
        }
        let failing = names.into_iter().filter(|name| !yields[name].returns).collect();
        Streams {
            producers,
            failing,
            opened: program.opened_thunks(),
            specialisations: FxHashMap::default(),
        }
    }

    /// Takes note of new functions. Those that return thunks of one another are fused producers.
    pub fn add(&mut self, program: &Program, made: Vec<(Vec<Mark>, Symbol)>) {
        let names: Vec<Symbol> = made.iter().map(|(_, name)| *name).collect();
        self.specialisations.extend(made);
        let continues = |next: &Symbol| names.contains(next) || self.producers.contains(next);
        let produces =
            |name: &&Symbol| returned_thunks(&program.functions[*name].body).iter().any(continues);
        let producers: Vec<Symbol> = names.iter().filter(produces).copied().collect();
        self.producers.extend(producers);
    }

    pub fn specialisation(&self, shape: &[Mark]) -> Option<Symbol> {
        self.specialisations.get(shape).copied()
    }

    pub fn is_producer(&self, function: Symbol) -> bool {
        self.producers.contains(&function)
    }

    pub fn may_unfold(&self, name: Symbol, function: &Function) -> bool {
        function.inline != Inline::Never && !self.failing.contains(&name)
    }

    /// Whether evaluating the thunk is just a call, and nothing depends on its tag.
    pub fn is_plain_call(&self, program: &Program, thunk: Thunk) -> bool {
        let function = &program.functions[&thunk.function];
        self.may_unfold(thunk.function, function)
            && !matches!(function.role, Role::Select(..))
            && !matches!(thunk.update, Update::InPlace(_))
            && !self.opened.contains(&thunk)
    }

    /// The variables bound to a call or a thunk of a producer, and then passed on or looked at.
    pub fn sources(&self, body: &Block) -> Vec<Var> {
        let (mut sources, mut consumed) = (Vec::new(), FxHashSet::default());
        body.walk(&mut |block| {
            for Stmt { vars, op } in &block.stmts {
                let function = match op {
                    Op::Call(Call::Direct(function, _)) => Some(*function),
                    Op::Store(nodes) => nodes[0].tag.as_thunk().map(|thunk| thunk.function),
                    _ => None,
                };
                if let (Some(function), [var]) = (function, &vars[..]) {
                    sources.extend(self.is_producer(function).then_some(*var));
                }
                if function.is_some() || matches!(op, Op::Call(Call::Eval(_))) {
                    op.for_each_atom(|atom| consumed.extend(atom.as_var()));
                }
            }
            if matches!(block.exit, Exit::Tail(Call::Direct(..)) | Exit::Jump(..)) {
                block.exit.for_each_atom(|atom| consumed.extend(atom.as_var()));
            }
        });
        sources.retain(|source| consumed.contains(source));
        if !sources.is_empty() {
            let repeated = liveness::repeated(body);
            sources.retain(|source| !repeated.contains(source));
        }
        sources
    }
}

/// The functions of the new thunks in the new constructors that `body` returns.
fn returned_thunks(body: &Block) -> Vec<Symbol> {
    let (mut stored, mut returned): (FxHashMap<Atom, &Node>, Vec<Atom>) = Default::default();
    body.walk(&mut |block| {
        for Stmt { vars, op } in &block.stmts {
            if let (Op::Store(nodes), [var]) = (op, &vars[..]) {
                stored.insert((*var).into(), &nodes[0]);
            }
        }
        if let Exit::Return(results) = &block.exit {
            returned
                .extend(results.iter().filter(|result| result.rep() == crate::core::Rep::Value));
        }
    });
    let mut functions = Vec::new();
    while let Some(pointer) = returned.pop() {
        match stored.remove(&pointer) {
            Some(Node { tag: Tag::Con(_), fields }) => returned.extend(fields),
            Some(Node { tag: Tag::Thunk(thunk), .. }) => functions.push(thunk.function),
            _ => {}
        }
    }
    functions
}
