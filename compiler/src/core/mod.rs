//! Core: a lazy functional language in which `let` allocates and `case` evaluates.

mod data;
mod expr;
pub mod passes;
mod prim;
mod program;
mod var;

pub use data::{Con, Constructor, Data, DataType, Field};
pub use expr::{Alt, Atom, Expr, JoinPoint, Lambda, Literal, Pattern};
pub use prim::{Effect, Prim};
pub use program::{Def, Origin, Program, Role};
pub use var::{Head, Inline, Rep, Ty, Var};
