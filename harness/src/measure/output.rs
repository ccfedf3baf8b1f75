//! Checking what a program printed.

use anyhow::{Context, Result};
use itertools::{EitherOrBoth, Itertools};

use crate::plan::Program;

/// How the output differs from the expected, unless it equals one of the program's files.
pub fn difference(program: &Program, actual: &[u8]) -> Result<Option<String>> {
    let mut first = None;
    for name in &program.expected {
        let path = program.dir.join(name);
        let expected =
            std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        if expected == actual {
            return Ok(None);
        }
        first.get_or_insert_with(|| {
            format!("the output and {} {}", name.display(), describe(&expected, actual))
        });
    }
    Ok(first)
}

fn describe(expected: &[u8], actual: &[u8]) -> String {
    let (expected, actual) = (String::from_utf8_lossy(expected), String::from_utf8_lossy(actual));
    let differing = expected.lines().zip_longest(actual.lines()).find_position(|pair| match pair {
        EitherOrBoth::Both(left, right) => left != right,
        _ => true,
    });
    let Some((index, pair)) = differing else {
        let kind =
            if expected == actual { "in bytes that are not text" } else { "only by line ends" };
        return format!("differ {kind}");
    };
    let (left, right) = pair.left_and_right();
    let columns = left.unwrap_or_default().chars().zip(right.unwrap_or_default().chars());
    let skipped = columns.take_while(|(a, b)| a == b).count().saturating_sub(30);
    let show = |line: Option<&str>| match line {
        Some(line) => format!("{:?}", line.chars().skip(skipped).take(70).collect::<String>()),
        None => "the end".to_owned(),
    };
    format!("differ at line {}: expected {}, got {}", index + 1, show(left), show(right))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_are_named() {
        assert_eq!(describe(b"a\nb\n", b"a\nc\n"), r#"differ at line 2: expected "b", got "c""#);
        assert_eq!(describe(b"a\nb\n", b"a\n"), r#"differ at line 2: expected "b", got the end"#);
        assert_eq!(describe(b"a\r\nb\r\n", b"a\nb\n"), "differ only by line ends");
        assert_eq!(describe(b"a", b"a\n"), "differ only by line ends");
    }
}
