//! Core as text, for dumps and for tests.
//!
//! ```text
//! data Int = I#(word)
//! data List = Nil | Cons(lazy, lazy)
//! entry length
//!
//! def length = \list n:word ->
//!   case list of {
//!     Nil -> I# n;
//!     Cons x rest ->
//!       case %+# n 1 as m:word of _ ->
//!       length rest m }
//! ```
//!
//! A binder may be followed by `:REP`, `::TYPE` and `[inline]` or `[noinline]`. Without a
//! representation it is lazy, except that a case binder is a value and a pattern variable is
//! what its field is. A name in backquotes may hold any character, and `@` marks a global that
//! shares its name with a constructor.

mod lexer;
mod parser;
mod printer;

pub use lexer::Token;
pub use parser::{Parsed, Parser, inline, parse};
pub use printer::{data_type, literal, marks, name, pragma, primitive, rep};

use super::Rep;

const KEYWORDS: &[&str] = &[
    "_", "as", "case", "data", "def", "entry", "in", "join", "joinrec", "jump", "let", "letrec",
    "of", "void",
];

const REPS: &[(&str, Rep)] = &[
    ("lazy", Rep::Lazy),
    ("value", Rep::Value),
    ("word", Rep::Word),
    ("double", Rep::Double),
    ("float", Rep::Float),
    ("state", Rep::Void),
];

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | '$')
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$' | '\'' | '#' | '.' | '@')
}
