//! GRIN: first-order code in which every allocation, evaluation and update is explicit.

mod code;
mod node;
mod program;

pub use code::{Arm, Block, Call, Exit, JoinPoint, Op, Pattern, Stmt};
pub use node::{Closure, Node, Tag, Thunk, Update};
pub use program::{Function, Program, Role};

pub use crate::core::Atom;
use crate::pass::Pass;
use crate::pipeline::Preset;

pub static SCHEDULE: &[(&Pass, Preset)] = &[];
