//! Progress on standard error: a bar on a terminal, and otherwise a line for each stage.

use std::io::{IsTerminal, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::session::Cell;
use crate::plan::Plan;

pub struct Progress {
    pub quiet: bool,
}

/// It is drawn only between runs, so it never competes with one that is timed.
pub struct Bar(ProgressBar);

impl Progress {
    /// A stage with no work is not shown.
    pub fn start(&self, title: &str, work: u64) -> Bar {
        if self.quiet || work == 0 {
            return Bar(ProgressBar::hidden());
        }
        if !std::io::stderr().is_terminal() {
            let _ = writeln!(std::io::stderr(), "{title}");
        }
        let template = "{prefix} [{bar:24}] {percent:>3}%, {eta} left  {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(work).with_style(style.progress_chars("=> "));
        Bar(bar.with_prefix(title.to_owned()).with_finish(ProgressFinish::AndClear))
    }
}

impl Bar {
    pub fn show(&self, plan: &Plan, cell: Cell) {
        let (program, variant) = (&plan.programs[cell.program], &plan.variants[cell.variant]);
        self.0.set_message(format!("{} {}", program.name.escape_debug(), variant.name));
    }

    pub fn advance(&self, work: u64) {
        self.0.inc(work);
    }
}
