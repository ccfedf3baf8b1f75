//! From Core to GRIN (Johnsson, section 2.1). This only lowers: it chooses representations for
//! functions, thunks and constants, and rewrites nothing.

mod binding;
mod closure;
mod expr;
mod statics;
#[cfg(test)]
mod tests;
mod usage;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Block, Call, Exit, FILLER, Function, Program, Tag};
use crate::core::{self, Inline, Origin, Rep, Var};
use crate::symbol::Symbol;
use usage::Usage;

pub fn lower(source: &core::Program) -> Program {
    let mut lowering = Lowering {
        program: Program::new("$main".into()),
        names: source.defs.keys().copied().collect(),
        aliases: FxHashMap::default(),
        static_values: FxHashSet::default(),
        constants: FxHashMap::default(),
        known: FxHashMap::default(),
        adapters: FxHashMap::default(),
        scope: Scope::new(source.entry, Origin::Library),
    };
    lowering.definitions(source);
    let start = Exit::Tail(Call::Apply(lowering.atom(Atom::Global(source.entry)), vec![FILLER]));
    let mut program = lowering.program;
    program.functions.insert(program.entry, Function::new(vec![], start.into(), Origin::Library));
    program.prune();
    program
}

struct Lowering {
    program: Program,
    /// Every name given to a function or a static node.
    names: FxHashSet<Symbol>,
    /// Core globals that are only another name for something.
    aliases: FxHashMap<Symbol, Atom>,
    /// The static nodes that are not thunks, those not yet built included.
    static_values: FxHashSet<Symbol>,
    /// Static nodes without a name in the source, by their contents.
    constants: FxHashMap<(Tag, Vec<Atom>), Symbol>,
    /// The functions that can be called directly, by the GRIN atom that stands for each.
    known: FxHashMap<Atom, Known>,
    /// By function and the number of arguments already supplied.
    adapters: FxHashMap<(Symbol, usize), Symbol>,
    scope: Scope,
}

/// How to call a function directly.
#[derive(Clone)]
struct Known {
    function: Symbol,
    /// Passed before the arguments: its free variables, or the node that holds them.
    environment: Vec<Var>,
    /// Those of the Core lambda, `Void` included.
    params: Vec<Rep>,
}

/// What belongs to the top-level definition being lowered.
struct Scope {
    owner: Symbol,
    origin: Origin,
    last_number: usize,
    usage: FxHashMap<Var, Usage>,
    /// Core variables that are not their own GRIN variable.
    atoms: FxHashMap<Var, Atom>,
    /// The parameters of each Core join point.
    labels: FxHashMap<Var, Vec<Var>>,
    /// The value of each `Lazy` variable that has been evaluated on the way here, oldest first.
    evaluated: indexmap::IndexMap<Var, Var, rustc_hash::FxBuildHasher>,
}

impl Scope {
    fn new(owner: Symbol, origin: Origin) -> Scope {
        Scope {
            owner,
            origin,
            last_number: 0,
            usage: FxHashMap::default(),
            atoms: FxHashMap::default(),
            labels: FxHashMap::default(),
            evaluated: indexmap::IndexMap::default(),
        }
    }
}

impl Lowering {
    fn atom(&self, atom: Atom) -> Atom {
        match atom {
            Atom::Var(var) if var.rep == Rep::Void => FILLER,
            Atom::Var(var) => self.latest(self.scope.atoms.get(&var).copied().unwrap_or(atom)),
            Atom::Global(name) => self.aliases.get(&name).copied().unwrap_or(atom),
            Atom::Con(_) | Atom::Lit(_) => atom,
        }
    }

    /// The value of a GRIN atom if it has been evaluated, and otherwise the atom.
    fn latest(&self, atom: Atom) -> Atom {
        let value = atom.as_var().and_then(|var| self.scope.evaluated.get(&var));
        value.map_or(atom, |value| Atom::Var(*value))
    }

    fn rep(&self, atom: Atom) -> Rep {
        match atom {
            Atom::Global(name) if self.static_values.contains(&name) => Rep::Value,
            _ => atom.rep(),
        }
    }

    /// `wanted`, with a number after it if it is taken.
    fn unique_name(&mut self, wanted: &str) -> Symbol {
        let mut name = Symbol::new(wanted);
        while !self.names.insert(name) {
            self.scope.last_number += 1;
            name = format!("{wanted}{}", self.scope.last_number).into();
        }
        name
    }

    /// `Main.f$go`
    fn name_after(&mut self, var: Var) -> Symbol {
        self.unique_name(&format!("{}${}", self.scope.owner, var.name))
    }

    /// `Main.f$t2`
    fn numbered_name(&mut self, kind: char) -> Symbol {
        self.scope.last_number += 1;
        self.unique_name(&format!("{}${kind}{}", self.scope.owner, self.scope.last_number))
    }

    fn add_function(&mut self, name: Symbol, params: Vec<Var>, body: Block, inline: Inline) {
        let function = Function { inline, ..Function::new(params, body, self.scope.origin) };
        self.program.functions.insert(name, function.refreshed());
    }
}

/// The variables that hold something.
fn held(vars: &[Var]) -> Vec<Var> {
    vars.iter().copied().filter(|var| var.rep != Rep::Void).collect()
}
