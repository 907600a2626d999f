//! From the traces of an experiment's runs to its report.

use std::sync::Arc;

use indexmap::IndexMap;

use super::evaluate::{aggregate, value};
use super::generators::{Generator, Series};
use crate::expr::Expr;
use crate::interpreter::{Trace, Warning};
use crate::model::{Concern, Error, Place};

/// The numbers that a report may compute: its rows times the parts of its formulas.
const MAX_WORK: usize = 100_000_000;

#[derive(Debug)]
pub(crate) struct Report {
    pub(super) place: Place,
    /// The id of each run's task.
    pub(super) tasks: Vec<String>,
    pub(super) data_sets: Vec<DataSet>,
}

#[derive(Debug)]
pub(super) struct DataSet {
    pub id: String,
    pub label: String,
    pub generator: Generator,
}

impl Report {
    /// The heading of each column. Two may be the same.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.data_sets.iter().map(|own| own.label.as_str())
    }

    pub fn check_size(&self, rows: usize) -> Result<(), Error> {
        let parts = |own: &DataSet| {
            1 + own.generator.formula.walk().count() + own.generator.series.iter().map(Series::size).sum::<usize>()
        };
        if self.data_sets.iter().map(parts).sum::<usize>().saturating_mul(rows) > MAX_WORK {
            let message = format!("the report's rows times the terms of its formulas are over the limit of {MAX_WORK}");
            return Err(Error::new(message).at(self.place.clone()));
        }
        Ok(())
    }

    /// One trace for all the runs, with a column for each data set. A shorter column ends in NaN.
    pub fn trace(&self, runs: Vec<Trace>) -> Trace {
        let rows = runs.iter().map(|run| run.time.len()).max().unwrap_or(0);
        let mut values = IndexMap::new();
        for DataSet { id, label, generator } in &self.data_sets {
            let mut name = label.clone();
            while values.contains_key(&name) {
                name = format!("{name} ({id})");
            }
            let mut column = generator.column(&runs, rows);
            column.resize(rows, f64::NAN);
            values.insert(name, column);
        }
        let mut whole = self.merged(runs);
        if !whole.curve.is_empty() {
            let point = |(row, time): (usize, &f64)| (*time, values.values().map(|column| column[row]).collect());
            whole.curve = whole.time.iter().enumerate().map(point).collect();
        }
        Trace { values, ..whole }
    }

    /// The runs' logs and warnings together, each under its task, with the outcome of the first that failed.
    fn merged(&self, mut runs: Vec<Trace>) -> Trace {
        if runs.len() == 1 {
            return runs.remove(0);
        }
        let mut whole = Trace::default();
        for (task, run) in self.tasks.iter().zip(runs) {
            let within = |message: String| format!("in the task `{task}`: {message}");
            if run.time.iter().zip(&whole.time).any(|(own, other)| own != other) {
                let message =
                    within("the samples are at other times than another task's, so a row has no one time".into());
                whole.warnings.push(Warning {
                    kind: Concern::SampleTimes.name(),
                    message,
                    place: Some(self.place.clone()),
                });
            }
            if run.time.len() > whole.time.len() {
                (whole.time, whole.curve) = (run.time, run.curve);
            }
            if whole.outcome.is_success() {
                (whole.outcome, whole.place, whole.reached) = (run.outcome, run.place, run.reached);
                whole.message = run.message.map(within);
            }
            whole.error_estimate = run.error_estimate.into_iter().chain(whole.error_estimate).reduce(f64::max);
            whole.warnings.extend(run.warnings.into_iter().map(|own| Warning { message: within(own.message), ..own }));
            whole.log.extend(run.log.into_iter().map(|mut entry| {
                entry.name = Arc::from(format!("{task}.{}", entry.name));
                entry
            }));
        }
        whole.log.sort_by(|one, other| one.time.total_cmp(&other.time));
        whole
    }
}

impl Series {
    fn size(&self) -> usize {
        let (Series::OfRun(_, expr) | Series::Aggregate(_, expr)) = self;
        expr.walk().count()
    }
}

/// Samples; or one number, which stands for any row.
enum Values {
    Each(Vec<f64>),
    One(f64),
}

impl Generator {
    fn column(&self, runs: &[Trace], rows: usize) -> Vec<f64> {
        let mut known: Vec<Values> = Vec::new();
        for series in &self.series {
            known.push(match series {
                Series::OfRun(run, expr) => {
                    let Trace { time, values, .. } = &runs[*run];
                    let leaf = |row: usize, leaf: &Expr| {
                        if let Expr::Name(name) = leaf { values[name][row] } else { time[row] }
                    };
                    Values::Each((0..time.len()).map(|row| value(expr, &|own| leaf(row, own))).collect())
                }
                Series::Aggregate(name, expr) => Values::One(aggregate(name, apply(expr, &known, 1).into_iter())),
            });
        }
        apply(&self.formula, &known, rows)
    }
}

/// A formula at each row that all its series have; or at so many `rows`, if it reads none.
fn apply(formula: &Expr, known: &[Values], rows: usize) -> Vec<f64> {
    let series = |name: &str| name.parse().ok().and_then(|index: usize| known.get(index));
    let lengths =
        formula.names().filter_map(|name| if let Values::Each(own) = series(name)? { Some(own.len()) } else { None });
    let leaf = |row: usize, leaf: &Expr| match leaf.names().next().and_then(series) {
        Some(Values::Each(own)) => own[row],
        Some(Values::One(own)) => *own,
        None => f64::NAN,
    };
    (0..lengths.min().unwrap_or(rows)).map(|row| value(formula, &|own| leaf(row, own))).collect()
}
