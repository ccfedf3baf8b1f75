//! Turns a program into inclusions between sets.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Location;
use super::solver::{Interface, NOTHING, ResultsId, Rule, SetId, Solver, WORLD, WORLD_RESULTS};
use crate::core::{Inline, Prim, Rep, Var};
use crate::grin::*;

/// Also gives the set of each atom, and the sets whose pointers are used more than once.
pub fn generate(program: &Program) -> (Solver, FxHashMap<Atom, SetId>, Vec<SetId>) {
    let mut generator = Generator {
        program,
        solver: Solver::new(),
        sets: FxHashMap::default(),
        statics: FxHashMap::default(),
        thunk_results: FxHashMap::default(),
        labels: FxHashMap::default(),
        repeated: vec![WORLD],
    };
    let results: Vec<ResultsId> = program
        .functions
        .iter()
        .map(|(name, function)| generator.declare(*name, function))
        .collect();
    for (function, results) in program.functions.values().zip(results) {
        function.body.walk(&mut |block| generator.block(block, results));
        for var in liveness::repeated(&function.body) {
            generator.repeated.push(generator.sets[&var.into()]);
        }
    }
    program.statics.iter().for_each(|(name, node)| generator.static_node(*name, node));
    (generator.solver, generator.sets, generator.repeated)
}

struct Generator<'a> {
    program: &'a Program,
    solver: Solver,
    sets: FxHashMap<Atom, SetId>,
    /// For each tag of static nodes, the set of their one location and the sets of its fields.
    statics: FxHashMap<Tag, (SetId, Vec<SetId>)>,
    thunk_results: FxHashMap<Thunk, SetId>,
    labels: FxHashMap<Var, Vec<SetId>>,
    repeated: Vec<SetId>,
}

impl Generator<'_> {
    /// Gives the results of the body, which callers do not see if the function is `NOINLINE`.
    fn declare(&mut self, name: crate::symbol::Symbol, function: &Function) -> ResultsId {
        let (params, results) = (self.vars(&function.params), self.solver.new_results(None));
        let interface = if function.inline == Inline::Never {
            params.iter().for_each(|param| self.solver.flow(WORLD, *param));
            self.solver.forward(results, WORLD_RESULTS);
            Interface { params: vec![WORLD; params.len()], results: WORLD_RESULTS }
        } else {
            Interface { params, results }
        };
        self.solver.functions.insert(name, Rc::new(interface));
        results
    }

    fn set_for(&mut self, rep: Rep) -> SetId {
        if rep.is_pointer() { self.solver.new_set(rep == Rep::Value) } else { NOTHING }
    }

    fn atom(&mut self, atom: Atom) -> SetId {
        if !atom.rep().is_pointer() {
            return NOTHING;
        } else if let Some(set) = self.sets.get(&atom) {
            return *set;
        }
        let set = match atom {
            Atom::Global(name) if self.program.opaque.contains(&name) => {
                let set = self.set_for(self.program.rep(atom));
                self.solver.flow(WORLD, set);
                set
            }
            Atom::Global(name) => self.static_location(self.program.statics[&name].tag).0,
            Atom::Con(con) => self.static_location(Tag::Con(con)).0,
            _ => self.set_for(atom.rep()),
        };
        self.sets.insert(atom, set);
        set
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<SetId> {
        atoms.iter().map(|atom| self.atom(*atom)).collect()
    }

    fn vars(&mut self, vars: &[Var]) -> Vec<SetId> {
        self.atoms(&atoms(vars))
    }

    fn static_location(&mut self, tag: Tag) -> (SetId, Vec<SetId>) {
        if !self.statics.contains_key(&tag) {
            let home = self.set_for(tag.rep());
            let fields: Vec<_> =
                self.program.fields(tag).iter().map(|r| self.set_for(*r)).collect();
            self.store(home, tag, fields.clone(), true);
            self.repeated.push(home);
            self.statics.insert(tag, (home, fields));
        }
        self.statics[&tag].clone()
    }

    fn static_node(&mut self, name: crate::symbol::Symbol, node: &Node) {
        let ((home, fields), given) = (self.static_location(node.tag), self.atoms(&node.fields));
        self.solver.flow_all(&given, &fields);
        if self.program.opaque.contains(&name) {
            self.solver.flow(home, WORLD);
        }
    }

    fn store(&mut self, home: SetId, tag: Tag, fields: Vec<SetId>, is_static: bool) {
        let (result, selected) = match tag {
            Tag::Thunk(thunk) => self.suspend(thunk, &fields),
            _ => (NOTHING, NOTHING),
        };
        let (shared, escaped) = (false, false);
        let location = Location { tag, shared, is_static, escaped, home, fields, result, selected };
        self.solver.new_location(location);
    }

    /// Assumes that the thunk is evaluated, and gives its values and what it selects. Code that
    /// thunks from all over the program share is analysed once for each, to keep them apart.
    fn suspend(&mut self, thunk: Thunk, fields: &[SetId]) -> (SetId, SetId) {
        match self.program.functions[&thunk.function].role {
            Role::Plain => {
                let code = self.solver.functions[&thunk.function].clone();
                self.solver.flow_all(fields, &code.params);
                (self.thunk_result(thunk, code.results), NOTHING)
            }
            Role::Apply => {
                let (function, result) =
                    (self.solver.evaluate(fields[0]), self.set_for(Rep::Value));
                let results = self.solver.new_results(Some(vec![result]));
                self.solver.watch(function, Rule::Apply(fields[1..].into(), results));
                (result, NOTHING)
            }
            Role::Select(con, position) => {
                let (product, field) = (self.solver.evaluate(fields[0]), self.set_for(Rep::Lazy));
                let mut wanted = vec![NOTHING; position];
                wanted.push(field);
                self.solver.watch(product, Rule::Fetch(Tag::Con(con), wanted.into()));
                (self.solver.evaluate(field), field)
            }
        }
    }

    fn thunk_result(&mut self, thunk: Thunk, results: ResultsId) -> SetId {
        if let Some(known) = self.thunk_results.get(&thunk) {
            return *known;
        }
        let value = self.set_for(Rep::Value);
        if let Update::InPlace(con) = thunk.update {
            let fields =
                (0..con.fields().len()).map(|at| self.solver.result(results, at)).collect();
            self.store(value, Tag::Con(con), fields, false);
        } else {
            let returned = self.solver.result(results, 0);
            self.solver.flow(returned, value);
        }
        self.thunk_results.insert(thunk, value);
        value
    }

    fn block(&mut self, block: &Block, results: ResultsId) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        match &block.exit {
            Exit::Return(atoms) => {
                for (position, set) in self.atoms(atoms).into_iter().enumerate() {
                    if set != NOTHING {
                        let result = self.solver.result(results, position);
                        self.solver.flow(set, result);
                    }
                }
            }
            Exit::Tail(call) => self.call(call, results),
            Exit::Case(scrutinee, _) => _ = self.atom(*scrutinee),
            Exit::Join(points, _) => {
                for point in points {
                    let params = self.vars(&point.params);
                    self.labels.insert(point.label, params);
                }
            }
            Exit::Jump(label, args) => {
                let args = self.atoms(args);
                self.solver.flow_all(&args, &self.labels[label]);
            }
            Exit::Trap(_) | Exit::Unreachable => {}
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let vars = self.vars(&stmt.vars);
        let mut operands = Vec::new();
        stmt.op.for_each_atom(|atom| operands.push(self.atom(*atom)));
        match &stmt.op {
            Op::Unit(_) => self.solver.flow_all(&operands, &vars),
            Op::Store(nodes) => {
                for (home, node) in vars.into_iter().zip(nodes) {
                    let fields = self.atoms(&node.fields);
                    self.store(home, node.tag, fields, false);
                }
            }
            Op::Fetch(_, tag) => self.solver.watch(operands[0], Rule::Fetch(*tag, vars.into())),
            Op::Call(call) => {
                let results = self.solver.new_results(Some(vars));
                self.call(call, results);
            }
            Op::Enter(_, thunk, args) => {
                let results = self.solver.new_results(Some(vars));
                self.call(&Call::Direct(thunk.function, args.clone()), results);
            }
            Op::Update(..) => self.solver.watch(operands[0], Rule::Update(operands[1])),
            Op::Overwrite(_, con, _) => {
                self.store(vars[0], Tag::Con(*con), operands[1..].to_vec(), false);
                self.solver.watch(operands[0], Rule::Update(vars[0]));
            }
            Op::Spend(_) | Op::Prim(Prim::DataToTag, _) => {}
            Op::Prim(..) => {
                operands.into_iter().for_each(|operand| self.solver.flow(operand, WORLD));
                vars.into_iter().for_each(|result| self.solver.flow(WORLD, result));
            }
        }
    }

    fn call(&mut self, call: &Call, results: ResultsId) {
        match call {
            Call::Direct(name, args) => {
                let (code, args) = (self.solver.functions[name].clone(), self.atoms(args));
                self.solver.flow_all(&args, &code.params);
                self.solver.forward(code.results, results);
            }
            Call::Eval(pointer) => {
                let (pointer, result) = (self.atom(*pointer), self.solver.result(results, 0));
                let is_direct = self.solver.sets[result].evaluated;
                let value = if is_direct { pointer } else { self.solver.evaluate(pointer) };
                self.solver.flow(value, result);
            }
            Call::Apply(function, args) => {
                let (function, args) = (self.atom(*function), self.atoms(args));
                let function = self.solver.evaluate(function);
                self.solver.watch(function, Rule::Apply(args.into(), results));
            }
        }
    }
}
