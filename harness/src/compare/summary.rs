//! A judged comparison, for a terminal, a pull request and a script.

use anyhow::Result;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Comparison, Gate, Row, Standing};
use crate::analyse::{Change, Gap, Outcome, Threshold, geometric_mean};
use crate::config::Metric;
use crate::report::markdown;
use crate::report::show::{capitalised, metric_name, plain, plural};
use crate::report::{Cell, Heading, Table, render_table};

/// GitHub refuses a comment of more than 65,536 characters.
const MOST_BYTES: usize = 60_000;
const MOST_ROWS: usize = 40;
const MOST_CHARACTERS: usize = 400;

pub struct Summary<'a> {
    comparison: &'a Comparison,
    gate: &'a Gate,
    /// The largest change first.
    judged: Vec<(&'a Row, Standing)>,
}

impl<'a> Summary<'a> {
    pub fn new(comparison: &'a Comparison, gate: &'a Gate) -> Result<Summary<'a>> {
        let mut judged: Vec<_> = comparison.rows.iter().zip(gate.judge(comparison)?).collect();
        let size = |row: &Row| row.outcome.change().map_or(f64::INFINITY, |own| own.log.abs());
        judged.sort_by(|a, b| size(b.0).total_cmp(&size(a.0)));
        Ok(Summary { comparison, gate, judged })
    }

    pub fn regressions(&self) -> usize {
        self.count(Standing::Regression)
    }

    pub fn text(&self) -> String {
        let tables = self.tables(MOST_ROWS).iter().map(render_table).join("\n");
        let notes = self.notes().iter().map(|note| plain(note)).join("\n");
        format!("{}\n\n{tables}\n{notes}", self.headline())
    }

    /// Rows are left out until it fits a comment.
    pub fn markdown(&self) -> String {
        let fitting = [MOST_ROWS, 10, 2].into_iter().map(|rows| self.markdown_with(rows));
        let mut text = fitting.find_or_last(|text| text.len() <= MOST_BYTES).unwrap_or_default();
        text.truncate(text.floor_char_boundary(MOST_BYTES));
        text
    }

    pub fn json(&self) -> Value {
        let row = |&(row, standing): &(&Row, Standing)| {
            let (standing, reason) = match standing {
                Standing::Regression => ("regression", None),
                Standing::Accepted(entry) => ("accepted", Some(&self.gate.accepted[entry].reason)),
                Standing::Rise => ("rise", None),
                Standing::Gain => ("gain", None),
                Standing::Unchanged => ("unchanged", None),
            };
            json!({
                "program": row.program, "variant": row.variant, "metric": row.metric,
                "old": row.values[0], "new": row.values[1], "percent": row.outcome.percent(),
                "interval": row.outcome.change().and_then(Change::interval),
                "failure": row.metric.is_none().then(|| failure(row)),
                "standing": standing, "reason": reason,
            })
        };
        let [old, new] = &self.comparison.labels;
        json!({
            "old": old, "new": new, "regressions": self.regressions(),
            "rows": self.judged.iter().map(row).collect::<Vec<_>>(), "notes": self.notes(),
        })
    }

    fn count(&self, wanted: Standing) -> usize {
        self.judged.iter().filter(|(_, standing)| *standing == wanted).count()
    }

    fn headline(&self) -> String {
        let ([old, new], gains) = (&self.comparison.labels, self.count(Standing::Gain));
        let verdict = if self.regressions() == 0 { "Passed" } else { "Failed" };
        let (regressions, gains) =
            (plural(self.regressions(), "regression"), plural(gains, "gain"));
        format!("{verdict}: {regressions} and {gains} from {old} to {new}")
    }

    fn markdown_with(&self, rows: usize) -> String {
        let mut blocks = vec![format!("## {}\n", markdown::escape(&self.headline()))];
        for table in self.tables(rows) {
            let grid = markdown::table(&table, Threshold::over(table.changes()));
            blocks.push(format!("### {}\n\n{grid}", table.title));
        }
        let item = |note: &String| format!("- {}\n", markdown::escape(note));
        blocks.push(self.notes().iter().map(item).collect());
        blocks.join("\n")
    }

    fn tables(&self, most: usize) -> Vec<Table> {
        let is = |wanted: Standing| move |_: &Row, standing| standing == wanted;
        let is_regression = |is_cell: bool| {
            move |row: &Row, standing| {
                standing == Standing::Regression && row.metric.is_none() == is_cell
            }
        };
        let is_accepted = |_: &Row, standing| matches!(standing, Standing::Accepted(_));
        let mut tables = vec![
            self.table("Failing or missing", is_regression(true)),
            self.table("Regressions", is_regression(false)),
            self.table("Accepted regressions", is_accepted),
            self.table("Worse, but within the gate", is(Standing::Rise)),
            self.table("Gains", is(Standing::Gain)),
            self.means(),
        ];
        tables.retain(|table| !table.rows.is_empty());
        for table in tables.iter_mut().filter(|table| table.rows.len() > most) {
            let hidden = plural(table.rows.split_off(most).len(), "more row");
            table.notes.push(format!("{hidden} left out; --json lists every program."));
        }
        tables
    }

    /// Without the columns that none of its rows fills.
    fn table(&self, title: &str, is_listed: impl Fn(&Row, Standing) -> bool) -> Table {
        let names = ["Program", "Variant", "Metric"].map(Heading::name);
        let numbers = ["Old", "New", "Change"].map(Heading::number);
        let headings = [&names[..], &numbers, &[Heading::prose("Why")]].concat();
        let listed = self.judged.iter().filter(|&&(row, standing)| is_listed(row, standing));
        let rows: Vec<_> = listed.map(|&(row, standing)| self.cells(row, standing)).collect();
        let is_filled = |&at: &usize| rows.iter().any(|row| row[at] != Cell::Empty);
        let columns: Vec<usize> = (0..headings.len()).filter(is_filled).collect();
        let mut table =
            Table::new("", title, columns.iter().map(|&at| headings[at].clone()).collect());
        table.rows =
            rows.iter().map(|row| columns.iter().map(|&at| row[at].clone()).collect()).collect();
        table
    }

    fn cells(&self, row: &Row, standing: Standing) -> [Cell; 7] {
        let [old, new] = row.values.map(|value| {
            value
                .zip(row.metric)
                .map_or(Cell::Empty, |(value, own)| Cell::Amount(value, own.unit()))
        });
        let why = match standing {
            Standing::Accepted(entry) => Cell::of(short(&self.gate.accepted[entry].reason)),
            _ if row.metric.is_none() => Cell::of(short(&failure(row))),
            _ => Cell::Empty,
        };
        let metric = row.metric.map_or(Cell::Empty, |metric| Cell::of(metric_name(metric)));
        let change = row.metric.map_or(Cell::Empty, |_| Cell::Outcome(row.outcome));
        [
            Cell::of(short(&row.program)),
            Cell::of(short(&row.variant)),
            metric,
            old,
            new,
            change,
            why,
        ]
    }

    fn means(&self) -> Table {
        let rows = &self.comparison.rows;
        let columns = |row: &Row| row.metric.filter(|_| row.outcome.change().is_some());
        let metrics: Vec<Metric> = rows.iter().filter_map(columns).sorted().dedup().collect();
        let heading = |&metric: &Metric| Heading::number(&capitalised(metric_name(metric)));
        let headings = [Heading::name("Variant"), Heading::number("Programs")];
        let headings = headings.into_iter().chain(metrics.iter().map(heading)).collect();
        let mut table = Table::new("", "Geometric means", headings);
        let mut variants: IndexMap<&str, Vec<&[Row]>> = IndexMap::new();
        for cell in rows.chunk_by(|a, b| a.program == b.program && a.variant == b.variant) {
            if !metrics.is_empty() && cell.iter().filter_map(columns).eq(metrics.iter().copied()) {
                variants.entry(&cell[0].variant).or_default().push(cell);
            }
        }
        for (variant, cells) in variants {
            let mean = |&metric: &Metric| {
                let own = cells.iter().copied().flatten().filter(|row| row.metric == Some(metric));
                let column: Vec<Outcome> = own.map(|row| row.outcome).collect();
                let all: Vec<usize> = (0..column.len()).collect();
                Cell::Outcome(geometric_mean(&column, &all))
            };
            let stub = [Cell::of(short(variant)), Cell::of(cells.len().to_string())];
            table.rows.push(stub.into_iter().chain(metrics.iter().map(mean)).collect());
        }
        table.notes.push("Over the programs that have a ratio in every column.".to_owned());
        table
    }

    fn notes(&self) -> Vec<String> {
        let Summary { comparison, gate, judged } = self;
        let mut notes: Vec<String> = comparison.notes.clone();
        let unsure = judged.iter().filter(|(row, _)| row.least_rise().is_none());
        let unsure = unsure.filter_map(|(row, _)| row.metric.filter(|&m| gate.limit(m).is_some()));
        notes.extend(unsure.collect::<IndexSet<_>>().iter().map(|metric| {
            format!(
                "Where {metric} has fewer than three rounds it has no interval, and cannot fail."
            )
        }));
        let unused = (0..gate.accepted.len()).filter(|&at| self.count(Standing::Accepted(at)) == 0);
        let unused = unused.map(|at| short(&gate.accepted[at].reason));
        notes
            .extend(unused.map(|reason| format!("Accepted, but matching no regression: {reason}")));
        let limit = |&metric: &Metric| Some(format!("{metric} +{}%", gate.limit(metric)?));
        notes
            .push(format!("The gate: {}.", comparison.metrics.iter().filter_map(limit).join(", ")));
        if judged.iter().any(|(row, _)| row.outcome.change().and_then(Change::interval).is_some()) {
            notes.push("Brackets hold 95% intervals, and ~ marks a change within noise.".into());
        }
        notes
    }
}

fn failure(row: &Row) -> String {
    match row.outcome {
        Outcome::Missing(Gap::Failed(status)) => format!("{status}: {}", row.detail),
        _ => "missing".to_owned(),
    }
}

fn short(text: &str) -> String {
    console::truncate_str(text, MOST_CHARACTERS, "…").into_owned()
}
