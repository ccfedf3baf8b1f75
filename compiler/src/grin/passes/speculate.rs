//! Runs a thunk's code in place of storing the thunk, when a test at run time finds that all it
//! looks at is evaluated and that it takes a short path. This is dynamic cheap eagerness.
//!
//! ```text
//! let t = store [thunk inc](x)
//!   ==>  let t = case x of { (evaluated) { fetch, add, store I# } _ { store [thunk inc](x) } }
//! ```
//!
//! The tail of a stream is a thunk of the function that made its head, so this also builds
//! several cells of a stream at a time.

mod short_paths;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Inline, Origin, Rep, Var};
use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use crate::symbol::Symbol;
use short_paths::ShortPaths;

pub static PASS: Pass = Pass {
    name: "speculate",
    summary: "Computes a cheap thunk at once if its operands turn out to be evaluated",
    paper: "",
    needs: &["cheap-eagerness"],
    options: &[
        PassOption {
            name: "max-size",
            summary: "The size of the largest code that is copied to where a thunk is stored",
            kind: OptionKind::Number { default: 30, min: 0, max: 200 },
        },
        PassOption {
            name: "lookahead",
            summary: "How many cells of a stream may be built before they are asked for",
            kind: OptionKind::Number { default: 2, min: 0, max: 8 },
        },
    ],
    counters: &[
        ("thunks", "places that try a thunk's code before storing it"),
        ("streams", "the same for the tail of a stream"),
    ],
    run: Run::Grin(run),
};

fn run(program: &mut Program, context: &mut Context<'_>) {
    // Otherwise it would do that pass's work.
    if !context.is_enabled("cheap-eagerness") {
        return;
    }
    let (max_size, lookahead) = (context.number("max-size"), context.number("lookahead"));
    let opened = program.opened_thunks();
    let mut paths = FxHashMap::default();
    for function in program.functions.values() {
        function.body.for_each_tag(|tag| {
            if let Some(thunk) = tag.as_thunk().filter(|thunk| !opened.contains(thunk)) {
                paths.entry(thunk).or_insert_with(|| ShortPaths::of(program, thunk, max_size));
            }
        });
    }
    for host in program.names() {
        if program.functions[&host].inline == Inline::Never {
            continue;
        }
        program.edit(host, |program, body, origin| {
            let mut speculator = Speculator { program, paths: &paths, context, host, origin };
            if speculator.rewrite(body, lookahead, NESTING) {
                simplify(program, body);
            }
        });
    }
    program.prune();
}

/// How deeply the thunks that a copy stores are tried in turn, besides the tails of streams.
const NESTING: usize = 2;

struct Speculator<'a, 'c> {
    program: &'a Program,
    paths: &'a FxHashMap<Thunk, Option<ShortPaths>>,
    context: &'a mut Context<'c>,
    host: Symbol,
    origin: Origin,
}

impl Speculator<'_, '_> {
    fn rewrite(&mut self, body: &mut Block, lookahead: usize, nesting: usize) -> bool {
        let cyclic = cyclic_pointers(body);
        self.program.expand(body, |op| match op {
            Op::Store(nodes) if nodes.len() == 1 => {
                let is_cyclic = nodes[0].fields.iter().any(|field| cyclic.contains(field));
                if is_cyclic { None } else { self.attempt(&nodes[0], lookahead, nesting) }
            }
            _ => None,
        })
    }

    /// Code that returns the thunk's value, or else the thunk.
    fn attempt(&mut self, node: &Node, lookahead: usize, nesting: usize) -> Option<Block> {
        let thunk = node.tag.as_thunk()?;
        let paths = self.paths.get(&thunk)?.as_ref()?;
        // The thunk may never be needed, and only a stream is worth more room than it takes.
        let (counter, lookahead, nesting) = if paths.words <= node.fields.len().max(1) + 2 {
            ("thunks", lookahead, nesting.checked_sub(1)?)
        } else if paths.functions.contains(&self.host) {
            ("streams", lookahead.checked_sub(1)?, nesting)
        } else {
            return None;
        };
        if !self.context.rewrite(counter, self.origin) {
            return None;
        }
        let (label, pointer) = (Var::fresh("suspend", Rep::Lazy), Var::fresh("thunk", Rep::Lazy));
        let mut code = paths.instantiate(&node.fields, label);
        self.rewrite(&mut code, lookahead, nesting);
        let store = Stmt::new(vec![pointer], Op::Store(vec![node.clone()]));
        let body = Block::new(vec![store], Exit::Return(vec![pointer.into()]));
        Some(Exit::Join(vec![JoinPoint { label, params: Vec::new(), body }], Box::new(code)).into())
    }
}

/// The pointers that are stored in their own node.
fn cyclic_pointers(body: &Block) -> FxHashSet<Atom> {
    let mut cyclic = FxHashSet::default();
    body.walk(&mut |block| {
        for Stmt { vars, op } in &block.stmts {
            if let ([pointer], Op::Store(_)) = (&atoms(vars)[..], op) {
                op.for_each_atom(|field| cyclic.extend((field == pointer).then_some(*field)));
            }
        }
    });
    cyclic
}
