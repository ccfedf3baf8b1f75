//! The `[report]` section: the tables, claims and published figures that a config declares.

mod check;
mod counter;
mod published;
mod selection;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Metric;
pub use counter::{CounterFormula, CounterName};
pub use published::Published;
pub use selection::Selection;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Presentation {
    pub title: String,
    pub estimator: Estimator,
    /// Programs that keep their rows but are left out of every summary.
    pub exclude: Selection,
    pub tables: IndexMap<String, TableSpec>,
    pub claims: Vec<Claim>,
    pub published: IndexMap<String, Published>,
}

named_enum! {
    /// How the rounds of two variants become one ratio.
    #[derive(Default)]
    pub enum Estimator {
        /// The trimmed mean of the rounds' log ratios.
        #[default]
        Paired = "paired",
        /// The ratio of the two best rounds.
        Best = "best",
        /// The ratio of the two geometric means.
        GeometricMean = "geometric-mean",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TableSpec {
    pub title: String,
    pub note: String,
    pub rows: Rows,
    pub baseline: Option<String>,
    /// Every variant but the baseline, unless they are given.
    pub variants: Vec<String>,
    /// The change in every metric, unless they are given.
    pub columns: Vec<ColumnSpec>,
    /// The rows, when `rows` is `counters`.
    pub counters: Vec<CounterRow>,
    /// Every program, unless they are given.
    pub programs: Selection,
    pub exclude: Selection,
    pub summary: Option<Vec<Statistic>>,
}

named_enum! {
    #[derive(Default)]
    pub enum Rows {
        #[default]
        Programs = "programs",
        Variants = "variants",
        Counters = "counters",
    }
}

named_enum! {
    /// A summary row.
    pub enum Statistic {
        GeometricMean = "geometric-mean",
        Min = "min",
        Max = "max",
        Total = "total",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct ColumnSpec {
    pub title: Option<String>,
    pub metric: Option<Metric>,
    pub counter: Option<CounterFormula>,
    pub show: Show,
    pub origin: Origin,
    /// Without one, the column is repeated for each of the table's variants.
    pub variant: Option<String>,
    pub baseline: Option<String>,
    /// `FIGURES.COLUMN`: the published values that go beside this column.
    pub published: Option<String>,
}

named_enum! {
    #[derive(Default)]
    pub enum Show {
        /// Per cent against the baseline.
        #[default]
        Change = "change",
        /// The median, in the metric's unit.
        Value = "value",
        /// The program's lines of Haskell.
        Lines = "lines",
    }
}

named_enum! {
    /// Whose code a counter counts in.
    #[derive(Default)]
    pub enum Origin {
        #[default]
        Program = "program",
        Library = "library",
        Both = "both",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CounterRow {
    pub label: String,
    /// One for each column.
    pub cells: Vec<CounterFormula>,
}

/// That a change in per cent, or a counter, lies between two bounds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Claim {
    pub text: String,
    pub source: String,
    pub metric: Option<Metric>,
    pub counter: Option<CounterFormula>,
    pub origin: Origin,
    pub variant: String,
    pub baseline: Option<String>,
    pub programs: Selection,
    pub exclude: Selection,
    pub holds_for: Quantifier,
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
}

named_enum! {
    #[derive(Default)]
    pub enum Quantifier {
        /// The geometric mean of a change, or the total of a counter.
        #[default]
        Summary = "summary",
        Each = "each",
        Half = "half",
        Any = "any",
    }
}

/// The names of the tables that every report may have.
pub const BUILT_IN_TABLES: [&str; 11] = [
    "claims",
    "overview",
    "effects",
    "interactions",
    "shares",
    "precedence",
    "failures",
    "noise",
    "values",
    "counters",
    "variants",
];

impl Presentation {
    /// The figures and the index of the column that `FIGURES.COLUMN` names.
    pub fn published_column(&self, reference: &str) -> Option<(&Published, usize)> {
        self.published_columns().find(|(name, ..)| name == reference).map(|(_, set, at)| (set, at))
    }

    fn published_columns(&self) -> impl Iterator<Item = (String, &Published, usize)> {
        self.published.iter().flat_map(|(name, set)| {
            let columns = set.data.columns.iter().enumerate();
            columns.map(move |(index, column)| (format!("{name}.{column}"), set, index))
        })
    }
}
