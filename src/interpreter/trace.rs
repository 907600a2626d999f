//! What a run returns.

use indexmap::IndexMap;

use crate::model::{Concern, Outcome, Place};
use crate::semantics::{Entry, Omitted, Segment};

/// Something about the result that its reader should know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name: `touch`, `brief-trigger`, `tie`, `rounding`, ...
    pub kind: &'static str,
    /// The warning, in a sentence.
    pub message: String,
    /// The part of the model that it is about.
    pub place: Option<Place>,
}

impl Warning {
    pub(crate) fn is(&self, concern: Concern) -> bool {
        self.kind == concern.name()
    }
}

/// The result of a run. One that ends early keeps its samples and its log up to that point.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// How the run ended.
    pub outcome: Outcome,
    /// Why, unless the outcome is a success.
    pub message: Option<String>,
    /// The part of the model that the message is about.
    pub place: Option<Place>,
    /// The time that the run reached; for `zeno`, the time at which the instants accumulate.
    pub reached: f64,
    /// The sample times.
    pub time: Vec<f64>,
    /// For each column, its value at each sample time.
    pub values: IndexMap<String, Vec<f64>>,
    /// What happened at each instant, in order.
    pub log: Vec<Entry>,
    /// What `Settings::log_ends` left out of the log.
    pub(crate) omitted: Omitted,
    /// A hybrid model's stays in its modes, in order.
    pub segments: Vec<Segment>,
    /// Points for a plot, each a time and the columns there. A jump has two points at one time.
    pub curve: Vec<(f64, Vec<f64>)>,
    /// Doubts about the result, and about whether other simulators will reproduce it.
    pub warnings: Vec<Warning>,
    /// The largest relative difference between the last two passes of the self-check.
    pub error_estimate: Option<f64>,
}

impl Trace {
    /// The executions in the log.
    pub fn executions(&self) -> impl Iterator<Item = &Entry> {
        self.log.iter().filter(|entry| entry.changes().is_some())
    }

    /// Whether the run went on past infinitely many executions, of which the log has only some.
    pub(crate) fn has_endless_log(&self) -> bool {
        self.warnings.iter().any(|warning| warning.is(Concern::Accumulation))
    }

    /// A hybrid trajectory read as a map: the time and state at the start (`0`), then at each
    /// terminal event, before its assignments.
    pub fn map(&self, index: usize) -> Option<(f64, &IndexMap<String, f64>)> {
        match index.checked_sub(1) {
            None => self.segments.first().map(|first| (first.start, &first.entry)),
            Some(ended) => {
                self.segments.get(ended).filter(|stay| stay.ended_by.is_some()).map(|stay| (stay.end, &stay.exit))
            }
        }
    }
}

/// The results that the semantics allow, where they leave the order of executions open.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Allowed {
    /// One trace for each distinct sequence of executions.
    pub traces: Vec<Trace>,
    /// Whether these are all; `false` if the bound was reached first.
    pub complete: bool,
}
