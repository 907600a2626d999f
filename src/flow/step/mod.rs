//! Choose steps: those of the grid where they can be trusted, and halves of them where not.

mod algebraic;
mod chebyshev;
mod continuation;
mod defect;
mod dense;
mod enclosure;
mod lu;
mod matrix;
mod newton;
mod onset;
mod radau;
#[cfg(test)]
mod tests;
mod weights;

pub(super) use algebraic::{algebraic_speeds, settle, solve};
pub(super) use chebyshev::{Ellipse, POINTS, Series, points};
pub(super) use dense::{Curve, Point, Step};
pub(super) use enclosure::{Enclosure, Span};
use radau::{Attempt, Radau};
use weights::{ErrorWeights, Worst};

use super::SolverOptions;
use super::eval::{Machine, Program};
use super::tolerances::*;
use crate::model::Running;

#[derive(Clone, Debug)]
pub(super) struct Integrator {
    pub options: SolverOptions,
    /// The step last attempted.
    pub step: Step,
    /// The variable for which the last failed step was worst; past the last, a delayed argument.
    pub culprit: usize,
    /// How many variables have a rate.
    differential: usize,
    radau: Radau,
    /// The error weights of a flow that is not stiff, and of one that is.
    weights: [ErrorWeights; 2],
    enclosure: Enclosure,
    pace: Pace,
    /// The fraction of `step` at which the flow is, if `step` can be continued from there as a first guess.
    origin: Option<f64>,
    /// The error of `step` over its weight.
    error: f64,
    /// Counts up at each sign that the other way of iterating would do better, and down at each step.
    evidence: u32,
    /// A longer step than `step` has just failed.
    has_failed: bool,
}

/// What decides the length of the next step.
#[derive(Clone, Copy, Debug)]
struct Pace {
    /// The length to attempt: the longest over a power of two.
    nominal: f64,
    /// That of the first step after the last instant.
    after_instant: f64,
    /// No step has been taken since the last instant.
    is_restarted: bool,
    /// The next step is the first towards a new end.
    is_staggered: bool,
}

impl Integrator {
    pub fn new(options: SolverOptions, program: &Program) -> Self {
        let is_stiff = program.has_algebraic() || options.implicit && !program.flowing.is_empty();
        let longest = options.longest();
        Self {
            options,
            step: Step { curves: vec![Curve::default(); program.flowing.len()], ..Step::default() },
            culprit: 0,
            differential: program.differential,
            radau: Radau { is_stiff, ..Radau::default() },
            weights: [false, true].map(|is_stiff| ErrorWeights::new(&options, is_stiff, !program.delays.is_empty())),
            enclosure: Enclosure::new(options.relative()),
            pace: Pace { nominal: longest, after_instant: longest, is_restarted: true, is_staggered: true },
            origin: None,
            error: 1.0,
            evidence: 0,
            has_failed: false,
        }
    }

    pub fn is_stiff(&self) -> bool {
        self.radau.is_stiff
    }

    /// Forgets the last step, since the state or the equations have jumped. The next instant is expected after `wait`.
    pub fn restart(&mut self, wait: f64) {
        self.forget_step();
        self.pace.is_restarted = true;
        self.pace.nominal = self.options.longest();
        self.shorten((2.0 * self.pace.after_instant.min(wait)).max(self.options.opening_step()));
    }

    fn forget_step(&mut self) {
        self.origin = None;
        self.radau.matrix.is_current = false;
    }

    /// Lets `steps` try the flow from a new point, and forgets them.
    pub fn trial(&mut self, steps: impl FnOnce(&mut Self)) {
        let pace = self.pace;
        self.restart(f64::INFINITY);
        steps(self);
        self.pace = pace;
        self.forget_step();
    }

    pub fn stagger(&mut self) {
        self.pace.is_staggered = true;
    }

    /// Finds a step that can be trusted, no longer than `longest`, such that equal ones fill the `room`;
    /// `false` if there is none.
    pub fn propose(&mut self, machine: &mut Machine, from: &Point, room: f64, longest: f64) -> Running<bool> {
        // Each failure in a row halves the step once more than the last, to get to a singular point soon.
        let mut most = SAFETY;
        self.has_failed = false;
        loop {
            let length = self.next_length(room, longest);
            self.options.steps.spend(from.time.get())?;
            self.error = self.attempt(machine, from, length);
            if self.error <= 1.0 {
                machine.history.pending.scale = self.pace.nominal;
                return Ok(true);
            }
            if self.is_shortest(machine, from) {
                machine.history.forget_pending();
                return Ok(false);
            }
            let share = if self.error.is_finite() { self.ideal_share() } else { 1.0 };
            let finest = Some(self.clock_step(machine, from)).filter(|finest| *finest < length);
            self.shorten((length * share.max(LEAST_SHRINK).min(most)).max(finest.unwrap_or(0.0)));
            most = (0.5 * most).max(GREATEST_SHRINK);
            self.has_failed = true;
        }
    }

    fn clock_step(&self, machine: &Machine, from: &Point) -> f64 {
        if machine.plan.rates.reads_time { self.options.clock_step(from.time) } else { 0.0 }
    }

    fn next_length(&self, room: f64, longest: f64) -> f64 {
        let limit = self.pace.nominal.min(longest);
        let count = (room / limit * (1.0 - SLIVER)).ceil().max(1.0);
        let length = if count.is_finite() { room / count } else { limit };
        // A single step that is as good as exact has nothing to hide from another pass.
        let is_exact = count == 1.0 && self.error <= NEGLIGIBLE_ERROR;
        if self.pace.is_staggered && !is_exact { length * self.options.stagger() } else { length }
    }

    /// Attempts a step, and returns its error over its weight; infinite if it cannot be trusted for another reason.
    fn attempt(&mut self, machine: &mut Machine, from: &Point, length: f64) -> f64 {
        if from.state.is_empty() && machine.program.delays.is_empty() {
            (self.step.start, self.step.length) = (from.time, length);
            return 0.0;
        }
        let is_opening = length <= self.options.opening_step();
        let attempt = Attempt { from, length, is_opening, weights: self.weights[usize::from(self.is_stiff())] };
        let Worst { ratio: error, index } = self.radau.step(machine, &attempt, &mut self.step, self.origin);
        self.origin = (error <= GUIDING_ERROR).then_some(0.0);
        // No step from a singular point can be enclosed, and none that is too short for the clock can do better.
        let is_finest = length <= self.clock_step(machine, from) && error.is_finite();
        let is_onset = (is_finest || is_opening && error <= 1.0)
            && (self.pace.is_restarted || onset::leaves_zero(from, &self.step));
        if is_onset && self.enclosure.starts_singular(machine, &self.step) {
            self.forget_step();
            return error.min(1.0);
        }
        if error > 1.0 {
            self.culprit = index;
            if !self.is_stiff() && !from.state.is_empty() && (error.is_infinite() || self.has_failed) {
                self.weigh_evidence(EVIDENCE_WEIGHT);
            }
            return error;
        }
        let is_sound = self.enclosure.resolves_rates(machine, &self.step)
            && (!self.is_stiff() || self.radau.matrix.follows_solution(machine, &self.step));
        if !is_sound {
            return f64::INFINITY;
        }
        let may_relax = self.is_stiff() && !self.options.implicit && !machine.program.has_algebraic();
        if may_relax && self.pace.nominal * self.radau.matrix.stiffness() < MILD_DECAY {
            self.weigh_evidence(MILD_EVIDENCE_WEIGHT);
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
            self.radau.is_stiff = !self.is_stiff();
            self.radau.matrix.is_current = false;
            self.evidence = 0;
        }
    }

    /// Whether the last attempt was too short to move the clock or any variable.
    pub fn is_shortest(&self, machine: &Machine, from: &Point) -> bool {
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
        while self.pace.nominal > length {
            self.pace.nominal /= 2.0;
        }
    }

    /// Moves `point` to this fraction of the proposed step.
    pub fn accept(&mut self, point: &mut Point, fraction: f64) {
        point.advance(&self.step, fraction);
        if fraction == 1.0 {
            point.sink_lost(&self.step, self.options.pass, self.differential);
            if self.options.rounds_at_random() {
                point.round_at_random(self.options.steps.used);
            }
        }
        self.evidence = self.evidence.saturating_sub(1);
        self.radau.matrix.is_current = self.is_stiff() && fraction == 1.0 && self.origin.is_some();
        self.origin = self.origin.map(|_| fraction);

        if std::mem::take(&mut self.pace.is_restarted) {
            self.pace.after_instant = self.pace.nominal;
        }
        self.pace.is_staggered = false;
        let allowed = (self.step.length * self.ideal_share().min(MAX_GROWTH)).min(self.options.longest());
        while !self.has_failed && 2.0 * self.pace.nominal <= allowed {
            self.pace.nominal *= 2.0;
        }
    }
}
