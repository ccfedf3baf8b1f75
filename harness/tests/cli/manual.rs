//! The configs and `thunklab` commands that the manual shows.

use std::path::Path;

use crate::project::{MOCK, Project, files_under, finish, is_available};
use crate::repository::{PRICED, building, git, priced};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The fenced blocks of one language, in the README and then in `docs` by name.
fn blocks(language: &str) -> Vec<String> {
    let mut pages: Vec<_> = files_under(&Path::new(ROOT).join("docs")).collect();
    pages.sort();
    pages.insert(0, Path::new(ROOT).join("README.md"));
    let opening = format!("{language}\n");
    let of_page = |page| {
        let text = std::fs::read_to_string(page).unwrap();
        let fenced = text.split("```").skip(1).step_by(2);
        Vec::from_iter(fenced.filter_map(|block| block.strip_prefix(&opening)).map(str::to_owned))
    };
    pages.iter().flat_map(of_page).collect()
}

/// Each command's arguments, without its comment or redirection.
fn commands() -> Vec<String> {
    let blocks = blocks("sh");
    let lines = blocks.iter().flat_map(|block| block.lines());
    let shown = lines.filter_map(|line| line.strip_prefix("thunklab "));
    shown.map(|line| line.split(['#', '>']).next().unwrap().trim().to_owned()).collect()
}

#[test]
fn its_configs_are_valid() {
    let mut configs = blocks("toml");
    configs.retain(|block| block.contains("[corpus]"));
    assert!(configs.len() >= 4);
    let project = Project::new();
    for config in configs {
        project.write("x.toml", &config);
        project.run("plan x.toml").expect(0);
    }
}

/// Files named like the bundled configs take their place, so that the commands take seconds.
#[test]
fn its_commands_succeed() {
    let costs: Vec<&str> = (0..=50).map(|at| if at < 40 { "100" } else { "200" }).collect();
    let (project, ids) = priced(&costs);
    git(&project, &["tag", "v1", &ids[0]]);
    git(&project, &["branch", "--move", "--force", "main"]);
    for program in ["fib-double", "other"] {
        project.write(&format!("t/{program}.hs"), &format!("-- {PRICED}\nmain = return ()\n"));
    }
    let corpus = "corpus.suites = ['./t']\nmeasure.metrics = ['allocation']\n";
    project.write("quick", &format!("{corpus}variants.O0.preset = 'O0'"));
    project.write("cpr", &format!("{corpus}variants.without.preset = 'O0'\nvariants.with = {{}}"));
    project.write("ablation", &format!("corpus.suites = ['./s']\nvariants.a.compiler = '{MOCK}'"));
    (1..3).for_each(|number| project.program(&format!("p{number}"), "echo"));
    project.run("run quick").expect(0);

    let commands = commands();
    assert!(commands.len() >= 12, "{commands:#?}");
    let cluster = std::env::var_os("THUNKLAB_TEST_SLURM_CONF");
    for args in commands {
        println!("thunklab {args}");
        if args.contains("--slurm") {
            if is_available("THUNKLAB_TEST_SLURM_CONF", cluster.is_some()) {
                let mut command = project.command(&args);
                command.env("SLURM_CONF", cluster.as_ref().unwrap());
                finish(command).expect(0);
            }
        } else if [" --run ", " backfill ", " bisect "].iter().any(|builds| args.contains(builds)) {
            building(&project, &args).expect(0);
        } else {
            project.run(&args).expect(0);
        }
    }
}
