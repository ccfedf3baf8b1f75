//! §4.1 to §4.3: choosing colours.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::clashes::Clashes;
use crate::flow::Reg;

/// By register; none for one that is spilt or is not a node.
pub type Colours = Vec<Option<usize>>;

pub struct Problem<'a> {
    pub nodes: &'a FixedBitSet,
    pub clashes: Clashes,
    pub copies: &'a [Vec<Reg>],
}

impl Problem<'_> {
    /// Those with most clashes live longest, and giving them the low slots keeps frames short.
    pub fn unlimited(&self) -> Colours {
        let mut order: Vec<Reg> = self.nodes.ones().collect();
        order.sort_by_cached_key(|&reg| Reverse(self.clashes.degree(reg)));
        let mut colours = vec![None; self.nodes.len()];
        let enough = order.len();
        order.into_iter().for_each(|reg| colours[reg] = self.free_colour(reg, enough, &colours));
        colours
    }

    pub fn limited(&self, count: usize, weights: &[u64]) -> Colours {
        let mut colours = vec![None; self.nodes.len()];
        for reg in self.simplify(count, weights).into_iter().rev() {
            colours[reg] = self.free_colour(reg, count, &colours);
            if colours[reg].is_none() {
                self.spill_lightest(reg, count, weights, &mut colours);
            }
        }
        // Later spills may have made room for earlier ones.
        let mut spilt: Vec<Reg> = self.nodes.ones().filter(|&reg| colours[reg].is_none()).collect();
        spilt.sort_by_key(|&reg| Reverse(weights[reg]));
        spilt.into_iter().for_each(|reg| colours[reg] = self.free_colour(reg, count, &colours));
        colours
    }

    /// The order of removal from the graph. A node with fewer than `count` neighbours left is sure
    /// of a colour; when there is none, the one that costs least to spill for each clash goes.
    fn simplify(&self, count: usize, weights: &[u64]) -> Vec<Reg> {
        let mut degrees: Vec<usize> =
            (0..self.nodes.len()).map(|reg| self.clashes.degree(reg)).collect();
        let (mut easy, mut hard): (Vec<Reg>, Vec<Reg>) =
            self.nodes.ones().partition(|&reg| degrees[reg] < count);
        hard.sort_by_key(|&reg| Reverse((u128::from(weights[reg]) << 32) / degrees[reg] as u128));
        let mut removed = FixedBitSet::with_capacity(self.nodes.len());
        let mut order = Vec::new();
        while let Some(reg) = easy.pop().or_else(|| hard.pop()) {
            if removed.put(reg) {
                continue;
            }
            order.push(reg);
            for other in self.clashes.of(reg) {
                degrees[other] -= 1;
                easy.extend((degrees[other] + 1 == count).then_some(other));
            }
        }
        order
    }

    /// The colour of a copy if that is free, so that the move disappears; otherwise the lowest.
    fn free_colour(&self, reg: Reg, count: usize, colours: &Colours) -> Option<usize> {
        let mut taken = FixedBitSet::with_capacity(count);
        taken.extend(self.clashes.of(reg).filter_map(|other| colours[other]));
        let preferred = self.copies[reg].iter().filter_map(|&copy| colours[copy]);
        preferred.chain(0..count).find(|&colour| !taken[colour])
    }

    /// Takes the colour whose holders are used least, unless this register is used less still.
    fn spill_lightest(&self, reg: Reg, count: usize, weights: &[u64], colours: &mut Colours) {
        let mut costs = vec![0; count];
        for other in self.clashes.of(reg) {
            colours[other].into_iter().for_each(|colour| costs[colour] += weights[other]);
        }
        let cheapest = (0..count).min_by_key(|&colour| costs[colour]);
        colours[reg] = cheapest.filter(|&colour| costs[colour] < weights[reg]);
        for other in self.clashes.of(reg) {
            if colours[other] == colours[reg] {
                colours[other] = None;
            }
        }
    }
}
