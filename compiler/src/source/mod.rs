//! Source files as people save them, and diagnostics that point into them.

mod diagnostic;
mod files;

pub use diagnostic::Diagnostic;
pub use files::{FileId, Sources, Span};
