//! Checks that the `[report]` section names only what the experiment measures.

use super::{
    BUILT_IN_TABLES, Claim, ColumnSpec, CounterFormula, Presentation, Rows, Show, TableSpec,
};
use crate::config::{Metric, Problem};
use crate::named::{Named, unknown};

type Checked = Result<(), Problem>;

struct Scope<'a> {
    presentation: &'a Presentation,
    variants: &'a [&'a str],
    metrics: &'a [Metric],
}

impl Presentation {
    pub fn check(&self, variants: &[&str], metrics: &[Metric]) -> Checked {
        let scope = Scope { presentation: self, variants, metrics };
        for (name, table) in &self.tables {
            check_table_name(name)
                .and_then(|()| scope.table(table))
                .map_err(|problem| problem.within(&["report", "tables", name]))?;
        }
        each(&self.claims, &["report", "claims"], |claim| scope.claim(claim))?;
        for (name, figures) in &self.published {
            if let Some(other) = &figures.programs_of
                && !self.published.contains_key(other)
            {
                let message = unknown("set of figures", other, self.published.keys());
                return Err(Problem::at(&["report", "published", name, "programs-of"], message));
            }
        }
        Ok(())
    }
}

/// The name becomes a file's name and a LaTeX label.
fn check_table_name(name: &str) -> Checked {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    require(
        (1..=64).contains(&name.len()) && name.chars().all(is_plain),
        &[],
        "a table's name is up to 64 lower-case letters, digits and hyphens; \
         put anything else in its `title`",
    )?;
    let message = format!("the report has a table `{name}` of its own; choose another name");
    require(!BUILT_IN_TABLES.contains(&name), &[], &message)
}

impl Scope<'_> {
    fn table(&self, table: &TableSpec) -> Checked {
        self.variant(table.baseline.as_deref(), &["baseline"])?;
        each(&table.variants, &["variants"], |name| self.variant(Some(name), &[]))?;
        each(&table.columns, &["columns"], |column| self.column(column, table.rows))?;
        let lists_counters = table.rows == Rows::Counters;
        require(
            lists_counters != table.counters.is_empty(),
            &[],
            "`counters` and `rows = \"counters\"` go together",
        )?;
        require(
            table.summary.is_none() || table.rows == Rows::Programs,
            &["summary"],
            "only a table whose rows are programs has summary rows",
        )?;
        each(&table.counters, &["counters"], |row| {
            let message = format!("{} columns need as many cells", table.columns.len());
            require(row.cells.len() == table.columns.len(), &["cells"], &message)?;
            each(&row.cells, &["cells"], |cell| check_counters(Some(cell), &[]))
        })
    }

    fn column(&self, column: &ColumnSpec, rows: Rows) -> Checked {
        self.metric(column.metric)?;
        check_counters(column.counter.as_ref(), &["counter"])?;
        self.variant(column.variant.as_deref(), &["variant"])?;
        self.variant(column.baseline.as_deref(), &["baseline"])?;
        let subjects =
            [column.metric.is_some(), column.counter.is_some(), column.show == Show::Lines];
        let subjects = subjects.into_iter().filter(|&given| given).count();
        if rows == Rows::Counters {
            require(subjects == 0, &[], "the rows' `cells` say what this column shows")?;
        } else {
            let message = "a column has exactly one of `metric`, `counter` and `show = \"lines\"`";
            require(subjects == 1, &[], message)?;
        }
        require(
            rows != Rows::Variants || (column.variant.is_none() && column.published.is_none()),
            &[],
            "a column has no `variant` or `published` when the rows are variants",
        )?;
        match &column.published {
            Some(reference) if self.presentation.published_column(reference).is_none() => {
                let valid = self.presentation.published_columns().map(|(name, ..)| name);
                Err(Problem::at(&["published"], unknown("published column", reference, valid)))
            }
            _ => Ok(()),
        }
    }

    fn claim(&self, claim: &Claim) -> Checked {
        require(!claim.text.is_empty(), &[], "a claim needs its `text`")?;
        require(!claim.variant.is_empty(), &[], "a claim needs a `variant`")?;
        require(
            claim.metric.is_some() != claim.counter.is_some(),
            &[],
            "a claim has either a `metric` or a `counter`",
        )?;
        let (low, high) = (claim.at_least, claim.at_most);
        require(low.or(high).is_some(), &[], "a claim needs `at-least`, `at-most` or both")?;
        let finite = low.into_iter().chain(high).all(f64::is_finite);
        require(finite, &[], "a claim's bounds must be finite")?;
        let ordered = low.zip(high).is_none_or(|(low, high)| low <= high);
        require(ordered, &["at-most"], "`at-most` is below `at-least`")?;
        self.metric(claim.metric)?;
        check_counters(claim.counter.as_ref(), &["counter"])?;
        self.variant(Some(&claim.variant), &["variant"])?;
        self.variant(claim.baseline.as_deref(), &["baseline"])
    }

    fn variant(&self, name: Option<&str>, path: &[&str]) -> Checked {
        match name.filter(|name| !self.variants.contains(name)) {
            Some(name) => Err(Problem::at(path, unknown("variant", name, self.variants))),
            None => Ok(()),
        }
    }

    fn metric(&self, metric: Option<Metric>) -> Checked {
        let Some(metric) = metric else { return Ok(()) };
        let message = format!("`{}` is not among `measure.metrics`", metric.name());
        require(self.metrics.contains(&metric), &["metric"], &message)
    }
}

fn check_counters(formula: Option<&CounterFormula>, path: &[&str]) -> Checked {
    let Some(formula) = formula else { return Ok(()) };
    let mut valid = Vec::new();
    for pass in thunkc::passes() {
        valid.extend(pass.counters.iter().map(|(name, _)| format!("{}.{name}", pass.name)));
    }
    let names = formula.numerator.iter().chain(&formula.denominator);
    let mut names = names.map(|name| format!("{}.{}", name.pass, name.counter));
    match names.find(|name| !valid.contains(name)) {
        Some(name) => Err(Problem::at(path, unknown("counter", &name, valid))),
        None => Ok(()),
    }
}

fn require(holds: bool, path: &[&str], message: &str) -> Checked {
    if holds { Ok(()) } else { Err(Problem::at(path, message)) }
}

fn each<T>(items: &[T], path: &[&str], check: impl Fn(&T) -> Checked) -> Checked {
    items.iter().enumerate().try_for_each(|(index, item)| {
        check(item).map_err(|problem| problem.within(&[&index.to_string()]).within(path))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problem(text: &str) -> String {
        let presentation: Presentation = toml::from_str(text).unwrap();
        let problem = presentation.check(&["with", "without"], &[Metric::Time]).unwrap_err();
        format!("{}: {}", problem.path.join("."), problem.message)
    }

    #[test]
    fn mistakes_are_named_with_their_key() {
        for (text, expected) in [
            ("tables.t.baseline = 'withot'", "t.baseline: unknown variant `withot`; the nearest"),
            ("tables.t.columns = [{metric = 'stack'}]", "columns.0.metric: `stack` is not among"),
            ("tables.t.columns = [{}]", "columns.0: a column has exactly one of"),
            ("tables.t.columns = [{counter = 'no.such'}]", "unknown counter `no.such`"),
            ("tables.t.columns = [{metric = 'time', published = 'a.b'}]", "published column"),
            ("tables.'../t' = {}", "lower-case letters"),
            ("tables.overview = {}", "of its own"),
            ("tables.t.rows = 'counters'", "go together"),
            (
                "claims = [{text = 'x', variant = 'with', metric = 'time'}]",
                "claims.0: a claim needs",
            ),
        ] {
            assert!(problem(text).contains(expected), "{}", problem(text));
        }
    }

    #[test]
    fn the_section_survives_being_stored() {
        let text = "exclude = ['r*']\n\
                    tables.t.columns = [{counter = 'a.b / a.c'}]\n\
                    published.p = {citation = 'X', data = \"program,t\\na,1.5\\nb,\"}";
        let presentation: Presentation = toml::from_str(text).unwrap();
        let stored = serde_json::to_string(&presentation).unwrap();
        assert_eq!(serde_json::from_str::<Presentation>(&stored).unwrap(), presentation);
        let (figures, column) = presentation.published_column("p.t").unwrap();
        assert_eq!(
            (figures.data.get("a", column), figures.data.get("b", column)),
            (Some(1.5), None)
        );
    }
}
