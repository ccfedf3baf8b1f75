//! What a table is, whatever format shows it.

use crate::analyse::{Change, Decision, Gap, Outcome};
use crate::config::Unit;

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Of its files.
    pub name: String,
    pub title: String,
    pub notes: Vec<String>,
    pub section: Section,
    /// The first column names the row.
    pub headings: Vec<Heading>,
    pub rows: Vec<Vec<Cell>>,
    pub summary: Vec<Vec<Cell>>,
    /// The rows are ranked, and the terminal and plots show only this many.
    pub brief: Option<usize>,
    pub plot: Plot,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    #[default]
    Results,
    /// On the page but not in the terminal.
    Breakdown,
    /// Folded away on the page.
    Appendix,
}

#[derive(Clone, Debug, Default)]
pub enum Plot {
    #[default]
    None,
    /// Changes with their intervals, one panel a column.
    Forest,
    HeatMap,
    /// A heat map of the same figures, arranged as this other table.
    Matrix(Box<Table>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// Spans the neighbouring columns that share it. May be empty.
    pub group: String,
    pub label: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// Sentences, which may wrap.
    Prose,
    #[default]
    Number,
    /// A paper's values for the column before.
    Published,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Outcome(Outcome),
    Amount(f64, Unit),
    /// A quotient of counters.
    Decimal(f64),
    /// A change without a verdict, such as one that a paper printed.
    Percent(f64),
    /// Per cent of a whole.
    Share(f64),
    Decision(Decision),
}

impl Table {
    pub fn new(name: &str, title: impl Into<String>, headings: Vec<Heading>) -> Table {
        Table { name: name.to_owned(), title: title.into(), headings, ..Table::default() }
    }

    pub fn all_rows(&self) -> impl Iterator<Item = &Vec<Cell>> {
        self.rows.iter().chain(&self.summary)
    }

    pub fn brief_rows(&self) -> &[Vec<Cell>] {
        &self.rows[..self.brief.unwrap_or(usize::MAX).min(self.rows.len())]
    }

    pub fn changes(&self) -> impl Iterator<Item = Change> {
        self.all_rows().flatten().filter_map(|cell| cell.outcome()?.change())
    }

    /// The columns that hold our own changes.
    pub fn change_columns(&self) -> Vec<usize> {
        let has_change = |row: &Vec<Cell>, at: usize| row[at].outcome().and_then(Outcome::percent);
        let columns = 0..self.headings.len();
        columns.filter(|&at| self.rows.iter().any(|row| has_change(row, at).is_some())).collect()
    }

    /// How many columns on the left say what a row is about.
    pub fn stub_width(&self) -> usize {
        self.headings.iter().take_while(|heading| heading.kind == Kind::Name).count().max(1)
    }

    pub fn row_label(&self, row: &[Cell]) -> String {
        let names = row[..self.stub_width()].iter().map(Cell::text);
        names.collect::<Vec<_>>().join(" vs ")
    }

    pub fn has_groups(&self) -> bool {
        self.headings.iter().any(|heading| !heading.group.is_empty())
    }
}

impl Heading {
    pub fn name(label: &str) -> Heading {
        Heading { kind: Kind::Name, ..Heading::number(label) }
    }

    pub fn prose(label: &str) -> Heading {
        Heading { kind: Kind::Prose, ..Heading::number(label) }
    }

    pub fn number(label: &str) -> Heading {
        Heading::under("", label)
    }

    pub fn under(group: &str, label: &str) -> Heading {
        Heading { group: group.to_owned(), label: label.to_owned(), kind: Kind::Number }
    }

    /// For formats with one line of headings.
    pub fn full(&self) -> String {
        match self.group.is_empty() {
            true => self.label.clone(),
            false => format!("{}: {}", self.group, self.label),
        }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Published)
    }
}

impl Cell {
    pub fn of(text: impl Into<String>) -> Cell {
        Cell::Text(text.into())
    }

    pub fn text(&self) -> &str {
        match self {
            Cell::Text(text) => text,
            _ => "",
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        match self {
            Cell::Outcome(outcome) => Some(*outcome),
            _ => None,
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Cell::Outcome(outcome) => outcome.percent(),
            Cell::Amount(number, _)
            | Cell::Decimal(number)
            | Cell::Percent(number)
            | Cell::Share(number) => Some(number),
            Cell::Empty | Cell::Text(_) | Cell::Decision(_) => None,
        }
    }

    /// Whether a summary can use this cell, in the terms that summaries are reckoned in.
    pub fn standing(&self) -> Outcome {
        match self {
            Cell::Outcome(outcome) => *outcome,
            Cell::Empty => Outcome::Missing(Gap::NotMeasured),
            _ => Outcome::Identical,
        }
    }
}
