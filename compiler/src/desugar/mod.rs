//! From typed terms to Core, starting at the entry and following what it mentions.
//!
//! Besides the program's own names, definitions are called `Base.Show@Maybe` (a dictionary),
//! `Base.Show@Maybe@showsPrec` (its method), `Base.show@default`, `Base.Ord@super@Eq0` (a
//! superclass selector) and `Base.Just` (a constructor used as a function).

mod bindings;
mod call;
mod comprehension;
mod definitions;
mod foreign;
mod literal;
mod matching;
mod shapes;
mod steps;
mod term;

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::core::{Atom, Data, Def, Program, Var};
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::ast::Name;
use crate::types::Checker;
use crate::types::env::{InstanceId, Item};
use crate::types::wired::unqualified;

/// Which definitions the program gets. The library's are checked only if they are among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Reachable,
    /// With a library function `f` comes `f'fused`, if there is one, for fusion to use.
    WithCompanions,
    /// All of every module that is loaded.
    #[cfg(test)]
    Everything,
}

pub fn desugar(checker: Checker, extent: Extent) -> Result<Program, Vec<Diagnostic>> {
    let mut desugarer = Desugarer {
        checker,
        defs: IndexMap::new(),
        types: IndexMap::new(),
        names: FxHashMap::default(),
        pending: VecDeque::new(),
        selectors: FxHashMap::default(),
        operands: FxHashMap::default(),
        jumps: FxHashMap::default(),
    };
    let entry = desugarer.demand(Unit::Item(Item::Entry));
    #[cfg(test)]
    if extent == Extent::Everything {
        for item in std::mem::take(&mut desugarer.checker.items) {
            desugarer.demand(Unit::Item(item));
        }
    }
    let mut errors = Vec::new();
    while let Some((unit, name)) = desugarer.pending.pop_front() {
        if extent == Extent::WithCompanions {
            desugarer.demand_companion(name);
        }
        match desugarer.define(unit) {
            Ok(def) => drop(desugarer.defs.insert(name, def)),
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(Program::new(desugarer.finish_types(), desugarer.defs, entry))
}

struct Desugarer<'a> {
    checker: Checker<'a>,
    defs: IndexMap<Symbol, Def>,
    /// Every data type and class mentioned so far; its layout is made when first needed.
    types: IndexMap<Symbol, Option<Data>>,
    names: FxHashMap<Unit, Symbol>,
    pending: VecDeque<(Unit, Symbol)>,
    /// The definitions of top-level pattern variables that have not been demanded yet.
    selectors: FxHashMap<Symbol, Def>,
    /// What each local variable stands for. Names are unique, so nothing goes out of scope.
    operands: FxHashMap<Name, Operand>,
    /// How many jumps there are to each label.
    jumps: FxHashMap<Var, usize>,
}

/// Something that becomes one definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit {
    Item(Item),
    Dictionary(InstanceId),
    /// Selects the superclass at this position from a dictionary of this class.
    Superclass(Symbol, usize),
    Constructor(Symbol),
}

/// Core has no variables for unboxed tuples, so their components are kept apart.
#[derive(Clone)]
enum Operand {
    Atom(Atom),
    Tuple(Vec<Atom>),
}

impl Desugarer<'_> {
    /// The name of a unit's definition, which is made if it has not been.
    fn demand(&mut self, unit: Unit) -> Symbol {
        if let Some(&name) = self.names.get(&unit) {
            return name;
        }
        let name = self.name_of(unit);
        self.names.insert(unit, name);
        self.pending.push_back((unit, name));
        name
    }

    fn global(&mut self, name: Symbol) -> Atom {
        Atom::Global(self.demand(Unit::Item(Item::Value(name))))
    }

    fn demand_companion(&mut self, name: Symbol) {
        let companion = Symbol::from(format!("{name}'fused"));
        if self.checker.env.globals.get(&companion).is_some_and(|it| it.module.is_library) {
            self.global(companion);
        }
    }

    fn name_of(&self, unit: Unit) -> Symbol {
        let env = &self.checker.env;
        let field = |class: Symbol, position: usize| {
            let class = &env.classes[&class];
            match class.method(position) {
                Some(method) => unqualified(method.name).to_string(),
                None => {
                    let superclass = self.checker.store.head(class.superclasses[position]);
                    format!("{}{position}", superclass.map_or("", unqualified))
                }
            }
        };
        match unit {
            Unit::Item(Item::Value(name)) | Unit::Constructor(name) => name,
            Unit::Item(Item::Entry) => "Base@entry".into(),
            Unit::Item(Item::Default(class, position)) => {
                let method = env.classes[&class].method(position).expect("a default has a method");
                format!("{}@default", method.name).into()
            }
            Unit::Item(Item::InstanceField(id, position)) => {
                let instance = &env.instances[id.0];
                format!("{}@{}", instance.name, field(instance.class.name, position)).into()
            }
            Unit::Dictionary(id) => env.instances[id.0].name,
            Unit::Superclass(class, at) => format!("{class}@super@{}", field(class, at)).into(),
        }
    }
}
