//! Made-up runs for tests.

use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::Dataset;
use crate::config::{DesignKind, Metric};
use crate::measure::{Source, Status};
use crate::plan::{Design, Factor, Variant};
use crate::store::{Count, FORMAT, HeapPoint, ProgramInfo, Results, RunInfo, Sample};

#[derive(Clone)]
pub struct Fixture {
    pub info: RunInfo,
    pub samples: Vec<Sample>,
    pub counts: Vec<Count>,
    pub heap: Vec<HeapPoint>,
}

impl Fixture {
    /// The first variant is the baseline.
    pub fn new<P: AsRef<str>, V: AsRef<str>>(programs: &[P], variants: &[V]) -> Fixture {
        let program = |name: &P| ProgramInfo {
            suite: "suite".to_owned(),
            name: name.as_ref().to_owned(),
            lines: 100,
            ..ProgramInfo::default()
        };
        let variant = |name: &V| Variant { name: name.as_ref().to_owned(), ..Variant::default() };
        let info = RunInfo {
            format: FORMAT,
            baseline: variants[0].as_ref().to_owned(),
            programs: programs.iter().map(program).collect(),
            variants: variants.iter().map(variant).collect(),
            ..RunInfo::default()
        };
        Fixture { info, samples: Vec::new(), counts: Vec::new(), heap: Vec::new() }
    }

    /// Factors that are off or on, with one variant for each of the bit sets in `points`.
    pub fn design<P: AsRef<str>>(
        kind: DesignKind,
        programs: &[P],
        factors: &[&str],
        points: &[u32],
    ) -> Fixture {
        let names: Vec<String> = points.iter().map(|point| format!("v{point}")).collect();
        let mut run = Fixture::new(programs, &names);
        for (variant, point) in run.info.variants.iter_mut().zip(points) {
            variant.levels = (0..factors.len()).map(|bit| (point >> bit & 1) as usize).collect();
        }
        let factor = |name: &&str| Factor {
            name: name.to_string(),
            levels: vec!["false".to_owned(), "true".to_owned()],
        };
        let factors = factors.iter().map(factor).collect();
        run.info.design = Some(Design { kind, factors, ..Design::default() });
        run
    }

    /// One value is round 0; several are rounds from 1.
    pub fn add(
        &mut self,
        program: usize,
        variant: usize,
        metric: Metric,
        values: &[f64],
    ) -> &mut Self {
        let first = u32::from(values.len() > 1);
        for (&value, round) in values.iter().zip(first..) {
            let sample = self.sample(program, variant, metric);
            self.samples.push(Sample { round, value: Some(value), ..sample });
        }
        self
    }

    /// Times every variant of a program under [`noisy_rounds`].
    pub fn time(&mut self, program: usize, truths: &[f64], rounds: usize, random: &mut ChaCha8Rng) {
        for (variant, values) in noisy_rounds(truths, rounds, random).iter().enumerate() {
            self.add(program, variant, Metric::Time, values);
        }
    }

    pub fn fail(&mut self, program: usize, variant: usize, status: Status, detail: &str) {
        let like = self.sample(program, variant, Metric::Time);
        self.samples.retain(|row| row.program != like.program || row.variant != like.variant);
        for &metric in &self.info.config.measure.metrics {
            let detail = Some(detail.to_owned());
            self.samples.push(Sample {
                metric,
                status,
                detail,
                source: Source::None,
                ..like.clone()
            });
        }
    }

    pub fn count(&mut self, program: usize, variant: usize, name: &str, value: u64) -> &mut Self {
        let Sample { suite, program, variant, .. } = self.sample(program, variant, Metric::Time);
        let (pass, counter) = name.split_once('.').unwrap();
        let (pass, counter, origin) = (pass.to_owned(), counter.to_owned(), "program".to_owned());
        self.counts.push(Count { suite, program, variant, pass, counter, origin, value });
        self
    }

    pub fn profile(&mut self, program: usize, variant: usize, allocated: u64, live: u64) {
        let Sample { suite, program, variant, .. } = self.sample(program, variant, Metric::Time);
        self.heap.push(HeapPoint { suite, program, variant, allocated, live });
    }

    pub fn results(&self) -> Results {
        Results::new(self.info.clone(), &self.samples, &self.counts, &self.heap).unwrap()
    }

    pub fn dataset(&self) -> Dataset {
        Dataset::new(self.results()).unwrap()
    }

    fn sample(&self, program: usize, variant: usize, metric: Metric) -> Sample {
        Sample {
            suite: self.info.programs[program].suite.clone(),
            program: self.info.programs[program].name.clone(),
            variant: self.info.variants[variant].name.clone(),
            round: 0,
            metric,
            value: None,
            source: if metric.is_deterministic() { Source::Runtime } else { Source::Rusage },
            status: Status::Ok,
            detail: None,
            same_as: None,
        }
    }
}

/// Each variant's times in shuffled rounds, on a machine that only ever delays, now and then by
/// a lot, and whose speed wanders while it slows by a third from the first run to the last.
pub fn noisy_rounds(truths: &[f64], rounds: usize, random: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
    let mut times = vec![Vec::with_capacity(rounds); truths.len()];
    let mut order: Vec<usize> = (0..truths.len()).collect();
    let (mut drift, step) = (0.0, 0.3 / (rounds * truths.len()) as f64);
    for _ in 0..rounds {
        order.shuffle(random);
        for &variant in &order {
            drift += step * random.random_range(-1.0..3.0);
            let scale = if random.random_bool(0.04) { 0.2 } else { 0.02 };
            let delay = -scale * (1.0 - random.random::<f64>()).ln();
            times[variant].push(truths[variant] * (drift + delay).exp());
        }
    }
    times
}
