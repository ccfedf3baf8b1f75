//! Counts how each variable occurs. On the way it drops what is dead, splits recursive groups,
//! and turns functions that are only tail-called into join points.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Rule, Rules};
use crate::core::{Alt, Atom, Expr, Inline, JoinPoint, Pattern, Rep, Var};
use crate::graph::components;

/// How deeply a point is enclosed, in ways that matter to moving code there.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Lambdas and loops, which may run many times.
    repeats: u32,
    /// Lambdas that take only the state token, which are taken to run once.
    actions: u32,
    thunks: u32,
    /// Equal for two points if one is in tail position with respect to the other.
    region: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Occurrence {
    pub count: u32,
    pub as_argument: bool,
    /// Applied to something.
    pub called: bool,
    /// Applied to the state token.
    pub performed: bool,
    pub repeated: bool,
    pub in_action: bool,
    pub in_thunk: bool,
    /// For a label: some jump passes it a constructor.
    pub given_constructor: bool,
    is_constructor: bool,
    bound_at: Place,
    /// For a function, its number of parameters.
    arity: usize,
    exact_calls: u32,
    tail_calls: u32,
    /// The recursive group and the position in it.
    member: Option<(usize, usize)>,
}

#[derive(Default)]
struct Group {
    /// The region that all its functions' bodies share.
    region: u32,
    /// The member being analysed.
    current: Option<usize>,
    uses: Vec<Vec<usize>>,
    pending: Vec<usize>,
}

#[derive(Default)]
pub struct Occurrences {
    table: FxHashMap<Var, Occurrence>,
    groups: Vec<Group>,
    regions: u32,
    new_labels: FxHashSet<Var>,
    /// Loops on the way to their only entry.
    sinking: FxHashMap<Var, Vec<JoinPoint>>,
}

impl Occurrences {
    /// A variable that was made after the analysis may be used in any way.
    pub fn of(&self, var: Var) -> Occurrence {
        let unknown = || Occurrence { count: u32::MAX, as_argument: true, ..Default::default() };
        self.table.get(&var).copied().unwrap_or_else(unknown)
    }

    pub fn is_dead(&self, var: Var) -> bool {
        self.table.get(&var).is_some_and(|occurrence| occurrence.count == 0)
    }

    pub fn analyse(&mut self, expr: &mut Expr, rules: &mut Rules<'_, '_>) {
        let place = self.new_region(Place::default());
        self.visit(expr, place, rules);
        if !self.new_labels.is_empty() {
            expr.walk_mut(&mut |expr| self.make_jump(expr));
            self.new_labels.clear();
        }
    }

    fn make_jump(&mut self, expr: &mut Expr) {
        if let Expr::App(Atom::Var(label), args) = expr
            && self.new_labels.contains(label)
        {
            let (label, args) = (*label, std::mem::take(args));
            *expr = Expr::Jump(label, args);
            if let Some(points) = self.sinking.remove(&label) {
                *expr = Expr::JoinRec(points, Box::new(expr.take()));
            }
        }
    }

    fn new_region(&mut self, place: Place) -> Place {
        self.regions += 1;
        Place { region: self.regions, ..place }
    }

    fn declare(&mut self, var: Var, bound_at: Place, rhs: Option<&Expr>) -> &mut Occurrence {
        let arity = if let Some(Expr::Lam(lambda)) = rhs { lambda.params.len() } else { 0 };
        let is_constructor = matches!(rhs, Some(Expr::Con(..)));
        let fresh = Occurrence { bound_at, arity, is_constructor, ..Default::default() };
        self.table.entry(var).insert_entry(fresh).into_mut()
    }

    fn declare_all(&mut self, vars: &[Var], place: Place) {
        for var in vars {
            self.declare(*var, place, None);
        }
    }

    /// Records a use: with `args` if it is evaluated there, and without if it is only passed on.
    fn record(&mut self, atom: Atom, args: Option<&[Atom]>, place: Place) {
        let Some(seen) = atom.as_var().and_then(|var| self.table.get_mut(&var)) else { return };
        seen.count += 1;
        seen.repeated |= place.repeats > seen.bound_at.repeats;
        seen.in_action |= place.actions > seen.bound_at.actions;
        seen.in_thunk |= place.thunks > seen.bound_at.thunks;
        let mut in_tail = place.region == seen.bound_at.region;
        if let Some((group, position)) = seen.member {
            let group = &mut self.groups[group];
            group.current.into_iter().for_each(|user| group.uses[user].push(position));
            group.pending.extend((seen.count == 1).then_some(position));
            in_tail |= place.region == group.region;
        }
        let Some(args) = args else { return seen.as_argument = true };
        seen.called |= !args.is_empty();
        seen.performed |= args.iter().any(|arg| arg.rep() == Rep::Void);
        if !args.is_empty() && args.len() == seen.arity {
            seen.exact_calls += 1;
            seen.tail_calls += u32::from(in_tail);
        }
    }

    fn visit(&mut self, expr: &mut Expr, place: Place, rules: &mut Rules<'_, '_>) {
        match expr {
            Expr::Atom(atom) => self.record(*atom, Some(&[]), place),
            Expr::App(function, args) => {
                self.record(*function, Some(args), place);
                args.iter().for_each(|arg| self.record(*arg, None, place));
            }
            Expr::Jump(label, args) => {
                self.record((*label).into(), Some(args), place);
                let is_constructor = |arg: &Atom| match arg {
                    Atom::Var(var) => self.of(*var).is_constructor,
                    arg => matches!(arg, Atom::Con(_)),
                };
                if args.iter().any(is_constructor) {
                    self.table.entry(*label).and_modify(|seen| seen.given_constructor = true);
                }
                args.iter().for_each(|arg| self.record(*arg, None, place));
            }
            Expr::Con(..) | Expr::Tuple(_) | Expr::Prim(..) => {
                expr.for_each_atom(|atom| self.record(*atom, None, place));
            }
            Expr::Lam(lambda) => {
                let mut inside = self.new_region(place);
                let is_action = lambda.params.iter().all(|param| param.rep == Rep::Void);
                inside.actions += u32::from(is_action);
                inside.repeats += u32::from(!lambda.params.iter().all(|param| param.is_one_shot()));
                self.declare_all(&lambda.params, inside);
                self.visit(&mut lambda.body, inside, rules);
            }
            Expr::Let(..) => self.visit_let(expr, place, rules),
            Expr::LetRec(..) => self.visit_group(expr, place, rules),
            Expr::Join(point, body) => {
                self.declare(point.label, place, None);
                self.visit(body, place, rules);
                if self.is_dead(point.label) && rules.fire(Rule::Dead) {
                    *expr = body.take();
                } else {
                    self.visit_point(point, place, rules);
                }
            }
            Expr::JoinRec(points, body) => {
                for point in points.iter() {
                    self.declare(point.label, place, None);
                }
                self.visit(body, place, rules);
                if points.iter().all(|point| self.is_dead(point.label)) && rules.fire(Rule::Dead) {
                    return *expr = body.take();
                }
                let entries = self.of(points[0].label).count;
                let inside = Place { repeats: place.repeats + 1, ..place };
                points.iter_mut().for_each(|point| self.visit_point(point, inside, rules));
                if points.len() == 1
                    && self.of(points[0].label).count == entries
                    && rules.fire(Rule::MakeJoin)
                {
                    *expr = Expr::Join(Box::new(points.remove(0)), Box::new(body.take()));
                }
            }
            Expr::Case(scrutinee, binder, alts) => {
                self.declare(*binder, place, None);
                for alt in alts.iter_mut() {
                    self.declare_all(alt.pattern.vars(), place);
                    self.visit(&mut alt.body, place, rules);
                }
                if self.is_needless(scrutinee, *binder, alts) && rules.fire(Rule::Dead) {
                    *expr = alts[0].body.take();
                } else {
                    let inside = self.new_region(place);
                    self.visit(scrutinee, inside, rules);
                }
            }
        }
    }

    /// Whether a case computes or takes apart something whose results nobody uses.
    fn is_needless(&self, scrutinee: &Expr, binder: Var, alts: &[Alt]) -> bool {
        let [Alt { pattern, .. }] = alts else { return false };
        let harmless = match scrutinee {
            Expr::Atom(atom) => atom.rep() != Rep::Lazy,
            Expr::Prim(prim, args) => {
                let evaluates =
                    |(rep, arg): (&Rep, &Atom)| *rep == Rep::Value && arg.rep() == Rep::Lazy;
                prim.effect().is_function() && !prim.operands().iter().zip(args).any(evaluates)
            }
            _ => false,
        };
        harmless
            && !matches!(pattern, Pattern::Word(_))
            && self.is_dead(binder)
            && pattern.vars().iter().all(|var| self.is_dead(*var))
    }

    fn visit_point(&mut self, point: &mut JoinPoint, place: Place, rules: &mut Rules<'_, '_>) {
        self.declare_all(&point.params, place);
        self.visit(&mut point.body, place, rules);
    }

    fn visit_rhs(&mut self, rhs: &mut Expr, place: Place, rules: &mut Rules<'_, '_>) {
        if let Expr::Atom(atom) = rhs {
            return self.record(*atom, None, place);
        }
        let inside = self.new_region(Place { thunks: place.thunks + 1, ..place });
        self.visit(rhs, inside, rules);
    }

    fn visit_let(&mut self, expr: &mut Expr, place: Place, rules: &mut Rules<'_, '_>) {
        let Expr::Let(var, rhs, body) = expr else { return };
        self.declare(*var, place, Some(rhs));
        self.visit(body, place, rules);
        let seen = self.of(*var);
        if seen.count == 0 && rules.fire(Rule::Dead) {
            *expr = body.take();
        } else if seen.count > 0
            && seen.tail_calls == seen.count
            && var.inline != Inline::Never
            && rules.fire(Rule::MakeJoin)
        {
            let mut point = self.join_point(*var, rhs.take());
            self.visit_point(&mut point, place, rules);
            *expr = Expr::Join(Box::new(point), Box::new(body.take()));
        } else {
            self.visit_rhs(rhs, place, rules);
        }
    }

    fn join_point(&mut self, label: Var, function: Expr) -> JoinPoint {
        let Expr::Lam(lambda) = function else { unreachable!("only a lambda has exact calls") };
        self.new_labels.insert(label);
        JoinPoint { label, params: lambda.params, body: *lambda.body }
    }

    fn visit_group(&mut self, expr: &mut Expr, place: Place, rules: &mut Rules<'_, '_>) {
        let Expr::LetRec(bindings, body) = expr else { return };
        let id = self.groups.len();
        let inside = self.new_region(Place { repeats: place.repeats + 1, ..place });
        let uses = vec![Vec::new(); bindings.len()];
        self.groups.push(Group { region: inside.region, uses, ..Group::default() });
        for (position, (var, rhs)) in bindings.iter().enumerate() {
            self.declare(*var, place, Some(rhs)).member = Some((id, position));
        }
        self.visit(body, place, rules);
        let outside: Vec<Occurrence> = bindings.iter().map(|(var, _)| self.of(*var)).collect();

        let may_change = rules.allows(Rule::MakeJoin);
        if !may_change {
            self.groups[id].pending.extend(0..bindings.len());
        }
        let mut live = vec![false; bindings.len()];
        while let Some(position) = self.groups[id].pending.pop() {
            if std::mem::replace(&mut live[position], true) {
                continue;
            }
            self.groups[id].current = Some(position);
            match &mut bindings[position].1 {
                Expr::Lam(lambda) => {
                    self.declare_all(&lambda.params, inside);
                    self.visit(&mut lambda.body, inside, rules);
                }
                rhs => self.visit_rhs(rhs, place, rules),
            }
        }
        self.groups[id].current = None;
        if !may_change {
            return;
        }

        let parts = components(&std::mem::take(&mut self.groups[id].uses));
        if let [only] = &parts[..]
            && only.recursive
        {
            return self.make_loop(expr, &outside, rules);
        }
        // The dead members were not analysed, so they go whether or not there is fuel.
        rules.fire(Rule::Dead);
        *expr = parts.iter().rfold(body.take(), |body, part| {
            let mut take = |position: usize| (bindings[position].0, bindings[position].1.take());
            if !live[part.members[0]] {
                body
            } else if part.recursive {
                Expr::LetRec(part.members.iter().copied().map(take).collect(), Box::new(body))
            } else {
                let (var, rhs) = take(part.members[0]);
                Expr::let_in(var, rhs, body)
            }
        });
    }

    /// Functions that only tail-call one another are a loop, if they are entered by tail calls
    /// or at one place.
    fn make_loop(&mut self, expr: &mut Expr, outside: &[Occurrence], rules: &mut Rules<'_, '_>) {
        let Expr::LetRec(bindings, body) = expr else { return };
        let loops = bindings.iter().zip(outside).all(|((var, _), outside)| {
            let all = self.of(*var);
            var.inline != Inline::Never
                && all.exact_calls == all.count
                && all.count - outside.count == all.tail_calls - outside.tail_calls
        });
        let in_tail = outside.iter().all(|seen| seen.tail_calls == seen.count);
        let entered_once = outside.iter().map(|seen| seen.count).sum::<u32>() == 1;
        if !(loops && (in_tail || entered_once) && rules.fire(Rule::MakeJoin)) {
            return;
        }
        let points: Vec<JoinPoint> =
            bindings.drain(..).map(|(var, rhs)| self.join_point(var, rhs)).collect();
        match outside.iter().position(|seen| seen.count > 0).filter(|_| !in_tail) {
            Some(entry) => {
                self.sinking.insert(points[entry].label, points);
                *expr = body.take();
            }
            None => *expr = Expr::JoinRec(points, Box::new(body.take())),
        }
    }
}
