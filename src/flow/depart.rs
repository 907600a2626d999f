//! Leaving an instant: the signs with which functions leave their roots, and the point from which the flow goes on.

use super::System;
use super::eval::{Machine, Sign, Slot, TIME, Value};
use super::locate::Departure;
use super::step::settle;
use super::tolerances::{MAX_REVERSALS, SETTLING_ROUNDS};
use crate::expr::Exact;
use crate::model::{Halt, Outcome, Running};

/// What `System::take_departure_signs` did to the signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Departures {
    Unchanged,
    Taken,
    /// A function that had taken its departure sign now leaves the other way.
    Reversed,
}

/// A function that is at a root, with the sign that it held and the sides that it had when that was asked.
struct AtRoot {
    index: usize,
    sign: Sign,
    sides: Option<[Value; 2]>,
}

impl System {
    /// Gives each function that is at a root its departure sign. Since signs switch rates, this is repeated until the
    /// two agree.
    pub fn take_departure_signs(&mut self) -> Running<Departures> {
        let machine = &self.machine;
        let at_roots: Vec<AtRoot> = (0..machine.states.len())
            .filter(|&index| machine.states[index].at_root && machine.program.moves(index))
            .map(|index| AtRoot { index, sign: machine.sign(index), sides: machine.states[index].sides })
            .collect();
        let mut round = 0;
        while !at_roots.is_empty() && std::mem::take(&mut self.machine.redirected) {
            self.departure_round(&at_roots, round)?;
            round += 1;
        }
        let changed = at_roots.iter().filter(|own| self.machine.sign(own.index) != own.sign);
        let Some(changed) = changed.max_by_key(|own| own.sign != Sign::Zero) else {
            return Ok(Departures::Unchanged);
        };
        let is_at_rest = |index: usize| self.machine.states[index].at_root && self.machine.sign(index) == Sign::Zero;
        self.machine.redirected |= (0..self.machine.states.len()).any(is_at_rest);
        let is_reversed = changed.sign != Sign::Zero;
        self.arrival.reversals += usize::from(is_reversed || !std::mem::take(&mut self.arrival.assigned_lately));
        if self.arrival.reversals > MAX_REVERSALS {
            return Err(self.chatter(changed.index));
        }
        Ok(if is_reversed { Departures::Reversed } else { Departures::Taken })
    }

    fn departure_round(&mut self, at_roots: &[AtRoot], round: usize) -> Running {
        // One whose sides have jumped is at a new root, which the event logic must see first.
        let current: Vec<&AtRoot> =
            at_roots.iter().filter(|own| self.machine.states[own.index].sides == own.sides).collect();
        let indices: Vec<usize> = current.iter().map(|own| own.index).collect();
        if round == 0 {
            indices.iter().for_each(|&index| self.enter_kink(index));
        }
        self.prepare();
        for (own, Departure { sign: departure, hides_return }) in current.iter().zip(self.departure_signs(&indices)) {
            let held = self.machine.sign(own.index);
            // If a sign stops its own function, and giving it up starts the function again, it is kept.
            let resting = match (self.machine.program.is_algebraic_kink(own.index), round) {
                (false, ..SETTLING_ROUNDS) => own.sign,
                // The branch that it holds may be undefined where the flow goes, so the other is tried too.
                (true, 0) => held.opposite(),
                (true, 1) if own.sign.is_a_side() => own.sign,
                _ => held,
            };
            let sign = if departure == Sign::Zero { resting } else { departure };
            if round > MAX_REVERSALS && sign != held {
                return Err(self.chatter(own.index));
            }
            let state = &mut self.machine.states[own.index];
            state.leaving = departure != Sign::Zero;
            state.stopped = departure == Sign::Zero && sign != Sign::Zero;
            state.hides_return = hides_return;
            self.machine.hold(own.index, sign);
        }
        settle(&mut self.machine)?;
        self.leave_singularity()
    }

    /// On its kink an equation has no one derivative, so it always holds a branch. The first to be tried is the one that
    /// the flow was entering, or else either.
    fn enter_kink(&mut self, index: usize) {
        if self.machine.program.is_algebraic_kink(index) && self.machine.sign(index) == Sign::Zero {
            self.machine.hold(index, self.machine.states[index].beyond.unwrap_or(Sign::Positive));
        }
    }

    /// Just after a root, `if(x == 0, 1, x/(exp(x) - 1))` takes its second branch, which is 0/0 while `x` sits on the
    /// root. Moves along the flow by the resolution of the time, if that gives the watched functions values.
    fn leave_singularity(&mut self) -> Running {
        let program = self.machine.program.clone();
        let is_singular = |machine: &Machine| {
            let mut sides = machine.plan.watched.iter().flat_map(|&index| program.crossings[index].sides);
            sides.any(|side| !machine.get(side).number.is_finite() && program.links.moving[side as usize])
        };
        self.prepare();
        if !is_singular(&self.machine) {
            return Ok(());
        }
        let (machine, point, options) = (self.machine.checkpoint(), self.point.clone(), self.integrator.options);
        let shift = options.least_wait(point.time) * options.longest() / options.grid;
        self.point.time = point.time.plus(shift);
        self.machine.put(TIME, machine.get(TIME).moved_to(self.point.time.get()));
        for (index, &slot) in program.flowing[..program.differential].iter().enumerate() {
            let rate = Some(machine.get(program.rates[index]).number).filter(|rate| rate.is_finite());
            let number = point.state[index] + shift * rate.unwrap_or(point.speeds[index]);
            self.machine.put(slot, machine.get(slot).moved_to(number));
        }
        settle(&mut self.machine)?;
        self.prepare();
        if is_singular(&self.machine) {
            self.machine.restore(machine);
            self.point = point;
        }
        Ok(())
    }

    fn chatter(&self, index: usize) -> Box<Halt> {
        let (source, now) = (&self.machine.program.crossings[index].source, Exact(self.time().get()));
        let message =
            format!("instants accumulate at time {now}: the flow is pushed back to `{}` from both sides", source.text);
        Halt::new(Outcome::Zeno, message).about(source.path.clone())
    }

    /// The sign that `slot`, from `Compiler::watch_sign`, has or is about to take. Nothing is changed.
    pub fn departure_sign(&mut self, slot: Slot) -> f64 {
        match self.machine.program.crossing_of(slot) {
            Some(index) if self.machine.sign(index) == Sign::Zero => {
                self.prepare();
                self.departure_signs(&[index])[0].sign.number()
            }
            _ => self.get(slot).number,
        }
    }

    /// The arguments of the delays.
    pub(super) fn delayed(&self) -> Vec<Value> {
        self.machine.program.delays.iter().map(|[argument, _]| self.machine.get(*argument)).collect()
    }

    /// Takes note of the state between the two phases, which is what a delay reads for this very time.
    pub fn end_first_phase(&mut self) {
        self.arrival.sampled = self.delayed();
    }

    /// Ends the instant, so that the flow can go on.
    pub fn depart(&mut self) -> Running {
        self.record_discontinuity()?;
        self.check_hidden_returns()?;
        self.assigned.sort_by_key(|(variable, _)| *variable);
        self.assigned.dedup_by_key(|(variable, _)| *variable);
        let options = self.integrator.options;
        for (variable, before) in self.assigned.drain(..).filter(|_| options.rounds_at_random()) {
            self.machine.put(variable, self.machine.get(variable).rounded_at_random(before, options.pass));
        }
        self.gillespie.restart(&mut self.machine);
        self.machine.propagate();
        self.machine.when_solved.clear();
        self.prepare();
        self.integrator.restart(self.arrival.waits[0].max(self.arrival.waits[1]));
        self.foreseen = self.foresee_root();
        self.accumulation.end_instant(self.arrival.time);
        self.arrival.is_open = false;
        Ok(())
    }

    /// Tells the history of the instant, unless it was only a propagated discontinuity and nothing jumped.
    fn record_discontinuity(&mut self) -> Running {
        let (after, arrival) = (self.delayed(), &self.arrival);
        let jumped = |values: &[Value]| values.iter().zip(&arrival.arriving).any(|(now, before)| now.differs(*before));
        if after.is_empty() || !(arrival.is_discontinuity || jumped(&arrival.sampled) || jumped(&after)) {
            return Ok(());
        }
        let [at, after] = [&arrival.sampled, &after].map(|values| values.iter().map(|value| value.number).collect());
        self.machine.history.add_discontinuity(self.time().get(), self.radius(), at, after);
        self.refresh()?;
        self.take_departure_signs().map(drop)
    }

    /// Makes the point and the plan match what the instant has done so far.
    fn prepare(&mut self) {
        self.machine.refresh_plan();
        for (index, course) in self.courses.iter_mut().enumerate() {
            let Value { number, noise, rest, .. } = self.machine.state(index);
            if self.point.state[index] != number {
                self.point.unsolved[index] = if index < self.machine.program.differential { 0.0 } else { noise };
                (self.point.state[index], self.point.rest[index]) = (number, rest);
            }
            course.peak = course.peak.max(number.abs());
        }
    }
}
