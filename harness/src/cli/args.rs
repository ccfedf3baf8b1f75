//! The commands and their arguments.

use std::num::NonZero;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, value_parser};

use super::compare::CompareArgs;
use super::history::HistoryArgs;
use crate::config::{MOST_ROUNDS, Size};
use crate::named::Named;
use crate::plan::{Overrides, Shard};
use crate::run::Request;

const EXAMPLES: &str = "\
Examples:
  thunklab run quick                       a bundled experiment
  thunklab init && thunklab run thunklab.toml
  thunklab run quick --suite ~/benchmarks --only 'sort*'
  thunklab run big.toml --shard 2/8 --out part2
  thunklab merge part* --out whole
  thunklab compare main --run quick        the working tree against a commit

Exit codes: 0 success; 1 a regression; 2 bad usage, config or machine; 3 some cells failed;
70 internal error; 130 interrupted.";

/// Measures what each compiler optimisation buys on Haskell programs.
#[derive(Parser)]
#[command(name = "thunklab", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON, for scripts
    #[arg(long, global = true)]
    pub json: bool,
    /// Show no progress
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build, measure and report; the same command resumes after an interruption
    Run(RunArgs),
    /// Show the programs and variants that a config expands to, and build nothing
    Plan {
        #[command(flatten)]
        experiment: Experiment,
        /// Show only shard K of N
        #[arg(long, value_name = "K/N")]
        shard: Option<Shard>,
    },
    /// Write the reports again from stored samples
    Report {
        /// A result folder
        dir: PathBuf,
    },
    /// Join the shards of one run
    Merge {
        /// The result folder of each shard
        #[arg(required = true, value_name = "DIR")]
        dirs: Vec<PathBuf>,
        /// The result folder to write
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Show where two variants of one program differ: counters, allocation by function, and IR
    Explain {
        /// A TOML file, or the name of a bundled config
        config: PathBuf,
        /// A program's name, or suite/name
        program: String,
        /// Two variants, or one to compare with the baseline [default: the first other one]
        #[arg(num_args = 0..=2, value_name = "VARIANT")]
        variants: Vec<String>,
        /// A folder of benchmarks or a bundled suite, in place of the config's; may be repeated
        #[arg(long = "suite", value_name = "PATH")]
        suites: Vec<PathBuf>,
    },
    /// Say what got better or worse between two runs or commits, and exit 1 on a regression
    Compare(CompareArgs),
    /// Keep measurements by commit, find where they changed, and find why
    History(HistoryArgs),
    /// Write a commented config and a sample benchmark
    Init {
        #[arg(default_value = ".")]
        dir: PathBuf,
    },
    /// Say what this machine can measure, and how to get the rest
    Doctor,
    /// List the compiler's passes, with their options and counters
    Passes,
    /// Print the JSON Schema of configs, for editors and linters
    Schema,
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Run the embedded compiler; see `thunklab thunkc --help`
    Thunkc,
}

#[derive(Args)]
pub struct Experiment {
    /// A TOML file, or the name of a bundled config
    pub config: PathBuf,
    #[command(flatten)]
    changes: Changes,
}

#[derive(Args)]
pub struct Changes {
    /// A folder of benchmarks or a bundled suite, in place of the config's; may be repeated
    #[arg(long = "suite", value_name = "PATH")]
    suites: Vec<PathBuf>,
    /// Only programs whose name or suite/name matches; may be repeated
    #[arg(long, value_name = "GLOB")]
    only: Vec<String>,
    /// The size of input, in place of the config's
    #[arg(long, value_parser = named::<Size>())]
    size: Option<Size>,
    /// The number of timed rounds, in place of the config's
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(MOST_ROUNDS)))]
    rounds: Option<u32>,
    /// The seed of the rounds' order, in place of the config's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    experiment: Experiment,
    /// The result folder [default: results/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many builds and untimed runs go at once [default: every core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<u16>>,
    /// Measure everything again, and set the folder's results aside; leave it out to resume
    #[arg(long)]
    fresh: bool,
    /// Try the cells that failed last time again
    #[arg(long)]
    retry_failed: bool,
    /// Run only shard K of N, counting from 1
    #[arg(long, value_name = "K/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    /// Submit the shards as a Slurm job array, wait, and merge them
    #[arg(long)]
    pub slurm: bool,
    /// How many shards --slurm makes [default: one for each program, up to 16]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = value_parser!(u32).range(1..))]
    pub shards: Option<u32>,
    /// An argument for sbatch, as in --sbatch=--partition=quiet; may be repeated
    #[arg(long, value_name = "ARG", requires = "slurm", allow_hyphen_values = true)]
    pub sbatch: Vec<String>,
}

pub fn named<N: Named + Send + Sync>() -> impl TypedValueParser<Value = N> {
    let names = PossibleValuesParser::new(N::ALL.iter().map(|value| value.name()));
    names.try_map(|name| N::from_name(&name).ok_or("there is no such name"))
}

impl Experiment {
    pub fn overrides(&self) -> Overrides {
        self.changes.overrides()
    }
}

impl Changes {
    pub fn overrides(&self) -> Overrides {
        let &Changes { ref suites, ref only, size, rounds, seed } = self;
        Overrides { suites: suites.clone(), only: only.clone(), size, rounds, seed }
    }
}

impl RunArgs {
    pub fn request(&self, quiet: bool) -> Request {
        Request {
            config: self.experiment.config.clone(),
            overrides: self.experiment.overrides(),
            out: self.out.clone(),
            shard: self.shard,
            jobs: self.jobs.map(|jobs| jobs.get().into()),
            fresh: self.fresh,
            retry_failed: self.retry_failed,
            quiet,
        }
    }
}
