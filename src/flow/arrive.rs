//! Entering an instant: from the flow's point to settled values and signs.

use super::System;
use super::eval::{Role, Sign, SignState, Slot, TIME, Value, within};
use super::locate::{Passage, Root};
use super::step::{settle, solve};
use super::time::Time;
use super::tolerances::{ERROR_MARGIN, RESIDUE};
use crate::model::Running;

/// The present instant, or the last.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrival {
    pub time: Time,
    /// The last two intervals between instants.
    pub waits: [f64; 2],
    /// It has not ended, so the machine holds the state.
    pub is_open: bool,
    pub reversals: usize,
    /// Something was assigned since departure signs were last taken.
    pub assigned_lately: bool,
    /// It is a discontinuity in the history even if no delayed argument jumps.
    pub is_discontinuity: bool,
    /// The delayed arguments on arrival, and as a sample shows them.
    pub arriving: Vec<Value>,
    pub sampled: Vec<Value>,
}

impl System {
    /// Begins an instant at the present point: each function that has a root here is zero. `scheduled` tells that an
    /// execution is due.
    pub fn arrive(&mut self, scheduled: bool) -> Running {
        let roots = std::mem::take(&mut self.roots);
        if roots.is_empty() {
            self.show_sides();
        }
        self.move_to_root(&roots);
        self.remove_residues(&roots);
        self.check_accumulation(&roots, scheduled)?;
        roots.iter().for_each(|root| self.remark_on_rounding(*root));
        self.carry_signs();
        roots.iter().for_each(|root| self.hold_root(*root));
        self.arrival = Arrival {
            time: self.point.time,
            waits: [self.point.time.since(self.arrival.time), self.arrival.waits[0]],
            is_open: true,
            is_discontinuity: !self.firing.is_empty()
                || roots.iter().any(|root| self.machine.role(root.index) != Role::Propagated),
            arriving: self.delayed(),
            ..Arrival::default()
        };
        self.refresh()?;
        self.review_corners(&roots);
        self.firing.drain(..).for_each(|(variable, value)| self.machine.put(variable, value));
        settle(&mut self.machine)
    }

    /// Takes the whole state to the root by one step of Newton's method. The clock follows a function of the time alone.
    fn move_to_root(&mut self, roots: &[Root]) {
        let (program, now) = (self.machine.program.clone(), self.point.time);
        let furthest = ERROR_MARGIN * self.integrator.options.resolution(now);
        let crossings = || roots.iter().filter(|root| root.passage == Passage::Crossing).map(|root| root.index);
        let timed = crossings().filter(|&index| !program.is_carried(index));
        if let Some(index) = timed.min_by_key(|&index| !program.crossings[index].sides.contains(&TIME)) {
            let time = now.plus(self.wait_for_root(index, 1.0));
            if within(time.since(now), furthest)
                && time >= self.arrival.time
                && time.get() <= self.integrator.options.end
            {
                self.point.time = time;
                self.point.time.uncertainty = now.uncertainty;
            }
        }
        let carried = crossings().find(|&index| program.is_carried(index));
        let wait = carried.map(|index| self.wait_for_root(index, 0.0)).filter(|wait| within(*wait, furthest));
        let shift = wait.unwrap_or(self.point.time.since(now));
        if shift != 0.0 || self.point.time != now {
            self.point.glide(shift);
            self.show_sides();
        }
    }

    /// Clears the variables of what rounding has left, which would count once they had stopped. One that is passing zero
    /// is zero, one that is a side of a root equals the other side, and the algebraic ones are solved for.
    fn remove_residues(&mut self, roots: &[Root]) {
        let (program, machine) = (self.machine.program.clone(), &mut self.machine);
        let differential = &program.flowing[..program.differential];
        for &slot in differential {
            if within(machine.get(slot).number, RESIDUE * machine.get(slot).noise) {
                machine.values[slot as usize] = 0.0;
            }
        }
        for root in roots.iter().filter(|root| !matches!(root.passage, Passage::Jump(_))) {
            let [a, b] = program.crossings[root.index].sides;
            for (side, other) in [(a, b), (b, a)] {
                let (noise, level) = (machine.get(side).noise, machine.get(other));
                if differential.binary_search(&side).is_ok()
                    && within(machine.difference(root.index).number, 2.0 * noise)
                {
                    // However uncertain the time is, it is not zero if the other side is not.
                    let most = if level.may_be_zero() { noise } else { 0.5 * level.number.abs() };
                    machine.set(side, Value::new(level.number, noise.min(most)));
                }
            }
        }
        let solution: Option<Vec<(Slot, Value)>> = program.has_algebraic().then(|| solve(machine)).flatten();
        for (slot, Value { number, noise, .. }) in solution.into_iter().flatten() {
            machine.set(slot, Value::solved(number, noise, machine.get(slot).noise));
        }
        if program.has_algebraic() {
            machine.evaluate_all();
            machine.when_solved.clone_from(&machine.values);
        }
        machine.evaluate(&machine.plan.clone().sides);
    }

    /// A watched function keeps the sign that the flow found; any other is judged anew.
    fn carry_signs(&mut self) {
        let machine = &mut self.machine;
        let mut watched = machine.plan.watched.iter().peekable();
        for index in 0..machine.states.len() {
            if watched.next_if_eq(&&index).is_some() {
                machine.states[index] = machine.states[index].on_arrival(machine.sign(index), machine.sides(index));
            } else if machine.program.moves(index) {
                machine.states[index].sides = None;
            }
        }
    }

    fn hold_root(&mut self, Root { index, passage }: Root) {
        let (held, size) = (self.machine.sign(index), self.machine.difference(index).number.abs());
        let (sign, beyond, residual) = match passage {
            Passage::Crossing => (Sign::Zero, Some(held.opposite()), size),
            Passage::Touch(bound) => (Sign::Zero, None, size.max(bound)),
            Passage::Jump(sign) if held == Sign::Zero => (sign, None, self.machine.states[index].residual + size),
            Passage::Jump(sign) => (sign, None, 0.0),
        };
        if matches!(passage, Passage::Touch(_)) {
            self.remark_on_touch(index);
        }
        let state = &mut self.machine.states[index];
        *state = SignState { at_root: sign == Sign::Zero, stopped: false, beyond, residual, swing: 0.0, ..*state };
        self.machine.hold(index, sign);
    }

    /// The flow finds a crossing with every sign held. If a root also switches the equations, the function may have a
    /// corner there, and stop or turn back. A rehearsal of the departure shows that.
    fn review_corners(&mut self, roots: &[Root]) {
        let program = self.machine.program.clone();
        let is_switching = |root: &Root| program.links.switching[program.crossings[root.index].sign as usize];
        let is_comparison =
            |root: &&Root| root.passage == Passage::Crossing && program.crossings[root.index].role == Role::Switch;
        let crossings = roots.iter().filter(is_comparison).map(|root| root.index);
        if !roots.iter().any(is_switching) || crossings.clone().next().is_none() {
            return;
        }
        let (machine, point, arrival) = (self.machine.checkpoint(), self.point.clone(), self.arrival.clone());
        let is_foreseen = self.take_departure_signs().is_ok();
        let departures: Vec<(usize, Sign)> = crossings
            .filter(|&index| is_foreseen && self.machine.states[index].beyond.is_some())
            .map(|index| (index, self.machine.sign(index)))
            .collect();
        self.machine.restore(machine);
        (self.point, self.arrival) = (point, arrival);
        for (index, sign) in departures {
            if self.machine.states[index].beyond.take_if(|beyond| *beyond != sign) == Some(sign.opposite()) {
                self.remark_on_touch(index);
            }
        }
    }

    /// Brings up to date all that reads a moving node.
    pub(super) fn refresh(&mut self) -> Running {
        let program = self.machine.program.clone();
        program.links.exposed.iter().for_each(|&slot| self.machine.touch(slot));
        self.machine.redirected = true;
        settle(&mut self.machine)
    }
}
