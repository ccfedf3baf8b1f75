//! How cells, numbers and names read, in every format.

use super::model::{Cell, Table};
use crate::analyse::{Dataset, Decision, Gap, Outcome, Threshold, Verdict};
use crate::config::{Metric, Unit};
use crate::measure::Source;

/// An exact change below this many per cent is shown, but not highlighted.
const NOTABLE: f64 = 0.05;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shown {
    pub text: String,
    pub interval: Option<String>,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Better,
    Worse,
    /// Within noise, or not known to be beyond it.
    Noise,
    Quiet,
    Failed,
}

impl Shown {
    fn new(text: impl Into<String>, tone: Tone) -> Shown {
        Shown { text: text.into(), interval: None, tone }
    }

    pub fn stands_out(&self) -> bool {
        matches!(self.tone, Tone::Better | Tone::Worse)
    }
}

impl Cell {
    pub fn show(&self, threshold: Threshold) -> Shown {
        match *self {
            Cell::Empty => Shown::default(),
            Cell::Text(ref text) => Shown::new(plain(text), Tone::Plain),
            Cell::Outcome(outcome) => show_outcome(outcome, threshold),
            Cell::Amount(amount, unit) => Shown::new(quantity(amount, unit), Tone::Plain),
            Cell::Decimal(number) => Shown::new(format!("{number:.2}"), Tone::Plain),
            Cell::Percent(change) => Shown::new(percent(change), Tone::Plain),
            Cell::Share(share) => Shown::new(format!("{}%", share.round() + 0.0), Tone::Plain),
            Cell::Decision(Decision::Reproduced) => Shown::new("reproduced", Tone::Better),
            Cell::Decision(Decision::NotReproduced) => Shown::new("not reproduced", Tone::Worse),
            Cell::Decision(Decision::Undecided) => Shown::new("undecided", Tone::Noise),
        }
    }
}

impl Table {
    /// The rows, then the summary rows.
    pub fn show(&self, threshold: Threshold) -> Vec<Vec<Shown>> {
        self.all_rows().map(|row| row.iter().map(|cell| cell.show(threshold)).collect()).collect()
    }
}

fn show_outcome(outcome: Outcome, threshold: Threshold) -> Shown {
    let change = match outcome {
        Outcome::Change(change, _) => change,
        Outcome::Identical => return Shown::new("identical", Tone::Quiet),
        Outcome::FromZero => return Shown::new("from zero", Tone::Worse),
        Outcome::ToZero => return Shown::new("to zero", Tone::Better),
        Outcome::Missing(gap @ (Gap::Failed(_) | Gap::BaselineFailed(_))) => {
            return Shown::new(reason(gap), Tone::Failed);
        }
        Outcome::Missing(gap) => return Shown::new(reason(gap), Tone::Quiet),
    };
    let text = percent(change.percent());
    let (text, tone) = match threshold.verdict(change) {
        Verdict::Noise => (format!("~ {text}"), Tone::Noise),
        Verdict::Unknown => (format!("? {text}"), Tone::Noise),
        Verdict::Same => (text, Tone::Quiet),
        _ if change.percent().abs() < NOTABLE => (text, Tone::Quiet),
        Verdict::Lower => (text, Tone::Better),
        Verdict::Higher => (text, Tone::Worse),
    };
    let interval =
        change.interval().map(|(low, high)| format!("[{}, {}]", signed(low), signed(high)));
    Shown { text, interval, tone }
}

pub fn reason(gap: Gap) -> String {
    match gap {
        Gap::Failed(status) => status.to_string(),
        Gap::BaselineFailed(status) => format!("baseline {status}"),
        Gap::NotMeasured => "not measured".to_owned(),
        Gap::DifferentSources => "not comparable".to_owned(),
        Gap::Zero => "zero value".to_owned(),
    }
}

/// A change for a sentence: `-2.9% (95% interval -3.5% to -2.1%)`.
pub fn in_words(outcome: Outcome) -> String {
    match outcome {
        Outcome::Change(change, _) => {
            match change.interval().map(|(a, b)| (percent(a), percent(b))) {
                Some((low, high)) => {
                    format!("{} (95% interval {low} to {high})", percent(change.percent()))
                }
                None => percent(change.percent()),
            }
        }
        Outcome::Identical => "0% (identical code)".to_owned(),
        Outcome::FromZero => "a rise from zero".to_owned(),
        Outcome::ToZero => "a fall to zero".to_owned(),
        Outcome::Missing(gap) => reason(gap),
    }
}

pub fn percent(change: f64) -> String {
    format!("{}%", signed(change))
}

/// Has the digits to tell a small change from none, and a large fall from a total one.
fn signed(change: f64) -> String {
    let left = 100.0 + change;
    let digits = match change.abs() {
        0.0 => return "0".to_owned(),
        size if size < 0.005 => return "0.00".to_owned(),
        _ if left > 0.0 && left < 0.1 => (-left.log10() - 1e-9).ceil().min(9.0) as usize,
        size if size < 0.095 => 2,
        size if size < 999.5 => 1,
        _ => 0,
    };
    format!("{change:+.digits$}")
}

/// Three significant digits, but every digit of a count below ten million.
pub fn quantity(amount: f64, unit: Unit) -> String {
    let (mut scaled, step, names): (f64, f64, &[&str]) = match unit {
        Unit::Count if amount.abs() < 1e7 => return with_commas(amount),
        Unit::Bytes if amount.abs() < 999.5 => return format!("{amount:.0} B"),
        Unit::Seconds if amount >= 999.5 => return format!("{amount:.0} s"),
        Unit::Seconds => (amount * 1e3, 1e3, &["ms", "s"]),
        Unit::Bytes => (amount, 1e3, &["B", "kB", "MB", "GB", "TB"]),
        Unit::Count => (amount / 1e6, 1e3, &["M", "G", "T"]),
    };
    let mut name = 0;
    while scaled.abs() >= 999.5 && name + 1 < names.len() {
        (scaled, name) = (scaled / step, name + 1);
    }
    let digits = usize::from(scaled.abs() < 99.95) + usize::from(scaled.abs() < 9.995);
    format!("{scaled:.digits$} {}", names[name])
}

fn with_commas(count: f64) -> String {
    let digits = format!("{:.0}", count.abs());
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    format!("{}{}", if count <= -0.5 { "-" } else { "" }, groups.collect::<Vec<_>>().join(","))
}

/// One line, with no absolute path and nothing that steers a terminal or reverses text.
pub fn plain(text: &str) -> String {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let text = text.replace(steers, " ");
    if text.contains('/') { crate::anonymous::text(&text) } else { text }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn metric_name(metric: Metric) -> &'static str {
    match metric {
        Metric::Time => "CPU time",
        Metric::WallTime => "wall time",
        Metric::PeakRss => "peak RSS",
        Metric::Allocation => "allocation",
        Metric::Residency => "residency",
        Metric::Stack => "stack",
        Metric::CodeSize => "code size",
        Metric::CompileTime => "compile time",
        Metric::Instructions => "instructions",
        Metric::Cycles => "cycles",
        Metric::BranchMisses => "branch misses",
        Metric::MemoryReads => "memory reads",
        Metric::MemoryWrites => "memory writes",
        Metric::CacheReadMisses => "read misses",
        Metric::CacheWriteMisses => "write misses",
        Metric::PageFaults => "page faults",
    }
}

/// A heading for `metric`, which says so if it was simulated.
pub fn metric_title(data: &Dataset, metric: Metric, title: Option<&str>) -> String {
    let title = title.map_or_else(|| capitalised(metric_name(metric)), str::to_owned);
    if data.sources(metric).contains(&Source::Simulated) { title + " (sim.)" } else { title }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// With its suite, if the run has several.
pub fn program_name(data: &Dataset, program: usize) -> String {
    let (all, info) = (&data.info.programs, &data.info.programs[program]);
    match all.iter().all(|other| other.suite == info.suite) {
        true => info.name.clone(),
        false => format!("{}/{}", info.suite, info.name),
    }
}

pub fn variant_name(data: &Dataset, variant: usize) -> &str {
    &data.info.variants[variant].name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_makes_a_change_look_like_none_or_all() {
        let shown = [0.0, 0.02, -5.39, -99.9, -99.97, -99.99996, 1234.5].map(percent);
        assert_eq!(shown, ["0%", "+0.02%", "-5.4%", "-99.9%", "-99.97%", "-99.99996%", "+1234%"]);
    }

    #[test]
    fn quantities_carry_their_unit() {
        let cases = [
            (0.1234, Unit::Seconds, "123 ms"),
            (0.9996, Unit::Seconds, "1.00 s"),
            (16.0, Unit::Bytes, "16 B"),
            (25_300_000.0, Unit::Bytes, "25.3 MB"),
            (36_146.0, Unit::Count, "36,146"),
            (-1_200.0, Unit::Count, "-1,200"),
            (2.5e9, Unit::Count, "2.50 G"),
        ];
        for (amount, unit, expected) in cases {
            assert_eq!(quantity(amount, unit), expected);
        }
    }
}
