//! No pipeline changes what a program prints, or breaks an invariant on the way.

use fastrand::Rng;

use crate::program::{Program, module_of};
use crate::shrink::{Case, shrink};
use crate::tools::{Fault, Folder, Kind, compare};
use crate::trial::Trial;
use crate::{batches, generate, setting};

const PIPELINES: usize = 5;

fn verify(programs: &[Program], trial: &Trial) -> Result<(), Fault> {
    Folder::new(&module_of(programs)).compile(trial, &["--emit=flow"]).map(drop)
}

fn run(programs: &[Program], trial: &Trial) -> Result<String, Fault> {
    Folder::new(&module_of(programs)).run(trial)
}

/// Shrinks the fault and describes it.
fn report(programs: &[Program], trial: &Trial, fault: &Fault) -> String {
    let batch = format!("THUNKC_SEED={} THUNKC_PROGRAMS={}", programs[0].seed, programs.len());
    eprintln!("shrinking {:?} with {batch} under {trial}\n{}", fault.kind, fault.details);
    let needs_no_c = verify(programs, trial).is_err();
    let check = |programs: &[Program], trial: &Trial| match needs_no_c {
        true => verify(programs, trial),
        false => {
            let got = run(programs, trial)?;
            compare(&got, &run(programs, &Trial::default())?)
        }
    };
    let fails = |Case { programs, trial }: &Case| {
        !programs.is_empty() && check(programs, trial).is_err_and(|other| other.kind == fault.kind)
    };
    let Case { programs, trial } = match fault.kind {
        // Shrinking an expression may get it rejected for a reason of the shrinker's own making.
        Kind::Rejected => return format!("rejected with {batch}: {}", fault.details),
        _ => shrink(Case { programs: programs.to_vec(), trial: trial.clone() }, &fails),
    };
    let details =
        check(&programs, &trial).err().map_or(fault.details.clone(), |fault| fault.details);
    format!("{:?} with {batch}\n{trial}\n{details}\n{}", fault.kind, module_of(&programs))
}

/// Calls `check` on each batch, with its own source of pipelines.
fn check_batches(
    count: u64,
    mut check: impl FnMut(&[Program], &mut Rng) -> Result<(), (Trial, Fault)>,
) {
    for seeds in batches(count) {
        let mut rng = Rng::with_seed(!seeds.start);
        let programs: Vec<Program> = seeds.map(generate::program).collect();
        if let Err((trial, fault)) = check(&programs, &mut rng) {
            panic!("{}", report(&programs, &trial, &fault));
        }
    }
}

fn unoptimised(programs: &[Program]) -> Result<String, (Trial, Fault)> {
    run(programs, &Trial::default()).map_err(|fault| (Trial::default(), fault))
}

#[test]
fn random_pipelines_keep_the_output() {
    let count = setting("THUNKC_PROGRAMS", 10);
    let (mut runs, mut throwing) = (0, 0);
    check_batches(count, |programs, rng| {
        let wanted = unoptimised(programs)?;
        assert_eq!(wanted.lines().count(), programs.len());
        runs += wanted.matches('|').count();
        throwing += wanted.matches('!').count();
        (0..PIPELINES).map(|_| Trial::random(rng)).try_for_each(|trial| {
            run(programs, &trial)
                .and_then(|got| compare(&got, &wanted))
                .map_err(|fault| (trial, fault))
        })
    });
    println!(
        "{count} programs, {PIPELINES} pipelines each; {throwing} of {runs} inputs end in an exception"
    );
    assert!(count < 10 || throwing * 2 < runs, "most programs fail before they show anything");
}

/// Needs no C compiler, so it can afford more pipelines.
#[test]
fn random_pipelines_keep_the_invariants() {
    let pipelines = setting("THUNKC_PIPELINES", 2);
    check_batches(setting("THUNKC_PROGRAMS", 10), |programs, rng| {
        let mut rng = rng.fork();
        (0..pipelines)
            .map(|_| Trial::random(&mut rng))
            .try_for_each(|trial| verify(programs, &trial).map_err(|fault| (trial, fault)))
    });
}

/// The other tests trust `-O0`.
#[test]
fn without_passes_the_output_is_ghcs() {
    if std::process::Command::new("runghc").arg("--version").output().is_err() {
        return thunkc::internal::skip_test("runghc is missing");
    }
    for seeds in batches(setting("THUNKC_PROGRAMS", 10)) {
        let programs: Vec<Program> = seeds.map(generate::program).collect();
        let folder = Folder::new(&module_of(&programs));
        let outcome =
            folder.run_with_ghc().and_then(|ghc| compare(&folder.run(&Trial::default())?, &ghc));
        if let Err(Fault { details, .. }) = outcome {
            let differs =
                |program: &&Program| details.starts_with(&format!("got    {} ", program.seed));
            let culprit =
                programs.iter().find(differs).map(|one| module_of(std::slice::from_ref(one)));
            panic!("THUNKC_SEED={}\n{details}\n{}", programs[0].seed, culprit.unwrap_or_default());
        }
    }
}
