//! Counts from the processor and the kernel, through perf-event. Only user space is counted.

use std::io;

use perf_event::events::{Cache, CacheOp, CacheResult, Event, Hardware, Software, WhichCache};
use perf_event::{Builder, CountAndTime, Counter};

use crate::config::Metric;

pub struct Counters(Vec<(Metric, Result<Counter, String>)>);

impl Counters {
    /// They start when the process executes its program, and take in its threads and children.
    pub fn attach(pid: i32, metrics: impl Iterator<Item = Metric>) -> Counters {
        Counters(
            metrics.map(|metric| (metric, open(Builder::new().observe_pid(pid), metric))).collect(),
        )
    }

    pub fn read(&mut self, metric: Metric) -> Result<f64, String> {
        let (_, counter) =
            self.0.iter_mut().find(|(own, _)| *own == metric).ok_or("it was not counted")?;
        let counter = counter.as_mut().map_err(|reason| reason.clone())?;
        scaled(counter.read_count_and_time().map_err(explain)?)
    }
}

/// Whether this machine can count it, or why not.
pub fn probe(metric: Metric) -> Result<(), String> {
    open(Builder::new(), metric).map(drop)
}

fn open(builder: Builder<'_>, metric: Metric) -> Result<Counter, String> {
    let mut builder = builder.kind(event(metric).ok_or("it is no processor event")?);
    builder.inherit(true).enable_on_exec(true);
    builder.build().map_err(explain)
}

fn event(metric: Metric) -> Option<Event> {
    let cache = |which, operation, result| Cache { which, operation, result }.into();
    Some(match metric {
        Metric::Instructions => Hardware::INSTRUCTIONS.into(),
        Metric::Cycles => Hardware::CPU_CYCLES.into(),
        Metric::BranchMisses => Hardware::BRANCH_MISSES.into(),
        Metric::MemoryReads => cache(WhichCache::L1D, CacheOp::READ, CacheResult::ACCESS),
        Metric::MemoryWrites => cache(WhichCache::L1D, CacheOp::WRITE, CacheResult::ACCESS),
        Metric::CacheReadMisses => cache(WhichCache::LL, CacheOp::READ, CacheResult::MISS),
        Metric::CacheWriteMisses => cache(WhichCache::LL, CacheOp::WRITE, CacheResult::MISS),
        Metric::PageFaults => Software::PAGE_FAULTS.into(),
        _ => return None,
    })
}

/// The kernel shares too few registers between events by turns.
fn scaled(CountAndTime { count, time_enabled, time_running }: CountAndTime) -> Result<f64, String> {
    match time_running {
        0 => Err("the kernel never gave the counter a turn".to_owned()),
        _ => Ok((count as f64 * (time_enabled as f64 / time_running as f64)).round()),
    }
}

fn explain(error: io::Error) -> String {
    match error.raw_os_error() {
        Some(libc::ENOENT | libc::ENODEV | libc::EOPNOTSUPP | libc::EINVAL) => {
            "this machine has no hardware counter for it".to_owned()
        }
        Some(libc::EACCES | libc::EPERM) => {
            "counting is forbidden (it needs kernel.perf_event_paranoid at 2 or less)".to_owned()
        }
        _ => format!("perf_event_open failed: {error}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Launchers;
    use crate::process::tests::shell;

    #[test]
    fn a_software_event_is_counted_in_a_child() {
        if let Err(reason) = probe(Metric::PageFaults) {
            return thunkc::internal::skip_test(&reason.to_string());
        }
        let faults = |script: &str| {
            let attach = |pid| Counters::attach(pid, [Metric::PageFaults].into_iter());
            let (finished, mut counters) =
                Launchers::default().run(&shell(script), attach).unwrap();
            let counted = counters.read(Metric::PageFaults).unwrap();
            assert!(counted > 0.0 && counted <= finished.faults as f64);
            counted
        };
        assert!(faults("for i in 1 2 3 4 5 6 7 8; do /bin/true; done") > 4.0 * faults("exit"));
    }

    #[test]
    fn a_shared_counter_is_scaled_and_an_idle_one_is_not_zero() {
        let read = |time_running| scaled(CountAndTime { count: 50, time_enabled: 8, time_running });
        assert_eq!(read(2), Ok(200.0));
        assert!(read(0).is_err());
    }
}
