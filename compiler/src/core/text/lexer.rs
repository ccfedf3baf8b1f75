//! The tokens of Core text.

use super::{KEYWORDS, continues_name, starts_name};
use crate::core::Literal;
use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Name(Symbol),
    /// A keyword or punctuation.
    Mark(&'static str),
    /// `%name`
    Prim(Symbol),
    Lit(Literal),
    End,
}

const PUNCTUATION: &[&str] =
    &["(#", "#)", "->", "::", "(", ")", "{", "}", "[", "]", ";", ",", ":", "=", "|", "\\", "@"];

/// Each token with its line.
pub fn tokens(text: &str) -> Result<Vec<(Token, usize)>, String> {
    let mut tokens = Vec::new();
    for (line, mut rest) in (1..).zip(text.lines()) {
        loop {
            rest = rest.trim_start();
            if rest.is_empty() || rest.starts_with("--") {
                break;
            }
            let (token, after) = token(rest).ok_or_else(|| {
                format!("line {line}: cannot read `{}`", rest.chars().take(20).collect::<String>())
            })?;
            tokens.push((token, line));
            rest = after;
        }
    }
    tokens.push((Token::End, text.lines().count()));
    Ok(tokens)
}

fn token(text: &str) -> Option<(Token, &str)> {
    let take =
        |keep: fn(char) -> bool| text.split_at(text.find(|c| !keep(c)).unwrap_or(text.len()));
    if let Some(mark) = PUNCTUATION.iter().find(|mark| text.starts_with(**mark)) {
        return Some((Token::Mark(mark), &text[mark.len()..]));
    }
    match text.chars().next()? {
        '`' => {
            let (bytes, rest) = quoted(&text[1..], b'`')?;
            Some((Token::Name(String::from_utf8(bytes).ok()?.into()), rest))
        }
        '"' => quoted(&text[1..], b'"').map(|(s, rest)| (Token::Lit(Literal::bytes(&s)), rest)),
        '%' => {
            let (word, rest) = take(|c| !c.is_whitespace());
            Some((Token::Prim(word[1..].into()), rest))
        }
        '-' | '0'..='9' => {
            let (word, rest) = take(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '.' | '#'));
            Some((Token::Lit(number(word)?), rest))
        }
        c if starts_name(c) => {
            let (word, rest) = take(continues_name);
            let keyword = KEYWORDS.iter().find(|keyword| **keyword == word);
            Some((keyword.map_or_else(|| Token::Name(word.into()), |k| Token::Mark(k)), rest))
        }
        _ => None,
    }
}

/// `1` is a word, `1.0#` a float and `1.0##` a double; the last two may be given as bits in hex.
fn number(word: &str) -> Option<Literal> {
    let digits = word.trim_end_matches('#');
    match (word.len() - digits.len(), digits.strip_prefix("0x")) {
        (0, _) => digits.parse().ok().map(Literal::Word),
        (1, None) => digits.parse().ok().map(Literal::float),
        (1, Some(bits)) => u32::from_str_radix(bits, 16).ok().map(Literal::Float),
        (2, None) => digits.parse().ok().map(Literal::double),
        (2, Some(bits)) => u64::from_str_radix(bits, 16).ok().map(Literal::Double),
        _ => None,
    }
}

/// The bytes up to `quote`, where `\HH` is one byte.
fn quoted(text: &str, quote: u8) -> Option<(Vec<u8>, &str)> {
    let mut bytes = Vec::new();
    let mut at = 0;
    loop {
        match *text.as_bytes().get(at)? {
            byte if byte == quote => return Some((bytes, &text[at + 1..])),
            b'\\' => {
                bytes.push(u8::from_str_radix(text.get(at + 1..at + 3)?, 16).ok()?);
                at += 2;
            }
            byte => bytes.push(byte),
        }
        at += 1;
    }
}
