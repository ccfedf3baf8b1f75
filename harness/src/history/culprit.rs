//! The first place at which two compilers treat one program differently.

use anyhow::Result;
use similar::{Algorithm, capture_diff_slices};

use crate::build::{Counter, PassRun};
use crate::explain::{emit, ir, tally};
use crate::plan::Variant;
use crate::process::Failure;
use crate::report::render_table;
use crate::run::probe::Probe;

pub enum Culprit {
    Pass {
        name: String,
        /// What became of this run of it.
        how: &'static str,
        /// Whether the old and the new compiler run it at all.
        runs_in: [bool; 2],
        evidence: String,
    },
    /// The program differs as it enters this stage.
    Before {
        stage: &'static str,
        evidence: String,
    },
    AfterEveryPass,
    /// A compiler gave no IR, for this reason.
    Unknown(String),
}

/// The places in the old and the new pipeline. A run that one lacks has none there.
type Places = [Option<usize>; 2];

/// The probe's two variants are the old and the new compiler's.
pub fn find(probe: &Probe) -> Result<Culprit> {
    match examine(probe, [&probe.variants()[0], &probe.variants()[1]]) {
        Err(error) if error.is::<Failure>() => Ok(Culprit::Unknown(format!("{error:#}"))),
        found => found,
    }
}

fn examine(probe: &Probe, sides: [&Variant; 2]) -> Result<Culprit> {
    let trace = |side| probe.compile(side, &["--digests", "--emit=flow"].map(str::to_owned));
    let traces = [trace(sides[0])?, trace(sides[1])?];
    let runs = [&traces[0].passes[..], &traces[1].passes[..]];
    let found = first_difference(runs);
    let stage_at = |side: usize, at: usize| stage_of(&runs[side][at].pass);
    let suspect =
        found.and_then(|places| places[1].map(|at| (1, at)).or(places[0].map(|at| (0, at))));

    // The first pass of a stage would otherwise take the blame for what it was given.
    let stages = match suspect {
        Some((side, at)) if at > 0 && stage_at(side, at - 1) == stage_at(side, at) => vec![],
        Some((side, at)) => Vec::from_iter(stage_at(side, at)),
        None if runs[1].is_empty() => vec!["core", "grin", "flow"],
        None => vec![],
    };
    for stage in stages {
        let entering = |side: usize| {
            let own = runs[side].iter().filter(|run| stage_of(&run.pass) == Some(stage));
            let mut variant = sides[side].clone();
            variant.definition.args.extend(own.map(|run| format!("-fno-{}", run.pass)));
            emit(probe, &variant, stage)
        };
        if let Some(difference) = ir::difference(&entering(0)?, &entering(1)?, &[]) {
            return Ok(Culprit::Before { stage, evidence: titled(stage, &difference) });
        }
    }
    let (Some(places), Some((side, at))) = (found, suspect) else {
        return Ok(Culprit::AfterEveryPass);
    };

    let name = runs[side][at].pass.clone();
    let mut evidence = counters(&name, [&traces[0].counters, &traces[1].counters]);
    // A run that only one compiler has is shown against the IR that it was given.
    let given = at.checked_sub(1).filter(|&given| stage_at(side, given) == stage_at(side, at));
    let text = |own: usize| match (places[own], given) {
        (Some(at), _) => dump(probe, sides[own], runs[own], at).map(Some),
        (None, given) => given.map(|at| dump(probe, sides[side], runs[side], at)).transpose(),
    };
    if let Some((old, new)) = text(0)?.zip(text(1)?) {
        evidence.extend(ir::difference(&old, &new, &[]).map(|found| titled(&name, &found)));
    }
    let how = match places {
        [None, _] => "which now runs where it did not",
        [_, None] => "which no longer runs where it did",
        _ => "given the same input",
    };
    let runs_in = runs.map(|own| own.iter().any(|run| run.pass == name));
    Ok(Culprit::Pass { name, how, runs_in, evidence })
}

/// Lines the two pipelines up by name. A run that only one has counts if it changed the program.
fn first_difference([old, new]: [&[PassRun]; 2]) -> Option<Places> {
    let [before, after] = [old, new].map(|runs| Vec::from_iter(runs.iter().map(|run| &*run.pass)));
    let edits = capture_diff_slices(Algorithm::Myers, &before, &after);
    let aligned = edits.iter().flat_map(|edit| edit.iter_changes(&before, &after));
    let has_effect =
        |runs: &[PassRun], at: usize| at == 0 || runs[at].digest != runs[at - 1].digest;
    aligned.map(|run| [run.old_index(), run.new_index()]).find(|places| match *places {
        [Some(a), Some(b)] => old[a].digest != new[b].digest,
        [Some(at), None] => has_effect(old, at),
        [None, at] => at.is_some_and(|at| has_effect(new, at)),
    })
}

/// By the embedded compiler's table, which may lack another's pass.
fn stage_of(pass: &str) -> Option<&'static str> {
    thunkc::passes().into_iter().find(|known| known.name == pass).map(|known| known.stage().name())
}

fn counters(pass: &str, sides: [&[Counter]; 2]) -> String {
    let [old, new] = sides.map(|all| {
        tally::of_counters(&Vec::from_iter(all.iter().filter(|own| own.pass == pass).cloned()))
    });
    match &tally::differences(&old, &new)[..] {
        [] => "\nNone of its counters differs.\n".to_owned(),
        rows => format!("\n{}", render_table(&tally::counter_table(rows, ["Old", "New"]))),
    }
}

/// The IR after the run at `at`.
fn dump(probe: &Probe, side: &Variant, runs: &[PassRun], at: usize) -> Result<String> {
    let pass = &runs[at].pass;
    let dumps = probe.compile(side, &[format!("--dump={pass}"), "--emit=flow".to_owned()])?.stdout;
    let ordinal = runs[..=at].iter().filter(|run| run.pass == *pass).count();
    Ok(dumps.split(&format!("-- after {pass}\n")).nth(ordinal).unwrap_or_default().to_owned())
}

fn titled(place: &str, difference: &str) -> String {
    format!("\nThe IR at {place} (- old, + new)\n{difference}")
}

impl Culprit {
    pub fn sentence(&self) -> String {
        match self {
            Culprit::Pass { name, how, .. } => {
                format!("The first pass whose output differs is `{name}`, {how}.")
            }
            Culprit::Before { stage: "core", .. } => {
                "The program differs before any pass: see the front end and the library.".to_owned()
            }
            Culprit::Before { stage, .. } => {
                format!("The program first differs before the {stage} passes: see the lowering.")
            }
            Culprit::AfterEveryPass => {
                "No pass's output differs: see the generated C, its flags and the runtime.".into()
            }
            Culprit::Unknown(reason) => format!("The passes cannot be compared: {reason}"),
        }
    }

    pub fn evidence(&self) -> &str {
        match self {
            Culprit::Pass { evidence, .. } | Culprit::Before { evidence, .. } => evidence,
            Culprit::AfterEveryPass | Culprit::Unknown(_) => "",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each run is a letter for its pass and a digit for its digest.
    fn first(old: &str, new: &str) -> Option<Places> {
        let run = |word: &str| PassRun { pass: word[..1].into(), digest: Some(word[1..].into()) };
        let [old, new] = [old, new].map(|runs| Vec::from_iter(runs.split(' ').map(run)));
        first_difference([&old, &new])
    }

    #[test]
    fn pipelines_are_lined_up_before_they_are_compared() {
        assert_eq!(first("a1 b2 a3", "a1 b2 a3"), None);
        assert_eq!(first("a1 b2 a3 c4", "a1 b2 a7 c8"), Some([Some(2), Some(2)]));
        assert_eq!(first("a1 b2 c3", "a1 c4"), Some([Some(1), None]));
        assert_eq!(first("a1 c3", "a1 b2 c4"), Some([None, Some(1)]));
        assert_eq!(first("a1 c3", "a1 b1 c4"), Some([Some(1), Some(2)]));
    }
}
