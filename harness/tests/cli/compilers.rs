//! Real compilers and real programs.

use crate::project::{Project, is_installed};

/// Its live data rises and falls several times, to a peak of about a megabyte.
const WAVES: &str = "\
import System.Environment (getArgs)

wave :: Int -> Int
wave n = let xs = [1 .. n] in length xs + sum (reverse xs)

main :: IO ()
main = getArgs >>= \\args -> mapM_ (print . wave . read) args
";

fn waves(sizes: [u64; 3], config: &str) -> Project {
    let project = Project::new();
    project.write("x.toml", &format!("corpus.suites = ['./s']\n{config}"));
    project.write("s/waves/Main.hs", WAVES);
    project.write(
        "s/waves/Makefile",
        &format!("FAST_OPTS = {}", sizes.map(|n| n.to_string()).join(" ")),
    );
    project.write(
        "s/waves/waves.stdout",
        &sizes.map(|n| format!("{}\n", n + n * (n + 1) / 2)).concat(),
    );
    project
}

#[test]
fn the_project_that_init_writes_runs() {
    let project = Project::new();
    project.run("init").expect(0);
    project.run("init").refuses("exists already");
    let summary = project.run("run thunklab.toml --rounds 2").expect(0).stdout;
    assert!(summary.contains("collatz"), "{summary}");
    assert!(project.rows("results/first").iter().all(|row| row["status"] == "ok"));
    let page = project.read("results/first/report.html");
    std::fs::remove_file(project.path("results/first/report.html")).unwrap();
    project.run("report results/first").expect(0);
    assert_eq!(project.read("results/first/report.html"), page);
    assert_eq!(project.json("doctor", 0)["tools"][0]["ok"], true);
}

#[test]
fn residency_is_within_its_bound_of_a_census_at_every_allocation() {
    let config = "[measure]\nmetrics = ['residency', 'stack']\nheap-profile = true\n\
        [variants.bounded]\n[variants.exact]\nrts = ['--residency=exact']";
    let project = waves([500, 3000, 1000], config);
    project.run("run x.toml --out out").expect(0);
    let [bounded, exact] =
        ["bounded", "exact"].map(|name| project.value("out", ["waves", name, "residency"]));
    let step = f64::max(32768.0, 0.02 * exact);
    assert!(
        exact > 3.0 * step && bounded <= exact && exact - bounded <= 2.0 * step,
        "{bounded} {exact}"
    );
}

#[test]
fn equal_executables_are_found_and_link_orders_are_built() {
    let config = "[measure]\nmetrics = ['time', 'compile-time']\nrounds = 2\nlink-orders = 2\n\
        [variants.plain]\npreset = 'O0'\n[variants.checked]\npreset = 'O0'\nflags = ['--lint']";
    let project = waves([1, 2, 3], config);
    assert_eq!(project.json("run x.toml --out out", 0)["work"]["compilations"], 4);
    assert_eq!(project.row("out", ["waves", "checked", "time"])["same_as"], "plain");
    assert_eq!(project.row("out", ["waves", "checked", "compile-time"])["same_as"], "");
}

#[test]
fn simulated_counts_are_labelled_and_repeat() {
    if !is_installed("valgrind") {
        return;
    }
    let config = "[measure]\nmetrics = ['instructions', 'cache-write-misses']\ncounters = 'simulated'\n\
        [variants.O0]\npreset = 'O0'";
    let project = waves([10, 2000, 10], config);
    let cell = ["waves", "O0", "instructions"];
    let [first, second] = ["first", "second"].map(|out| {
        project.run(&format!("run x.toml --out {out}")).expect(0);
        project.value(out, cell)
    });
    assert!(first > 2000.0 && first == second, "{first} {second}");
    assert_eq!(project.row("first", cell)["source"], "simulated");
    assert!(project.value("first", ["waves", "O0", "cache-write-misses"]) > 0.0);
}

#[test]
fn ghc_is_measured_with_the_same_metrics() {
    if !is_installed("ghc") {
        return;
    }
    let project = waves(
        [10, 20_000, 10],
        "measure.rounds = 1\n[variants.ghc]\ncompiler = 'ghc'\npreset = 'O0'",
    );
    project.run("run x.toml --out out").expect(0);
    assert!(project.value("out", ["waves", "ghc", "allocation"]) > 20_000.0 * 24.0);
    assert_eq!(project.row("out", ["waves", "ghc", "residency"])["source"], "gc-sampled");
    assert_eq!(crate::project::files_under(&project.path("s")).count(), 3);
}
