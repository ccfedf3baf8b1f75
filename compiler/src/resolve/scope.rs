//! The top-level scope of a module.
//!
//! Imports share the exporter's table and are searched on demand, so a module pays only for the
//! names that it uses.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Variables and constructors.
    Value,
    /// Types and classes.
    Type,
}

/// From plain name to global name.
pub type Table = IndexMap<Symbol, Symbol, FxBuildHasher>;

#[derive(Clone, Default)]
pub struct Names([Table; 2]);

impl Names {
    /// Each name's namespace, plain name and global name.
    pub fn iter(&self) -> impl Iterator<Item = (Namespace, Symbol, Symbol)> {
        [Namespace::Value, Namespace::Type]
            .into_iter()
            .flat_map(|space| self[space].iter().map(move |(&text, &global)| (space, text, global)))
    }
}

impl Index<Namespace> for Names {
    type Output = Table;

    fn index(&self, space: Namespace) -> &Table {
        &self.0[space as usize]
    }
}

impl IndexMut<Namespace> for Names {
    fn index_mut(&mut self, space: Namespace) -> &mut Table {
        &mut self.0[space as usize]
    }
}

pub struct Imported {
    pub module: Symbol,
    pub qualifier: Symbol,
    pub only_qualified: bool,
    /// What the import brings in.
    pub names: Rc<Names>,
    /// All that the module offers.
    pub exported: Rc<Names>,
}

impl Imported {
    pub fn answers_to(&self, qualifier: Option<Symbol>) -> bool {
        qualifier.map_or(!self.only_qualified, |qualifier| qualifier == self.qualifier)
    }
}

pub struct Scope {
    pub module: Symbol,
    pub own: Names,
    pub imports: Vec<Imported>,
    /// Names already found to have one meaning among the imports, or none.
    searched: FxHashMap<(Namespace, Option<Symbol>, Symbol), Option<Symbol>>,
}

impl Scope {
    pub fn new(module: Symbol, imports: Vec<Imported>) -> Scope {
        Scope { module, own: Names::default(), imports, searched: FxHashMap::default() }
    }

    /// The meaning of a name, if it has exactly one.
    pub fn lookup(
        &mut self,
        space: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> Option<Symbol> {
        let key = (space, qualifier, text);
        let imported = match self.searched.get(&key) {
            Some(&known) => known,
            None => {
                let meanings = self.imported_meanings(space, qualifier, text);
                if meanings.len() > 1 {
                    return None;
                }
                *self.searched.entry(key).or_insert(meanings.first().copied())
            }
        };
        self.own_meaning(space, qualifier, text).xor(imported)
    }

    /// The module's own comes first.
    pub fn meanings(
        &self,
        space: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> Vec<Symbol> {
        let own = self.own_meaning(space, qualifier, text);
        own.into_iter().chain(self.imported_meanings(space, qualifier, text)).collect()
    }

    fn own_meaning(
        &self,
        space: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> Option<Symbol> {
        self.own[space].get(&text).copied().filter(|_| qualifier.is_none_or(|q| q == self.module))
    }

    fn imported_meanings(
        &self,
        space: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> Vec<Symbol> {
        let mut meanings = Vec::new();
        for import in self.imports.iter().filter(|import| import.answers_to(qualifier)) {
            meanings
                .extend(import.names[space].get(&text).filter(|found| !meanings.contains(*found)));
        }
        meanings
    }

    /// Whether the value `global` is in scope, with or without a qualifier.
    pub fn has_value(&self, text: Symbol, global: Symbol) -> bool {
        let imported = self.imports.iter().map(|import| &*import.names);
        imported.chain([&self.own]).any(|names| names[Namespace::Value].get(&text) == Some(&global))
    }
}
