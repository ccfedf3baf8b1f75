//! The functions and static objects that the code after each safepoint mentions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::{Block, Call, Callee, Exit, Header, Instr, Label, Operand, Program};
use crate::symbol::Symbol;

/// Who mentions whom. The vertices are the functions, the static objects, then places in code.
pub struct Mentions<'a> {
    program: &'a Program,
    pub edges: Vec<Vec<usize>>,
    pub safepoints: Vec<((Symbol, Label, usize), usize)>,
    /// Whether each function is the code of some object.
    pub in_header: Vec<bool>,
    arms: Vec<Arm>,
}

/// A branch that is taken only on finding an object with this code: an inlined eval or apply.
struct Arm {
    vertex: usize,
    block: usize,
    code: usize,
}

impl<'a> Mentions<'a> {
    pub fn of(program: &'a Program) -> Mentions<'a> {
        let functions = program.functions.len();
        let edges = vec![Vec::new(); functions + program.statics.len()];
        let in_header = vec![false; functions];
        let mut mentions =
            Mentions { program, edges, safepoints: Vec::new(), in_header, arms: Vec::new() };
        for (vertex, object) in (functions..).zip(program.statics.values()) {
            let mut found = Vec::new();
            mentions.in_header(object.header, &mut found);
            object.fields.iter().for_each(|&field| mentions.in_operand(field, &mut found));
            mentions.edges[vertex] = found;
        }
        (0..functions).for_each(|vertex| mentions.add_function(vertex));
        mentions.link_arms();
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
            let mut ahead = self.successors(block, first_block);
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

    fn successors(&mut self, block: &Block, first_block: usize) -> Vec<usize> {
        let mut vertices: Vec<usize> = block.exit.successors().map(|at| first_block + at).collect();
        // The header must be read just now, or its object might have died since.
        if let Exit::Switch(Operand::Reg(tested), cases, _) = &block.exit
            && matches!(block.instrs.last(), Some(Instr::Load(loaded, _, 0, _)) if loaded == tested)
        {
            for (&(key, _), successor) in cases.iter().zip(&mut vertices) {
                let Operand::Header(header) = key else { continue };
                let Some(code) = self.code_of(header) else { continue };
                self.arms.push(Arm { vertex: self.edges.len(), block: *successor, code });
                *successor = self.edges.len();
                self.edges.push(Vec::new());
            }
        }
        vertices
    }

    /// Before an arm is taken, its object is either live or yet to be allocated, and either way
    /// keeps what its code mentions. If the arm did so too, then a loop with an inlined eval would
    /// keep the CAFs of a thunk that was entered long ago.
    fn link_arms(&mut self) {
        let mut kept_by: FxHashMap<usize, FxHashSet<usize>> = FxHashMap::default();
        // No arm has edges yet, so none relies on a mention that another drops.
        for &Arm { code, .. } in &self.arms {
            kept_by.entry(code).or_insert_with(|| self.reached_within(code));
        }
        for Arm { vertex, block, code } in &self.arms {
            let is_kept = |&to: &usize| !self.is_place(to) && kept_by[code].contains(&to);
            self.edges[*vertex] =
                self.edges[*block].iter().copied().filter(|to| !is_kept(to)).collect();
        }
    }

    /// The function, its places, and what they mention.
    fn reached_within(&self, function: usize) -> FxHashSet<usize> {
        let (mut reached, mut pending) = (FxHashSet::from_iter([function]), vec![function]);
        while let Some(vertex) = pending.pop() {
            let new = self.edges[vertex].iter().copied().filter(|&to| reached.insert(to));
            pending.extend(new.filter(|&to| self.is_place(to)));
        }
        reached
    }

    fn is_place(&self, vertex: usize) -> bool {
        vertex >= self.program.functions.len() + self.program.statics.len()
    }

    fn code_of(&self, header: Header) -> Option<usize> {
        self.program.functions.get_index_of(&header.code()?)
    }

    fn in_call(&self, call: &Call, found: &mut Vec<usize>) {
        if let Callee::Direct(name) = call.callee {
            found.extend(self.program.functions.get_index_of(&name));
        }
    }

    fn in_header(&mut self, header: Header, found: &mut Vec<usize>) {
        if let Some(at) = self.code_of(header) {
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
