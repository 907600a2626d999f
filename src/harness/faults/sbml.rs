//! SBML's event loop over a plain list of waiting executions, with room for one flaw.

use std::hash::Hash;
use std::sync::Arc;

use super::foresight;
use super::outputs::Outputs;
use super::switches::{Latch, Switch};
use crate::expr::{Expr, Op, Relation};
use crate::flow::{Compiler, Slot, System, Time, Value};
use crate::interpreter::{Outcome, Settings};
use crate::model::{self, Halt, ModelPath, Running, Section};
use crate::semantics::{Assignment, Compiled, Instant, Phase, Semantics, Source};

/// The step of a solver that can miss two roots, as a part of the run.
const STEP: f64 = 0.01;

/// The catalogue says what each does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    ValuesWhenDue,
    SharedValues,
    BothDirections,
    WhileTrue,
    TwiceOnRoot,
    OnlyOnce,
    EqualityMissed,
    RootPairMissed,
    StaleSwitches,
    PriorityWhenDue,
    PriorityAtTrigger,
    LosersDropped,
    DueNotCancelled,
    CancelledLate,
    NoCascade,
    ShortCascade,
    NewcomersLast,
    OwnTriggerSkipped,
    TimeBeforeState,
    NewReplacesPending,
    PendingBlocksNew,
    NoOvertaking,
    DelayAfterCascade,
    DelayRevised,
    TimeZeroAfterDelay,
    RootsSplit,
    TouchMissed,
    StairAtOutputs,
    NewcomersLastAfterStrict,
    NotRearmed,
    AnyChange,
}

#[derive(Clone, Debug)]
struct Event {
    name: Arc<str>,
    trigger: Slot,
    /// The trigger as it is written.
    condition: Arc<Expr>,
    /// The trigger with 0 for the time, for the one flaw that reads it.
    at_time_zero: Option<Slot>,
    /// It assigns something that its trigger reads.
    sets_own_trigger: bool,
    delay: Option<Slot>,
    priority: Option<Slot>,
    assignments: Vec<Assignment>,
    scales: Vec<(Slot, Slot)>,
    keeps_values: bool,
    persistent: bool,
    reads_time: bool,
    /// The trigger's last value, and the last that the simulator noticed.
    actual: bool,
    noticed: bool,
    /// The trigger is not looked at until the cascade has ended.
    is_held: bool,
    last_triggered: Option<Time>,
}

#[derive(Clone, Debug)]
struct Execution {
    event: usize,
    triggered: Time,
    /// `None` until the delay has been read.
    due: Option<Time>,
    phase: Phase,
    values: Option<Vec<(Slot, Value)>>,
    /// A priority that is not evaluated again.
    priority: Option<f64>,
    /// How many executions of this instant led to it.
    generation: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Events {
    flaw: Option<Flaw>,
    events: Vec<Event>,
    waiting: Vec<Execution>,
    /// Events to trigger once more when the cascade has ended.
    echoes: Vec<usize>,
    switches: Vec<Switch>,
    outputs: Outputs,
    step: f64,
    /// Triggers take the time for 0 until the cascade has ended.
    is_time_zero: bool,
    /// The choices among open orders that are still to make, as the digits of one number.
    order: usize,
}

impl Semantics for Events {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        if self.has(Flaw::TimeBeforeState) {
            self.hold_state_triggers(instant.system);
        }
        self.hold_all_but_one(instant);
        self.look(instant, None)?;
        if self.fires_at_outputs() && self.outputs.pass(instant.system) && !instant.is_start {
            let is_still_true = |own: &Event| {
                own.noticed
                    && own.last_triggered != Some(instant.system.time())
                    && (self.flaw == Some(Flaw::WhileTrue) || own.tests_stair())
            };
            self.echoes.extend((0..self.events.len()).filter(|index| is_still_true(&self.events[*index])));
        }
        loop {
            while let Some(execution) = self.take_next(instant) {
                self.execute(&execution, instant)?;
                self.is_time_zero |= self.has(Flaw::TimeZeroAfterDelay) && self.events[execution.event].delay.is_some();
                self.look(instant, Some(&execution))?;
                let (now, phase) = (instant.system.time().plus(instant.system.radius()), instant.phase);
                instant.check_progress(ModelPath::default, |hasher| {
                    for own in self.waiting.iter().filter(|own| own.is_due(now, phase)) {
                        (own.event, own.generation.min(3)).hash(hasher);
                        own.values.iter().flatten().for_each(|(_, value)| value.number.to_bits().hash(hasher));
                    }
                })?;
            }
            if !self.catch_up(instant)? {
                self.restore_time(instant.system);
                return Ok(());
            }
        }
    }

    fn next_due(&self) -> Option<Time> {
        let output = self.outputs.next().filter(|_| self.fires_at_outputs());
        self.waiting.iter().filter_map(|execution| execution.due).chain(output).min()
    }
}

impl Events {
    fn has(&self, flaw: Flaw) -> bool {
        self.flaw == Some(flaw)
    }

    fn hold_state_triggers(&mut self, system: &System) {
        let rises = |event: &Event| !event.actual && system.is_true(event.trigger);
        if self.events.iter().any(|event| event.reads_time && rises(event)) {
            self.events.iter_mut().for_each(|event| event.is_held = !event.reads_time && rises(event));
        }
    }

    fn fires_at_outputs(&self) -> bool {
        self.has(Flaw::WhileTrue) || self.has(Flaw::StairAtOutputs)
    }

    /// Of the triggers that the flow has made true, lets through only those that are written like one of them.
    fn hold_all_but_one(&mut self, instant: &Instant) {
        if !self.has(Flaw::RootsSplit) || instant.is_start {
            return;
        }
        let rises = |event: &Event| !event.actual && instant.system.is_true(event.trigger);
        let rising: Vec<_> = self.events.iter().filter(|own| rises(own)).map(|own| own.condition.clone()).collect();
        if !rising.is_empty() {
            let first = &rising[self.order % rising.len()];
            self.order /= rising.len();
            self.events.iter_mut().for_each(|event| event.is_held = rises(event) && event.condition != *first);
        }
    }

    /// Puts the time back after a cascade. What that changes in a trigger is no edge.
    fn restore_time(&mut self, system: &System) {
        if std::mem::take(&mut self.is_time_zero) {
            for event in &mut self.events {
                event.actual = system.is_true(event.trigger);
                event.noticed = event.actual;
            }
        }
    }

    /// Evaluates the triggers, on arrival or after the execution `cause`.
    fn look(&mut self, instant: &mut Instant, cause: Option<&Execution>) -> Running {
        self.switches.iter_mut().try_for_each(|switch| switch.follow(instant))?;
        // Nothing here reads the list of changes, which would grow without end.
        instant.system.take_changed(&mut Vec::new());
        let generation = cause.map_or(0, |cause| cause.generation + 1);
        let skipped = cause.map(|cause| cause.event).filter(|_| self.has(Flaw::OwnTriggerSkipped));
        for index in (0..self.events.len()).filter(|index| Some(*index) != skipped) {
            match self.notice(index, cause.is_some(), instant) {
                Some(true) => {
                    self.trigger(index, generation, instant)?;
                    if self.has(Flaw::TwiceOnRoot) && !instant.is_start && !instant.has_executed() {
                        self.echoes.push(index);
                    }
                }
                Some(false) if self.has(Flaw::BothDirections) && !instant.is_start => {
                    self.cancel(index, instant);
                    self.trigger(index, generation, instant)?;
                }
                Some(false) if self.has(Flaw::AnyChange) && cause.is_none() && !instant.has_executed() => {
                    self.cancel(index, instant);
                    self.trigger(index, generation, instant)?;
                }
                Some(false) => self.cancel(index, instant),
                None => {}
            }
        }
        if self.has(Flaw::DelayRevised) {
            for own in &mut self.waiting {
                let delay = self.events[own.event].delay.map_or(0.0, |slot| instant.system.get(slot).number);
                own.due = Some(own.triggered.plus(delay.max(0.0)));
            }
        }
        Ok(())
    }

    /// The new value of a trigger, if the simulator sees it change.
    fn notice(&mut self, index: usize, is_caused: bool, instant: &Instant) -> Option<bool> {
        let event = &mut self.events[index];
        let value = instant.system.is_true(event.at_time_zero.filter(|_| self.is_time_zero).unwrap_or(event.trigger));
        if event.is_held || std::mem::replace(&mut event.actual, value) == value {
            return None;
        }
        let lasts = || foresight::lasts(instant.system, event.trigger, self.step);
        let has_just_fired = event.last_triggered == Some(instant.system.time());
        let is_missed = match self.flaw {
            Some(Flaw::NotRearmed) => !value && !is_caused && has_just_fired && event.sets_own_trigger,
            _ if instant.is_start || instant.has_executed() || event.noticed == value => false,
            Some(Flaw::EqualityMissed) => lasts() == Some(0.0),
            Some(Flaw::TouchMissed) => !event.tests_equality() && lasts() == Some(0.0),
            Some(Flaw::RootPairMissed) => lasts() > Some(0.0),
            _ => false,
        };
        (!is_missed && std::mem::replace(&mut event.noticed, value) != value).then_some(value)
    }

    fn trigger(&mut self, index: usize, generation: usize, instant: &Instant) -> Running {
        let (event, now) = (&self.events[index], instant.system.time());
        let values = event.keeps_values.then(|| instant.evaluate(&event.assignments));
        let (mut due, mut priority) = (Some(now.plus(event.delay(instant.system)?)), None);
        let mut earlier = self.waiting.iter_mut().filter(|own| own.event == index);
        match self.flaw {
            Some(Flaw::NoCascade) if generation > 0 => return Ok(()),
            Some(Flaw::ShortCascade) if generation > 1 => return Ok(()),
            Some(Flaw::OnlyOnce) if event.last_triggered.is_some() => return Ok(()),
            Some(Flaw::PendingBlocksNew) if earlier.next().is_some() => return Ok(()),
            Some(Flaw::NewReplacesPending) => self.waiting.retain(|own| own.event != index),
            Some(Flaw::SharedValues) => earlier.for_each(|own| own.values.clone_from(&values)),
            Some(Flaw::NoOvertaking) => due = earlier.fold(due, |latest, own| latest.max(own.due)),
            Some(Flaw::DelayAfterCascade) if due > Some(now) => due = None,
            Some(Flaw::PriorityAtTrigger) => priority = event.priority(instant.system),
            _ => {}
        }
        let (phase, generation) = (instant.phase, if due == Some(now) { generation } else { 0 });
        self.waiting.push(Execution { event: index, triggered: now, due, phase, values, priority, generation });
        self.events[index].last_triggered = Some(now);
        Ok(())
    }

    fn cancel(&mut self, index: usize, instant: &Instant) {
        if self.events[index].persistent || self.has(Flaw::CancelledLate) {
            return;
        }
        let spares_due = self.has(Flaw::DueNotCancelled) && instant.has_executed();
        let now = instant.system.time().plus(instant.system.radius());
        self.waiting.retain(|own| own.event != index || spares_due && own.is_due(now, instant.phase));
    }

    /// Takes the execution that goes next off the list.
    fn take_next(&mut self, instant: &mut Instant) -> Option<Execution> {
        let (now, phase) = (instant.system.time().plus(instant.system.radius()), instant.phase);
        if self.has(Flaw::CancelledLate) {
            let stands = |event: &Event| event.persistent || event.noticed;
            self.waiting.retain(|own| !own.is_due(now, phase) || stands(&self.events[own.event]));
        }
        let mut due = Vec::new();
        for (place, own) in self.waiting.iter_mut().enumerate().filter(|(_, own)| own.is_due(now, phase)) {
            let event = &self.events[own.event];
            let priority = own.priority.or(event.priority(instant.system));
            match self.flaw {
                Some(Flaw::PriorityWhenDue) => own.priority = priority,
                Some(Flaw::ValuesWhenDue) => drop(own.values.get_or_insert(instant.evaluate(&event.assignments))),
                _ => {}
            }
            due.push((place, priority));
        }
        let oldest = due.iter().map(|(place, _)| self.waiting[*place].generation).min()?;
        if self.has(Flaw::NewcomersLast) || (self.has(Flaw::NewcomersLastAfterStrict) && phase == Phase::After) {
            due.retain(|(place, _)| self.waiting[*place].generation == oldest);
        }
        let highest = due.iter().filter_map(|(_, priority)| *priority).fold(f64::NEG_INFINITY, f64::max);
        let is_highest = |own: f64| approx::relative_eq!(own, highest, epsilon = 0.0, max_relative = 1e-13);
        let (mut open, losers): (Vec<_>, Vec<_>) = due.into_iter().partition(|(_, own)| own.is_none_or(is_highest));
        open.sort_by_key(|(place, priority)| (priority.is_none(), self.waiting[*place].event));
        let choice = match self.order {
            0 => instant.choose(open.iter().filter(|(_, priority)| priority.is_some()).count().max(1), open.len()),
            digits => digits % open.len(),
        };
        self.order /= open.len();
        let chosen = self.waiting[open[choice].0].clone();
        let mut gone = vec![open[choice].0];
        gone.extend(losers.iter().map(|(place, _)| place).filter(|_| self.has(Flaw::LosersDropped)));
        gone.sort_unstable();
        gone.into_iter().rev().for_each(|place| drop(self.waiting.remove(place)));
        Some(chosen)
    }

    fn execute(&self, execution: &Execution, instant: &mut Instant) -> Running {
        let event = &self.events[execution.event];
        let mut values = execution.values.clone().unwrap_or_else(|| instant.evaluate(&event.assignments));
        for (variable, value) in &mut values {
            let scales = event.scales.iter().filter(|(scaled, _)| scaled == variable);
            *value = scales.fold(*value, |value, (_, factor)| value * instant.system.get(*factor));
        }
        instant.next_position();
        instant.execute(&[(&event.name, values)])
    }

    /// Does what a flaw has put off to the end of the cascade; `true` if there was any.
    fn catch_up(&mut self, instant: &mut Instant) -> Running<bool> {
        let mut any = !self.echoes.is_empty();
        for index in std::mem::take(&mut self.echoes) {
            self.trigger(index, 0, instant)?;
        }
        for own in self.waiting.iter_mut().filter(|own| own.due.is_none()) {
            (own.due, any) = (Some(own.triggered.plus(self.events[own.event].delay(instant.system)?)), true);
        }
        self.events.iter_mut().for_each(|event| any |= std::mem::take(&mut event.is_held));
        if any {
            self.hold_all_but_one(instant);
            self.look(instant, None)?;
        }
        Ok(any)
    }

    pub fn compile(
        source: &Source,
        events: &[model::Event],
        latches: &[Latch],
        settings: &Settings,
        flaw: Option<Flaw>,
        order: usize,
    ) -> Compiled<Self> {
        let mut compiler = Compiler::new(source.continuous, &source.target);
        let events = events.iter().map(|event| Event::compile(event, flaw, &mut compiler)).collect();
        let switches = latches.iter().map(|latch| Switch::compile(latch, &mut compiler)).collect();
        let (outputs, step) = (Outputs::new(settings), STEP * (settings.end - settings.start));
        let (waiting, echoes, is_time_zero) = Default::default();
        Ok((Self { flaw, events, waiting, echoes, switches, outputs, step, is_time_zero, order }, compiler.finish()?))
    }
}

impl Execution {
    /// `now` is the latest time that counts as the present.
    fn is_due(&self, now: Time, phase: Phase) -> bool {
        self.due.is_some_and(|due| due <= now) && self.phase <= phase
    }
}

impl Event {
    fn delay(&self, system: &System) -> Running<f64> {
        let delay = self.delay.map_or(0.0, |slot| system.get(slot).stored().number);
        let refusal = || Halt::new(Outcome::InvalidModel, format!("the delay of `{}` must not be negative", self.name));
        (delay >= 0.0).then_some(delay).ok_or_else(refusal)
    }

    fn priority(&self, system: &System) -> Option<f64> {
        self.priority.map(|slot| system.get(slot).stored().number).filter(|priority| !priority.is_nan())
    }

    fn tests_equality(&self) -> bool {
        [Relation::Equal, Relation::NotEqual].into_iter().any(|relation| self.condition.uses(Op::Compare(relation)))
    }

    fn tests_stair(&self) -> bool {
        self.tests_equality() && (self.condition.uses(Op::Floor) || self.condition.uses(Op::Ceil))
    }

    fn compile(event: &model::Event, flaw: Option<Flaw>, compiler: &mut Compiler) -> Self {
        let timeless = || event.trigger.rewrite(&mut |part| if part == Expr::Time { 0.0.into() } else { part });
        let [delay, priority] = [&event.delay, &event.priority]
            .map(|part| part.as_ref().map(|part| compiler.value(part, &ModelPath::new(Section::Events))));
        let scale = |(name, factor): (&String, &Expr)| {
            (compiler.variable(name), compiler.value(factor, &ModelPath::new(Section::Events)))
        };
        Self {
            scales: event.scale.iter().map(scale).collect(),
            name: event.name.as_str().into(),
            trigger: compiler.watch(&event.trigger, &ModelPath::new(Section::Events)),
            condition: Arc::new(event.trigger.clone()),
            at_time_zero: (flaw == Some(Flaw::TimeZeroAfterDelay))
                .then(|| compiler.watch(&timeless(), &ModelPath::new(Section::Events))),
            sets_own_trigger: event.trigger.names().any(|read| event.assign.iter().any(|(set, _)| set == read)),
            delay,
            priority,
            assignments: Assignment::compile(&event.assign, compiler, &ModelPath::new(Section::Events)),
            keeps_values: event.use_trigger_time_values,
            persistent: event.persistent,
            reads_time: event.trigger.walk().any(|part| *part == Expr::Time),
            actual: event.initial_value,
            noticed: event.initial_value,
            is_held: false,
            last_triggered: None,
        }
    }
}
