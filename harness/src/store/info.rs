//! `run.json`: what was measured, how and where. It holds no absolute path and no host name.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::config::Config;
use crate::host::Machine;
use crate::plan::{Design, Form, Shard, Variant};

/// The version of a result folder's layout.
pub const FORMAT: u32 = 1;

pub(super) const FILE: &str = "run.json";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunInfo {
    pub format: u32,
    /// With the command line's suites and selection in place of the file's.
    pub config: Config,
    /// The command that repeats the run.
    pub command: String,
    /// When the first measurement was made, as RFC 3339.
    pub started: String,
    pub seed: u64,
    pub baseline: String,
    pub design: Option<Design>,
    pub variants: Vec<Variant>,
    pub programs: Vec<ProgramInfo>,
    /// Benchmarks that were selected but cannot be run, each with its reason.
    pub skipped: Vec<String>,
    /// A hash of all that shards must agree on: the config, the compilers and every program.
    pub experiment: String,
    pub shard: Option<Shard>,
    /// The commit that the embedded compiler was built from, if it was built in a checkout.
    pub commit: Option<Commit>,
    /// More than one after merging shards.
    pub machines: Vec<Machine>,
    /// The version of each tool that was used, by its name.
    pub tools: BTreeMap<String, String>,
    /// The C compiler's command line, by variant.
    pub cc_commands: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProgramInfo {
    pub suite: String,
    pub name: String,
    pub description: String,
    /// Of its sources, arguments, inputs and expected output.
    pub hash: String,
    pub form: Form,
    /// The last two components of its folder's path, by which published figures know it.
    pub folder: String,
    /// Of Haskell, in its folder.
    pub lines: usize,
    /// Groups of variants with the same executable and runtime flags. The first was measured.
    pub identical: Vec<Vec<String>>,
    /// An index into the run's machines.
    pub machine: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Commit {
    pub id: String,
    pub dirty: bool,
}

impl RunInfo {
    pub(super) fn save(&self, dir: &Path) -> Result<()> {
        super::write_atomically(&dir.join(FILE), &serde_json::to_vec_pretty(self)?)
    }

    pub fn load(dir: &Path) -> Result<RunInfo> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let path = dir.join(FILE);
        let bytes = std::fs::read(&path).with_context(|| {
            format!("{} holds no finished run: cannot read {FILE}", dir.display())
        })?;
        let damaged = || format!("{} is damaged", path.display());
        let Version { format } = serde_json::from_slice(&bytes).with_context(damaged)?;
        ensure!(
            format <= FORMAT,
            "{} has format {format}, and this thunklab reads up to {FORMAT}; upgrade it",
            path.display()
        );
        serde_json::from_slice(&bytes).with_context(damaged)
    }
}
