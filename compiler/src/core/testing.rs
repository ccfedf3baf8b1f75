//! Runs Core passes on text, for their tests.

use super::{Program, parse};
use crate::driver::{Checks, Failure, Optimiser};
use crate::pipeline::Pipeline;

/// In scope in every test.
const TYPES: &str = "
data Int = I#(word)
data Bool = False | True
data Pair = Pair(lazy, lazy)
data Maybe = Nothing | Just(lazy)
data List = Nil | Cons(lazy, lazy)
";

pub struct Outcome {
    pub program: Program,
    counters: Vec<(&'static str, u64)>,
}

/// `setup` lists passes and `pass.option=value` settings. The first definition is the entry.
pub fn run(setup: &str, text: &str) -> Outcome {
    let (options, passes): (Vec<&str>, Vec<&str>) =
        setup.split_whitespace().partition(|word| word.contains('='));
    let mut pipeline = Pipeline::from_names(&passes).unwrap();
    for (key, value) in options.iter().filter_map(|option| option.split_once('=')) {
        pipeline.set_option(key, value).unwrap();
    }
    let mut program = parse(&format!("{TYPES}{text}")).unwrap();
    let checks = Checks { lint: true, ..Checks::default() };
    let mut optimiser = Optimiser::new(&pipeline, &checks);
    if let Err(Failure::Internal(fault)) = optimiser.optimise(&mut program) {
        panic!("{fault}\n{program}");
    }
    let counters = optimiser.finish().counters.iter().map(|row| (row.counter, row.value)).collect();
    Outcome { program, counters }
}

impl Outcome {
    pub fn text(&self) -> String {
        self.program.definitions_text()
    }

    pub fn counter(&self, name: &str) -> u64 {
        self.counters.iter().filter(|(counter, _)| *counter == name).map(|(_, value)| value).sum()
    }

    pub fn signature(&self, function: &str) -> String {
        let signature = self.program.signatures.get(super::Atom::Global(function.into()));
        signature.cloned().unwrap_or_default().to_string()
    }
}
