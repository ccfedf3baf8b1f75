//! An experiment, as its TOML file describes it.

mod document;
mod file;
mod metric;
pub mod presentation;
mod problem;
mod schema;
mod value;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use document::{Document, decode};
pub use file::{ConfigFile, MOST_ROUNDS};
pub use metric::{Metric, Unit};
pub use problem::Problem;
pub use schema::schema;
pub use value::{Bytes, Level};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    /// The file's name, unless it is given.
    pub name: String,
    pub description: String,
    pub baseline: Option<String>,
    pub corpus: Corpus,
    pub measure: Measure,
    pub limits: Limits,
    pub variants: IndexMap<String, Settings>,
    pub matrix: Option<Matrix>,
    pub report: presentation::Presentation,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Corpus {
    /// Bundled names or paths.
    pub suites: Vec<String>,
    pub size: Size,
    /// Globs over `program`, `suite/program` or `folder/program`.
    pub only: Vec<String>,
    pub exclude: Vec<String>,
}

named_enum! {
    /// Which of a benchmark's inputs is used.
    #[derive(Default)]
    pub enum Size {
        Test = "test",
        #[default]
        Fast = "fast",
        Norm = "norm",
        Slow = "slow",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Measure {
    pub metrics: Vec<Metric>,
    pub rounds: u32,
    pub warmup: u32,
    pub seed: u64,
    /// Whether the baseline is timed twice, to show the machine's noise.
    pub control: bool,
    /// Rounds go on until every time ratio's interval is within this many per cent.
    pub precision: Option<f64>,
    /// The most rounds that `precision` may ask for.
    pub max_rounds: u32,
    /// The seconds of timed runs after which `precision` asks for no more.
    pub budget: Option<f64>,
    /// How many differently linked executables the rounds take turns with.
    pub link_orders: u32,
    pub heap_profile: bool,
    pub counters: CounterChoice,
}

named_enum! {
    /// Where counts of processor events come from.
    pub enum CounterChoice {
        /// The hardware, or else simulation.
        Auto = "auto",
        Hardware = "hardware",
        Simulated = "simulated",
    }
}

impl Measure {
    /// The metric that `precision` and the A/A control are about.
    pub fn clock(&self) -> Option<Metric> {
        [Metric::Time, Metric::WallTime].into_iter().find(|metric| self.metrics.contains(metric))
    }
}

impl Default for Measure {
    fn default() -> Measure {
        Measure {
            metrics: vec![Metric::Time, Metric::Allocation, Metric::Residency, Metric::CodeSize],
            rounds: 10,
            warmup: 1,
            seed: 1,
            control: true,
            precision: None,
            max_rounds: 200,
            budget: None,
            link_orders: 1,
            heap_profile: false,
            counters: CounterChoice::Auto,
        }
    }
}

/// What one run or one compilation may use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Limits {
    /// Seconds on the clock.
    pub time: f64,
    pub compile_time: f64,
    pub memory: Bytes,
    pub compile_memory: Bytes,
    pub output: Bytes,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            time: 120.0,
            compile_time: 900.0,
            memory: Bytes(4 << 30),
            compile_memory: Bytes(8 << 30),
            output: Bytes(256 << 20),
        }
    }
}

/// Declares a struct that starts with the keys that define a variant. serde cannot both flatten
/// a struct and refuse unknown keys.
macro_rules! with_variant_keys {
    ($(#[$outer:meta])* $name:ident { $($rest:tt)* }) => {
        $(#[$outer])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
        pub struct $name {
            /// `thunkc`, `ghc`, or the path of either.
            pub compiler: Option<String>,
            pub preset: Option<String>,
            pub passes: Option<Vec<String>>,
            pub enable: Vec<String>,
            pub disable: Vec<String>,
            pub options: IndexMap<String, Level>,
            /// Further arguments of the Haskell compiler.
            pub flags: Vec<String>,
            pub cc: Option<String>,
            pub cflags: Vec<String>,
            pub cflags_preset: Option<String>,
            /// What goes between `+RTS` and `-RTS`.
            pub rts: Vec<String>,
            $($rest)*
        }
    };
}

with_variant_keys! {
    /// How one variant is compiled and run.
    Settings {
        pub description: String,
        /// An earlier variant, whose settings these add to.
        pub like: Option<String>,
    }
}

with_variant_keys! {
    /// Variants made by varying factors over common settings.
    Matrix {
        pub design: DesignKind,
        pub factors: IndexMap<String, Vec<Level>>,
        /// Combinations of levels that are left out.
        pub exclude: Vec<IndexMap<String, Level>>,
        /// The least resolution of a fractional design.
        pub resolution: Option<u32>,
        /// How many permutations `shapley` and `orders` draw, in place of taking them all.
        pub samples: Option<u32>,
        /// The passes that `orders` permutes.
        pub permute: Vec<String>,
        /// Factors that are also left out singly and in pairs, from the variant with all on.
        pub interactions: Vec<String>,
    }
}

impl Matrix {
    /// What every variant of the matrix starts from.
    pub fn settings(&self) -> Settings {
        let Matrix {
            compiler,
            preset,
            passes,
            enable,
            disable,
            options,
            flags,
            cc,
            cflags,
            cflags_preset,
            rts,
            ..
        } = self.clone();
        Settings {
            compiler,
            preset,
            passes,
            enable,
            disable,
            options,
            flags,
            cc,
            cflags,
            cflags_preset,
            rts,
            ..Settings::default()
        }
    }
}

named_enum! {
    #[derive(Default)]
    pub enum DesignKind {
        #[default]
        Full = "full",
        LeaveOneOut = "leave-one-out",
        AddOneIn = "add-one-in",
        Fractional = "fractional",
        Shapley = "shapley",
        Orders = "orders",
    }
}
