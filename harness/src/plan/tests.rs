use tempfile::TempDir;

use super::*;
use crate::config::Document;

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = dir.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    dir
}

pub fn plan_in(dir: &Path, config: &str) -> Result<Plan, String> {
    ConfigFile::new(&dir.join("x.toml"), Document::new("x.toml", config.as_bytes()))
        .and_then(|file| Plan::new(&file, &Overrides::default(), dir))
        .map_err(|error| format!("{error:#}"))
}

fn plan(config: &str) -> Result<Plan, String> {
    let dir = folder(&[("p.hs", "main = print 1")]);
    plan_in(dir.path(), &format!("{config}\n[corpus]\nsuites = ['p.hs']"))
}

fn names(config: &str) -> Vec<String> {
    plan(config).unwrap().built_variants().iter().map(|variant| variant.name.clone()).collect()
}

fn error(config: &str) -> String {
    plan(config).unwrap_err().lines().next().unwrap().to_owned()
}

fn definition(settings: &str) -> Definition {
    plan(&format!("[variants.v]\n{settings}")).unwrap().variants.remove(0).definition
}

fn passes(variant: &Variant) -> Vec<&str> {
    variant.definition.args[0].trim_start_matches("--passes=").split(',').collect()
}

const TWO_FACTORS: &str = "[matrix.factors]\nlicm = [true, false]\nnursery = ['1m', '2m', '4m']";

#[test]
fn a_full_design_has_every_combination_that_is_not_excluded() {
    let config = format!("[matrix]\nexclude = [{{ licm = true, nursery = '2m' }}]\n{TWO_FACTORS}");
    let expected = [
        "no-licm,nursery=1m",
        "no-licm,nursery=2m",
        "no-licm,nursery=4m",
        "licm,nursery=1m",
        "licm,nursery=4m",
    ];
    assert_eq!(names(&config), expected);
    let plan = plan(&config).unwrap();
    assert_eq!(plan.design.unwrap().excluded, 1);
    assert!(
        !passes(&plan.variants[2]).contains(&"licm") && passes(&plan.variants[4]).contains(&"licm")
    );
    assert_eq!(plan.variants[4].definition.rts, ["-A4M"]);
    assert_eq!(plan.variants[4].levels, [1, 2]);
}

#[test]
fn one_at_a_time_designs_start_from_their_baseline() {
    let design = |name| names(&format!("[matrix]\ndesign = '{name}'\n{TWO_FACTORS}"));
    assert_eq!(design("leave-one-out"), ["all", "no-licm", "nursery=1m", "nursery=2m"]);
    assert_eq!(design("add-one-in"), ["none", "licm", "nursery=2m", "nursery=4m"]);
    let pairs = names(&format!(
        "[matrix]\ndesign = 'leave-one-out'\ninteractions = ['licm', 'nursery']\n{TWO_FACTORS}"
    ));
    assert_eq!(pairs[4..], ["no-licm,nursery=1m"]);
    assert_eq!(names("[matrix]\ndesign = 'leave-one-out'").len(), thunkc::passes().len() + 1);
}

#[test]
fn a_sampled_shapley_design_has_every_prefix_of_its_permutations() {
    let plan = plan("[matrix]\ndesign = 'shapley'\nsamples = 4").unwrap();
    let design = plan.design.as_ref().unwrap();
    assert_eq!(design.permutations.len(), 4);
    assert!(design.permutations[0].iter().eq(design.permutations[1].iter().rev()));
    for permutation in &design.permutations {
        let mut levels = vec![0; permutation.len()];
        for &factor in permutation {
            levels[factor] = 1;
            assert_eq!(plan.variants.iter().filter(|variant| variant.levels == levels).count(), 1);
        }
    }
    assert_eq!(plan.variants[plan.baseline].name, "none");
}

#[test]
fn orders_permute_the_first_runs() {
    let config = "[matrix]\ndesign = 'orders'\npermute = ['licm', 'dead-code']\n\
        passes = ['licm', 'peephole', 'dead-code', 'licm']";
    assert_eq!(names(config), ["licm,dead-code", "dead-code,licm"]);
    assert_eq!(
        passes(&plan(config).unwrap().variants[1]),
        ["dead-code", "peephole", "licm", "licm"]
    );
    let sampled =
        "[matrix]\ndesign = 'orders'\nsamples = 5\npermute = ['licm', 'dead-code', 'peephole']";
    assert_eq!(names(sampled).iter().collect::<std::collections::BTreeSet<_>>().len(), 5);
}

#[test]
fn an_absurd_matrix_is_refused_with_designs_that_fit() {
    let message = error("[matrix]\ndesign = 'full'");
    assert!(message.starts_with("x.toml:2:1: the design `full` of"), "{message}");
    assert!(message.contains("`fractional` with resolution = 4 ("), "{message}");
}

#[test]
fn presets_have_many_spellings() {
    for spelling in ["-O1", "o1"] {
        assert_eq!(definition(&format!("preset = '{spelling}'")), definition("preset = 'O1'"));
    }
    assert_ne!(definition("preset = 'O0'"), definition(""));
}

#[test]
fn a_variant_can_start_from_an_earlier_one() {
    let config = "[variants.a]\ndisable = ['licm', 'peephole']\nrts = ['-A1m']\ncc = 'clang'\n\
        [variants.b]\nlike = 'a'\nenable = ['licm']\nrts = ['-K1m']";
    let spelt_out = definition("disable = ['peephole']\nrts = ['-A1m', '-K1m']\ncc = 'clang'");
    assert_eq!(plan(config).unwrap().variants[1].definition, spelt_out);
    assert_eq!(error("[variants.a]\nlike = 'a'"), "x.toml:2:1: unknown earlier variant `a`");
}

#[test]
fn peers_get_their_own_flags() {
    let ghc = definition("compiler = 'ghc-9.4'\nflags = ['-fno-cse']");
    assert_eq!((ghc.compiler, ghc.args), (Compiler::Ghc, vec!["-O2".into(), "-fno-cse".into()]));
    let old = definition("compiler = '/old/ghc/thunkc'\ndisable = ['retired']\ncflags = ['-g']");
    assert_eq!(old.compiler, Compiler::Thunkc);
    assert_eq!(old.args, ["-O2", "-fno-retired", "--cflag=-g"]);
}

#[test]
fn mistakes_are_located() {
    let cases = [
        (
            "[variants.a]\ndisable = ['licm', 'peepole']",
            "2:20: unknown pass `peepole`; the nearest is `peephole`",
        ),
        ("baseline = 'bse'\n[variants.base]", "1:1: unknown variant `bse`; the nearest is `base`"),
        (
            "[variants.a]\ncompiler = 'ghc'\ndisable = ['licm']",
            "3:1: `disable` means nothing to GHC; use `flags`",
        ),
        ("[variants.a]\nflags = ['-O0']", "2:10: set `-O0` with `preset`"),
        (
            "[variants.a]\nenable = ['licm']\ndisable = ['licm']",
            "3:12: `licm` is both enabled and disabled",
        ),
        (
            "[matrix.factors]\nnursry = [1, 2]",
            "2:1: unknown factor `nursry`; the nearest is `nursery`",
        ),
        (
            "[matrix.factors]\nlicm = [1, 2]",
            "2:1: the levels of a pass are false and true, not `1`",
        ),
        ("[matrix]\nresolution = 4", "2:1: the design `full` takes no `resolution`"),
    ];
    for (config, expected) in cases {
        assert_eq!(error(config), format!("x.toml:{expected}"));
    }
}
