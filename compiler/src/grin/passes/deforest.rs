//! Specialises a function on the unevaluated, unshared closures passed to it, so that a producer
//! and its consumer become one loop and the nodes between them are never stored (Johnsson,
//! section 3). It knows no function or type by name.
//!
//! ```text
//! let l = store [thunk upto](1, n); tail call sum(0, l)
//!   ==>  join loop(a, m) { case m > n of { 1 { return(a) } _ { jump loop(a + m, m + 1) } } }
//! ```
//!
//! Each place where a stream starts is tried in turn: the function is run symbolically from its
//! start (`drive`), with the stream's nodes kept out of the heap (`shape`). The result replaces the
//! function if it closed a loop in which such a node is consumed, within the budget.

mod calls;
mod drive;
mod shape;
mod streams;

use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use drive::{Driver, Fusion};
use streams::Streams;

pub static PASS: Pass = Pass {
    name: "deforest",
    summary: "Fuses a producer with its consumer by specialising on unshared, unevaluated closures",
    paper: "Johnsson 3",
    needs: &[],
    options: &[
        PassOption {
            name: "max-growth",
            summary: "How much code the fusion of one pipeline may add",
            kind: OptionKind::Number { default: 200, min: 0, max: 5000 },
        },
        PassOption {
            name: "budget",
            summary: "How much code all fusions may add, in per cent of the program",
            kind: OptionKind::Number { default: 20, min: 0, max: 1000 },
        },
    ],
    counters: &[
        ("pipelines-fused", "producers that now run inside their consumer"),
        ("specialisations", "functions made for calls and thunks that are given a producer"),
        ("pipelines-left", "producers for which no loop was found within the budget"),
    ],
    run: Run::Grin(run),
};

/// Each trial runs the whole function, so this bounds its size added up over its trials.
const MAX_WORK: usize = 20_000;
const LEAST_WORK: usize = 200;
/// So that a small program can fuse something too.
const LEAST_BUDGET: usize = 1000;

fn run(program: &mut Program, context: &mut Context<'_>) {
    let total: usize = program.functions.values().map(|function| function.body.size()).sum();
    let percent = context.number("budget");
    let mut budget = if percent == 0 { 0 } else { (total * percent / 100).max(LEAST_BUDGET) };
    let mut streams = Streams::of(program);
    for name in program.callees_first() {
        let (origin, mut failed, mut work) = (program.functions[&name].origin, 0, 0);
        while let Some(&source) = streams.sources(&program.functions[&name].body).get(failed) {
            let size = program.functions[&name].body.size();
            work += size.max(LEAST_WORK);
            if work > MAX_WORK {
                break;
            }
            let allowed = budget.min(context.number("max-growth"));
            let fusion = Driver::new(program, &streams, name, source, size + allowed).run();
            match fusion.map(|fusion| simplified(program, fusion)) {
                Some((fusion, new_size))
                    if new_size <= size + allowed && context.rewrite("pipelines-fused", origin) =>
                {
                    context.count("specialisations", origin, fusion.specialisations.len() as u64);
                    budget -= new_size.saturating_sub(size);
                    program.functions.extend(fusion.functions);
                    streams.add(program, fusion.specialisations);
                }
                _ => {
                    context.count("pipelines-left", origin, 1);
                    failed += 1;
                }
            }
        }
    }
    program.prune();
}

/// Also gives the size of all the functions.
fn simplified(program: &Program, mut fusion: Fusion) -> (Fusion, usize) {
    let mut size = 0;
    for (_, function) in &mut fusion.functions {
        simplify(program, &mut function.body);
        size += function.body.size();
    }
    (fusion, size)
}
