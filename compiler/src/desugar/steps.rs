//! A straight line of bindings and evaluations, gathered before the expression they lead to.

use crate::core::{Atom, Expr, Pattern, Rep, Var};

pub enum Step {
    Let(Var, Expr),
    LetRec(Vec<(Var, Expr)>),
    Force(Expr, Var),
    Untuple(Expr, Vec<Var>),
    /// What follows goes where this expression jumps to this label, which it does once.
    Within(Expr, Var),
}

#[derive(Default)]
pub struct Steps {
    steps: Vec<Step>,
    /// How many of them do more than allocate.
    evaluations: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Mark {
    position: usize,
    evaluations: usize,
}

impl Steps {
    pub fn push(&mut self, step: Step) {
        self.evaluations += usize::from(!matches!(step, Step::Let(..) | Step::LetRec(_)));
        self.steps.push(step);
    }

    pub fn mark(&self) -> Mark {
        Mark { position: self.steps.len(), evaluations: self.evaluations }
    }

    pub fn evaluates_since(&self, mark: Mark) -> bool {
        self.evaluations > mark.evaluations
    }

    /// An atom for `expr` that does not evaluate it; `var` is used if one is needed.
    pub fn allocate(&mut self, var: Var, expr: Expr) -> Atom {
        if let Expr::Atom(atom) = expr {
            return atom;
        }
        let var = var.with_rep(if expr.is_value() { Rep::Value } else { Rep::Lazy });
        self.push(Step::Let(var, expr));
        var.into()
    }

    /// An evaluated atom for `expr`; `var` is used if one is needed.
    pub fn evaluate(&mut self, var: Var, expr: Expr) -> Atom {
        match expr {
            Expr::Atom(atom) if atom.rep() != Rep::Lazy => atom,
            expr if expr.is_value() => self.allocate(var, expr),
            expr => {
                let var = var.with_rep(var.rep.evaluated());
                self.push(Step::Force(expr, var));
                var.into()
            }
        }
    }

    pub fn wrap(mut self, body: Expr) -> Expr {
        self.wrap_since(Mark::default(), body)
    }

    /// Removes the steps after `mark`, and puts them around `body`.
    pub fn wrap_since(&mut self, mark: Mark, body: Expr) -> Expr {
        self.evaluations = mark.evaluations;
        self.steps.drain(mark.position..).rfold(body, |body, step| match step {
            Step::Let(var, rhs) => Expr::let_in(var, rhs, body),
            Step::LetRec(bindings) => Expr::LetRec(bindings, Box::new(body)),
            Step::Force(scrutinee, var) => force(scrutinee, var, body),
            Step::Untuple(scrutinee, vars) => Expr::untuple(scrutinee, vars, body),
            Step::Within(context, label) => replace_jump(context, label, body),
        })
    }
}

/// Evaluating a value and then matching it is one case. Only the matcher tests a variable that is
/// already evaluated, and it never uses the binder of that test.
fn force(scrutinee: Expr, var: Var, body: Expr) -> Expr {
    match body {
        Expr::Case(inner, _, alts)
            if *inner == Expr::var(var)
                && alts.first().is_some_and(|alt| !matches!(alt.pattern, Pattern::Default)) =>
        {
            Expr::case(scrutinee, var, alts)
        }
        body => Expr::force(scrutinee, var, body),
    }
}

/// Puts `replacement` in the place of the only jump to `label`.
pub fn replace_jump(mut expr: Expr, label: Var, replacement: Expr) -> Expr {
    *find_jump(&mut expr, label).expect("the label is jumped to") = replacement;
    expr
}

fn find_jump(expr: &mut Expr, label: Var) -> Option<&mut Expr> {
    if matches!(expr, Expr::Jump(target, _) if *target == label) {
        return Some(expr);
    }
    match expr {
        Expr::Let(_, _, body) | Expr::LetRec(_, body) => find_jump(body, label),
        Expr::Join(point, body) => {
            find_jump(&mut point.body, label).or_else(|| find_jump(body, label))
        }
        Expr::Case(_, _, alts) => {
            alts.iter_mut().rev().find_map(|alt| find_jump(&mut alt.body, label))
        }
        _ => None,
    }
}
