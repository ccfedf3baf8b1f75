//! Damaged source is accepted or gets a diagnostic: never a panic or a hang.
//!
//! `THUNKC_MUTATIONS=N` tries more than the default, and `THUNKC_SEED=N` tries others.

use fastrand::Rng;

use super::{compile, tests_folder};

const SNIPPETS: [&str; 40] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "(#",
    "#)",
    "{-",
    "-}",
    "{-# INLINE",
    "#-}",
    "\"",
    "'",
    "\\",
    "`",
    ";",
    ",",
    "..",
    "::",
    "=",
    "|",
    "->",
    "<-",
    "=>",
    "@",
    "~",
    "!",
    "-",
    "_",
    "\n",
    "\t",
    "where",
    "let",
    "do",
    "forall a.",
    "deriving",
    "\n#if",
    "λ",
    "1e9#",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a whole number"))
}

/// Runs of letters, runs of spaces, and single other characters.
fn pieces(text: &[u8]) -> Vec<&[u8]> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    text.chunk_by(|a, b| (is_word(a) && is_word(b)) || (*a, *b) == (b' ', b' ')).collect()
}

fn mutate(text: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut pieces = pieces(text);
    let noise = [rng.u8(..)];
    let at = rng.usize(..pieces.len());
    match rng.u8(..12) {
        0 => drop(pieces.remove(at)),
        1 => pieces.truncate(at + 1),
        2 => pieces[at] = &noise,
        3 | 4 => pieces.insert(at, rng.choice(SNIPPETS).unwrap().as_bytes()),
        5 | 6 => {
            let mut lines: Vec<&[u8]> = text.split_inclusive(|&byte| byte == b'\n').collect();
            let (from, to) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
            lines[to] = if rng.bool() { lines[from] } else { b"\n" };
            return lines.concat();
        }
        // One name for another of its sort usually parses, and so reaches the later stages.
        _ => {
            let sort = if rng.bool() { u8::is_ascii_lowercase } else { u8::is_ascii_uppercase };
            let names: Vec<usize> = (0..pieces.len()).filter(|&i| sort(&pieces[i][0])).collect();
            if let Some((&to, &from)) = rng.choice(&names).zip(rng.choice(&names)) {
                pieces[to] = pieces[from];
            }
        }
    }
    pieces.concat()
}

#[test]
fn mutated_programs_get_diagnostics() {
    let walk = walkdir::WalkDir::new(tests_folder().join("programs")).sort_by_file_name();
    let paths = walk.into_iter().map(|entry| entry.unwrap().into_path());
    let programs: Vec<Vec<u8>> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "hs"))
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    let mut rng = Rng::with_seed(setting("THUNKC_SEED", 1));
    let mut rejected = 0;
    for _ in 0..setting("THUNKC_MUTATIONS", 100) {
        let mut source = mutate(rng.choice(&programs).unwrap(), &mut rng);
        while rng.u8(..4) == 0 && !source.is_empty() {
            source = mutate(&source, &mut rng);
        }
        if let Err(message) = compile(&[("Main.hs", &source)]) {
            assert!(message.starts_with("error: ") && message.contains("Main.hs"), "{message}");
            rejected += 1;
        }
    }
    assert!(rejected > 0, "no mutation damaged a program");
}
