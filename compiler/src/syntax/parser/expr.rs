//! Expressions built from operators and keywords, and statements.

use super::{Parsed, Parser};
use crate::source::{Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::ast::{Bindings, Clause, Expr, ExprKind, InfixItem, Stmt};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        let expr = self.nested(Self::chain)?;
        if !self.eat(Kind::DoubleColon) {
            return Ok(expr);
        }
        let ty = self.signature_type()?;
        Ok(Expr { span: expr.span.to(ty.span), kind: ExprKind::Typed(Box::new(expr), ty) })
    }

    /// Operands between operators. Stops before the operator of a section such as `(x +)`.
    pub(super) fn chain(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut items = Vec::new();
        for length in 0.. {
            if self.is("-") {
                items.push(InfixItem::Minus(self.bump()));
            }
            let operand = self.operand()?;
            let operator = self.peek_operator().filter(|_| !self.at_section_operator());
            if operator.is_none() && items.is_empty() {
                return Ok(operand);
            }
            items.push(InfixItem::Operand(operand));
            let Some(is_constructor) = operator else { break };
            self.check_length(length)?;
            items.push(InfixItem::Operator { ident: self.operator()?, is_constructor });
        }
        Ok(Expr { span: self.since(start), kind: ExprKind::Infix(items) })
    }

    fn at_section_operator(&self) -> bool {
        let length = if self.token().kind == Kind::Backquote { 3 } else { 1 };
        self.ahead(length).kind == Kind::CloseParen
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let is_block = self.at_keyword_expression();
        let head = if is_block { self.keyword_expression()? } else { self.atom()? };
        if is_block && !self.extensions.has(Extension::BlockArguments) {
            return Ok(head);
        }
        let starts = |parser: &Self| parser.at_atom() || parser.at_keyword_expression();
        let args = self.many(starts, Self::argument)?;
        if self.peek() == Kind::At && self.tokens[self.at - 1].end < self.token().start {
            return Err(self.unsupported("a type argument", "TypeApplications"));
        }
        if args.is_empty() {
            return Ok(head);
        }
        Ok(Expr { span: self.since(head.span), kind: ExprKind::App(Box::new(head), args) })
    }

    fn argument(&mut self) -> Parsed<Expr> {
        if self.at_atom() {
            return self.atom();
        }
        if !self.extensions.has(Extension::BlockArguments) {
            let keyword = self.text_of(self.token());
            let title = format!("an expression that starts with `{keyword}` cannot be an argument");
            let hint = if self.token().starts_line {
                "if this is a new statement, line it up with the one before"
            } else {
                "put `$` before it or parentheses around it, or turn on `BlockArguments`"
            };
            return Err(Diagnostic::new(title, self.span()).hint(hint));
        }
        self.keyword_expression()
    }

    fn at_keyword_expression(&self) -> bool {
        matches!(self.peek(), Kind::Backslash | Kind::Let | Kind::If | Kind::Case | Kind::Do)
    }

    fn keyword_expression(&mut self) -> Parsed<Expr> {
        let keyword = self.peek();
        let start = self.bump();
        let kind = match keyword {
            Kind::Backslash => self.lambda(start)?,
            Kind::If => self.conditional(start)?,
            Kind::Do => self.statements(start)?,
            Kind::Let => {
                let bindings = self.bindings()?;
                self.let_body(bindings)?
            }
            _ => {
                let scrutinee = self.expr()?;
                self.expect(Kind::Of, "`of`")?;
                ExprKind::Case(Box::new(scrutinee), self.alternatives(start)?)
            }
        };
        Ok(Expr { span: self.since(start), kind })
    }

    fn lambda(&mut self, start: Span) -> Parsed<ExprKind> {
        if self.eat(Kind::Case) {
            self.require(Extension::LambdaCase, "`\\case`", self.since(start))?;
            return self.alternatives(start).map(ExprKind::LambdaCase);
        }
        let mut patterns = vec![self.atomic_pattern()?];
        patterns.extend(self.many(|p| p.at_atomic_pattern() || p.is("!"), Self::atomic_pattern)?);
        self.expect(Kind::RightArrow, "`->`")?;
        Ok(ExprKind::Lambda(patterns, Box::new(self.expr()?)))
    }

    fn let_body(&mut self, bindings: Bindings) -> Parsed<ExprKind> {
        self.expect(Kind::In, "`in`")?;
        Ok(ExprKind::Let(bindings, Box::new(self.expr()?)))
    }

    fn conditional(&mut self, start: Span) -> Parsed<ExprKind> {
        let distance = usize::from(self.peek() == Kind::OpenBrace);
        if self.ahead(distance).kind == Kind::Bar {
            self.require(Extension::MultiWayIf, "`if` with guards", start)?;
            let guarded = self.guard_block(|parser| parser.guarded_bodies(Kind::RightArrow))?;
            return Ok(ExprKind::MultiIf(guarded));
        }
        let test = Box::new(self.expr()?);
        let mut branch = |keyword: Kind, spelling: &str| {
            self.skip_semicolon_before(keyword);
            self.expect(keyword, spelling).map_err(|error| error.related(start, "in this `if`"))?;
            self.expr().map(Box::new)
        };
        Ok(ExprKind::If(test, branch(Kind::Then, "`then`")?, branch(Kind::Else, "`else`")?))
    }

    fn alternatives(&mut self, start: Span) -> Parsed<Vec<Clause>> {
        let mut clauses = Vec::new();
        self.block(|parser| {
            let pattern = parser.pattern()?;
            if parser.at_prefix_bang() {
                return Err(Extension::BangPatterns.needed("a bang pattern", parser.span()));
            }
            let rhs = parser.rhs(Kind::RightArrow)?;
            let clause = Clause { span: parser.since(pattern.span), patterns: vec![pattern], rhs };
            parser.push(&mut clauses, clause)
        })?;
        if clauses.is_empty() && !self.extensions.has(Extension::EmptyCase) {
            return Err(Diagnostic::new("this `case` has no alternatives", self.since(start))
                .hint("indent them further, or turn on `EmptyCase` if there are none"));
        }
        Ok(clauses)
    }

    fn statements(&mut self, start: Span) -> Parsed<ExprKind> {
        let mut statements = Vec::new();
        let mut last = start;
        self.do_block(|parser| {
            let first = parser.span();
            let statement = parser.statement()?;
            last = parser.since(first);
            parser.push(&mut statements, statement)
        })?;
        match statements.pop() {
            Some(Stmt::Expr(result)) => Ok(ExprKind::Do(statements, Box::new(result))),
            None => Err(Diagnostic::new("this `do` block is empty", start)),
            Some(_) if matches!(self.peek(), Kind::Equals | Kind::LeftArrow | Kind::RightArrow) => {
                Err(self.unexpected())
            }
            Some(_) => Err(Diagnostic::new(
                "the last statement of a `do` block must be an expression",
                last,
            )
            .hint("end the block with an action, such as `return ()`")),
        }
    }

    /// A statement of a `do` block, a guard, or a qualifier of a comprehension.
    pub(super) fn statement(&mut self) -> Parsed<Stmt> {
        use Kind::*;
        let start = self.span();
        if self.eat(Let) {
            let bindings = self.bindings()?;
            if self.peek() != In {
                return Ok(Stmt::Let(bindings));
            }
            let kind = self.let_body(bindings)?;
            return Ok(Stmt::Expr(Expr { span: self.since(start), kind }));
        }
        let may_be_pattern = |kind| {
            matches!(kind, VarId | ConId | VarSym | ConSym | Literal | Underscore)
                || matches!(kind, Backquote | At | Tilde | DoubleColon)
        };
        if self.first_after(may_be_pattern) != LeftArrow {
            return self.expr().map(Stmt::Expr);
        }
        let pattern = self.typed_pattern()?;
        if !self.eat(LeftArrow) {
            return Err(self.expected("`<-` after the pattern").hint(
                "only a pattern can come before `<-`; do the statements start in the same column?",
            ));
        }
        Ok(Stmt::Bind(pattern, self.expr()?))
    }
}
