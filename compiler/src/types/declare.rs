//! Declarations of data types, synonyms and classes, with their kinds inferred group by group.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::convert::children;
use super::env::{
    Class, Constructor, DataType, Equations, Field, GlobalKind, Item, Method, Synonym, global,
};
use super::store::{Node, Store, Type};
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker};
use crate::graph;
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, Ident, Name, TypeKind, TypeParam};
use crate::syntax::names::plain;

#[derive(Clone, Copy)]
struct TypeDecl<'a> {
    name: Ident,
    params: &'a [TypeParam],
    decl: &'a Decl,
}

impl<'a> TypeDecl<'a> {
    fn new(decl: &'a Decl) -> Option<TypeDecl<'a>> {
        let (name, params) = match decl {
            Decl::Data(data) => (data.name, &data.params),
            Decl::Synonym(synonym) => (synonym.name, &synonym.params),
            Decl::Class(class) => (class.name, &class.params),
            _ => return None,
        };
        Some(TypeDecl { name, params, decl })
    }

    /// Every type that is written in it.
    fn types(self) -> Vec<&'a ast::Type> {
        match self.decl {
            Decl::Data(data) => {
                let contents = data.constructors.iter().flat_map(|constructor| {
                    constructor.context.iter().chain(constructor.fields.iter().map(|it| &it.ty))
                });
                data.context.iter().chain(contents).collect()
            }
            Decl::Class(class) => {
                class.context.iter().chain(class.body.signatures.iter().map(|it| &it.ty)).collect()
            }
            _ => self.definition(),
        }
    }

    /// The types through which it must not refer to itself.
    fn definition(self) -> Vec<&'a ast::Type> {
        match self.decl {
            Decl::Synonym(synonym) => vec![&synonym.body],
            Decl::Class(class) => class.context.iter().collect(),
            _ => Vec::new(),
        }
    }
}

/// Groups of `decls`, each after those that its `types` mention.
fn components<'a>(
    decls: &[TypeDecl<'a>],
    types: fn(TypeDecl<'a>) -> Vec<&'a ast::Type>,
) -> Vec<graph::Component> {
    let positions: FxHashMap<Name, usize> =
        decls.iter().enumerate().map(|(index, decl)| (decl.name.name, index)).collect();
    let edges_from = |&decl: &TypeDecl<'a>| {
        let (mut pending, mut edges) = (types(decl), Vec::new());
        while let Some(ty) = pending.pop() {
            if let TypeKind::Con(name) = &ty.kind {
                edges.extend(positions.get(name));
            }
            pending.extend(children(ty));
        }
        edges
    };
    graph::components(&decls.iter().map(edges_from).collect::<Vec<_>>())
}

impl<'a> Checker<'a> {
    pub(super) fn declare_types(&mut self) -> Checked<()> {
        let decls: Vec<TypeDecl> = self.module.decls.iter().filter_map(TypeDecl::new).collect();
        for component in components(&decls, TypeDecl::types) {
            let group: Vec<TypeDecl> = component.members.iter().map(|&it| decls[it]).collect();
            self.declare_group(&group)?;
        }
        Ok(())
    }

    fn declare_group(&mut self, group: &[TypeDecl<'a>]) -> Checked<()> {
        let mut headers = Vec::new();
        for decl in group {
            let params = self.scoped(|checker| checker.bind_params(decl.params))?;
            let result = match decl.decl {
                Decl::Data(_) => Store::STAR,
                Decl::Class(_) => Store::CONSTRAINT,
                _ => self.fresh_kind(),
            };
            let kinds: Vec<Type> =
                params.iter().map(|&it| self.store.as_variable(it).kind).collect();
            let kind = self.store.functions(&kinds, result);
            self.env.kinds.insert(global(decl.name.name), kind);
            headers.push((params, result));
        }

        let mut order = Vec::new();
        for component in components(group, TypeDecl::definition) {
            let TypeDecl { name, decl, .. } = group[component.members[0]];
            if component.recursive {
                let flaw = match decl {
                    Decl::Class(_) => "is its own superclass",
                    _ => "is a synonym that is defined in terms of itself",
                };
                return Err(Diagnostic::new(format!("`{}` {flaw}", plain(name.name)), name.span));
            }
            order.extend(component.members);
        }
        // Synonyms come first, as they are expanded wherever they are used.
        order.sort_by_key(|&index| !matches!(group[index].decl, Decl::Synonym(_)));
        for index in order {
            let (params, result) = headers[index].clone();
            self.scoped(|checker| {
                params.iter().for_each(|&param| checker.name_variable(param));
                match group[index].decl {
                    Decl::Data(data) => checker.declare_data(data, params),
                    Decl::Class(class) => checker.declare_class(class, params),
                    Decl::Synonym(synonym) => {
                        let body = checker.check_kind(&synonym.body, result)?;
                        let name = global(synonym.name.name);
                        checker.env.synonyms.insert(name, Rc::new(Synonym { params, body }));
                        Ok(())
                    }
                    _ => Ok(()),
                }
            })?;
        }
        self.close_kinds(group);
        Ok(())
    }

    /// Unconstrained kinds are `*`, but the library's types are polymorphic in them.
    fn close_kinds(&mut self, group: &[TypeDecl<'a>]) {
        let mut quantified = Vec::new();
        for decl in group {
            let name = global(decl.name.name);
            let kind = self.env.kinds[&name];
            for unknown in self.store.unknowns(kind, 0) {
                if !self.module.is_library {
                    self.store.set(unknown, Node::Solved(Store::STAR));
                } else if !quantified.contains(&unknown) {
                    self.freeze(unknown);
                    quantified.push(unknown);
                }
            }
            let kind = self.store.forall(quantified.clone(), Vec::new(), kind);
            self.env.kinds.insert(name, kind);
        }
    }

    fn declare_data(&mut self, decl: &'a ast::DataDecl, params: Vec<Type>) -> Checked<()> {
        let data = global(decl.name.name);
        let context = self.context(&decl.context)?;
        let result = self.store.apply(data, &params);
        let mut constructors = Vec::new();
        for (index, written) in decl.constructors.iter().enumerate() {
            let constructor = self.scoped(|checker| {
                let existentials = checker.bind_params(&written.existentials)?;
                let fields = written.fields.iter().map(|field| checker.field(field));
                let fields: Vec<Field> = fields.collect::<Checked<_>>()?;
                let mentions = |ty, param| checker.store.mentions(ty, param);
                let concerns_fields = |&constraint: &Type| {
                    let mut constrained = params.iter().filter(|&&it| mentions(constraint, it));
                    constrained.any(|&param| fields.iter().any(|it| mentions(it.ty, param)))
                };
                let required = context.iter().copied().filter(concerns_fields).collect();
                Ok(Constructor {
                    name: global(written.name.name),
                    data,
                    index,
                    is_newtype: decl.is_newtype,
                    params: params.clone(),
                    existentials,
                    context: checker.context(&written.context)?,
                    required,
                    fields,
                    result,
                })
            })?;
            if decl.is_newtype {
                self.check_newtype(&constructor, written.name.span)?;
            }
            self.declare_selectors(&constructor, written)?;
            constructors.push(Rc::new(constructor));
        }
        let is_library = self.module.is_library;
        self.env.add_data_type(data, DataType { params, context, constructors, is_library });
        Ok(())
    }

    fn field(&mut self, field: &ast::FieldDecl) -> Checked<Field> {
        let ty = self.check_kind(&field.ty, Store::STAR)?;
        if self.store.head(ty) == Some(WIRED.unboxed_tuple) {
            return Err(Diagnostic::new("a field cannot be an unboxed tuple", field.ty.span));
        }
        Ok(Field { label: field.label.map(|label| global(label.name)), strict: field.strict, ty })
    }

    fn check_newtype(&self, constructor: &Constructor, span: Span) -> Checked<()> {
        let flaw = match constructor.fields[..] {
            _ if !constructor.existentials.is_empty() || !constructor.context.is_empty() => {
                "cannot be existential"
            }
            [field] if self.store.is_unlifted(field.ty) => "cannot have an unboxed field",
            [field] if field.strict => "cannot have a strict field",
            [_] if constructor.index == 0 => return Ok(()),
            _ => "must be the only one, and have exactly one field",
        };
        Err(Diagnostic::new(format!("the constructor of a newtype {flaw}"), span))
    }

    /// A field whose type is existential has no selector, and so gets no type.
    fn declare_selectors(&mut self, constructor: &Constructor, decl: &ast::ConDecl) -> Checked<()> {
        for (field, written) in constructor.fields.iter().zip(&decl.fields) {
            let Some(label) = field.label else { continue };
            if !self.env.globals.contains_key(&label) {
                self.add_global(label, GlobalKind::Field(constructor.data));
            }
            if constructor.existentials.iter().any(|&it| self.store.mentions(field.ty, it)) {
                continue;
            }
            let function = self.store.function(constructor.result, field.ty);
            let ty = self.store.forall(constructor.params.clone(), Vec::new(), function);
            if let Some(earlier) = self.env.variables.insert(Name::Global(label), ty)
                && self.store.unify(earlier, ty).is_err()
            {
                let title = format!("the field `{}` has two different types", unqualified(label));
                return Err(Diagnostic::new(title, written.ty.span));
            }
        }
        Ok(())
    }

    fn declare_class(&mut self, decl: &'a ast::ClassDecl, params: Vec<Type>) -> Checked<()> {
        let name: Symbol = global(decl.name.name);
        let superclasses = self.context(&decl.context)?;
        let head = self.store.apply(name, &params);
        let mut methods = Vec::new();
        for signature in &decl.body.signatures {
            let method = global(signature.name.name);
            let ty = self.signature(&signature.ty)?;
            let selector = self.store.forall(params.clone(), vec![head], ty);
            self.reject_ambiguous(selector, signature.ty.span)?;
            self.env.variables.insert(signature.name.name, selector);
            let position = superclasses.len() + methods.len();
            self.add_global(method, GlobalKind::Method(name, position));
            if Equations::find(&decl.body, method).is_some() {
                self.items.push(Item::Default(name, position));
            }
            methods.push(Method { name: method, ty });
        }
        let positions = |named: &[TypeParam]| -> Checked<Vec<usize>> {
            let position = |param: &TypeParam| {
                decl.params.iter().position(|it| it.name == param.name).ok_or_else(|| {
                    let title = format!("`{}` is not a parameter of the class", param.name);
                    Diagnostic::new(title, param.span)
                })
            };
            named.iter().map(position).collect()
        };
        let dependencies =
            decl.dependencies.iter().map(|it| Ok((positions(&it.from)?, positions(&it.to)?)));
        let dependencies = dependencies.collect::<Checked<_>>()?;
        let (body, module) = (&decl.body, self.module);
        let class = Class { name, params, superclasses, methods, dependencies, body, module };
        self.env.classes.insert(name, Rc::new(class));
        Ok(())
    }
}
