//! The formats. Each escapes all text in its own way, and none computes a number.

pub mod csv;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod terminal;

use super::model::{Heading, Kind, Table};
use super::show::Shown;

/// Each run of columns that share a group: the group, and how many they are.
fn groups<'a>(headings: &[&'a Heading]) -> Vec<(&'a str, usize)> {
    let runs = headings.chunk_by(|a, b| a.group == b.group);
    runs.map(|run| (run[0].group.as_str(), run.len())).collect()
}

/// Deals the columns out to parts no wider than `limit`, each of which repeats the row names.
fn split(table: &Table, widths: &[usize], limit: usize) -> Vec<Vec<usize>> {
    let stub: Vec<usize> = (0..table.stub_width()).collect();
    let width = |columns: &[usize]| columns.iter().map(|&at| widths[at]).sum::<usize>();
    let rest: Vec<usize> = (stub.len()..widths.len()).collect();
    let mut parts = vec![stub.clone()];
    for together in rest.chunk_by(|_, &next| table.headings[next].kind == Kind::Published) {
        match parts.last_mut() {
            Some(part) if *part == stub || width(part) + width(together) <= limit => {
                part.extend(together);
            }
            _ => parts.push([&stub, together].concat()),
        }
    }
    parts
}

fn has_interval(rows: &[Vec<Shown>], column: usize) -> bool {
    rows.iter().any(|row| row[column].interval.is_some())
}
