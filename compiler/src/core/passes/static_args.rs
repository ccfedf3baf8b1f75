//! Takes a function argument that never changes out of a recursion, so that `inline` can copy the
//! loop to a call that supplies a known function.
//!
//! ```text
//! each = \f xs -> ... f x ... each f rest
//!   ==>  each = \f xs -> letrec go = \xs -> ... f x ... go rest in go xs
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Atom, Expr, Inline, Lambda, Program, Rep, Var};
use crate::pass::{Context, Pass, Run};
use crate::symbol::Symbol;

pub static PASS: Pass = Pass {
    name: "static-args",
    summary: "Lets recursive higher-order functions be specialised to their function arguments",
    paper: "",
    needs: &["inline"],
    options: &[],
    counters: &[("functions", "functions whose recursion no longer passes a function along")],
    run: Run::Core(transform),
};

/// A larger function would not be inlined afterwards, and would only gain a closure.
const MAX_SIZE: usize = 70;

fn transform(program: &mut Program, context: &mut Context<'_>) {
    let supplied = given_known_functions(program);
    for group in program.components() {
        let ([index], true) = (&group.members[..], group.recursive) else { continue };
        let (&name, def) = program.defs.get_index_mut(*index).expect("it is in a component");
        let Expr::Lam(lambda) = &mut def.body else { continue };
        if def.inline == Inline::Never || lambda.body.size_within(MAX_SIZE).is_none() {
            continue;
        }
        let fixed = static_functions(name, lambda);
        let pays = (0..fixed.len())
            .any(|position| fixed[position] && supplied.contains(&(name, position)));
        if pays && fixed.contains(&false) && context.rewrite("functions", def.origin) {
            make_local_loop(name, lambda, &fixed);
        }
    }
}

/// The parameters of top-level functions to which some call passes a known function.
fn given_known_functions(program: &Program) -> FxHashSet<(Symbol, usize)> {
    let mut supplied = FxHashSet::default();
    for def in program.defs.values() {
        let mut functions = FxHashSet::default();
        def.body.for_each_function(&mut |var, _, _| {
            functions.insert(var);
        });
        let is_known = |arg: &Atom| match arg {
            Atom::Var(var) => functions.contains(var),
            Atom::Global(name) => program.defs[name].lambda().is_some(),
            _ => false,
        };
        def.body.walk(&mut |expr| {
            if let Expr::App(Atom::Global(name), args) = expr {
                supplied.extend(
                    (0..args.len()).filter(|at| is_known(&args[*at])).map(|at| (*name, at)),
                );
            }
        });
    }
    supplied
}

/// For each parameter, whether it is called and every recursive use passes it on unchanged.
fn static_functions(name: Symbol, lambda: &Lambda) -> Vec<bool> {
    let mut unchanged = vec![true; lambda.params.len()];
    let mut called: FxHashSet<Atom> = FxHashSet::default();
    lambda.body.walk(&mut |expr| {
        let mut mentions = 0;
        expr.for_each_atom(|atom| mentions += usize::from(*atom == Atom::Global(name)));
        match expr {
            Expr::App(function, args) if *function == Atom::Global(name) && mentions == 1 => {
                for (position, param) in lambda.params.iter().enumerate() {
                    unchanged[position] &= args.get(position) == Some(&Atom::Var(*param));
                }
            }
            _ if mentions > 0 => unchanged.fill(false),
            Expr::App(function, _) => called.extend([*function]),
            _ => {}
        }
    });
    let is_called = |param: &Var| called.contains(&Atom::Var(*param));
    lambda
        .params
        .iter()
        .zip(unchanged)
        .map(|(param, unchanged)| unchanged && is_called(param))
        .collect()
}

fn make_local_loop(name: Symbol, lambda: &mut Lambda, fixed: &[bool]) {
    let go = Var::fresh("go", Rep::Value);
    let changing = |args: &[Atom]| {
        let kept =
            args.iter().enumerate().filter(|(position, _)| fixed.get(*position) != Some(&true));
        kept.map(|(_, arg)| *arg).collect()
    };
    let mut body = lambda.body.take();
    body.walk_mut(&mut |expr| {
        if let Expr::App(Atom::Global(function), args) = expr
            && *function == name
        {
            *expr = Expr::app(go.into(), changing(args));
        }
    });
    let outer = lambda.params.iter().zip(fixed).filter(|(_, fixed)| !**fixed);
    let renamed: Vec<(Var, Var)> = outer.map(|(param, _)| (*param, param.refresh())).collect();
    body.substitute(
        &renamed.iter().map(|(old, new)| (*old, Atom::Var(*new))).collect::<FxHashMap<_, _>>(),
    );
    let looping = Expr::Lam(Lambda::new(renamed.into_iter().map(|(_, new)| new).collect(), body));
    let start = Expr::App(go.into(), changing(&Atom::vars(&lambda.params)));
    *lambda.body = Expr::LetRec(vec![(go, looping)], Box::new(start));
}

#[cfg(test)]
mod tests {
    use crate::core::testing::run;

    const EACH: &str = "
        def each = \\f xs -> case xs of { Nil -> Nil; Cons x rest -> let y = f x in let ys = each f rest in Cons y ys }
        def wrap = \\x -> Just x";

    #[test]
    fn a_known_function_ends_up_inside_the_loop() {
        let outcome =
            run("static-args inline simplify", &format!("def main = \\xs -> each wrap xs {EACH}"));
        insta::assert_snapshot!(outcome.text(), @r"
        def main = \xs ->
          letrec {
            go:value = \xs1 ->
              case xs1 of {
                Nil -> Nil;
                Cons x rest ->
                  let y:value = Just x in
                  let ys = go rest in
                  Cons y ys } } in
          go xs
        ");
    }

    #[test]
    fn nothing_changes_if_no_call_knows_the_function() {
        assert_eq!(
            run("static-args", &format!("def main = \\f xs -> each f xs {EACH}"))
                .counter("functions"),
            0
        );
    }
}
