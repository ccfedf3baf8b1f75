//! Copies of functions that return a node's tag and fields, where the original returns a pointer.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::simplify::simplify;
use super::*;
use crate::core::{Con, Data, Inline, Rep, Var};
use crate::symbol::Symbol;

/// What a function returns, itself or through its tail calls.
#[derive(Clone, Default)]
pub struct Yield {
    pub returns: bool,
    /// Some result cannot be taken apart without evaluating more or losing a tail call.
    pub blocked: bool,
    /// Some result is a node that existed before. After a cast it may be of any type.
    pub reuses: bool,
    /// Some result is a node stored for the purpose.
    pub stores: bool,
    /// The constructors that it stores or takes from static data.
    pub built: IndexSet<Con>,
    pub tail_calls: Vec<Symbol>,
}

impl Yield {
    /// The type of the results, if a worker can return their fields and save a store.
    pub fn data(&self) -> Option<Data> {
        let data = self.built.first()?.data;
        (self.stores && !self.blocked && self.built.iter().all(|con| con.data == data))
            .then_some(data)
    }

    fn of(program: &Program, function: &Function) -> Yield {
        let (mut found, mut stored) = (Yield::default(), FxHashMap::default());
        function.body.walk(&mut |block| {
            stored.extend(block.stmts.iter().flat_map(Stmt::constructors));
            match &block.exit {
                Exit::Tail(Call::Direct(name, _)) => return found.tail_calls.push(*name),
                Exit::Tail(Call::Eval(_)) => found.reuses = true,
                Exit::Tail(Call::Apply(..)) => found.blocked = true,
                Exit::Return(results) => found.add_result(program, results, &stored),
                _ => return,
            }
            found.returns = true;
        });
        found
    }

    fn add_result(&mut self, program: &Program, results: &[Atom], stored: &FxHashMap<Var, &Node>) {
        let tag = match *results {
            [result] if program.rep(result) != Rep::Value => return self.blocked = true,
            [Atom::Var(var)] => {
                stored.get(&var).map(|node| node.tag).inspect(|_| self.stores = true)
            }
            [Atom::Global(name)] => Some(program.statics[&name].tag),
            [Atom::Con(con)] => Some(Tag::Con(con)),
            _ => return self.blocked = true,
        };
        match tag {
            Some(Tag::Con(con)) => _ = self.built.insert(con),
            Some(_) => self.blocked = true,
            None => self.reuses = true,
        }
    }

    fn include(&mut self, other: &Yield) {
        self.returns |= other.returns;
        self.blocked |= other.blocked;
        self.reuses |= other.reuses;
        self.stores |= other.stores;
        self.built.extend(&other.built);
    }
}

pub fn yields(program: &Program) -> FxHashMap<Symbol, Yield> {
    let mut all: Vec<Yield> = program.functions.values().map(|f| Yield::of(program, f)).collect();
    let edges: Vec<Vec<usize>> = all.iter().map(|each| program.indices(&each.tail_calls)).collect();
    for component in crate::graph::components(&edges) {
        let mut joint = Yield::default();
        for &member in &component.members {
            edges[member].iter().chain([&member]).for_each(|other| joint.include(&all[*other]));
        }
        let is_opaque = |at: &usize| program.functions[*at].inline == Inline::Never;
        joint.blocked |= joint.returns && component.members.iter().any(is_opaque);
        component.members.iter().for_each(|member| all[*member].include(&joint));
    }
    program.names().into_iter().zip(all).collect()
}

/// `root` and the functions that return on its behalf, if their cost is within `budget`.
pub fn tail_group(
    yields: &FxHashMap<Symbol, Yield>,
    root: Symbol,
    mut budget: usize,
    cost: impl Fn(Symbol) -> usize,
) -> Option<IndexSet<Symbol>> {
    let mut group = IndexSet::from([root]);
    for at in 0.. {
        let Some(&member) = group.get_index(at) else { break };
        budget = budget.checked_sub(cost(member))?;
        group.extend(yields[&member].tail_calls.iter().filter(|callee| yields[*callee].returns));
    }
    Some(group)
}

/// The constructors that a worker may return. Its results are the constructor's number, unless
/// there is only one, and then slots that the constructors' fields share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layout {
    One(Con),
    Any(Data),
}

impl Layout {
    fn constructors(self) -> Vec<Con> {
        match self {
            Layout::One(con) => vec![con],
            Layout::Any(data) => Con::all(data).collect(),
        }
    }

    /// How the results are held.
    pub fn results(self) -> Vec<Rep> {
        let Layout::Any(_) = self else { return self.slots(self.constructors()[0]) };
        let mut results = vec![Rep::Word];
        for class in [Rep::Lazy, Rep::Word, Rep::Double, Rep::Float] {
            let needed = |con: Con| self.slots(con).iter().filter(|rep| **rep == class).count();
            let most = self.constructors().into_iter().map(needed).max().unwrap_or(0);
            results.extend(std::iter::repeat_n(class, most));
        }
        results
    }

    fn slots(self, con: Con) -> Vec<Rep> {
        let is_shared = matches!(self, Layout::Any(_));
        let slot = |rep: Rep| if is_shared && rep.is_pointer() { Rep::Lazy } else { rep };
        con.fields().iter().map(|field| slot(field.rep)).collect()
    }

    /// Which result holds each field of `con`.
    pub fn positions(self, con: Con) -> Vec<usize> {
        let first = usize::from(matches!(self, Layout::Any(_)));
        let mut free: Vec<(usize, Rep)> =
            self.results().into_iter().enumerate().skip(first).collect();
        let take = |rep: Rep| {
            let at = free.iter().position(|(_, slot)| *slot == rep).expect("each field has a slot");
            free.remove(at).0
        };
        self.slots(con).into_iter().map(take).collect()
    }

    /// Code that returns the fields of `value`. Unused pointer slots are filled for the collector.
    fn unpack(self, value: Atom) -> Exit {
        let arm = |con: Con| {
            let fields: Vec<Var> =
                con.fields().iter().map(|f| Var::fresh("field", f.rep)).collect();
            let mut results = vec![FILLER; self.results().len()];
            results[0] = Atom::word(con.index as i64);
            self.positions(con)
                .into_iter()
                .zip(&fields)
                .for_each(|(at, f)| results[at] = (*f).into());
            let fetch =
                (!fields.is_empty()).then(|| Stmt::new(fields, Op::Fetch(value, Tag::Con(con))));
            Arm::new(
                Pattern::Con(con),
                Block::new(fetch.into_iter().collect(), Exit::Return(results)),
            )
        };
        Exit::Case(value, self.constructors().into_iter().map(arm).collect())
    }
}

/// The workers that have been asked for, by function and layout.
#[derive(Default)]
pub struct Workers(indexmap::IndexMap<(Symbol, Layout), Symbol>);

impl Workers {
    pub fn name(&self, function: Symbol, layout: Layout) -> Option<Symbol> {
        self.0.get(&(function, layout)).copied()
    }

    /// Asks for a worker of each member of a group that `tail_group` gave.
    pub fn request(&mut self, program: &mut Program, group: IndexSet<Symbol>, layout: Layout) {
        for member in group {
            self.0.entry((member, layout)).or_insert_with(|| {
                let Function { params, origin, .. } = &program.functions[&member];
                let reserved = Function::new(params.clone(), Block::default(), *origin);
                let name = program.unused_names(format!("{member}$fields")).next();
                let name = name.expect("the numbers never end");
                program.functions.insert(name, reserved);
                name
            });
        }
    }

    /// Makes the workers, from their functions as they are now, which may be with new tail calls.
    pub fn build(self, program: &mut Program, yields: &FxHashMap<Symbol, Yield>) {
        let fails = |name: &Symbol| yields.get(name).is_some_and(|each| !each.returns);
        for (&(original, layout), &name) in &self.0 {
            let mut worker = Function { role: Role::Plain, ..program.functions[&original].clone() };
            worker.body.rewrite(&mut |block| match &mut block.exit {
                Exit::Return(results) => block.exit = layout.unpack(results[0]),
                Exit::Tail(Call::Direct(callee, _))
                    if fails(callee) || self.name(*callee, layout).is_some() =>
                {
                    *callee = self.name(*callee, layout).unwrap_or(*callee);
                }
                Exit::Tail(call) => {
                    let value = Var::fresh("value", Rep::Value);
                    block.stmts.push(Stmt::new(vec![value], Op::Call(call.clone())));
                    block.exit = layout.unpack(value.into());
                }
                _ => {}
            });
            program.functions.insert(name, worker.refreshed());
            program.edit(name, |program, body, _| simplify(program, body));
        }
        program.prune();
    }
}
