//! The runtime's flags, limits and measurements, and the collector under stress and sanitizers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

static SPACE: LazyLock<PathBuf> = LazyLock::new(|| build("space", "plain", &["-O0"]));
static COLLECTOR: LazyLock<PathBuf> = LazyLock::new(|| build("collector", "plain", &["-O0"]));

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs/runtime").join(name)
}

fn build(name: &str, variant: &str, flags: &[&str]) -> PathBuf {
    let program = Path::new(SCRATCH).join(format!("runtime-{name}-{variant}"));
    let mut thunkc = Command::new(env!("CARGO_BIN_EXE_thunkc"));
    thunkc.args(flags).arg("--lint").arg(source(&format!("{name}.hs"))).arg("-o").arg(&program);
    succeeded(thunkc.output().unwrap());
    program
}

fn run(program: &Path, args: &str) -> Output {
    Command::new(program).args(args.split_whitespace()).output().unwrap()
}

#[track_caller]
fn succeeded(output: Output) -> (String, String) {
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{}: {stderr}", output.status);
    (stdout, stderr)
}

#[track_caller]
fn assert_fails(output: Output, status: i32, message: &str) {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && stderr.contains(message), "{output:?}");
}

/// `args` must leave `+RTS` open.
fn statistic(program: &Path, args: &str, name: &str) -> u64 {
    let (_, report) = succeeded(run(program, &format!("{args} -t --machine-readable")));
    let line = report.lines().find(|line| line.contains(&format!("(\"{name}\","))).unwrap();
    line.split('"').nth(3).unwrap().parse().unwrap()
}

#[track_caller]
fn assert_prints_as_ghc(program: &Path, name: &str, args: &str) {
    let expected = fs::read_to_string(source(&format!("{name}.stdout"))).unwrap();
    assert_eq!(succeeded(run(program, args)), (expected, String::new()));
}

#[test]
fn exhaustion_is_reported_as_ghc_does() {
    assert_fails(run(&SPACE, "deep 1000000 +RTS -K1m"), 2, "stack overflow");
    assert_fails(run(&SPACE, "hoard 1000000 +RTS -M4m"), 251, "Heap exhausted");
    assert_eq!(succeeded(run(&SPACE, "deep 1000000")).0, "500000500000\n");
}

#[test]
fn a_limited_address_space_is_shared_out() {
    let limited = |args: &str| {
        let script = format!("ulimit -v 300000 && exec \"$0\" {args}");
        Command::new("sh").args(["-c", &script]).arg(&*SPACE).output().unwrap()
    };
    assert_eq!(succeeded(limited("deep 100000")).0, "5000050000\n");
    assert_fails(limited("deep 100000000"), 2, "stack overflow");
    assert_fails(limited("hoard 100000000"), 251, "Heap exhausted");
}

#[test]
fn flags_are_checked_and_hidden_from_the_program() {
    assert_eq!(succeeded(run(&SPACE, "+RTS -A64k -RTS mutual +RTS -V0 --RTS 3")).0, "False\n");
    assert_fails(run(&SPACE, "+RTS -Z"), 1, "unknown RTS option -Z");
    for size in ["-A", "-A0", "-Mmany", "-K1x", "-A-1m", "-Anan"] {
        assert_fails(run(&SPACE, &format!("+RTS {size}")), 1, &format!("bad RTS option {size}"));
    }
    assert_fails(run(&SPACE, "+RTS -t/no/such/folder"), 1, "cannot write /no/such/folder");
    assert_fails(run(&SPACE, "+RTS --heap-profile=x"), 1, "needs --residency");
    assert_fails(run(&SPACE, "+RTS --allocation-profile=x"), 1, "--profile-allocation");
}

#[test]
fn allocation_does_not_depend_on_the_collector() {
    let allocated = |flag| statistic(&COLLECTOR, &format!("200 +RTS {flag}"), "bytes allocated");
    assert_eq!(["-A4k", "-A64m", "--stress", "--residency"].map(allocated), [allocated(""); 4]);
}

#[test]
fn residency_is_within_two_steps_of_a_census_at_every_allocation() {
    for (program, args) in [(&SPACE, "hoard 3000"), (&SPACE, "stream 9000"), (&COLLECTOR, "100")] {
        let peak = |flag| statistic(program, &format!("{args} +RTS {flag}"), "max_bytes_used");
        let (sampled, exact) = (peak("--residency"), peak("--residency=exact"));
        assert!(sampled <= exact && exact - sampled <= 2 * 32768, "{args}: {sampled}, {exact}");
    }
    // A cell is three words and its number two.
    let peak = statistic(&SPACE, "hoard 500000 +RTS --residency", "max_bytes_used");
    assert!((19_200_000..20_010_000).contains(&peak), "{peak}");
    let stack = |args| statistic(&SPACE, &format!("{args} +RTS --residency"), "max_stack_bytes");
    assert!(stack("deep 100000") > 3_000_000 && stack("stream 100000") < 65536);
}

#[test]
fn the_profiles_account_for_everything() {
    let program = build("space", "profiled", &["-O0", "--profile-allocation"]);
    let folder = tempfile::tempdir_in(SCRATCH).unwrap();
    let mut command = Command::new(&program);
    command.current_dir(&folder).args(["hoard", "100000", "+RTS", "--residency"]);
    succeeded(command.args(["--heap-profile=heap", "--allocation-profile=by"]).output().unwrap());
    let rows = |file: &str| -> Vec<(u64, String)> {
        let text = fs::read_to_string(folder.path().join(file)).unwrap();
        let rows = text.lines().map(|line| line.split_once([' ', '\t']).unwrap());
        rows.map(|(bytes, rest)| (bytes.parse().unwrap(), rest.to_owned())).collect()
    };
    let total = statistic(&SPACE, "hoard 100000 +RTS", "bytes allocated");
    assert_eq!(rows("by").iter().map(|row| row.0).sum::<u64>(), total);
    assert!(rows("by").iter().any(|(bytes, name)| name.contains("from") && *bytes > 2_400_000));
    let heap = rows("heap");
    assert!(
        heap.len() > 50 && heap.is_sorted_by_key(|row| row.0) && heap[heap.len() - 1].0 == total
    );
}

#[test]
fn collecting_at_every_allocation_changes_nothing_and_passes_the_sanitizers() {
    let flags = ["--cflag=-fsanitize=address,undefined", "--cflag=-fno-sanitize-recover=all"];
    let sanitised = build("collector", "sanitised", &flags);
    assert_prints_as_ghc(&sanitised, "collector", "+RTS -A16k");
    assert_eq!(succeeded(run(&sanitised, "50 +RTS --stress")), succeeded(run(&COLLECTOR, "50")));
}

#[test]
fn two_variables_are_enough_without_the_c_compilers_help() {
    let program = build("calls", "spilt", &["-fcolour.registers=2", "--cflags-preset=no-c-opt"]);
    assert_prints_as_ghc(&program, "calls", "+RTS --stress");
}

#[test]
fn clang_builds_programs_too() {
    if Command::new("clang").arg("--version").output().is_err() {
        return thunkc::internal::skip_test("clang is missing");
    }
    let args = fs::read_to_string(source("space.args")).unwrap();
    assert_prints_as_ghc(&build("space", "clang", &["--cc", "clang"]), "space", &args);
}
