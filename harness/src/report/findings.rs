//! What was found, in sentences. Every figure in them is also in a table.

use super::model::{Cell, Table};
use super::show::{
    self, Tone, capitalised, in_words, metric_name, plural, program_name, variant_name,
};
use crate::analyse::{Dataset, Decision, Measured, Outcome, Pair, Threshold};
use crate::config::Metric;
use crate::measure::Status;

/// How many comparisons, metrics or factors get a mention.
const MENTIONS: usize = 3;

struct Findings<'a> {
    data: &'a Dataset,
    threshold: Threshold,
}

pub fn all(data: &Dataset, tables: &[Table], pairs: &[Pair], threshold: Threshold) -> Vec<String> {
    let findings = Findings { data, threshold };
    let named = |name: &str| tables.iter().find(|table| table.name == name);
    let mut all = Vec::new();
    all.extend(data.info.shard.map(|shard| format!("This is only shard {shard} of the run.")));
    all.extend(named("claims").map(claims));
    let ranked = [("shares", "shares"), ("effects", "effects"), ("precedence", "effects of order")];
    let ranked: Vec<_> =
        ranked.iter().filter_map(|&(name, what)| Some((named(name)?, what))).collect();
    for &(table, what) in &ranked {
        all.extend(findings.strongest(table, what, 2));
    }
    all.extend(named("interactions").iter().flat_map(|t| findings.strongest(t, "interactions", 1)));
    let is_declared = !data.info.config.report.tables.is_empty();
    match named("overview") {
        Some(table) if pairs.len() <= MENTIONS || is_declared && table.brief.is_none() => {
            let rows = pairs.iter().zip(&table.rows).take(MENTIONS);
            all.extend(rows.map(|(&pair, row)| findings.means(table, pair, row)));
            let metrics = data.measured_metrics().take(2);
            all.extend(metrics.filter_map(|metric| findings.spread(*pairs.first()?, metric)));
        }
        Some(table) if ranked.is_empty() => all.extend(findings.strongest(table, "changes", 2)),
        _ => {}
    }
    all.extend(named("noise").and_then(|table| findings.noise(table)));
    all.extend(named("failures").map(|table| {
        let (failed, cells) = (table.rows.len(), data.real_cells().count());
        format!(
            "{failed} of {cells} cells failed and give no numbers; the table of failures says why."
        )
    }));
    all.extend(findings.unavailable());
    if !data.info.skipped.is_empty() {
        let skipped = plural(data.info.skipped.len(), "benchmark");
        all.push(format!("{skipped} could not be run at all; the method says why."));
    }
    all
}

fn claims(table: &Table) -> String {
    let count =
        |decision| table.rows.iter().filter(|row| row.contains(&Cell::Decision(decision))).count();
    format!(
        "Of {}: {} reproduced, {} not reproduced, {} undecided.",
        plural(table.rows.len(), "claim"),
        count(Decision::Reproduced),
        count(Decision::NotReproduced),
        count(Decision::Undecided)
    )
}

/// A heading as it reads in mid-sentence.
fn subject(table: &Table, column: usize) -> String {
    let heading = &table.headings[column];
    let title = if heading.group.is_empty() { &heading.label } else { &heading.group };
    let is_acronym = title.chars().nth(1).is_some_and(char::is_uppercase);
    let lower =
        title.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_lowercase() } else { c });
    if is_acronym { title.clone() } else { lower.collect() }
}

impl Findings<'_> {
    fn tone(&self, outcome: Outcome) -> Tone {
        Cell::Outcome(outcome).show(self.threshold).tone
    }

    /// One row of geometric means.
    fn means(&self, table: &Table, pair: Pair, row: &[Cell]) -> String {
        let [variant, baseline] = [pair.variant, pair.baseline].map(|v| variant_name(self.data, v));
        let (mut changed, mut unclear, mut same) = (Vec::new(), Vec::new(), Vec::new());
        for (column, outcome) in
            row.iter().enumerate().filter_map(|(at, c)| Some((at, c.outcome()?)))
        {
            let subject = subject(table, column);
            match self.tone(outcome) {
                Tone::Better | Tone::Worse => {
                    changed.push(format!("{subject} {}", in_words(outcome)))
                }
                Tone::Noise => unclear.push(subject),
                _ if outcome.change().is_some() => same.push(subject),
                _ => {}
            }
        }
        let parts = [("", changed), ("no clear change in ", unclear), ("no change in ", same)];
        let parts = parts.into_iter().filter(|(_, subjects)| !subjects.is_empty());
        let parts: Vec<_> = parts.map(|(lead, all)| format!("{lead}{}", all.join(", "))).collect();
        let found =
            if parts.is_empty() { "nothing to compare".to_owned() } else { parts.join("; ") };
        format!("“{variant}” against “{baseline}”, in the geometric mean: {found}.")
    }

    /// How many programs moved each way, and which moved most.
    fn spread(&self, pair: Pair, metric: Metric) -> Option<String> {
        let programs = 0..self.data.info.programs.len();
        let all = programs.map(|program| (program, self.data.compare(program, metric, pair)));
        let all: Vec<_> = all.filter_map(|(p, one)| Some((p, one, one.percent()?))).collect();
        let side = |tone: Tone, verb: &str| {
            let moved: Vec<_> = all.iter().filter(|(_, one, _)| self.tone(*one) == tone).collect();
            let &&(program, most, _) =
                moved.iter().max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))?;
            let (name, most) = (program_name(self.data, program), Cell::Outcome(most));
            let lead = if moved.len() == 1 {
                "only".to_owned()
            } else {
                format!("on {}, most", moved.len())
            };
            Some(format!("{verb} {lead} on {name} ({})", most.show(self.threshold).text))
        };
        let sides = [side(Tone::Better, "falls"), side(Tone::Worse, "rises")];
        let sides: Vec<String> = sides.into_iter().flatten().collect();
        (all.len() > 1 && !sides.is_empty()).then(|| {
            let (variant, metric) = (variant_name(self.data, pair.variant), metric_name(metric));
            format!(
                "Of {} programs under “{variant}”, {metric} {}.",
                all.len(),
                sides.join(", and ")
            )
        })
    }

    /// The rows that stand out most, for each of the first few metrics.
    fn strongest(&self, table: &Table, what: &str, metrics: usize) -> Vec<String> {
        let sentence = |column: usize| {
            let rows = table.rows.iter().map(|row| (row, row[column].show(self.threshold)));
            let mut rows: Vec<_> = rows.filter(|(_, shown)| shown.stands_out()).collect();
            let size =
                |row: &[Cell]| row[column].number().map_or(0.0, |p| (p / 100.0).ln_1p().abs());
            rows.sort_by(|a, b| size(b.0).total_cmp(&size(a.0)));
            let mention = |(row, shown): &(&Vec<Cell>, show::Shown)| match row.get(column + 1) {
                Some(share @ Cell::Share(_)) => {
                    let share = share.show(self.threshold).text;
                    format!("{} ({}, {share} of the total)", table.row_label(row), shown.text)
                }
                _ => format!("{} ({})", table.row_label(row), shown.text),
            };
            let mentions: Vec<String> = rows.iter().take(MENTIONS).map(mention).collect();
            let subject = subject(table, column);
            match mentions.is_empty() {
                true => format!("None of the {what} in {subject} is clearly different from zero."),
                false => format!("The largest {what} in {subject}: {}.", mentions.join(", ")),
            }
        };
        table.change_columns().into_iter().take(metrics).map(sentence).collect()
    }

    fn noise(&self, table: &Table) -> Option<String> {
        let column = *table.change_columns().first()?;
        let sizes = table.rows.iter().filter_map(|row| row[column].number()).map(f64::abs);
        let largest = sizes.fold(0.0, f64::max);
        let alarms = table.all_rows().flatten().any(|cell| cell.show(self.threshold).stands_out());
        let verdict = match alarms {
            true => "Some of that passed for a real change, so distrust this run's timings",
            false => "None of that passed for a real change",
        };
        let subject = subject(table, column);
        Some(format!(
            "Against itself, the baseline's {subject} moved by up to {largest:.1}%. {verdict}."
        ))
    }

    fn unavailable(&self) -> impl Iterator<Item = String> {
        let data = self.data;
        let missing = data.metrics.iter().filter(|&&metric| data.sources(metric).is_empty());
        missing.filter_map(|&metric| {
            let why = data.real_cells().find_map(|(p, v)| match data.measured(p, v, metric) {
                Measured::Missing(Status::Unavailable, why) => Some(why.trim_end_matches('.')),
                _ => None,
            })?;
            Some(format!("{} could not be measured: {why}.", capitalised(metric_name(metric))))
        })
    }
}
