//! How many more arguments each binding can take without repeating real work.

use rustc_hash::FxHashMap;

use super::{Extra, received};
use crate::core::{Atom, Effect, Expr, Inline, Program, Rep, Var};

/// A function that returns itself at a larger type has no greatest arity.
const MAX_EXTRA: usize = 8;

/// What applying an expression to further arguments would do.
#[derive(Clone, PartialEq)]
enum Arity {
    /// It never returns, so it fits with anything.
    Diverges,
    /// It only evaluates a variable, which is never done twice.
    Unknown,
    /// Nothing much is done until these are all given.
    Takes(Vec<Param>),
}

#[derive(Clone, Copy, PartialEq)]
struct Param {
    rep: Rep,
    one_shot: bool,
}

const NONE: Arity = Arity::Takes(Vec::new());

impl Arity {
    fn or(self, other: Arity) -> Arity {
        match (self, other) {
            (Arity::Diverges, arity) | (arity, Arity::Diverges) => arity,
            (Arity::Unknown, arity) | (arity, Arity::Unknown) => arity,
            (Arity::Takes(a), Arity::Takes(b)) => {
                let (short, mut long) = if a.len() < b.len() { (a, b) } else { (b, a) };
                long.iter_mut()
                    .zip(&short)
                    .for_each(|(long, short)| long.one_shot |= short.one_shot);
                let free = long[short.len()..].iter().take_while(|param| param.one_shot).count();
                long.truncate(short.len() + free);
                Arity::Takes(long)
            }
        }
    }

    /// The same after some real work, which only a one-shot lambda is sure not to repeat.
    fn after_work(self) -> Arity {
        match self {
            Arity::Takes(params) => {
                Arity::Takes(params.into_iter().take_while(|param| param.one_shot).collect())
            }
            Arity::Diverges => Arity::Diverges,
            _ => NONE,
        }
    }

    fn under(self, params: &[Var]) -> Arity {
        let param = |var: &Var| Param { rep: received(var.rep), one_shot: var.is_one_shot() };
        let mut reps: Vec<Param> = params.iter().map(param).collect();
        if let Arity::Takes(more) = self {
            reps.extend(more.into_iter().take(MAX_EXTRA));
        }
        Arity::Takes(reps)
    }
}

#[derive(Default)]
struct Analysis {
    /// Each binding's or join point's parameters, and the arity of its body.
    known: FxHashMap<Atom, (Vec<Var>, Arity)>,
    extra: Extra,
}

pub fn analyse(program: &Program) -> Extra {
    let mut analysis = Analysis::default();
    for group in program.components() {
        let defs = group.members.iter().filter_map(|index| program.defs.get_index(*index));
        let members: Vec<_> =
            defs.map(|(name, def)| (Atom::Global(*name), def.inline, &def.body)).collect();
        analysis.solve(&members, group.recursive);
    }
    analysis.extra
}

impl Analysis {
    /// Returns whether making the bindings is cheap. Recursive calls start out as diverging.
    fn solve(&mut self, members: &[(Atom, Inline, &Expr)], recursive: bool) -> bool {
        let split = |rhs: &'_ Expr| {
            if let Expr::Lam(lambda) = rhs { lambda.params.clone() } else { Vec::new() }
        };
        for (name, _, rhs) in members.iter().filter(|_| recursive) {
            let start = if matches!(rhs, Expr::Lam(_) | Expr::App(..)) {
                Arity::Diverges
            } else {
                Arity::Unknown
            };
            self.known.entry(*name).or_insert_with(|| (split(rhs), start));
        }
        let mut cheap = true;
        for round in 0.. {
            let mut stable = true;
            cheap = true;
            for &(name, inline, rhs) in members {
                let (arity, costs_little) = match rhs {
                    Expr::Lam(lambda) => (self.expr(&lambda.body).0, true),
                    // A thunk's work is shared even among runs of an action.
                    rhs => match self.expr(rhs) {
                        (Arity::Takes(_), false) => (Arity::Unknown, false),
                        (arity, true) => (arity, true),
                        (arity, false) => (arity, rhs.is_selector()),
                    },
                };
                let gives_up = inline == Inline::Never || round > 2 * MAX_EXTRA;
                let entry = (split(rhs), if gives_up { NONE } else { arity });
                self.extra.insert(
                    name,
                    match &entry.1 {
                        Arity::Takes(reps) if !matches!(rhs, Expr::Atom(_)) => {
                            reps.iter().map(|param| param.rep).take(MAX_EXTRA).collect()
                        }
                        _ => Vec::new(),
                    },
                );
                stable &= self.known.get(&name) == Some(&entry);
                self.known.insert(name, entry);
                cheap &= costs_little;
            }
            if stable || !recursive {
                break;
            }
        }
        cheap
    }

    /// The arity, and whether evaluating the expression is cheap.
    fn expr(&mut self, expr: &Expr) -> (Arity, bool) {
        let after = |cheap: bool, (arity, rest): (Arity, bool)| {
            if cheap { (arity, rest) } else { (arity.after_work(), false) }
        };
        match expr {
            Expr::Atom(atom) => self.call(*atom, 0),
            Expr::App(function, args) => self.call(*function, args.len()),
            Expr::Con(..) | Expr::Tuple(_) => (NONE, true),
            Expr::Prim(prim, _) if prim.effect() == Effect::Throw => (Arity::Diverges, true),
            Expr::Prim(prim, _) => (NONE, matches!(prim.effect(), Effect::Pure | Effect::Partial)),
            Expr::Lam(lambda) => (self.expr(&lambda.body).0.under(&lambda.params), true),
            Expr::Let(var, rhs, body) => {
                let cheap = self.solve(&[((*var).into(), var.inline, rhs)], false);
                after(cheap, self.expr(body))
            }
            Expr::LetRec(bindings, body) => {
                let members: Vec<_> =
                    bindings.iter().map(|(var, rhs)| (Atom::Var(*var), var.inline, rhs)).collect();
                let cheap =
                    self.solve(&members, true) && bindings.iter().all(|(_, rhs)| rhs.is_value());
                after(cheap, self.expr(body))
            }
            Expr::Jump(..) => (Arity::Diverges, true),
            Expr::Join(..) | Expr::JoinRec(..) => {
                let mut all = (Arity::Diverges, true);
                expr.for_each_child(|child| all = either(all.clone(), self.expr(child)));
                after(matches!(expr, Expr::Join(..)), all)
            }
            Expr::Case(scrutinee, _, alts) => {
                let cheap = self.expr(scrutinee).1;
                let branches = alts
                    .iter()
                    .fold((Arity::Diverges, true), |all, alt| either(all, self.expr(&alt.body)));
                after(cheap || alts.is_empty(), branches)
            }
        }
    }

    fn call(&self, function: Atom, given: usize) -> (Arity, bool) {
        let unknown = if given == 0 { (Arity::Unknown, true) } else { (NONE, false) };
        let Some((params, body)) = self.known.get(&function) else { return unknown };
        if *body == Arity::Diverges && given >= params.len() {
            return (Arity::Diverges, true);
        }
        match body.clone().under(params) {
            Arity::Takes(reps) if given < reps.len() => {
                (Arity::Takes(reps[given..].to_vec()), true)
            }
            _ => unknown,
        }
    }
}

fn either(a: (Arity, bool), b: (Arity, bool)) -> (Arity, bool) {
    (a.0.or(b.0), a.1 && b.1)
}
