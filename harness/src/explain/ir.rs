//! The difference between two programs' IR, definition by definition.

use std::time::Duration;

use indexmap::{IndexMap, IndexSet};
use similar::TextDiff;

const MOST_LINES_EACH: usize = 60;
const MOST_LINES: usize = 240;
const MOST_NAMED: usize = 20;

/// Past this the difference is still right, but no longer the shortest.
const PATIENCE: Duration = Duration::from_secs(1);

/// `None` if only the order of definitions differs. The program's own definitions come before
/// the library's, each in the order of `by_interest`.
pub fn difference(before: &str, after: &str, by_interest: &[&str]) -> Option<String> {
    let (before, after) = (definitions(before), definitions(after));
    let names: IndexSet<&str> = after.keys().chain(before.keys()).copied().collect();
    let texts =
        |name: &str| [&before, &after].map(|side| side.get(name).map_or("", String::as_str));
    let mut changed: Vec<&str> =
        names.into_iter().filter(|name| texts(name)[0] != texts(name)[1]).collect();
    if changed.is_empty() {
        return None;
    }
    changed.sort_by_cached_key(|name| {
        let rank = by_interest.iter().position(|function| function == name);
        (texts(name).iter().any(|text| is_library(text)), rank.unwrap_or(usize::MAX))
    });
    let mut lines = Vec::new();
    let mut rest = &changed[..];
    while let Some((name, later)) = rest.split_first().filter(|_| lines.len() < MOST_LINES) {
        lines.extend(["".to_owned(), format!("== {name}")]);
        lines.extend(hunks(texts(name)));
        rest = later;
    }
    if !rest.is_empty() {
        let named = rest[..rest.len().min(MOST_NAMED)].join(", ");
        let more = if rest.len() > MOST_NAMED { ", ..." } else { "" };
        lines.push(format!("\n{} more differ: {named}{more}", rest.len()));
    }
    Some(lines.join("\n") + "\n")
}

fn hunks([before, after]: [&str; 2]) -> Vec<String> {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(before, after);
    let text = diff.unified_diff().context_radius(2).to_string();
    let lines = text.lines().skip(1).map(|line| if line.starts_with("@@") { " ..." } else { line });
    let mut lines: Vec<String> = lines.map(str::to_owned).collect();
    if lines.len() > MOST_LINES_EACH {
        let hidden = lines.split_off(MOST_LINES_EACH).len();
        lines.push(format!(" ... and {hidden} more lines"));
    }
    lines
}

/// In every IR, a definition opens in the first column with a keyword and its name, and a
/// comment in the first column belongs to the definition after it.
fn definitions(text: &str) -> IndexMap<&str, String> {
    let mut all: IndexMap<&str, String> = IndexMap::new();
    let (mut current, mut comments) = ("", String::new());
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        if line.starts_with("--") {
            comments.extend([line, "\n"]);
            continue;
        }
        current = opened_by(line).unwrap_or(current);
        all.entry(current).or_default().extend([&std::mem::take(&mut comments), line, "\n"]);
    }
    all
}

fn opened_by(line: &str) -> Option<&str> {
    let (keyword, rest) = line.split_once(' ')?;
    if keyword.is_empty() || !keyword.bytes().all(|letter| letter.is_ascii_lowercase()) {
        return None;
    }
    match rest.strip_prefix('`') {
        Some(quoted) => quoted.split('`').next(),
        None => rest.split([' ', '(', ':']).next(),
    }
}

fn is_library(definition: &str) -> bool {
    let header = definition.lines().find(|line| opened_by(line).is_some()).unwrap_or_default();
    header.split(['[', ']', ',', ' ']).any(|word| word == "library")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changed_definitions_are_shown_by_interest() {
        let before = "def Base.map [library] =\n  a\n\ndef Main.f =\n  b\n\ndef Main.same =\n  c\n";
        let after = "def Main.same =\n  c\n\n-- note\ndef `Main.+` =\n  d\n\ndef Main.f =\n  e\n";
        let expected = "\n== Main.f\n def Main.f =\n-  b\n+  e\n\
                        \n== Main.+\n+-- note\n+def `Main.+` =\n+  d\n\
                        \n== Base.map\n-def Base.map [library] =\n-  a\n";
        assert_eq!(difference(before, after, &["Base.map", "Main.f"]).unwrap(), expected);
    }

    #[test]
    fn moving_a_definition_is_no_difference() {
        assert_eq!(difference("def a = 1\ndef b = 2\n", "def b = 2\n\ndef a = 1\n", &[]), None);
    }

    #[test]
    fn a_huge_difference_is_cut_short_and_says_so() {
        let many =
            |body: &str| (0..500).map(|n| format!("def f{n} =\n  {body}\n")).collect::<String>();
        let shown = difference(&many("a"), &many("b"), &[]).unwrap();
        assert!(
            shown.lines().count() < 250 && shown.contains("452 more differ: f48, f49"),
            "{shown}"
        );
    }
}
