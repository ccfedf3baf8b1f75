//! Where two variants of one program differ: in passes, counters, allocation and IR.

pub mod ir;
pub mod tally;

use std::fs;

use anyhow::{Context, Result, bail, ensure};

use crate::config::Unit;
use crate::named::unknown;
use crate::plan::{Compiler, Variant};
use crate::report::{quantity, render_table};
use crate::run::probe::Probe;
use tally::Tally;

const STAGES: [&str; 3] = ["core", "grin", "flow"];

/// What one variant gave when it was built for profiling and run.
struct Side {
    counters: Tally,
    allocation: Tally,
}

/// With no `names`, compares the baseline and the first other variant; with one, the baseline
/// and that.
pub fn run(probe: &Probe, names: &[String]) -> Result<String> {
    let variants = choose(probe.variants(), probe.baseline(), names)?;
    let [before, after] = [observe(probe, variants[0])?, observe(probe, variants[1])?];
    let headings = variants.map(|variant| variant.name.as_str());
    let mut text =
        format!("{}: from “{}” to “{}”\n", probe.program().label(), headings[0], headings[1]);
    for (variant, other) in [(variants[0], variants[1]), (variants[1], variants[0])] {
        let own = settings_only_of(variant, other);
        if !own.is_empty() {
            text += &format!("Only “{}” has: {}\n", variant.name, own.join(", "));
        }
    }

    let counters = tally::differences(&before.counters, &after.counters);
    text += &match counters.is_empty() {
        true => "\nNo pass counter differs.\n".to_owned(),
        false => format!("\n{}", render_table(&tally::counter_table(&counters, headings))),
    };

    let mut functions = tally::differences(&before.allocation, &after.allocation);
    functions.sort_by_key(|row| std::cmp::Reverse(row.before.abs_diff(row.after)));
    let totals = [&before, &after].map(|side| side.allocation.values().sum::<u64>());
    text += &match functions.is_empty() {
        true => {
            let total = quantity(totals[0] as f64, Unit::Bytes);
            format!("\nEvery function allocates the same, {total} in all.\n")
        }
        false => {
            format!("\n{}", render_table(&tally::allocation_table(&functions, totals, headings)))
        }
    };

    let by_interest: Vec<&str> = functions.iter().map(|row| row.name.as_str()).collect();
    for stage in STAGES {
        let texts = [emit(probe, variants[0], stage)?, emit(probe, variants[1], stage)?];
        if let Some(difference) = ir::difference(&texts[0], &texts[1], &by_interest) {
            let (minus, plus) = (headings[0], headings[1]);
            return Ok(format!(
                "{text}\nThe programs first differ after the {stage} passes \
                 (- “{minus}”, + “{plus}”)\n{difference}"
            ));
        }
    }
    Ok(text + "\nThe two have the same Core, GRIN and flowgraph.\n")
}

fn choose<'a>(
    all: &'a [Variant],
    baseline: &'a Variant,
    names: &[String],
) -> Result<[&'a Variant; 2]> {
    let is_ours = |variant: &Variant| variant.definition.compiler == Compiler::Thunkc;
    let find = |name: &String| {
        let found = all.iter().find(|variant| variant.name == *name);
        found.with_context(|| unknown("variant", name, all.iter().map(|variant| &variant.name)))
    };
    let chosen = match names {
        [] => {
            let other =
                all.iter().find(|variant| variant.name != baseline.name && is_ours(variant));
            [baseline, other.context("the config has no second thunkc variant to compare")?]
        }
        [name] => [baseline, find(name)?],
        [first, second] => [find(first)?, find(second)?],
        _ => bail!("give at most two variants"),
    };
    ensure!(chosen[0].name != chosen[1].name, "`{}` is compared with itself", chosen[0].name);
    if let Some(peer) = chosen.into_iter().find(|variant| !is_ours(variant)) {
        bail!("`{}` is compiled by GHC, which has no IR or counters to explain", peer.name);
    }
    Ok(chosen)
}

/// The passes and flags that `variant` has and `other` lacks.
fn settings_only_of<'a>(variant: &'a Variant, other: &Variant) -> Vec<&'a str> {
    fn settings(variant: &Variant) -> indexmap::IndexSet<&str> {
        let definition = &variant.definition;
        let all = definition.executable.iter().chain(&definition.args).chain(&definition.rts);
        let words = all.flat_map(|arg| match arg.strip_prefix("--passes=") {
            Some(passes) => passes.split_terminator(',').collect(),
            None => vec![arg.as_str()],
        });
        words.collect()
    }
    let others = settings(other);
    settings(variant).into_iter().filter(|setting| !others.contains(setting)).collect()
}

fn observe(probe: &Probe, variant: &Variant) -> Result<Side> {
    let compiled = probe.compile(variant, &["--profile-allocation".to_owned()])?;
    let profile = compiled.executable.with_extension("profile");
    probe.execute(variant, &compiled, &[format!("--allocation-profile={}", profile.display())])?;
    let profile =
        fs::read_to_string(&profile).context("the program wrote no allocation profile")?;
    Ok(Side {
        counters: tally::of_counters(&compiled.counters),
        allocation: tally::of_profile(&profile)?,
    })
}

/// The text lands where the executable would have.
pub fn emit(probe: &Probe, variant: &Variant, stage: &str) -> Result<String> {
    let compiled = probe.compile(variant, &["--emit".to_owned(), stage.to_owned()])?;
    fs::read_to_string(&compiled.executable)
        .with_context(|| format!("cannot read the emitted {stage}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn variants() -> Vec<Variant> {
        let variant = |(name, args): (&str, &[&str])| {
            let mut variant = Variant { name: name.to_owned(), ..Variant::default() };
            variant.definition.args = args.iter().map(|arg| arg.to_string()).collect();
            variant.definition.compiler =
                if name == "ghc" { Compiler::Ghc } else { Compiler::Thunkc };
            variant
        };
        let with: &[&str] = &["--passes=a,b,a,b", "-fb.size=2"];
        [("without", &["--passes=a"][..]), ("ghc", &[]), ("with", with)].map(variant).into()
    }

    #[test]
    fn variants_are_chosen_or_refused_by_name() {
        let all = variants();
        let chosen = |names: &[&str]| {
            let names: Vec<String> = names.iter().map(|name| name.to_string()).collect();
            let pair = choose(&all, &all[0], &names);
            pair.map_or_else(|error| error.to_string(), |[a, b]| format!("{} {}", a.name, b.name))
        };
        assert_eq!(chosen(&[]), "without with");
        assert_eq!(chosen(&["with", "without"]), "with without");
        assert!(chosen(&["wiht"]).contains("the nearest is `with`"));
        assert!(chosen(&["ghc"]).contains("compiled by GHC"));
        assert!(chosen(&["without"]).contains("with itself"));
    }

    #[test]
    fn settings_are_compared_pass_by_pass() {
        let all = variants();
        assert_eq!(settings_only_of(&all[2], &all[0]), ["b", "-fb.size=2"]);
        assert!(settings_only_of(&all[0], &all[2]).is_empty());
    }
}
