//! The table of loaded files, and positions in them.

use std::ops::Range;
use std::sync::OnceLock;

use codespan_reporting::files::{self, Files};

pub type FileId = u32;

/// A range of bytes in a file's text as the lexer sees it: decoded and preprocessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For what no file holds: a built-in name, a command-line flag.
    pub const NOWHERE: Span = Span { file: FileId::MAX, start: 0, end: 0 };

    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The smallest span that covers both, or `self` if they are in different files.
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A run of lines that came from one file. `#include` starts a new one.
#[derive(Debug)]
pub struct Segment {
    pub name: String,
    /// The byte of the preprocessed text at which the run begins.
    pub start: usize,
    /// The number, from one, that its first line has in the file `name`.
    pub first_line: usize,
}

#[derive(Debug)]
struct File {
    text: String,
    segments: Vec<Segment>,
    line_starts: OnceLock<Vec<usize>>,
}

impl File {
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| files::line_starts(&self.text).collect())
    }

    fn line_of(&self, byte: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= byte) - 1
    }
}

#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.add_preprocessed(text, vec![Segment { name, start: 0, first_line: 1 }])
    }

    /// `segments` are in order, and the first starts at byte zero.
    pub fn add_preprocessed(&mut self, text: String, segments: Vec<Segment>) -> FileId {
        self.files.push(File { text, segments, line_starts: OnceLock::new() });
        (self.files.len() - 1) as FileId
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file as usize].text
    }

    /// Where `span` starts, as `file:line:column`.
    pub fn position(&self, span: Span) -> String {
        let located = self.part(span).and_then(|part| {
            Some((self.name(part).ok()?, self.location(part, span.start as usize).ok()?))
        });
        match located {
            Some((name, at)) => format!("{name}:{}:{}", at.line_number, at.column_number),
            None => "<built in>".to_owned(),
        }
    }

    /// The whole lines that `span` touches.
    pub(super) fn lines(&self, span: Span) -> Option<&str> {
        let text = &self.files.get(span.file as usize)?.text;
        let start = text.get(..span.start as usize)?.rfind('\n').map_or(0, |newline| newline + 1);
        let after = text.get(span.end as usize..)?;
        text.get(start..span.end as usize + after.find('\n').unwrap_or(after.len()))
    }

    pub(super) fn part(&self, span: Span) -> Option<Part> {
        let segments = &self.files.get(span.file as usize)?.segments;
        let segment = segments.partition_point(|s| s.start <= span.start as usize) - 1;
        Some(Part { file: span.file as usize, segment })
    }
}

/// One segment of one file, which is a file of its own to the renderer.
#[derive(Clone, Copy, PartialEq)]
pub struct Part {
    file: usize,
    segment: usize,
}

impl<'a> Files<'a> for Sources {
    type FileId = Part;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, part: Part) -> Result<&'a str, files::Error> {
        Ok(&self.files[part.file].segments[part.segment].name)
    }

    fn source(&'a self, part: Part) -> Result<&'a str, files::Error> {
        Ok(&self.files[part.file].text)
    }

    fn line_index(&'a self, part: Part, byte: usize) -> Result<usize, files::Error> {
        Ok(self.files[part.file].line_of(byte))
    }

    fn line_number(&'a self, part: Part, line: usize) -> Result<usize, files::Error> {
        let file = &self.files[part.file];
        let segment = &file.segments[part.segment];
        Ok(segment.first_line + line.saturating_sub(file.line_of(segment.start)))
    }

    fn line_range(&'a self, part: Part, line: usize) -> Result<Range<usize>, files::Error> {
        let file = &self.files[part.file];
        let start = |line: usize| file.line_starts().get(line).copied().unwrap_or(file.text.len());
        Ok(start(line)..start(line + 1))
    }
}
