//! A config, measured with other builds of thunkc in place of the embedded one.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::{Comparison, Point, Side};
use crate::analyse::{Dataset, Pair};
use crate::build::{Cache, Workspace};
use crate::config::{ConfigFile, Metric};
use crate::named::unknown;
use crate::plan::{Definition, Plan, Variant};
use crate::run::probe::Probe;
use crate::run::{self, Request};

pub struct Bench {
    request: Request,
    workspace: Workspace,
    /// With only the variants that are measured.
    pub plan: Plan,
}

#[derive(Clone)]
pub struct Contender {
    pub label: String,
    pub executable: PathBuf,
    /// After each variant's own.
    pub flags: Vec<String>,
}

impl Bench {
    /// Keeps the variants of the embedded compiler, since no commit changes any other.
    pub fn open(request: Request) -> Result<Bench> {
        let workspace = Cache::from_environment()?.workspace()?;
        let file = ConfigFile::open(&request.config)?;
        let mut plan = Plan::new(&file, &request.overrides, &workspace.path().join("suites"))?;
        let baseline = plan.variants[plan.baseline].name.clone();
        plan.variants.retain(|own| !own.is_control && own.definition.executable.is_none());
        ensure!(!plan.variants.is_empty(), "every variant of the config names its own compiler");
        plan.baseline = plan.variants.iter().position(|own| own.name == baseline).unwrap_or(0);
        Ok(Bench { request, workspace, plan })
    }

    /// Keeps one metric, and the named variant or else the baseline.
    pub fn narrow(&mut self, variant: Option<&str>, metric: Metric) -> Result<()> {
        let Plan { variants, baseline, config, .. } = &mut self.plan;
        if let Some(name) = variant {
            let names = || variants.iter().map(|variant| &variant.name);
            let found = names().position(|own| own == name);
            *baseline = found.with_context(|| unknown("variant", name, names()))?;
        }
        *variants = vec![variants.swap_remove(std::mem::take(baseline))];
        config.measure.metrics = vec![metric];
        config.measure.precision = config.measure.clock().and(config.measure.precision);
        Ok(())
    }

    pub fn measure(&self, contender: &Contender) -> Result<Dataset> {
        self.run(self.plan.variants.iter().map(|own| contender.variant(own, "")).collect())
    }

    /// In one run, so that the rounds pair. A program without an expected output must print what
    /// it does under the old compiler.
    pub fn compare(&self, old: &Contender, new: &Contender) -> Result<Comparison> {
        let data = self.run(self.both(old, new))?;
        let Side { points, tools, .. } = Side::of_run("", &data);
        let side = |contender: &Contender, prefix: &str| {
            let own = points.iter().filter_map(|point| {
                let variant = point.variant.strip_prefix(prefix)?.to_owned();
                Some(Point { variant, ..point.clone() })
            });
            Side { label: contender.label.clone(), points: own.collect(), tools: tools.clone() }
        };
        let programs: HashMap<_, usize> =
            data.info.programs.iter().map(|own| (&*own.suite, &*own.name)).zip(0..).collect();
        let variants: HashMap<_, usize> =
            self.plan.variants.iter().map(|own| &*own.name).zip(0..).collect();
        let ratio = |_: &Point, point: &Point| {
            let baseline = variants[&*point.variant];
            let pair = Pair { baseline, variant: baseline + variants.len() };
            data.compare(programs[&(&*point.suite, &*point.program)], point.metric, pair)
        };
        Ok(Comparison::with_ratios(&side(old, OLD), &side(new, NEW), &ratio))
    }

    /// Its variants are the old compiler's and then the new one's.
    pub fn probe(&self, old: &Contender, new: &Contender) -> Result<Probe> {
        let adjust = |plan: &mut Plan| self.adjust(plan, self.both(old, new));
        Probe::adjusted(&self.request.config, &self.request.overrides, adjust)
    }

    fn both(&self, old: &Contender, new: &Contender) -> Vec<Variant> {
        let sides = itertools::iproduct!([(old, OLD), (new, NEW)], &self.plan.variants);
        sides.map(|((contender, prefix), own)| contender.variant(own, prefix)).collect()
    }

    /// Each run has a folder of its own, so that it takes no timing from another's journal.
    fn run(&self, variants: Vec<Variant>) -> Result<Dataset> {
        let folder = self.workspace.folder()?;
        let request = Request { out: Some(folder.path().to_owned()), ..self.request.clone() };
        Dataset::new(run::adjusted(&request, |plan| self.adjust(plan, variants))?.results)
    }

    fn adjust(&self, plan: &mut Plan, variants: Vec<Variant>) {
        (plan.variants, plan.baseline, plan.design) = (variants, self.plan.baseline, None);
        plan.config.measure = self.plan.config.measure.clone();
    }
}

const OLD: &str = "old ";
const NEW: &str = "new ";

impl Contender {
    fn variant(&self, own: &Variant, prefix: &str) -> Variant {
        let definition = Definition {
            executable: Some(self.executable.display().to_string()),
            args: [&own.flags[..], &self.flags].concat(),
            ..own.definition.clone()
        };
        Variant { name: format!("{prefix}{}", own.name), definition, ..own.clone() }
    }
}
