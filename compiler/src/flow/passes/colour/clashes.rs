//! §4.4: the clash graph, which is sparse overall and dense in places. Each register's row is a
//! sorted chain of small bitmaps.

use fixedbitset::FixedBitSet;

use crate::flow::Reg;
use crate::flow::liveness::Liveness;

const BITS: usize = usize::BITS as usize;

/// Pairs of a bitmap's position and its bits, none of them zero.
#[derive(Clone, Default)]
struct Row(Vec<(usize, usize)>);

impl Row {
    fn add(&mut self, position: usize, bits: usize) {
        // Most additions are at the end.
        let found = match self.0.last() {
            Some(&(last, _)) if last == position => Ok(self.0.len() - 1),
            Some(&(last, _)) if last < position => Err(self.0.len()),
            _ => self.0.binary_search_by_key(&position, |&(at, _)| at),
        };
        match found {
            Ok(at) => self.0[at].1 |= bits,
            Err(at) if bits != 0 => self.0.insert(at, (position, bits)),
            Err(_) => {}
        }
    }

    fn members(&self) -> impl Iterator<Item = Reg> {
        self.0.iter().flat_map(|&(position, bits)| {
            let rest = |bits: &usize| Some(bits & (bits - 1)).filter(|&rest| rest != 0);
            std::iter::successors(Some(bits), rest)
                .map(move |bits| position * BITS + bits.trailing_zeros() as usize)
        })
    }
}

pub struct Clashes {
    rows: Vec<Row>,
}

impl Clashes {
    /// A register clashes with all that are live where it is assigned, except one that it is
    /// then a copy of.
    pub fn among(nodes: &FixedBitSet, liveness: &Liveness<'_>) -> Clashes {
        let mut rows = vec![Row::default(); nodes.len()];
        liveness.each_assignment(|reg, live, copy_of| {
            if !nodes[reg] {
                return;
            }
            for (position, (live, nodes)) in
                live.as_slice().iter().zip(nodes.as_slice()).enumerate()
            {
                let spared = copy_of.into_iter().chain([reg]).filter(|reg| reg / BITS == position);
                let bits = spared.fold(live & nodes, |bits, reg| bits & !(1 << (reg % BITS)));
                if bits != 0 {
                    rows[reg].add(position, bits);
                }
            }
        });
        let mut mirrored = vec![Row::default(); nodes.len()];
        for (reg, row) in rows.iter().enumerate() {
            row.members().for_each(|other| mirrored[other].add(reg / BITS, 1 << (reg % BITS)));
        }
        for (row, Row(mirror)) in rows.iter_mut().zip(mirrored) {
            mirror.into_iter().for_each(|(position, bits)| row.add(position, bits));
        }
        Clashes { rows }
    }

    pub fn of(&self, reg: Reg) -> impl Iterator<Item = Reg> {
        self.rows[reg].members()
    }

    pub fn degree(&self, reg: Reg) -> usize {
        self.rows[reg].0.iter().map(|(_, bits)| bits.count_ones() as usize).sum()
    }
}
