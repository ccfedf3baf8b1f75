//! Measuring past commits with today's config and programs.

use std::collections::HashSet;

use anyhow::Result;
use itertools::iproduct;

use super::git::Logged;
use super::{Compilers, Recording, Store};
use crate::compare::{Bench, Point};
use crate::store::Commit;

named_enum! {
    pub enum Fate {
        Recorded = "recorded",
        WithFailures = "recorded-with-failures",
        AlreadyRecorded = "already-recorded",
        DoesNotBuild = "does-not-build",
    }
}

pub struct Backfill<'a> {
    pub bench: &'a Bench,
    pub compilers: &'a Compilers<'a>,
    pub store: &'a Store,
    pub machine: &'a str,
}

impl Backfill<'_> {
    pub fn measure(&self, commit: &Logged) -> Result<Fate> {
        if self.is_recorded(&commit.id)? {
            return Ok(Fate::AlreadyRecorded);
        }
        let contender = match self.compilers.at(&commit.id)? {
            Ok(contender) => contender,
            Err(unbuildable) => {
                self.compilers.say(&unbuildable.to_string());
                return Ok(Fate::DoesNotBuild);
            }
        };
        self.compilers.say(&format!("Measuring {}", commit.title()));
        let commit = Commit { id: commit.id.clone(), dirty: false };
        let mut recording = Recording::of_run(commit, &self.bench.measure(&contender)?);
        recording.rename_machine(Some(self.machine));
        self.store.add(&recording)?;
        let has_failures = recording.points.iter().any(|point| point.status.is_failure());
        Ok(if has_failures { Fate::WithFailures } else { Fate::Recorded })
    }

    /// Whether the store has every metric of every cell, as they are defined now.
    fn is_recorded(&self, commit: &str) -> Result<bool> {
        let (plan, mut recordings) = (&self.bench.plan, self.store.read(commit)?);
        recordings.retain(|own| !own.header.dirty && own.header.config == plan.config.name);
        let points = recordings.into_iter().flat_map(|recording| recording.points);
        let stored: HashSet<_> = points
            .filter(|point| point.is_exact() || point.machine == self.machine)
            .map(|own| (own.label(), own.content, own.variant, own.definition, own.metric))
            .collect();
        let mut wanted = iproduct!(&plan.programs, &plan.variants, &plan.config.measure.metrics);
        Ok(wanted.all(|(program, variant, &metric)| {
            let (content, definition) = (program.hash.clone(), Point::definition_of(variant));
            stored.contains(&(program.label(), content, variant.name.clone(), definition, metric))
        }))
    }
}
