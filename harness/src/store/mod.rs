//! A result folder: `run.json`, and the samples, counts and heap profiles as dataframes.

mod files;
mod info;
mod rows;

use std::path::Path;

use anyhow::{Context, Result};
use polars::prelude::DataFrame;

pub use files::{as_spreadsheet_text, write_atomically};
pub use info::{Commit, FORMAT, Machine, ProgramInfo, RunInfo};
pub use rows::{Count, HeapPoint, Row, Sample};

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

    /// `run.json` goes first and comes back last, so a folder that has it is whole.
    pub fn save(&self, dir: &Path) -> Result<()> {
        files::remove_if_present(&dir.join(info::FILE))?;
        files::write_parquet(&dir.join("samples.parquet"), &self.samples)?;
        files::write_csv(&dir.join("samples.csv"), &self.samples)?;
        files::write_parquet(&dir.join("counts.parquet"), &self.counts)?;
        files::write_csv(&dir.join("counts.csv"), &self.counts)?;
        files::write_parquet(&dir.join("heap.parquet"), &self.heap)?;
        write_atomically(&dir.join(info::FILE), &serde_json::to_vec_pretty(&self.info)?)
    }
}

pub fn load(dir: &Path) -> Result<Results> {
    Ok(Results {
        info: RunInfo::load(dir)?,
        samples: read_table::<Sample>(&dir.join("samples.parquet"))?,
        counts: read_table::<Count>(&dir.join("counts.parquet"))?,
        heap: read_table::<HeapPoint>(&dir.join("heap.parquet"))?,
    })
}

/// Fails unless the file has every column of `R`, with its type.
fn read_table<R: Row>(path: &Path) -> Result<DataFrame> {
    let frame = files::read_parquet(path)?;
    R::from_frame(&frame.clear()).with_context(|| format!("{} is damaged", path.display()))?;
    Ok(frame)
}
