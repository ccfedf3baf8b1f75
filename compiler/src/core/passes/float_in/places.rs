//! The tree of places where a `let` could stand. It grows at its leaves, and finds an ancestor in
//! logarithmic time.

use indexmap::IndexMap;

/// A place has a greater number than those above it.
pub type Place = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// One of this many alternatives.
    Branch(usize),
    /// The body of a join point that is not recursive.
    Point,
    Loop,
    /// What join points are bound around.
    Entry,
    Scrutinee,
    Thunk,
    /// No let may move in.
    Closed,
}

impl Kind {
    fn is_tail(self) -> bool {
        !matches!(self, Kind::Scrutinee | Kind::Thunk | Kind::Closed)
    }
}

/// Each thunk captures what those inside it need, so deep nests are costly.
const MAX_NESTED_THUNKS: usize = 8;

/// Counts of the places that lead to one, itself included.
#[derive(Clone, Copy, Default)]
struct Path {
    depth: usize,
    closed: usize,
    thunks: usize,
    branches: usize,
    loops: usize,
    /// Those not in tail position.
    operands: usize,
    /// The thunks since the last closed place.
    nested: usize,
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    parent: Place,
    /// An ancestor whose distance is a term of a skew-binary number.
    skip: Place,
    path: Path,
    /// Where the innermost join point is bound that it jumps out to.
    jumps_to: Option<Place>,
}

#[derive(Default)]
pub struct Places(Vec<Node>);

impl Places {
    pub fn add(&mut self, parent: Option<Place>, kind: Kind) -> Place {
        let root = Node { kind, parent: 0, skip: 0, path: Path::default(), jumps_to: None };
        let node = parent.map_or(root, |parent| {
            let (above, near) = (self.path(parent), self.0[self.0[parent].skip]);
            let doubles = above.depth + self.path(near.skip).depth == 2 * near.path.depth;
            let is_thunk = kind == Kind::Thunk;
            let closed = kind == Kind::Closed || is_thunk && above.nested == MAX_NESTED_THUNKS;
            let path = Path {
                depth: above.depth + 1,
                closed: above.closed + usize::from(closed),
                thunks: above.thunks + usize::from(is_thunk),
                branches: above.branches + usize::from(matches!(kind, Kind::Branch(2..))),
                loops: above.loops + usize::from(kind == Kind::Loop),
                operands: above.operands + usize::from(!kind.is_tail()),
                nested: if closed { 0 } else { above.nested + usize::from(is_thunk) },
            };
            Node { parent, skip: if doubles { near.skip } else { parent }, path, ..root }
        });
        self.0.push(node);
        self.0.len() - 1
    }

    pub fn set_jumps_to(&mut self, place: Place, innermost: Option<Place>) {
        self.0[place].jumps_to = innermost;
    }

    fn path(&self, place: Place) -> Path {
        self.0[place].path
    }

    /// The nearest ancestor that is `high_enough`, as all those above it must be too.
    fn climb(&self, mut place: Place, high_enough: impl Fn(Path) -> bool) -> Place {
        while !high_enough(self.path(place)) {
            let Node { parent, skip, .. } = self.0[place];
            place = if high_enough(self.path(skip)) { parent } else { skip };
        }
        place
    }

    fn at_depth(&self, place: Place, depth: usize) -> Place {
        self.climb(place, |path| path.depth <= depth)
    }

    pub fn is_tail_of(&self, place: Place, above: Place) -> bool {
        self.path(place).operands == self.path(above).operands
    }

    /// The tail of `above` that `place` is, or is an operand of.
    fn tail_of(&self, place: Place, above: Place) -> Place {
        self.climb(place, |path| path.operands <= self.path(above).operands)
    }

    /// Whether a join point bound at `above` may run after `place` has.
    fn leads_to(&self, place: Place, above: Place) -> bool {
        self.0[self.tail_of(place, above)].jumps_to >= Some(above)
    }

    /// How far a let can go from `home` towards `target`, which is below it.
    pub fn reachable(&self, home: Place, target: Place, enters_thunks: bool) -> Place {
        let Path { closed, thunks, mut loops, .. } = self.path(home);
        let open = |path: Path| path.closed <= closed && (enters_thunks || path.thunks <= thunks);
        let target = self.climb(target, open);
        while loops < self.path(target).loops {
            let outside = self.climb(target, |path| path.loops <= loops);
            if self.leads_to(target, outside) {
                return outside;
            }
            loops = self.path(self.tail_of(target, outside)).loops;
        }
        target
    }

    /// The innermost place that a let can reach and that contains all of `uses`.
    pub fn common(&self, home: Place, uses: &[Place]) -> Place {
        self.reachable(home, self.ancestor(uses), true)
    }

    fn ancestor(&self, places: &[Place]) -> Place {
        places[1..].iter().fold(places[0], |a, &b| {
            let depth = self.path(a).depth.min(self.path(b).depth);
            let (mut a, mut b) = (self.at_depth(a, depth), self.at_depth(b, depth));
            while a != b {
                let (x, y) = (self.0[a], self.0[b]);
                (a, b) = if x.skip == y.skip { (x.parent, y.parent) } else { (x.skip, y.skip) };
            }
            a
        })
    }

    /// Places that contain all of `uses` between them, and of which no run passes two. Unless
    /// `always`, there are several only if some run then passes none.
    pub fn cover(&self, home: Place, uses: &[Place], always: bool) -> Vec<Place> {
        let fork = self.ancestor(uses);
        let whole = vec![self.reachable(home, fork, true)];
        let mut groups: IndexMap<Place, Vec<Place>> = IndexMap::new();
        for &place in uses {
            let child = self.at_depth(place, self.path(fork).depth + 1);
            if child == fork || !self.0[child].kind.is_tail() {
                return whole;
            }
            groups.entry(child).or_default().push(place);
        }
        let (mut targets, mut gains) = (Vec::new(), always || whole != [fork]);
        for (&child, group) in &groups {
            let (part, kind) = (self.cover(home, group, always), self.0[child].kind);
            let overlaps = |place: &Place| kind == Kind::Entry && self.leads_to(*place, fork);
            if part[0] <= fork || part.iter().any(overlaps) {
                return whole;
            }
            gains |= matches!(kind, Kind::Branch(count) if groups.len() < count)
                || part.iter().any(|place| self.path(*place).branches > self.path(child).branches);
            targets.extend(part);
        }
        if gains { targets } else { whole }
    }
}
