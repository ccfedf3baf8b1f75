//! Chooses what to move, and puts it just outside the outermost lambda or loop that it leaves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::callees::Callees;
use super::levels::{Level, Note, Notes, PINNED, runs_once};
use crate::core::passes::cse::safe_types::is_safe;
use crate::core::passes::float_in::members;
use crate::core::{Alt, Atom, Binding, Expr, Origin, Pattern, Program, Rep, Ty, Var};
use crate::pass::Context;
use crate::symbol::Symbol;

/// The definition being worked on, and what surrounds it.
pub struct Site<'a> {
    pub program: &'a Program,
    pub host: Symbol,
    pub origin: Origin,
    pub settings: Settings,
    pub callees: &'a Callees,
}

/// Returns the bindings that go to top level.
pub fn hoist(
    site: &Site<'_>,
    body: &mut Expr,
    notes: &Notes,
    context: &mut Context<'_>,
) -> Vec<Binding> {
    let mut hoister = Hoister {
        site,
        notes,
        context,
        next: 0,
        leaving: FxHashMap::default(),
        wanted: FxHashMap::default(),
        recursive: FxHashSet::from_iter([Atom::Global(site.host)]),
    };
    let repeats = matches!(body, Expr::Lam(lambda) if !runs_once(lambda));
    hoister.descend(body, Place::new(Level::from(repeats), Some(Ty::UNKNOWN)));
    *body = Expr::lets(hoister.land(1), body.take());
    hoister.land(0)
}

#[derive(Clone, Copy)]
struct Place {
    /// Moving to a lower level than this saves repeated work.
    repeats: Level,
    /// The same for a branch that leaves every loop it could jump round.
    on_exit: Level,
    /// The type of the result, if a thunk can stand for it.
    boxed: Option<Ty>,
    /// It is only ever run on the way to a failure.
    failing: bool,
}

impl Place {
    fn new(repeats: Level, boxed: Option<Ty>) -> Place {
        Place { repeats, on_exit: repeats, boxed, failing: false }
    }

    /// The place of a part that is not in tail position.
    fn operand(self, boxed: Option<Ty>) -> Place {
        Place { on_exit: self.repeats, boxed, ..self }
    }

    fn gains(self, target: Level) -> bool {
        target < self.repeats && (target == 0 || !self.failing)
    }
}

struct Hoister<'a, 'b> {
    site: &'a Site<'a>,
    notes: &'a Notes,
    context: &'a mut Context<'b>,
    /// The position in the notes of the next expression.
    next: usize,
    /// The bindings on their way to each level, with the position at which each ended.
    leaving: FxHashMap<Level, Vec<(usize, Binding)>>,
    /// The lowest level that a user of each variable has gone to.
    wanted: FxHashMap<Var, Level>,
    /// The functions being defined, whose calls stay calls so that loops stay loops.
    recursive: FxHashSet<Atom>,
}

impl Hoister<'_, '_> {
    fn note(&self) -> Note {
        self.notes.nodes[self.next]
    }

    fn visit(&mut self, expr: &mut Expr, mut place: Place) {
        let note = self.note();
        place.repeats = place.repeats.min(note.needs.saturating_sub(PINNED).max(place.on_exit));
        if note.fails && note.needs == 0 && !place.failing && !is_named_failure(expr) {
            if self.context.rewrite("failures", self.site.origin) {
                let failure = self.name(expr, "failure", Ty::UNKNOWN, 0, true);
                return *expr = Expr::case(failure, Var::fresh("never", Rep::Value), Vec::new());
            }
        } else if let Some((target, ty)) = self.free_expression(expr, note, place)
            && self.context.rewrite("expressions", self.site.origin)
        {
            return *expr = self.name(expr, "shared", ty, target, false);
        }
        self.descend(expr, Place { failing: place.failing || note.fails, ..place });
        let landed = self.land_outside(expr, note.level);
        *expr = Expr::lets(landed, expr.take());
    }

    /// Where `expr` should go, if it is worth a thunk of its own.
    fn free_expression(&self, expr: &Expr, note: Note, place: Place) -> Option<(Level, Ty)> {
        let Settings { constants, safe_types, .. } = self.site.settings;
        let (target, ty) = (note.needs, place.boxed?);
        let worth = place.gains(target) && note.works && !note.finished && !note.fails;
        let loops = || matches!(expr.under_lets(), Expr::App(f, _) if self.recursive.contains(f));
        let allowed = || {
            (constants || target > 0) && (!safe_types || is_safe(self.site.program, Rep::Lazy, ty))
        };
        (worth && allowed() && !loops()).then_some((target, ty))
    }

    fn name(&mut self, expr: &mut Expr, name: &str, ty: Ty, target: Level, failing: bool) -> Expr {
        let (var, level) = (Var::fresh(name, Rep::Lazy).with_ty(ty), self.note().level);
        self.descend(expr, Place { failing, ..Place::new(target, Some(ty)) });
        let rhs = Expr::lets(self.land_outside(expr, level), expr.take());
        self.send(Binding::One(var, rhs), target, self.next);
        Expr::var(var)
    }

    /// Visits the parts of `expr`, which itself stays.
    fn descend(&mut self, expr: &mut Expr, place: Place) {
        let level = self.note().level;
        self.next += 1;
        match expr {
            Expr::Lam(lambda) => {
                let inside = self.note().level;
                let repeats = if inside > level { inside } else { place.repeats };
                let boxed = self.site.callees.gives_box(&mut lambda.body).then_some(Ty::UNKNOWN);
                self.visit(
                    &mut lambda.body,
                    Place { failing: place.failing, ..Place::new(repeats, boxed) },
                );
            }
            Expr::Let(var, rhs, body) => {
                *expr = self.binding(Binding::One(*var, rhs.take()), body.take(), level, place);
            }
            Expr::LetRec(group, body) => {
                *expr =
                    self.binding(Binding::Group(std::mem::take(group)), body.take(), level, place);
            }
            Expr::JoinRec(points, body) => {
                for point in points {
                    let inside = self.note().level;
                    let repeats = if inside > level { inside } else { place.repeats };
                    self.visit(&mut point.body, Place { repeats, ..place });
                }
                // These must not land at a lambda in the body.
                let waiting = self.leaving.remove(&level).filter(|all| !all.is_empty());
                self.visit(body, place);
                self.leaving.entry(level).or_default().extend(waiting.into_iter().flatten());
            }
            Expr::Case(scrutinee, binder, alts) => {
                self.visit(scrutinee, place.operand(boxed_result(*binder, alts)));
                alts.iter_mut().for_each(|alt| self.visit(&mut alt.body, place));
            }
            _ => expr.for_each_child_mut(|child| self.visit(child, place)),
        }
    }

    fn binding(
        &mut self,
        mut binding: Binding,
        mut body: Expr,
        level: Level,
        place: Place,
    ) -> Expr {
        let vars: Vec<Var> = members(&mut binding).iter().map(|(var, _)| **var).collect();
        let target = vars.first().map_or(level, |var| self.notes.levels[var]);
        let moves = target < level
            && self.is_worth_moving(&binding, target, place)
            && self.context.rewrite("lets", self.site.origin);
        let inside = Place {
            repeats: if moves { target.min(place.repeats) } else { place.repeats },
            ..place
        };
        self.recursive.extend(Atom::vars(&vars));
        let mut landed = Vec::new();
        for (var, rhs) in members(&mut binding) {
            self.descend(rhs, inside.operand(Some(var.ty)));
            let outside = self.land_outside(rhs, level);
            match rhs {
                Expr::Lam(_) => landed.extend(outside),
                _ => *rhs = Expr::lets(outside, rhs.take()),
            }
        }
        for var in &vars {
            self.recursive.remove(&Atom::Var(*var));
        }
        let mut bindings = with_landed(binding, landed, &vars);
        let end = self.next;
        self.visit(&mut body, place);
        let follows = |var: &Var| self.wanted.get(var).is_some_and(|wanted| *wanted < level);
        if moves || vars.iter().any(follows) {
            bindings.drain(..).for_each(|binding| self.send(binding, target, end));
        }
        Expr::lets(bindings, body)
    }

    fn is_worth_moving(&self, binding: &Binding, target: Level, place: Place) -> bool {
        let closed = target == 0 && !place.failing;
        match binding {
            Binding::One(_, Expr::Atom(_)) => false,
            Binding::One(_, Expr::Lam(_)) => closed || place.gains(target),
            Binding::One(_, Expr::Con(..)) => target == 0 && place.gains(target),
            Binding::One(var, rhs) => {
                let note = self.note();
                // A little arithmetic is better repeated, unless it has to be suspended anyway.
                let suspended =
                    !note.finished && !rhs.is_selector() && self.notes.stored.contains(var);
                closed && note.fails
                    || place.gains(target) && (note.works || suspended || target == 0)
            }
            Binding::Group(group) => {
                place.gains(target)
                    || closed && group.iter().all(|(_, rhs)| matches!(rhs, Expr::Lam(_)))
            }
        }
    }

    fn send(&mut self, mut binding: Binding, target: Level, end: usize) {
        for var in free_vars(&mut binding) {
            let wanted = self.wanted.entry(var).or_insert(target);
            *wanted = target.min(*wanted);
        }
        self.leaving.entry(target).or_default().push((end, binding));
    }

    /// What has left `expr` for the level that it stands at, if it is a lambda or loop.
    fn land_outside(&mut self, expr: &Expr, level: Level) -> Vec<Binding> {
        if matches!(expr, Expr::Lam(_) | Expr::JoinRec(..)) { self.land(level) } else { Vec::new() }
    }

    /// A binding ends after those it uses, so that is a valid order.
    fn land(&mut self, level: Level) -> Vec<Binding> {
        let mut landed = self.leaving.remove(&level).unwrap_or_default();
        landed.sort_by_key(|(end, _)| *end);
        landed.into_iter().map(|(_, binding)| binding).collect()
    }
}

/// Puts what has left a binding's functions before it, or into its group if that is needed.
fn with_landed(mut binding: Binding, landed: Vec<Binding>, vars: &[Var]) -> Vec<Binding> {
    let mut bindings = Vec::new();
    let mut in_group: FxHashSet<Var> = vars.iter().copied().collect();
    for mut outside in landed {
        let uses = free_vars(&mut outside);
        match &mut binding {
            Binding::Group(group) if uses.iter().any(|var| in_group.contains(var)) => {
                let joining = outside.into_members();
                in_group.extend(joining.iter().map(|(var, _)| *var));
                group.extend(joining);
            }
            _ => bindings.push(outside),
        }
    }
    bindings.push(binding);
    bindings
}

fn free_vars(binding: &mut Binding) -> Vec<Var> {
    members(binding).iter().flat_map(|(_, rhs)| rhs.free_vars()).collect()
}

/// The type of a scrutinee that is surely not unboxed, nor an array or reference.
fn boxed_result(binder: Var, alts: &[Alt]) -> Option<Ty> {
    match alts.first()?.pattern {
        Pattern::Con(con, _) => Some(Ty::data(con.data.name)),
        _ => (binder.rep == Rep::Value && binder.ty != Ty::UNKNOWN).then_some(binder.ty),
    }
}

fn is_named_failure(expr: &Expr) -> bool {
    match expr {
        Expr::Case(scrutinee, _, alts) => alts.is_empty() && is_named_failure(scrutinee),
        _ => matches!(expr, Expr::Atom(_)),
    }
}
