//! `compare` and `history`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::project::{Project, Ran, finish};
use crate::repository::{building, commit, git, priced, repository};

const PAIRS: &str = "\
halves :: Int -> (Int, Int)
halves 0 = (0, 0)
halves n = case halves (n - 1) of (a, b) -> a `seq` b `seq` (b + 1, a)

main :: IO ()
main = print (halves 20000)
";

fn parsed(ran: Ran, code: i32) -> Value {
    serde_json::from_str(&ran.expect(code).stdout).unwrap()
}

#[test]
fn the_working_tree_is_gated_against_a_commit_and_left_alone() {
    let (project, _) = priced(&["100"]);
    building(&project, "compare HEAD --run x.toml").expect(0);
    project.write("flags", "-fcost=110");
    let state = || {
        let status = git(&project, &["status", "--short", "--untracked-files=no"]);
        (status, git(&project, &["worktree", "list"]), project.read("flags"))
    };
    let before = state();
    let text = building(&project, "compare HEAD --run x.toml --markdown gate.md").expect(1).stdout;
    assert!(
        text.starts_with("Failed: 1 regression") && text.contains("the working tree"),
        "{text}"
    );
    assert!(
        project.read("gate.md").contains("| s/p | O2 | allocation | 100 B | 110 B | **+10.0%** |")
    );
    assert_eq!(state(), before);

    building(&project, "compare HEAD --run x.toml --fail-on allocation=10").expect(0);
    project
        .write("ok.toml", "[[accept]]\nprograms = ['p']\nmetric = 'allocation'\nreason = 'Safer'");
    let text = building(&project, "compare HEAD --run x.toml --accept ok.toml").expect(0).stdout;
    assert!(text.contains("Safer"), "{text}");
    building(&project, "compare HEAD --run x.toml --fail-on time=5")
        .refuses("`time`, which is not");
    building(&project, "compare nowhere --run x.toml").refuses("`nowhere` is not a commit");
    building(&project, "compare HEAD HEAD").refuses("--run");
    project.write("flags", "broken");
    building(&project, "compare HEAD --run x.toml")
        .refuses("the working tree does not build:\nbroken");
}

#[test]
fn past_commits_are_recorded_compared_and_charted() {
    let (project, ids) = priced(&["1", "100", "100", "broken", "150", "150"]);
    let fates = || {
        let found = parsed(building(&project, "history backfill HEAD~5.. x.toml --json"), 0);
        Vec::from_iter(found["commits"].as_array().unwrap().iter().map(|own| own["result"].clone()))
    };
    assert_eq!(fates(), ["recorded", "recorded", "does-not-build", "recorded", "recorded"]);
    assert_eq!(fates()[1..3], ["already-recorded", "does-not-build"]);

    let found = project.json("history changes", 0);
    let [only] = &found["commits"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!([&only["commit"]["id"], &only["changes"][0]["since"]], [&ids[4], &ids[2]]);
    project.run("history changes --metric time").refuses("no recorded value is selected");
    project.run("history changes --store none").refuses("none holds no recordings");

    assert_eq!(project.json("compare HEAD~3 HEAD", 1)["rows"][0]["new"], 150.0);
    project.run("compare HEAD HEAD~3").expect(0);
    project.run("compare HEAD~2 HEAD").refuses("has no recording of");
    project.run("compare HEAD~3 HEAD --config y").refuses("has x");
    let exported = project.json("history export bencher HEAD", 0);
    assert_eq!(exported, json!({ "s/p (O2)": { "allocation": { "value": 150.0 } } }));

    git(&project, &["remote", "add", "origin", "https://me:secret@forge.example/lab.git"]);
    project.run("history dashboard --out site").expect(0);
    let page = project.read("site/index.html");
    assert!(page.contains(&format!("https://forge.example/lab/commit/{}", ids[4])));
    assert!(!page.contains("secret"));
}

#[test]
fn bisection_says_which_commits_it_could_not_rule_out() {
    let (project, ids) = priced(&["100", "103", "broken", "200", "200"]);
    let found = parsed(building(&project, "history bisect HEAD~4..HEAD x.toml p --json"), 0);
    assert_eq!([&found["commit"]["id"], &found["untested"][0]["id"]], [&ids[3], &ids[2]]);
    let args = "history bisect HEAD~4..HEAD x.toml p --threshold 2 --json";
    assert_eq!(parsed(building(&project, args), 0)["commit"]["id"], ids[1]);
    building(&project, "history bisect HEAD~1..HEAD x.toml p").refuses("nothing to find");
    building(&project, "history bisect HEAD x.toml p").refuses("write A..B");
    building(&project, "history bisect HEAD~1.. x.toml p --variant O3").refuses("nearest is `O2`");
}

#[test]
fn bisection_names_the_pass_of_a_real_compiler() {
    let compiler = format!("'{}' thunkc", env!("CARGO_BIN_EXE_thunklab"));
    let (project, ids) = repository(&compiler, &["", "-fcpr.max-fields=1", "-fcpr.max-fields=1"]);
    project.write("s/p/Main.hs", PAIRS);
    let found = parsed(building(&project, "history bisect HEAD~2.. x.toml p --json"), 0);
    assert_eq!(json!([found["commit"]["id"], found["pass"]]), json!([ids[1], "cpr"]), "{found:#}");
    assert_eq!(json!([found["gap_removed"], found["percent_without_pass"]]), json!([true, 0.0]));
    assert!(found["evidence"].as_str().unwrap().contains("== Main.halves"), "{found:#}");
}

#[test]
fn a_folder_is_recorded_once_and_a_killed_record_does_no_harm() {
    let project = Project::mocked("measure.rounds = 3", &[("p", "echo")]);
    project.run("run x.toml --out out").expect(0);
    project.run("compare out out").expect(0);
    project.run("history record out").refuses("--commit");
    let record = |number: u64| format!("history record out --commit {number:040}");
    let export = |source: &str| project.run(&format!("history export bencher {source}"));
    let start = std::time::Instant::now();
    assert_eq!(project.json(&record(99), 0)["new"], true);
    let (duration, whole) = (start.elapsed(), export("out").expect(0).stdout);
    assert_eq!(project.json(&record(99), 0)["new"], false);
    for number in 0..30 {
        let mut child = project.command(&record(number)).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration * number as u32 / 25);
        child.kill().unwrap();
        child.wait().unwrap();
        match export(&format!("{number:040}")) {
            Ran { code: 0, stdout, .. } => assert_eq!(stdout, whole),
            absent => absent.refuses("has no recording"),
        }
    }
    project.run(&format!("compare {:040} out", 99)).expect(0);
}

#[test]
fn criterion_s_results_are_recorded_with_the_state_of_the_tree() {
    let (project, _) = priced(&["1"]);
    let estimate = |time: f64| {
        let interval = json!({ "lower_bound": time / 2.0, "upper_bound": time * 2.0 });
        json!({ "point_estimate": time, "confidence_interval": interval })
    };
    for (folder, slope) in [("new", estimate(2e9)), ("base", Value::Null)] {
        let estimates = json!({ "mean": estimate(7e9), "slope": slope });
        project.write(&format!("c/cse/8/{folder}/estimates.json"), &estimates.to_string());
        project.write(&format!("c/cse/8/{folder}/benchmark.json"), r#"{"full_id": "cse/8"}"#);
    }
    project.write("flags", "edited");
    assert_eq!(project.json("history record --criterion c", 0)["dirty"], true);
    project.run("history export bencher HEAD").refuses("it has HEAD+dirty");
    let time = json!({ "value": 2.0, "lower_value": 1.0, "upper_value": 4.0 });
    let expected = json!({ "criterion/cse/8 (bench)": { "wall-time": time } });
    assert_eq!(project.json("history export bencher HEAD+dirty", 0), expected);
    project.run("history record --criterion s").refuses("holds no new/estimates.json");
}

#[test]
#[ignore = "builds thunkc three times"]
fn a_weakened_pass_is_found_in_a_clone_of_this_repository() {
    let project = Project::new();
    git(&project, &["clone", "--quiet", concat!(env!("CARGO_MANIFEST_DIR"), "/.."), "."]);
    let edit = |path: &str, from: &str, to: &str| {
        let text = project.read(path);
        assert!(text.contains(from), "{path} has no `{from}`");
        project.write(path, &text.replacen(from, to, 1));
    };
    let change = |number: usize| {
        match number {
            5 => edit("compiler/src/main.rs", "fn main", "broken fn main"),
            6 => edit("compiler/src/main.rs", "broken fn main", "fn main"),
            8 => edit("compiler/src/core/passes/cpr.rs", "context.number(\"max-fields\")", "1"),
            _ => edit("docs/history.md", "\n", "\n\n"),
        }
        commit(&project, &format!("Change {number}"))
    };
    let ids: Vec<String> = (1..=10).map(change).collect();
    project.write(
        "x.toml",
        "corpus = { suites = ['papers'], only = ['quotient-pair'] }\n[variants.O2]\n",
    );
    // The cache outlives the test, so that thunkc's dependencies are built once.
    let run = |args: &str, code| {
        let mut command = project.command(&format!("{args} --rounds 1 --profile dev --json"));
        command.env("THUNKLAB_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/clone-cache"));
        command.env_remove("THUNKC_HOME").stderr(Stdio::inherit());
        parsed(finish(command), code)
    };
    assert_eq!(run("compare HEAD~10 HEAD --run x.toml", 1)["rows"][0]["standing"], "regression");
    let found = run("history bisect HEAD~10.. x.toml quotient-pair", 0);
    println!("{found:#}");
    let named = json!([found["commit"]["id"], found["pass"], found["gap_removed"]]);
    assert_eq!(named, json!([ids[7], "cpr", true]));
}
