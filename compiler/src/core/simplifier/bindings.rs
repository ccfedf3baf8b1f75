//! The rules for `let` and `letrec`.

use super::Round;
use super::continuation::Continuation;
use super::rules::Rule;
use crate::core::{Atom, Binding, Expr, Inline, Rep, Var};

impl Round<'_, '_, '_> {
    pub(super) fn let_binding(
        &mut self,
        var: Var,
        rhs: Expr,
        body: Expr,
        next: Continuation,
    ) -> Expr {
        if var.inline == Inline::Never {
            let rhs = self.simplify(rhs, Continuation::Stop);
            return self.keep(var, rhs, body, next);
        }
        if self.rule_for_moving(var, &rhs).is_some_and(|rule| self.rules.fire(rule)) {
            self.moving.insert(var, (rhs, self.depth));
            return self.simplify(body, next);
        }
        // Floating before simplifying keeps deeply nested constants linear.
        if has_lets(&rhs) && rhs.under_lets().is_value() && self.rules.fire(Rule::FloatLet) {
            let (floated, rhs) = rhs.peel_lets();
            return self.simplify(Expr::lets(floated, Expr::let_in(var, rhs, body)), next);
        }
        let rhs = self.simplify(rhs, Continuation::Stop);
        let inner = rhs.under_lets();
        let finished = match inner {
            Expr::Atom(atom) => self.facts.is_evaluated(*atom),
            inner => self.facts.is_finished(inner),
        };
        let (floated, rhs) = if has_lets(&rhs) && finished && self.rules.fire(Rule::FloatLet) {
            rhs.peel_lets()
        } else {
            (Vec::<Binding>::new(), rhs)
        };
        let bound = match rhs {
            Expr::Atom(atom) if self.rules.fire(Rule::Alias) => {
                self.replaced.insert(var, atom);
                self.simplify(body, next)
            }
            rhs => self.keep(var, rhs, body, next),
        };
        Expr::lets(floated, bound)
    }

    fn keep(&mut self, var: Var, rhs: Expr, body: Expr, next: Continuation) -> Expr {
        let var = self.define(var, &rhs);
        Expr::let_in(var, rhs, self.simplify(body, next))
    }

    /// The rule that would move a right-hand side to its only use without repeating work.
    fn rule_for_moving(&self, var: Var, rhs: &Expr) -> Option<Rule> {
        let seen = self.occurrences.of(var);
        if seen.count != 1 || seen.as_argument {
            return None;
        }
        let runs_once = !seen.repeated && (!seen.in_action || seen.performed);
        match rhs {
            Expr::Lam(_) if seen.called => Some(Rule::InlineOnce),
            // Inside another thunk, the collector could no longer do the selection.
            _ if seen.in_thunk && rhs.is_selector() => None,
            _ => runs_once.then_some(Rule::MoveThunk),
        }
    }

    /// Records what `var` is bound to, and returns it as a `Value` if it is one.
    pub(super) fn define(&mut self, var: Var, rhs: &Expr) -> Var {
        let var = self.promote(var, rhs);
        let unfold = self.rules.allows(Rule::Inline) && !self.occurrences.is_dead(var);
        self.facts.set(var.into(), self.facts.describe(rhs, var.inline, unfold));
        var
    }

    fn promote(&mut self, var: Var, rhs: &Expr) -> Var {
        if var.rep == Rep::Value || !rhs.is_value() {
            return var;
        }
        let value = var.with_rep(Rep::Value);
        self.replaced.insert(var, Atom::Var(value));
        value
    }

    pub(super) fn recursive_bindings(
        &mut self,
        bindings: Vec<(Var, Expr)>,
        body: Expr,
        next: Continuation,
    ) -> Expr {
        let mut members = Vec::with_capacity(bindings.len());
        for (var, rhs) in bindings {
            if has_lets(&rhs) && rhs.under_lets().is_value() && self.rules.fire(Rule::FloatLet) {
                let (floated, rhs) = rhs.peel_lets();
                members.extend(floated.into_iter().flat_map(Binding::into_members));
                members.push((var, rhs));
            } else {
                members.push((var, rhs));
            }
        }
        for (var, rhs) in &mut members {
            *var = self.promote(*var, rhs);
            if let Expr::Lam(_) = rhs {
                self.facts.set((*var).into(), self.facts.describe(rhs, var.inline, false));
            }
        }
        for (_, rhs) in &mut members {
            *rhs = self.simplify(rhs.take(), Continuation::Stop);
        }
        for (var, rhs) in members.iter().filter(|(var, _)| var.rep == Rep::Value) {
            self.facts.set((*var).into(), self.facts.describe(rhs, var.inline, false));
        }
        Expr::LetRec(members, Box::new(self.simplify(body, next)))
    }
}

fn has_lets(expr: &Expr) -> bool {
    matches!(expr, Expr::Let(..) | Expr::LetRec(..))
}
