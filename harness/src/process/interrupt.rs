//! Ctrl-C, as an error that unwinds whatever is running.

use std::sync::atomic::{AtomicBool, Ordering};

pub const EXIT_CODE: u8 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, thiserror::Error)]
#[error("interrupted; the same command resumes")]
pub struct Interrupted;

/// From now on Ctrl-C makes [`check`] fail, and a second one ends the process at once.
pub fn catch() {
    // If the process already has a handler, that one stays in charge.
    let _ = ctrlc::set_handler(|| {
        if REQUESTED.swap(true, Ordering::SeqCst) {
            std::process::exit(EXIT_CODE.into());
        }
    });
}

pub fn check() -> Result<(), Interrupted> {
    if REQUESTED.load(Ordering::SeqCst) { Err(Interrupted) } else { Ok(()) }
}
