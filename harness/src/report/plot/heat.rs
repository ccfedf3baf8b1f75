//! A table of changes as coloured squares. Noise stays grey however large it is.

use anyhow::Result;
use plotters::style::{RGBColor, WHITE};

use super::axis::{log_of, reach};
use super::canvas::{self, *};
use crate::analyse::Threshold;
use crate::report::model::{Cell, Table};
use crate::report::show::{Tone, percent};

/// Column names are set upright if lying down they would make the map wider than this.
const WIDEST_GRID: i32 = 860;
/// A tenfold change has the full colour, however much larger others are.
const FULL_COLOUR: f64 = std::f64::consts::LN_10;
const FAILED: RGBColor = RGBColor(0xf0, 0xe4, 0x42);
const NOISE: RGBColor = RGBColor(0xea, 0xec, 0xef);

pub fn draw(table: &Table, threshold: Threshold) -> Result<String> {
    let is_change = |&at: &usize| {
        table.rows.iter().all(|row| !matches!(row[at], Cell::Amount(..)))
            && table.rows.iter().any(|row| row[at].outcome().is_some())
    };
    let columns: Vec<usize> = (0..table.headings.len()).filter(is_change).collect();
    let rows = table.brief_rows();
    let group = columns.first().map_or("", |&at| &table.headings[at].group);
    let is_shared = columns.iter().all(|&at| table.headings[at].group == group);
    let name = |&at: &usize| {
        if is_shared { table.headings[at].label.clone() } else { table.headings[at].full() }
    };
    let names: Vec<String> = columns.iter().map(|at| fit(&name(at), LABEL_WIDTH)).collect();
    let labels: Vec<String> =
        rows.iter().map(|row| fit(&table.row_label(row), LABEL_WIDTH)).collect();
    let cells = || rows.iter().flat_map(|row| columns.iter().map(|&at| &row[at]));
    let changed = cells().filter(|cell| cell.show(threshold).stands_out());
    let reach = reach(&changed.filter_map(Cell::number).map(log_of).collect::<Vec<_>>());
    let reach = reach.min(FULL_COLOUR);

    let narrowest = widest(cells().map(|cell| text(cell, threshold))).max(30) + 8;
    let lying = narrowest.max(widest(&names) + 10);
    let is_upright = lying > narrowest && lying * columns.len() as i32 > WIDEST_GRID;
    let (cell_width, header) =
        if is_upright { (narrowest, widest(&names) + 10) } else { (lying, ROW + 4) };
    let title = if is_shared { fit(group, LABEL_WIDTH) } else { String::new() };
    let left = MARGIN + widest(&labels).max(text_width(&title) * 11 / 10) + 8;
    let top = MARGIN + LEGEND_HEIGHT + header;
    let legend = legend(reach, cells().any(|cell| cell.show(threshold).tone == Tone::Failed));
    let width = (left + cell_width * columns.len() as i32 + MARGIN).max(legend_width(&legend));
    canvas::svg((width, top + ROW * rows.len() as i32 + MARGIN), |canvas| {
        canvas.legend(&legend)?;
        canvas.bold(&title, (left - 8, top - 11), HPos::Right)?;
        let lefts = || (left..).step_by(cell_width as usize);
        for (name, x) in names.iter().zip(lefts()) {
            match is_upright {
                true => canvas.upright(name, (x + cell_width / 2, top - 6))?,
                false => canvas.text(name, (x + cell_width / 2, top - 11), HPos::Center, INK)?,
            }
        }
        for ((row, label), y) in rows.iter().zip(&labels).zip((top..).step_by(ROW as usize)) {
            canvas.text(label, (left - 8, y + ROW / 2), HPos::Right, INK)?;
            for (cell, x) in columns.iter().map(|&at| &row[at]).zip(lefts()) {
                if *cell != Cell::Empty {
                    let (fill, ink) = colours(cell, threshold, reach);
                    canvas.block((x, y), (x + cell_width - 1, y + ROW - 1), fill)?;
                    let middle = (x + cell_width / 2, y + ROW / 2);
                    canvas.text(&text(cell, threshold), middle, HPos::Center, ink)?;
                }
            }
        }
        Ok(())
    })
}

/// Short, and without the per cent sign that the legend has. The table has the rest.
fn text(cell: &Cell, threshold: Threshold) -> String {
    let shown = cell.show(threshold);
    match (shown.tone, cell.number()) {
        (Tone::Failed, _) => "failed".to_owned(),
        (_, None) => "n/a".to_owned(),
        (Tone::Noise, _) => shown.text.chars().take(1).collect(),
        (Tone::Quiet, _) => String::new(),
        (_, Some(f64::INFINITY)) => "from 0".to_owned(),
        (_, Some(-100.0)) => "to 0".to_owned(),
        (_, Some(change)) if change < -99.9 => "<−99.9".to_owned(),
        _ => shown.text.replace('-', "−").replace('%', ""),
    }
}

/// The square's, and its text's.
fn colours(cell: &Cell, threshold: Threshold, reach: f64) -> (RGBColor, RGBColor) {
    match (cell.show(threshold).tone, cell.number()) {
        (Tone::Failed, _) => (FAILED, INK),
        (tone @ (Tone::Better | Tone::Worse), Some(change)) => {
            let strength = strength(log_of(change), reach);
            (tint(colour_of(tone), strength), if strength > 0.8 { WHITE } else { INK })
        }
        (Tone::Noise, _) => (NOISE, SOFT),
        _ => (tint(NOISE, 0.35), SOFT),
    }
}

/// Even the least real change has some colour.
fn strength(log: f64, reach: f64) -> f64 {
    0.12 + 0.88 * (log.abs() / reach).min(1.0).powf(0.7)
}

fn legend(reach: f64, has_failures: bool) -> Vec<(Marker, String)> {
    let step = |log: f64| {
        let colour = tint(if log < 0.0 { LOWER } else { HIGHER }, strength(log, reach));
        (Marker::Swatch(colour), percent(log.exp_m1() * 100.0).replace('-', "−"))
    };
    let mut entries: Vec<_> = [-reach, -reach / 4.0, reach / 4.0, reach].map(step).into();
    entries.push((Marker::Swatch(NOISE), "~ within noise".to_owned()));
    entries.push((Marker::Swatch(tint(NOISE, 0.35)), "no change".to_owned()));
    entries.extend(has_failures.then(|| (Marker::Swatch(FAILED), "failed".to_owned())));
    entries
}
