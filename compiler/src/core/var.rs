//! Local variables, and what is left of their types.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::symbol::Symbol;

/// How a value is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rep {
    /// A pointer that may be to a thunk.
    Lazy,
    /// A pointer to an evaluated object: a constructor, a function, an array or a reference.
    Value,
    /// `Int#`, `Word#`, `Char#` and `Addr#`.
    Word,
    Double,
    Float,
    /// The `State#` token: it orders effects and counts towards arity, but holds nothing.
    Void,
}

impl Rep {
    pub fn is_pointer(self) -> bool {
        matches!(self, Rep::Lazy | Rep::Value)
    }

    /// The representation of the same thing once evaluated.
    pub fn evaluated(self) -> Rep {
        if self == Rep::Lazy { Rep::Value } else { self }
    }
}

/// The outermost constructor of a type, looking through synonyms and newtypes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Head {
    /// A type variable, a primitive type, or simply not known.
    #[default]
    Unknown,
    /// A class dictionary.
    Dictionary,
    /// A key of `Program::types`.
    Data(Symbol),
}

/// The head of a binder's type or, for a function, of its final result type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ty {
    pub head: Head,
    /// Overloaded values and actions are functions too.
    pub function: bool,
}

impl Ty {
    pub const UNKNOWN: Ty = Ty { head: Head::Unknown, function: false };
    pub const DICTIONARY: Ty = Ty { head: Head::Dictionary, function: false };

    pub fn data(name: Symbol) -> Ty {
        Ty { head: Head::Data(name), function: false }
    }
}

/// A binding's inlining pragma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Inline {
    #[default]
    Auto,
    Always,
    /// Opaque to every stage: never inlined, split or specialised on values.
    Never,
}

/// A local variable or join label. Two are the same only if one is a copy of the other.
#[derive(Clone, Copy, Debug)]
pub struct Var {
    id: u64,
    /// The source name, for dumps and C identifiers; not unique.
    pub name: Symbol,
    pub rep: Rep,
    pub ty: Ty,
    pub inline: Inline,
}

static NEXT_ID: AtomicU64 = AtomicU64::new(0);

impl Var {
    pub fn fresh(name: impl Into<Symbol>, rep: Rep) -> Var {
        let id = NEXT_ID.fetch_add(1, Relaxed);
        Var { id, name: name.into(), rep, ty: Ty::UNKNOWN, inline: Inline::Auto }
    }

    /// A different variable with the same name and properties.
    pub fn refresh(self) -> Var {
        Var { id: NEXT_ID.fetch_add(1, Relaxed), ..self }
    }

    /// Unique to this variable, and increasing in order of creation.
    pub fn id(self) -> u64 {
        self.id
    }

    /// For a parameter: the lambda that starts with it is applied at most once, so work may be
    /// moved inside. That is assumed of the state token, and otherwise marked as `Inline::Always`.
    pub fn is_one_shot(self) -> bool {
        self.rep == Rep::Void || self.inline == Inline::Always
    }

    pub fn with_ty(self, ty: Ty) -> Var {
        Var { ty, ..self }
    }

    pub fn with_rep(self, rep: Rep) -> Var {
        Var { rep, ..self }
    }

    pub fn with_inline(self, inline: Inline) -> Var {
        Var { inline, ..self }
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.id);
    }
}

/// Order of creation, which is the same in every run although the numbers are not.
impl Ord for Var {
    fn cmp(&self, other: &Var) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Var) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
