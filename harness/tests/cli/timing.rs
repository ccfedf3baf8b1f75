//! The conditions under which programs are timed.

use crate::project::Project;

const ROUNDS: usize = 20;

/// The cores that each timed run was allowed, two runs to a round.
fn allowed_cores(flags: &str) -> Vec<String> {
    let settings = format!("measure = {{ rounds = {ROUNDS}, control = false }}");
    let project = Project::mocked(&settings, &[]);
    let config =
        project.read("x.toml").replace("preset =", &format!("flags = [{flags}]\npreset ="));
    project.write("x.toml", &config);
    let log = project.path("cores");
    project
        .program("p", &format!("grep Cpus_allowed_list /proc/$$/status >>\"{}\"", log.display()));
    project.run("run x.toml --out out").expect(0);
    let lines: Vec<_> = project.read("cores").lines().map(cores_in).collect();
    lines[lines.len() - 2 * ROUNDS..].to_vec()
}

fn cores_in(line: &str) -> String {
    line.split('\t').nth(1).unwrap().to_owned()
}

#[test]
fn the_runs_of_a_round_share_one_core() {
    for pair in allowed_cores("").chunks(2) {
        assert!(pair[0].parse::<u32>().is_ok() && pair[0] == pair[1], "{pair:?}");
    }
}

#[test]
fn a_threaded_build_keeps_every_core() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let all = cores_in(status.lines().find(|line| line.starts_with("Cpus_allowed_list")).unwrap());
    assert_eq!(allowed_cores("'-threaded'"), vec![all; 2 * ROUNDS]);
}
