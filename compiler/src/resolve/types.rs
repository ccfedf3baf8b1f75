//! Names in types, and the forms of constraint and instance that need an extension.

use super::entities::global;
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::syntax::Extension;
use crate::syntax::ast::{Type, TypeKind};

impl Resolver<'_> {
    pub fn ty(&mut self, ty: &mut Type) {
        match &mut ty.kind {
            TypeKind::Var(_) => {}
            TypeKind::Con(name) => self.top_level(Namespace::Type, name, ty.span),
            TypeKind::App(head, args) => {
                self.ty(head);
                args.iter_mut().for_each(|arg| self.ty(arg));
            }
            TypeKind::Function(from, to) => {
                self.ty(from);
                self.ty(to);
            }
            TypeKind::List(inner) | TypeKind::Forall(_, inner) => self.ty(inner),
            TypeKind::Tuple(components) | TypeKind::UnboxedTuple(components) => {
                components.iter_mut().for_each(|component| self.ty(component));
            }
            TypeKind::Qualified(context, body) => {
                self.context(context);
                self.ty(body);
            }
        }
    }

    pub fn context(&mut self, context: &mut [Type]) {
        for constraint in context {
            self.ty(constraint);
            if !spine(constraint).1.iter().all(|arg| matches!(spine(arg).0.kind, TypeKind::Var(_)))
            {
                let what = "a constraint on a type that is not a variable";
                self.require(Extension::FlexibleContexts, what, constraint.span);
            }
        }
    }

    pub fn instance_context(&mut self, context: &mut [Type]) {
        if self.extensions.has(Extension::UndecidableInstances) {
            context.iter_mut().for_each(|constraint| self.ty(constraint));
        } else {
            self.context(context);
        }
    }

    /// Haskell 2010 allows only a type constructor applied to distinct variables.
    pub fn instance_argument(&mut self, arg: &mut Type) {
        self.ty(arg);
        let (head, args) = spine(arg);
        let parts: Vec<&Type> = match &head.kind {
            TypeKind::Con(name) => {
                if global(*name).is_some_and(|name| self.entities.synonyms.contains_key(&name))
                    && !self.extensions.has(Extension::TypeSynonymInstances)
                {
                    let what = "an instance for a type synonym";
                    self.require(Extension::FlexibleInstances, what, arg.span);
                }
                args.iter().collect()
            }
            TypeKind::List(element) => vec![element],
            TypeKind::Function(from, to) => vec![from, to],
            TypeKind::Tuple(components) => components.iter().collect(),
            _ => vec![head, head],
        };
        let mut seen = rustc_hash::FxHashSet::default();
        if !parts.iter().all(|part| matches!(part.kind, TypeKind::Var(name) if seen.insert(name))) {
            let what =
                "an instance for anything but a type constructor applied to distinct variables";
            self.require(Extension::FlexibleInstances, what, arg.span);
        }
    }
}

/// The head of an application and its arguments, of which there may be none.
pub fn spine(ty: &Type) -> (&Type, &[Type]) {
    match &ty.kind {
        TypeKind::App(head, args) => (head, args),
        _ => (ty, &[]),
    }
}
