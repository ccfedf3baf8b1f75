//! What is in scope at a place, and the two ways to open a `forall`: instantiating it for a use,
//! and making its variables rigid to check a definition.

use std::rc::Rc;
use std::sync::LazyLock;

use super::env::Constructor;
use super::solve::Cause;
use super::store::{Level, Node, Substitution, Type, Unknown, Variable, pair_up};
use super::typed::{Evidence, Pattern, Solution, Term, TermKind};
use super::{Checked, Checker, errors};
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::Name;

/// What messages call an unknown type that does not stand for a type variable.
static ANONYMOUS: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("t"));

#[derive(Clone, Default)]
pub struct Scope {
    pub level: Level,
    pub givens: Givens,
    /// How many of `Checker::type_variables` belong to it.
    type_variables: usize,
}

/// The constraints that may be assumed, the innermost first.
#[derive(Clone, Default)]
pub struct Givens(Option<Rc<(Evidence, Givens)>>);

impl Givens {
    pub fn iter(&self) -> impl Iterator<Item = Evidence> {
        std::iter::successors(self.0.as_deref(), |link| link.1.0.as_deref()).map(|link| link.0)
    }
}

/// A type variable that signatures may mention.
#[derive(Clone, Copy)]
pub struct TypeVariable {
    pub name: Symbol,
    pub ty: Type,
    pub kind: Type,
}

impl Checker<'_> {
    pub(super) fn has_extension(&self, name: &str) -> bool {
        self.module.extensions.iter().any(|extension| extension.as_str() == name)
    }

    pub(super) fn has_scoped_variables(&self) -> bool {
        self.module.is_library || self.has_extension("ScopedTypeVariables")
    }

    /// Runs `check`, and then forgets whatever it brought into scope.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.scope.clone();
        let outcome = check(self);
        self.restore(outer);
        outcome
    }

    pub(super) fn restore(&mut self, scope: Scope) {
        self.type_variables.truncate(scope.type_variables);
        self.scope = scope;
    }

    pub(super) fn name_type(&mut self, variable: TypeVariable) {
        self.type_variables.push(variable);
        self.scope.type_variables = self.type_variables.len();
    }

    /// Lets signatures mention `variable` by its own name.
    pub(super) fn name_variable(&mut self, variable: Type) {
        let Variable { name, kind, .. } = self.store.as_variable(variable);
        self.name_type(TypeVariable { name, ty: variable, kind });
    }

    /// An unknown type of boxed values.
    pub(super) fn fresh(&mut self) -> Type {
        self.store.unknown(Unknown { name: *ANONYMOUS, level: self.scope.level, open: false })
    }

    /// An unknown type of an expression.
    pub(super) fn fresh_open(&mut self) -> Type {
        self.store.unknown(Unknown { name: *ANONYMOUS, level: self.scope.level, open: true })
    }

    pub fn fresh_local(&mut self, text: &str) -> Name {
        self.next_local -= 1;
        Name::Local(text.into(), self.next_local)
    }

    /// A new variable, as a pattern and as a term.
    pub fn temporary(&mut self, text: &str, ty: Type, span: Span) -> (Pattern, Term) {
        let name = self.fresh_local(text);
        (Pattern::var(span, ty, name), Term::new(span, ty, TermKind::Var(name)))
    }

    pub fn constructor(&mut self, name: Symbol, span: Span) -> Checked<Rc<Constructor>> {
        self.env.ensure_tuple(&mut self.store, name);
        self.env.constructors.get(&name).cloned().ok_or_else(|| errors::not_in_library(name, span))
    }

    /// An unknown for each of `variables`.
    pub(super) fn unknowns_for(&mut self, variables: &[Type], level: Level) -> Substitution {
        let unknown_for = |&variable: &Type| {
            let Variable { name, open, .. } = self.store.as_variable(variable);
            (variable, self.store.unknown(Unknown { name, level, open }))
        };
        variables.iter().map(unknown_for).collect()
    }

    /// Removes the outer quantifiers of a term's type, and applies it to their dictionaries.
    pub(super) fn instantiate(&mut self, term: Term, cause: Cause) -> Term {
        let (dictionaries, ty) = self.instantiate_type(term.ty, cause, term.span);
        term.applied(dictionaries, ty)
    }

    pub(super) fn instantiate_type(
        &mut self,
        mut ty: Type,
        cause: Cause,
        span: Span,
    ) -> (Vec<Term>, Type) {
        let mut dictionaries = Vec::new();
        while let Some(scheme) = self.store.as_scheme(ty) {
            let substitution = self.unknowns_for(&scheme.variables, self.scope.level);
            dictionaries.extend(self.want_all(&scheme.context, &substitution, cause, span));
            ty = self.store.substitute(scheme.body, &substitution);
        }
        (dictionaries, ty)
    }

    /// `term` at the type `ty`, which must be an instance of its own.
    pub(super) fn specialise(&mut self, term: Term, ty: Type) -> Checked<Term> {
        self.scoped(|checker| {
            let (dictionaries, expected) = checker.skolemise(ty);
            let term = checker.instantiate(term, Cause::Other("this signature"));
            checker.expect(expected, term.ty, term.span)?;
            Ok(Term::lambda(ty, dictionary_patterns(&dictionaries, term.span), term))
        })
    }

    /// Enters a deeper level, with a rigid variable for each of `variables`.
    pub(super) fn make_rigid(&mut self, variables: &[Type], scoped: bool) -> Substitution {
        self.scope.level += 1;
        let level = self.scope.level;
        let rigid: Vec<Type> =
            variables.iter().map(|&variable| self.store.copy_variable(variable, level)).collect();
        if scoped {
            rigid.iter().for_each(|&variable| self.name_variable(variable));
        }
        pair_up(variables, &rigid)
    }

    /// Enters the outer quantifiers of `ty`, and gives their dictionary parameters.
    pub(super) fn skolemise(&mut self, mut ty: Type) -> (Vec<(Name, Type)>, Type) {
        let mut dictionaries = Vec::new();
        while let Some(scheme) = self.store.as_scheme(ty) {
            let substitution = self.make_rigid(&scheme.variables, scheme.scoped);
            let context = self.store.substitute_all(&scheme.context, &substitution);
            dictionaries.extend(self.assume(&context));
            ty = self.store.substitute(scheme.body, &substitution);
        }
        (dictionaries, ty)
    }

    /// Brings `context` and its superclasses into scope, and names a parameter for each constraint.
    pub(super) fn assume(&mut self, context: &[Type]) -> Vec<(Name, Type)> {
        let mut parameters = Vec::new();
        let mut closure = Vec::new();
        for &constraint in context {
            let name = self.fresh_local("d");
            parameters.push((name, constraint));
            closure.push(self.add_evidence(constraint, Some(Solution::Parameter(name))));
        }
        // Breadth first, so that the shortest path to each superclass is the one kept.
        let mut next = 0;
        while let Some(&evidence) = closure.get(next) {
            let constraint = self.evidence[evidence.0].0;
            let class = self.class_of(constraint).name;
            for (position, superclass) in self.superclasses(constraint).into_iter().enumerate() {
                if !closure.iter().any(|&known| self.proves(known, superclass)) {
                    let solution = Solution::Superclass(class, position, evidence);
                    closure.push(self.add_evidence(superclass, Some(solution)));
                }
            }
            next += 1;
        }
        for evidence in closure {
            let outer = std::mem::take(&mut self.scope.givens);
            self.scope.givens = Givens(Some(Rc::new((evidence, outer))));
        }
        parameters
    }

    /// The parameter and result of a function type; an unknown type becomes one.
    pub(super) fn split_function(&mut self, ty: Type) -> Option<(Type, Type)> {
        if let Some(parts) = self.store.as_function(ty) {
            return Some(parts);
        }
        if !matches!(self.store.head_node(ty), Node::Unknown(_)) {
            return None;
        }
        let (parameter, result) = (self.fresh_open(), self.fresh_open());
        let function = self.store.function(parameter, result);
        self.store.unify(ty, function).ok().map(|()| (parameter, result))
    }
}

/// Binds each dictionary parameter.
pub fn dictionary_patterns(dictionaries: &[(Name, Type)], span: Span) -> Vec<Pattern> {
    dictionaries.iter().map(|&(name, ty)| Pattern::var(span, ty, name)).collect()
}
