//! What a pass declares about itself, and what it is given when it runs.

mod context;

pub(crate) use context::{Context, Counters, Fuel};

use crate::{core, flow, grin};

/// The intermediate language that a pass works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    Core,
    Grin,
    Flow,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Stage::Core => "core",
            Stage::Grin => "grin",
            Stage::Flow => "flow",
        }
    }
}

/// One row of the table of passes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    /// The paper and section it implements, or the empty string.
    pub paper: &'static str,
    /// Passes of which at least one must be on for this one to have any effect.
    pub needs: &'static [&'static str],
    pub options: &'static [PassOption],
    /// The name and meaning of each counter it reports.
    pub counters: &'static [(&'static str, &'static str)],
    pub(crate) run: Run,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Run {
    Core(fn(&mut core::Program, &mut Context<'_>)),
    Grin(fn(&mut grin::Program, &mut Context<'_>)),
    Flow(fn(&mut flow::Program, &mut Context<'_>)),
}

impl Pass {
    pub fn stage(&self) -> Stage {
        match self.run {
            Run::Core(_) => Stage::Core,
            Run::Grin(_) => Stage::Grin,
            Run::Flow(_) => Stage::Flow,
        }
    }
}

/// A design choice of a pass, set as `PASS.OPTION`.
#[derive(Debug)]
#[non_exhaustive]
pub struct PassOption {
    pub name: &'static str,
    pub summary: &'static str,
    pub kind: OptionKind,
}

/// The values that an option takes.
#[derive(Debug)]
#[non_exhaustive]
pub enum OptionKind {
    Flag { default: bool },
    Number { default: u32, min: u32, max: u32 },
    Choice { default: &'static str, choices: &'static [&'static str] },
}

impl OptionKind {
    /// The default, as it would be written on a command line.
    pub fn default_text(&self) -> String {
        match self {
            OptionKind::Flag { default } => default.to_string(),
            OptionKind::Number { default, .. } => default.to_string(),
            OptionKind::Choice { default, .. } => (*default).to_owned(),
        }
    }

    /// The accepted values, in words.
    pub fn describe(&self) -> String {
        match self {
            OptionKind::Flag { .. } => "true or false".to_owned(),
            OptionKind::Number { min, max, .. } => format!("a whole number from {min} to {max}"),
            OptionKind::Choice { choices, .. } => format!("one of {}", choices.join(", ")),
        }
    }

    /// The one spelling of `text`, if it is an accepted value.
    pub(crate) fn normalise(&self, text: &str) -> Option<String> {
        match self {
            OptionKind::Flag { .. } => text.parse::<bool>().ok().map(|flag| flag.to_string()),
            OptionKind::Number { min, max, .. } => {
                let number = text.parse::<u32>().ok().filter(|n| (min..=max).contains(&n));
                number.map(|number| number.to_string())
            }
            OptionKind::Choice { choices, .. } => choices.contains(&text).then(|| text.to_owned()),
        }
    }
}
