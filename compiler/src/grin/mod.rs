//! GRIN: first-order code in which every allocation, evaluation and update is explicit.

mod analysis;
mod code;
mod edit;
mod liveness;
mod lower;
mod node;
pub mod passes;
mod program;
mod simplify;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod traverse;
mod verify;
mod workers;

pub use analysis::annotated;
pub use code::{Arm, Block, Call, Exit, FILLER, JoinPoint, Op, Pattern, Stmt};
pub use lower::lower;
pub use node::{Closure, Node, Tag, Thunk, Update};
pub use program::{Function, Program, Role};
pub use text::parse;
pub use traverse::atoms;
pub use verify::verify;

pub use crate::core::Atom;
