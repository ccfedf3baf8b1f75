//! Regular two-level fractional factorial designs.
//!
//! With 2^m rows, each factor has a column of m bits, and its level in row r is the parity of
//! `column & r`. An interaction's column is the exclusive or of its factors', and effects with
//! equal columns are aliased. The resolution is the fewest columns whose exclusive or is zero.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Row;

pub struct Fraction {
    bits: u32,
    columns: Vec<usize>,
    /// `None` when every combination is there.
    pub resolution: Option<u32>,
}

/// The fewest rows that give this resolution, and then the highest resolution in that many.
pub fn smallest(factors: usize, resolution: u32, room: usize) -> Option<Fraction> {
    let mut best =
        (1..=room.checked_ilog2()?).find_map(|bits| greedy(factors, resolution, bits))?;
    while let Some(better) =
        best.resolution.and_then(|reached| greedy(factors, reached + 1, best.bits))
    {
        best = better;
    }
    Some(best)
}

/// Takes each time the least column that keeps the resolution.
fn greedy(factors: usize, wanted: u32, bits: u32) -> Option<Fraction> {
    // For each value, the fewest chosen columns whose exclusive or it is.
    let mut fewest = vec![u32::MAX; 1 << bits];
    fewest[0] = 0;
    let mut fraction = Fraction { bits, columns: Vec::new(), resolution: None };
    for _ in 0..factors {
        let column = fewest.iter().position(|&count| count >= wanted - 1)?;
        let word = fewest[column].checked_add(1);
        fraction.resolution = fraction.resolution.into_iter().chain(word).min();
        fraction.columns.push(column);
        let through = |value: usize| fewest[value].min(fewest[value ^ column].saturating_add(1));
        fewest = (0..1 << bits).map(through).collect();
    }
    Some(fraction)
}

impl Fraction {
    pub fn rows(&self) -> Vec<Row> {
        let level = |row: usize, column: usize| (row & column).count_ones() as usize % 2;
        let rows =
            (0..1 << self.bits).map(|row| self.columns.iter().map(|&c| level(row, c)).collect());
        rows.sorted().collect()
    }

    pub fn aliases(&self) -> Vec<Vec<Vec<usize>>> {
        let mut groups: BTreeMap<usize, Vec<Vec<usize>>> = BTreeMap::new();
        for effect in (1..=2).flat_map(|size| (0..self.columns.len()).combinations(size)) {
            let column = effect.iter().fold(0, |column, &factor| column ^ self.columns[factor]);
            groups.entry(column).or_default().push(effect);
        }
        groups.into_values().filter(|group| group.len() > 1).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_those_of_the_standard_tables() {
        let size = |factors, resolution| {
            let fraction = smallest(factors, resolution, 4096).unwrap();
            (fraction.rows().len(), fraction.resolution)
        };
        assert_eq!(size(7, 3), (8, Some(3)));
        assert_eq!(size(8, 4), (16, Some(4)));
        assert_eq!(size(5, 3), (8, Some(3)));
        assert_eq!(size(5, 4), (16, Some(5)));
        assert_eq!(size(8, 5), (64, Some(5)));
        assert_eq!(size(26, 4), (64, Some(4)));
        assert_eq!(size(3, 4), (8, None));
        assert!(smallest(26, 5, 256).is_none());
    }

    #[test]
    fn effects_are_orthogonal_unless_they_are_listed_as_aliases() {
        let fraction = smallest(7, 4, 4096).unwrap();
        let (rows, aliases) = (fraction.rows(), fraction.aliases());
        let effects: Vec<Vec<usize>> = (1..=2).flat_map(|size| (0..7).combinations(size)).collect();
        for (a, b) in effects.iter().tuple_combinations() {
            let agree = |row: &&Row| a.iter().chain(b).map(|&f| row[f]).sum::<usize>() % 2 == 0;
            let listed = aliases.iter().any(|group| group.contains(a) && group.contains(b));
            assert_eq!(rows.iter().filter(agree).count(), if listed { 16 } else { 8 });
        }
        assert!(aliases.iter().flatten().all(|effect| effect.len() == 2));
    }
}
