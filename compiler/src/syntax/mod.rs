//! From text to a syntax tree: file-header pragmas, tokens, layout and the grammar.

pub mod ast;
mod extension;
mod header;
mod lexer;
pub mod names;
mod parser;
mod token;

pub use extension::{Extension, Extensions};
pub use header::Settings;
pub use parser::parse;
