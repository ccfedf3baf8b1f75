//! A paper's table of figures, written in a config as CSV.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Published {
    pub citation: String,
    pub data: Figures,
    /// For totals over a suite: the other figures whose rows name that suite's programs.
    #[serde(default)]
    pub programs_of: Option<String>,
}

/// The first column holds each row's key; the others hold a number or nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct Figures {
    text: String,
    pub columns: Vec<String>,
    pub rows: IndexMap<String, Vec<Option<f64>>>,
}

impl Figures {
    pub fn get(&self, key: &str, column: usize) -> Option<f64> {
        *self.rows.get(key)?.get(column)?
    }
}

impl TryFrom<String> for Figures {
    type Error = String;

    fn try_from(text: String) -> Result<Figures, String> {
        let mut reader =
            csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.trim().as_bytes());
        let header = reader.headers().map_err(|error| error.to_string())?;
        let columns = header.iter().skip(1).map(str::to_owned).collect();
        let mut rows = IndexMap::new();
        for record in reader.records() {
            let record = record.map_err(|error| error.to_string())?;
            let key = record.get(0).unwrap_or_default();
            let number = |field: &str| match field.parse::<f64>() {
                Ok(number) if number.is_finite() => Ok(Some(number)),
                _ if field.is_empty() => Ok(None),
                _ => Err(format!("`{field}` in the row `{key}` is not a number")),
            };
            let numbers = record.iter().skip(1).map(number).collect::<Result<_, _>>()?;
            if rows.insert(key.to_owned(), numbers).is_some() {
                return Err(format!("the row `{key}` is given twice"));
            }
        }
        Ok(Figures { text, columns, rows })
    }
}

impl From<Figures> for String {
    fn from(figures: Figures) -> String {
        figures.text
    }
}
