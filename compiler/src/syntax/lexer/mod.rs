//! From text to tokens, in one pass. Layout is left to the parser.

mod number;
mod text;

use super::ast::Literal;
use super::token::{Kind, Token};
use super::{Extension, Extensions};
use crate::source::{Diagnostic, FileId, INVALID_BYTE, Span};

pub struct Tokens {
    /// The last is `EndOfFile`.
    pub tokens: Vec<Token>,
    pub literals: Vec<Literal>,
}

pub fn lex(text: &str, file: FileId, extensions: Extensions) -> Result<Tokens, Diagnostic> {
    let mut lexer = Lexer {
        text,
        file,
        extensions,
        at: 0,
        starts_line: true,
        measured: (0, 1),
        open_brackets: Vec::new(),
        output: Tokens { tokens: Vec::with_capacity(text.len() / 4), literals: Vec::new() },
    };
    while lexer.at < text.len() {
        lexer.step()?;
    }
    let end = lexer.output.tokens.last().map_or(0, |last| last.end);
    lexer.output.tokens.push(Token {
        kind: Kind::EndOfFile,
        starts_line: true,
        start: end,
        end,
        column: 0,
        link: 0,
    });
    Ok(lexer.output)
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    extensions: Extensions,
    at: usize,
    starts_line: bool,
    /// A byte at or before the next token, and its column.
    measured: (usize, u32),
    open_brackets: Vec<usize>,
    output: Tokens,
}

impl<'a> Lexer<'a> {
    fn step(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        match self.text.as_bytes()[start] {
            b' ' | b'\t' => self.at += 1,
            b'\n' => {
                self.at += 1;
                self.starts_line = true;
                self.measured = (self.at, 1);
            }
            b'(' if self.opens_unboxed_tuple() => self.open(Kind::OpenUnboxed, 2),
            b'#' if self.byte(1) == b')' && self.innermost() == Some(Kind::OpenUnboxed) => {
                self.close(Kind::CloseUnboxed, 2);
            }
            b'#' if start == 0 && self.byte(1) == b'!' => self.skip_line(),
            b'{' if self.byte(1) == b'-' => self.block_comment()?,
            b'(' => self.open(Kind::OpenParen, 1),
            b'[' => self.open(Kind::OpenBracket, 1),
            b'{' => self.open(Kind::OpenBrace, 1),
            b')' => self.close(Kind::CloseParen, 1),
            b']' => self.close(Kind::CloseBracket, 1),
            b'}' => self.close(Kind::CloseBrace, 1),
            b',' => self.punctuation(Kind::Comma, 1),
            b';' => self.punctuation(Kind::Semicolon, 1),
            b'`' => self.punctuation(Kind::Backquote, 1),
            b'0'..=b'9' => self.literal(Self::number)?,
            b'"' => self.literal(Self::string)?,
            b'\'' => self.literal(Self::character)?,
            b'-' if self.starts_negative_unboxed_number() => self.literal(Self::number)?,
            _ => match self.char() {
                Some(c) if c.is_uppercase() => self.qualified_name(),
                Some(c) if c.is_alphabetic() || c == '_' => {
                    let kind = Kind::of_word(self.word());
                    self.push(kind, start, 0);
                }
                Some(c) if is_symbol(c) => self.operator(),
                Some(c) if c.is_whitespace() => self.at += c.len_utf8(),
                _ => return Err(self.stray_character()),
            },
        }
        Ok(())
    }

    fn opens_unboxed_tuple(&self) -> bool {
        self.extensions.has(Extension::UnboxedTuples)
            && self.byte(1) == b'#'
            && !self.rest()[2..].starts_with(|c| is_symbol(c) || c == ')')
    }

    fn innermost(&self) -> Option<Kind> {
        self.open_brackets.last().map(|&index| self.output.tokens[index].kind)
    }

    fn open(&mut self, kind: Kind, length: usize) {
        self.open_brackets.push(self.output.tokens.len());
        self.punctuation(kind, length);
    }

    fn close(&mut self, kind: Kind, length: usize) {
        if self.innermost().and_then(Kind::closer) == Some(kind)
            && let Some(opener) = self.open_brackets.pop()
        {
            self.output.tokens[opener].link = self.output.tokens.len() as u32;
        }
        self.punctuation(kind, length);
    }

    fn punctuation(&mut self, kind: Kind, length: usize) {
        self.at += length;
        self.push(kind, self.at - length, 0);
    }

    fn literal(
        &mut self,
        read: fn(&mut Self) -> Result<Literal, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let start = self.at;
        let literal = read(self)?;
        self.push(Kind::Literal, start, self.output.literals.len());
        self.output.literals.push(literal);
        Ok(())
    }

    fn word(&mut self) -> &'a str {
        let start = self.at;
        self.take_while(is_word);
        if self.extensions.has(Extension::MagicHash) {
            self.take_while(|c| c == '#');
        }
        &self.text[start..self.at]
    }

    fn qualified_name(&mut self) {
        let start = self.at;
        let mut name_start = start;
        let kind = loop {
            if self.word().ends_with('#') || self.byte(0) != b'.' {
                break Kind::ConId;
            }
            let dot = self.at;
            self.at += 1;
            let kind = match self.char() {
                Some(c) if c.is_uppercase() => {
                    name_start = self.at;
                    continue;
                }
                Some(c) if c.is_alphabetic() || c == '_' => Kind::of_word(self.word()),
                Some(c) if is_symbol(c) => Kind::of_symbol(self.take_while(is_symbol), false),
                _ => Kind::ConId,
            };
            if matches!(kind, Kind::VarId | Kind::VarSym | Kind::ConSym) {
                name_start = dot + 1;
                break kind;
            }
            self.at = dot;
            break Kind::ConId;
        };
        self.push(kind, start, name_start - start);
    }

    fn operator(&mut self) {
        let start = self.at;
        let symbol = self.take_while(is_symbol);
        if symbol.len() >= 2 && symbol.bytes().all(|byte| byte == b'-') {
            return self.skip_line();
        }
        let kind = Kind::of_symbol(symbol, self.extensions.has(Extension::UnicodeSyntax));
        self.push(kind, start, 0);
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        let Some(length) = block_comment_length(self.rest()) else {
            let span = Span::new(self.file, start..start + 2);
            return Err(Diagnostic::new("this comment has no closing `-}`", span)
                .note("comments nest, so each `{-` inside it needs a `-}` of its own"));
        };
        if self.byte(2) == b'#' {
            self.inline_pragma(start + length);
        }
        self.at = start + length;
        Ok(())
    }

    /// Any other pragma is a comment. So is `NOINLINE [1] f`, which only delays inlining.
    fn inline_pragma(&mut self, end: usize) {
        let start = self.at;
        self.at += "{-#".len();
        self.take_while(char::is_whitespace);
        let kind = match self.take_while(is_word).to_ascii_uppercase().as_str() {
            "INLINE" => Kind::InlinePragma,
            "NOINLINE" | "NOTINLINE" => Kind::NoInlinePragma,
            _ => return,
        };
        let Some(operands) = self.text[self.at..end].strip_suffix("#-}") else { return };
        let head = operands.trim_end().trim_end_matches(')').trim_end();
        let name = head.rsplit(|c: char| c.is_whitespace() || "(]".contains(c)).next();
        let name = name.unwrap_or_default();
        if name.is_empty() || (kind == Kind::NoInlinePragma && operands.contains('[')) {
            return;
        }
        let name_end = self.at + head.len();
        self.push(kind, start, 0);
        self.at = name_end;
        self.push(Kind::VarId, name_end - name.len(), 0);
    }

    fn push(&mut self, kind: Kind, start: usize, link: usize) {
        let (from, mut column) = self.measured;
        for &byte in &self.text.as_bytes()[from..start] {
            column = match byte {
                b'\n' => 1,
                b'\t' => column.next_multiple_of(8) + 1,
                0x80..=0xBF => column,
                _ => column + 1,
            };
        }
        self.measured = (start, column);
        self.output.tokens.push(Token {
            kind,
            starts_line: std::mem::take(&mut self.starts_line),
            start: start as u32,
            end: self.at as u32,
            column,
            link: link as u32,
        });
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn char(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Zero past the end.
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn error_since(&self, start: usize, title: impl Into<String>) -> Diagnostic {
        Diagnostic::new(title, Span::new(self.file, start..self.at))
    }

    fn stray_character(&mut self) -> Diagnostic {
        let start = self.at;
        let stray = self.char().unwrap_or(INVALID_BYTE);
        self.at = (start + stray.len_utf8()).min(self.text.len());
        match stray {
            INVALID_BYTE => self
                .error_since(start, "this is not valid UTF-8")
                .note("bytes in another encoding are accepted only in comments")
                .hint("save the file as UTF-8"),
            '‘' | '’' | '“' | '”' => self
                .error_since(start, format!("`{stray}` is a typographic quotation mark"))
                .hint("Haskell uses the plain `\"` and `'`"),
            _ => self.error_since(start, format!("unexpected character U+{:04X}", stray as u32)),
        }
    }
}

/// The length of the nested comment that `text` starts with, if it has one and it is closed.
pub fn block_comment_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut depth, mut at) = (0, 0);
    loop {
        match bytes.get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            _ if depth == 0 => return None,
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\u{300}'..='\u{36F}')
}

fn is_symbol(c: char) -> bool {
    match c {
        '!' | '#' | '$' | '%' | '&' | '*' | '+' | '.' | '/' | '<' | '=' | '>' | '?' | '@' => true,
        '\\' | '^' | '|' | '-' | '~' | ':' => true,
        // Latin-1 signs, daggers and bullets, and the blocks of arrows, operators and shapes.
        '¡'..='©' | '¬' | '®'..='±' | '¶' | '·' | '¿' | '×' | '÷' | '†'..='‧' | '€' => {
            true
        }
        '←'..='⏿' | '─'..='❧' | '⟀'..='⯿' => true,
        _ => false,
    }
}
