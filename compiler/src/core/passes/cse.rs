//! Replaces an expression by the variable that an enclosing `let` or `case` has bound to an equal one.
//!
//! ```text
//! let a = f x in let b = f x in g a b
//!   ==>  let a = f x in g a a
//! ```
//!
//! Chitil: the rules (§3.1, §4.1), swapping (§3.3), values (§3.4), safe types (§3.5) and top-level
//! constants (§4.3). `numbering` says which expressions are equal, and `rules` acts on it.

mod heights;
mod numbering;
mod rules;
pub(super) mod safe_types;
mod swap;
#[cfg(test)]
pub(super) mod tests;
mod top_level;

use crate::core::{Origin, Program, Role};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use rules::Rewriter;

pub static PASS: Pass = Pass {
    name: "cse",
    summary: "Reuses the result of an equal expression that an enclosing let or case has named",
    paper: "Chitil",
    needs: &[],
    options: &[
        PassOption {
            name: "rules",
            summary: "What may name an expression: let (rule 1), case (rules 2 and 3), or both",
            kind: OptionKind::Choice { default: "both", choices: &["let", "case", "both"] },
        },
        PassOption {
            name: "whnf",
            summary: "Which repeated constructors and lambdas go: none, those a let binds, or all (§3.4)",
            kind: OptionKind::Choice { default: "all", choices: &["none", "let-rhs", "all"] },
        },
        PassOption {
            name: "safe-types",
            summary: "Shares only results that cannot hold on to other data (§3.5)",
            kind: OptionKind::Flag { default: false },
        },
        PassOption {
            name: "top-level",
            summary: "Which definitions are reused and merged: none, values and constants of safe types, or all (§4.3)",
            kind: OptionKind::Choice { default: "safe", choices: &["none", "safe", "all"] },
        },
        PassOption {
            name: "swap",
            summary: "Moves a binding above an independent one that repeats it (§3.3)",
            kind: OptionKind::Flag { default: false },
        },
    ],
    counters: &[
        ("whnf-let-rhs", "repeated values recognised as the right-hand side of a let"),
        ("whnf-other", "repeated values recognised elsewhere"),
        ("non-whnf-by-let", "repeated computations recognised by rule 1"),
        ("non-whnf-by-case", "repeated computations recognised by rules 2 and 3"),
        ("eliminated", "subexpressions eliminated"),
        ("eliminated-lets", "bindings removed by rule 4"),
        ("merged-definitions", "those of the removed bindings that were at top level"),
        ("swaps", "bindings moved above one that repeats them"),
    ],
    run: Run::Core(eliminate),
};

struct Settings {
    by_let: bool,
    by_case: bool,
    let_bound_values: bool,
    other_values: bool,
    safe_types: bool,
    top_level: TopLevel,
}

#[derive(Clone, Copy, PartialEq)]
enum TopLevel {
    None,
    Safe,
    All,
}

impl Settings {
    fn new(program: &Program, context: &Context<'_>) -> Settings {
        let (rules, whnf) = (context.choice("rules"), context.choice("whnf"));
        let top_level = match context.choice("top-level").as_str() {
            // `fusion` has yet to find its functions by name.
            _ if program.keeps_companions || rules == "case" => TopLevel::None,
            "none" => TopLevel::None,
            "safe" => TopLevel::Safe,
            _ => TopLevel::All,
        };
        Settings {
            by_let: rules != "case",
            by_case: rules != "let",
            let_bound_values: whnf != "none",
            other_values: whnf == "all",
            safe_types: context.flag("safe-types"),
            top_level,
        }
    }

    /// Whether an expression that has been recognised is also eliminated.
    fn eliminates(&self, is_value: bool, let_bound: bool, safe: bool) -> bool {
        let wanted = if let_bound { self.let_bound_values } else { self.other_values };
        (wanted || !is_value) && (safe || !self.safe_types)
    }
}

/// Keeps the pass linear when each swap makes room for just one more.
const MAX_ROUNDS: usize = 8;

/// One round is enough, unless it swapped bindings or changed which expressions are equal.
fn eliminate(program: &mut Program, context: &mut Context<'_>) {
    let settings = Settings::new(program, context);
    // A repeat that stays would be recognised again by each later round and run.
    let is_first_run = !context.counters.keys().any(|(pass, ..)| *pass == PASS.name);
    context.count("eliminated", Origin::Program, 0);
    for round in 0..MAX_ROUNDS {
        let counts_misses = is_first_run && round == 0;
        let numbered = numbering::number(program, &settings);
        let top = top_level::share(program, &numbered, &settings, counts_misses, context);
        let mut unsettled = false;
        for (index, nodes) in numbered.nodes.iter().enumerate() {
            let def = &mut program.defs[index];
            if def.role == Role::Plain {
                let (origin, mut body) = (def.origin, def.body.take());
                let rewriter = Rewriter::new(program, &settings, &top, nodes, origin, context);
                unsettled |= rewriter.definition(&mut body, counts_misses);
                program.defs[index].body = body;
            }
        }
        if !top.merged.is_empty() {
            program.prune();
        }
        if context.flag("swap") {
            unsettled |= swap::swap_bindings(program, &settings, context);
        }
        if !unsettled {
            break;
        }
    }
}
