//! Expressions. Each is checked against a type that is not polymorphic at its top, and inference
//! is checking against an unknown.

use super::power::choose_power;
use super::solve::Cause;
use super::store::Type;
use super::typed::{Body, Match, Site, Term, TermKind};
use super::wired::{self, WIRED};
use super::{Checked, Checker};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal};

impl<'a> Checker<'a> {
    pub(super) fn infer(&mut self, expr: &'a Expr) -> Checked<Term> {
        let ty = self.fresh_open();
        self.check(expr, ty)
    }

    /// Checks against a type that may be polymorphic.
    pub(super) fn check_polymorphic(&mut self, expr: &'a Expr, ty: Type) -> Checked<Term> {
        match self.store.as_scheme(ty) {
            Some(_) => self.check_lambda(&[], expr, ty, expr.span),
            None => self.check(expr, ty),
        }
    }

    pub(super) fn check_bool(&mut self, expr: &'a Expr) -> Checked<Term> {
        let bool = self.store.con(WIRED.bool);
        self.check(expr, bool)
    }

    pub(super) fn check(&mut self, expr: &'a Expr, expected: Type) -> Checked<Term> {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Var(_)
            | ExprKind::Con(_)
            | ExprKind::App(..)
            | ExprKind::LeftSection(..)
            | ExprKind::Typed(..) => return self.check_application(expr, expected),
            ExprKind::Lit(literal) => return self.check_literal(literal, expected, span),
            ExprKind::Negate(operand) => {
                let operand = self.check(operand, expected)?;
                return self.negated(operand, span);
            }
            ExprKind::RightSection(operator, operand) => {
                self.check_right_section(operator, operand, expected, span)?
            }
            ExprKind::Lambda(patterns, body) => {
                return self.check_lambda(patterns, body, expected, span);
            }
            ExprKind::LambdaCase(clauses) => {
                return self.check_clauses(clauses, expected, Site::Other("case"), span);
            }
            ExprKind::Let(bindings, body) => {
                let guards = self.check_bindings(bindings)?;
                let body = Body::guarded(guards, Body::Plain(self.check(body, expected)?));
                return Ok(body.into_term(span, expected, Site::Other("let")));
            }
            ExprKind::If(condition, yes, no) => TermKind::If(Box::new([
                self.check_bool(condition)?,
                self.check(yes, expected)?,
                self.check(no, expected)?,
            ])),
            ExprKind::MultiIf(guarded) => {
                let body = self.check_guarded(guarded, expected)?;
                return Ok(body.into_term(span, expected, Site::Other("multi-way if")));
            }
            ExprKind::Case(scrutinee, clauses) => self.check_case(scrutinee, clauses, expected)?,
            ExprKind::Do(statements, last) => {
                return self.scoped(|checker| checker.check_do(statements, last, expected, span));
            }
            ExprKind::Tuple(parts) => {
                return self.check_tuple(parts.iter().map(Some).collect(), expected, span);
            }
            ExprKind::TupleSection(parts) => {
                return self.check_tuple(
                    parts.iter().map(Option::as_ref).collect(),
                    expected,
                    span,
                );
            }
            ExprKind::UnboxedTuple(parts) => {
                let types = self.unboxed_components(parts.len(), expected, span)?;
                let parts = parts.iter().zip(types).map(|(part, ty)| self.check(part, ty));
                TermKind::UnboxedTuple(parts.collect::<Checked<_>>()?)
            }
            ExprKind::List(elements) => {
                let ty = self.element_type(expected, span)?;
                let elements = elements.iter().map(|element| self.check(element, ty));
                TermKind::List(elements.collect::<Checked<_>>()?)
            }
            ExprKind::Range { from, then, to } => {
                return self.check_range(from, then.as_deref(), to.as_deref(), expected, span);
            }
            ExprKind::Comprehension(element, qualifiers) => self.scoped(|checker| {
                let ty = checker.element_type(expected, span)?;
                let qualifiers = checker.check_guards(qualifiers, true)?;
                Ok(TermKind::Comprehension(Box::new(checker.check(element, ty)?), qualifiers))
            })?,
            ExprKind::Construct(name, fields) => {
                return self.check_construction(*name, fields, expected, span);
            }
            ExprKind::Update(record, fields) => {
                self.check_update(record, fields, expected, span)?
            }
            ExprKind::Infix(_) | ExprKind::Paren(_) => unreachable!("the resolver removes these"),
        };
        Ok(Term::new(span, expected, kind))
    }

    /// Requires `list` to be a list type.
    pub(super) fn element_type(&mut self, list: Type, span: Span) -> Checked<Type> {
        let element = self.fresh();
        let actual = self.store.list(element);
        self.expect(list, actual, span).map(|()| element)
    }

    /// Requires `tuple` to be an unboxed tuple type.
    pub(super) fn unboxed_components(
        &mut self,
        width: usize,
        tuple: Type,
        span: Span,
    ) -> Checked<Vec<Type>> {
        let components: Vec<Type> = (0..width).map(|_| self.fresh_open()).collect();
        let actual = self.store.apply(WIRED.unboxed_tuple, &components);
        self.expect(tuple, actual, span).map(|()| components)
    }

    pub(super) fn check_literal(&mut self, value: &Literal, ty: Type, span: Span) -> Checked<Term> {
        let own_type = self.literal_type(value);
        let literal = Term::new(span, own_type, TermKind::Literal(value.clone()));
        let (class, method) = match value {
            Literal::Integer(_) => (WIRED.num, WIRED.from_integer),
            Literal::Fractional(_) => (WIRED.fractional, WIRED.from_rational),
            _ => return self.expect(ty, own_type, span).map(|()| literal),
        };
        let evidence = self.want_class(class, ty, Cause::Other("this literal"), span);
        Ok(self.call_method((method, evidence), vec![literal], ty, span))
    }

    fn literal_type(&mut self, literal: &Literal) -> Type {
        let name = match literal {
            Literal::Integer(_) => WIRED.integer,
            Literal::Fractional(_) => {
                let integer = self.store.con(WIRED.integer);
                return self.store.apply(WIRED.ratio, &[integer]);
            }
            Literal::Char(_) => WIRED.char,
            Literal::String(_) => return self.store.string(),
            Literal::UnboxedInt(_) => WIRED.raw_int,
            Literal::UnboxedWord(_) => WIRED.raw_word,
            Literal::UnboxedChar(_) => WIRED.raw_char,
            Literal::UnboxedFloat(_) => WIRED.raw_float,
            Literal::UnboxedDouble(_) => WIRED.raw_double,
            Literal::UnboxedString(_) => WIRED.addr,
        };
        self.store.con(name)
    }

    pub(super) fn negated(&mut self, operand: Term, span: Span) -> Checked<Term> {
        let ty = self.fresh();
        self.expect(ty, operand.ty, span)?;
        let evidence = self.want_class(WIRED.num, ty, Cause::Other("this negation"), span);
        Ok(self.call_method((WIRED.negate, evidence), vec![operand], ty, span))
    }

    /// `let operand = .. in \x -> operator x operand`
    fn check_right_section(
        &mut self,
        operator: &'a Expr,
        operand: &'a Expr,
        expected: Type,
        span: Span,
    ) -> Checked<TermKind> {
        let mut operator = self.infer(operator)?;
        choose_power(&mut operator, operand);
        let [left, right, result] = [(); 3].map(|()| self.fresh_open());
        let binary = self.store.functions(&[left, right], result);
        self.expect(binary, operator.ty, operator.span)?;
        let section = self.store.function(left, result);
        self.expect(expected, section, span)?;
        let operand = self.check(operand, right)?;
        let (left_pattern, left) = self.temporary("x", left, span);
        let (right_pattern, right) = self.temporary("operand", right, span);
        let call = operator.applied(vec![left, right], result);
        let function = Term::lambda(section, vec![left_pattern], call);
        Ok(TermKind::Case(vec![operand], Match::single(vec![right_pattern], function)))
    }

    /// A tuple, or a function of the components that are missing.
    fn check_tuple(
        &mut self,
        parts: Vec<Option<&'a Expr>>,
        expected: Type,
        span: Span,
    ) -> Checked<Term> {
        let types: Vec<Type> = parts.iter().map(|_| self.fresh()).collect();
        let missing = parts.iter().zip(&types).filter(|(part, _)| part.is_none());
        let missing: Vec<Type> = missing.map(|(_, &ty)| ty).collect();
        let tuple = self.store.tuple(&types);
        let actual = self.store.functions(&missing, tuple);
        self.expect(expected, actual, span)?;
        let (mut patterns, mut components) = (Vec::new(), Vec::new());
        for (part, ty) in parts.into_iter().zip(types) {
            components.push(match part {
                Some(part) => self.check(part, ty)?,
                None => {
                    let (pattern, term) = self.temporary("x", ty, span);
                    patterns.push(pattern);
                    term
                }
            });
        }
        let constructor = TermKind::Con(self.constructor(wired::tuple(components.len()), span)?);
        Ok(Term::lambda(actual, patterns, Term::call(span, tuple, constructor, components)))
    }

    fn check_range(
        &mut self,
        from: &'a Expr,
        then: Option<&'a Expr>,
        to: Option<&'a Expr>,
        expected: Type,
        span: Span,
    ) -> Checked<Term> {
        let method = match (then, to) {
            (None, None) => WIRED.enum_from,
            (Some(_), None) => WIRED.enum_from_then,
            (None, Some(_)) => WIRED.enum_from_to,
            (Some(_), Some(_)) => WIRED.enum_from_then_to,
        };
        let element = self.element_type(expected, span)?;
        let evidence = self.want_class(WIRED.enum_, element, Cause::Other("this range"), span);
        let bounds = [Some(from), then, to].into_iter().flatten();
        let bounds = bounds.map(|bound| self.check(bound, element)).collect::<Checked<_>>()?;
        Ok(self.call_method((method, evidence), bounds, expected, span))
    }
}
