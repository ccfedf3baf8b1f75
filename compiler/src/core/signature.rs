//! What `strictness` and `cpr` tell `worker-wrapper` about each function.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Atom, Con, Rep};

/// How a saturated call uses one argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demand {
    Absent,
    Lazy,
    Strict,
    /// Strict, and better passed as the fields of its type's only constructor.
    Product(Con, Vec<Demand>),
}

/// What a function is known to return, when it returns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Returns {
    #[default]
    Unknown,
    /// A newly built value of a one-constructor type.
    Product(Con, Vec<Returns>),
    /// A newly built value with one of these constructors of one type.
    Sum(Vec<Con>),
    /// An unboxed tuple of which some component is newly built.
    Tuple(Vec<(Rep, Returns)>),
}

impl Returns {
    /// The fewest values that can hold the fields of any one of these constructors.
    pub fn slots(cons: &[Con]) -> Vec<Rep> {
        let mut slots = Vec::new();
        for con in cons {
            let mut free = slots.clone();
            for field in con.fields() {
                match free.iter().position(|rep| *rep == field.rep) {
                    Some(position) => {
                        free.remove(position);
                    }
                    None => slots.push(field.rep),
                }
            }
        }
        slots
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// One for each parameter, or none if strictness has not been analysed.
    pub demands: Vec<Demand>,
    pub returns: Returns,
}

/// Signatures describe the program as it is, so a pass discards them unless it calls `keep`.
#[derive(Clone, Debug, Default)]
pub struct Signatures {
    /// Keyed by a global, a let-bound variable or a join label.
    table: FxHashMap<Atom, Signature>,
    kept: bool,
}

impl Signatures {
    pub fn get(&self, function: Atom) -> Option<&Signature> {
        self.table.get(&function)
    }

    pub fn entry(&mut self, function: Atom) -> &mut Signature {
        self.table.entry(function).or_default()
    }

    pub fn keep(&mut self) {
        self.kept = true;
    }

    pub fn end_pass(&mut self) {
        if !std::mem::take(&mut self.kept) {
            self.table.clear();
        }
    }
}

fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Demand::Absent => f.write_str("A"),
            Demand::Lazy => f.write_str("L"),
            Demand::Strict => f.write_str("S"),
            Demand::Product(_, fields) => write!(f, "S({})", list(fields, ",")),
        }
    }
}

impl fmt::Display for Returns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Returns::Unknown => f.write_str("?"),
            Returns::Product(con, fields) if fields.iter().all(|r| *r == Returns::Unknown) => {
                write!(f, "{con:?}")
            }
            Returns::Product(con, fields) => write!(f, "{con:?}({})", list(fields, ",")),
            Returns::Sum(cons) => f.write_str(&list(cons.iter().map(|con| con.name()), "|")),
            Returns::Tuple(parts) => write!(f, "(# {} #)", list(parts.iter().map(|p| &p.1), ",")),
        }
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.demands.iter().try_for_each(|demand| write!(f, "{demand} "))?;
        write!(f, "-> {}", self.returns)
    }
}
