//! What the reports say.

use super::Written;
use super::runs::{self, FORMULA, HOSTILE};
use crate::analyse::fixture::Fixture;
use crate::config::{DesignKind, Metric};
use crate::measure::{Source, Status};
use crate::plan::Form;

#[test]
fn hostile_names_stay_text_in_every_format() {
    let written = Written::of(&runs::variants(3));
    for name in ["report.html", "report.md", "plots/time.svg", "plots/live_heap.svg"] {
        let text = written.read(name);
        assert!(!text.contains("<b>") && text.contains("&lt;b&gt;a"), "{name}");
        assert!(!text.contains("<script> ") && !text.contains(['\u{1b}']), "{name}");
    }
    assert!(written.read("tables/time.md").contains(r"| &lt;b&gt;a\_b &amp; 50%\|x |"));
    assert!(written.read("tables/time.tex").contains(r"$<$b$>$a\_b \& 50\%$|$x &"));
    assert_eq!(written.field("time", &format!("'{FORMULA}"), "'@ghc verdict"), "lower");
    assert!(written.number("allocation", HOSTILE, "'=1+1 (%)") < 0.0);
    let terminal = written.report.terminal(false, Some(80));
    assert!(terminal.contains(HOSTILE) && !terminal.contains('\u{1b}'));
}

#[test]
fn a_failed_cell_says_why_and_leaves_the_summary() {
    let written = Written::of(&runs::variants(4));
    let page = written.read("report.md");
    assert!(page.contains("*compile-error*") && page.contains("| Main.hs:3:1: "), "{page}");
    assert!(page.contains("Summaries cover 3 programs, and leave out a-name-that"));
    assert!(page.contains("1 of 20 cells failed"));
    assert!(written.report.files().unwrap().values().all(|text| !text.contains("/home")));
}

#[test]
fn noise_looks_different_from_change() {
    let written = Written::of(&runs::paper(8));
    let noise = written.read("tables/noise.md");
    assert!(noise.contains("\\~") && !noise.contains("**"), "{noise}");
    assert!(written.read("tables/overview.md").contains("**-"));
    assert_eq!(written.field("noise", "Geometric mean", "CPU time verdict"), "noise");
    assert_eq!(written.field("overview", "with", "CPU time verdict"), "lower");
}

#[test]
fn a_declared_table_has_its_columns_summary_and_claims() {
    let written = Written::of(&runs::paper(8));
    assert_eq!(written.number("costs", "program-3", "Allocation: paper (%)"), -21.0);
    assert!(written.number("costs", "'=1+1", "Allocation: ours (%)") < -99.9);
    assert!(written.number("costs", "Min", "Allocation: ours (%)") > -99.0);
    assert_eq!(written.number("hits", "Total", "cse.hits"), 21.0);
    assert_eq!(written.field("claims", "The pass halves the time", "Verdict"), "not reproduced");
    assert!(written.has("plots/costs_published.svg"));
}

#[test]
fn published_figures_are_never_set_beside_a_lookalike() {
    let mut run = runs::paper(6);
    run.info.programs[3].form = Form::Manifest;
    run.info.programs[4].folder = "mine/p4".to_owned();
    let written = Written::of(&run);
    for program in ["program-3", "program-4", "Geometric mean"] {
        assert_eq!(written.field("costs", program, "Allocation: paper (%)"), "");
    }
    let shared = [0.0, -14.0, -35.0].map(|percent: f64| 1.0 + percent / 100.0);
    let mean = (shared.iter().product::<f64>().cbrt() - 1.0) * 100.0;
    assert!(
        (written.number("costs", "Geometric mean †", "Allocation: paper (%)") - mean).abs() < 1e-5
    );

    run.info.programs.iter_mut().for_each(|program| program.form = Form::Plain);
    let written = Written::of(&run);
    assert!(!written.read("tables/costs.csv").contains("paper"));
    assert!(!written.has("plots/costs_published.svg"));
}

#[test]
fn published_totals_need_the_whole_suite() {
    let section = "tables.t.rows = 'counters'\n\
        tables.t.counters = [{ label = 'Hits', cells = ['cse.hits'] }]\n\
        tables.t.columns = [{ title = 'All', variant = 'with', published = 'totals.all' }]\n\
        published.totals = { citation = 'T', data = \"row,all\\nHits,907\", programs-of = 'rows' }\n\
        published.rows = { citation = 'R', data = \"program\\nreal/p0\\nreal/p3\" }";
    let of = |programs| {
        let mut run = runs::paper(programs);
        run.info.config.report = toml::from_str(section).unwrap();
        Written::of(&run).read("tables/t.csv")
    };
    assert_eq!(of(4), "Total,All: ours,All: paper\nHits,12,907\n");
    assert_eq!(of(3), "Total,All\nHits,9\n");
}

#[test]
fn shares_add_up_and_interactions_are_ranked() {
    let mut run = runs::matrix(DesignKind::Shapley, 3, 3);
    run.info.config.measure.metrics = vec![Metric::Residency];
    let written = Written::of(&run);
    let share = |pass| written.number("shares", pass, "Residency: share (%)");
    assert!((share("inline") - 0.6 / 1.17 * 100.0).abs() < 0.01);
    assert!((share("worker-wrapper") - 0.3 / 1.17 * 100.0).abs() < 0.01);
    let ranked = written.read("tables/interactions.csv");
    assert!(ranked.lines().nth(1).unwrap().starts_with("strictness × worker-wrapper"), "{ranked}");
}

#[test]
fn what_is_simulated_or_unavailable_says_so() {
    let mut run = Fixture::new(&["p"], &["a", "b"]);
    run.add(0, 0, Metric::Instructions, &[8.0]).add(0, 1, Metric::Instructions, &[4.0]);
    run.samples.iter_mut().for_each(|sample| sample.source = Source::Simulated);
    run.add(0, 0, Metric::Cycles, &[0.0]);
    let row = run.samples.last_mut().unwrap();
    (row.value, row.status, row.detail) = (None, Status::Unavailable, Some("no PMU".into()));
    let written = Written::of(&run);
    assert_eq!(written.number("changes", "p", "Instructions (sim.) (%)"), -50.0);
    assert!(written.read("report.md").contains("Cycles could not be measured: no PMU."));
}

#[test]
fn runs_with_nothing_to_compare_still_get_a_report() {
    let mut lone = Fixture::new(&["p"], &["only"]);
    lone.add(0, 0, Metric::Time, &[0.5]);
    assert!(Written::of(&lone).report.terminal(false, None).contains("500 ms"));

    let mut failed = runs::paper(2);
    (0..6).for_each(|cell| failed.fail(cell % 2, cell / 2, Status::Timeout, "too slow"));
    let terminal = Written::of(&failed).report.terminal(false, None);
    assert!(
        terminal.contains("4 of 4 cells failed") && terminal.contains("2 undecided"),
        "{terminal}"
    );
}

#[test]
fn a_new_report_removes_its_own_stale_files_and_no_others() {
    let mut run = runs::paper(3);
    let written = Written::of(&run);
    std::fs::write(written.dir.path().join("tables/mine.tex"), "").unwrap();
    run.info.config.report.tables.clear();
    run.results().save(written.dir.path()).unwrap();
    crate::report::write(written.dir.path()).unwrap();
    assert!(!written.has("tables/costs.tex") && written.has("tables/mine.tex"));
}

#[test]
fn the_terminal_keeps_to_its_width() {
    let mut run = runs::paper(6);
    run.info.programs[2].name = "short".to_owned();
    run.samples.retain(|row| !row.program.starts_with("a-name"));
    (run.counts, run.heap) = Default::default();
    let terminal = Written::of(&run).report.terminal(true, Some(72));
    assert!(terminal.contains('\u{1b}'));
    assert!(terminal.lines().all(|line| console::measure_text_width(line) <= 72), "{terminal}");
}
