//! Types, contexts and kinds.

use internment::Intern;

use super::{Parsed, Parser};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::Extension;
use crate::syntax::ast::{self, Type, TypeKind, TypeParam};
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// After `::`, where one `forall` and one context need no higher ranks.
    pub(super) fn signature_type(&mut self) -> Parsed<Type> {
        self.type_at_rank(true)
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.type_at_rank(false)
    }

    fn type_at_rank(&mut self, is_outermost: bool) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.span();
            let kind = parser.type_kind(is_outermost)?;
            let ty = Type { span: parser.since(start), kind };
            if !is_outermost && matches!(ty.kind, TypeKind::Forall(..) | TypeKind::Qualified(..)) {
                parser.require(Extension::RankNTypes, "a `forall` or context here", ty.span)?;
            }
            Ok(ty)
        })
    }

    fn type_kind(&mut self, is_outermost: bool) -> Parsed<TypeKind> {
        let suggested =
            if is_outermost { Extension::ScopedTypeVariables } else { Extension::RankNTypes };
        if let Some(params) = self.quantifier(suggested)? {
            return Ok(TypeKind::Forall(params, Box::new(self.type_at_rank(is_outermost)?)));
        }
        let left = self.applied_type()?;
        Ok(match self.peek() {
            Kind::RightArrow => {
                self.bump();
                TypeKind::Function(Box::new(left), Box::new(self.ty()?))
            }
            Kind::FatArrow => {
                self.bump();
                let mut context = constraints(left);
                let body = self.type_at_rank(is_outermost)?;
                match body.kind {
                    TypeKind::Qualified(more, body) => {
                        context.extend(more);
                        TypeKind::Qualified(context, body)
                    }
                    _ => TypeKind::Qualified(context, Box::new(body)),
                }
            }
            Kind::Tilde => return Err(self.unsupported("an equality constraint", "TypeFamilies")),
            Kind::ConSym => return Err(self.unsupported("an operator in a type", "TypeOperators")),
            _ => left.kind,
        })
    }

    /// `forall a b.`, if it comes next. Without the syntax, `suggested` is the extension to name.
    pub(super) fn quantifier(&mut self, suggested: Extension) -> Parsed<Option<Vec<TypeParam>>> {
        let is_symbol = self.is("∀") && self.extensions.has(Extension::UnicodeSyntax);
        if !is_symbol && !self.is("forall") {
            return Ok(None);
        }
        if !self.extensions.has(Extension::ExplicitForAll) {
            let is_variable = |&distance: &usize| self.ahead(distance).kind == Kind::VarId;
            let after = self.ahead((1..).take_while(is_variable).count() + 1);
            if self.text_of(after) == "." {
                return Err(suggested.needed("`forall`", self.span()));
            }
            return Ok(None);
        }
        self.bump();
        let params = self.type_params()?;
        if !self.eat_word(".") {
            return Err(self.expected("`.` after the variables of `forall`"));
        }
        Ok(Some(params))
    }

    /// `context =>` before the head of a declaration.
    pub(super) fn optional_context(&mut self) -> Parsed<Vec<Type>> {
        if self.first_after(|kind| matches!(kind, Kind::ConId | Kind::VarId)) != Kind::FatArrow {
            return Ok(Vec::new());
        }
        let context = self.applied_type()?;
        self.expect(Kind::FatArrow, "`=>`")?;
        Ok(constraints(context))
    }

    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        let head = self.atomic_type()?;
        if !self.at_atomic_type() {
            return Ok(head);
        }
        let args = self.many(Self::at_atomic_type, Self::atomic_type)?;
        let span = self.since(head.span);
        let kind = match head.kind {
            TypeKind::App(inner, mut first) => {
                first.extend(args);
                TypeKind::App(inner, first)
            }
            _ => TypeKind::App(Box::new(head), args),
        };
        Ok(Type { span, kind })
    }

    pub(super) fn at_atomic_type(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), VarId | ConId | OpenParen | OpenUnboxed | OpenBracket)
    }

    pub(super) fn atomic_type(&mut self) -> Parsed<Type> {
        let start = self.span();
        if let Some(built_in) = self.built_in_constructor()? {
            return Ok(Type { span: built_in.span, kind: TypeKind::Con(built_in.name) });
        }
        let kind = match self.peek() {
            Kind::VarId => TypeKind::Var(self.type_variable()?.0),
            Kind::ConId => TypeKind::Con(self.name().name),
            Kind::OpenParen if self.at_parenthesised(Kind::RightArrow) => {
                self.at += 3;
                TypeKind::Con(crate::syntax::names::base("->"))
            }
            Kind::OpenParen => match <[Type; 1]>::try_from(self.components(Self::ty)?) {
                Ok([only]) => only.kind,
                Err(components) => TypeKind::Tuple(components),
            },
            Kind::OpenUnboxed => TypeKind::UnboxedTuple(self.components(Self::ty)?),
            Kind::OpenBracket => TypeKind::List(Box::new(self.bracketed(Self::ty)?)),
            Kind::Underscore => {
                return Err(self.unsupported("a wildcard in a type", "PartialTypeSignatures"));
            }
            _ => return Err(self.expected("a type")),
        };
        Ok(Type { span: self.since(start), kind })
    }

    fn type_variable(&mut self) -> Parsed<(Symbol, Span)> {
        if self.peek() != Kind::VarId || self.token().link != 0 {
            return Err(self.expected("a type variable"));
        }
        Ok((Symbol::new(self.text_of(self.token())), self.bump()))
    }

    pub(super) fn type_params(&mut self) -> Parsed<Vec<TypeParam>> {
        let starts = |parser: &Self| matches!(parser.peek(), Kind::VarId | Kind::OpenParen);
        self.many(starts, |parser| {
            if parser.peek() == Kind::VarId {
                let (name, span) = parser.type_variable()?;
                return Ok(TypeParam { name, span, kind: None });
            }
            parser.bracketed(|parser| {
                let (name, span) = parser.type_variable()?;
                parser.expect(Kind::DoubleColon, "`::` and a kind")?;
                parser.require(Extension::KindSignatures, "a kind signature", span)?;
                Ok(TypeParam { name, span, kind: Some(parser.kind()?) })
            })
        })
    }

    fn kind(&mut self) -> Parsed<Intern<ast::Kind>> {
        let left = if self.peek() == Kind::OpenParen {
            self.bracketed(Self::kind)?
        } else if self.eat_word("*") {
            Intern::new(ast::Kind::Star)
        } else {
            return Err(Diagnostic::new("a kind is made of `*` and `->` only", self.span()));
        };
        if !self.eat(Kind::RightArrow) {
            return Ok(left);
        }
        Ok(Intern::new(ast::Kind::Arrow(left, self.nested(Self::kind)?)))
    }
}

fn constraints(context: Type) -> Vec<Type> {
    match context.kind {
        TypeKind::Tuple(parts) => parts.into_iter().flat_map(constraints).collect(),
        _ => vec![context],
    }
}
