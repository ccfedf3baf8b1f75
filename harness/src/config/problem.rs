//! A mistake in a config, and the key it is at.

/// `path` leads from the top of the file to the key, as in `["tables", "0", "baseline"]`.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    pub path: Vec<String>,
    pub message: String,
}

impl Problem {
    pub fn at(path: &[&str], message: impl ToString) -> Problem {
        Problem { path: Vec::new(), message: message.to_string() }.within(path)
    }

    /// The same problem, in a section that is itself at `outer`.
    pub fn within(mut self, outer: &[&str]) -> Problem {
        self.path.splice(0..0, outer.iter().map(|&key| key.to_owned()));
        self
    }
}
