//! The error of a step, from its *defect*: how far the dense output misses the equations at points that the method did
//! not use (Enright, 1989).

use super::dense::{Point, Step};
use super::matrix::shifts;
use super::radau::{Attempt, Radau};
use super::weights::{Weight, Worst};
use crate::flow::eval::Machine;
use crate::flow::history::Piece;
use crate::flow::lanes::{Lanes, each, largest, product};
use crate::flow::tableau::{EIGENVALUES, MIDDLE, NODES};
use crate::flow::tolerances::*;

impl Radau {
    /// Gives each curve of a solved step its error, and returns the worst.
    pub fn estimate_error(&mut self, machine: &mut Machine, attempt: &Attempt, step: &mut Step) -> Worst {
        let times = each(|lane| step.time(CHECKS[lane]));
        let state = |index: usize| step.curves[index].polynomial.values(&CHECKS);
        self.samples.evaluate(&machine.plan.rates, machine, times, state);
        for (index, curve) in step.curves.iter().enumerate() {
            let rates = self.rate(machine, index, attempt.from.state[index]);
            let slopes = if index < machine.program.differential { curve.polynomial.slopes(&CHECKS) } else { [0.0; 8] };
            self.work[index] = each(|check| rates[check] - slopes[check] / step.length);
        }
        self.filter(step.length);
        step.curves.iter_mut().zip(&self.work).for_each(|(curve, errors)| curve.error = largest(errors));
        let worst = self.weigh(machine, attempt, step);

        // Rounding must not reject a step, nor keep the steps short for long.
        self.steps_without_noise += 1;
        let limit = if self.steps_without_noise > NOISE_INTERVAL { DOUBLING_ERROR } else { 1.0 };
        if worst.ratio <= limit || !self.noise.is_empty() {
            return worst;
        }
        self.estimate_noise(machine, attempt.from, step);
        self.weigh(machine, attempt, step)
    }

    /// Turns defects of the rates and residuals, in `work`, into the errors that they cause within a step.
    fn filter(&mut self, length: f64) {
        match self.is_stiff {
            true => self.matrix.lu.solve(&mut self.work),
            false => self.work.as_flattened_mut().iter_mut().for_each(|defect| *defect *= length / EIGENVALUES[0]),
        }
    }

    /// Compares the error of each variable, and then of each delayed argument, with its weight.
    fn weigh(&self, machine: &mut Machine, attempt: &Attempt, step: &mut Step) -> Worst {
        let ratio = |weight: Weight, start: f64, error: f64| {
            if attempt.is_opening && start == 0.0 && error.is_finite() { 0.0 } else { weight.ratio(error) }
        };
        let from = attempt.from;
        let variables = step.curves.iter_mut().zip(&self.stages).enumerate().map(|(index, (curve, changes))| {
            let Weight { allowed, rounding } = self.weight(attempt, index, from.state[index], changes);
            curve.noise = rounding;
            curve.rate_noise = self.noise.get(index).copied().unwrap_or(0.0);
            curve.unsolved = if self.is_stiff { NEWTON_GOAL / LEAST_CONTRACTION * allowed + rounding } else { 0.0 };
            ratio(Weight { allowed: allowed + from.unsolved[index], rounding }, from.state[index], curve.error)
        });
        let Piece { arguments, errors, .. } = &mut machine.history.pending;
        let delayed = arguments.iter().enumerate().map(|(delay, polynomial)| {
            let exact = self.samples.0[machine.program.delays[delay][0] as usize];
            let (start, changes, values) = (polynomial.at(0.0), polynomial.changes(&NODES), polynomial.values(&CHECKS));
            let error = largest(&each::<8>(|check| values[check] - exact[check]));
            errors[delay] = error + DEFECT_ROUNDING * largest(&changes);
            let weight = self.weight(attempt, from.state.len() + delay, start, &changes);
            ratio(Weight { allowed: HISTORY_ERROR_SHARE * weight.allowed, ..weight }, start, error)
        });
        Worst::of(variables.chain(delayed))
    }

    /// Works out how far rounding in the rates moves the variables, by taking samples of it for a defect.
    pub fn estimate_noise(&mut self, machine: &Machine, from: &Point, step: &Step) {
        let (program, tape) = (&machine.program, &machine.plan.rates);
        let middle = |index: usize| from.state[index] + self.stages[index][MIDDLE];
        self.probe.evaluate(tape, machine, step.time(NODES[MIDDLE]), middle);
        let errors = self.probe.rounding_errors(tape, machine);
        let delayed: Vec<Lanes> = program.delays.iter().map(|[argument, _]| errors[*argument as usize]).collect();
        let kept = std::mem::replace(&mut self.work, program.rates.iter().map(|&slot| errors[slot as usize]).collect());
        match program.has_algebraic() {
            true => self.matrix.lu.solve_with_leak(&mut self.work, ELIMINATION_LEAK),
            false => self.filter(step.length),
        }
        let mut sums = self.work.clone();
        // A filter covers a part of the step. Noise goes on through the rest, into the variables that read a noisy one.
        let shifts = shifts(step.length);
        for _ in 1..if self.is_stiff { NOISE_PARTS } else { 0 } {
            for (index, errors) in self.work.iter_mut().enumerate() {
                *errors = if index < program.differential { product(errors, &shifts) } else { [0.0; 8] };
            }
            self.filter(step.length);
            sums.iter_mut().zip(&self.work).for_each(|(sum, part)| *sum = each(|lane| sum[lane] + part[lane]));
        }
        self.work = kept;
        let noise = sums.iter().chain(&delayed).map(|errors| NOISE_MARGIN * largest(errors));
        self.noise.extend(noise.map(|noise| if noise.is_finite() { noise } else { 0.0 }));
        self.steps_without_noise = 0;
    }
}
