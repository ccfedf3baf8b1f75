//! GRIN: first-order code in which every allocation, evaluation and update is explicit.

mod code;
mod lower;
mod node;
mod program;
mod text;
mod traverse;
mod verify;

pub use code::{Arm, Block, Call, Exit, FILLER, JoinPoint, Op, Pattern, Stmt};
pub use lower::lower;
pub use node::{Closure, Node, Tag, Thunk, Update};
pub use program::{Function, Program, Role};
pub use text::parse;
pub use traverse::atoms;
pub use verify::verify;

pub use crate::core::Atom;
use crate::pass::Pass;
use crate::pipeline::Preset;

pub static SCHEDULE: &[(&Pass, Preset)] = &[];
