//! Constructor analysis and sharing analysis (Johnsson, sections 2.2 and 2.6).
//!
//! Each node of a `store` is one abstract location, and each pointer gets the set of locations
//! that it may point to. A set holds a bounded number. A location that does not fit, or that goes
//! where the analysis does not follow it (an array, an exception, a partial application, a
//! `NOINLINE` function), *escapes*, and sets then say "or any escaped node" in its place.

mod constraints;
mod dump;
mod sharing;
mod solver;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::{Atom, Program, Tag};
use crate::core::Var;
pub use dump::annotated;
use solver::{Member, SetId, Solver};

pub struct Analysis {
    solver: Solver,
    /// For variables, static nodes and constructors without fields.
    sets: FxHashMap<Atom, SetId>,
}

/// All the nodes made at one place. Static nodes have one location for each tag.
pub struct Location {
    /// Here a constructor without fields has a tag too.
    pub tag: Tag,
    /// Whether one of the nodes may be evaluated, applied or taken apart more than once.
    pub shared: bool,
    pub is_static: bool,
    escaped: bool,
    /// The set of the variable that the `store` binds.
    home: SetId,
    fields: Vec<SetId>,
    /// Of a thunk: its values.
    result: SetId,
    /// Of a selector thunk: the field, which the collector may put in the thunk's place.
    selected: SetId,
}

/// What a pointer may point to.
#[derive(Default)]
pub struct Targets<'a> {
    pub locations: Vec<&'a Location>,
    pub any_value: bool,
    pub any_thunk: bool,
}

impl Analysis {
    pub fn of(program: &Program) -> Analysis {
        let (mut solver, sets, repeated) = constraints::generate(program);
        solver.solve();
        sharing::mark_shared(&mut solver, repeated);
        Analysis { solver, sets }
    }

    pub fn targets(&self, pointer: Atom) -> Targets<'_> {
        let mut targets = Targets::default();
        self.sets.get(&pointer).into_iter().for_each(|set| self.gather(*set, &mut targets));
        targets
    }

    /// What evaluating a pointer may give.
    pub fn values(&self, pointer: Atom) -> Targets<'_> {
        let Targets { locations, any_value, any_thunk } = self.targets(pointer);
        let mut values = Targets { any_value: any_value || any_thunk, ..Targets::default() };
        for location in locations {
            match location.tag {
                Tag::Thunk(_) => self.gather(location.result, &mut values),
                _ => values.locations.push(location),
            }
        }
        values
    }

    /// The location of the node that a `store` binds to `pointer`.
    pub fn stored(&self, pointer: Var) -> &Location {
        self.targets(pointer.into()).locations[0]
    }

    pub fn locations(&self) -> &[Location] {
        &self.solver.locations
    }

    fn gather<'a>(&'a self, set: SetId, targets: &mut Targets<'a>) {
        for member in &self.solver.sets[set].members {
            match *member {
                Member::Location(at) => targets.locations.push(&self.solver.locations[at as usize]),
                Member::AnyValue => targets.any_value = true,
                Member::AnyThunk => targets.any_thunk = true,
            }
        }
    }
}

impl Targets<'_> {
    pub fn may_be_value(&self) -> bool {
        self.any_value || self.locations.iter().any(|at| at.tag.as_thunk().is_none())
    }

    /// Whether a known thunk may have been evaluated before, or be under evaluation.
    pub fn may_be_updated(&self) -> bool {
        let is_updatable = |thunk: super::Thunk| thunk.update != super::Update::Never;
        self.locations.iter().any(|at| at.shared && at.tag.as_thunk().is_some_and(is_updatable))
    }

    /// Each tag once.
    pub fn tags(&self) -> Vec<Tag> {
        let tags: indexmap::IndexSet<Tag> = self.locations.iter().map(|at| at.tag).collect();
        tags.into_iter().collect()
    }
}
