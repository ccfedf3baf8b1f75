//! Patterns.

use super::{Parsed, Parser};
use crate::source::Span;
use crate::syntax::Extension;
use crate::syntax::ast::{Decimal, InfixItem, Literal, Pat, PatKind};
use crate::syntax::lexer::is_word;
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// A pattern that may have a type signature.
    pub(super) fn typed_pattern(&mut self) -> Parsed<Pat> {
        let pattern = self.pattern()?;
        if self.peek() == Kind::RightArrow {
            return Err(self.unsupported("a function in a pattern", "ViewPatterns"));
        }
        self.with_signature(pattern)
    }

    pub(super) fn with_signature(&mut self, pattern: Pat) -> Parsed<Pat> {
        if self.peek() != Kind::DoubleColon {
            return Ok(pattern);
        }
        let colons = self.bump();
        self.require(Extension::ScopedTypeVariables, "a signature in a pattern", colons)?;
        let ty = self.ty()?;
        Ok(Pat { span: pattern.span.to(ty.span), kind: PatKind::Typed(Box::new(pattern), ty) })
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pat> {
        let is_n_plus_k = self.peek() == Kind::VarId
            && self.text_of(self.ahead(1)) == "+"
            && self.ahead(2).kind == Kind::Literal;
        if !is_n_plus_k {
            return self.infix_pattern();
        }
        let variable = self.name();
        self.bump();
        let span = variable.span.to(self.span());
        self.require(Extension::NPlusKPatterns, "a pattern of the form `n + k`", span)?;
        let not_integer = self.expected("an integer");
        match self.literal() {
            Literal::Integer(k) => {
                Ok(Pat { span, kind: PatKind::NPlusK(self.binder(variable)?, k) })
            }
            _ => Err(not_integer),
        }
    }

    /// Stops at an operator that is not a constructor.
    pub(super) fn infix_pattern(&mut self) -> Parsed<Pat> {
        let first = self.applied_pattern()?;
        if self.peek_operator() != Some(true) {
            return Ok(first);
        }
        let start = first.span;
        let mut items = vec![InfixItem::Operand(first)];
        while self.peek_operator() == Some(true) {
            self.check_length(items.len() / 2)?;
            items.push(InfixItem::Operator { ident: self.operator()?, is_constructor: true });
            items.push(InfixItem::Operand(self.applied_pattern()?));
        }
        Ok(Pat { span: self.since(start), kind: PatKind::Infix(items) })
    }

    fn applied_pattern(&mut self) -> Parsed<Pat> {
        let start = self.span();
        if self.eat_word("-") {
            return self.negative_literal(start);
        }
        let is_constructor = self.at_constructor() || self.ahead(1).kind == Kind::Comma;
        let mut pattern = self.atomic_pattern()?;
        if is_constructor && let PatKind::Con(_, args) = &mut pattern.kind {
            *args = self.atomic_patterns()?;
            pattern.span = self.since(start);
        }
        Ok(pattern)
    }

    fn negative_literal(&mut self, minus: Span) -> Parsed<Pat> {
        let index = self.token().link as usize;
        let negated = match (self.peek() == Kind::Literal).then(|| &self.literals[index]) {
            Some(Literal::Integer(value)) => Literal::Integer(-value),
            Some(Literal::Fractional(Decimal { mantissa, exponent })) => {
                Literal::Fractional(Decimal { mantissa: -mantissa, exponent: *exponent })
            }
            _ => return Err(self.expected("a number after `-` in a pattern")),
        };
        Ok(Pat { span: minus.to(self.bump()), kind: PatKind::Lit(negated) })
    }

    pub(super) fn atomic_patterns(&mut self) -> Parsed<Vec<Pat>> {
        self.many(Self::at_atomic_pattern, Self::atomic_pattern)
    }

    pub(super) fn at_atomic_pattern(&self) -> bool {
        use Kind::*;
        match self.peek() {
            VarId | ConId | Literal | Underscore | Tilde => true,
            OpenParen | OpenUnboxed | OpenBracket => true,
            _ => self.at_prefix_bang() && self.extensions.has(Extension::BangPatterns),
        }
    }

    /// Whether `!` comes next, spaced as in `f !x` and not as in `a ! i` or `a!i`.
    pub(super) fn at_prefix_bang(&self) -> bool {
        let bang = self.token();
        self.is("!")
            && self.ahead(1).start == bang.end
            && !self.text[..bang.start as usize].ends_with(|c| is_word(c) || ")]}\"".contains(c))
    }

    pub(super) fn atomic_pattern(&mut self) -> Parsed<Pat> {
        let start = self.span();
        let kind = self.atomic_pattern_kind()?;
        Ok(Pat { span: self.since(start), kind })
    }

    fn atomic_pattern_kind(&mut self) -> Parsed<PatKind> {
        if let Some(built_in) = self.built_in_constructor()? {
            let is_nil = self.text.as_bytes()[built_in.span.start as usize] == b'[';
            return Ok(if is_nil {
                PatKind::List(Vec::new())
            } else {
                PatKind::Con(built_in, Vec::new())
            });
        }
        if self.variable_length().is_some() {
            let variable = self.prefix_name();
            let variable = self.binder(variable)?;
            if self.peek() == Kind::At {
                return Ok(PatKind::As(variable, self.marked_pattern()?));
            }
            return Ok(PatKind::Var(variable.name));
        }
        if self.at_constructor() {
            let constructor = self.prefix_name();
            if self.peek() == Kind::OpenBrace {
                return Ok(PatKind::Record(constructor, self.fields(Self::typed_pattern)?));
            }
            return Ok(PatKind::Con(constructor, Vec::new()));
        }
        Ok(match self.peek() {
            Kind::Literal => PatKind::Lit(self.literal()),
            Kind::Underscore => {
                self.bump();
                PatKind::Wildcard
            }
            Kind::Tilde => PatKind::Lazy(self.marked_pattern()?),
            Kind::VarSym if self.is("!") => {
                self.require(Extension::BangPatterns, "a bang pattern", self.span())?;
                PatKind::Bang(self.marked_pattern()?)
            }
            Kind::OpenParen => match <[Pat; 1]>::try_from(self.components(Self::typed_pattern)?) {
                Ok([only]) => only.kind,
                Err(components) => PatKind::Tuple(components),
            },
            Kind::OpenUnboxed => PatKind::UnboxedTuple(self.components(Self::typed_pattern)?),
            Kind::OpenBracket => PatKind::List(self.bracketed_list(Self::typed_pattern)?),
            _ => return Err(self.expected("a pattern")),
        })
    }

    /// The pattern after the `@`, `~` or `!` that comes next.
    fn marked_pattern(&mut self) -> Parsed<Box<Pat>> {
        self.bump();
        self.nested(Self::atomic_pattern).map(Box::new)
    }
}
