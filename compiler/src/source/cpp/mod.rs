//! The C preprocessor, in the traditional mode that GHC runs it in.
//!
//! Every input line gives one output line, so positions only need mapping across `#include`.

mod condition;
mod macros;

use std::path::{Path, PathBuf};

use self::macros::Macros;
use super::files::Segment;
use super::{Diagnostic, FileId, Sources, Span, limits};

pub struct Options<'a> {
    /// `NAME` or `NAME=VALUE`.
    pub defines: &'a [String],
    /// Searched after the folder of the including file.
    pub include: &'a [PathBuf],
}

/// Adds the preprocessed text to `sources`, and each included file to `included`.
pub fn preprocess(
    path: &Path,
    text: &str,
    options: &Options<'_>,
    sources: &mut Sources,
    included: &mut Vec<PathBuf>,
) -> Result<FileId, Diagnostic> {
    let mut macros = Macros::predefined();
    for define in options.defines {
        let (name, value) = define.split_once('=').unwrap_or((define, "1"));
        macros
            .define(&format!("{name} {value}"))
            .map_err(|cause| Diagnostic::new(format!("in `-D{define}`: {cause}"), Span::NOWHERE))?;
    }
    let mut preprocessor = Preprocessor {
        macros,
        include: options.include,
        sources,
        included,
        output: String::with_capacity(text.len()),
        segments: Vec::new(),
        depth: 0,
    };
    preprocessor.file(path, text)?;
    let Preprocessor { output, segments, .. } = preprocessor;
    Ok(sources.add_preprocessed(output, segments))
}

struct Preprocessor<'a> {
    macros: Macros,
    include: &'a [PathBuf],
    sources: &'a mut Sources,
    included: &'a mut Vec<PathBuf>,
    output: String,
    segments: Vec<Segment>,
    depth: usize,
}

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    start: usize,
    active: bool,
    /// No later branch may be taken.
    decided: bool,
    seen_else: bool,
}

impl Preprocessor<'_> {
    fn file(&mut self, path: &Path, text: &str) -> Result<(), Diagnostic> {
        let mut open: Vec<Conditional> = Vec::new();
        let mut line = 1;
        let mut start = 0;
        self.start_segment(path, line);
        while start < text.len() {
            let rest = &text[start..];
            self.macros.set_position(path, line);
            let step = self
                .line(rest, start, &mut open)
                .map_err(|cause| self.error(cause, path, text, start));
            let (length, include) = step?;
            let lines = rest[..length].matches('\n').count() + 1;
            self.output.extend(std::iter::repeat_n('\n', lines));
            line += lines;
            if let Some(operand) = include {
                let (found, inner) = self
                    .read_include(path, &operand)
                    .map_err(|cause| self.error(cause, path, text, start))?;
                self.depth += 1;
                self.file(&found, &inner)?;
                self.depth -= 1;
                self.start_segment(path, line);
            }
            start += length + 1;
        }
        match open.pop() {
            Some(last) => Err(self.error("this has no `#endif`".into(), path, text, last.start)),
            None => Ok(()),
        }
    }

    /// Handles the logical line that `rest` starts with. Gives its length without the final
    /// newline, and the operand of an `#include` that is to be followed.
    fn line(
        &mut self,
        rest: &str,
        start: usize,
        open: &mut Vec<Conditional>,
    ) -> Result<(usize, Option<String>), String> {
        let active = open.last().is_none_or(|conditional| conditional.active);
        let after_hash = rest.strip_prefix('#').map(|after| after.trim_start_matches([' ', '\t']));
        let name = after_hash.map_or("", macros::leading_word);
        let is_directive = DIRECTIVES.contains(&name);
        if !is_directive {
            let length = if active {
                self.macros.expand_line(rest, &mut self.output)?
            } else {
                rest.find('\n').unwrap_or(rest.len())
            };
            return Ok((length, None));
        }
        let (directive, length) = macros::directive_text(rest)?;
        let operand = directive[1..].trim_start()[name.len()..].trim();
        match name {
            "if" | "ifdef" | "ifndef" => {
                let holds = active && self.holds(name, operand)?;
                let decided = holds || !active;
                open.push(Conditional { start, active: holds, decided, seen_else: false });
            }
            "elif" | "else" => {
                let last = open.last_mut().ok_or_else(|| format!("`#{name}` without `#if`"))?;
                if last.seen_else {
                    return Err(format!("`#{name}` after `#else`"));
                }
                last.seen_else = name == "else";
                last.active = !last.decided && (last.seen_else || self.holds("if", operand)?);
                last.decided |= last.active;
            }
            "endif" => {
                open.pop().ok_or("`#endif` without `#if`")?;
            }
            _ if !active => {}
            "define" => self.macros.define(operand)?,
            "undef" => self.macros.undefine(macros::leading_word(operand)),
            "error" => return Err(format!("#error {operand}")),
            "include" => return Ok((length, Some(operand.to_owned()))),
            _ => {}
        }
        Ok((length, None))
    }

    fn holds(&mut self, directive: &str, operand: &str) -> Result<bool, String> {
        if directive == "if" {
            return condition::holds(operand, &mut self.macros);
        }
        match macros::leading_word(operand) {
            "" => Err(format!("`#{directive}` needs the name of a macro")),
            name => Ok(self.macros.is_defined(name) == (directive == "ifdef")),
        }
    }

    fn read_include(&mut self, from: &Path, operand: &str) -> Result<(PathBuf, String), String> {
        if self.depth >= limits::PREPROCESSOR_NESTING {
            return Err(format!("`#include` is nested more than {} deep", self.depth));
        }
        let operand = self.macros.expand_unless_quoted(operand)?;
        let between = |open, close| Some(operand.trim().strip_prefix(open)?.split_once(close)?.0);
        let name = between('"', '"')
            .or_else(|| between('<', '>'))
            .ok_or("`#include` needs a file name in double quotes")?;
        let folders = from.parent().into_iter().chain(self.include.iter().map(PathBuf::as_path));
        let found = folders.map(|folder| folder.join(name)).find(|path| path.is_file());
        let found = found.ok_or_else(|| {
            format!("cannot find `{name}` beside this file or in a folder given with `-I`")
        })?;
        let text = super::read(&found)?;
        self.macros.spend(text.len() + COST_OF_OPENING)?;
        if !self.included.contains(&found) {
            self.included.push(found.clone());
        }
        Ok((found, text))
    }

    fn start_segment(&mut self, path: &Path, first_line: usize) {
        let name = path.display().to_string();
        self.segments.push(Segment { name, start: self.output.len(), first_line });
    }

    /// Marks the line of `text` that begins at `start`.
    fn error(&mut self, title: String, path: &Path, text: &str, start: usize) -> Diagnostic {
        let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let file = self.sources.add(path.display().to_string(), text.to_owned());
        Diagnostic::new(title, Span::new(file, start..end))
    }
}

/// Any other line that starts with `#` is Haskell, such as the `#-}` that ends a pragma.
const DIRECTIVES: [&str; 13] = [
    "if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "error", "include",
    "warning", "pragma", "line",
];

/// Counted against the size limit, so that small files cannot include one another without end.
const COST_OF_OPENING: usize = 1024;

#[cfg(test)]
mod tests;
