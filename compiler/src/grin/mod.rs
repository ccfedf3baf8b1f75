//! GRIN: first-order code in which every allocation, evaluation and update is explicit.

mod analysis;
mod code;
mod edit;
mod liveness;
mod lower;
mod node;
mod passes;
mod program;
mod simplify;
#[cfg(test)]
mod tests;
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
use crate::pass::Pass;
use crate::pipeline::Preset;

pub static SCHEDULE: &[(&Pass, Preset)] = &[
    (&passes::deforest::PASS, Preset::O2),
    (&passes::node_return::PASS, Preset::O2),
    (&passes::update_elim::PASS, Preset::O2),
    (&passes::unshared_tags::PASS, Preset::O2),
    (&passes::update_in_place::PASS, Preset::O2),
    (&passes::eval_inline::PASS, Preset::O2),
    (&passes::grin_inline::PASS, Preset::O2),
];
