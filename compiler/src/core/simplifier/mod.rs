//! The engine behind `simplify` and `inline`.
//!
//! Each definition is rewritten in rounds. A round first counts how each variable occurs, and
//! then makes one traversal that carries a substitution, the facts known about variables, and
//! the context waiting for the current expression. Inlining pays only if its result is
//! simplified on the spot, which is why the two passes share an engine; each rule belongs to one
//! of them and fires only if that pass is on.
//!
//! Binders are unique and code is renamed whenever it is copied, so one substitution serves a
//! whole round, and finished code may be fed through it again.

mod bindings;
mod calls;
mod cases;
mod continuation;
mod facts;
mod fold;
mod joins;
mod occurrences;
mod rules;
#[cfg(test)]
mod tests;
mod top_level;
mod unfolding;

use rustc_hash::FxHashMap;

use super::{Atom, Expr, Lambda, Prim, Rep, Var};
use continuation::Continuation;
use facts::{Facts, Known};
pub use fold::fold;
use joins::Label;
use occurrences::Occurrences;
pub use rules::{COUNTERS, Settings};
use rules::{Rule, Rules};
pub use top_level::simplify_program;

/// The state of one round on one definition.
struct Round<'a, 'b, 'c> {
    rules: &'a mut Rules<'b, 'c>,
    facts: Facts<'a>,
    occurrences: Occurrences,
    replaced: FxHashMap<Var, Atom>,
    /// Right-hand sides on the way to their only use, each with its inlining depth.
    moving: FxHashMap<Var, (Expr, usize)>,
    labels: FxHashMap<Var, Label>,
    /// How many inlined bodies enclose the current expression.
    depth: usize,
    /// How much more code this round may copy in.
    room: usize,
}

impl Round<'_, '_, '_> {
    fn simplify(&mut self, expr: Expr, next: Continuation) -> Expr {
        self.simplify_at(self.depth, expr, next)
    }

    fn simplify_at(&mut self, depth: usize, expr: Expr, next: Continuation) -> Expr {
        let outer = std::mem::replace(&mut self.depth, depth);
        let result = match expr {
            Expr::Atom(atom) => self.evaluate(atom, next),
            Expr::App(function, args) => {
                let args = self.atoms(args);
                self.evaluate(function, next.after_applying(args))
            }
            Expr::Con(con, fields) => self.rebuild(Expr::Con(con, self.atoms(fields)), next),
            Expr::Tuple(parts) => self.rebuild(Expr::Tuple(self.atoms(parts)), next),
            Expr::Prim(prim, args) => self.primitive(prim, self.atoms(args), next),
            Expr::Lam(lambda) => self.lambda(lambda, next),
            Expr::Let(var, rhs, body) => self.let_binding(var, *rhs, *body, next),
            Expr::LetRec(bindings, body) => self.recursive_bindings(bindings, *body, next),
            Expr::Join(point, body) => self.join(*point, *body, next),
            Expr::JoinRec(points, body) => self.recursive_joins(points, *body, next),
            Expr::Jump(label, args) => self.jump(label, self.atoms(args), next),
            Expr::Case(scrutinee, binder, alts) => self.case(*scrutinee, binder, alts, next),
        };
        self.depth = outer;
        result
    }

    fn atom(&self, atom: Atom) -> Atom {
        let replaced = atom.as_var().and_then(|var| self.replaced.get(&var).copied());
        self.facts.canonical(replaced.unwrap_or(atom))
    }

    fn atoms(&self, mut atoms: Vec<Atom>) -> Vec<Atom> {
        atoms.iter_mut().for_each(|atom| *atom = self.atom(*atom));
        atoms
    }

    fn evaluate(&mut self, atom: Atom, next: Continuation) -> Expr {
        if let Some((rhs, depth)) = atom.as_var().and_then(|var| self.moving.remove(&var)) {
            return self.simplify_at(depth, rhs, next);
        }
        let atom = self.atom(atom);
        match (self.facts.get(atom), next) {
            (Some(&Known::EvaluatedAs(value)), next) => self.evaluate(value.into(), next),
            (Some(Known::Diverges), next) => self.abandon(Expr::Atom(atom), next),
            (_, Continuation::Apply(args, next)) => self.call(atom, args, *next),
            (_, next) => self.rebuild(Expr::Atom(atom), next),
        }
    }

    fn primitive(&mut self, prim: Prim, args: Vec<Atom>, next: Continuation) -> Expr {
        if prim.results().is_empty() {
            return self.abandon(Expr::Prim(prim, args), next);
        }
        let folded = match prim {
            Prim::DataToTag => {
                self.facts.constructor(args[0]).map(|(con, _)| Atom::word(con.index as i64))
            }
            _ => fold::fold(prim, &args),
        };
        match folded {
            Some(result) if self.rules.fire(Rule::Fold) => self.rebuild(Expr::Atom(result), next),
            _ => self.rebuild(Expr::Prim(prim, args), next),
        }
    }

    fn lambda(&mut self, lambda: Lambda, next: Continuation) -> Expr {
        if let Continuation::Apply(args, next) = next {
            return self.beta_reduce(lambda, args, *next);
        }
        let body = self.simplify(*lambda.body, Continuation::Stop);
        self.rebuild(Expr::lam(lambda.params, body), next)
    }

    /// Gives a finished expression to whatever is waiting for it.
    fn rebuild(&mut self, expr: Expr, next: Continuation) -> Expr {
        match next {
            Continuation::Stop => expr,
            Continuation::Apply(args, next) => {
                let function = Var::fresh("function", Rep::Value);
                Expr::force(expr, function, self.rebuild(Expr::App(function.into(), args), *next))
            }
            Continuation::Select(select) => self.select(expr, *select),
            Continuation::Shared(shared) => self.select_shared(expr, &shared),
        }
    }

    /// `case error s of alts` becomes `case error s of {}`.
    fn abandon(&mut self, diverging: Expr, next: Continuation) -> Expr {
        let done = match &next {
            Continuation::Stop => return diverging,
            Continuation::Select(select) => select.alts.is_empty(),
            _ => false,
        };
        if done || self.rules.fire(Rule::Unreachable) {
            Expr::case(diverging, Var::fresh("never", Rep::Value), Vec::new())
        } else {
            self.rebuild(diverging, next)
        }
    }

    /// A renamed copy of finished code, ready to be simplified again.
    fn copy(&mut self, expr: &Expr) -> Expr {
        let mut copy = expr.duplicate();
        self.occurrences.analyse(&mut copy, self.rules);
        copy
    }
}
