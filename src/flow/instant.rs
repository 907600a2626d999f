//! Entering and leaving an instant: from the flow's point to settled values and signs, and back.

use std::sync::Arc;

use super::eval::{Machine, Role, Sign, SignState, Slot, TIME, Value, within};
use super::locate::{Departure, Passage, Root};
use super::step::{settle, solve};
use super::time::Time;
use super::tolerances::*;
use super::zeno::{Cause, Limit};
use super::{Remark, System, gillespie};
use crate::expr::Exact;
use crate::model::{Halt, Outcome, Running};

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

/// What `System::take_departure_signs` did to the signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Departures {
    Unchanged,
    Taken,
    /// A function that had taken its departure sign now leaves the other way.
    Reversed,
}

impl System {
    /// Begins an instant at the present point: each function that has a root here is zero. `scheduled` tells that an
    /// execution is due.
    pub fn arrive(&mut self, scheduled: bool) -> Running {
        let (program, plan) = (self.machine.program.clone(), self.machine.plan.clone());
        let mut roots = std::mem::take(&mut self.roots);
        if roots.is_empty() {
            self.show(&plan.sides);
        }
        self.check_accumulation(&roots, scheduled)?;
        roots.iter().for_each(|root| self.remark_on_rounding(*root));
        self.land_on(&roots);
        if program.has_algebraic() {
            for (slot, value) in solve(&mut self.machine).into_iter().flatten() {
                self.machine.values[slot as usize] = value.number;
                self.machine.noise[slot as usize] += value.noise;
            }
        }
        self.machine.evaluate(&plan.sides);

        // A watched function keeps the sign that the flow found; any other is judged anew.
        let mut watched = plan.watched.iter().peekable();
        for index in 0..program.crossings.len() {
            let (value, state) = (self.machine.difference(index), self.machine.states[index]);
            if watched.next_if_eq(&&index).is_some() {
                let stopped = state.stopped && within(value.number, value.noise + state.residual);
                let (sides, at_root) =
                    (Some(self.machine.sides(index)), stopped || self.machine.sign(index) == Sign::Zero);
                // One that rests on zero keeps the residue of a motion of its sides, even if that now ends.
                let residual = if at_root { state.residual.max(value.number.abs()) } else { state.residual };
                self.machine.states[index] = SignState {
                    sides,
                    at_root,
                    stopped,
                    residual,
                    beyond: None,
                    leaving: false,
                    falling: false,
                    hides_return: false,
                    ..state
                };
            } else if program.moves(index) {
                self.machine.states[index].sides = None;
            }
        }
        roots.iter().for_each(|root| self.hold_root(*root));
        let is_discontinuity = roots.iter().any(|root| program.crossings[root.index].role != Role::Propagated);
        let (time, waits) = (self.point.time, [self.point.time.since(self.arrival.time), self.arrival.waits[0]]);
        self.arrival =
            Arrival { time, waits, is_open: true, is_discontinuity, arriving: self.delayed(), ..Arrival::default() };
        self.refresh()?;
        self.review_corners(&roots);
        roots.clear();
        self.roots = roots;
        self.arrival.is_discontinuity |= !self.firing.is_empty();
        self.firing.drain(..).for_each(|(variable, value)| self.machine.put(variable, value));
        settle(&mut self.machine)
    }

    /// Takes the whole state to the root. Where one side is just the time or a variable, makes it equal the other.
    fn land_on(&mut self, roots: &[Root]) {
        let (program, plan) = (self.machine.program.clone(), self.machine.plan.clone());
        let zeros = roots.iter().filter(|root| !matches!(root.passage, Passage::Jump(_)));
        let sides = zeros.flat_map(|root| {
            let [a, b] = program.crossings[root.index].sides;
            [(root.index, a, b), (root.index, b, a)]
        });
        let (now, resolution) = (self.point.time, self.integrator.options.resolution(self.point.time));
        // One step of Newton's method, in the clock for a function of the time alone, and in the state for another.
        let crossings = || roots.iter().filter(|root| root.passage == Passage::Crossing).map(|root| root.index);
        let timed = crossings().filter(|&index| !program.is_carried(index));
        if let Some(index) = timed.min_by_key(|&index| !program.crossings[index].sides.contains(&TIME)) {
            let time = Time::new(now.get() - self.machine.difference(index).number / self.slope(index, 1.0));
            if within(time.since(now), ERROR_MARGIN * resolution) && time >= self.arrival.time {
                self.point.time = time;
                self.point.time.uncertainty = now.uncertainty;
            }
        }
        let carried = crossings().find(|&index| program.is_carried(index));
        let to_root = carried.map(|index| -self.machine.difference(index).number / self.slope(index, 0.0));
        let shift =
            to_root.filter(|shift| within(*shift, ERROR_MARGIN * resolution)).unwrap_or(self.point.time.since(now));
        if shift != 0.0 || self.point.time != now {
            self.point.glide(shift);
            self.show(&plan.sides);
        }

        // A variable that is passing zero must not keep a residue, which would count once it had stopped.
        for &slot in &program.flowing[..program.differential] {
            let Value { number, noise } = self.machine.get(slot);
            self.machine.values[slot as usize] = if within(number, RESIDUE * noise) { 0.0 } else { number };
        }
        for (index, own, other) in sides {
            let has_rate = program.flowing[..program.differential].binary_search(&own).is_ok();
            let noise = self.machine.get(own).noise;
            if has_rate && within(self.machine.difference(index).number, 2.0 * noise) {
                self.machine.values[own as usize] = self.machine.values[other as usize];
                // However uncertain the time is, it is not zero if the other side is not.
                self.machine.noise[own as usize] = if self.machine.get(other).may_be_zero() {
                    noise
                } else {
                    noise.min(0.5 * self.machine.values[own as usize].abs())
                };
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
    /// corner there, and stop or turn back.
    fn review_corners(&mut self, roots: &[Root]) {
        let program = self.machine.program.clone();
        let is_crossing =
            |root: &&Root| root.passage == Passage::Crossing && program.crossings[root.index].role == Role::Switch;
        let is_switching = |root: &Root| program.links.switching[program.crossings[root.index].sign as usize];
        if !roots.iter().any(is_switching) || roots.iter().find(is_crossing).is_none() {
            return;
        }
        let (machine, point, arrival) = (self.machine.checkpoint(), self.point.clone(), self.arrival.clone());
        let is_foreseen = self.take_departure_signs().is_ok();
        let kept = |root: &&Root| is_foreseen && self.machine.states[root.index].beyond.is_some();
        let signs: Vec<_> = roots
            .iter()
            .filter(is_crossing)
            .filter(kept)
            .map(|root| (root.index, self.machine.sign(root.index)))
            .collect();
        self.machine.restore(machine);
        (self.point, self.arrival) = (point, arrival);
        for (index, sign) in signs {
            if self.machine.states[index].beyond.take_if(|beyond| *beyond != sign) == Some(sign.opposite()) {
                self.remark_on_touch(index);
            }
        }
    }

    /// Brings up to date all that reads a moving node.
    fn refresh(&mut self) -> Running {
        let program = self.machine.program.clone();
        program.links.exposed.iter().for_each(|&slot| self.machine.touch(slot));
        self.machine.redirected = true;
        settle(&mut self.machine)
    }

    fn check_accumulation(&mut self, roots: &[Root], scheduled: bool) -> Running {
        let (now, options) = (self.point.time, self.integrator.options);
        let is_stalled = (scheduled || !roots.is_empty())
            && self.accumulation.is_stalled(now.since(self.arrival.time), now.uncertainty);
        for index in scheduled.then_some(None).into_iter().chain(roots.iter().map(|root| Some(root.index))) {
            let (cause, sizes) = index.map_or((Cause::Schedule, [1.0, 0.0]), |index| {
                let sizes = [self.machine.states[index].swing, self.machine.difference(index).noise];
                (self.cause(index, self.machine.sign(index)), sizes)
            });
            let stall = is_stalled.then(|| Limit { time: now.get(), is_passable: false });
            let limit = self.accumulation.limit(cause, Time::new(options.start), now, options.resolution(now), sizes);
            limit.or(stall).map_or(Ok(()), |limit| self.meet_limit(limit, index))?;
        }
        Ok(())
    }

    /// A function that leaves zero by less than its noise has another root, which cannot be found.
    fn judge_hidden_returns(&mut self) -> Running {
        let plan = self.machine.plan.clone();
        for &index in &plan.watched {
            if std::mem::take(&mut self.machine.states[index].hides_return)
                && self.machine.program.crossings[index].role == Role::Switch
            {
                if let Some(limit) =
                    self.accumulation.geometric_limit(self.cause(index, self.machine.sign(index).opposite()))
                {
                    self.meet_limit(limit, Some(index))?;
                }
                self.remark(Remark::ROUNDING, index, |text, now| {
                    format!("at time {now} the sides of `{text}` part by less than rounding and meet again; that root is missed")
                });
            }
        }
        Ok(())
    }

    fn cause(&self, index: usize, side: Sign) -> Cause {
        Cause::Root { program: Arc::as_ptr(&self.machine.program) as usize, index, from_above: side == Sign::Positive }
    }

    /// Ends the run at a limit of the roots of this function, or else of the schedule.
    fn meet_limit(&mut self, limit: Limit, index: Option<usize>) -> Running {
        let (program, options) = (self.machine.program.clone(), self.integrator.options);
        if limit.time > options.end + zeno::ACCURACY * (options.end - options.start) {
            return Ok(());
        }
        let source = index.map(|index| &program.crossings[index].source);
        let cause =
            source.map_or_else(|| "scheduled executions".into(), |source| format!("the roots of `{}`", source.text));
        let shown: f64 = format!("{:.9e}", limit.time).parse().unwrap_or(limit.time);
        let message = format!("instants accumulate at time {}: {cause} come ever closer together", Exact(shown));
        if let Some(index) = index.filter(|_| limit.is_passable) {
            let sequel = "their jumps vanish, so the run goes on, and logs those that rounding can tell apart";
            self.remark(Remark::ACCUMULATION, index, |_, _| format!("{message}; {sequel}"));
            return Ok(());
        }
        let mut halt = Halt::new(Outcome::Zeno, message).about(source.map_or("", |source| &source.path));
        halt.time = Some(limit.time);
        Err(halt)
    }

    /// Gives each function that is at a root its departure sign. Since signs switch rates, this is repeated until the
    /// two agree.
    pub fn take_departure_signs(&mut self) -> Running<Departures> {
        let program = self.machine.program.clone();
        let at_roots =
            self.machine.states.iter().enumerate().filter(|(index, state)| state.at_root && program.moves(*index));
        let entry: Vec<_> = at_roots.map(|(index, state)| (index, self.machine.sign(index), state.sides)).collect();
        // On its kink an equation has no one derivative, so the trial starts with the branch that the flow was entering.
        for &(index, sign, _) in entry.iter().filter(|_| program.has_algebraic()) {
            let is_kink = sign == Sign::Zero && program.crossings[index].role == Role::Kink && self.machine.redirected;
            self.machine.states[index]
                .beyond
                .filter(|_| is_kink)
                .into_iter()
                .for_each(|beyond| self.machine.hold(index, beyond));
        }
        let mut round = 0;
        while !entry.is_empty() && std::mem::take(&mut self.machine.redirected) {
            // One whose sides have jumped is at a new root, which the event logic must see first.
            let current = entry.iter().filter(|(index, _, sides)| self.machine.states[*index].sides == *sides);
            let (indices, signs): (Vec<usize>, Vec<Sign>) = current.map(|(index, sign, _)| (*index, *sign)).unzip();
            self.prepare();
            for ((&index, before), Departure { sign: departure, hides_return }) in
                indices.iter().zip(signs).zip(self.departure_signs(&indices))
            {
                // If a sign stops its own function, and giving it up starts the function again, it is kept.
                let resting = if round < SETTLING_ROUNDS { before } else { self.machine.sign(index) };
                let sign = if departure == Sign::Zero { resting } else { departure };
                if round > MAX_REVERSALS && sign != self.machine.sign(index) {
                    return Err(self.chatter(index));
                }
                let state = &mut self.machine.states[index];
                (state.leaving, state.stopped) =
                    (departure != Sign::Zero, departure == Sign::Zero && sign != Sign::Zero);
                state.hides_return = hides_return;
                self.machine.hold(index, sign);
            }
            settle(&mut self.machine)?;
            self.leave_singularity()?;
            round += 1;
        }
        let changed = entry.iter().filter(|(index, sign, _)| self.machine.sign(*index) != *sign);
        let Some(&(index, before, _)) = changed.max_by_key(|(_, sign, _)| *sign != Sign::Zero) else {
            return Ok(Departures::Unchanged);
        };
        let mut states = self.machine.states.iter().enumerate();
        self.machine.redirected |= states.any(|(index, state)| state.at_root && self.machine.sign(index) == Sign::Zero);
        self.arrival.reversals +=
            usize::from(before != Sign::Zero || !std::mem::take(&mut self.arrival.assigned_lately));
        if self.arrival.reversals > MAX_REVERSALS {
            return Err(self.chatter(index));
        }
        Ok(if before == Sign::Zero { Departures::Taken } else { Departures::Reversed })
    }

    /// Just after a root, `if(x == 0, 1, x/(exp(x) - 1))` takes its second branch, which is 0/0 while `x` sits on
    /// the root. Moves along the flow by the resolution of the time, if that gives the functions values. A step needs no rates at its start.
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
        let shift = options.resolution(point.time).max(DRIFT * options.grid) * options.longest() / options.grid;
        self.point.time = point.time.plus(shift);
        self.machine.put(TIME, Value { number: self.point.time.get(), ..machine.get(TIME) });
        for (index, &slot) in program.flowing[..program.differential].iter().enumerate() {
            let rate = Some(machine.get(program.rates[index]).number).filter(|rate| rate.is_finite());
            let number = point.state[index] + shift * rate.unwrap_or(point.speeds[index]);
            self.machine.put(slot, Value { number, ..machine.get(slot) });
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
        Halt::new(Outcome::Zeno, message).about(&*source.path)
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

    fn delayed(&self) -> Vec<Value> {
        self.machine.program.delays.iter().map(|[argument, _]| self.machine.get(*argument)).collect()
    }

    /// Takes note of the state between the two phases, which is what a delay reads for this very time.
    pub fn end_first_phase(&mut self) {
        self.arrival.sampled = self.delayed();
    }

    /// Ends the instant, so that the flow can go on.
    pub fn depart(&mut self) -> Running {
        let (after, arrival) = (self.delayed(), &self.arrival);
        let jumped = |values: &[Value]| values.iter().zip(&arrival.arriving).any(|(now, before)| now.differs(*before));
        if !after.is_empty() && (arrival.is_discontinuity || jumped(&arrival.sampled) || jumped(&after)) {
            let numbers = |values: &[Value]| values.iter().map(|value| value.number).collect();
            self.machine.history.add_discontinuity(
                self.time().get(),
                self.radius(),
                numbers(&arrival.sampled),
                numbers(&after),
            );
            self.refresh()?;
            self.take_departure_signs()?;
        }
        self.judge_hidden_returns()?;
        for variable in self.assigned.drain(..).filter(|_| self.integrator.options.rounds_at_random()) {
            self.machine.put(variable, self.machine.get(variable).rounded_at_random());
        }
        self.gillespie.next = None;
        self.machine.when_solved.clear();
        if let Some([hazard, _]) = self.machine.program.hazard {
            self.machine.put(hazard, Value::exact(self.gillespie.exponential()));
        }
        self.machine.propagate();
        self.prepare();
        self.integrator.restart(self.arrival.waits[0].max(self.arrival.waits[1]));
        self.foreseen = self.foresee_root();
        self.accumulation.end_instant(self.arrival.time);
        self.arrival.is_open = false;
        Ok(())
    }

    /// Makes the point and the plan match what the instant has done so far.
    fn prepare(&mut self) {
        self.machine.refresh_plan();
        for (index, &slot) in self.machine.program.flowing.iter().enumerate() {
            let value = self.machine.values[slot as usize];
            if self.point.state[index] != value {
                let is_algebraic = index >= self.machine.program.differential;
                self.point.unsolved[index] = if is_algebraic { self.machine.noise[slot as usize] } else { 0.0 };
                (self.point.state[index], self.point.rest[index]) = (value, 0.0);
            }
            self.courses[index].peak = self.courses[index].peak.max(value.abs());
        }
    }

    /// The value as a variable keeps it.
    pub(super) fn stored(program: &super::Program, variable: Slot, value: Value) -> Value {
        let is_count = program.channels.iter().flat_map(|channel| &channel.changes).any(|(own, _)| *own == variable);
        if is_count { gillespie::as_count(value.stored()) } else { value.stored() }
    }
}
