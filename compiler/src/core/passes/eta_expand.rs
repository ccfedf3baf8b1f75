//! Gives a function the parameters that it would otherwise take by returning another function.
//!
//! ```text
//! greet = \name -> let line = prefix name in \s -> putStr line s
//!   ==>  greet = \name s -> let line = prefix name in putStr line s
//! ```
//!
//! That is safe when little work is done before the inner function is returned, or when every
//! call supplies the extra arguments anyway. As in GHC, an `IO` or `ST` action is also taken to be
//! run only once, and a function may become defined where only `seq` could tell.

mod by_calls;
mod by_cost;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::core::{Atom, Expr, Inline, Lambda, Origin, Program, Rep, Role, Var};
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "eta-expand",
    summary: "Raises the arity of functions that return functions, actions included",
    paper: "",
    needs: &[],
    options: &[],
    counters: &[
        ("by-cost", "bindings given more parameters because little work is repeated"),
        ("by-calls", "bindings given more parameters because every call supplies them"),
    ],
    run: Run::Core(expand_program),
};

/// The representations of the parameters to add to each binding.
type Extra = FxHashMap<Atom, Vec<Rep>>;

fn expand_program(program: &mut Program, context: &mut Context<'_>) {
    let extra = by_cost::analyse(program);
    apply(program, &extra, "by-cost", context);
    let extra = by_calls::analyse(program);
    apply(program, &extra, "by-calls", context);
}

fn apply(program: &mut Program, extra: &Extra, counter: &'static str, context: &mut Context<'_>) {
    let mut expand = |name: Atom, inline: Inline, rhs: &mut Expr, origin: Origin| {
        if let Some(reps) =
            extra.get(&name).filter(|reps| !reps.is_empty() && inline != Inline::Never)
            && context.rewrite(counter, origin)
        {
            *rhs = with_params(rhs.take(), reps);
        }
    };
    for (name, def) in program.defs.iter_mut().filter(|(_, def)| def.role == Role::Plain) {
        def.body.walk_mut(&mut |expr| match expr {
            Expr::Let(var, rhs, _) => expand((*var).into(), var.inline, rhs, def.origin),
            Expr::LetRec(group, _) => {
                group
                    .iter_mut()
                    .for_each(|(var, rhs)| expand((*var).into(), var.inline, rhs, def.origin));
            }
            _ => {}
        });
        expand(Atom::Global(*name), def.inline, &mut def.body, def.origin);
    }
}

fn with_params(rhs: Expr, reps: &[Rep]) -> Expr {
    let (mut params, mut body) = match rhs {
        Expr::Lam(lambda) => (lambda.params, *lambda.body),
        rhs => (Vec::new(), rhs),
    };
    let name = |rep: Rep| if rep == Rep::Void { "s" } else { "eta" };
    let added: Vec<Var> = reps.iter().map(|rep| Var::fresh(name(*rep), *rep)).collect();
    push_arguments(&mut body, &Atom::vars(&added));
    params.extend(added);
    Expr::Lam(Lambda::new(params, body))
}

/// Applies each tail to `args`, so that tail calls stay tail calls.
fn push_arguments(body: &mut Expr, args: &[Atom]) {
    body.for_each_tail_mut(&mut |tail| match tail {
        Expr::Atom(function) => *tail = Expr::App(*function, args.to_vec()),
        Expr::App(_, given) => given.extend(args),
        Expr::Lam(_) => *tail = beta_reduce(tail.take(), args),
        Expr::Prim(prim, _) if prim.results().is_empty() => {}
        _ => {
            let function = Var::fresh("function", Rep::Value);
            *tail = Expr::force(tail.take(), function, Expr::App(function.into(), args.to_vec()));
        }
    });
}

/// Binds the parameters by a join point, which needs no substitution in the body.
fn beta_reduce(function: Expr, args: &[Atom]) -> Expr {
    let Expr::Lam(Lambda { mut params, body }) = function else { return function };
    let given = params.len().min(args.len());
    if given < params.len() && params[..given].iter().any(|param| param.rep == Rep::Value) {
        let name = Var::fresh("function", Rep::Value);
        return Expr::let_in(
            name,
            Expr::Lam(Lambda { params, body }),
            Expr::App(name.into(), args.to_vec()),
        );
    }
    let mut body = Expr::lam(params.split_off(given), *body);
    if given < args.len() {
        push_arguments(&mut body, &args[given..]);
    }
    let label = Var::fresh("enter", Rep::Lazy);
    Expr::joins(
        vec![crate::core::JoinPoint { label, params, body }],
        Expr::Jump(label, args[..given].to_vec()),
    )
}

/// The representation in which a further argument is received.
fn received(rep: Rep) -> Rep {
    if rep == Rep::Value { Rep::Lazy } else { rep }
}
