//! Properties of the compiler, checked on seeded random programs. `docs/testing.md` has the settings.

mod forms;
mod generate;
mod parsers;
mod pipelines;
mod program;
mod shrink;
mod strictness;
mod tools;
mod trial;
mod types;

use std::ops::Range;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a whole number"))
}

/// The seeds of `count` programs, grouped into modules. Large modules spread the cost of compiling
/// the library, and small ones leave the whole-program analyses more to find.
fn batches(count: u64) -> impl Iterator<Item = Range<u64>> {
    let first = setting("THUNKC_SEED", 1);
    let (size, end) = (setting("THUNKC_BATCH", 40), first + count);
    (first..end).step_by(size as usize).map(move |start| start..end.min(start + size))
}
