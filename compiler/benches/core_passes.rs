//! Each Core pass on a generated program, and on one ten times larger.
//!
//! `wide` grows by adding definitions, and `deep` by making one definition longer.

use criterion::{BatchSize, BenchmarkId, Criterion};
use thunkc::internal::Parsed;
use thunkc::{Pipeline, Stage, passes};

const PRELUDE: &str = "
data Int = I#(word)
data Pair = Pair(lazy, lazy)
data Point = Point(value::Int)
data List = Nil | Cons(lazy, lazy)
entry main
def plus = \\a b -> case a of I# x -> case b of I# y -> case %+# x y as z:word of _ -> I# z
";

fn wide(size: usize) -> String {
    let function = |n: usize| {
        let next = if n == size { "plus".to_owned() } else { format!("f{}", n + 1) };
        format!(
            "def f{n} = \\list total -> case list of {{
               Nil -> let a = {next} list total in let b = {next} list total in Pair a b;
               Cons x rest -> let k = I# {n} in let point = Point k in let y = plus x k in let t = plus total y in
                 let g = \\z -> let w = plus k k in z w point in let u = g t in f{n} rest u }}\n"
        )
    };
    format!("{PRELUDE}def main = f1\n{}", (1..=size).map(function).collect::<String>())
}

fn deep(size: usize) -> String {
    let step = |n: usize| {
        let last = n - 1;
        format!(
            "let a{n} = plus x{last} x{last} in let b{n} = plus x{last} x{last} in
             case f a{n} b{n} of Pair x{n} y{n} ->\n"
        )
    };
    format!("{PRELUDE}def main = \\f x0 ->\n{} x{size}", (1..=size).map(step).collect::<String>())
}

fn each_pass(criterion: &mut Criterion) {
    for pass in passes().into_iter().filter(|pass| pass.stage() == Stage::Core) {
        let mut group = criterion.benchmark_group(pass.name);
        // These two do nothing alone.
        let names = match pass.name {
            "worker-wrapper" => vec!["strictness", "cpr", pass.name],
            "fusion" => vec![pass.name, "inline"],
            name => vec![name],
        };
        let pipeline = Pipeline::from_names(&names).expect("the passes exist");
        for (shape, generate) in [("wide", wide as fn(usize) -> String), ("deep", deep)] {
            for size in [100, 1000] {
                let program = Parsed::new(Stage::Core, &generate(size)).expect("the text is Core");
                group.bench_function(BenchmarkId::new(shape, size), |bencher| {
                    let run = |program: &mut Parsed| program.run(&pipeline, false);
                    bencher.iter_batched_ref(|| program.clone(), run, BatchSize::LargeInput);
                });
            }
        }
    }
}

criterion::criterion_group!(benches, each_pass);

/// The passes recurse on a definition's length, so they need a large stack.
fn main() {
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(benches);
    thread.expect("there is room for the stack").join().expect("the benchmarks ran");
}
