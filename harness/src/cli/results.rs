//! What `run`, `merge` and `report` say at the end.

use std::path::Path;

use anyhow::Result;
use itertools::{Itertools, izip};
use serde::Serialize;
use serde_json::json;

use super::{CELLS_FAILED, Reply};
use crate::named::Named;
use crate::process::Status;
use crate::run::Stored;
use crate::store::Results;

#[derive(PartialEq, Serialize)]
struct FailedCell<'a> {
    suite: &'a str,
    program: &'a str,
    variant: &'a str,
    status: Status,
    detail: &'a str,
}

pub fn report(dir: &Path) -> Result<Reply> {
    let width = console::Term::stdout().size_checked().map(|(_, columns)| columns);
    let summary = crate::report::write(dir)?.terminal(console::colors_enabled(), width);
    let page = dir.join("report.html").display().to_string();
    let json = json!({ "out": dir.display().to_string(), "report": page });
    Ok(Reply {
        text: format!("{}\n\nThe full report is {page}\n", summary.trim_end()),
        json,
        code: 0,
    })
}

pub fn stored(stored: &Stored) -> Result<Reply> {
    let Stored { folder, results, previous, work } = stored;
    let mut reply = report(folder.path())?;
    let failed = failed_cells(results)?;
    let previous = previous.as_ref().map(|place| place.display().to_string());
    let mut notes: Vec<String> =
        results.info.skipped.iter().map(|reason| format!("Skipped {reason}")).collect();
    notes.extend(
        previous.iter().map(|place| format!("The folder's earlier results are now in {place}")),
    );
    if work.is_some_and(|work| work.compilations + work.runs == 0) {
        notes.push(
            "Nothing has changed, so nothing was measured; --fresh measures again".to_owned(),
        );
    }
    if !failed.is_empty() {
        notes.push(format!("Failed cells: {}; --retry-failed tries them again", failed.len()));
        reply.code = CELLS_FAILED;
    }
    reply.text += &notes.join("\n");
    reply.json["previous"] = json!(previous);
    reply.json["work"] = json!(work);
    reply.json["failed"] = json!(failed);
    reply.json["skipped"] = json!(results.info.skipped);
    Ok(reply)
}

fn failed_cells(results: &Results) -> Result<Vec<FailedCell<'_>>> {
    let column = |name| Ok::<_, anyhow::Error>(results.samples.column(name)?.str()?.iter());
    let rows = izip!(
        column("suite")?,
        column("program")?,
        column("variant")?,
        column("status")?,
        column("detail")?
    );
    let failed = rows.filter_map(|(suite, program, variant, status, detail)| {
        let status = Status::from_name(status?).filter(|status| status.is_failure())?;
        Some(FailedCell {
            suite: suite?,
            program: program?,
            variant: variant?,
            status,
            detail: detail?,
        })
    });
    Ok(failed.dedup().collect())
}
