//! The `LANGUAGE` and `OPTIONS_GHC` pragmas at the top of a file, which decide how it is read.

use super::lexer::block_comment_length;
use super::{Extension, Extensions};
use crate::source::{Diagnostic, FileId, Span};

#[derive(Clone, Debug)]
pub struct Settings {
    pub extensions: Extensions,
    /// Macros for CPP, as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
}

impl Settings {
    /// Applies the pragmas before the first token of `text`, or before its first CPP directive.
    pub fn with_header(mut self, text: &str, file: FileId) -> Result<Settings, Diagnostic> {
        let mut rest = text;
        loop {
            rest = rest.trim_start();
            if rest.starts_with("--") || rest.starts_with("#!") {
                rest = rest.split_once('\n').map_or("", |(_, after)| after);
                continue;
            }
            let Some(length) = block_comment_length(rest) else { return Ok(self) };
            let start = text.len() - rest.len();
            if let Some(inner) = rest[..length].strip_prefix("{-#") {
                let inner = inner.strip_suffix("#-}").unwrap_or(inner);
                self.pragma(&words(inner, Span::new(file, start + 3..start + length)))?;
            }
            rest = &rest[length..];
        }
    }

    fn pragma(&mut self, words: &[(&str, Span)]) -> Result<(), Diagnostic> {
        let Some(((keyword, _), operands)) = words.split_first() else { return Ok(()) };
        for &(word, span) in operands {
            match keyword.to_ascii_uppercase().as_str() {
                "LANGUAGE" => self.extensions.switch(word, span)?,
                "OPTIONS" | "OPTIONS_GHC" => self.flag(word, span)?,
                _ => break,
            }
        }
        Ok(())
    }

    /// Other flags steer GHC's warnings and optimiser, and do not change the language.
    fn flag(&mut self, flag: &str, span: Span) -> Result<(), Diagnostic> {
        match flag.split_at_checked(2) {
            Some(("-X", name)) => self.extensions.switch(name, span)?,
            Some(("-D", define)) => self.defines.push(define.to_owned()),
            _ if flag == "-cpp" => self.extensions = self.extensions.with(&[Extension::CPP]),
            _ if flag == "-fglasgow-exts" => self.extensions.switch("GlasgowExts", span)?,
            _ => {}
        }
        Ok(())
    }
}

/// Splits `text`, which begins where `whole` does, at spaces and commas, and drops comments.
fn words(text: &str, whole: Span) -> Vec<(&str, Span)> {
    let is_separator = |c: char| c.is_whitespace() || c == ',';
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches(is_separator);
    while !rest.is_empty() {
        let length = if rest.starts_with("--") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(length) = block_comment_length(rest) {
            length
        } else {
            let length = rest.find(is_separator).unwrap_or(rest.len());
            let start = whole.start as usize + text.len() - rest.len();
            words.push((&rest[..length], Span::new(whole.file, start..start + length)));
            length
        };
        rest = rest[length..].trim_start_matches(is_separator);
    }
    words
}
