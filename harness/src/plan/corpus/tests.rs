use super::*;
use crate::plan::tests::{folder, plan_in};

const MAIN: &str = "main = print 1\n";

fn programs(dir: &Path, corpus: &str) -> Result<(Vec<Program>, Vec<String>), String> {
    let plan = plan_in(dir, &format!("[variants.a]\n[corpus]\nsuites = ['./s']\n{corpus}"))?;
    Ok((plan.programs, plan.skipped))
}

fn names(files: &[(&str, &str)], corpus: &str) -> Result<Vec<String>, String> {
    Ok(programs(folder(files).path(), corpus)?.0.into_iter().map(|program| program.name).collect())
}

fn conventional(makefile: &str, others: &[&str], size: &str) -> Result<Program, String> {
    let others: Vec<String> = others.iter().map(|name| format!("s/p/{name}")).collect();
    let mut files = vec![("s/p/Main.lhs", "> main = print 1"), ("s/p/Makefile", makefile)];
    files.extend(others.iter().map(|path| (path.as_str(), "")));
    Ok(programs(folder(&files).path(), &format!("size = '{size}'"))?.0.remove(0))
}

#[test]
fn all_three_forms_are_found() {
    let dir = folder(&[
        ("s/a/Main.hs", MAIN),
        ("s/a/bench.toml", "[size.fast]\nargs = ['7']\nstdout = 'out'"),
        ("s/a/out", "1\n"),
        ("s/b/Era.hs", "-- about\nmodule\n  Main (main) where"),
        ("s/b/Makefile", "FAST_OPTS = 8"),
        ("s/c/Main.hs", MAIN),
        ("s/c/inner/Main.hs", MAIN),
        ("s/d.hs", MAIN),
        ("s/Shared.hs", "module Shared where\nmain = 1"),
        ("s/.hidden/Main.hs", MAIN),
    ]);
    let (found, _) = programs(dir.path(), "").unwrap();
    let summary =
        |p: &Program| format!("{} {} {} {:?}", p.label(), p.form, p.main.display(), p.args);
    assert_eq!(
        found.iter().map(summary).collect::<Vec<_>>(),
        [
            r#"s/a bench.toml Main.hs ["7"]"#,
            r#"s/b makefile Era.hs ["8"]"#,
            "s/c plain Main.hs []",
            "s/d plain d.hs []",
        ]
    );
}

#[test]
fn subdirs_choose_and_equal_names_get_their_folders() {
    let files = [
        ("s/Makefile", "SUBDIRS = x \\\n\tgroup"),
        ("s/x/Main.hs", MAIN),
        ("s/unlisted/Main.hs", MAIN),
        ("s/group/Makefile", "SUBDIRS= x y"),
        ("s/group/Helper.hs", MAIN),
        ("s/group/x/Main.hs", MAIN),
        ("s/group/y/Main.hs", MAIN),
    ];
    assert_eq!(names(&files, "").unwrap(), ["group/x", "y", "x"]);
}

#[test]
fn a_makefile_is_read_as_make_and_the_shell_would() {
    let makefile = "include $(TOP)/mk/all.mk\nMORE = -a \\\n  \"b c\"\n\
        FAST_OPTS = 20 $(MORE) [a-j] $$x # why\nNORM_OPTS := 1\nNORM_OPTS += 2\nNORM_OPTS ?= 3\n\
        ifeq \"$(mode)\" \"slow\"\nPROG_ARGS = big\nelse ifeq ($(mode),fast)\nSRC_HC_OPTS += -cpp\n\
        else\nSRC_HC_OPTS += -XCPP\nendif\nSRC_HC_OPTS += -H80M -package array\n\
        all: x\n\tFAST_OPTS=no\n";
    let fast = conventional(makefile, &[], "fast").unwrap();
    assert_eq!(fast.args, ["20", "-a", "b c", "[a-j]", "$x"]);
    assert_eq!(fast.flags, ["-cpp"]);
    let norm = conventional(makefile, &[], "norm").unwrap();
    assert_eq!((norm.args, norm.flags), (vec!["1".into(), "2".into()], vec!["-XCPP".into()]));
    assert_eq!(conventional(makefile, &[], "slow").unwrap().args, ["big"]);
}

#[test]
fn what_only_make_could_work_out_is_refused() {
    let error = |makefile| conventional(makefile, &[], "fast").unwrap_err();
    assert!(error("FAST_OPTS = $(shell date)").contains("`$(shell date)` needs make to be run"));
    assert!(error("FAST_OPTS = $(FAST_OPTS) $(FAST_OPTS)").contains("do not end"));
    assert!(error("p.faststdin : seed\n\tcat").contains("p.faststdin is made by a Makefile rule"));
    assert!(error("STDIN_FILE = gone").contains("STDIN_FILE of its Makefile is missing"));
}

#[test]
fn files_of_the_size_come_before_the_general_ones() {
    let others = ["p.stdin", "p.faststdout", "p.stdout", "p.stdout2", "p.stdout.template", "in"];
    let fast = conventional("", &others, "fast").unwrap();
    assert_eq!((fast.stdin, fast.expected), (Some("p.stdin".into()), vec!["p.faststdout".into()]));
    let norm = conventional("STDIN_FILE = in", &others, "norm").unwrap();
    assert_eq!(norm.stdin, Some("in".into()));
    assert_eq!(norm.expected, ["p.stdout", "p.stdout2"].map(PathBuf::from));
}

#[test]
fn the_hash_follows_imports_and_includes_out_of_the_folder() {
    let dir = folder(&[
        ("s/p.hs", "import qualified\n  Lib.A as A\nmain = A.a"),
        ("s/Lib/A.hs", "module Lib.A where\n#include \"../../shared.h\""),
        ("s/Other.hs", "module Other where"),
        ("shared.h", "a = 1"),
    ]);
    let hash_after = |path: &str| {
        std::fs::write(dir.path().join(path), "module Edited where").unwrap();
        programs(dir.path(), "").unwrap().0.remove(0).hash
    };
    let first = hash_after("unrelated");
    assert_eq!(hash_after("s/Other.hs"), first);
    assert_ne!(hash_after("shared.h"), first);
}

#[test]
fn selections_must_select_something() {
    let files = [("s/sieve.hs", MAIN), ("s/sort.hs", MAIN), ("s/tak.hs", MAIN)];
    assert_eq!(names(&files, "only = ['s/s*']\nexclude = ['sort']").unwrap(), ["sieve"]);
    let misspelt = names(&files, "only = ['tak', 'seive']").unwrap_err();
    assert!(
        misspelt.contains(":4:16: unknown program `seive`; the nearest is `sieve`"),
        "{misspelt}"
    );
    assert!(names(&files, "exclude = ['*']").unwrap_err().contains("every selected program"));
    assert!(names(&files, "exclude = ['srot']").unwrap_err().contains("the nearest is `sort`"));
}

#[test]
fn a_folder_within_a_suite_can_be_selected() {
    let files = [("s/old/sieve.hs", MAIN), ("s/old/sort/Main.hs", MAIN), ("s/tak.hs", MAIN)];
    assert_eq!(names(&files, "only = ['old/*']").unwrap(), ["sieve", "sort"]);
    assert_eq!(names(&files, "exclude = ['old/*']").unwrap(), ["tak"]);
}

#[test]
fn a_manifest_is_strict() {
    let error =
        |manifest| names(&[("s/a/Main.hs", MAIN), ("s/a/bench.toml", manifest)], "").unwrap_err();
    assert!(error("[size.norm]").contains("bench.toml:1:2: it has no size `fast`, only norm"));
    assert!(error("[size.fast]\nstdout = 'x'").contains("bench.toml:2:1: there is no file `x`"));
    assert!(error("[size.fast]\narg = []").contains("the nearest is `args`"));
}
