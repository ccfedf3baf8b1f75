//! Whole reports of made-up runs.

mod bundled;
mod content;
mod rendering;
mod runs;

use std::fs;

use tempfile::TempDir;

use super::{Report, write};
use crate::analyse::fixture::Fixture;

struct Written {
    dir: TempDir,
    report: Report,
}

impl Written {
    fn of(run: &Fixture) -> Written {
        let dir = tempfile::tempdir().unwrap();
        run.results().save(dir.path()).unwrap();
        Written { report: write(dir.path()).unwrap(), dir }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.dir.path().join(name)).unwrap_or_else(|_| panic!("no {name}"))
    }

    fn has(&self, name: &str) -> bool {
        self.dir.path().join(name).exists()
    }

    /// A field of a table's CSV, by the row's first field and the column's heading.
    fn field(&self, table: &str, row: &str, column: &str) -> String {
        let text = self.read(&format!("tables/{table}.csv"));
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let at = reader.headers().unwrap().iter().position(|heading| heading == column);
        let record = reader.records().map(Result::unwrap).find(|record| &record[0] == row);
        let found = record.zip(at).unwrap_or_else(|| panic!("no {row} / {column} in\n{text}"));
        found.0[found.1].to_owned()
    }

    fn number(&self, table: &str, row: &str, column: &str) -> f64 {
        self.field(table, row, column).parse().unwrap()
    }
}
