//! The integer expressions of `#if` and `#elif`.

use super::macros::{COMMENT, Macros, leading_word};
use crate::source::limits;

pub fn holds(text: &str, macros: &mut Macros) -> Result<bool, String> {
    let expanded = macros.expand(&replace_defined(&text.replace(COMMENT, " "), macros)?)?;
    let mut reader = Reader { rest: &expanded, depth: 0 };
    let value = reader.conditional()?;
    if !reader.rest.trim().is_empty() {
        return Err(reader.unexpected());
    }
    value.map(|value| value != 0).ok_or_else(|| "division by zero in `#if`".to_owned())
}

fn replace_defined(text: &str, macros: &Macros) -> Result<String, String> {
    let mut result = String::new();
    let mut reader = Reader { rest: text, depth: 0 };
    while let Some(first) = reader.rest.chars().next() {
        let word = leading_word(reader.rest);
        let (piece, rest) = reader.rest.split_at(word.len().max(first.len_utf8()));
        reader.rest = rest;
        if word != "defined" {
            result.push_str(piece);
            continue;
        }
        let parenthesised = reader.eat("(");
        let name = reader.word()?;
        if parenthesised {
            reader.expect(")")?;
        }
        result.push_str(if macros.is_defined(name) { " 1 " } else { " 0 " });
    }
    Ok(result)
}

/// `None` after a division by zero, which only matters if the value is needed.
type Value = Option<i64>;

/// With their precedences. One that begins another comes after it.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("==", 6),
    ("!=", 6),
    ("<<", 8),
    (">>", 8),
    ("<=", 7),
    (">=", 7),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn conditional(&mut self) -> Result<Value, String> {
        let test = self.binary(0)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let yes = self.nested(Self::conditional)?;
        self.expect(":")?;
        let no = self.nested(Self::conditional)?;
        Ok(test.and_then(|test| if test != 0 { yes } else { no }))
    }

    fn binary(&mut self, above: u8) -> Result<Value, String> {
        let mut left = self.unary()?;
        loop {
            let rest = self.rest.trim_start();
            match OPERATORS.iter().find(|(operator, _)| rest.starts_with(operator)) {
                Some(&(operator, precedence)) if precedence > above => {
                    self.rest = &rest[operator.len()..];
                    let right = self.binary(precedence)?;
                    left = left.and_then(|left| apply(operator, left, right));
                }
                _ => return Ok(left),
            }
        }
    }

    fn unary(&mut self) -> Result<Value, String> {
        if self.eat("(") {
            let value = self.nested(Self::conditional)?;
            return self.expect(")").map(|()| value);
        }
        let Some(operator) = ["!", "~", "-", "+"].into_iter().find(|sign| self.eat(sign)) else {
            return number(self.word()?).map(Some);
        };
        Ok(self.nested(Self::unary)?.map(|value| match operator {
            "!" => i64::from(value == 0),
            "~" => !value,
            "-" => value.wrapping_neg(),
            _ => value,
        }))
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Value, String>) -> Result<Value, String> {
        if self.depth >= limits::PREPROCESSOR_NESTING {
            return Err(format!("the condition is nested more than {} deep", self.depth));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn word(&mut self) -> Result<&'a str, String> {
        let word = leading_word(self.rest.trim_start());
        if word.is_empty() {
            return Err(self.unexpected());
        }
        self.eat(word);
        Ok(word)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, text: &str) -> Result<(), String> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> String {
        match self.rest.trim_start().chars().next() {
            Some(next) => format!("unexpected `{next}` in the condition of `#if`"),
            None => "the condition of `#if` is incomplete".to_owned(),
        }
    }
}

/// A name that is not a macro is zero.
fn number(word: &str) -> Result<i64, String> {
    if !word.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(0);
    }
    let lower = word.to_ascii_lowercase();
    let digits = lower.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    }
    .map_err(|_| format!("`{word}` is not an integer that `#if` can use"))
}

fn apply(operator: &str, left: i64, right: Value) -> Value {
    Some(match operator {
        "||" => i64::from(left != 0 || right? != 0),
        "&&" => i64::from(left != 0 && right? != 0),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => i64::from(left == right?),
        "!=" => i64::from(left != right?),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "<=" => i64::from(left <= right?),
        ">=" => i64::from(left >= right?),
        "<" => i64::from(left < right?),
        ">" => i64::from(left > right?),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
