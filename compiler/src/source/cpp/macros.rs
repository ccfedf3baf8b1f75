//! Macro definitions and their expansion.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::limits;

struct Macro {
    params: Option<Vec<String>>,
    body: String,
}

#[derive(Default)]
pub struct Macros {
    table: FxHashMap<String, Rc<Macro>>,
    /// Those being expanded, which do not expand again.
    active: Vec<Rc<Macro>>,
    depth: usize,
    /// Bytes produced by expansion and inclusion so far.
    spent: usize,
    file: PathBuf,
    line: usize,
}

/// Programs take the branches that they take under GHC 9.0.2.
const PREDEFINED: [&str; 5] = [
    "__THUNKC__ 1",
    "__GLASGOW_HASKELL__ 900",
    "__GLASGOW_HASKELL_PATCHLEVEL1__ 2",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) ((a)*10000+(b)*100+(c)<=90002)",
    "MIN_VERSION_base(a,b,c) ((a)*10000+(b)*100+(c)<=41501)",
];

impl Macros {
    pub fn predefined() -> Macros {
        use std::env::consts::{ARCH, OS};
        let mut macros = Macros::default();
        let host = [format!("{OS}_HOST_OS 1"), format!("{ARCH}_HOST_ARCH 1")];
        for definition in PREDEFINED.into_iter().chain(host.iter().map(String::as_str)) {
            macros.define(definition).expect("the predefined macros are well formed");
        }
        macros
    }

    /// `definition` is what follows `#define`.
    pub fn define(&mut self, definition: &str) -> Result<(), String> {
        let name = leading_word(definition);
        if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
            return Err("a macro needs a name".to_owned());
        }
        let (params, body) = match definition[name.len()..].strip_prefix('(') {
            None => (None, &definition[name.len()..]),
            Some(rest) => {
                let malformed = || format!("the parameters of the macro `{name}` are malformed");
                let (list, body) = rest.split_once(')').ok_or_else(malformed)?;
                let params: Vec<String> =
                    list.trim().split_terminator(',').map(|p| p.trim().to_owned()).collect();
                if params.iter().any(|param| param.is_empty() || leading_word(param) != param) {
                    return Err(malformed());
                }
                (Some(params), body)
            }
        };
        let body = body.trim_matches(|c: char| c.is_whitespace() || c == COMMENT).to_owned();
        self.table.insert(name.to_owned(), Rc::new(Macro { params, body }));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.table.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.table.contains_key(name)
    }

    /// What `__FILE__` and `__LINE__` stand for.
    pub fn set_position(&mut self, file: &Path, line: usize) {
        if self.file.as_os_str() != file.as_os_str() {
            self.file = file.to_owned();
        }
        self.line = line;
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.spent += bytes;
        if self.spent > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(format!("preprocessing produces more than the limit of {limit} MiB"));
        }
        Ok(())
    }

    pub fn expand(&mut self, text: &str) -> Result<String, String> {
        let mut output = String::new();
        self.expand_nested(text, &mut output)?;
        Ok(output)
    }

    pub fn expand_unless_quoted(&mut self, text: &str) -> Result<String, String> {
        if text.starts_with(['"', '<']) { Ok(text.to_owned()) } else { self.expand(text) }
    }

    /// Expands up to the first newline outside a comment or macro call, and gives its offset.
    pub fn expand_line(&mut self, text: &str, output: &mut String) -> Result<usize, String> {
        let mut at = 0;
        loop {
            let (piece, length) = next_piece(&text[at..])?;
            let source = &text[at..at + length];
            at += length;
            match piece {
                Piece::End => return Ok(at),
                Piece::Comment => {}
                Piece::Other => output.push_str(source),
                Piece::Word => at += self.word(source, &text[at..], output)?,
            }
        }
    }

    fn expand_nested(&mut self, text: &str, output: &mut String) -> Result<(), String> {
        if self.depth >= limits::PREPROCESSOR_NESTING {
            return Err(format!("macros are nested more than {} deep", self.depth));
        }
        self.spend(text.len() + 1)?;
        self.depth += 1;
        self.expand_line(text, output)?;
        self.depth -= 1;
        Ok(())
    }

    /// Gives how much of `rest` was taken as arguments.
    fn word(&mut self, word: &str, rest: &str, output: &mut String) -> Result<usize, String> {
        let found = self.table.get(word).filter(|found| {
            let is_called = found.params.is_none() || rest.trim_start().starts_with('(');
            is_called && !self.active.iter().any(|active| Rc::ptr_eq(active, found))
        });
        let Some(found) = found.cloned() else {
            match word {
                "__LINE__" => output.push_str(&self.line.to_string()),
                "__FILE__" => output.push_str(&format!("{:?}", self.file.to_string_lossy())),
                _ => output.push_str(word),
            }
            return Ok(0);
        };
        let params = found.params.as_deref().unwrap_or_default();
        let (args, length) = match found.params {
            Some(_) => arguments(word, params.len(), rest)?,
            None => (Vec::new(), 0),
        };
        let args: Vec<String> = args.iter().map(|a| self.expand(a)).collect::<Result<_, _>>()?;
        let body = self.substitute(&found.body, params, &args)?;
        self.active.push(found);
        self.expand_nested(&body, output)?;
        self.active.pop();
        Ok(length)
    }

    /// Parameters are replaced inside strings too, and a comment between two joins them.
    fn substitute(
        &mut self,
        body: &str,
        params: &[String],
        args: &[String],
    ) -> Result<String, String> {
        let mut result = String::new();
        let mut rest = body;
        while let Some(first) = rest.chars().next() {
            let word = leading_word(rest);
            match params.iter().position(|param| param == word) {
                Some(index) => {
                    self.spend(args[index].len())?;
                    result.push_str(&args[index]);
                }
                None if !word.is_empty() => result.push_str(word),
                None if first == COMMENT => {}
                None => result.push(first),
            }
            rest = &rest[word.len().max(first.len_utf8())..];
        }
        Ok(result)
    }
}

/// Marks where a directive had a comment, which separates words but takes no room.
pub const COMMENT: char = '\0';

/// The directive that `text` starts with, on one line, and its length in `text`.
pub fn directive_text(text: &str) -> Result<(String, usize), String> {
    let mut joined = String::new();
    let mut at = 0;
    loop {
        let (piece, length) = next_piece(&text[at..])?;
        match piece {
            Piece::End if at < text.len() && joined.trim_end().ends_with('\\') => {
                joined.truncate(joined.trim_end().len() - 1);
                at += 1;
            }
            Piece::End => return Ok((joined, at)),
            Piece::Comment => joined.push(COMMENT),
            Piece::Word | Piece::Other => joined.push_str(&text[at..at + length]),
        }
        at += length;
    }
}

/// The arguments in the parentheses that `text` starts with, and their length in `text`.
fn arguments(name: &str, expected: usize, text: &str) -> Result<(Vec<String>, usize), String> {
    let mut at = text.len() - text.trim_start().len() + 1;
    let mut args = Vec::new();
    let mut current = String::new();
    let mut depth = 0;
    loop {
        let (piece, length) = next_piece(&text[at..])?;
        let source = &text[at..at + length];
        at += length;
        match (piece, source) {
            (Piece::End, _) if at == text.len() => {
                return Err(format!("the call of the macro `{name}` has no closing `)`"));
            }
            (Piece::End, _) => {
                current.push(' ');
                at += 1;
            }
            (Piece::Comment, _) => {}
            (_, ")") if depth == 0 => break,
            (_, ",") if depth == 0 => args.push(std::mem::take(&mut current)),
            _ => {
                depth += i32::from(source == "(") - i32::from(source == ")");
                current.push_str(source);
            }
        }
    }
    if expected > 0 || !current.trim().is_empty() {
        args.push(current);
    }
    if args.len() != expected {
        let given = args.len();
        return Err(format!("the macro `{name}` takes {expected} arguments but is given {given}"));
    }
    Ok((args, at))
}

#[derive(Clone, Copy)]
enum Piece {
    /// A newline or the end of the text. It has no length.
    End,
    Word,
    Comment,
    /// A string, a character literal, or any single character.
    Other,
}

fn next_piece(text: &str) -> Result<(Piece, usize), String> {
    let word = leading_word(text);
    Ok(match text.as_bytes() {
        [] | [b'\n', ..] => (Piece::End, 0),
        _ if !word.is_empty() => (Piece::Word, word.len()),
        [b'/', b'*', ..] => match text[2..].find("*/") {
            Some(length) => (Piece::Comment, length + 4),
            None => return Err("under CPP, `/*` starts a comment, and this one has no `*/`".into()),
        },
        [b'"', ..] => (Piece::Other, string_length(text)),
        [b'\'', b'"' | b'(' | b')' | b',', b'\'', ..] => (Piece::Other, 3),
        [b'\'', b'\\', b'"', b'\'', ..] => (Piece::Other, 4),
        _ => (Piece::Other, text.chars().next().map_or(0, char::len_utf8)),
    })
}

/// A string that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return at,
            b'"' if !escaped => return at + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    text.len()
}

pub fn leading_word(text: &str) -> &str {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    &text[..text.bytes().take_while(is_word).count()]
}
