//! How far out each expression could stand.
//!
//! Top level is level 0, the body of a definition is level 1, and each lambda or loop in it adds
//! one. A variable has the level that it is bound at, or, if a let binds it, could be moved to.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::callees::Callees;
use crate::core::passes::cse::safe_types::is_safe;
use crate::core::{Atom, Effect, Expr, Inline, Lambda, Prim, Program, Rep, Var};

pub type Level = u32;

/// The level of a state token or label, which holds every expression that uses it in place.
/// A label's is greater by the level of the innermost loop that jumping to it may go round.
pub const PINNED: Level = 1 << 31;

#[derive(Clone, Copy, Default)]
pub struct Note {
    /// Where it stands.
    pub level: Level,
    /// The greatest level of its free variables.
    pub needs: Level,
    /// It makes a call or runs a loop.
    pub works: bool,
    /// Under its lets it is a value or a partial application.
    pub finished: bool,
    pub fails: bool,
}

#[derive(Default)]
pub struct Notes {
    /// In the order of `Expr::walk`.
    pub nodes: Vec<Note>,
    pub levels: FxHashMap<Var, Level>,
    /// Variables that are put in a constructor.
    pub stored: FxHashSet<Var>,
}

pub fn analyse(
    program: &Program,
    body: &mut Expr,
    callees: &mut Callees,
    settings: Settings,
) -> Notes {
    let world = Var::fresh("world", Rep::Void);
    let mut analysis = Analysis { program, callees, settings, world, notes: Notes::default() };
    analysis.visit(body, Place { level: 1, token: world, merges: true });
    analysis.notes
}

/// Whether this, with any lambdas directly under it, is applied at most once.
pub fn runs_once(lambda: &Lambda) -> bool {
    lambda.params.iter().all(|param| param.is_one_shot())
        && if let Expr::Lam(inner) = &*lambda.body { runs_once(inner) } else { true }
}

#[derive(Clone, Copy)]
struct Place {
    level: Level,
    /// What the literal state token stands for here.
    token: Var,
    /// A lambda here adds no level, since nothing may come between it and what encloses it.
    merges: bool,
}

type Free = BTreeSet<(Level, Var)>;

fn needs(free: &Free) -> Level {
    free.last().map_or(0, |(level, _)| *level)
}

/// Adds the smaller set to the larger, which keeps the analysis near-linear.
fn add(free: &mut Free, mut more: Free) {
    if more.len() > free.len() {
        std::mem::swap(free, &mut more);
    }
    free.extend(more);
}

struct Analysis<'a> {
    program: &'a Program,
    callees: &'a mut Callees,
    settings: Settings,
    /// A variable that is bound outside every expression.
    world: Var,
    notes: Notes,
}

impl Analysis<'_> {
    fn bind(&mut self, vars: &[Var], level: Level) {
        let level_of = |var: &Var| if var.rep == Rep::Void { PINNED } else { level };
        self.notes.levels.extend(vars.iter().map(|var| (*var, level_of(var))));
    }

    fn entry(&self, var: Var) -> (Level, Var) {
        (self.notes.levels.get(&var).copied().unwrap_or(PINNED), var)
    }

    /// Visits `expr`, and adds its free variables to `free`.
    fn part(&mut self, expr: &mut Expr, place: Place, free: &mut Free) -> Note {
        let at = self.notes.nodes.len();
        add(free, self.visit(expr, place));
        self.notes.nodes[at]
    }

    fn visit(&mut self, expr: &mut Expr, outer: Place) -> Free {
        let at = self.notes.nodes.len();
        self.notes.nodes.push(Note::default());
        let place = Place { merges: false, ..outer };
        let mut free = Free::new();
        let note = match expr {
            Expr::Lam(lambda) => {
                let level = place.level + Level::from(!outer.merges && !runs_once(lambda));
                let token = lambda.params.iter().find(|param| param.rep == Rep::Void);
                let inside = Place { level, token: *token.unwrap_or(&place.token), merges: true };
                self.bind(&lambda.params, level);
                self.part(&mut lambda.body, inside, &mut free);
                Note { finished: true, ..Note::default() }
            }
            Expr::Let(var, rhs, body) => {
                self.callees.learn((*var).into(), var.inline, rhs);
                let bound = self.part(rhs, place, &mut free);
                self.bind(&[*var], self.let_level(*var, rhs, bound.needs, place));
                let body = self.part(body, place, &mut free);
                Note { works: body.works || bound.works, ..body }
            }
            Expr::LetRec(group, body) => {
                let works = self.group(group, place, &mut free);
                let body = self.part(body, place, &mut free);
                Note { works: body.works || works, ..body }
            }
            Expr::Join(point, body) => {
                self.bind(&point.params, place.level);
                let target = self.part(&mut point.body, place, &mut free);
                self.bind(&[point.label], target.needs.max(PINNED));
                let works = self.part(body, place, &mut free).works || target.works;
                Note { works, ..Note::default() }
            }
            Expr::JoinRec(points, body) => {
                let inside =
                    Place { level: place.level + Level::from(self.settings.loops), ..place };
                points.iter().for_each(|point| self.bind(&[point.label], PINNED + inside.level));
                for point in points {
                    self.bind(&point.params, inside.level);
                    self.part(&mut point.body, inside, &mut free);
                }
                self.part(body, place, &mut free);
                Note { works: true, ..Note::default() }
            }
            Expr::Case(scrutinee, binder, alts) => {
                let begins = matches!(**scrutinee, Expr::Prim(Prim::NewWorld, _));
                let place = Place { token: if begins { *binder } else { place.token }, ..place };
                self.bind(&[*binder], place.level);
                let first = self.part(scrutinee, place, &mut free);
                let mut note = Note { works: first.works, fails: true, ..Note::default() };
                for alt in alts {
                    self.bind(alt.pattern.vars(), place.level);
                    let branch = self.part(&mut alt.body, place, &mut free);
                    note.works |= branch.works;
                    note.fails &= branch.fails;
                }
                note
            }
            _ => self.leaf(expr, place, &mut free),
        };
        expr.for_each_binder(|var| {
            free.remove(&self.entry(*var));
        });
        self.notes.nodes[at] = Note { level: place.level, needs: needs(&free), ..note };
        free
    }

    /// Inside the group its members count as staying, so what uses them travels with them.
    fn group(&mut self, group: &mut [(Var, Expr)], place: Place, free: &mut Free) -> bool {
        let vars: Vec<Var> = group.iter().map(|(var, _)| *var).collect();
        self.bind(&vars, place.level);
        group.iter_mut().for_each(|(var, rhs)| self.callees.learn((*var).into(), var.inline, rhs));
        let mut works = false;
        for (_, rhs) in group.iter_mut() {
            works |= self.part(rhs, place, free).works;
        }
        for var in &vars {
            free.remove(&self.entry(*var));
        }
        let levels = group.iter().map(|(var, rhs)| self.let_level(*var, rhs, needs(free), place));
        self.bind(&vars, levels.fold(0, Level::max));
        works
    }

    fn let_level(&self, var: Var, rhs: &Expr, needs: Level, place: Place) -> Level {
        let Settings { constants, safe_types, .. } = self.settings;
        let computes = match rhs {
            Expr::App(function, args) => !self.callees.is_partial(*function, args),
            _ => !rhs.is_value(),
        };
        if var.inline == Inline::Never
            || computes && needs == 0 && !constants
            || computes && safe_types && !is_safe(self.program, var.rep, var.ty)
        {
            return place.level;
        }
        needs.min(place.level)
    }

    fn leaf(&mut self, expr: &Expr, place: Place, free: &mut Free) -> Note {
        expr.for_each_atom(|atom| match atom {
            Atom::Var(var) => free.extend([self.entry(*var)]),
            _ => free.extend((atom.rep() == Rep::Void).then(|| self.entry(place.token))),
        });
        let mut note = Note { fails: self.callees.fails(expr), ..Note::default() };
        match expr {
            Expr::App(function, args) => {
                note.finished = self.callees.is_partial(*function, args);
                note.works = !note.finished;
            }
            Expr::Con(_, fields) => {
                note.finished = true;
                self.notes.stored.extend(fields.iter().filter_map(|field| field.as_var()));
            }
            Expr::Prim(Prim::NewWorld, _) => free.extend([self.entry(place.token)]),
            Expr::Prim(prim, _) => {
                note.works = !matches!(prim.effect(), Effect::Pure | Effect::Partial)
            }
            Expr::Jump(label, _) => free.extend([self.entry(*label)]),
            _ => note.finished = true,
        }
        if note.works && !note.fails && !self.settings.constants && needs(free) == 0 {
            free.insert((1, self.world));
        }
        note
    }
}
