//! Top-level definitions as names for expressions, and as repeats of one another (§4.3).

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbering::{Number, Numbered};
use super::rules::{Name, recognised};
use super::safe_types::is_safe;
use super::{Settings, TopLevel};
use crate::core::{Atom, Def, Expr, Inline, Literal, Program, Rep, Role};
use crate::pass::Context;
use crate::symbol::Symbol;

#[derive(Default)]
pub struct Shared {
    pub names: FxHashMap<Number, Name>,
    /// The earlier definition that takes the place of each repeat.
    pub merged: FxHashMap<Symbol, Symbol>,
}

pub fn is_shared(program: &Program, index: usize, settings: &Settings) -> bool {
    let def = &program.defs[index];
    let allowed = match settings.top_level {
        TopLevel::None => false,
        TopLevel::Safe => is_small(program, def),
        TopLevel::All => !settings.safe_types || is_small(program, def),
    };
    allowed && def.role == Role::Plain && def.inline != Inline::Never
}

/// Whether sharing it keeps little alive. A string is no longer than its literal.
fn is_small(program: &Program, def: &Def) -> bool {
    let is_string = |args: &[Atom]| matches!(args, [Atom::Lit(Literal::Bytes(_))]);
    def.body.is_value()
        || matches!(&def.body, Expr::App(_, args) if is_string(args))
        || is_safe(program, Rep::Lazy, def.ty)
}

pub fn share(
    program: &Program,
    numbered: &Numbered,
    settings: &Settings,
    counts_misses: bool,
    context: &mut Context<'_>,
) -> Shared {
    let mut used = FxHashSet::default();
    for def in program.defs.values().filter(|def| def.role == Role::Plain) {
        def.body.for_each_global(&mut |name| used.extend([name]));
    }
    let mut shared = Shared::default();
    let mut firsts = FxHashMap::default();
    for &(index, number) in &numbered.shared {
        let (&name, def) = program.defs.get_index(index).expect("it was numbered");
        let is_value = def.body.is_value();
        let result = Expr::Atom(Atom::Global(name));
        shared.names.entry(number).or_insert(Name { result, by_case: false, is_value, safe: true });
        let first = *firsts.entry((number, is_value, def.inline)).or_insert(name);
        if first == name || !used.contains(&name) || matches!(def.body, Expr::Atom(_)) {
            continue;
        }
        let merges = settings.eliminates(is_value, true, true) && context.spend();
        if merges || counts_misses {
            context.count(recognised(is_value, true, false), def.origin, 1);
        }
        if merges {
            shared.merged.insert(name, first);
            for counter in ["eliminated", "eliminated-lets", "merged-definitions"] {
                context.count(counter, def.origin, 1);
            }
        }
    }
    shared
}
