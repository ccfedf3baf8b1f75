//! List comprehensions, in the form that short-cut fusion removes the lists from.
//!
//! `[e | p <- l, b]` is `build (\c n -> listFoldr (\x r -> case x of p | b -> c e r; _ -> r) n l)`.

use std::vec::IntoIter;

use super::matching::name_for;
use super::steps::Steps;
use super::{Desugarer, Operand};
use crate::core::{Atom, Expr, Rep, Ty, Var};
use crate::types::Checked;
use crate::types::typed::{Guard, Pattern, Term};
use crate::types::wired::WIRED;

/// What is left of a comprehension.
struct Rest {
    qualifiers: IntoIter<Guard>,
    element: Term,
    cons: Atom,
}

fn function_var(name: &str) -> Var {
    Var::fresh(name, Rep::Lazy).with_ty(Ty { function: true, ..Ty::UNKNOWN })
}

impl Desugarer<'_> {
    pub(super) fn comprehension(
        &mut self,
        element: Term,
        qualifiers: Vec<Guard>,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        let (cons, nil) = (function_var("cons"), Var::fresh("nil", Rep::Lazy));
        let rest = Rest { qualifiers: qualifiers.into_iter(), element, cons: cons.into() };
        let producer = Expr::lam(vec![cons, nil], self.qualifiers(None, rest, nil.into())?);
        let producer = steps.allocate(function_var("produce"), producer);
        Ok(Expr::App(self.global(WIRED.build), vec![producer]))
    }

    /// The elements that `rest` gives if the item just `drawn` matches, followed by `tail`.
    fn qualifiers(
        &mut self,
        drawn: Option<(Pattern, Var)>,
        rest: Rest,
        tail: Atom,
    ) -> Checked<Expr> {
        let elements = |this: &mut Self, fail| {
            let mut steps = Steps::default();
            if let Some((pattern, item)) = drawn {
                this.match_one(pattern, Operand::Atom(item.into()), fail, &mut steps)?;
            }
            let call = this.next_generator(rest, tail, fail, &mut steps)?;
            Ok(steps.wrap(call))
        };
        self.or_else(elements, |_| Ok(Expr::Atom(tail)))
    }

    fn next_generator(
        &mut self,
        mut rest: Rest,
        tail: Atom,
        fail: Var,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        while let Some(qualifier) = rest.qualifiers.next() {
            let Guard::Bind(pattern, source) = qualifier else {
                self.guard(qualifier, fail, steps)?;
                continue;
            };
            let item = self.fresh_var(name_for([&pattern]), pattern.ty, pattern.span)?;
            let later = Var::fresh("rest", Rep::Lazy);
            let source = self.atom(source, steps)?;
            let body = self.qualifiers(Some((pattern, item)), rest, later.into())?;
            let step = steps.allocate(function_var("step"), Expr::lam(vec![item, later], body));
            return Ok(Expr::App(self.global(WIRED.list_foldr), vec![step, tail, source]));
        }
        Ok(Expr::App(rest.cons, vec![self.atom(rest.element, steps)?, tail]))
    }
}
