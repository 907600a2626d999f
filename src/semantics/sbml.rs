//! SBML events, processed as BioUML's `EventLoopSimulator` describes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::constraints::Constraints;
use super::phase_order::{self, PhaseOrder};
use super::pool::{Execution, Pool, Rank, Ticket};
use super::{Action, Assignment, Compiled, Instant, Phase, Semantics, Source};
use crate::expr::{Exact, Expr};
use crate::flow::{Compiler, Slot, System, Time, Value};
use crate::model::{self, Concern, Halt, ModelPath, Outcome, Running, Section};

#[derive(Debug)]
struct Event {
    name: Arc<str>,
    trigger: Slot,
    /// The trigger with `>=` for `>`, where another event may forestall it.
    inclusive: Option<Slot>,
    delay: Option<Slot>,
    priority: Option<Slot>,
    /// The priority is a plain number, so none of its digits is rounding.
    has_written_priority: bool,
    assignments: Vec<Assignment>,
    /// For each assignment, a factor that is read at the execution.
    scales: Vec<Option<Slot>>,
    use_trigger_time_values: bool,
    persistent: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Sbml {
    events: Arc<[Event]>,
    /// The events whose trigger or priority is in a slot.
    readers: Arc<FxHashMap<Slot, Vec<usize>>>,
    /// The value that each trigger was last seen to have, and when it last became true.
    triggers: Vec<(bool, Option<Time>)>,
    /// The value that the inclusive form of each trigger was last seen to have.
    inclusives: Vec<bool>,
    pool: Pool,
    has_started: bool,
    /// The phase of the last cascade.
    phase: Phase,
    phase_order: PhaseOrder,
    constraints: Constraints,
}

impl Semantics for Sbml {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        // 1. Add the events that were triggered to the pool.
        self.begin_phase(instant)?;
        // 2. Choose one with the highest priority. 7. If there is none, the flow goes on.
        while let Some(ticket) = self.choose(instant) {
            // 3. Execute it.
            self.execute(ticket, instant)?;
            // 4 to 6. Evaluate the triggers again; add those switched on, and drop those switched off.
            self.update_pool(instant, true)?;
            instant.check_progress(|| Section::Events.at(ticket.0), |hasher| self.pool.hash_due(hasher))?;
        }
        self.constraints.check_at(instant)
    }

    fn depart(&self, instant: &mut Instant) -> Running {
        self.constraints.check_departure(instant)
    }

    fn next_due(&self) -> Option<Time> {
        self.pool.next_time()
    }
}

impl Sbml {
    /// Updates the pool, and tells `phase_order` what only the phase *just after* has brought.
    fn begin_phase(&mut self, instant: &mut Instant) -> Running {
        let last_phase = std::mem::replace(&mut self.phase, instant.phase);
        if instant.phase == Phase::At {
            self.phase_order.begin_instant();
        }
        let known = self.pool.issued();
        self.update_pool(instant, false)?;
        if (last_phase, instant.phase) == (Phase::At, Phase::After) && !self.phase_order.is_holding_back {
            self.phase_order.note_forestalled(instant);
            for (ticket, rank) in self.pool.due_or_issued_after(known) {
                self.phase_order.note_late(ticket.0, ticket.1 > known, rank, instant);
            }
        }
        Ok(())
    }

    fn update_pool(&mut self, instant: &mut Instant, after_execution: bool) -> Running {
        let events = self.events.clone();
        for index in self.affected(instant.system) {
            let (event, is_true) = (&events[index], instant.system.is_true(events[index].trigger));
            match (std::mem::replace(&mut self.triggers[index].0, is_true), is_true) {
                (false, true) => self.trigger(index, instant, after_execution)?,
                (true, false) => self.switch_off(index, instant, after_execution),
                (true, true) if !self.has_started => instant.explain(&event.name, "sbml.initial-value", || {
                    "is not triggered: its trigger is true, but so is its initial value".into()
                }),
                _ => {}
            }
            if let Some(slot) = event.inclusive {
                let holds = instant.system.is_true(slot);
                let has_changed = std::mem::replace(&mut self.inclusives[index], holds) != holds;
                if instant.phase == Phase::At && has_changed && !is_true {
                    self.phase_order.note_inclusive(index, holds, after_execution);
                }
            }
            if event.priority.is_some() {
                self.pool.rerank(index, event.rank(instant.system));
            }
        }
        self.has_started = true;
        let system = &*instant.system;
        self.pool.admit(|time| system.has_reached(time), instant.phase, |index| events[index].rank(system));
        Ok(())
    }

    /// The events whose trigger or priority may have changed, in declaration order.
    fn affected(&self, system: &mut System) -> Vec<usize> {
        let mut changed = Vec::new();
        system.take_changed(&mut changed);
        if !self.has_started {
            return (0..self.events.len()).collect();
        }
        let mut affected: Vec<usize> =
            changed.iter().filter_map(|slot| self.readers.get(slot)).flatten().copied().collect();
        affected.sort_unstable();
        affected.dedup();
        affected
    }

    fn trigger(&mut self, index: usize, instant: &mut Instant, after_execution: bool) -> Running {
        let (event, now) = (&self.events[index], instant.system.time());
        instant.log(&event.name, Action::Triggered);
        let (rule, reason) = match (self.has_started, after_execution) {
            (false, _) => ("sbml.initial-value", "its trigger is true at the start, and its initial value is false"),
            (_, true) => ("sbml.cascade", "the last execution made its trigger true"),
            _ => ("sbml.trigger-edge", "its trigger went from false to true"),
        };
        instant.explain(&event.name, rule, || format!("is triggered: {reason}"));
        let delay = event.delay.map_or(0.0, |delay| instant.system.get(delay).stored().number);
        if delay < 0.0 || delay.is_nan() {
            let message = format!(
                "the delay of `{}` is {} at time {}, but must not be negative",
                event.name,
                Exact(delay),
                instant.now()
            );
            return Err(Halt::new(Outcome::InvalidModel, message).about(Section::Events.at(index).join("delay")));
        }
        let due = instant.after(delay, || Section::Events.at(index).join("delay"));
        if delay > 0.0 {
            instant.log(&event.name, Action::Scheduled(due.get()));
            instant
                .explain(&event.name, "sbml.delay", || format!("waits: its delay, evaluated now, is {}", Exact(delay)));
        }
        let values = event.use_trigger_time_values.then(|| instant.evaluate(&event.assignments));
        self.pool.add(index, Execution { due, phase: instant.phase, values, rank: None });
        self.triggers[index].1 = Some(now);
        Ok(())
    }

    fn switch_off(&mut self, index: usize, instant: &mut Instant, after_execution: bool) {
        let event = &self.events[index];
        if !event.persistent {
            // What was held back has had no chance to run while its trigger was true.
            let is_spared = self.phase_order.is_holding_back && !after_execution;
            for ticket in self.pool.of(index) {
                if is_spared && self.pool.is_due(ticket) {
                    continue;
                }
                self.pool.remove(ticket);
                instant.log(&event.name, Action::Cancelled);
                instant.explain(&event.name, "sbml.persistence", || {
                    "is cancelled: it is not persistent, and its trigger is false".into()
                });
            }
        } else if instant.record.explains && !self.pool.of(index).is_empty() {
            instant.explain(&event.name, "sbml.persistence", || {
                "stays in the pool: its trigger is false, but it is persistent".into()
            });
        }
        let lasted = self.triggers[index].1.map_or(0.0, |since| instant.system.time().since(since));
        if !after_execution && lasted > 0.0 && lasted < instant.record.brief {
            let message = format!(
                "the trigger of `{}` is true for only {lasted:.2e} before time {}; a simulator may step over it",
                event.name,
                instant.now()
            );
            instant.record.warn(Concern::BriefTrigger, message, Section::Events.at(index).join("trigger"));
        }
    }

    /// Equal priorities are chosen at random. SBML allows an event with none to go at any point;
    /// by convention it goes last.
    fn choose(&mut self, instant: &mut Instant) -> Option<Ticket> {
        let (tied, unranked) = self.pool.contenders();
        if tied + unranked == 0 {
            return None;
        }
        if tied + unranked > 1 && instant.record.tie.is_none() {
            let [first, second] = [0, 1].map(|index| self.pool.contender(index).0);
            let description =
                format!("`{}` and `{}` at time {}", self.events[first].name, self.events[second].name, instant.now());
            instant.record.tie = Some((description, Section::Events.at(first)));
        }
        let chosen = self.pool.contender(instant.choose(tied.max(1), tied + unranked));
        let rank = self.events[chosen.0].rank(instant.system);
        if instant.phase == Phase::At && self.phase_order.holds_back(chosen.0, rank, instant) {
            return None;
        }
        instant.next_position();
        if instant.record.explains {
            self.explain_choice(chosen, tied, instant);
        }
        Some(chosen)
    }

    fn explain_choice(&self, chosen: Ticket, tied: usize, instant: &mut Instant) {
        let winner = &self.events[chosen.0];
        let others: Vec<Ticket> = self.pool.due().filter(|ticket| *ticket != chosen).take(20).collect();
        for event in others.iter().map(|(index, _)| &self.events[*index]) {
            let priority = event.priority.map(|slot| Exact(instant.system.get(slot).number));
            let (rule, reason) = match priority {
                None => ("sbml.no-priority", "it has no priority, so it goes last, in declaration order".into()),
                Some(own) if event.rank(instant.system) == winner.rank(instant.system) => {
                    ("sbml.tie", format!("{tied} executions have the priority {own}, and one was drawn at random"))
                }
                Some(own) => ("sbml.priority", format!("its priority, {own}, is lower")),
            };
            instant.explain(&event.name, rule, || format!("waits for `{}`: {reason}", winner.name));
        }
        let moment = if winner.use_trigger_time_values { "its trigger" } else { "its execution" };
        instant.explain(&winner.name, "sbml.trigger-time-values", || format!("runs, with the values at {moment}"));
    }

    fn execute(&mut self, ticket: Ticket, instant: &mut Instant) -> Running {
        let event = &self.events[ticket.0];
        let kept = self.pool.remove(ticket).and_then(|execution| execution.values);
        let mut values = kept.unwrap_or_else(|| instant.evaluate(&event.assignments));
        for ((_, value), scale) in values.iter_mut().zip(&event.scales) {
            *value = scale.map_or(*value, |scale| *value * instant.system.get(scale));
        }
        instant.execute(&[(&event.name, values)])
    }

    pub fn compile(source: &Source, events: &[model::Event]) -> Compiled<Self> {
        let mut compiler = Compiler::new(source.continuous, &source.target);
        // Counts land on a threshold and stay there, so for them `>` is not about to hold.
        let has_rivals = events.len() > 1 && !source.target.stochastic;
        let compiled: Vec<Event> = events
            .iter()
            .enumerate()
            .map(|(index, event)| Event::compile(event, &Section::Events.at(index), has_rivals, &mut compiler))
            .collect();
        let mut readers = FxHashMap::<Slot, Vec<usize>>::default();
        for (index, event) in compiled.iter().enumerate() {
            event
                .priority
                .iter()
                .chain([&event.trigger])
                .chain(&event.inclusive)
                .for_each(|slot| readers.entry(*slot).or_default().push(index));
        }
        let triggers = events.iter().map(|event| (event.initial_value, None)).collect();
        let sbml = Self {
            events: compiled.into(),
            readers: readers.into(),
            triggers,
            inclusives: vec![true; events.len()],
            pool: Pool::default(),
            has_started: false,
            phase: Phase::At,
            phase_order: PhaseOrder::new(events, source),
            constraints: Constraints::compile(source.model, &mut compiler),
        };
        Ok((sbml, compiler.finish()?))
    }
}

impl Event {
    fn compile(event: &model::Event, path: &ModelPath, has_rivals: bool, compiler: &mut Compiler) -> Self {
        let inclusive =
            has_rivals.then(|| phase_order::inclusive(&event.trigger, false)).filter(|own| *own != event.trigger);
        Self {
            name: event.name.as_str().into(),
            trigger: compiler.watch(&event.trigger, &path.join("trigger")),
            inclusive: inclusive.map(|own| compiler.watch(&own, &path.join("trigger"))),
            delay: event.delay.as_ref().map(|delay| compiler.value(delay, path)),
            priority: event.priority.as_ref().map(|priority| compiler.observe(priority, path)),
            has_written_priority: matches!(event.priority, Some(Expr::Number(_))),
            assignments: Assignment::compile(&event.assign, compiler, path),
            scales: event
                .assign
                .iter()
                .map(|(name, _)| Some(compiler.assigned(name, event.scale.get(name)?, path)))
                .collect(),
            use_trigger_time_values: event.use_trigger_time_values,
            persistent: event.persistent,
        }
    }

    fn rank(&self, system: &System) -> Rank {
        let priority = self.priority.map(|slot| system.get(slot).stored());
        Rank::new(priority.map(|own| if self.has_written_priority { own.number } else { without_rounding(own) }))
    }
}

/// The shortest decimal that a computed number stands for, so that `0.1 + 0.2` ties with `0.3`.
fn without_rounding(value: Value) -> f64 {
    if value.number.fract() == 0.0 {
        return value.number;
    }
    // Up to so many digits, every decimal has a float of its own.
    let mut decimals =
        (0..f64::DIGITS as usize).filter_map(|places| format!("{:.places$e}", value.number).parse().ok());
    decimals.find(|decimal| !value.differs(Value::exact(*decimal))).unwrap_or(value.number)
}
