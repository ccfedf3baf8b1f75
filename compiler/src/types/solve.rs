//! Solving class constraints from what is given, from instances and by functional dependencies.

use std::rc::Rc;

use super::env::{Class, InstanceId};
use super::scope::Givens;
use super::store::{Level, Substitution, Type, pair_up};
use super::typed::{Evidence, Solution, Term, TermKind};
use super::wired::WIRED;
use super::{Checked, Checker};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::Name;

/// Instances whose contexts grow could otherwise be applied for ever.
const MAX_DEPTH: usize = 200;

#[derive(Clone)]
pub struct Wanted {
    pub constraint: Type,
    pub evidence: Evidence,
    pub givens: Givens,
    pub level: Level,
    pub span: Span,
    pub cause: Cause,
    /// The constraint that the code itself asked for, `depth` instances ago.
    pub root: Type,
    pub depth: usize,
}

#[derive(Clone, Copy)]
pub enum Cause {
    Use(Name),
    Deriving,
    Other(&'static str),
}

impl<'a> Checker<'a> {
    pub(super) fn add_evidence(&mut self, ty: Type, solution: Option<Solution>) -> Evidence {
        self.evidence.push((ty, solution));
        Evidence(self.evidence.len() - 1)
    }

    pub(super) fn want(&mut self, constraint: Type, cause: Cause, span: Span) -> Evidence {
        let evidence = self.add_evidence(constraint, None);
        let (givens, level) = (self.scope.givens.clone(), self.scope.level);
        let root = constraint;
        self.wanted.push(Wanted {
            constraint,
            evidence,
            givens,
            level,
            span,
            cause,
            root,
            depth: 0,
        });
        evidence
    }

    pub(super) fn want_class(
        &mut self,
        class: Symbol,
        ty: Type,
        cause: Cause,
        at: Span,
    ) -> Evidence {
        let constraint = self.store.apply(class, &[ty]);
        self.want(constraint, cause, at)
    }

    pub(super) fn want_all(
        &mut self,
        context: &[Type],
        substitution: &Substitution,
        cause: Cause,
        span: Span,
    ) -> Vec<Term> {
        let want = |&constraint: &Type| {
            let constraint = self.store.substitute(constraint, substitution);
            let evidence = self.want(constraint, cause, span);
            self.dictionary(evidence, span)
        };
        context.iter().map(want).collect()
    }

    pub(super) fn dictionary(&self, evidence: Evidence, span: Span) -> Term {
        Term::new(span, self.evidence[evidence.0].0, TermKind::Dictionary(evidence))
    }

    /// `method dictionary args`, of type `ty`.
    pub(super) fn call_method(
        &self,
        (method, evidence): (Symbol, Evidence),
        mut args: Vec<Term>,
        ty: Type,
        span: Span,
    ) -> Term {
        args.insert(0, self.dictionary(evidence, span));
        Term::call_global(span, ty, method, args)
    }

    pub(super) fn class_of(&self, constraint: Type) -> Rc<Class<'a>> {
        let class = self.store.head(constraint).and_then(|name| self.env.classes.get(&name));
        class.expect("a constraint applies a class").clone()
    }

    pub(super) fn superclasses(&mut self, constraint: Type) -> Vec<Type> {
        let class = self.class_of(constraint);
        let substitution = pair_up(&class.params, &self.store.args(constraint));
        self.store.substitute_all(&class.superclasses, &substitution)
    }

    pub(super) fn proves(&self, evidence: Evidence, constraint: Type) -> bool {
        self.store.equal(self.evidence[evidence.0].0, constraint)
    }

    /// Solves what it can of the constraints from `mark` on, and leaves the rest there.
    pub(super) fn simplify(&mut self, mark: usize) -> Checked<()> {
        loop {
            let mut stack = self.wanted.split_off(mark);
            stack.reverse();
            while let Some(wanted) = stack.pop() {
                if self.solve_from(&wanted, &wanted.givens) {
                    continue;
                }
                match self.find_instance(&wanted)? {
                    Some((id, found)) => stack.extend(self.use_instance(&wanted, id, found)?),
                    None => self.wanted.push(wanted),
                }
            }
            if !self.improve(mark)? {
                return Ok(());
            }
        }
    }

    pub(super) fn solve_from(&mut self, wanted: &Wanted, givens: &Givens) -> bool {
        let given = givens.iter().find(|&given| self.proves(given, wanted.constraint));
        if let Some(given) = given {
            self.evidence[wanted.evidence.0].1 = self.evidence[given.0].1.clone();
        }
        given.is_some()
    }

    /// The instances whose heads match `constraint`. The library is checked after the user's
    /// modules, but must not see their instances.
    pub(super) fn matching_instances(&self, constraint: Type) -> Vec<(InstanceId, Substitution)> {
        let (class, head) = self.instance_key(constraint);
        let keys = head.map(|head| (class, Some(head))).into_iter().chain([(class, None)]);
        keys.filter_map(|key| self.env.instances_by_head.get(&key))
            .flatten()
            .filter(|id| !self.module.is_library || self.env.instances[id.0].module.is_library)
            .filter_map(|&id| {
                let mut found = Substitution::new();
                let head = self.env.instances[id.0].head;
                self.store.matches(head, constraint, &mut found).then_some((id, found))
            })
            .collect()
    }

    pub(super) fn instance_key(&self, constraint: Type) -> (Symbol, Option<Symbol>) {
        let last = self.store.args(constraint).pop();
        (self.class_of(constraint).name, last.and_then(|last| self.store.head(last)))
    }

    fn find_instance(&mut self, wanted: &Wanted) -> Checked<Option<(InstanceId, Substitution)>> {
        let mut matching = self.matching_instances(wanted.constraint);
        if matching.is_empty()
            && let (class, Some(head)) = self.instance_key(wanted.constraint)
            && class == WIRED.typeable
        {
            self.add_typeable(head, wanted.constraint);
            matching = self.matching_instances(wanted.constraint);
        }
        if matching.len() <= 1 {
            return Ok(matching.pop());
        }
        let title = format!("overlapping instances for `{}`", self.show(wanted.constraint));
        Err(matching.iter().fold(Diagnostic::new(title, wanted.span), |error, (id, _)| {
            error.related(self.env.instances[id.0].span, "this instance matches")
        }))
    }

    /// Gives the instance's context, the last constraint first.
    fn use_instance(
        &mut self,
        wanted: &Wanted,
        id: InstanceId,
        mut found: Substitution,
    ) -> Checked<Vec<Wanted>> {
        if wanted.depth == MAX_DEPTH {
            let title = format!("solving `{}` does not end", self.show(wanted.root));
            return Err(Diagnostic::new(title, wanted.span)
                .note(format!("it needs instances nested more than {MAX_DEPTH} deep")));
        }
        let instance = self.env.instances[id.0].clone();
        self.complete(&mut found, &instance.variables, wanted.level);
        let mut context = Vec::new();
        for &constraint in &instance.context {
            let constraint = self.store.substitute(constraint, &found);
            let evidence = self.add_evidence(constraint, None);
            context.push(Wanted {
                constraint,
                evidence,
                depth: wanted.depth + 1,
                ..wanted.clone()
            });
        }
        let arguments = context.iter().map(|wanted| wanted.evidence).collect();
        self.evidence[wanted.evidence.0].1 = Some(Solution::Instance(id, arguments));
        context.reverse();
        Ok(context)
    }

    /// Adds an unknown for each of `variables` that matching has not found.
    fn complete(&mut self, found: &mut Substitution, variables: &[Type], level: Level) {
        for &variable in variables {
            if found.iter().all(|pair| pair.0 != variable) {
                found.extend(self.unknowns_for(&[variable], level));
            }
        }
    }

    /// Applies functional dependencies to the constraints from `mark` on, and tells whether that
    /// found any of their unknowns.
    fn improve(&mut self, mark: usize) -> Checked<bool> {
        let dependent: Vec<Wanted> = self.wanted[mark..]
            .iter()
            .filter(|wanted| !self.class_of(wanted.constraint).dependencies.is_empty())
            .cloned()
            .collect();
        let unknowns: Vec<Type> =
            dependent.iter().flat_map(|wanted| self.store.unknowns(wanted.constraint, 0)).collect();
        let mut earlier: Vec<Type> = Vec::new();
        for wanted in &dependent {
            let givens = wanted.givens.iter().map(|given| self.evidence[given.0].0);
            let others: Vec<Type> = givens.chain(earlier.iter().copied()).collect();
            self.improve_one(wanted, &others)?;
            if !earlier.iter().any(|&other| self.store.equal(other, wanted.constraint)) {
                earlier.push(wanted.constraint);
            }
        }
        Ok(unknowns.iter().any(|&unknown| self.store.resolve(unknown) != unknown))
    }

    fn improve_one(&mut self, wanted: &Wanted, others: &[Type]) -> Checked<()> {
        let class = self.class_of(wanted.constraint);
        let args = self.store.args(wanted.constraint);
        let instances = self.env.instances_by_class.get(&class.name).cloned().unwrap_or_default();
        for (from, to) in &class.dependencies {
            let mut agreeing: Vec<Type> = Vec::new();
            for &other in others {
                let theirs = self.store.args(other);
                if self.store.head(other) == Some(class.name)
                    && from.iter().all(|&at| self.store.equal(theirs[at], args[at]))
                {
                    agreeing.push(other);
                }
            }
            for id in &instances {
                let instance = self.env.instances[id.0].clone();
                let (theirs, mut found) = (self.store.args(instance.head), Substitution::new());
                if from.iter().all(|&at| self.store.matches(theirs[at], args[at], &mut found)) {
                    self.complete(&mut found, &instance.variables, wanted.level);
                    agreeing.push(self.store.substitute(instance.head, &found));
                }
            }
            for other in agreeing {
                let theirs = self.store.args(other);
                for &at in to {
                    self.expect(theirs[at], args[at], wanted.span).map_err(|error| {
                        error.note(format!(
                            "a functional dependency of `{}` demands it",
                            self.show(other)
                        ))
                    })?;
                }
            }
        }
        Ok(())
    }
}
