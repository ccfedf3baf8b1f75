//! A result folder: `run.json`, and the samples, counts and heap profiles as dataframes.

mod files;
mod folder;
mod info;
mod journal;
mod merge;
mod rows;

use std::path::Path;

use anyhow::{Context, Result};
use polars::prelude::DataFrame;

pub use crate::host::Machine;
pub use files::{as_spreadsheet_text, read_parquet, write_atomically, write_parquet};
pub use folder::Folder;
pub use info::{Commit, FORMAT, ProgramInfo, RunInfo};
pub use journal::Journal;
pub use merge::merge;
pub(crate) use rows::table;
pub use rows::{Count, Field, HeapPoint, Row, Sample};

const TABLE_FILES: [&str; 5] =
    ["samples.parquet", "samples.csv", "counts.parquet", "counts.csv", "heap.parquet"];

#[derive(Clone, Debug)]
pub struct Results {
    pub info: RunInfo,
    /// The columns of [`Sample`], and `unit`.
    pub samples: DataFrame,
    /// The columns of [`Count`].
    pub counts: DataFrame,
    /// The columns of [`HeapPoint`].
    pub heap: DataFrame,
}

impl Results {
    pub fn new(
        info: RunInfo,
        samples: &[Sample],
        counts: &[Count],
        heap: &[HeapPoint],
    ) -> Result<Results> {
        Ok(Results {
            info,
            samples: Sample::to_frame(samples)?,
            counts: Count::to_frame(counts)?,
            heap: HeapPoint::to_frame(heap)?,
        })
    }

    /// `run.json` is written last, so a folder that has it is whole.
    pub fn save(&self, dir: &Path) -> Result<()> {
        let [samples, samples_csv, counts, counts_csv, heap] =
            TABLE_FILES.map(|name| dir.join(name));
        files::write_parquet(&samples, &self.samples)?;
        files::write_csv(&samples_csv, &self.samples)?;
        files::write_parquet(&counts, &self.counts)?;
        files::write_csv(&counts_csv, &self.counts)?;
        files::write_parquet(&heap, &self.heap)?;
        self.info.save(dir)
    }
}

pub fn load(dir: &Path) -> Result<Results> {
    let [samples, _, counts, _, heap] = TABLE_FILES.map(|name| dir.join(name));
    Ok(Results {
        info: RunInfo::load(dir)?,
        samples: read_table::<Sample>(&samples)?,
        counts: read_table::<Count>(&counts)?,
        heap: read_table::<HeapPoint>(&heap)?,
    })
}

/// Fails unless the file has every column of `R`, with its type.
fn read_table<R: Row>(path: &Path) -> Result<DataFrame> {
    let frame = files::read_parquet(path)?;
    R::from_frame(&frame.clear()).with_context(|| format!("{} is damaged", path.display()))?;
    Ok(frame)
}
