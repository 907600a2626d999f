//! One step of Radau IIA, and the estimate of its error.
//!
//! The stage equations are solved by fixed-point iteration, or for a stiff flow by a simplified Newton's method, which
//! splits into four complex systems (Hairer and Wanner, section IV.8). The error follows from the *defect*: how far
//! the dense output misses the equations at points that the method did not use (Enright, 1989).

use super::dense::{Point, Step};
use super::lu::Lu;
use super::weights::{ErrorWeights, held, is_high_power, is_lost, one_sided};
use crate::flow::eval::{Jacobian, Machine, Probe, Samples};
use crate::flow::history::Piece;
use crate::flow::lanes::{Lanes, each, largest, product};
use crate::flow::polynomial::Polynomial;
use crate::flow::tableau::{EIGENVALUES, FROM_EIGENBASIS, INTEGRALS, MIDDLE, NODES, STAGES, TO_EIGENBASIS, combine};
use crate::flow::tolerances::*;

/// Where the defect is taken: between each two nodes, and beside the start.
const CHECKS: Lanes = [0.004, 0.012, 0.085, 0.24, 0.45, 0.67, 0.855, 0.97];

#[derive(Clone, Debug, Default)]
pub(super) struct Radau {
    /// Whether Newton's method is used.
    pub is_stiff: bool,
    /// For each variable, its change at each node.
    stages: Vec<Lanes>,
    work: Vec<Lanes>,
    pub samples: Samples<8>,
    probe: Probe,
    /// How far rounding in the rates moves each variable, then each delayed argument; empty until it is needed.
    noise: Vec<f64>,
    steps_without_noise: usize,
    jacobian: Jacobian,
    /// Whether that is the Jacobian at the start of the step.
    pub is_current: bool,
    lu: Lu,
    /// The length of step for which it is factored.
    factored: f64,
}

impl Radau {
    /// Makes `step` one of this length from `from`, which lies at the fraction `origin` of the step that it was, if
    /// any. Returns the greatest error over its weight, and its variable; infinite if the iteration failed.
    pub fn step(
        &mut self,
        machine: &mut Machine,
        from: &Point,
        (step, origin): (&mut Step, Option<f64>),
        length: f64,
        weights: &ErrorWeights,
    ) -> (f64, usize) {
        let origin = origin.filter(|origin| origin + length / step.length <= MAX_EXTRAPOLATION);
        let fractions = origin.map(|origin| each::<8>(|lane| origin + NODES[lane] * length / step.length));
        self.stages.clear();
        self.stages.extend(step.curves.iter().zip(&from.state).map(|(curve, value)| match &fractions {
            Some(fractions) if !is_lost(*value) => {
                let changes = curve.polynomial.changes(fractions);
                each(|node| changes[node] - changes[0])
            }
            _ => [0.0; 8],
        }));
        (step.start, step.length) = (from.time, length);
        self.work.resize(from.state.len(), [0.0; 8]);
        self.noise.clear();
        machine.history.pending.arguments.clear();
        self.samples.prime(&machine.plan.rates, machine);
        if let Err(variable) = self.iterate(machine, from, step, weights) {
            return (f64::INFINITY, variable);
        }
        for (index, ((curve, changes), start)) in step.curves.iter_mut().zip(&self.stages).zip(&from.state).enumerate()
        {
            // Its rates tell a high power from a curve that comes back through zero.
            let rates = &self.samples.0[machine.program.rates[index] as usize];
            curve.is_high_power =
                *start == 0.0 && is_high_power(if index < machine.program.differential { rates } else { changes });
            // The polynomial through a higher power than its own dips through zero, which this one does not.
            curve.polynomial = Polynomial::through(*start, changes);
            let dips =
                || curve.polynomial.changes(&CHECKS).iter().any(|change| change.signum() != changes[STAGES].signum());
            if curve.is_high_power && weights.is_short && dips() {
                curve.polynomial = Polynomial::power(changes[STAGES]);
            }
            curve.change = changes[STAGES];
        }
        self.estimate_error(machine, from, step, weights)
    }

    /// The rate or residual of a variable at the last samples.
    #[inline(always)]
    fn rate(&self, machine: &Machine, index: usize, start: f64) -> Lanes {
        let rates = self.samples.0[machine.program.rates[index] as usize];
        if is_lost(start) && index < machine.program.differential { held(start, rates) } else { rates }
    }

    /// Solves the stage equations, or names the variable that is furthest from it.
    fn iterate(
        &mut self,
        machine: &mut Machine,
        from: &Point,
        step: &Step,
        weights: &ErrorWeights,
    ) -> Result<(), usize> {
        if self.is_stiff && !self.factor_at_start(machine, from, step.length) {
            return Err(machine.program.differential.min(from.state.len() - 1));
        }
        let goal = if self.is_stiff { NEWTON_GOAL } else { NEWTON_GOAL.min(weights.fixed_point / weights.relative) };
        let (mut last, mut iterations, mut slow, mut is_guess) = (f64::INFINITY, 0, 0, true);
        let times = each(|lane| step.time(NODES[lane]));
        loop {
            let state = |index: usize| match from.state[index] {
                0.0 if weights.is_opening && is_high_power(&self.stages[index]) => one_sided(&self.stages[index]),
                start => each(|node| start + self.stages[index][node]),
            };
            self.samples.evaluate(&machine.plan.rates, machine, times, state);
            self.record_history(machine, step);
            let is_waking = self.correct(machine, from, step.length, std::mem::take(&mut is_guess));
            let worst = self.worst_correction(from, weights, [goal, weights.of_rounding]).0;
            let contraction = worst / last;
            // A lag that is shorter than the step reads the last iterate, so the first proves nothing.
            let is_first = last.is_infinite() && !machine.program.delays.is_empty();
            let remaining = if last.is_finite() { (2.0 * contraction).clamp(LEAST_CONTRACTION, 1.0) } else { 1.0 };
            if worst * remaining <= 1.0 && !is_first {
                return Ok(());
            }
            // A chain of variables that start at zero takes an iteration for each link, and is all correction till then.
            let is_slow = !is_waking && contraction > SLOW_CONTRACTION;
            (iterations, slow) = (iterations + usize::from(!is_waking), slow + usize::from(is_slow));
            let is_last = !worst.is_finite() || iterations == MAX_ITERATIONS || slow == MAX_SLOW_ITERATIONS;
            if is_slow || is_last {
                // The iteration may have got as far as rounding lets it.
                let shares = [if is_last { NEWTON_GOAL } else { goal }, ITERATION_ROUNDING];
                let mut rest = self.worst_correction(from, weights, shares);
                if rest.0 > 1.0 && self.noise.is_empty() {
                    self.estimate_noise(machine, from, step);
                    rest = self.worst_correction(from, weights, shares);
                }
                if rest.0 <= 1.0 || is_last {
                    return if rest.0 <= 1.0 { Ok(()) } else { Err(rest.1) };
                }
            }
            last = if is_waking { f64::INFINITY } else { worst };
        }
    }

    /// Improves the stages, and leaves the corrections in `work`; `true` if a variable has just left zero.
    fn correct(&mut self, machine: &Machine, from: &Point, length: f64, is_guess: bool) -> bool {
        let mut is_waking = false;
        let shifts = each(|lane| EIGENVALUES[lane] / length);
        for index in 0..from.state.len() {
            let (mut residual, is_differential) =
                (self.rate(machine, index, from.state[index]), index < machine.program.differential);
            // A rate may be 0/0 or infinite at the start, where the first guess is. The speed on arrival stands in.
            if is_guess && !residual[STAGES].is_finite() {
                (residual, is_waking) = ([if is_differential { from.speeds[index] } else { 0.0 }; 8], true);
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
            self.lu.solve(&mut self.work);
            self.work.iter_mut().for_each(|parts| *parts = combine(&FROM_EIGENBASIS, *parts));
        }
        for ((stages, correction), start) in self.stages.iter_mut().zip(&self.work).zip(&from.state) {
            is_waking |= *start == 0.0 && stages[STAGES] == 0.0 && correction[STAGES].abs() > UNDERFLOW;
            *stages = each(|node| stages[node] + correction[node]);
        }
        is_waking
    }

    /// The greatest correction over these shares of the error allowed and of its rounding, and its variable.
    fn worst_correction(&self, from: &Point, weights: &ErrorWeights, shares: [f64; 2]) -> (f64, usize) {
        worst(self.work.iter().zip(&self.stages).enumerate().map(|(index, (correction, changes))| {
            let (allowed, rounding) = weights.of(from.state[index], changes, self.noise.get(index));
            largest(correction) / (shares[0] * allowed + shares[1] * rounding)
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

    /// Turns defects of the rates and residuals, in `work`, into the errors that they cause within a step.
    fn filter(&mut self, length: f64) {
        match self.is_stiff {
            true => self.lu.solve(&mut self.work),
            false => self.work.as_flattened_mut().iter_mut().for_each(|defect| *defect *= length / EIGENVALUES[0]),
        }
    }

    fn estimate_noise(&mut self, machine: &Machine, from: &Point, step: &Step) {
        let (program, tape) = (&machine.program, &machine.plan.rates);
        self.probe
            .evaluate(tape, machine, step.time(NODES[MIDDLE]), |index| from.state[index] + self.stages[index][MIDDLE]);
        let errors = self.probe.rounding_errors(tape, machine);
        let delayed: Vec<Lanes> = program.delays.iter().map(|[argument, _]| errors[*argument as usize]).collect();
        let kept = std::mem::replace(&mut self.work, program.rates.iter().map(|&slot| errors[slot as usize]).collect());
        self.filter(step.length);
        let mut filtered = self.work.clone();
        // A filter covers a part of the step. Noise goes on through the rest, into the variables that read a noisy one.
        for _ in 1..if self.is_stiff { NOISE_PARTS } else { 0 } {
            let shifts = each(|lane| EIGENVALUES[lane] / step.length);
            let carried = |(index, errors): (usize, &mut Lanes)| {
                *errors = if index < program.differential { product(errors, &shifts) } else { [0.0; 8] }
            };
            self.work.iter_mut().enumerate().for_each(carried);
            self.lu.solve(&mut self.work);
            filtered.iter_mut().zip(&self.work).for_each(|(sum, part)| *sum = each(|lane| sum[lane] + part[lane]));
        }
        self.work = kept;
        let noise = filtered.iter().chain(&delayed).map(|errors| NOISE_MARGIN * largest(errors));
        self.noise.extend(noise.map(|noise| if noise.is_finite() { noise } else { 0.0 }));
    }

    fn estimate_error(
        &mut self,
        machine: &mut Machine,
        from: &Point,
        step: &mut Step,
        weights: &ErrorWeights,
    ) -> (f64, usize) {
        let (program, times) = (&machine.program, each(|lane| step.time(CHECKS[lane])));
        self.samples
            .evaluate(&machine.plan.rates, machine, times, |index| step.curves[index].polynomial.values(&CHECKS));
        for (index, curve) in step.curves.iter().enumerate() {
            let rates = self.rate(machine, index, from.state[index]);
            let slopes = if index < program.differential { curve.polynomial.slopes(&CHECKS) } else { [0.0; 8] };
            self.work[index] = each(|check| rates[check] - slopes[check] / step.length);
        }
        self.filter(step.length);
        step.curves.iter_mut().zip(&self.work).for_each(|(curve, errors)| curve.error = largest(errors));
        let verdict = self.judge(machine, from, step, weights);
        // Rounding must not reject a step, nor keep the steps short for long.
        self.steps_without_noise = if self.noise.is_empty() { self.steps_without_noise + 1 } else { 0 };
        let is_due = verdict.0 > DOUBLING_ERROR && self.steps_without_noise > NOISE_INTERVAL;
        if !self.noise.is_empty() || verdict.0 <= 1.0 && !is_due {
            return verdict;
        }
        self.steps_without_noise = 0;
        self.estimate_noise(machine, from, step);
        self.judge(machine, from, step, weights)
    }

    fn judge(&self, machine: &mut Machine, from: &Point, step: &mut Step, weights: &ErrorWeights) -> (f64, usize) {
        let variables = step.curves.iter_mut().zip(&self.stages).enumerate().map(|(index, (curve, changes))| {
            let (allowed, rounding) = weights.of(from.state[index], changes, self.noise.get(index));
            curve.rate_noise = self.noise.get(index).copied().unwrap_or(0.0);
            (curve.noise, curve.unsolved) =
                (rounding, if self.is_stiff { NEWTON_GOAL / LEAST_CONTRACTION * allowed + rounding } else { 0.0 });
            weights.ratio(
                curve.error,
                from.state[index],
                curve.is_high_power,
                [allowed + from.unsolved[index], rounding],
            )
        });
        let Piece { arguments, errors, .. } = &mut machine.history.pending;
        let delayed = machine.program.delays.iter().zip(&*arguments).enumerate();
        worst(variables.chain(delayed.map(|(delay, ([argument, _], polynomial))| {
            let (values, exact) = (polynomial.values(&CHECKS), self.samples.0[*argument as usize]);
            let changes = polynomial.changes(&NODES);
            let (start, noise) = (polynomial.at(0.0), self.noise.get(from.state.len() + delay));
            let (allowed, rounding) = weights.of(start, &changes, noise);
            let error = largest(&each::<8>(|check| values[check] - exact[check]));
            errors[delay] = error + DEFECT_ROUNDING * largest(&changes);
            weights.ratio(error, start, is_high_power(&changes), [HISTORY_ERROR_SHARE * allowed, rounding])
        })))
    }

    fn factor_at_start(&mut self, machine: &Machine, from: &Point, length: f64) -> bool {
        if !std::mem::replace(&mut self.is_current, true) {
            self.probe.evaluate(&machine.plan.rates, machine, from.time.get(), |index| from.state[index]);
            return self.linearise(machine, length);
        }
        (self.factored / length - 1.0).abs() < REFACTOR_CHANGE || self.factor(machine, length)
    }

    fn linearise(&mut self, machine: &Machine, length: f64) -> bool {
        self.probe.differentiate(&machine.plan.rates, machine, 0, &mut self.jacobian);
        self.factor(machine, length)
    }

    fn factor(&mut self, machine: &Machine, length: f64) -> bool {
        let is_regular =
            self.lu.factor(&self.jacobian, machine.program.differential, each(|lane| EIGENVALUES[lane] / length));
        self.factored = if is_regular { length } else { 0.0 };
        is_regular
    }

    /// Whether an implicit step has followed the right solution, by the pivots of the real system along it. Leaves
    /// the Jacobian at its end.
    ///
    /// Two solutions of the algebraic equations meet only where one of their pivots is zero, so none may come near
    /// that. The other pivots have a negative product if a mode grows faster than the step can follow.
    pub fn follows_solution(&mut self, machine: &Machine, step: &Step) -> bool {
        let algebraic = step.curves.len() - machine.program.differential;
        let branch = self.lu.branch(algebraic);
        self.is_current = false;
        [0.5, 1.0].into_iter().skip(usize::from(algebraic == 0)).all(|fraction| {
            step.probe(&mut self.probe, &machine.plan.rates, machine, fraction);
            if !self.linearise(machine, step.length) {
                return false;
            }
            let moving = self.lu.pivots[algebraic..].iter().filter(|pivot| step.curves[pivot.row].change != 0.0);
            branch.continues_as(&self.lu.branch(algebraic))
                && moving.filter(|pivot| pivot.inverse[0] < 0.0).count() % 2 == 0
        })
    }

    /// The fastest decay or growth of a variable on its own, by the last Jacobian.
    pub fn stiffness(&self) -> f64 {
        let diagonal = |row| self.jacobian.row(row).iter().find(|(column, _)| *column == row);
        (0..self.jacobian.rows.len()).filter_map(diagonal).fold(0.0, |most, (_, entry)| entry.abs().max(most))
    }
}

/// The greatest of these ratios, and its index. NaN counts as infinite.
#[inline(always)]
fn worst(ratios: impl Iterator<Item = f64>) -> (f64, usize) {
    let ratios = ratios.map(|ratio| ratio.min(f64::INFINITY)).zip(0..);
    ratios.fold((0.0, 0), |worst, own| if own.0 > worst.0 { own } else { worst })
}
