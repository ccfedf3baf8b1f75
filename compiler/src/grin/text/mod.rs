//! GRIN as text, for dumps and for tests. Tokens, types and literals are those of Core.
//!
//! ```text
//! data List = Nil | Cons(word, lazy)
//! entry main
//! static one = Cons(1, Nil)
//!
//! def main() { tail call length(@one, 0) }
//!
//! def length(list, n:word) {
//!   let cell:value = eval(list)
//!   case cell of {
//!     Nil { return(n) }
//!     Cons {
//!       let x:word, rest = fetch Cons(cell)
//!       let m:word = %+# (n, 1)
//!       tail call length(rest, m) } } }
//! ```
//!
//! A tag is a constructor, `[thunk f]`, `[unshared f]`, `[in_place f Con]`, or
//! `[closure f ARITY (REP, ...)]`. A variable without a representation is lazy.

mod parser;
mod printer;

pub use parser::parse;
