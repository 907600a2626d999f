//! Step until a root or a given time.

use super::eval::{Sign, Slot, TIME};
use super::locate::{Finding, Passage, Root, Scene};
use super::time::Time;
use super::tolerances::*;
use super::{System, failure};
use crate::expr::Exact;
use crate::model::{Halt, Outcome, Running};

impl System {
    /// Flows until `target`, or until an earlier instant; `true` if the flow ends at an instant of its own.
    pub fn advance(&mut self, target: Time) -> Running<bool> {
        if self.machine.program.channels.is_empty() { self.flow(target) } else { self.react(target) }
    }

    pub(super) fn flow(&mut self, target: Time) -> Running<bool> {
        // How far it is to a point at which a step must end.
        let mut aim = f64::INFINITY;
        self.integrator.stagger();
        while self.point.time < target {
            let (now, to_target) = (self.point.time, target.since(self.point.time));
            let room =
                self.foreseen.filter(|time| *time > now).map_or(aim, |time| time.since(now).min(aim)).min(to_target);
            let longest = self.shortest_lag()?;
            if !self.integrator.propose(&mut self.machine, &self.point, room, longest)? {
                return self.stop_at_edge(target);
            }
            let length = self.integrator.step.length;
            let (root, fraction) = match self.first_root() {
                Finding::Clear => (None, 1.0),
                Finding::Root(root, fraction)
                    if self.integrator.step.is_exact_at(fraction)
                        || self.integrator.is_shortest(&self.machine, &self.point) =>
                {
                    (Some(root), fraction)
                }
                // A step is far more accurate at its end than within, so it is taken again to end just past the root.
                Finding::Root(_, fraction) | Finding::Shorten(fraction) => {
                    self.integrator.options.steps.spend_many(self.search.pieces_used / PIECES_PER_STEP, now.get())?;
                    self.integrator.stagger();
                    aim = fraction * length * (1.0 + OVERSHOOT);
                    continue;
                }
            };
            self.take_step(fraction, root);
            aim = if length < aim { aim - length } else { f64::INFINITY };
            if fraction * length == to_target {
                self.point.time = target;
            }
            if root.is_some() || self.point.time >= target || self.search.ends_near_zero {
                self.gather_roots(root);
            }
            if !self.roots.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn first_root(&mut self) -> Finding {
        let Self { machine, integrator, courses, .. } = self;
        self.search.first_root(Scene { machine, step: &integrator.step, options: &integrator.options, courses })
    }

    /// Moves along the proposed step: to its end, or to the `root` in it.
    fn take_step(&mut self, fraction: f64, root: Option<Root>) {
        self.integrator.accept(&mut self.point, fraction);
        let step = &self.integrator.step;
        for ((course, curve), value) in self.courses.iter_mut().zip(&step.curves).zip(&self.point.state) {
            course.extend(curve, step.length, fraction, *value);
        }
        let machine = &mut self.machine;
        if fraction == 0.0 {
            return machine.history.forget_pending();
        }
        machine.history.commit();
        self.closest = self.closest.min(self.search.closest);
        for (&index, progress) in machine.plan.watched.iter().zip(&self.search.progress) {
            let state = &mut machine.states[index];
            (state.leaving, state.falling) = (false, progress.falling);
            // The search of another function may have gone on past the root.
            if root.is_none_or(|root| root.index == index) {
                state.swing = state.swing.max(progress.swing);
            }
        }
    }

    /// Finds every function that has a root at the present point: one that is within its uncertainty of zero, or just
    /// past it, and goes on from there. This is what makes roots that differ by rounding one instant.
    fn gather_roots(&mut self, located: Option<Root>) {
        let plan = self.machine.plan.clone();
        if plan.watched.is_empty() {
            return;
        }
        located.into_iter().for_each(|root| self.point.time.uncertainty = self.uncertainty_of(root));
        self.show_sides();
        let mut suspects = Vec::new();
        for &index in &plan.watched {
            let (value, held) = (self.machine.difference(index), self.machine.sign(index));
            let state = &mut self.machine.states[index];
            let is_new = !state.at_root && state.swing == 0.0;
            let is_armed = held.is_a_side() && (is_new || state.is_armed(value.noise + state.residual));
            let is_there = value.may_be_zero() || value.number.is_finite() && Sign::of(value.number) == held.opposite();
            match located.filter(|root| root.index == index) {
                Some(Root { passage: Passage::Touch(size), .. }) => {
                    state.residual = size;
                    suspects.push(index);
                }
                Some(root) => self.roots.insert(0, root),
                None if is_there => suspects.extend(is_armed.then_some(index)),
                None => state.swing = state.swing.max(value.number.abs()),
            }
        }
        if !suspects.is_empty() {
            let departures = self.departure_signs(&suspects);
            suspects.iter().zip(departures).for_each(|(&index, departure)| self.judge_suspect(index, departure.sign));
        }
        self.remark_on_underflow();
    }

    /// How far the true time of a root at the present point may be from it.
    fn uncertainty_of(&mut self, Root { index, passage }: Root) -> f64 {
        let resolution = self.integrator.options.resolution(self.point.time);
        if passage != Passage::Crossing || self.machine.program.is_carried(index) {
            return resolution;
        }
        // A function of the time alone gathers no error on the way.
        self.point.time.uncertainty = 0.0;
        self.show_sides();
        let doubt = 0.5 * self.machine.difference(index).noise / self.slope(index, 1.0).abs();
        // The clock's own rounding is kept apart, or a timer would inherit it once more at each firing.
        let of_clock = self.machine.get(TIME).noise;
        (doubt - of_clock).max(of_clock).min(resolution)
    }

    /// Decides whether a function that is at zero has a root there, by the way that it goes on.
    fn judge_suspect(&mut self, index: usize, departure: Sign) {
        let has_arrived = departure == Sign::Zero && self.arrives_in_finite_time(index);
        let (value, held) = (self.machine.difference(index), self.machine.sign(index));
        let state = &mut self.machine.states[index];
        let has_turned = departure == held && state.swing > 0.0;
        if departure == held.opposite() || departure == Sign::Undefined || has_arrived {
            self.roots.push(Root { index, passage: Passage::Crossing });
        } else if has_turned && (Sign::of(value.number) == held || state.is_near_zero(value)) {
            self.roots.push(Root { index, passage: Passage::Touch(state.residual) });
        } else {
            // It only approaches zero. It is looked at again once it has been away.
            (state.swing, state.at_root) = (0.0, true);
        }
    }

    /// Whether a function that comes to rest on zero gets there, like a draining tank, and is not only approaching.
    /// That takes a rate that is singular there.
    fn arrives_in_finite_time(&mut self, index: usize) -> bool {
        let (size, waited) = (self.machine.difference(index).number, self.point.time.since(self.arrival.time));
        size.abs() <= SUDDEN_ARRIVAL * waited * self.slope(index, 1.0).abs() && self.singular_rate().is_some()
    }

    fn singular_rate(&mut self) -> Option<Slot> {
        let plan = self.machine.plan.clone();
        self.show(&plan.rates);
        plan.rates.singular(|slot| self.machine.get(slot))
    }

    /// No step is possible. That is no failure if a function has its root where a rate ends, like `x` beside `sqrt(x)`.
    fn stop_at_edge(&mut self, target: Time) -> Running<bool> {
        let plan = self.machine.plan.clone();
        self.point.time.uncertainty = self.integrator.options.resolution(self.point.time);
        self.show_sides();
        for &index in &plan.watched {
            let (value, held, state) =
                (self.machine.difference(index), self.machine.sign(index), self.machine.states[index]);
            let (left, speed) = (value.number * held.number(), -self.slope(index, 1.0) * held.number());
            let has_run_out =
                left <= value.noise + f64::EPSILON * state.swing || left <= speed * self.point.time.uncertainty;
            if left < -state.residual || state.swing > 0.0 && has_run_out && speed >= 0.0 {
                self.roots.push(Root { index, passage: Passage::Crossing });
            }
        }
        if !self.roots.is_empty() {
            return Ok(true);
        }
        // Nor is it one if a rate is 0/0 just where a step must end.
        if !target.is_after(self.point.time) && self.point.time > self.arrival.time {
            self.point.glide(target.since(self.point.time));
            self.point.time = target;
            self.integrator.restart(f64::INFINITY);
            return Ok(false);
        }
        let singular = self.singular_rate();
        Err(failure::explain(&self.machine, &self.point, &self.integrator, singular))
    }

    /// Just past the first root that a function of the time alone is heading for. A step that ends there need not be
    /// taken again if the function is linear, as most are; if not, the cut does no harm.
    pub(super) fn foresee_root(&mut self) -> Option<Time> {
        let (plan, program) = (self.machine.plan.clone(), self.machine.program.clone());
        if program.flowing.is_empty() && program.delays.is_empty() {
            return None;
        }
        let (options, now) = (self.integrator.options, self.point.time);
        let timed = plan.watched.iter().filter(|&&index| !program.is_carried(index));
        let waits = timed.map(|&index| self.wait_for_root(index, 1.0));
        let wait = waits
            .filter(|wait| wait.is_finite() && *wait > DEPARTURE_SHIFT * options.resolution(now))
            .min_by(f64::total_cmp)?;
        Some(now.plus(wait + options.resolution(now.plus(wait))))
    }

    /// A step no longer than every lag reads only history that is known.
    fn shortest_lag(&mut self) -> Running<f64> {
        let program = self.machine.program.clone();
        if program.delays.iter().any(|[_, lag]| program.links.moving[*lag as usize]) {
            self.show_sides();
        }
        let mut shortest = f64::INFINITY;
        for lag in program.delays.iter().map(|[_, lag]| self.machine.get(*lag)) {
            if lag.number < 0.0 && !lag.less(Default::default()).may_be_zero() {
                let (lag, now) = (Exact(lag.number), Exact(self.point.time.get()));
                let message = format!("`delay` cannot read the future, but a lag is {lag} near time {now}");
                return Err(Halt::new(Outcome::InvalidModel, message));
            }
            shortest =
                if lag.number > SHORT_LAG * self.integrator.options.grid { shortest.min(lag.number) } else { shortest };
        }
        Ok(shortest)
    }
}
