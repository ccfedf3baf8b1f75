//! Core: a lazy functional language in which `let` allocates and `case` evaluates.

mod data;
mod expr;
pub mod passes;
mod prim;
mod program;
mod signature;
mod simplifier;
#[cfg(test)]
pub mod testing;
pub mod text;
mod traverse;
mod var;
mod verify;

pub use data::{Con, Constructor, Data, DataType, Field};
pub use expr::{Alt, Atom, Binding, Expr, JoinPoint, Lambda, Literal, Pattern};
pub use prim::{Effect, Prim};
pub use program::{Def, Origin, Program, Role, companion};
pub use signature::{Demand, Returns, Signature, Signatures};
pub use simplifier::fold;
pub use text::parse;
pub use var::{Head, Inline, Rep, Ty, Var};
pub use verify::verify;
