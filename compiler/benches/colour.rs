//! Colouring a function of 6,000 virtual registers, the largest that Mycroft and Norman report.

use criterion::{BatchSize, Criterion};
use thunkc::internal::Parsed;
use thunkc::{Pipeline, Stage};

const REGISTERS: usize = 6000;

/// A loop of calls and branches in which each result is read by the next call, and again by the
/// call that `partner` maps to it.
fn function(partner: fn(usize) -> usize) -> String {
    let mut text = "def main() { b0: r0 = 1 goto b1 b1:".to_owned();
    for reg in 1..REGISTERS {
        text += &format!(" r{reg} = apply(r{}, r{})", reg - 1, partner(reg));
        if reg % 10 == 0 {
            text +=
                &format!(" switch r{reg} {{1 -> b1, _ -> b{next}}} b{next}:", next = reg / 10 + 1);
        }
    }
    text + " return() }"
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let few_long_lived = function(|reg| reg / 2 % 100);
    let many_long_lived = function(|reg| reg / 2);
    for (shape, text) in [("100 live", few_long_lived), ("1500 live", many_long_lived)] {
        let program = Parsed::new(Stage::Flow, &text).unwrap();
        for variables in ["0", "16"] {
            let mut pipeline = Pipeline::from_names(&["colour"]).unwrap();
            pipeline.set_option("colour.registers", variables).unwrap();
            criterion.bench_function(&format!("colour/{shape}/registers={variables}"), |bencher| {
                let colour = |program: &mut Parsed| program.run(&pipeline, false).unwrap();
                bencher.iter_batched_ref(|| program.clone(), colour, BatchSize::PerIteration);
            });
        }
    }
    criterion.final_summary();
}
