//! Type inference: Hindley-Milner with levels, checking against signatures of any rank, and
//! classes as dictionaries.
//!
//! Users' modules are checked in full. Of the library only the declarations of types, classes and
//! instances are; its functions are checked when the desugarer asks for them.

mod apply;
mod bindings;
mod clauses;
mod convert;
mod declare;
mod defaulting;
mod deriving;
pub mod display;
pub mod env;
mod errors;
mod expr;
mod generalise;
mod instances;
mod mentions;
mod methods;
mod modules;
mod pattern;
mod power;
mod records;
mod scope;
mod solve;
pub mod store;
pub mod typed;
mod unify;
pub mod wired;

use rustc_hash::FxHashMap;

use self::env::{Env, Item};
pub use self::errors::not_in_library;
use self::scope::{Scope, TypeVariable};
use self::solve::Wanted;
use self::store::{Store, Type};
use self::typed::{Binding, Solution};
use crate::source::{Diagnostic, Sources};
use crate::symbol::Symbol;
use crate::syntax::ast::{Module, Name};

pub type Checked<T> = Result<T, Diagnostic>;

pub struct Checker<'a> {
    pub store: Store,
    pub env: Env<'a>,
    pub sources: &'a Sources,
    /// Everything declared so far, whether or not it has been checked.
    pub items: Vec<Item>,
    /// For each `Evidence`, its constraint and how it was solved.
    evidence: Vec<(Type, Option<Solution>)>,
    /// For each inferred recursive group, its dictionary parameters.
    group_dictionaries: Vec<Vec<Name>>,
    checked: FxHashMap<Item, Binding>,
    /// How many instances have asked for each name.
    instance_names: FxHashMap<Symbol, usize>,
    errors: Vec<Diagnostic>,
    /// Counts down, as the resolver's numbers count up.
    next_local: u32,

    module: &'a Module,
    scope: Scope,
    type_variables: Vec<TypeVariable>,
    /// The group of each function whose type is being inferred.
    inferring: FxHashMap<Name, usize>,
    /// Unsolved constraints of the current top-level item, the newest last.
    wanted: Vec<Wanted>,
    /// Constraints that wait for the rest of the module, and then for defaulting.
    undecided: Vec<Wanted>,
}
