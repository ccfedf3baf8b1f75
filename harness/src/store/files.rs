//! Dataframes as Parquet and CSV files, which are replaced whole or not at all.

use std::borrow::Cow;
use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};
use polars::prelude::*;

/// Makes the folders above `path` too.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(format!(".{}.partial", std::process::id()));
    let written = fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))
        .and_then(|()| fs::write(&partial, bytes))
        .and_then(|()| fs::rename(&partial, path));
    if written.is_err() {
        let _ = fs::remove_file(&partial);
    }
    written.with_context(|| format!("cannot write {}", path.display()))
}

pub fn write_parquet(path: &Path, frame: &DataFrame) -> Result<()> {
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).finish(&mut frame.clone())?;
    write_atomically(path, &bytes)
}

pub fn read_parquet(path: &Path) -> Result<DataFrame> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let frame = ParquetReader::new(file).set_rechunk(true).finish();
    frame.with_context(|| format!("{} is damaged", path.display()))
}

pub fn write_csv(path: &Path, frame: &DataFrame) -> Result<()> {
    let defuse = |column: &Column| match column.str() {
        Ok(texts) => texts.apply_values(as_spreadsheet_text).into_column(),
        Err(_) => column.clone(),
    };
    let mut frame = DataFrame::new(frame.get_columns().iter().map(defuse).collect())?;
    let mut bytes = Vec::new();
    CsvWriter::new(&mut bytes).finish(&mut frame)?;
    write_atomically(path, &bytes)
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub fn as_spreadsheet_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}
