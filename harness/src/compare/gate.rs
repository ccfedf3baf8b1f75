//! Which rows of a comparison are regressions.

use std::str::FromStr;

use anyhow::{Result, bail};
use itertools::Itertools;

use super::{Accepted, Comparison, Row};
use crate::analyse::{MISS_RATE, Outcome, Threshold, Verdict};
use crate::config::Metric;
use crate::named::{Named, unknown};

const DEFAULT_LIMITS: [Limit; 4] = [
    Limit { metric: Metric::Allocation, percent: 2.0 },
    Limit { metric: Metric::Residency, percent: 5.0 },
    Limit { metric: Metric::Instructions, percent: 2.0 },
    Limit { metric: Metric::CodeSize, percent: 2.0 },
];

/// A change below this many per cent is listed only if it breaks a limit.
const NOTABLE: f64 = 0.1;

/// Keeps a change of exactly the limit within it, after a trip through logarithms.
pub(super) const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub metric: Metric,
    pub percent: f64,
}

#[derive(Default)]
pub struct Gate {
    /// The defaults, if there are none.
    pub limits: Vec<Limit>,
    pub accepted: Vec<Accepted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Regression,
    /// By this entry of the gate's.
    Accepted(usize),
    /// Worse, but within the gate.
    Rise,
    Gain,
    Unchanged,
}

impl Gate {
    /// One standing for each row. Fails where a pass would only mean that nothing was looked at.
    pub fn judge(&self, comparison: &Comparison) -> Result<Vec<Standing>> {
        let changes = comparison.rows.iter().filter_map(|row| row.outcome.change());
        let threshold = Threshold::over(changes);
        let standings: Vec<Standing> =
            comparison.rows.iter().map(|row| self.standing(row, threshold)).collect();
        if !standings.contains(&Standing::Regression) {
            self.ensure_measured(|metric| comparison.metrics.contains(&metric))?;
        }
        Ok(standings)
    }

    pub fn ensure_measured(&self, is_measured: impl Fn(Metric) -> bool) -> Result<()> {
        if let Some(Limit { metric, .. }) = self.limits.iter().find(|l| !is_measured(l.metric)) {
            bail!("the gate is on `{metric}`, which is not measured on both sides");
        }
        if !self.limits().iter().any(|limit| is_measured(limit.metric)) {
            let names = DEFAULT_LIMITS.iter().map(|limit| limit.metric).join(", ");
            bail!("none of {names} is measured on both sides; --fail-on gates on another metric");
        }
        Ok(())
    }

    /// In per cent. A later limit on a metric replaces an earlier one.
    pub fn limit(&self, metric: Metric) -> Option<f64> {
        self.limits().iter().rfind(|limit| limit.metric == metric).map(|limit| limit.percent)
    }

    fn limits(&self) -> &[Limit] {
        if self.limits.is_empty() { &DEFAULT_LIMITS } else { &self.limits }
    }

    fn standing(&self, row: &Row, threshold: Threshold) -> Standing {
        let verdict = match row.outcome {
            Outcome::FromZero => Verdict::Higher,
            Outcome::ToZero => Verdict::Lower,
            other => other.change().map_or(Verdict::Unknown, |change| threshold.verdict(change)),
        };
        let is_past = |limit: f64| row.least_rise().is_some_and(|rise| rise > limit + ROUNDING);
        let regresses = row.metric.is_none_or(|metric| {
            verdict == Verdict::Higher && self.limit(metric).is_some_and(is_past)
        });
        let is_notable = row.outcome.percent().is_some_and(|percent| percent.abs() >= NOTABLE);
        match verdict {
            _ if regresses => (self.accepted.iter().position(|entry| entry.covers(row)))
                .map_or(Standing::Regression, Standing::Accepted),
            Verdict::Higher if is_notable => Standing::Rise,
            Verdict::Lower if is_notable => Standing::Gain,
            _ => Standing::Unchanged,
        }
    }
}

impl Row {
    /// The low end of the change's interval, in per cent. None if its noise is unknown.
    pub fn least_rise(&self) -> Option<f64> {
        match self.outcome.change() {
            Some(change) => change.range(MISS_RATE).map(|(low, _)| low),
            None => self.outcome.percent(),
        }
    }
}

impl FromStr for Limit {
    type Err = String;

    fn from_str(text: &str) -> Result<Limit, String> {
        let (name, percent) = text.split_once('=').ok_or("write METRIC=PERCENT, as in time=5")?;
        let names = Metric::ALL.iter().map(|metric| metric.name());
        let metric =
            Metric::from_name(name.trim()).ok_or_else(|| unknown("metric", name, names))?;
        Ok(Limit { metric, percent: parse_percent(percent)? })
    }
}

pub fn parse_percent(text: &str) -> Result<f64, String> {
    let number = text.trim().trim_end_matches('%').parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| format!("`{text}` is not a percentage of 0 or more"))
}
