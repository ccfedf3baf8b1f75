//! What `--stats` reports about a compilation.

use std::time::Instant;

use indexmap::IndexMap;
use serde::Serialize;

use crate::core::Origin;

#[derive(Serialize)]
pub struct Stats {
    format: u32,
    pub seconds: IndexMap<&'static str, f64>,
    pub passes: Vec<PassRun>,
    pub counters: Vec<Counter>,
    pub sources: Vec<String>,
    pub c_bytes: usize,
    pub cc_command: Vec<String>,
    #[serde(skip)]
    last_lap: Instant,
}

#[derive(Serialize)]
pub struct PassRun {
    pub pass: &'static str,
    pub seconds: f64,
    /// A hash of the program's text after the pass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
}

#[derive(Serialize)]
pub struct Counter {
    pub pass: &'static str,
    pub counter: &'static str,
    pub origin: Origin,
    pub value: u64,
}

impl Stats {
    pub fn start() -> Stats {
        Stats {
            format: 1,
            seconds: IndexMap::new(),
            passes: Vec::new(),
            counters: Vec::new(),
            sources: Vec::new(),
            c_bytes: 0,
            cc_command: Vec::new(),
            last_lap: Instant::now(),
        }
    }

    /// Charges the time since the last lap to `phase`.
    pub fn lap(&mut self, phase: &'static str) {
        let began = std::mem::replace(&mut self.last_lap, Instant::now());
        self.seconds.insert(phase, (self.last_lap - began).as_secs_f64());
    }
}
