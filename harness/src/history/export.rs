//! One commit's values in the formats of other trackers.

use anyhow::{Result, ensure};
use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::compare::Point;
use crate::measure::Source;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// Bencher Metric Format, for its `json` adapter
    Bencher,
    /// For the tool `customSmallerIsBetter`
    GithubActionBenchmark,
}

/// Of several points of one cell and metric, the last counts.
pub fn export(points: &[Point], format: Format) -> Result<Value> {
    let valued = points.iter().filter(|point| point.value.is_some());
    let latest: IndexMap<(String, String), &Point> =
        valued.map(|point| (names(point), point)).collect();
    ensure!(!latest.is_empty(), "there is no value to export");
    let mut whole = match format {
        Format::Bencher => json!({}),
        Format::GithubActionBenchmark => json!([]),
    };
    for ((benchmark, measure), point) in latest {
        let mut entry = json!({ "value": point.value });
        let interval = point.low.zip(point.high);
        if let Value::Array(entries) = &mut whole {
            entry["name"] = json!(format!("{benchmark}: {measure}"));
            entry["unit"] = json!(point.metric.unit());
            entry["extra"] = json!(point.definition);
            if let Some((low, high)) = interval {
                entry["range"] = json!(format!("± {:.2e}", (high - low) / 2.0));
            }
            entries.push(entry);
        } else {
            if let Some((low, high)) = interval {
                (entry["lower_value"], entry["upper_value"]) = (json!(low), json!(high));
            }
            whole[benchmark][measure] = entry;
        }
    }
    Ok(whole)
}

/// A simulated count has a name of its own, so that it never continues a counted one.
fn names(point: &Point) -> (String, String) {
    let suffix = if point.source == Source::Simulated { "-simulated" } else { "" };
    (format!("{} ({})", point.label(), point.variant), format!("{}{suffix}", point.metric))
}
