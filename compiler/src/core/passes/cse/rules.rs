//! The four rules, applied in one traversal, subexpressions first.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::numbering::{Node, Number};
use super::safe_types::{is_safe, is_safe_result};
use super::top_level::Shared;
use crate::core::{Alt, Atom, Expr, Inline, Origin, Pattern, Program, Rep, Var};
use crate::pass::Context;

/// What can stand for an expression that has been bound.
#[derive(Clone)]
pub struct Name {
    /// An atom, or an unboxed tuple of atoms.
    pub result: Expr,
    pub by_case: bool,
    pub is_value: bool,
    pub safe: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    BoundTo(Var),
    /// Not to be replaced: its binding stays, or the lets around it are replaced with it.
    Fixed,
    Other,
}

/// The column of the paper's Table 1 that a repeated expression belongs in.
pub fn recognised(is_value: bool, let_bound: bool, by_case: bool) -> &'static str {
    match (is_value, let_bound, by_case) {
        (true, true, _) => "whnf-let-rhs",
        (true, false, _) => "whnf-other",
        (false, _, false) => "non-whnf-by-let",
        (false, _, true) => "non-whnf-by-case",
    }
}

pub struct Rewriter<'a, 'b> {
    /// Without the body of the definition being rewritten.
    program: &'a Program,
    settings: &'a Settings,
    top: &'a Shared,
    nodes: &'a [Node],
    origin: Origin,
    context: &'a mut Context<'b>,
    /// The position in `nodes` of the next expression.
    next: usize,
    names: FxHashMap<Number, Name>,
    removed: FxHashMap<Var, Atom>,
    /// Variables that repeat something but are kept apart from it.
    apart: FxHashSet<Var>,
    counts_misses: bool,
    unsettled: bool,
}

impl<'a, 'b> Rewriter<'a, 'b> {
    pub fn new(
        program: &'a Program,
        settings: &'a Settings,
        top: &'a Shared,
        nodes: &'a [Node],
        origin: Origin,
        context: &'a mut Context<'b>,
    ) -> Self {
        Rewriter {
            program,
            settings,
            top,
            nodes,
            origin,
            context,
            next: 0,
            names: FxHashMap::default(),
            removed: FxHashMap::default(),
            apart: FxHashSet::default(),
            counts_misses: false,
            unsettled: false,
        }
    }

    /// Returns whether the numbers are out of date, as they are once something is newly evaluated.
    pub fn definition(mut self, body: &mut Expr, counts_misses: bool) -> bool {
        self.counts_misses = counts_misses;
        let was_value = body.is_value();
        self.visit(body, Position::Fixed);
        self.unsettled || body.is_value() != was_value
    }

    fn name(&self, number: Number) -> Option<&Name> {
        // A definition must not come to be defined as itself.
        let global = || self.top.names.get(&number).filter(|_| number != self.nodes[0].number);
        self.names.get(&number).or_else(global)
    }

    fn visit(&mut self, expr: &mut Expr, position: Position) {
        let node = self.nodes[self.next];
        self.next += 1;
        let repeats = node.shareable && self.name(node.number).is_some();
        let under_lets = if repeats { Position::Fixed } else { Position::Other };
        match expr {
            Expr::Let(var, rhs, body) => {
                let bound = self.nodes[self.next];
                let was_atom = matches!(**rhs, Expr::Atom(_));
                let opaque = var.inline == Inline::Never;
                self.visit(rhs, if opaque { Position::Fixed } else { Position::BoundTo(*var) });
                if !opaque && self.remove_trivial_let(*var, rhs, was_atom) {
                    self.visit(body, position);
                    return *expr = body.take();
                }
                let named = bound.shareable && !opaque;
                let name = named.then(|| self.name_by_let(*var, rhs, bound.number)).flatten();
                self.visit_knowing(bound.number, name, body, under_lets);
            }
            Expr::LetRec(group, body) => {
                group.iter_mut().for_each(|(_, rhs)| self.visit(rhs, Position::Fixed));
                self.visit(body, under_lets);
            }
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts),
            _ => {
                self.rename(expr);
                expr.for_each_child_mut(|child| self.visit(child, Position::Other));
            }
        }
        if repeats && position != Position::Fixed {
            self.replace(expr, node.number, position);
        }
    }

    fn visit_knowing(&mut self, number: Number, name: Option<Name>, expr: &mut Expr, at: Position) {
        let Some(name) = name else { return self.visit(expr, at) };
        let hidden = self.names.insert(number, name);
        self.visit(expr, at);
        match hidden {
            Some(hidden) => self.names.insert(number, hidden),
            None => self.names.remove(&number),
        };
    }

    fn rename(&mut self, expr: &mut Expr) {
        let is_tuple = matches!(expr, Expr::Tuple(_));
        expr.for_each_atom_mut(|atom| match *atom {
            Atom::Var(var) => {
                *atom = self.removed.get(&var).copied().unwrap_or(*atom);
                self.unsettled |=
                    is_tuple && var.rep == Rep::Lazy && self.program.is_evaluated(*atom);
            }
            Atom::Global(name) => {
                *atom = Atom::Global(*self.top.merged.get(&name).unwrap_or(&name))
            }
            Atom::Con(_) | Atom::Lit(_) => {}
        });
    }

    /// Rule 1: in the body of `let x = e`, `x` stands for `e`.
    fn name_by_let(&mut self, var: Var, rhs: &Expr, number: Number) -> Option<Name> {
        if self.name(number).is_some() {
            self.apart.insert(var);
        }
        let safe = is_safe(self.program, var.rep, var.ty);
        let name = Name { result: Expr::var(var), by_case: false, is_value: rhs.is_value(), safe };
        self.settings.by_let.then_some(name)
    }

    /// Rules 2 and 3: in an alternative of `case e`, the binder or the tuple pattern stands for `e`.
    fn case(&mut self, scrutinee: &mut Expr, binder: Var, alts: &mut [Alt]) {
        let number = self.nodes[self.next].number;
        self.visit(scrutinee, Position::Other);
        let earlier = self.name(number).map(|name| name.safe);
        let safe = earlier == Some(true) || is_safe_result(self.program, binder, alts);
        let apart = match scrutinee {
            Expr::Atom(atom) => atom.as_var().is_some_and(|var| self.apart.contains(&var)),
            _ => earlier.is_some(),
        };
        for Alt { pattern, body } in alts {
            if apart {
                self.apart.extend(pattern.vars().iter().chain([&binder]));
            }
            let result = match pattern {
                Pattern::Tuple(vars) => Expr::Tuple(Atom::vars(vars)),
                _ => Expr::var(binder),
            };
            let name = Name { result, by_case: true, is_value: true, safe };
            self.visit_knowing(
                number,
                self.settings.by_case.then_some(name),
                body,
                Position::Other,
            );
        }
    }

    fn replace(&mut self, expr: &mut Expr, number: Number, position: Position) {
        let Some(name) = self.name(number).cloned() else { return };
        let (is_value, let_bound) = (expr.is_value(), matches!(position, Position::BoundTo(_)));
        let lazy = matches!(name.result, Expr::Atom(Atom::Var(var)) if var.rep == Rep::Lazy);
        let needs_value = matches!(position, Position::BoundTo(var) if var.rep == Rep::Value);
        if matches!(expr, Expr::Atom(_) | Expr::Tuple(_))
            || is_value && !name.is_value
            || needs_value && lazy
        {
            return;
        }
        let safe = name.safe || self.settings.safe_types && self.is_safe_here(expr, position);
        let goes = self.settings.eliminates(is_value, let_bound, safe)
            && self.context.rewrite("eliminated", self.origin);
        if goes || self.counts_misses {
            self.context.count(recognised(is_value, let_bound, name.by_case), self.origin, 1);
        }
        if goes {
            self.unsettled |= matches!(name.result, Expr::Tuple(_));
            *expr = name.result;
        }
    }

    /// A value keeps nothing more alive than its repeat would, unless their parts were kept apart.
    fn is_safe_here(&self, expr: &Expr, position: Position) -> bool {
        matches!(position, Position::BoundTo(var) if is_safe(self.program, var.rep, var.ty))
            || expr.is_value() && !expr.free_vars().iter().any(|var| self.apart.contains(var))
    }

    /// Rule 4: `let x = y in e` becomes `e[y/x]`. It completes a replacement without more fuel.
    fn remove_trivial_let(&mut self, var: Var, rhs: &Expr, was_atom: bool) -> bool {
        let Expr::Atom(atom) = rhs else { return false };
        let goes = !was_atom || self.context.spend();
        if goes {
            self.context.count("eliminated-lets", self.origin, 1);
            self.removed.insert(var, *atom);
        }
        goes
    }
}
