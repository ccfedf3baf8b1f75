//! Front-end time for a generated program and for ones ten and a hundred times as large.
//!
//! Each step must cost at most twelve times the one before. The empty program shows the fixed
//! cost of checking the library.

use std::ffi::OsString;
use std::process::ExitCode;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

/// Twenty lines that use the previous section, so that all of the program is reachable.
const SECTION: &str = "\
data Shape@ a = Dot@ | Line@ a a | Box@ { width@ :: Int, inner@ :: [Shape@ a] }
  deriving (Eq, Ord, Show)
class Measure@ a where
  measure@ :: a -> Int
instance Show a => Measure@ (Shape@ a) where
  measure@ Dot@ = 0
  measure@ (Line@ a b) = length (show a ++ show b)
  measure@ box = width@ box * sum [measure@ s | s <- inner@ box, width@ box > 1]
fold@ f z xs = case xs of
  [] -> z
  y : ys | null ys -> f z y
         | otherwise -> let next = f z y in fold@ f next ys
step@ :: Int -> IO Int
step@ n = do
  let shapes = [Dot@, Line@ n (n + 1), Box@ { width@ = 2, inner@ = [Dot@] }]
  before <- previous (n `div` 2)
  if before > 100 then print (maximum shapes) else return ()
  return (fold@ (\\total s -> total + measure@ s) before shapes)
  where
    previous = step#
";

fn program(sections: usize) -> String {
    let section =
        |n: usize| SECTION.replace('@', &n.to_string()).replace('#', &(n - 1).to_string());
    let body: String = (1..=sections).map(section).collect();
    format!("main = step{sections} 9 >>= print\nstep0 :: Int -> IO Int\nstep0 = return\n{body}")
}

fn front_end(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (main, core) = (folder.path().join("Main.hs"), folder.path().join("Main.core"));
    let flags = ["thunkc", "-O0", "--emit", "core", "-o"].map(OsString::from);
    let args = [&flags[..], &[core.into(), main.clone().into()]].concat();
    let mut group = criterion.benchmark_group("front end, by lines");
    group.sample_size(10);
    for sections in [0, 25, 250, 2_500] {
        std::fs::write(&main, program(sections)).expect("a writable folder");
        let lines = BenchmarkId::from_parameter(sections * SECTION.lines().count());
        group.bench_function(lines, |bencher| {
            bencher.iter(|| assert_eq!(thunkc::cli::main(args.clone()), ExitCode::SUCCESS));
        });
    }
    group.finish();
}

criterion_group!(benches, front_end);
criterion_main!(benches);
