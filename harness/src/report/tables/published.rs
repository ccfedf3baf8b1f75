//! Which published figures belong beside ours.
//!
//! A name is not enough, since anyone may call a program `compress`. A program is the paper's
//! only if it has the conventional suite's Makefile layout and sits in the folder that the
//! figures name, such as `real/compress`.

use crate::analyse::Dataset;
use crate::config::presentation::Published;
use crate::plan::Form;
use crate::store::ProgramInfo;

fn key(program: &ProgramInfo) -> Option<&str> {
    (program.form == Form::Makefile).then_some(&program.folder)
}

/// One column's figure for each program.
pub fn by_program(data: &Dataset, figures: &Published, column: usize) -> Vec<Option<f64>> {
    data.info.programs.iter().map(|program| figures.data.get(key(program)?, column)).collect()
}

/// Whether totals over `programs` are totals over the paper's suite: all come from such a suite,
/// and every program that the paper names is among them.
pub fn is_the_suite(data: &Dataset, figures: &Published, programs: &[usize]) -> bool {
    let all = &data.info.config.report.published;
    let named = figures.programs_of.as_ref().and_then(|name| all.get(name));
    let keys: Option<Vec<&str>> = programs.iter().map(|&p| key(&data.info.programs[p])).collect();
    named.zip(keys).is_some_and(|(named, keys)| {
        named.data.rows.keys().all(|wanted| keys.contains(&wanted.as_str()))
    })
}
