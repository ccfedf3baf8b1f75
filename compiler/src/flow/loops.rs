//! Natural loops, found from dominators.

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Function, Label};

pub struct Loop {
    /// In reverse postorder, so the header is first.
    pub blocks: Vec<Label>,
    /// The blocks that every turn of the loop passes through, in order.
    pub spine: Vec<Label>,
}

/// Each loop comes before those inside it.
pub fn loops(function: &Function) -> Vec<Loop> {
    let order = function.reverse_postorder();
    let mut position = vec![usize::MAX; function.blocks.len()];
    order.iter().enumerate().for_each(|(at, &label)| position[label] = at);
    let edges = order.iter().flat_map(|&from| {
        function.blocks[from].exit.successors().map(move |to| (from as u32, to as u32))
    });
    if edges.clone().all(|(from, to)| position[from as usize] < position[to as usize]) {
        return Vec::new();
    }
    let dominators = simple_fast(&DiGraph::<(), ()>::from_edges(edges), NodeIndex::new(0));
    let predecessors = function.predecessors();
    let mut found = Vec::new();
    for &header in &order {
        let mut spine: Option<Vec<Label>> = None;
        let mut waiting = Vec::new();
        for &latch in
            predecessors[header].iter().filter(|&&from| position[from] >= position[header])
        {
            let above = dominators.dominators(NodeIndex::new(latch)).into_iter().flatten();
            let mut chain: Vec<Label> = (above.map(NodeIndex::index))
                .take_while(|&label| position[label] >= position[header])
                .collect();
            chain.reverse();
            if chain.first() == Some(&header) {
                let known = spine.get_or_insert_with(|| chain.clone());
                known.truncate(known.iter().zip(&chain).take_while(|(a, b)| a == b).count());
                waiting.push(latch);
            }
        }
        let Some(spine) = spine else { continue };
        let mut inside = rustc_hash::FxHashSet::from_iter([header]);
        while let Some(label) = waiting.pop() {
            if position[label] != usize::MAX && inside.insert(label) {
                waiting.extend(&predecessors[label]);
            }
        }
        let mut blocks: Vec<Label> = inside.into_iter().collect();
        blocks.sort_unstable_by_key(|&label| position[label]);
        found.push(Loop { blocks, spine });
    }
    found
}
