//! The flowgraph: basic blocks of three-address code on virtual registers.

mod code;
mod dataflow;
mod frames;
mod liveness;
mod lower;
mod object;
mod program;

pub use code::{Call, Callee, Exit, Instr, Label, Memory, Operand, Reg, Safepoint};
pub use frames::{Frame, Frames, pending_of};
pub use lower::lower;
pub use object::{Header, LAST_TAG, MAX_WORDS, Object, Shape};
pub use program::{Block, Function, Home, Kind, Program, Variable};

use crate::pass::Pass;
use crate::pipeline::Preset;

pub static SCHEDULE: &[(&Pass, Preset)] = &[];
