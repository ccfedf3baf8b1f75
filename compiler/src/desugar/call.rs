//! Applications of functions, methods, constructors and primitives, and dictionaries.

use super::foreign::Foreign;
use super::steps::Steps;
use super::term::{ANONYMOUS, diverging};
use super::{Desugarer, Operand, Unit};
use crate::core::{Atom, Expr, Literal, Rep, Ty, Var};
use crate::symbol::Symbol;
use crate::syntax::ast::Name;
use crate::types::Checked;
use crate::types::env::{Constructor, GlobalKind, Item};
use crate::types::store::Type;
use crate::types::typed::{Evidence, Solution, Term, TermKind};
use crate::types::wired::WIRED;

impl Desugarer<'_> {
    /// `head args`, whose type is `ty`.
    pub(super) fn call(
        &mut self,
        head: Term,
        mut args: Vec<Term>,
        ty: Type,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        let (function, mut leading) = match head.kind {
            TermKind::App(function, mut first) => {
                first.append(&mut args);
                return self.call(*function, first, ty, steps);
            }
            TermKind::Con(constructor) => return self.construct(&constructor, args, ty, steps),
            TermKind::Var(name @ Name::Global(global)) if !self.operands.contains_key(&name) => {
                return self.call_global(global, args, ty, steps);
            }
            TermKind::Var(name) => match &self.operands[&name] {
                Operand::Atom(atom) => (*atom, Vec::new()),
                Operand::Tuple(atoms) => return Ok(Expr::Tuple(atoms.clone())),
            },
            TermKind::Recursive(name, group) => {
                let dictionaries = self.checker.group_dictionaries(group).to_vec();
                let dictionaries = dictionaries.into_iter().map(|it| self.variable(it)).collect();
                (self.variable(name), dictionaries)
            }
            TermKind::Default(class, position) => {
                (Atom::Global(self.demand(Unit::Item(Item::Default(class, position)))), Vec::new())
            }
            _ => {
                let function = self.lower(head, steps)?;
                return self.apply(function, args, steps);
            }
        };
        leading.extend(self.atoms(args, steps)?);
        Ok(Expr::app(function, leading))
    }

    /// The atom for a variable that is not an unboxed tuple.
    pub(super) fn variable(&mut self, name: Name) -> Atom {
        match (self.operands.get(&name), name) {
            (Some(Operand::Atom(atom)), _) => *atom,
            (None, Name::Global(global)) => self.global(global),
            _ => unreachable!("{name:?} is not bound to an atom"),
        }
    }

    fn apply(&mut self, function: Expr, args: Vec<Term>, steps: &mut Steps) -> Checked<Expr> {
        let function = match function {
            _ if args.is_empty() => return Ok(function),
            Expr::Atom(atom) => atom,
            _ => {
                let ty = Ty { function: true, ..Ty::UNKNOWN };
                steps.evaluate(Var::fresh(*ANONYMOUS, Rep::Value).with_ty(ty), function)
            }
        };
        Ok(Expr::App(function, self.atoms(args, steps)?))
    }

    /// The identity, applied to at least one argument.
    fn call_first(&mut self, mut args: Vec<Term>, ty: Type, steps: &mut Steps) -> Checked<Expr> {
        let first = args.remove(0);
        if args.is_empty() { self.lower(first, steps) } else { self.call(first, args, ty, steps) }
    }

    fn construct(
        &mut self,
        constructor: &Constructor,
        args: Vec<Term>,
        ty: Type,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        if args.len() < constructor.contents().count() {
            let wrapper = Atom::Global(self.demand(Unit::Constructor(constructor.name)));
            return Ok(Expr::app(wrapper, self.atoms(args, steps)?));
        }
        if constructor.is_newtype {
            return self.call_first(args, ty, steps);
        }
        let con = self.con(constructor);
        let reps = con.fields().iter().map(|field| field.rep);
        Ok(Expr::con(con, self.passed(args, reps, steps)?))
    }

    /// Atoms for `args`, evaluated wherever `reps` asks for more than a lazy pointer.
    fn passed(
        &mut self,
        args: Vec<Term>,
        reps: impl Iterator<Item = Rep>,
        steps: &mut Steps,
    ) -> Checked<Vec<Atom>> {
        let pass = |(arg, rep)| match rep {
            Rep::Lazy => self.atom(arg, steps),
            _ => self.evaluated(arg, steps),
        };
        args.into_iter().zip(reps).map(pass).collect()
    }

    fn call_global(
        &mut self,
        name: Symbol,
        mut args: Vec<Term>,
        ty: Type,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        match self.checker.env.globals.get(&name).map(|global| global.kind) {
            Some(GlobalKind::RealWorld) => return Ok(Expr::Atom(Atom::Lit(Literal::Void))),
            Some(GlobalKind::Seq) if args.len() >= 2 => {
                self.evaluated(args.remove(0), steps)?;
                return self.call_first(args, ty, steps);
            }
            Some(GlobalKind::Foreign(decl)) => match self.foreign(decl)? {
                Foreign::Coercion if !args.is_empty() => return self.call_first(args, ty, steps),
                Foreign::Prim(prim) if args.len() >= prim.operands().len() => {
                    let rest = args.split_off(prim.operands().len());
                    let operands = self.passed(args, prim.operands().iter().copied(), steps)?;
                    let call = Expr::Prim(prim, operands);
                    let throws = prim.results().is_empty();
                    return if throws {
                        Ok(diverging(call))
                    } else {
                        self.apply(call, rest, steps)
                    };
                }
                _ => {}
            },
            // Overloading that the types have resolved needs no dictionary.
            Some(GlobalKind::Method(_, position)) => {
                if let Some(TermKind::Dictionary(evidence)) = args.first().map(|arg| &arg.kind)
                    && let Solution::Instance(id, context) = self.checker.solution(*evidence)
                {
                    let method = self.demand(Unit::Item(Item::InstanceField(id, position)));
                    let mut atoms = self.dictionaries(&context, steps);
                    atoms.extend(self.atoms(args.split_off(1), steps)?);
                    return Ok(Expr::app(Atom::Global(method), atoms));
                }
            }
            _ => {}
        }
        let call = Expr::app(self.global(name), self.atoms(args, steps)?);
        Ok(if self.is_unlifted(ty) && WIRED.diverges(name) { diverging(call) } else { call })
    }

    pub(super) fn dictionary(&mut self, evidence: Evidence, steps: &mut Steps) -> Expr {
        let (unit, context) = match self.checker.solution(evidence) {
            Solution::Parameter(name) => return Expr::Atom(self.variable(name)),
            Solution::Instance(id, context) => (Unit::Dictionary(id), context),
            Solution::Superclass(class, at, of) => (Unit::Superclass(class, at), [of].into()),
        };
        Expr::app(Atom::Global(self.demand(unit)), self.dictionaries(&context, steps))
    }

    pub(super) fn dictionaries(&mut self, context: &[Evidence], steps: &mut Steps) -> Vec<Atom> {
        let atom = |&evidence: &Evidence| {
            let dictionary = self.dictionary(evidence, steps);
            steps.allocate(Var::fresh("d", Rep::Lazy).with_ty(Ty::DICTIONARY), dictionary)
        };
        context.iter().map(atom).collect()
    }
}
