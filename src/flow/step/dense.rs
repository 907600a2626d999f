//! Dense output: a step as one polynomial for each variable. Samples, roots and history read nothing else.

use crate::flow::eval::{Machine, Probe, Tape, Value, toss};
use crate::flow::polynomial::Polynomial;
use crate::flow::tableau::{NODES, STAGES};
use crate::flow::time::{Time, two_sum};
use crate::flow::tolerances::*;
use crate::flow::underflow::{is_lost, sunken};

/// One variable over a step.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::flow) struct Curve {
    pub polynomial: Polynomial,
    /// Its change over the whole step.
    pub change: f64,
    /// The estimate of its greatest error within the step, and how much of that rounding can explain.
    pub error: f64,
    pub noise: f64,
    /// The part of that which comes from rounding in the rates.
    pub rate_noise: f64,
    /// How far from solved its stage equations may have been left.
    pub unsolved: f64,
}

impl Curve {
    /// How far the value at a fraction of the step may be from that of the solution through the step's start.
    pub fn uncertainty(&self, fraction: f64) -> f64 {
        // Markov's inequality: the error of degree `n` rises from an end no faster than this.
        let steepest = (STAGES * STAGES) as f64;
        let share = (steepest * fraction).min(steepest * (1.0 - fraction) + END_ERROR_SHARE).min(1.0);
        2.0 * self.polynomial.noise(fraction) + ERROR_MARGIN * share * self.error
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Step {
    pub start: Time,
    pub length: f64,
    pub curves: Vec<Curve>,
}

impl Step {
    pub fn time(&self, fraction: f64) -> f64 {
        self.start.after(fraction * self.length)
    }

    /// Whether a step that ended at this fraction would be no more accurate there.
    pub fn is_exact_at(&self, fraction: f64) -> bool {
        let is_exact =
            |curve: &Curve| curve.error <= curve.noise && (fraction >= WELL_INSIDE || curve.polynomial.is_line());
        fraction <= NEAR_START || fraction >= 1.0 - NEAR_END || self.curves.iter().all(is_exact)
    }

    /// Evaluates a tape at a fraction of the step.
    pub fn probe(&self, probe: &mut Probe, tape: &Tape, machine: &Machine, fraction: f64) {
        probe.evaluate(tape, machine, self.time(fraction), |index| self.curves[index].polynomial.at(fraction));
    }

    /// The same, with this `noise` in each variable.
    pub fn measure(
        &self,
        probe: &mut Probe,
        tape: &Tape,
        machine: &Machine,
        fraction: f64,
        noise: impl Fn(usize) -> f64,
    ) {
        let time = self.time(fraction);
        let state = |index: usize| Value::new(self.curves[index].polynomial.at(fraction), noise(index));
        probe.measure(tape, machine, Value::new(time, f64::EPSILON * time.abs()), state);
    }
}

/// A time and a state. The state is a compensated sum: `rest` holds what its floats cannot.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Point {
    pub time: Time,
    pub state: Vec<f64>,
    pub rest: Vec<f64>,
    /// How fast each variable was changing when the flow got here, and how uncertain the last step left it.
    pub speeds: Vec<f64>,
    pub noise: Vec<f64>,
    /// How far a stiff or algebraic variable may be from where its equation holds it. No next step can undo that.
    pub unsolved: Vec<f64>,
}

impl Point {
    pub fn new(time: Time, size: usize) -> Self {
        let zeros = || vec![0.0; size];
        Self { time, state: zeros(), rest: zeros(), speeds: zeros(), noise: zeros(), unsolved: zeros() }
    }

    pub fn add(&mut self, index: usize, change: f64) {
        let (sum, lost) = two_sum(self.state[index], change);
        (self.state[index], self.rest[index]) = two_sum(sum, lost + self.rest[index]);
    }

    /// Moves the whole state a fraction of the way along a step.
    pub fn advance(&mut self, step: &Step, fraction: f64) {
        self.time = self.time.plus(fraction * step.length);
        for (index, curve @ Curve { polynomial, change, .. }) in step.curves.iter().enumerate() {
            self.add(index, if fraction == 1.0 { *change } else { polynomial.changes(&[fraction])[0] });
            self.speeds[index] = polynomial.slope(fraction) / step.length;
            // The equations hold from the first node on.
            let left = if fraction < NODES[1] { self.unsolved[index] } else { 0.0 };
            (self.noise[index], self.unsolved[index]) = (curve.uncertainty(fraction), curve.unsolved.max(left));
        }
    }

    /// Rounds each variable to either of the floats beside it, at random. Its `rest` makes up the difference.
    pub fn round_at_random(&mut self, seed: u64) {
        for (value, rest) in self.state.iter_mut().zip(&mut self.rest) {
            // Twins fare alike, so an exact symmetry stays exact.
            if *rest != 0.0 && toss(rest.to_bits() ^ seed) {
                let other = if *rest > 0.0 { value.next_up() } else { value.next_down() };
                (*value, *rest) = (other, *rest - (other - *value));
            }
        }
    }

    /// Sinks each lost variable that has not grown in the `step` to this point. Past the `differential` ones, one that
    /// is all but lost may have to jump after it.
    pub fn sink_lost(&mut self, step: &Step, pass: i32, differential: usize) {
        let mut has_sunk = false;
        for (index, value) in self.state.iter_mut().enumerate() {
            if has_sunk && index >= differential && value.abs() < HELD_RATE {
                self.unsolved[index] += value.abs();
            }
            if is_lost(*value) && step.curves[index].change * value.signum() <= 0.0 {
                (*value, self.rest[index], has_sunk) = (sunken(*value, index, pass), 0.0, true);
            }
        }
    }

    /// Moves the whole state, but not the clock, for a time too short for its speeds to change.
    pub fn glide(&mut self, duration: f64) {
        (0..self.state.len()).for_each(|index| self.add(index, duration * self.speeds[index]));
    }
}
