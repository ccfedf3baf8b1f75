//! Resolves overloading: a function applied to dictionaries that are known at compile time gets a
//! copy for them, in which their methods are direct calls.
//!
//! ```text
//! double = \d x -> (+) d x x;  double Num@Int n
//!   ==>  double@Int = \x -> Num@Int@+ x x;  double@Int n
//! ```
//!
//! Dictionaries that grow without bound, or come out of data, are still passed at run time.

mod dictionaries;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::core::{Atom, Def, Expr, Head, Origin, Program, Rep, Role, Ty, Var, companion};
use crate::pass::{Context, Pass, Run};
use crate::symbol::Symbol;
use dictionaries::{Dictionaries, Dictionary, Known};

pub static PASS: Pass = Pass {
    name: "specialise",
    summary: "Copies overloaded functions for the dictionaries that they are used with",
    paper: "",
    needs: &[],
    options: &[],
    counters: &[
        ("dictionaries", "dictionaries built at compile time"),
        ("calls", "calls that no longer pass a dictionary"),
        ("copies", "specialised copies of functions"),
    ],
    run: Run::Core(specialise),
};

/// Polymorphic recursion that branches could otherwise ask for exponentially many.
const MAX_COPIES: usize = 400;

fn specialise(program: &mut Program, context: &mut Context<'_>) {
    let mut specialiser = Specialiser {
        dictionaries: Dictionaries::new(&program.defs),
        old: &program.defs,
        context,
        origin: Origin::Program,
        wanted: IndexMap::new(),
        names: FxHashMap::default(),
        copies: FxHashMap::default(),
        known: Known::default(),
        locals: FxHashMap::default(),
    };
    specialiser.global(program.entry, Vec::new());
    let mut defs = IndexMap::new();
    while let Some((&name, (function, given))) = specialiser.wanted.get_index(defs.len()) {
        let (function, given) = (*function, given.clone());
        defs.insert(name, specialiser.definition(function, &given));
    }
    program.defs = defs;
}

struct Specialiser<'a, 'b> {
    old: &'a IndexMap<Symbol, Def>,
    dictionaries: Dictionaries<'a>,
    context: &'a mut Context<'b>,
    origin: Origin,
    /// Each definition of the new program, with the old one and the dictionaries it is made from.
    wanted: IndexMap<Symbol, (Symbol, Vec<Dictionary>)>,
    names: FxHashMap<(Symbol, Vec<Dictionary>), Symbol>,
    copies: FxHashMap<Symbol, usize>,
    known: Known,
    /// The copies asked of each overloaded local function in scope.
    locals: FxHashMap<Var, Vec<(Vec<Dictionary>, Var)>>,
}

impl Specialiser<'_, '_> {
    /// The name of `function` applied to `given`.
    fn global(&mut self, function: Symbol, given: Vec<Dictionary>) -> Symbol {
        let key = self.dictionaries.select_method(function, given);
        if let Some(name) = self.names.get(&key) {
            return *name;
        }
        let (function, given) = key.clone();
        let mut name = function;
        if !given.is_empty() {
            let stem = format!("{function}@{}", self.dictionaries.describe(&given));
            let copies = self.copies.entry(function).or_default();
            *copies += 1;
            name = Symbol::new(&stem);
            if self.wanted.contains_key(&name) || self.old.contains_key(&name) {
                name = format!("{stem}${copies}").into();
            }
        }
        if self.old.contains_key(&companion(function)) {
            let fused = (companion(function), given.clone());
            self.names.insert(fused.clone(), companion(name));
            self.wanted.insert(companion(name), fused);
        }
        self.names.insert(key, name);
        self.wanted.insert(name, (function, given));
        name
    }

    fn definition(&mut self, function: Symbol, given: &[Dictionary]) -> Def {
        let old = &self.old[&function];
        self.origin = old.origin;
        if let Some((class, fields)) = dictionaries::instance_fields(old) {
            let fields: Vec<Symbol> =
                fields.iter().map(|field| self.global(*field, given.to_vec())).collect();
            let context = old.lambda().map_or(0, |lambda| lambda.params.len());
            return Def::instance(class, context - given.len(), &fields, old.origin);
        }
        self.context.count("copies", old.origin, u64::from(!given.is_empty()));
        let mut body = old.body.duplicate();
        self.rewrite(&mut body, given);
        Def { body, role: Role::Plain, ..*old }
    }

    /// Rewrites `expr` applied to `given`.
    fn rewrite(&mut self, expr: &mut Expr, given: &[Dictionary]) {
        match expr {
            Expr::Atom(function) => *expr = self.call(*function, given, Vec::new()),
            Expr::App(function, args) => *expr = self.call(*function, given, std::mem::take(args)),
            Expr::Lam(lambda) => {
                let bound = given.len().min(lambda.params.len());
                self.known.extend(lambda.params.drain(..bound).zip(given.iter().copied()));
                self.rewrite(&mut lambda.body, &given[bound..]);
                *expr = Expr::lam(std::mem::take(&mut lambda.params), lambda.body.take());
            }
            Expr::Let(var, rhs, body) if is_overloaded(rhs) => {
                *expr = self.local_functions(vec![(*var, rhs.take())], body.take(), given);
            }
            Expr::LetRec(group, body) if group.iter().any(|(_, rhs)| is_overloaded(rhs)) => {
                *expr = self.local_functions(std::mem::take(group), body.take(), given);
            }
            Expr::Let(var, rhs, body) => {
                if var.ty == Ty::DICTIONARY
                    && let Some(dictionary) = self.dictionaries.evaluate(rhs, &self.known)
                    && self.context.rewrite("dictionaries", self.origin)
                {
                    self.known.insert(*var, dictionary);
                    *expr = body.take();
                    return self.rewrite(expr, given);
                }
                self.rewrite(rhs, &[]);
                self.rewrite(body, given);
            }
            Expr::LetRec(group, body) => {
                group.iter_mut().for_each(|(_, rhs)| self.rewrite(rhs, &[]));
                self.rewrite(body, given);
            }
            Expr::Case(scrutinee, _, alts) => {
                self.rewrite(scrutinee, &[]);
                alts.iter_mut().for_each(|alt| self.rewrite(&mut alt.body, given));
            }
            Expr::Join(..) | Expr::JoinRec(..) => {
                expr.for_each_child_mut(|child| self.rewrite(child, given));
            }
            Expr::Con(..) | Expr::Tuple(_) | Expr::Prim(..) | Expr::Jump(..) => {
                expr.for_each_atom_mut(|atom| *atom = self.argument(*atom));
            }
        }
    }

    /// `function` applied to `args`, and then to `given`.
    fn call(&mut self, function: Atom, given: &[Dictionary], args: Vec<Atom>) -> Expr {
        let passed = args.iter().map_while(|arg| self.dictionaries.of_atom(*arg, &self.known));
        let mut leading: Vec<Dictionary> = passed.collect();
        let (mut args, mut given) = (&args[..], given);
        let known = leading.len();
        if known == args.len() {
            leading.extend(given);
        }
        let can_copy = match function {
            Atom::Global(name) => self.can_copy(name, &leading),
            Atom::Var(var) => self.locals.get(&var).is_some_and(|copies| copies.len() < MAX_COPIES),
            _ => false,
        };
        let function =
            if can_copy && !leading.is_empty() && self.context.rewrite("calls", self.origin) {
                (args, given) = (&args[known..], &given[leading.len() - known..]);
                self.copy_of(function, leading)
            } else {
                self.argument(function)
            };
        let mut rest: Vec<Atom> = args.iter().map(|arg| self.argument(*arg)).collect();
        rest.extend(given.iter().map(|each| self.at_run_time(*each)));
        Expr::app(function, rest)
    }

    fn can_copy(&self, function: Symbol, given: &[Dictionary]) -> bool {
        let (function, given) = self.dictionaries.select_method(function, given.to_vec());
        let def = &self.old[&function];
        let whole = def.lambda().is_some_and(|lambda| lambda.params.len() == given.len());
        (def.role == Role::Plain || whole)
            && (self.copies.get(&function).is_none_or(|copies| *copies < MAX_COPIES)
                || self.names.contains_key(&(function, given)))
    }

    fn copy_of(&mut self, function: Atom, given: Vec<Dictionary>) -> Atom {
        let var = match function {
            Atom::Global(name) => return Atom::Global(self.global(name, given)),
            Atom::Var(var) => var,
            _ => return function,
        };
        let Some(copies) = self.locals.get_mut(&var) else { return function };
        if let Some((_, copy)) = copies.iter().find(|(each, _)| *each == given) {
            return Atom::Var(*copy);
        }
        let copy = if given.is_empty() { var } else { var.refresh().with_rep(Rep::Lazy) };
        copies.push((given, copy));
        Atom::Var(copy)
    }

    fn argument(&mut self, atom: Atom) -> Atom {
        match atom.as_var().and_then(|var| self.known.get(&var)) {
            Some(&dictionary) => self.at_run_time(dictionary),
            None => self.copy_of(atom, Vec::new()),
        }
    }

    fn at_run_time(&mut self, dictionary: Dictionary) -> Atom {
        let (instance, context) = self.dictionaries.parts(dictionary);
        Atom::Global(self.global(instance, context))
    }

    /// Replaces a group by the copies that its body, and those copies in turn, ask for.
    fn local_functions(
        &mut self,
        group: Vec<(Var, Expr)>,
        mut body: Expr,
        given: &[Dictionary],
    ) -> Expr {
        self.locals.extend(group.iter().map(|(var, _)| (*var, Vec::new())));
        self.rewrite(&mut body, given);
        let mut made = vec![0; group.len()];
        let mut copies = Vec::new();
        while let Some(member) =
            (0..group.len()).find(|m| made[*m] < self.locals[&group[*m].0].len())
        {
            let (var, template) = &group[member];
            let (given, copy) = self.locals[var][made[member]].clone();
            made[member] += 1;
            self.context.count("copies", self.origin, u64::from(!given.is_empty()));
            let mut rhs = template.duplicate();
            self.rewrite(&mut rhs, &given);
            copies.push((copy, rhs));
        }
        if copies.is_empty() { body } else { Expr::LetRec(copies, Box::new(body)) }
    }
}

fn is_overloaded(rhs: &Expr) -> bool {
    matches!(rhs, Expr::Lam(lambda) if lambda.params[0].ty.head == Head::Dictionary)
}
