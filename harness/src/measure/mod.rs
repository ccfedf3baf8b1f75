//! Running the executables, and what comes of it.

mod outcome;

pub use outcome::{Source, Status};
