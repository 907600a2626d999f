//! Comparing a trace with a case's `expect`.

use std::fmt::Display;

use super::{Mismatch, agrees};
use crate::expr::{Exact, suggestion};
use crate::harness::case::{Case, Expect, Results, Sample};
use crate::interpreter::Trace;
use crate::model::{Discrete, Mode, Model, ModelPath};

pub(crate) fn against_expect(case: &Case, trace: &Trace) -> Result<(), Mismatch> {
    let usual = Expect::default();
    if case.expect.is_none() && trace.outcome.is_success() {
        return Ok(());
    }
    let comparison = Comparison { case, trace, expect: case.expect.as_ref().unwrap_or(&usual) };
    comparison.outcome()?;
    comparison
        .results(&comparison.expect.results, &ModelPath::new("expect"))
        .map_or(Ok(()), |(_, first)| Err(first))?;
    comparison.alternatives()?;
    comparison.ending()
}

fn under_expect(key: &str) -> ModelPath {
    ModelPath::new("expect").join(key)
}

struct Comparison<'a> {
    case: &'a Case,
    expect: &'a Expect,
    trace: &'a Trace,
}

/// A mismatch and the time at which it shows.
type Timed = (f64, Mismatch);

impl Comparison<'_> {
    fn differs(&self, path: &ModelPath, what: impl Display, expected: impl Display, actual: impl Display) -> Mismatch {
        Mismatch::new(what, expected, actual, self.case.model.place(path))
    }

    fn agrees(&self, expected: f64, actual: f64) -> bool {
        let tolerance = self.expect.tolerance;
        if expected == 0.0 {
            agrees(expected, actual, 0.0, tolerance)
        } else {
            agrees(expected, actual, tolerance, 0.0)
        }
    }

    /// The actual number, and by how much it misses.
    fn miss(&self, expected: f64, actual: f64) -> String {
        let size = (actual - expected).abs() / if expected == 0.0 { 1.0 } else { expected.abs() };
        match size < 1e-3 {
            true => format!("{}  (off by {size:.1e}; the tolerance is {:e})", Exact(actual), self.expect.tolerance),
            false => Exact(actual).to_string(),
        }
    }

    fn outcome(&self) -> Result<(), Mismatch> {
        let (trace, expect) = (self.trace, self.expect);
        if trace.outcome != expect.outcome {
            let place = trace.place.iter().filter(|place| place.line > 0).map(|place| format!(": {place}"));
            let reason: String = place.chain(trace.message.iter().map(|message| format!(": {message}"))).collect();
            let actual = format!("{}{reason}", trace.outcome.name());
            return Err(self.differs(&under_expect("outcome"), "the outcome", expect.outcome.name(), actual));
        }
        match (&expect.error, &trace.message) {
            (Some(wanted), message) if !message.as_ref().is_some_and(|message| message.contains(wanted)) => {
                let actual = message.as_deref().unwrap_or("no message");
                Err(self.differs(&under_expect("error"), "the message", format!("...{wanted}..."), actual))
            }
            _ => Ok(()),
        }
    }

    fn ending(&self) -> Result<(), Mismatch> {
        let (trace, expect) = (self.trace, self.expect);
        if let Some(reached) = expect.reached.filter(|reached| !self.agrees(*reached, trace.reached)) {
            let actual = self.miss(reached, trace.reached);
            return Err(self.differs(&under_expect("reached"), "the time reached", Exact(reached), actual));
        }
        let kinds: Vec<_> = trace.warnings.iter().map(|warning| warning.kind).collect();
        match expect.warnings.iter().find(|kind| !kinds.contains(&kind.as_str())) {
            Some(kind) if kinds.is_empty() => {
                Err(self.differs(&under_expect("warnings"), "the warnings", kind, "none"))
            }
            Some(kind) => Err(self.differs(&under_expect("warnings"), "the warnings", kind, kinds.join(", "))),
            None => Ok(()),
        }
    }

    /// If none holds, reports the one that holds longest.
    fn alternatives(&self) -> Result<(), Mismatch> {
        let each = self.expect.one_of.iter().enumerate();
        let misses: Option<Vec<Timed>> =
            each.map(|(index, results)| self.results(results, &under_expect("one_of").join(index))).collect();
        match misses.into_iter().flatten().max_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((_, nearest)) => {
                Err(Mismatch { what: format!("no alternative holds; in the nearest, {}", nearest.what), ..nearest })
            }
            None => Ok(()),
        }
    }

    /// The earliest mismatch. At one time an event's comes first, since it is the cause.
    fn results(&self, results: &Results, path: &ModelPath) -> Option<Timed> {
        let events = results.events.iter();
        let events = events.filter_map(|(name, times)| self.event(name, times, &path.join("events").join(name)));
        let order = results.order.iter().filter_map(|order| self.order(order, &path.join("order")));
        let samples = results.values.iter().enumerate();
        let samples = samples.filter_map(|(index, sample)| self.sample(sample, &path.join("values").join(index)));
        events.chain(order).chain(samples).min_by(|one, other| one.0.total_cmp(&other.0))
    }

    fn event(&self, name: &str, expected: &[f64], path: &ModelPath) -> Option<Timed> {
        let actual: Vec<_> = self.trace.executions().filter(|own| *own.name == *name).map(|own| own.time).collect();
        // A misspelt name would otherwise pass for an event that never runs.
        let names = if actual.is_empty() { event_names(&self.case.model) } else { vec![name] };
        if !names.contains(&name) {
            let actual = format!("the model has none of that name{}", suggestion(name, names));
            return Some((f64::NEG_INFINITY, self.differs(path, "an event", format!("`{name}`"), actual)));
        }
        let index = first_difference(expected, &actual, |wanted, got| self.agrees(*wanted, *got))?;
        let (wanted, got) = (expected.get(index).copied(), actual.get(index).copied());
        let at = |time: Option<f64>| time.map_or("none".to_owned(), |time| format!("at time {}", Exact(time)));
        let shown = wanted.zip(got).map_or(at(got), |(wanted, got)| format!("at time {}", self.miss(wanted, got)));
        let time = wanted.unwrap_or(f64::INFINITY).min(got.unwrap_or(f64::INFINITY));
        Some((time, self.differs(path, format!("execution {} of `{name}`", index + 1), at(wanted), shown)))
    }

    fn order(&self, expected: &[String], path: &ModelPath) -> Option<Timed> {
        let actual: Vec<_> = self.trace.executions().collect();
        let index = first_difference(expected, &actual, |name, entry| **name == *entry.name)?;
        let wanted = expected.get(index).map_or("none".to_owned(), |name| format!("`{name}`"));
        let (time, got) = match actual.get(index) {
            Some(entry) => (entry.time, format!("`{}` at time {}", entry.name, Exact(entry.time))),
            None => (self.trace.reached, "none".to_owned()),
        };
        Some((time, self.differs(path, format!("execution {} in order", index + 1), wanted, got)))
    }

    fn sample(&self, sample: &Sample, path: &ModelPath) -> Option<Timed> {
        let (times, at) = (&self.trace.time, Exact(sample.time));
        let distance = |row: &usize| (times[*row] - sample.time).abs();
        let nearest = (0..times.len()).min_by(|one, other| distance(one).total_cmp(&distance(other)));
        let settings = &self.case.settings;
        let slack = 1e-9 * (settings.end - settings.start) / settings.points.max(1) as f64;
        let Some(row) = nearest.filter(|row| agrees(sample.time, times[*row], 1e-14, slack)) else {
            let actual = nearest.map_or("none".to_owned(), |row| format!("the nearest is at {}", Exact(times[row])));
            return Some((sample.time, self.differs(path, "a sample", format!("one at time {at}"), actual)));
        };
        sample.values.iter().find_map(|(name, &expected)| {
            let actual = match self.trace.values.get(name) {
                Some(column) if self.agrees(expected, column[row]) => return None,
                Some(column) => self.miss(expected, column[row]),
                None => format!("no such variable{}", suggestion(name, self.trace.values.keys().map(String::as_str))),
            };
            let what = format!("the value of `{name}` at time {at}");
            Some((sample.time, self.differs(&path.join(name), what, Exact(expected), actual)))
        })
    }
}

/// The first index at which the lists differ, or at which only one goes on.
fn first_difference<A, B>(one: &[A], other: &[B], same: impl Fn(&A, &B) -> bool) -> Option<usize> {
    let shared = one.iter().zip(other).take_while(|(a, b)| same(a, b)).count();
    (shared < one.len().max(other.len())).then_some(shared)
}

/// The name of everything that can be executed.
fn event_names(model: &Model) -> Vec<&str> {
    fn within(modes: &[Mode]) -> Vec<&String> {
        let own = modes.iter().flat_map(|mode| &mode.events).map(|event| &event.name);
        let timeouts = modes.iter().flat_map(|mode| &mode.timeout).map(|timeout| &timeout.name);
        own.chain(timeouts).chain(modes.iter().flat_map(|mode| within(&mode.modes))).collect()
    }
    let names = match &model.discrete {
        Discrete::Events(events) => events.iter().map(|event| &event.name).collect(),
        Discrete::Resets(resets) => resets.iter().map(|reset| &reset.name).collect(),
        Discrete::Clauses { clauses, .. } => {
            clauses.iter().flat_map(|own| &own.branches).map(|own| &own.name).collect()
        }
        Discrete::Modes(modes) => within(modes),
    };
    names.into_iter().map(String::as_str).collect()
}
