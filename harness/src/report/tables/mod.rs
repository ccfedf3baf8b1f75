//! Which tables a report has: those its config declares or the defaults, and the design's.

mod claims;
mod column;
mod declared;
mod defaults;
mod design;
mod details;
mod layout;
mod published;

use anyhow::Result;
use indexmap::IndexSet;

use super::model::{Plot, Section, Table};
use crate::analyse::{Dataset, Pair};
use crate::config::presentation::Rows;

/// The comparisons that the report is about: those in the declared tables, or else every variant
/// against the baseline.
pub fn headline_pairs(data: &Dataset) -> Result<Vec<Pair>> {
    let mut pairs = IndexSet::new();
    for spec in data.info.config.report.tables.values() {
        pairs.extend(declared::pairs(data, spec)?);
    }
    if pairs.is_empty() {
        pairs.extend(data.real_variants().map(|variant| Pair { variant, baseline: data.baseline }));
    }
    Ok(pairs.into_iter().filter(|pair| pair.variant != pair.baseline).collect())
}

pub fn all(data: &Dataset, pairs: &[Pair]) -> Result<Vec<Table>> {
    let specs = &data.info.config.report.tables;
    let mut tables = vec![claims::table(data)?];
    tables.extend(design::tables(data));
    let (mut overview, ranked) = defaults::overview(data, pairs);
    if specs.values().any(|spec| spec.rows == Rows::Variants) {
        (overview.section, overview.plot) = (Section::Appendix, Plot::None);
    }
    tables.push(overview);
    for (name, spec) in specs {
        tables.push(declared::table(data, name, spec)?);
    }
    if specs.is_empty() {
        tables.extend(defaults::by_program(data, &ranked));
    }
    tables.push(details::failures(data));
    tables.push(details::values(data, pairs.is_empty()));
    tables.extend(details::noise(data));
    tables.extend([details::counters(data), details::variants(data)]);
    tables.retain(|table| !table.rows.is_empty() && table.headings.len() > 1);
    tables.sort_by_key(|table| table.section as usize);
    Ok(tables)
}
