//! What changed between two compilers, and whether that passes a gate.

mod accept;
mod bench;
mod gate;
mod point;
mod summary;
#[cfg(test)]
pub mod tests;

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};
use itertools::{Itertools, iproduct};

use crate::analyse::{Gap, Outcome};
use crate::config::Metric;
use crate::measure::Status;
pub use accept::Accepted;
pub use bench::{Bench, Contender};
pub use gate::{Gate, Limit, Standing, parse_percent};
pub use point::Point;
pub use summary::Summary;

/// The most names that a note lists.
const MOST_NAMED: usize = 10;

/// One side of a comparison. A cell may have been measured several times, the latest last.
#[derive(Clone, Default)]
pub struct Side {
    pub label: String,
    pub points: Vec<Point>,
    /// The versions of the C compiler and the like.
    pub tools: String,
}

pub struct Comparison {
    pub labels: [String; 2],
    pub rows: Vec<Row>,
    /// The metrics that have a value on both sides, comparable or not.
    pub metrics: BTreeSet<Metric>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// `suite/name`.
    pub program: String,
    pub variant: String,
    /// None for a cell that now fails or is missing.
    pub metric: Option<Metric>,
    /// Old and new.
    pub values: [Option<f64>; 2],
    pub outcome: Outcome,
    /// Why it fails.
    pub detail: String,
}

type Cells<'a> = IndexMap<(String, &'a str), Vec<&'a Point>>;

/// Names, by what is to be said of them.
type Remarks = BTreeMap<&'static str, IndexSet<String>>;

impl Comparison {
    /// Of two sides that were measured apart.
    pub fn new(old: &Side, new: &Side) -> Comparison {
        Comparison::with_ratios(old, new, &Point::ratio)
    }

    fn with_ratios(old: &Side, new: &Side, ratio: &dyn Fn(&Point, &Point) -> Outcome) -> Self {
        let (olds, news) = (cells(old), cells(new));
        let (mut rows, mut remarks) = (Vec::new(), Remarks::new());
        for cell in news.keys().chain(olds.keys()).collect::<IndexSet<_>>() {
            let [before, after] = [&olds, &news].map(|side| side.get(cell).map_or(&[][..], |p| p));
            let row = Row {
                program: cell.0.clone(),
                variant: cell.1.to_owned(),
                metric: None,
                values: [None; 2],
                outcome: Outcome::Missing(Gap::NotMeasured),
                detail: String::new(),
            };
            let mut remark = |topic| remarks.entry(topic).or_default().insert(row.name());
            match (failure(before), failure(after)) {
                (Some(_), _) if after.is_empty() => _ = remark("Failed before, and now gone"),
                (None, _) if after.is_empty() => rows.push(row),
                (Some(_), Some(_)) => _ = remark("Failing on both sides"),
                (Some(_), None) => _ = remark("No longer failing"),
                (None, Some((status, detail))) => {
                    rows.push(Row { outcome: Outcome::Missing(Gap::Failed(status)), detail, ..row })
                }
                (None, None) if before.is_empty() => _ = remark("New"),
                (None, None) => rows.extend(measured(&row, before, after, ratio, &mut remarks)),
            }
        }
        let mut notes: Vec<String> = remarks.iter().map(note).collect();
        if old.tools != new.tools {
            notes.push(format!("The tools changed from “{}” to “{}”.", old.tools, new.tools));
        }
        let [before, after] = [old, new].map(|side| {
            let points = side.points.iter().filter(|point| point.value.is_some());
            points.map(|point| point.metric).collect::<BTreeSet<_>>()
        });
        let labels = [old.label.clone(), new.label.clone()];
        Comparison { labels, rows, metrics: &before & &after, notes }
    }
}

impl Row {
    fn name(&self) -> String {
        format!("{} ({})", self.program, self.variant)
    }
}

/// The rows of a cell that works on both sides.
fn measured(
    cell: &Row,
    before: &[&Point],
    after: &[&Point],
    ratio: &dyn Fn(&Point, &Point) -> Outcome,
    remarks: &mut Remarks,
) -> Vec<Row> {
    let mut remark = |topic, name: String| remarks.entry(topic).or_default().insert(name);
    let valued = before.iter().chain(after).filter(|point| point.value.is_some());
    let mut rows = Vec::new();
    for metric in valued.map(|point| point.metric).collect::<BTreeSet<_>>() {
        let is_wanted = |point: &&&Point| point.metric == metric && point.value.is_some();
        let pairs = iproduct!(before.iter().filter(is_wanted), after.iter().filter(is_wanted));
        let likeness = |(old, new): &(&&Point, &&Point)| {
            (old.content == new.content, old.source == new.source, old.machine == new.machine)
        };
        let Some((old, new)) = pairs.max_by_key(likeness) else {
            remark("Measured on one side only", metric.to_string());
            continue;
        };
        if old.definition != new.definition {
            let change = format!("{} (“{}” to “{}”)", new.variant, old.definition, new.definition);
            remark("Variants whose definition changed", change);
        }
        if old.content != new.content {
            remark("Edited, so starting a new series", cell.program.clone());
        } else if old.source != new.source {
            remark("Not compared, since the sides measured it differently", metric.to_string());
        } else if old.machine != new.machine && !new.is_exact() {
            remark("Not compared, since the machines differ", metric.to_string());
        } else {
            let (values, outcome) = ([old.value, new.value], ratio(old, new));
            rows.push(Row { metric: Some(metric), values, outcome, ..cell.clone() });
        }
    }
    rows
}

fn cells(side: &Side) -> Cells<'_> {
    let mut cells = Cells::new();
    for point in &side.points {
        cells.entry((point.label(), &point.variant)).or_default().push(point);
    }
    cells
}

/// The latest measurement decides.
fn failure(points: &[&Point]) -> Option<(Status, String)> {
    let latest = points.last().filter(|point| point.status.is_failure())?;
    Some((latest.status, latest.detail.clone().unwrap_or_default()))
}

fn note((topic, names): (&&str, &IndexSet<String>)) -> String {
    let named = names.iter().take(MOST_NAMED).join(", ");
    match names.len().saturating_sub(MOST_NAMED) {
        0 => format!("{topic}: {named}."),
        more => format!("{topic}: {named} and {more} more."),
    }
}
