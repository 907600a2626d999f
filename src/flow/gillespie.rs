//! Gillespie's direct method: reactions fire one at a time, after exponential waits (Gillespie, 1977).
//!
//! If propensities flow, a reaction fires when their integral reaches an exponential variate, which is a root like
//! any other (Gillespie, 1992; Haseltine and Rawlings, 2002).

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;

use super::System;
use super::eval::{Channel, Machine, Node, Program, Slot, Value};
use super::time::Time;
use crate::expr::Exact;
use crate::model::{Halt, Outcome, Running, Section};

#[derive(Clone, Copy, Debug)]
struct Firing {
    time: Time,
    channel: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Gillespie {
    random: ChaCha8Rng,
    /// Known ahead if propensities are constant. Waits have no memory, so an instant may discard it.
    next: Option<Firing>,
    /// The nodes that a firing may change, if nothing flows and nothing is watched.
    affected: Option<Vec<(Slot, Node)>>,
}

impl Gillespie {
    pub fn new(random: ChaCha8Rng, program: &Program) -> Self {
        let is_plain = program.crossings.is_empty() && program.flowing.is_empty();
        Self { random, next: None, affected: is_plain.then(|| affected(program)) }
    }

    /// Begins a new wait, after an instant.
    pub fn restart(&mut self, machine: &mut Machine) {
        self.next = None;
        if let Some([hazard, _]) = machine.program.hazard {
            machine.put(hazard, Value::exact(self.exponential()));
        }
    }

    /// Uniform between 0 and 1, both excluded.
    fn uniform(&mut self) -> f64 {
        ((self.random.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    fn exponential(&mut self) -> f64 {
        -libm::log(self.uniform())
    }

    /// The next firing, while the propensities stay as they are.
    fn draw(&mut self, machine: &Machine, now: Time) -> Running<Firing> {
        let total = total_propensity(machine, now)?;
        let wait = if total > 0.0 { self.exponential() / total } else { f64::INFINITY };
        Ok(Firing { time: now.plus(wait), channel: self.choose(machine, total) })
    }

    fn choose(&mut self, machine: &Machine, total: f64) -> usize {
        let (threshold, mut sum) = (self.uniform() * total, 0.0);
        let passed = propensities(machine).filter(|rate| {
            sum += rate;
            sum < threshold
        });
        passed.count()
    }
}

impl System {
    /// As `flow`, with reactions firing. A firing that could matter to an event is an instant.
    pub(super) fn react(&mut self, target: Time) -> Running<bool> {
        if let Some([_, sign]) = self.machine.program.hazard {
            let found_root = self.flow(target)?;
            self.show(&self.machine.plan.clone().rates);
            let total = total_propensity(&self.machine, self.point.time)?;
            let is_hazard = |index: usize| self.machine.program.crossings[index].sign == sign;
            if total > 0.0 && self.roots.iter().any(|root| is_hazard(root.index)) {
                self.firing.extend(fired(&self.machine, self.gillespie.choose(&self.machine, total)));
            }
            return Ok(found_root);
        }
        let mut next = self.gillespie.next.map_or_else(|| self.gillespie.draw(&self.machine, self.point.time), Ok)?;
        while let Some(affected) = self.gillespie.affected.as_ref().filter(|_| next.time <= target) {
            self.point.time = next.time;
            self.integrator.options.steps.spend(next.time.get())?;
            fire_unwatched(&mut self.machine, next.channel, affected, &mut self.firing);
            next = self.gillespie.draw(&self.machine, next.time)?;
        }
        self.gillespie.next = Some(next);
        if self.gillespie.affected.is_some() {
            self.point.time = target;
        }
        let found_root = self.flow(next.time.min(target))?;
        if !found_root && next.time <= target {
            self.firing.extend(fired(&self.machine, next.channel));
        }
        Ok(found_root || next.time <= target)
    }
}

fn propensities(machine: &Machine) -> impl Iterator<Item = f64> {
    machine.program.channels.iter().map(|channel| machine.values[channel.propensity as usize])
}

fn total_propensity(machine: &Machine, now: Time) -> Running<f64> {
    let is_invalid = |(channel, rate): (&Channel, f64)| {
        !(0.0..f64::INFINITY).contains(&rate) && !machine.get(channel.propensity).may_be_zero()
    };
    let Some(index) = machine.program.channels.iter().zip(propensities(machine)).position(is_invalid) else {
        return Ok(propensities(machine).sum());
    };
    let Channel { name, propensity, .. } = &machine.program.channels[index];
    let (rate, now) = (Exact(machine.get(*propensity).number), Exact(now.get()));
    let message = format!(
        "the rate of `{name}` is {rate} at time {now}, which is no propensity; split a reversible reaction in two"
    );
    Err(Halt::new(Outcome::InvalidModel, message).about(Section::Reactions.at(index).join("rate")))
}

/// The variables that reactions change.
fn counts(program: &Program) -> impl Iterator<Item = Slot> {
    program.channels.iter().flat_map(|channel| &channel.changes).map(|(variable, _)| *variable)
}

/// A stored value, as this variable keeps it.
pub(super) fn kept(program: &Program, variable: Slot, value: Value) -> Value {
    if counts(program).any(|count| count == variable) { as_count(value) } else { value }
}

/// A count that is whole but for rounding is whole.
fn as_count(value: Value) -> Value {
    if value.differs(Value::exact(value.number.round())) { value } else { Value::exact(value.number.round()) }
}

/// The new value of each variable that a reaction changes.
fn fired(machine: &Machine, channel: usize) -> impl Iterator<Item = (Slot, Value)> {
    machine.program.channels[channel].changes.iter().map(|&(variable, amount)| {
        let (old, amount) = (machine.get(variable), machine.get(amount));
        (variable, as_count(Value::new(old.number + amount.number, old.noise.max(amount.noise))))
    })
}

fn affected(program: &Program) -> Vec<(Slot, Node)> {
    let mut varies = vec![false; program.nodes.len()];
    counts(program).for_each(|variable| varies[variable as usize] = true);
    let mut nodes = Vec::new();
    for (slot, node) in (0..).zip(&program.nodes) {
        if node.operands().iter().any(|&operand| varies[operand as usize]) {
            varies[slot as usize] = true;
            nodes.push((slot, *node));
        }
    }
    nodes
}

/// Fires a reaction with no bookkeeping of signs and noise. `changes` is room to work in.
fn fire_unwatched(machine: &mut Machine, channel: usize, affected: &[(Slot, Node)], changes: &mut Vec<(Slot, Value)>) {
    let sum = |&(variable, amount): &(Slot, Slot)| {
        (variable, Value::exact(machine.get(variable).number + machine.get(amount).number))
    };
    changes.extend(machine.program.channels[channel].changes.iter().map(sum));
    changes.drain(..).for_each(|(variable, value)| machine.set(variable, value));
    for (slot, node) in affected {
        machine.values[*slot as usize] = node.value(node.read(&machine.values), machine.now());
    }
}
