//! Models that two passes could get wrong alike.

mod algebraic;
mod history;
mod limits;
mod recurrences;
mod roots;
mod rounding;
mod scales;
mod singularities;

use saltus::{Outcome, Trace};

use crate::seeded;

fn run(model: &str, end: f64, tolerance: f64) -> Trace {
    let text = format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: {end}, points: 3, tolerance: {tolerance:e}}}");
    let trace = seeded::run(&text);
    assert_eq!(trace.outcome, Outcome::Completed, "{:?}", trace.message);
    trace
}

fn is_rounded(trace: &Trace) -> bool {
    trace.warnings.iter().any(|warning| warning.kind == "rounding")
}

fn settle(model: &str, end: f64, tolerance: f64) -> Trace {
    let trace = run(model, end, tolerance);
    assert!(!is_rounded(&trace), "{:?}", trace.warnings);
    trace
}
