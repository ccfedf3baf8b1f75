//! Running the same command again.

use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rand::{Rng, SeedableRng};

use crate::project::{Project, files_under};

const RUN: &str = "run x.toml --out out";

fn start(project: &Project) -> Child {
    project.command(RUN).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

fn wait_until(condition: impl Fn() -> bool) {
    assert!((0..6000).any(|_| condition() || {
        sleep(Duration::from_millis(10));
        false
    }));
}

#[test]
fn a_finished_run_does_nothing_again_and_an_edit_keeps_the_old_results() {
    let project = Project::mocked("measure.rounds = 2", &[("p", "echo 1"), ("q", "echo 2")]);
    assert_eq!(project.json(RUN, 0)["work"]["compilations"], 4);
    let first = project.read("out/samples.csv");

    let repeat = project.json(RUN, 0);
    assert_eq!(repeat["work"], serde_json::json!({ "compilations": 0, "runs": 0 }));
    assert!(repeat["previous"].is_null());
    assert_eq!(project.read("out/samples.csv"), first);

    project.program("q", "echo 3");
    let edited = project.json(RUN, 0);
    assert_eq!(
        (&edited["work"]["compilations"], &edited["previous"]),
        (&2.into(), &"out/previous/1".into())
    );
    assert_eq!(project.read("out/previous/1/samples.csv"), first);

    let fresh = project.json(&format!("{RUN} --fresh"), 0);
    assert_eq!(
        (&fresh["work"]["compilations"], &fresh["previous"]),
        (&0.into(), &"out/previous/2".into())
    );
    assert_ne!(fresh["work"]["runs"], 0);
}

#[test]
fn compile_times_that_are_compared_are_taken_together() {
    let settings = "measure.metrics = ['compile-time', 'allocation']";
    let project = Project::mocked(settings, &[("p", "echo 1"), ("q", "echo 2")]);
    let compilations = |command: &str| project.json(command, 0)["work"]["compilations"].clone();
    assert_eq!(compilations(RUN), 4);
    assert_eq!(compilations(RUN), 0, "the run is finished");
    assert_eq!(compilations("run x.toml --out other"), 4, "the cache has only old times");

    project.program("q", "echo 3");
    assert_eq!(compilations(RUN), 2, "both variants of the edited program");
    project.write("x.toml", &project.read("x.toml").replace("'O2'", "'O1'"));
    assert_eq!(compilations(RUN), 4, "the edited variant and its baseline");

    project.write("x.toml", &project.read("x.toml").replace("'compile-time', ", ""));
    assert_eq!(compilations(RUN), 0, "timed builds are cached for other uses");
}

#[test]
fn an_edit_during_a_run_is_not_filed_under_the_old_program() {
    let project = Project::mocked("measure.rounds = 1", &[]);
    project.write("s/p/p.stdout", "old\n");
    project.program(
        "p",
        &format!("echo old; echo new >\"{}\"", project.path("s/p/p.stdout").display()),
    );
    project.run(RUN).refuses("s/p was edited during the run");
    assert!(!project.read("out/journal").contains("Err"));
}

#[test]
fn failures_stand_until_they_are_retried() {
    let project = Project::mocked("measure.rounds = 1", &[]);
    project.program("p", &format!("test -e \"{}\"", project.path("mended").display()));
    project.run(RUN).expect(3);
    project.write("mended", "");
    project.run(RUN).expect(3);
    project.run(&format!("{RUN} --retry-failed")).expect(0);
}

#[test]
fn twenty_kills_end_in_the_rows_of_an_undisturbed_run() {
    let programs = [("p", "sleep 0.02"), ("q", "sleep 0.03; echo q"), ("r", "exit 1")];
    let [calm, killed] =
        [(); 2].map(|()| Project::mocked("measure = { rounds = 20, warmup = 0 }", &programs));
    calm.run(RUN).expect(3);
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let journal_length = || killed.path("out/journal").metadata().map_or(0, |file| file.len());
    for _ in 0..20 {
        let before = journal_length();
        let mut child = start(&killed);
        wait_until(|| journal_length() != before || killed.path("out/run.json").exists());
        sleep(Duration::from_millis(random.random_range(0..100)));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    killed.run(RUN).expect(3);
    assert_eq!(killed.repeatable_rows("out"), calm.repeatable_rows("out"));
    assert_eq!(files_under(&killed.path("cache/work")).count(), 0);
}

#[test]
fn stopping_the_harness_stops_the_program() {
    for (signal, code) in [(libc::SIGINT, Some(130)), (libc::SIGKILL, None)] {
        let project = Project::mocked("", &[]);
        project.program(
            "p",
            &format!("sleep 600 & echo $! >\"{}\"; wait", project.path("pid").display()),
        );
        let mut child = start(&project);
        wait_until(|| project.path("pid").exists() && project.read("pid").ends_with('\n'));
        project.run(RUN).refuses("another thunklab is writing in out");
        // SAFETY: sending a signal touches no memory.
        unsafe { libc::kill(child.id() as i32, signal) };
        assert_eq!(child.wait().unwrap().code(), code);
        wait_until(|| !std::path::Path::new("/proc").join(project.read("pid").trim()).exists());
        assert!(!project.read("out/journal").contains("Err"));
    }
}

#[test]
fn a_full_disk_is_not_the_programs_fault() {
    let project = Project::mocked("measure.rounds = 1", &[]);
    let full = project.path("full");
    std::os::unix::fs::symlink("/dev/full", &full).unwrap();
    project.program("p", &format!("/bin/echo data >\"{}\"", full.display()));
    project.run(RUN).refuses("is full; make room, and the same command resumes");
    std::fs::remove_file(full).unwrap();
    project.run(RUN).expect(0);
}

#[test]
fn concurrent_runs_share_the_cache_and_a_damaged_entry_is_rebuilt() {
    let project = Project::mocked("measure.rounds = 1", &[("p", "echo 1"), ("q", "echo 2")]);
    let mut other = start(&project);
    project.run("run x.toml --out second").expect(0);
    assert!(other.wait().unwrap().success());
    let executable =
        files_under(&project.path("cache/builds")).find(|file| file.ends_with("program"));
    std::fs::write(executable.unwrap(), "#!/bin/sh\necho damaged").unwrap();
    assert_eq!(project.json("run x.toml --out third", 0)["work"]["compilations"], 1);
    assert_eq!(project.repeatable_rows("third"), project.repeatable_rows("out"));
}
