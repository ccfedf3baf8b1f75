use super::*;
use crate::analyse::fixture::Fixture;
use crate::config::Document;
use crate::config::Metric::{Allocation, CodeSize, Residency, Time};
use crate::measure::Source;

/// Programs `p0`, `p1`... under one variant, with the rounds of one metric.
pub fn side(metric: Metric, programs: &[&[f64]]) -> Side {
    let names: Vec<String> = (0..programs.len()).map(|at| format!("p{at}")).collect();
    let mut run = Fixture::new(&names, &["O2"]);
    for (program, rounds) in programs.iter().enumerate() {
        run.add(program, 0, metric, rounds);
    }
    Side::of_run("side", &run.dataset())
}

fn gate(limits: &[&str], accepted: &str) -> Gate {
    let accepted = Accepted::parse(&Document::new("a.toml", accepted.as_bytes())).unwrap();
    Gate { limits: limits.iter().map(|limit| limit.parse().unwrap()).collect(), accepted }
}

fn judge(old: &Side, new: &Side, gate: &Gate) -> Vec<Standing> {
    gate.judge(&Comparison::new(old, new)).unwrap()
}

fn failed(point: &mut Point) {
    (point.status, point.value, point.detail) = (Status::Crash, None, Some("it <fell>".into()));
}

#[test]
fn the_gate_is_passed_only_beyond_its_limit() {
    use Standing::*;
    let old = side(Allocation, &[&[100.0], &[100.0], &[100.0], &[100.0], &[0.0], &[0.0], &[9.0]]);
    let new = side(Allocation, &[&[100.0], &[102.0], &[103.0], &[50.0], &[8.0], &[0.0], &[0.0]]);
    let expected = [Unchanged, Rise, Regression, Gain, Regression, Unchanged, Gain];
    assert_eq!(judge(&old, &new, &Gate::default()), expected);
    assert_eq!(judge(&old, &new, &gate(&["allocation=1", "allocation=3%"], ""))[2], Rise);
}

#[test]
fn time_gates_only_when_asked_and_with_its_whole_interval() {
    let old = side(Time, &[&[1.0, 1.01, 0.99, 1.0, 1.0][..]; 3]);
    let new = side(Time, &[&[1.2, 1.21, 1.19, 1.2, 1.2], &[0.9, 1.5, 1.2, 1.0, 1.6], &[2.0, 2.0]]);
    let standings = judge(&old, &new, &gate(&["time=5"], ""));
    assert_eq!(standings, [Standing::Regression, Standing::Unchanged, Standing::Unchanged]);
    assert_eq!(judge(&old, &new, &gate(&["time=19.5"], ""))[0], Standing::Rise);
    let error = Gate::default().judge(&Comparison::new(&old, &new)).unwrap_err();
    assert!(error.to_string().contains("--fail-on"), "{error}");
    assert!(gate(&["time=50", "cycles=1"], "").judge(&Comparison::new(&old, &new)).is_err());
}

#[test]
fn only_exact_metrics_are_compared_across_machines() {
    let sides = [1.0, 2.0].map(|value| {
        let mut both = side(Time, &[&[value; 5]]);
        both.points.extend(side(CodeSize, &[&[value]]).points);
        both.points.iter_mut().for_each(|point| point.machine = value.to_string());
        both
    });
    let comparison = Comparison::new(&sides[0], &sides[1]);
    assert_eq!(comparison.rows.iter().map(|row| row.metric).collect_vec(), [Some(CodeSize)]);
    assert_eq!(comparison.notes, ["Not compared, since the machines differ: time."]);

    let mut old = sides[0].clone();
    old.points.splice(0..0, sides[1].points.clone());
    let rows = Comparison::new(&old, &sides[1]).rows;
    assert_eq!((rows[0].metric, rows[0].outcome.percent()), (Some(Time), Some(0.0)));
}

#[test]
fn a_rise_in_residency_must_exceed_the_error_of_the_census() {
    let [old, new] = [[1e3, 1e8], [5e4, 1.2e8]].map(|[small, large]| {
        let mut own = side(Residency, &[&[small], &[large]]);
        own.points.iter_mut().for_each(|point| point.source = Source::Census);
        own
    });
    assert_eq!(judge(&old, &new, &Gate::default()), [Standing::Unchanged, Standing::Regression]);
}

#[test]
fn failing_and_missing_programs_regress_and_edited_ones_start_again() {
    let (mut old, mut new) =
        (side(Allocation, &[&[1.0][..]; 6]), side(Allocation, &[&[9.0][..]; 5]));
    failed(&mut new.points[0]);
    new.points[1].content = "edited".into();
    old.points[2..4].iter_mut().for_each(failed);
    failed(&mut new.points[2]);
    (new.points[4].value, new.points[4].definition) = (Some(1.0), "thunkc -O1".into());
    let comparison = Comparison::new(&old, &new);
    let standings = Gate::default().judge(&comparison).unwrap();
    let rows = comparison.rows.iter().map(|row| &*row.program).zip(standings).collect_vec();
    use Standing::*;
    assert_eq!(rows, [("suite/p0", Regression), ("suite/p4", Unchanged), ("suite/p5", Regression)]);
    let notes = [
        "Edited, so starting a new series: suite/p1.",
        "Failing on both sides: suite/p2 (O2).",
        "No longer failing: suite/p3 (O2).",
        "Variants whose definition changed: O2 (“thunkc” to “thunkc -O1”).",
    ];
    assert_eq!(comparison.notes, notes);
}

#[test]
fn an_acceptance_covers_only_what_it_names() {
    let old = side(Allocation, &[&[100.0][..]; 5]);
    let new = side(Allocation, &[&[110.0], &[111.0], &[110.0]]);
    let file = "[[accept]]\nprograms = ['p[013]']\nmetric = 'allocation'\nup-to = 10\nreason = 'a'\n\
        [[accept]]\nprograms = ['suite/p2', 'p4']\nreason = 'b'\n\
        [[accept]]\nprograms = ['*']\nvariant = 'O1'\nmetric = 'allocation'\nreason = 'stale'";
    let (gate, comparison) = (gate(&[], file), Comparison::new(&old, &new));
    use Standing::*;
    let expected = [Accepted(0), Regression, Regression, Regression, Accepted(1)];
    assert_eq!(gate.judge(&comparison).unwrap(), expected);
    assert!(Summary::new(&comparison, &gate).unwrap().text().contains("no regression: stale"));
}

#[test]
fn bad_limits_and_acceptances_are_refused() {
    for limit in ["time", "time=", "time=-1", "time=nan", "tim=1"] {
        assert!(limit.parse::<Limit>().is_err(), "{limit}");
    }
    let error = |text: &str| {
        Accepted::parse(&Document::new("a.toml", text.as_bytes())).unwrap_err().to_string()
    };
    assert!(error("[[accept]]\nprograms = ['p']\nreason = ' '").starts_with("a.toml:3:1: give a"));
    assert!(error("[[accept]]\nprograms = ['p']").contains("reason"));
    assert!(error("[[accept]]\nprograms = ['p']\nreason = 'r'\nupto = 1").contains("`up-to`"));
}

#[test]
fn markdown_keeps_text_as_text_and_fits_a_comment() {
    let markdown = |count: usize, name: &str| {
        let [old, mut new] = [100.0, 150.0].map(|value| {
            let mut own = side(Allocation, &vec![&[value][..]; count]);
            own.points.iter_mut().for_each(|point| point.program += name);
            own
        });
        new.points[..count / 2].iter_mut().for_each(failed);
        Summary::new(&Comparison::new(&old, &new), &Gate::default()).unwrap().markdown()
    };
    let expected = "## Failed: 2 regressions and 0 gains from side to side\n\n\
        ### Failing or missing\n\n| Program | Variant | Why |\n| :-- | :-- | :-- |\n\
        | suite/p0\\|\\@x | O2 | crash: it &lt;fell&gt; |\n\n\
        ### Regressions\n\n| Program | Variant | Metric | Old | New | Change |\n\
        | :-- | :-- | :-- | --: | --: | --: |\n\
        | suite/p1\\|\\@x | O2 | allocation | 100 B | 150 B | **+50.0%** |\n";
    assert!(markdown(2, "|@x").starts_with(expected), "{}", markdown(2, "|@x"));
    let large = markdown(400, &"&".repeat(500));
    assert!(large.len() <= 65_536 && large.contains("190 more rows") && large.contains("The gate"));
}
