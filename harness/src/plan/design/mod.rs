//! Which combinations of factor levels are measured.

use serde::{Deserialize, Serialize};

use crate::config::DesignKind;

/// What the analysis needs to know about a matrix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub kind: DesignKind,
    /// `orders` has the one factor `order`, whose levels are comma-separated passes.
    pub factors: Vec<Factor>,
    /// Of a fractional design, unless it turned out to need every combination.
    pub resolution: Option<u32>,
    /// Groups of main effects and two-way interactions that a fractional design cannot tell
    /// apart. An effect is the indices of its one or two factors.
    pub aliases: Vec<Vec<Vec<usize>>>,
    /// The orders in which a sampled `shapley` design turns its factors on; every prefix of each
    /// is a variant. Each odd one is the reverse of the one before. Empty if every subset is there.
    pub permutations: Vec<Vec<usize>>,
    /// How many combinations the config's exclusions removed.
    pub excluded: usize,
}

/// The first level counts as off and the last as on. A pass's are `false`, then `true`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factor {
    pub name: String,
    pub levels: Vec<String>,
}
