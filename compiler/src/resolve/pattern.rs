//! Patterns, and the fields of records.

use std::mem;

use rustc_hash::FxHashMap;

use super::entities::{Member, global};
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::source::{Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::ast::{Fields, Ident, InfixItem, Name, Pat, PatKind};
use crate::syntax::names::{plain, quoted};

impl Resolver<'_> {
    /// The patterns of an equation, alternative, lambda or generator.
    pub fn parameters(&mut self, patterns: &mut [Pat]) {
        self.locals.start_group();
        for pattern in patterns {
            self.pattern(pattern);
            if self.extensions.has(Extension::Strict) {
                make_strict(pattern);
            }
        }
    }

    pub fn pattern(&mut self, pattern: &mut Pat) {
        match &mut pattern.kind {
            PatKind::Wildcard | PatKind::Lit(_) => {}
            PatKind::Var(name) => self.bind(name, pattern.span),
            PatKind::NPlusK(ident, _) => self.bind(&mut ident.name, ident.span),
            PatKind::Con(constructor, args) => {
                self.constructor(constructor);
                args.iter_mut().for_each(|arg| self.pattern(arg));
            }
            PatKind::Record(constructor, fields) => {
                self.constructor(constructor);
                let variable = |name, span| Pat { span, kind: PatKind::Var(name) };
                self.fields(Some(*constructor), fields, variable, |_, _| true);
                fields.given.iter_mut().for_each(|(_, field)| self.pattern(field));
            }
            PatKind::Infix(items) => {
                for item in items.iter_mut() {
                    match item {
                        InfixItem::Operand(operand) => self.pattern(operand),
                        InfixItem::Operator { ident, .. } => self.constructor(ident),
                        InfixItem::Minus(_) => {}
                    }
                }
                pattern.kind = self.associate(mem::take(items)).0.kind;
            }
            PatKind::Tuple(parts) | PatKind::UnboxedTuple(parts) | PatKind::List(parts) => {
                parts.iter_mut().for_each(|part| self.pattern(part));
            }
            PatKind::As(ident, inner) => {
                self.bind(&mut ident.name, ident.span);
                self.pattern(inner);
            }
            PatKind::Lazy(inner) | PatKind::Bang(inner) => self.pattern(inner),
            PatKind::Typed(inner, ty) => {
                self.pattern(inner);
                self.ty(ty);
            }
        }
    }

    pub fn constructor(&mut self, ident: &mut Ident) {
        self.top_level(Namespace::Value, &mut ident.name, ident.span);
    }

    /// Resolves the labels, and spells out puns and the fields of a wildcard that `wanted` accepts.
    /// `variable` makes the value of such a field, which the caller then resolves with the rest.
    pub fn fields<T>(
        &mut self,
        constructor: Option<Ident>,
        fields: &mut Fields<T>,
        variable: fn(Name, Span) -> T,
        wanted: fn(&Self, Member) -> bool,
    ) {
        let unqualified = |text| Name::Source { qualifier: None, text };
        for pun in mem::take(&mut fields.puns) {
            fields.given.push((pun, variable(unqualified(plain(pun.name)), pun.span)));
        }
        let mut declared = Vec::new();
        if self.extensions.has(Extension::RecordWildCards) {
            let constructor = constructor.and_then(|ident| global(ident.name));
            declared.extend(
                constructor.and_then(|c| self.entities.labels.get(&c)).into_iter().flatten(),
            );
            declared.retain(|field: &Member| self.scope.has_value(field.text, field.global));
        }
        let mut seen = FxHashMap::default();
        for (label, _) in &mut fields.given {
            match declared.iter().find(|field| unqualified(field.text) == label.name) {
                Some(field) => label.name = Name::Global(field.global),
                None => self.top_level(Namespace::Value, &mut label.name, label.span),
            }
            if let Some(first) = seen.insert(label.name, label.span) {
                let title = format!("the field {} is given twice", quoted(*label));
                self.report(
                    Diagnostic::new(title, label.span).related(first, "it is first given here"),
                );
            }
        }
        let Some(span) = fields.wildcard.take() else { return };
        for field in declared {
            let label = Ident { name: Name::Global(field.global), span };
            if !seen.contains_key(&label.name) && wanted(self, field) {
                fields.given.push((label, variable(unqualified(field.text), span)));
            }
        }
    }
}

/// What `Strict` does to an outermost pattern: `p` means `!p`, and `~p` means `p`.
pub fn make_strict(pattern: &mut Pat) {
    pattern.kind = match mem::replace(&mut pattern.kind, PatKind::Wildcard) {
        PatKind::Lazy(inner) => inner.kind,
        kind @ (PatKind::Bang(_) | PatKind::UnboxedTuple(_)) => kind,
        kind => PatKind::Bang(Box::new(Pat { span: pattern.span, kind })),
    };
}
