//! The papers' effects, on their worked examples in `suites/papers`. Allocation and residency are
//! exact, so none of this depends on the machine.

use std::path::{Path, PathBuf};
use std::process::Command;

use thunkc::{Stage, passes};

/// Like the CPR paper's compiler: no later pass that would mask the effect.
const PLAIN: &str = "--passes=specialise,simplify,eta-expand,inline,eta-expand,inline,simplify,\
                     strictness,cpr,worker-wrapper,inline,simplify";

fn source(program: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../suites/papers").join(program).join("Main.hs")
}

fn succeed(command: &mut Command) -> std::process::Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output
}

fn thunkc(program: &str, flags: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_thunkc"));
    command.arg(source(program)).args(flags);
    command
}

struct Measured {
    allocated: f64,
    residency: f64,
}

fn measure(program: &str, args: &str, flags: &[&str]) -> Measured {
    let scratch = tempfile::tempdir().unwrap();
    let executable = scratch.path().join(program);
    succeed(thunkc(program, flags).arg("-o").arg(&executable));
    let rts = ["+RTS", "-t", "--machine-readable", "--residency"];
    let report = succeed(Command::new(executable).args(args.split(' ')).args(rts)).stderr;
    let report = String::from_utf8(report).unwrap();
    let field = |name: &str| {
        let line = report.lines().find(|line| line.contains(&format!("(\"{name}\","))).unwrap();
        line.split('"').nth(3).unwrap().parse().unwrap()
    };
    Measured { allocated: field("bytes allocated"), residency: field("max_bytes_used") }
}

#[test]
fn cpr_removes_the_allocation_of_fibonacci() {
    let allocated = |flags| measure("fib-double", "27", flags).allocated;
    assert!(allocated(&[]) < 0.01 * allocated(&["-fno-cpr"]));
}

#[test]
fn counting_constants_as_constructed_can_raise_allocation() {
    let allocated = |flags| measure("nand-constants", "200 10", flags).allocated;
    assert!(allocated(&[PLAIN]) > 1.1 * allocated(&[PLAIN, "-fcpr.constants=false"]));
}

#[test]
fn a_jointly_strict_accumulator_leaks_only_under_elementary_strictness() {
    let residency = |flag| measure("joint-strictness", "300000 1", &[flag]).residency;
    assert!(residency("-fstrictness.domain=elementary") > 5e6);
    assert!(residency("-fstrictness.domain=joint") < 1e5);
    assert!(residency("-fstrictness.domain=projections") < 1e5);
}

#[test]
fn cse_removes_one_of_three_sums() {
    let allocated =
        |flag| measure("three-sums", "100000 1", &["-fno-fusion", "-fno-deforest", flag]).allocated;
    let saved = 1.0 - allocated("-fcse") / allocated("-fno-cse");
    assert!((0.31..=0.36).contains(&saved), "{saved}");
}

#[test]
fn cse_can_leak_unless_it_keeps_to_safe_types() {
    let residency = |flag| measure("sum-prod", "300000 1", &[flag]).residency;
    assert!(residency("-fcse") > 5e6);
    assert!(residency("-fcse.safe-types=true") < 1e5);
}

#[test]
fn every_option_of_the_core_papers_changes_some_program() {
    let settings = [
        ("strictness.domain=joint", "absent-argument"),
        ("cpr.constants=false", "nand-constants"),
        ("cpr.bottoms=false", "error-branch"),
        ("cpr.join-points=false", "join-point"),
        ("cpr.use-strictness=false", "strict-argument"),
        ("cpr.max-fields=2", "wide-product"),
        ("cpr.nested=false", "nested-product"),
        ("cpr.sums=true", "sum-result"),
        ("cse.rules=case", "lazy-lets"),
        ("cse.whnf=none", "repeated-values"),
        ("cse.safe-types=true", "sum-prod"),
        ("cse.top-level=none", "top-level-constant"),
        ("cse.swap=true", "swapped-lets"),
        ("full-laziness.constants=false", "top-level-constant"),
        ("full-laziness.safe-types=true", "top-level-constant"),
        ("full-laziness.loops=false", "nand-constants"),
    ];
    for (setting, program) in settings {
        let code = |flags: &[&str]| succeed(thunkc(program, flags).args(["--emit", "c"])).stdout;
        assert!(code(&[]) != code(&[&format!("-f{setting}")]), "{setting} changes nothing");
    }
    let from_papers =
        passes().into_iter().filter(|p| p.stage() == Stage::Core && !p.paper.is_empty());
    for pass in from_papers {
        for option in pass.options {
            let key = format!("{}.{}=", pass.name, option.name);
            assert!(
                settings.iter().any(|(setting, _)| setting.starts_with(&key)),
                "{key} is untried"
            );
        }
    }
}
