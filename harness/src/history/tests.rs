use std::path::Path;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::dashboard::{Dashboard, chained_mean};
use super::export::{Format, export};
use super::git::Logged;
use super::*;
use crate::compare::tests::side;
use crate::config::Metric::{self, Allocation, CodeSize, Residency, Time};
use crate::store::Commit;

pub fn id(number: usize) -> String {
    format!("{number:010x}").repeat(4)
}

/// One value for each program.
pub fn recording(number: usize, metric: Metric, values: &[f64]) -> Recording {
    let side = side(metric, &values.chunks(1).collect::<Vec<_>>());
    Recording::new(Commit { id: id(number), dirty: false }, "", "config", side)
}

/// Bell-shaped, of 2%. One point in 50 is also a spike of 10% to 50%.
pub fn noise(random: &mut ChaCha8Rng) -> f64 {
    let radius = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    let normal = radius * random.random_range(0.0..std::f64::consts::TAU).cos();
    (1.0 + 0.02 * normal)
        * if random.random_bool(0.02) { random.random_range(1.1..1.5) } else { 1.0 }
}

fn timeline(recordings: &[Recording]) -> Timeline {
    let commit = |number| Logged { id: id(number), subject: format!("<b>{number}") };
    Timeline::new(recordings, &Vec::from_iter((0..10).map(commit)), &Filter::default()).unwrap()
}

fn points(timeline: &Timeline) -> Vec<&[(usize, f64)]> {
    timeline.series.iter().map(|series| &series.points[..]).collect()
}

#[test]
fn series_follow_the_line_of_commits_and_skip_what_is_not_on_it() {
    let values = [(4, 4.0), (2, 2.0), (77, 9.0), (3, 9.0), (2, 2.5)];
    let mut all = values.map(|(number, value)| recording(number, Allocation, &[value]));
    all[3].header.dirty = true;
    let timeline = timeline(&all);
    assert_eq!(points(&timeline), [[(0, 2.5), (2, 4.0)]]);
    assert_eq!((timeline.commits.len(), timeline.notes.len()), (3, 2));
    let text = changes::text(&timeline, &changes::find(&timeline, 1.0));
    assert!(text.contains("+60.0%") && text.contains("within 0000000002..0000000004"), "{text}");
}

#[test]
fn an_edit_starts_a_series_and_another_machine_starts_only_a_noisy_one() {
    let count = |metric, change: fn(&mut crate::compare::Point)| {
        let mut all = [0, 1].map(|number| recording(number, metric, &[1.0]));
        change(&mut all[1].points[0]);
        timeline(&all).series.len()
    };
    assert_eq!(count(Allocation, |point| point.content = "edited".into()), 2);
    assert_eq!(count(Allocation, |point| point.definition = "thunkc -O1".into()), 2);
    assert_eq!(count(Allocation, |point| point.machine = "other".into()), 1);
    assert_eq!(count(Time, |point| point.machine = "other".into()), 2);
}

#[test]
fn the_mean_is_not_moved_by_programs_that_come_or_are_absent() {
    let values: [&[f64]; 4] = [&[1.0], &[1.0, 500.0], &[1.0], &[1.0, 2000.0]];
    let timeline = timeline(&[0, 1, 2, 3].map(|at| recording(at, Allocation, values[at])));
    let mean = chained_mean(&timeline.series.iter().collect::<Vec<_>>());
    assert_eq!(mean, [(0, 1.0), (1, 1.0), (2, 1.0), (3, 2.0)]);
}

#[test]
fn changes_are_grouped_by_commit_and_linked_on_the_page() {
    let values = [[8.0, 8.0, 0.0], [8.0, 8.0, 0.0], [9.0, 4.0, 0.0], [9.0, 4.0, 16.0]];
    let timeline = timeline(&[0, 1, 2, 3].map(|at| recording(at, Allocation, &values[at])));
    let found = changes::json(&timeline, &changes::find(&timeline, 1.0));
    assert_eq!(found["commits"][0]["changes"][0]["after"], 16.0);
    assert_eq!(found["commits"][1]["commit"]["id"], id(2));
    let percents = [0, 1].map(|at| &found["commits"][1]["changes"][at]["percent"]);
    assert_eq!(percents, [-50.0, 12.5]);

    let commit_url = Some("https://forge.example/lab/commit/");
    let page = Dashboard { timeline: &timeline, commit_url, least_percent: 1.0 }.page().unwrap();
    let link = format!("<a href=\"https://forge.example/lab/commit/{}\"><circle", id(2));
    assert_eq!(page.matches(&link).count(), 3);
    assert!(page.contains("-25.0% at 0000000002 &lt;b&gt;2") && !page.contains("<b>"));
    assert!(page.find("Geometric means") < page.find("suite/p0") && !page.contains("NaN"));
}

#[test]
fn exports_have_the_shapes_that_the_trackers_read() {
    let mut points = recording(0, Time, &[2.0]).points;
    (points[0].low, points[0].high) = (Some(1.5), Some(2.5));
    points.extend(recording(0, CodeSize, &[64.0]).points);
    let time = json!({ "value": 2.0, "lower_value": 1.5, "upper_value": 2.5 });
    let expected = json!({ "suite/p0 (O2)": { "time": time, "code-size": { "value": 64.0 } } });
    assert_eq!(export(&points, Format::Bencher).unwrap(), expected);
    let expected = json!({ "name": "suite/p0 (O2): time", "unit": "seconds", "value": 2.0,
        "range": "± 5.00e-1", "extra": "thunkc" });
    assert_eq!(export(&points, Format::GithubActionBenchmark).unwrap()[0], expected);
}

/// Leaves `target/large-history`, on which docs/history.md times the commands.
#[test]
#[ignore = "makes a benchmark's input"]
fn make_a_large_history() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/large-history");
    let _ = std::fs::remove_dir_all(&dir);
    std::fs::create_dir_all(&dir).unwrap();
    let commit = |n| format!("commit HEAD\ncommitter t <t> {n} +0000\ndata <<.\nChange {n}\n.\n\n");
    let script: String = (0..1000).map(commit).collect();
    std::fs::write(dir.join("script"), script.replace("HEAD", "refs/heads/main")).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "git init -q -b main && git fast-import --quiet <script"]).current_dir(&dir);
    assert!(shell.status().unwrap().success());

    let (store, random) = (Store { dir: dir.join("history") }, &mut crate::hash::random(&0));
    let mut own = recording(0, Time, &[1.0; 100]);
    let others = [Allocation, Residency, CodeSize].map(|metric| recording(0, metric, &[1e6; 100]));
    own.points.extend(others.into_iter().flat_map(|other| other.points));
    let mut levels: Vec<f64> = own.points.iter().filter_map(|point| point.value).collect();
    for commit in (Repository { dir }).first_parents("HEAD").unwrap() {
        for (point, level) in own.points.iter_mut().zip(&mut levels) {
            *level *= if random.random_bool(0.002) { random.random_range(0.8..1.2) } else { 1.0 };
            point.value = Some(*level * if point.is_exact() { 1.0 } else { noise(random) });
        }
        own.header.commit = commit.id;
        assert!(store.add(&own).unwrap());
    }
}
