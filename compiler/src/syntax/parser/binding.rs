//! Value declarations: equations, signatures, fixities and pragmas.

use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::syntax::ast::{
    Associativity, Binding, Bindings, Clause, Fixity, Guarded, Ident, Name, Pat, PatKind, Pragma,
    Rhs, Signature,
};
use crate::syntax::token::Kind;
use crate::syntax::{Extension, names};

/// The declarations of one block so far.
#[derive(Default)]
pub struct Group {
    pub bindings: Bindings,
    /// The last declaration was an equation, to which another may be added.
    in_function: bool,
}

impl Group {
    pub fn interrupt(&mut self) {
        self.in_function = false;
    }

    fn add_clause(&mut self, name: Ident, clause: Clause) -> Parsed<()> {
        let continues = std::mem::replace(&mut self.in_function, true);
        match self.bindings.values.last_mut() {
            Some(Binding::Function(first, clauses)) if continues && first.name == name.name => {
                let (before, now) = (clauses[0].patterns.len(), clause.patterns.len());
                if before != now {
                    let function = names::quoted(name);
                    let title =
                        format!("the equations of {function} differ in their number of arguments");
                    return Err(Diagnostic::new(title, name.span)
                        .label(format!("this has {now}"))
                        .related(first.span, format!("this has {before}")));
                }
                if now > 0 {
                    clauses.push(clause);
                    return Ok(());
                }
            }
            _ => {}
        }
        self.bindings.values.push(Binding::Function(name, vec![clause]));
        Ok(())
    }

    /// Whether the latest signature or equation is that of `name`.
    fn announces(&self, name: Name) -> bool {
        self.bindings.signatures.last().is_some_and(|signature| signature.name.name == name)
            || matches!(self.bindings.values.last(), Some(Binding::Function(f, _)) if f.name == name)
    }
}

enum Left {
    Function(Ident, Vec<Pat>),
    Pattern(Pat),
}

impl Parser<'_> {
    pub(super) fn bindings(&mut self) -> Parsed<Bindings> {
        let mut group = Group::default();
        self.block(|parser| {
            parser.check_length(group.bindings.values.len())?;
            parser.declaration(&mut group)
        })?;
        Ok(group.bindings)
    }

    pub(super) fn where_bindings(&mut self) -> Parsed<Bindings> {
        if self.eat(Kind::Where) { self.bindings() } else { Ok(Bindings::default()) }
    }

    pub(super) fn declaration(&mut self, group: &mut Group) -> Parsed<()> {
        let after_variable = self.variable_length().map(|length| self.ahead(length).kind);
        match self.peek() {
            Kind::InlinePragma => self.pragma(Pragma::Inline, group),
            Kind::NoInlinePragma => self.pragma(Pragma::NoInline, group),
            Kind::Infixl => self.fixity(Associativity::Left, group),
            Kind::Infixr => self.fixity(Associativity::Right, group),
            Kind::Infix => self.fixity(Associativity::None, group),
            _ if matches!(after_variable, Some(Kind::Comma | Kind::DoubleColon)) => {
                self.signature(group)
            }
            _ => self.equation(group),
        }
    }

    fn pragma(&mut self, pragma: Pragma, group: &mut Group) -> Parsed<()> {
        self.bump();
        group.bindings.pragmas.push((self.name(), pragma));
        Ok(())
    }

    fn fixity(&mut self, associativity: Associativity, group: &mut Group) -> Parsed<()> {
        self.bump();
        let mut precedence = 9;
        if self.peek() == Kind::Literal {
            let written = self.text_of(self.token()).parse().ok().filter(|&digit| digit <= 9);
            let span = self.bump();
            precedence =
                written.ok_or_else(|| Diagnostic::new("a precedence is from 0 to 9", span))?;
        }
        for operator in self.separated(Kind::Comma, Self::operator)? {
            group.bindings.fixities.push((operator, Fixity { associativity, precedence }));
        }
        group.interrupt();
        Ok(())
    }

    fn signature(&mut self, group: &mut Group) -> Parsed<()> {
        let variables = self.separated(Kind::Comma, |parser| {
            let variable = parser.variable()?;
            parser.binder(variable)
        })?;
        self.expect(Kind::DoubleColon, "`::`")?;
        let ty = self.signature_type()?;
        group.interrupt();
        if let ([only], Kind::Equals) = (variables.as_slice(), self.peek()) {
            self.require(Extension::ScopedTypeVariables, "a signature in a pattern", ty.span)?;
            let variable = Box::new(Pat { span: only.span, kind: PatKind::Var(only.name) });
            let pattern = Pat { span: self.since(only.span), kind: PatKind::Typed(variable, ty) };
            group.bindings.values.push(Binding::Pattern(pattern, self.rhs(Kind::Equals)?));
            return Ok(());
        }
        let types = std::iter::repeat_n(ty, variables.len());
        let signatures = variables.into_iter().zip(types).map(|(name, ty)| Signature { name, ty });
        group.bindings.signatures.extend(signatures);
        Ok(())
    }

    fn equation(&mut self, group: &mut Group) -> Parsed<()> {
        let start = self.span();
        let left = self.left_side(group)?;
        if self.at_prefix_bang() {
            return Err(Extension::BangPatterns.needed("a bang pattern", self.span()));
        }
        let rhs = self.rhs(Kind::Equals)?;
        match left {
            Left::Function(name, patterns) => {
                let clause = Clause { span: self.since(start), patterns, rhs };
                group.add_clause(self.binder(name)?, clause)
            }
            Left::Pattern(pattern) => {
                group.interrupt();
                group.bindings.values.push(Binding::Pattern(pattern, rhs));
                Ok(())
            }
        }
    }

    fn left_side(&mut self, group: &Group) -> Parsed<Left> {
        if self.at_parenthesised_left_side() {
            let Left::Function(name, mut patterns) = self.bracketed(|p| p.left_side(group))? else {
                return Err(self.expected("`=`"));
            };
            patterns.extend(self.atomic_patterns()?);
            return Ok(Left::Function(name, patterns));
        }
        let first = self.infix_pattern()?;
        let variable = match first.kind {
            PatKind::Var(name) => Some(Ident { name, span: first.span }),
            _ => None,
        };
        let defines_operator = self.peek_operator().is_some() && !self.at_atomic_pattern();
        match variable {
            // Without the extension this would define `!`, which the signature shows is not meant.
            Some(variable)
                if defines_operator && self.at_prefix_bang() && group.announces(variable.name) =>
            {
                Err(Extension::BangPatterns.needed("a bang pattern", self.span()))
            }
            _ if defines_operator => self.infix_left_side(first),
            Some(variable) => Ok(Left::Function(variable, self.atomic_patterns()?)),
            None => self.with_signature(first).map(Left::Pattern),
        }
    }

    fn infix_left_side(&mut self, first: Pat) -> Parsed<Left> {
        let may_be_bang = self.at_prefix_bang();
        let operator = self.operator()?;
        let second = self.infix_pattern()?;
        if may_be_bang && self.at_atomic_pattern() {
            return Err(Extension::BangPatterns.needed("a bang pattern", operator.span));
        }
        Ok(Left::Function(operator, vec![first, second]))
    }

    /// As in `(f . g) x = ...`.
    fn at_parenthesised_left_side(&self) -> bool {
        use Kind::*;
        let open = self.token();
        if self.peek() != OpenParen
            || open.link as usize <= self.at + 2
            || self.ahead(1).kind == Comma
        {
            return false;
        }
        let after = self.tokens[open.link as usize + 1];
        !self.layout.interrupts(after)
            && matches!(
                after.kind,
                VarId
                    | ConId
                    | Literal
                    | Underscore
                    | Tilde
                    | OpenParen
                    | OpenUnboxed
                    | OpenBracket
            )
    }

    /// `separator` is `=` in an equation and `->` in an alternative.
    pub(super) fn rhs(&mut self, separator: Kind) -> Parsed<Rhs> {
        let guarded = if self.peek() == Kind::Bar {
            self.guarded_bodies(separator)?
        } else {
            self.expect_separator(separator)?;
            vec![Guarded { guards: Vec::new(), body: self.expr()? }]
        };
        Ok(Rhs { guarded, bindings: self.where_bindings()? })
    }

    pub(super) fn guarded_bodies(&mut self, separator: Kind) -> Parsed<Vec<Guarded>> {
        self.many(
            |parser| parser.peek() == Kind::Bar,
            |parser| {
                parser.bump();
                let guards = parser.separated(Kind::Comma, Self::statement)?;
                parser.expect_separator(separator)?;
                Ok(Guarded { guards, body: parser.expr()? })
            },
        )
    }

    fn expect_separator(&mut self, separator: Kind) -> Parsed<()> {
        let in_equation = separator == Kind::Equals;
        self.expect(separator, if in_equation { "`=`" } else { "`->`" }).map_err(|error| match self
            .peek()
        {
            Kind::Equals => error
                .hint("an alternative has `->` where an equation has `=`; to compare, write `==`"),
            Kind::RightArrow => error.hint("an equation has `=`, and a type signature has `::`"),
            _ => error,
        })
    }
}
