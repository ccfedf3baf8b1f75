//! From a result folder to its reports: one model of tables, shown in every format.

mod findings;
mod format;
mod method;
mod model;
mod plot;
pub mod show;
mod tables;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::analyse::{Dataset, Threshold};
use crate::store::{self, write_atomically};
pub use format::terminal::render_table;
pub use format::{html, markdown};
pub use model::{Cell, Heading, Table};
use plot::Figure;
pub use plot::canvas;
pub use show::quantity;

/// Lists the files that the last report wrote, so that the next removes only its own stale ones.
const MANIFEST: &str = ".report-files";

pub struct Report {
    title: String,
    description: String,
    findings: Vec<String>,
    tables: Vec<Table>,
    figures: Vec<Figure>,
    method: Vec<(&'static str, String)>,
    command: String,
    threshold: Threshold,
}

/// Writes every report of the run stored in `dir`.
pub fn write(dir: &Path) -> Result<Report> {
    let data = Dataset::new(store::load(dir)?)
        .with_context(|| format!("cannot report on {}", dir.display()))?;
    let report = Report::new(&data)?;
    let files = report.files()?;
    for (name, text) in &files {
        write_atomically(&dir.join(name), text.as_bytes())?;
    }
    let earlier = fs::read_to_string(dir.join(MANIFEST)).unwrap_or_default();
    for stale in earlier.lines().filter(|name| !files.contains_key(*name) && is_generated(name)) {
        let _ = fs::remove_file(dir.join(stale));
    }
    let names: Vec<&str> = files.keys().map(String::as_str).collect();
    write_atomically(&dir.join(MANIFEST), (names.join("\n") + "\n").as_bytes())?;
    Ok(report)
}

fn is_generated(name: &str) -> bool {
    matches!(name.split_once('/'), Some(("tables" | "plots", file)) if !file.contains('/'))
}

impl Report {
    fn new(data: &Dataset) -> Result<Report> {
        let pairs = tables::headline_pairs(data)?;
        let tables = tables::all(data, &pairs)?;
        let threshold = Threshold::over(tables.iter().flat_map(Table::changes));
        let config = &data.info.config;
        let titles = [config.report.title.as_str(), &config.name, "Results"];
        Ok(Report {
            title: titles.into_iter().find(|title| !title.is_empty()).unwrap_or_default().into(),
            description: config.description.clone(),
            findings: findings::all(data, &tables, &pairs, threshold),
            figures: plot::all(data, &tables, &pairs, threshold)?,
            method: method::describe(data, threshold),
            command: data.info.command.clone(),
            tables,
            threshold,
        })
    }

    /// The findings and the main tables, within `width` columns if that is known.
    pub fn terminal(&self, colour: bool, width: Option<u16>) -> String {
        format::terminal::render(self, colour, width)
    }

    /// By path within the result folder.
    fn files(&self) -> Result<BTreeMap<String, String>> {
        let mut files = BTreeMap::new();
        files.insert("report.html".to_owned(), format::html::page(self));
        files.insert("report.md".to_owned(), format::markdown::page(self));
        for table in &self.tables {
            let path = |extension: &str| format!("tables/{}.{extension}", table.name);
            anyhow::ensure!(is_generated(&path("md")), "`{}` cannot name a table", table.name);
            files.insert(path("md"), format::markdown::table(table, self.threshold));
            files.insert(path("csv"), format::csv::table(table, self.threshold)?);
            files.insert(path("tex"), format::latex::table(table, self.threshold));
        }
        for figure in &self.figures {
            files.insert(figure.path(), figure.svg.clone());
        }
        Ok(files)
    }

    fn figures_of<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = &'a Figure> {
        self.figures.iter().filter(|figure| figure.table == table.name)
    }
}
