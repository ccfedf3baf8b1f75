//! A folder of Parquet files that is only added to.
//!
//! Each recording is one file, which appears by a rename and is named for its commit and content.
//! So writers need no lock, and two copies of a store merge by taking the files of both.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{panic, thread};

use anyhow::{Context, Result, ensure};
use polars::prelude::DataFrame;

use crate::analyse::Dataset;
use crate::compare::{Point, Side};
use crate::hash;
use crate::store::{Commit, Field, Row, read_parquet, table, write_parquet};

const FORMAT: u32 = 1;
const EXTENSION: &str = ".parquet";

pub struct Store {
    pub dir: PathBuf,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    pub header: Header,
    pub points: Vec<Point>,
}

/// Repeated in every row, so that any tool can read the whole folder as one table.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    format: u32,
    pub commit: String,
    pub dirty: bool,
    /// As RFC 3339. It orders only the recordings of one commit.
    pub started: String,
    pub config: String,
    pub tools: String,
}

table!(Header: format, commit, dirty, started, config, tools);
table!(Point: machine, suite, program, content, variant, definition, metric, source, status, detail,
    value, low, high; 7 "unit" = |point| point.metric.unit());

impl Recording {
    pub fn new(commit: Commit, started: &str, config: &str, side: Side) -> Recording {
        let (Commit { id, dirty }, Side { points, tools, .. }) = (commit, side);
        let (started, config) = (started.to_owned(), config.to_owned());
        Recording {
            header: Header { format: FORMAT, commit: id, dirty, started, config, tools },
            points,
        }
    }

    pub fn of_run(commit: Commit, data: &Dataset) -> Recording {
        Recording::new(commit, &data.info.started, &data.info.config.name, Side::of_run("", data))
    }

    pub fn rename_machine(&mut self, name: Option<&str>) {
        if let Some(name) = name {
            self.points.iter_mut().for_each(|point| name.clone_into(&mut point.machine));
        }
    }
}

impl Store {
    /// Returns whether it is new.
    pub fn add(&self, recording: &Recording) -> Result<bool> {
        let Recording { header, points } = recording;
        ensure!(!points.is_empty(), "there are no measurements to record");
        ensure!(super::git::is_id(&header.commit), "`{}` is not a commit's id", header.commit);
        let content = hash::of_bytes(format!("{recording:?}").as_bytes());
        let path = self.dir.join(format!("{}-{content}{EXTENSION}", header.commit));
        if read(&path).is_ok() {
            return Ok(false);
        }
        let headers = Header::to_frame(&vec![header.clone(); points.len()])?;
        write_parquet(&path, &headers.hstack(Point::to_frame(points)?.get_columns())?)?;
        Ok(true)
    }

    /// The recordings of the commits whose id starts with `prefix`, the earliest first.
    pub fn read(&self, prefix: &str) -> Result<Vec<Recording>> {
        let entries = match fs::read_dir(&self.dir) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            listed => listed.and_then(Iterator::collect::<Result<Vec<_>, _>>),
        };
        let entries = entries.with_context(|| format!("cannot read {}", self.dir.display()))?;
        let names = entries.iter().filter_map(|entry| entry.file_name().into_string().ok());
        let mut names: Vec<String> = names.collect();
        names.retain(|name| {
            name.starts_with(prefix) && name.ends_with(EXTENSION) && !name.starts_with('.')
        });
        names.sort_unstable();
        let mut all = self.read_in_parallel(&names)?;
        all.sort_by(|a, b| a.header.started.cmp(&b.header.started));
        Ok(all)
    }

    /// Not on rayon: a worker that waits for polars's pool starts the next file on the same stack.
    fn read_in_parallel(&self, names: &[String]) -> Result<Vec<Recording>> {
        let read_each = |names: &[String]| -> Result<Vec<Recording>> {
            names.iter().map(|name| read(&self.dir.join(name))).collect()
        };
        let threads = thread::available_parallelism().map_or(1, usize::from);
        thread::scope(|scope| {
            let shares = names.chunks(names.len().div_ceil(threads).max(1));
            let readers = Vec::from_iter(shares.map(|own| scope.spawn(move || read_each(own))));
            let mut all = Vec::new();
            for reader in readers {
                all.extend(reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?);
            }
            Ok(all)
        })
    }
}

fn read(path: &Path) -> Result<Recording> {
    let frame = read_parquet(path)?;
    let damaged = || format!("{} is not a recording", path.display());
    let format = frame.column("format").and_then(|column| column.get(0)).ok();
    let format: u32 = format.and_then(|first| first.extract()).with_context(damaged)?;
    ensure!(
        format <= FORMAT,
        "{} has format {format}, and this thunklab reads up to {FORMAT}; upgrade it",
        path.display()
    );
    let header = Header::from_frame(&frame.head(Some(1))).with_context(damaged)?.swap_remove(0);
    let points = Point::from_frame(&frame).with_context(damaged)?;
    let mut values = points.iter().filter_map(|point| point.value);
    ensure!(values.all(|value| value.is_finite() && value >= 0.0), damaged());
    Ok(Recording { header, points })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Metric;
    use crate::history::tests::{id, recording};
    use crate::measure::{Source, Status};

    fn store() -> (tempfile::TempDir, Store) {
        let folder = tempfile::tempdir().unwrap();
        let dir = folder.path().join("history");
        (folder, Store { dir })
    }

    #[test]
    fn writers_never_conflict_and_a_repeat_adds_nothing() {
        let (_folder, store) = store();
        let all: Vec<_> = (0..8).map(|n| recording(n % 2, Metric::Time, &[n as f64])).collect();
        std::thread::scope(|scope| {
            for own in &all {
                scope.spawn(|| assert!(store.add(own).unwrap()));
            }
        });
        assert!(!store.add(&all[0]).unwrap());
        let stored = store.read("").unwrap();
        assert!(stored.len() == 8 && all.iter().all(|own| stored.contains(own)));
        assert_eq!(store.read(&id(1)).unwrap().len(), 4);
    }

    #[test]
    fn a_thousand_files_are_read() {
        let (_folder, store) = store();
        store.add(&recording(0, Metric::Time, &[1.0])).unwrap();
        let path = fs::read_dir(&store.dir).unwrap().next().unwrap().unwrap().path();
        for copy in 1..1000 {
            fs::copy(&path, store.dir.join(format!("{copy}.parquet"))).unwrap();
        }
        assert_eq!(store.read("").unwrap().len(), 1000);
    }

    #[test]
    fn a_write_that_was_cut_short_is_not_read_and_damage_is_named() {
        let (_folder, store) = store();
        let own = recording(0, Metric::Time, &[1.0]);
        store.add(&own).unwrap();
        let path = fs::read_dir(&store.dir).unwrap().next().unwrap().unwrap().path();
        let half = &fs::read(&path).unwrap()[..100];
        fs::write(path.with_extension("parquet.7.partial"), half).unwrap();
        assert_eq!(store.read("").unwrap().len(), 1);
        fs::write(&path, half).unwrap();
        assert_eq!(
            store.read("").unwrap_err().to_string(),
            format!("{} is damaged", path.display())
        );
        assert!(store.add(&own).unwrap());
        assert_eq!(store.read("").unwrap(), [own]);
    }

    #[test]
    fn a_newer_format_is_refused_whatever_its_columns() {
        let (_folder, store) = store();
        let frame = polars::df!("format" => [2i64], "novel" => ["x"]).unwrap();
        write_parquet(&store.dir.join("a.parquet"), &frame).unwrap();
        let error = store.read("").unwrap_err().to_string();
        assert!(error.ends_with("has format 2, and this thunklab reads up to 1; upgrade it"));
    }

    /// Neither this test nor its file may ever change.
    #[test]
    fn format_1_opens() {
        let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/history-format-1");
        let [Recording { header, points }] = &Store { dir }.read("").unwrap()[..] else { panic!() };
        assert_eq!((&*header.commit, header.dirty), (&*"1f".repeat(20), true));
        assert_eq!((&*header.started, &*header.config), ("2026-01-02T03:04:05Z", "fixture"));
        let [time, allocation, failed] = &points[..] else { panic!("{points:?}") };
        assert_eq!((&*time.machine, &*time.label(), &*time.content), ("m", "suite/p0", "c0"));
        assert_eq!((&*time.variant, &*time.definition), ("O2", "thunkc -O2"));
        assert_eq!((time.metric, time.source), (Metric::Time, Source::Rusage));
        assert_eq!([time.low, time.value, time.high], [0.25, 0.5, 0.75].map(Some));
        assert_eq!((allocation.value, allocation.low), (Some(4096.0), None));
        assert_eq!((failed.status, failed.detail.as_deref()), (Status::Timeout, Some("too slow")));
    }
}
