//! Random ways to compile and run a module.

use std::fmt;

use fastrand::Rng;
use thunkc::{OptionKind, Pipeline, Preset};

/// `worker-wrapper` does nothing unless it directly follows the analyses.
const SPLIT: [&str; 3] = ["strictness", "cpr", "worker-wrapper"];

/// The default is no passes at all.
#[derive(Clone, Default)]
pub struct Trial {
    pub passes: Vec<&'static str>,
    pub flags: Vec<String>,
    pub runtime_flags: Vec<&'static str>,
}

impl Trial {
    pub fn random(rng: &mut Rng) -> Trial {
        let mut flags = Vec::new();
        for pass in thunkc::passes() {
            for option in pass.options {
                if rng.u8(..3) == 0 {
                    flags.push(format!(
                        "-f{}.{}={}",
                        pass.name,
                        option.name,
                        value(&option.kind, rng)
                    ));
                }
            }
        }
        if rng.u8(..8) == 0 {
            let magnitude = 1 << rng.u8(6..16);
            flags.push(format!("--fuel={}", rng.u32(..magnitude)));
        }
        if rng.u8(..5) == 0 {
            flags.push("--check-grin".to_owned());
        }
        let runtime_flags =
            ["--stress", "-A4k", "-A4k"].get(rng.usize(..6)).into_iter().copied().collect();
        Trial { passes: passes(rng), flags, runtime_flags }
    }

    pub fn arguments(&self) -> Vec<String> {
        let passes = format!("--passes={}", self.passes.join(","));
        [passes, "--lint".to_owned()].into_iter().chain(self.flags.iter().cloned()).collect()
    }
}

/// From the standard order with a few passes missing, to no order at all.
fn passes(rng: &mut Rng) -> Vec<&'static str> {
    let standard = Pipeline::preset(Preset::O2);
    let mut groups: Vec<Vec<&str>> = Vec::new();
    let keeps_split = rng.u8(..5) > 0;
    for pass in standard.steps() {
        match groups.last_mut() {
            Some(last) if keeps_split && SPLIT[1..].contains(&pass.name) => last.push(pass.name),
            _ => groups.push(vec![pass.name]),
        }
    }
    for _ in 0..rng.u8(..6) {
        let repeated = rng.choice(&groups).unwrap().clone();
        groups.insert(rng.usize(..=groups.len()), repeated);
    }
    if rng.bool() {
        rng.shuffle(&mut groups);
    }
    let per_cent_dropped = rng.choice([0, 10, 10, 25, 50]).unwrap();
    groups.retain(|_| rng.u8(..100) >= per_cent_dropped);
    // Dropping single runs would seldom remove a pass that runs often.
    let all = thunkc::passes().into_iter().map(|pass| pass.name);
    let off: Vec<&str> = all.filter(|_| rng.u8(..12) == 0).collect();
    let names: Vec<&str> = groups.concat().into_iter().filter(|name| !off.contains(name)).collect();
    Pipeline::from_names(&names).unwrap().steps().iter().map(|pass| pass.name).collect()
}

fn value(kind: &OptionKind, rng: &mut Rng) -> String {
    match *kind {
        OptionKind::Flag { default } => (!default).to_string(),
        OptionKind::Choice { choices, .. } => rng.choice(choices).unwrap().to_string(),
        OptionKind::Number { default, min, max } => match rng.u8(..12) {
            0 => max,
            1 | 2 => min,
            _ => rng.u32(min..=max.min(3 * default + 8)),
        }
        .to_string(),
        _ => kind.default_text(),
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "thunkc {}", self.arguments().join(" "))?;
        self.runtime_flags.iter().try_for_each(|flag| write!(f, ", run with +RTS {flag}"))
    }
}
