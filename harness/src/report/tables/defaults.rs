//! The tables of changes that a report has without being asked.

use super::column::Column;
use super::declared::{MOST_FOREST_PAIRS, describe};
use super::design;
use super::layout::{Scope, USUAL_SUMMARY, rank};
use crate::analyse::{Dataset, Pair};
use crate::config::{DesignKind, Metric};
use crate::named::Named;
use crate::report::model::{Cell, Heading, Plot, Section, Table};
use crate::report::show::{metric_title, variant_name};

/// The most variants or effects that are plotted or given columns of their own.
pub const MOST_SHOWN: usize = 32;

/// How many of the config's metrics get a heat map.
const HEAT_MAPS: usize = 2;

/// The geometric means of every pair, and the pairs in the order of its rows.
pub fn overview(data: &Dataset, pairs: &[Pair]) -> (Table, Vec<Pair>) {
    let mut table = Table::new("overview", "Geometric means", vec![Heading::name("Variant")]);
    let sentence = describe(data, pairs);
    if sentence.is_none() {
        table.headings.push(Heading::name("Baseline"));
    }
    table.notes.extend(sentence);
    let stub = table.headings.len();
    let names = |pair: &Pair| -> Vec<Cell> {
        [pair.variant, pair.baseline][..stub]
            .iter()
            .map(|&v| Cell::of(variant_name(data, v)))
            .collect()
    };
    let rows = pairs.iter().map(|pair| (names(pair), every_metric(data, *pair)));
    Scope::everything(data).summed_up(&mut table, rows.collect());
    let kind = data.info.design.as_ref().map(|design| design.kind);
    if pairs.len() > MOST_SHOWN || kind == Some(DesignKind::Orders) {
        rank(&mut table, |log| log);
        table.notes.push("The best come first.".to_owned());
        table.brief = Some(MOST_SHOWN);
    }
    // These designs' variants are only a means to the effects.
    if matches!(kind, Some(DesignKind::Shapley | DesignKind::Fractional)) {
        table.section = Section::Appendix;
    } else if pairs.len() > 1 {
        table.plot = Plot::Forest;
    }
    let pair_of = |row: &Vec<Cell>| pairs.iter().find(|pair| names(pair) == row[..stub]).copied();
    let ranked = table.brief_rows().iter().filter_map(pair_of).collect();
    (table, ranked)
}

pub fn every_metric(data: &Dataset, pair: Pair) -> Vec<Column<'_>> {
    let column = |metric| {
        Column::change(data, metric, pair)
            .headed(Heading::number(&metric_title(data, metric, None)))
    };
    data.measured_metrics().map(column).collect()
}

/// A table for each pair if they are few, and otherwise one for each metric.
pub fn by_program(data: &Dataset, pairs: &[Pair]) -> Vec<Table> {
    if let Some(effects) = design::in_place_of_variants(data) {
        return by_metric(data, "by program and factor", None, |metric| {
            let effects = effects.iter().take(MOST_SHOWN);
            effects
                .map(|e| Column::effect(data, metric, e).headed(Heading::number(&e.name())))
                .collect()
        });
    }
    if pairs.len() > MOST_FOREST_PAIRS {
        return by_metric(data, "by program and variant", describe(data, pairs), |metric| {
            let heading = |pair: Pair| Heading::number(variant_name(data, pair.variant));
            pairs.iter().map(|&p| Column::change(data, metric, p).headed(heading(p))).collect()
        });
    }
    let table = |(&pair, name): (&Pair, &str)| {
        let [variant, baseline] = [pair.variant, pair.baseline].map(|v| variant_name(data, v));
        let mut table = Table::new(name, format!("“{variant}” against “{baseline}”"), Vec::new());
        Scope::everything(data).by_program(&mut table, &every_metric(data, pair), &USUAL_SUMMARY);
        Table { plot: Plot::Forest, ..table }
    };
    let names: [&str; MOST_FOREST_PAIRS] = ["changes", "changes-2"];
    pairs.iter().zip(names).map(table).collect()
}

fn by_metric<'a>(
    data: &'a Dataset,
    arrangement: &str,
    note: Option<String>,
    columns: impl Fn(Metric) -> Vec<Column<'a>>,
) -> Vec<Table> {
    let table = |(at, metric): (usize, Metric)| {
        let title = format!("{} {arrangement}", metric_title(data, metric, None));
        let mut table = Table::new(metric.name(), title, Vec::new());
        table.notes.extend(note.clone());
        Scope::everything(data).by_program(&mut table, &columns(metric), &USUAL_SUMMARY);
        let is_small = table.headings.len() <= 9;
        (table.section, table.plot) = match at < HEAT_MAPS {
            true if is_small => (Section::Results, Plot::HeatMap),
            true => (Section::Breakdown, Plot::HeatMap),
            false => (Section::Appendix, Plot::None),
        };
        table
    };
    data.measured_metrics().enumerate().map(table).collect()
}
