//! Why a cell gave no number.

use serde::{Deserialize, Serialize};

use crate::anonymous;

named_enum! {
    pub enum Status {
        Ok = "ok",
        CompileError = "compile-error",
        CompilerCrash = "compiler-crash",
        WrongOutput = "wrong-output",
        Crash = "crash",
        Timeout = "timeout",
        OutOfMemory = "out-of-memory",
        OutputLimit = "output-limit",
        /// There is no expected output, and the baseline gave none to compare with.
        Unchecked = "unchecked",
        /// The cell is sound, but this machine or compiler cannot measure this metric.
        Unavailable = "unavailable",
    }
}

impl Status {
    pub fn is_failure(self) -> bool {
        !matches!(self, Status::Ok | Status::Unavailable)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{status}: {detail}")]
pub struct Failure {
    pub status: Status,
    pub detail: String,
}

/// A failure of one cell, which is recorded. An error around it stops the whole run.
pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    /// Keeps the start of `detail`, fit to be shown in a report.
    pub fn new(status: Status, detail: &str) -> Failure {
        const MOST_CHARACTERS: usize = 800;
        let printable = detail.trim().chars().filter(|&c| c == '\n' || !c.is_control());
        let start: String = printable.take(MOST_CHARACTERS).collect();
        Failure { status, detail: anonymous::text(&start) }
    }
}
