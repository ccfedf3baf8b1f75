//! What each command prints, and its exit code.

use crate::project::{Project, files_under, finish};

#[test]
fn plan_expands_every_bundled_config_and_builds_nothing() {
    let project = Project::new();
    for config in files_under(concat!(env!("CARGO_MANIFEST_DIR"), "/configs").as_ref()) {
        if config.extension().is_some_and(|extension| extension == "toml") {
            let name = config.file_stem().unwrap().to_str().unwrap();
            assert!(project.json(&format!("plan {name}"), 0)["cells"].as_u64().unwrap() > 1);
        }
    }
    assert_eq!(files_under(&project.path("")).count(), 0);
}

#[test]
fn bad_usage_exits_2_with_the_cause() {
    let project = Project::mocked("", &[("p", "echo 1")]);
    project.run("run qiuck").refuses("the nearest is `quick`");
    project.run("run x.toml --only q*").refuses("--only: unknown program `q*`");
    project.run("run x.toml --suite ./none").refuses("--suite: cannot read the suite");
    project.run("run x.toml --shard 0/2").refuses("K from 1 to N");
    project.run("run x.toml --shard 1/2").refuses("2 shards need as many programs");
    project.run("run x.toml --out s").refuses("s holds other files and no results");
    project.run("report s").refuses("s holds no finished run");
}

#[test]
fn a_missing_c_compiler_names_its_package() {
    let project = Project::new();
    let without_tools = |args| {
        let mut command = project.command(args);
        command.env("PATH", "/nowhere");
        finish(command)
    };
    without_tools("run quick").refuses("the Debian packages are gcc and libgmp-dev");
    assert!(without_tools("doctor").expect(2).stdout.contains("gcc and libgmp-dev"));
}

#[test]
fn passes_and_completions_are_listed() {
    let project = Project::new();
    assert_eq!(project.json("passes", 0).as_array().unwrap().len(), thunkc::passes().len());
    assert!(project.run("completions bash").expect(0).stdout.contains("--retry-failed"));
}

#[test]
fn results_hold_no_absolute_path_and_no_formula() {
    let project = Project::mocked("measure.rounds = 2", &[("=1+1", "echo 1")]);
    project.write("s/bad/Main.hs", "rejected -O0\n");
    let mut command = project.command("run x.toml --out out --suite");
    command.arg(project.path("s"));
    finish(command).expect(3);
    assert_eq!(project.row("out", ["'=1+1", "a", "time"])["status"], "ok");
    assert!(
        project.row("out", ["bad", "a", "time"])["detail"]
            .ends_with("Main.hs:1:1: error: rejected")
    );
    for file in files_under(&project.path("out")) {
        let text = String::from_utf8_lossy(&std::fs::read(&file).unwrap()).into_owned();
        for folder in [env!("CARGO_MANIFEST_DIR"), "/thunklab é"] {
            assert!(!text.contains(folder), "{} holds {folder}", file.display());
        }
    }
}

#[test]
fn a_newer_format_is_refused() {
    let project = Project::new();
    project.write("out/run.json", r#"{"format": 99}"#);
    project.run("report out").refuses("has format 99");
}
