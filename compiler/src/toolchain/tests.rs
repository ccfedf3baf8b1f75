use std::process::Command;

use super::*;
use crate::{c, flow};

fn options(cache: &Path, cflags: &[&str]) -> Options {
    let cflags = cflags.iter().map(|&flag| flag.to_owned()).collect();
    Options { cache_dir: Some(cache.to_owned()), cflags, ..Options::default() }
}

#[track_caller]
fn assert_refused(options: &Options, reason: &str) {
    let outcome = check(options);
    assert!(matches!(&outcome, Err(Error::Setup(why)) if why.contains(reason)), "{outcome:?}");
}

#[test]
fn a_bad_toolchain_is_refused_with_its_remedy() {
    let cache = tempfile::tempdir().unwrap();
    let with = |cflags: &[&str]| options(cache.path(), cflags);
    check(&with(&[])).unwrap();
    assert_refused(&with(&["-O0"]), "lose tail calls");
    assert_refused(&with(&["-fno-optimize-sibling-calls"]), "lose tail calls");
    assert_refused(&with(&["--no-such-flag"]), "--no-such-flag");
    assert_refused(&Options { cc: Some("no-such-cc".into()), ..with(&[]) }, "package gcc");

    std::fs::write(cache.path().join("gmp.h"), "#error absent").unwrap();
    assert_refused(&with(&[&format!("-I{}", cache.path().display())]), "package libgmp-dev");
    assert_refused(&options(&cache.path().join("gmp.h"), &[]), "cannot use the cache");
}

#[test]
fn builds_repeat_exactly_unless_the_link_order_is_shuffled() {
    let folder = tempfile::tempdir().unwrap();
    let text = "def main() { b0: %ccall rt_exit(word, state)(state) (42) unreachable }";
    let units = c::emit(&flow::parse(text).unwrap(), &c::Options::default());
    let output = folder.path().join("a program");
    let built = |link_seed| {
        build(&units, &output, &Options { link_seed, ..options(folder.path(), &[]) }).unwrap();
        assert_eq!(Command::new(&output).status().unwrap().code(), Some(42));
        std::fs::read(&output).unwrap()
    };
    let first = built(None);
    let entries = std::fs::read_dir(folder.path().join("objects-1")).unwrap();
    entries.take(3).for_each(|entry| std::fs::write(entry.unwrap().path(), "damaged").unwrap());
    assert!(built(None) == first);
    assert!(built(Some(1)) != first);
    assert!(built(Some(1)) == built(Some(1)));
}
