//! Dependency analysis: what bindings bind and what they mention.

use rustc_hash::FxHashMap;

use crate::graph;
use crate::syntax::ast::{
    Binding, Bindings, Clause, Expr, ExprKind, Guarded, Ident, Name, Pat, PatKind, Rhs, Stmt,
};

pub struct Group<'a> {
    pub members: Vec<&'a Binding>,
    pub recursive: bool,
}

/// Splits `values` into groups, each after those it mentions by a name that `counts`.
pub fn groups<'a>(values: &[&'a Binding], counts: impl Fn(Name) -> bool) -> Vec<Group<'a>> {
    let mut owners = FxHashMap::default();
    for (index, value) in values.iter().enumerate() {
        let names = binders(value).into_iter().map(|binder| binder.name);
        owners.extend(names.filter(|&name| counts(name)).map(|name| (name, index)));
    }
    let edges_from = |value: &&Binding| {
        let mut finder = Finder { owners: &owners, found: Vec::new() };
        if !owners.is_empty() {
            finder.binding(value);
        }
        finder.found.sort_unstable();
        finder.found.dedup();
        finder.found
    };
    let edges: Vec<Vec<usize>> = values.iter().map(edges_from).collect();
    let group = |component: graph::Component| Group {
        members: component.members.iter().map(|&index| values[index]).collect(),
        recursive: component.recursive,
    };
    graph::components(&edges).into_iter().map(group).collect()
}

/// From left to right.
pub fn binders(binding: &Binding) -> Vec<Ident> {
    let mut found = Vec::new();
    match binding {
        Binding::Function(name, _) => found.push(*name),
        Binding::Pattern(pattern, _) => pattern_binders(pattern, &mut found),
    }
    found
}

fn pattern_binders(pattern: &Pat, found: &mut Vec<Ident>) {
    match &pattern.kind {
        PatKind::Var(name) => found.push(Ident { name: *name, span: pattern.span }),
        PatKind::NPlusK(name, _) => found.push(*name),
        PatKind::As(name, inner) => {
            found.push(*name);
            pattern_binders(inner, found);
        }
        PatKind::Con(_, parts)
        | PatKind::Tuple(parts)
        | PatKind::UnboxedTuple(parts)
        | PatKind::List(parts) => parts.iter().for_each(|part| pattern_binders(part, found)),
        PatKind::Record(_, fields) => {
            fields.given.iter().for_each(|(_, part)| pattern_binders(part, found));
        }
        PatKind::Lazy(inner) | PatKind::Bang(inner) | PatKind::Typed(inner, _) => {
            pattern_binders(inner, found);
        }
        PatKind::Wildcard | PatKind::Lit(_) | PatKind::Infix(_) => {}
    }
}

struct Finder<'o> {
    owners: &'o FxHashMap<Name, usize>,
    found: Vec<usize>,
}

impl Finder<'_> {
    fn binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Function(_, clauses) => self.clauses(clauses),
            Binding::Pattern(_, rhs) => self.rhs(rhs),
        }
    }

    fn bindings(&mut self, bindings: &Bindings) {
        bindings.values.iter().for_each(|binding| self.binding(binding));
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        clauses.iter().for_each(|clause| self.rhs(&clause.rhs));
    }

    fn rhs(&mut self, rhs: &Rhs) {
        self.guarded(&rhs.guarded);
        self.bindings(&rhs.bindings);
    }

    fn guarded(&mut self, guarded: &[Guarded]) {
        guarded.iter().for_each(|guarded| self.statements(&guarded.guards, &guarded.body));
    }

    fn statements(&mut self, statements: &[Stmt], last: &Expr) {
        for statement in statements {
            match statement {
                Stmt::Bind(_, expr) | Stmt::Expr(expr) => self.expr(expr),
                Stmt::Let(bindings) => self.bindings(bindings),
            }
        }
        self.expr(last);
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Var(name) => self.found.extend(self.owners.get(name)),
            ExprKind::Con(_) | ExprKind::Lit(_) | ExprKind::Infix(_) => {}
            ExprKind::App(function, args) => self.exprs([&**function].into_iter().chain(args)),
            ExprKind::Paren(inner)
            | ExprKind::Negate(inner)
            | ExprKind::Lambda(_, inner)
            | ExprKind::Typed(inner, _) => self.expr(inner),
            ExprKind::LeftSection(a, b) | ExprKind::RightSection(a, b) => self.exprs([&**a, b]),
            ExprKind::LambdaCase(clauses) => self.clauses(clauses),
            ExprKind::Let(bindings, body) => {
                self.bindings(bindings);
                self.expr(body);
            }
            ExprKind::If(condition, yes, no) => self.exprs([&**condition, yes, no]),
            ExprKind::MultiIf(guarded) => self.guarded(guarded),
            ExprKind::Case(scrutinee, clauses) => {
                self.expr(scrutinee);
                self.clauses(clauses);
            }
            ExprKind::Do(statements, last) | ExprKind::Comprehension(last, statements) => {
                self.statements(statements, last);
            }
            ExprKind::Tuple(parts) | ExprKind::UnboxedTuple(parts) | ExprKind::List(parts) => {
                self.exprs(parts);
            }
            ExprKind::TupleSection(parts) => self.exprs(parts.iter().flatten()),
            ExprKind::Range { from, then, to } => {
                self.exprs([Some(&**from), then.as_deref(), to.as_deref()].into_iter().flatten());
            }
            ExprKind::Construct(_, fields) => self.exprs(fields.given.iter().map(|field| &field.1)),
            ExprKind::Update(record, fields) => {
                self.expr(record);
                self.exprs(fields.given.iter().map(|field| &field.1));
            }
        }
    }
}
