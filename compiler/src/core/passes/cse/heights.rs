//! Names for parameters that do not depend on where their function stands.
//!
//! The height of a function or recursive group is one more than the greatest height in it, where a
//! variable has the height of what it is bound to. So copies have the same height, a function has
//! a greater one than those it encloses and uses, and eliminating a subexpression changes none.

use rustc_hash::FxHashMap;

use crate::core::{Atom, Expr, JoinPoint, Var};
use crate::symbol::Symbol;

#[derive(Default)]
pub struct Heights {
    pub globals: FxHashMap<Symbol, u32>,
    locals: FxHashMap<Var, u32>,
    /// Keyed by a lambda's first parameter or a join point's label.
    functions: FxHashMap<Var, u32>,
}

impl Heights {
    /// Measures a top-level definition, and forgets the local names of the previous one.
    pub fn definition(&mut self, body: &Expr) -> u32 {
        self.locals = FxHashMap::default();
        self.functions = FxHashMap::default();
        self.measure(body)
    }

    pub fn of_function(&self, key: Var) -> u32 {
        self.functions[&key]
    }

    /// For a member of a recursive group, that is the height of the group.
    pub fn of_var(&self, var: Var) -> u32 {
        self.locals.get(&var).copied().unwrap_or(0)
    }

    fn measure(&mut self, expr: &Expr) -> u32 {
        let (height, body) = match expr {
            Expr::Lam(lambda) => return self.function(lambda.params[0], &lambda.body),
            Expr::Case(scrutinee, _, alts) => {
                let height = self.measure(scrutinee);
                expr.for_each_binder(|var| self.locals.extend([(*var, height)]));
                return alts.iter().map(|alt| self.measure(&alt.body)).fold(height, u32::max);
            }
            Expr::Let(_, rhs, body) => (self.measure(rhs), body),
            Expr::Join(point, body) => (self.point(point), body),
            Expr::LetRec(group, body) => {
                (1 + group.iter().map(|(_, rhs)| self.measure(rhs)).fold(0, u32::max), body)
            }
            Expr::JoinRec(points, body) => {
                (1 + points.iter().map(|point| self.point(point)).fold(0, u32::max), body)
            }
            _ => return self.leaf(expr),
        };
        expr.for_each_binder(|var| self.locals.extend([(*var, height)]));
        self.measure(body)
    }

    fn point(&mut self, point: &JoinPoint) -> u32 {
        self.function(point.label, &point.body)
    }

    fn function(&mut self, key: Var, body: &Expr) -> u32 {
        let height = 1 + self.measure(body);
        self.functions.insert(key, height);
        height
    }

    fn leaf(&self, expr: &Expr) -> u32 {
        let mut height = if let Expr::Jump(label, _) = expr { self.of_var(*label) } else { 0 };
        expr.for_each_atom(|atom| match atom {
            Atom::Var(var) => height = height.max(self.of_var(*var)),
            Atom::Global(name) => height = height.max(self.globals.get(name).copied().unwrap_or(0)),
            Atom::Con(_) | Atom::Lit(_) => {}
        });
        height
    }
}
