//! Monotone boolean functions, in conjunctive normal form.
//!
//! A variable is 0 if it diverges, and a formula is 0 where the expression is sure to. So each
//! clause is a set on which the expression is jointly strict. Dropping a clause is always safe,
//! and that is the cut-off: a formula never exceeds a fixed size, whatever the number of variables.

use crate::core::Var;

const MAX_UNITS: usize = 192;
const MAX_JOINT_CLAUSES: usize = 10;
const MAX_CLAUSE_WIDTH: usize = 4;

/// A variable, or a field of it up to three products deep: its number, then a byte for each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path(u64);

const STEP_BITS: u32 = 24;

impl Path {
    /// Stands for the result of the expression being analysed.
    pub const RESULT: Path = Path(u64::MAX << STEP_BITS);

    pub fn of(var: Var) -> Path {
        Path(var.id() << STEP_BITS)
    }

    pub fn root(self) -> Path {
        Path(self.0 >> STEP_BITS << STEP_BITS)
    }

    fn steps(self) -> impl Iterator<Item = usize> {
        let bytes = self.0.to_be_bytes().into_iter().skip(5);
        bytes.map_while(|byte| usize::from(byte).checked_sub(1))
    }

    pub fn field(self, index: usize) -> Option<Path> {
        let shift = 16_usize.checked_sub(8 * self.steps().count())?;
        Some(Path(self.0 | u64::from(u8::try_from(index + 1).ok()?) << shift))
    }

    /// The same steps, taken from `start`.
    pub fn from(self, start: Path) -> Option<Path> {
        self.steps().try_fold(start, Path::field)
    }

    /// The first step, and the rest taken from `RESULT`.
    pub fn split_first(self) -> Option<(usize, Path)> {
        let mut steps = self.steps();
        Some((steps.next()?, steps.try_fold(Path::RESULT, Path::field)?))
    }
}

/// At least two variables, in order.
type Clause = Vec<Path>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    bottom: bool,
    /// Clauses of one path, in order.
    units: Vec<Path>,
    joint: Vec<Clause>,
}

impl Formula {
    /// Says nothing.
    pub fn top() -> Formula {
        Formula::default()
    }

    pub fn bottom() -> Formula {
        Formula { bottom: true, ..Formula::default() }
    }

    pub fn strict_in(paths: impl IntoIterator<Item = Path>) -> Formula {
        Formula { units: paths.into_iter().collect(), ..Formula::default() }.normalised()
    }

    pub fn is_bottom(&self) -> bool {
        self.bottom
    }

    /// False for `bottom`, which is strict in everything to no purpose.
    pub fn is_strict_in(&self, path: Path) -> bool {
        self.units.binary_search(&path).is_ok()
    }

    /// Both are evaluated.
    pub fn and(mut self, other: Formula) -> Formula {
        if self.bottom || other.bottom {
            return Formula::bottom();
        }
        if other == Formula::top() {
            return self;
        }
        self.units.extend(other.units);
        self.joint.extend(other.joint);
        self.normalised()
    }

    /// One or the other is evaluated.
    pub fn or(self, other: Formula) -> Formula {
        if self.bottom || other.bottom {
            return if self.bottom { other } else { self };
        }
        let unshared = |one: &Formula, other: &Formula| -> Vec<Clause> {
            let units = one
                .units
                .iter()
                .filter(|path| path.root() == **path && !other.is_strict_in(**path));
            let units = units.take(MAX_JOINT_CLAUSES).map(|path| vec![*path]);
            units.chain(one.joint.iter().cloned()).collect()
        };
        let (left, right) = (unshared(&self, &other), unshared(&other, &self));
        let joint = left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], &b[..]].concat()));
        let units = self.units.iter().copied().filter(|path| other.is_strict_in(*path));
        Formula { bottom: false, units: units.collect(), joint: joint.collect() }.normalised()
    }

    /// Whether this says at least as much as `other`.
    pub fn implies(&self, other: &Formula) -> bool {
        self.bottom
            || !other.bottom
                && other.units.iter().all(|path| self.is_strict_in(*path))
                && other.joint.iter().all(|clause| self.covers(clause))
    }

    fn covers(&self, clause: &Clause) -> bool {
        clause.iter().any(|path| self.is_strict_in(*path))
            || self.joint.iter().any(|smaller| smaller.iter().all(|path| clause.contains(path)))
    }

    pub fn without_joint_clauses(self) -> Formula {
        Formula { joint: Vec::new(), ..self }
    }

    /// Renames every path at once. `None` stands for something that cannot be told to diverge.
    pub fn rename(&self, rename: impl Fn(Path) -> Option<Path>) -> Formula {
        let clause = |clause: &Clause| clause.iter().map(|path| rename(*path)).collect();
        Formula {
            bottom: self.bottom,
            units: self.units.iter().filter_map(|path| rename(*path)).collect(),
            joint: self.joint.iter().filter_map(clause).collect(),
        }
        .normalised()
    }

    /// Takes out all that is said of `var`: its strict paths, and the rest of each joint clause.
    pub fn remove(&mut self, var: Var) -> (Vec<Path>, Vec<Formula>) {
        let root = Path::of(var);
        let start = self.units.partition_point(|path| *path < root);
        let end = self.units.partition_point(|path| path.root() <= root);
        let strict = self.units.drain(start..end).collect();
        let others =
            self.joint.extract_if(.., |clause| clause.contains(&root)).map(|mut clause| {
                clause.retain(|path| *path != root);
                Formula { joint: vec![clause], ..Formula::top() }.normalised()
            });
        (strict, others.collect())
    }

    fn normalised(mut self) -> Formula {
        let mut clauses = std::mem::take(&mut self.joint);
        for clause in &mut clauses {
            clause.sort_unstable();
            clause.dedup();
        }
        self.units
            .extend(clauses.iter().filter(|clause| clause.len() == 1).map(|clause| clause[0]));
        self.units.sort_unstable();
        self.units.dedup();
        self.units.truncate(MAX_UNITS);
        clauses.retain(|clause| (2..=MAX_CLAUSE_WIDTH).contains(&clause.len()));
        clauses.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        for clause in clauses {
            if self.joint.len() < MAX_JOINT_CLAUSES && !self.covers(&clause) {
                self.joint.push(clause);
            }
        }
        self
    }
}
