//! From a flat chain of operands and operators to a tree.

use std::fmt;

use super::entities::DEFAULT_FIXITY;
use super::resolver::Resolver;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Associativity, Expr, ExprKind, Fixity, Ident, InfixItem, Name, Pat, PatKind,
};
use crate::syntax::names::quoted;

#[derive(Clone, Copy)]
pub struct Operator {
    /// `None` for negation.
    name: Option<Name>,
    span: Span,
    is_constructor: bool,
    fixity: Fixity,
}

const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

impl Operator {
    /// Whether it takes the operand that it shares with `other`, if it is on this `side` of it.
    fn binds_before(self, other: Operator, side: Associativity) -> bool {
        let (this, other) = (self.fixity, other.fixity);
        this.precedence > other.precedence || (this == other && this.associativity == side)
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keyword = match self.fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        let name = self.name.map(|name| quoted(Ident { name, span: self.span }));
        write!(
            f,
            "{} ({keyword} {})",
            name.as_deref().unwrap_or("prefix `-`"),
            self.fixity.precedence
        )
    }
}

pub trait Tree: Sized {
    /// `left` is `None` for negation.
    fn apply(operator: Operator, left: Option<Self>, right: Self) -> Self;
}

impl Tree for Expr {
    fn apply(operator: Operator, left: Option<Expr>, right: Expr) -> Expr {
        let Some((name, left)) = operator.name.zip(left) else {
            return Expr {
                span: operator.span.to(right.span),
                kind: ExprKind::Negate(Box::new(right)),
            };
        };
        let kind = if operator.is_constructor { ExprKind::Con(name) } else { ExprKind::Var(name) };
        let function = Box::new(Expr { span: operator.span, kind });
        Expr { span: left.span.to(right.span), kind: ExprKind::App(function, vec![left, right]) }
    }
}

impl Tree for Pat {
    fn apply(operator: Operator, left: Option<Pat>, right: Pat) -> Pat {
        let (name, left) = operator.name.zip(left).expect("in a pattern, `-` is part of a literal");
        let constructor = Ident { name, span: operator.span };
        Pat { span: left.span.to(right.span), kind: PatKind::Con(constructor, vec![left, right]) }
    }
}

impl Resolver<'_> {
    /// The tree and its outermost operator. The operators must be resolved already.
    pub fn associate<T: Tree>(&mut self, items: Vec<InfixItem<T>>) -> (T, Option<Operator>) {
        const ALTERNATES: &str = "an operand comes before each operator and at the end";
        // Operators that wait for their right operand, each with its left one.
        let mut waiting: Vec<(Operator, Option<T>)> = Vec::new();
        let mut current = None;
        for item in items {
            let next = match item {
                InfixItem::Operand(operand) => {
                    current = Some(operand);
                    continue;
                }
                InfixItem::Minus(span) => {
                    Operator { name: None, span, is_constructor: false, fixity: NEGATION }
                }
                InfixItem::Operator { ident, is_constructor } => {
                    self.operator(ident, is_constructor)
                }
            };
            while let Some((operator, left)) = waiting.pop_if(|(operator, _)| {
                next.name.is_some() && operator.binds_before(next, Associativity::Left)
            }) {
                current = Some(T::apply(operator, left, current.expect(ALTERNATES)));
            }
            if let Some(&(before, _)) = waiting.last()
                && !next.binds_before(before, Associativity::Right)
                && !self.has_failed()
            {
                let title = format!("{before} and {next} cannot be mixed without parentheses");
                self.report(Diagnostic::new(title, next.span).related(before.span, ""));
            }
            waiting.push((next, current.take()));
        }
        let outermost = waiting.first().map(|entry| entry.0);
        let last = current.expect(ALTERNATES);
        let apply = |right, (operator, left)| T::apply(operator, left, right);
        (waiting.into_iter().rfold(last, apply), outermost)
    }

    /// `inner` is the outermost operator of the operand, which is on this `side` of `ident`.
    pub fn check_section(&mut self, ident: Ident, inner: Operator, side: Associativity) {
        let outer = self.operator(ident, false);
        if !inner.binds_before(outer, side) && !self.has_failed() {
            let title = format!("the operand of a section of {outer} needs parentheses");
            let cause = format!("{inner} does not bind more tightly");
            self.report(Diagnostic::new(title, outer.span).related(inner.span, cause));
        }
    }

    fn operator(&self, Ident { name, span }: Ident, is_constructor: bool) -> Operator {
        let fixity = match name {
            Name::Global(global) => self.entities.fixity(global),
            Name::Local(text, _) | Name::Source { text, .. } => {
                self.locals.get(text).and_then(|local| local.fixity).unwrap_or(DEFAULT_FIXITY)
            }
        };
        Operator { name: Some(name), span, is_constructor, fixity }
    }
}
