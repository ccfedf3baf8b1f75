//! Solves inclusions between bounded sets of locations. Each member crosses each inclusion once,
//! so the time is the number of inclusions times the bound.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Location;
use crate::grin::Tag;
use crate::symbol::Symbol;

/// A set holds at most this many values, and as many thunks.
const CAPACITY: u8 = 32;

pub type SetId = usize;
pub type ResultsId = usize;

/// Stands for whatever is not a pointer. Nothing flows into it or out of it.
pub const NOTHING: SetId = 0;
/// Holds every escaped node, and whatever flows into it escapes.
pub const WORLD: SetId = 1;
/// The results of code that the analysis does not follow.
pub const WORLD_RESULTS: ResultsId = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Member {
    Location(u32),
    AnyValue,
    AnyThunk,
}

#[derive(Default)]
pub struct Set {
    pub members: Vec<Member>,
    /// A thunk that flows into such a set brings its values instead, so this is all `eval` needs.
    pub evaluated: bool,
    pub sources: Vec<SetId>,
    values: u8,
    thunks: u8,
    /// How many of the members the rules have seen.
    seen: usize,
    rules: Vec<Rule>,
}

/// What is done with each member of a set.
#[derive(Clone)]
pub enum Rule {
    Copy(SetId),
    Fetch(Tag, Rc<[SetId]>),
    Apply(Rc<[SetId]>, ResultsId),
    Update(SetId),
}

/// The sets of the results of a function or a call, by position.
#[derive(Default)]
struct Results {
    sets: Vec<SetId>,
    /// False for a call, whose variables fix how many there are.
    grows: bool,
    targets: Vec<ResultsId>,
}

/// A function as its callers see it.
pub struct Interface {
    pub params: Vec<SetId>,
    pub results: ResultsId,
}

#[derive(Default)]
pub struct Solver {
    pub sets: Vec<Set>,
    pub locations: Vec<Location>,
    pub functions: FxHashMap<Symbol, Rc<Interface>>,
    /// Function values that may end up in a partial application, and so be used many times.
    pub reapplied: Vec<SetId>,
    results: Vec<Results>,
    /// Each field of the escaped nodes of each tag.
    escaped_fields: FxHashMap<(Tag, usize), SetId>,
    inclusions: FxHashSet<(SetId, SetId)>,
    forwarded: FxHashSet<(ResultsId, ResultsId)>,
    /// The call that takes the surplus arguments, by those and the results of the whole call.
    surplus: FxHashMap<(Vec<SetId>, ResultsId), ResultsId>,
    pending: VecDeque<Task>,
}

enum Task {
    /// The set has members that its rules have not seen.
    Grown(SetId),
    /// The rule is new, and has not seen this many of the first members.
    CatchUp(SetId, Rule, usize),
}

impl Solver {
    pub fn new() -> Solver {
        let mut solver = Solver::default();
        solver.sets.resize_with(2, Set::default);
        (solver.sets[WORLD].values, solver.sets[WORLD].thunks) = (CAPACITY, CAPACITY);
        solver.add(WORLD, Member::AnyValue);
        solver.add(WORLD, Member::AnyThunk);
        solver.results.push(Results { sets: vec![WORLD], grows: true, targets: Vec::new() });
        solver
    }

    pub fn solve(&mut self) {
        while let Some(task) = self.pending.pop_front() {
            match task {
                Task::CatchUp(set, rule, count) => {
                    (0..count)
                        .for_each(|at| self.apply_rule(set, &rule, self.sets[set].members[at]));
                }
                Task::Grown(set) => {
                    let Set { members, seen, rules, .. } = &mut self.sets[set];
                    let new = members[std::mem::replace(seen, members.len())..].to_vec();
                    for at in 0..rules.len() {
                        let rule = self.sets[set].rules[at].clone();
                        new.iter().for_each(|member| self.apply_rule(set, &rule, *member));
                    }
                }
            }
        }
    }

    pub fn new_set(&mut self, evaluated: bool) -> SetId {
        self.sets.push(Set { evaluated, ..Set::default() });
        self.sets.len() - 1
    }

    /// A set of the values of `set`.
    pub fn evaluate(&mut self, set: SetId) -> SetId {
        if self.sets[set].evaluated {
            return set;
        }
        let values = self.new_set(true);
        self.flow(set, values);
        values
    }

    pub fn new_location(&mut self, location: Location) {
        let home = location.home;
        self.locations.push(location);
        self.add(home, Member::Location(self.locations.len() as u32 - 1));
    }

    /// The results of a call that binds these sets, or with `None`, of a function.
    pub fn new_results(&mut self, bound: Option<Vec<SetId>>) -> ResultsId {
        let grows = bound.is_none();
        self.results.push(Results { sets: bound.unwrap_or_default(), grows, targets: Vec::new() });
        self.results.len() - 1
    }

    pub fn result(&mut self, results: ResultsId, position: usize) -> SetId {
        while self.results[results].grows && self.results[results].sets.len() <= position {
            let set = if results == WORLD_RESULTS { WORLD } else { self.new_set(false) };
            let added = self.results[results].sets.len();
            self.results[results].sets.push(set);
            for target in self.results[results].targets.clone() {
                let target = self.result(target, added);
                self.flow(set, target);
            }
        }
        self.results[results].sets.get(position).copied().unwrap_or(NOTHING)
    }

    pub fn forward(&mut self, from: ResultsId, to: ResultsId) {
        if from != to && self.forwarded.insert((from, to)) {
            self.results[from].targets.push(to);
            for (position, set) in self.results[from].sets.clone().into_iter().enumerate() {
                let target = self.result(to, position);
                self.flow(set, target);
            }
        }
    }

    pub fn flow(&mut self, from: SetId, to: SetId) {
        if from != NOTHING && to != NOTHING && from != to && self.inclusions.insert((from, to)) {
            self.sets[to].sources.push(from);
            self.watch(from, Rule::Copy(to));
        }
    }

    pub fn flow_all(&mut self, from: &[SetId], to: &[SetId]) {
        from.iter().zip(to).for_each(|(from, to)| self.flow(*from, *to));
    }

    pub fn watch(&mut self, set: SetId, rule: Rule) {
        if self.sets[set].seen > 0 {
            self.pending.push_back(Task::CatchUp(set, rule.clone(), self.sets[set].seen));
        }
        self.sets[set].rules.push(rule);
    }

    fn add(&mut self, to: SetId, mut member: Member) {
        if let Member::Location(at) = member {
            let Location { tag, result, escaped, .. } = self.locations[at as usize];
            let (set, is_thunk) = (&mut self.sets[to], matches!(tag, Tag::Thunk(_)));
            if is_thunk && set.evaluated {
                return self.flow(result, to);
            }
            let (count, any) = match is_thunk {
                true => (&mut set.thunks, Member::AnyThunk),
                false => (&mut set.values, Member::AnyValue),
            };
            if set.members.iter().any(|old| *old == member || escaped && *old == any) {
                return;
            } else if *count < CAPACITY {
                *count += 1;
            } else {
                self.escape(at);
                member = any;
            }
        } else if self.sets[to].evaluated {
            member = Member::AnyValue;
        }
        let set = &mut self.sets[to];
        if !set.members.contains(&member) {
            if set.seen == set.members.len() {
                self.pending.push_back(Task::Grown(to));
            }
            set.members.push(member);
        }
    }

    fn escape(&mut self, at: u32) {
        let location = &mut self.locations[at as usize];
        if std::mem::replace(&mut location.escaped, true) {
            return;
        }
        let Location { tag, result, home, .. } = *location;
        for (position, field) in location.fields.clone().into_iter().enumerate() {
            let all = self.escaped_field(tag, position);
            self.flow(field, all);
        }
        self.flow(result, WORLD);
        if let Tag::Closure(closure) = tag {
            let code = self.functions[&closure.function].clone();
            self.flow(home, code.params[0]);
            code.params[1..].iter().for_each(|param| self.flow(WORLD, *param));
            self.forward(code.results, WORLD_RESULTS);
        }
    }

    fn escaped_field(&mut self, tag: Tag, position: usize) -> SetId {
        let known = self.escaped_fields.get(&(tag, position)).copied();
        let set = known.unwrap_or_else(|| self.new_set(false));
        self.escaped_fields.insert((tag, position), set);
        set
    }

    fn apply_rule(&mut self, set: SetId, rule: &Rule, member: Member) {
        match (rule, member) {
            (Rule::Copy(to), _) => self.add(*to, member),
            (Rule::Fetch(tag, vars), Member::Location(at)) => {
                let location = &self.locations[at as usize];
                if location.tag == *tag {
                    self.flow_all(&location.fields.clone(), vars);
                }
            }
            (Rule::Fetch(tag, vars), _) => {
                for (position, var) in vars.iter().enumerate() {
                    let field = self.escaped_field(*tag, position);
                    self.flow(field, *var);
                }
            }
            (Rule::Update(value), Member::Location(at)) => {
                self.flow(*value, self.locations[at as usize].result);
            }
            (Rule::Update(value), _) => self.flow(*value, WORLD),
            (Rule::Apply(args, results), Member::Location(at)) => {
                self.apply(set, at, args, *results)
            }
            (Rule::Apply(args, results), _) => self.apply_unknown(set, args, *results),
        }
    }

    fn apply(&mut self, function: SetId, at: u32, args: &[SetId], results: ResultsId) {
        let Location { tag: Tag::Closure(closure), home, .. } = self.locations[at as usize] else {
            return;
        };
        let Some((now, later)) = args.split_at_checked(closure.arity) else {
            self.escape(at);
            return self.apply_unknown(function, args, results);
        };
        let code = self.functions[&closure.function].clone();
        self.flow(home, code.params[0]);
        self.flow_all(now, &code.params[1..]);
        if later.is_empty() {
            return self.forward(code.results, results);
        }
        let key = (later.to_vec(), results);
        let call = self.surplus.get(&key).copied().unwrap_or_else(|| {
            let returned = self.new_set(true);
            self.watch(returned, Rule::Apply(later.into(), results));
            self.new_results(Some(vec![returned]))
        });
        self.surplus.insert(key, call);
        self.forward(code.results, call);
    }

    fn apply_unknown(&mut self, function: SetId, args: &[SetId], results: ResultsId) {
        self.reapplied.push(function);
        args.iter().for_each(|arg| self.flow(*arg, WORLD));
        self.forward(WORLD_RESULTS, results);
    }
}
