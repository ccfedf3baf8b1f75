//! Which CAFs each piece of code may yet use, as the graph that `runtime/statics.c` reads.
//!
//! Everything that reaches the same CAFs by the same route shares a node, and most code reaches
//! none. A frame names its node by a hash of the CAFs' names, so that no numbering of the whole
//! program gets into the code.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::Mentions;
use super::put;
use super::spelling::{Global, Spelling};
use super::units::stable_hash;
use crate::core::Literal;
use crate::flow::{Label, Object, Operand, Program};
use crate::graph::components;
use crate::symbol::Symbol;

/// A frame's key is from one to this.
const LAST_KEY: u64 = (1 << 17) - 1;

/// Two nodes that still share a key after so many tries only keep more alive than they need.
const KEY_TRIES: u64 = 16;

#[derive(Default)]
struct Node {
    caf: Option<Symbol>,
    edges: Vec<usize>,
    hash: u64,
    frame_key: Option<u64>,
    addresses: Vec<Global>,
}

pub struct Reach {
    nodes: Vec<Node>,
    /// By function, block and position, for the safepoints after which a CAF may be used.
    frame_keys: FxHashMap<(Symbol, Label, usize), u64>,
}

impl Reach {
    pub fn of(program: &Program) -> Reach {
        let mut mentions = Mentions::of(program);
        let mut reach = Reach { nodes: Vec::new(), frame_keys: FxHashMap::default() };
        let mut node_of: Vec<Option<usize>> = vec![None; mentions.edges.len()];
        let statics = || (program.functions.len()..).zip(&program.statics);

        // A CAF's own edges count only until it is entered, so no cycle may merge it with others.
        let mut caf_edges = Vec::new();
        for (vertex, (&name, _)) in statics().filter(|(_, (_, object))| may_be_large(object)) {
            node_of[vertex] = Some(reach.nodes.len());
            let hash = stable_hash(name.as_bytes());
            reach.nodes.push(Node { caf: Some(name), hash, ..Node::default() });
            caf_edges.push(std::mem::take(&mut mentions.edges[vertex]));
        }
        reach.merge_vertices(&mentions.edges, &mut node_of);
        for (node, edges) in reach.nodes.iter_mut().zip(caf_edges) {
            node.edges = edges.iter().filter_map(|&vertex| node_of[vertex]).collect();
        }

        let code = program.functions.keys().enumerate().filter(|&(at, _)| mentions.in_header[at]);
        let code = code.map(|(vertex, &name)| (vertex, Global::Function(name)));
        let data = statics().map(|(vertex, (&name, _))| (vertex, Global::Static(name)));
        for (vertex, global) in code.chain(data) {
            if let Some(node) = node_of[vertex] {
                reach.nodes[node].addresses.push(global);
            }
        }
        let mut taken = FxHashSet::default();
        for (place, vertex) in mentions.safepoints {
            let Some(node) = node_of[vertex].map(|node| &mut reach.nodes[node]) else { continue };
            let candidate = |tries: u64| node.hash.wrapping_add(tries) % LAST_KEY + 1;
            let key = *node.frame_key.get_or_insert_with(|| {
                (0..KEY_TRIES).map(candidate).find(|&key| taken.insert(key)).unwrap_or(candidate(0))
            });
            reach.frame_keys.insert(place, key);
        }
        reach
    }

    fn merge_vertices(&mut self, edges: &[Vec<usize>], node_of: &mut [Option<usize>]) {
        let mut by_edges: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        for component in components(edges) {
            let targets = component.members.iter().flat_map(|&vertex| &edges[vertex]);
            let mut edges: Vec<usize> = targets.filter_map(|&vertex| node_of[vertex]).collect();
            edges.sort_unstable();
            edges.dedup();
            // The newest node often leads to all the others, and then stands for them.
            if let Some((&newest, others)) = edges.split_last()
                && others.iter().all(|other| self.nodes[newest].edges.binary_search(other).is_ok())
            {
                edges = vec![newest];
            }
            let node = match edges[..] {
                [] => continue,
                [only] => only,
                _ => *by_edges.entry(edges.clone()).or_insert_with(|| {
                    let hashes = edges.iter().map(|&edge| self.nodes[edge].hash);
                    let hash = stable_hash(&hashes.fold(0, u64::wrapping_add).to_le_bytes());
                    self.nodes.push(Node { edges, hash, ..Node::default() });
                    self.nodes.len() - 1
                }),
            };
            component.members.iter().for_each(|&vertex| node_of[vertex] = Some(node));
        }
    }

    /// Zero if no CAF is used after the safepoint.
    pub fn frame_key(&self, function: Symbol, label: Label, at: usize) -> u64 {
        self.frame_keys.get(&(function, label, at)).copied().unwrap_or(0)
    }

    pub fn table(&self, spelling: &mut Spelling) -> String {
        let key_count = |node: &Node| node.addresses.len() + usize::from(node.frame_key.is_some());
        let mut offsets = vec![0];
        for node in &self.nodes {
            offsets.push(offsets[offsets.len() - 1] + 3 + key_count(node) + node.edges.len());
        }
        let mut text = String::from("const W rt_reach[]={\n");
        for node in &self.nodes {
            match node.caf {
                Some(caf) => put!(text, "(W){},", spelling.mention(Global::Static(caf))),
                None => text += "0,",
            }
            put!(text, "{},{},", key_count(node), node.edges.len());
            node.addresses.iter().for_each(|&at| put!(text, "(W){},", spelling.mention(at)));
            node.frame_key.iter().for_each(|key| put!(text, "{key},"));
            node.edges.iter().for_each(|&edge| put!(text, "{},", offsets[edge]));
            text += "\n";
        }
        put!(text, "0}},rt_reach_size={};\n", offsets[self.nodes.len()]);
        text
    }
}

/// A CAF made from string literals alone is about their size, and not worth freeing.
fn may_be_large(object: &Object) -> bool {
    let is_string = |field: &Operand| matches!(field, Operand::Lit(Literal::Bytes(_)));
    object.tag == 0 && (object.fields.is_empty() || !object.fields.iter().all(is_string))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::parse;

    const PROGRAM: &str = "
def main() { b0: return() }
def work() { b0: return() }
def user() { b0: tail force(@caf 0) }
def using_thunk(r0) { b0: tail call user() }
def other_thunk(r0) { b0: tail call work() }
def testing_thunk(r0) {
  b0: r1:word = peek r0 0 switch r1 {[code 2 0 using_thunk] -> b1, _ -> b2}
  b1: tail call user()
  b2: return()
}
static caf = [code 2 0 work] 0 ()
";

    /// Whether `f` keeps the CAF during its `call work()`, when its arm for `thunk` uses the CAF.
    fn keeps(before_test: &str, thunk: &str, default: &str) -> bool {
        let program = parse(&format!(
            "{PROGRAM} def f(r0) {{
               b0: {before_test} switch r1 {{[code 2 0 {thunk}] -> b1, _ -> {default}}}
               b1: tail call user()
               b2: return()
             }}"
        ))
        .unwrap();
        let reach = Reach::of(&program);
        (0..2).any(|at| reach.frame_key("f".into(), 0, at) != 0)
    }

    const FRESH: &str = "call work() r1:word = peek r0 0";

    #[test]
    fn an_inlined_eval_leaves_its_thunks_cafs_to_the_thunk() {
        assert!(!keeps(FRESH, "using_thunk", "b2"));
    }

    #[test]
    fn an_arm_keeps_whatever_no_object_is_sure_to_keep() {
        assert!(keeps(FRESH, "other_thunk", "b2"), "the thunk does not mention it");
        assert!(keeps(FRESH, "testing_thunk", "b2"), "the thunk leaves it to another");
        assert!(keeps(FRESH, "using_thunk", "b1"), "the arm is also taken without the thunk");
        assert!(keeps("r1:word = peek r0 0 call work()", "using_thunk", "b2"), "it may be dead");
    }
}
