//! Equations, alternatives, guards and statements.

use super::display::count;
use super::scope::dictionary_patterns;
use super::solve::Cause;
use super::store::Type;
use super::typed::{Body, Clause, Guard, Match, Pattern, PatternKind, Site, Term, TermKind};
use super::wired::WIRED;
use super::{Checked, Checker};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Expr, Literal, Name, Pat, Stmt};
use crate::syntax::names::plain;

/// A parameter of a function: a dictionary has a name here, and any other has a pattern to come.
struct Parameter {
    dictionary: Option<Name>,
    ty: Type,
}

impl<'a> Checker<'a> {
    /// A function of type `ty`, which may be polymorphic.
    pub(super) fn check_clauses(
        &mut self,
        clauses: &'a [ast::Clause],
        ty: Type,
        site: Site,
        span: Span,
    ) -> Checked<Term> {
        let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
        self.check_abstraction(arity, ty, site, span, |checker, parameters, result| {
            let check = |clause: &'a ast::Clause| {
                checker.check_clause(parameters, &clause.patterns, clause.span, |checker| {
                    checker.check_rhs(&clause.rhs, result)
                })
            };
            clauses.iter().map(check).collect()
        })
    }

    /// `\patterns -> body`; without patterns, `body` at a type that may be polymorphic.
    pub(super) fn check_lambda(
        &mut self,
        patterns: &'a [Pat],
        body: &'a Expr,
        ty: Type,
        span: Span,
    ) -> Checked<Term> {
        let site = Site::Other("lambda");
        self.check_abstraction(patterns.len(), ty, site, span, |checker, parameters, result| {
            let body = |checker: &mut Self| checker.check(body, result).map(Body::Plain);
            Ok(vec![checker.check_clause(parameters, patterns, span, body)?])
        })
    }

    fn check_abstraction(
        &mut self,
        arity: usize,
        ty: Type,
        site: Site,
        span: Span,
        check: impl FnOnce(&mut Self, &[Parameter], Type) -> Checked<Vec<Clause>>,
    ) -> Checked<Term> {
        self.scoped(|checker| {
            let (parameters, result) = checker
                .parameters(arity, ty)
                .map_err(|found| checker.too_many_patterns(arity, found, ty, site, span))?;
            let mut clauses = check(checker, &parameters, result)?;
            if parameters.is_empty() && clauses.len() == 1 {
                return Ok(clauses.remove(0).body.into_term(span, result, site));
            }
            let types = parameters.iter().map(|parameter| parameter.ty).collect();
            Ok(Term::new(span, ty, TermKind::Lambda(types, Match { clauses, site })))
        })
    }

    /// Enters `arity` arrows of `ty` and the quantifiers around them, or tells how many there are.
    fn parameters(&mut self, arity: usize, mut ty: Type) -> Result<(Vec<Parameter>, Type), usize> {
        let mut parameters = Vec::new();
        for taken in 0..=arity {
            let (dictionaries, body) = self.skolemise(ty);
            let named = |(name, ty)| Parameter { dictionary: Some(name), ty };
            parameters.extend(dictionaries.into_iter().map(named));
            ty = body;
            if taken < arity {
                let (parameter, result) = self.split_function(ty).ok_or(taken)?;
                parameters.push(Parameter { dictionary: None, ty: parameter });
                ty = result;
            }
        }
        Ok((parameters, ty))
    }

    fn too_many_patterns(
        &self,
        arity: usize,
        found: usize,
        ty: Type,
        site: Site,
        span: Span,
    ) -> Diagnostic {
        let subject = match site {
            Site::Function(name) => format!("`{}`", plain(name)),
            Site::Other(_) => "this function".to_string(),
        };
        let shown = self.show(self.store.as_scheme(ty).map_or(ty, |scheme| scheme.body));
        let (arity, found) = (count(arity, "argument"), count(found, "argument"));
        Diagnostic::new(format!("{subject} has {arity}, but its type takes {found}"), span)
            .label(format!("expected to have the type `{shown}`"))
    }

    fn check_clause(
        &mut self,
        parameters: &[Parameter],
        written: &'a [Pat],
        span: Span,
        body: impl FnOnce(&mut Self) -> Checked<Body>,
    ) -> Checked<Clause> {
        self.scoped(|checker| {
            let (mut written, mut patterns) = (written.iter(), Vec::new());
            for &Parameter { dictionary, ty } in parameters {
                if let Some(name) = dictionary {
                    patterns.extend(dictionary_patterns(&[(name, ty)], span));
                } else if let Some(pattern) = written.next() {
                    patterns.push(checker.check_pattern(pattern, ty)?);
                }
            }
            Ok(Clause { patterns, body: body(checker)? })
        })
    }

    pub(super) fn check_case(
        &mut self,
        scrutinee: &'a Expr,
        alternatives: &'a [ast::Clause],
        expected: Type,
    ) -> Checked<TermKind> {
        let scrutinee = self.infer(scrutinee)?;
        let parameters = [Parameter { dictionary: None, ty: scrutinee.ty }];
        let check = |clause: &'a ast::Clause| {
            let body = |checker: &mut Self| checker.check_rhs(&clause.rhs, expected);
            self.check_clause(&parameters, &clause.patterns, clause.span, body)
        };
        let clauses = alternatives.iter().map(check).collect::<Checked<_>>()?;
        Ok(TermKind::Case(vec![scrutinee], Match { clauses, site: Site::Other("case") }))
    }

    pub(super) fn check_rhs(&mut self, rhs: &'a ast::Rhs, expected: Type) -> Checked<Body> {
        let bindings = self.check_bindings(&rhs.bindings)?;
        Ok(Body::guarded(bindings, self.check_guarded(&rhs.guarded, expected)?))
    }

    pub(super) fn check_guarded(
        &mut self,
        all: &'a [ast::Guarded],
        expected: Type,
    ) -> Checked<Body> {
        let check = |guarded: &'a ast::Guarded| {
            self.scoped(|checker| {
                let guards = checker.check_guards(&guarded.guards, false)?;
                Ok(Body::guarded(guards, Body::Plain(checker.check(&guarded.body, expected)?)))
            })
        };
        let mut bodies: Vec<Body> = all.iter().map(check).collect::<Checked<_>>()?;
        Ok(if bodies.len() == 1 { bodies.remove(0) } else { Body::FirstOf(bodies) })
    }

    /// Guards or, `from_lists`, the qualifiers of a comprehension.
    pub(super) fn check_guards(
        &mut self,
        all: &'a [Stmt],
        from_lists: bool,
    ) -> Checked<Vec<Guard>> {
        let mut guards = Vec::new();
        for statement in all {
            match statement {
                Stmt::Expr(condition) => guards.push(Guard::Test(self.check_bool(condition)?)),
                Stmt::Let(bindings) => guards.extend(self.check_bindings(bindings)?),
                Stmt::Bind(pattern, source) => {
                    let ty = if from_lists { self.fresh() } else { self.fresh_open() };
                    let source_type = if from_lists { self.store.list(ty) } else { ty };
                    let source = self.check(source, source_type)?;
                    guards.push(Guard::Bind(self.check_pattern(pattern, ty)?, source));
                }
            }
        }
        Ok(guards)
    }

    pub(super) fn check_do(
        &mut self,
        statements: &'a [Stmt],
        last: &'a Expr,
        expected: Type,
        span: Span,
    ) -> Checked<Term> {
        enum Step {
            Let(Vec<Guard>),
            Then(Term),
            Bind(Term, Pattern, Option<Clause>),
        }
        let monad = self.fresh();
        let mut evidence = None;
        if statements.iter().any(|statement| !matches!(statement, Stmt::Let(_))) {
            let result = self.fresh();
            let action = self.store.app(monad, result);
            self.expect(expected, action, span)?;
            evidence = Some(self.want_class(WIRED.monad, monad, Cause::Other("this `do`"), span));
        }
        let mut steps = Vec::new();
        for statement in statements {
            let result = self.fresh();
            let action = self.store.app(monad, result);
            steps.push(match statement {
                Stmt::Let(bindings) => Step::Let(self.check_bindings(bindings)?),
                Stmt::Expr(expr) => Step::Then(self.check(expr, action)?),
                Stmt::Bind(pattern, expr) => {
                    let action = self.check(expr, action).map_err(|error| {
                        let hint = "`<-` needs an action; bind a plain value with `let`";
                        if error.span() == expr.span { error.hint(hint) } else { error }
                    })?;
                    let pattern = self.check_pattern(pattern, result)?;
                    let failure = self.failure_clause(&pattern, monad, expected);
                    Step::Bind(action, pattern, failure)
                }
            });
        }
        let site = Site::Other("do");
        let mut rest = self.check(last, expected)?;
        for step in steps.into_iter().rev() {
            let (method, args) = match step {
                Step::Let(guards) => {
                    rest = Body::guarded(guards, Body::Plain(rest)).into_term(span, expected, site);
                    continue;
                }
                Step::Then(action) => (WIRED.then, vec![action, rest]),
                Step::Bind(action, pattern, failure) => {
                    let (parameter, ty) = (pattern.ty, self.store.function(pattern.ty, expected));
                    let mut cases = Match::single(vec![pattern], rest);
                    cases.clauses.extend(failure);
                    let continuation =
                        Term::new(span, ty, TermKind::Lambda(vec![parameter], cases));
                    (WIRED.bind, vec![action, continuation])
                }
            };
            let evidence = evidence.expect("a block with an action has a monad");
            rest = self.call_method((method, evidence), args, expected, span);
        }
        Ok(rest)
    }

    /// `_ -> fail "..."`, if `pattern` can fail.
    fn failure_clause(&mut self, pattern: &Pattern, monad: Type, ty: Type) -> Option<Clause> {
        let span = pattern.span;
        self.can_fail(pattern).then(|| {
            let cause = Cause::Other("this pattern, which can fail");
            let evidence = self.want_class(WIRED.monad_fail, monad, cause, span);
            let position = self.sources.position(span);
            let text = format!("Pattern match failure in do expression at {position}");
            let text = TermKind::Literal(Literal::String(text.chars().map(u32::from).collect()));
            let message = Term::new(span, self.store.string(), text);
            let body = self.call_method((WIRED.fail, evidence), vec![message], ty, span);
            Clause { patterns: vec![Pattern::wildcard(span, pattern.ty)], body: Body::Plain(body) }
        })
    }

    fn can_fail(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Lazy(_) => false,
            PatternKind::As(_, inner) | PatternKind::Bang(inner) => self.can_fail(inner),
            PatternKind::Con(constructor, parts) => {
                self.env.data_types[&constructor.data].constructors.len() > 1
                    || parts.iter().any(|part| self.can_fail(part))
            }
            PatternKind::UnboxedTuple(parts) => parts.iter().any(|part| self.can_fail(part)),
            PatternKind::Word(_) | PatternKind::Integer(..) | PatternKind::Test(_) => true,
        }
    }
}
