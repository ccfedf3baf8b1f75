//! Guards and local bindings. A lazy pattern becomes a shared value and a selector for each of its
//! variables, in the form that the collector can shortcut.

use super::matching::label;
use super::steps::{Step, Steps};
use super::term::ANONYMOUS;
use super::{Desugarer, Operand};
use crate::core::{self, Alt, Atom, Con, Expr, Rep, Ty, Var};
use crate::syntax::ast::Name;
use crate::syntax::names::plain;
use crate::types::Checked;
use crate::types::typed::{
    Binding, Body, Function, Guard, Pattern, PatternKind, Site, Term, TermKind,
};
use crate::types::wired::{self, WIRED};

const PATTERN_BINDING: Site = Site::Other("pattern binding");

/// A lazily matched pattern.
pub struct Unpacked {
    pub shared: Expr,
    /// The constructor of `shared`, and each variable's field in it. Without this there is only
    /// one variable, which is `shared` itself.
    pub fields: Option<(Con, Vec<usize>)>,
}

/// `con .. field .. -> field`
pub fn field_alternative(con: Con, position: usize) -> Alt {
    let var = |field: &core::Field| Var::fresh("field", field.rep).with_ty(field.ty);
    let vars: Vec<Var> = con.fields().iter().map(var).collect();
    Alt { body: Expr::var(vars[position]), pattern: core::Pattern::Con(con, vars) }
}

/// The field at `position` of a record that is known to be a `con`.
pub fn selection(record: Atom, con: Con, position: usize) -> Expr {
    let ty = record.as_var().map_or(Ty::data(con.data.name), |var| var.ty);
    let binder = Var::fresh(*ANONYMOUS, Rep::Value).with_ty(ty);
    Expr::case(Expr::Atom(record), binder, vec![field_alternative(con, position)])
}

fn always_holds(condition: &Term) -> bool {
    match &condition.kind {
        TermKind::Var(name) => *name == Name::Global(WIRED.otherwise),
        TermKind::Con(constructor) => constructor.name == WIRED.true_,
        _ => false,
    }
}

/// The positions of the variables, if `parts` are only variables and wildcards.
fn variable_positions(parts: &[Pattern]) -> Option<Vec<usize>> {
    let mut positions = Vec::new();
    for (position, part) in parts.iter().enumerate() {
        match &part.kind {
            PatternKind::Wildcard => {}
            PatternKind::As(_, inner) if matches!(inner.kind, PatternKind::Wildcard) => {
                positions.push(position);
            }
            _ => return None,
        }
    }
    Some(positions)
}

impl Desugarer<'_> {
    pub(super) fn body(&mut self, body: Body, fail: Var) -> Checked<Expr> {
        match body {
            Body::Plain(term) => self.expr(term),
            Body::Guarded(guards, body) => {
                let mut steps = Steps::default();
                self.guards(guards, fail, &mut steps)?;
                Ok(steps.wrap(self.body(*body, fail)?))
            }
            Body::FirstOf(bodies) => self.first_of(bodies.into_iter(), fail, &Self::body),
        }
    }

    pub(super) fn guards(
        &mut self,
        guards: Vec<Guard>,
        fail: Var,
        steps: &mut Steps,
    ) -> Checked<()> {
        guards.into_iter().try_for_each(|guard| self.guard(guard, fail, steps))
    }

    pub(super) fn guard(&mut self, guard: Guard, fail: Var, steps: &mut Steps) -> Checked<()> {
        match guard {
            Guard::Test(condition) if always_holds(&condition) => Ok(()),
            Guard::Test(condition) => {
                let (holds, fails) = (label(), self.jump(fail));
                let test = self.branch(condition, Expr::Jump(holds, Vec::new()), fails, steps)?;
                steps.push(Step::Within(test, holds));
                Ok(())
            }
            Guard::Bind(pattern, term) => self.match_term(pattern, term, fail, steps),
            Guard::Let(Binding::Function(function)) => self.let_function(function, steps),
            Guard::Let(Binding::Pattern(pattern, term)) if self.is_strict(&pattern) => {
                let matched = label();
                let context =
                    self.match_or_fail(pattern, term, |_| Expr::Jump(matched, Vec::new()))?;
                steps.push(Step::Within(context, matched));
                Ok(())
            }
            Guard::Let(Binding::Pattern(pattern, term)) => self.let_pattern(pattern, term, steps),
            Guard::LetRec(bindings) => self.let_rec(bindings, steps),
        }
    }

    fn is_strict(&self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, PatternKind::Bang(_))
            || self.is_unlifted(pattern.ty)
            || pattern.variables().iter().any(|&(_, ty)| self.is_unlifted(ty))
    }

    /// `case term of pattern -> result`
    fn match_or_fail(
        &mut self,
        pattern: Pattern,
        term: Term,
        result: impl FnOnce(&mut Self) -> Expr,
    ) -> Checked<Expr> {
        self.or_fail(PATTERN_BINDING, pattern.span, |this, fail| {
            let mut steps = Steps::default();
            this.match_term(pattern, term, fail, &mut steps)?;
            Ok(steps.wrap(result(this)))
        })
    }

    fn function_var(&mut self, function: &Function) -> Checked<Var> {
        let var = self.fresh_var(plain(function.name), function.ty, function.term.span)?;
        Ok(var.with_inline(function.inline))
    }

    fn let_function(&mut self, function: Function, steps: &mut Steps) -> Checked<()> {
        let operand = if self.is_unlifted(function.ty) {
            self.operand(plain(function.name), function.term, true, steps)?
        } else {
            let var = self.function_var(&function)?;
            Operand::Atom(self.bind(var, function.term, steps)?)
        };
        self.operands.insert(function.name, operand);
        Ok(())
    }

    /// A Core variable for each of the pattern's own.
    fn pattern_vars(&mut self, pattern: &Pattern) -> Checked<Vec<(Name, Var)>> {
        let var = |(name, ty)| Ok((name, self.fresh_var(plain(name), ty, pattern.span)?));
        pattern.variables().into_iter().map(var).collect()
    }

    fn let_pattern(&mut self, pattern: Pattern, term: Term, steps: &mut Steps) -> Checked<()> {
        let vars = self.pattern_vars(&pattern)?;
        if vars.is_empty() {
            return Ok(());
        }
        let Unpacked { shared, fields } = self.unpack(pattern, term)?;
        let selectors = match fields {
            None => vec![shared],
            Some((con, positions)) => {
                let shared = steps.allocate(shared_var(con), shared);
                positions.into_iter().map(|position| selection(shared, con, position)).collect()
            }
        };
        for ((name, var), selector) in vars.into_iter().zip(selectors) {
            self.operands.insert(name, Operand::Atom(steps.allocate(var, selector)));
        }
        Ok(())
    }

    fn let_rec(&mut self, bindings: Vec<Binding>, steps: &mut Steps) -> Checked<()> {
        let mut all_vars = Vec::new();
        for binding in &bindings {
            let vars = match binding {
                Binding::Function(function) => {
                    let is_lambda = matches!(function.term.kind, TermKind::Lambda(..));
                    let rep = if is_lambda { Rep::Value } else { Rep::Lazy };
                    vec![(function.name, self.function_var(function)?.with_rep(rep))]
                }
                Binding::Pattern(pattern, _) => self.pattern_vars(pattern)?,
            };
            self.operands.extend(vars.iter().map(|&(name, var)| (name, Operand::Atom(var.into()))));
            all_vars.push(vars.into_iter().map(|(_, var)| var).collect::<Vec<Var>>());
        }
        let (mut group, mut forced) = (Vec::new(), Vec::new());
        for (binding, vars) in bindings.into_iter().zip(all_vars) {
            let (pattern, term) = match binding {
                Binding::Function(function) => {
                    group.push((vars[0], self.expr(function.term)?));
                    continue;
                }
                Binding::Pattern(pattern, term) => (pattern, term),
            };
            let is_strict = self.is_strict(&pattern);
            let Unpacked { shared, fields } = self.unpack(pattern, term)?;
            let var = fields.as_ref().map_or(vars[0], |(con, _)| shared_var(*con));
            group.push((var, shared));
            if let Some((con, positions)) = fields {
                let selectors = positions.into_iter().map(|it| selection(var.into(), con, it));
                group.extend(vars.into_iter().zip(selectors));
            }
            forced.extend(is_strict.then_some(var));
        }
        steps.push(Step::LetRec(group));
        for var in forced {
            steps.evaluate(var.refresh(), Expr::var(var));
        }
        Ok(())
    }

    /// The pattern has at least one variable.
    pub(super) fn unpack(&mut self, pattern: Pattern, term: Term) -> Checked<Unpacked> {
        let names: Vec<Name> = pattern.variables().into_iter().map(|(name, _)| name).collect();
        match pattern.kind {
            PatternKind::Lazy(inner) => return self.unpack(*inner, term),
            PatternKind::Con(ref constructor, ref parts)
                if names.len() > 1 && !constructor.is_newtype =>
            {
                let con = self.con(constructor);
                if con.family_size() == 1
                    && let Some(positions) = variable_positions(parts)
                {
                    return Ok(Unpacked {
                        shared: self.expr(term)?,
                        fields: Some((con, positions)),
                    });
                }
            }
            _ => {}
        }
        let tuple = match names.len() {
            1 => None,
            width => Some(self.named_con(wired::tuple(width))?),
        };
        // Matching rebinds the names, which elsewhere stand for the selectors.
        let outer: Vec<_> = names.iter().map(|name| self.operands.get(name).cloned()).collect();
        let shared = self.match_or_fail(pattern, term, |this| {
            let atoms: Vec<Atom> = names.iter().map(|&name| this.variable(name)).collect();
            tuple.map_or(Expr::Atom(atoms[0]), |con| Expr::Con(con, atoms))
        })?;
        for (&name, operand) in names.iter().zip(outer) {
            self.operands.remove(&name);
            self.operands.extend(operand.map(|operand| (name, operand)));
        }
        Ok(Unpacked { shared, fields: tuple.map(|con| (con, (0..names.len()).collect())) })
    }
}

fn shared_var(con: Con) -> Var {
    Var::fresh("matched", Rep::Lazy).with_ty(Ty::data(con.data.name))
}
