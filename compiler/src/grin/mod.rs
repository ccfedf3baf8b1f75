//! The grin intermediate language.

use crate::pass::Pass;
use crate::pipeline::Preset;

pub struct Program;

pub static SCHEDULE: &[(&Pass, Preset)] = &[];
