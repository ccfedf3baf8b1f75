//! Terms. Arguments become atoms: by `let` if their type is lifted, and by `case` if not.

use std::sync::LazyLock;

use super::steps::{Step, Steps};
use super::{Desugarer, Operand};
use crate::core::{Alt, Atom, Expr, Inline, Pattern, Rep, Ty, Var};
use crate::symbol::Symbol;
use crate::types::Checked;
use crate::types::typed::{Term, TermKind};
use crate::types::wired::WIRED;

/// The name of an intermediate result.
pub static ANONYMOUS: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("t"));

/// Marks that `call` does not return, which lets it stand at any representation.
pub fn diverging(call: Expr) -> Expr {
    Expr::case(call, Var::fresh(*ANONYMOUS, Rep::Value), Vec::new())
}

impl Desugarer<'_> {
    pub(super) fn expr(&mut self, term: Term) -> Checked<Expr> {
        let mut steps = Steps::default();
        let expr = self.lower(term, &mut steps)?;
        Ok(steps.wrap(expr))
    }

    /// What remains of `term` after `steps`, which gains the preparation of its arguments.
    pub(super) fn lower(&mut self, term: Term, steps: &mut Steps) -> Checked<Expr> {
        if let Some(constant) = self.constant(&term) {
            return self.build_constant(constant);
        }
        let Term { span, ty, kind } = term;
        match kind {
            TermKind::Var(_)
            | TermKind::Recursive(..)
            | TermKind::Con(_)
            | TermKind::Default(..)
            | TermKind::App(..) => self.call(Term { span, ty, kind }, Vec::new(), ty, steps),
            TermKind::Dictionary(evidence) => Ok(self.dictionary(evidence, steps)),
            TermKind::Literal(literal) => self.literal(literal, span, steps),
            TermKind::Lambda(parameters, cases) => self.lambda(&parameters, cases, span),
            TermKind::Case(scrutinees, cases) => self.case(scrutinees, cases, span, steps),
            TermKind::If(parts) => {
                let [condition, yes, no] = *parts;
                let (yes, no) = (self.expr(yes)?, self.expr(no)?);
                self.branch(condition, yes, no, steps)
            }
            TermKind::UnboxedTuple(parts) => Ok(Expr::Tuple(self.atoms(parts, steps)?)),
            TermKind::List(elements) => {
                let elements = self.atoms(elements, steps)?;
                let (nil, cons) = (self.named_con(WIRED.list)?, self.named_con(WIRED.cons)?);
                let cell = Var::fresh("cell", Rep::Lazy).with_ty(Ty::data(WIRED.list));
                Ok(elements.into_iter().rfold(Expr::Atom(Atom::Con(nil)), |rest, element| {
                    Expr::Con(cons, vec![element, steps.allocate(cell.refresh(), rest)])
                }))
            }
            TermKind::Comprehension(element, qualifiers) => {
                self.comprehension(*element, qualifiers, steps)
            }
            TermKind::Fail(function, message) => Ok(self.failure(function, &message)),
        }
    }

    pub(super) fn atom(&mut self, term: Term, steps: &mut Steps) -> Checked<Atom> {
        if let TermKind::Dictionary(evidence) = term.kind {
            return Ok(self.dictionaries(&[evidence], steps)[0]);
        }
        let var = self.fresh_var(*ANONYMOUS, term.ty, term.span)?;
        self.bind(var, term, steps)
    }

    pub(super) fn atoms(&mut self, terms: Vec<Term>, steps: &mut Steps) -> Checked<Vec<Atom>> {
        terms.into_iter().map(|term| self.atom(term, steps)).collect()
    }

    pub(super) fn evaluated(&mut self, term: Term, steps: &mut Steps) -> Checked<Atom> {
        let var = self.fresh_var(*ANONYMOUS, term.ty, term.span)?;
        self.bind(var.with_rep(var.rep.evaluated()), term, steps)
    }

    /// An atom for `term`, evaluated unless `var` is lazy; `var` is used if one is needed.
    pub(super) fn bind(&mut self, var: Var, term: Term, steps: &mut Steps) -> Checked<Atom> {
        let mark = steps.mark();
        let expr = self.lower(term, steps)?;
        if var.rep != Rep::Lazy {
            return Ok(steps.evaluate(var, expr));
        }
        if var.inline == Inline::Never && matches!(expr, Expr::Atom(_)) {
            let rhs = steps.wrap_since(mark, expr);
            steps.push(Step::Let(var, rhs));
            return Ok(var.into());
        }
        // A constructor's fields are allocated beside it, so that it needs no thunk.
        let is_ready = expr.is_value() || matches!(expr, Expr::Atom(_));
        let rhs = if is_ready && !steps.evaluates_since(mark) {
            expr
        } else {
            steps.wrap_since(mark, expr)
        };
        Ok(steps.allocate(var, rhs))
    }

    /// Like `bind`, for a term that may be an unboxed tuple.
    pub(super) fn operand(
        &mut self,
        name: Symbol,
        term: Term,
        strict: bool,
        steps: &mut Steps,
    ) -> Checked<Operand> {
        let span = term.span;
        let Some(components) = self.components(term.ty) else {
            let var = self.fresh_var(name, term.ty, span)?;
            let var = if strict { var.with_rep(var.rep.evaluated()) } else { var };
            return self.bind(var, term, steps).map(Operand::Atom);
        };
        match self.lower(term, steps)? {
            Expr::Tuple(atoms) => Ok(Operand::Tuple(atoms)),
            expr => {
                let vars = components.into_iter().map(|ty| self.fresh_var(name, ty, span));
                let vars: Vec<Var> = vars.collect::<Checked<_>>()?;
                let atoms = vars.iter().copied().map(Atom::Var).collect();
                steps.push(Step::Untuple(expr, vars));
                Ok(Operand::Tuple(atoms))
            }
        }
    }

    /// Tests a `Bool`, or the `Int#` that a primitive comparison gives.
    pub(super) fn branch(
        &mut self,
        condition: Term,
        yes: Expr,
        no: Expr,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        let var = self.fresh_var(*ANONYMOUS, condition.ty, condition.span)?;
        let (fails, holds) = if var.rep == Rep::Word {
            (Pattern::Word(0), Pattern::Default)
        } else {
            let [fails, holds] = [self.named_con(WIRED.false_)?, self.named_con(WIRED.true_)?];
            (Pattern::Con(fails, Vec::new()), Pattern::Con(holds, Vec::new()))
        };
        let alts = vec![Alt { pattern: fails, body: no }, Alt { pattern: holds, body: yes }];
        Ok(Expr::case(self.lower(condition, steps)?, var.with_rep(var.rep.evaluated()), alts))
    }
}
