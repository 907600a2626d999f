//! PyDSTool's hybrid models: sub-models, their events, and the transitions between them.

use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;

use super::modes::{self, Event, Leaf, Mode, Transition};
use super::{Action, Compiled, Instant, Record, Segment, Semantics, Source};
use crate::expr::Exact;
use crate::flow::{Slot, System, TIME, Time};
use crate::model::{Halt, ModelPath, Outcome, Running, Section, TERMINATE};

/// A stay in one of the nested modes that are running.
#[derive(Clone, Debug)]
struct Stay {
    timeout: Option<Time>,
    /// For each event, the side of zero that it was last on, and the time from which it counts.
    events: Vec<(Option<f64>, Time)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Pydstool {
    leaves: Arc<[Leaf]>,
    current: usize,
    /// One for each mode of the current leaf; empty before the start.
    stays: Vec<Stay>,
    /// Pulses under way, in order of arrival, each with its event's name and its index.
    pulses: Vec<(Time, Arc<str>, usize)>,
}

impl Semantics for Pydstool {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        let leaves = self.leaves.clone();
        if self.stays.is_empty() {
            self.enter(0, None, instant)?;
        }
        loop {
            let leaf = &leaves[self.current];
            let fired = self.crossings(leaf, instant);
            if !fired.is_empty() {
                self.fire(leaf, &fired, instant)?;
            } else if self.pulses.first().is_some_and(|(time, ..)| instant.system.has_reached(*time)) {
                let (_, name, pulse) = self.pulses.remove(0);
                Self::keep_defined_values(leaf, instant)?;
                instant.next_position();
                instant.explain(&name, "pydstool.pulse", || format!("arrives, in the mode `{}`", leaf.name));
                instant.execute(&[(&name, instant.evaluate(&leaf.pulses[pulse]))])?;
            } else if let Some(depth) =
                self.stays.iter().position(|stay| stay.timeout.is_some_and(|time| instant.system.has_reached(time)))
            {
                Self::keep_defined_values(leaf, instant)?;
                self.time_out(leaf, depth, "its mode's time is up", instant)?;
            } else {
                return Self::check_domain(leaf, "leaves", instant);
            }
            let innermost =
                || leaves[self.current].modes.last().map_or_else(ModelPath::default, |mode| mode.path.clone());
            instant.check_progress(innermost, |hasher| {
                (self.current, self.pulses.len()).hash(hasher);
                self.stays
                    .iter()
                    .flat_map(|stay| &stay.events)
                    .for_each(|(side, _)| side.map(f64::to_bits).hash(hasher));
            })?;
        }
    }

    fn next_due(&self) -> Option<Time> {
        self.stays.iter().filter_map(|stay| stay.timeout).chain(self.pulses.first().map(|(time, ..)| *time)).min()
    }

    fn finish(&mut self, system: &System, record: &mut Record) {
        self.end_segment(None, system, record);
    }
}

impl Pydstool {
    /// The events that have just crossed zero in their direction, outermost mode first, each with its depth.
    fn crossings<'l>(&mut self, leaf: &'l Leaf, instant: &mut Instant) -> Vec<(usize, &'l Event)> {
        let mut fired = Vec::new();
        for (depth, (mode, stay)) in leaf.modes.iter().zip(&mut self.stays).enumerate() {
            for (event, (side, counts_from)) in mode.events.iter().zip(&mut stay.events) {
                let (name, sign) = (&event.transition.name, instant.system.get(event.sign).number);
                let beyond = if sign == 0.0 {
                    instant.system.crossing(event.sign)
                } else {
                    Some(sign).filter(|sign| !sign.is_nan())
                };
                let Some(beyond) = beyond else {
                    if side.is_some() && sign == 0.0 {
                        instant.explain(name, "pydstool.touch", || {
                            "does not fire: it is at zero, but has not crossed".into()
                        });
                    }
                    continue;
                };
                // On its surface an event is on no side, so that it fires neither on entry nor twice.
                if std::mem::replace(side, Some(sign).filter(|sign| *sign != 0.0)) != Some(-beyond) {
                    continue;
                }
                if event.direction.is_some_and(|wanted| wanted != beyond) {
                    instant
                        .explain(name, "pydstool.direction", || "does not fire: it crosses zero the other way".into());
                } else if !instant.system.has_reached(*counts_from) {
                    instant
                        .explain(name, "pydstool.start-time", || "does not fire: its start time has not come".into());
                } else {
                    instant.log(name, Action::Triggered);
                    fired.push((depth, event));
                }
            }
        }
        fired
    }

    /// All are logged and read the old values. The first terminal event makes the transition.
    fn fire(&mut self, leaf: &Leaf, fired: &[(usize, &Event)], instant: &mut Instant) -> Running {
        Self::keep_defined_values(leaf, instant)?;
        let terminal = fired.iter().position(|(_, event)| event.transition.goto.is_some());
        let mut executions = Vec::new();
        instant.next_position();
        for (index, (_, event)) in fired.iter().enumerate() {
            let Transition { name, goto, assignments, path } = &event.transition;
            if goto.is_some() && Some(index) != terminal {
                instant.explain(name, "pydstool.first-terminal-event", || {
                    "is only logged: an earlier event makes the transition".into()
                });
                executions.push((name, Vec::new()));
            } else if let Some((delay, pulse)) = event.pulse {
                let arrival = Self::later(delay, &path.join("delay"), instant)?;
                instant.log(name, Action::Scheduled(arrival.get()));
                instant.explain(name, "pydstool.pulse", || "crosses zero, and sends its pulse".into());
                self.pulses
                    .insert(self.pulses.partition_point(|(time, ..)| *time <= arrival), (arrival, name.clone(), pulse));
            } else {
                let rule = if goto.is_some() { "pydstool.terminal-event" } else { "pydstool.non-terminal-event" };
                instant.explain(name, rule, || "fires: it crosses zero in its direction".into());
                executions.push((name, instant.evaluate(assignments)));
            }
        }
        let terminal = terminal.map(|index| fired[index]);
        if let Some((_, event)) = terminal {
            self.end_segment(Some(&event.transition.name), instant.system, instant.record);
        }
        instant.execute(&executions)?;
        terminal.map_or(Ok(()), |(depth, event)| self.go_to(leaf, depth, &event.transition, instant))
    }

    /// Ends the mode at `depth` by its timeout. One that has none ends the model that it belongs to.
    fn time_out(&mut self, leaf: &Leaf, depth: usize, reason: &str, instant: &mut Instant) -> Running {
        let Some((_, transition)) = &leaf.modes[depth].timeout else { return self.terminate(leaf, depth, instant) };
        self.end_segment(Some(&transition.name), instant.system, instant.record);
        instant.next_position();
        instant.explain(&transition.name, "pydstool.timeout", || format!("runs: {reason}"));
        instant.execute(&[(&transition.name, instant.evaluate(&transition.assignments))])?;
        self.go_to(leaf, depth, transition, instant)
    }

    fn go_to(&mut self, leaf: &Leaf, depth: usize, transition: &Transition, instant: &mut Instant) -> Running {
        match transition.goto.as_deref() {
            Some(TERMINATE) | None => self.terminate(leaf, depth, instant),
            Some(mode) => self.enter(depth, Some(mode), instant),
        }
    }

    fn terminate(&mut self, leaf: &Leaf, depth: usize, instant: &mut Instant) -> Running {
        match depth.checked_sub(1) {
            Some(outer) => self.time_out(leaf, outer, "the model nested in its mode has terminated", instant),
            None => Err(Halt::new(Outcome::Terminated, "")),
        }
    }

    /// Enters the mode `named` at `depth`, or the one that fits the state, and likewise the modes nested in it.
    fn enter(&mut self, depth: usize, named: Option<&str>, instant: &mut Instant) -> Running {
        let leaves = self.leaves.clone();
        let now = instant.system.get(TIME);
        instant.system.assign([(leaves[self.current].entry_time, now)])?;
        self.current = self.choose(depth, named, instant)?;
        let leaf = &leaves[self.current];
        instant.system.switch(&leaf.program)?;
        instant.log(&leaf.name, Action::Entered);
        self.stays.truncate(depth);
        for Mode { events, timeout, path, .. } in &leaf.modes[depth..] {
            let after = timeout.as_ref().and_then(|(after, _)| *after);
            let timeout =
                after.map(|after| Self::later(after, &path.join("timeout").join("after"), instant)).transpose()?;
            let watch = |event: &Event| {
                let side = Some(instant.system.get(event.sign).number).filter(|sign| sign.abs() == 1.0);
                (side, instant.system.time().plus(event.start_time.map_or(0.0, |slot| instant.system.get(slot).number)))
            };
            self.stays.push(Stay { timeout, events: events.iter().map(watch).collect() });
        }
        if instant.record.keeps_log && instant.record.omitted.is_none() {
            let (start, entry) = (now.number, self.state(instant.system));
            let segment = Segment {
                mode: leaf.name.to_string(),
                start,
                end: start,
                entry,
                exit: IndexMap::new(),
                ended_by: None,
            };
            instant.record.segments.push(segment);
        }
        Self::check_domain(leaf, "is outside", instant)
    }

    /// The user never names an initial mode: exactly one must be eligible.
    fn choose(&self, depth: usize, named: Option<&str>, instant: &mut Instant) -> Running<usize> {
        let (around, chosen) = (&self.leaves[self.current].modes[..depth], depth + usize::from(named.is_some()));
        let (mut eligible, mut objections) = (Vec::new(), Vec::new());
        for (index, leaf) in self.leaves.iter().enumerate() {
            let is_inside =
                leaf.modes.len() > depth && leaf.modes.iter().zip(around).all(|(own, other)| own.path == other.path);
            if !is_inside || named.is_some_and(|name| leaf.modes[depth].name != name) {
                continue;
            }
            if leaf.modes.len() == chosen {
                return Ok(index);
            }
            instant.system.switch(&leaf.program)?;
            let objection = leaf.modes[chosen..].iter().find_map(|mode| objection(mode, instant.system));
            let verdict =
                objection.as_ref().map_or_else(|| "is eligible".into(), |reason| format!("is not eligible: {reason}"));
            instant.explain(&leaf.name, "pydstool.initial-mode", || verdict);
            match objection {
                None => eligible.push(index),
                Some(reason) => objections.push(format!("in `{}`, {reason}", leaf.name)),
            }
        }
        let names: Vec<&str> = eligible.iter().map(|&index| &*self.leaves[index].name).collect();
        let (outcome, cause) = match eligible[..] {
            [only] => return Ok(only),
            [] => (Outcome::NoInitialMode, format!("no mode is eligible: {}", objections.join("; "))),
            _ => (
                Outcome::AmbiguousInitialMode,
                format!(
                    "several modes are eligible: `{}`; an indicator variable can tell them apart",
                    names.join("`, `")
                ),
            ),
        };
        Err(Halt::new(outcome, format!("at time {}, {cause}", instant.now())).about(ModelPath::new(Section::Modes)))
    }

    fn check_domain(leaf: &Leaf, verb: &str, instant: &Instant) -> Running {
        let mut bounds = leaf.modes.iter().flat_map(|mode| mode.domain.iter().map(move |bound| (mode, bound)));
        let Some((mode, bound)) = bounds.find(|(_, bound)| instant.system.is_true(bound.is_outside)) else {
            return Ok(());
        };
        let [low, high, value] =
            [bound.ends[0], bound.ends[1], bound.value].map(|slot| Exact(instant.system.get(slot).number));
        let (name, now) = (&bound.variable, instant.now());
        let message =
            format!("at time {now}, `{name}` = {value} {verb} its domain [{low}, {high}] in the mode `{}`", mode.name);
        Err(Halt::new(Outcome::InvalidModel, message).about(mode.path.join("domain").join(name)))
    }

    /// Stores what the mode defines, since that keeps its value in a mode that does not mention it.
    fn keep_defined_values(leaf: &Leaf, instant: &mut Instant) -> Running {
        let defined = leaf.variables.iter().filter(|variable| variable.value != variable.variable);
        let values: Vec<_> = defined.map(|variable| (variable.variable, instant.system.get(variable.value))).collect();
        instant.system.assign(values)
    }

    fn later(duration: Slot, path: &ModelPath, instant: &mut Instant) -> Running<Time> {
        let duration = instant.system.get(duration).stored().number;
        if duration >= 0.0 {
            return Ok(instant.after(duration, || path.clone()));
        }
        let message =
            format!("a delay or timeout is {} at time {}, but must not be negative", Exact(duration), instant.now());
        Err(Halt::new(Outcome::InvalidModel, message).about(path.clone()))
    }

    fn state(&self, system: &System) -> IndexMap<String, f64> {
        let variables = self.leaves[self.current].variables.iter();
        variables
            .map(|variable| (system.name(variable.variable).to_string(), system.get(variable.value).number))
            .collect()
    }

    fn end_segment(&self, ended_by: Option<&str>, system: &System, record: &mut Record) {
        if let Some(open) = record.segments.last_mut().filter(|segment| segment.ended_by.is_none()) {
            (open.end, open.exit, open.ended_by) =
                (system.time().get(), self.state(system), ended_by.map(String::from));
        }
    }

    pub fn compile(source: &Source) -> Compiled<Self> {
        let leaves: Arc<[Leaf]> = modes::compile(source)?.into();
        let program = leaves[0].program.clone();
        Ok((Self { leaves, current: 0, stays: Vec::new(), pulses: Vec::new() }, program))
    }
}

/// Why a mode does not fit the state: it is outside the domain, or past a directed terminal event.
fn objection(mode: &Mode, system: &mut System) -> Option<String> {
    for bound in &mode.domain {
        let [low, high, value] = [bound.ends[0], bound.ends[1], bound.stored].map(|slot| system.get(slot));
        if value.number < low.number && value.differs(low) || value.number > high.number && value.differs(high) {
            return Some(format!("`{}` = {} is outside the domain", bound.variable, Exact(value.number)));
        }
    }
    mode.events.iter().filter(|event| event.transition.goto.is_some()).find_map(|event| {
        let (name, beyond) = (&event.transition.name, event.direction?);
        match system.get(event.sign).number {
            0.0 if system.departure_sign(event.sign) != -beyond => {
                Some(format!("the state is on the surface of `{name}`, and does not move back"))
            }
            sign if sign == beyond => Some(format!("the state is past `{name}`")),
            _ => None,
        }
    })
}
