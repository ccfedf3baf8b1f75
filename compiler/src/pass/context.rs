//! A running pass's options, counters and fuel.

use std::collections::{BTreeMap, BTreeSet};

use super::Pass;
use crate::core::Origin;

/// Totals over every run of each pass, keyed by pass, counter and origin.
pub type Counters = BTreeMap<(&'static str, &'static str, Origin), u64>;

/// How many more rewrites the whole pipeline may make; `None` is unlimited.
pub type Fuel = Option<u64>;

pub struct Context<'a> {
    pub pass: &'static Pass,
    /// The names of all passes in the pipeline.
    pub enabled: &'a BTreeSet<&'static str>,
    /// Values that differ from the default, keyed by pass and option.
    pub options: &'a BTreeMap<(&'static str, &'static str), String>,
    pub counters: &'a mut Counters,
    pub fuel: &'a mut Fuel,
}

impl Context<'_> {
    pub fn is_enabled(&self, pass: &str) -> bool {
        self.enabled.contains(pass)
    }

    pub fn choice(&self, name: &'static str) -> String {
        self.choice_of(self.pass, name)
    }

    fn choice_of(&self, pass: &Pass, name: &'static str) -> String {
        self.options.get(&(pass.name, name)).cloned().unwrap_or_else(|| {
            let option = pass.options.iter().find(|option| option.name == name);
            option.expect("a pass reads only options it declares").kind.default_text()
        })
    }

    pub fn flag(&self, name: &'static str) -> bool {
        self.choice(name) == "true"
    }

    pub fn number(&self, name: &'static str) -> usize {
        self.number_of(self.pass, name)
    }

    /// An option of another pass, for passes that share an engine.
    pub fn number_of(&self, pass: &Pass, name: &'static str) -> usize {
        self.choice_of(pass, name).parse().expect("numeric options are checked when set")
    }

    /// Takes the fuel for one rewrite. When this is false the pass must not make it.
    pub fn spend(&mut self) -> bool {
        match self.fuel {
            Some(0) => false,
            Some(left) => {
                *left -= 1;
                true
            }
            None => true,
        }
    }

    pub fn count(&mut self, counter: &'static str, origin: Origin, amount: u64) {
        debug_assert!(
            self.pass.counters.iter().any(|(name, _)| *name == counter),
            "{} does not declare the counter {counter}",
            self.pass.name
        );
        *self.counters.entry((self.pass.name, counter, origin)).or_default() += amount;
    }

    /// Takes the fuel for one rewrite and, if there was any, counts it.
    pub fn rewrite(&mut self, counter: &'static str, origin: Origin) -> bool {
        let allowed = self.spend();
        if allowed {
            self.count(counter, origin, 1);
        }
        allowed
    }
}
