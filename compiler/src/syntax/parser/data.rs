//! `data`, `newtype` and `type` declarations.

use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::syntax::Extension;
use crate::syntax::ast::{ConDecl, ConStyle, DataDecl, FieldDecl, SynonymDecl, Type};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn synonym(&mut self) -> Parsed<SynonymDecl> {
        self.bump();
        self.refuse_family()?;
        let name = self.type_binder()?;
        let params = self.type_params()?;
        self.expect(Kind::Equals, "`=`")?;
        Ok(SynonymDecl { name, params, body: self.ty()? })
    }

    fn refuse_family(&self) -> Parsed<()> {
        if self.is("family") || self.peek() == Kind::Instance {
            return Err(self.unsupported("a type family", "TypeFamilies"));
        }
        Ok(())
    }

    pub(super) fn data(&mut self) -> Parsed<DataDecl> {
        let is_newtype = self.peek() == Kind::Newtype;
        self.bump();
        self.refuse_family()?;
        let context = self.optional_context()?;
        let name = self.type_binder()?;
        let params = self.type_params()?;
        if matches!(self.peek(), Kind::Where | Kind::DoubleColon) {
            return Err(self.unsupported("declaring constructors by their types", "GADTs"));
        }
        let mut constructors = Vec::new();
        if self.eat(Kind::Equals) {
            let strict_data = !is_newtype && self.extensions.has(Extension::StrictData);
            constructors =
                self.separated(Kind::Bar, |parser| parser.constructor_declaration(strict_data))?;
        }
        let deriving = self.deriving()?;
        let data = DataDecl { is_newtype, context, name, params, constructors, deriving };
        if is_newtype {
            self.check_newtype(&data)?;
        }
        Ok(data)
    }

    fn check_newtype(&self, data: &DataDecl) -> Parsed<()> {
        let problem = match data.constructors.as_slice() {
            [only] if only.fields.len() != 1 => {
                "the constructor of a newtype has exactly one field"
            }
            [only] if only.fields[0].strict => "the field of a newtype cannot be marked strict",
            [only] if !only.existentials.is_empty() || !only.context.is_empty() => {
                "the constructor of a newtype cannot be existential"
            }
            [_] => return Ok(()),
            _ => "a newtype has exactly one constructor",
        };
        Err(Diagnostic::new(problem, data.name.span).hint("declare it with `data` instead"))
    }

    fn constructor_declaration(&mut self, strict_data: bool) -> Parsed<ConDecl> {
        let start = self.span();
        let existentials = self.quantifier(Extension::ExistentialQuantification)?;
        let context = self.optional_context()?;
        if existentials.is_some() || !context.is_empty() {
            let what = "a constructor with `forall` or a context";
            self.require(Extension::ExistentialQuantification, what, self.since(start))?;
        }
        let (name, fields, style) = if self.at_infix_constructor() {
            let left = self.field(strict_data, Self::applied_type)?;
            let name = self.operator()?;
            (name, vec![left, self.field(strict_data, Self::applied_type)?], ConStyle::Infix)
        } else {
            let name = self.constructor()?;
            if self.peek() == Kind::OpenBrace {
                let groups = self.bracketed_list(|parser| parser.labelled_fields(strict_data))?;
                (name, groups.into_iter().flatten().collect(), ConStyle::Record)
            } else {
                let fields = self.many(
                    |parser| {
                        parser.at_atomic_type() || parser.is("!") || parser.peek() == Kind::Tilde
                    },
                    |parser| parser.field(strict_data, Self::atomic_type),
                )?;
                (name, fields, ConStyle::Prefix)
            }
        };
        let existentials = existentials.unwrap_or_default();
        Ok(ConDecl { existentials, context, name: self.binder(name)?, fields, style })
    }

    fn at_infix_constructor(&self) -> bool {
        let is_operand =
            |kind| matches!(kind, Kind::ConId | Kind::VarId | Kind::VarSym | Kind::Tilde);
        matches!(self.first_after(is_operand), Kind::ConSym | Kind::Backquote)
    }

    fn labelled_fields(&mut self, strict_data: bool) -> Parsed<Vec<FieldDecl>> {
        let labels = self.separated(Kind::Comma, |parser| {
            let label = parser.variable()?;
            parser.binder(label)
        })?;
        self.expect(Kind::DoubleColon, "`::` and the field's type")?;
        let field = self.field(strict_data, Self::ty)?;
        Ok(labels
            .into_iter()
            .map(|label| FieldDecl { label: Some(label), ..field.clone() })
            .collect())
    }

    fn field(&mut self, strict_data: bool, ty: fn(&mut Self) -> Parsed<Type>) -> Parsed<FieldDecl> {
        let mut strict = self.eat_word("!");
        if self.peek() == Kind::Tilde {
            self.require(Extension::StrictData, "marking a field lazy", self.span())?;
            self.bump();
        } else {
            strict |= strict_data;
        }
        Ok(FieldDecl { label: None, strict, ty: ty(self)? })
    }

    fn deriving(&mut self) -> Parsed<Vec<Type>> {
        if !self.eat(Kind::Deriving) {
            return Ok(Vec::new());
        }
        match self.peek() {
            Kind::OpenParen => self.bracketed_list(Self::applied_type),
            Kind::ConId => Ok(vec![self.atomic_type()?]),
            _ if self.peek() == Kind::Newtype || self.is("stock") || self.is("anyclass") => {
                Err(self.unsupported("a deriving strategy", "DerivingStrategies"))
            }
            _ => Err(self.expected("a class, or a list of classes in parentheses")),
        }
    }
}
