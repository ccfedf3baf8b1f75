//! Character and string literals.

use super::Lexer;
use crate::source::{Diagnostic, INVALID_BYTE};
use crate::syntax::Extension;
use crate::syntax::ast::Literal;

/// The names of the codes from zero. `SOH` comes before `SO`, which begins it.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

impl Lexer<'_> {
    pub(super) fn character(&mut self) -> Result<Literal, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let code = match self.char() {
            None | Some('\n' | '\'') => None,
            Some(c) => Some(self.element(c)?),
        };
        let (Some(code), b'\'') = (code, self.byte(0)) else {
            return Err(self
                .error_since(start, "a character literal holds exactly one character")
                .hint("a string is written in double quotes, as \"abc\""));
        };
        self.at += 1;
        Ok(if self.eat_hash() { Literal::UnboxedChar(code) } else { Literal::Char(code) })
    }

    pub(super) fn string(&mut self) -> Result<Literal, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let mut codes = Vec::new();
        loop {
            match (self.char(), self.byte(1)) {
                (None | Some('\n'), _) => {
                    return Err(self
                        .error_since(start, "this string has no closing `\"` on its line")
                        .hint("to go on to the next line, end this one and start that with `\\`"));
                }
                (Some('"'), _) => break,
                (Some('\\'), b'&') => self.at += 2,
                (Some('\\'), next) if char::from(next).is_ascii_whitespace() => self.gap()?,
                (Some(c), _) => codes.push(self.element(c)?),
            }
        }
        self.at += 1;
        if !self.eat_hash() {
            return Ok(Literal::String(codes));
        }
        let bytes = codes.into_iter().map(u8::try_from).collect::<Result<_, _>>();
        bytes.map(Literal::UnboxedString).map_err(|_| {
            self.error_since(start, "an unboxed string holds only characters up to '\\255'")
        })
    }

    fn eat_hash(&mut self) -> bool {
        let found = self.byte(0) == b'#' && self.extensions.has(Extension::MagicHash);
        self.at += usize::from(found);
        found
    }

    fn gap(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        self.at += 1;
        self.take_while(char::is_whitespace);
        if self.byte(0) != b'\\' {
            return Err(self.error_since(start, "a gap in a string must end with a second `\\`"));
        }
        self.at += 1;
        Ok(())
    }

    /// One character or escape, which starts with `first`.
    fn element(&mut self, first: char) -> Result<u32, Diagnostic> {
        let start = self.at;
        if first == INVALID_BYTE {
            return Err(self.stray_character());
        }
        self.at += first.len_utf8();
        if first != '\\' {
            return Ok(first as u32);
        }
        self.escape().ok_or_else(|| {
            self.error_since(start, "this is not a valid escape")
                .hint("a backslash itself is written `\\\\`, and codes go up to `\\1114111`")
        })
    }

    fn escape(&mut self) -> Option<u32> {
        let names = CONTROL_NAMES.into_iter().zip(0..).chain([("DEL", 127)]);
        for (name, code) in names {
            if self.rest().starts_with(name) {
                self.at += name.len();
                return Some(code);
            }
        }
        let letter = self.char()?;
        if letter.is_ascii_digit() {
            return self.numeric_escape(10);
        }
        self.at += letter.len_utf8();
        match letter {
            'a' => Some(7),
            'b' => Some(8),
            't' => Some(9),
            'n' => Some(10),
            'v' => Some(11),
            'f' => Some(12),
            'r' => Some(13),
            '\\' | '"' | '\'' => Some(letter as u32),
            'x' | 'X' => self.numeric_escape(16),
            'o' | 'O' => self.numeric_escape(8),
            '^' => {
                let control = self.byte(0).checked_sub(b'@').filter(|&code| code < 32)?;
                self.at += 1;
                Some(u32::from(control))
            }
            _ => None,
        }
    }

    fn numeric_escape(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        u32::from_str_radix(digits, radix).ok().filter(|&code| code <= char::MAX as u32)
    }
}
