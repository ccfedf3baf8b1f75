//! Deciding which unknowns and constraints an inferred group of bindings is polymorphic in.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::solve::Wanted;
use super::store::{Node, Store, Type, Variable};
use super::{Checked, Checker};
use crate::syntax::ast::Name;

type Types = IndexSet<Type, FxBuildHasher>;

pub struct Generalised {
    variables: Types,
    pub dictionaries: Vec<(Name, Type)>,
}

impl Generalised {
    /// The polymorphic type of the member whose inferred type is `body`.
    pub fn scheme(&self, store: &mut Store, body: Type) -> Type {
        let context: Vec<Type> = self.dictionaries.iter().map(|pair| pair.1).collect();
        let mut used = Types::default();
        for &ty in [&body].into_iter().chain(&context) {
            store.visit_leaves(ty, &mut |leaf, _| used.extend(self.variables.get(&leaf)));
        }
        store.forall(used.into_iter().collect(), context, body)
    }
}

impl Checker<'_> {
    /// Generalises `types`, which were inferred one level deeper and gave rise to the constraints
    /// from `mark` on. Under the monomorphism restriction constrained unknowns stay as they are.
    pub(super) fn generalise(
        &mut self,
        types: &[Type],
        mark: usize,
        restricted: bool,
    ) -> Checked<Generalised> {
        self.simplify(mark)?;
        let inner = self.scope.level + 1;
        if restricted {
            for wanted in &self.wanted[mark..] {
                for unknown in self.store.unknowns(wanted.constraint, inner) {
                    self.store.lower_level(unknown, self.scope.level);
                }
            }
        }
        let mut variables: Types =
            types.iter().flat_map(|&ty| self.store.unknowns(ty, inner)).collect();
        let quantified = self.take_quantified(&mut variables, mark);
        let context = self.minimal_context(&quantified);
        let dictionaries = self.scoped(|checker| {
            let dictionaries = checker.assume(&context);
            let givens = checker.scope.givens.clone();
            for wanted in &quantified {
                checker.solve_from(wanted, &givens);
            }
            Ok(dictionaries)
        })?;
        variables.iter().for_each(|&unknown| self.freeze(unknown));
        Ok(Generalised { variables, dictionaries })
    }

    /// Turns an unknown into a variable.
    pub(super) fn freeze(&self, ty: Type) {
        if let Node::Unknown(unknown) = self.store.node(ty) {
            let (name, level) = (unknown.name, unknown.level);
            let variable = Variable { name, kind: Store::STAR, level, open: false };
            self.store.set(ty, Node::Variable(variable));
        }
    }

    /// Removes the constraints that are connected to `variables`, which gains their unknowns.
    fn take_quantified(&mut self, variables: &mut Types, mark: usize) -> Vec<Wanted> {
        let inner = self.scope.level + 1;
        let mut quantified = Vec::new();
        let mut known = 0;
        while known < variables.len() {
            known = variables.len();
            for wanted in self.wanted.split_off(mark) {
                let unknowns = self.store.unknowns(wanted.constraint, inner);
                if unknowns.iter().any(|unknown| variables.contains(unknown))
                    && self.may_quantify(wanted.constraint)
                {
                    variables.extend(unknowns);
                    quantified.push(wanted);
                } else {
                    self.wanted.push(wanted);
                }
            }
        }
        quantified
    }

    /// `Num [a]` is a missing instance and not a context, unless contexts are flexible.
    fn may_quantify(&self, constraint: Type) -> bool {
        let mut escapes = false;
        self.store.visit_leaves(constraint, &mut |_, node| {
            escapes |= matches!(node, Node::Variable(inner) if inner.level > self.scope.level);
        });
        let is_concrete =
            matches!(self.store.args(constraint)[..], [only] if self.store.head(only).is_some());
        !escapes && (!is_concrete || self.has_extension("FlexibleContexts"))
    }

    /// Leaves out repeats, and superclasses of other constraints.
    pub(super) fn minimal_context(&mut self, wanted: &[Wanted]) -> Vec<Type> {
        let mut context = Vec::new();
        for wanted in wanted {
            self.add_distinct(&mut context, wanted.constraint);
        }
        let mut implied = Vec::new();
        let mut pending = context.clone();
        while let Some(constraint) = pending.pop() {
            for superclass in self.superclasses(constraint) {
                if self.add_distinct(&mut implied, superclass) {
                    pending.push(superclass);
                }
            }
        }
        context.retain(|&kept| !implied.iter().any(|&other| self.store.equal(kept, other)));
        context
    }

    pub(super) fn add_distinct(&self, constraints: &mut Vec<Type>, constraint: Type) -> bool {
        let is_new = !constraints.iter().any(|&known| self.store.equal(known, constraint));
        if is_new {
            constraints.push(constraint);
        }
        is_new
    }
}
