//! Class and instance declarations.

use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::syntax::Extension;
use crate::syntax::ast::{
    Bindings, ClassDecl, FunctionalDependency, Ident, InstanceDecl, InstanceKind, TypeKind,
};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Parsed<ClassDecl> {
        self.bump();
        let context = self.optional_context()?;
        let name = self.type_binder()?;
        let params = self.type_params()?;
        if params.len() != 1 {
            let what = "a class with other than one parameter";
            self.require(Extension::MultiParamTypeClasses, what, self.since(name.span))?;
        }
        let mut dependencies = Vec::new();
        if self.peek() == Kind::Bar {
            let bar = self.bump();
            self.require(Extension::FunctionalDependencies, "a functional dependency", bar)?;
            dependencies = self.separated(Kind::Comma, |parser| {
                let from = parser.type_params()?;
                parser.expect(Kind::RightArrow, "`->`")?;
                Ok(FunctionalDependency { from, to: parser.type_params()? })
            })?;
        }
        Ok(ClassDecl { context, name, params, dependencies, body: self.where_bindings()? })
    }

    pub(super) fn instance(&mut self) -> Parsed<InstanceDecl> {
        let head = self.instance_head(InstanceKind::Written)?;
        let body = self.where_bindings()?;
        if let Some(signature) = body.signatures.first() {
            self.require(
                Extension::InstanceSigs,
                "a signature in an instance",
                signature.name.span,
            )?;
        }
        if let Some((operator, _)) = body.fixities.first() {
            return Err(Diagnostic::new("an instance cannot declare a fixity", operator.span));
        }
        Ok(InstanceDecl { body, ..head })
    }

    pub(super) fn standalone_deriving(&mut self) -> Parsed<InstanceDecl> {
        if self.ahead(1).kind != Kind::Instance {
            return Err(self.unexpected().hint("indent `deriving` to attach it to the type above"));
        }
        let keyword = self.bump();
        self.require(Extension::StandaloneDeriving, "`deriving instance`", keyword)?;
        self.instance_head(InstanceKind::Derived)
    }

    fn instance_head(&mut self, kind: InstanceKind) -> Parsed<InstanceDecl> {
        self.bump();
        self.quantifier(Extension::ScopedTypeVariables)?;
        let context = self.optional_context()?;
        let head = self.applied_type()?;
        let span = head.span;
        let (class, args) = match head.kind {
            TypeKind::App(class, args) => (*class, args),
            _ => (head, Vec::new()),
        };
        let TypeKind::Con(name) = class.kind else {
            return Err(Diagnostic::new("expected the name of a class", class.span));
        };
        let class = Ident { name, span: class.span };
        Ok(InstanceDecl { span, kind, context, class, args, body: Bindings::default() })
    }
}
