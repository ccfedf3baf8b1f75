//! A git repository whose build command wraps a compiler.

use std::process::Command;

use crate::project::{MOCK, Project, Ran, finish};

/// Under the mock compiler it allocates as many bytes as the flag `-fcost=N` says.
pub const PRICED: &str = r#"cost=${flags%%-O*}; printf '[("bytes allocated", "%s")]' "${cost#*=}" >"${report:-/dev/null}""#;

const CONFIG: &str = "corpus.suites = ['./s']\nmeasure.metrics = ['allocation']\n[variants.O2]\n";

pub fn git(project: &Project, args: &[&str]) -> String {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=test", "-c", "user.email=test@example.org"]);
    command.args(["-c", "commit.gpgsign=false"]).args(args).current_dir(project.path(""));
    finish(command).expect(0).stdout.trim().to_owned()
}

pub fn commit(project: &Project, subject: &str) -> String {
    git(project, &["commit", "--quiet", "--all", "--allow-empty", "--message", subject]);
    git(project, &["rev-parse", "HEAD"])
}

/// One commit for each of `flags`, whose thunkc is `compiler` with them. `broken` does not build.
pub fn repository(compiler: &str, flags: &[&str]) -> (Project, Vec<String>) {
    let project = Project::new();
    project.write("x.toml", CONFIG);
    project.program("p", PRICED);
    let build = format!(
        "! grep broken flags >&2 || exit 1\n\
         printf '#!/bin/sh\\nexec %s %s \"$@\"\\n' \"{compiler}\" \"$(cat flags)\" >\"$THUNKC\"\n\
         chmod +x \"$THUNKC\"\n"
    );
    project.write("build.sh", &build);
    project.write("flags", "");
    project.write(".gitignore", "cache\n");
    git(&project, &["init", "--quiet"]);
    git(&project, &["add", "build.sh", "flags"]);
    let change = |own: &&str| {
        project.write("flags", own);
        commit(&project, &format!("Use {own}"))
    };
    let ids = flags.iter().map(change).collect();
    (project, ids)
}

pub fn priced(costs: &[&str]) -> (Project, Vec<String>) {
    let flags: Vec<String> = costs.iter().map(|cost| format!("-fcost={cost}")).collect();
    repository(&format!("'{MOCK}'"), &Vec::from_iter(flags.iter().map(String::as_str)))
}

pub fn building(project: &Project, args: &str) -> Ran {
    let mut command = project.command(args);
    command.args(["--build", "sh build.sh"]).env_remove("THUNKC_HOME");
    finish(command)
}
