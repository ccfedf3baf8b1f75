//! Modules, scopes and fixities: gives every name its one meaning, and writes derived instances.

mod binding;
mod decl;
mod derive;
mod entities;
mod exports;
mod expr;
mod fixity;
mod hints;
mod imports;
mod load;
mod locals;
mod pattern;
mod read;
mod resolver;
mod scope;
mod types;

use std::path::PathBuf;
use std::rc::Rc;

use self::entities::Entities;
use self::resolver::Resolver;
use self::scope::{Names, Namespace};
use crate::source::{Diagnostic, Sources};
use crate::symbol::Symbol;
use crate::syntax::ast::{Binding, Ident, Module, Name};

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub main: PathBuf,
    /// Where to look for modules after the folder of `main`.
    pub search: Vec<PathBuf>,
    pub extensions: Vec<String>,
    pub cpp: bool,
    /// Macros, as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    /// Where to look for an `#include` after the folder of the file that has it.
    pub include: Vec<PathBuf>,
}

pub struct Program {
    /// `Base` is first, and each module comes after those it imports.
    pub modules: Vec<Module>,
    pub main: Ident,
    /// Every user file that was read.
    pub files: Vec<PathBuf>,
}

/// Loads the main module and all that it imports. The errors are those of the first bad module.
pub fn program(request: &Request, sources: &mut Sources) -> Result<Program, Vec<Diagnostic>> {
    let (units, files) = load::load(request, sources).map_err(|error| vec![error])?;
    let mut entities = Entities::new();
    let mut interfaces: Vec<Rc<Names>> = Vec::new();
    let mut modules: Vec<Module> = Vec::new();
    let mut main = None;
    let count = units.len();
    for mut unit in units {
        let mut resolver = Resolver::new(&unit, &interfaces, &mut entities)?;
        resolver.module(&mut unit.module, &modules);
        let exports = resolver.exports(&unit.module);
        if modules.len() + 1 == count {
            main = Some(entry_point(&mut resolver, &unit.module, &exports));
        }
        resolver.finish()?;
        unit.module.name = unit.prefix;
        unit.module.extensions = unit.extensions.names();
        interfaces.push(Rc::new(exports));
        modules.push(unit.module);
    }
    let main = main.expect("the main module is loaded last").map_err(|error| vec![error])?;
    Ok(Program { modules, main, files })
}

fn entry_point(
    resolver: &mut Resolver<'_>,
    module: &Module,
    exports: &Names,
) -> Result<Ident, Diagnostic> {
    let text = Symbol::new("main");
    let Some(&global) = resolver.scope.meanings(Namespace::Value, None, text).first() else {
        return Err(Diagnostic::new("the program does not define `main`", module.span)
            .label("in this module")
            .hint("a program starts at a top-level definition `main :: IO ()`"));
    };
    if module.exports.is_some() && !exports[Namespace::Value].contains_key(&text) {
        return Err(Diagnostic::new("`main` is not exported by the main module", module.span)
            .hint("add it to the export list"));
    }
    let name = Name::Global(global);
    let definition = module.bindings.values.iter().find_map(|binding| match binding {
        Binding::Function(ident, _) if ident.name == name => Some(*ident),
        _ => None,
    });
    Ok(definition.unwrap_or(Ident { name, span: module.span }))
}
