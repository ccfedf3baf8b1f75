//! Dependency order.

use petgraph::graph::{DiGraph, NodeIndex};

/// Nodes that all depend on one another.
pub struct Component {
    /// In ascending order.
    pub members: Vec<usize>,
    /// False only for a single node that does not depend on itself.
    pub recursive: bool,
}

/// Strongly connected components, each after those it depends on.
/// Node `i` depends on the nodes in `edges[i]`.
pub fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(edges.len(), 0);
    for _ in edges {
        graph.add_node(());
    }
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    petgraph::algo::tarjan_scc(&graph)
        .into_iter()
        .map(|nodes| {
            let mut members: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
            members.sort_unstable();
            let recursive = members.len() > 1 || edges[members[0]].contains(&members[0]);
            Component { members, recursive }
        })
        .collect()
}
