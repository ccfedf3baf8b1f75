//! Values that a config may spell in more than one way.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The value of an option, or one level of a factor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected true, false, a whole number, a string or a list of strings"
)]
pub enum Level {
    Flag(bool),
    Number(i64),
    Text(String),
    Words(Vec<String>),
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Level::Flag(flag) => flag.fmt(formatter),
            Level::Number(number) => number.fmt(formatter),
            Level::Text(text) => text.fmt(formatter),
            Level::Words(words) => words.join(" ").fmt(formatter),
        }
    }
}

/// A size, written as a number of bytes or as `64M`. The prefixes are powers of 1024.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(try_from = "Level")]
pub struct Bytes(pub u64);

const PREFIXES: [&str; 5] = ["", "K", "M", "G", "T"];

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Bytes, String> {
        let upper = text.trim().to_ascii_uppercase();
        let bare = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
        let size = PREFIXES.iter().zip(0..).find_map(|(prefix, power)| {
            bare.strip_suffix(prefix)?.trim().parse::<u64>().ok()?.checked_mul(1 << (10 * power))
        });
        size.map(Bytes).ok_or_else(|| format!("`{text}` is not a size such as 4096, 64M or 2G"))
    }
}

impl TryFrom<Level> for Bytes {
    type Error = String;

    fn try_from(level: Level) -> Result<Bytes, String> {
        level.to_string().parse()
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = if self.0 == 0 { 0 } else { (self.0.trailing_zeros() as usize / 10).min(4) };
        write!(formatter, "{}{}", self.0 >> (10 * power), PREFIXES[power])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_every_usual_spelling() {
        for text in ["67108864", "64M", "64m", "64 MB", "64MiB", "65536K"] {
            assert_eq!(text.parse(), Ok(Bytes(64 << 20)), "{text}");
        }
        for text in ["", "M", "-1", "1.5G", "99999999999T", "64X"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
        assert_eq!(Bytes(64 << 20).to_string(), "64M");
    }
}
