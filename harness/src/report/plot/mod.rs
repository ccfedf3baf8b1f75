//! The plots, as SVG. All but the heap profiles are drawn from tables.

mod axis;
pub mod canvas;
mod forest;
mod heap;
mod heat;

use anyhow::Result;

use super::model::{Cell, Kind, Plot, Section, Table};
use crate::analyse::{Dataset, Pair, Threshold};

pub struct Figure {
    /// The name of the table that it follows.
    pub table: String,
    name: String,
    pub caption: String,
    pub svg: String,
}

impl Figure {
    pub fn path(&self) -> String {
        format!("plots/{}.svg", self.name)
    }
}

/// A table's name has no underscore, so the other figures' names cannot clash with one.
pub fn all(
    data: &Dataset,
    tables: &[Table],
    pairs: &[Pair],
    threshold: Threshold,
) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for table in tables {
        let mut add = |suffix: &str, caption: &str, svg| {
            let (name, caption) =
                (format!("{}{suffix}", table.name), format!("{}: {caption}", table.title));
            figures.push(Figure { table: table.name.clone(), name, caption, svg });
        };
        let columns = table.change_columns();
        match &table.plot {
            _ if columns.is_empty() => {}
            Plot::None => {}
            Plot::Forest => {
                let svg = forest::changes(table, &columns, threshold)?;
                add("", "changes with their 95% intervals, on a logarithmic scale.", svg);
            }
            Plot::HeatMap => add(
                "",
                "the stronger the colour, the larger the change.",
                heat::draw(table, threshold)?,
            ),
            Plot::Matrix(grid) => {
                add("", "one square for each two factors.", heat::draw(grid, threshold)?)
            }
        }
        let has_figures = |&at: &usize| {
            table.headings.get(at + 1).is_some_and(|next| next.kind == Kind::Published)
                && table.rows.iter().any(|row| matches!(row[at + 1], Cell::Percent(_)))
        };
        let compared: Vec<usize> = columns.into_iter().filter(has_figures).collect();
        if !compared.is_empty() {
            let svg = forest::against_published(table, &compared, threshold)?;
            add("_published", "our changes and the published ones.", svg);
        }
    }
    let host =
        tables.iter().rfind(|table| table.section != Section::Appendix && table.name != "failures");
    if let Some((host, svg)) = host.or(tables.first()).zip(heap::draw(data, pairs)?) {
        let caption =
            "Live heap against allocation, for the programs whose peak differs most.".into();
        figures.push(Figure { table: host.name.clone(), name: "live_heap".into(), caption, svg });
    }
    Ok(figures)
}
