//! Running a pass over each function in turn.

use super::{Function, Program};
use crate::core::Origin;
use crate::pass::Context;

pub struct Rewriter<'a, 'c> {
    context: &'a mut Context<'c>,
    origin: Origin,
    changed: bool,
}

impl Rewriter<'_, '_> {
    /// Takes the fuel for one rewrite, which the caller must then make, and counts it.
    pub fn allows(&mut self, counter: &'static str) -> bool {
        let allowed = self.context.rewrite(counter, self.origin);
        self.changed |= allowed;
        allowed
    }

    pub fn count(&mut self, counter: &'static str, amount: usize) {
        self.context.count(counter, self.origin, amount as u64);
    }
}

/// A function that changes loses its colouring.
pub fn rewrite_functions(
    program: &mut Program,
    context: &mut Context<'_>,
    rewrite: fn(&mut Function, &mut Rewriter<'_, '_>),
) {
    for function in program.functions.values_mut() {
        let mut rewriter = Rewriter { context, origin: function.origin, changed: false };
        rewrite(function, &mut rewriter);
        if rewriter.changed {
            function.homes = None;
        }
    }
}
