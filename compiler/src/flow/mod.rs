//! The flowgraph: basic blocks of three-address code on virtual registers.

mod code;
mod dataflow;
mod expression;
mod frames;
mod heap_checks;
mod liveness;
mod loops;
mod lower;
mod object;
pub mod passes;
mod program;
mod rewriter;
#[cfg(test)]
mod tests;
mod text;
mod verify;

pub use code::{Call, Callee, Exit, Instr, Label, Memory, Operand, Reg, Safepoint};
pub use frames::{Frame, Frames, pending_of};
pub use lower::lower;
pub use object::{Header, LAST_TAG, MAX_WORDS, Object, Shape};
pub use program::{Block, Function, Home, Kind, Program, Variable};
pub use text::parse;
pub use verify::verify;
