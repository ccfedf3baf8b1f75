//! The rules for calls.

use super::Round;
use super::continuation::Continuation;
use super::facts::Known;
use super::rules::Rule;
use super::unfolding::Unfolding;
use crate::core::{Atom, Expr, Lambda, Rep, Var};

/// Recursion through a data type would otherwise be inlined for ever.
const MAX_DEPTH: usize = 16;

impl Round<'_, '_, '_> {
    pub(super) fn call(&mut self, function: Atom, args: Vec<Atom>, next: Continuation) -> Expr {
        match self.facts.get(function).cloned() {
            Some(Known::Partial(inner, given)) if self.rules.fire(Rule::CompleteCall) => {
                let given = self.atoms(given.to_vec());
                return self.evaluate(inner, next.after_applying(args).after_applying(given));
            }
            Some(Known::Function(known)) => {
                let awaited = !next.is_stop() || args.len() > known.arity;
                let code = self.only_call(function, args.len() >= known.arity).or_else(|| {
                    self.unfold(known.unfolding.as_ref()?, &args, awaited, Rule::Inline)
                });
                if let Some(code) = code {
                    return self.simplify_at(self.depth + 1, code, next.after_applying(args));
                }
                if known.diverges && args.len() >= known.arity {
                    return self.abandon(Expr::App(function, args), next);
                }
            }
            _ => {}
        }
        self.rebuild(Expr::App(function, args), next)
    }

    fn only_call(&mut self, function: Atom, saturated: bool) -> Option<Expr> {
        let Atom::Global(name) = function else { return None };
        let code = self.facts.globals.called_once.remove(&name).filter(|_| saturated)?;
        self.rules.fire(Rule::InlineOnce).then(|| self.copy(&code))
    }

    /// A copy of the unfolding, if this call is worth it.
    pub(super) fn unfold(
        &mut self,
        unfolding: &Unfolding,
        args: &[Atom],
        awaited: bool,
        rule: Rule,
    ) -> Option<Expr> {
        let threshold = if rule == Rule::Inline { self.rules.threshold } else { 0 };
        let fits = self.depth < MAX_DEPTH && unfolding.size < self.room;
        if !(fits && unfolding.pays(args, awaited, &self.facts, threshold) && self.rules.fire(rule))
        {
            return None;
        }
        self.room -= unfolding.size + 1;
        Some(self.copy(&unfolding.code))
    }

    pub(super) fn beta_reduce(
        &mut self,
        lambda: Lambda,
        mut args: Vec<Atom>,
        next: Continuation,
    ) -> Expr {
        let Lambda { mut params, body } = lambda;
        let given = args.len().min(params.len());
        let (waiting, extra) = (params.split_off(given), args.split_off(given));
        let body = self.bind_arguments(&params, &args, *body);
        if waiting.is_empty() {
            self.simplify(body, next.after_applying(extra))
        } else {
            self.lambda(Lambda::new(waiting, body), next)
        }
    }

    /// Makes `params` stand for `args` in `body`, which first evaluates those that must be values.
    pub(super) fn bind_arguments(&mut self, params: &[Var], args: &[Atom], body: Expr) -> Expr {
        params.iter().zip(args).rfold(body, |body, (&param, &arg)| {
            let arg = self.facts.canonical(arg);
            if param.rep == Rep::Value && !self.facts.is_evaluated(arg) {
                return Expr::force(Expr::Atom(arg), param, body);
            }
            self.replaced.insert(param, arg);
            body
        })
    }
}
