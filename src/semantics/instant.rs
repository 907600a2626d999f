//! What every dialect does at an instant: execute, log, choose, and notice a cascade that never ends.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::log::{Action, Change, Digest, Entry, Omitted, Phase, Segment};
use crate::expr::Exact;
use crate::flow::tolerances::{CONVERGED, UNDERFLOW};
use crate::flow::{Budget, Compiler, Slot, System, Time, Value};
use crate::model::{Assignments, Concern, Halt, ModelPath, Outcome, Running};

/// A compiled assignment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Assignment {
    pub variable: Slot,
    pub value: Slot,
}

impl Assignment {
    pub fn compile(assign: &Assignments, compiler: &mut Compiler, path: &ModelPath) -> Vec<Assignment> {
        let compile = |(name, value): &(String, _)| Self {
            variable: compiler.variable(name),
            value: compiler.assigned(name, value, &path.join("assign").join(name)),
        };
        assign.iter().map(compile).collect()
    }
}

/// Variables, each with the value that it is to get.
pub(crate) type Values = Vec<(Slot, Value)>;

/// Decides where the semantics leave the order of executions open.
#[derive(Clone, Debug)]
pub(crate) enum Chooser {
    /// The reference: ties at random, and the convention for the rest.
    Seeded(Box<ChaCha8Rng>),
    /// Always the first candidate, or always the last.
    Extreme { last: bool },
    /// These choices, then always the first. Notes how many candidates each choice had.
    Scripted { script: Vec<usize>, widths: Vec<usize> },
}

impl Default for Chooser {
    fn default() -> Self {
        Self::Extreme { last: false }
    }
}

/// What one pass over a run has recorded, and how much it is to record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub keeps_log: bool,
    pub explains: bool,
    pub max_cascade: u64,
    pub executions: Budget,
    /// A trigger that is true for less than this is brief.
    pub brief: f64,
    pub chooser: Chooser,
    pub log: Vec<Entry>,
    /// Set if only the ends of a long log are wanted.
    pub omitted: Option<Omitted>,
    pub digest: Digest,
    pub segments: Vec<Segment>,
    /// Each as its kind, its message and its path.
    pub warnings: Vec<(Concern, String, ModelPath)>,
    /// The first time that the order was open: a description, and the path of one event involved.
    pub tie: Option<(String, ModelPath)>,
    /// Somewhere, only the convention of two phases decided the order.
    pub has_phase_order: bool,
}

impl Record {
    /// Whether the semantics allow another order than the one taken.
    pub fn has_open_order(&self) -> bool {
        self.tie.is_some() || self.has_phase_order
    }

    /// Warns, once for each kind and part of the model.
    pub fn warn(&mut self, kind: Concern, message: String, path: ModelPath) {
        if !self.warnings.iter().any(|(own_kind, _, own_path)| *own_kind == kind && *own_path == path) {
            self.warnings.push((kind, message, path));
        }
    }
}

pub(crate) struct Instant<'a> {
    pub system: &'a mut System,
    pub record: &'a mut Record,
    pub phase: Phase,
    /// Whether this is the run's first instant.
    pub is_start: bool,
    position: usize,
    executed: Vec<Arc<str>>,
    /// Until something is executed twice, there is no loop to look for.
    distinct: Option<FxHashSet<*const u8>>,
    /// The fingerprint of each state that the cascade has been in, and how much had been executed by then.
    visited: FxHashMap<u64, usize>,
    /// The largest change that the loop has made to each variable.
    largest_changes: FxHashMap<Slot, f64>,
}

impl<'a> Instant<'a> {
    pub fn new(system: &'a mut System, record: &'a mut Record, is_start: bool) -> Self {
        let (distinct, visited) = (Some(FxHashSet::default()), FxHashMap::default());
        Self {
            system,
            record,
            phase: Phase::At,
            is_start,
            position: 0,
            executed: Vec::new(),
            distinct,
            visited,
            largest_changes: FxHashMap::default(),
        }
    }

    pub fn now(&self) -> Exact {
        Exact(self.system.time().get())
    }

    pub fn log(&mut self, name: &Arc<str>, action: Action) {
        if self.record.keeps_log {
            let (time, phase, position) = (self.now().0, self.phase, self.position);
            self.record.log.push(Entry { time, phase, position, name: name.clone(), action });
            self.record.omitted.iter_mut().for_each(|omitted| omitted.abridge(&mut self.record.log));
        }
    }

    /// Logs why something ran or did not, if that is wanted.
    pub fn explain(&mut self, name: &Arc<str>, rule: &'static str, reason: impl FnOnce() -> String) {
        if self.record.explains {
            self.log(name, Action::Explained { rule, reason: reason() });
        }
    }

    /// The time after a wait. Warns if the wait is too short to make another instant.
    pub fn after(&mut self, wait: f64, path: impl FnOnce() -> ModelPath) -> Time {
        let due = self.system.time().plus(wait);
        if wait > 0.0 && self.system.has_reached(due) {
            let message = format!(
                "a wait of {} is below the rounding of time {}, so it ends in the same instant",
                Exact(wait),
                self.now()
            );
            self.record.warn(Concern::Rounding, message, path());
        }
        due
    }

    /// Evaluates right-hand sides, all in the present state.
    pub fn evaluate(&self, assignments: &[Assignment]) -> Values {
        assignments.iter().map(|assignment| (assignment.variable, self.system.get(assignment.value))).collect()
    }

    pub fn has_executed(&self) -> bool {
        !self.executed.is_empty()
    }

    /// Begins the next position of the cascade.
    pub fn next_position(&mut self) {
        self.position += 1;
    }

    /// Applies these executions together.
    pub fn execute(&mut self, executions: &[(&Arc<str>, Values)]) -> Running {
        for (name, values) in executions {
            let change = |&(variable, value): &(Slot, Value)| Change {
                variable: self.system.name(variable).clone(),
                before: self.system.get(variable).number,
                after: value.stored().number,
            };
            let changes = if self.record.keeps_log { values.iter().map(change).collect() } else { Vec::new() };
            self.log(name, Action::Executed(changes));
            self.record.digest.add(name, self.system.time().get());
            self.executed.push((*name).clone());
            self.distinct.take_if(|distinct| !distinct.insert(name.as_ptr()));
        }
        if self.distinct.is_none() {
            executions
                .iter()
                .flat_map(|(_, values)| values)
                .for_each(|&(variable, new)| self.watch_convergence(variable, new));
        }
        self.system.assign(executions.iter().flat_map(|(_, values)| values.iter().copied()))?;
        let now = self.now().0;
        executions.iter().try_for_each(|_| self.record.executions.spend(now))
    }

    /// Warns if a loop's changes to a variable have dwindled to near its rounding, which will seem to end the loop.
    fn watch_convergence(&mut self, variable: Slot, new: Value) {
        let change = (new.number - self.system.get(variable).number).abs();
        let largest = self.largest_changes.entry(variable).or_default();
        *largest = largest.max(change);
        if 0.0 < change && change < (CONVERGED * new.number.abs() + UNDERFLOW).min(CONVERGED * *largest) {
            let message = format!(
                "the cascade at time {} changes `{}` by ever less; only rounding may end it, near the limit",
                self.now(),
                self.system.name(variable)
            );
            self.record.warn(Concern::Rounding, message, ModelPath::default());
        }
    }

    /// Ends the run if the cascade is past its limit, or back in a state that it has been in.
    /// `memory` adds what the dialect remembers to the state; `path` locates the last execution.
    pub fn check_progress(
        &mut self,
        path: impl FnOnce() -> ModelPath,
        memory: impl FnOnce(&mut DefaultHasher),
    ) -> Running {
        let count = self.executed.len();
        let (first, cause) = if count as u64 > self.record.max_cascade {
            (count.saturating_sub(1000), format!("passed the limit of {} executions", self.record.max_cascade))
        } else if self.distinct.is_none() {
            let mut hasher = DefaultHasher::new();
            self.system.hash_state(&mut hasher);
            self.phase.hash(&mut hasher);
            memory(&mut hasher);
            let Some(first) = self.visited.insert(hasher.finish(), count) else { return Ok(()) };
            (first, "is back in a state that it has been in".into())
        } else {
            return Ok(());
        };
        Err(self.endless(first, &cause).about(path()))
    }

    /// Ends the run if a loop is about to overflow a variable, which would then seem to have settled.
    pub fn check_overflow(&self, variable: Slot, new: Value, path: impl FnOnce() -> ModelPath) -> Running {
        if self.distinct.is_some() || !new.number.is_infinite() || !self.system.get(variable).number.is_finite() {
            return Ok(());
        }
        let cause = format!("makes `{}` grow without bound", self.system.name(variable));
        Err(self.endless(self.executed.len() / 2, &cause).about(path()))
    }

    /// Names the executions from the `first` on as a loop.
    fn endless(&self, first: usize, cause: &str) -> Box<Halt> {
        let names: IndexSet<&str> = self.executed[first..].iter().map(|name| &**name).collect();
        let names: Vec<&str> = names.into_iter().take(20).collect();
        let message = format!("the cascade at time {} {cause}; the loop runs `{}`", self.now(), names.join("`, `"));
        Halt::new(Outcome::InfiniteCascade, message)
    }

    /// Forgets the states visited, since a return to one would no longer prove an endless cascade.
    pub fn forget_states(&mut self) {
        self.visited.clear();
    }

    /// A choice between two ways of which the second is not yet known to be allowed. Returns its place in
    /// the script, if there is one, and whether the script takes the second way.
    pub fn latent_choice(&mut self) -> (Option<usize>, bool) {
        let Chooser::Scripted { script, widths } = &mut self.record.chooser else { return (None, false) };
        let place = widths.len();
        widths.push(1);
        (Some(place), script.get(place) == Some(&1))
    }

    /// Allows the second way of a latent choice.
    pub fn open_choice(&mut self, place: Option<usize>) {
        self.record.has_phase_order = true;
        if let (Chooser::Scripted { widths, .. }, Some(place)) = (&mut self.record.chooser, place) {
            widths[place] = 2;
        }
    }

    /// Picks one of `allowed` candidates. The reference picks among the first `preferred` only.
    pub fn choose(&mut self, preferred: usize, allowed: usize) -> usize {
        let (width, choice) = match &mut self.record.chooser {
            _ if allowed == 1 => (1, 0),
            Chooser::Seeded(_) if preferred == 1 => (1, 0),
            Chooser::Seeded(random) => (preferred, (random.next_u64() % preferred as u64) as usize),
            Chooser::Extreme { last } => (1, if *last { allowed - 1 } else { 0 }),
            Chooser::Scripted { script, widths } => {
                widths.push(allowed);
                script.get(widths.len() - 1).map_or((1, 0), |choice| (allowed, (*choice).min(allowed - 1)))
            }
        };
        if width > 1 {
            self.forget_states();
        }
        choice
    }
}
