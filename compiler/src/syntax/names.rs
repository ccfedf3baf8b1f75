//! The names of built-in syntax, and the parts of names.

use super::ast::{Ident, Name};
use crate::symbol::Symbol;

/// A name that `Base` defines or that is built in, such as `map` or `[]`.
pub fn base(text: &str) -> Name {
    Name::Global(qualify("Base", text))
}

pub fn qualify(module: &str, text: &str) -> Symbol {
    Symbol::new(&[module, ".", text].concat())
}

/// The module and the plain name of a global such as `Data.Map.!` or `Base..`.
pub fn split(global: &str) -> (&str, &str) {
    let mut rest = global;
    while let Some((word, after)) = rest.split_once('.') {
        if !word.starts_with(char::is_uppercase) {
            break;
        }
        rest = after;
    }
    (&global[..(global.len() - rest.len()).saturating_sub(1)], rest)
}

pub fn is_operator(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '(' | '['))
}

pub fn is_constructor(text: &str) -> bool {
    text.starts_with(|c: char| c.is_uppercase() || c == ':')
}

/// The name without any qualifier.
pub fn plain(name: Name) -> Symbol {
    match name {
        Name::Source { text, .. } | Name::Local(text, _) => text,
        Name::Global(global) => Symbol::new(split(&global).1),
    }
}

/// The name in backticks, as a message quotes it.
pub fn quoted(ident: Ident) -> String {
    match ident.name {
        Name::Source { qualifier: Some(qualifier), text } => format!("`{qualifier}.{text}`"),
        name => format!("`{}`", plain(name)),
    }
}
