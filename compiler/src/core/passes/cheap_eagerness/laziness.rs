//! Which variables and fields a thunk may reach, given that every cheap binding is evaluated.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Alt, Atom, Con, Expr, Inline, Pattern, Program, Rep, Role, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Var(Var),
    Field(Con, usize),
}

#[derive(Default)]
pub struct Laziness {
    /// The places of which every source is known.
    candidates: FxHashSet<Place>,
    lazy: FxHashSet<Place>,
}

impl Laziness {
    pub fn of(program: &Program, max_size: usize) -> Laziness {
        let mut flow = Flow {
            program,
            max_size,
            params: FxHashMap::default(),
            reaches: FxHashMap::default(),
            sources: Vec::new(),
            found: Laziness::default(),
        };
        for (name, def) in &program.defs {
            def.lambda()
                .into_iter()
                .for_each(|lambda| flow.declare(Atom::Global(*name), def.inline, &lambda.params));
            def.body.for_each_function(&mut |var, params, _| {
                flow.declare(var.into(), var.inline, params)
            });
        }
        flow.escapes(Atom::Global(program.entry));
        for (name, def) in &program.defs {
            def.body.walk(&mut |expr| flow.visit(expr));
            if program.keeps_companions {
                flow.escapes(Atom::Global(*name));
            }
            // An instance keeps its shape, so its dictionary's fields stay as they are.
            if def.role == Role::Instance {
                flow.escapes(Atom::Global(*name));
                def.body.walk(&mut |expr| {
                    if let Expr::Con(con, fields) = expr {
                        flow.sources
                            .extend((0..fields.len()).map(|index| Place::Field(*con, index)));
                    }
                });
            }
        }
        let Flow { reaches, mut sources, mut found, .. } = flow;
        sources.extend(reaches.keys().filter(|place| !found.candidates.contains(place)));
        while let Some(place) = sources.pop() {
            if found.lazy.insert(place) {
                sources.extend(reaches.get(&place).into_iter().flatten());
            }
        }
        found
    }

    pub fn is_evaluated(&self, var: Var) -> bool {
        self.holds_no_thunk(Place::Var(var))
    }

    pub fn field_is_evaluated(&self, con: Con, index: usize) -> bool {
        self.holds_no_thunk(Place::Field(con, index))
    }

    fn holds_no_thunk(&self, place: Place) -> bool {
        self.candidates.contains(&place) && !self.lazy.contains(&place)
    }
}

struct Flow<'a> {
    program: &'a Program,
    max_size: usize,
    params: FxHashMap<Atom, &'a [Var]>,
    /// Where a thunk in each place would lead to another.
    reaches: FxHashMap<Place, Vec<Place>>,
    sources: Vec<Place>,
    found: Laziness,
}

impl<'a> Flow<'a> {
    fn declare(&mut self, function: Atom, inline: Inline, params: &'a [Var]) {
        if inline != Inline::Never {
            self.params.insert(function, params);
            self.found.candidates.extend(params.iter().copied().map(Place::Var));
        }
    }

    fn escapes(&mut self, function: Atom) {
        let params = self.params.get(&function).copied().unwrap_or_default();
        self.sources.extend(params.iter().copied().map(Place::Var));
    }

    /// `to` is lazy if `from` is.
    fn flows(&mut self, from: Atom, to: Place) {
        match from {
            // It has no fields to look at, so code that would must stay suspended.
            Atom::Con(con) if con == Con::absent() => self.sources.push(to),
            _ if self.program.is_evaluated(from) => {}
            Atom::Var(var) => self.reaches.entry(Place::Var(var)).or_default().push(to),
            _ => self.sources.push(to),
        }
    }

    fn call(&mut self, function: Atom, args: &[Atom]) {
        let params = self.params.get(&function).copied().unwrap_or_default();
        if args.len() < params.len() {
            return self.escapes(function);
        }
        params.iter().zip(args).for_each(|(param, arg)| self.flows(*arg, Place::Var(*param)));
    }

    fn visit(&mut self, expr: &Expr) {
        match expr {
            Expr::App(function, args) => {
                self.call(*function, args);
                return args.iter().for_each(|arg| self.escapes(*arg));
            }
            Expr::Jump(label, args) => self.call((*label).into(), args),
            Expr::Con(con, fields) => {
                for (index, field) in fields.iter().enumerate() {
                    self.found.candidates.insert(Place::Field(*con, index));
                    self.flows(*field, Place::Field(*con, index));
                }
            }
            Expr::Let(var, rhs, _) => {
                let small =
                    || var.inline != Inline::Never && rhs.size_within(self.max_size).is_some();
                if rhs.is_value() || small() && self.is_cheap(rhs, Place::Var(*var)) {
                    self.found.candidates.insert(Place::Var(*var));
                }
            }
            Expr::LetRec(bindings, _) => {
                let values = bindings.iter().filter(|(_, rhs)| rhs.is_value());
                self.found.candidates.extend(values.map(|(var, _)| Place::Var(*var)));
            }
            Expr::Case(_, _, alts) => {
                for alt in alts {
                    let Pattern::Con(con, vars) = &alt.pattern else { continue };
                    for (index, var) in
                        vars.iter().enumerate().filter(|(_, var)| var.rep == Rep::Lazy)
                    {
                        self.found.candidates.insert(Place::Var(*var));
                        self.reaches
                            .entry(Place::Field(*con, index))
                            .or_default()
                            .push(Place::Var(*var));
                    }
                }
            }
            _ => {}
        }
        expr.for_each_atom(|atom| self.escapes(*atom));
    }

    /// Whether `expr` is cheap as long as the variables that it evaluates are not lazy.
    fn is_cheap(&mut self, expr: &Expr, binding: Place) -> bool {
        match expr {
            Expr::Atom(atom) => {
                self.flows(*atom, binding);
                true
            }
            Expr::Con(..) | Expr::Lam(_) | Expr::Jump(..) if !self.evaluates_arguments(expr) => {
                true
            }
            Expr::Prim(prim, args) => {
                let operands = prim.operands().iter().zip(args);
                operands
                    .filter(|(rep, _)| **rep == Rep::Value)
                    .for_each(|(_, arg)| self.flows(*arg, binding));
                prim.is_quick(args)
            }
            Expr::Let(_, rhs, body) => rhs.is_value() && self.is_cheap(body, binding),
            Expr::Join(point, body) => {
                self.is_cheap(&point.body, binding) && self.is_cheap(body, binding)
            }
            Expr::Case(scrutinee, _, alts) => {
                is_complete(alts)
                    && self.is_cheap(scrutinee, binding)
                    && alts.iter().all(|alt| self.is_cheap(&alt.body, binding))
            }
            _ => false,
        }
    }

    fn evaluates_arguments(&self, expr: &Expr) -> bool {
        let Expr::Jump(label, args) = expr else { return false };
        let params = self.params.get(&Atom::Var(*label)).copied().unwrap_or_default();
        params
            .iter()
            .zip(args)
            .any(|(param, arg)| param.rep == Rep::Value && arg.rep() == Rep::Lazy)
    }
}

/// A thunk that is never needed may have been moved above the test that ruled out the missing
/// alternatives.
fn is_complete(alts: &[Alt]) -> bool {
    alts.last().is_some_and(|last| match last.pattern {
        Pattern::Con(con, _) => alts.len() == con.family_size(),
        _ => true,
    })
}
