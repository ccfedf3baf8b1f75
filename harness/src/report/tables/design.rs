//! The tables that a matrix's design calls for: effects, interactions, shares and pass orders.

use indexmap::IndexSet;

use super::column::Column;
use super::defaults::MOST_SHOWN;
use super::layout::{Scope, rank};
use crate::analyse::{self, Dataset, Effect, Outcome};
use crate::config::DesignKind;
use crate::report::model::{Cell, Heading, Plot, Table};
use crate::report::show::metric_title;

const STRONGEST_INTERACTIONS: usize = 10;

/// Shares of a total that is smaller than this, as a logarithm, would mean nothing.
const SMALLEST_TOTAL: f64 = 0.01;

pub fn tables(data: &Dataset) -> Vec<Table> {
    let Some(design) = &data.info.design else { return Vec::new() };
    let effects = |note| {
        let table = Table::new("effects", "Main effects", vec![Heading::name("Factor")]);
        of_effects(data, table, note, &analyse::main_effects(data), |log| log)
    };
    let first = match design.kind {
        DesignKind::Orders => return vec![precedence(data)],
        DesignKind::Shapley => shares(data),
        DesignKind::LeaveOneOut => effects("Turning each factor on, with all the others on."),
        DesignKind::AddOneIn => effects("Turning each factor on, with all the others off."),
        DesignKind::Full | DesignKind::Fractional => {
            effects("Turning each factor on, averaged over the levels of the others.")
        }
    };
    vec![first, interactions(data)]
}

/// The effects that say more about each program than the design's variants do.
pub fn in_place_of_variants(data: &Dataset) -> Option<Vec<Effect>> {
    let effects = match data.info.design.as_ref()?.kind {
        DesignKind::Shapley => analyse::shapley_values(data),
        DesignKind::Fractional => analyse::main_effects(data),
        _ => Vec::new(),
    };
    (!effects.is_empty()).then_some(effects)
}

fn of_effects(
    data: &Dataset,
    mut table: Table,
    note: &str,
    effects: &[Effect],
    order: fn(f64) -> f64,
) -> Table {
    table.notes.push(note.to_owned());
    let rows = effects.iter().map(|effect| {
        let column = |metric| {
            let heading = Heading::number(&metric_title(data, metric, None));
            Column::effect(data, metric, effect).headed(heading)
        };
        (vec![Cell::of(effect.name())], data.measured_metrics().map(column).collect())
    });
    Scope::everything(data).summed_up(&mut table, rows.collect());
    if effects.iter().any(|effect| !effect.aliases.is_empty()) {
        table.headings.push(Heading::prose("Cannot be told from"));
        for (row, effect) in table.rows.iter_mut().zip(effects) {
            row.push(Cell::of(effect.aliases.join(", ")));
        }
    }
    rank(&mut table, order);
    Table { plot: Plot::Forest, brief: Some(2 * MOST_SHOWN), ..table }
}

fn precedence(data: &Dataset) -> Table {
    let table =
        Table::new("precedence", "Which pass should come first", vec![Heading::name("Order")]);
    let note = "The orders that run two passes this way round, against those that do not.";
    of_effects(data, table, note, &analyse::precedence(data), |log| -log.abs())
}

fn interactions(data: &Dataset) -> Table {
    let effects = analyse::interactions(data);
    let table = Table::new("interactions", "Interactions", vec![Heading::name("Factors")]);
    let note = "How two factors together differ from the product of their separate effects, \
                wherever the design has all four combinations; the strongest come first. \
                Below zero they help each other; above zero one masks the other.";
    let table = of_effects(data, table, note, &effects, |log| -log.abs());
    let plot = matrix(&table, &effects).map_or(Plot::None, |grid| Plot::Matrix(Box::new(grid)));
    Table { plot, brief: Some(STRONGEST_INTERACTIONS), ..table }
}

/// The first metric's interactions as a triangle of factor by factor.
fn matrix(table: &Table, effects: &[Effect]) -> Option<Table> {
    let column = *table.change_columns().first()?;
    let side = |at: usize| effects.iter().map(|effect| &effect.terms[at]).collect::<IndexSet<_>>();
    let (across, down) = (side(0), side(1));
    let headings = across.iter().map(|term| Heading::under(&table.headings[column].label, term));
    let headings = [Heading::name("Factor")].into_iter().chain(headings).collect();
    let mut grid = Table::new(&table.name, &table.title, headings);
    let blank = |term: &&String| [vec![Cell::of(*term)], vec![Cell::Empty; across.len()]].concat();
    grid.rows = down.iter().map(blank).collect();
    for effect in effects {
        let name = effect.name();
        let row = table.rows.iter().find(|row| row[0].text() == name)?;
        let (x, y) = (across.get_index_of(&effect.terms[0])?, down.get_index_of(&effect.terms[1])?);
        grid.rows[y][x + 1] = row[column].clone();
    }
    Some(grid)
}

/// Each metric's column of Shapley values, followed by their shares of the total.
fn shares(data: &Dataset) -> Table {
    let table =
        Table::new("shares", "Each factor's share of the gain", vec![Heading::name("Factor")]);
    let note = "Shapley values: turning each factor on, averaged over the orders in which all \
                can be turned on. They multiply up to the total; shares are of its logarithm.";
    let mut table = of_effects(data, table, note, &analyse::shapley_values(data), |log| log);
    let log = |cell: &Cell| cell.outcome().and_then(Outcome::change).map(|change| change.log);
    let mut totals = vec![Cell::of("All together")];
    for at in (1..table.headings.len()).rev() {
        let total: Option<f64> = table.rows.iter().map(|row| log(&row[at])).sum();
        let whole = total.filter(|total| total.abs() >= SMALLEST_TOTAL);
        for row in &mut table.rows {
            let share = log(&row[at]).zip(whole).map(|(part, whole)| part / whole * 100.0);
            row.insert(at + 1, share.map_or(Cell::Empty, Cell::Share));
        }
        let total = total.map_or(Cell::Empty, |total| Cell::Percent(total.exp_m1() * 100.0));
        totals.splice(1..1, [total, whole.map_or(Cell::Empty, |_| Cell::Share(100.0))]);
        let metric = table.headings[at].label.clone();
        table
            .headings
            .splice(at..=at, ["effect", "share"].map(|what| Heading::under(&metric, what)));
    }
    Table { summary: vec![totals], ..table }
}
