//! A whole Core program.

use indexmap::IndexMap;

use super::{Atom, Con, Data, Expr, Head, Inline, Rep, Ty, Var};
use crate::symbol::Symbol;

#[derive(Clone, Debug)]
pub struct Program {
    pub types: IndexMap<Symbol, Data>,
    /// All in scope in one another, under qualified names such as `Main.main`. A definition that
    /// is not a value is a constant, evaluated at most once.
    pub defs: IndexMap<Symbol, Def>,
    /// Running the program applies this definition to one `Void` argument.
    pub entry: Symbol,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Def {
    pub body: Expr,
    pub ty: Ty,
    pub inline: Inline,
    pub origin: Origin,
    pub role: Role,
}

/// Whose source a definition came from; counters keep the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Program,
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Made by `Def::instance`. Passes leave its body alone, so that it keeps that shape.
    Instance,
}

impl Def {
    pub fn new(body: Expr, origin: Origin) -> Def {
        Def { body, ty: Ty::UNKNOWN, inline: Inline::Auto, origin, role: Role::Plain }
    }

    /// The dictionary of an instance whose context has `context` constraints. Each superclass and
    /// method is a top-level definition in `fields` that takes those dictionaries first.
    pub fn instance(class: Con, context: usize, fields: &[Symbol], origin: Origin) -> Def {
        let params: Vec<Var> =
            (0..context).map(|_| Var::fresh("d", Rep::Lazy).with_ty(Ty::DICTIONARY)).collect();
        let body = if params.is_empty() {
            Expr::con(class, fields.iter().copied().map(Atom::Global).collect())
        } else {
            let args: Vec<Atom> = params.iter().copied().map(Atom::Var).collect();
            let vars: Vec<Var> = fields.iter().map(|_| Var::fresh("field", Rep::Lazy)).collect();
            let dictionary = Expr::con(class, vars.iter().copied().map(Atom::Var).collect());
            let built = vars.iter().zip(fields).rfold(dictionary, |body, (&var, &field)| {
                Expr::let_in(var, Expr::App(Atom::Global(field), args.clone()), body)
            });
            Expr::lam(params, built)
        };
        let ty = Ty { head: Head::Dictionary, function: context > 0 };
        Def { ty, role: Role::Instance, ..Def::new(body, origin) }
    }
}
