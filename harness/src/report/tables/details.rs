//! The tables that back a report up: failures, absolute values, noise, counters and variants.

use super::column::Column;
use super::defaults::every_metric;
use super::layout::{Scope, USUAL_SUMMARY};
use crate::analyse::{Dataset, Pair};
use crate::config::Unit;
use crate::config::presentation::{CounterName, Origin};
use crate::named::Named;
use crate::report::model::{Cell, Heading, Section, Table};
use crate::report::show::{metric_title, plural, program_name, variant_name};

const FAILURES_IN_BRIEF: usize = 12;
const MOST_COUNTER_VARIANTS: usize = 8;

pub fn failures(data: &Dataset) -> Table {
    let headings = ["Program", "Variant", "Failure"].map(Heading::name);
    let headings = headings.into_iter().chain([Heading::prose("Why")]).collect();
    let mut table = Table::new("failures", "Failures", headings);
    for (program, variant) in data.real_cells() {
        if let Some((status, detail)) = data.failure(program, variant) {
            let program = program_name(data, program);
            let row = [&program, variant_name(data, variant), status.name(), detail];
            table.rows.push(row.map(Cell::of).into());
        }
    }
    Table { brief: Some(FAILURES_IN_BRIEF), ..table }
}

pub fn values(data: &Dataset, is_all_there_is: bool) -> Table {
    let title = format!("Absolute values of “{}”", variant_name(data, data.baseline));
    let mut table = Table::new("values", title, Vec::new());
    table.notes.push("What is measured in every round is shown as its median.".to_owned());
    let column = |metric| {
        let heading = Heading::number(&metric_title(data, metric, None));
        Column::value(data, metric, data.baseline).headed(heading)
    };
    let columns: Vec<_> = data.measured_metrics().map(column).collect();
    Scope::everything(data).by_program(&mut table, &columns, &[]);
    Table { section: if is_all_there_is { Section::Results } else { Section::Appendix }, ..table }
}

pub fn noise(data: &Dataset) -> Option<Table> {
    let variant = data.info.variants.iter().position(|variant| variant.is_control)?;
    let mut table = Table::new("noise", "Noise: the baseline against itself", Vec::new());
    table.notes.push("The same executable, timed twice in every round.".to_owned());
    let mut columns = every_metric(data, Pair { variant, baseline: data.baseline });
    columns.retain(|column| column.cells.iter().any(|cell| cell.number().is_some()));
    Scope::everything(data).by_program(&mut table, &columns, &USUAL_SUMMARY);
    Some(Table { section: Section::Appendix, ..table })
}

/// Every counter that is not zero throughout. Of a large matrix, only the baseline and the last.
pub fn counters(data: &Dataset) -> Table {
    let all = 0..data.info.programs.len();
    let counted = |&variant: &usize| all.clone().any(|program| data.has_counters(program, variant));
    let mut variants: Vec<usize> = data.real_variants().filter(counted).collect();
    if variants.len() > MOST_COUNTER_VARIANTS {
        let passes = |variant: usize| data.info.variants[variant].definition.args.concat().len();
        let fullest = variants.iter().copied().max_by_key(|&variant| passes(variant));
        variants.retain(|&variant| variant == data.baseline || Some(variant) == fullest);
    }
    let everywhere = |&program: &usize| variants.iter().all(|&v| data.has_counters(program, v));
    let programs: Vec<usize> = all.clone().filter(everywhere).collect();
    let mut table = Table::new("counters", "What the passes did", vec![Heading::name("Counter")]);
    let origins = [Origin::Program, Origin::Library];
    let columns: Vec<_> =
        variants.iter().flat_map(|&v| origins.map(|origin| (v, origin))).collect();
    let heading =
        |&(v, origin): &(usize, Origin)| Heading::under(variant_name(data, v), origin.name());
    table.headings.extend(columns.iter().map(heading));
    table.headings.push(Heading::prose("Meaning"));
    for name in data.counter_names() {
        let count = |&(v, origin): &_| data.count(std::slice::from_ref(name), origin, &programs, v);
        let counts: Vec<f64> = columns.iter().map(count).collect();
        if counts.iter().any(|&count| count > 0.0) {
            let mut row = vec![Cell::of(format!("{}.{}", name.pass, name.counter))];
            row.extend(counts.into_iter().map(|count| Cell::Amount(count, Unit::Count)));
            row.push(Cell::of(meaning(name).unwrap_or_default()));
            table.rows.push(row);
        }
    }
    let programs = plural(programs.len(), "program");
    table.notes.push(format!("Totals over the {programs} that all of these variants ran."));
    Table { section: Section::Appendix, ..table }
}

fn meaning(name: &CounterName) -> Option<&'static str> {
    let pass = thunkc::passes().into_iter().find(|pass| pass.name == name.pass)?;
    pass.counters.iter().find(|(counter, _)| *counter == name.counter).map(|(_, meaning)| *meaning)
}

pub fn variants(data: &Dataset) -> Table {
    let headings = vec![Heading::name("Variant"), Heading::prose("Definition")];
    let mut table = Table::new("variants", "The variants", headings);
    for variant in data.real_variants().map(|variant| &data.info.variants[variant]) {
        table.rows.push(vec![Cell::of(&variant.name), Cell::of(&variant.description)]);
    }
    table.notes.push("run.json has each variant's full command line.".to_owned());
    Table { section: Section::Appendix, ..table }
}
