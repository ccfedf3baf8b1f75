//! The heads of instances.

use std::rc::Rc;

use super::env::{Class, Instance, InstanceBody, InstanceId, Item, global};
use super::store::{Store, Substitution, Type};
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, InstanceDecl, InstanceKind, TypeKind};
use crate::syntax::names::plain;

/// An instance without what its class and its module tell.
pub struct Head<'a> {
    pub variables: Vec<Type>,
    pub context: Vec<Type>,
    pub head: Type,
    pub body: InstanceBody<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_instances(&mut self) -> Checked<()> {
        let mut derived = Vec::new();
        for decl in &self.module.decls {
            let Decl::Instance(decl) = decl else { continue };
            let class = self.instance_class(decl)?;
            if class.name == WIRED.typeable {
                if decl.kind == InstanceKind::Written {
                    let title = "instances of `Typeable` are made by the compiler";
                    return Err(Diagnostic::new(title, decl.span).hint("remove this instance"));
                }
                continue;
            }
            let (head, needs) = self.scoped(|checker| match decl.kind {
                InstanceKind::Written => Ok((checker.written_head(decl)?, Vec::new())),
                _ => checker.derived_head(decl, &class),
            })?;
            self.reject_conflict(head.head, &head.variables, decl.span)?;
            let id = self.add_instance(head, decl.span, self.module);
            self.items.extend((0..class.size()).map(|position| Item::InstanceField(id, position)));
            if !needs.is_empty() {
                derived.push((id, needs));
            }
        }
        // Parameters were made in the types' dependency order, in which contexts settle soonest.
        derived.sort_by_key(|(id, _)| self.env.instances[id.0].variables.first().copied());
        self.infer_contexts(&derived)
    }

    fn instance_class(&self, decl: &InstanceDecl) -> Checked<Rc<Class<'a>>> {
        self.env.classes.get(&global(decl.class.name)).cloned().ok_or_else(|| {
            let title = format!("`{}` is a type and not a class", plain(decl.class.name));
            Diagnostic::new(title, decl.class.span)
        })
    }

    /// The class of `decl` applied to `args`, and the kind of that.
    pub(super) fn apply_class(
        &mut self,
        decl: &InstanceDecl,
        args: &[ast::Type],
    ) -> Checked<(Type, Type)> {
        let class = ast::Type { span: decl.class.span, kind: TypeKind::Con(decl.class.name) };
        self.convert_application(&class, &args.iter().collect::<Vec<_>>())
    }

    fn written_head(&mut self, decl: &'a InstanceDecl) -> Checked<Head<'a>> {
        let variables = self.bind_params(&self.unbound(decl.args.iter().chain(&decl.context)))?;
        let (head, kind) = self.apply_class(decl, &decl.args)?;
        self.expect_kind(Store::CONSTRAINT, head, kind, decl.span)?;
        let context = self.context(&decl.context)?;
        let whole = self.store.forall(variables.clone(), context.clone(), head);
        self.reject_ambiguous(whole, decl.span)?;
        Ok(Head { variables, context, head, body: InstanceBody::Written(&decl.body) })
    }

    /// Rejects a repeated instance, and one that breaks a functional dependency.
    fn reject_conflict(&mut self, head: Type, variables: &[Type], span: Span) -> Checked<()> {
        let class = self.class_of(head);
        for (id, _) in self.matching_instances(head) {
            let other = &self.env.instances[id.0];
            if self.store.matches(head, other.head, &mut Substitution::new()) {
                let title = format!("there is already an instance `{}`", self.show(head));
                return Err(Diagnostic::new(title, span).related(other.span, "the other instance"));
            }
        }
        for (from, to) in &class.dependencies {
            for id in self.env.instances_by_class.get(&class.name).cloned().unwrap_or_default() {
                let other = self.env.instances[id.0].clone();
                let unknowns = self.unknowns_for(&[variables, &other.variables].concat(), 0);
                let [ours, theirs] = [head, other.head].map(|head| {
                    let head = self.store.substitute(head, &unknowns);
                    self.store.args(head)
                });
                let mut agree = |positions: &[usize]| {
                    positions.iter().all(|&at| self.store.unify(ours[at], theirs[at]).is_ok())
                };
                if agree(from) && !agree(to) {
                    let title = "these instances break their class's functional dependency";
                    return Err(Diagnostic::new(title, span).related(other.span, "the other one"));
                }
            }
        }
        Ok(())
    }

    fn add_instance(&mut self, head: Head<'a>, span: Span, module: &'a ast::Module) -> InstanceId {
        let Head { variables, context, head, body } = head;
        let class = self.class_of(head);
        let id = InstanceId(self.env.instances.len());
        self.env.instances_by_class.entry(class.name).or_default().push(id);
        let key = self.instance_key(head);
        self.env.instances_by_head.entry(key).or_default().push(id);
        let name = self.instance_name(class.name, head);
        let instance = Instance { name, span, class, variables, context, head, body, module };
        self.env.instances.push(Rc::new(instance));
        id
    }

    /// `Base.Show@Maybe`, with a number after it if that is taken.
    fn instance_name(&mut self, class: Symbol, head: Type) -> Symbol {
        let mut name = class.to_string();
        for arg in self.store.args(head) {
            name.push('@');
            name.push_str(self.store.head(arg).map_or("_", unqualified));
        }
        let plain = Symbol::new(&name);
        let uses = self.instance_names.entry(plain).or_default();
        *uses += 1;
        if *uses == 1 { plain } else { format!("{name}@{uses}").into() }
    }

    /// Declares `instance (Typeable a, ..) => Typeable (T a ..)`, which `constraint` needs.
    pub(super) fn add_typeable(&mut self, constructor: Symbol, constraint: Type) {
        let arity = self.store.args(self.store.args(constraint)[0]).len();
        let variables: Vec<Type> =
            (0..arity).map(|_| self.store.variable("a".into(), Store::STAR, 0)).collect();
        let context = variables.iter().map(|&it| self.store.apply(WIRED.typeable, &[it])).collect();
        let applied = self.store.apply(constructor, &variables);
        let head = self.store.apply(WIRED.typeable, &[applied]);
        let module = self.class_of(constraint).module;
        let body = InstanceBody::Typeable(constructor);
        self.add_instance(Head { variables, context, head, body }, Span::NOWHERE, module);
    }
}
