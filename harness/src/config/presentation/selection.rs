//! Lists of globs that pick programs.

use globset::{Glob, GlobSet, GlobSetBuilder};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub struct Selection {
    patterns: Vec<String>,
    globs: GlobSet,
}

impl Selection {
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// Whether a glob matches one of a program's names. A name always matches itself.
    pub fn matches(&self, names: &[&str]) -> bool {
        names
            .iter()
            .any(|name| self.globs.is_match(name) || self.patterns.iter().any(|p| p == name))
    }
}

impl TryFrom<Vec<String>> for Selection {
    type Error = globset::Error;

    fn try_from(patterns: Vec<String>) -> Result<Selection, globset::Error> {
        let mut globs = GlobSetBuilder::new();
        for pattern in &patterns {
            globs.add(Glob::new(pattern)?);
        }
        Ok(Selection { patterns, globs: globs.build()? })
    }
}

impl From<Selection> for Vec<String> {
    fn from(selection: Selection) -> Vec<String> {
        selection.patterns
    }
}

impl PartialEq for Selection {
    fn eq(&self, other: &Selection) -> bool {
        self.patterns == other.patterns
    }
}
