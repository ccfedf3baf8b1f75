//! Which variables are still needed at a point, and from that, which are used more than once.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Block, Exit, Op, Tag};
use crate::core::{Prim, Var};

/// The place before a statement of a block, or before its exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(*const Block, usize);

impl Place {
    pub fn new(block: &Block, stmt: usize) -> Place {
        Place(block, stmt)
    }
}

/// The pointers that some path consumes twice. Testing a tag does not consume a pointer, and an
/// inlined eval consumes it once.
pub fn repeated(body: &Block) -> FxHashSet<Var> {
    Liveness::solve(body, true).repeated
}

/// The live variables at the start of each block, and after each call.
pub fn live_variables(body: &Block) -> FxHashMap<Place, Vec<Var>> {
    Liveness::solve(body, false).places
}

type Live = BTreeSet<Var>;

#[derive(Default)]
struct Liveness {
    only_consumed: bool,
    labels: FxHashMap<Var, Live>,
    /// The labels whose sets this round has relied on.
    read: FxHashSet<Var>,
    stale: bool,
    repeated: FxHashSet<Var>,
    places: FxHashMap<Place, Vec<Var>>,
}

impl Liveness {
    fn solve(body: &Block, only_consumed: bool) -> Liveness {
        let mut liveness = Liveness { only_consumed, stale: true, ..Liveness::default() };
        while std::mem::take(&mut liveness.stale) {
            liveness.read.clear();
            liveness.block(body);
        }
        liveness
    }

    fn block(&mut self, block: &Block) -> Live {
        let mut live = self.after_exit(&block.exit);
        if !(self.only_consumed && matches!(block.exit, Exit::Case(..))) {
            block.exit.for_each_atom(|atom| self.add(*atom, &mut live));
        }
        for (index, stmt) in block.stmts.iter().enumerate().rev() {
            if matches!(stmt.op, Op::Call(_)) {
                self.record(Place::new(block, index + 1), &live);
            }
            match (&stmt.op, self.only_consumed) {
                (Op::Fetch(_, Tag::Thunk(_)) | Op::Prim(Prim::DataToTag, _), true) => {}
                (Op::Enter(_, _, args), true) => args.iter().for_each(|a| self.add(*a, &mut live)),
                (Op::Update(thunk, _), true) => self.add(*thunk, &mut live),
                (op, _) => op.for_each_atom(|atom| self.add(*atom, &mut live)),
            }
            stmt.vars.iter().for_each(|var| _ = live.remove(var));
        }
        self.record(Place::new(block, 0), &live);
        live
    }

    fn after_exit(&mut self, exit: &Exit) -> Live {
        match exit {
            Exit::Case(_, arms) => arms.iter().fold(Live::new(), |all, arm| {
                let more = self.block(&arm.body);
                let (mut large, small) =
                    if all.len() < more.len() { (more, all) } else { (all, more) };
                large.extend(small);
                large
            }),
            Exit::Join(points, body) => {
                for point in points {
                    let mut live = self.block(&point.body);
                    point.params.iter().for_each(|param| _ = live.remove(param));
                    let known = self.labels.entry(point.label).or_default();
                    self.stale |= live.len() > known.len() && self.read.contains(&point.label);
                    *known = live;
                }
                self.block(body)
            }
            Exit::Jump(label, _) => {
                self.read.insert(*label);
                self.labels.get(label).cloned().unwrap_or_default()
            }
            _ => Live::new(),
        }
    }

    fn add(&mut self, atom: Atom, live: &mut Live) {
        if let Atom::Var(var) = atom
            && (var.rep.is_pointer() || !self.only_consumed)
            && !live.insert(var)
        {
            self.repeated.insert(var);
        }
    }

    fn record(&mut self, place: Place, live: &Live) {
        if !self.only_consumed {
            self.places.insert(place, live.iter().copied().collect());
        }
    }
}
