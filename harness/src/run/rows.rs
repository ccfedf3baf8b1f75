//! From what was observed to the rows that are stored.

use anyhow::Result;

use super::session::{Grid, State};
use crate::config::Metric;
use crate::measure::{Instruments, Method, Observation, Source};
use crate::plan::Plan;
use crate::process::{Failure, Outcome, Status};
use crate::store::{Count, HeapPoint, Results, RunInfo, Sample};

pub fn results(
    info: RunInfo,
    plan: &Plan,
    instruments: &Instruments,
    grid: &Grid,
) -> Result<Results> {
    let (mut samples, mut counts, mut heap) = (Vec::new(), Vec::new(), Vec::new());
    for (program, states) in plan.programs.iter().zip(grid) {
        for (variant, own) in plan.variants.iter().zip(states) {
            let names = || (program.suite.clone(), program.name.clone(), variant.name.clone());
            let measured = own.same_as.map_or(own, |leader| &states[leader]);
            for (&metric, method) in &instruments.methods {
                if variant.is_control && !matches!(method, Method::EachRound(_)) {
                    continue;
                }
                // Equal executables can take unequal times to compile.
                let same_as = own.same_as.filter(|_| metric != Metric::CompileTime);
                let same_as = same_as.map(|leader| &plan.variants[leader].name);
                for (round, outcome) in values(metric, method, own, measured) {
                    let (suite, program, variant) = names();
                    let (value, source, status, detail) = match outcome {
                        Ok((value, source)) => (Some(value), source, Status::Ok, None),
                        Err(Failure { status, detail }) => {
                            (None, Source::None, status, Some(detail))
                        }
                    };
                    let same_as = same_as.cloned();
                    samples.push(Sample {
                        suite,
                        program,
                        variant,
                        round,
                        metric,
                        value,
                        source,
                        status,
                        detail,
                        same_as,
                    });
                }
            }
            if variant.is_control || measured.failure.is_some() {
                continue;
            }
            counts.extend(own.build.counters.iter().cloned().map(|counted| {
                let (suite, program, variant) = names();
                let crate::build::Counter { pass, counter, origin, value } = counted;
                Count { suite, program, variant, pass, counter, origin, value }
            }));
            heap.extend(measured.untimed.iter().flat_map(|run| &run.heap).map(
                |&(allocated, live)| {
                    let (suite, program, variant) = names();
                    HeapPoint { suite, program, variant, allocated, live }
                },
            ));
        }
    }
    Results::new(info, &samples, &counts, &heap)
}

/// Each with its round.
fn values(
    metric: Metric,
    method: &Method,
    own: &State,
    measured: &State,
) -> Vec<(u32, Outcome<(f64, Source)>)> {
    let unavailable = |reason: &str| Failure::new(Status::Unavailable, reason);
    let read = |observation: &Observation| {
        let reading = observation.readings.iter().find(|reading| reading.metric == metric)?;
        Some(reading.value.clone().map_err(|reason| unavailable(&reason)))
    };
    let once = match (&measured.failure, method) {
        (Some(failure), _) => Some(Err(failure.clone())),
        (None, Method::Unavailable(reason)) => Some(Err(unavailable(reason))),
        (None, &Method::Build(source)) if metric == Metric::CompileTime => {
            Some(Ok((own.build.cpu_seconds, source)))
        }
        (None, &Method::Build(source)) => Some(Ok((own.build.code_size as f64, source))),
        (None, Method::Once(..)) => measured.untimed.iter().find_map(read),
        (None, Method::EachRound(_)) => {
            return (1..).zip(measured.rounds.iter().filter_map(read)).collect();
        }
    };
    once.map(|outcome| (0, outcome)).into_iter().collect()
}
