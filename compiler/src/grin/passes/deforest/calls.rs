//! Which calls are unfolded, which go to a specialised function, and which stay as they are.

use super::drive::{Driver, Made};
use super::shape::{Activation, State, Value};
use crate::core::Var;
use crate::grin::*;
use crate::symbol::Symbol;

/// The most calls that are unfolded inside one another.
const MAX_DEPTH: usize = 8;
/// A function this small is unfolded to let a box or a thunk die, even if it has no stream.
const SMALL: usize = 40;

/// What becomes of a call.
pub enum Step {
    /// Its results are known, or are bound by a statement of the new code.
    Done(Vec<Value>),
    /// The state is now at the start of the function.
    Unfolded,
    /// It stays, as a tail call.
    Tail(Call),
}

/// A call, once what is known of its function has been used.
enum Resolved {
    Value(Value),
    /// `forced` if the call was hidden in a thunk or a closure.
    Direct {
        function: Symbol,
        args: Vec<Value>,
        forced: bool,
    },
    Unknown(Call),
}

impl<'a> Driver<'a> {
    /// `vars` are those that the call binds, or `None` for a tail call.
    pub fn call(
        &mut self,
        state: &mut State<'a>,
        call: &Call,
        vars: Option<&'a [Var]>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Step> {
        let call = match self.resolve(state, call, stmts)? {
            Resolved::Value(value) => return Some(Step::Done(vec![value])),
            Resolved::Unknown(call) => call,
            Resolved::Direct { function, args, forced } => {
                if self.should_unfold(state, function, &args, vars, forced) {
                    let callee = self.activate(function, args, stmts)?;
                    let mut caller = std::mem::replace(&mut state.current, callee);
                    if let Some(vars) = vars {
                        self.trim(&mut caller);
                        vars.iter().for_each(|var| _ = caller.values.remove(var));
                        state.callers.push(caller);
                    }
                    return Some(Step::Unfolded);
                }
                let (function, args) = self.specialise(function, args, stmts)?;
                Call::Direct(function, args)
            }
        };
        let Some(vars) = vars.or(state.callers.last().map(Activation::awaited)) else {
            return Some(Step::Tail(call));
        };
        let vars: Vec<Var> = vars.iter().map(|var| var.refresh()).collect();
        let results = atoms(&vars).into_iter().map(Value::Atom).collect();
        stmts.push(Stmt::new(vars, Op::Call(call)));
        Some(Step::Done(results))
    }

    fn resolve(
        &mut self,
        state: &State<'a>,
        call: &Call,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Resolved> {
        Some(match call {
            Call::Direct(function, args) => Resolved::Direct {
                function: *function,
                args: self.values(state, args),
                forced: false,
            },
            Call::Eval(pointer) => match self.value(state, *pointer) {
                Value::Atom(atom) => Resolved::Unknown(Call::Eval(atom)),
                Value::Node(node) if let Tag::Thunk(thunk) = node.tag => {
                    let args = node.fields.into_iter().map(|(field, _)| field).collect();
                    Resolved::Direct { function: thunk.function, args, forced: true }
                }
                value => Resolved::Value(value),
            },
            Call::Apply(function, args) => {
                let (function, args) = (self.value(state, *function), self.values(state, args));
                let is_wanted = state.holds_stream() || args.iter().any(Value::is_virtual);
                match function {
                    Value::Closure(_, closure) if is_wanted && closure.arity == args.len() => {
                        let count = self.program.functions[&closure.function].params.len();
                        let args = [function].into_iter().chain(args).take(count).collect();
                        Resolved::Direct { function: closure.function, args, forced: true }
                    }
                    _ => {
                        let function = self.materialise(function, stmts)?;
                        Resolved::Unknown(Call::Apply(function, self.materialise_all(args, stmts)?))
                    }
                }
            }
        })
    }

    fn should_unfold(
        &mut self,
        state: &State<'a>,
        name: Symbol,
        args: &[Value],
        vars: Option<&[Var]>,
        forced: bool,
    ) -> bool {
        if !self.streams.may_unfold(name, &self.program.functions[&name]) {
            return false;
        }
        let (is_producer, given_stream) =
            (self.streams.is_producer(name), args.iter().any(Value::is_stream));
        let is_source = vars == Some(&[self.source]) && state.callers.is_empty();
        let mut is_helper = || {
            (forced || args.iter().any(Value::is_virtual)) && {
                let facts = self.facts(name);
                facts.size <= SMALL && !facts.is_recursive
            }
        };
        match vars {
            None if state.callers.is_empty() => given_stream,
            None => given_stream || is_producer || is_helper(),
            Some(_) => {
                let place = state.current.place();
                state.callers.len() < MAX_DEPTH
                    && state.callers.iter().filter(|caller| caller.place() == place).count()
                        <= usize::from(forced)
                    && (is_helper() || is_producer && (given_stream || forced || is_source))
            }
        }
    }

    pub fn activate(
        &mut self,
        function: Symbol,
        args: Vec<Value>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Activation<'a>> {
        let Function { params, body, .. } = &self.program.functions[&function];
        let mut activation =
            Activation { function, block: body, stmt: 0, values: Default::default() };
        let is_recursive = self.facts(function).is_recursive;
        self.bind(&mut activation, params, args, is_recursive, stmts)?;
        Some(activation)
    }

    /// The function and arguments for a call or a thunk that remains. If it is given a stream, that
    /// is a version of the function which takes the atoms in the stream's nodes.
    fn specialise(
        &mut self,
        name: Symbol,
        args: Vec<Value>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<(Symbol, Vec<Atom>)> {
        let function = &self.program.functions[&name];
        let repeated = args.iter().any(Value::is_stream).then(|| self.facts(name));
        let keeps_stream = |(param, arg): (&Var, &Value)| {
            arg.is_stream()
                && repeated.as_ref().is_some_and(|facts| !facts.repeated.contains(param))
        };
        if !self.streams.may_unfold(name, function)
            || !function.params.iter().zip(&args).any(keeps_stream)
        {
            let args = self.materialise_all(args, stmts)?;
            return Some((name, self.program.coerce_all(&args, &function.params, stmts)));
        }
        let mut state = State { current: self.activate(name, args, stmts)?, callers: Vec::new() };
        let outline = state.current.generalise_entry(&function.params);
        let args = self.program.coerce_all(&outline.args, &outline.params, stmts);
        if let Some(earlier) = self.streams.specialisation(&outline.shape) {
            self.closed_loop = true;
            return Some((earlier, args));
        }
        if let Some(&Made { name, open_since }) = self.specialised.get(&outline.shape) {
            self.note_repeat(open_since, &state);
            return Some((name, args));
        }
        let name = self
            .program
            .unused_names(format!("{}$fused", self.root))
            .nth(self.specialised.len())?;
        self.specialised
            .insert(outline.shape.clone(), Made { name, open_since: Some(self.consumed) });
        let body = self.function_body(state)?;
        self.specialised.insert(outline.shape, Made { name, open_since: None });
        self.functions.push((name, Function::new(outline.params, body, function.origin)));
        Some((name, args))
    }

    /// Stores a value's nodes at last.
    pub fn materialise(&mut self, value: Value, stmts: &mut Vec<Stmt>) -> Option<Atom> {
        let node = match value {
            Value::Atom(atom) | Value::Closure(atom, _) => return Some(atom),
            Value::Node(node) => node,
        };
        let fields = node.fields.into_iter().map(|(field, _)| field).collect();
        let node = match node.tag {
            Tag::Con(con) if con.fields().is_empty() => return Some(Atom::Con(con)),
            Tag::Thunk(thunk) => {
                let (function, fields) = self.specialise(thunk.function, fields, stmts)?;
                Node::new(Tag::Thunk(Thunk { function, ..thunk }), fields)
            }
            tag => Node::new(tag, self.materialise_all(fields, stmts)?),
        };
        let pointer = Var::fresh("node", node.tag.rep());
        stmts.push(Stmt::new(vec![pointer], Op::Store(vec![node])));
        Some(pointer.into())
    }

    pub fn materialise_all(
        &mut self,
        values: Vec<Value>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Vec<Atom>> {
        values.into_iter().map(|value| self.materialise(value, stmts)).collect()
    }
}
