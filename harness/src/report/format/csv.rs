//! CSV. A column of changes becomes the change, its interval and a verdict.

use anyhow::Result;

use crate::analyse::{Outcome, Threshold, Verdict};
use crate::config::Unit;
use crate::report::model::{Cell, Table};
use crate::report::show::plain;
use crate::store::as_spreadsheet_text;

pub fn table(table: &Table, threshold: Threshold) -> Result<String> {
    let columns: Vec<Vec<Vec<String>>> =
        (0..table.headings.len()).map(|at| column(table, at, threshold)).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in 0..=table.all_rows().count() {
        writer.write_record(columns.iter().flat_map(|column| &column[row]))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// The heading's fields, then each row's.
fn column(table: &Table, at: usize, threshold: Threshold) -> Vec<Vec<String>> {
    let cells: Vec<&Cell> = table.all_rows().map(|row| &row[at]).collect();
    let name = table.headings[at].full();
    let unit = match cells.iter().find(|cell| cell.number().is_some()) {
        Some(Cell::Outcome(_) | Cell::Percent(_) | Cell::Share(_)) => " (%)",
        Some(Cell::Amount(_, Unit::Seconds)) => " (s)",
        Some(Cell::Amount(_, Unit::Bytes)) => " (bytes)",
        _ => "",
    };
    let intervals = cells.iter().map(|cell| cell.outcome()?.change()?.interval());
    let intervals: Vec<Option<(f64, f64)>> = intervals.collect();
    let has_intervals = intervals.iter().any(Option::is_some);
    let has_verdicts = cells.iter().any(|cell| cell.outcome().is_some());
    let fields = |value: String, low: String, high: String, verdict: String| {
        let fields =
            [(value, true), (low, has_intervals), (high, has_intervals), (verdict, has_verdicts)];
        fields.into_iter().filter(|(_, wanted)| *wanted).map(|(field, _)| field).collect()
    };
    let [value, low, high, verdict] =
        [unit, " low", " high", " verdict"].map(|suffix| text(&format!("{name}{suffix}")));
    let rows = cells.iter().zip(intervals).map(|(cell, interval)| {
        let value = match cell {
            Cell::Text(_) | Cell::Decision(_) => text(&cell.show(threshold).text),
            _ => number(cell.number()),
        };
        let verdict = cell.outcome().map(|outcome| verdict_of(outcome, threshold));
        let (low, high) = interval.unzip();
        fields(value, number(low), number(high), verdict.unwrap_or_default())
    });
    [fields(value, low, high, verdict)].into_iter().chain(rows).collect()
}

fn verdict_of(outcome: Outcome, threshold: Threshold) -> String {
    let Outcome::Change(change, _) = outcome else {
        return Cell::Outcome(outcome).show(threshold).text;
    };
    let word = match threshold.verdict(change) {
        Verdict::Lower => "lower",
        Verdict::Higher => "higher",
        Verdict::Same => "same",
        Verdict::Noise => "noise",
        Verdict::Unknown => "unknown",
    };
    word.to_owned()
}

fn text(text: &str) -> String {
    as_spreadsheet_text(&plain(text)).into_owned()
}

/// To six decimals, which hides the logarithms' rounding.
fn number(number: Option<f64>) -> String {
    let rounded =
        |number: f64| if number.fract() == 0.0 { number } else { (number * 1e6).round() / 1e6 };
    number.filter(|n| n.is_finite()).map(|n| (rounded(n) + 0.0).to_string()).unwrap_or_default()
}
