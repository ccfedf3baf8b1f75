//! Source files as people save them, and diagnostics that point into them.

pub mod cpp;
mod decode;
mod diagnostic;
mod files;
pub mod limits;
pub mod literate;

pub use decode::{INVALID_BYTE, decode, read};
pub use diagnostic::Diagnostic;
pub use files::{FileId, Sources, Span};
