//! Expressions in strict position: calls, cases and jumps.

use super::{Lowering, held};
use crate::core::{self, Alt, Effect, Expr, Prim, Rep, Var};
use crate::grin::*;

/// Where the results of an expression go.
#[derive(Clone, Copy)]
pub enum Next<'a> {
    Return,
    Jump(Var, &'a [Var]),
}

/// What is left to do of an expression without control flow.
enum Outcome {
    Results(Vec<Atom>),
    Call(Call),
    Throws,
}

impl Lowering {
    pub(super) fn block(&mut self, expr: &Expr, next: Next<'_>) -> Block {
        self.scoped(|this, stmts| this.expr(expr, next, stmts))
    }

    /// Builds a block, and then forgets what it evaluated.
    pub(super) fn scoped(
        &mut self,
        build: impl FnOnce(&mut Self, &mut Vec<Stmt>) -> Exit,
    ) -> Block {
        let evaluated = self.scope.evaluated.len();
        let mut stmts = Vec::new();
        let exit = build(self, &mut stmts);
        self.scope.evaluated.truncate(evaluated);
        Block::new(stmts, exit)
    }

    fn expr(&mut self, expr: &Expr, next: Next<'_>, stmts: &mut Vec<Stmt>) -> Exit {
        match self.lets(expr, stmts) {
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts, next, stmts),
            Expr::Join(point, body) => self.join(std::slice::from_ref(point), body, next),
            Expr::JoinRec(points, body) => self.join(points, body, next),
            Expr::Jump(label, args) => {
                let reps: Vec<Rep> = self.scope.labels[label].iter().map(|p| p.rep).collect();
                Exit::Jump(*label, self.arguments(args, &reps, stmts))
            }
            simple => match (self.simple(simple, stmts), next) {
                (Outcome::Throws, _) => Exit::Unreachable,
                (Outcome::Results(results), Next::Return) => Exit::Return(results),
                (Outcome::Call(call), Next::Return) => Exit::Tail(call),
                (Outcome::Results(results), Next::Jump(label, params)) => {
                    Exit::Jump(label, self.results(&results, params, stmts))
                }
                (Outcome::Call(call), Next::Jump(label, params)) => {
                    let vars: Vec<Var> = params.iter().map(|param| param.refresh()).collect();
                    stmts.push(Stmt::new(vars.clone(), Op::Call(call)));
                    Exit::Jump(label, atoms(&vars))
                }
            },
        }
    }

    /// Allocates the leading lets, and gives what follows them.
    fn lets<'e>(&mut self, mut expr: &'e Expr, stmts: &mut Vec<Stmt>) -> &'e Expr {
        loop {
            expr = match expr {
                Expr::Let(var, rhs, body) => {
                    self.bind(*var, rhs, stmts);
                    body
                }
                Expr::LetRec(bindings, body) => {
                    let group: Vec<_> = bindings.iter().map(|(var, rhs)| (*var, rhs)).collect();
                    self.bind_group(&group, stmts);
                    body
                }
                _ => return expr,
            };
        }
    }

    fn join(&mut self, points: &[core::JoinPoint], body: &Expr, next: Next<'_>) -> Exit {
        self.scope.labels.extend(points.iter().map(|point| (point.label, point.params.clone())));
        let point = |point: &core::JoinPoint| JoinPoint {
            label: point.label,
            params: held(&point.params),
            body: self.block(&point.body, next),
        };
        let points = points.iter().map(point).collect();
        Exit::Join(points, Box::new(self.block(body, next)))
    }

    fn case(
        &mut self,
        scrutinee: &Expr,
        binder: Var,
        alts: &[Alt],
        next: Next<'_>,
        stmts: &mut Vec<Stmt>,
    ) -> Exit {
        let vars = match alts.first().map(|alt| &alt.pattern) {
            None => Vec::new(),
            Some(core::Pattern::Tuple(vars)) => held(vars),
            Some(_) => held(&[binder]),
        };
        let scrutinee = self.lets(scrutinee, stmts);
        if matches!(scrutinee, Expr::Case(..) | Expr::Join(..) | Expr::JoinRec(..) | Expr::Jump(..))
        {
            let label = Var::fresh("then", Rep::Lazy);
            let first = self.block(scrutinee, Next::Jump(label, &vars));
            let body = self.scoped(|this, stmts| this.alternatives(binder, alts, next, stmts));
            return Exit::Join(vec![JoinPoint { label, params: vars, body }], Box::new(first));
        }
        match self.simple(scrutinee, stmts) {
            Outcome::Throws => return Exit::Unreachable,
            Outcome::Results(results) => {
                let results = self.results(&results, &vars, stmts);
                self.scope.atoms.extend(vars.into_iter().zip(results));
            }
            Outcome::Call(call) => {
                if let (Call::Eval(Atom::Var(lazy)), [value]) = (&call, &vars[..]) {
                    self.scope.evaluated.insert(*lazy, *value);
                }
                stmts.push(Stmt::new(vars, Op::Call(call)));
            }
        }
        self.alternatives(binder, alts, next, stmts)
    }

    fn alternatives(
        &mut self,
        binder: Var,
        alts: &[Alt],
        next: Next<'_>,
        stmts: &mut Vec<Stmt>,
    ) -> Exit {
        let scrutinee = self.atom(binder.into());
        let alternative = |this: &mut Self, alt: &Alt, stmts: &mut Vec<Stmt>| {
            if let core::Pattern::Con(con, vars) = &alt.pattern
                && !vars.is_empty()
            {
                stmts.push(Stmt::new(vars.clone(), Op::Fetch(scrutinee, Tag::Con(*con))));
            }
            this.expr(&alt.body, next, stmts)
        };
        match alts {
            [] => Exit::Unreachable,
            [only] => alternative(self, only, stmts),
            _ => {
                let arm = |alt: &Alt| {
                    let pattern = match alt.pattern {
                        core::Pattern::Con(con, _) => Pattern::Con(con),
                        core::Pattern::Word(word) => Pattern::Word(word),
                        core::Pattern::Tuple(_) | core::Pattern::Default => Pattern::Default,
                    };
                    Arm::new(pattern, self.scoped(|this, stmts| alternative(this, alt, stmts)))
                };
                Exit::Case(scrutinee, alts.iter().map(arm).collect())
            }
        }
    }

    fn simple(&mut self, expr: &Expr, stmts: &mut Vec<Stmt>) -> Outcome {
        let results = match expr {
            Expr::App(function, args) => return self.call(*function, args, stmts),
            Expr::Prim(prim, args) => return self.primitive(*prim, args, stmts),
            Expr::Atom(atom) if self.rep(self.atom(*atom)) == Rep::Lazy => {
                return Outcome::Call(Call::Eval(self.atom(*atom)));
            }
            Expr::Atom(atom) => std::slice::from_ref(atom),
            Expr::Tuple(components) => components,
            value => {
                let var = Var::fresh("node", Rep::Value);
                self.bind(var, value, stmts);
                return Outcome::Results(vec![self.atom(var.into())]);
            }
        };
        let results = results.iter().filter(|atom| atom.rep() != Rep::Void);
        Outcome::Results(results.map(|atom| self.atom(*atom)).collect())
    }

    fn call(&mut self, function: Atom, args: &[Atom], stmts: &mut Vec<Stmt>) -> Outcome {
        let (mut function, mut args) = (self.atom(function), args);
        if let Some(known) = self.known.get(&function).cloned() {
            let Some((now, later)) = args.split_at_checked(known.params.len()) else {
                return Outcome::Results(vec![self.partial_application(&known, args, stmts)]);
            };
            let now = self.arguments(now, &known.params, stmts);
            let environment = known.environment.iter().map(|var| self.latest((*var).into()));
            let call = Call::Direct(known.function, environment.chain(now).collect());
            if later.is_empty() {
                return Outcome::Call(call);
            }
            let result = Var::fresh("function", Rep::Value);
            stmts.push(Stmt::new(vec![result], Op::Call(call)));
            (function, args) = (result.into(), later);
        }
        let args = args.iter().map(|arg| self.boxed(self.atom(*arg), stmts)).collect();
        Outcome::Call(Call::Apply(function, args))
    }

    fn primitive(&mut self, prim: Prim, args: &[Atom], stmts: &mut Vec<Stmt>) -> Outcome {
        // The token that this makes matters only to Core, where order is data dependence.
        if prim == Prim::NewWorld {
            return Outcome::Results(Vec::new());
        }
        let operands = self.arguments(args, prim.operands(), stmts);
        let vars: Vec<Var> = prim.results().iter().map(|rep| Var::fresh("r", *rep)).collect();
        let vars = held(&vars);
        let results = atoms(&vars);
        stmts.push(Stmt::new(vars, Op::Prim(prim, operands)));
        if prim.effect() == Effect::Throw { Outcome::Throws } else { Outcome::Results(results) }
    }

    /// Lowers Core atoms for these places: evaluates those of `Value`, and drops those of `Void`.
    pub(super) fn arguments(
        &mut self,
        args: &[Atom],
        places: &[Rep],
        stmts: &mut Vec<Stmt>,
    ) -> Vec<Atom> {
        let mut lowered = Vec::new();
        for (arg, place) in args.iter().zip(places).filter(|(_, place)| **place != Rep::Void) {
            let arg = self.atom(*arg);
            lowered.push(if *place == Rep::Value { self.force(arg, stmts) } else { arg });
        }
        lowered.into_iter().map(|arg| self.latest(arg)).collect()
    }

    fn force(&mut self, atom: Atom, stmts: &mut Vec<Stmt>) -> Atom {
        if self.rep(atom) != Rep::Lazy {
            return atom;
        }
        let value = Var::fresh(atom.as_var().map_or("value".into(), |var| var.name), Rep::Value);
        stmts.push(Stmt::new(vec![value], Op::Call(Call::Eval(atom))));
        self.scope.evaluated.extend(atom.as_var().map(|lazy| (lazy, value)));
        value.into()
    }

    /// Like `Program::coerce_all`, which does not know the static values that are yet to be built.
    fn results(&self, results: &[Atom], places: &[Var], stmts: &mut Vec<Stmt>) -> Vec<Atom> {
        let mut places = places.to_vec();
        for (result, place) in results.iter().zip(&mut places) {
            if self.rep(*result) == Rep::Value && place.rep == Rep::Value {
                place.rep = Rep::Lazy;
            }
        }
        self.program.coerce_all(results, &places, stmts)
    }
}
