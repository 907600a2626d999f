//! Choose steps: those of the grid where they can be trusted, and halves of them where not.

mod algebraic;
mod chebyshev;
mod dense;
mod enclosure;
mod lu;
mod radau;
#[cfg(test)]
mod tests;
mod weights;

pub(super) use algebraic::{settle, solve};
pub(super) use chebyshev::{Ellipse, POINTS, Series, points};
pub(super) use dense::{Curve, Point, Step};
pub(super) use enclosure::{Enclosure, Span};
use radau::Radau;
use weights::ErrorWeights;
pub(super) use weights::is_lost;

use super::budget::Budget;
use super::eval::{Machine, Program};
use super::time::Time;
use super::tolerances::*;
use crate::model::Running;

/// How one pass over a run is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SolverOptions {
    pub start: f64,
    pub end: f64,
    /// The spacing of the grid.
    pub grid: f64,
    /// The tolerance of the run.
    pub tolerance: f64,
    /// Which pass this is, from 0. Each is finer than the last in every way, and ends its steps elsewhere.
    pub pass: i32,
    /// Use Newton's method from the start.
    pub implicit: bool,
    pub steps: Budget,
}

impl SolverOptions {
    pub(super) fn longest(&self) -> f64 {
        self.grid * PASS_STEP.powi(self.pass)
    }

    /// Passes that rounded alike would agree on whatever rounding makes of a result (Vignes, 1993).
    pub(super) fn rounds_at_random(&self) -> bool {
        self.pass % 2 == 0
    }

    /// The relative error allowed within a step.
    pub(super) fn relative(&self) -> f64 {
        self.tolerance.min(LOOSEST_TOLERANCE) * PASS_TOLERANCE.powi(self.pass)
    }

    /// How far rounding may have moved an instant that the flow has reached at this time.
    pub(super) fn resolution(&self, time: Time) -> f64 {
        (DRIFT * (time.get() - self.start)).max(Time::new(time.get()).uncertainty)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Integrator {
    pub options: SolverOptions,
    /// The step last attempted.
    pub step: Step,
    /// The length to attempt next: the longest over a power of two.
    pub nominal: f64,
    /// The variable for which the last failed step was worst; past the last, a delayed argument.
    pub culprit: usize,
    radau: Radau,
    /// The relative error allowed within a step, of a flow that is not stiff and of one that is.
    relative: [f64; 2],
    enclosure: Enclosure,
    /// The fraction of `step` at which the flow is, if `step` can be continued from there.
    origin: Option<f64>,
    /// The error of `step` over its weight.
    error: f64,
    /// No step has been taken since the last instant.
    is_restarted: bool,
    /// The next step is the first towards a new end, so this pass cuts it short by a share of its own.
    is_staggered: bool,
    /// The nominal length of the first step after the last instant.
    opening: f64,
    /// Counts up at each sign that the other way of iterating would do better, and down at each step.
    evidence: u32,
    has_failed: bool,
}

impl Integrator {
    pub fn new(options: SolverOptions, program: &Program) -> Self {
        let mut radau = Radau::default();
        radau.is_stiff = program.has_algebraic() || options.implicit && !program.flowing.is_empty();
        let power = if program.delays.is_empty() { WITHIN_STEP_POWER } else { 1.0 };
        let relaxed = SolverOptions { tolerance: libm::pow(options.tolerance, power), ..options };
        Self {
            relative: [relaxed.relative(), options.relative()],
            options,
            step: Step { curves: vec![Default::default(); program.flowing.len()], ..Step::default() },
            nominal: options.longest(),
            culprit: 0,
            radau,
            enclosure: Enclosure::new(options.relative()),
            origin: None,
            error: 1.0,
            is_restarted: true,
            is_staggered: true,
            opening: options.longest(),
            evidence: 0,
            has_failed: false,
        }
    }

    pub fn is_stiff(&self) -> bool {
        self.radau.is_stiff
    }

    /// Forgets the last step, since the state or the equations have jumped. The next instant is expected after `wait`.
    pub fn restart(&mut self, wait: f64) {
        (self.origin, self.is_restarted, self.radau.is_current) = (None, true, false);
        self.nominal = self.options.longest();
        self.shorten((2.0 * self.opening).min(2.0 * wait).max(self.first_step()));
    }

    /// Lets `steps` try the flow from a new point, and forgets them.
    pub fn trial(&mut self, steps: impl FnOnce(&mut Self)) {
        let kept = (self.nominal, self.opening, self.is_restarted, self.is_staggered);
        self.restart(f64::INFINITY);
        steps(self);
        (self.nominal, self.opening, self.is_restarted, self.is_staggered) = kept;
        (self.origin, self.radau.is_current) = (None, false);
    }

    pub fn stagger(&mut self) {
        self.is_staggered = true;
    }

    /// The longest step that may open a flow from a singular point.
    fn first_step(&self) -> f64 {
        (self.options.grid * FIRST_STEP.powi(1 + (1 << self.options.pass))).max(SHORTEST_STEP / f64::EPSILON)
    }

    /// Finds a step that can be trusted, no longer than `longest`, such that equal ones fill the `room`;
    /// `false` if there is none.
    pub fn propose(&mut self, machine: &mut Machine, from: &Point, room: f64, longest: f64) -> Running<bool> {
        // Multiples of the golden ratio are as far from each other, and from any simple fraction, as can be.
        let stagger = 1.0 - 0.5 * (f64::from(self.options.pass) * GOLDEN_RATIO).fract();
        self.has_failed = false;
        for failures in 1.. {
            let limit = self.nominal.min(longest);
            let count = (room / limit * (1.0 - SLIVER)).ceil().max(1.0);
            // A single step that is as good as exact has nothing to hide from another pass.
            let is_whole = !self.is_staggered || count == 1.0 && self.error <= NEGLIGIBLE_ERROR;
            let length = if count.is_finite() { room / count } else { limit } * if is_whole { 1.0 } else { stagger };
            self.options.steps.spend(from.time.get())?;
            self.error = self.attempt(machine, from, length);
            if self.error <= 1.0 {
                machine.history.pending.scale = self.nominal;
                return Ok(true);
            }
            if self.is_shortest(machine, from) {
                break;
            }
            let share = if self.error.is_finite() { self.ideal_share() } else { 1.0 };
            self.shorten(length * share.max(LEAST_SHRINK).min(SAFETY * 0.5f64.powi((failures - 1).min(32))));
            self.has_failed = true;
        }
        machine.history.pending.arguments.clear();
        Ok(false)
    }

    /// Attempts a step, and returns its error over its weight; infinite if it cannot be trusted for another reason.
    fn attempt(&mut self, machine: &mut Machine, from: &Point, length: f64) -> f64 {
        if from.state.is_empty() && machine.program.delays.is_empty() {
            (self.step.start, self.step.length) = (from.time, length);
            return 0.0;
        }
        let (is_opening, finer) = (length <= self.first_step(), PASS_TOLERANCE.powi(self.options.pass));
        let weights = ErrorWeights {
            relative: self.relative[usize::from(self.is_stiff())],

            is_opening,
            fixed_point: (FIXED_POINT_GOAL * self.options.tolerance).min(LOOSEST_FIXED_POINT) * finer,
            of_rounding: ROUNDING_GOAL * finer.sqrt(),
            is_short: length <= self.options.grid * SHORT_STEP * finer,
        };
        let (error, index) = self.radau.step(machine, from, (&mut self.step, self.origin), length, &weights);
        self.origin = (error <= GUIDING_ERROR).then_some(0.0);
        if error > 1.0 {
            self.culprit = index;
            if !self.is_stiff() && !from.state.is_empty() && (error.is_infinite() || self.has_failed) {
                self.weigh_evidence(EVIDENCE_WEIGHT);
            }
            return error;
        }
        let leaves_zero =
            || from.state.iter().zip(&self.step.curves).any(|(start, own)| *start == 0.0 && own.change != 0.0);
        if is_opening && (self.is_restarted || leaves_zero()) && self.enclosure.starts_singular(machine, &self.step) {
            self.radau.is_current = false;
            self.origin = None;
            return error;
        }
        if !self.enclosure.resolves_rates(machine, &self.step) {
            return f64::INFINITY;
        }
        if self.is_stiff() && !self.radau.follows_solution(machine, &self.step) {
            return f64::INFINITY;
        }
        let may_relax = self.is_stiff() && !self.options.implicit && !machine.program.has_algebraic();
        if may_relax && self.nominal * self.radau.stiffness() < MILD_DECAY {
            self.weigh_evidence(EVIDENCE_WEIGHT / 4);
        }
        error
    }

    /// The share of its length that the last step should have had. Its error goes with the eighth power.
    fn ideal_share(&self) -> f64 {
        SAFETY / self.error.sqrt().sqrt().sqrt()
    }

    fn weigh_evidence(&mut self, weight: u32) {
        self.evidence += weight;
        if self.evidence >= ENOUGH_EVIDENCE {
            (self.radau.is_stiff, self.radau.is_current, self.evidence) = (!self.is_stiff(), false, 0);
        }
    }

    /// Whether the last attempt was too short to move the clock or any variable.
    fn is_shortest(&self, machine: &Machine, from: &Point) -> bool {
        let (length, program) = (self.step.length, &machine.program);
        let speed = |index: usize| match index < program.differential {
            true => self.radau.samples.0[program.rates[index] as usize][0],
            false => from.speeds[index],
        };
        let moves = |index: usize| (length * speed(index)).abs() > LEAST_MOVE * from.state[index].abs();
        length < SHORTEST_STEP || length <= f64::EPSILON * from.time.get().abs() && !(0..from.state.len()).any(moves)
    }

    /// Halves the nominal length until it is at most this.
    fn shorten(&mut self, length: f64) {
        while self.nominal > length {
            self.nominal /= 2.0;
        }
    }

    /// Moves `point` to this fraction of the proposed step.
    pub fn accept(&mut self, point: &mut Point, fraction: f64) {
        let length = self.step.length;
        point.advance(&self.step, fraction);
        if fraction == 1.0 {
            point.sink_lost(&self.step, self.options.pass);
            if self.options.rounds_at_random() {
                point.round_at_random(self.options.steps.used);
            }
        }
        self.opening = if std::mem::take(&mut self.is_restarted) { self.nominal } else { self.opening };
        (self.is_staggered, self.evidence) = (false, self.evidence.saturating_sub(1));
        self.radau.is_current = self.is_stiff() && fraction == 1.0 && self.origin.is_some();
        self.origin = self.origin.map(|_| fraction);
        if !self.has_failed {
            let allowed = (length * MAX_GROWTH).min(length * self.ideal_share());
            while 2.0 * self.nominal <= allowed.min(self.options.longest()) {
                self.nominal *= 2.0;
            }
        }
    }
}
