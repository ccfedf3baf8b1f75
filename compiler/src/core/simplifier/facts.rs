//! What is known about atoms at a point in the program.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::unfolding::Unfolding;
use crate::core::{Atom, Con, Expr, Inline, Prim, Rep, Var};
use crate::symbol::Symbol;

#[derive(Clone)]
pub enum Known {
    /// The other atom is better in every position.
    Same(Atom),
    /// A constant that has been evaluated. Closures still name the constant, which is free.
    EvaluatedAs(Var),
    Con(Con, Rc<[Atom]>),
    /// Evaluated, and none of these constructors or words.
    NoneOf(Rc<[i64]>),
    Function(Rc<Function>),
    /// A known function with too few arguments.
    Partial(Atom, Rc<[Atom]>),
    /// Evaluated, but hidden by `NOINLINE`.
    Opaque,
    Diverges,
}

pub struct Function {
    pub arity: usize,
    pub diverges: bool,
    pub unfolding: Option<Unfolding>,
}

#[derive(Default)]
pub struct Globals {
    pub known: FxHashMap<Symbol, Known>,
    /// Functions whose only use is a call in the definition being simplified.
    pub called_once: FxHashMap<Symbol, Expr>,
}

pub struct Facts<'a> {
    pub globals: &'a mut Globals,
    local: FxHashMap<Atom, Known>,
}

impl<'a> Facts<'a> {
    pub fn new(globals: &'a mut Globals) -> Self {
        Facts { globals, local: FxHashMap::default() }
    }

    pub fn get(&self, atom: Atom) -> Option<&Known> {
        match atom {
            Atom::Var(_) => self.local.get(&atom),
            Atom::Global(name) => self.local.get(&atom).or_else(|| self.globals.known.get(&name)),
            Atom::Con(_) | Atom::Lit(_) => None,
        }
    }

    /// Returns what was known before, which puts things back when passed in again.
    pub fn set(&mut self, atom: Atom, known: Option<Known>) -> Option<Known> {
        match known {
            Some(known) => self.local.insert(atom, known),
            None => self.local.remove(&atom),
        }
    }

    pub fn canonical(&self, mut atom: Atom) -> Atom {
        while let Some(Known::Same(better)) = self.get(atom) {
            atom = *better;
        }
        atom
    }

    pub fn is_evaluated(&self, atom: Atom) -> bool {
        let value =
            || matches!(self.get(atom), Some(Known::Con(..) | Known::Function(_) | Known::Opaque));
        atom.rep() != Rep::Lazy || matches!(atom, Atom::Global(_)) && value()
    }

    pub fn constructor(&self, atom: Atom) -> Option<(Con, &[Atom])> {
        match (atom, self.get(atom)) {
            (Atom::Con(con), _) => Some((con, &[])),
            (_, Some(Known::Con(con, fields))) => Some((*con, fields)),
            _ => None,
        }
    }

    pub fn function(&self, atom: Atom) -> Option<&Function> {
        if let Some(Known::Function(function)) = self.get(atom) { Some(function) } else { None }
    }

    pub fn is_partial(&self, function: Atom, args: &[Atom]) -> bool {
        self.function(function).is_some_and(|known| args.len() < known.arity)
    }

    /// Whether binding `expr` suspends no work.
    pub fn is_finished(&self, expr: &Expr) -> bool {
        expr.is_value() || matches!(expr, Expr::App(f, args) if self.is_partial(*f, args))
    }

    /// What binding a name to `rhs` tells. A function gets an unfolding only if `unfold` is set.
    pub fn describe(&self, rhs: &Expr, inline: Inline, unfold: bool) -> Option<Known> {
        match rhs {
            _ if inline == Inline::Never => rhs.is_value().then_some(Known::Opaque),
            Expr::Con(con, fields) => Some(Known::Con(*con, fields[..].into())),
            Expr::Atom(Atom::Con(con)) => Some(Known::Con(*con, [].into())),
            Expr::Lam(lambda) => {
                let diverges = self.diverges(&lambda.body);
                // A failure is rare, so it is best kept out of line.
                let wanted = unfold && (!diverges || inline == Inline::Always);
                let unfolding = wanted.then(|| Unfolding::new(lambda, inline)).flatten();
                let arity = lambda.params.len();
                Some(Known::Function(Rc::new(Function { arity, diverges, unfolding })))
            }
            Expr::App(function, args) if self.is_partial(*function, args) => {
                Some(Known::Partial(*function, args[..].into()))
            }
            _ => self.diverges(rhs).then_some(Known::Diverges),
        }
    }

    /// Whether `expr` plainly never returns.
    fn diverges(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Atom(atom) => matches!(self.get(*atom), Some(Known::Diverges)),
            Expr::App(function, args) => match self.get(*function) {
                Some(Known::Function(known)) => known.diverges && args.len() >= known.arity,
                known => matches!(known, Some(Known::Diverges)),
            },
            Expr::Prim(prim, _) => matches!(prim, Prim::Raise | Prim::RaiseIo),
            Expr::Let(_, _, body) | Expr::LetRec(_, body) => self.diverges(body),
            Expr::Join(point, body) => self.diverges(&point.body) && self.diverges(body),
            Expr::Case(_, _, alts) => alts.iter().all(|alt| self.diverges(&alt.body)),
            _ => false,
        }
    }
}
