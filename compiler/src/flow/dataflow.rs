//! The one solver of dataflow equations over sets (Mycroft and Norman, §3 and §4).

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::{Function, Label};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Whether a fact must hold on every path or only on one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    All,
    Any,
}

/// For each block, the facts that flow into it: at its start going forward, at its end going
/// backward. None flow in at the entry or the exits, or into a block that cannot be reached.
/// `transfer` carries facts through one block, and must be monotonic.
pub fn solve(
    function: &Function,
    direction: Direction,
    paths: Paths,
    facts: usize,
    mut transfer: impl FnMut(Label, &mut FixedBitSet),
) -> Vec<FixedBitSet> {
    let mut order = function.reverse_postorder();
    let mut sources = function.predecessors();
    let mut targets: Vec<Vec<Label>> =
        function.blocks.iter().map(|block| block.exit.successors().collect()).collect();
    if direction == Direction::Backward {
        order.reverse();
        std::mem::swap(&mut sources, &mut targets);
    }
    let mut position = vec![None; function.blocks.len()];
    order.iter().enumerate().for_each(|(at, &label)| position[label] = Some(at));

    let mut inputs = vec![FixedBitSet::with_capacity(facts); function.blocks.len()];
    // A block not yet visited constrains nothing, which is the optimistic start for either meet.
    let mut outputs: Vec<Option<FixedBitSet>> = vec![None; function.blocks.len()];
    let mut waiting: BTreeSet<usize> = (0..order.len()).collect();
    let mut at = 0;
    // Whole sweeps in order settle nested loops in fewer visits than always taking the first.
    while let Some(&next) = waiting.range(at..).next().or(waiting.first()) {
        at = next;
        waiting.remove(&at);
        let label = order[at];
        let input = &mut inputs[label];
        let known = sources[label].iter().filter_map(|&source| outputs[source].as_ref());
        for (nth, facts) in known.enumerate() {
            match (nth, paths) {
                (0, _) => input.clone_from(facts),
                (_, Paths::All) => input.intersect_with(facts),
                (_, Paths::Any) => input.union_with(facts),
            }
        }
        let mut output = input.clone();
        transfer(label, &mut output);
        if outputs[label].as_ref() != Some(&output) {
            outputs[label] = Some(output);
            waiting.extend(targets[label].iter().filter_map(|&target| position[target]));
        }
    }
    inputs
}
