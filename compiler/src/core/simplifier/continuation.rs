//! The context that waits for an expression's result.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Round;
use crate::core::{Alt, Atom, Expr, JoinPoint, Pattern, Rep, Var};

pub enum Continuation {
    Stop,
    /// The arguments are finished.
    Apply(Vec<Atom>, Box<Continuation>),
    Select(Box<Select>),
    Shared(Rc<Shared>),
}

/// Alternatives that have not been simplified yet.
pub struct Select {
    pub binder: Var,
    pub alts: Vec<Alt>,
    pub depth: usize,
    pub next: Continuation,
}

/// A case that several branches continue with. Its alternatives are finished and tiny.
pub struct Shared {
    pub case: Expr,
    /// A join point that makes the choice, for the branches whose result is not known.
    pub dispatch: Option<Var>,
}

impl Continuation {
    pub fn after_applying(self, mut args: Vec<Atom>) -> Continuation {
        match self {
            Continuation::Apply(more, next) => {
                args.extend(more);
                Continuation::Apply(args, next)
            }
            next if args.is_empty() => next,
            next => Continuation::Apply(args, Box::new(next)),
        }
    }

    pub fn is_stop(&self) -> bool {
        matches!(self, Continuation::Stop)
    }
}

/// A continuation that is cheap to copy, and the join points that its copies jump to.
pub struct Copyable {
    args: Vec<Atom>,
    shared: Option<Rc<Shared>>,
    /// Outermost first.
    points: Vec<JoinPoint>,
}

impl Copyable {
    pub fn copy(&self) -> Continuation {
        let last = self.shared.clone().map_or(Continuation::Stop, Continuation::Shared);
        last.after_applying(self.args.clone())
    }

    pub fn into_points(self) -> Vec<JoinPoint> {
        self.points
    }
}

impl Round<'_, '_, '_> {
    pub(super) fn make_copyable(&mut self, next: Continuation) -> Copyable {
        let plain = |shared| Copyable { args: Vec::new(), shared, points: Vec::new() };
        match next {
            Continuation::Stop => plain(None),
            Continuation::Shared(shared) => plain(Some(shared)),
            Continuation::Apply(args, next) => Copyable { args, ..self.make_copyable(*next) },
            Continuation::Select(select) => {
                let Select { binder, alts, depth, next } = *select;
                let (alts, mut points) = self.finish_alternatives(binder, None, alts, depth, next);
                let used = Some(binder).filter(|binder| !self.occurrences.is_dead(*binder));
                let alts = alts.into_iter().map(|alt| shrink(used, alt, &mut points));
                let alts: Vec<Alt> = alts.collect();
                let chooses = alts.len() > 1;
                let chosen = Var::fresh(binder.name, binder.rep).with_ty(binder.ty);
                let case = Expr::case(Expr::var(chosen), binder, alts);
                let dispatch = chooses.then(|| Var::fresh("choose", Rep::Lazy));
                points.extend(dispatch.map(|label| JoinPoint {
                    label,
                    params: vec![chosen],
                    body: case.duplicate(),
                }));
                Copyable { points, ..plain(Some(Rc::new(Shared { case, dispatch }))) }
            }
        }
    }
}

pub fn is_tiny(body: &Expr) -> bool {
    matches!(body, Expr::Atom(_) | Expr::Jump(..) | Expr::Tuple(_))
}

/// Moves an alternative's body to a join point, unless it is as small as the jump. `value` is the
/// variable for the whole scrutinee, if the body may use it.
pub fn shrink(value: Option<Var>, alt: Alt, points: &mut Vec<JoinPoint>) -> Alt {
    let Alt { mut pattern, mut body } = alt;
    if is_tiny(&body) {
        return Alt { pattern, body };
    }
    // The body keeps its own variables, since renaming them would take time at every level.
    let mut params = pattern.vars().to_vec();
    if let Pattern::Con(_, vars) | Pattern::Tuple(vars) = &mut pattern {
        vars.iter_mut().for_each(|var| *var = var.refresh());
    }
    let mut args = Atom::vars(pattern.vars());
    if let Some(value) = value.filter(|_| !matches!(pattern, Pattern::Tuple(_))) {
        let own = value.refresh();
        body.substitute(&FxHashMap::from_iter([(value, own.into())]));
        params.push(own);
        args.push(value.into());
    }
    let label = Var::fresh("next", Rep::Lazy);
    points.push(JoinPoint { label, params, body });
    Alt { pattern, body: Expr::Jump(label, args) }
}
