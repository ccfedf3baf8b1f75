//! Makes a failing module and its pipeline as small as they can be while they still fail.

use crate::generate::constant;
use crate::program::{Expr, Program};
use crate::trial::Trial;

/// Each attempt costs a compilation or two.
const MAX_ATTEMPTS: usize = 600;

pub struct Shrinker<F> {
    pub programs: Vec<Program>,
    pub trial: Trial,
    still_fails: F,
    attempts: usize,
}

impl<F: Fn(&[Program], &Trial) -> bool> Shrinker<F> {
    pub fn shrink(programs: &[Program], trial: &Trial, still_fails: F) -> Self {
        let mut shrinker =
            Shrinker { programs: programs.to_vec(), trial: trial.clone(), still_fails, attempts: 0 };
        shrinker.drop_programs();
        shrinker.drop_passes();
        for nth in 0..shrinker.programs.len() {
            shrinker.simplify(nth);
        }
        shrinker.drop_passes();
        shrinker
    }

    /// Adopts the candidate if it fails too.
    fn attempt(&mut self, programs: Vec<Program>, trial: Trial) -> bool {
        self.attempts += 1;
        let fails = self.attempts <= MAX_ATTEMPTS && (self.still_fails)(&programs, &trial);
        if fails {
            (self.programs, self.trial) = (programs, trial);
        }
        fails
    }

    fn drop_programs(&mut self) {
        let mut width = self.programs.len();
        while width > 1 {
            width = width.div_ceil(2);
            let mut start = 0;
            while start < self.programs.len() && width < self.programs.len() {
                let mut rest = self.programs.clone();
                rest.drain(start..rest.len().min(start + width));
                if !self.attempt(rest, self.trial.clone()) {
                    start += width;
                }
            }
        }
    }

    fn drop_passes(&mut self) {
        let mut nth = 0;
        while let Some(smaller) = self.trial.smaller().into_iter().nth(nth) {
            nth += usize::from(!self.attempt(self.programs.clone(), smaller));
        }
    }

    /// Replaces each expression by a constant or by one of its own parts. A part that has lost its
    /// variables is rejected by the compiler, which is another kind of fault.
    fn simplify(&mut self, nth: usize) {
        let size = |expr: &Expr| expr.descendants().len();
        let mut position = 1;
        loop {
            let program = self.programs[nth].clone();
            let Some(&old) = program.entry.descendants().get(position) else { return };
            let constants = (0..4).map(|seed| constant(&program, &old.ty, seed));
            let parts = old.descendants().into_iter().filter(|part| part.ty == old.ty).take(7).cloned();
            let mut candidates = constants.min_by_key(size).into_iter().chain(parts);
            let replaced = candidates.any(|new| {
                size(&new) < size(old) && {
                    let mut programs = self.programs.clone();
                    programs[nth].entry.replace(position, new);
                    self.attempt(programs, self.trial.clone())
                }
            });
            position += usize::from(!replaced);
        }
    }
}
