//! A recursive-descent parser that never backtracks.
//!
//! Where a pattern and an expression begin alike, it looks ahead over the tokens outside brackets,
//! which keeps it linear. Operators stay in flat chains until the resolver knows their fixities.

mod atom;
mod binding;
mod class;
mod data;
mod errors;
mod expr;
mod layout;
mod module;
mod name;
mod pattern;
mod types;

use self::layout::Layout;
use super::ast::{Literal, Module};
use super::lexer::{Tokens, lex};
use super::token::{Kind, Token};
use super::{Extension, Extensions};
use crate::source::{Diagnostic, FileId, Span, limits};

type Parsed<T> = Result<T, Diagnostic>;

/// A file without a header is the module `Main`.
pub fn parse(text: &str, file: FileId, extensions: Extensions) -> Parsed<Module> {
    let Tokens { tokens, literals } = lex(text, file, extensions)?;
    let layout = Layout::default();
    Parser { text, file, extensions, tokens, literals, at: 0, layout, depth: 0 }.module()
}

struct Parser<'a> {
    text: &'a str,
    file: FileId,
    extensions: Extensions,
    tokens: Vec<Token>,
    literals: Vec<Literal>,
    at: usize,
    layout: Layout,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The next token of the file, whatever layout puts before it.
    fn token(&self) -> Token {
        self.tokens[self.at]
    }

    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.start as usize..token.end as usize]
    }

    fn span_of(&self, token: Token) -> Span {
        Span { file: self.file, start: token.start, end: token.end }
    }

    fn span(&self) -> Span {
        self.span_of(self.token())
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        Span { end: self.tokens[self.at.saturating_sub(1)].end.max(start.start), ..start }
    }

    fn bump(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: Kind, expected: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(expected)) }
    }

    /// For words and operators that are special only in some places, such as `as` and `!`.
    fn is(&self, text: &str) -> bool {
        matches!(self.peek(), Kind::VarId | Kind::VarSym) && self.text_of(self.token()) == text
    }

    fn eat_word(&mut self, text: &str) -> bool {
        let found = self.is(text);
        if found {
            self.bump();
        }
        found
    }

    /// The next token must be a literal.
    fn literal(&mut self) -> Literal {
        let index = self.token().link as usize;
        self.bump();
        std::mem::replace(&mut self.literals[index], Literal::Char(0))
    }

    fn require(&self, extension: Extension, what: &str, span: Span) -> Parsed<()> {
        if self.extensions.has(extension) { Ok(()) } else { Err(extension.needed(what, span)) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            let title = format!("this is nested deeper than the limit of {}", limits::NESTING);
            return Err(Diagnostic::new(title, self.span()));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Adds to a sequence that later stages turn into a tree as deep as it is long.
    fn push<T>(&self, items: &mut Vec<T>, item: T) -> Parsed<()> {
        self.check_length(items.len())?;
        items.push(item);
        Ok(())
    }

    fn check_length(&self, before: usize) -> Parsed<()> {
        if before < limits::SEQUENCE {
            return Ok(());
        }
        let title = format!("this sequence is longer than the limit of {}", limits::SEQUENCE);
        Err(Diagnostic::new(title, self.span()).hint("split it into several definitions"))
    }

    fn check_tuple(&self, components: usize, span: Span) -> Parsed<()> {
        if components <= limits::TUPLE {
            return Ok(());
        }
        Err(Diagnostic::new(format!("a tuple has at most {} components", limits::TUPLE), span))
    }

    /// Items for as long as `starts` holds.
    fn many<T>(
        &mut self,
        starts: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while starts(self) {
            let next = item(self)?;
            self.push(&mut items, next)?;
        }
        Ok(items)
    }

    /// One item or more.
    fn separated<T>(
        &mut self,
        separator: Kind,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            let next = item(self)?;
            self.push(&mut items, next)?;
        }
        Ok(items)
    }

    /// The next token must be an opening bracket.
    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opener = self.token();
        self.bump();
        let suspends_layout = opener.kind == Kind::OpenBrace;
        if suspends_layout {
            self.layout.suspend();
        }
        let result = self.nested(inside)?;
        if Some(self.peek()) != opener.kind.closer() {
            return Err(self.unclosed(opener));
        }
        if suspends_layout {
            self.layout.close();
        }
        self.bump();
        Ok(result)
    }

    /// Any number of items between commas, in the bracket that comes next.
    fn bracketed_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let closer = self.token().kind.closer();
        self.bracketed(|parser| {
            if Some(parser.peek()) == closer {
                return Ok(Vec::new());
            }
            parser.separated(Kind::Comma, item)
        })
    }

    /// Like `bracketed_list`, within the limit on tuples.
    fn components<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let start = self.span();
        let items = self.bracketed_list(item)?;
        self.check_tuple(items.len(), start)?;
        Ok(items)
    }
}
