//! Expressions and statements.

use std::mem;

use super::fixity::Operator;
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::syntax::ast::{Associativity, Expr, ExprKind, Fields, Ident, InfixItem, Stmt};

impl Resolver<'_> {
    pub fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Var(name) => self.variable(name, expr.span),
            ExprKind::Con(name) => self.top_level(Namespace::Value, name, expr.span),
            ExprKind::Lit(_) => {}
            ExprKind::App(function, args) => {
                self.expr(function);
                self.exprs(args);
            }
            ExprKind::Infix(_) => drop(self.operand(expr)),
            ExprKind::Paren(inner) => {
                self.expr(inner);
                expr.kind = mem::replace(&mut inner.kind, ExprKind::Tuple(Vec::new()));
            }
            ExprKind::Negate(inner) => self.expr(inner),
            ExprKind::LeftSection(operand, operator) => {
                self.section(operator, operand, Associativity::Left);
            }
            ExprKind::RightSection(operator, operand) => {
                self.section(operator, operand, Associativity::Right);
            }
            ExprKind::Lambda(patterns, body) => self.scoped(|resolver| {
                resolver.parameters(patterns);
                resolver.expr(body);
            }),
            ExprKind::LambdaCase(clauses) => self.clauses(clauses),
            ExprKind::Let(bindings, body) => self.scoped(|resolver| {
                resolver.local_bindings(bindings);
                resolver.expr(body);
            }),
            ExprKind::If(test, yes, no) => self.exprs([test, yes, no].map(|part| &mut **part)),
            ExprKind::MultiIf(guarded) => self.guarded(guarded),
            ExprKind::Case(scrutinee, clauses) => {
                self.expr(scrutinee);
                self.clauses(clauses);
            }
            ExprKind::Do(statements, result) | ExprKind::Comprehension(result, statements) => {
                self.statements(statements, result);
            }
            ExprKind::Tuple(parts) | ExprKind::UnboxedTuple(parts) | ExprKind::List(parts) => {
                self.exprs(parts);
            }
            ExprKind::TupleSection(parts) => self.exprs(parts.iter_mut().flatten()),
            ExprKind::Range { from, then, to } => {
                self.expr(from);
                self.exprs(then.as_deref_mut().into_iter().chain(to.as_deref_mut()));
            }
            ExprKind::Construct(constructor, fields) => {
                self.constructor(constructor);
                self.field_values(Some(*constructor), fields);
            }
            ExprKind::Update(record, fields) => {
                self.expr(record);
                self.field_values(None, fields);
            }
            ExprKind::Typed(inner, ty) => {
                self.expr(inner);
                self.ty(ty);
            }
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e mut Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    /// Like `expr`, and gives the outermost operator if it was written without parentheses.
    fn operand(&mut self, expr: &mut Expr) -> Option<Operator> {
        let ExprKind::Infix(items) = &mut expr.kind else {
            self.expr(expr);
            return None;
        };
        for item in items.iter_mut() {
            match item {
                InfixItem::Operand(operand) => self.expr(operand),
                InfixItem::Operator { ident, .. } => self.variable(&mut ident.name, ident.span),
                InfixItem::Minus(_) => {}
            }
        }
        let (tree, outermost) = self.associate(mem::take(items));
        expr.kind = tree.kind;
        outermost
    }

    /// `side` is the side of the operator that the operand is on.
    fn section(&mut self, operator: &mut Expr, operand: &mut Expr, side: Associativity) {
        self.expr(operator);
        if let Some(inner) = self.operand(operand)
            && let ExprKind::Var(name) | ExprKind::Con(name) = operator.kind
        {
            self.check_section(Ident { name, span: operator.span }, inner, side);
        }
    }

    /// A wildcard fills the fields that have a local variable of their name.
    fn field_values(&mut self, constructor: Option<Ident>, fields: &mut Fields<Expr>) {
        let variable = |name, span| Expr { span, kind: ExprKind::Var(name) };
        self.fields(constructor, fields, variable, |resolver, field| {
            resolver.locals.get(field.text).is_some()
        });
        self.exprs(fields.given.iter_mut().map(|(_, value)| value));
    }

    /// `result` is in the scope of all that the statements bind.
    pub fn statements(&mut self, statements: &mut [Stmt], result: &mut Expr) {
        self.scoped(|resolver| {
            for statement in statements {
                match statement {
                    Stmt::Bind(pattern, source) => {
                        resolver.expr(source);
                        resolver.parameters(std::slice::from_mut(pattern));
                    }
                    Stmt::Let(bindings) => resolver.local_bindings(bindings),
                    Stmt::Expr(expr) => resolver.expr(expr),
                }
            }
            resolver.expr(result);
        });
    }
}
