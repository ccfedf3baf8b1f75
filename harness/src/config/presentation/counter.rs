//! Sums of pass counters, and quotients of such sums: `(cpr.a + cpr.b) / cpr.c`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CounterName {
    pub pass: String,
    pub counter: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct CounterFormula {
    pub text: String,
    pub numerator: Vec<CounterName>,
    /// Empty for a plain sum.
    pub denominator: Vec<CounterName>,
}

impl TryFrom<String> for CounterFormula {
    type Error = String;

    fn try_from(text: String) -> Result<CounterFormula, String> {
        let sides = match text.split_once('/') {
            Some((above, below)) => operand(above).zip(operand(below)),
            None => sum(&text).map(|names| (names, Vec::new())),
        };
        match sides {
            Some((numerator, denominator)) => Ok(CounterFormula { text, numerator, denominator }),
            None => Err(format!(
                "`{text}` is not PASS.COUNTER, a sum of those, or a quotient such as \
                 `(a.x + a.y) / a.z`"
            )),
        }
    }
}

/// One side of a quotient, where a sum needs its parentheses.
fn operand(text: &str) -> Option<Vec<CounterName>> {
    match text.trim().strip_prefix('(') {
        Some(rest) => sum(rest.strip_suffix(')')?),
        None => name(text).map(|name| vec![name]),
    }
}

fn sum(text: &str) -> Option<Vec<CounterName>> {
    text.split('+').map(name).collect()
}

fn name(text: &str) -> Option<CounterName> {
    let (pass, counter) = text.trim().split_once('.')?;
    (!text.contains(['+', '/', '(', ')']))
        .then(|| CounterName { pass: pass.to_owned(), counter: counter.to_owned() })
}

impl From<CounterFormula> for String {
    fn from(formula: CounterFormula) -> String {
        formula.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_in_a_quotient_needs_parentheses() {
        let shape = |text: &str| {
            let formula = CounterFormula::try_from(text.to_owned()).ok()?;
            Some((formula.numerator.len(), formula.denominator.len()))
        };
        assert_eq!(shape("a.x + b.y"), Some((2, 0)));
        assert_eq!(shape("(a.x + b.y) / a.z"), Some((2, 1)));
        for bad in ["", "x", "a.x + b.y / a.z", "a.x / a.y / a.z", "(a.x / a.y", "a.x +"] {
            assert_eq!(shape(bad), None, "{bad}");
        }
    }
}
