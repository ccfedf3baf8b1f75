//! What calling each known function costs and gives.

use rustc_hash::FxHashMap;

use crate::core::{Atom, Expr, Inline, Prim, Program, Rep};

#[derive(Clone, Copy, Default)]
struct Callee {
    arity: usize,
    fails: bool,
    boxed: bool,
}

pub struct Callees(FxHashMap<Atom, Callee>);

impl Callees {
    pub fn new(program: &Program) -> Callees {
        let functions = program.defs.iter().filter_map(|(name, def)| {
            let arity = def.lambda()?.params.len();
            Some((Atom::Global(*name), Callee { arity, ..Callee::default() }))
        });
        Callees(functions.collect())
    }

    pub fn learn(&mut self, name: Atom, inline: Inline, rhs: &mut Expr) {
        let (arity, body) = match rhs {
            Expr::Lam(lambda) => (lambda.params.len(), &mut *lambda.body),
            constant if matches!(name, Atom::Global(_)) => (0, constant),
            _ => return self.forget(name),
        };
        let (mut returns, mut loops) = (inline == Inline::Never, false);
        body.for_each_tail_mut(&mut |tail| returns |= !self.fails(tail));
        // A loop without an exit has no tails either.
        if !returns {
            body.walk(&mut |expr| loops |= matches!(expr, Expr::JoinRec(..)));
        }
        let boxed = self.gives_box(body);
        self.0.insert(name, Callee { arity, fails: !returns && !loops, boxed });
    }

    /// Definitions may share a variable.
    fn forget(&mut self, name: Atom) {
        self.0.remove(&name);
    }

    pub fn is_partial(&self, function: Atom, args: &[Atom]) -> bool {
        self.0.get(&function).is_some_and(|callee| args.len() < callee.arity)
    }

    /// Whether a call, atom or primitive is sure to throw.
    pub fn fails(&self, leaf: &Expr) -> bool {
        let (function, given) = match leaf {
            Expr::Atom(atom) => (atom, 0),
            Expr::App(function, args) => (function, args.len()),
            _ => return matches!(leaf, Expr::Prim(Prim::Raise, _)),
        };
        self.0.get(function).is_some_and(|callee| callee.fails && given >= callee.arity)
    }

    /// Whether some tail shows that the result is one that a thunk can have.
    pub fn gives_box(&self, expr: &mut Expr) -> bool {
        let mut boxed = false;
        expr.for_each_tail_mut(&mut |tail| {
            boxed |= match tail {
                _ if self.fails(tail) => false,
                Expr::App(function, args) => self.0.get(function).is_some_and(|callee| {
                    args.len() < callee.arity || args.len() == callee.arity && callee.boxed
                }),
                Expr::Atom(atom) if atom.rep() == Rep::Lazy => true,
                _ => tail.is_value(),
            };
        });
        boxed
    }
}
