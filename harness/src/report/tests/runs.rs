//! Made-up runs that between them need every kind of table and plot.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::analyse::fixture::Fixture;
use crate::config::{DesignKind, Metric};
use crate::measure::Status;
use crate::plan::Form;

pub const HOSTILE: &str = "<b>a_b & 50%|x";
pub const FORMULA: &str = "=1+1";

const PASSES: [&str; 6] = ["inline", "strictness", "cpr", "worker-wrapper", "cse", "full-laziness"];

/// The first three are awkward.
fn names(count: usize) -> Vec<String> {
    let long = "a-name-that-goes-on-WWWWWWWW-and-on-until-it-is-far-too-long-é-日本-[*]-$\\{^~#\"`";
    let awkward = [HOSTILE, FORMULA, long].map(str::to_owned);
    awkward.into_iter().chain((3..).map(|n| format!("program-{n}"))).take(count).collect()
}

/// `gain` is each variant's log ratio on a typical program.
fn measure(run: &mut Fixture, rounds: usize, gain: impl Fn(usize) -> f64) {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    for program in 0..run.info.programs.len() {
        let sensitivity = random.random_range(-0.3f64..1.2).powi(3) + 0.1;
        let variants = 0..run.info.variants.len();
        let logs: Vec<f64> = variants.map(|variant| gain(variant) * sensitivity).collect();
        run.time(
            program,
            &logs.iter().map(|log| 0.2 * log.exp()).collect::<Vec<_>>(),
            rounds,
            random,
        );
        for (variant, log) in logs.into_iter().enumerate() {
            if run.info.variants[variant].is_control {
                continue;
            }
            let extreme = if program == 1 && log != 0.0 { 1e-5 } else { 1.0 };
            run.add(
                program,
                variant,
                Metric::Allocation,
                &[(4e8 * (2.0 * log).exp() * extreme).round()],
            );
            run.add(program, variant, Metric::Residency, &[(3e6 * (-log).exp()).round()]);
            run.add(program, variant, Metric::CodeSize, &[(9e4 * (-log / 20.0).exp()).round()]);
            run.count(program, variant, "cse.hits", variant as u64 * 3);
            for step in (1..=20).filter(|_| variant < 2) {
                let live = 1.5e6 * (-log).exp() * (1.1 + (step as f64 / 3.0).sin());
                run.profile(program, variant, step * 20_000_000, live as u64);
            }
        }
    }
    run.info.config.name = "made-up".to_owned();
    run.info.config.description = "Invented numbers, for trying the formats.".to_owned();
    run.info.command = "thunklab run made-up".to_owned();
}

/// Two variants and a control, with declared tables, claims and published figures.
pub fn paper(programs: usize) -> Fixture {
    let mut run = Fixture::new(&names(programs), &["without", "with", "A/A"]);
    run.info.variants[2].is_control = true;
    measure(&mut run, 10, |variant| if variant == 1 { -0.3 } else { 0.0 });
    let mut figures = "program,time,allocation\n".to_owned();
    for (at, program) in run.info.programs.iter_mut().enumerate() {
        (program.form, program.folder) = (Form::Makefile, format!("real/p{at}"));
        if at % 10 != 9 {
            figures +=
                &format!("real/p{at},{},{}\n", at as f64 % 7.0 - 5.0, -(at as f64 * 7.0 % 40.0));
        }
    }
    let section = r#"
        title = "A paper's experiment"
        exclude = ["=1+1"]
        [tables.costs]
        title = "Effect on costs"
        columns = [
            { show = "lines" },
            { metric = "time", show = "value", variant = "without", title = "Time without" },
            { metric = "time", published = "costs.time" },
            { metric = "allocation", published = "costs.allocation" },
            { metric = "residency" },
        ]
        [tables.hits]
        variants = ["with"]
        columns = [{ counter = "cse.hits" }, { counter = "cse.hits", origin = "library" }]
        [[claims]]
        text = "The pass grows code by under 4%"
        source = "§6.3"
        metric = "code-size"
        variant = "with"
        holds-for = "each"
        at-most = 4
        [[claims]]
        text = "The pass halves the time"
        metric = "time"
        variant = "with"
        at-most = -50
    "#;
    let published = format!("[published.costs]\ncitation = 'Table 2'\ndata = '''{figures}'''");
    run.info.config.report = toml::from_str(&(section.to_owned() + &published)).unwrap();
    run
}

/// Named variants, some of them awkward, and a failure.
pub fn variants(programs: usize) -> Fixture {
    let mut run = Fixture::new(&names(programs), &["O0", HOSTILE, FORMULA, "O2", "@ghc"]);
    measure(&mut run, 10, |variant| variant as f64 * -0.2);
    run.fail(
        2,
        3,
        Status::CompileError,
        "/home/someone/suite/Main.hs:3:1: <script>\u{1b}[31m & 100%",
    );
    run
}

/// Every subset of six passes.
pub fn matrix(kind: DesignKind, programs: usize, rounds: usize) -> Fixture {
    let mut run = Fixture::design(kind, &names(programs), &PASSES, &(0..64).collect::<Vec<_>>());
    for variant in &mut run.info.variants[1..] {
        let on = PASSES.iter().zip(&variant.levels).filter(|(_, level)| **level == 1);
        variant.name = on.map(|(pass, _)| *pass).collect::<Vec<_>>().join(",");
    }
    measure(&mut run, rounds, |point| {
        let on = |pass: usize| (point >> pass & 1) as f64;
        -0.6 * on(0) - on(3) * (0.4 * on(1) + 0.2 * on(2)) - 0.02 * on(4) + 0.05 * on(5)
    });
    run
}
