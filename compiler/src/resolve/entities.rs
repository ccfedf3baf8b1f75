//! What is known of each top-level name in the modules resolved so far.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::symbol::Symbol;
use crate::syntax::ast::{Associativity, Fixity, Name, SynonymDecl};

pub const DEFAULT_FIXITY: Fixity = Fixity { associativity: Associativity::Left, precedence: 9 };

/// A constructor, field or method.
#[derive(Clone, Copy, PartialEq)]
pub struct Member {
    pub text: Symbol,
    pub global: Symbol,
}

/// Keyed by global name.
#[derive(Default)]
pub struct Entities {
    pub fixities: FxHashMap<Symbol, Fixity>,
    /// Of each data type and class.
    pub members: FxHashMap<Symbol, Vec<Member>>,
    /// The fields of each record constructor.
    pub labels: FxHashMap<Symbol, Vec<Member>>,
    pub classes: FxHashSet<Symbol>,
    pub synonyms: FxHashMap<Symbol, SynonymDecl>,
    /// How many local variables have been numbered.
    pub binders: u32,
}

impl Entities {
    pub fn new() -> Entities {
        let mut entities = Entities::default();
        for (name, precedence) in [("Base.:", 5), ("Base.seq", 0)] {
            let fixity = Fixity { associativity: Associativity::Right, precedence };
            entities.fixities.insert(Symbol::new(name), fixity);
        }
        entities
    }

    pub fn fixity(&self, global: Symbol) -> Fixity {
        self.fixities.get(&global).copied().unwrap_or(DEFAULT_FIXITY)
    }

    pub fn members_of(&self, parent: Symbol) -> &[Member] {
        self.members.get(&parent).map_or(&[], Vec::as_slice)
    }

    pub fn fresh_local(&mut self, text: Symbol) -> Name {
        self.binders += 1;
        Name::Local(text, self.binders)
    }
}

/// `None` for a name whose resolution has failed and been reported.
pub fn global(name: Name) -> Option<Symbol> {
    match name {
        Name::Global(global) => Some(global),
        _ => None,
    }
}
