//! Unification, equality and one-way matching.

use super::store::{Level, Node, Store, Substitution, Type, Unknown, pair_up};

/// Why two types could not be made equal.
#[derive(Clone, Copy)]
pub enum Mismatch {
    /// The innermost parts that differ.
    Different(Type, Type),
    Infinite(Type, Type),
    /// This rigid variable would be used outside its scope.
    Escape(Type),
    /// A type variable would stand for this unboxed type.
    Unlifted(Type),
    /// A type variable would stand for this polymorphic type.
    Polymorphic(Type),
}

impl Store {
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Mismatch> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        match (self.node(left), self.node(right)) {
            _ if left == right => Ok(()),
            (Node::Unknown(a), Node::Unknown(b)) => {
                // The older one survives, which is how the solver tells that it has learnt nothing.
                let (older, newer) = (left.min(right), left.max(right));
                let name = if a.open { b.name } else { a.name };
                let merged = Unknown { name, level: a.level.min(b.level), open: a.open && b.open };
                self.set(older, Node::Unknown(merged));
                self.set(newer, Node::Solved(older));
                Ok(())
            }
            (Node::Unknown(unknown), _) => self.solve(left, unknown, right),
            (_, Node::Unknown(unknown)) => self.solve(right, unknown, left),
            (Node::App(f, a), Node::App(g, b)) => {
                let same_head = self.head(f).zip(self.head(g)).is_none_or(|(f, g)| f == g);
                if !same_head {
                    return Err(Mismatch::Different(left, right));
                }
                self.unify(f, g)?;
                self.unify(a, b)
            }
            (Node::Forall(_), Node::Forall(_)) => self.unify_schemes(left, right),
            _ => Err(Mismatch::Different(left, right)),
        }
    }

    fn unify_schemes(&mut self, left: Type, right: Type) -> Result<(), Mismatch> {
        let different = Mismatch::Different(left, right);
        let (a, b) = self.as_scheme(left).zip(self.as_scheme(right)).ok_or(different)?;
        if a.variables.len() != b.variables.len() || a.context.len() != b.context.len() {
            return Err(different);
        }
        let rigid: Vec<Type> =
            a.variables.iter().map(|&variable| self.copy_variable(variable, Level::MAX)).collect();
        let (for_a, for_b) = (pair_up(&a.variables, &rigid), pair_up(&b.variables, &rigid));
        for (&x, &y) in a.context.iter().zip(&b.context).chain([(&a.body, &b.body)]) {
            let (x, y) = (self.substitute(x, &for_a), self.substitute(y, &for_b));
            self.unify(x, y)?;
        }
        Ok(())
    }

    fn solve(&mut self, target: Type, unknown: Unknown, ty: Type) -> Result<(), Mismatch> {
        if !unknown.open && self.is_unlifted(ty) {
            return Err(Mismatch::Unlifted(ty));
        }
        if matches!(self.node(ty), Node::Forall(_)) || !unknown.open && self.has_forall(ty) {
            return Err(Mismatch::Polymorphic(ty));
        }
        let mut outcome = Ok(());
        self.visit_leaves(ty, &mut |leaf, node| match node {
            _ if leaf == target => outcome = Err(Mismatch::Infinite(target, ty)),
            Node::Variable(variable) if variable.level > unknown.level => {
                outcome = Err(Mismatch::Escape(leaf));
            }
            _ => self.lower_level(leaf, unknown.level),
        });
        outcome?;
        self.set(target, Node::Solved(ty));
        Ok(())
    }

    /// Keeps an unknown from being generalised deeper than `level`.
    pub fn lower_level(&self, leaf: Type, level: Level) {
        if let Node::Unknown(unknown) = self.node(leaf) {
            self.set(leaf, Node::Unknown(Unknown { level: level.min(unknown.level), ..unknown }));
        }
    }

    pub fn has_forall(&self, ty: Type) -> bool {
        match self.node(ty) {
            Node::Forall(_) => true,
            Node::App(function, argument) if !self.is_ground(self.resolve(ty)) => {
                self.has_forall(function) || self.has_forall(argument)
            }
            _ => false,
        }
    }

    pub fn equal(&self, left: Type, right: Type) -> bool {
        self.resolve(left) == self.resolve(right)
            || matches!((self.node(left), self.node(right)),
                (Node::App(f, a), Node::App(g, b)) if self.equal(f, g) && self.equal(a, b))
    }

    /// Extends `found` so that it turns `pattern` into `target`, if that can be done.
    pub fn matches(&self, pattern: Type, target: Type, found: &mut Substitution) -> bool {
        let pattern = self.resolve(pattern);
        match (self.node(pattern), self.node(target)) {
            (Node::Variable(_), _) => match found.iter().find(|pair| pair.0 == pattern) {
                Some(&(_, earlier)) => self.equal(earlier, target),
                None => {
                    found.push((pattern, target));
                    true
                }
            },
            (Node::App(f, a), Node::App(g, b)) => {
                self.matches(f, g, found) && self.matches(a, b, found)
            }
            _ => pattern == self.resolve(target),
        }
    }
}
