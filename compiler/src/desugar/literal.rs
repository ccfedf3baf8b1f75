//! Literals. A number whose type is known is built directly, without `fromInteger`.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::Desugarer;
use super::steps::Steps;
use super::term::{ANONYMOUS, diverging};
use crate::core::{Atom, Expr, Literal, Rep, Ty, Var};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decimal, Name};
use crate::types::Checked;
use crate::types::typed::{Term, TermKind};
use crate::types::wired::WIRED;

/// An exact fraction takes memory in proportion to its exponent.
const MAX_EXPONENT: u64 = 100_000;

pub enum Constant {
    /// An `Int` or a `Word`, with its constructor.
    Word(Symbol, i64),
    Double(f64),
    Float(f32),
    Integer(BigInt),
}

impl Constant {
    /// `value` at the type whose constructor is `ty`, if that is a built-in number.
    pub fn integer(value: &BigInt, ty: Symbol) -> Option<Constant> {
        let wrapped = || (value & BigInt::from(u64::MAX)).to_u64().map(|bits| bits as i64);
        if ty == WIRED.int {
            Some(Constant::Word(WIRED.box_int, wrapped()?))
        } else if ty == WIRED.word {
            Some(Constant::Word(WIRED.box_word, wrapped()?))
        } else if ty == WIRED.integer {
            Some(Constant::Integer(value.clone()))
        } else {
            Constant::fraction(&Decimal { mantissa: value.clone(), exponent: 0 }, ty)
        }
    }

    fn fraction(value: &Decimal, ty: Symbol) -> Option<Constant> {
        if ty == WIRED.double {
            Some(Constant::Double(nearest(value)))
        } else {
            (ty == WIRED.float).then(|| Constant::Float(nearest(value)))
        }
    }

    fn negated(self) -> Constant {
        match self {
            Constant::Word(con, word) => Constant::Word(con, word.wrapping_neg()),
            Constant::Double(value) => Constant::Double(-value),
            Constant::Float(value) => Constant::Float(-value),
            Constant::Integer(value) => Constant::Integer(-value),
        }
    }

    /// The constructor and its field, if the constant is a boxed word.
    pub fn as_word(&self) -> Option<(Symbol, i64)> {
        match self {
            Constant::Word(con, word) => Some((*con, *word)),
            Constant::Integer(value) => Some((WIRED.small_integer, value.to_i64()?)),
            Constant::Double(_) | Constant::Float(_) => None,
        }
    }
}

fn nearest<F: std::str::FromStr + Default>(value: &Decimal) -> F {
    format!("{}e{}", value.mantissa, value.exponent).parse().unwrap_or_default()
}

/// UTF-8 that lets surrogates through, and writes NUL as `C0 80`.
fn encode(text: impl Iterator<Item = u32>) -> Atom {
    let mut bytes = Vec::new();
    for code in text {
        let (lead, continuations) = match code {
            1..0x80 => (0x00, 0),
            0 | 0x80..0x800 => (0xC0, 1),
            0x800..0x1_0000 => (0xE0, 2),
            _ => (0xF0, 3),
        };
        bytes.push(lead | (code >> (6 * continuations)) as u8);
        bytes.extend((0..continuations).rev().map(|at| 0x80 | (code >> (6 * at)) as u8 & 0x3F));
    }
    Atom::Lit(Literal::bytes(&bytes))
}

/// The numerator and denominator in lowest terms.
fn ratio(Decimal { mantissa, exponent }: Decimal, span: Span) -> Checked<[BigInt; 2]> {
    if exponent.unsigned_abs() > MAX_EXPONENT {
        return Err(Diagnostic::new("the exponent of this literal is too large", span)
            .note(format!("the limit is {MAX_EXPONENT}, except for `Double` and `Float`")));
    }
    let scale = BigInt::from(10).pow(exponent.unsigned_abs() as u32);
    let [mut above, mut below] =
        if exponent < 0 { [mantissa, scale] } else { [mantissa * scale, BigInt::from(1)] };
    for factor in [2u32, 5] {
        while (&above % factor).is_zero() && (&below % factor).is_zero() {
            (above, below) = (above / factor, below / factor);
        }
    }
    Ok([above, below])
}

impl Desugarer<'_> {
    /// The value of an overloaded literal, perhaps negated, whose type is a built-in number.
    pub(super) fn constant(&self, term: &Term) -> Option<Constant> {
        let TermKind::App(function, args) = &term.kind else { return None };
        let (TermKind::Var(Name::Global(method)), [_, operand]) = (&function.kind, &args[..])
        else {
            return None;
        };
        let ty = || self.checker.store.head(term.ty);
        match &operand.kind {
            TermKind::Literal(ast::Literal::Integer(value)) if *method == WIRED.from_integer => {
                Constant::integer(value, ty()?)
            }
            TermKind::Literal(ast::Literal::Fractional(it)) if *method == WIRED.from_rational => {
                Constant::fraction(it, ty()?)
            }
            _ if *method == WIRED.negate => self.constant(operand).map(Constant::negated),
            _ => None,
        }
    }

    pub(super) fn build_constant(&mut self, constant: Constant) -> Checked<Expr> {
        let (con, field) = match (constant.as_word(), constant) {
            (Some((con, word)), _) | (_, Constant::Word(con, word)) => (con, Literal::Word(word)),
            (_, Constant::Double(value)) => (WIRED.box_double, Literal::double(value)),
            (_, Constant::Float(value)) => (WIRED.box_float, Literal::float(value)),
            (_, Constant::Integer(value)) => {
                return Ok(self.call_with_text(WIRED.integer_from_literal, &value.to_string()));
            }
        };
        Ok(Expr::Con(self.named_con(con)?, vec![Atom::Lit(field)]))
    }

    pub(super) fn literal(
        &mut self,
        it: ast::Literal,
        span: Span,
        steps: &mut Steps,
    ) -> Checked<Expr> {
        let unboxed = match it {
            ast::Literal::Integer(value) => return self.build_constant(Constant::Integer(value)),
            ast::Literal::Fractional(value) => {
                let mut fields = Vec::new();
                for part in ratio(value, span)? {
                    let var = Var::fresh(*ANONYMOUS, Rep::Value).with_ty(Ty::data(WIRED.integer));
                    fields.push(steps.evaluate(var, self.build_constant(Constant::Integer(part))?));
                }
                return Ok(Expr::Con(self.named_con(WIRED.make_ratio)?, fields));
            }
            ast::Literal::Char(code) => {
                return self.build_constant(Constant::Word(WIRED.box_char, code.into()));
            }
            ast::Literal::String(text) if text.is_empty() => {
                return Ok(Expr::Atom(Atom::Con(self.named_con(WIRED.list)?)));
            }
            ast::Literal::String(text) => {
                let unpack = self.global(WIRED.unpack_string);
                return Ok(Expr::App(unpack, vec![encode(text.into_iter())]));
            }
            ast::Literal::UnboxedInt(word) => Literal::Word(word),
            ast::Literal::UnboxedWord(word) => Literal::Word(word as i64),
            ast::Literal::UnboxedChar(code) => Literal::Word(code.into()),
            ast::Literal::UnboxedFloat(value) => Literal::float(nearest(&value)),
            ast::Literal::UnboxedDouble(value) => Literal::double(nearest(&value)),
            ast::Literal::UnboxedString(bytes) => Literal::bytes(&bytes),
        };
        Ok(Expr::Atom(Atom::Lit(unboxed)))
    }

    fn call_with_text(&mut self, function: Symbol, text: &str) -> Expr {
        Expr::App(self.global(function), vec![encode(text.chars().map(u32::from))])
    }

    /// Calls one of the library's functions that report a failure.
    pub(super) fn failure(&mut self, function: Symbol, message: &str) -> Expr {
        diverging(self.call_with_text(function, message))
    }
}
