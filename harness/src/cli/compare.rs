//! `thunklab compare`, and the arguments that it shares with `history`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use itertools::Itertools;

use super::args::Changes;
use super::{REGRESSION, Reply};
use crate::analyse::Dataset;
use crate::compare::{Accepted, Bench, Comparison, Gate, Limit, Side, Summary};
use crate::history::{Compilers, Recipe, Recording, Repository, Store, short};
use crate::plan::Overrides;
use crate::process::interrupt;
use crate::run::Request;
use crate::store::{self, Commit, write_atomically};

const DIRTY: &str = "+dirty";

#[derive(Args)]
#[command(group = clap::ArgGroup::new("measuring").multiple(true).requires("run")
    .args(["suites", "only", "size", "rounds", "seed", "profile", "build"]))]
pub struct CompareArgs {
    /// A result folder or a recorded commit; with --run, any commit
    old: String,
    /// The same; with --run it may be left out, and is then the working tree
    #[arg(required_unless_present = "run")]
    new: Option<String>,
    /// Fail on a larger rise; may be repeated, and replaces the default gate
    /// [default: allocation=2 residency=5 instructions=2 code-size=2]
    #[arg(long, value_name = "METRIC=PERCENT")]
    fail_on: Vec<Limit>,
    /// A TOML file of intended regressions; may be repeated
    #[arg(long, value_name = "FILE")]
    accept: Vec<PathBuf>,
    /// Also write Markdown, sized for a pull request's comment
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// Which config's recordings, if the commits share several
    #[arg(long, value_name = "NAME", conflicts_with = "run")]
    config: Option<String>,
    #[command(flatten)]
    places: Places,
    /// Build thunkc at both commits, and measure this config with both in one run
    #[arg(long, value_name = "CONFIG")]
    run: Option<PathBuf>,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    building: Building,
}

#[derive(Args)]
pub struct Places {
    /// The folder of recordings
    #[arg(long, value_name = "DIR", default_value = "history", global = true)]
    store: PathBuf,
    /// The compiler's git repository
    #[arg(long, value_name = "DIR", default_value = ".", global = true)]
    repo: PathBuf,
}

#[derive(Args)]
pub struct Building {
    /// The cargo profile that builds thunkc
    #[arg(long, value_name = "NAME", default_value = "release")]
    profile: String,
    /// In place of cargo, a shell command that is run in each checkout and writes $THUNKC
    #[arg(long, value_name = "COMMAND", conflicts_with = "profile")]
    build: Option<String>,
}

/// What a folder or a commit has recorded, the earliest first.
pub struct Measurements {
    label: String,
    is_folder: bool,
    recordings: Vec<Recording>,
}

pub fn run(args: &CompareArgs, quiet: bool) -> Result<Reply> {
    let accepted =
        args.accept.iter().map(|file| Accepted::read(file)).flatten_ok().try_collect()?;
    let gate = Gate { limits: args.fail_on.clone(), accepted };
    let comparison = match &args.run {
        Some(config) => measured(args, config, &gate, quiet)?,
        None => stored(args)?,
    };
    let summary = Summary::new(&comparison, &gate)?;
    if let Some(file) = &args.markdown {
        write_atomically(file, summary.markdown().as_bytes())?;
    }
    let code = if summary.regressions() > 0 { REGRESSION } else { 0 };
    Ok(Reply { text: summary.text(), json: summary.json(), code })
}

fn measured(args: &CompareArgs, config: &Path, gate: &Gate, quiet: bool) -> Result<Comparison> {
    let bench = bench(config, args.changes.overrides(), quiet)?;
    gate.ensure_measured(|metric| bench.plan.config.measure.metrics.contains(&metric))?;
    let repository = args.places.repository();
    let old = repository.resolve(&args.old)?;
    let new = args.new.as_deref().map(|revision| repository.resolve(revision)).transpose()?;
    let compilers = args.building.compilers(&repository, quiet)?;
    let old = compilers.at(&old)??;
    let new = new.map_or_else(|| compilers.of_working_tree(), |new| compilers.at(&new))??;
    bench.compare(&old, &new)
}

fn stored(args: &CompareArgs) -> Result<Comparison> {
    let new = args.new.as_deref().context("name both sides")?;
    let (old, new) = (args.places.measurements(&args.old)?, args.places.measurements(new)?);
    let config = match old.is_folder && new.is_folder {
        true => None,
        false => Some(shared_config(&[&old, &new], args.config.as_deref())?),
    };
    Ok(Comparison::new(&old.side(config.as_deref()), &new.side(config.as_deref())))
}

pub fn bench(config: &Path, overrides: Overrides, quiet: bool) -> Result<Bench> {
    interrupt::catch();
    Bench::open(Request { config: config.to_owned(), overrides, quiet, ..Request::default() })
}

/// The `wanted` config, or else the only one that all of them have.
pub fn shared_config(all: &[&Measurements], wanted: Option<&str>) -> Result<String> {
    let shared = all.iter().map(|own| own.configs()).reduce(|a, b| &a & &b).unwrap_or_default();
    let mut candidates = shared.into_iter().filter(|name| wanted.is_none_or(|own| own == *name));
    let has =
        |own: &&Measurements| format!("{} has {}", own.label, own.configs().iter().join(", "));
    let found = candidates.next().filter(|_| candidates.next().is_none());
    found.map(str::to_owned).with_context(|| {
        format!("--config must name a config of every side: {}", all.iter().map(has).join("; "))
    })
}

impl Measurements {
    fn configs(&self) -> BTreeSet<&str> {
        self.recordings.iter().map(|own| &*own.header.config).collect()
    }

    pub fn side(self, config: Option<&str>) -> Side {
        let mut side = Side { label: self.label, ..Side::default() };
        for Recording { header, points } in self.recordings {
            if config.is_none_or(|config| config == header.config) {
                side.points.extend(points);
                side.tools = header.tools;
            }
        }
        side
    }
}

impl Places {
    pub fn store(&self) -> Store {
        Store { dir: self.store.clone() }
    }

    pub fn repository(&self) -> Repository {
        Repository { dir: self.repo.clone() }
    }

    /// A folder without results is no obstacle to a branch of its name.
    pub fn measurements(&self, name: &str) -> Result<Measurements> {
        let revision = name.strip_suffix(DIRTY).unwrap_or(name);
        let commit = self.repository().resolve(revision);
        let folder = Path::new(name);
        if folder.is_dir() && (commit.is_err() || store::RunInfo::load(folder).is_ok()) {
            let data = Dataset::new(store::load(folder)?)?;
            let recordings = vec![Recording::of_run(Commit::default(), &data)];
            let label = crate::anonymous::value(name);
            return Ok(Measurements { label, is_folder: true, recordings });
        }
        let id = commit.with_context(|| format!("there is no folder `{name}`"))?;
        let (wanted, others): (Vec<_>, Vec<_>) = self
            .store()
            .read(&id)?
            .into_iter()
            .partition(|own| own.header.dirty == (revision != name));
        let label = format!("{}{}", short(&id), &name[revision.len()..]);
        let hint = match others.first() {
            Some(other) if other.header.dirty => format!("; it has {revision}{DIRTY}"),
            _ => String::new(),
        };
        ensure!(!wanted.is_empty(), "{} has no recording of {label}{hint}", self.store.display());
        Ok(Measurements { label, is_folder: false, recordings: wanted })
    }
}

impl Building {
    pub fn compilers<'a>(&self, repository: &'a Repository, quiet: bool) -> Result<Compilers<'a>> {
        let cargo = Recipe::Cargo { profile: self.profile.clone() };
        Compilers::new(repository, self.build.clone().map_or(cargo, Recipe::Command), quiet)
    }
}
