//! What the semantics allow for one model. It is computed once, and any number of answers are judged by it.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::original::Original;
use super::recorder::Recorder;
use crate::expr::Expr;
use crate::interpreter::{Allowed, Method, Outcome, Settings, Trace};
use crate::model::{Concern, Discrete, Model};
use crate::semantics::{Entry, Phase};

/// The most orders of executions that are enumerated: all those of six simultaneous events.
pub(crate) const MOST_ORDERS: usize = 720;
/// The same for a user's model, whose runs are dear: those of five events if the first and the last order give
/// different samples, and of four if they do not.
const ORDERS_THAT_MATTER: usize = 120;
const ORDERS_THAT_SEEM_ALIKE: usize = 24;
pub(crate) const MOST_POINTS: usize = 1_000_000;

/// How far a simulator may be from the reference.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Tolerances {
    /// For a value, as a part of the largest magnitude that its column reaches.
    pub relative: f64,
    /// For a value, on top of the relative tolerance.
    pub absolute: f64,
    /// For the time of an event, as a part of the length of the run.
    pub time: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { relative: 1e-4, absolute: 0.0, time: 1e-4 }
    }
}

pub(crate) struct Reference {
    pub model: Model,
    pub settings: Settings,
    pub tolerances: Tolerances,
    /// The model's own columns, then those of `recorders`.
    pub columns: Vec<String>,
    pub recorders: Vec<Recorder>,
    pub allowed: Allowed,
    /// The file, if the model is a user's own.
    pub original: Option<Arc<Original>>,
    /// The time from which the interpreter cannot settle a user's model. The samples end before it.
    pub unsettled_from: Option<f64>,
    /// Each sample but the first is a draw among the values that the one trace takes.
    pub has_draws: bool,
    pub(super) past_end: OnceLock<Vec<Trace>>,
    pub(super) recorded: OnceLock<Option<Box<Reference>>>,
    pub(super) in_every_order: OnceLock<Option<Box<Reference>>>,
}

/// Fills the cell without holding it: a thread that waits for a run takes up other work, which may want the same cell.
pub(super) fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

impl Reference {
    /// Fails, with the reason, if no answer to this model can be judged.
    pub fn new(model: &Model, settings: &Settings, tolerances: Tolerances) -> Result<Self, String> {
        let settings = judged_settings(model, settings)?;
        let allowed = model.allowed_within_phases(&settings, MOST_ORDERS);
        if allowed.traces.is_empty() || allowed.traces.iter().any(|trace| trace.outcome == Outcome::NotConverged) {
            return Err(UNSETTLED.into());
        }
        Ok(Self::of(model.clone(), settings, tolerances, allowed))
    }

    /// The reference for a model whose samples are draws. It has too many orders of executions to list.
    pub fn of_draws(model: &Model, settings: &Settings, tolerances: Tolerances) -> Result<Self, String> {
        let settings = judged_settings(model, settings)?;
        let trace = Some(model.run(&settings)).filter(|trace| trace.outcome.is_success()).ok_or(UNSETTLED)?;
        let allowed = Allowed { traces: vec![trace], complete: false };
        Ok(Self { has_draws: true, ..Self::of(model.clone(), settings, tolerances, allowed) })
    }

    /// The reference for a user's model, as far as it can be settled, in one order of executions.
    pub fn of_original(
        model: &Model,
        settings: &Settings,
        tolerances: Tolerances,
        original: Arc<Original>,
    ) -> Result<Self, String> {
        let settings = Settings { explain: true, ..judged_settings(model, settings)? };
        let own = Self::of(model.clone(), settings, tolerances, Allowed { traces: Vec::new(), complete: false });
        let mut own = Self { original: Some(original), ..own };
        let mut trace = own.with_margins(|settings| vec![model.run(settings)]).remove(0);
        if trace.outcome == Outcome::NotConverged {
            if trace.time.len() < 2 {
                return Err(format!("{UNSETTLED}: {}", trace.message.unwrap_or_default()));
            }
            (own.settings, own.unsettled_from) = (own.settings.sampled_at(&trace.time), Some(trace.reached));
            trace.log.retain(|entry| entry.time <= own.settings.end);
            trace.outcome = Outcome::Completed;
        }
        own.allowed.traces.push(trace);
        Ok(own)
    }

    /// The same reference with the other orders of executions, if it was made without them.
    pub fn in_every_order(&self) -> &Reference {
        let make = || {
            let bound = if self.order_matters() { ORDERS_THAT_MATTER } else { ORDERS_THAT_SEEM_ALIKE };
            let mut complete = false;
            let mut traces = self.with_margins(|settings| {
                let allowed = self.model.allowed_within_phases(settings, bound);
                complete = allowed.complete;
                allowed.traces
            });
            complete &= traces.iter().all(|trace| trace.outcome != Outcome::NotConverged);
            traces.retain(|trace| trace.outcome != Outcome::NotConverged);
            (!traces.is_empty()).then(|| Box::new(self.allowing(Allowed { traces, complete })))
        };
        once(&self.in_every_order, || self.original.as_ref().and_then(|_| make())).as_deref().unwrap_or(self)
    }

    /// Runs with more samples, a window either side of each, and keeps those in the curves alone.
    fn with_margins(&self, run: impl FnOnce(&Settings) -> Vec<Trace>) -> Vec<Trace> {
        let (times, window) = (self.times(), self.window());
        let (mut widened, mut asked) = (Vec::new(), Vec::new());
        for (index, time) in times.iter().copied().enumerate() {
            let before = index.checked_sub(1).map_or(self.settings.start, |index| times[index]);
            let has_room = |other: f64| window > 0.0 && (other - time).abs() > 3.0 * window;
            widened.extend(has_room(before).then_some(time - window));
            asked.push(widened.len());
            widened.push(time);
            widened.extend(times.get(index + 1).filter(|next| has_room(**next)).map(|_| time + window));
        }
        let mut traces = run(&self.settings.sampled_at(&widened));
        for column in traces.iter_mut().flat_map(|trace| trace.values.values_mut().chain([&mut trace.time])) {
            *column = asked.iter().map_while(|index| column.get(*index).copied()).collect();
        }
        traces
    }

    /// The reference that allows these results instead, whatever made them.
    pub fn allowing(&self, allowed: Allowed) -> Self {
        let plain = Self::of(self.model.clone(), self.settings.clone(), self.tolerances, allowed);
        let (recorders, original) = (self.recorders.clone(), self.original.clone());
        Self { recorders, original, unsettled_from: self.unsettled_from, ..plain }
    }

    /// The same reference, cut short after this sample, with the same window and grid.
    pub fn until(&self, sample: usize) -> Self {
        let mut short = self.allowing(self.allowed.clone());
        short.settings = self.settings.sampled_at(&self.times()[..=sample]);
        short.settings.step = self.settings.step.or(Some(self.length() / 100.0).filter(|step| *step > 0.0));
        short.tolerances.time = if short.length() > 0.0 { self.window() / short.length() } else { 0.0 };
        short.unsettled_from = None;
        for trace in &mut short.allowed.traces {
            trace.values.values_mut().chain([&mut trace.time]).for_each(|column| column.truncate(sample + 1));
            trace.log.retain(|entry| entry.time <= short.settings.end);
            trace.outcome = if trace.time.len() > sample { Outcome::Completed } else { trace.outcome };
        }
        short
    }

    fn of(model: Model, settings: Settings, tolerances: Tolerances, allowed: Allowed) -> Self {
        let columns = settings.columns.clone().unwrap_or_else(|| model.columns());
        let (recorders, original, unsettled_from, has_draws, past_end, recorded, in_every_order) = Default::default();
        Self {
            model,
            settings,
            tolerances,
            columns,
            recorders,
            allowed,
            original,
            unsettled_from,
            has_draws,
            past_end,
            recorded,
            in_every_order,
        }
    }

    /// Whether two orders of executions are known to give different samples.
    fn order_matters(&self) -> bool {
        self.allowed.traces.iter().flat_map(|trace| &trace.warnings).any(|warning| warning.is(Concern::Tie))
    }

    pub fn has_solution(&self) -> bool {
        self.allowed.traces.iter().all(|trace| trace.outcome.is_success())
    }

    pub fn times(&self) -> Vec<f64> {
        (0..self.settings.points).map(|index| self.settings.sample_time(index)).collect()
    }

    /// How far apart two times may be.
    pub fn window(&self) -> f64 {
        self.tolerances.time * self.length()
    }

    pub fn length(&self) -> f64 {
        self.settings.end - self.settings.start
    }

    /// The same runs taken one window further, since an event at the very end may show either side too.
    pub fn past_end(&self) -> &[Trace] {
        once::<Vec<Trace>>(&self.past_end, || {
            let end = self.settings.end + self.window().max(1e-9 * self.settings.end.abs());
            let settings = self.settings.sampled_at(&[self.settings.end, end]);
            match self.original.is_some() && self.allowed.traces.len() == 1 {
                true => vec![self.model.run(&settings)],
                false => self.model.allowed_within_phases(&settings, self.most_orders()).traces,
            }
        })
    }

    fn most_orders(&self) -> usize {
        if self.original.is_some() { ORDERS_THAT_MATTER } else { MOST_ORDERS }
    }

    /// The time from which a simulator may rightly differ from every trace that is known, and why.
    pub fn open_from(&self) -> Option<(f64, String)> {
        let mut open = Vec::new();
        // A course of doses has countless orders, all with one result.
        let has_more_results = !self.allowed.complete && (self.original.is_none() || self.order_matters());
        for trace in &self.allowed.traces {
            let executions: Vec<&Entry> = trace.executions().collect();
            for instant in executions.chunk_by(|a, b| a.time == b.time) {
                if has_more_results && instant.len() > 1 {
                    open.push((instant[0].time, Open::TooManyOrders));
                } else if self.phases_interfere(instant) {
                    open.push((instant[0].time, Open::Phases));
                }
            }
        }
        let (time, why) = open.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(match why {
            Open::TooManyOrders => {
                (time, format!("the semantics allow more than the {} orders that were tried", self.most_orders()))
            }
            Open::Phases => (time, "the order of a strict and a weak comparison at one time is a convention".into()),
        })
    }

    /// Whether an execution in one phase of the instant assigns what one in the other phase reads or assigns.
    fn phases_interfere(&self, instant: &[&Entry]) -> bool {
        let (at, after): (Vec<&Entry>, Vec<&Entry>) = instant.iter().partition(|entry| entry.phase == Phase::At);
        let disturbs = |first: &[&Entry], second: &[&Entry]| {
            let names: BTreeSet<&str> = second.iter().map(|entry| &*entry.name).collect();
            let used: BTreeSet<&str> = names.iter().flat_map(|name| self.used_by(name)).collect();
            let mut changes = first.iter().flat_map(|entry| entry.changes().unwrap_or_default());
            changes.any(|change| used.contains(&*change.variable) && self.recorder(&change.variable).is_none())
        };
        !at.is_empty() && !after.is_empty() && (disturbs(&at, &after) || disturbs(&after, &at))
    }

    /// What an event or branch reads or assigns, directly or through definitions.
    fn used_by(&self, name: &str) -> BTreeSet<&str> {
        let mut waiting: Vec<&str> = Vec::new();
        let mut assignments = Vec::new();
        match &self.model.discrete {
            Discrete::Events(events) => {
                for event in events.iter().filter(|event| event.name == name) {
                    let parts = [Some(&event.trigger), event.delay.as_ref(), event.priority.as_ref()];
                    waiting.extend(parts.into_iter().flatten().flat_map(Expr::names));
                    assignments.extend(&event.assign);
                }
            }
            Discrete::Clauses { clauses, .. } => {
                for branch in clauses.iter().flat_map(|clause| &clause.branches).filter(|branch| branch.name == name) {
                    waiting.extend(branch.when.names());
                    assignments.extend(&branch.assign);
                }
            }
            // Equalities and zero crossings have no strict form.
            Discrete::Resets(_) | Discrete::Modes(_) => {}
        }
        waiting.extend(assignments.iter().flat_map(|(variable, value)| value.names().chain([variable.as_str()])));
        let mut used = BTreeSet::new();
        while let Some(next) = waiting.pop() {
            if used.insert(next) {
                waiting.extend(self.model.definitions.get(next).into_iter().flat_map(Expr::names));
            }
        }
        used
    }

    pub fn recorder(&self, column: &str) -> Option<&Recorder> {
        self.recorders.iter().find(|recorder| recorder.column == column)
    }
}

const UNSETTLED: &str = "the reference interpreter cannot settle the answer";

/// The settings under which a run keeps all that a judgement needs.
fn judged_settings(model: &Model, settings: &Settings) -> Result<Settings, String> {
    if settings.method == Method::Ssa || settings.runs.is_some() {
        return Err("a random path cannot be compared with ours".into());
    }
    if settings.points > MOST_POINTS {
        return Err(format!("the case has more than {MOST_POINTS} samples"));
    }
    let columns = settings.columns.clone().unwrap_or_else(|| model.columns());
    Ok(Settings { columns: Some(columns), log: true, explain: false, curve: true, ..settings.clone() })
}

enum Open {
    TooManyOrders,
    Phases,
}
