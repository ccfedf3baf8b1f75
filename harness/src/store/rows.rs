//! The rows of the stored tables.

use anyhow::{Context, Result};
use polars::prelude::{Column, DataFrame};

use crate::config::Metric;
use crate::measure::{Source, Status};
use crate::named::Named;

/// One measurement. A failed cell has one row for each metric, in round 0, and no others.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub suite: String,
    pub program: String,
    pub variant: String,
    /// Timed rounds count from 1, and pair a program's variants. What is taken once has round 0.
    pub round: u32,
    pub metric: Metric,
    /// Present exactly when the status is `ok`.
    pub value: Option<f64>,
    pub source: Source,
    pub status: Status,
    /// Why there is no value.
    pub detail: Option<String>,
    /// The identical variant that was run in this one's place, whose row this is a copy of.
    pub same_as: Option<String>,
}

/// One static counter of one pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Count {
    pub suite: String,
    pub program: String,
    pub variant: String,
    pub pass: String,
    pub counter: String,
    /// `program` or `library`.
    pub origin: String,
    pub value: u64,
}

/// The bytes that were live after some had been allocated.
#[derive(Clone, Debug, PartialEq)]
pub struct HeapPoint {
    pub suite: String,
    pub program: String,
    pub variant: String,
    pub allocated: u64,
    pub live: u64,
}

pub trait Row: Sized {
    fn to_frame(rows: &[Self]) -> Result<DataFrame>;

    fn from_frame(frame: &DataFrame) -> Result<Vec<Self>>;
}

/// One column for each field, and after `;` the derived columns with their positions.
macro_rules! table {
    ($row:ident: $($field:ident),+ $(; $position:literal $derived:literal = $derive:expr)?) => {
        impl Row for $row {
            fn to_frame(rows: &[$row]) -> Result<DataFrame> {
                let columns = vec![
                    $(Field::to_column(stringify!($field), rows.iter().map(|row| &row.$field)),)+
                ];
                $(
                    let mut columns = columns;
                    let values: Vec<_> = rows.iter().map($derive).collect();
                    columns.insert($position, Field::to_column($derived, values.iter()));
                )?
                Ok(DataFrame::new(columns)?)
            }

            fn from_frame(frame: &DataFrame) -> Result<Vec<$row>> {
                $(
                    let mut $field = Field::from_column(frame.column(stringify!($field))?)
                        .context(concat!("in the column `", stringify!($field), "`"))?
                        .into_iter();
                )+
                Ok(std::iter::from_fn(|| Some($row { $($field: $field.next()?),+ })).collect())
            }
        }
    };
}
pub(crate) use table;

table!(Sample: suite, program, variant, round, metric, value, source, status, detail, same_as;
    6 "unit" = |row| row.metric.unit());
table!(Count: suite, program, variant, pass, counter, origin, value);
table!(HeapPoint: suite, program, variant, allocated, live);

pub trait Field: Sized + 'static {
    fn to_column<'a>(name: &str, values: impl Iterator<Item = &'a Self>) -> Column;

    fn from_column(column: &Column) -> Result<Vec<Self>>;
}

macro_rules! field {
    ($type:ty, $accessor:ident, $write:expr, $read:expr) => {
        impl Field for $type {
            fn to_column<'a>(name: &str, values: impl Iterator<Item = &'a Self>) -> Column {
                Column::new(name.into(), values.map($write).collect::<Vec<_>>())
            }

            fn from_column(column: &Column) -> Result<Vec<Self>> {
                column.$accessor()?.iter().map($read).collect()
            }
        }
    };
}

const MISSING: &str = "a value is missing";

field!(String, str, String::as_str, |text| text.map(str::to_owned).context(MISSING));
field!(Option<String>, str, Option::as_deref, |text| Ok(text.map(str::to_owned)));
field!(bool, bool, bool::clone, |truth| truth.context(MISSING));
field!(u32, u32, u32::clone, |number| number.context(MISSING));
field!(u64, u64, u64::clone, |number| number.context(MISSING));
field!(Option<f64>, f64, Option::clone, Ok);

impl<N: Named> Field for N {
    fn to_column<'a>(name: &str, values: impl Iterator<Item = &'a N>) -> Column {
        Column::new(name.into(), values.map(|value| value.name()).collect::<Vec<_>>())
    }

    fn from_column(column: &Column) -> Result<Vec<N>> {
        let read = |text: Option<&str>| {
            let text = text.context(MISSING)?;
            N::from_name(text).with_context(|| format!("`{text}` is not a known value"))
        };
        column.str()?.iter().map(read).collect()
    }
}
