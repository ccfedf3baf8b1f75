//! A column with one cell for each program, and the way to sum it up.

use crate::analyse::{Change, Dataset, Effect, Gap, Outcome, Pair, geometric_mean};
use crate::config::presentation::{CounterFormula, Origin, Statistic};
use crate::config::{Metric, Unit};
use crate::report::model::{Cell, Heading};

/// Takes the programs that the summary covers.
type Combine<'a> = Box<dyn Fn(&[usize]) -> Cell + 'a>;

pub struct Column<'a> {
    pub heading: Heading,
    /// Indexed by program.
    pub cells: Vec<Cell>,
    mean: Option<Combine<'a>>,
    total: Option<Combine<'a>>,
}

impl<'a> Column<'a> {
    pub fn change(data: &'a Dataset, metric: Metric, pair: Pair) -> Column<'a> {
        let outcomes = each_program(data, |program| data.compare(program, metric, pair));
        Column::of_outcomes(outcomes, geometric_mean)
    }

    pub fn effect(data: &'a Dataset, metric: Metric, effect: &'a Effect) -> Column<'a> {
        let overall =
            move |all: &[Outcome], some: &[usize]| effect.overall(data, metric, all, some);
        Column::of_outcomes(effect.by_program(data, metric), overall)
    }

    pub fn value(data: &'a Dataset, metric: Metric, variant: usize) -> Column<'a> {
        let cells = each_program(data, |program| match data.values(program, variant, metric) {
            Ok(series) => Cell::Amount(series.median(), metric.unit()),
            Err(gap) => Cell::Outcome(Outcome::Missing(gap)),
        });
        Column::of_amounts(cells, metric.unit())
    }

    pub fn lines(data: &'a Dataset) -> Column<'a> {
        let lines = |program: usize| data.info.programs[program].lines as f64;
        let cells = each_program(data, |program| Cell::Amount(lines(program), Unit::Count));
        Column { mean: None, ..Column::of_amounts(cells, Unit::Count) }
    }

    pub fn counter(
        data: &'a Dataset,
        formula: &'a CounterFormula,
        origin: Origin,
        variant: usize,
    ) -> Column<'a> {
        let over = move |programs: &[usize]| match data.evaluate(formula, origin, programs, variant)
        {
            Some(count) if formula.denominator.is_empty() => Cell::Amount(count, Unit::Count),
            Some(quotient) => Cell::Decimal(quotient),
            // Nothing to divide by is no reason to leave a program out of the totals.
            None if programs.iter().all(|&p| data.has_counters(p, variant)) => Cell::of("n/a"),
            None => Cell::Outcome(Outcome::Missing(Gap::NotMeasured)),
        };
        let cells = each_program(data, |program| match data.failure(program, variant) {
            Some((status, _)) => Cell::Outcome(Outcome::Missing(Gap::Failed(status))),
            None => over(&[program]),
        });
        Column { heading: Heading::default(), cells, mean: None, total: Some(Box::new(over)) }
    }

    /// A paper's figures, of the same kind as this column's.
    pub fn published_like(&self, figures: Vec<Option<f64>>) -> Column<'a> {
        let cells = figures.iter().map(|&figure| like(&self.cells, figure)).collect::<Vec<_>>();
        let sample = cells.iter().find(|cell| **cell != Cell::Empty).cloned();
        if let Some(Cell::Amount(_, unit)) = sample {
            let column = Column::of_amounts(cells, unit);
            return Column { mean: column.mean.filter(|_| self.mean.is_some()), ..column };
        }
        let mean = move |programs: &[usize]| {
            let changes = programs.iter().map(|&program| Change::exact_percent(figures[program]?));
            let mean =
                changes.collect::<Option<Vec<_>>>().as_deref().and_then(Change::geometric_mean);
            mean.map_or(Cell::Empty, |mean| Cell::Percent(mean.percent()))
        };
        let mean = self.mean.as_ref().map(|_| Box::new(mean) as Combine<'a>);
        Column { heading: Heading::default(), cells, mean, total: None }
    }

    pub fn headed(self, heading: Heading) -> Column<'a> {
        Column { heading, ..self }
    }

    pub fn has_mean(&self) -> bool {
        self.mean.is_some()
    }

    pub fn summarise(&self, statistic: Statistic, programs: &[usize]) -> Cell {
        let numbered =
            programs.iter().filter_map(|&p| Some((self.cells[p].number()?, &self.cells[p])));
        let by_number = |a: &(f64, &Cell), b: &(f64, &Cell)| a.0.total_cmp(&b.0);
        let combined = |combine: &Option<Combine<'a>>| Some(combine.as_ref()?(programs));
        let cell = match statistic {
            _ if programs.is_empty() => None,
            Statistic::GeometricMean => combined(&self.mean),
            Statistic::Total => combined(&self.total),
            Statistic::Min => numbered.min_by(by_number).map(|(_, cell)| cell.clone()),
            Statistic::Max => numbered.max_by(by_number).map(|(_, cell)| cell.clone()),
        };
        cell.unwrap_or(Cell::Empty)
    }

    /// The one summary that suits it best.
    pub fn overall(&self, programs: &[usize]) -> Cell {
        let statistic = if self.has_mean() { Statistic::GeometricMean } else { Statistic::Total };
        self.summarise(statistic, programs)
    }

    fn of_outcomes(
        outcomes: Vec<Outcome>,
        overall: impl Fn(&[Outcome], &[usize]) -> Outcome + 'a,
    ) -> Column<'a> {
        let cells = outcomes.iter().copied().map(Cell::Outcome).collect();
        let mean = Box::new(move |programs: &[usize]| Cell::Outcome(overall(&outcomes, programs)));
        Column { heading: Heading::default(), cells, mean: Some(mean), total: None }
    }

    fn of_amounts(cells: Vec<Cell>, unit: Unit) -> Column<'a> {
        let combine = |fold: fn(Vec<f64>) -> f64| -> Option<Combine<'a>> {
            let numbers: Vec<Option<f64>> = cells.iter().map(Cell::number).collect();
            Some(Box::new(move |programs| {
                let some: Option<Vec<f64>> = programs.iter().map(|&p| numbers[p]).collect();
                some.map_or(Cell::Empty, |some| Cell::Amount(fold(some), unit))
            }))
        };
        let mean =
            combine(|all| (all.iter().map(|x| x.ln()).sum::<f64>() / all.len() as f64).exp());
        let total = combine(|all| all.iter().sum());
        Column { heading: Heading::default(), cells, mean, total }
    }
}

/// A published figure, as the kind of cell that ours are.
pub fn like(ours: &[Cell], figure: Option<f64>) -> Cell {
    match (figure, ours.iter().find(|cell| cell.number().is_some())) {
        (None, _) | (_, None) => Cell::Empty,
        (Some(figure), Some(Cell::Amount(_, unit))) => Cell::Amount(figure, *unit),
        (Some(figure), Some(Cell::Decimal(_))) => Cell::Decimal(figure),
        (Some(figure), Some(_)) => Cell::Percent(figure),
    }
}

fn each_program<T>(data: &Dataset, one: impl Fn(usize) -> T) -> Vec<T> {
    (0..data.info.programs.len()).map(one).collect()
}
