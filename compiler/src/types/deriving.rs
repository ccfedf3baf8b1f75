//! The heads of derived instances, and their contexts: the least that their bodies need.

use std::rc::Rc;

use super::env::{Class, DataType, InstanceBody, InstanceId, global};
use super::instances::Head;
use super::solve::Cause;
use super::store::{Node, Type};
use super::wired::{self, WIRED, unqualified};
use super::{Checked, Checker};
use crate::source::Diagnostic;
use crate::syntax::ast::{InstanceDecl, InstanceKind, TypeKind};

impl<'a> Checker<'a> {
    /// The head, with an empty context, and the constraints that the context must imply.
    pub(super) fn derived_head(
        &mut self,
        decl: &'a InstanceDecl,
        class: &Class<'a>,
    ) -> Checked<(Head<'a>, Vec<Type>)> {
        let Some((last, leading)) = decl.args.split_last() else { unreachable!("no type") };
        let TypeKind::Con(name) = last.kind else { unreachable!("not a bare constructor") };
        let name = global(name);
        let data_kind = self.kind_of(name, decl.span)?;
        let data = self.env.data_types[&name].clone();
        let refuse = |why: &str| {
            let (class, name) = (unqualified(class.name), unqualified(name));
            Diagnostic::new(format!("cannot derive `{class}` for `{name}`"), decl.span).label(why)
        };

        data.params.iter().for_each(|&param| self.name_variable(param));
        let (partial, class_kind) = self.apply_class(decl, leading)?;
        let [wanted_kind] = self.store.signature_parts(class_kind).0[..] else {
            return Err(refuse("the class must be given all of its arguments but the last"));
        };
        let dropped = self.store.signature_parts(wanted_kind).0.len();
        let kept = data.params.len().checked_sub(dropped);
        let kept = kept.ok_or_else(|| refuse("the type has too few parameters"))?;
        let (variables, dropped) = data.params.split_at(kept);
        let applied = self.store.apply(name, variables);
        let (kinds, result) = self.store.signature_parts(data_kind);
        let kind = self.store.functions(&kinds[kept..], result);
        self.expect_kind(wanted_kind, applied, kind, decl.span)?;
        let head = self.store.app(partial, applied);

        let mut needs = self.superclasses(head);
        needs.extend(&data.context);
        let body = if decl.kind == InstanceKind::Newtype {
            let representation = self
                .eta_reduce(data.constructors[0].fields[0].ty, dropped)
                .ok_or_else(|| refuse("its field does not end in the type's last parameters"))?;
            let source = self.store.app(partial, representation);
            needs.push(source);
            InstanceBody::Newtype(source)
        } else {
            for ty in self.constrained_types(&data, dropped.last().copied()) {
                let constraint = self.store.app(partial, ty);
                self.add_distinct(&mut needs, constraint);
            }
            InstanceBody::Derived(&decl.body)
        };
        // What has no variables is left to the checking of the methods.
        if variables.is_empty() {
            needs.clear();
        }
        Ok((Head { variables: variables.to_vec(), context: Vec::new(), head, body }, needs))
    }

    /// `f`, if `ty` is `f a b` for these `params` and `f` does not mention them.
    fn eta_reduce(&self, ty: Type, params: &[Type]) -> Option<Type> {
        let reduced = params.iter().try_rfold(ty, |ty, &param| match self.store.node(ty) {
            Node::App(function, argument) if self.store.equal(argument, param) => Some(function),
            _ => None,
        })?;
        params.iter().all(|&param| !self.store.mentions(reduced, param)).then_some(reduced)
    }

    /// The fields' types or, for a class that maps over `last`, the containers that hold it.
    fn constrained_types(&self, data: &DataType, last: Option<Type>) -> Vec<Type> {
        let fields = data.constructors.iter().flat_map(|it| &it.fields).map(|field| field.ty);
        let Some(last) = last else { return fields.collect() };
        let (mut pending, mut containers): (Vec<Type>, _) = (fields.collect(), Vec::new());
        while let Some(ty) = pending.pop() {
            let is_built_in = |head| head == WIRED.arrow || wired::tuple_width(head).is_some();
            if self.store.head(ty).is_some_and(is_built_in) {
                pending.extend(self.store.args(ty));
            } else if let Node::App(container, element) = self.store.node(ty)
                && self.store.mentions(element, last)
            {
                containers.push(container);
                pending.push(element);
            }
        }
        containers
    }

    /// Grows the contexts until each implies what its instance needs. A constraint that no
    /// context may hold is left out, and reported when the methods are checked.
    pub(super) fn infer_contexts(&mut self, derived: &[(InstanceId, Vec<Type>)]) -> Checked<()> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, needs) in derived {
                let instance = self.env.instances[id.0].clone();
                for &constraint in instance.context.iter().chain(needs) {
                    self.want(constraint, Cause::Deriving, instance.span);
                }
                self.simplify(0)?;
                let mut unsolved = std::mem::take(&mut self.wanted);
                unsolved.retain(|wanted| {
                    let is_variable =
                        |&arg: &Type| instance.variables.contains(&self.store.resolve(arg));
                    self.store.args(wanted.constraint).iter().all(is_variable)
                });
                let context = self.minimal_context(&unsolved);
                let is_old =
                    |&new: &Type| instance.context.iter().any(|&old| self.store.equal(old, new));
                if !context.iter().all(is_old) {
                    Rc::make_mut(&mut self.env.instances[id.0]).context = context;
                    changed = true;
                }
            }
        }
        Ok(())
    }
}
