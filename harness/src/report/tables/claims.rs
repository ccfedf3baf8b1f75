//! The config's claims, each with its verdict and the evidence.

use anyhow::Result;

use crate::analyse::{Dataset, Decision, Evidence, Judgement, judge};
use crate::config::presentation::{Claim, Quantifier};
use crate::report::model::{Cell, Heading, Table};
use crate::report::show::{in_words, metric_name, percent, plural, program_name, variant_name};

/// How many programs are named as examples.
const EXAMPLES: usize = 3;

pub fn table(data: &Dataset) -> Result<Table> {
    let headings =
        vec![Heading::prose("Claim"), Heading::name("Verdict"), Heading::prose("Evidence")];
    let mut table = Table::new("claims", "Claims", headings);
    for claim in &data.info.config.report.claims {
        let judgement = judge(data, claim)?;
        let text = match claim.source.is_empty() {
            true => claim.text.clone(),
            false => format!("{} ({})", claim.text, claim.source),
        };
        let evidence = format!("{} {}", test(data, claim), evidence(data, claim, &judgement));
        table.rows.push(vec![
            Cell::of(text),
            Cell::Decision(judgement.decision),
            Cell::of(evidence),
        ]);
    }
    let note = "A claim is decided only when the measured interval lies wholly inside its bounds \
                or wholly outside them.";
    table.notes.push(note.to_owned());
    Ok(table)
}

/// What was tested, so that a reader can judge whether that is what the claim says.
fn test(data: &Dataset, claim: &Claim) -> String {
    let bound =
        |bound: f64| if claim.metric.is_some() { percent(bound) } else { bound.to_string() };
    let bounds = match (claim.at_least.map(bound), claim.at_most.map(bound)) {
        (Some(least), Some(most)) => format!("between {least} and {most}"),
        (Some(least), None) => format!("at least {least}"),
        (None, most) => format!("at most {}", most.unwrap_or_default()),
    };
    let baseline = claim.baseline.as_deref().unwrap_or(variant_name(data, data.baseline));
    let (subject, whole) = match (claim.metric.map(metric_name), &claim.counter) {
        (_, Some(formula)) => (format!("{} under “{}”", formula.text, claim.variant), "in total"),
        (metric, None) => {
            let metric = metric.unwrap_or_default();
            (format!("{metric}, “{}” against “{baseline}”,", claim.variant), "on average")
        }
    };
    let scope = match claim.holds_for {
        Quantifier::Summary => whole,
        Quantifier::Each => "on each program",
        Quantifier::Half => "on half the programs",
        Quantifier::Any => "on some program",
    };
    format!("Needs {subject} {bounds} {scope}.")
}

fn evidence(data: &Dataset, claim: &Claim, judgement: &Judgement) -> String {
    let programs = &judgement.programs;
    if let [(program, evidence, _)] = programs[..] {
        return format!("Found {} on {}.", words(evidence), program_name(data, program));
    }
    if programs.is_empty() {
        return "This run has none of the programs that it is about.".to_owned();
    }
    if let Some((evidence, left_out)) = &judgement.summary {
        let over = plural(programs.len() - left_out.len(), "program");
        let names: Vec<String> = left_out.iter().map(|&p| program_name(data, p)).collect();
        let without = if names.is_empty() {
            String::new()
        } else {
            format!(", without {}", names.join(", "))
        };
        return format!("Found {} over {over}{without}.", words(*evidence));
    }
    let part = |wanted: Decision, verb: &str, names_them: bool| {
        let some: Vec<_> = programs.iter().filter(|(.., decision)| *decision == wanted).collect();
        let example = |&&(program, evidence, _): &&(usize, Evidence, Decision)| {
            format!("{} {}", program_name(data, program), words(evidence))
        };
        let examples: Vec<String> = some.iter().take(EXAMPLES).map(example).collect();
        let more = if some.len() > EXAMPLES { " and others" } else { "" };
        match (some.len(), names_them) {
            (0, _) => String::new(),
            (count, true) => format!(" {verb} {count}: {}{more}.", examples.join(", ")),
            (count, false) => format!(" {verb} {count}."),
        }
    };
    format!(
        "Tested on {}.{}{}{}",
        plural(programs.len(), "program"),
        part(Decision::Reproduced, "Holds on", claim.holds_for == Quantifier::Any),
        part(Decision::NotReproduced, "Fails on", claim.holds_for == Quantifier::Each),
        part(Decision::Undecided, "Undecided on", judgement.decision == Decision::Undecided),
    )
}

fn words(evidence: Evidence) -> String {
    match evidence {
        Evidence::Change(outcome) => in_words(outcome),
        Evidence::Count(Some(count)) if count.fract() == 0.0 => count.to_string(),
        Evidence::Count(Some(quotient)) => format!("{quotient:.3}"),
        Evidence::Count(None) => "no count".to_owned(),
    }
}
