//! What a module exports.

use super::entities::global;
use super::hints;
use super::resolver::Resolver;
use super::scope::{Names, Namespace};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{Entity, Ident, Module};
use crate::syntax::names::plain;

/// A namespace, a plain name and a global name.
type Export = (Namespace, Symbol, Symbol);

impl Resolver<'_> {
    pub fn exports(&mut self, module: &Module) -> Names {
        let Some(list) = &module.exports else { return self.scope.own.clone() };
        let mut exports = Names::default();
        for entity in list {
            let (span, named) = match entity {
                Entity::Value(ident) => {
                    (ident.span, Vec::from_iter(self.export(Namespace::Value, *ident)))
                }
                Entity::Type(ident, members) => {
                    (ident.span, self.export_type(*ident, Some(members)))
                }
                Entity::TypeWithAll(ident) => (ident.span, self.export_type(*ident, None)),
                Entity::Module(name, span) => (*span, self.export_module(*name, *span)),
            };
            for (space, text, global) in named {
                if let Some(other) = exports[space].insert(text, global).filter(|&o| o != global) {
                    let title = format!("two different things are exported as `{text}`");
                    self.report(
                        Diagnostic::new(title, span).note(self.either(space, &[other, global])),
                    );
                }
            }
        }
        exports
    }

    fn export(&mut self, space: Namespace, ident: Ident) -> Option<Export> {
        let mut name = ident.name;
        self.top_level(space, &mut name, ident.span);
        Some((space, plain(ident.name), global(name)?))
    }

    /// Without a list, every member that is in scope.
    fn export_type(&mut self, ident: Ident, listed: Option<&[Ident]>) -> Vec<Export> {
        let Some(parent) = self.export(Namespace::Type, ident) else { return Vec::new() };
        let mut members = self.entities.members_of(parent.2).to_vec();
        members.retain(|member| self.scope.has_value(member.text, member.global));
        if let Some(listed) = listed {
            for &wanted in listed {
                if members.iter().all(|member| member.text != plain(wanted.name)) {
                    self.report(hints::not_a_member(wanted, ident));
                }
            }
            members.retain(|member| listed.iter().any(|wanted| plain(wanted.name) == member.text));
        }
        let members = members.iter().map(|member| (Namespace::Value, member.text, member.global));
        members.chain([parent]).collect()
    }

    /// Whatever is in scope both as `x` and as `M.x`.
    fn export_module(&mut self, module: Symbol, span: Span) -> Vec<Export> {
        let scope = &self.scope;
        let mut exports = Vec::new();
        let mut is_known = module == scope.module;
        if is_known {
            exports.extend(scope.own.iter());
        }
        for import in scope.imports.iter().filter(|import| import.qualifier == module) {
            is_known = true;
            exports.extend(import.names.iter().filter(|&(space, text, global)| {
                !import.only_qualified || scope.meanings(space, None, text).contains(&global)
            }));
        }
        if !is_known {
            let title = format!("the module `{module}` is exported but not imported");
            self.report(Diagnostic::new(title, span));
        }
        exports
    }
}
