//! Numeric literals.

use num_bigint::BigInt;

use super::{Lexer, is_word};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::Extension;
use crate::syntax::ast::{Decimal, Literal};

impl Lexer<'_> {
    /// Under `MagicHash`, `-1#` is one token, but `x-1#` is three.
    pub(super) fn starts_negative_unboxed_number(&self) -> bool {
        let is_number = |c: char| c.is_ascii_alphanumeric() || c == '.' || c == '_';
        if !self.extensions.has(Extension::MagicHash) || !self.byte(1).is_ascii_digit() {
            return false;
        }
        let mut after = self.rest()[1..].trim_start_matches(is_number);
        if self.text[..self.text.len() - after.len()].ends_with(['e', 'E']) {
            after = after.strip_prefix(['-', '+']).unwrap_or(after).trim_start_matches(is_number);
        }
        after.starts_with('#')
            && !self.text[..self.at].ends_with(|c| is_word(c) || ")]}\"#".contains(c))
    }

    pub(super) fn number(&mut self) -> Result<Literal, Diagnostic> {
        let start = self.at;
        let negative = self.byte(0) == b'-';
        self.at += usize::from(negative);
        let radix = self.radix()?;
        let mut digits = self.digits(radix)?;
        let mut exponent = None;
        if radix == 10 && self.byte(0) == b'.' && self.byte(1).is_ascii_digit() {
            self.at += 1;
            let fraction = self.digits(10)?;
            exponent = Some(-(fraction.len() as i64));
            digits.extend(fraction);
        }
        if radix == 10
            && let Some(written) = self.exponent(start)?
        {
            exponent = Some(exponent.unwrap_or(0) + written);
        }
        let magnitude = BigInt::parse_bytes(&digits, radix).unwrap_or_default();
        let value = if negative { -magnitude } else { magnitude };
        let mut hashes = 0;
        while hashes < 2 && self.byte(0) == b'#' && self.extensions.has(Extension::MagicHash) {
            hashes += 1;
            self.at += 1;
        }
        let wrapped = |value: &BigInt| {
            u64::try_from(value & BigInt::from(u64::MAX)).expect("the mask leaves 64 bits")
        };
        Ok(match (exponent, hashes) {
            (None, 0) => Literal::Integer(value),
            (None, 1) => Literal::UnboxedInt(wrapped(&value) as i64),
            (None, _) => Literal::UnboxedWord(wrapped(&value)),
            (Some(exponent), 0) => Literal::Fractional(Decimal { mantissa: value, exponent }),
            (Some(exponent), 1) => Literal::UnboxedFloat(Decimal { mantissa: value, exponent }),
            (Some(exponent), _) => Literal::UnboxedDouble(Decimal { mantissa: value, exponent }),
        })
    }

    /// Skips a prefix such as `0x`.
    fn radix(&mut self) -> Result<u32, Diagnostic> {
        let radix = match (self.byte(0), self.byte(1).to_ascii_lowercase()) {
            (b'0', b'x') => 16,
            (b'0', b'o') => 8,
            (b'0', b'b') => 2,
            _ => return Ok(10),
        };
        if !self.rest()[2..].trim_start_matches('_').starts_with(|c: char| c.is_digit(radix)) {
            return Ok(10);
        }
        self.at += 2;
        if radix == 2 {
            self.require(Extension::BinaryLiterals, "a binary literal", self.at - 2)?;
        }
        Ok(radix)
    }

    fn digits(&mut self, radix: u32) -> Result<Vec<u8>, Diagnostic> {
        let start = self.at;
        let run = self.take_while(|c| c.is_digit(radix) || c == '_').trim_end_matches('_');
        self.at = start + run.len();
        if run.contains('_') {
            self.require(Extension::NumericUnderscores, "an underscore in a number", start)?;
        }
        if run.len() > limits::DIGITS {
            self.at = start + 1;
            let title = format!("this number has more than the limit of {} digits", limits::DIGITS);
            return Err(self.error_since(start, title));
        }
        Ok(run.bytes().filter(|&byte| byte != b'_').collect())
    }

    fn exponent(&mut self, start: usize) -> Result<Option<i64>, Diagnostic> {
        let sign = self.byte(1);
        let first_digit = if matches!(sign, b'+' | b'-') { 2 } else { 1 };
        if !matches!(self.byte(0), b'e' | b'E') || !self.byte(first_digit).is_ascii_digit() {
            return Ok(None);
        }
        self.at += first_digit;
        let magnitude = self.digits(10)?.iter().try_fold(0, |value: i64, digit| {
            Some(value * 10 + i64::from(digit - b'0')).filter(|&value| value <= limits::EXPONENT)
        });
        let magnitude = magnitude.ok_or_else(|| {
            self.error_since(
                start,
                format!("the exponent is beyond the limit of {}", limits::EXPONENT),
            )
        })?;
        Ok(Some(if sign == b'-' { -magnitude } else { magnitude }))
    }

    fn require(&self, extension: Extension, what: &str, start: usize) -> Result<(), Diagnostic> {
        if self.extensions.has(extension) {
            return Ok(());
        }
        Err(extension.needed(what, Span::new(self.file, start..self.at)))
    }
}
