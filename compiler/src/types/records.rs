//! Record construction and update.

use std::rc::Rc;

use super::env::{Constructor, Global, GlobalKind, global};
use super::store::{Substitution, Type};
use super::typed::{Body, Clause, Match, Pattern, PatternKind, Site, Term, TermKind};
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker, errors};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expr, Fields, Ident, Name};
use crate::syntax::names::plain;

/// What is given for each field of `constructor`, in the order of its declaration.
pub fn arrange<'f, T>(of: &Constructor, fields: &'f Fields<T>) -> Checked<Vec<Option<&'f T>>> {
    let mut arranged = vec![None; of.fields.len()];
    for (label, value) in &fields.given {
        let (owner, name) = (unqualified(of.name), plain(label.name));
        let position = if let Name::Global(it) = label.name { of.position_of(it) } else { None };
        let Some(position) = position else {
            return Err(Diagnostic::new(format!("`{owner}` has no field `{name}`"), label.span));
        };
        if arranged[position].replace(value).is_some() {
            return Err(Diagnostic::new(format!("the field `{name}` is given twice"), label.span));
        }
    }
    Ok(arranged)
}

impl<'a> Checker<'a> {
    pub(super) fn check_construction(
        &mut self,
        name: Ident,
        fields: &'a Fields<Expr>,
        expected: Type,
        span: Span,
    ) -> Checked<Term> {
        let constructor = self.constructor(global(name.name), name.span)?;
        let (function, types, result) = self.instantiate_constructor(&constructor, name.span);
        self.expect(expected, result, span)?;
        let mut args = Vec::new();
        for (index, value) in arrange(&constructor, fields)?.into_iter().enumerate() {
            let (field, ty) = (constructor.fields[index], types[index]);
            let label = field.label.map_or("", unqualified);
            args.push(match value {
                Some(value) => self.check_polymorphic(value, ty)?,
                None if field.strict => {
                    let title = format!("the strict field `{label}` is not given a value");
                    return Err(Diagnostic::new(title, span));
                }
                None => {
                    let message = format!("{}|{label}", self.sources.position(span));
                    Term::new(span, ty, TermKind::Fail(WIRED.missing_field, message))
                }
            });
        }
        Ok(function.applied(args, result))
    }

    /// `case (record, values) of (C a _ c, b) -> C a b c`, for each constructor with the fields.
    pub(super) fn check_update(
        &mut self,
        record: &'a Expr,
        fields: &'a Fields<Expr>,
        expected: Type,
        span: Span,
    ) -> Checked<TermKind> {
        let constructors = self.constructors_with(fields, span)?;
        let first = &constructors[0];
        arrange(first, fields)?;
        let is_updated = |label| fields.given.iter().any(|it| Some(global(it.0.name)) == label);

        // A parameter of the type may change unless something that is kept mentions it.
        let before = self.instantiate_data(first, span);
        let after = self.instantiate_data(first, span);
        for (&(param, old), &(_, new)) in before.iter().zip(&after) {
            let is_fixed = constructors.iter().any(|constructor| {
                let kept = constructor.fields.iter().filter(|field| !is_updated(field.label));
                let mut kept = kept.map(|field| field.ty).chain(constructor.context.clone());
                kept.any(|ty| self.store.mentions(ty, param))
            });
            if is_fixed {
                self.expect(old, new, span)?;
            }
        }
        let old_type = self.store.substitute(first.result, &before);
        let new_type = self.store.substitute(first.result, &after);
        self.expect(expected, new_type, span)?;

        let mut scrutinees = vec![self.check(record, old_type)?];
        let mut values = Vec::new();
        for (label, value) in &fields.given {
            let selector = self.type_of(label.name, label.span);
            let position = selector.ok().and(first.position_of(global(label.name)));
            let position = position
                .ok_or_else(|| errors::existential_field(global(label.name), label.span))?;
            let ty = self.store.substitute(first.fields[position].ty, &after);
            scrutinees.push(self.check_polymorphic(value, ty)?);
            values.push((*label, self.fresh_local(&plain(label.name)), ty));
        }
        let clause = |it| self.update_clause(it, &values, &before, (old_type, new_type), span);
        let clauses = constructors.iter().map(clause).collect();
        Ok(TermKind::Case(scrutinees, Match { clauses, site: Site::Other("record update") }))
    }

    fn update_clause(
        &mut self,
        constructor: &Rc<Constructor>,
        values: &[(Ident, Name, Type)],
        before: &Substitution,
        (old_type, new_type): (Type, Type),
        span: Span,
    ) -> Clause {
        let (mut parts, mut args) = (Vec::new(), Vec::new());
        for ty in constructor.contents() {
            let ty = self.store.substitute(ty, before);
            let (pattern, term) = self.temporary("field", ty, span);
            parts.push(pattern);
            args.push(term);
        }
        let whole = PatternKind::Con(constructor.clone(), parts);
        let mut patterns = vec![Pattern::new(span, old_type, whole)];
        for &(label, name, ty) in values {
            patterns.push(Pattern::var(span, ty, name));
            if let Some(position) = constructor.position_of(global(label.name)) {
                args[constructor.context.len() + position] =
                    Term::new(span, ty, TermKind::Var(name));
            }
        }
        let rebuilt = Term::call(span, new_type, TermKind::Con(constructor.clone()), args);
        Clause { patterns, body: Body::Plain(rebuilt) }
    }

    /// At least one constructor.
    fn constructors_with(
        &self,
        fields: &Fields<Expr>,
        span: Span,
    ) -> Checked<Vec<Rc<Constructor>>> {
        let mut found: Option<Vec<Rc<Constructor>>> = None;
        for (label, _) in &fields.given {
            let known =
                if let Name::Global(it) = label.name { self.env.globals.get(&it) } else { None };
            let Some(Global { kind: GlobalKind::Field(data), .. }) = known else {
                let title = format!("`{}` is not a record field", plain(label.name));
                return Err(Diagnostic::new(title, label.span));
            };
            found
                .get_or_insert_with(|| self.env.data_types[data].constructors.clone())
                .retain(|constructor| constructor.position_of(global(label.name)).is_some());
        }
        match found {
            None => Err(Diagnostic::new("a record update needs at least one field", span)),
            Some(found) if found.is_empty() => {
                Err(Diagnostic::new("no constructor has all of these fields", span))
            }
            Some(found) => Ok(found),
        }
    }
}
