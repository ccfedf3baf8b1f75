//! From a `[matrix]` to its variants: what each factor sets, and what each variant is called.

use std::collections::BTreeSet;
use std::path::Path;

use indexmap::IndexMap;

use super::{Design, Factor, Variant, define, design};
use crate::anonymous;
use crate::config::{DesignKind, Level, Matrix, Problem, Settings};
use crate::named::unknown;

const SETTING_FACTORS: [&str; 8] =
    ["preset", "compiler", "flags", "cc", "cflags", "cflags-preset", "rts", "nursery"];
const ORDER: &str = "order";
/// So that a level is one digit of a name.
const MOST_LEVELS: u32 = 36;
const MOST_FACTORS_SPELT_OUT: usize = 4;

type Factors = IndexMap<String, Vec<Level>>;

/// Fails if that would be more than `room` variants. A problem's path is relative to the matrix.
pub fn expand(matrix: &Matrix, dir: &Path, room: usize) -> Result<(Design, Vec<Variant>), Problem> {
    check_keys(matrix)?;
    let base = matrix.settings();
    define::variant("", &base, dir)?;
    let factors = match matrix.design {
        DesignKind::Orders => order_factor(matrix, &base, room)?,
        _ => factors(matrix, &base, dir)?,
    };
    let described = factors.iter().map(|(name, levels)| describe(name, levels)).collect();
    let (mut design, mut rows) = design::lay_out(matrix, described, room)?;
    design.excluded = exclude(&mut rows, &matrix.exclude, &factors)?;
    let variant = |levels: Vec<usize>| {
        let mut settings = base.clone();
        for ((factor, choices), &level) in factors.iter().zip(&levels) {
            set(&mut settings, factor, &choices[level])?;
        }
        let variant = define::variant(&name(&design, &levels), &settings, dir)?;
        Ok(Variant { levels, ..variant })
    };
    let variants: Result<_, Problem> = rows.into_iter().map(variant).collect();
    let variants = variants.map_err(|problem| Problem::at(&["factors"], problem))?;
    Ok((design, variants))
}

/// Refuses keys that the design would ignore.
fn check_keys(matrix: &Matrix) -> Result<(), Problem> {
    use DesignKind::*;
    let design = matrix.design;
    let misplaced = [
        ("resolution", matrix.resolution.is_some() && design != Fractional),
        ("samples", matrix.samples.is_some() && !matches!(design, Shapley | Orders)),
        ("permute", !matrix.permute.is_empty() && design != Orders),
        ("factors", !matrix.factors.is_empty() && design == Orders),
        (
            "interactions",
            !matrix.interactions.is_empty() && !matches!(design, Shapley | LeaveOneOut),
        ),
        // Their estimates need every combination that they chose.
        ("exclude", !matrix.exclude.is_empty() && matches!(design, Fractional | Shapley)),
    ];
    match misplaced.into_iter().find(|&(_, misplaced)| misplaced) {
        Some((key, _)) => {
            Err(Problem::at(&[key], format!("the design `{design}` takes no `{key}`")))
        }
        None => Ok(()),
    }
}

/// With none given, every pass that the common settings turn on is a factor.
fn factors(matrix: &Matrix, base: &Settings, dir: &Path) -> Result<Factors, Problem> {
    let mut factors = matrix.factors.clone();
    if factors.is_empty() {
        let switch = vec![Level::Flag(false), Level::Flag(true)];
        let pipeline = define::pipeline(base)?;
        factors.extend(pipeline.steps().iter().map(|pass| (pass.name.to_owned(), switch.clone())));
    }
    if factors.is_empty() {
        return Err(Problem::at(&[], "the matrix has no factors: add [matrix.factors]"));
    }
    for (name, levels) in &mut factors {
        let here = |message: String| Problem::at(&["factors", name], message);
        if !(2..=MOST_LEVELS as usize).contains(&levels.len()) {
            return Err(here(format!("a factor needs from 2 to {MOST_LEVELS} levels")));
        }
        if levels.iter().map(Level::to_string).collect::<BTreeSet<_>>().len() < levels.len() {
            return Err(here("a level is given twice".to_owned()));
        }
        for level in levels.iter() {
            let mut settings = base.clone();
            set(&mut settings, name, level)
                .and_then(|()| define::variant("", &settings, dir))
                .map_err(|problem| here(problem.message))?;
        }
        levels.sort_by_key(|level| *level == Level::Flag(true));
    }
    Ok(factors)
}

fn order_factor(matrix: &Matrix, base: &Settings, room: usize) -> Result<Factors, Problem> {
    let here = |message: String| Problem::at(&["permute"], message);
    let passes = thunkc::Pipeline::from_names(&matrix.permute).map_err(|e| here(e.to_string()))?;
    let distinct: BTreeSet<&str> = passes.steps().iter().map(|pass| pass.name).collect();
    if distinct.len() < 2 || distinct.len() < matrix.permute.len() {
        return Err(here("`permute` must list at least two passes, each once".to_owned()));
    }
    if passes.steps().windows(2).any(|pair| pair[0].stage() != pair[1].stage()) {
        return Err(here("only passes of one stage can change places".to_owned()));
    }
    if let Some(off) = base.disable.iter().find(|pass| distinct.contains(pass.as_str())) {
        return Err(here(format!("`{off}` is disabled")));
    }
    let orders = design::orders(matrix.permute.len(), matrix.samples, room)?;
    let spell = |order: Vec<usize>| {
        let names: Vec<&str> = order.into_iter().map(|pass| &*matrix.permute[pass]).collect();
        Level::Text(names.join(","))
    };
    Ok(Factors::from([(ORDER.to_owned(), orders.into_iter().map(spell).collect())]))
}

fn set(settings: &mut Settings, factor: &str, level: &Level) -> Result<(), Problem> {
    let text = level.to_string();
    let words = || match level {
        Level::Words(words) => Ok(words.clone()),
        _ => shlex::split(&text)
            .ok_or_else(|| Problem::at(&[], format!("`{text}` has an open quote"))),
    };
    match (factor, level) {
        ("preset", _) => settings.preset = Some(text),
        ("compiler", _) => settings.compiler = Some(text),
        ("cc", _) => settings.cc = Some(text),
        ("cflags-preset", _) => settings.cflags_preset = Some(text),
        ("flags", _) => settings.flags.extend(words()?),
        ("cflags", _) => settings.cflags.extend(words()?),
        ("rts", _) => settings.rts.extend(words()?),
        ("nursery", _) => {
            let size: crate::config::Bytes = text.parse().map_err(|e| Problem::at(&[], e))?;
            settings.rts.push(format!("-A{size}"));
        }
        (ORDER, Level::Text(order)) => reorder(settings, &order.split(',').collect::<Vec<_>>())?,
        (option, _) if option.contains('.') => {
            settings.options.insert(option.to_owned(), level.clone());
        }
        (pass, _) => switch(settings, pass, level)?,
    }
    Ok(())
}

fn switch(settings: &mut Settings, pass: &str, level: &Level) -> Result<(), Problem> {
    let passes: Vec<&str> = thunkc::passes().iter().map(|pass| pass.name).collect();
    if !passes.contains(&pass) {
        return Err(Problem::at(
            &[],
            unknown("factor", pass, passes.iter().chain(&SETTING_FACTORS)),
        ));
    }
    let &Level::Flag(on) = level else {
        return Err(Problem::at(
            &[],
            format!("the levels of a pass are false and true, not `{level}`"),
        ));
    };
    settings.enable.retain(|other| other != pass);
    settings.disable.retain(|other| other != pass);
    if on { &mut settings.enable } else { &mut settings.disable }.push(pass.to_owned());
    Ok(())
}

/// Fills the places of these passes' first runs in this order. Later runs stay where they are.
fn reorder(settings: &mut Settings, order: &[&str]) -> Result<(), Problem> {
    settings.enable.extend(order.iter().map(|&pass| pass.to_owned()));
    let pipeline = define::pipeline(settings)?;
    let (mut seen, mut next) = (BTreeSet::new(), order.iter().copied());
    let placed = pipeline.steps().iter().filter_map(|pass| {
        if order.contains(&pass.name) && seen.insert(pass.name) {
            next.next()
        } else {
            Some(pass.name)
        }
    });
    settings.passes = Some(placed.map(str::to_owned).collect());
    settings.description = format!("the first runs in the order {}", order.join(", "));
    (settings.preset, settings.enable, settings.disable) = Default::default();
    Ok(())
}

/// Returns how many rows were removed.
fn exclude(
    rows: &mut Vec<Vec<usize>>,
    exclusions: &[IndexMap<String, Level>],
    factors: &Factors,
) -> Result<usize, Problem> {
    let before = rows.len();
    for (index, exclusion) in exclusions.iter().enumerate() {
        let find = |(name, level): (&String, &Level)| {
            let here = |message| Problem::at(&["exclude", &index.to_string(), name], message);
            let (factor, _, levels) = factors
                .get_full(name)
                .ok_or_else(|| here(unknown("factor", name, factors.keys())))?;
            let (wanted, texts) = (level.to_string(), || levels.iter().map(Level::to_string));
            let level = texts().position(|text| text == wanted);
            Ok((factor, level.ok_or_else(|| here(unknown("level", &wanted, texts())))?))
        };
        let pattern: Vec<_> = exclusion.iter().map(find).collect::<Result<_, Problem>>()?;
        rows.retain(|row| pattern.iter().any(|&(factor, level)| row[factor] != level));
    }
    if rows.is_empty() {
        return Err(Problem::at(&["exclude"], "every combination is excluded"));
    }
    Ok(before - rows.len())
}

/// Levels that differ only in their folders are told apart by number.
fn describe(name: &str, levels: &[Level]) -> Factor {
    let mut labels: Vec<String> = levels.iter().map(|l| anonymous::value(&l.to_string())).collect();
    if labels.iter().collect::<BTreeSet<_>>().len() < labels.len() {
        labels.iter_mut().zip(1..).for_each(|(label, number)| *label += &format!("#{number}"));
    }
    Factor { name: name.to_owned(), levels: labels }
}

fn name(design: &Design, row: &[usize]) -> String {
    let chosen = || design.factors.iter().zip(row.iter().copied());
    let spell = |keep: fn(&Factor, usize) -> bool, otherwise: &str| {
        let kept = chosen().filter(|&(factor, level)| keep(factor, level));
        let parts: Vec<String> = kept.map(|(factor, level)| spell_level(factor, level)).collect();
        if parts.is_empty() { otherwise.to_owned() } else { parts.join(",") }
    };
    let is_on: fn(&Factor, usize) -> bool = |factor, level| level + 1 == factor.levels.len();
    match design.kind {
        DesignKind::LeaveOneOut => spell(|factor, level| level + 1 < factor.levels.len(), "all"),
        DesignKind::AddOneIn => spell(|_, level| level > 0, "none"),
        _ if row.len() <= MOST_FACTORS_SPELT_OUT => spell(|_, _| true, ""),
        _ if chosen().all(|(factor, level)| is_on(factor, level)) => "all".to_owned(),
        _ if row.iter().all(|&level| level == 0) => "none".to_owned(),
        _ => {
            let digits =
                row.iter().filter_map(|&level| char::from_digit(level as u32, MOST_LEVELS));
            std::iter::once('v').chain(digits).collect()
        }
    }
}

fn spell_level(factor: &Factor, level: usize) -> String {
    match (factor.name.as_str(), factor.levels[level].as_str()) {
        (ORDER, order) => order.to_owned(),
        (name, "true") => name.to_owned(),
        (name, "false") => format!("no-{name}"),
        (name, level) => format!("{name}={level}"),
    }
}
