//! The table of passes, for the terminal and for the manual.

use crate::pass::{Pass, PassOption};
use crate::pipeline::{Pipeline, Preset, passes};

pub fn plain() -> String {
    let mut lines = Vec::new();
    for pass in passes() {
        let (stage, preset) = (pass.stage().name(), lowest_preset(pass));
        lines.push(format!("{:<16} {stage} {preset}  {}", pass.name, pass.summary));
        for option in pass.options {
            lines.push(format!(
                "    {}.{}: {} ({})",
                pass.name,
                option.name,
                option.summary,
                values(option)
            ));
        }
        let counters: Vec<&str> = pass.counters.iter().map(|(name, _)| *name).collect();
        lines.push(format!("    counters: {}", counters.join(", ")));
    }
    lines.join("\n") + "\n"
}

pub fn markdown() -> String {
    let order = |preset| {
        let pipeline = Pipeline::preset(preset);
        pipeline.steps().iter().map(|pass| format!("`{}`", pass.name)).collect::<Vec<_>>().join(" ")
    };
    let mut lines = vec![
        "# Passes\n".to_owned(),
        "`thunkc --list-passes --markdown` writes this page.\n".to_owned(),
        "Any subset of passes, in any order within a stage, gives a correct program. Switching a pass\n\
         off removes all its runs. Counters are totals over those runs, kept apart for the program's\n\
         modules and the library.\n"
            .to_owned(),
        "| Preset | Order |\n|---|---|\n| `O0` | no passes |".to_owned(),
        format!("| `O1` | {} |\n| `O2` | {} |", order(Preset::O1), order(Preset::O2)),
    ];
    for pass in passes() {
        let mut about = format!(
            "{}. Stage {}, from `{}`.",
            pass.summary,
            pass.stage().name(),
            lowest_preset(pass)
        );
        if !pass.paper.is_empty() {
            about += &format!(" Source: {}.", pass.paper);
        }
        if !pass.needs.is_empty() {
            about += &format!(" Has no effect without `{}`.", pass.needs.join("` or `"));
        }
        lines.push(format!("\n## {}\n\n{about}", pass.name));
        if !pass.options.is_empty() {
            lines.push("\n| Option | Values | Meaning |\n|---|---|---|".to_owned());
            let row = |o: &PassOption| {
                format!("| `{}.{}` | {} | {} |", pass.name, o.name, values(o), o.summary)
            };
            lines.extend(pass.options.iter().map(row));
        }
        if !pass.counters.is_empty() {
            lines.push("\n| Counter | Counts |\n|---|---|".to_owned());
            lines.extend(
                pass.counters.iter().map(|(name, meaning)| format!("| `{name}` | {meaning} |")),
            );
        }
    }
    lines.join("\n") + "\n"
}

fn values(option: &PassOption) -> String {
    format!("{}; default {}", option.kind.describe(), option.kind.default_text())
}

fn lowest_preset(pass: &Pass) -> &'static str {
    let in_o1 = Pipeline::preset(Preset::O1).steps().iter().any(|step| step.name == pass.name);
    if in_o1 { "O1" } else { "O2" }
}
