//! Case-of-case (Johnsson, section 2.4), without copying the arms.
//!
//! A join point that begins by taking a parameter apart is split into that test and one join
//! point for each arm. The test is small, so `forward` copies it to the jumps that know its outcome.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Rep, Var};
use crate::grin::*;

pub fn split_join_points(body: &mut Block) {
    let known = known_arguments(body);
    body.rewrite(&mut |block| {
        let Exit::Join(points, _) = &mut block.exit else { return };
        let mut arms = Vec::new();
        for point in points.iter_mut() {
            if tested_parameter(point).is_some_and(|at| known.contains(&(point.label, at))) {
                split(point, &mut arms);
            }
        }
        points.append(&mut arms);
    });
}

/// Each label and position at which some jump passes a constant or a new constructor.
fn known_arguments(body: &Block) -> FxHashSet<(Var, usize)> {
    let (mut built, mut known) = (FxHashMap::default(), FxHashSet::default());
    body.walk(&mut |block| {
        block.stmts.iter().for_each(|stmt| built.extend(stmt.constructors()));
        let Exit::Jump(label, args) = &block.exit else { return };
        for (position, arg) in args.iter().enumerate() {
            if arg.as_var().is_none_or(|var| built.contains_key(&var)) {
                known.insert((*label, position));
            }
        }
    });
    known
}

/// The position of the parameter that a join point begins by testing or fetching from.
pub fn tested_parameter(point: &JoinPoint) -> Option<usize> {
    let tested = match (point.body.stmts.first(), &point.body.exit) {
        (Some(Stmt { op: Op::Fetch(pointer, Tag::Con(_)), .. }), _) => pointer,
        (None, Exit::Case(scrutinee, _)) if scrutinee.rep() != Rep::Lazy => scrutinee,
        _ => return None,
    };
    point.params.iter().position(|param| tested.as_var() == Some(*param))
}

/// Whether a join point does no more than choose another and fetch fields for it.
pub fn only_dispatches(point: &JoinPoint) -> bool {
    match &point.body {
        Block { stmts, exit: Exit::Case(_, arms) } if stmts.is_empty() => {
            arms.iter().all(|arm| only_jumps(&arm.body))
        }
        body => only_jumps(body),
    }
}

fn only_jumps(block: &Block) -> bool {
    matches!(block.exit, Exit::Jump(..)) && block.stmts.len() == leading_fetches(block)
}

fn leading_fetches(block: &Block) -> usize {
    usize::from(matches!(block.stmts.first(), Some(Stmt { op: Op::Fetch(_, Tag::Con(_)), .. })))
}

fn split(point: &mut JoinPoint, outlined: &mut Vec<JoinPoint>) {
    match &mut point.body {
        Block { stmts, exit: Exit::Case(_, arms) } if stmts.is_empty() => {
            outlined
                .extend(arms.iter_mut().filter_map(|arm| outline(&mut arm.body, &point.params)));
        }
        body => outlined.extend(outline(body, &point.params)),
    }
}

/// Moves what follows the first fetch of `arm` to a new join point.
fn outline(arm: &mut Block, params: &[Var]) -> Option<JoinPoint> {
    if only_jumps(arm) {
        return None;
    }
    let mut body =
        Block::new(arm.stmts.split_off(leading_fetches(arm)), std::mem::take(&mut arm.exit));
    let mut used = FxHashSet::default();
    body.for_each_use(|var| _ = used.insert(var));
    let fields = arm.stmts.iter().flat_map(|fetch| &fetch.vars);
    let passed: Vec<Var> =
        params.iter().chain(fields).copied().filter(|v| used.contains(v)).collect();
    let params: Vec<Var> = passed.iter().map(|var| var.refresh()).collect();
    let renamed: FxHashMap<Var, Atom> = passed.iter().copied().zip(atoms(&params)).collect();
    body.walk_mut(&mut |block| {
        block.for_each_atom_mut(|atom| {
            *atom = atom.as_var().and_then(|var| renamed.get(&var).copied()).unwrap_or(*atom);
        });
    });
    let label = Var::fresh("arm", Rep::Lazy);
    arm.exit = Exit::Jump(label, atoms(&passed));
    Some(JoinPoint { label, params, body })
}
