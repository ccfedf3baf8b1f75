//! Programs that misbehave.

use crate::project::{Project, files_under};

#[test]
fn each_fault_is_recorded_for_its_cell_alone() {
    let faults = [
        ("wrong-output", "echo more"),
        ("crash", "kill -SEGV $$"),
        ("timeout", "sleep 60"),
        ("output-limit", "exec yes"),
        ("out-of-memory", "x=grow; while :; do x=$x$x; done"),
    ];
    let limits = "measure.rounds = 1\nlimits = { time = 5, memory = '20M', output = '8K' }";
    let project = Project::mocked(limits, &[]);
    for (status, fault) in faults {
        project.program(status, &format!("echo 1; if [ $flags = -O2 ]; then {fault}; fi"));
    }
    project.write("s/compile-error/Main.hs", "rejected -O2\n");
    let reply = project.json("run x.toml --out out", 3);
    assert_eq!(reply["failed"].as_array().unwrap().len(), faults.len() + 1);
    for row in project.rows("out") {
        let status = if row["variant"] == "b" { &row["program"] } else { "ok" };
        assert_eq!((&*row["status"], row["value"].is_empty()), (status, status != "ok"), "{row:?}");
    }
}

#[test]
fn every_run_starts_in_a_clean_copy_of_the_folder() {
    let script = "cat - \"$1\" made; echo x >\"$1\"; echo y >made; echo \"$2\"";
    let project = Project::mocked("measure.rounds = 2", &[("p", script)]);
    project.write("s/p/Makefile", "FAST_OPTS = data/in '$$(touch no); *'");
    project.write("s/p/data/in", "2\n");
    project.write("s/p/p.stdin", "1\n");
    project.write("s/p/p.faststdout", "1\n2\n$(touch no); *\n");
    project.run("run x.toml --out out").expect(0);
    assert_eq!(
        (files_under(&project.path("s")).count(), &*project.read("s/p/data/in")),
        (5, "2\n")
    );
}

#[test]
fn the_environment_changes_size_between_rounds() {
    let project = Project::mocked("measure = { rounds = 6, warmup = 0, metrics = ['time'] }", &[]);
    project.program(
        "p",
        &format!("echo ${{#THUNKLAB_PADDING}} >>\"{}\"", project.path("log").display()),
    );
    project.run("run x.toml").expect(0);
    let log = project.read("log");
    let timed: Vec<&str> = log.lines().skip(2).collect();
    let rounds: Vec<_> = timed.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
    assert_eq!(rounds, [3; 6]);
}

#[test]
fn what_cannot_be_measured_is_null_with_a_reason() {
    let project = Project::mocked(
        "measure = { metrics = ['cycles', 'stack'], counters = 'simulated' }",
        &[("p", "")],
    );
    project.run("run x.toml --out out").expect(0);
    for (metric, reason) in [("cycles", "cannot simulate it"), ("stack", "does not report it")] {
        let row = project.row("out", ["p", "a", metric]);
        assert_eq!((&*row["status"], &*row["value"]), ("unavailable", ""));
        assert!(row["detail"].ends_with(reason), "{row:?}");
    }
}
