//! The rules for join points and jumps.

use std::rc::Rc;

use super::Round;
use super::continuation::{Continuation, is_tiny, shrink};
use super::rules::Rule;
use super::unfolding::Unfolding;
use crate::core::{Atom, Expr, JoinPoint, Lambda, Rep, Var};

/// A larger join point is never copied to a jump.
const MAX_COPIED_SIZE: usize = 24;

pub enum Label {
    /// On the way to its only jump, with its inlining depth.
    Moving(Lambda, usize),
    Kept(Rc<Kept>),
}

pub struct Kept {
    /// The original parameters, each with whether it is still there.
    params: Vec<(Var, bool)>,
    unfolding: Option<Unfolding>,
}

impl Round<'_, '_, '_> {
    pub(super) fn join(&mut self, point: JoinPoint, body: Expr, next: Continuation) -> Expr {
        let JoinPoint { label, params, body: target } = point;
        if self.occurrences.of(label).count == 1 && self.rules.fire(Rule::InlineJoin) {
            self.labels.insert(label, Label::Moving(Lambda::new(params, target), self.depth));
            return self.simplify(body, next);
        }
        let shared = self.make_copyable(next);
        let (params, live) = self.live_params(params);
        let mut target = self.simplify(target, shared.copy());
        let branches = self.split_choice(label, &live, &mut target);
        let unfolding = Unfolding::of_join_point(&live, &target, MAX_COPIED_SIZE);
        self.labels.insert(label, Label::Kept(Rc::new(Kept { params, unfolding })));
        let body = self.simplify(body, shared.copy());
        let mut points = shared.into_points();
        points.extend(branches);
        points.push(JoinPoint { label, params: live, body: target });
        Expr::joins(points, body)
    }

    /// A join point that cases on its parameter gives each branch a label of its own, so that
    /// a jump with a known constructor can go straight there.
    fn split_choice(&mut self, label: Var, params: &[Var], target: &mut Expr) -> Vec<JoinPoint> {
        let mut branches = Vec::new();
        if let ([param], Expr::Case(scrutinee, binder, alts)) = (params, target)
            && **scrutinee == Expr::var(*param)
            && self.occurrences.of(label).given_constructor
            && !alts.iter().all(|alt| is_tiny(&alt.body))
            && self.rules.fire(Rule::CaseOfCase)
        {
            let value = if param.rep == Rep::Lazy { *binder } else { *param };
            *alts = alts.drain(..).map(|alt| shrink(Some(value), alt, &mut branches)).collect();
        }
        branches
    }

    pub(super) fn recursive_joins(
        &mut self,
        mut points: Vec<JoinPoint>,
        body: Expr,
        next: Continuation,
    ) -> Expr {
        let shared = self.make_copyable(next);
        for point in &mut points {
            let (params, live) = self.live_params(std::mem::take(&mut point.params));
            self.labels.insert(point.label, Label::Kept(Rc::new(Kept { params, unfolding: None })));
            point.params = live;
        }
        for point in &mut points {
            point.body = self.simplify(point.body.take(), shared.copy());
        }
        let body = self.simplify(body, shared.copy());
        Expr::joins(shared.into_points(), Expr::JoinRec(points, Box::new(body)))
    }

    fn live_params(&mut self, params: Vec<Var>) -> (Vec<(Var, bool)>, Vec<Var>) {
        let mut stays = |param| !(self.occurrences.is_dead(param) && self.rules.fire(Rule::Dead));
        let marked: Vec<(Var, bool)> =
            params.into_iter().map(|param| (param, stays(param))).collect();
        let live = marked.iter().filter(|(_, stays)| *stays).map(|(param, _)| *param).collect();
        (marked, live)
    }

    /// A jump to a kept join point drops `next`, which that join point already ends with.
    pub(super) fn jump(&mut self, label: Var, args: Vec<Atom>, next: Continuation) -> Expr {
        let kept = match self.labels.get(&label) {
            Some(Label::Kept(kept)) => kept.clone(),
            _ => {
                let Some(Label::Moving(target, depth)) = self.labels.remove(&label) else {
                    return Expr::Jump(label, args);
                };
                let body = self.bind_arguments(&target.params, &args, *target.body);
                return self.simplify_at(depth, body, next);
            }
        };
        // A finished jump comes through again when the code around it is copied.
        let (args, dropped) = if args.len() == kept.params.len() {
            split(&kept.params, args)
        } else {
            (args, Vec::new())
        };
        let copy =
            kept.unfolding.as_ref().and_then(|u| self.unfold(u, &args, false, Rule::InlineJoin));
        let jump = match copy {
            Some(Expr::Lam(target)) => {
                let body = self.bind_arguments(&target.params, &args, *target.body);
                self.simplify_at(self.depth + 1, body, Continuation::Stop)
            }
            _ => Expr::Jump(label, args),
        };
        let unevaluated = dropped.into_iter().filter(|arg| !self.facts.is_evaluated(*arg));
        unevaluated.rfold(jump, |body, arg| {
            Expr::force(Expr::Atom(arg), Var::fresh("value", Rep::Value), body)
        })
    }
}

/// The arguments that are still passed, and those that are not but must be evaluated.
fn split(params: &[(Var, bool)], args: Vec<Atom>) -> (Vec<Atom>, Vec<Atom>) {
    let (mut passed, mut evaluated) = (Vec::new(), Vec::new());
    for ((param, stays), arg) in params.iter().zip(args) {
        if *stays {
            passed.push(arg);
        } else if param.rep == Rep::Value {
            evaluated.push(arg);
        }
    }
    (passed, evaluated)
}
