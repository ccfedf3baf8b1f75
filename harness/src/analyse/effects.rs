//! What each factor of a design does, as contrasts between its variants.

use std::collections::{BTreeMap, HashMap};

use super::change::{Change, mean};
use super::compare::{Contrast, Outcome};
use super::dataset::Dataset;
use super::summary::geometric_mean;
use crate::config::{DesignKind, Metric};
use crate::plan::{Design, Factor};

#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    /// One for a main effect, two for an interaction.
    pub terms: Vec<String>,
    /// The effects that the design cannot tell from this one.
    pub aliases: Vec<String>,
    pub contrast: Contrast,
    /// If `contrast` averages a random sample of contrasts, those.
    pub draws: Vec<Contrast>,
}

impl Effect {
    pub(super) fn new(terms: Vec<String>, contrast: Contrast) -> Effect {
        Effect { terms, aliases: Vec::new(), contrast, draws: Vec::new() }
    }

    pub fn name(&self) -> String {
        self.terms.join(" × ")
    }

    pub fn by_program(&self, data: &Dataset, metric: Metric) -> Vec<Outcome> {
        let programs = 0..data.info.programs.len();
        let one = |program| {
            let outcome = data.contrast(program, metric, &self.contrast);
            self.with_sampling_error(outcome, data, metric, &[program])
        };
        programs.map(one).collect()
    }

    /// The geometric mean over `programs`, given [`Effect::by_program`]. Every program shares
    /// the same draws, so their error does not average out and is added afresh.
    pub fn overall(
        &self,
        data: &Dataset,
        metric: Metric,
        by_program: &[Outcome],
        programs: &[usize],
    ) -> Outcome {
        if self.draws.is_empty() {
            return geometric_mean(by_program, programs);
        }
        let all = 0..by_program.len();
        let measured: Vec<_> = all.map(|p| data.contrast(p, metric, &self.contrast)).collect();
        self.with_sampling_error(geometric_mean(&measured, programs), data, metric, programs)
    }

    fn with_sampling_error(
        &self,
        outcome: Outcome,
        data: &Dataset,
        metric: Metric,
        programs: &[usize],
    ) -> Outcome {
        let draw = |contrast: &Contrast| {
            let changes =
                programs.iter().filter_map(|&p| data.contrast(p, metric, contrast).change());
            mean(&changes.map(|change| change.log).collect::<Vec<_>>())
        };
        match outcome {
            Outcome::Change(change, source) if !self.draws.is_empty() && change != Change::NONE => {
                let draws: Vec<f64> = self.draws.iter().map(draw).collect();
                Outcome::Change(change.with_sampling_error(&draws), source)
            }
            other => other,
        }
    }
}

/// The variants of a design, by their levels.
pub(super) struct Points<'a> {
    pub design: &'a Design,
    pub all: Vec<(usize, &'a [usize])>,
    pub by_levels: HashMap<&'a [usize], usize>,
}

/// A factor, and a level of it other than the first.
type Term = (usize, usize);

impl<'a> Points<'a> {
    pub fn of(data: &'a Dataset) -> Option<Points<'a>> {
        let design = data.info.design.as_ref().filter(|design| !design.factors.is_empty())?;
        let fits = |levels: &[usize]| {
            levels.len() == design.factors.len()
                && levels.iter().zip(&design.factors).all(|(&at, factor)| at < factor.levels.len())
        };
        let all = data.real_variants().map(|at| (at, &data.info.variants[at].levels[..]));
        let all: Vec<_> = all.filter(|(_, levels)| fits(levels)).collect();
        let by_levels = all.iter().map(|&(variant, levels)| (levels, variant)).collect();
        Some(Points { design, all, by_levels })
    }

    fn terms(&self) -> Vec<Term> {
        let factors = self.design.factors.iter().enumerate();
        factors.flat_map(|(at, factor)| (1..factor.levels.len()).map(move |l| (at, l))).collect()
    }

    fn effect(&self, terms: &[Term]) -> Option<Effect> {
        let contrast = match self.design.kind {
            DesignKind::Fractional => self.difference_of_means(terms)?,
            _ => self.matched(terms)?,
        };
        let names = terms.iter().map(|&(at, level)| term_name(&self.design.factors[at], level));
        Some(Effect::new(names.collect(), contrast))
    }

    /// Averages over every pair, or square, of variants that differ in nothing but `terms`.
    /// So exclusions never let one factor's effect leak into another's.
    fn matched(&self, terms: &[Term]) -> Option<Contrast> {
        let corners = |levels: &[usize]| -> Option<Contrast> {
            let corner = |raised: u32| {
                let mut levels = levels.to_vec();
                for (bit, &(factor, level)) in terms.iter().enumerate() {
                    levels[factor] = if raised >> bit & 1 == 1 { level } else { 0 };
                }
                Some((*self.by_levels.get(&levels[..])?, sign(raised, terms)))
            };
            (0..1 << terms.len()).map(corner).collect()
        };
        let lowest = self.all.iter().filter(|(_, levels)| terms.iter().all(|t| levels[t.0] == 0));
        let found: Vec<Contrast> = lowest.filter_map(|(_, levels)| corners(levels)).collect();
        (!found.is_empty()).then(|| average(&found))
    }

    fn difference_of_means(&self, terms: &[Term]) -> Option<Contrast> {
        let mut contrast = Contrast::new();
        for raised in 0..1u32 << terms.len() {
            let is_corner = |levels: &[usize]| {
                let wanted = |bit: usize, level| if raised >> bit & 1 == 1 { level } else { 0 };
                terms.iter().enumerate().all(|(bit, t)| levels[t.0] == wanted(bit, t.1))
            };
            let group: Vec<_> = self.all.iter().filter(|(_, levels)| is_corner(levels)).collect();
            if group.is_empty() {
                return None;
            }
            let weight = sign(raised, terms) / group.len() as f64;
            contrast.extend(group.iter().map(|&&(variant, _)| (variant, weight)));
        }
        Some(contrast)
    }

    /// Of aliased effects only the simplest is kept, and it names the others.
    fn effect_with_aliases(&self, terms: &[Term]) -> Option<Effect> {
        let factors: Vec<usize> = terms.iter().map(|&(factor, _)| factor).collect();
        let Some(group) = self.design.aliases.iter().find(|group| group.contains(&factors)) else {
            return self.effect(terms);
        };
        if group.iter().min_by_key(|effect| effect.len()) != Some(&factors) {
            return None;
        }
        let name = |effect: &Vec<usize>| {
            let factors = effect.iter().filter_map(|&at| self.design.factors.get(at));
            factors.map(|factor| &*factor.name).collect::<Vec<_>>().join(" × ")
        };
        let aliases = group.iter().filter(|effect| **effect != factors).map(name).collect();
        Some(Effect { aliases, ..self.effect(terms)? })
    }
}

/// Positive where an even number of the terms are at their first level.
fn sign(raised: u32, terms: &[Term]) -> f64 {
    if (terms.len() as u32 - raised.count_ones()).is_multiple_of(2) { 1.0 } else { -1.0 }
}

pub(super) fn term_name(factor: &Factor, level: usize) -> String {
    if factor.levels == ["false", "true"] {
        return factor.name.clone();
    }
    format!("{}: {} → {}", factor.name, factor.levels[0], factor.levels[level])
}

pub(super) fn average(contrasts: &[Contrast]) -> Contrast {
    let mut weights = BTreeMap::new();
    for &(variant, weight) in contrasts.iter().flatten() {
        *weights.entry(variant).or_insert(0.0) += weight / contrasts.len() as f64;
    }
    weights.into_iter().collect()
}

/// What moving each factor from its first level to each other level does.
pub fn main_effects(data: &Dataset) -> Vec<Effect> {
    let Some(points) = Points::of(data) else { return Vec::new() };
    points.terms().into_iter().filter_map(|term| points.effect_with_aliases(&[term])).collect()
}

/// By what ratio two factors together differ from the product of their separate effects.
pub fn interactions(data: &Dataset) -> Vec<Effect> {
    let Some(points) = Points::of(data) else { return Vec::new() };
    let terms = points.terms();
    let pairs =
        terms.iter().flat_map(|&a| terms.iter().filter(move |b| b.0 > a.0).map(move |&b| [a, b]));
    pairs.filter_map(|pair| points.effect_with_aliases(&pair)).collect()
}

/// For each two passes of an `orders` design, the orders that run the first before the second
/// against the rest.
pub fn precedence(data: &Dataset) -> Vec<Effect> {
    let Some(points) = Points::of(data) else { return Vec::new() };
    let order = |level: usize| points.design.factors[0].levels[level].split(',').map(str::trim);
    let orders = points.all.iter().map(|&(variant, levels)| (variant, order(levels[0]).collect()));
    let orders: Vec<(usize, Vec<&str>)> = orders.collect();
    let Some((_, passes)) = orders.first() else { return Vec::new() };
    let mut effects = Vec::new();
    for (at, first) in passes.iter().enumerate() {
        for second in &passes[at + 1..] {
            let leads =
                |order: &[&str]| order.iter().find(|&p| p == first || p == second) == Some(first);
            let ahead = orders.iter().filter(|(_, order)| leads(order)).count();
            let behind = orders.len() - ahead;
            if behind > 0 {
                let weight =
                    |order| if leads(order) { 1.0 / ahead as f64 } else { -1.0 / behind as f64 };
                let contrast = orders.iter().map(|(variant, order)| (*variant, weight(order)));
                effects.push(Effect::new(
                    vec![format!("{first} before {second}")],
                    contrast.collect(),
                ));
            }
        }
    }
    effects
}
