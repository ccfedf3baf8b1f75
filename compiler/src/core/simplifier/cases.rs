//! The rules for `case`.

use rustc_hash::FxHashMap;

use super::Round;
use super::continuation::{Continuation, Select, Shared};
use super::facts::Known;
use super::rules::Rule;
use crate::core::{Alt, Atom, Expr, JoinPoint, Literal, Pattern, Prim, Rep, Var};

impl Round<'_, '_, '_> {
    pub(super) fn case(
        &mut self,
        scrutinee: Expr,
        binder: Var,
        alts: Vec<Alt>,
        next: Continuation,
    ) -> Expr {
        let select = Select { binder, alts, depth: self.depth, next };
        let nested = matches!(
            scrutinee,
            Expr::Let(..) | Expr::LetRec(..) | Expr::Join(..) | Expr::JoinRec(..) | Expr::Case(..)
        );
        if if nested {
            self.rules.fire(Rule::CaseOfCase)
        } else {
            self.rules.allows(Rule::CaseOfCase)
        } {
            return self.simplify(scrutinee, Continuation::Select(Box::new(select)));
        }
        let scrutinee = self.simplify(scrutinee, Continuation::Stop);
        self.select(scrutinee, select)
    }

    pub(super) fn select_shared(&mut self, scrutinee: Expr, shared: &Shared) -> Expr {
        let Expr::Case(_, binder, _) = &shared.case else { unreachable!("only cases are shared") };
        if let Some(label) = shared.dispatch.filter(|_| self.known_key(&scrutinee).is_none()) {
            let result = binder.refresh();
            return Expr::force(scrutinee, result, Expr::Jump(label, vec![result.into()]));
        }
        let Expr::Case(_, binder, alts) = shared.case.duplicate() else { unreachable!() };
        let select = Select { binder, alts, depth: self.depth, next: Continuation::Stop };
        self.select(scrutinee, select)
    }

    /// Which alternative a finished scrutinee is known to take.
    fn known_key(&self, scrutinee: &Expr) -> Option<i64> {
        match scrutinee {
            Expr::Con(con, _) => Some(con.index as i64),
            Expr::Atom(Atom::Lit(Literal::Word(word))) => Some(*word),
            Expr::Atom(atom) => self.facts.constructor(*atom).map(|(con, _)| con.index as i64),
            _ => None,
        }
    }

    pub(super) fn select(&mut self, scrutinee: Expr, mut select: Select) -> Expr {
        if let Some(chosen) = self.chosen_alternative(&scrutinee, &select.alts)
            && self.rules.fire(Rule::KnownCase)
        {
            let alt = select.alts.swap_remove(chosen);
            return self.take_alternative(scrutinee, alt, select);
        }
        let scrutinee = self.compare_by_case(scrutinee, &mut select);
        let Select { binder, mut alts, depth, next } = select;
        let subject = match scrutinee {
            Expr::Atom(atom @ (Atom::Var(_) | Atom::Global(_))) => Some(atom),
            _ => None,
        };
        if let Some(Known::NoneOf(excluded)) = subject.and_then(|atom| self.facts.get(atom)) {
            let possible = |alt: &Alt| key(&alt.pattern).is_none_or(|key| !excluded.contains(&key));
            if !alts.iter().all(possible) && self.rules.fire(Rule::KnownCase) {
                alts.retain(possible);
            }
        }
        let subject = subject.filter(|_| self.rules.allows(Rule::KnownCase));
        let (alts, points) = self.finish_alternatives(binder, subject, alts, depth, next);
        let case = self.tidy(scrutinee, binder, alts);
        Expr::joins(points, case)
    }

    fn chosen_alternative(&self, scrutinee: &Expr, alts: &[Alt]) -> Option<usize> {
        if let Some(known) = self.known_key(scrutinee) {
            let con = match scrutinee {
                Expr::Con(con, _) => Some(*con),
                Expr::Atom(atom) => self.facts.constructor(*atom).map(|(con, _)| con),
                _ => None,
            };
            // The stand-in for an absent value has a type of its own, and matches no constructor.
            return alts.iter().position(|alt| match alt.pattern {
                Pattern::Con(pattern, _) => con == Some(pattern),
                _ => key(&alt.pattern).is_none_or(|key| key == known),
            });
        }
        let ready = match (scrutinee, alts) {
            (Expr::Tuple(parts), [Alt { pattern: Pattern::Tuple(vars), .. }]) => {
                parts.len() == vars.len()
            }
            (Expr::Atom(atom), [Alt { pattern: Pattern::Default, .. }]) => {
                self.facts.is_evaluated(*atom)
            }
            (Expr::Lam(_), [_]) => true,
            _ => false,
        };
        ready.then_some(0)
    }

    /// `case C a b of v { C x y -> e }` becomes `let v = C a b in e[a/x, b/y]`.
    fn take_alternative(&mut self, scrutinee: Expr, alt: Alt, select: Select) -> Expr {
        let Select { binder, depth, next, .. } = select;
        let fields = match &scrutinee {
            Expr::Con(_, fields) | Expr::Tuple(fields) => fields.clone(),
            Expr::Atom(atom) => {
                self.facts.constructor(*atom).map_or(Vec::new(), |(_, f)| f.to_vec())
            }
            _ => Vec::new(),
        };
        let body = self.bind_arguments(alt.pattern.vars(), &fields, alt.body);
        match scrutinee {
            Expr::Atom(atom) => {
                self.replaced.insert(binder, atom);
                self.simplify_at(depth, body, next)
            }
            Expr::Tuple(_) => self.simplify_at(depth, body, next),
            _ if self.occurrences.is_dead(binder) => self.simplify_at(depth, body, next),
            value => {
                let binder = self.define(binder, &value);
                Expr::let_in(binder, value, self.simplify_at(depth, body, next))
            }
        }
    }

    /// `case x ==# 3 of { 0 -> a; _ -> b }` becomes `case x of { 3 -> b; _ -> a }`.
    fn compare_by_case(&mut self, scrutinee: Expr, select: &mut Select) -> Expr {
        if let Expr::Prim(prim @ (Prim::IntEq | Prim::IntNe), args) = &scrutinee
            && let [subject, Atom::Lit(Literal::Word(word))]
            | [Atom::Lit(Literal::Word(word)), subject] = args[..]
            && let [Alt { pattern: Pattern::Word(first @ (0 | 1)), .. }, second] = &select.alts[..]
            && key(&second.pattern).is_none_or(|key| key == 1 - first)
            && self.occurrences.is_dead(select.binder)
            && self.rules.fire(Rule::TidyCase)
        {
            if (*first == 1) != (*prim == Prim::IntEq) {
                select.alts.swap(0, 1);
            }
            select.alts[0].pattern = Pattern::Word(word);
            select.alts[1].pattern = Pattern::Default;
            return Expr::Atom(subject);
        }
        scrutinee
    }

    /// Simplifies each alternative knowing that it was taken. `subject` is the scrutinee if that
    /// is a name. Also returns the join points that the alternatives now share.
    pub(super) fn finish_alternatives(
        &mut self,
        binder: Var,
        subject: Option<Atom>,
        alts: Vec<Alt>,
        depth: usize,
        next: Continuation,
    ) -> (Vec<Alt>, Vec<JoinPoint>) {
        let (mut only, shared) = if alts.len() > 1 {
            (None, Some(self.make_copyable(next)))
        } else {
            (Some(next), None)
        };
        let mut value = Atom::Var(binder);
        let mut outer = None;
        match subject {
            Some(atom @ Atom::Var(var)) if var.rep != Rep::Lazy => {
                self.replaced.insert(binder, atom);
                value = atom;
            }
            Some(atom @ Atom::Var(_)) => outer = Some((atom, Known::Same(value))),
            Some(atom) if !self.facts.is_evaluated(atom) => {
                outer = Some((atom, Known::EvaluatedAs(binder)))
            }
            _ => {}
        }
        let outer = outer.map(|(atom, known)| (atom, self.facts.set(atom, Some(known))));
        let mut excluded: Vec<i64> = match self.facts.get(value) {
            Some(Known::NoneOf(excluded)) => excluded.to_vec(),
            _ => Vec::new(),
        };
        let learns = self.rules.allows(Rule::KnownCase);
        let mut finished = Vec::with_capacity(alts.len());
        for Alt { pattern, body } in alts {
            let known = match &pattern {
                Pattern::Con(con, vars) if vars.is_empty() => Some(Known::Same(Atom::Con(*con))),
                Pattern::Con(con, vars) => {
                    Some(Known::Con(*con, vars.iter().copied().map(Atom::Var).collect()))
                }
                Pattern::Word(word) => Some(Known::Same(Atom::word(*word))),
                Pattern::Default if !excluded.is_empty() => {
                    Some(Known::NoneOf(excluded[..].into()))
                }
                Pattern::Default | Pattern::Tuple(_) => None,
            };
            excluded.extend(key(&pattern));
            let before = known.filter(|_| learns).map(|known| self.facts.set(value, Some(known)));
            let next = only.take().or_else(|| shared.as_ref().map(|shared| shared.copy()));
            let body = self.simplify_at(depth, body, next.unwrap_or(Continuation::Stop));
            before.map(|before| self.facts.set(value, before));
            finished.push(Alt { pattern, body });
        }
        outer.map(|(atom, before)| self.facts.set(atom, before));
        (finished, shared.map_or(Vec::new(), |shared| shared.into_points()))
    }

    fn tidy(&mut self, scrutinee: Expr, binder: Var, mut alts: Vec<Alt>) -> Expr {
        let subject = match scrutinee {
            Expr::Atom(atom) if atom.rep() != Rep::Lazy => atom,
            _ => binder.into(),
        };
        self.merge_nested(subject, &mut alts);
        self.merge_with_default(&mut alts);
        let gives_back = |alt: &Alt| {
            let same = |atoms: &[Atom]| {
                alt.pattern.vars().iter().map(|v| Atom::Var(*v)).eq(atoms.iter().copied())
            };
            match (&alt.pattern, &alt.body) {
                (Pattern::Tuple(_), body) => matches!(body, Expr::Tuple(parts) if same(parts)),
                (_, Expr::Atom(atom)) if *atom == subject => true,
                (Pattern::Con(con, _), Expr::Atom(Atom::Con(built))) => con == built,
                (Pattern::Con(con, _), Expr::Con(built, fields)) => con == built && same(fields),
                _ => false,
            }
        };
        if !alts.is_empty() && alts.iter().all(gives_back) && self.rules.fire(Rule::TidyCase) {
            return scrutinee;
        }
        Expr::case(scrutinee, binder, alts)
    }

    /// A default that cases on the same value again gives its alternatives to the outer case.
    fn merge_nested(&mut self, subject: Atom, alts: &mut Vec<Alt>) {
        let Some((Alt { pattern: Pattern::Default, body }, earlier)) = alts.split_last_mut() else {
            return;
        };
        let Expr::Case(scrutinee, binder, inner) = body else { return };
        if **scrutinee != Expr::Atom(subject)
            || inner.is_empty()
            || !self.rules.fire(Rule::TidyCase)
        {
            return;
        }
        let mut inner = std::mem::take(inner);
        inner.retain(|alt| earlier.iter().all(|old| key(&old.pattern) != key(&alt.pattern)));
        if !self.replaced.contains_key(binder) {
            let renaming = FxHashMap::from_iter([(*binder, subject)]);
            inner.iter_mut().for_each(|alt| alt.body.substitute(&renaming));
        }
        alts.pop();
        alts.extend(inner);
    }

    /// Drops alternatives that do just what the last one does, and makes that the default.
    fn merge_with_default(&mut self, alts: &mut Vec<Alt>) {
        let Some((last, earlier)) = alts.split_last() else { return };
        let repeats = |alt: &Alt| {
            matches!(alt.body, Expr::Atom(_) | Expr::Jump(..) | Expr::App(..))
                && alt.body == last.body
        };
        if earlier.iter().any(repeats) && self.rules.fire(Rule::TidyCase) {
            let body = last.body.clone();
            alts.retain(|alt| alt.body != body);
            alts.push(Alt { pattern: Pattern::Default, body });
        }
    }
}

fn key(pattern: &Pattern) -> Option<i64> {
    match pattern {
        Pattern::Con(con, _) => Some(con.index as i64),
        Pattern::Word(word) => Some(*word),
        Pattern::Tuple(_) | Pattern::Default => None,
    }
}
