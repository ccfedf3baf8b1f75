//! The statistics against seeded simulations whose truth is known.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::fixture::{Fixture, noisy_rounds};
use super::*;
use crate::config::presentation::Estimator;
use crate::config::{DesignKind, Metric};
use crate::plan::Factor;

fn seeded() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(7)
}

fn measure(ratio: f64, rounds: usize, estimator: Estimator, random: &mut ChaCha8Rng) -> Change {
    let times = noisy_rounds(&[1.0, ratio], rounds, random);
    let logs = times[0].iter().zip(&times[1]).map(|(before, after)| (after / before).ln());
    Change::from_rounds(logs.collect(), estimator)
}

fn covers(change: Change, log: f64) -> bool {
    let (low, high) = change.interval().unwrap();
    (low..=high).contains(&(log.exp_m1() * 100.0))
}

/// Prints the rate as well, for the manual.
fn rate(what: &str, trials: usize, mut trial: impl FnMut() -> bool) -> f64 {
    let rate = (0..trials).filter(|_| trial()).count() as f64 / trials as f64;
    println!("{what}: {:.1}% of {trials}", rate * 100.0);
    rate
}

fn assert_nominal(coverage: f64) {
    assert!((0.93..=0.97).contains(&coverage), "{coverage}");
}

#[test]
fn intervals_on_a_ratio_cover_the_truth() {
    let random = &mut seeded();
    for rounds in [3, 5, 10, 20, 50] {
        assert_nominal(rate(&format!("ratio, {rounds} rounds"), 3000, || {
            covers(measure(0.9, rounds, Estimator::Paired, random), 0.9f64.ln())
        }));
    }
}

#[test]
fn intervals_on_the_geometric_mean_cover_the_truth() {
    let random = &mut seeded();
    for (programs, rounds) in [(3, 10), (15, 5), (15, 10), (40, 10)] {
        let logs: Vec<f64> = (0..programs).map(|_| random.random_range(-0.5..0.2)).collect();
        assert_nominal(rate(&format!("mean of {programs}, {rounds} rounds"), 1500, || {
            let changes =
                logs.iter().map(|log| measure(log.exp(), rounds, Estimator::Paired, random));
            let mean = Change::geometric_mean(&changes.collect::<Vec<_>>()).unwrap();
            covers(mean, change::mean(&logs))
        }));
    }
}

#[test]
fn at_most_one_report_in_twenty_raises_a_false_alarm() {
    let random = &mut seeded();
    // Light-tailed noise is the trimmed mean's worst case.
    let mut bell = |_| (0..3).map(|_| random.random_range(-0.02..0.02)).sum::<f64>();
    let alarm = |mut family: Vec<Change>| {
        family.extend(Change::geometric_mean(&family));
        let threshold = Threshold::over(family.clone());
        family.into_iter().any(|change| threshold.verdict(change) != Verdict::Noise)
    };
    let mut one = |_| Change::from_rounds((0..20).map(&mut bell).collect(), Estimator::Paired);
    assert!(rate("alarms, bell", 1000, || alarm((0..20).map(&mut one).collect())) <= 0.05);
    let mut one = |_| measure(1.0, 10, Estimator::Paired, random);
    assert!(rate("alarms, skewed", 1000, || alarm((0..40).map(&mut one).collect())) <= 0.05);
}

#[test]
fn a_five_per_cent_slowdown_is_found_among_twenty_programs() {
    let random = &mut seeded();
    let found = rate("5% found, 20 rounds", 200, || {
        let slow = measure(1.05, 20, Estimator::Paired, random);
        let others = (0..19).map(|_| measure(1.0, 20, Estimator::Paired, random));
        Threshold::over(others.chain([slow])).verdict(slow) == Verdict::Higher
    });
    assert!(found >= 0.9);
}

const FACTORS: [&str; 5] = ["a", "b", "c", "d", "e"];
const PROGRAMS: [&str; 4] = ["p", "q", "r", "s"];

/// `a` gains 0.2, `b` gains 0.1, `c` costs 0.05, and `a` with `b` gains a further 0.1.
fn planted(point: u32) -> f64 {
    let on = |bit: u32| f64::from(point >> bit & 1);
    -0.2 * on(0) - 0.1 * on(1) + 0.05 * on(2) - 0.1 * on(0) * on(1)
}

fn run_of(kind: DesignKind, points: &[u32], truth: impl Fn(u32) -> f64) -> Fixture {
    let (mut run, random) = (Fixture::design(kind, &PROGRAMS, &FACTORS, points), &mut seeded());
    let truths: Vec<f64> = points.iter().map(|&point| truth(point).exp()).collect();
    for program in 0..PROGRAMS.len() {
        run.time(program, &truths, 15, random);
        for (variant, truth) in truths.iter().enumerate() {
            run.add(program, variant, Metric::Allocation, &[truth * 1e9]);
        }
    }
    run
}

fn overall(effect: &Effect, data: &Dataset, metric: Metric) -> Change {
    effect.overall(data, metric, &effect.by_program(data, metric), &[0, 1, 2, 3]).change().unwrap()
}

/// Exactly from allocation, and from time to within noise and with no false find.
fn assert_recovered(data: &Dataset, effects: &[Effect], expected: &[(&str, f64)]) {
    assert!(expected.iter().all(|(name, _)| effects.iter().any(|effect| effect.name() == *name)));
    let threshold = Threshold::over(effects.iter().map(|e| overall(e, data, Metric::Time)));
    for effect in effects {
        let name = effect.name();
        let truth =
            expected.iter().find(|(wanted, _)| *wanted == name).map_or(0.0, |found| found.1);
        assert!((overall(effect, data, Metric::Allocation).log - truth).abs() < 1e-9, "{name}");
        let timed = overall(effect, data, Metric::Time);
        assert!((timed.log - truth).abs() < 0.015, "{name}: {timed:?}");
        assert_eq!(threshold.verdict(timed) == Verdict::Noise, truth == 0.0, "{name}");
    }
}

const AVERAGED: [(&str, f64); 3] = [("a", -0.25), ("b", -0.15), ("c", 0.05)];

#[test]
fn full_and_fractional_designs_recover_planted_effects() {
    let half: Vec<u32> = (0..32u32).filter(|point| point.count_ones() % 2 == 1).collect();
    for (kind, points) in [(DesignKind::Full, (0..32).collect()), (DesignKind::Fractional, half)] {
        let data = run_of(kind, &points, planted).dataset();
        assert_recovered(&data, &main_effects(&data), &AVERAGED);
        assert_recovered(&data, &interactions(&data), &[("a × b", -0.1)]);
        assert_eq!(interactions(&data).len(), 10);
    }
}

#[test]
fn an_exclusion_does_not_leak_one_factor_into_another() {
    let points: Vec<u32> = (0..32).filter(|point| point & 0b1001 != 0b1000).collect();
    let data = run_of(DesignKind::Full, &points, planted).dataset();
    let d = main_effects(&data).into_iter().find(|effect| effect.name() == "d").unwrap();
    assert_recovered(&data, &[d], &[]);
    assert!(interactions(&data).iter().all(|effect| effect.name() != "a × d"));
}

#[test]
fn aliased_effects_are_reported_once_under_all_their_names() {
    let points: Vec<u32> = (0..32u32).filter(|point| (point & 7).count_ones() % 2 == 1).collect();
    let mut run = run_of(DesignKind::Fractional, &points, planted);
    run.info.design.as_mut().unwrap().aliases = vec![vec![vec![0, 1], vec![2]]];
    let data = run.dataset();
    assert_eq!(main_effects(&data)[2].aliases, ["a × b"]);
    assert!(interactions(&data).iter().all(|effect| effect.name() != "a × b"));
}

#[test]
fn one_at_a_time_designs_measure_a_factor_alone_and_on_top() {
    let data = run_of(DesignKind::AddOneIn, &[0, 1, 2, 4, 8, 16], planted).dataset();
    assert_recovered(&data, &main_effects(&data), &[("a", -0.2), ("b", -0.1), ("c", 0.05)]);
    let data = run_of(DesignKind::LeaveOneOut, &[31, 30, 29, 27, 23, 15], planted).dataset();
    assert_recovered(&data, &main_effects(&data), &[("a", -0.3), ("b", -0.2), ("c", 0.05)]);
    assert_eq!(interactions(&data), []);
}

/// Adds a gain of 0.3 that needs `a`, `d` and `e` together.
fn with_trio(point: u32) -> f64 {
    planted(point) - if point & 0b11001 == 0b11001 { 0.3 } else { 0.0 }
}

#[test]
fn shapley_values_split_a_joint_gain_evenly() {
    let data = run_of(DesignKind::Shapley, &(0..32).collect::<Vec<_>>(), with_trio).dataset();
    let expected = [("a", -0.35), ("b", -0.15), ("c", 0.05), ("d", -0.1), ("e", -0.1)];
    assert_recovered(&data, &shapley_values(&data), &expected);
}

#[test]
fn sampled_shapley_values_add_up_and_own_up_to_their_sampling_error() {
    let random = &mut seeded();
    let mut data = run_of(DesignKind::Shapley, &(0..32).collect::<Vec<_>>(), with_trio).dataset();
    let coverage = rate("sampled shares", 100, || {
        let mut orders = Vec::new();
        for _ in 0..12 {
            let mut order: Vec<usize> = (0..5).collect();
            order.shuffle(random);
            orders.extend([order.clone(), order.into_iter().rev().collect()]);
        }
        data.info.design.as_mut().unwrap().permutations = orders;
        let effects = shapley_values(&data);
        let values: Vec<_> =
            effects.iter().map(|e| overall(e, &data, Metric::Allocation)).collect();
        assert!((values.iter().map(|value| value.log).sum::<f64>() - with_trio(31)).abs() < 1e-9);
        covers(values[3], -0.1)
    });
    assert!(coverage >= 0.88);
}

#[test]
fn the_order_that_matters_is_found() {
    let orders = ["x,y,z", "x,z,y", "y,x,z", "y,z,x", "z,x,y", "z,y,x"];
    let x_first = |at: u32| orders[at as usize].find('x') < orders[at as usize].find('y');
    let mut run =
        run_of(DesignKind::Orders, &[0, 1, 2, 3, 4, 5], |at| f64::from(x_first(at)) * -0.3);
    let factor = Factor { name: "order".into(), levels: orders.map(String::from).into() };
    run.info.design.as_mut().unwrap().factors = vec![factor];
    (0..6).for_each(|at| run.info.variants[at].levels = vec![at]);
    let data = run.dataset();
    assert_recovered(&data, &precedence(&data)[..1], &[("x before y", -0.3)]);
}
