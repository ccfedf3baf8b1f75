//! Checks what the documentation of the datatype promises:
//!
//! - every variable, label, function and static node that is used is in scope;
//! - no variable is `Void` or bound twice;
//! - calls, jumps, nodes and primitives have the right number of atoms, each rightly held;
//! - a case has arms, and patterns that suit its scrutinee;
//! - static nodes hold no variables, and a CAF holds no pointers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::core::{Rep, Var};
use crate::symbol::Symbol;

type Checked = Result<(), String>;

pub fn verify(program: &Program) -> Checked {
    let mut verifier = Verifier {
        program,
        bound: FxHashSet::default(),
        scope: indexmap::IndexMap::default(),
        labels: FxHashMap::default(),
    };
    verifier.call(&Call::Direct(program.entry, Vec::new())).map_err(|e| format!("entry: {e}"))?;
    for (name, node) in &program.statics {
        verifier.static_node(node).map_err(|fault| format!("in static {name}: {fault}"))?;
    }
    for (name, function) in &program.functions {
        let checked = verifier.block(&function.params, &function.body);
        checked.map_err(|fault| format!("in {name}: {fault}"))?;
    }
    Ok(())
}

struct Verifier<'a> {
    program: &'a Program,
    bound: FxHashSet<Var>,
    scope: indexmap::IndexMap<Var, Rep, rustc_hash::FxBuildHasher>,
    labels: FxHashMap<Var, Vec<Rep>>,
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

fn reps(vars: &[Var]) -> Vec<Rep> {
    vars.iter().map(|var| var.rep).collect()
}

fn held(reps: &[Rep]) -> Vec<Rep> {
    reps.iter().copied().filter(|rep| *rep != Rep::Void).collect()
}

impl Verifier<'_> {
    fn static_node(&self, node: &Node) -> Checked {
        self.node(node)?;
        let Tag::Thunk(thunk) = node.tag else { return Ok(()) };
        let no_pointers = self.fields(node.tag)?.iter().all(|rep| !rep.is_pointer());
        require(no_pointers && thunk.update == Update::Indirect, || "it is no CAF".to_owned())
    }

    fn function(&self, name: Symbol) -> Result<&Function, String> {
        self.program.functions.get(&name).ok_or_else(|| format!("no function is named {name}"))
    }

    fn fields(&self, tag: Tag) -> Result<Vec<Rep>, String> {
        let function = tag.function().map(|name| self.function(name)).transpose()?;
        if let (Tag::Closure(closure), Some(Function { params, .. })) = (tag, function) {
            let fits = closure.arity > 0 && (1..=closure.arity + 1).contains(&params.len());
            require(fits && params.iter().all(|param| param.rep.is_pointer()), || {
                format!("{} cannot be the code of a closure", closure.function)
            })?;
        }
        let fields = self.program.fields(tag);
        let is_nullary = function.is_none() && fields.is_empty();
        require(!is_nullary && !fields.contains(&Rep::Void), || format!("{tag:?} is no node"))?;
        Ok(fields)
    }

    fn node(&self, node: &Node) -> Checked {
        self.atoms(&node.fields, &self.fields(node.tag)?)
    }

    fn bind(&mut self, vars: &[Var]) -> Checked {
        for var in vars {
            require(var.rep != Rep::Void, || format!("{} is void", var.name))?;
            require(self.bound.insert(*var), || format!("{} is bound twice", var.name))?;
            self.scope.insert(*var, var.rep);
        }
        Ok(())
    }

    fn rep(&self, atom: Atom) -> Result<Rep, String> {
        match atom {
            Atom::Var(var) => require(self.scope.get(&var) == Some(&var.rep), || {
                format!("{} is not in scope as {:?}", var.name, var.rep)
            })?,
            Atom::Global(name) => require(self.program.statics.contains_key(&name), || {
                format!("no static node is named {name}")
            })?,
            Atom::Con(con) => require(con.fields().is_empty(), || format!("{con:?} has fields"))?,
            Atom::Lit(_) => {}
        }
        Ok(self.program.rep(atom))
    }

    fn atom(&self, atom: Atom, place: Rep) -> Checked {
        let rep = self.rep(atom)?;
        require(rep == place || rep == Rep::Void || (rep, place) == (Rep::Value, Rep::Lazy), || {
            let name = atom.as_var().map_or(format!("{atom:?}"), |var| var.name.to_string());
            format!("{name} is {rep:?} where {place:?} is expected")
        })
    }

    fn atoms(&self, atoms: &[Atom], places: &[Rep]) -> Checked {
        require(atoms.len() == places.len(), || {
            format!("{} atoms are given for {places:?}", atoms.len())
        })?;
        atoms.iter().zip(places).try_for_each(|(atom, place)| self.atom(*atom, *place))
    }

    fn block(&mut self, params: &[Var], block: &Block) -> Checked {
        let outer = self.scope.len();
        self.bind(params)?;
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt))?;
        self.exit(&block.exit)?;
        self.scope.truncate(outer);
        Ok(())
    }

    fn stmt(&mut self, Stmt { vars, op }: &Stmt) -> Checked {
        let is_recursive = matches!(op, Op::Store(_));
        self.bind(if is_recursive { vars } else { &[] })?;
        let (found, given) = (reps(vars), self.op(op, vars)?);
        let agree = |(found, given): (&Rep, &Rep)| match op {
            Op::Store(_) => found == given,
            _ => found.evaluated() == given.evaluated(),
        };
        require(found.len() == given.len() && found.iter().zip(&given).all(agree), || {
            format!("variables {found:?} are bound to results {given:?}")
        })?;
        self.bind(if is_recursive { &[] } else { vars })
    }

    /// Gives the representations of the results.
    fn op(&self, op: &Op, vars: &[Var]) -> Result<Vec<Rep>, String> {
        match op {
            Op::Unit(atom) if *atom == FILLER && vars.len() == 1 => Ok(reps(vars)),
            Op::Unit(atom) => Ok(vec![self.rep(*atom)?]),
            Op::Store(nodes) => nodes.iter().map(|n| self.node(n).map(|()| n.tag.rep())).collect(),
            Op::Fetch(pointer, tag) => self.atom(*pointer, tag.rep()).and(self.fields(*tag)),
            Op::Call(call) => self.call(call).map(|()| reps(vars)),
            Op::Enter(pointer, thunk, args) => {
                self.atom(*pointer, Rep::Lazy)?;
                self.atoms(args, &self.fields(Tag::Thunk(*thunk))?).map(|()| reps(vars))
            }
            Op::Update(pointer, value) => {
                self.atoms(&[*pointer, *value], &[Rep::Lazy, Rep::Value]).map(|()| Vec::new())
            }
            Op::Overwrite(pointer, con, fields) => {
                self.atom(*pointer, Rep::Lazy)?;
                self.atoms(fields, &self.fields(Tag::Con(*con))?).map(|()| vec![Rep::Value])
            }
            Op::Spend(pointer) => self.atom(*pointer, Rep::Lazy).map(|()| Vec::new()),
            Op::Prim(prim, operands) => {
                self.atoms(operands, &held(prim.operands())).map(|()| held(prim.results()))
            }
        }
    }

    fn call(&self, call: &Call) -> Checked {
        match call {
            Call::Direct(name, args) => self
                .atoms(args, &reps(&self.function(*name)?.params))
                .map_err(|fault| format!("calling {name}: {fault}")),
            Call::Eval(pointer) => self.atom(*pointer, Rep::Lazy),
            Call::Apply(function, args) => {
                self.atom(*function, Rep::Lazy)?;
                self.atoms(args, &vec![Rep::Lazy; args.len().max(1)])
            }
        }
    }

    fn exit(&mut self, exit: &Exit) -> Checked {
        match exit {
            Exit::Return(results) => results.iter().try_for_each(|atom| self.rep(*atom).map(drop)),
            Exit::Tail(call) => self.call(call),
            Exit::Case(scrutinee, arms) => {
                require(!arms.is_empty(), || "a case has no arms".to_owned())?;
                for (position, arm) in arms.iter().enumerate() {
                    self.pattern(
                        *scrutinee,
                        arm.pattern,
                        position == 0,
                        position + 1 == arms.len(),
                    )?;
                    self.block(&[], &arm.body)?;
                }
                Ok(())
            }
            Exit::Join(points, body) => {
                for point in points {
                    require(self.bound.insert(point.label), || {
                        "a label is bound twice".to_owned()
                    })?;
                    self.labels.insert(point.label, reps(&point.params));
                }
                self.block(&[], body)?;
                points.iter().try_for_each(|point| self.block(&point.params, &point.body))?;
                points.iter().for_each(|point| drop(self.labels.remove(&point.label)));
                Ok(())
            }
            Exit::Jump(label, args) => match self.labels.get(label) {
                Some(params) => self.atoms(args, params),
                None => Err(format!("the label {} is not in scope", label.name)),
            },
            Exit::Trap(_) | Exit::Unreachable => Ok(()),
        }
    }

    fn pattern(&self, scrutinee: Atom, pattern: Pattern, first: bool, last: bool) -> Checked {
        let misplaced = || format!("the pattern {pattern:?} is out of place");
        match pattern {
            Pattern::Word(_) => self.atom(scrutinee, Rep::Word),
            Pattern::Con(_) => self.atom(scrutinee, Rep::Value),
            Pattern::Node(Tag::Con(_)) => Err(misplaced()),
            Pattern::Node(tag) => self.fields(tag).and(self.atom(scrutinee, tag.rep())),
            Pattern::Evaluated => require(first, misplaced).and(self.atom(scrutinee, Rep::Lazy)),
            Pattern::Suspended => self.atom(scrutinee, Rep::Lazy),
            Pattern::Default => require(last, misplaced).and(self.rep(scrutinee).map(drop)),
        }
    }
}
