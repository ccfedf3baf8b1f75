//! The core for a timed run. Cores differ in speed, so the runs that are paired must share one.

use std::sync::{Mutex, PoisonError};

use super::Subject;

#[derive(Default)]
pub struct Pinning(Mutex<Option<Turn>>);

/// One program's runs in one round.
struct Turn {
    program: String,
    round: u32,
    core: Option<u32>,
}

impl Pinning {
    /// None for a program that can use several.
    pub fn core(&self, subject: &Subject<'_>, round: u32) -> Option<u32> {
        let mut flags = subject.program.flags.iter().chain(&subject.definition.args);
        if flags.any(|flag| flag == "-threaded") {
            return None;
        }
        let program = subject.program.label();
        let mut turn = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        turn.take_if(|turn| turn.program != program || turn.round != round);
        turn.get_or_insert_with(|| Turn { program, round, core: current_core() }).core
    }
}

/// The scheduler wakes us on an idle core if there is one, which keeps clear of other work.
fn current_core() -> Option<u32> {
    // SAFETY: it has no arguments and touches no memory of ours.
    u32::try_from(unsafe { libc::sched_getcpu() }).ok()
}
