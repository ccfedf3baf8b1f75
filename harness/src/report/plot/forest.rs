//! Changes as dots with their intervals: a row for each of a table's, a panel for each column.

use anyhow::Result;

use super::axis::{Axis, log_of};
use super::canvas::{self, *};
use crate::analyse::Threshold;
use crate::report::model::{Cell, Table};
use crate::report::show::Tone;

const PANELS_ACROSS: usize = 3;
const GUTTER: i32 = 26;
/// For a panel's title, and for a line of tick labels.
const HEADER: i32 = 22;

/// With more rows than this, the ticks are labelled above as well as below.
const TALL: usize = 20;

struct Forest<'a> {
    table: &'a Table,
    rows: Vec<&'a Vec<Cell>>,
    /// The rows from here on are summaries.
    body: usize,
    threshold: Threshold,
    with_published: bool,
}

pub fn changes(table: &Table, columns: &[usize], threshold: Threshold) -> Result<String> {
    let mut rows: Vec<_> = table.brief_rows().iter().collect();
    let body = rows.len();
    rows.extend(means(table).next());
    Forest { table, rows, body, threshold, with_published: false }.draw(columns)
}

/// Only the rows that have a published figure, which is in the column after ours.
pub fn against_published(table: &Table, columns: &[usize], threshold: Threshold) -> Result<String> {
    let has_figure = |row: &&Vec<Cell>| columns.iter().any(|&at| row[at + 1].number().is_some());
    let mut rows: Vec<_> = table.rows.iter().filter(has_figure).collect();
    let body = rows.len();
    rows.extend(means(table).filter(has_figure));
    Forest { table, rows, body, threshold, with_published: true }.draw(columns)
}

fn means(table: &Table) -> impl Iterator<Item = &Vec<Cell>> {
    table.summary.iter().filter(|row| row[0].text().starts_with("Geometric mean"))
}

impl Forest<'_> {
    fn draw(&self, columns: &[usize]) -> Result<String> {
        let labels: Vec<_> =
            self.rows.iter().map(|row| fit(&self.table.row_label(row), LABEL_WIDTH)).collect();
        let left = MARGIN + widest(&labels) + 16;
        let across = if columns.len() == 4 { 2 } else { columns.len().min(PANELS_ACROSS) };
        let plot_width = [440, 300, 200][across - 1];
        let values =
            columns.iter().flat_map(|&at| self.rows.iter().map(move |row| self.value(row, at)));
        let panel_width = plot_width + 14 + widest(values).max(24);
        let rows_top = if self.rows.len() > TALL { 2 * HEADER } else { HEADER };
        let band_height = rows_top + self.rows.len() as i32 * ROW + HEADER + MARGIN;
        let right = left + across as i32 * (panel_width + GUTTER) - GUTTER;
        let legend = self.legend();
        let width = (right + MARGIN).max(legend_width(&legend));
        let height = MARGIN + LEGEND_HEIGHT + columns.len().div_ceil(across) as i32 * band_height;
        canvas::svg((width, height), |canvas| {
            canvas.legend(&legend)?;
            for (band, columns) in (0..).zip(columns.chunks(across)) {
                let top = MARGIN + LEGEND_HEIGHT + band * band_height;
                let end = left + columns.len() as i32 * (panel_width + GUTTER) - GUTTER;
                self.rows_behind(canvas, &labels, (left, top + rows_top), end)?;
                for (place, &column) in (0..).zip(columns) {
                    let x = left + place * (panel_width + GUTTER);
                    let title = fit(&self.title(column), panel_width * 9 / 10);
                    canvas.bold(&title, (x, top + 8), HPos::Left)?;
                    let axis = Axis::new(&self.logs(column), x, plot_width);
                    self.panel(canvas, column, &axis, top + rows_top, x + panel_width - 4)?;
                }
            }
            Ok(())
        })
    }

    fn legend(&self) -> Vec<(Marker, String)> {
        let entries = [
            (Marker::Dot(LOWER), "lower"),
            (Marker::Dot(HIGHER), "higher"),
            (Marker::Ring, "within noise, or no change"),
        ];
        let published = self.with_published.then_some((Marker::Diamond, "published"));
        entries.into_iter().chain(published).map(|(marker, text)| (marker, text.into())).collect()
    }

    fn title(&self, column: usize) -> String {
        let heading = &self.table.headings[column];
        let siblings = self.table.change_columns().into_iter();
        let siblings =
            siblings.filter(|&at| self.table.headings[at].group == heading.group).count();
        if siblings == 1 && !heading.group.is_empty() {
            heading.group.clone()
        } else {
            heading.full()
        }
    }

    fn rows_behind(
        &self,
        canvas: &Canvas<'_>,
        labels: &[String],
        (left, top): Point,
        right: i32,
    ) -> Result<()> {
        for (at, label) in labels.iter().enumerate() {
            let y = top + at as i32 * ROW;
            if at % 2 == 0 {
                canvas.block((MARGIN, y), (right, y + ROW), STRIPE)?;
            }
            if at == self.body {
                canvas.line((MARGIN, y), (right, y), SOFT)?;
            }
            canvas.text(label, (left - 12, y + ROW / 2), HPos::Right, INK)?;
        }
        Ok(())
    }

    fn panel(
        &self,
        canvas: &Canvas<'_>,
        column: usize,
        axis: &Axis,
        top: i32,
        right: i32,
    ) -> Result<()> {
        let bottom = top + self.rows.len() as i32 * ROW;
        for (at, (x, label)) in axis.ticks().into_iter().enumerate() {
            canvas.line((x, top), (x, bottom + 3), if at == 0 { SOFT } else { RULE })?;
            canvas.text(&label, (x, bottom + 12), HPos::Center, SOFT)?;
            if self.rows.len() > TALL {
                canvas.text(&label, (x, top - 10), HPos::Center, SOFT)?;
            }
        }
        for (row, y) in self.rows.iter().zip((top + ROW / 2..).step_by(ROW as usize)) {
            let tone = row[column].show(self.threshold).tone;
            self.point(canvas, row, column, axis, y, tone)?;
            canvas.text(&self.value(row, column), (right, y), HPos::Right, colour_of(tone))?;
        }
        Ok(())
    }

    fn point(
        &self,
        canvas: &Canvas<'_>,
        row: &[Cell],
        column: usize,
        axis: &Axis,
        y: i32,
        tone: Tone,
    ) -> Result<()> {
        let (colour, is_change) = (colour_of(tone), matches!(tone, Tone::Better | Tone::Worse));
        if let Some(log) = row[column].number().map(log_of) {
            let (zero, x) = (axis.x(0.0), axis.x(log));
            if is_change && !self.with_published {
                canvas.block((zero.min(x), y - 5), (zero.max(x), y + 5), tint(colour, 0.25))?;
            }
            if let Some((low, high)) = interval(&row[column]) {
                canvas.line((axis.x(low), y), (axis.x(high), y), colour)?;
            }
            match axis.overflow(log) {
                0 => canvas
                    .marker(if is_change { Marker::Dot(colour) } else { Marker::Ring }, (x, y))?,
                direction => canvas.arrow((x, y), direction, colour)?,
            }
        }
        match self.published(row, column) {
            Some(log) if axis.overflow(log) == 0 => {
                canvas.marker(Marker::Diamond, (axis.x(log), y))
            }
            Some(log) => {
                canvas.arrow((axis.x(log) + 7 * axis.overflow(log), y), axis.overflow(log), INK)
            }
            None => Ok(()),
        }
    }

    fn published(&self, row: &[Cell], column: usize) -> Option<f64> {
        let figure = row.get(column + 1).filter(|_| self.with_published)?.number()?;
        Some(log_of(figure.max(-100.0)))
    }

    fn logs(&self, column: usize) -> Vec<f64> {
        let of_row = |row: &&Vec<Cell>| {
            let (low, high) = interval(&row[column]).unzip();
            [row[column].number().map(log_of), low, high, self.published(row, column)]
        };
        self.rows.iter().flat_map(of_row).flatten().collect()
    }

    /// With its share, if the next column has one.
    fn value(&self, row: &[Cell], column: usize) -> String {
        let mut text = row[column].show(self.threshold).text;
        if let Some(share @ Cell::Share(_)) = row.get(column + 1) {
            text += &format!(" ({})", share.show(self.threshold).text);
        }
        if row[column].number().is_some() { text.replace('-', "−") } else { text }
    }
}

fn interval(cell: &Cell) -> Option<(f64, f64)> {
    let (low, high) = cell.outcome()?.change()?.interval()?;
    Some((log_of(low), log_of(high)))
}
