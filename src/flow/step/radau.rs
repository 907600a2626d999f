//! One step of Radau IIA. The stage equations are solved by fixed-point iteration, or for a stiff flow by a simplified
//! Newton's method, which splits into four complex systems (Hairer and Wanner, section IV.8).

use super::dense::{Point, Step};
use super::matrix::{IterationMatrix, shifts};
use super::onset;
use super::weights::{ErrorWeights, Weight, Worst};
use crate::flow::eval::{Machine, Probe, Samples};
use crate::flow::lanes::{Lanes, each, largest, product};
use crate::flow::polynomial::Polynomial;
use crate::flow::tableau::{FROM_EIGENBASIS, INTEGRALS, NODES, STAGES, TO_EIGENBASIS, combine};
use crate::flow::tolerances::*;
use crate::flow::underflow::{held, is_lost};

/// The step that is asked for.
pub(super) struct Attempt<'a> {
    pub from: &'a Point,
    pub length: f64,
    /// It is so short that a variable which starts at zero may have any error.
    pub is_opening: bool,
    pub weights: ErrorWeights,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Radau {
    /// Whether Newton's method is used.
    pub is_stiff: bool,
    pub matrix: IterationMatrix,
    /// For each variable, its change at each node.
    pub stages: Vec<Lanes>,
    /// For each variable, its last correction or its defect.
    pub work: Vec<Lanes>,
    pub samples: Samples<8>,
    pub probe: Probe,
    /// How far rounding in the rates moves each variable, then each delayed argument; empty until it is needed.
    pub noise: Vec<f64>,
    pub steps_without_noise: usize,
}

impl Radau {
    /// Makes `step` the one asked for, whose start lies at the fraction `origin` of the step that it was, if any.
    /// Returns its error, which is infinite if the iteration failed.
    pub fn step(&mut self, machine: &mut Machine, attempt: &Attempt, step: &mut Step, origin: Option<f64>) -> Worst {
        self.guess(attempt, step, origin);
        (step.start, step.length) = (attempt.from.time, attempt.length);
        self.work.resize(step.curves.len(), [0.0; 8]);
        self.noise.clear();
        machine.history.forget_pending();
        self.samples.prime(&machine.plan.rates, machine);
        if let Err(index) = self.iterate(machine, attempt, step) {
            return Worst { ratio: f64::INFINITY, index };
        }
        for (index, (curve, changes)) in step.curves.iter_mut().zip(&self.stages).enumerate() {
            let rates = &self.samples.0[machine.program.rates[index] as usize];
            curve.change = changes[STAGES];
            curve.polynomial = match attempt.from.state[index] {
                0.0 if attempt.is_opening => {
                    onset::polynomial(changes, if index < machine.program.differential { rates } else { changes })
                }
                start => Polynomial::through(start, changes),
            };
        }
        self.estimate_error(machine, attempt, step)
    }

    /// The first guess continues the `last` step, if that is long enough.
    fn guess(&mut self, &Attempt { from, length, .. }: &Attempt, last: &Step, origin: Option<f64>) {
        let origin = origin.filter(|origin| origin + length / last.length <= MAX_EXTRAPOLATION);
        let fractions = origin.map(|origin| each::<8>(|lane| origin + NODES[lane] * length / last.length));
        self.stages.clear();
        self.stages.extend(last.curves.iter().zip(&from.state).map(|(curve, value)| match &fractions {
            Some(fractions) if !is_lost(*value) => {
                let changes = curve.polynomial.changes(fractions);
                each(|node| changes[node] - changes[0])
            }
            _ => [0.0; 8],
        }));
    }

    /// The rate or residual of a variable at the last samples.
    #[inline(always)]
    pub fn rate(&self, machine: &Machine, index: usize, start: f64) -> Lanes {
        let rates = self.samples.0[machine.program.rates[index] as usize];
        if is_lost(start) && index < machine.program.differential { held(start, rates) } else { rates }
    }

    /// The error weight of a variable, or past the last of a delayed argument.
    #[inline(always)]
    pub fn weight(&self, attempt: &Attempt, index: usize, start: f64, changes: &Lanes) -> Weight {
        attempt.weights.of(start, changes, self.noise.get(index).copied().unwrap_or(0.0))
    }

    /// Solves the stage equations, or names the variable that is furthest from it.
    fn iterate(&mut self, machine: &mut Machine, attempt: &Attempt, step: &Step) -> Result<(), usize> {
        let Attempt { from, length, weights, .. } = *attempt;
        if self.is_stiff && !self.matrix.prepare(machine, from, length) {
            return Err(machine.program.differential.min(from.state.len() - 1));
        }
        let times = each(|lane| step.time(NODES[lane]));
        let (mut last, mut iterations, mut slow, mut is_guess) = (f64::INFINITY, 0, 0, true);
        loop {
            self.samples.evaluate(&machine.plan.rates, machine, times, |index| match from.state[index] {
                0.0 if attempt.is_opening => onset::stages(&self.stages[index]),
                start => each(|node| start + self.stages[index][node]),
            });
            self.record_history(machine, step);
            // A chain of variables that start at zero takes an iteration for each link, and is all correction till then.
            let is_spreading = self.correct(machine, from, length, is_guess);
            let size = self.correction(attempt, weights.goal).ratio;
            let contraction = size / last;
            let remaining = if last.is_finite() { (2.0 * contraction).clamp(LEAST_CONTRACTION, 1.0) } else { 1.0 };
            // A lag that is shorter than the step reads the last iterate, so the first proves nothing.
            let is_proof = !std::mem::take(&mut is_guess) || machine.program.delays.is_empty();
            if size * remaining <= 1.0 && is_proof {
                return Ok(());
            }
            let is_slow = !is_spreading && contraction > SLOW_CONTRACTION;
            iterations += usize::from(!is_spreading);
            slow += usize::from(is_slow);
            if !size.is_finite() || iterations == MAX_ITERATIONS || slow == MAX_SLOW_ITERATIONS {
                return self.accept_stall(machine, attempt, step, NEWTON_GOAL);
            }
            if is_slow && self.accept_stall(machine, attempt, step, weights.goal.allowed).is_ok() {
                return Ok(());
            }
            last = if is_spreading { f64::INFINITY } else { size };
        }
    }

    /// An iteration that stalls may have got as far as rounding lets it, or within this share of the error `allowed`.
    fn accept_stall(&mut self, machine: &Machine, attempt: &Attempt, step: &Step, allowed: f64) -> Result<(), usize> {
        let shares = Weight { allowed, rounding: ITERATION_ROUNDING };
        let mut worst = self.correction(attempt, shares);
        if worst.ratio > 1.0 && self.noise.is_empty() {
            self.estimate_noise(machine, attempt.from, step);
            worst = self.correction(attempt, shares);
        }
        if worst.ratio <= 1.0 { Ok(()) } else { Err(worst.index) }
    }

    /// Improves the stages, and leaves the corrections in `work`; `true` if a variable has just left zero.
    fn correct(&mut self, machine: &Machine, from: &Point, length: f64, is_guess: bool) -> bool {
        let (shifts, mut is_spreading) = (shifts(length), false);
        for index in 0..from.state.len() {
            let is_differential = index < machine.program.differential;
            let mut residual = self.rate(machine, index, from.state[index]);
            // A rate may be 0/0 or infinite at the start, where the first guess is. The speed on arrival stands in.
            if is_guess && !residual[STAGES].is_finite() {
                residual = [if is_differential { from.speeds[index] } else { 0.0 }; 8];
                is_spreading = true;
            }
            if is_differential {
                // The last rate is integrated apart, so that a constant one is exact.
                let last = residual[STAGES];
                let integrals = combine(&INTEGRALS, each(|stage| residual[stage + 1] - last));
                residual = each(|node| length * (NODES[node] * last + integrals[node]) - self.stages[index][node]);
            }
            if self.is_stiff {
                residual = combine(&TO_EIGENBASIS, each(|stage| residual[stage + 1]));
                residual = if is_differential { product(&residual, &shifts) } else { residual };
            }
            self.work[index] = residual;
        }
        if self.is_stiff {
            self.matrix.lu.solve(&mut self.work);
            self.work.iter_mut().for_each(|parts| *parts = combine(&FROM_EIGENBASIS, *parts));
        }
        for ((stages, correction), start) in self.stages.iter_mut().zip(&self.work).zip(&from.state) {
            is_spreading |= *start == 0.0 && stages[STAGES] == 0.0 && correction[STAGES].abs() > UNDERFLOW;
            *stages = each(|node| stages[node] + correction[node]);
        }
        is_spreading
    }

    /// The greatest correction, over these shares of its weight.
    fn correction(&self, attempt: &Attempt, shares: Weight) -> Worst {
        Worst::of(self.work.iter().zip(&self.stages).enumerate().map(|(index, (correction, changes))| {
            let weight = self.weight(attempt, index, attempt.from.state[index], changes);
            largest(correction) / (shares.allowed * weight.allowed + shares.rounding * weight.rounding)
        }))
    }

    fn record_history(&self, machine: &mut Machine, step: &Step) {
        let pending = &mut machine.history.pending;
        (pending.start, pending.length) = (step.start.get(), step.length);
        pending.arguments.clear();
        pending.errors.resize(machine.program.delays.len(), 0.0);
        pending.arguments.extend(machine.program.delays.iter().map(|[argument, _]| {
            let values = self.samples.0[*argument as usize];
            Polynomial::through(values[0], &each(|node| values[node] - values[0]))
        }));
    }
}
