//! Each intermediate language reads what it prints, and answers damaged text with an error or a
//! program: never a panic or a hang.

use std::sync::mpsc;

use fastrand::Rng;
use thunkc::Stage;
use thunkc::internal::Parsed;

use crate::program::module_of;
use crate::tools::{Folder, HANG, compare};
use crate::trial::Trial;
use crate::{generate, setting};

const MUTATIONS_PER_TEXT: u64 = 200;

const SNIPPETS: [&str; 24] = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "(#",
    "#)",
    "`",
    "\"",
    "\\",
    "'",
    ";",
    ",",
    ":",
    "->",
    "-",
    "\n",
    "λ",
    "\0",
    "0",
    "4294967296",
    "99999999999999999999999",
    "1e999",
];

/// The first paragraph, which declares the data types, and a few others: a whole program would
/// take too long to read so many times.
fn excerpt(text: &str, rng: &mut Rng) -> String {
    let paragraphs: Vec<&str> = text.split_inclusive("\n\n").collect();
    let from = rng.usize(1..paragraphs.len());
    [&paragraphs[..1], &paragraphs[from..paragraphs.len().min(from + 3)]].concat().concat()
}

fn mutate(text: &str, rng: &mut Rng) -> String {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    let words = text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b) || a == b);
    let mut pieces: Vec<&str> = match rng.u8(..4) {
        0 => text.split_inclusive('\n').collect(),
        _ => words.map(|word| str::from_utf8(word).unwrap()).collect(),
    };
    let Some(at) = rng.choice(0..pieces.len()) else { return String::new() };
    let other = pieces[rng.usize(..pieces.len())];
    match rng.u8(..10) {
        0 => pieces.truncate(at),
        1 | 2 => pieces[at] = "",
        3 | 4 => pieces[at] = rng.choice(SNIPPETS).unwrap(),
        5 => pieces.insert(at, rng.choice(SNIPPETS).unwrap()),
        6 => pieces.insert(at, other),
        _ => pieces[at] = other,
    }
    pieces.concat()
}

/// The text as it is printed after reading, or the parser's error.
fn reprint(stage: Stage, text: &str) -> Result<String, String> {
    let (sender, receiver) = mpsc::channel();
    let owned = text.to_owned();
    let read = move || sender.send(Parsed::new(stage, &owned).map(|program| program.text()));
    std::thread::Builder::new().stack_size(256 << 20).spawn(read).unwrap();
    receiver.recv_timeout(HANG).unwrap_or_else(|_| panic!("the parser panicked or hung on\n{text}"))
}

fn check(stage: Stage) {
    let first = setting("THUNKC_SEED", 1);
    let mut rejected = 0;
    for seed in
        (first..).take(setting("THUNKC_MUTATIONS", 200).div_ceil(MUTATIONS_PER_TEXT) as usize)
    {
        let mut rng = Rng::with_seed(seed);
        let mut trial = Trial::random(&mut rng);
        // Discards the analyses' signatures, which are printed as comments and not read back.
        trial.passes.push("simplify");
        let folder = Folder::new(&module_of(&[generate::program(seed)]));
        let text = folder.compile(&trial, &["--emit", stage.name()]).unwrap();
        let again =
            reprint(stage, &text).unwrap_or_else(|error| panic!("THUNKC_SEED={seed}: {error}"));
        if let Err(fault) = compare(&again, &text) {
            panic!("THUNKC_SEED={seed}: reading changed the text\n{}", fault.details);
        }
        for _ in 0..MUTATIONS_PER_TEXT {
            let mut damaged = mutate(&excerpt(&text, &mut rng), &mut rng);
            while rng.u8(..3) == 0 {
                damaged = mutate(&damaged, &mut rng);
            }
            rejected += usize::from(reprint(stage, &damaged).is_err());
        }
    }
    assert!(rejected > 0, "no mutation damaged a program");
}

#[test]
fn core() {
    check(Stage::Core);
}

#[test]
fn grin() {
    check(Stage::Grin);
}

#[test]
fn flow() {
    check(Stage::Flow);
}
