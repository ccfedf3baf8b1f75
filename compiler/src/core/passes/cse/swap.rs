//! Moves a binding above an earlier one that contains the same expression, so that the rules
//! apply (§3.3). A `case` passes only lets, so the order of evaluation stays as it was.

use rustc_hash::FxHashMap;

use super::Settings;
use super::numbering::{self, Node, Number};
use super::safe_types::{is_safe, is_safe_result};
use crate::core::{Alt, Expr, Inline, Origin, Program, Role, Var};
use crate::pass::Context;

/// Returns whether anything moved.
pub fn swap_bindings(
    program: &mut Program,
    settings: &Settings,
    context: &mut Context<'_>,
) -> bool {
    let mut moved = false;
    for (index, nodes) in numbering::number(program, settings).nodes.iter().enumerate() {
        let def = &mut program.defs[index];
        if def.role == Role::Plain {
            let (origin, mut body) = (def.origin, def.body.take());
            let places = places(&body, nodes);
            let mut swapper = Swapper { program, settings, nodes, places, origin, context, moved };
            swapper.visit(&mut body, 0);
            moved = swapper.moved;
            program.defs[index].body = body;
        }
    }
    moved
}

/// Where each expression that could be eliminated occurs, in order.
fn places(body: &Expr, nodes: &[Node]) -> FxHashMap<Number, Vec<usize>> {
    let mut places: FxHashMap<Number, Vec<usize>> = FxHashMap::default();
    let mut at = 0;
    body.walk(&mut |expr| {
        if nodes[at].shareable && !matches!(expr, Expr::Atom(_) | Expr::Tuple(_)) {
            places.entry(nodes[at].number).or_default().push(at);
        }
        at += 1;
    });
    places
}

/// A `let`, or a `case` with one alternative, without its body.
struct Step {
    expr: Expr,
    /// The position in `nodes` of what it binds.
    bound: usize,
    /// The step that it now stands before, or else its own position.
    slot: usize,
    stays: bool,
}

/// What a step binds, and its body.
fn parts(step: &mut Expr) -> Option<(&mut Expr, &mut Expr)> {
    match step {
        Expr::Let(_, rhs, body) => Some((rhs, body)),
        Expr::Case(scrutinee, _, alts) => match &mut alts[..] {
            [Alt { body, .. }] => Some((scrutinee, body)),
            _ => None,
        },
        _ => None,
    }
}

struct Swapper<'a, 'b> {
    program: &'a Program,
    settings: &'a Settings,
    nodes: &'a [Node],
    places: FxHashMap<Number, Vec<usize>>,
    origin: Origin,
    context: &'a mut Context<'b>,
    moved: bool,
}

impl Swapper<'_, '_> {
    fn visit(&mut self, expr: &mut Expr, mut at: usize) {
        let mut steps: Vec<Step> = Vec::new();
        let mut binders: FxHashMap<Var, usize> = FxHashMap::default();
        let mut last_case = None;
        loop {
            let is_case = matches!(expr, Expr::Case(..));
            let Some((bound, body)) = parts(expr) else { break };
            if is_case && !self.nodes[at + 1].shareable {
                break;
            }
            self.visit(bound, at + 1);
            let rest = body.take();
            let step = std::mem::replace(expr, rest);
            let target = self.target(&step, at + 1, &steps).filter(|&target| {
                let in_scope = |var: &Var| {
                    let binder = binders.get(var).map(|index| &steps[*index]);
                    binder.is_none_or(|step| (step.slot, step.stays) < (target, true))
                };
                (!is_case || last_case < Some(target))
                    && step.free_vars().iter().all(in_scope)
                    && self.context.rewrite("swaps", self.origin)
            });
            self.moved |= target.is_some();
            step.for_each_binder(|var| binders.extend([(*var, steps.len())]));
            let slot = target.unwrap_or(steps.len());
            last_case = if is_case { Some(slot) } else { last_case };
            steps.push(Step { expr: step, bound: at + 1, slot, stays: target.is_none() });
            at = self.nodes[at + 1].end;
        }
        at += 1;
        expr.for_each_child_mut(|child| {
            self.visit(child, at);
            at = self.nodes[at].end;
        });
        steps.sort_by_key(|step| (step.slot, step.stays));
        for Step { expr: mut step, .. } in steps.into_iter().rev() {
            *parts(&mut step).expect("it was taken apart as a step").1 = expr.take();
            *expr = step;
        }
    }

    /// The slot of the first earlier step with a repeat of what `step` binds inside it.
    fn target(&self, step: &Expr, bound: usize, earlier: &[Step]) -> Option<usize> {
        let (allowed, rhs, safe) = match step {
            Expr::Let(var, rhs, _) => {
                let allowed = self.settings.by_let && var.inline != Inline::Never;
                (allowed, rhs, is_safe(self.program, var.rep, var.ty))
            }
            Expr::Case(scrutinee, binder, alts) => {
                (self.settings.by_case, scrutinee, is_safe_result(self.program, *binder, alts))
            }
            _ => return None,
        };
        let node = self.nodes[bound];
        let wanted = self.settings.eliminates(rhs.is_value(), true, safe);
        if !(allowed && wanted && node.shareable) || matches!(**rhs, Expr::Atom(_)) {
            return None;
        }
        let (places, start) = (self.places.get(&node.number)?, earlier.first()?.bound);
        let repeat = *places.get(places.partition_point(|place| *place < start))?;
        let host = &earlier[earlier.partition_point(|step| step.bound <= repeat) - 1];
        (host.stays && host.bound < repeat && repeat < self.nodes[host.bound].end)
            .then_some(host.slot)
    }
}
