//! A temporary folder with a config, benchmarks and a cache of its own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const MOCK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/mock-thunkc.sh");

pub struct Project(TempDir);

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub type Row = BTreeMap<String, String>;

impl Project {
    pub fn new() -> Project {
        Project(tempfile::Builder::new().prefix("thunklab é's ").tempdir().unwrap())
    }

    /// `x.toml` compares `a` (O0) and `b` (O2) under the mock compiler, on the programs in `s`.
    pub fn mocked(settings: &str, programs: &[(&str, &str)]) -> Project {
        let project = Project::new();
        let variant =
            |name, preset| format!("[variants.{name}]\ncompiler = '{MOCK}'\npreset = '{preset}'\n");
        let (a, b) = (variant("a", "O0"), variant("b", "O2"));
        project.write("x.toml", &format!("corpus.suites = ['./s']\n{settings}\n{a}{b}"));
        for (name, script) in programs {
            project.program(name, script);
        }
        project
    }

    pub fn program(&self, name: &str, script: &str) {
        self.write(&format!("s/{name}/Main.hs"), &format!("-- {script}\n"));
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), text).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_thunklab"));
        command.args(args.split(' ')).current_dir(self.0.path());
        command.env("THUNKLAB_CACHE_DIR", self.path("cache"));
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        finish(self.command(args))
    }

    pub fn json(&self, args: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{args} --json")).expect(code).stdout).unwrap()
    }

    pub fn rows(&self, dir: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(dir).join("samples.csv")).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    /// Every row, without the values that vary from run to run.
    pub fn repeatable_rows(&self, dir: &str) -> Vec<Row> {
        let mut rows = self.rows(dir);
        rows.iter_mut().filter(|row| row["round"] != "0").for_each(|row| drop(row.remove("value")));
        assert!(rows.iter().any(|row| row["metric"] == "allocation" && row["status"] == "ok"));
        rows
    }

    pub fn row(&self, dir: &str, [program, variant, metric]: [&str; 3]) -> Row {
        let is_it = |row: &Row| {
            [&row["program"], &row["variant"], &row["metric"]] == [program, variant, metric]
        };
        self.rows(dir)
            .into_iter()
            .find(is_it)
            .unwrap_or_else(|| panic!("no {program} {variant} {metric}"))
    }

    pub fn value(&self, dir: &str, cell: [&str; 3]) -> f64 {
        let row = self.row(dir, cell);
        row["value"].parse().unwrap_or_else(|_| panic!("{row:?}"))
    }
}

pub fn finish(mut command: Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Ran {
    #[track_caller]
    pub fn expect(self, code: i32) -> Ran {
        assert_eq!(self.code, code, "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn refuses(self, reason: &str) {
        let stderr = self.expect(2).stderr;
        assert!(stderr.contains(reason), "{stderr}");
    }
}

pub fn is_installed(tool: &str) -> bool {
    is_available(tool, Command::new(tool).arg("--version").output().is_ok())
}

pub fn is_available(what: &str, found: bool) -> bool {
    if !found {
        thunkc::internal::skip_test(&format!("{what} is missing"));
    }
    found
}

pub fn files_under(dir: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    walkdir::WalkDir::new(dir)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.is_file())
}
