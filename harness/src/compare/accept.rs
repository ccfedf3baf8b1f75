//! Regressions that were meant, each with its reason.

use std::path::Path;

use anyhow::Result;
use serde::Deserialize;

use super::Row;
use super::gate::ROUNDING;
use crate::config::presentation::Selection;
use crate::config::{Document, Metric, Problem};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Accepted {
    programs: Selection,
    variant: Option<String>,
    /// Without one, what is accepted is that the programs fail or are missing.
    metric: Option<Metric>,
    /// In per cent.
    up_to: Option<f64>,
    pub reason: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    accept: Vec<Accepted>,
}

impl Accepted {
    pub fn read(path: &Path) -> Result<Vec<Accepted>> {
        Accepted::parse(&Document::read(path)?)
    }

    pub(super) fn parse(document: &Document) -> Result<Vec<Accepted>> {
        let File { accept } = document.parse()?;
        for (index, entry) in accept.iter().enumerate() {
            if let Some((key, message)) = entry.fault() {
                let problem = Problem::at(&["accept", &index.to_string(), key], message);
                return Err(document.locate(problem));
            }
        }
        Ok(accept)
    }

    pub(super) fn covers(&self, row: &Row) -> bool {
        let name = row.program.split_once('/').map_or("", |(_, name)| name);
        let is_within = |most: f64| row.least_rise().is_some_and(|rise| rise <= most + ROUNDING);
        self.programs.matches(&[name, &row.program])
            && self.variant.as_ref().is_none_or(|variant| *variant == row.variant)
            && self.metric == row.metric
            && self.up_to.is_none_or(is_within)
    }

    fn fault(&self) -> Option<(&'static str, &'static str)> {
        match self.up_to {
            _ if self.reason.trim().is_empty() => Some(("reason", "give a reason")),
            _ if self.programs.is_empty() => Some(("programs", "name a program, or \"*\" for all")),
            Some(_) if self.metric.is_none() => Some(("up-to", "`up-to` needs a `metric`")),
            Some(most) if most.is_nan() || most <= 0.0 => Some(("up-to", "it must be above 0")),
            _ => None,
        }
    }
}
