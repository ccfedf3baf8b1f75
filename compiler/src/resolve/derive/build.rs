//! Constructors for the syntax of derived methods. Names are given as text: see `global`.

use std::cell::Cell;

use crate::resolve::entities::Entities;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{
    Binding, Bindings, Clause, ConDecl, DataDecl, Expr, ExprKind, FieldDecl, Guarded, Ident,
    Literal, Name, Pat, PatKind, Rhs, TypeKind,
};
use crate::syntax::names::{self, base};

pub struct Builder<'a> {
    pub data: &'a DataDecl,
    pub entities: &'a Entities,
    span: Span,
    binders: Cell<u32>,
}

impl<'a> Builder<'a> {
    pub fn new(data: &'a DataDecl, span: Span, entities: &'a Entities) -> Self {
        Builder { data, entities, span, binders: Cell::new(entities.binders) }
    }

    /// How many locals are numbered, counting those made here.
    pub fn binders(&self) -> u32 {
        self.binders.get()
    }

    pub fn is_enumeration(&self) -> bool {
        self.data.constructors.iter().all(|constructor| constructor.fields.is_empty())
    }

    pub fn fresh(&self, text: &str) -> Name {
        self.binders.set(self.binders.get() + 1);
        Name::Local(Symbol::new(text), self.binders.get())
    }

    pub fn expr(&self, kind: ExprKind) -> Expr {
        Expr { span: self.span, kind }
    }

    pub fn pat(&self, kind: PatKind) -> Pat {
        Pat { span: self.span, kind }
    }

    pub fn var(&self, name: Name) -> Expr {
        self.expr(ExprKind::Var(name))
    }

    pub fn bind(&self, name: Name) -> Pat {
        self.pat(PatKind::Var(name))
    }

    pub fn wildcard(&self) -> Pat {
        self.pat(PatKind::Wildcard)
    }

    pub fn apply(&self, function: Expr, args: impl IntoIterator<Item = Expr>) -> Expr {
        let args: Vec<Expr> = args.into_iter().collect();
        if args.is_empty() { function } else { self.expr(ExprKind::App(Box::new(function), args)) }
    }

    /// A function or constructor of the library.
    pub fn call(&self, name: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
        let kind =
            if names::is_constructor(names::split(name).1) { ExprKind::Con } else { ExprKind::Var };
        self.apply(self.expr(kind(global(name))), args)
    }

    pub fn construct(&self, constructor: &ConDecl, args: impl IntoIterator<Item = Expr>) -> Expr {
        self.apply(self.expr(ExprKind::Con(constructor.name.name)), args)
    }

    pub fn con_pat(&self, name: Name, args: impl IntoIterator<Item = Pat>) -> Pat {
        self.pat(PatKind::Con(Ident { name, span: self.span }, args.into_iter().collect()))
    }

    /// A pattern for the constructor, and the variables that it binds its fields to.
    pub fn open(&self, constructor: &ConDecl, text: &str) -> (Pat, Vec<Name>) {
        let fields: Vec<Name> = constructor.fields.iter().map(|_| self.fresh(text)).collect();
        (self.con_pat(constructor.name.name, fields.iter().map(|&field| self.bind(field))), fields)
    }

    pub fn pair(&self, first: Expr, second: Expr) -> Expr {
        self.expr(ExprKind::Tuple(vec![first, second]))
    }

    pub fn pair_pat(&self, first: Pat, second: Pat) -> Pat {
        self.pat(PatKind::Tuple(vec![first, second]))
    }

    pub fn int(&self, value: usize) -> Expr {
        self.call("I#", [self.expr(ExprKind::Lit(Literal::UnboxedInt(value as i64)))])
    }

    pub fn string(&self, text: &str) -> Expr {
        self.expr(ExprKind::Lit(string_literal(text)))
    }

    /// The position of a value's constructor, as an `Int#`.
    pub fn tag(&self, value: Name) -> Expr {
        self.call("dataToTag#", [self.var(value)])
    }

    /// `operator` is a primitive comparison.
    pub fn compare_tags(&self, operator: &str, left: Name, right: Name) -> Expr {
        self.call("isTrue#", [self.call(operator, [self.tag(left), self.tag(right)])])
    }

    /// The operands joined by a right-associative operator, or `empty` if there are none.
    pub fn join(&self, operator: &str, operands: Vec<Expr>, empty: &str) -> Expr {
        let joined =
            operands.into_iter().rev().reduce(|rest, first| self.call(operator, [first, rest]));
        joined.unwrap_or_else(|| self.call(empty, []))
    }

    pub fn lambda(&self, params: &[Name], body: Expr) -> Expr {
        let patterns = params.iter().map(|&param| self.bind(param)).collect();
        self.expr(ExprKind::Lambda(patterns, Box::new(body)))
    }

    pub fn if_else(&self, test: Expr, yes: Expr, no: Expr) -> Expr {
        self.expr(ExprKind::If(Box::new(test), Box::new(yes), Box::new(no)))
    }

    pub fn case(
        &self,
        scrutinee: Expr,
        alternatives: impl IntoIterator<Item = (Pat, Expr)>,
    ) -> Expr {
        let clauses = alternatives.into_iter().map(|(pattern, body)| self.clause([pattern], body));
        self.expr(ExprKind::Case(Box::new(scrutinee), clauses.collect()))
    }

    pub fn clause(&self, patterns: impl IntoIterator<Item = Pat>, body: Expr) -> Clause {
        let guarded = vec![Guarded { guards: Vec::new(), body }];
        let rhs = Rhs { guarded, bindings: Bindings::default() };
        Clause { span: self.span, patterns: patterns.into_iter().collect(), rhs }
    }

    pub fn method(&self, name: &str, clauses: impl IntoIterator<Item = Clause>) -> Binding {
        Binding::Function(
            Ident { name: global(name), span: self.span },
            clauses.into_iter().collect(),
        )
    }

    /// A method with one equation, whose parameters are variables.
    pub fn function<const N: usize>(
        &self,
        name: &str,
        body: impl FnOnce([Name; N]) -> Expr,
    ) -> Binding {
        let params = std::array::from_fn(|_| self.fresh("x"));
        self.method(name, [self.clause(params.map(|param| self.bind(param)), body(params))])
    }

    /// The field's value, in a box if it is unboxed.
    pub fn boxed(&self, field: &FieldDecl, value: Name) -> Expr {
        match unboxed(field) {
            Some((constructor, _)) => self.call(constructor, [self.var(value)]),
            None => self.var(value),
        }
    }
}

/// A name without a qualifier is one of `Base`.
fn global(name: &str) -> Name {
    if names::split(name).0.is_empty() { base(name) } else { Name::Global(Symbol::new(name)) }
}

/// For a field of a primitive type: the constructor of its box, and the suffix of its literals.
pub fn unboxed(field: &FieldDecl) -> Option<(&'static str, &'static str)> {
    let TypeKind::Con(Name::Global(name)) = field.ty.kind else { return None };
    match &*name {
        "Base.Int#" => Some(("I#", "#")),
        "Base.Word#" => Some(("W#", "##")),
        "Base.Char#" => Some(("C#", "#")),
        "Base.Float#" => Some(("F#", "#")),
        "Base.Double#" => Some(("D#", "##")),
        _ => None,
    }
}

pub fn string_literal(text: &str) -> Literal {
    Literal::String(text.chars().map(u32::from).collect())
}
