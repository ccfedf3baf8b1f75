//! The state of resolving one module, and how names are defined and looked up.
//!
//! An error is recorded and the name left as it was, so that one run reports several.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::entities::Entities;
use super::imports;
use super::load::Unit;
use super::locals::Locals;
use super::scope::{Names, Namespace, Scope};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{Ident, Name};
use crate::syntax::names::{plain, qualify};
use crate::syntax::{Extension, Extensions};

/// Finding a hint takes a search of the whole scope, so errors past this many are dropped.
const MAX_ERRORS: usize = 20;

pub struct Resolver<'a> {
    pub entities: &'a mut Entities,
    pub scope: Scope,
    pub locals: Locals,
    pub extensions: Extensions,
    pub prefix: Symbol,
    /// Whether the variables of a pattern are top-level definitions.
    pub binds_top_level: bool,
    defined_at: FxHashMap<(Namespace, Symbol), Span>,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        unit: &Unit,
        interfaces: &[Rc<Names>],
        entities: &'a mut Entities,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let imports = unit.module.imports.iter().zip(&unit.imported);
        let imports = imports
            .map(|(import, &index)| {
                imports::import(import, &interfaces[index], entities, &mut errors)
            })
            .collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(Resolver {
            entities,
            scope: Scope::new(unit.module.name, imports),
            locals: Locals::default(),
            extensions: unit.extensions,
            prefix: unit.prefix,
            binds_top_level: false,
            defined_at: FxHashMap::default(),
            errors,
        })
    }

    pub fn finish(mut self) -> Result<(), Vec<Diagnostic>> {
        self.errors.sort_by_key(Diagnostic::span);
        if self.errors.is_empty() { Ok(()) } else { Err(self.errors) }
    }

    pub fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MAX_ERRORS && self.errors.iter().all(|e| e.span() != error.span()) {
            self.errors.push(error);
        }
    }

    pub fn has_failed(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn require(&mut self, extension: Extension, what: &str, span: Span) {
        if !self.extensions.has(extension) {
            self.report(extension.needed(what, span));
        }
    }

    /// Makes `ident` a top-level name of this module.
    pub fn define(&mut self, space: Namespace, ident: &mut Ident) -> Symbol {
        let text = plain(ident.name);
        let global = qualify(&self.prefix, &text);
        self.scope.own[space].insert(text, global);
        if let Some(other) = self.defined_at.insert((space, text), ident.span) {
            self.duplicate(text, other, ident.span);
        }
        ident.name = Name::Global(global);
        global
    }

    /// Makes `name` a variable of the current group of binders.
    pub fn bind(&mut self, name: &mut Name, span: Span) {
        if self.binds_top_level {
            *name = Name::Global(self.define(Namespace::Value, &mut Ident { name: *name, span }));
            return;
        }
        let text = plain(*name);
        *name = self.entities.fresh_local(text);
        if let Some(other) = self.locals.bind(text, Ident { name: *name, span }) {
            self.duplicate(text, other.span, span);
        }
    }

    pub fn duplicate(&mut self, text: Symbol, one: Span, other: Span) {
        let error = Diagnostic::new(format!("`{text}` is defined twice"), one.max(other));
        self.report(error.related(one.min(other), "it is first defined here"));
    }

    pub fn variable(&mut self, name: &mut Name, span: Span) {
        if let Name::Source { qualifier: None, text } = *name
            && let Some(local) = self.locals.get(text)
        {
            *name = local.binder.name;
            return;
        }
        self.top_level(Namespace::Value, name, span);
    }

    pub fn top_level(&mut self, space: Namespace, name: &mut Name, span: Span) {
        let Name::Source { qualifier, text } = *name else { return };
        match self.scope.lookup(space, qualifier, text) {
            Some(global) => *name = Name::Global(global),
            None if self.errors.len() < MAX_ERRORS => {
                self.report(self.unresolved(space, qualifier, text, span));
            }
            None => {}
        }
    }
}
