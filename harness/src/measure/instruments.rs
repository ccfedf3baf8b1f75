//! How this machine measures each metric.

use indexmap::IndexMap;
use serde::Serialize;

use super::cachegrind::{self, Valgrind};
use super::{Run, Source, counters};
use crate::config::{CounterChoice, Measure, Metric};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub enum Method {
    /// It is known once the program is built.
    Build(Source),
    Once(Run, Source),
    EachRound(Source),
    /// With the reason.
    Unavailable(String),
}

#[derive(Default, Serialize)]
pub struct Instruments {
    pub methods: IndexMap<Metric, Method>,
    /// Present if something is simulated.
    pub valgrind: Option<Valgrind>,
    heap_profile: bool,
}

impl Instruments {
    pub fn probe(measure: &Measure) -> Instruments {
        let mut instruments =
            Instruments { heap_profile: measure.heap_profile, ..Instruments::default() };
        for &metric in &measure.metrics {
            let method = match metric {
                Metric::Time | Metric::PeakRss => Method::EachRound(Source::Rusage),
                Metric::WallTime => Method::EachRound(Source::Clock),
                Metric::Allocation => Method::Once(Run::Check, Source::Runtime),
                Metric::Residency | Metric::Stack => Method::Once(Run::Census, Source::Census),
                Metric::CodeSize => Method::Build(Source::Executable),
                Metric::CompileTime => Method::Build(Source::Rusage),
                Metric::PageFaults => Method::EachRound(
                    counters::probe(metric).map_or(Source::Rusage, |()| Source::PerfEvent),
                ),
                _ => instruments.processor_event(metric, measure.counters),
            };
            instruments.methods.insert(metric, method);
        }
        instruments
    }

    /// The metrics that a run of this kind gives.
    pub fn taken_in(&self, run: Run) -> impl Iterator<Item = (Metric, Source)> {
        self.methods.iter().filter_map(move |(&metric, method)| match *method {
            Method::Once(own, source) if own == run => Some((metric, source)),
            Method::EachRound(source) if matches!(run, Run::Timed { .. }) => Some((metric, source)),
            _ => None,
        })
    }

    pub fn needs(&self, run: Run) -> bool {
        self.taken_in(run).next().is_some() || run == Run::Census && self.heap_profile
    }

    fn processor_event(&mut self, metric: Metric, choice: CounterChoice) -> Method {
        let uncounted = match (choice, counters::probe(metric)) {
            (CounterChoice::Simulated, _) => "the config asks for simulated counters".to_owned(),
            (_, Err(reason)) => reason,
            (_, Ok(())) if metric.is_deterministic() => {
                return Method::Once(Run::Check, Source::PerfEvent);
            }
            (_, Ok(())) => return Method::EachRound(Source::PerfEvent),
        };
        if choice == CounterChoice::Hardware {
            return Method::Unavailable(uncounted);
        }
        if cachegrind::events(metric).is_empty() {
            return Method::Unavailable(format!("{uncounted}, and cachegrind cannot simulate it"));
        }
        self.valgrind = self.valgrind.take().or_else(Valgrind::find);
        let Some(valgrind) = &mut self.valgrind else {
            return Method::Unavailable(format!("{uncounted}; install valgrind to simulate it"));
        };
        valgrind.simulate(metric);
        Method::Once(Run::Simulation, Source::Simulated)
    }
}
