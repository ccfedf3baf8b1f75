//! Columns laid out as a table: a row for each program, or one row summing up many.

use super::column::Column;
use crate::analyse::{Coverage, Dataset, Omission, Outcome};
use crate::config::presentation::{Selection, Statistic};
use crate::report::model::{Cell, Heading, Kind, Table};
use crate::report::show::{in_words, plural, program_name};

pub const USUAL_SUMMARY: [Statistic; 3] =
    [Statistic::Min, Statistic::Max, Statistic::GeometricMean];

/// The programs that a table shows, and those of them that its summaries may cover.
pub struct Scope<'a> {
    data: &'a Dataset,
    pub programs: Vec<usize>,
    excluded: Vec<bool>,
}

impl<'a> Scope<'a> {
    pub fn new(data: &'a Dataset, only: &Selection, exclude: &Selection) -> Scope<'a> {
        let programs = data.programs_in(only);
        let excluded = programs.iter().map(|&program| data.is_excluded(program, exclude)).collect();
        Scope { data, programs, excluded }
    }

    pub fn everything(data: &'a Dataset) -> Scope<'a> {
        Scope::new(data, &Selection::default(), &Selection::default())
    }

    /// Adds `columns` to an empty table, with a row for each program.
    pub fn by_program(&self, table: &mut Table, columns: &[Column<'_>], summary: &[Statistic]) {
        table.headings.push(Heading::name("Program"));
        table.headings.extend(columns.iter().map(|column| column.heading.clone()));
        for &program in &self.programs {
            let cells = columns.iter().map(|column| column.cells[program].clone());
            let name = Cell::of(program_name(self.data, program));
            table.rows.push([name].into_iter().chain(cells).collect());
        }
        if summary.is_empty() || self.programs.len() < 2 {
            return;
        }
        let is_ours = |column: &&Column<'_>| column.heading.kind != Kind::Published;
        let (ours, note) = self.cover(columns.iter().filter(is_ours));
        let (shared, _) = self.cover(columns.iter());
        table.notes.push(note);
        let row = |statistic: Statistic, suffix: &str, programs: &[usize]| {
            let cells = columns.iter().map(|column| match is_ours(&column) || programs == shared {
                true => column.summarise(statistic, programs),
                false => Cell::Empty,
            });
            [Cell::of(format!("{}{suffix}", label(statistic)))].into_iter().chain(cells).collect()
        };
        table.summary.extend(summary.iter().map(|&statistic| row(statistic, "", &ours)));
        if shared != ours && !shared.is_empty() {
            table.summary.extend(summary.iter().map(|&statistic| row(statistic, " †", &shared)));
            let names: Vec<_> = shared.iter().map(|&p| program_name(self.data, p)).collect();
            let (count, names) = (plural(names.len(), "program"), names.join(", "));
            table.notes.push(format!("† Over the {count} with every published figure: {names}."));
        }
    }

    /// Adds a row for each of `rows`: its names, then each column summed up over the programs.
    pub fn summed_up(&self, table: &mut Table, rows: Vec<(Vec<Cell>, Vec<Column<'_>>)>) {
        let (programs, note) = self.cover(rows.iter().flat_map(|(_, columns)| columns));
        table.notes.push(note);
        if let Some((_, columns)) = rows.first() {
            table.headings.extend(columns.iter().map(|column| column.heading.clone()));
        }
        for (mut row, columns) in rows {
            row.extend(columns.iter().map(|column| column.overall(&programs)));
            table.rows.push(row);
        }
    }

    /// The programs that every column has a number for, and a sentence that names the others.
    pub fn cover<'c>(&self, columns: impl Iterator<Item = &'c Column<'c>>) -> (Vec<usize>, String) {
        let standings = |column: &Column<'_>| -> Vec<Outcome> {
            self.programs.iter().map(|&program| column.cells[program].standing()).collect()
        };
        let coverage = Coverage::of(&columns.map(standings).collect::<Vec<_>>(), &self.excluded);
        let mut note = format!("Summaries cover {}", plural(coverage.included.len(), "program"));
        let left_out = coverage.left_out.iter().map(|&(row, omission)| {
            let why = match omission {
                Omission::Excluded => "excluded".to_owned(),
                Omission::NoRatio(outcome) => in_words(outcome),
            };
            format!("{} ({why})", program_name(self.data, self.programs[row]))
        });
        let left_out: Vec<String> = left_out.collect();
        if !left_out.is_empty() {
            note += &format!(", and leave out {}", left_out.join(", "));
        }
        (coverage.included.iter().map(|&row| self.programs[row]).collect(), note + ".")
    }
}

fn label(statistic: Statistic) -> &'static str {
    match statistic {
        Statistic::GeometricMean => "Geometric mean",
        Statistic::Min => "Min",
        Statistic::Max => "Max",
        Statistic::Total => "Total",
    }
}

/// Orders the rows by `key` of their first measured change. Rows without one go last.
pub fn rank(table: &mut Table, key: fn(f64) -> f64) {
    let Some(&column) = table.change_columns().first() else { return };
    let of = |row: &Vec<Cell>| {
        let change = row[column].outcome().and_then(Outcome::change);
        change.map_or(f64::INFINITY, |change| key(change.log))
    };
    table.rows.sort_by(|a, b| of(a).total_cmp(&of(b)));
}
