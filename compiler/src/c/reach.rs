//! Which CAFs each piece of code may yet use, as the graph that `runtime/statics.c` reads.
//!
//! Everything that reaches the same CAFs by the same route shares a node, and most code reaches
//! none. A frame names its node by a hash of the CAFs' names, so that no numbering of the whole
//! program gets into the code.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::put;
use super::spelling::{Global, Spelling};
use super::units::stable_hash;
use crate::core::Literal;
use crate::flow::{Call, Callee, Exit, Header, Instr, Label, Object, Operand, Program};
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

/// Who mentions whom. The vertices are the functions, the static objects, then places in code.
struct Mentions<'a> {
    program: &'a Program,
    edges: Vec<Vec<usize>>,
    safepoints: Vec<((Symbol, Label, usize), usize)>,
    /// Whether each function is the code of some object.
    in_header: Vec<bool>,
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

impl<'a> Mentions<'a> {
    fn of(program: &'a Program) -> Mentions<'a> {
        let functions = program.functions.len();
        let edges = vec![Vec::new(); functions + program.statics.len()];
        let in_header = vec![false; functions];
        let mut mentions = Mentions { program, edges, safepoints: Vec::new(), in_header };
        for (vertex, object) in (functions..).zip(program.statics.values()) {
            let mut found = Vec::new();
            mentions.in_header(object.header, &mut found);
            object.fields.iter().for_each(|&field| mentions.in_operand(field, &mut found));
            mentions.edges[vertex] = found;
        }
        (0..functions).for_each(|vertex| mentions.add_function(vertex));
        mentions
    }

    /// Adds a vertex for the start of each block and for what follows each safepoint.
    fn add_function(&mut self, vertex: usize) {
        let program = self.program;
        let Some((&name, function)) = program.functions.get_index(vertex) else { return };
        let first_block = self.edges.len();
        self.edges.resize(first_block + function.blocks.len(), Vec::new());
        self.edges[vertex].push(first_block);
        for (label, block) in function.blocks.iter().enumerate() {
            let mut ahead: Vec<usize> =
                block.exit.successors().map(|at| first_block + at).collect();
            block.exit.each_operand(|&operand| self.in_operand(operand, &mut ahead));
            if let Exit::Tail(call) = &block.exit {
                self.in_call(call, &mut ahead);
            }
            for (at, instr) in block.instrs.iter().enumerate().rev() {
                if instr.safepoint().is_some() && !ahead.is_empty() {
                    if ahead.len() > 1 {
                        self.edges.push(ahead);
                        ahead = vec![self.edges.len() - 1];
                    }
                    self.safepoints.push(((name, label, at), ahead[0]));
                }
                instr.each_operand(|&operand| self.in_operand(operand, &mut ahead));
                match instr {
                    Instr::Call(_, call) => self.in_call(call, &mut ahead),
                    Instr::Alloc(objects) => {
                        objects.iter().for_each(|(_, new)| self.in_header(new.header, &mut ahead));
                    }
                    _ => {}
                }
            }
            self.edges[first_block + label] = ahead;
        }
    }

    fn in_call(&self, call: &Call, found: &mut Vec<usize>) {
        if let Callee::Direct(name) = call.callee {
            found.extend(self.program.functions.get_index_of(&name));
        }
    }

    fn in_header(&mut self, header: Header, found: &mut Vec<usize>) {
        if let Some(at) = header.code().and_then(|code| self.program.functions.get_index_of(&code))
        {
            self.in_header[at] = true;
            found.push(at);
        }
    }

    fn in_operand(&self, operand: Operand, found: &mut Vec<usize>) {
        if let Operand::Static(name, _) = operand {
            let at = self.program.statics.get_index_of(&name);
            found.extend(at.map(|at| self.program.functions.len() + at));
        }
    }
}
