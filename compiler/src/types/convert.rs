//! From types as written to types, with their kinds inferred and their synonyms expanded.

use super::display::{Printer, count};
use super::env::global;
use super::scope::TypeVariable;
use super::store::{Scheme, Store, Type, Unknown, pair_up};
use super::unify::Mismatch;
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker, errors};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, TypeKind, TypeParam};

/// The types directly inside `ty`.
pub fn children(ty: &ast::Type) -> Vec<&ast::Type> {
    match &ty.kind {
        TypeKind::Var(_) | TypeKind::Con(_) => Vec::new(),
        TypeKind::App(function, args) => [&**function].into_iter().chain(args).collect(),
        TypeKind::Function(parameter, result) => vec![parameter, result],
        TypeKind::List(inner) | TypeKind::Forall(_, inner) => vec![inner],
        TypeKind::Tuple(parts) | TypeKind::UnboxedTuple(parts) => parts.iter().collect(),
        TypeKind::Qualified(context, body) => context.iter().chain([&**body]).collect(),
    }
}

fn free_variables(ty: &ast::Type, bound: &mut Vec<Symbol>, free: &mut Vec<TypeParam>) {
    let outer = bound.len();
    match &ty.kind {
        TypeKind::Var(name) if !bound.contains(name) && free.iter().all(|it| it.name != *name) => {
            free.push(TypeParam { name: *name, span: ty.span, kind: None });
        }
        TypeKind::Forall(params, _) => bound.extend(params.iter().map(|param| param.name)),
        _ => {}
    }
    children(ty).into_iter().for_each(|child| free_variables(child, bound, free));
    bound.truncate(outer);
}

impl Checker<'_> {
    /// The type variables of `types` that are not in scope, in order of appearance.
    pub(super) fn unbound<'t>(
        &self,
        types: impl IntoIterator<Item = &'t ast::Type>,
    ) -> Vec<TypeParam> {
        let mut bound = self.type_variables.iter().map(|variable| variable.name).collect();
        let mut free = Vec::new();
        types.into_iter().for_each(|ty| free_variables(ty, &mut bound, &mut free));
        free
    }

    pub(super) fn fresh_kind(&mut self) -> Type {
        self.store.unknown(Unknown { name: "k".into(), level: 0, open: false })
    }

    fn written_kind(&mut self, kind: &ast::Kind) -> Type {
        let ast::Kind::Arrow(parameter, result) = kind else { return Store::STAR };
        let (parameter, result) = (self.written_kind(parameter), self.written_kind(result));
        self.store.function(parameter, result)
    }

    /// Makes variables for `params`, and brings them into scope.
    pub(super) fn bind_params(&mut self, params: &[TypeParam]) -> Checked<Vec<Type>> {
        let mut variables = Vec::new();
        for (index, param) in params.iter().enumerate() {
            if params[..index].iter().any(|earlier| earlier.name == param.name) {
                let title = format!("the type variable `{}` is bound twice", param.name);
                return Err(Diagnostic::new(title, param.span));
            }
            let kind = match param.kind {
                Some(kind) => self.written_kind(&kind),
                None => self.fresh_kind(),
            };
            let variable = self.store.variable(param.name, kind, 0);
            self.name_variable(variable);
            variables.push(variable);
        }
        Ok(variables)
    }

    /// Quantifies over the variables that are not in scope, unless there is a `forall`.
    pub(super) fn signature(&mut self, written: &ast::Type) -> Checked<Type> {
        let ty = match &written.kind {
            TypeKind::Forall(params, body) => {
                self.quantified(params, body, self.has_scoped_variables())?
            }
            _ => self.quantified(&self.unbound([written]), written, false)?,
        };
        self.reject_ambiguous(ty, written.span)?;
        Ok(ty)
    }

    /// The variables that are not in scope come to name whatever types they match.
    pub(super) fn pattern_signature(&mut self, written: &ast::Type) -> Checked<Type> {
        for TypeParam { name, .. } in self.unbound([written]) {
            let ty = self.store.unknown(Unknown { name, level: self.scope.level, open: false });
            let kind = self.fresh_kind();
            self.name_type(TypeVariable { name, ty, kind });
        }
        self.check_kind(written, Store::STAR)
    }

    fn quantified(
        &mut self,
        params: &[TypeParam],
        body: &ast::Type,
        scoped: bool,
    ) -> Checked<Type> {
        self.scoped(|checker| {
            let variables = checker.bind_params(params)?;
            let (context, body) = match &body.kind {
                TypeKind::Qualified(context, body) => (checker.context(context)?, &**body),
                _ => (Vec::new(), body),
            };
            let body = checker.check_kind(body, Store::STAR)?;
            Ok(checker.store.quantify(Scheme { variables, context, body, scoped }))
        })
    }

    /// Rejects a type with a constraint that no use of it could ever decide.
    pub(super) fn reject_ambiguous(&self, ty: Type, span: Span) -> Checked<()> {
        let Some(scheme) = self.store.as_scheme(ty) else { return Ok(()) };
        let mentions = |ty, variable| self.store.mentions(ty, variable);
        // A functional dependency may determine any variable of a constraint with several.
        let (plain, relations): (Vec<Type>, Vec<Type>) =
            scheme.context.iter().partition(|&&it| self.store.args(it).len() == 1);
        for &variable in &scheme.variables {
            if let Some(&constraint) = plain.iter().find(|&&it| mentions(it, variable))
                && !relations.iter().chain([&scheme.body]).any(|&it| mentions(it, variable))
            {
                let (constraint, variable) = (self.show(constraint), self.show(variable));
                return Err(Diagnostic::new(
                    format!("the constraint `{constraint}` is ambiguous"),
                    span,
                )
                .label(format!("`{variable}` does not appear in the type itself")));
            }
        }
        Ok(())
    }

    pub(super) fn context(&mut self, written: &[ast::Type]) -> Checked<Vec<Type>> {
        written.iter().map(|constraint| self.check_kind(constraint, Store::CONSTRAINT)).collect()
    }

    pub(super) fn check_kind(&mut self, written: &ast::Type, expected: Type) -> Checked<Type> {
        let (ty, kind) = self.convert(written)?;
        self.expect_kind(expected, ty, kind, written.span)?;
        if expected == Store::CONSTRAINT && self.store.head(ty).is_none() {
            let title = format!("`{}` is not a class constraint", self.show(ty));
            return Err(Diagnostic::new(title, written.span));
        }
        Ok(ty)
    }

    pub(super) fn expect_kind(
        &mut self,
        expected: Type,
        ty: Type,
        kind: Type,
        at: Span,
    ) -> Checked<()> {
        let Err(why) = self.store.unify(expected, kind) else { return Ok(()) };
        let (takes, gives) = self.store.signature_parts(kind);
        let (should_take, should_give) = self.store.signature_parts(expected);
        let is_constraint = |kind| self.store.equal(kind, Store::CONSTRAINT);
        let mut printer = Printer::new(&self.store);
        let name = printer.show(ty);
        let title = if matches!(why, Mismatch::Infinite(..)) {
            format!("`{name}` would have an infinite kind")
        } else if is_constraint(gives) && !is_constraint(should_give) {
            format!("`{name}` is a class constraint, but a type is expected here")
        } else if is_constraint(should_give) && !is_constraint(gives) {
            format!("`{name}` is a type, but a class constraint is expected here")
        } else if takes.len() > should_take.len() {
            format!(
                "`{name}` is missing {}",
                count(takes.len() - should_take.len(), "type argument")
            )
        } else {
            format!("`{name}` has the wrong kind")
        };
        let (expected, kind) = (printer.show(expected), printer.show(kind));
        Err(Diagnostic::new(title, at).label(format!("expected kind `{expected}`, found `{kind}`")))
    }

    /// The type and its kind.
    pub(super) fn convert(&mut self, written: &ast::Type) -> Checked<(Type, Type)> {
        let ty = match &written.kind {
            TypeKind::Var(_) | TypeKind::Con(_) => return self.convert_application(written, &[]),
            TypeKind::App(head, args) => {
                return self.convert_application(head, &args.iter().collect::<Vec<_>>());
            }
            TypeKind::Function(parameter, result) => {
                let parameter = self.check_kind(parameter, Store::STAR)?;
                let result = self.check_kind(result, Store::STAR)?;
                self.store.function(parameter, result)
            }
            TypeKind::List(element) => {
                let element = self.type_argument(element, Store::STAR)?;
                self.store.list(element)
            }
            TypeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.type_argument(part, Store::STAR));
                let parts: Vec<Type> = parts.collect::<Checked<_>>()?;
                self.store.tuple(&parts)
            }
            TypeKind::UnboxedTuple(parts) => {
                let parts = parts.iter().map(|part| self.check_kind(part, Store::STAR));
                let parts: Vec<Type> = parts.collect::<Checked<_>>()?;
                self.store.apply(WIRED.unboxed_tuple, &parts)
            }
            TypeKind::Forall(params, body) => self.quantified(params, body, false)?,
            TypeKind::Qualified(..) => self.quantified(&[], written, false)?,
        };
        Ok((ty, Store::STAR))
    }

    /// A type that a type variable stands for.
    pub(super) fn type_argument(&mut self, written: &ast::Type, kind: Type) -> Checked<Type> {
        let ty = self.check_kind(written, kind)?;
        let flaw = if self.store.is_unlifted(ty) {
            "unboxed"
        } else if self.store.has_forall(ty) {
            "polymorphic"
        } else {
            return Ok(ty);
        };
        let title = format!("the {flaw} type `{}` cannot be an argument of a type", self.show(ty));
        Err(Diagnostic::new(title, written.span))
    }

    /// The kind of a type constructor or class, with unknowns for its kind variables.
    pub(super) fn kind_of(&mut self, name: Symbol, span: Span) -> Checked<Type> {
        self.env.ensure_tuple(&mut self.store, name);
        let kind = *self.env.kinds.get(&name).ok_or_else(|| errors::not_in_library(name, span))?;
        let Some(scheme) = self.store.as_scheme(kind) else { return Ok(kind) };
        let substitution = self.unknowns_for(&scheme.variables, 0);
        Ok(self.store.substitute(scheme.body, &substitution))
    }

    pub(super) fn convert_application(
        &mut self,
        head: &ast::Type,
        args: &[&ast::Type],
    ) -> Checked<(Type, Type)> {
        let mut synonym = None;
        let (mut ty, mut kind) = match &head.kind {
            TypeKind::App(inner, first) => {
                let all: Vec<&ast::Type> = first.iter().chain(args.iter().copied()).collect();
                return self.convert_application(inner, &all);
            }
            TypeKind::Var(name) => match self.type_variables.iter().rfind(|it| it.name == *name) {
                Some(variable) => (variable.ty, variable.kind),
                None => {
                    let title = format!("the type variable `{name}` is not in scope");
                    return Err(Diagnostic::new(title, head.span));
                }
            },
            TypeKind::Con(name) => {
                let name = global(*name);
                synonym = self.env.synonyms.get(&name).cloned();
                if let Some(arity) = synonym.as_ref().map(|synonym| synonym.params.len())
                    && args.len() < arity
                {
                    let (name, needs) = (unqualified(name), count(arity, "argument"));
                    let title =
                        format!("the synonym `{name}` needs {needs}, but has {}", args.len());
                    return Err(Diagnostic::new(title, head.span));
                }
                (self.store.con(name), self.kind_of(name, head.span)?)
            }
            _ => self.convert(head)?,
        };
        let expanded = synonym.as_ref().map_or(0, |synonym| synonym.params.len());
        for (index, &arg) in args.iter().enumerate() {
            let Some((parameter, result)) = self.split_kind(kind) else {
                let title = format!("`{}` is given too many type arguments", self.show(ty));
                return Err(Diagnostic::new(title, head.span).related(arg.span, "one too many"));
            };
            let arg = if index < expanded {
                self.check_kind(arg, parameter)?
            } else {
                self.type_argument(arg, parameter)?
            };
            (ty, kind) = (self.store.app(ty, arg), result);
        }
        if let Some(synonym) = synonym {
            let args = self.store.args(ty);
            let body = self.store.substitute(synonym.body, &pair_up(&synonym.params, &args));
            ty = args[expanded..].iter().fold(body, |function, &arg| self.store.app(function, arg));
        }
        Ok((ty, kind))
    }

    fn split_kind(&mut self, kind: Type) -> Option<(Type, Type)> {
        self.store.as_function(kind).or_else(|| {
            let (parameter, result) = (self.fresh_kind(), self.fresh_kind());
            let arrow = self.store.function(parameter, result);
            self.store.unify(kind, arrow).ok().map(|()| (parameter, result))
        })
    }
}
