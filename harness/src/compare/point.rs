//! A run, reduced to one value for each cell and metric.

use itertools::Itertools;

use super::Side;
use crate::analyse::{Change, Dataset, Measured, Outcome, compare_once};
use crate::config::Metric;
use crate::config::presentation::Estimator;
use crate::measure::{Source, Status};
use crate::plan::Variant;

/// The fields are columns of the history's files, so changing one makes a new format.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub machine: String,
    pub suite: String,
    pub program: String,
    /// A hash of the program's sources and inputs.
    pub content: String,
    pub variant: String,
    pub definition: String,
    pub metric: Metric,
    pub source: Source,
    pub status: Status,
    pub detail: Option<String>,
    pub value: Option<f64>,
    /// The ends of a 95% interval, where there were enough rounds.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Side {
    pub fn of_run(label: &str, data: &Dataset) -> Side {
        let metrics = |(program, variant)| {
            data.metrics.iter().filter_map(move |&metric| Point::of(data, program, variant, metric))
        };
        let tools = data.info.tools.iter().filter(|(name, _)| !name.starts_with("thunk"));
        Side {
            label: label.to_owned(),
            points: data.real_cells().flat_map(metrics).collect(),
            tools: tools.map(|(_, version)| version).join("; "),
        }
    }
}

impl Point {
    fn of(data: &Dataset, program: usize, variant: usize, metric: Metric) -> Option<Point> {
        let (info, own) = (&data.info.programs[program], &data.info.variants[variant]);
        let machine = data.info.machines.get(info.machine);
        let blank = Point {
            machine: machine.map(|machine| machine.id.clone()).unwrap_or_default(),
            suite: info.suite.clone(),
            program: info.name.clone(),
            content: info.hash.clone(),
            variant: own.name.clone(),
            definition: Point::definition_of(own),
            metric,
            source: Source::None,
            status: Status::Ok,
            detail: None,
            value: None,
            low: None,
            high: None,
        };
        match data.measured(program, variant, metric) {
            Measured::Absent => None,
            Measured::Missing(status, detail) => {
                Some(Point { status: *status, detail: Some(detail.clone()), ..blank })
            }
            Measured::Values(series) => {
                let (value, interval) = centre(&series.rounds, series.median());
                let (low, high) = interval.unzip();
                Some(Point { source: series.source, value: Some(value), low, high, ..blank })
            }
        }
    }

    /// It names a preset without listing its passes, which are the compiler's to change.
    pub fn definition_of(variant: &Variant) -> String {
        let Variant { definition, flags, .. } = variant;
        let compiler = definition.executable.as_deref().unwrap_or("thunkc");
        let rts = (!definition.rts.is_empty()).then_some("+RTS");
        let words = [compiler].into_iter().chain(flags.iter().map(String::as_str)).chain(rts);
        words
            .chain(definition.rts.iter().map(String::as_str))
            .map(crate::anonymous::value)
            .join(" ")
    }

    /// `suite/program`.
    pub fn label(&self) -> String {
        format!("{}/{}", self.suite, self.program)
    }

    /// Whether another run, on any machine, would give the same value.
    pub fn is_exact(&self) -> bool {
        self.metric.is_deterministic() || self.source == Source::Simulated
    }

    /// From this to `new`. Rounds of different runs do not pair, so the two intervals add in
    /// quadrature, which is Banerjee's interval and errs on the wide side.
    pub(super) fn ratio(&self, new: &Point) -> Outcome {
        let values = [self, new].map(|point| point.value.unwrap_or_default());
        match (compare_once(new.metric, new.source, values), self.reach().zip(new.reach())) {
            (Outcome::Change(change, source), Some((before, after))) => {
                Outcome::Change(Change::within(change.log, before.hypot(after)), source)
            }
            (outcome, _) => outcome,
        }
    }

    /// Half the interval's width, as a logarithm.
    fn reach(&self) -> Option<f64> {
        Some((self.high? / self.low?).ln() / 2.0).filter(|reach| reach.is_finite())
    }
}

/// The trimmed geometric mean, with its interval.
fn centre(rounds: &[(u32, f64)], median: f64) -> (f64, Option<(f64, f64)>) {
    let logs: Vec<f64> = rounds.iter().map(|(_, value)| (value / median).ln()).collect();
    if logs.iter().any(|log| !log.is_finite()) {
        return (median, None);
    }
    let change = Change::from_rounds(logs, Estimator::Paired);
    let value = |percent: f64| median * (1.0 + percent / 100.0);
    (value(change.percent()), change.interval().map(|(low, high)| (value(low), value(high))))
}
