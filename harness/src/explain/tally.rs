//! Amounts by name, such as counters or each function's allocation, and how two sets differ.

use anyhow::{Context, Result};
use indexmap::{IndexMap, IndexSet};

use crate::build::Counter;
use crate::config::Unit;
use crate::report::{Cell, Heading, Table, quantity};

const MOST_FUNCTIONS: usize = 15;

pub type Tally = IndexMap<String, u64>;

#[derive(Debug, PartialEq)]
pub struct Difference {
    pub name: String,
    pub before: u64,
    pub after: u64,
}

pub fn of_counters(counters: &[Counter]) -> Tally {
    let mut tally = Tally::new();
    for Counter { pass, counter, origin, value } in counters {
        *tally.entry(format!("{pass}.{counter} ({origin})")).or_default() += value;
    }
    tally
}

/// From lines of bytes, a tab and a function.
pub fn of_profile(profile: &str) -> Result<Tally> {
    let mut tally = Tally::new();
    for line in profile.lines() {
        let entry =
            line.split_once('\t').and_then(|(n, name)| Some((n.parse::<u64>().ok()?, name)));
        let (bytes, function) =
            entry.with_context(|| format!("`{line}` is no line of a profile"))?;
        *tally.entry(function.to_owned()).or_default() += bytes;
    }
    Ok(tally)
}

/// A name that one side lacks counts as zero there.
pub fn differences(before: &Tally, after: &Tally) -> Vec<Difference> {
    let amount = |tally: &Tally, name: &String| tally.get(name).copied().unwrap_or(0);
    let names: IndexSet<&String> = after.keys().chain(before.keys()).collect();
    let rows = names.into_iter().map(|name| Difference {
        name: name.clone(),
        before: amount(before, name),
        after: amount(after, name),
    });
    rows.filter(|row| row.before != row.after).collect()
}

pub fn counter_table(counters: &[Difference], variants: [&str; 2]) -> Table {
    table("Pass counters that differ", "Counter", variants, counters, Unit::Count)
}

/// `functions` come largest change first.
pub fn allocation_table(functions: &[Difference], totals: [u64; 2], variants: [&str; 2]) -> Table {
    let (shown, rest) = functions.split_at(functions.len().min(MOST_FUNCTIONS));
    let mut table = table("Allocation by function", "Function", variants, shown, Unit::Bytes);
    if !rest.is_empty() {
        let (before, after) =
            rest.iter().fold((0, 0), |(b, a), row| (b + row.before, a + row.after));
        let name = format!("{} more that changed", rest.len());
        table.rows.push(row(&Difference { name, before, after }, Unit::Bytes));
    }
    let whole =
        Difference { name: "The whole program".to_owned(), before: totals[0], after: totals[1] };
    table.summary.push(row(&whole, Unit::Bytes));
    table
        .notes
        .push("Inlined code allocates in the name of the function it was inlined into.".to_owned());
    table
}

fn table(
    title: &str,
    subject: &str,
    variants: [&str; 2],
    rows: &[Difference],
    unit: Unit,
) -> Table {
    let numbers = [variants[0], variants[1], "Change"].map(Heading::number);
    let mut table =
        Table::new("", title, [Heading::name(subject)].into_iter().chain(numbers).collect());
    table.rows = rows.iter().map(|difference| row(difference, unit)).collect();
    table
}

fn row(&Difference { ref name, before, after }: &Difference, unit: Unit) -> Vec<Cell> {
    let sign = if after < before { '-' } else { '+' };
    let change = format!("{sign}{}", quantity(after.abs_diff(before) as f64, unit));
    let [before, after] = [before, after].map(|amount| Cell::Amount(amount as f64, unit));
    vec![Cell::of(name), before, after, Cell::of(change)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_that_appear_or_vanish_are_differences() {
        let before = of_profile("16\tf\n8\tsame\n16\tf\n").unwrap();
        let after = of_profile("8\tsame\n24\tg\n").unwrap();
        let found = differences(&before, &after);
        let found: Vec<_> = found.iter().map(|row| (&*row.name, row.before, row.after)).collect();
        assert_eq!(found, [("g", 0, 24), ("f", 32, 0)]);
        assert!(of_profile("many\tf").is_err());
    }
}
