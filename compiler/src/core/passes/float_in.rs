//! Moves each `let` into the branch, scrutinee or thunk that uses it, so that other paths do not
//! allocate it. Something small is copied into branches that exclude one another, and a thunk that
//! is only ever returned becomes a join point. Nothing moves into a lambda, or into a part of a
//! loop that can run twice.
//!
//! ```text
//! let b = I# n in case c of { A -> f b; B -> g b; C -> z }
//!   ==>  case c of { A -> let b = I# n in f b; B -> let b = I# n in g b; C -> z }
//! ```
//!
//! The lets are taken out and given their places last first, so that every use of a variable has
//! settled before its own binding does. A second traversal puts them back.

mod places;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Atom, Binding, Def, Expr, Inline, JoinPoint, Origin, Program, Role, Var};
use crate::pass::{Context, Pass, Run};
use crate::symbol::Symbol;
use places::{Kind, Place, Places};

pub static PASS: Pass = Pass {
    name: "float-in",
    summary: "Moves lets into the branches and thunks that use them",
    paper: "Chitil, §3.4",
    needs: &[],
    options: &[],
    counters: &[
        ("moved", "lets moved inwards"),
        ("copied", "those of them that went to several branches"),
        ("joins", "those of them that became join points"),
    ],
    run: Run::Core(float_in),
};

/// Something larger, or with more uses, is not copied.
const MAX_COPIED_SIZE: usize = 16;
const MAX_COPIED_USES: usize = 24;

/// The most that the copies of one binding may add to the code.
const MAX_GROWTH: usize = 64;

fn float_in(program: &mut Program, context: &mut Context<'_>) {
    let arity = |(name, def): (&Symbol, &Def)| Some((*name, def.lambda()?.params.len()));
    let arities: FxHashMap<Symbol, usize> = program.defs.iter().filter_map(arity).collect();
    for def in program.defs.values_mut().filter(|def| def.role == Role::Plain) {
        let mut sinker = Sinker {
            arities: &arities,
            places: Places::default(),
            contents: Vec::new(),
            uses: FxHashMap::default(),
            labels: FxHashMap::default(),
            copies: FxHashMap::default(),
            joins: FxHashSet::default(),
            origin: def.origin,
            context,
        };
        let (root, _) = sinker.take_lets(&mut def.body, None, Kind::Closed);
        sinker.put_lets(&mut def.body, root);
    }
}

#[derive(Default)]
struct Contents {
    /// The bindings that go here, innermost first.
    bindings: Vec<Settled>,
    /// The places of the subexpressions of what is under them.
    children: Vec<Place>,
}

struct Settled {
    binding: Binding,
    /// The place of each right-hand side.
    places: Vec<Place>,
    is_copy: bool,
}

#[derive(Clone, Copy)]
struct Use {
    place: Place,
    /// The variable is all that is there.
    is_alone: bool,
}

struct Sinker<'a, 'b> {
    arities: &'a FxHashMap<Symbol, usize>,
    places: Places,
    contents: Vec<Contents>,
    uses: FxHashMap<Var, Vec<Use>>,
    /// Where each join point is bound.
    labels: FxHashMap<Var, Place>,
    /// The copy of each binding that was put back last.
    copies: FxHashMap<Var, Var>,
    /// The thunks that become join points.
    joins: FxHashSet<Var>,
    origin: Origin,
    context: &'a mut Context<'b>,
}

impl Sinker<'_, '_> {
    /// Makes a place for `expr`, and finds the places of all the lets in it. Also returns where the
    /// join points are bound that it jumps out to.
    fn take_lets(
        &mut self,
        expr: &mut Expr,
        parent: Option<Place>,
        kind: Kind,
    ) -> (Place, BTreeSet<Place>) {
        let place = self.places.add(parent, kind);
        self.contents.push(Contents::default());
        let (bindings, rest) = expr.take().peel_lets();
        *expr = rest;
        let here = Use { place, is_alone: matches!(expr, Expr::Atom(_)) };
        expr.for_each_atom(|atom| {
            atom.as_var().into_iter().for_each(|var| self.uses.entry(var).or_default().push(here));
        });
        let mut jumps = BTreeSet::new();
        match &*expr {
            Expr::Jump(label, _) => jumps.extend(self.labels.get(label)),
            Expr::Join(point, _) => self.labels.extend([(point.label, place)]),
            Expr::JoinRec(points, _) => self.labels.extend(points.iter().map(|p| (p.label, place))),
            _ => {}
        }
        let mut kinds = kinds(expr).into_iter();
        expr.for_each_child_mut(|child| {
            let kind = kinds.next().unwrap_or(Kind::Entry);
            let (child, mut more) = self.take_lets(child, Some(place), kind);
            self.contents[place].children.push(child);
            if more.len() > jumps.len() {
                std::mem::swap(&mut jumps, &mut more);
            }
            jumps.extend(more);
        });
        jumps.remove(&place);
        self.places.set_jumps_to(place, jumps.last().copied());
        bindings.into_iter().rev().for_each(|binding| self.sink(binding, place));
        (place, jumps)
    }

    fn sink(&mut self, mut binding: Binding, home: Place) {
        let (mut uses, mut opaque) = (Vec::new(), false);
        for (var, _) in members(&mut binding) {
            opaque |= var.inline == Inline::Never;
            uses.extend(self.uses.remove(var).unwrap_or_default());
        }
        if opaque || uses.is_empty() {
            return self.settle(binding, home, false);
        }
        let returned = |each: &Use| each.is_alone && self.places.is_tail_of(each.place, home);
        let joins = uses.len() > 1 && uses.iter().all(returned);
        let label = match &binding {
            Binding::One(var, rhs) if joins && !rhs.is_value() => Some(*var),
            _ => None,
        };
        let targets = self.targets(&binding, home, &uses, label.is_none());
        if targets == [home] && label.is_none() || !self.context.rewrite("moved", self.origin) {
            return self.settle(binding, home, false);
        }
        self.joins.extend(label);
        self.context.count("joins", self.origin, u64::from(label.is_some()));
        match (binding, &targets[..]) {
            (Binding::One(var, rhs), [_, _, ..]) => {
                self.context.count("copied", self.origin, 1);
                for target in targets {
                    self.settle(Binding::One(var, rhs.duplicate()), target, true);
                }
            }
            (binding, _) => self.settle(binding, targets[0], false),
        }
    }

    fn targets(&self, binding: &Binding, home: Place, uses: &[Use], copies: bool) -> Vec<Place> {
        let rhs = if let Binding::One(_, rhs) = binding { Some(rhs) } else { None };
        // Inside another thunk, the collector could no longer do a selection.
        let enters_thunks = !rhs.is_some_and(Expr::is_selector);
        let reach = |each: &Use| self.places.reachable(home, each.place, enters_thunks);
        let mut places: Vec<Place> = uses.iter().map(reach).collect();
        places.sort_unstable();
        places.dedup();
        if let Some(rhs) = rhs.filter(|_| copies && places.len() <= MAX_COPIED_USES)
            && let Some(size) = rhs.size_within(MAX_COPIED_SIZE)
        {
            // A branch that evaluates its own copy of a thunk will not have to allocate it.
            let always = !rhs.is_value() && uses.iter().any(|each| each.is_alone);
            let targets = self.places.cover(home, &places, always);
            if size * (targets.len() - 1) <= MAX_GROWTH {
                return targets;
            }
        }
        vec![self.places.common(home, &places)]
    }

    fn settle(&mut self, mut binding: Binding, target: Place, is_copy: bool) {
        let mut places = Vec::new();
        for (var, rhs) in members(&mut binding) {
            // A let under a value would make it a thunk.
            let suspends = match rhs {
                Expr::App(Atom::Global(name), args) => {
                    self.arities.get(name).is_none_or(|arity| *arity <= args.len())
                }
                Expr::Atom(_) => false,
                _ => !rhs.is_value(),
            };
            let kind =
                if suspends && var.inline != Inline::Never { Kind::Thunk } else { Kind::Closed };
            places.push(self.take_lets(rhs, Some(target), kind).0);
        }
        self.contents[target].bindings.push(Settled { binding, places, is_copy });
    }

    fn put_lets(&mut self, expr: &mut Expr, place: Place) {
        let Contents { bindings, children } = std::mem::take(&mut self.contents[place]);
        let restore = |Settled { mut binding, places, is_copy }| {
            for ((var, rhs), place) in members(&mut binding).into_iter().zip(places) {
                self.put_lets(rhs, place);
                if is_copy {
                    let copy = var.refresh();
                    self.copies.insert(std::mem::replace(var, copy), copy);
                }
            }
            binding
        };
        let bindings: Vec<Binding> = bindings.into_iter().rev().map(restore).collect();
        if let Expr::Atom(Atom::Var(label)) = *expr
            && self.joins.contains(&label)
        {
            *expr = Expr::Jump(label, Vec::new());
        }
        expr.for_each_atom_mut(|atom| {
            if let Some(copy) = atom.as_var().and_then(|var| self.copies.get(&var)) {
                *atom = Atom::Var(*copy);
            }
        });
        let mut children = children.into_iter();
        expr.for_each_child_mut(|child| {
            self.put_lets(child, children.next().expect("each child was given a place"));
        });
        *expr = bindings.into_iter().rfold(expr.take(), |rest, binding| match binding {
            Binding::One(label, body) if self.joins.contains(&label) => {
                Expr::joins(vec![JoinPoint { label, params: Vec::new(), body }], rest)
            }
            binding => Expr::lets(vec![binding], rest),
        });
    }
}

/// The kinds of an expression's children, other than what join points are bound around.
fn kinds(expr: &Expr) -> Vec<Kind> {
    match expr {
        Expr::Case(_, _, alts) => {
            [vec![Kind::Scrutinee], vec![Kind::Branch(alts.len()); alts.len()]].concat()
        }
        Expr::Join(..) => vec![Kind::Point],
        Expr::JoinRec(points, _) => vec![Kind::Loop; points.len()],
        _ => vec![Kind::Closed],
    }
}

pub(super) fn members(binding: &mut Binding) -> Vec<(&mut Var, &mut Expr)> {
    match binding {
        Binding::One(var, rhs) => vec![(var, rhs)],
        Binding::Group(group) => group.iter_mut().map(|(var, rhs)| (var, rhs)).collect(),
    }
}
