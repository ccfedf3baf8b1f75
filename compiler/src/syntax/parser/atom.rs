//! Expressions that can be arguments: names, literals, brackets and records.

use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::syntax::Extension;
use crate::syntax::ast::{Expr, ExprKind, Fields, Ident};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn at_atom(&self) -> bool {
        use Kind::*;
        matches!(
            self.peek(),
            VarId | ConId | Literal | Underscore | OpenParen | OpenUnboxed | OpenBracket
        )
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut kind = self.atom_kind()?;
        let mut span = self.since(start);
        let mut updates = 0;
        while self.peek() == Kind::OpenBrace {
            self.check_length(updates)?;
            updates += 1;
            let fields = self.fields(Self::expr)?;
            kind = match kind {
                ExprKind::Con(name) => ExprKind::Construct(Ident { name, span }, fields),
                _ if fields.wildcard.is_some() || fields.given.len() + fields.puns.len() == 0 => {
                    let title = "a record update must name the fields that it changes";
                    return Err(Diagnostic::new(title, self.since(start)));
                }
                kind => ExprKind::Update(Box::new(Expr { span, kind }), fields),
            };
            span = self.since(start);
        }
        Ok(Expr { span, kind })
    }

    fn atom_kind(&mut self) -> Parsed<ExprKind> {
        if self.variable_length().is_some() {
            return Ok(ExprKind::Var(self.prefix_name().name));
        }
        if self.at_constructor() {
            return Ok(ExprKind::Con(self.prefix_name().name));
        }
        let next = self.peek();
        if next == Kind::OpenBracket {
            return self.bracketed(Self::list);
        }
        if let Some(built_in) = self.built_in_constructor()? {
            return Ok(ExprKind::Con(built_in.name));
        }
        match next {
            Kind::Literal => Ok(ExprKind::Lit(self.literal())),
            Kind::OpenParen => self.bracketed(Self::parenthesised),
            Kind::OpenUnboxed => self.components(Self::expr).map(ExprKind::UnboxedTuple),
            Kind::Underscore => {
                let error = Diagnostic::new("`_` can stand only in a pattern", self.span());
                Err(if self.token().starts_line {
                    error.hint("to start a new item, line it up with the one before")
                } else {
                    error
                })
            }
            Kind::Bar if self.tokens[self.at - 1].kind == Kind::Equals => {
                Err(self.expected("an expression").hint("there is no `=` before the first guard"))
            }
            _ => Err(self.expected("an expression")),
        }
    }

    fn parenthesised(&mut self) -> Parsed<ExprKind> {
        let start = self.span();
        if self.peek() == Kind::CloseParen {
            return Ok(ExprKind::Tuple(Vec::new()));
        }
        if self.peek_operator().is_some() && !self.is("-") {
            let closer = self.tokens[self.at - 1].link as usize;
            if self.is("#") && self.text_of(self.tokens[closer.saturating_sub(1)]) == "#" {
                self.require(Extension::UnboxedTuples, "an unboxed tuple", start)?;
            }
            let operator = self.section_operator()?;
            return Ok(ExprKind::RightSection(operator, Box::new(self.chain()?)));
        }
        let mut components = self.separated(Kind::Comma, |parser| match parser.peek() {
            Kind::Comma | Kind::CloseParen => Ok(None),
            _ => parser.expr().map(Some),
        })?;
        self.check_tuple(components.len(), start)?;
        if let [only] = components.as_mut_slice()
            && let Some(only) = only.take()
        {
            return Ok(match only.kind {
                _ if self.peek_operator().is_some() => {
                    ExprKind::LeftSection(Box::new(only), self.section_operator()?)
                }
                ExprKind::Infix(_) | ExprKind::Con(_) => ExprKind::Paren(Box::new(only)),
                kind => kind,
            });
        }
        if components.iter().all(Option::is_some) {
            return Ok(ExprKind::Tuple(components.into_iter().flatten().collect()));
        }
        let span = self.since(start).to(self.span());
        self.require(Extension::TupleSections, "a tuple with a missing component", span)?;
        Ok(ExprKind::TupleSection(components))
    }

    fn section_operator(&mut self) -> Parsed<Box<Expr>> {
        let is_constructor = self.peek_operator() == Some(true);
        let Ident { name, span } = self.operator()?;
        let kind = if is_constructor { ExprKind::Con(name) } else { ExprKind::Var(name) };
        Ok(Box::new(Expr { span, kind }))
    }

    fn list(&mut self) -> Parsed<ExprKind> {
        if self.peek() == Kind::CloseBracket {
            return Ok(ExprKind::List(Vec::new()));
        }
        let mut elements = self.separated(Kind::Comma, Self::expr)?;
        if elements.len() <= 2 && self.eat(Kind::DotDot) {
            let from = Box::new(elements.remove(0));
            let to = if self.peek() == Kind::CloseBracket { None } else { Some(self.expr()?) };
            let (then, to) = (elements.pop().map(Box::new), to.map(Box::new));
            return Ok(ExprKind::Range { from, then, to });
        }
        if elements.len() == 1 && self.eat(Kind::Bar) {
            let qualifiers = self.separated(Kind::Comma, Self::statement)?;
            if self.peek() == Kind::Bar {
                return Err(self.unsupported("a second `|` in a comprehension", "ParallelListComp"));
            }
            return Ok(ExprKind::Comprehension(Box::new(elements.remove(0)), qualifiers));
        }
        Ok(ExprKind::List(elements))
    }

    /// The braces of a record construction, update or pattern.
    pub(super) fn fields<T>(&mut self, value: fn(&mut Self) -> Parsed<T>) -> Parsed<Fields<T>> {
        let mut fields = Fields { given: Vec::new(), puns: Vec::new(), wildcard: None };
        self.bracketed_list(|parser| {
            if fields.wildcard.is_some() {
                return Err(Diagnostic::new("`..` must be last among the fields", parser.span()));
            }
            if parser.peek() == Kind::DotDot {
                parser.require(Extension::RecordWildCards, "`..` in a record", parser.span())?;
                fields.wildcard = Some(parser.bump());
                return Ok(());
            }
            let label = parser.variable()?;
            if matches!(parser.peek(), Kind::Comma | Kind::CloseBrace) {
                parser.require(Extension::NamedFieldPuns, "a field without `=`", label.span)?;
                fields.puns.push(label);
                return Ok(());
            }
            parser.expect(Kind::Equals, "`=`")?;
            fields.given.push((label, value(parser)?));
            Ok(())
        })?;
        Ok(fields)
    }
}
