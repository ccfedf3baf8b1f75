//! The flowgraph as text, for dumps and for tests. Tokens and literals are those of Core.
//!
//! ```text
//! entry main
//! static one = [con 2 0] 1 (1)
//!
//! def length(r0, r1:word) {
//! b0:
//!   goto b1
//! b1:
//!   r2 = eval r0
//!   switch r2 {1 -> b2, _ -> b3}
//! b2:
//!   return(r1)
//! b3:
//!   r0 = load r2 14
//!   r1:word = %+# (r1, 1)
//!   goto b1
//! }
//! ```
//!
//! A register is a pointer unless its assignments say otherwise. An object is a header, a tag and
//! fields. A header is `[con WORDS POINTERS NUMBER?]`, `[code WORDS POINTERS f]`,
//! `[selector POSITION f]`, `[hole WORDS]` or `[spent]`; `@one 1` points to a static object.

mod parser;
mod printer;

pub use parser::parse;

use super::Kind;

const KINDS: [(&str, Kind); 3] =
    [("word", Kind::Word), ("double", Kind::Double), ("float", Kind::Float)];
