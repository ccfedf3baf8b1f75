//! Runs code symbolically, and writes down what must still happen at run time.
//!
//! Each state at the start of a block becomes a join point, once for each shape, so meeting a shape
//! again closes a loop. Nodes and stacks are bounded, so there are finitely many shapes; the
//! budget usually ends a hopeless trial long before that does.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Step;
use super::shape::{Activation, Mark, State, Value, Virtual};
use super::streams::Streams;
use crate::core::{Rep, Var};
use crate::grin::liveness::{Place, live_variables, repeated};
use crate::grin::*;
use crate::symbol::Symbol;

/// The most unstored nodes that one value holds.
const MAX_NODES: usize = 12;
/// How many steps a trial may take for each unit of code that it may leave.
const STEPS_PER_SIZE: usize = 6;

/// What is worked out once about each function that a trial enters.
pub struct Facts<'a> {
    pub live: FxHashMap<Place, Vec<Var>>,
    pub size: usize,
    pub is_recursive: bool,
    pub repeated: FxHashSet<Var>,
    /// The variables that are evaluated, tested or taken apart.
    inspected: FxHashSet<Var>,
    points: FxHashMap<Var, &'a JoinPoint>,
}

/// Code that has been made for a shape.
pub struct Made<Name> {
    pub name: Name,
    /// While the code is being made: how many stream nodes had been consumed when it began.
    pub open_since: Option<usize>,
}

/// What a successful trial gives.
pub struct Fusion {
    /// The new version of the root, and the specialised functions.
    pub functions: Vec<(Symbol, Function)>,
    pub specialisations: Vec<(Vec<Mark>, Symbol)>,
}

/// The function being written.
#[derive(Default)]
pub struct Output {
    labels: FxHashMap<Vec<Mark>, Made<Var>>,
    points: Vec<JoinPoint>,
}

/// Its methods give `None` when the trial has used up its budget.
pub struct Driver<'a> {
    pub program: &'a Program,
    pub streams: &'a Streams,
    pub root: Symbol,
    pub source: Var,
    pub specialised: IndexMap<Vec<Mark>, Made<Symbol>>,
    pub functions: Vec<(Symbol, Function)>,
    /// How many stream nodes have been taken apart on the way to the current state.
    pub consumed: usize,
    facts: FxHashMap<Symbol, Rc<Facts<'a>>>,
    output: Output,
    steps: usize,
    pub closed_loop: bool,
}

impl<'a> Driver<'a> {
    pub fn new(
        program: &'a Program,
        streams: &'a Streams,
        root: Symbol,
        source: Var,
        size: usize,
    ) -> Self {
        Driver {
            program,
            streams,
            root,
            source,
            specialised: IndexMap::new(),
            functions: Vec::new(),
            consumed: 0,
            facts: FxHashMap::default(),
            output: Output::default(),
            steps: size * STEPS_PER_SIZE,
            closed_loop: false,
        }
    }

    pub fn run(mut self) -> Option<Fusion> {
        let root = &self.program.functions[&self.root];
        let params: Vec<Var> = root.params.iter().map(|param| param.refresh()).collect();
        let args = atoms(&params).into_iter().map(Value::Atom).collect();
        let current = self.activate(self.root, args, &mut Vec::new())?;
        let body = self.function_body(State { current, callers: Vec::new() })?;
        self.functions.push((self.root, Function { params, body, ..*root }));
        let made = self.specialised.into_iter().map(|(shape, made)| (shape, made.name));
        let fusion = Fusion { functions: self.functions, specialisations: made.collect() };
        self.closed_loop.then_some(fusion)
    }

    pub fn function_body(&mut self, state: State<'a>) -> Option<Block> {
        let (outer, mut stmts) = (std::mem::take(&mut self.output), Vec::new());
        let start = self.go_to(state, &mut stmts)?;
        let points = std::mem::replace(&mut self.output, outer).points;
        Some(Block::new(stmts, Exit::Join(points, Box::new(start.into()))))
    }

    pub fn facts(&mut self, name: Symbol) -> Rc<Facts<'a>> {
        let body = &self.program.functions[&name].body;
        self.facts.entry(name).or_insert_with(|| Rc::new(Facts::of(name, body))).clone()
    }

    /// Notes a return to code that is still being made.
    pub fn note_repeat(&mut self, open_since: Option<usize>, state: &State<'a>) {
        self.closed_loop |=
            state.holds_stream() && open_since.is_some_and(|then| then < self.consumed);
    }

    /// Drops the values of the variables that are no longer needed.
    pub fn trim(&mut self, activation: &mut Activation<'a>) {
        let facts = self.facts(activation.function);
        let live = &facts.live[&activation.place()];
        activation.values.retain(|var, _| live.binary_search(var).is_ok());
    }

    /// A jump to the code for a state, which is made if this is the first of its shape.
    pub fn go_to(&mut self, mut state: State<'a>, stmts: &mut Vec<Stmt>) -> Option<Exit> {
        self.trim(&mut state.current);
        if state.callers.is_empty() && !state.holds_stream() {
            for value in state.current.values.values_mut().filter(|value| value.is_virtual()) {
                *value = Value::Atom(self.materialise(value.clone(), stmts)?);
            }
        }
        let outline = state.generalise();
        let args = self.program.coerce_all(&outline.args, &outline.params, stmts);
        if let Some(&Made { name, open_since }) = self.output.labels.get(&outline.shape) {
            self.note_repeat(open_since, &state);
            return Some(Exit::Jump(name, args));
        }
        let (label, consumed) = (Var::fresh("state", Rep::Lazy), self.consumed);
        self.output
            .labels
            .insert(outline.shape.clone(), Made { name: label, open_since: Some(consumed) });
        let mut body = Block::default();
        body.exit = self.continue_block(state, &mut body.stmts)?;
        self.consumed = consumed;
        self.output.labels.insert(outline.shape, Made { name: label, open_since: None });
        self.output.points.push(JoinPoint { label, params: outline.params, body });
        Some(Exit::Jump(label, args))
    }

    fn continue_block(&mut self, mut state: State<'a>, stmts: &mut Vec<Stmt>) -> Option<Exit> {
        let block = state.current.block;
        self.steps = self.steps.checked_sub(1 + block.stmts.len() - state.current.stmt)?;
        while let Some(stmt) = block.stmts.get(state.current.stmt) {
            state.current.stmt += 1;
            let results = match &stmt.op {
                Op::Call(call) => match self.call(&mut state, call, Some(&stmt.vars), stmts)? {
                    Step::Done(results) => results,
                    _ => return self.go_to(state, stmts),
                },
                _ => self.stmt(&mut state, stmt, stmts)?,
            };
            self.bind(&mut state.current, &stmt.vars, results, false, stmts)?;
        }
        let results = match &block.exit {
            Exit::Return(results) => self.values(&state, results),
            Exit::Tail(call) => match self.call(&mut state, call, None, stmts)? {
                Step::Done(results) => results,
                Step::Unfolded => return self.go_to(state, stmts),
                Step::Tail(call) => return Some(Exit::Tail(call)),
            },
            Exit::Case(scrutinee, arms) => return self.case(state, *scrutinee, arms, stmts),
            Exit::Join(_, body) => return self.continue_block(state.at(body), stmts),
            Exit::Jump(label, args) => {
                let point = self.facts(state.current.function).points[label];
                let args = self.values(&state, args);
                self.bind(&mut state.current, &point.params, args, true, stmts)?;
                return self.go_to(state.at(&point.body), stmts);
            }
            end @ (Exit::Trap(_) | Exit::Unreachable) => return Some(end.clone()),
        };
        self.return_from(state, results, stmts)
    }

    fn return_from(
        &mut self,
        mut state: State<'a>,
        results: Vec<Value>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Exit> {
        let Some(caller) = state.callers.pop() else {
            return self.materialise_all(results, stmts).map(Exit::Return);
        };
        let vars = caller.awaited();
        let known = |value: Value| match value {
            Value::Atom(Atom::Con(con)) => {
                Value::Node(Virtual { tag: Tag::Con(con), fields: Vec::new(), is_stream: false })
            }
            other => other,
        };
        state.current = caller;
        self.bind(
            &mut state.current,
            vars,
            results.into_iter().map(known).collect(),
            false,
            stmts,
        )?;
        self.go_to(state, stmts)
    }

    fn case(
        &mut self,
        mut state: State<'a>,
        scrutinee: Atom,
        arms: &'a [Arm],
        stmts: &mut Vec<Stmt>,
    ) -> Option<Exit> {
        if let (
            Value::Node(Virtual { tag: Tag::Con(con), .. }) | Value::Atom(Atom::Con(con)),
            Pattern::Con(_),
        ) = (self.value(&state, scrutinee), arms[0].pattern)
        {
            let taken = arms.iter().find(|arm| arm.pattern == Pattern::Con(con)).or(arms.last())?;
            return self.go_to(state.at(&taken.body), stmts);
        }
        let scrutinee = self.operand(&mut state, scrutinee, stmts)?;
        let arm = |arm: &'a Arm| {
            let mut body = Block::default();
            body.exit = self.go_to(state.clone().at(&arm.body), &mut body.stmts)?;
            Some(Arm::new(arm.pattern, body))
        };
        Some(Exit::Case(scrutinee, arms.iter().map(arm).collect::<Option<_>>()?))
    }

    /// Any statement but a call.
    fn stmt(
        &mut self,
        state: &mut State<'a>,
        stmt: &Stmt,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Vec<Value>> {
        match (&stmt.op, &stmt.vars[..]) {
            (Op::Unit(atom), _) => return Some(vec![self.value(state, *atom)]),
            (Op::Fetch(pointer, tag @ Tag::Con(_)), _) => {
                if let Value::Node(node) = self.value(state, *pointer)
                    && node.tag == *tag
                {
                    self.consumed += usize::from(node.is_stream);
                    return Some(node.fields.into_iter().map(|(field, _)| field).collect());
                }
            }
            (Op::Store(nodes), [var]) if self.may_delay(state, *var, &nodes[0]) => {
                let fields = self.values(state, &nodes[0].fields);
                return Some(vec![self.delay(nodes[0].tag, fields, stmts)?]);
            }
            _ => {}
        }
        // A store may mention its own variables.
        let vars: Vec<Var> = stmt.vars.iter().map(|var| var.refresh()).collect();
        let mut results: Vec<Value> = atoms(&vars).into_iter().map(Value::Atom).collect();
        state.current.values.extend(stmt.vars.iter().copied().zip(results.clone()));
        let (mut op, mut within_budget) = (stmt.op.clone(), Some(()));
        op.for_each_atom_mut(|atom| match self.operand(state, *atom, stmts) {
            Some(operand) => *atom = operand,
            None => within_budget = None,
        });
        if let (Op::Store(nodes), [var]) = (&op, &vars[..])
            && let Tag::Closure(closure) = nodes[0].tag
        {
            results = vec![Value::Closure((*var).into(), closure)];
        }
        stmts.push(Stmt::new(vars, op));
        within_budget.map(|()| results)
    }

    /// The root function's own nodes are left as they are, unless they are part of the pipeline.
    fn may_delay(&self, state: &State<'a>, var: Var, node: &Node) -> bool {
        let is_possible = match node.tag {
            Tag::Con(_) => true,
            Tag::Thunk(thunk) => self.streams.is_plain_call(self.program, thunk),
            Tag::Closure(_) => false,
        };
        let is_unfolded = state.current.function != self.root || !state.callers.is_empty();
        is_possible
            && !node.fields.contains(&var.into())
            && (is_unfolded
                || var == self.source
                || self.values(state, &node.fields).iter().any(Value::is_virtual))
    }

    /// A node that is not stored yet. Fields are, if a loop could otherwise nest them for ever.
    fn delay(&mut self, tag: Tag, fields: Vec<Value>, stmts: &mut Vec<Stmt>) -> Option<Value> {
        let is_producer = tag.function().is_some_and(|function| self.streams.is_producer(function));
        let (mut kept, mut room) = (Vec::new(), MAX_NODES - 1);
        for (mut field, rep) in fields.into_iter().zip(self.program.fields(tag)) {
            let nested = field.count(&|inner| inner == tag);
            let may_nest = if field.is_stream() { 3 } else { 0 };
            match room.checked_sub(field.count(&|_| true)) {
                Some(left) if nested <= may_nest => room = left,
                _ => field = Value::Atom(self.materialise(field, stmts)?),
            }
            kept.push((field, rep));
        }
        let is_stream = is_producer || kept.iter().any(|(field, _)| field.is_stream());
        Some(Value::Node(Virtual { tag, fields: kept, is_stream }))
    }

    /// Gives values to variables. A node is stored now if its variable would duplicate it, or if
    /// it goes `round_a_loop` that has no use for it.
    pub fn bind(
        &mut self,
        activation: &mut Activation<'a>,
        vars: &[Var],
        values: Vec<Value>,
        round_a_loop: bool,
        stmts: &mut Vec<Stmt>,
    ) -> Option<()> {
        let facts = self.facts(activation.function);
        let values = values.into_iter().chain(std::iter::repeat(Value::Atom(FILLER)));
        for (var, value) in vars.iter().zip(values) {
            let is_kept = match &value {
                Value::Atom(_) => false,
                Value::Closure(..) => var.rep.is_pointer(),
                Value::Node(node) => {
                    (var.rep == Rep::Lazy || var.rep == node.tag.rep())
                        && (value.is_box() || !facts.repeated.contains(var))
                        && (node.is_stream || !round_a_loop || facts.inspected.contains(var))
                }
            };
            let value = if is_kept {
                value
            } else {
                let atom = self.materialise(value, stmts)?;
                Value::Atom(self.program.coerce(atom, var.rep, stmts))
            };
            activation.values.insert(*var, value);
        }
        Some(())
    }

    pub fn value(&self, state: &State<'a>, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => state.current.values[&var].clone(),
            Atom::Global(name) if !self.program.opaque.contains(&name) => {
                match self.program.statics[&name].tag {
                    Tag::Closure(closure) => Value::Closure(atom, closure),
                    _ => Value::Atom(atom),
                }
            }
            _ => Value::Atom(atom),
        }
    }

    pub fn values(&self, state: &State<'a>, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|atom| self.value(state, *atom)).collect()
    }

    /// An atom of the old code as one of the new. If that stores a node, its variable remembers.
    fn operand(
        &mut self,
        state: &mut State<'a>,
        atom: Atom,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Atom> {
        let value = self.value(state, atom);
        let is_virtual = value.is_virtual();
        let operand = self.materialise(value, stmts)?;
        state
            .current
            .values
            .extend(atom.as_var().filter(|_| is_virtual).map(|var| (var, Value::Atom(operand))));
        Some(operand)
    }
}

impl<'a> Facts<'a> {
    fn of(name: Symbol, body: &'a Block) -> Facts<'a> {
        let (mut inspected, mut points, mut is_recursive) =
            (FxHashSet::default(), FxHashMap::default(), false);
        body.for_each_callee(|callee| is_recursive |= callee == name);
        body.for_each_op(|op| {
            if let Op::Fetch(pointer, _) | Op::Call(Call::Eval(pointer)) = op {
                inspected.extend(pointer.as_var());
            }
        });
        body.walk(&mut |block| match &block.exit {
            Exit::Case(pointer, _) | Exit::Tail(Call::Eval(pointer)) => {
                inspected.extend(pointer.as_var())
            }
            Exit::Join(group, _) => points.extend(group.iter().map(|point| (point.label, point))),
            _ => {}
        });
        let (live, repeated) = (live_variables(body), repeated(body));
        Facts { live, size: body.size(), is_recursive, repeated, inspected, points }
    }
}
