//! Moves what does not depend on a function's or loop's parameters out of it, to be computed once.
//! What depends on nothing becomes a top-level definition.
//!
//! ```text
//! \n xs -> let f = \x -> case fib n of I# k -> g k x in map f xs
//!   ==>  \n xs -> let t = fib n in let f = \x -> case t of I# k -> g k x in map f xs
//! ```
//!
//! Chitil, §3.2. `levels` finds how far out each expression could stand, and `hoist` moves those
//! that are worth it.

mod callees;
mod hoist;
mod levels;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::core::{Atom, Binding, Def, Program, Role};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use callees::Callees;

pub static PASS: Pass = Pass {
    name: "full-laziness",
    summary: "Moves invariant expressions out of lambdas and loops, and constants to top level",
    paper: "Chitil, §3.2",
    needs: &[],
    options: &[
        PassOption {
            name: "constants",
            summary: "Moves constant computations to top level, where their results may live long",
            kind: OptionKind::Flag { default: true },
        },
        PassOption {
            name: "loops",
            summary: "Moves expressions out of loops as well as out of lambdas",
            kind: OptionKind::Flag { default: true },
        },
        PassOption {
            name: "safe-types",
            summary: "Moves a computation only if its result cannot hold on to other data, as a list can",
            kind: OptionKind::Flag { default: false },
        },
    ],
    counters: &[
        ("lets", "lets moved outwards"),
        ("expressions", "maximal free expressions named and moved outwards"),
        ("failures", "constant failing expressions moved to top level"),
        ("definitions", "top-level definitions made"),
    ],
    run: Run::Core(float_out),
};

#[derive(Clone, Copy)]
struct Settings {
    constants: bool,
    loops: bool,
    safe_types: bool,
}

fn float_out(program: &mut Program, context: &mut Context<'_>) {
    let settings = Settings {
        constants: context.flag("constants"),
        loops: context.flag("loops"),
        safe_types: context.flag("safe-types"),
    };
    let mut callees = Callees::new(program);
    for index in program.components().into_iter().flat_map(|group| group.members) {
        let (&host, def) = program.defs.get_index_mut(index).expect("it is in a component");
        if def.role == Role::Instance {
            continue;
        }
        let (origin, mut body) = (def.origin, def.body.take());
        callees.learn(Atom::Global(host), def.inline, &mut body);
        let notes = levels::analyse(program, &mut body, &mut callees, settings);
        let site = hoist::Site { program, host, origin, settings, callees: &callees };
        let closed = hoist::hoist(&site, &mut body, &notes, context);

        let first = program.defs.len();
        let mut names = FxHashMap::default();
        for (number, (var, rhs)) in (1..).zip(closed.into_iter().flat_map(Binding::into_members)) {
            let name = program.unused_name(&format!("{host}${}{number}", var.name));
            names.insert(var, Atom::Global(name));
            let def = Def { ty: var.ty, inline: var.inline, ..Def::new(rhs, origin) };
            program.defs.insert(name, def);
            context.count("definitions", origin, 1);
        }
        body.substitute(&names);
        program.defs[index].body = body;
        program.defs[first..].values_mut().for_each(|def| def.body.substitute(&names));
    }
}
