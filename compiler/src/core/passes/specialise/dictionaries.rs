//! Works out dictionaries at compile time.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::core::{Atom, Con, Def, Expr, Role, Ty, Var};
use crate::symbol::Symbol;

/// Only polymorphic recursion builds a dictionary from more instances than this.
const MAX_SIZE: usize = 60;

/// How many definitions deep a dictionary is looked for.
const MAX_DEPTH: usize = 40;

const MAX_NAME_LENGTH: usize = 60;

/// An instance applied to the dictionaries of its context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dictionary {
    index: usize,
    size: usize,
}

pub type Known = FxHashMap<Var, Dictionary>;

pub struct Dictionaries<'a> {
    defs: &'a IndexMap<Symbol, Def>,
    all: IndexSet<(Symbol, Vec<Dictionary>)>,
}

/// The class and the field definitions of what `Def::instance` made.
pub fn instance_fields(def: &Def) -> Option<(Con, Vec<Symbol>)> {
    if def.role != Role::Instance {
        return None;
    }
    let mut fields = Vec::new();
    def.body.for_each_global(&mut |field| fields.push(field));
    match def.lambda().map_or(&def.body, |lambda| lambda.body.under_lets()) {
        Expr::Con(class, _) | Expr::Atom(Atom::Con(class)) => Some((*class, fields)),
        _ => None,
    }
}

/// The position of the field that a definition selects from its only parameter.
fn selected_field(def: &Def) -> Option<usize> {
    let lambda = def.lambda().filter(|lambda| lambda.params.len() == 1)?;
    let Expr::Case(_, _, alts) = Some(&*lambda.body).filter(|body| body.is_selector())? else {
        return None;
    };
    alts[0].pattern.vars().iter().position(|var| alts[0].body == Expr::var(*var))
}

impl<'a> Dictionaries<'a> {
    pub fn new(defs: &'a IndexMap<Symbol, Def>) -> Self {
        Dictionaries { defs, all: IndexSet::new() }
    }

    pub fn parts(&self, dictionary: Dictionary) -> (Symbol, Vec<Dictionary>) {
        self.all[dictionary.index].clone()
    }

    /// A selector applied to a dictionary is the instance's method applied to its context.
    pub fn select_method(
        &self,
        function: Symbol,
        given: Vec<Dictionary>,
    ) -> (Symbol, Vec<Dictionary>) {
        let method = || {
            let (instance, mut context) = self.parts(*given.first()?);
            let position = selected_field(&self.defs[&function])?;
            let method = *instance_fields(&self.defs[&instance])?.1.get(position)?;
            context.extend(&given[1..]);
            Some((method, context))
        };
        method().unwrap_or((function, given))
    }

    pub fn of_atom(&mut self, atom: Atom, known: &Known) -> Option<Dictionary> {
        self.of_atom_within(atom, known, MAX_DEPTH)
    }

    pub fn evaluate(&mut self, expr: &Expr, known: &Known) -> Option<Dictionary> {
        let used = expr.free_vars().into_iter().map(|var| Some((var, *known.get(&var)?)));
        self.interpret(expr, &mut used.collect::<Option<Known>>()?, &[], MAX_DEPTH)
    }

    fn of_atom_within(&mut self, atom: Atom, known: &Known, depth: usize) -> Option<Dictionary> {
        match atom {
            Atom::Var(var) => known.get(&var).copied(),
            Atom::Global(name) if self.defs[&name].ty == Ty::DICTIONARY => {
                self.apply(name, Vec::new(), depth)
            }
            _ => None,
        }
    }

    fn interpret(
        &mut self,
        expr: &Expr,
        known: &mut Known,
        given: &[Dictionary],
        depth: usize,
    ) -> Option<Dictionary> {
        match expr {
            Expr::Atom(Atom::Global(name)) => self.apply(*name, given.to_vec(), depth),
            Expr::Atom(atom) if given.is_empty() => self.of_atom_within(*atom, known, depth),
            Expr::App(Atom::Global(name), args) => {
                let args = args.iter().map(|arg| self.of_atom_within(*arg, known, depth));
                let all = args.chain(given.iter().copied().map(Some)).collect::<Option<_>>()?;
                self.apply(*name, all, depth)
            }
            Expr::Lam(lambda) => {
                let rest = given.get(lambda.params.len()..)?;
                known.extend(lambda.params.iter().copied().zip(given.iter().copied()));
                self.interpret(&lambda.body, known, rest, depth)
            }
            Expr::Let(var, rhs, body) => {
                let dictionary = self.interpret(rhs, known, &[], depth)?;
                known.insert(*var, dictionary);
                self.interpret(body, known, given, depth)
            }
            _ => None,
        }
    }

    fn apply(
        &mut self,
        function: Symbol,
        given: Vec<Dictionary>,
        depth: usize,
    ) -> Option<Dictionary> {
        let (function, given) = self.select_method(function, given);
        let def = &self.defs[&function];
        if def.role != Role::Instance {
            return self.interpret(&def.body, &mut Known::default(), &given, depth.checked_sub(1)?);
        }
        let size = 1 + given.iter().map(|each| each.size).sum::<usize>();
        let whole = given.len() == def.lambda().map_or(0, |lambda| lambda.params.len());
        (whole && size <= MAX_SIZE)
            .then(|| Dictionary { index: self.all.insert_full((function, given)).0, size })
    }

    /// A readable part of a name, such as `List@Int`; not always unique.
    pub fn describe(&self, given: &[Dictionary]) -> String {
        let mut words = Vec::new();
        let mut pending: Vec<Dictionary> = given.iter().rev().copied().collect();
        while let Some(dictionary) = pending.pop() {
            let (instance, context) = &self.all[dictionary.index];
            words.push(instance.split_once('@').map_or(instance.as_str(), |(_, head)| head));
            pending.extend(context.iter().rev());
        }
        words.dedup();
        words.join("@").chars().take(MAX_NAME_LENGTH).collect()
    }
}
