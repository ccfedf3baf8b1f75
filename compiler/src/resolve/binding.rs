//! Groups of bindings, at the top level and in `let` and `where`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints;
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::Extension;
use crate::syntax::ast::{
    Binding, Bindings, Clause, ExprKind, Guarded, Ident, Name, Pat, PatKind, Rhs, TypeKind,
};
use crate::syntax::names::{plain, quoted};

impl Resolver<'_> {
    pub fn top_level_bindings(&mut self, bindings: &mut Bindings) {
        let declared_otherwise = self.scope.own[Namespace::Value].len();
        self.binds_top_level = true;
        self.binders(bindings);
        self.binds_top_level = false;
        self.annotations(bindings, |resolver, text, any_value| {
            let (index, _, &global) = resolver.scope.own[Namespace::Value].get_full(&text)?;
            (any_value || index >= declared_otherwise).then_some(Name::Global(global))
        });
        self.bodies(bindings);
    }

    /// Leaves the names in scope.
    pub fn local_bindings(&mut self, bindings: &mut Bindings) {
        if bindings.values.len() + bindings.signatures.len() + bindings.fixities.len() == 0 {
            return bindings.pragmas.clear();
        }
        self.locals.start_group();
        self.binders(bindings);
        self.annotations(bindings, |resolver, text, _| {
            resolver.locals.in_group(text).map(|local| local.binder.name)
        });
        for &(operator, fixity) in &bindings.fixities {
            if let Some(local) = self.locals.in_group(plain(operator.name)) {
                local.fixity = Some(fixity);
            }
        }
        self.bodies(bindings);
        if self.extensions.has(Extension::Strict) {
            self.make_bindings_strict(bindings);
        }
    }

    fn binders(&mut self, bindings: &mut Bindings) {
        for binding in &mut bindings.values {
            match binding {
                Binding::Function(ident, _) => self.bind(&mut ident.name, ident.span),
                Binding::Pattern(pattern, _) => self.pattern(pattern),
            }
        }
    }

    /// Attaches signatures, fixities and pragmas to the group's names. `find` looks one up; its
    /// flag says that a constructor, field or method will do as well as a binding.
    fn annotations(
        &mut self,
        bindings: &mut Bindings,
        find: impl Fn(&mut Self, Symbol, bool) -> Option<Name>,
    ) {
        let Bindings { values, signatures, fixities, pragmas } = bindings;
        let signed = signatures.iter_mut().map(|signature| ("type signature", &mut signature.name));
        let operators = fixities.iter_mut().map(|(name, _)| (FIXITY, name));
        let marked = pragmas.iter_mut().map(|(name, _)| ("inlining pragma", name));
        let mut seen = FxHashMap::default();
        for (what, ident) in signed.chain(operators).chain(marked) {
            let Some(name) = find(self, plain(ident.name), what == FIXITY) else {
                self.report(without_binding(what, *ident, values));
                continue;
            };
            ident.name = name;
            if let Some(first) = seen.insert((what, name), ident.span) {
                let title = format!("{} has a second {what}", quoted(*ident));
                self.report(Diagnostic::new(title, ident.span).related(first, "the first is here"));
            }
        }
        signatures.iter_mut().for_each(|signature| self.ty(&mut signature.ty));
    }

    pub fn bodies(&mut self, bindings: &mut Bindings) {
        for binding in &mut bindings.values {
            match binding {
                Binding::Function(_, clauses) => self.clauses(clauses),
                Binding::Pattern(_, rhs) => self.rhs(rhs),
            }
        }
    }

    pub fn clauses(&mut self, clauses: &mut [Clause]) {
        for clause in clauses {
            self.scoped(|resolver| {
                resolver.parameters(&mut clause.patterns);
                resolver.rhs(&mut clause.rhs);
            });
        }
    }

    fn rhs(&mut self, rhs: &mut Rhs) {
        self.scoped(|resolver| {
            resolver.local_bindings(&mut rhs.bindings);
            resolver.guarded(&mut rhs.guarded);
        });
    }

    pub fn guarded(&mut self, guarded: &mut [Guarded]) {
        for Guarded { guards, body } in guarded {
            self.statements(guards, body);
        }
    }

    pub fn scoped(&mut self, resolve: impl FnOnce(&mut Self)) {
        let mark = self.locals.mark();
        resolve(self);
        self.locals.release(mark);
    }

    /// Under `Strict`, `x = e` means `!x = e`. Lambdas and overloaded values need no evaluation.
    fn make_bindings_strict(&self, bindings: &mut Bindings) {
        let overloaded: FxHashSet<Name> = (bindings.signatures.iter())
            .filter(|s| matches!(s.ty.kind, TypeKind::Qualified(..) | TypeKind::Forall(..)))
            .map(|signature| signature.name.name)
            .collect();
        for binding in &mut bindings.values {
            if let Binding::Function(Ident { name, span }, clauses) = binding
                && !overloaded.contains(name)
                && let Some(clause) = clauses.pop_if(|clause| !is_function(clause))
            {
                *binding =
                    Binding::Pattern(Pat { span: *span, kind: PatKind::Var(*name) }, clause.rhs);
            }
            if let Binding::Pattern(pattern, _) = binding {
                super::pattern::make_strict(pattern);
            }
        }
    }
}

const FIXITY: &str = "fixity declaration";

fn is_function(clause: &Clause) -> bool {
    !clause.patterns.is_empty()
        || matches!(&clause.rhs.guarded[..], [only] if matches!(only.body.kind, ExprKind::Lambda(..)))
}

fn without_binding(what: &str, ident: Ident, values: &[Binding]) -> Diagnostic {
    let title = format!("the {what} for {} has no definition beside it", quoted(ident));
    let error = Diagnostic::new(title, ident.span);
    let next = values.iter().find_map(|binding| match binding {
        Binding::Function(name, _) if name.span > ident.span => Some(plain(name.name).as_str()),
        _ => None,
    });
    match hints::nearest(&plain(ident.name), next.into_iter()) {
        Some(near) => error.hint(format!("the definition after it is spelled `{near}`")),
        None => error,
    }
}
