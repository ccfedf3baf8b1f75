//! Groups of bindings: those with signatures are checked, and the others inferred.

use rustc_hash::FxHashMap;

use super::env::{self, Equations};
use super::mentions::{self, Group};
use super::scope::dictionary_patterns;
use super::store::{Node, Type, Unknown};
use super::typed::{Binding, Function, Guard, Pattern, Site, Term, TermKind};
use super::{Checked, Checker};
use crate::core::Inline;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Ident, Name};
use crate::syntax::names::plain;

/// The signatures and pragmas of a block of bindings.
pub struct Annotations<'a> {
    signatures: FxHashMap<Name, &'a ast::Type>,
    pragmas: FxHashMap<Name, Inline>,
}

impl<'a> Annotations<'a> {
    pub fn new(bindings: &'a ast::Bindings) -> Annotations<'a> {
        let signatures = bindings.signatures.iter().map(|it| (it.name.name, &it.ty));
        let pragmas = bindings.pragmas.iter().map(|&(it, pragma)| (it.name, env::inline(pragma)));
        Annotations { signatures: signatures.collect(), pragmas: pragmas.collect() }
    }

    pub fn signature(&self, name: Name) -> Option<&'a ast::Type> {
        self.signatures.get(&name).copied()
    }

    pub fn equations(&self, name: Ident, clauses: &'a [ast::Clause]) -> Equations<'a> {
        let inline = self.pragmas.get(&name.name).copied().unwrap_or_default();
        Equations { name, clauses, inline }
    }
}

/// A member of an inferred group whose binders have their types, but whose body is unchecked.
enum Member<'a> {
    Function(Equations<'a>, Type),
    Pattern(Pattern, &'a ast::Rhs),
}

/// A binder of an inferred group, with the signature that a pattern's variable may have.
struct Binder {
    ident: Ident,
    inferred: Type,
    declared: Option<Type>,
}

impl<'a> Checker<'a> {
    /// The bindings of a `let` or `where`, in an order in which each follows those it needs.
    pub(super) fn check_bindings(&mut self, bindings: &'a ast::Bindings) -> Checked<Vec<Guard>> {
        if bindings.values.is_empty() {
            return Ok(Vec::new());
        }
        let annotations = Annotations::new(bindings);
        let values: Vec<&ast::Binding> = bindings.values.iter().collect();
        self.declare_signatures(&values, &annotations)?;
        let mut guards = Vec::new();
        for group in mentions::groups(&values, |_| true) {
            if !group.recursive {
                guards.extend(self.check_group(&group, &annotations)?.into_iter().map(Guard::Let));
                continue;
            }
            let mut checked = Vec::new();
            let is_inferred = |name| annotations.signature(name).is_none();
            for inner in mentions::groups(&group.members, is_inferred) {
                checked.extend(self.check_group(&inner, &annotations)?);
            }
            self.require_lifted(&checked, "recursively")?;
            guards.push(Guard::LetRec(checked));
        }
        Ok(guards)
    }

    pub(super) fn declare_signatures(
        &mut self,
        values: &[&'a ast::Binding],
        annotations: &Annotations<'a>,
    ) -> Checked<()> {
        for binder in values.iter().flat_map(|value| mentions::binders(value)) {
            if let Some(signature) = annotations.signature(binder.name) {
                let ty = self.signature(signature)?;
                self.env.variables.insert(binder.name, ty);
            }
        }
        Ok(())
    }

    /// A function with a signature is always alone in its group.
    pub(super) fn check_group(
        &mut self,
        group: &Group<'a>,
        annotations: &Annotations<'a>,
    ) -> Checked<Vec<Binding>> {
        if let [ast::Binding::Function(name, clauses)] = group.members[..]
            && annotations.signature(name.name).is_some()
        {
            let ty = self.env.variables[&name.name];
            let function = self.check_function(annotations.equations(*name, clauses), ty)?;
            return Ok(vec![Binding::Function(function)]);
        }
        self.infer_group(group, annotations)
    }

    pub(super) fn check_function(&mut self, source: Equations<'a>, ty: Type) -> Checked<Function> {
        let Equations { name, clauses, inline } = source;
        let term = self.check_clauses(clauses, ty, Site::Function(name.name), name.span)?;
        Ok(Function { name: name.name, ty, inline, term })
    }

    fn infer_group(
        &mut self,
        group: &Group<'a>,
        annotations: &Annotations<'a>,
    ) -> Checked<Vec<Binding>> {
        let mark = self.wanted.len();
        let id = self.group_dictionaries.len();
        self.group_dictionaries.push(Vec::new());
        let mut binders = Vec::new();
        let bindings: Vec<Binding> = self.scoped(|checker| {
            checker.scope.level += 1;
            let mut members = Vec::new();
            for value in &group.members {
                members.push(checker.declare_member(value, id, annotations, &mut binders)?);
            }
            members.into_iter().map(|member| checker.check_member(member)).collect()
        })?;

        let types: Vec<Type> = binders.iter().map(|binder| binder.inferred).collect();
        let general = self.generalise(&types, mark, self.is_restricted(group))?;
        self.group_dictionaries[id] = general.dictionaries.iter().map(|pair| pair.0).collect();
        for Binder { ident, inferred, declared } in binders {
            self.inferring.remove(&ident.name);
            let scheme = general.scheme(&mut self.store, inferred);
            match declared {
                Some(declared) => self.check_pattern_signature(ident, scheme, declared)?,
                None => drop(self.env.variables.insert(ident.name, scheme)),
            }
        }
        let add_dictionaries = |binding| match binding {
            Binding::Function(function) => {
                let ty = self.env.variables[&function.name];
                let patterns = dictionary_patterns(&general.dictionaries, function.term.span);
                let term = Term::lambda(ty, patterns, function.term);
                Binding::Function(Function { ty, term, ..function })
            }
            pattern => pattern,
        };
        Ok(bindings.into_iter().map(add_dictionaries).collect())
    }

    /// The monomorphism restriction.
    fn is_restricted(&self, group: &Group<'a>) -> bool {
        group.members.iter().any(|value| match value {
            ast::Binding::Function(_, clauses) => {
                clauses[0].patterns.is_empty() && !self.has_extension("NoMonomorphismRestriction")
            }
            ast::Binding::Pattern(..) => true,
        })
    }

    fn declare_member(
        &mut self,
        value: &'a ast::Binding,
        group: usize,
        annotations: &Annotations<'a>,
        binders: &mut Vec<Binder>,
    ) -> Checked<Member<'a>> {
        let ty = self.fresh_open();
        match value {
            ast::Binding::Function(ident, clauses) => {
                self.env.variables.insert(ident.name, ty);
                self.inferring.insert(ident.name, group);
                binders.push(Binder { ident: *ident, inferred: ty, declared: None });
                Ok(Member::Function(annotations.equations(*ident, clauses), ty))
            }
            ast::Binding::Pattern(pattern, rhs) => {
                let idents = mentions::binders(value);
                let signatures: Vec<Option<Type>> = idents
                    .iter()
                    .map(|it| annotations.signature(it.name).map(|_| self.env.variables[&it.name]))
                    .collect();
                let pattern = self.check_lazy_pattern(pattern, ty)?;
                for (ident, declared) in idents.into_iter().zip(signatures) {
                    let inferred = self.env.variables[&ident.name];
                    if let Some(declared) = declared {
                        self.env.variables.insert(ident.name, declared);
                        if self.store.as_scheme(declared).is_none() {
                            self.expect(declared, inferred, ident.span)?;
                        }
                    }
                    binders.push(Binder { ident, inferred, declared });
                }
                Ok(Member::Pattern(pattern, rhs))
            }
        }
    }

    fn check_member(&mut self, member: Member<'a>) -> Checked<Binding> {
        match member {
            Member::Function(source, ty) => self.check_function(source, ty).map(Binding::Function),
            Member::Pattern(pattern, rhs) => {
                let body = self.check_rhs(rhs, pattern.ty)?;
                let term = body.into_term(pattern.span, pattern.ty, Site::Other("pattern binding"));
                Ok(Binding::Pattern(pattern, term))
            }
        }
    }

    /// Requires what was inferred for a pattern's variable to be as general as its signature.
    fn check_pattern_signature(
        &mut self,
        at: Ident,
        inferred: Type,
        declared: Type,
    ) -> Checked<()> {
        if self.store.as_scheme(declared).is_some_and(|scheme| !scheme.context.is_empty()) {
            let name = plain(at.name);
            let title = format!("`{name}` is bound by a pattern, so it cannot be overloaded");
            return Err(Diagnostic::new(title, at.span));
        }
        self.specialise(Term::new(at.span, inferred, TermKind::Var(at.name)), declared).map(drop)
    }

    /// Unboxed values are computed where they are bound, which rules out binding them `how`.
    pub(super) fn require_lifted(&mut self, bindings: &[Binding], how: &str) -> Checked<()> {
        for binding in bindings {
            match binding {
                Binding::Function(function) => self.lifted(function.ty, function.term.span, how)?,
                Binding::Pattern(pattern, _) => self.require_lifted_pattern(pattern, how)?,
            }
        }
        Ok(())
    }

    pub(super) fn require_lifted_pattern(&mut self, pattern: &Pattern, how: &str) -> Checked<()> {
        let mut types = pattern.variables().into_iter().map(|pair| pair.1).chain([pattern.ty]);
        types.try_for_each(|ty| self.lifted(ty, pattern.span, how))
    }

    fn lifted(&mut self, ty: Type, span: Span, how: &str) -> Checked<()> {
        let ty =
            self.store.as_scheme(ty).filter(|it| it.context.is_empty()).map_or(ty, |it| it.body);
        if let Node::Unknown(unknown) = self.store.node(ty) {
            self.store
                .set(self.store.resolve(ty), Node::Unknown(Unknown { open: false, ..unknown }));
        } else if self.store.is_unlifted(ty) {
            let title =
                format!("a value of the unboxed type `{}` cannot be bound {how}", self.show(ty));
            return Err(Diagnostic::new(title, span));
        }
        Ok(())
    }
}
