//! A TOML file as people save it, and errors that point into it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, ensure};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

use super::{Bytes, Problem};
use crate::named::unknown;

const LARGEST: Bytes = Bytes(1 << 20);

pub struct Document {
    label: String,
    text: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Document> {
        let label = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST.0 + 1).read_to_end(&mut bytes))
            .with_context(|| format!("cannot read {label}"))?;
        ensure!(bytes.len() as u64 <= LARGEST.0, "{label} is larger than the limit of {LARGEST}");
        Ok(Document::new(&label, &bytes))
    }

    pub fn new(label: &str, bytes: &[u8]) -> Document {
        Document { label: label.to_owned(), text: decode(bytes) }
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let message = with_nearest_name(error.message());
            self.error_at(error.span().map(|span| span.start), &message)
        })
    }

    /// Points at the problem's key, or at the nearest one above it that the file has.
    pub fn locate(&self, problem: Problem) -> Error {
        let root = DeTable::parse(&self.text).ok().map(|root| DeValue::Table(root.into_inner()));
        let mut node = root.as_ref();
        let mut offset = None;
        for step in &problem.path {
            let child = match node {
                Some(DeValue::Table(table)) => {
                    let entry = table.iter().find(|(key, _)| key.get_ref() == step);
                    entry.map(|(key, value)| (key.span(), value))
                }
                Some(DeValue::Array(items)) => {
                    let item = step.parse::<usize>().ok().and_then(|index| items.get(index));
                    item.map(|item| (item.span(), item))
                }
                _ => None,
            };
            let Some((span, value)) = child else { break };
            (offset, node) = (Some(span.start), Some(value.get_ref()));
        }
        self.error_at(offset, &problem.message)
    }

    fn error_at(&self, offset: Option<usize>, message: &str) -> Error {
        let label = &self.label;
        let Some((before, after)) = offset.and_then(|offset| self.text.split_at_checked(offset))
        else {
            return anyhow!("{label}: {message}");
        };
        let line = before.matches('\n').count() + 1;
        let left = before.rsplit('\n').next().unwrap_or_default();
        let column = left.chars().count() + 1;
        let source = left.chars().chain(after.chars().take_while(|&c| c != '\n'));
        let skipped = column.saturating_sub(100);
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let source: String = source.skip(skipped).take(160).map(visible).collect();
        let caret = column - skipped;
        anyhow!("{label}:{line}:{column}: {message}\n  {source}\n  {:>caret$}", "^")
    }
}

/// A byte-order mark overrides the guess. Text that is not Unicode is taken as Western European.
pub fn decode(bytes: &[u8]) -> String {
    let guess = match bytes {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    guess.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// Rewrites serde's "unknown field `x`, expected one of `a`, `b`".
fn with_nearest_name(message: &str) -> String {
    let rewritten = [("unknown field `", "key"), ("unknown variant `", "value")]
        .into_iter()
        .find_map(|(start, kind)| {
            let (name, expected) = message.strip_prefix(start)?.rsplit_once("`, expected ")?;
            let valid: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
            Some(format!("{} (valid: {})", unknown(kind, name, &valid), valid.join(", ")))
        });
    rewritten.unwrap_or_else(|| message.to_owned())
}
