//! What the checker hands to the desugarer: typed terms with explicit dictionaries.

use std::rc::Rc;

use num_bigint::BigInt;

use super::env::{Constructor, InstanceId};
use super::store::Type;
use crate::core::Inline;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Literal, Name};

/// A dictionary that the solver is to find.
#[derive(Clone, Copy, Debug)]
pub struct Evidence(pub usize);

#[derive(Clone)]
pub enum Solution {
    Parameter(Name),
    Instance(InstanceId, Rc<[Evidence]>),
    /// The superclass at this position in the dictionary of this class.
    Superclass(Symbol, usize, Evidence),
}

pub struct Term {
    pub span: Span,
    pub ty: Type,
    pub kind: TermKind,
}

pub enum TermKind {
    Var(Name),
    /// A use within the numbered group while its type was inferred: it passes on the group's own
    /// dictionaries.
    Recursive(Name, usize),
    /// Takes the dictionaries of its context before its fields.
    Con(Rc<Constructor>),
    /// The default of the method at this position in the dictionary of this class.
    Default(Symbol, usize),
    Dictionary(Evidence),
    /// Not overloaded: numbers are `Integer`s and `Rational`s.
    Literal(Literal),
    App(Box<Term>, Vec<Term>),
    /// There may be no parameters.
    Lambda(Vec<Type>, Match),
    Case(Vec<Term>, Match),
    If(Box<[Term; 3]>),
    UnboxedTuple(Vec<Term>),
    List(Vec<Term>),
    /// Here a `Guard::Bind` draws from a list.
    Comprehension(Box<Term>, Vec<Guard>),
    /// A call of one of the library's functions that report a failure, with its message.
    Fail(Symbol, String),
}

pub struct Match {
    pub clauses: Vec<Clause>,
    pub site: Site,
}

/// What to blame when nothing matches.
#[derive(Clone, Copy)]
pub enum Site {
    Function(Name),
    Other(&'static str),
}

pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

pub enum Body {
    Plain(Term),
    Guarded(Vec<Guard>, Box<Body>),
    /// The first whose guards hold.
    FirstOf(Vec<Body>),
}

pub enum Guard {
    Test(Term),
    Bind(Pattern, Term),
    Let(Binding),
    LetRec(Vec<Binding>),
}

pub enum Binding {
    Function(Function),
    Pattern(Pattern, Term),
}

pub struct Function {
    pub name: Name,
    pub ty: Type,
    pub inline: Inline,
    pub term: Term,
}

pub struct Pattern {
    pub span: Span,
    pub ty: Type,
    pub kind: PatternKind,
}

pub enum PatternKind {
    Wildcard,
    /// A variable is one of these around a wildcard.
    As(Name, Box<Pattern>),
    /// Dictionaries come before the fields.
    Con(Rc<Constructor>, Vec<Pattern>),
    UnboxedTuple(Vec<Pattern>),
    Word(i64),
    /// An overloaded integer, and the test to use unless its type can be matched directly.
    Integer(BigInt, Box<Pattern>),
    Test(Box<Test>),
    Lazy(Box<Pattern>),
    Bang(Box<Pattern>),
}

/// Names the value `subject`, requires `condition`, then binds a variable if it is `n+k`.
pub struct Test {
    pub subject: Name,
    pub condition: Term,
    pub binding: Option<Function>,
}

impl Term {
    pub fn new(span: Span, ty: Type, kind: TermKind) -> Term {
        Term { span, ty, kind }
    }

    /// Applies a name or a constructor, whose own type nothing needs.
    pub fn call(span: Span, ty: Type, head: TermKind, args: Vec<Term>) -> Term {
        Term::new(span, ty, head).applied(args, ty)
    }

    pub fn call_global(span: Span, ty: Type, name: Symbol, args: Vec<Term>) -> Term {
        Term::call(span, ty, TermKind::Var(Name::Global(name)), args)
    }

    pub fn applied(self, args: Vec<Term>, ty: Type) -> Term {
        let span = self.span;
        let kind = if args.is_empty() { self.kind } else { TermKind::App(Box::new(self), args) };
        Term { span, ty, kind }
    }

    /// A function of type `ty` with one clause, whose patterns cannot fail.
    pub fn lambda(ty: Type, patterns: Vec<Pattern>, body: Term) -> Term {
        if patterns.is_empty() {
            return body;
        }
        let parameters = patterns.iter().map(|pattern| pattern.ty).collect();
        Term::new(body.span, ty, TermKind::Lambda(parameters, Match::single(patterns, body)))
    }
}

impl Match {
    pub fn single(patterns: Vec<Pattern>, body: Term) -> Match {
        let clauses = vec![Clause { patterns, body: Body::Plain(body) }];
        Match { clauses, site: Site::Other("lambda") }
    }
}

impl Body {
    pub fn guarded(guards: Vec<Guard>, body: Body) -> Body {
        if guards.is_empty() { body } else { Body::Guarded(guards, Box::new(body)) }
    }

    /// Fails at `site` if no guard holds.
    pub fn into_term(self, span: Span, ty: Type, site: Site) -> Term {
        match self {
            Body::Plain(term) => term,
            body => {
                let clauses = vec![Clause { patterns: Vec::new(), body }];
                Term::new(span, ty, TermKind::Case(Vec::new(), Match { clauses, site }))
            }
        }
    }
}

impl Pattern {
    pub fn new(span: Span, ty: Type, kind: PatternKind) -> Pattern {
        Pattern { span, ty, kind }
    }

    pub fn wildcard(span: Span, ty: Type) -> Pattern {
        Pattern::new(span, ty, PatternKind::Wildcard)
    }

    pub fn var(span: Span, ty: Type, name: Name) -> Pattern {
        Pattern::new(span, ty, PatternKind::As(name, Box::new(Pattern::wildcard(span, ty))))
    }

    /// The variables bound, from left to right.
    pub fn variables(&self) -> Vec<(Name, Type)> {
        let mut variables = Vec::new();
        self.collect_variables(&mut variables);
        variables
    }

    fn collect_variables(&self, variables: &mut Vec<(Name, Type)>) {
        match &self.kind {
            PatternKind::As(name, inner) => {
                variables.push((*name, self.ty));
                inner.collect_variables(variables);
            }
            PatternKind::Con(_, parts) | PatternKind::UnboxedTuple(parts) => {
                parts.iter().for_each(|part| part.collect_variables(variables));
            }
            PatternKind::Lazy(inner) | PatternKind::Bang(inner) => {
                inner.collect_variables(variables);
            }
            PatternKind::Test(test) => {
                variables.extend(test.binding.iter().map(|binding| (binding.name, binding.ty)));
            }
            PatternKind::Wildcard | PatternKind::Word(_) | PatternKind::Integer(..) => {}
        }
    }
}
