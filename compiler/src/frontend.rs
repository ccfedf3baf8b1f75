//! The front end: from a main module to a Core program.

use std::path::PathBuf;

pub use crate::desugar::Extent;
pub use crate::resolve::Request;
use crate::source::{Diagnostic, Sources};
use crate::types::Checker;
use crate::{core, desugar, resolve};

/// Later errors are often consequences of the first ones.
const MAX_ERRORS_SHOWN: usize = 20;

pub struct Output {
    pub program: core::Program,
    /// Every user file that was read.
    pub sources: Vec<PathBuf>,
}

/// Why a program is not valid Haskell.
pub struct Rejection {
    sources: Box<Sources>,
    errors: Vec<Diagnostic>,
}

pub fn compile(request: &Request, extent: Extent) -> Result<Output, Rejection> {
    let mut sources = Box::<Sources>::default();
    let output = resolve::program(request, &mut sources).and_then(|resolved| {
        let checker = Checker::check_program(&resolved.modules, resolved.main, &sources)?;
        let program = desugar::desugar(checker, extent)?;
        Ok(Output { program, sources: resolved.files })
    });
    output.map_err(|errors| Rejection { sources, errors })
}

impl Rejection {
    pub fn render(&self, colour: bool) -> String {
        let shown = self.errors.iter().take(MAX_ERRORS_SHOWN);
        let mut text: String = shown.map(|error| error.render(&self.sources, colour)).collect();
        if self.errors.len() > MAX_ERRORS_SHOWN {
            text += &format!("and {} more errors\n", self.errors.len() - MAX_ERRORS_SHOWN);
        }
        text
    }
}

#[cfg(test)]
mod tests;
