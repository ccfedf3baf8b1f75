//! Interned names.

use std::fmt;
use std::ops::Deref;

use internment::Intern;

/// A string that copies, compares and hashes as one word, and sorts as text.
///
/// The hash is an address, so output must never depend on the order of a hash map.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(Intern<String>);

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        Symbol(Intern::from_ref(text))
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_ref().as_str()
    }
}

impl Deref for Symbol {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Symbol {
        Symbol::new(text)
    }
}

impl From<String> for Symbol {
    fn from(text: String) -> Symbol {
        Symbol::new(&text)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
