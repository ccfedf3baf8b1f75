//! Removes a list that is consumed, once, where it is produced.
//!
//! ```text
//! let xs = build g in listFoldr k z xs
//!   ==>  g k z
//! ```
//!
//! A library function `f` takes part by having a companion `f'fused`: the same function, written
//! with `build` and `listFoldr`. A call is switched to its companion only when it has a partner,
//! so code that does not fuse is left as it was. In a companion, a parameter whose name starts
//! with `once` marks a lambda as one-shot, which lets a left fold become a loop.

mod pipes;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::simplifier::{self, Settings, simplify_program};
use crate::core::{Atom, Expr, Inline, Origin, Program, companion};
use crate::pass::{Context, Pass, Run};
use crate::symbol::Symbol;
use pipes::{Fusible, Names};

pub static PASS: Pass = Pass {
    name: "fusion",
    summary: "Removes the lists between the library's producers, comprehensions and folds",
    paper: "",
    needs: &["inline"],
    options: &[],
    counters: &COUNTERS,
    run: Run::Core(fuse_program),
};

/// The pass inlines and simplifies between its steps, and counts that too.
static COUNTERS: [(&str, &str); simplifier::COUNTERS.len() + 1] = {
    let mut all = [("lists", "lists removed"); simplifier::COUNTERS.len() + 1];
    all.split_at_mut(1).1.copy_from_slice(simplifier::COUNTERS);
    all
};

/// Each level of nested `concatMap` takes two.
const MAX_STEPS: usize = 8;

fn fuse_program(program: &mut Program, context: &mut Context<'_>) {
    if context.is_enabled("inline") {
        fuse(program, context);
    }
    program.keeps_companions = false;
    program.prune();
}

fn fuse(program: &mut Program, context: &mut Context<'_>) {
    let names = Names::new();
    let library = program.defs.iter().filter(|(_, def)| def.origin == Origin::Library);
    let paired = |name: &Symbol| program.defs.contains_key(&companion(*name));
    let originals: Vec<Symbol> = library.map(|(name, _)| *name).filter(paired).collect();
    for original in &originals {
        let def = &mut program.defs[&companion(*original)];
        def.inline = Inline::Always;
        def.body.walk_mut(&mut |expr| {
            if let Expr::Lam(lambda) = expr {
                let marked =
                    lambda.params.iter_mut().filter(|param| param.name.starts_with("once"));
                marked.for_each(|param| param.inline = Inline::Always);
            }
        });
    }
    let held: FxHashSet<Symbol> =
        originals.iter().copied().chain([names.build, names.foldr, names.literal]).collect();
    let mut wanted = held.clone();
    // These two are everywhere, and seldom have a partner behind a wrapper.
    wanted.retain(|name| ![names.literal, names.append].contains(name));
    let mut settings = Settings { inline: true, held, wanted, only: None };
    simplify_program(program, context, &settings);

    // Fusing inside these would have them call themselves, or copy more code to every use.
    let untouched: FxHashSet<Symbol> =
        originals.iter().flat_map(|name| [*name, companion(*name)]).collect();
    for _ in 0..MAX_STEPS {
        let describe =
            |name: &Symbol| Some((*name, Fusible::new(companion(*name), program, &names)?));
        let fusible: FxHashMap<Symbol, Fusible> = originals.iter().filter_map(describe).collect();
        let has_onto = program.defs.contains_key(&names.literal_onto);
        let mut changed = FxHashSet::default();
        for (name, def) in program.defs.iter_mut().filter(|(name, _)| !untouched.contains(*name)) {
            let origin = def.origin;
            let mut allow = |removes: bool| {
                if removes { context.rewrite("lists", origin) } else { context.spend() }
            };
            if pipes::connect(&mut def.body, &names, has_onto, &fusible, &mut allow) {
                changed.insert(*name);
            }
        }
        if changed.is_empty() {
            break;
        }
        settings.only = Some(changed);
        simplify_program(program, context, &settings);
    }
}

fn callee(expr: &Expr) -> Option<(Symbol, &[Atom])> {
    if let Expr::App(Atom::Global(name), args) = expr { Some((*name, args)) } else { None }
}
