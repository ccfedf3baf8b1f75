//! Which rules may fire, and how often each has.

use rustc_hash::FxHashSet;

use crate::core::Origin;
use crate::pass::Context;
use crate::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Dead,
    Alias,
    MoveThunk,
    FloatLet,
    KnownCase,
    CaseOfCase,
    TidyCase,
    Unreachable,
    Fold,
    MakeJoin,
    InlineJoin,
    CompleteCall,
    Inline,
    InlineOnce,
}

/// In the order of `Rule`.
pub const COUNTERS: &[(&str, &str)] = &[
    ("dead", "unused bindings and parameters of join points dropped"),
    ("aliases", "variables replaced by the atom they stand for"),
    ("thunks-moved", "thunks moved to their only use"),
    ("lets-floated", "bindings floated out of a right-hand side that is then a value"),
    ("known-cases", "cases on a known constructor, word or evaluated variable"),
    ("case-of-case", "cases moved into the branches of their scrutinee"),
    ("cases-tidied", "cases merged, or found to be the identity"),
    ("unreachable", "contexts dropped because their operand does not return"),
    ("folded", "primitives computed"),
    ("join-points", "functions that became join points or loops"),
    ("joins-inlined", "jumps replaced by their target"),
    ("calls-completed", "calls of a partial application made direct"),
    ("inlined", "calls replaced by a copy of the function"),
    ("inlined-once", "functions moved to their only call"),
];

/// What a run of the engine does besides the rules of `simplify`.
#[derive(Default)]
pub struct Settings {
    pub inline: bool,
    /// Functions that this run leaves as calls.
    pub held: FxHashSet<Symbol>,
    /// Functions whose calls it brings into view, by inlining the small functions around them.
    pub wanted: FxHashSet<Symbol>,
    /// The only definitions to rewrite, if not all.
    pub only: Option<FxHashSet<Symbol>>,
}

pub struct Rules<'a, 'b> {
    context: &'a mut Context<'b>,
    simplify: bool,
    inline: bool,
    /// The size up to which a call that looks profitable is inlined.
    pub threshold: usize,
    pub rounds: usize,
    fired: [u64; COUNTERS.len()],
}

impl<'a, 'b> Rules<'a, 'b> {
    pub fn new(context: &'a mut Context<'b>, settings: &Settings) -> Self {
        use crate::core::passes::{inline, simplify};
        Rules {
            simplify: context.is_enabled(simplify::PASS.name),
            inline: settings.inline && context.is_enabled(inline::PASS.name),
            threshold: context.number_of(&inline::PASS, "threshold"),
            rounds: context.number_of(&simplify::PASS, "rounds"),
            fired: [0; COUNTERS.len()],
            context,
        }
    }

    pub fn allows(&self, rule: Rule) -> bool {
        *self.context.fuel != Some(0)
            && match rule {
                // An inlined function must not stay behind.
                Rule::Dead => self.simplify || self.inline,
                Rule::Inline | Rule::InlineOnce => self.inline,
                _ => self.simplify,
            }
    }

    /// Takes the fuel for `rule` and counts it, if it is allowed.
    pub fn fire(&mut self, rule: Rule) -> bool {
        let fires = self.allows(rule) && self.context.spend();
        self.fired[rule as usize] += u64::from(fires);
        fires
    }

    /// Reports what has fired since the last call, and says whether anything had.
    pub fn report(&mut self, origin: Origin) -> bool {
        let fired = std::mem::take(&mut self.fired);
        for ((name, _), times) in COUNTERS.iter().zip(fired).filter(|(_, times)| *times > 0) {
            self.context.count(name, origin, times);
        }
        fired.iter().any(|times| *times > 0)
    }
}
