//! Names, annotated expressions, and their applications.

use std::rc::Rc;

use super::display::count;
use super::env::{Constructor, global};
use super::power::choose_power;
use super::solve::Cause;
use super::store::{Substitution, Type};
use super::typed::{Term, TermKind};
use super::wired::WIRED;
use super::{Checked, Checker};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::names::plain;

enum Argument<'a> {
    Dictionary(Term),
    Written(&'a Expr, Type),
}

/// The function of an application; its arguments are added to `args`. `f $ x` counts as `f x`, so
/// that `x` may be polymorphic or unboxed.
fn spine<'a>(expr: &'a Expr, args: &mut Vec<&'a Expr>) -> &'a Expr {
    let (function, rest) = match &expr.kind {
        ExprKind::App(function, rest) => (&**function, &rest[..]),
        ExprKind::LeftSection(operand, operator) => (&**operator, std::slice::from_ref(&**operand)),
        _ => return expr,
    };
    let (function, rest) = match (&function.kind, rest) {
        (ExprKind::Var(name), [first, _, ..]) if *name == Name::Global(WIRED.apply) => {
            (first, &rest[1..])
        }
        _ => (function, rest),
    };
    let head = spine(function, args);
    args.extend(rest);
    head
}

impl<'a> Checker<'a> {
    /// The result is checked before the arguments, which puts most errors on the argument at fault.
    pub(super) fn check_application(&mut self, expr: &'a Expr, expected: Type) -> Checked<Term> {
        let mut written_args = Vec::new();
        let head = spine(expr, &mut written_args);
        let (mut function, cause) = match &head.kind {
            ExprKind::Var(name) => (self.variable(*name, head.span)?, Cause::Use(*name)),
            ExprKind::Con(name) => {
                (self.constructor_function(*name, head.span)?, Cause::Use(*name))
            }
            ExprKind::Typed(inner, signature) => {
                let ty = self.signature(signature)?;
                let term = Term { ty, ..self.check_polymorphic(inner, ty)? };
                (term, Cause::Other("this annotation"))
            }
            _ => (self.infer(head)?, Cause::Other("this expression")),
        };

        let mut ty = function.ty;
        let mut args = Vec::new();
        for taken in 0..=written_args.len() {
            let (dictionaries, body) = self.instantiate_type(ty, cause, head.span);
            args.extend(dictionaries.into_iter().map(Argument::Dictionary));
            ty = body;
            if let Some(arg) = written_args.get(taken) {
                let Some((parameter, result)) = self.split_function(ty) else {
                    return Err(self.too_many_arguments(&function, cause, taken, &written_args));
                };
                args.push(Argument::Written(arg, parameter));
                ty = result;
            }
        }
        self.expect(expected, ty, expr.span)?;

        let args = args.into_iter().map(|arg| match arg {
            Argument::Dictionary(term) => Ok(term),
            Argument::Written(arg, ty) => self.check_polymorphic(arg, ty),
        });
        let args = args.collect::<Checked<_>>()?;
        if let Some(second) = written_args.get(1) {
            choose_power(&mut function, second);
        }
        Ok(Term { span: expr.span, ..function.applied(args, ty) })
    }

    fn too_many_arguments(
        &self,
        function: &Term,
        cause: Cause,
        takes: usize,
        args: &[&Expr],
    ) -> Diagnostic {
        let subject = match cause {
            Cause::Use(name) => format!("`{}`", plain(name)),
            _ => "this expression".to_string(),
        };
        let (given, accepted) = (count(args.len(), "argument"), count(takes, "argument"));
        let ty = self.store.as_scheme(function.ty).map_or(function.ty, |scheme| scheme.body);
        Diagnostic::new(format!("{subject} is given {given}, but takes {accepted}"), function.span)
            .label(format!("has the type `{}`", self.show(ty)))
            .related(args[takes].span, "one too many")
    }

    /// A variable at its own type, which may be polymorphic.
    pub(super) fn variable(&mut self, name: Name, span: Span) -> Checked<Term> {
        let kind = match self.inferring.get(&name) {
            Some(&group) => TermKind::Recursive(name, group),
            None => TermKind::Var(name),
        };
        Ok(Term::new(span, self.type_of(name, span)?, kind))
    }

    fn constructor_function(&mut self, name: Name, span: Span) -> Checked<Term> {
        let constructor = self.constructor(global(name), span)?;
        Ok(self.instantiate_constructor(&constructor, span).0)
    }

    /// A constructor applied to its dictionaries, and the types of its fields and of its result.
    pub(super) fn instantiate_constructor(
        &mut self,
        constructor: &Rc<Constructor>,
        span: Span,
    ) -> (Term, Vec<Type>, Type) {
        let mut substitution = self.instantiate_data(constructor, span);
        substitution.extend(self.unknowns_for(&constructor.existentials, self.scope.level));
        let cause = Cause::Use(Name::Global(constructor.name));
        let dictionaries = self.want_all(&constructor.context, &substitution, cause, span);
        let fields = self.field_types(constructor, &substitution);
        let result = self.store.substitute(constructor.result, &substitution);
        let ty = self.store.functions(&fields, result);
        (Term::call(span, ty, TermKind::Con(constructor.clone()), dictionaries), fields, result)
    }

    /// Unknowns for the parameters of a constructor's type, which must satisfy its context.
    pub(super) fn instantiate_data(&mut self, constructor: &Constructor, at: Span) -> Substitution {
        let substitution = self.unknowns_for(&constructor.params, self.scope.level);
        let cause = Cause::Use(Name::Global(constructor.name));
        self.want_all(&constructor.required, &substitution, cause, at);
        substitution
    }

    pub(super) fn field_types(
        &mut self,
        of: &Constructor,
        substitution: &Substitution,
    ) -> Vec<Type> {
        of.fields.iter().map(|field| self.store.substitute(field.ty, substitution)).collect()
    }
}
