//! Summaries over programs, which cover the same programs in every column.

use super::change::Change;
use super::compare::{Gap, Outcome};
use crate::measure::Source;

/// Which rows a summary covers. Rows are indices into the columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coverage {
    pub included: Vec<usize>,
    pub left_out: Vec<(usize, Omission)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Omission {
    /// The config says so.
    Excluded,
    /// Some column has this in place of a ratio.
    NoRatio(Outcome),
}

impl Coverage {
    /// A column without a single ratio has no summary, and so costs the others no rows.
    pub fn of<C: AsRef<[Outcome]>>(columns: &[C], excluded: &[bool]) -> Coverage {
        let columns = columns.iter().map(AsRef::as_ref);
        let live = columns.filter(|column| column.iter().any(|cell| cell.change().is_some()));
        let live: Vec<_> = live.map(|column| (column, usual_source(column))).collect();
        let mut coverage = Coverage::default();
        for (row, &is_excluded) in excluded.iter().enumerate() {
            let obstacle = live.iter().find_map(|&(column, usual)| match column[row] {
                Outcome::Change(_, source) if Some(source) != usual => {
                    Some(Outcome::Missing(Gap::DifferentSources))
                }
                cell => cell.change().is_none().then_some(cell),
            });
            match obstacle {
                _ if is_excluded => coverage.left_out.push((row, Omission::Excluded)),
                Some(cell) => coverage.left_out.push((row, Omission::NoRatio(cell))),
                None => coverage.included.push(row),
            }
        }
        coverage
    }
}

/// Shards from different machines may have counted some programs and simulated others.
fn usual_source(column: &[Outcome]) -> Option<Source> {
    let mut tally = std::collections::BTreeMap::new();
    for cell in column {
        if let Outcome::Change(_, source) = cell {
            *tally.entry(*source).or_insert(0) += 1;
        }
    }
    tally.into_iter().max_by_key(|&(_, count)| count).map(|(source, _)| source)
}

/// Over the given rows of a column, all of which must have a ratio.
pub fn geometric_mean(column: &[Outcome], rows: &[usize]) -> Outcome {
    let cells: Vec<Outcome> = rows.iter().map(|&row| column[row]).collect();
    let changes: Option<Vec<Change>> = cells.iter().map(|cell| cell.change()).collect();
    match (changes.as_deref().and_then(Change::geometric_mean), usual_source(&cells)) {
        (Some(change), Some(source)) => Outcome::Change(change, source),
        (Some(_), None) => Outcome::Identical,
        (None, _) => {
            let gap = cells.into_iter().find(|cell| matches!(cell, Outcome::Missing(_)));
            gap.unwrap_or(Outcome::Missing(Gap::NotMeasured))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Status;

    fn percent(percent: f64, source: Source) -> Outcome {
        Outcome::Change(Change::exact_percent(percent).unwrap(), source)
    }

    #[test]
    fn a_program_without_a_ratio_in_one_column_leaves_them_all() {
        let (half, crash) = (percent(-50.0, Source::Runtime), Gap::Failed(Status::Crash));
        let columns = [
            [half, half, Outcome::FromZero, Outcome::Identical, half],
            [half, Outcome::Missing(crash), half, half, half],
            [Outcome::Missing(Gap::NotMeasured); 5],
        ];
        let coverage = Coverage::of(&columns, &[false, false, false, false, true]);
        assert_eq!(coverage.included, [0, 3]);
        assert_eq!(coverage.left_out[1], (2, Omission::NoRatio(Outcome::FromZero)));
        let mean = geometric_mean(&columns[0], &coverage.included).percent().unwrap();
        assert!((mean - (0.5f64.sqrt() - 1.0) * 100.0).abs() < 1e-9);
        assert_eq!(geometric_mean(&columns[2], &coverage.included).percent(), None);
    }

    #[test]
    fn counted_and_simulated_ratios_are_not_averaged_together() {
        let column =
            [Source::Simulated, Source::PerfEvent, Source::Simulated].map(|s| percent(1.0, s));
        assert_eq!(Coverage::of(&[column], &[false; 3]).included, [0, 2]);
    }
}
