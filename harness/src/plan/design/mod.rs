//! Which combinations of factor levels are measured.

mod fractional;

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::config::{DesignKind, Matrix, Problem};
use crate::hash;
use crate::named::unknown;

const DEFAULT_RESOLUTION: u32 = 4;
const MOST_FACTORS_FOR_EXACT_SHAPLEY: usize = 6;
const DEFAULT_PERMUTATIONS: u32 = 8;

/// For each factor, the index of a level.
type Row = Vec<usize>;

/// What the analysis needs to know about a matrix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub kind: DesignKind,
    /// `orders` has the one factor `order`, whose levels are comma-separated passes.
    pub factors: Vec<Factor>,
    /// Of a fractional design, unless it turned out to need every combination.
    pub resolution: Option<u32>,
    /// Groups of main effects and two-way interactions that a fractional design cannot tell
    /// apart. An effect is the indices of its one or two factors.
    pub aliases: Vec<Vec<Vec<usize>>>,
    /// The orders in which a sampled `shapley` design turns its factors on; every prefix of each
    /// is a variant. Each odd one is the reverse of the one before. Empty if every subset is there.
    pub permutations: Vec<Vec<usize>>,
    /// How many combinations the config's exclusions removed.
    pub excluded: usize,
}

/// The first level counts as off and the last as on. A pass's are `false`, then `true`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factor {
    pub name: String,
    pub levels: Vec<String>,
}

/// Gives at most `room` rows, of which the first is the natural baseline.
pub fn lay_out(
    matrix: &Matrix,
    factors: Vec<Factor>,
    room: usize,
) -> Result<(Design, Vec<Row>), Problem> {
    use DesignKind::*;
    let kind = matrix.design;
    if let (Fractional | Shapley, Some(wide)) = (kind, factors.iter().find(|f| f.levels.len() > 2))
    {
        let message = format!("the design `{kind}` takes factors of two levels");
        return Err(Problem::at(&["factors", &wide.name], message));
    }
    if matrix.resolution.is_some_and(|resolution| !(3..=8).contains(&resolution)) {
        return Err(Problem::at(&["resolution"], "`resolution` must be from 3 to 8"));
    }
    if kind == Shapley && matrix.samples.is_some_and(|samples| samples == 0 || samples % 2 == 1) {
        let message = "`samples` must be even: each permutation is also taken in reverse";
        return Err(Problem::at(&["samples"], message));
    }
    let mut design = Design { kind, factors, ..Design::default() };
    let rows = design.rows(matrix.resolution, matrix.samples, room);
    let rows = rows.ok_or_else(|| too_large(&design, room))?.into_iter();
    let rows: Vec<Row> =
        distinct(rows.chain(left_out_in_pairs(&design, &matrix.interactions)?)).collect();
    if rows.len() > room {
        return Err(Problem::at(
            &["interactions"],
            format!("there is room for only {room} variants"),
        ));
    }
    Ok((design, rows))
}

/// The rows with all on but one or two of the named factors.
fn left_out_in_pairs(design: &Design, names: &[String]) -> Result<Vec<Row>, Problem> {
    let known = || design.factors.iter().map(|factor| &factor.name);
    let find = |(index, name): (usize, &String)| {
        let problem =
            || Problem::at(&["interactions", &index.to_string()], unknown("factor", name, known()));
        known().position(|own| own == name).ok_or_else(problem)
    };
    let chosen: BTreeSet<usize> = names.iter().enumerate().map(find).try_collect()?;
    let without = |off: Vec<&usize>| {
        let level = |(at, factor): (usize, &Factor)| {
            if off.contains(&&at) { 0 } else { factor.levels.len() - 1 }
        };
        design.factors.iter().enumerate().map(level).collect()
    };
    Ok((1..=2).flat_map(|size| chosen.iter().combinations(size)).map(without).collect())
}

impl Design {
    /// Also notes what the analysis must know about them. `None` if there are more than `room`.
    fn rows(
        &mut self,
        resolution: Option<u32>,
        samples: Option<u32>,
        room: usize,
    ) -> Option<Vec<Row>> {
        let sizes: Vec<usize> = self.factors.iter().map(|factor| factor.levels.len()).collect();
        let rows = match self.kind {
            DesignKind::Full | DesignKind::Orders => every_row(&sizes, room)?,
            DesignKind::AddOneIn => around(vec![0; sizes.len()], &sizes),
            DesignKind::LeaveOneOut => around(sizes.iter().map(|size| size - 1).collect(), &sizes),
            DesignKind::Fractional => {
                let resolution = resolution.unwrap_or(DEFAULT_RESOLUTION);
                let fraction = fractional::smallest(sizes.len(), resolution, room)?;
                (self.resolution, self.aliases) = (fraction.resolution, fraction.aliases());
                fraction.rows()
            }
            DesignKind::Shapley
                if samples.is_none() && sizes.len() <= MOST_FACTORS_FOR_EXACT_SHAPLEY =>
            {
                every_row(&sizes, room)?
            }
            DesignKind::Shapley => {
                let samples = samples.unwrap_or(DEFAULT_PERMUTATIONS) as usize;
                let pairs = shuffles(sizes.len()).take((samples <= room).then_some(samples / 2)?);
                let both = |order: Vec<usize>| [order.clone(), order.into_iter().rev().collect()];
                self.permutations = pairs.flat_map(both).collect();
                prefixes(&self.permutations)
            }
        };
        (rows.len() <= room).then_some(rows)
    }
}

fn every_row(sizes: &[usize], room: usize) -> Option<Vec<Row>> {
    sizes.iter().try_fold(1usize, |count, &size| count.checked_mul(size).filter(|&n| n <= room))?;
    Some(sizes.iter().map(|&size| 0..size).multi_cartesian_product().collect())
}

/// The centre, and every row that differs from it in one factor.
fn around(centre: Row, sizes: &[usize]) -> Vec<Row> {
    let mut rows = vec![centre.clone()];
    for (factor, &size) in sizes.iter().enumerate() {
        for level in (0..size).filter(|&level| level != centre[factor]) {
            let mut row = centre.clone();
            row[factor] = level;
            rows.push(row);
        }
    }
    rows
}

fn prefixes(permutations: &[Vec<usize>]) -> Vec<Row> {
    let mut rows = BTreeSet::new();
    for permutation in permutations {
        let mut row = vec![0; permutation.len()];
        rows.insert(row.clone());
        for &factor in permutation {
            row[factor] = 1;
            rows.insert(row.clone());
        }
    }
    rows.into_iter().collect()
}

fn distinct(rows: impl Iterator<Item = Vec<usize>>) -> impl Iterator<Item = Vec<usize>> {
    let mut seen = BTreeSet::new();
    rows.filter(move |row| seen.insert(row.clone()))
}

/// Always the same ones, so that a config's variants keep their names from run to run.
fn shuffles(length: usize) -> impl Iterator<Item = Vec<usize>> {
    let mut random = hash::random(&length);
    std::iter::repeat_with(move || {
        let mut order: Vec<usize> = (0..length).collect();
        order.shuffle(&mut random);
        order
    })
}

/// All permutations, or `samples` different ones. The identity is first.
pub fn orders(
    length: usize,
    samples: Option<u32>,
    room: usize,
) -> Result<Vec<Vec<usize>>, Problem> {
    let all = (1..=length).fold(1, usize::saturating_mul);
    let count = samples.map_or(all, |samples| all.min(samples as usize));
    if !(2..=room).contains(&count) {
        let message = format!("{length} passes have {all} orders; set `samples` from 2 to {room}");
        return Err(Problem::at(&[if samples.is_some() { "samples" } else { "permute" }], message));
    }
    if count == all {
        return Ok((0..length).permutations(length).collect());
    }
    let identity = std::iter::once((0..length).collect());
    Ok(distinct(identity.chain(shuffles(length))).take(count).collect())
}

fn too_large(design: &Design, room: usize) -> Problem {
    use DesignKind::*;
    let two_levels = design.factors.iter().all(|factor| factor.levels.len() == 2);
    let others =
        [(Fractional, Some(5)), (Fractional, Some(4)), (Shapley, None), (LeaveOneOut, None)];
    let fitting = others.into_iter().filter(|&(kind, _)| two_levels || kind == LeaveOneOut);
    let fitting = fitting.filter_map(|(kind, resolution)| {
        let count = Design { kind, ..design.clone() }.rows(resolution, None, room)?.len();
        let setting = resolution.map(|r| format!(" with resolution = {r}")).unwrap_or_default();
        Some(format!("`{kind}`{setting} ({count} variants)"))
    });
    let advice = match fitting.format(", ").to_string() {
        none if none.is_empty() => "use fewer factors or programs".to_owned(),
        designs => format!("these would fit: {designs}"),
    };
    let all: f64 = design.factors.iter().map(|factor| factor.levels.len() as f64).product();
    let count = if design.kind == Full {
        format!("{all} variants")
    } else {
        "too many variants".to_owned()
    };
    let (kind, factors) = (design.kind, design.factors.len());
    let message = format!(
        "the design `{kind}` of {factors} factors has {count}, and there is room for {room}; {advice}"
    );
    Problem::at(&["design"], message)
}
