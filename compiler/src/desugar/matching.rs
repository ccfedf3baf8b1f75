//! Pattern matching, by the mixture rule (Wadler, in "The Implementation of Functional Programming
//! Languages", chapter 5). No code is duplicated: a clause that fails jumps to the next.

use std::vec::IntoIter;

use indexmap::IndexMap;

use super::literal::Constant;
use super::steps::{Step, Steps, replace_jump};
use super::term::ANONYMOUS;
use super::{Desugarer, Operand};
use crate::core::{self, Alt, Atom, Con, Expr, JoinPoint, Rep, Var};
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::Name;
use crate::syntax::names::plain;
use crate::types::Checked;
use crate::types::store::Type;
use crate::types::typed::{
    Binding, Body, Guard, Match, Pattern, PatternKind, Site, Term, TermKind,
};
use crate::types::wired::WIRED;

/// A clause, part of whose patterns have been matched.
struct Row {
    /// The next to be matched is last, as with the subjects.
    patterns: Vec<Pattern>,
    /// The bindings of its lazy patterns.
    deferred: Vec<Guard>,
    outcome: Outcome,
}

enum Outcome {
    Body(Body),
    Jump(Var),
}

impl Row {
    fn new(mut patterns: Vec<Pattern>, outcome: Outcome) -> Row {
        patterns.reverse();
        Row { patterns, deferred: Vec::new(), outcome }
    }

    fn next(&self) -> &Pattern {
        self.patterns.last().expect("there is a pattern for each subject")
    }

    fn take_next(&mut self) -> Pattern {
        self.patterns.pop().expect("there is a pattern for each subject")
    }
}

/// The name that a pattern gives to the whole of its value.
fn given_name(pattern: &Pattern) -> Option<Symbol> {
    match &pattern.kind {
        PatternKind::As(Name::Local(text, _), _) => Some(*text),
        PatternKind::Bang(inner) => given_name(inner),
        PatternKind::Con(constructor, parts) if constructor.is_newtype => given_name(&parts[0]),
        _ => None,
    }
}

/// A name for the value that all of `patterns` are matched against.
pub fn name_for<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> Symbol {
    patterns.into_iter().find_map(given_name).unwrap_or(*ANONYMOUS)
}

pub fn label() -> Var {
    Var::fresh("otherwise", Rep::Lazy)
}

/// Runs of rows whose next patterns can be tested together.
fn blocks(rows: Vec<Row>) -> Vec<Vec<Row>> {
    let mut blocks: Vec<Vec<Row>> = Vec::new();
    for row in rows {
        let takes_row = |block: &&mut Vec<Row>| match &block[0].next().kind {
            PatternKind::Bang(_) => true,
            PatternKind::Test(_) => false,
            kind => std::mem::discriminant(kind) == std::mem::discriminant(&row.next().kind),
        };
        match blocks.last_mut().filter(takes_row) {
            Some(block) => block.push(row),
            None => blocks.push(vec![row]),
        }
    }
    blocks
}

impl Desugarer<'_> {
    pub(super) fn lambda(
        &mut self,
        parameters: &[Type],
        cases: Match,
        span: Span,
    ) -> Checked<Expr> {
        let mut vars = Vec::new();
        for (column, &ty) in parameters.iter().enumerate() {
            let name = name_for(cases.clauses.iter().map(|clause| &clause.patterns[column]));
            vars.push(self.fresh_var(name, ty, span)?);
        }
        let subjects = vars.iter().map(|&var| Operand::Atom(var.into())).collect();
        Ok(Expr::lam(vars, self.match_clauses(subjects, cases, span)?))
    }

    pub(super) fn case(
        &mut self,
        scrutinees: Vec<Term>,
        cases: Match,
        span: Span,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        let mark = steps.mark();
        let mut subjects = Vec::new();
        for (column, scrutinee) in scrutinees.into_iter().enumerate() {
            let patterns = cases.clauses.iter().map(|clause| &clause.patterns[column]);
            let strict = column == 0 && patterns.clone().next().is_none_or(|it| self.forces(it));
            subjects.push(self.operand(name_for(patterns), scrutinee, strict, steps)?);
        }
        let body = self.match_clauses(subjects, cases, span)?;
        // The operand of a section stays beside its lambda, which then needs no thunk.
        Ok(if body.is_value() { body } else { steps.wrap_since(mark, body) })
    }

    fn match_clauses(
        &mut self,
        mut subjects: Vec<Operand>,
        cases: Match,
        at: Span,
    ) -> Checked<Expr> {
        subjects.reverse();
        let rows =
            cases.clauses.into_iter().map(|it| Row::new(it.patterns, Outcome::Body(it.body)));
        self.or_fail(cases.site, at, |this, fail| this.match_rows(subjects, rows.collect(), fail))
    }

    /// Adds the steps that evaluate `term` as far as `pattern` needs, and match it.
    pub(super) fn match_term(
        &mut self,
        pattern: Pattern,
        term: Term,
        fail: Var,
        steps: &mut Steps,
    ) -> Checked<()> {
        let subject = self.operand(name_for([&pattern]), term, self.forces(&pattern), steps)?;
        self.match_one(pattern, subject, fail, steps)
    }

    pub(super) fn match_one(
        &mut self,
        pattern: Pattern,
        subject: Operand,
        fail: Var,
        steps: &mut Steps,
    ) -> Checked<()> {
        let matched = label();
        let row = Row::new(vec![pattern], Outcome::Jump(matched));
        steps.push(Step::Within(self.match_rows(vec![subject], vec![row], fail)?, matched));
        Ok(())
    }

    /// Whether matching begins by evaluating the subject.
    fn forces(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Con(constructor, parts) => {
                !constructor.is_newtype || self.forces(&parts[0])
            }
            PatternKind::As(_, inner) => self.forces(inner),
            PatternKind::Integer(value, _) => self.boxed_word(value, pattern.ty).is_some(),
            PatternKind::Bang(_) | PatternKind::Word(_) | PatternKind::UnboxedTuple(_) => true,
            PatternKind::Wildcard | PatternKind::Lazy(_) | PatternKind::Test(_) => false,
        }
    }

    fn boxed_word(&self, value: &num_bigint::BigInt, ty: Type) -> Option<(Symbol, i64)> {
        Constant::integer(value, self.checker.store.head(ty)?)?.as_word()
    }

    pub(super) fn jump(&mut self, label: Var) -> Expr {
        *self.jumps.entry(label).or_default() += 1;
        Expr::Jump(label, Vec::new())
    }

    /// `first`, which is given a label for `second`. A join point is made only if it is shared.
    pub(super) fn or_else(
        &mut self,
        first: impl FnOnce(&mut Self, Var) -> Checked<Expr>,
        second: impl FnOnce(&mut Self) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let label = label();
        let first = first(self, label)?;
        Ok(match self.jumps.remove(&label) {
            None => first,
            Some(1) => replace_jump(first, label, second(self)?),
            Some(_) => {
                let point = JoinPoint { label, params: Vec::new(), body: second(self)? };
                Expr::Join(Box::new(point), Box::new(first))
            }
        })
    }

    pub(super) fn or_fail(
        &mut self,
        site: Site,
        span: Span,
        first: impl FnOnce(&mut Self, Var) -> Checked<Expr>,
    ) -> Checked<Expr> {
        self.or_else(first, |this| {
            let position = this.checker.sources.position(span);
            let message = match site {
                Site::Function(name) => format!("{position}|function {}", plain(name)),
                Site::Other(what) => format!("{position}|{what}"),
            };
            Ok(this.failure(WIRED.pattern_fail, &message))
        })
    }

    /// Tries each of `choices` in turn; the last fails to `fail`.
    pub(super) fn first_of<T>(
        &mut self,
        mut choices: IntoIter<T>,
        fail: Var,
        lower: &dyn Fn(&mut Self, T, Var) -> Checked<Expr>,
    ) -> Checked<Expr> {
        match choices.next() {
            None => Ok(self.jump(fail)),
            Some(last) if choices.len() == 0 => lower(self, last, fail),
            Some(first) => self.or_else(
                |this, next| lower(this, first, next),
                |this| this.first_of(choices, fail, lower),
            ),
        }
    }

    fn match_rows(
        &mut self,
        mut subjects: Vec<Operand>,
        mut rows: Vec<Row>,
        fail: Var,
    ) -> Checked<Expr> {
        let Some(subject) = subjects.pop() else {
            return self.first_of(rows.into_iter(), fail, &Self::finish_row);
        };
        for row in &mut rows {
            let pattern = row.take_next();
            let pattern = self.expose(pattern, &subject, row)?;
            row.patterns.push(pattern);
        }
        self.first_of(blocks(rows).into_iter(), fail, &|this, block, fail| {
            this.match_block(subject.clone(), subjects.clone(), block, fail)
        })
    }

    fn finish_row(&mut self, row: Row, fail: Var) -> Checked<Expr> {
        let mut steps = Steps::default();
        self.guards(row.deferred, fail, &mut steps)?;
        Ok(steps.wrap(match row.outcome {
            Outcome::Body(body) => self.body(body, fail)?,
            Outcome::Jump(label) => Expr::Jump(label, Vec::new()),
        }))
    }

    /// Deals with the outer parts of a pattern that test nothing, and gives what is left.
    fn expose(&mut self, pattern: Pattern, subject: &Operand, row: &mut Row) -> Checked<Pattern> {
        let Pattern { span, ty, kind } = pattern;
        let is_evaluated = !matches!(subject, Operand::Atom(atom) if atom.rep() == Rep::Lazy);
        let inner = match kind {
            PatternKind::As(name, inner) => {
                self.operands.insert(name, subject.clone());
                *inner
            }
            PatternKind::Bang(inner) if is_evaluated => *inner,
            PatternKind::Con(constructor, mut parts) if constructor.is_newtype => parts.remove(0),
            PatternKind::Lazy(_) => {
                let name = self.checker.fresh_local("lazy");
                self.operands.insert(name, subject.clone());
                let term = Term::new(span, ty, TermKind::Var(name));
                row.deferred.push(Guard::Let(Binding::Pattern(Pattern { span, ty, kind }, term)));
                Pattern::wildcard(span, ty)
            }
            PatternKind::Integer(value, test) => match self.boxed_word(&value, ty) {
                Some((con, word)) => {
                    let constructor = self.checker.constructor(con, span)?;
                    let word =
                        Pattern::new(span, constructor.fields[0].ty, PatternKind::Word(word));
                    Pattern::new(span, ty, PatternKind::Con(constructor, vec![word]))
                }
                None => *test,
            },
            kind => return Ok(Pattern { span, ty, kind }),
        };
        self.expose(inner, subject, row)
    }

    fn match_block(
        &mut self,
        subject: Operand,
        mut subjects: Vec<Operand>,
        mut rows: Vec<Row>,
        fail: Var,
    ) -> Checked<Expr> {
        let mut steps = Steps::default();
        let first = rows[0].next();
        match (&first.kind, subject) {
            (PatternKind::Con(..) | PatternKind::Word(_), Operand::Atom(atom)) => {
                return self.switch(atom, &subjects, rows, fail);
            }
            (PatternKind::Bang(_), Operand::Atom(atom)) => {
                let var = self.fresh_var(name_for([first]), first.ty, first.span)?;
                subjects.push(Operand::Atom(steps.evaluate(var, Expr::Atom(atom))));
            }
            (_, subject) => {
                if let (PatternKind::UnboxedTuple(_), Operand::Tuple(atoms)) =
                    (&first.kind, &subject)
                {
                    subjects.extend(atoms.iter().rev().copied().map(Operand::Atom));
                }
                for row in &mut rows {
                    match row.take_next().kind {
                        PatternKind::UnboxedTuple(parts) => {
                            row.patterns.extend(parts.into_iter().rev())
                        }
                        PatternKind::Test(test) => {
                            self.operands.insert(test.subject, subject.clone());
                            let binding = test.binding.map(|it| Guard::Let(Binding::Function(it)));
                            let guards = [Guard::Test(test.condition)].into_iter().chain(binding);
                            self.guards(guards.collect(), fail, &mut steps)?;
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(steps.wrap(self.match_rows(subjects, rows, fail)?))
    }

    /// One case for rows that all begin with constructors, or all with words.
    fn switch(
        &mut self,
        subject: Atom,
        others: &[Operand],
        rows: Vec<Row>,
        fail: Var,
    ) -> Checked<Expr> {
        let first = rows[0].next();
        let binder = self.fresh_var(*ANONYMOUS, first.ty, first.span)?;
        let data = match &first.kind {
            PatternKind::Con(constructor, _) => Some(self.con(constructor).data),
            _ => None,
        };
        let mut groups: IndexMap<i64, Vec<Row>> = IndexMap::new();
        for mut row in rows {
            let key = match row.take_next().kind {
                PatternKind::Con(constructor, parts) => {
                    row.patterns.extend(parts.into_iter().rev());
                    constructor.index as i64
                }
                PatternKind::Word(word) => word,
                _ => unreachable!("a block has patterns of one kind"),
            };
            groups.entry(key).or_default().push(row);
        }
        groups.sort_keys();
        let is_exhaustive = data.is_some_and(|data| data.constructors.len() == groups.len());

        let mut alts = Vec::new();
        for (key, rows) in groups {
            let pattern = match data {
                Some(data) => self.fields(Con { data, index: key as usize }, &rows),
                None => core::Pattern::Word(key),
            };
            let fields = pattern.vars().iter().rev().map(|&var| Operand::Atom(var.into()));
            let subjects = others.iter().cloned().chain(fields).collect();
            alts.push(Alt { pattern, body: self.match_rows(subjects, rows, fail)? });
        }
        if !is_exhaustive {
            alts.push(Alt { pattern: core::Pattern::Default, body: self.jump(fail) });
        }
        Ok(Expr::case(Expr::Atom(subject), binder.with_rep(binder.rep.evaluated()), alts))
    }

    /// Variables for the fields of `con`, whose patterns are the next of each row.
    fn fields(&mut self, con: Con, rows: &[Row]) -> core::Pattern {
        let var = |(position, field): (usize, &core::Field)| {
            let mut column =
                rows.iter().map(|row| &row.patterns[row.patterns.len() - 1 - position]);
            let name = name_for(column.clone());
            let ty = column.next().map_or(field.ty, |pattern| self.shape(pattern.ty));
            Var::fresh(name, field.rep).with_ty(ty)
        };
        core::Pattern::Con(con, con.fields().iter().enumerate().map(var).collect())
    }
}
