//! Sharing analysis (Johnsson, section 2.6).
//!
//! A location is shared if its pointer can flow to a variable that is used twice. So are the
//! fields of a shared value, and the value of a shared thunk; but not a shared thunk's fields,
//! since its update makes sure that they are used once. The marks travel backwards along the
//! inclusions, so a location that did not fit in a set can still be found unshared.

use super::solver::{NOTHING, SetId, Solver};
use crate::grin::Tag;

/// Which members of a set may be used more than once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reused {
    None,
    /// The set is evaluated once, and the result is used many times.
    Values,
    All,
}

pub fn mark_shared(solver: &mut Solver, repeated: Vec<SetId>) {
    let mut made_in = vec![None; solver.sets.len()];
    for (at, location) in solver.locations.iter().enumerate() {
        made_in[location.home] = Some(at);
    }
    let mut marks = vec![Reused::None; solver.sets.len()];
    marks[NOTHING] = Reused::All;
    let seeds = repeated.iter().chain(&solver.reapplied);
    let mut pending: Vec<(SetId, Reused)> = seeds.map(|set| (*set, Reused::All)).collect();
    while let Some((set, mark)) = pending.pop() {
        let mark = if solver.sets[set].evaluated { Reused::Values } else { mark };
        if mark <= marks[set] {
            continue;
        }
        marks[set] = mark;
        pending.extend(solver.sets[set].sources.iter().map(|source| (*source, mark)));
        let Some(location) = made_in[set].map(|at| &mut solver.locations[at]) else { continue };
        if !matches!(location.tag, Tag::Thunk(_)) {
            location.shared = true;
            pending.extend(location.fields.iter().map(|field| (*field, Reused::All)));
        } else if mark == Reused::All {
            location.shared = true;
            pending.extend([(location.result, Reused::Values), (location.selected, Reused::All)]);
        }
    }
}
