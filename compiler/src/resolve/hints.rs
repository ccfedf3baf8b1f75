//! Messages for names that have no meaning or several, with what was probably meant.

use super::load::{is_private, library_file, public_modules};
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::Extension;
use crate::syntax::ast::{Ident, Name};
use crate::syntax::names::{self, quoted};

/// Longer names get no spelling hint, whose search is quadratic.
const LONGEST_NAME: usize = 100;

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let allowed = (name.chars().count() / 3).min(3);
    let lower = name.to_lowercase();
    candidates
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

pub fn not_a_member(member: Ident, parent: Ident) -> Diagnostic {
    let (name, parent) = (quoted(member), quoted(parent));
    Diagnostic::new(
        format!("{name} is not a constructor, field or method of {parent}"),
        member.span,
    )
}

impl Resolver<'_> {
    pub fn unresolved(
        &self,
        space: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
        span: Span,
    ) -> Diagnostic {
        let written = quoted(Ident { name: Name::Source { qualifier, text }, span });
        let meanings = self.scope.meanings(space, qualifier, text);
        if !meanings.is_empty() {
            return Diagnostic::new(format!("{written} is ambiguous"), span)
                .note(self.either(space, &meanings))
                .hint(
                    "qualify it with a module's name, or leave it out of an import with `hiding`",
                );
        }
        let what = match space {
            Namespace::Type => "type or class",
            Namespace::Value if names::is_constructor(&text) => "constructor",
            Namespace::Value if names::is_operator(&text) => "operator",
            Namespace::Value => "variable",
        };
        let error = Diagnostic::new(format!("the {what} {written} is not in scope"), span);
        match self.advice(space, qualifier, text) {
            Some(advice) => error.hint(advice),
            None => error,
        }
    }

    /// Says where each of several globals of one name comes from.
    pub fn either(&self, space: Namespace, globals: &[Symbol]) -> String {
        let origin = |global: &Symbol| {
            let text = Symbol::new(names::split(global).1);
            let mut imports = self.scope.imports.iter();
            match imports.find(|import| import.names[space].get(&text) == Some(global)) {
                Some(import) => format!("the one imported from `{}`", import.module),
                None => "the one defined in this module".to_owned(),
            }
        };
        format!("it could be {}", globals.iter().map(origin).collect::<Vec<_>>().join(" or "))
    }

    fn advice(&self, space: Namespace, qualifier: Option<Symbol>, text: Symbol) -> Option<String> {
        let scope = &self.scope;
        let visible = || scope.imports.iter().filter(|import| import.answers_to(qualifier));
        if let Some(qualifier) = qualifier.filter(|&q| q != scope.module && visible().count() == 0)
        {
            return Some(format!("no module is imported as `{qualifier}`"));
        }
        if let Some(import) = visible().find(|import| import.exported[space].contains_key(&text)) {
            return Some(format!("`{}` exports it, but the import leaves it out", import.module));
        }
        if let Some(import) = scope.imports.iter().find(|i| i.names[space].contains_key(&text)) {
            return Some(format!("did you mean `{}.{text}`?", import.qualifier));
        }
        if text.starts_with('#') && !self.extensions.has(Extension::MagicHash) {
            return Some(format!("for names that end in `#`, {}", Extension::MagicHash.advice()));
        }
        let other = if space == Namespace::Type { Namespace::Value } else { Namespace::Type };
        if !scope.meanings(other, qualifier, text).is_empty() {
            return Some(match other {
                Namespace::Type => format!("`{text}` names a type or class, not a value"),
                Namespace::Value => format!("`{text}` names a data constructor, not a type"),
            });
        }
        if let Some(module) = library_exporter(&text).filter(|_| qualifier.is_none()) {
            return Some(format!("add `import {module}`"));
        }
        let tables = visible().map(|import| &*import.names).chain([&scope.own]);
        let globals = tables.flat_map(|names| names[space].keys().copied());
        let locals = self.locals.names().filter(|_| space == Namespace::Value);
        let near = nearest(&text, globals.chain(locals).map(Symbol::as_str))?;
        Some(format!("did you mean `{near}`?"))
    }
}

/// The library module with the shortest name that exports `name`.
fn library_exporter(name: &str) -> Option<String> {
    let exporters = public_modules().filter(|module| lists(module, name));
    exporters.min_by_key(|module| (!is_general(module), module.len()))
}

/// Whether the export list of a library module, or of a private one that it names, has `name`.
/// Only the text is searched, since resolving the whole library would delay the message.
fn lists(module: &str, name: &str) -> bool {
    let Some(file) = library_file(module) else { return false };
    let text = String::from_utf8_lossy(&file.bytes);
    let lines = text.lines().skip_while(|line| !line.starts_with("module "));
    let code = lines.filter_map(|line| line.split(" -- ").next());
    let words = code.flat_map(|code| code.split([' ', ',', '(', ')']));
    let mut exported = words.take_while(|&word| word != "where").skip(2).peekable();
    if exported.peek().is_none() {
        return text.contains(&format!("\n{name} ::"));
    }
    exported.any(|word| word == name || (word != module && is_private(word) && lists(word, name)))
}

/// Container modules reuse the names of list functions, which are the likelier meaning.
fn is_general(module: &str) -> bool {
    !["Map", "Set", "Seq", "GHC"].iter().any(|word| module.contains(word))
}
