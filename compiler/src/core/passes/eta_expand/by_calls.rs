//! How many arguments every use of a binding supplies, once its users have been expanded too.
//!
//! A function can take that many whatever it costs, since no partial application of it is shared.
//! So can a thunk that is used at most once.

use rustc_hash::FxHashMap;

use super::{Extra, received};
use crate::core::{Atom, Expr, Inline, Program, Rep, Var};

#[derive(Clone, PartialEq)]
struct Use {
    args: Vec<Rep>,
    many: bool,
}

impl Use {
    fn meet(&mut self, other: &Use) {
        // A polymorphic function's result may be an action at one call and not at another.
        let alike = self.args.iter().zip(&other.args).take_while(|(a, b)| a == b).count();
        self.args.truncate(alike);
        self.many |= other.many;
    }
}

/// How an expression uses the bindings that might be functions.
#[derive(Default)]
struct Uses(FxHashMap<Atom, Use>);

impl Uses {
    /// `both` says that the two may both happen, rather than one or the other.
    fn merge(&mut self, mut other: Uses, both: bool) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        for (name, used) in other.0 {
            self.add(name, used, both);
        }
    }

    fn add(&mut self, name: Atom, used: Use, both: bool) {
        let known = self.0.entry(name).and_modify(|known| {
            known.meet(&used);
            known.many |= both;
        });
        known.or_insert(used);
    }

    fn repeated(mut self, many: bool) -> Uses {
        if many {
            self.0.values_mut().for_each(|used| used.many = true);
        }
        self
    }
}

#[derive(Default)]
struct Analysis {
    extra: Extra,
    /// Where each recursive binding's last fixpoint ended, to start the next from.
    settled: FxHashMap<Atom, Use>,
}

pub fn analyse(program: &Program) -> Extra {
    let mut analysis = Analysis::default();
    let mut uses = Uses::default();
    uses.add(Atom::Global(program.entry), Use { args: vec![Rep::Void], many: false }, true);
    for group in program.components().iter().rev() {
        let defs = group.members.iter().filter_map(|index| program.defs.get_index(*index));
        let members: Vec<_> =
            defs.map(|(name, def)| (Atom::Global(*name), def.inline, &def.body)).collect();
        // What nothing mentions yet is a companion, which may come to be used in any way.
        if members.iter().all(|(name, ..)| !uses.0.contains_key(name)) {
            members
                .iter()
                .for_each(|(name, ..)| uses.add(*name, Use { args: Vec::new(), many: true }, true));
        }
        analysis.bind(&members, group.recursive, &mut uses);
    }
    analysis.extra
}

impl Analysis {
    /// Replaces the uses of `members` by what their right-hand sides use.
    fn bind(&mut self, members: &[(Atom, Inline, &Expr)], recursive: bool, uses: &mut Uses) {
        let mut wanted: Vec<Option<Use>> =
            members.iter().map(|(name, ..)| uses.0.remove(name)).collect();
        let mut found: Vec<Option<Uses>> = members.iter().map(|_| None).collect();
        let positions: FxHashMap<Atom, usize> =
            members.iter().map(|member| member.0).zip(0..).filter(|_| recursive).collect();
        while let Some(next) =
            (0..members.len()).find(|m| wanted[*m].is_some() && found[*m].is_none())
        {
            let (name, inline, rhs) = members[next];
            let Some(used) = &mut wanted[next] else { continue };
            if recursive {
                used.many = true;
                self.settled.get(&name).into_iter().for_each(|earlier| used.meet(earlier));
                self.settled.insert(name, used.clone());
            }
            let mut inner = self.right_side(name, inline, rhs, used);
            let mutual: Vec<(Atom, Use)> =
                inner.0.extract_if(|name, _| positions.contains_key(name)).collect();
            found[next] = Some(inner);
            for (name, mut used) in mutual {
                let member = positions[&name];
                wanted[member].iter().for_each(|known| used.meet(known));
                if wanted[member].as_ref().is_none_or(|known| used.args != known.args) {
                    (wanted[member], found[member]) = (Some(used), None);
                }
            }
        }
        for (inner, (name, _, rhs)) in found.into_iter().zip(members) {
            // Nothing uses this member, but the bindings inside it are still to be decided.
            let inner = inner.unwrap_or_else(|| {
                self.extra.remove(name);
                self.expr(rhs, &[])
            });
            uses.merge(inner, true);
        }
        members.iter().for_each(|(name, ..)| drop(uses.0.remove(name)));
    }

    fn right_side(&mut self, name: Atom, inline: Inline, rhs: &Expr, used: &Use) -> Uses {
        let arity = if let Expr::Lam(lambda) = rhs { lambda.params.len() } else { 0 };
        let expands =
            inline != Inline::Never && (arity > 0 || !used.many) && !matches!(rhs, Expr::Atom(_));
        let extra = used.args.get(arity..).filter(|_| expands).unwrap_or_default();
        self.extra.insert(name, extra.to_vec());
        match rhs {
            Expr::Lam(lambda) => {
                let once = !used.many && used.args.len() >= arity;
                self.function(&lambda.params, &lambda.body, extra).repeated(!once)
            }
            Expr::Atom(atom) => Uses(FxHashMap::from_iter([(*atom, used.clone())])),
            thunk => self.expr(thunk, extra),
        }
    }

    fn function(&mut self, params: &[Var], body: &Expr, extra: &[Rep]) -> Uses {
        let mut uses = self.expr(body, extra);
        params.iter().for_each(|param| drop(uses.0.remove(&Atom::Var(*param))));
        uses
    }

    /// `extra` are the arguments that the result will be applied to.
    fn expr(&mut self, expr: &Expr, extra: &[Rep]) -> Uses {
        let mut uses = Uses::default();
        let mut record = |atom: Atom, args: Vec<Rep>| {
            if atom.rep().is_pointer() && !matches!(atom, Atom::Con(_)) {
                uses.add(atom, Use { many: args.is_empty(), args }, true);
            }
        };
        match expr {
            Expr::Atom(atom) => record(*atom, extra.to_vec()),
            Expr::App(function, args) => {
                record(
                    *function,
                    args.iter()
                        .map(|arg| received(arg.rep()))
                        .chain(extra.iter().copied())
                        .collect(),
                );
                args.iter().for_each(|arg| record(*arg, Vec::new()));
            }
            Expr::Con(..) | Expr::Tuple(_) | Expr::Prim(..) | Expr::Jump(..) => {
                expr.for_each_atom(|atom| record(*atom, Vec::new()));
            }
            Expr::Lam(lambda) => {
                let rest = extra.get(lambda.params.len()..);
                return self
                    .function(&lambda.params, &lambda.body, rest.unwrap_or_default())
                    .repeated(rest.is_none());
            }
            Expr::Let(var, rhs, body) => {
                uses = self.expr(body, extra);
                self.bind(&[((*var).into(), var.inline, rhs)], false, &mut uses);
            }
            Expr::LetRec(bindings, body) => {
                uses = self.expr(body, extra);
                let members: Vec<_> =
                    bindings.iter().map(|(var, rhs)| (Atom::Var(*var), var.inline, rhs)).collect();
                self.bind(&members, true, &mut uses);
            }
            Expr::Join(point, body) => {
                uses = self.expr(body, extra);
                uses.merge(self.function(&point.params, &point.body, extra), true);
            }
            Expr::JoinRec(points, body) => {
                uses = self.expr(body, extra);
                for point in points {
                    uses.merge(
                        self.function(&point.params, &point.body, extra).repeated(true),
                        true,
                    );
                }
            }
            Expr::Case(scrutinee, binder, alts) => {
                for alt in alts {
                    uses.merge(self.function(alt.pattern.vars(), &alt.body, extra), false);
                }
                uses.0.remove(&Atom::Var(*binder));
                uses.merge(self.expr(scrutinee, &[]), true);
            }
        }
        uses
    }
}
