//! Makes a failing module and its pipeline as small as they can be while they still fail.

use crate::generate::constant;
use crate::program::{Expr, Program};
use crate::trial::Trial;

/// Each attempt costs a compilation or two.
const MAX_ATTEMPTS: usize = 400;

#[derive(Clone)]
pub struct Case {
    pub programs: Vec<Program>,
    pub trial: Trial,
}

pub fn shrink(case: Case, still_fails: &dyn Fn(&Case) -> bool) -> Case {
    let mut shrinker = Shrinker { case, still_fails, attempts: 0 };
    shrinker.drop_items(|case| &mut case.programs);
    shrinker.drop_from_trial();
    for nth in 0..shrinker.case.programs.len() {
        shrinker.simplify(nth);
    }
    shrinker.drop_from_trial();
    shrinker.case
}

struct Shrinker<'a> {
    case: Case,
    still_fails: &'a dyn Fn(&Case) -> bool,
    attempts: usize,
}

impl Shrinker<'_> {
    /// Keeps the change if the case still fails.
    fn attempt(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        let mut changed = self.case.clone();
        change(&mut changed);
        self.attempts += 1;
        let fails = self.attempts <= MAX_ATTEMPTS && (self.still_fails)(&changed);
        if fails {
            self.case = changed;
        }
        fails
    }

    /// Tries to do without halves, then quarters, and so on down to single items.
    fn drop_items<T>(&mut self, items: fn(&mut Case) -> &mut Vec<T>) {
        let mut width = items(&mut self.case).len();
        loop {
            width = width.div_ceil(2);
            let mut end = items(&mut self.case).len();
            while end > 0 {
                let start = end.saturating_sub(width);
                self.attempt(|case| drop(items(case).drain(start..end)));
                end = start;
            }
            if width <= 1 {
                return;
            }
        }
    }

    fn drop_from_trial(&mut self) {
        self.drop_items(|case| &mut case.trial.runtime_flags);
        self.drop_items(|case| &mut case.trial.flags);
        self.drop_items(|case| &mut case.trial.passes);
    }

    /// Replaces each expression by a constant or by one of its own parts. A part that has lost its
    /// variables is rejected by the compiler, which is another kind of fault.
    fn simplify(&mut self, nth: usize) {
        let size = |expr: &Expr| expr.descendants().len();
        let mut position = 1;
        loop {
            let program = self.case.programs[nth].clone();
            let Some(&old) = program.entry.descendants().get(position) else { return };
            let constants = (0..4).map(|seed| constant(&program, &old.ty, seed));
            let parts =
                old.descendants().into_iter().filter(|part| part.ty == old.ty).take(7).cloned();
            let mut candidates = constants.min_by_key(size).into_iter().chain(parts);
            let replaced = candidates.any(|new| {
                size(&new) < size(old)
                    && self.attempt(|case| case.programs[nth].entry.replace(position, new))
            });
            position += usize::from(!replaced);
        }
    }
}
