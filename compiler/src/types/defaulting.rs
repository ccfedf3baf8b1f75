//! What becomes of the constraints that are left at the top level: defaulting, or an error.

use indexmap::IndexMap;

use super::solve::Wanted;
use super::store::{Node, Store, Type};
use super::wired::{self, WIRED};
use super::{Checked, Checker};
use crate::source::Diagnostic;
use crate::syntax::ast::Decl;

impl Checker<'_> {
    /// Solves the constraints of a top-level item. Those that mention unknown types wait for the
    /// end of the module, as the monomorphism restriction lets later code decide them.
    pub(super) fn settle(&mut self) -> Checked<()> {
        self.simplify(0)?;
        let is_hopeless = |wanted: &&Wanted| self.store.unknowns(wanted.constraint, 0).is_empty();
        if let Some(hopeless) = self.wanted.iter().find(is_hopeless) {
            return Err(self.missing_instance(hopeless));
        }
        self.undecided.append(&mut self.wanted);
        Ok(())
    }

    /// Section 4.3.4 of the Haskell 2010 report.
    pub(super) fn apply_defaults(&mut self) -> Checked<()> {
        if self.undecided.is_empty() && self.module.is_library {
            return Ok(());
        }
        let candidates = self.default_types()?;
        self.wanted = std::mem::take(&mut self.undecided);
        loop {
            self.simplify(0)?;
            let mut by_unknown: IndexMap<Type, Vec<Type>> = IndexMap::new();
            for wanted in &self.wanted {
                for unknown in self.store.unknowns(wanted.constraint, 0) {
                    by_unknown.entry(unknown).or_default().push(wanted.constraint);
                }
            }
            let mut progress = false;
            for (unknown, constraints) in by_unknown {
                if let Some(ty) = self.default_for(unknown, &constraints, &candidates) {
                    progress |= self.store.unify(unknown, ty).is_ok();
                }
            }
            if !progress {
                let unsolved = std::mem::take(&mut self.wanted);
                return self.report_unsolved(&unsolved);
            }
        }
    }

    fn default_types(&mut self) -> Checked<Vec<Type>> {
        let module = self.module;
        let mut declarations = module.decls.iter().filter_map(|decl| match decl {
            Decl::Default(span, types) => Some((*span, types)),
            _ => None,
        });
        let Some((first, types)) = declarations.next() else {
            return Ok(vec![self.store.con(WIRED.integer), self.store.con(WIRED.double)]);
        };
        if let Some((second, _)) = declarations.next() {
            return Err(Diagnostic::new(
                "a module may have only one `default` declaration",
                second,
            )
            .related(first, "the first"));
        }
        let mut candidates = Vec::new();
        for written in types {
            let ty = self.check_kind(written, Store::STAR)?;
            let numeric = self.store.apply(WIRED.num, &[ty]);
            if !self.holds(numeric) {
                let title = format!("the default type `{}` is not a `Num`", self.show(ty));
                return Err(Diagnostic::new(title, written.span));
            }
            candidates.push(ty);
        }
        Ok(candidates)
    }

    fn default_for(&mut self, unknown: Type, on: &[Type], candidates: &[Type]) -> Option<Type> {
        let mut classes = Vec::new();
        for &constraint in on {
            let class = self.class_of(constraint);
            let is_plain =
                matches!(self.store.args(constraint)[..], [arg] if self.store.equal(arg, unknown));
            if !(is_plain && class.module.is_library && wired::is_standard_class(class.name)) {
                return None;
            }
            if !classes.contains(&class.name) {
                classes.push(class.name);
            }
        }
        classes.iter().find(|&&class| wired::is_numeric_class(class))?;
        candidates.iter().copied().find(|&candidate| {
            classes.iter().all(|&class| {
                let constraint = self.store.apply(class, &[candidate]);
                self.holds(constraint)
            })
        })
    }

    /// Whether an instance applies; its context is left to the solver.
    fn holds(&self, constraint: Type) -> bool {
        !self.matching_instances(constraint).is_empty()
    }

    /// A missing instance is reported first, as it is often why something else is ambiguous.
    fn report_unsolved(&self, unsolved: &[Wanted]) -> Checked<()> {
        let open_argument = |wanted: &Wanted| {
            let args = self.store.args(wanted.constraint);
            let is_open = |&arg: &Type| matches!(self.store.head_node(arg), Node::Unknown(_));
            Some(self.store.unknowns(args.into_iter().find(is_open)?, 0)[0])
        };
        if let Some(missing) = unsolved.iter().find(|wanted| open_argument(wanted).is_none()) {
            return Err(self.missing_instance(missing));
        }
        match unsolved.iter().find_map(|wanted| Some((wanted, open_argument(wanted)?))) {
            Some((wanted, unknown)) => Err(self.ambiguous(wanted, unknown)),
            None => Ok(()),
        }
    }
}
