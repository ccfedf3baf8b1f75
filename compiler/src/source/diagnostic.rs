//! The one shape of every message about a rejected program.

use codespan_reporting::diagnostic::{self as report, Label};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};

use super::{Sources, Span};

/// Boxed, so that a `Result` holding one stays small.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    title: String,
    span: Span,
    label: String,
    related: Vec<(Span, String)>,
    notes: Vec<String>,
    hint: Option<String>,
}

impl Diagnostic {
    /// The title starts in lower case, has no full stop, and quotes code in backticks.
    pub fn new(title: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic(Box::new(Parts {
            title: title.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            hint: None,
        }))
    }

    /// A few words under the marked source.
    pub fn label(mut self, label: impl Into<String>) -> Diagnostic {
        self.0.label = label.into();
        self
    }

    /// Marks a second place, such as an earlier definition.
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.0.related.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// What to do about it.
    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The title, `file:line:column`, the source line, then the notes and the hint.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let Parts { title, span, label, related, notes, hint } = &*self.0;
        let is_showable = |span: Span| sources.lines(span).is_none_or(is_showable);
        let excerpt = (!is_showable(*span)).then(|| excerpt(sources, *span));
        let primary = sources
            .part(*span)
            .filter(|_| excerpt.is_none())
            .map(|part| Label::primary(part, span.range()).with_message(label));
        let secondary =
            related.iter().filter(|(span, _)| is_showable(*span)).filter_map(|(span, label)| {
                Some(Label::secondary(sources.part(*span)?, span.range()).with_message(label))
            });
        let hint = hint.iter().map(|hint| format!("hint: {hint}"));
        let report = report::Diagnostic::error()
            .with_message(title)
            .with_labels(primary.into_iter().chain(secondary).collect())
            .with_notes(excerpt.iter().chain(notes).cloned().chain(hint).collect());

        let config = Config { chars: Chars::ascii(), tab_width: 8, ..Config::default() };
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit(&mut buffer, &config, sources, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("error: {title}\n  --> {}\n", sources.position(*span)),
        }
    }
}

/// Lines longer than this, as generated code has, are quoted in part.
const LONGEST_LINE: usize = 400;

/// Control characters are not sent to a terminal.
fn is_showable(lines: &str) -> bool {
    let is_plain = |line: &str| !line.contains(|c: char| c.is_control() && c != '\t');
    lines.split('\n').all(|line| line.len() <= LONGEST_LINE && is_plain(line))
}

fn excerpt(sources: &Sources, span: Span) -> String {
    let rest = sources.text(span.file).get(span.start as usize..).unwrap_or_default();
    let start = rest.chars().take_while(|&c| c != '\n').take(60);
    let start: String =
        start.map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect();
    format!("at {}: {start}", sources.position(span))
}
