//! Shapley values: what turning a factor on does, averaged over the orders of turning all on.

use super::compare::Contrast;
use super::dataset::Dataset;
use super::effects::{Effect, Points, average, term_name};

/// The values multiply up to the whole change from all off to all on. There are none if the
/// design lacks a variant that they need.
pub fn shapley_values(data: &Dataset) -> Vec<Effect> {
    let Some(points) = Points::of(data) else { return Vec::new() };
    let value = |factor: usize| {
        let name = term_name(&points.design.factors[factor], on(&points, factor));
        if points.design.permutations.is_empty() {
            return Some(Effect::new(vec![name], exact(&points, factor)?));
        }
        let draws = sampled(&points, factor)?;
        Some(Effect { contrast: average(&draws), draws, ..Effect::new(vec![name], Vec::new()) })
    };
    (0..points.design.factors.len()).map(value).collect::<Option<_>>().unwrap_or_default()
}

fn on(points: &Points<'_>, factor: usize) -> usize {
    points.design.factors[factor].levels.len().saturating_sub(1)
}

/// Turning `factor` on where `others` are on already.
fn step(points: &Points<'_>, others: &[usize], factor: usize) -> Option<Contrast> {
    let mut levels = vec![0; points.design.factors.len()];
    for &other in others {
        *levels.get_mut(other)? = points.design.factors[other].levels.len().saturating_sub(1);
    }
    let before = *points.by_levels.get(&levels[..])?;
    levels[factor] = on(points, factor);
    Some(vec![(before, -1.0), (*points.by_levels.get(&levels[..])?, 1.0)])
}

/// Every number of predecessors is equally likely, and so is every set of that size.
fn exact(points: &Points<'_>, factor: usize) -> Option<Contrast> {
    let count = points.design.factors.len();
    let subsets = 1usize.checked_shl(count as u32).filter(|&all| all <= points.all.len())?;
    let mut by_size = vec![Vec::new(); count];
    for subset in (0..subsets).filter(|subset| subset >> factor & 1 == 0) {
        let others: Vec<usize> = (0..count).filter(|other| subset >> other & 1 == 1).collect();
        by_size[others.len()].push(step(points, &others, factor)?);
    }
    Some(average(&by_size.iter().map(|steps| average(steps)).collect::<Vec<_>>()))
}

/// An order and its reverse make one draw, since they are not independent.
fn sampled(points: &Points<'_>, factor: usize) -> Option<Vec<Contrast>> {
    let step_in = |order: &Vec<usize>| {
        step(points, &order[..order.iter().position(|&other| other == factor)?], factor)
    };
    let draw = |orders: &[Vec<usize>]| {
        Some(average(&orders.iter().map(step_in).collect::<Option<Vec<_>>>()?))
    };
    points.design.permutations.chunks(2).map(draw).collect()
}
