//! A run as a Slurm job array: one shard to a task, each on a node of its own.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;

use super::lab::Lab;
use super::{Request, Stored};
use crate::plan::Shard;
use crate::process::{self, interrupt};
use crate::store::{self, Folder};

const DEFAULT_SHARDS: usize = 16;
/// The exit codes of a shard that stored its results.
const STORED: [&str; 2] = ["0", "3"];

/// The nodes must see this binary, the config, the suites and the result folder at the same paths.
pub fn run(request: &Request, shards: Option<u32>, sbatch_args: &[String]) -> Result<Stored> {
    let sbatch = process::find("sbatch")
        .context("`sbatch` was not found; the Debian package is slurm-client")?;
    let mut plan = Lab::open(&request.config, &request.overrides)?.plan;
    let count = shards.unwrap_or(plan.programs.len().min(DEFAULT_SHARDS) as u32);
    plan.keep_shard(Shard { number: 1, count })?;
    let folder = Folder::claim(&request.folder(&plan.config.name))?;
    let dir = std::path::absolute(folder.path().join(format!("shards-{count}")))?;
    let script = dir.join("task.sh");
    store::write_atomically(&script, task_script(request, count, &dir)?.as_bytes())?;
    let exit_file = |number: u32| dir.join(format!("{number}.exit"));
    for number in 1..=count {
        store::write_atomically(&exit_file(number), b"")?;
    }

    let mut command = Command::new(sbatch);
    command.args(["--wait", "--parsable", "--exclusive", "--job-name=thunklab", "--output=%a.log"]);
    command
        .arg(format!("--array=1-{count}"))
        .arg("--chdir")
        .arg(&dir)
        .args(sbatch_args)
        .arg(script);
    submit_and_wait(command, count, request.quiet)?;

    let is_stored = |&number: &u32| {
        fs::read_to_string(exit_file(number)).is_ok_and(|code| STORED.contains(&code.trim()))
    };
    let unfinished: Vec<u32> = (1..=count).filter(|number| !is_stored(number)).collect();
    if let Some(first) = unfinished.first() {
        let log = dir.join(format!("{first}.log"));
        let text = fs::read_to_string(&log).unwrap_or_default();
        bail!(
            "these shards did not finish: {}; the same command resumes them. {} ends:\n{}",
            unfinished.iter().join(", "),
            log.display(),
            text.lines().tail(5).join("\n")
        );
    }
    let shards: Vec<PathBuf> = (1..=count).map(|number| dir.join(number.to_string())).collect();
    super::merge(&shards, folder)
}

/// Slurm takes only a script, so here, and only here, arguments are quoted for a shell.
fn task_script(request: &Request, count: u32, dir: &Path) -> Result<String> {
    let text = |path: &Path| {
        path.to_str().map(str::to_owned).with_context(|| format!("{} is not UTF-8", path.display()))
    };
    let mut args = vec![text(&std::env::current_exe()?)?];
    args.extend(request.experiment_args());
    args.extend(request.jobs.map(|jobs| format!("--jobs={jobs}")));
    args.extend(request.fresh.then(|| "--fresh".to_owned()));
    args.extend(request.retry_failed.then(|| "--retry-failed".to_owned()));
    let command = shlex::try_join(args.iter().map(String::as_str))?;
    let quote = |path: &Path| Ok::<_, anyhow::Error>(shlex::try_quote(&text(path)?)?.into_owned());
    let (here, dir) = (quote(&std::env::current_dir()?)?, quote(dir)?);
    Ok(format!(
        "#!/bin/sh\n\
         out={dir}/$SLURM_ARRAY_TASK_ID\n\
         cd {here} && {command} --shard \"$SLURM_ARRAY_TASK_ID/{count}\" --out \"$out\"\n\
         code=$?\n\
         echo $code > \"$out.exit\"\n\
         exit $code\n"
    ))
}

/// Ctrl-C cancels the job.
fn submit_and_wait(mut sbatch: Command, count: u32, quiet: bool) -> Result<()> {
    let mut waiting =
        sbatch.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().context("cannot run sbatch")?;
    let mut reply = String::new();
    let mut output = BufReader::new(waiting.stdout.take().context("sbatch has no output")?);
    output.read_line(&mut reply)?;
    let job = reply.trim().split(';').next().unwrap_or_default();
    if !(quiet || job.is_empty()) {
        eprintln!("Waiting for the {count} shards of Slurm job {job}");
    }
    while waiting.try_wait()?.is_none() && interrupt::check().is_ok() {
        std::thread::sleep(Duration::from_millis(100));
    }
    if let Err(interrupted) = interrupt::check() {
        let _ = waiting.kill().and_then(|()| waiting.wait());
        if !job.is_empty() {
            Command::new("scancel").arg(job).status().context("cannot run scancel")?;
        }
        bail!(interrupted);
    }
    ensure!(!job.is_empty(), "sbatch did not accept the job");
    Ok(())
}
