//! Moves `let` and `case` out of right-hand sides and scrutinees, so that what they name is in
//! scope for more of the program. The order of evaluation never changes.
//!
//! ```text
//! case (let l = upto n in sum l) of I# s -> e
//!   ==>  let l = upto n in case sum l of I# s -> e
//! ```
//!
//! Chitil, §3.2.

#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Alt, Atom, Expr, Inline, JoinPoint, Origin, Pattern, Program, Rep, Role, Var};
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "flatten",
    summary: "Moves lets and cases out of right-hand sides and scrutinees, for cse to find",
    paper: "Chitil, §3.2",
    needs: &[],
    options: &[],
    counters: &[
        ("let-from-let", "lets moved out of a right-hand side"),
        ("case-from-let", "cases moved out of a right-hand side"),
        ("let-from-case", "lets moved out of a scrutinee"),
        ("case-from-case", "cases and join points moved out of a scrutinee"),
    ],
    run: Run::Core(flatten),
};

/// A case with more alternatives than this is not copied, even with only a jump in each.
const MAX_COPIED_ALTERNATIVES: usize = 16;

fn flatten(program: &mut Program, context: &mut Context<'_>) {
    for def in program.defs.values_mut().filter(|def| def.role == Role::Plain) {
        let (strict, used, copies, stands_for) = Default::default();
        let mut flattener =
            Flattener { strict, used, copies, stands_for, origin: def.origin, context };
        first_evaluated(&def.body, &mut flattener.strict);
        def.body.for_each_use(&mut |var| flattener.used.extend([var]));
        def.body.walk_mut(&mut |expr| while flattener.rewrite(expr) {});
        if !flattener.stands_for.is_empty() {
            rename_binders(&mut def.body, &flattener.stands_for);
        }
    }
}

/// Makes each new join point use its own parameter. The join points of one case do not nest.
fn rename_binders(body: &mut Expr, stands_for: &FxHashMap<Var, Var>) {
    let mut current = FxHashMap::default();
    body.walk_mut(&mut |expr| {
        expr.for_each_binder(|param| {
            current.extend(stands_for.get(param).map(|old| (*old, *param)))
        });
        expr.for_each_atom_mut(|atom| {
            if let Some(param) = atom.as_var().and_then(|var| current.get(&var)) {
                *atom = Atom::Var(*param);
            }
        });
    });
}

/// The variable that `expr` evaluates before anything else. Collects the let-bound variables that
/// are that for their bodies.
fn first_evaluated(expr: &Expr, strict: &mut FxHashSet<Var>) -> Option<Var> {
    let mut children = Vec::new();
    expr.for_each_child(|child| children.push(first_evaluated(child, strict)));
    match expr {
        Expr::Atom(atom) | Expr::App(atom, _) => atom.as_var(),
        Expr::Let(var, ..) if children[1] == Some(*var) => {
            strict.insert(*var);
            children[0]
        }
        Expr::Let(..) | Expr::LetRec(..) | Expr::Join(..) | Expr::JoinRec(..) => children.pop()?,
        Expr::Case(..) => children[0],
        _ => None,
    }
}

struct Flattener<'a, 'b> {
    strict: FxHashSet<Var>,
    used: FxHashSet<Var>,
    /// The binders of cases on their way to each tail of a scrutinee. They need no more fuel,
    /// since a jump must not be left under one.
    copies: FxHashSet<Var>,
    /// The binder that each such parameter of a new join point replaces.
    stands_for: FxHashMap<Var, Var>,
    origin: Origin,
    context: &'a mut Context<'b>,
}

impl Flattener<'_, '_> {
    /// Applies one rule at the root, if any fits.
    fn rewrite(&mut self, expr: &mut Expr) -> bool {
        match expr {
            Expr::Let(var, rhs, _) if var.inline != Inline::Never => {
                let strict = self.strict.contains(var);
                match **rhs {
                    Expr::Let(..) | Expr::LetRec(..) if strict || rhs.under_lets().is_value() => {
                        self.fire("let-from-let") && float_lets(expr)
                    }
                    Expr::Case(..) if strict => {
                        self.fire("case-from-let") && self.case_from_let(expr)
                    }
                    _ => false,
                }
            }
            Expr::Case(scrutinee, binder, alts) => {
                let is_copy = self.copies.contains(binder);
                match &**scrutinee {
                    Expr::Let(..) | Expr::LetRec(..) => {
                        (is_copy || self.fire("let-from-case")) && float_lets(expr)
                    }
                    Expr::Case(..) | Expr::Join(..) | Expr::JoinRec(..) => {
                        let fits = alts.len() <= MAX_COPIED_ALTERNATIVES || has_one_tail(scrutinee);
                        (is_copy || fits && self.fire("case-from-case"))
                            && self.case_from_case(expr)
                    }
                    Expr::Jump(..) => {
                        *expr = scrutinee.take();
                        true
                    }
                    _ => false,
                }
            }
            _ => false,
        }
    }

    fn fire(&mut self, rule: &'static str) -> bool {
        self.context.rewrite(rule, self.origin)
    }

    /// `let x = case e of { p -> a } in b` becomes `case e of { p -> let x = a in b }`.
    fn case_from_let(&mut self, expr: &mut Expr) -> bool {
        let mut case = inner(expr).take();
        if has_one_tail(&case) {
            return push(expr, case);
        }
        let Expr::Let(var, _, body) = expr.take() else { unreachable!("the rule is for lets") };
        let label = Var::fresh("rest", Rep::Lazy);
        for_each_branch(&mut case, |branch| {
            let result = var.refresh();
            *branch = Expr::let_in(result, branch.take(), Expr::Jump(label, vec![result.into()]));
        });
        *expr = Expr::joins(vec![JoinPoint { label, params: vec![var], body: *body }], case);
        true
    }

    /// `case (case e of { p -> a }) of alts` becomes `case e of { p -> case a of alts }`.
    fn case_from_case(&mut self, expr: &mut Expr) -> bool {
        let mut scrutinee = inner(expr).take();
        if has_one_tail(&scrutinee) {
            return push(expr, scrutinee);
        }
        let Expr::Case(_, binder, alts) = expr else { unreachable!("the rule is for cases") };
        let mut points = Vec::new();
        if !self.copies.contains(binder) {
            points.extend(alts.iter_mut().map(|alt| self.join_point(*binder, alt)));
        }
        for_each_branch(&mut scrutinee, |branch| {
            let mut copy = expr.duplicate();
            if let Expr::Case(_, binder, _) = copy {
                self.copies.insert(binder);
            }
            *inner(&mut copy) = branch.take();
            *branch = copy;
        });
        *expr = Expr::joins(points, scrutinee);
        true
    }

    /// Leaves only a jump in `alt`. The binder can be a parameter of only one join point, so each
    /// names it anew.
    fn join_point(&mut self, binder: Var, alt: &mut Alt) -> JoinPoint {
        let mut params = alt.pattern.vars().to_vec();
        let mut args = Atom::vars(&params);
        let label = Var::fresh("alternative", Rep::Lazy);
        let body = alt.body.take();
        if self.used.contains(&binder) && !matches!(alt.pattern, Pattern::Tuple(_)) {
            let param = binder.refresh();
            self.stands_for.insert(param, binder);
            params.push(param);
            args.push(binder.into());
        }
        alt.body = Expr::Jump(label, args);
        JoinPoint { label, params, body }
    }
}

/// The right-hand side of a let, or the scrutinee of a case.
fn inner(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Let(_, inner, _) | Expr::Case(inner, ..) => inner,
        _ => unreachable!("every rule starts from a let or a case"),
    }
}

fn has_one_tail(expr: &Expr) -> bool {
    matches!(expr, Expr::Case(_, _, alts) if alts.len() == 1)
}

fn for_each_branch(expr: &mut Expr, mut visit: impl FnMut(&mut Expr)) {
    match expr {
        Expr::Case(_, _, alts) => alts.iter_mut().for_each(|alt| visit(&mut alt.body)),
        joins => joins.for_each_child_mut(visit),
    }
}

/// Float `let` from `let`, and float `let` from `case`.
fn float_lets(expr: &mut Expr) -> bool {
    let (bindings, rest) = inner(expr).take().peel_lets();
    *inner(expr) = rest;
    *expr = Expr::lets(bindings, expr.take());
    true
}

/// Puts `outer` around the only alternative of `case`, and the result in its place.
fn push(outer: &mut Expr, mut case: Expr) -> bool {
    for_each_branch(&mut case, |branch| {
        *inner(outer) = branch.take();
        *branch = outer.take();
    });
    *outer = case;
    true
}
