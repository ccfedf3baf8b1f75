//! Evaluates a binding at once when that is sure to finish and costs less than suspending it.
//!
//! ```text
//! from = \n -> let m = case n of I# i -> I# (i +# 1) in let rest = from m in Cons n rest;  from one
//!   ==>  from = \n:value -> case (case n of I# i -> I# (i +# 1)) as m of _ -> ...
//! ```
//!
//! A binding is cheap only if what it looks at is already evaluated, which may depend on other
//! bindings being cheap. So every parameter and constructor field is taken to be evaluated until
//! the whole program shows a way for a thunk to reach it. Those that none reaches become `Value`s.

mod laziness;
#[cfg(test)]
mod tests;

use crate::core::{Alt, Atom, Expr, Field, Pattern, Program, Rep};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use laziness::Laziness;

pub static PASS: Pass = Pass {
    name: "cheap-eagerness",
    summary: "Evaluates cheap bindings at once, and finds parameters and fields that hold no thunk",
    paper: "",
    needs: &[],
    options: &[PassOption {
        name: "max-size",
        summary: "The size of the largest expression that counts as cheap",
        kind: OptionKind::Number { default: 24, min: 0, max: 200 },
    }],
    counters: &[
        ("speculated", "thunks replaced by evaluation"),
        ("selections", "thunks replaced by the field that they would select"),
        ("parameters", "parameters that never hold a thunk"),
    ],
    run: Run::Core(speculate),
};

fn speculate(program: &mut Program, context: &mut Context<'_>) {
    // Each fact holds only if the others are acted on, so they are one rewrite.
    if !context.spend() {
        return;
    }
    let laziness = Laziness::of(program, context.number("max-size"));
    for def in program.defs.values_mut() {
        let origin = def.origin;
        let mut count = |counter| context.count(counter, origin, 1);
        def.body.walk_mut(&mut |expr| {
            if matches!(expr, Expr::Lam(_) | Expr::Join(..) | Expr::JoinRec(..)) {
                expr.for_each_binder(|param| {
                    if param.rep == Rep::Lazy && laziness.is_evaluated(*param) {
                        count("parameters");
                    }
                });
            }
            let Expr::Let(var, rhs, body) = expr else { return };
            if var.rep == Rep::Lazy && !rhs.is_value() && laziness.is_evaluated(*var) {
                count("speculated");
                *expr = Expr::force(rhs.take(), *var, body.take());
            } else if let Expr::Case(record, binder, alts) = &mut **rhs
                && let Expr::Atom(Atom::Var(record)) = **record
                && let [Alt { pattern: Pattern::Con(con, fields), body: field @ Expr::Atom(_) }] =
                    &mut alts[..]
                && con.is_product()
                && (record.rep == Rep::Value || laziness.is_evaluated(record))
                && var.inline != crate::core::Inline::Never
            {
                count("selections");
                let body = Expr::let_in(*var, field.take(), body.take());
                let pattern = Pattern::Con(*con, std::mem::take(fields));
                *expr = Expr::case(Expr::var(record), *binder, vec![Alt { pattern, body }]);
            }
        });
        def.body.mark_evaluated(&|var| laziness.is_evaluated(var));
    }
    program.change_fields(|con, index| {
        let field = con.fields()[index];
        if laziness.field_is_evaluated(con, index) {
            Field { rep: field.rep.evaluated(), ..field }
        } else {
            field
        }
    });
}
