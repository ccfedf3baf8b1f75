//! The local variables in scope.

use rustc_hash::FxHashMap;

use crate::symbol::Symbol;
use crate::syntax::ast::{Fixity, Ident};

#[derive(Clone, Copy)]
pub struct Local {
    pub binder: Ident,
    pub fixity: Option<Fixity>,
    group: u32,
}

#[derive(Default)]
pub struct Locals {
    visible: FxHashMap<Symbol, Local>,
    /// What each binder in scope has shadowed.
    shadowed: Vec<(Symbol, Option<Local>)>,
    group: u32,
}

impl Locals {
    /// Starts a set of binders that must all differ: those of some patterns, or of a `let`.
    pub fn start_group(&mut self) {
        self.group += 1;
    }

    /// Gives the earlier binder of that name in the same group, if there is one.
    pub fn bind(&mut self, text: Symbol, binder: Ident) -> Option<Ident> {
        let previous = self.visible.insert(text, Local { binder, fixity: None, group: self.group });
        self.shadowed.push((text, previous));
        previous.filter(|local| local.group == self.group).map(|local| local.binder)
    }

    pub fn get(&self, text: Symbol) -> Option<&Local> {
        self.visible.get(&text)
    }

    pub fn in_group(&mut self, text: Symbol) -> Option<&mut Local> {
        self.visible.get_mut(&text).filter(|local| local.group == self.group)
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.shadowed.iter().map(|entry| entry.0)
    }

    pub fn mark(&self) -> usize {
        self.shadowed.len()
    }

    /// Forgets every binder since `mark`.
    pub fn release(&mut self, mark: usize) {
        for (text, previous) in self.shadowed.drain(mark..).rev() {
            match previous {
                Some(local) => self.visible.insert(text, local),
                None => self.visible.remove(&text),
            };
        }
    }
}
