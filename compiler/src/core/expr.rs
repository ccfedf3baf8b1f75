//! Core expressions.

use internment::Intern;

use super::{Con, Prim, Rep, Var};
use crate::symbol::Symbol;

/// An unboxed constant. Floating-point values are kept as bits so that they compare and hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Word(i64),
    Double(u64),
    Float(u32),
    /// The address of these bytes followed by a zero. Text is UTF-8, with NUL written `C0 80`.
    Bytes(Intern<[u8]>),
    /// `realWorld#`.
    Void,
}

impl Literal {
    pub fn double(value: f64) -> Literal {
        Literal::Double(value.to_bits())
    }

    pub fn float(value: f32) -> Literal {
        Literal::Float(value.to_bits())
    }

    pub fn bytes(bytes: &[u8]) -> Literal {
        Literal::Bytes(Intern::from(bytes))
    }

    pub fn rep(self) -> Rep {
        match self {
            Literal::Word(_) | Literal::Bytes(_) => Rep::Word,
            Literal::Double(_) => Rep::Double,
            Literal::Float(_) => Rep::Float,
            Literal::Void => Rep::Void,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// A key of `Program::defs`.
    Global(Symbol),
    /// A constructor without fields.
    Con(Con),
    Lit(Literal),
}

impl Atom {
    pub fn word(value: i64) -> Atom {
        Atom::Lit(Literal::Word(value))
    }

    /// Stands in for an argument or field that is never used.
    pub fn absent(rep: Rep) -> Atom {
        match rep {
            Rep::Lazy | Rep::Value => Atom::Con(Con::absent()),
            Rep::Word => Atom::word(0),
            Rep::Double => Atom::Lit(Literal::double(0.0)),
            Rep::Float => Atom::Lit(Literal::float(0.0)),
            Rep::Void => Atom::Lit(Literal::Void),
        }
    }

    pub fn vars(vars: &[Var]) -> Vec<Atom> {
        vars.iter().copied().map(Atom::Var).collect()
    }

    /// A global counts as `Lazy` here, although it is evaluated if its definition is a value.
    pub fn rep(self) -> Rep {
        match self {
            Atom::Var(var) => var.rep,
            Atom::Global(_) => Rep::Lazy,
            Atom::Con(_) => Rep::Value,
            Atom::Lit(literal) => literal.rep(),
        }
    }

    pub fn as_var(self) -> Option<Var> {
        if let Atom::Var(var) = self { Some(var) } else { None }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

/// Evaluating an expression gives an evaluated pointer, an unboxed value or an unboxed tuple.
/// No variable is bound twice in one top-level definition.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// Evaluates the atom if it is `Lazy`.
    Atom(Atom),
    /// At least one argument; more or fewer than the function's arity are fine.
    App(Atom, Vec<Atom>),
    /// Saturated, with at least one field. A strict field is given an evaluated atom: a `Value`
    /// variable, a constructor, or a global whose definition is a value.
    Con(Con, Vec<Atom>),
    /// An unboxed tuple; its components are not evaluated.
    Tuple(Vec<Atom>),
    /// Saturated. Operands that the table lists as `Value` are evaluated first.
    Prim(Prim, Vec<Atom>),
    Lam(Lambda),
    /// Allocates a value or a thunk. The variable is `Lazy`, or `Value` if bound to a value.
    Let(Var, Box<Expr>, Box<Expr>),
    LetRec(Vec<(Var, Expr)>, Box<Expr>),
    /// A labelled continuation, in scope in the expression but not in its own body.
    Join(Box<JoinPoint>, Box<Expr>),
    /// Labelled continuations that may jump to one another: a loop.
    JoinRec(Vec<JoinPoint>, Box<Expr>),
    /// Saturated, and in tail position with respect to the label's binding.
    Jump(Var, Vec<Atom>),
    /// Evaluates the scrutinee, binds it (never as `Lazy`), and takes the matching alternative.
    /// `Default` comes last. Cases that cannot happen may be left out, so no alternatives means
    /// that the scrutinee does not return. With a `Tuple` pattern the binder is `Void` and unused.
    Case(Box<Expr>, Var, Vec<Alt>),
}

/// A `let` or `letrec` without its body.
#[derive(Clone, Debug)]
pub enum Binding {
    One(Var, Expr),
    Group(Vec<(Var, Expr)>),
}

impl Binding {
    pub fn into_members(self) -> Vec<(Var, Expr)> {
        match self {
            Binding::One(var, rhs) => vec![(var, rhs)],
            Binding::Group(group) => group,
        }
    }
}

/// At least one parameter. A saturated call evaluates the arguments of `Value` parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    pub params: Vec<Var>,
    pub body: Box<Expr>,
}

/// A jump evaluates the arguments of `Value` parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct JoinPoint {
    pub label: Var,
    pub params: Vec<Var>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alt {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// The variables have the representations of the fields.
    Con(Con, Vec<Var>),
    /// Only words are matched; floating-point patterns compare with a primitive.
    Word(i64),
    /// The only alternative. A `Value` variable states that the component is already evaluated.
    Tuple(Vec<Var>),
    Default,
}

impl Pattern {
    pub fn vars(&self) -> &[Var] {
        match self {
            Pattern::Con(_, vars) | Pattern::Tuple(vars) => vars,
            Pattern::Word(_) | Pattern::Default => &[],
        }
    }
}

impl Expr {
    pub fn var(var: Var) -> Expr {
        Expr::Atom(Atom::Var(var))
    }

    /// `function` itself when there are no arguments.
    pub fn app(function: Atom, args: Vec<Atom>) -> Expr {
        if args.is_empty() { Expr::Atom(function) } else { Expr::App(function, args) }
    }

    /// An atom when there are no fields.
    pub fn con(con: Con, fields: Vec<Atom>) -> Expr {
        if fields.is_empty() { Expr::Atom(Atom::Con(con)) } else { Expr::Con(con, fields) }
    }

    /// `body` itself when there are no parameters. Directly nested lambdas become one.
    pub fn lam(mut params: Vec<Var>, body: Expr) -> Expr {
        match body {
            body if params.is_empty() => body,
            // Merging would delay the evaluation of a `Value` parameter.
            Expr::Lam(inner) if params.iter().all(|param| param.rep != Rep::Value) => {
                params.extend(inner.params);
                Expr::Lam(Lambda::new(params, *inner.body))
            }
            body => Expr::Lam(Lambda::new(params, body)),
        }
    }

    pub fn let_in(var: Var, rhs: Expr, body: Expr) -> Expr {
        Expr::Let(var, Box::new(rhs), Box::new(body))
    }

    /// Binds each join point in turn, the first outermost.
    pub fn joins(points: Vec<JoinPoint>, body: Expr) -> Expr {
        points.into_iter().rfold(body, |body, point| Expr::Join(Box::new(point), Box::new(body)))
    }

    pub fn case(scrutinee: Expr, binder: Var, alts: Vec<Alt>) -> Expr {
        Expr::Case(Box::new(scrutinee), binder, alts)
    }

    /// `case scrutinee of binder { _ -> body }`
    pub fn force(scrutinee: Expr, binder: Var, body: Expr) -> Expr {
        Expr::case(scrutinee, binder, vec![Alt { pattern: Pattern::Default, body }])
    }

    /// `case scrutinee of { con vars -> body }`
    pub fn unpack(scrutinee: Expr, con: Con, vars: Vec<Var>, body: Expr) -> Expr {
        let binder = Var::fresh("box", Rep::Value).with_ty(super::Ty::data(con.data.name));
        Expr::case(scrutinee, binder, vec![Alt { pattern: Pattern::Con(con, vars), body }])
    }

    /// `case scrutinee of { (# vars #) -> body }`
    pub fn untuple(scrutinee: Expr, vars: Vec<Var>, body: Expr) -> Expr {
        let alt = Alt { pattern: Pattern::Tuple(vars), body };
        Expr::case(scrutinee, Var::fresh("tuple", Rep::Void), vec![alt])
    }

    /// Whether binding this allocates an evaluated object and not a thunk.
    pub fn is_value(&self) -> bool {
        matches!(self, Expr::Lam(_) | Expr::Con(..) | Expr::Atom(Atom::Con(_)))
    }

    /// What is left under the leading `let`s.
    pub fn under_lets(&self) -> &Expr {
        let mut expr = self;
        while let Expr::Let(_, _, body) | Expr::LetRec(_, body) = expr {
            expr = body;
        }
        expr
    }

    /// Takes the leading `let`s off, outermost first.
    pub fn peel_lets(mut self) -> (Vec<Binding>, Expr) {
        let mut bindings = Vec::new();
        loop {
            match self {
                Expr::Let(var, rhs, body) => {
                    bindings.push(Binding::One(var, *rhs));
                    self = *body;
                }
                Expr::LetRec(group, body) => {
                    bindings.push(Binding::Group(group));
                    self = *body;
                }
                rest => return (bindings, rest),
            }
        }
    }

    /// The inverse of `peel_lets`.
    pub fn lets(bindings: Vec<Binding>, body: Expr) -> Expr {
        bindings.into_iter().rfold(body, |body, binding| match binding {
            Binding::One(var, rhs) => Expr::let_in(var, rhs, body),
            Binding::Group(group) => Expr::LetRec(group, Box::new(body)),
        })
    }

    /// Whether this only picks a field out of a variable, which the collector can do for it.
    pub fn is_selector(&self) -> bool {
        let Expr::Case(scrutinee, _, alts) = self else { return false };
        matches!((&**scrutinee, &alts[..]),
            (Expr::Atom(Atom::Var(_)), [Alt { pattern, body: Expr::Atom(Atom::Var(field)) }])
                if pattern.vars().contains(field))
    }
}

impl Lambda {
    pub fn new(params: Vec<Var>, body: Expr) -> Lambda {
        Lambda { params, body: Box::new(body) }
    }
}
