//! Putting shards back together.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use polars::prelude::DataFrame;

use super::{Count, HeapPoint, Results, Row, RunInfo, Sample, load};
use crate::config::Config;
use crate::plan::Shard;

/// The rows come out in the order of an undivided run.
pub fn merge(dirs: &[PathBuf]) -> Result<Results> {
    let shards = load_all(dirs)?;
    let mut info = RunInfo {
        shard: None,
        machines: Vec::new(),
        programs: Vec::new(),
        ..shards[0].info.clone()
    };
    let mut programs = Vec::new();
    for (number, Results { info: own, .. }) in shards.iter().enumerate() {
        info.started = info.started.min(own.started.clone());
        info.tools.extend(own.tools.clone());
        info.cc_commands.extend(own.cc_commands.clone());
        for (position, program) in own.programs.iter().enumerate() {
            let machine = own.machines.get(program.machine).context("a program has no machine")?;
            if !info.machines.contains(machine) {
                info.machines.push(machine.clone());
            }
            let mut program = program.clone();
            program.machine = info.machines.iter().take_while(|&other| other != machine).count();
            programs.push(((position, number), program));
        }
    }
    programs.sort_by_key(|&(place, _)| place);
    info.programs = programs.into_iter().map(|(_, program)| program).collect();
    let places = info.programs.iter().enumerate().map(|(place, p)| ((&*p.suite, &*p.name), place));
    let places: HashMap<(&str, &str), usize> = places.collect();
    let place = |suite: &str, program: &str| places.get(&(suite, program)).copied();
    let samples = gather(&shards, |s| &s.samples, |row: &Sample| place(&row.suite, &row.program))?;
    let counts = gather(&shards, |s| &s.counts, |row: &Count| place(&row.suite, &row.program))?;
    let heap = gather(&shards, |s| &s.heap, |row: &HeapPoint| place(&row.suite, &row.program))?;
    Results::new(info, &samples, &counts, &heap)
}

/// Every shard of one run, in order.
fn load_all(dirs: &[PathBuf]) -> Result<Vec<Results>> {
    let mut shards: BTreeMap<u32, (&PathBuf, Results)> = BTreeMap::new();
    let mut count = 0;
    for dir in dirs {
        let results = load(dir)?;
        let shown = dir.display();
        let shard: Shard =
            results.info.shard.with_context(|| format!("{shown} is a whole run, not a shard"))?;
        if let Some((other_dir, other)) = shards.values().next()
            && let Some(difference) = difference(&other.info, &results.info)
        {
            bail!("{} and {shown} are not shards of one run: {difference}", other_dir.display());
        }
        count = shard.count;
        if let Some((twin, _)) = shards.insert(shard.number, (dir, results)) {
            bail!("{} and {shown} are both shard {shard}", twin.display());
        }
    }
    let missing = (1..=count).filter(|number| !shards.contains_key(number));
    let missing = missing.take(100).map(|number| Shard { number, count }).join(", ");
    ensure!(missing.is_empty(), "these shards are missing: {missing}");
    ensure!(count > 0, "there is nothing to merge");
    Ok(shards.into_values().map(|(_, results)| results).collect())
}

fn difference(a: &RunInfo, b: &RunInfo) -> Option<String> {
    let count = |info: &RunInfo| info.shard.map(|shard| shard.count);
    let measured = |info: &RunInfo| Config { report: Default::default(), ..info.config.clone() };
    let other_tool =
        a.tools.iter().find(|&(name, own)| b.tools.get(name).is_some_and(|v| v != own));
    if count(a) != count(b) {
        Some("they were split into different numbers of shards".to_owned())
    } else if measured(a) != measured(b) {
        Some("their configs or command lines differ".to_owned())
    } else if let Some((name, _)) = other_tool {
        Some(format!("their versions of {name} differ"))
    } else {
        (a.experiment != b.experiment)
            .then(|| "their programs or compiler binaries differ".to_owned())
    }
}

fn gather<R: Row>(
    shards: &[Results],
    table: impl Fn(&Results) -> &DataFrame,
    place: impl Fn(&R) -> Option<usize>,
) -> Result<Vec<R>> {
    let mut rows: Vec<R> =
        shards.iter().map(|shard| R::from_frame(table(shard))).flatten_ok().try_collect()?;
    rows.sort_by_cached_key(place);
    Ok(rows)
}
