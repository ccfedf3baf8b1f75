//! The reports under the tools that show them, and folders of made-up runs to look at.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Written, runs};
use crate::analyse::fixture::Fixture;
use crate::config::DesignKind;

/// The checking scripts' exit code when their tool is missing.
const NO_TOOL: i32 = 77;

fn gallery() -> Vec<(String, Fixture)> {
    let mut all = Vec::new();
    for programs in [3, 100] {
        all.push((format!("paper-{programs}"), runs::paper(programs)));
        all.push((format!("variants-{programs}"), runs::variants(programs)));
        all.push((format!("shapley-{programs}"), runs::matrix(DesignKind::Shapley, programs, 5)));
    }
    all.push(("full-3".to_owned(), runs::matrix(DesignKind::Full, 3, 5)));
    all
}

fn check_with(script: &str) {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ci").join(script);
    let written: Vec<Written> = gallery().iter().map(|(_, run)| Written::of(run)).collect();
    let folders = written.iter().map(|one| one.dir.path());
    let output = Command::new("sh").arg(script).args(folders).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.code() == Some(NO_TOOL) {
        return thunkc::internal::skip_test(&said);
    }
    assert!(output.status.success(), "{said}");
}

#[test]
fn pdflatex_sets_every_table() {
    check_with("check-latex.sh");
}

#[test]
fn chromium_sorts_and_filters_and_no_label_overlaps() {
    check_with("check-page.sh");
}

#[test]
#[ignore = "writes made-up runs to target/gallery, to be looked at"]
fn write_gallery() {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../target/gallery");
    for (name, run) in gallery() {
        run.results().save(&root.join(&name)).unwrap();
        let terminal = crate::report::write(&root.join(&name)).unwrap().terminal(false, Some(120));
        std::fs::write(root.join(name).join("terminal.txt"), terminal).unwrap();
    }
}

#[test]
#[ignore = "writes a run to target/gallery/million, for timing `thunklab report`"]
fn write_a_million_samples() {
    let run = runs::matrix(DesignKind::Full, 100, 154);
    assert!(run.samples.len() >= 1_000_000);
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../target/gallery");
    run.results().save(&root.join("million")).unwrap();
}
