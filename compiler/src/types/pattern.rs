//! Patterns. Checking one brings its variables, type variables and givens into scope.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::display::count;
use super::env::{Constructor, global};
use super::records::arrange;
use super::scope::dictionary_patterns;
use super::solve::Cause;
use super::store::Type;
use super::typed::{Function, Pattern, PatternKind, Term, TermKind, Test};
use super::wired::{self, WIRED, unqualified};
use super::{Checked, Checker};
use crate::core::Inline;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Decimal, Ident, Literal, Name, Pat, PatKind};

const THIS_PATTERN: Cause = Cause::Other("this pattern");

impl<'a> Checker<'a> {
    pub(super) fn check_pattern(&mut self, pattern: &'a Pat, ty: Type) -> Checked<Pattern> {
        let span = pattern.span;
        let kind = match &pattern.kind {
            PatKind::Wildcard => PatternKind::Wildcard,
            PatKind::Var(name) => {
                self.env.variables.insert(*name, ty);
                return Ok(Pattern::var(span, ty, *name));
            }
            PatKind::As(ident, inner) => {
                self.env.variables.insert(ident.name, ty);
                PatternKind::As(ident.name, Box::new(self.check_pattern(inner, ty)?))
            }
            PatKind::Lit(literal) => self.literal_pattern(literal, ty, span)?,
            PatKind::Con(name, parts) => {
                let constructor = self.constructor(global(name.name), name.span)?;
                self.constructor_pattern(constructor, parts.iter().map(Some).collect(), ty, span)?
            }
            PatKind::Record(name, fields) => {
                let constructor = self.constructor(global(name.name), name.span)?;
                let parts = arrange(&constructor, fields)?;
                self.constructor_pattern(constructor, parts, ty, span)?
            }
            PatKind::Tuple(parts) => {
                let constructor = self.constructor(wired::tuple(parts.len()), span)?;
                self.constructor_pattern(constructor, parts.iter().map(Some).collect(), ty, span)?
            }
            PatKind::UnboxedTuple(parts) => {
                let types = self.unboxed_components(parts.len(), ty, span)?;
                let parts = parts.iter().zip(types).map(|(part, ty)| self.check_pattern(part, ty));
                PatternKind::UnboxedTuple(parts.collect::<Checked<_>>()?)
            }
            PatKind::List(elements) => self.list_pattern(elements, ty, span)?,
            PatKind::Lazy(inner) => {
                let inner = self.check_lazy_pattern(inner, ty)?;
                self.require_lifted_pattern(&inner, "lazily")?;
                PatternKind::Lazy(Box::new(inner))
            }
            PatKind::Bang(inner) => PatternKind::Bang(Box::new(self.check_pattern(inner, ty)?)),
            PatKind::NPlusK(name, k) => self.n_plus_k(*name, k, ty, span)?,
            PatKind::Typed(inner, signature) => {
                let declared = self.pattern_signature(signature)?;
                self.expect(ty, declared, span)?;
                return self.check_pattern(inner, declared);
            }
            PatKind::Infix(_) => unreachable!("the resolver removes these"),
        };
        Ok(Pattern::new(span, ty, kind))
    }

    /// A pattern that is matched only when one of its variables is needed.
    pub(super) fn check_lazy_pattern(&mut self, pattern: &'a Pat, ty: Type) -> Checked<Pattern> {
        let level = self.scope.level;
        let checked = self.check_pattern(pattern, ty)?;
        if self.scope.level != level {
            let title = "an existential constructor cannot be matched lazily";
            return Err(Diagnostic::new(title, pattern.span).hint("match it with `case`"));
        }
        Ok(checked)
    }

    fn constructor_pattern(
        &mut self,
        constructor: Rc<Constructor>,
        parts: Vec<Option<&'a Pat>>,
        ty: Type,
        span: Span,
    ) -> Checked<PatternKind> {
        if parts.len() != constructor.fields.len() {
            let name = unqualified(constructor.name);
            let (has, given) = (count(constructor.fields.len(), "field"), parts.len());
            let title = format!("`{name}` has {has}, but this pattern gives it {given}");
            return Err(Diagnostic::new(title, span));
        }
        let mut substitution = self.instantiate_data(&constructor, span);
        let result = self.store.substitute(constructor.result, &substitution);
        self.expect(ty, result, span)?;
        let mut patterns = Vec::new();
        if !constructor.existentials.is_empty() || !constructor.context.is_empty() {
            substitution.extend(self.make_rigid(&constructor.existentials, false));
            let context = self.store.substitute_all(&constructor.context, &substitution);
            patterns = dictionary_patterns(&self.assume(&context), span);
        }
        for (part, ty) in parts.into_iter().zip(self.field_types(&constructor, &substitution)) {
            patterns.push(match part {
                Some(part) => self.check_pattern(part, ty)?,
                None => Pattern::wildcard(span, ty),
            });
        }
        Ok(PatternKind::Con(constructor, patterns))
    }

    fn list_pattern(&mut self, elements: &'a [Pat], ty: Type, span: Span) -> Checked<PatternKind> {
        let element = self.element_type(ty, span)?;
        let elements: Vec<Pattern> =
            elements.iter().map(|it| self.check_pattern(it, element)).collect::<Checked<_>>()?;
        let nil = PatternKind::Con(self.constructor(WIRED.list, span)?, Vec::new());
        let cons = self.constructor(WIRED.cons, span)?;
        Ok(elements.into_iter().rfold(nil, |rest, element| {
            PatternKind::Con(cons.clone(), vec![element, Pattern::new(span, ty, rest)])
        }))
    }

    fn literal_pattern(&mut self, literal: &Literal, ty: Type, span: Span) -> Checked<PatternKind> {
        let value = match literal {
            Literal::Integer(value) if value.is_negative() => {
                let magnitude = self.check_literal(&Literal::Integer(-value), ty, span)?;
                self.negated(magnitude, span)?
            }
            Literal::Fractional(Decimal { mantissa, exponent }) if mantissa.is_negative() => {
                let magnitude = Decimal { mantissa: -mantissa, exponent: *exponent };
                let magnitude = self.check_literal(&Literal::Fractional(magnitude), ty, span)?;
                self.negated(magnitude, span)?
            }
            _ => self.check_literal(literal, ty, span)?,
        };
        let mut args = Vec::new();
        let comparison = match literal {
            Literal::UnboxedInt(word) => return Ok(PatternKind::Word(*word)),
            Literal::UnboxedWord(word) => return Ok(PatternKind::Word(*word as i64)),
            Literal::UnboxedChar(code) => return Ok(PatternKind::Word(i64::from(*code))),
            Literal::Char(code) => {
                let raw = self.store.con(WIRED.raw_char);
                let code = Pattern::new(span, raw, PatternKind::Word(i64::from(*code)));
                return Ok(PatternKind::Con(self.constructor(WIRED.box_char, span)?, vec![code]));
            }
            Literal::String(text) if text.is_empty() => return self.list_pattern(&[], ty, span),
            Literal::UnboxedString(_) => {
                return Err(Diagnostic::new("an unboxed string cannot be a pattern", span));
            }
            Literal::String(_) => WIRED.eq_string,
            Literal::UnboxedDouble(_) => WIRED.eq_double,
            Literal::UnboxedFloat(_) => WIRED.eq_float,
            Literal::Integer(_) | Literal::Fractional(_) => {
                let evidence = self.want_class(WIRED.eq, ty, THIS_PATTERN, span);
                args.push(self.dictionary(evidence, span));
                WIRED.equal
            }
        };
        let subject = self.fresh_local("x");
        args.extend([Term::new(span, ty, TermKind::Var(subject)), value]);
        let verdict = if self.store.is_unlifted(ty) { WIRED.raw_int } else { WIRED.bool };
        let condition = Term::call_global(span, self.store.con(verdict), comparison, args);
        let test = PatternKind::Test(Box::new(Test { subject, condition, binding: None }));
        Ok(match literal {
            Literal::Integer(value) => {
                PatternKind::Integer(value.clone(), Box::new(Pattern::new(span, ty, test)))
            }
            _ => test,
        })
    }

    /// Matches `x` if `x >= k`, and binds `n = x - k`.
    fn n_plus_k(&mut self, n: Ident, k: &BigInt, ty: Type, span: Span) -> Checked<PatternKind> {
        self.env.variables.insert(n.name, ty);
        self.want_class(WIRED.integral, ty, THIS_PATTERN, span);
        let subject: Name = self.fresh_local("x");
        let bool = self.store.con(WIRED.bool);
        let mut operation = |class, method, result| -> Checked<Term> {
            let evidence = self.want_class(class, ty, THIS_PATTERN, span);
            let k = self.check_literal(&Literal::Integer(k.clone()), ty, span)?;
            let args = vec![Term::new(span, ty, TermKind::Var(subject)), k];
            Ok(self.call_method((method, evidence), args, result, span))
        };
        let condition = operation(WIRED.ord, WIRED.at_least, bool)?;
        let term = operation(WIRED.num, WIRED.minus, ty)?;
        let binding = Some(Function { name: n.name, ty, inline: Inline::Auto, term });
        Ok(PatternKind::Test(Box::new(Test { subject, condition, binding })))
    }
}
