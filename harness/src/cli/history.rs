//! `thunklab history`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand};
use serde_json::json;

use super::args::{Experiment, named};
use super::compare::{Building, Places, bench, shared_config};
use super::{CELLS_FAILED, Reply, columns};
use crate::analyse::Dataset;
use crate::compare::parse_percent;
use crate::config::Metric;
use crate::history::backfill::{Backfill, Fate};
use crate::history::bisect::Bisection;
use crate::history::dashboard::Dashboard;
use crate::history::{Filter, Recording, Timeline, changes, criterion, export, short};
use crate::host::Machine;
use crate::plan::Overrides;
use crate::report::show::plural;
use crate::store::{self, Commit, RunInfo, write_atomically};

#[derive(Args)]
pub struct HistoryArgs {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    places: Places,
}

#[derive(Subcommand)]
enum Action {
    /// Add a result folder to the store
    Record(RecordArgs),
    /// Build, measure and record past commits
    Backfill(BackfillArgs),
    /// List the commits at which a series changed its level
    Changes(Trends),
    /// Find the first bad commit for one program and metric, and the pass to blame
    Bisect(BisectArgs),
    /// Write a page of trends
    Dashboard {
        /// The folder for index.html
        #[arg(long, value_name = "DIR", default_value = "results/dashboard")]
        out: PathBuf,
        /// A commit's web address, without its id [default: from the remote `origin`]
        #[arg(long, value_name = "URL", value_parser = parse_url)]
        commit_url: Option<String>,
        #[command(flatten)]
        trends: Trends,
    },
    /// Print one run's values for another tracker
    Export {
        format: export::Format,
        /// A result folder or a recorded commit
        source: String,
        /// Which config's recordings, if the commit has several
        #[arg(long, value_name = "NAME")]
        config: Option<String>,
    },
}

#[derive(Args)]
struct RecordArgs {
    /// A result folder
    dir: PathBuf,
    /// DIR holds criterion's results, as target/criterion does
    #[arg(long)]
    criterion: bool,
    /// The commit that was measured [default: the run's; HEAD for criterion]
    #[arg(long, value_name = "COMMIT")]
    commit: Option<String>,
    /// A name for this machine, or for a pool of equal ones [default: its hash]
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,
}

#[derive(Args)]
struct BackfillArgs {
    /// The first parents of B that come after A
    #[arg(value_name = "A..B")]
    range: String,
    #[command(flatten)]
    experiment: Experiment,
    /// A name for this machine, or for a pool of equal ones [default: its hash]
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,
    #[command(flatten)]
    building: Building,
}

#[derive(Args)]
#[command(mut_arg("only", |only| only.hide(true).conflicts_with("program")))]
struct BisectArgs {
    /// A good commit, and a later bad one
    #[arg(value_name = "GOOD..BAD")]
    range: String,
    #[command(flatten)]
    experiment: Experiment,
    /// A program's name, or suite/name
    program: String,
    /// The metric that rose
    #[arg(long, default_value = "allocation", value_parser = named::<Metric>())]
    metric: Metric,
    /// The variant to measure [default: the baseline]
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    /// The rise over GOOD that makes a commit bad [default: half of BAD's]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    threshold: Option<f64>,
    #[command(flatten)]
    building: Building,
}

#[derive(Args)]
struct Trends {
    /// The commit whose first parents are followed
    #[arg(long, value_name = "COMMIT", default_value = "HEAD")]
    branch: String,
    /// The smallest change that is reported
    #[arg(long, value_name = "PERCENT", default_value = "1", value_parser = parse_percent)]
    threshold: f64,
    /// Only this config's recordings
    #[arg(long, value_name = "NAME")]
    config: Option<String>,
    /// Only programs whose name or suite/name matches; may be repeated
    #[arg(long, value_name = "GLOB")]
    only: Vec<String>,
    /// Only this variant; may be repeated
    #[arg(long = "variant", value_name = "NAME")]
    variants: Vec<String>,
    /// Only this metric; may be repeated
    #[arg(long = "metric", value_name = "METRIC", value_parser = named::<Metric>())]
    metrics: Vec<Metric>,
}

pub fn run(HistoryArgs { action, places }: &HistoryArgs, quiet: bool) -> Result<Reply> {
    match action {
        Action::Record(args) => record(args, places),
        Action::Backfill(args) => backfill(args, places, quiet),
        Action::Bisect(args) => bisect(args, places, quiet),
        Action::Changes(trends) => {
            let timeline = trends.timeline(places)?;
            let shifts = changes::find(&timeline, trends.threshold);
            let json = changes::json(&timeline, &shifts);
            Ok(Reply { text: changes::text(&timeline, &shifts), json, code: 0 })
        }
        Action::Dashboard { out, commit_url, trends } => {
            dashboard(out, commit_url.clone(), trends, places)
        }
        Action::Export { format, source, config } => {
            let found = places.measurements(source)?;
            let config = shared_config(&[&found], config.as_deref())?;
            let json = export::export(&found.side(Some(&config)).points, *format)?;
            Ok(Reply { text: format!("{json:#}"), json, code: 0 })
        }
    }
}

fn record(args: &RecordArgs, places: &Places) -> Result<Reply> {
    let repository = places.repository();
    let given = args.commit.as_deref().map(|revision| repository.resolve(revision)).transpose()?;
    // Naming the commit that was found anyway does not make a dirty tree clean.
    let commit = |found: Result<Commit>| match (given, found) {
        (Some(id), Ok(found)) if found.id == id => Ok(found),
        (Some(id), _) => Ok(Commit { id, dirty: false }),
        (None, found) => found.context("name the commit that was measured with --commit"),
    };
    let mut recording = if args.criterion {
        criterion::read(&args.dir, commit(repository.head())?)?
    } else {
        let data = Dataset::new(store::load(&args.dir)?)?;
        Recording::of_run(commit(measured_commit(&data.info))?, &data)
    };
    recording.rename_machine(args.machine.as_deref());
    let is_new = places.store().add(&recording)?;
    let Recording { header, points } = recording;
    let text = format!(
        "{} {} at {}{}",
        if is_new { "Recorded" } else { "The store already has these" },
        plural(points.len(), "measurement"),
        short(&header.commit),
        if header.dirty { ", with uncommitted changes, so trends leave them out" } else { "" },
    );
    let json = json!({
        "commit": header.commit, "dirty": header.dirty, "config": header.config,
        "measurements": points.len(), "new": is_new,
    });
    Ok(Reply { text, json, code: 0 })
}

fn measured_commit(info: &RunInfo) -> Result<Commit> {
    let is_embedded = info.variants.iter().any(|variant| variant.definition.executable.is_none());
    ensure!(is_embedded, "the run did not use the embedded compiler");
    info.commit.clone().context("the run's thunklab was not built in a git checkout")
}

fn backfill(args: &BackfillArgs, places: &Places, quiet: bool) -> Result<Reply> {
    let (repository, store) = (places.repository(), places.store());
    let commits = repository.range(&args.range)?.commits;
    let bench = bench(&args.experiment.config, args.experiment.overrides(), quiet)?;
    let compilers = args.building.compilers(&repository, quiet)?;
    let machine = args.machine.clone().unwrap_or_else(|| Machine::this().id);
    let backfill =
        Backfill { bench: &bench, compilers: &compilers, store: &store, machine: &machine };
    let fates =
        commits.iter().map(|commit| backfill.measure(commit)).collect::<Result<Vec<_>>>()?;
    let has_built = fates.iter().any(|&fate| fate != Fate::DoesNotBuild);
    ensure!(has_built, "no commit in {} builds", args.range);
    let rows = || commits.iter().zip(&fates);
    let entries = rows().map(|(commit, fate)| json!({ "commit": commit, "result": fate }));
    Ok(Reply {
        text: columns(rows().map(|(commit, fate)| [fate.to_string(), commit.title()])),
        json: json!({ "commits": entries.collect::<Vec<_>>() }),
        code: if fates.contains(&Fate::WithFailures) { CELLS_FAILED } else { 0 },
    })
}

fn bisect(args: &BisectArgs, places: &Places, quiet: bool) -> Result<Reply> {
    let repository = places.repository();
    let range = repository.range(&args.range)?;
    let overrides = Overrides { only: vec![args.program.clone()], ..args.experiment.overrides() };
    let mut bench = bench(&args.experiment.config, overrides, quiet)?;
    bench.plan.ensure_one_program(&args.program)?;
    bench.narrow(args.variant.as_deref(), args.metric)?;
    let compilers = args.building.compilers(&repository, quiet)?;
    let bisection = Bisection { bench: &bench, compilers: &compilers, threshold: args.threshold };
    let finding = bisection.run(&range)?;
    Ok(Reply { text: finding.text(), json: finding.json(), code: 0 })
}

fn dashboard(out: &Path, url: Option<String>, trends: &Trends, places: &Places) -> Result<Reply> {
    let (timeline, least_percent) = (&trends.timeline(places)?, trends.threshold);
    let url = url.or_else(|| places.repository().commit_url());
    let page = Dashboard { timeline, commit_url: url.as_deref(), least_percent }.page()?;
    let path = out.join("index.html");
    write_atomically(&path, page.as_bytes())?;
    let path = path.display().to_string();
    Ok(Reply { text: format!("The dashboard is {path}"), json: json!({ "page": path }), code: 0 })
}

impl Trends {
    fn timeline(&self, places: &Places) -> Result<Timeline> {
        let filter = Filter {
            config: self.config.clone(),
            programs: self.only.clone().try_into()?,
            variants: self.variants.clone(),
            metrics: self.metrics.clone(),
        };
        let store = places.store();
        let recordings = store.read("")?;
        ensure!(!recordings.is_empty(), "{} holds no recordings", store.dir.display());
        Timeline::new(&recordings, &places.repository().first_parents(&self.branch)?, &filter)
    }
}

fn parse_url(text: &str) -> Result<String, &'static str> {
    let is_web = text.starts_with("https://") || text.starts_with("http://");
    if is_web { Ok(text.to_owned()) } else { Err("it must start with https:// or http://") }
}
