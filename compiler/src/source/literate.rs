//! Literate Haskell, with `>` marks or `\begin{code}`. Code keeps its line and column.

use super::{Diagnostic, Sources, Span};

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Blank,
    Prose,
    Marked,
}

/// The program in `text`. With `keep_directives`, lines that start with `#` are left for CPP.
pub fn code(
    name: &str,
    text: &str,
    keep_directives: bool,
    sources: &mut Sources,
) -> Result<String, Diagnostic> {
    let mut span_of = |start: usize, line: &str| {
        let file = sources.add(name.to_owned(), text.to_owned());
        Span::new(file, start..start + line.trim_end().len())
    };
    let mut code = String::with_capacity(text.len());
    let mut open_block = None;
    let mut previous = Line::Blank;
    let mut continues_directive = false;
    let mut start = 0;
    for line in text.split('\n') {
        let mut kind = Line::Blank;
        if open_block.is_some() {
            if line.starts_with("\\end{code}") {
                open_block = None;
            } else {
                code.push_str(line);
            }
        } else if line.starts_with('#') || continues_directive {
            continues_directive = line.ends_with('\\');
            if keep_directives {
                code.push_str(line);
            }
        } else if let Some(rest) = line.strip_prefix('>') {
            kind = Line::Marked;
            code.push(' ');
            code.push_str(rest);
        } else if line.trim() == "\\begin{code}" {
            open_block = Some((start, line));
        } else if !line.trim().is_empty() {
            kind = Line::Prose;
        }
        if matches!((previous, kind), (Line::Prose, Line::Marked) | (Line::Marked, Line::Prose)) {
            return Err(Diagnostic::new("code and prose on adjacent lines", span_of(start, line))
                .hint("start every line of code with `>`, and leave a blank line around prose"));
        }
        previous = kind;
        start += line.len() + 1;
        if start <= text.len() {
            code.push('\n');
        }
    }
    match open_block {
        Some((start, line)) => {
            Err(Diagnostic::new("`\\begin{code}` has no `\\end{code}`", span_of(start, line)))
        }
        None => Ok(code),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_styles_keep_lines_and_columns() {
        let text = "Prose\n\n> a = 1\n#if X\n\\begin{code}\nb = 2\n\\end{code}\nMore";
        let code = |cpp| code("A.lhs", text, cpp, &mut Sources::default()).unwrap();
        assert_eq!(code(false), "\n\n  a = 1\n\n\nb = 2\n\n");
        assert_eq!(code(true), "\n\n  a = 1\n#if X\n\nb = 2\n\n");
    }
}
