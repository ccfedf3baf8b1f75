//! The tables that a config declares.

use anyhow::{Result, bail};
use indexmap::IndexSet;

use super::column::{Column, like};
use super::layout::{Scope, USUAL_SUMMARY};
use super::published;
use crate::analyse::{Dataset, Pair};
use crate::config::presentation::{
    ColumnSpec, Origin, Published, Rows, Show, Statistic, TableSpec,
};
use crate::report::model::{Cell, Heading, Kind, Plot, Table};
use crate::report::show::{metric_title, variant_name};

/// More comparisons than this read better as a heat map.
pub const MOST_FOREST_PAIRS: usize = 2;

pub fn table(data: &Dataset, name: &str, spec: &TableSpec) -> Result<Table> {
    let title = if spec.title.is_empty() { name } else { &spec.title };
    let mut table = Table::new(name, title, Vec::new());
    table.notes.extend((!spec.note.is_empty()).then(|| spec.note.clone()));
    let pairs = pairs(data, spec)?;
    table.notes.extend(describe(data, &pairs));
    let scope = Scope::new(data, &spec.programs, &spec.exclude);
    let columns = column_specs(data, spec);
    match spec.rows {
        Rows::Programs => by_program(data, spec, &columns, &scope, &mut table)?,
        Rows::Variants => by_variant(data, spec, &columns, &scope, &mut table)?,
        Rows::Counters => by_counter(data, spec, &scope, &mut table)?,
    }
    let is_grid = spec.rows == Rows::Programs && pairs.len() > MOST_FOREST_PAIRS;
    table.plot = if is_grid { Plot::HeatMap } else { Plot::Forest };
    Ok(table)
}

/// The comparisons that a table makes.
pub fn pairs(data: &Dataset, spec: &TableSpec) -> Result<Vec<Pair>> {
    let mut pairs = IndexSet::new();
    for column in column_specs(data, spec).iter().filter(|column| is_change(column)) {
        pairs.extend(column_pairs(data, spec, column)?);
    }
    Ok(pairs.into_iter().collect())
}

/// Says what the changes are between, if one sentence can.
pub fn describe(data: &Dataset, pairs: &[Pair]) -> Option<String> {
    let (first, rest) = pairs.split_first()?;
    let baseline = variant_name(data, first.baseline);
    match rest {
        [] => Some(format!("Change from “{baseline}” to “{}”.", variant_name(data, first.variant))),
        _ if rest.iter().all(|pair| pair.baseline == first.baseline) => {
            Some(format!("Change from “{baseline}”."))
        }
        _ => None,
    }
}

fn is_change(column: &ColumnSpec) -> bool {
    column.metric.is_some() && column.show == Show::Change
}

/// Without the metrics that this machine could not measure.
fn column_specs(data: &Dataset, spec: &TableSpec) -> Vec<ColumnSpec> {
    let change = |&metric| ColumnSpec { metric: Some(metric), ..ColumnSpec::default() };
    let mut columns = match spec.columns.is_empty() {
        true => data.metrics.iter().map(change).collect(),
        false => spec.columns.clone(),
    };
    columns.retain(|column| column.metric.is_none_or(|metric| !data.sources(metric).is_empty()));
    columns
}

fn column_pairs(data: &Dataset, spec: &TableSpec, column: &ColumnSpec) -> Result<Vec<Pair>> {
    let baseline = data.baseline_named(column.baseline.as_deref().or(spec.baseline.as_deref()))?;
    let variants = match (&column.variant, spec.variants.is_empty()) {
        (Some(name), _) => vec![data.variant_named(name)?],
        (None, false) => {
            spec.variants.iter().map(|name| data.variant_named(name)).collect::<Result<_>>()?
        }
        (None, true) => {
            let compares = is_change(column) && spec.rows == Rows::Programs;
            data.real_variants().filter(|&variant| !compares || variant != baseline).collect()
        }
    };
    Ok(variants.into_iter().map(|variant| Pair { variant, baseline }).collect())
}

fn column<'a>(data: &'a Dataset, spec: &'a ColumnSpec, pair: Pair) -> Result<Column<'a>> {
    let title = spec.title.as_deref();
    let (column, title) = match (spec.show, spec.metric, &spec.counter) {
        (Show::Lines, ..) => (Column::lines(data), title.unwrap_or("Lines").to_owned()),
        (_, _, Some(formula)) => {
            let column = Column::counter(data, formula, spec.origin, pair.variant);
            let usual = match spec.origin {
                Origin::Program => formula.text.clone(),
                other => format!("{} ({other})", formula.text),
            };
            (column, title.map_or(usual, str::to_owned))
        }
        (Show::Change, Some(metric), _) => {
            (Column::change(data, metric, pair), metric_title(data, metric, title))
        }
        (Show::Value, Some(metric), _) => {
            (Column::value(data, metric, pair.variant), metric_title(data, metric, title))
        }
        (_, None, None) => bail!("a column has neither a metric nor a counter"),
    };
    Ok(column.headed(Heading::number(&title)))
}

fn by_program(
    data: &Dataset,
    spec: &TableSpec,
    specs: &[ColumnSpec],
    scope: &Scope<'_>,
    table: &mut Table,
) -> Result<()> {
    let (mut columns, mut cited) = (Vec::new(), IndexSet::new());
    for column_spec in specs {
        let mut pairs = column_pairs(data, spec, column_spec)?;
        if column_spec.show == Show::Lines {
            pairs.truncate(1);
        }
        for &pair in &pairs {
            let mut ours = column(data, column_spec, pair)?;
            if pairs.len() > 1 {
                ours.heading =
                    Heading::under(&ours.heading.label, variant_name(data, pair.variant));
            }
            let theirs = figures(data, column_spec).and_then(|(figures, at)| {
                let theirs = ours.published_like(published::by_program(data, figures, at));
                scope.programs.iter().find(|&&program| theirs.cells[program] != Cell::Empty)?;
                cited.insert(&figures.citation);
                Some(theirs.headed(beside(&mut ours.heading)))
            });
            columns.extend([ours].into_iter().chain(theirs));
        }
    }
    table.notes.extend(cited.into_iter().map(|citation| credit(citation)));
    let usual: &[_] = match specs.iter().any(|column| column.metric.is_some()) {
        true => &USUAL_SUMMARY,
        false => &[Statistic::Total],
    };
    scope.by_program(table, &columns, spec.summary.as_deref().unwrap_or(usual));
    Ok(())
}

fn by_variant(
    data: &Dataset,
    spec: &TableSpec,
    specs: &[ColumnSpec],
    scope: &Scope<'_>,
    table: &mut Table,
) -> Result<()> {
    let mut rows = Vec::new();
    for column_spec in specs {
        for (at, pair) in column_pairs(data, spec, column_spec)?.into_iter().enumerate() {
            if at == rows.len() {
                rows.push((vec![Cell::of(variant_name(data, pair.variant))], Vec::new()));
            }
            rows[at].1.push(column(data, column_spec, pair)?);
        }
    }
    table.headings.push(Heading::name("Variant"));
    table.notes.push("Metrics are geometric means over the programs; counters are totals.".into());
    scope.summed_up(table, rows);
    Ok(())
}

fn by_counter(
    data: &Dataset,
    spec: &TableSpec,
    scope: &Scope<'_>,
    table: &mut Table,
) -> Result<()> {
    let mut grid = Vec::new();
    for (at, column_spec) in spec.columns.iter().enumerate() {
        let variant = data.baseline_named(
            column_spec.variant.as_ref().or(spec.variants.first()).map(String::as_str),
        )?;
        let formulas = spec.counters.iter().filter_map(|row| row.cells.get(at));
        let counters = formulas.map(|f| Column::counter(data, f, column_spec.origin, variant));
        grid.push((column_spec, variant, counters.collect::<Vec<_>>()));
    }
    let (programs, note) = scope.cover(grid.iter().flat_map(|(.., counters)| counters));
    table.headings.push(Heading::name("Total"));
    table.rows = spec.counters.iter().map(|row| vec![Cell::of(&row.label)]).collect();
    let mut cited = IndexSet::new();
    for (column_spec, variant, counters) in &grid {
        let title = column_spec.title.as_deref().unwrap_or(variant_name(data, *variant));
        let mut heading = Heading::number(title);
        let figures = figures(data, column_spec)
            .filter(|(figures, _)| published::is_the_suite(data, figures, &programs));
        let theirs = figures.map(|_| beside(&mut heading));
        table.headings.extend([heading].into_iter().chain(theirs));
        cited.extend(figures.map(|(figures, _)| &figures.citation));
        for (at, row) in table.rows.iter_mut().enumerate() {
            let ours = [counters.get(at).map_or(Cell::Empty, |counter| counter.overall(&programs))];
            let label = &spec.counters[at].label;
            let theirs = figures.map(|(set, column)| like(&ours, set.data.get(label, column)));
            row.extend(ours.into_iter().chain(theirs));
        }
    }
    table.notes.extend(cited.into_iter().map(|citation| credit(citation)).chain([note]));
    Ok(())
}

fn figures<'a>(data: &'a Dataset, column: &ColumnSpec) -> Option<(&'a Published, usize)> {
    data.info.config.report.published_column(column.published.as_ref()?)
}

/// The heading of the published column, under one group with ours.
fn beside(ours: &mut Heading) -> Heading {
    if ours.group.is_empty() {
        *ours = Heading::under(&ours.label, "ours");
    }
    Heading { kind: Kind::Published, ..Heading::under(&ours.group, "paper") }
}

fn credit(citation: &str) -> String {
    format!("Published figures: {citation}.")
}
