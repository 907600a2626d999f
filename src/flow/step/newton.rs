//! A damped Newton's method for the algebraic equations.

use super::lu::{Branch, Lu};
use crate::flow::eval::{Jacobian, Machine, Probe, TIME, Tape, Value, jitter, within};
use crate::flow::lanes::{Lanes, largest};
use crate::flow::tolerances::{ERROR_MARGIN, MAX_ALGEBRAIC_ITERATIONS, VALUE_ROUNDING};

pub(super) struct Newton<'a> {
    pub machine: &'a mut Machine,
    /// It gives the residuals.
    pub tape: Tape,
    pub probe: Probe,
    pub lu: Lu,
}

impl<'a> Newton<'a> {
    pub fn new(machine: &'a mut Machine, tape: Tape) -> Self {
        Self { machine, tape, probe: Probe::default(), lu: Lu::default() }
    }

    pub fn measure(&mut self, unknown: impl Fn(usize) -> Value) {
        let machine = &*self.machine;
        let state =
            |index: usize| index.checked_sub(machine.program.differential).map_or(machine.state(index), &unknown);
        self.probe.measure(&self.tape, machine, machine.get(TIME), state);
    }

    fn evaluate(&mut self, guess: &[f64]) {
        self.measure(|at| Value::new(guess[at], f64::EPSILON * guess[at].abs()));
    }

    /// Factors the Jacobian at `guess`; `None` if it is singular.
    pub fn linearise(&mut self, guess: &[f64]) -> Option<Branch> {
        self.evaluate(guess);
        let mut jacobian = Jacobian::default();
        self.probe.differentiate(&self.tape, self.machine, self.machine.program.differential, &mut jacobian);
        self.lu.factor(&jacobian, 0, [0.0; 8]).then(|| self.branch())
    }

    /// The branch on which the equations were last linearised.
    pub fn branch(&self) -> Branch {
        let switches = self.tape.nodes.iter().filter(|(_, node)| node.is_held());
        let switches = switches.map(|(slot, _)| (self.probe.values[*slot as usize] + 0.0).to_bits()).collect();
        Branch { switches, ..self.lu.branch(self.lu.pivots.len()) }
    }

    /// What cancels this part of each residual, by the last Jacobian.
    fn cancel(&mut self, part: impl Fn(usize, &Probe) -> Lanes) -> Vec<Lanes> {
        let residuals = &self.machine.program.rates[self.machine.program.differential..];
        let mut vector: Vec<Lanes> = residuals.iter().map(|&slot| part(slot as usize, &self.probe)).collect();
        self.lu.solve(&mut vector);
        vector
    }

    fn correction(&mut self) -> Vec<f64> {
        self.cancel(|slot, probe| [probe.values[slot]; 8]).iter().map(|lanes| lanes[0]).collect()
    }

    /// How far the noise of the residuals could move each unknown.
    fn noise(&mut self, guess: &[f64]) -> Vec<f64> {
        let effects = self.cancel(|slot, probe| jitter(slot, 2.0 * probe.noise[slot]));
        effects.iter().zip(guess).map(|(effect, value)| VALUE_ROUNDING * value.abs() + largest(effect)).collect()
    }

    /// How fast the unknowns change at the solution `at`, given the `rates` of the other variables.
    pub fn speeds(&mut self, at: &[f64], rates: &[Value]) -> Option<Vec<f64>> {
        self.linearise(at)?;
        let rate = |index: usize| rates.get(index).map_or(0.0, |rate| rate.number);
        self.probe.slope(&self.tape, self.machine, [TIME; 2], 1.0, rate);
        Some(self.cancel(|slot, probe| [probe.slopes[slot]; 8]).iter().map(|lanes| lanes[0]).collect())
    }

    /// Gives up at an iterate whose pivots it does not `allow`.
    pub fn solve(&mut self, mut guess: Vec<f64>, mut allow: impl FnMut(&Branch) -> bool) -> Option<Vec<Value>> {
        let length = |vector: &[f64]| vector.iter().map(|entry| entry.abs()).sum::<f64>();
        for _ in 0..MAX_ALGEBRAIC_ITERATIONS {
            self.linearise(&guess).filter(&mut allow)?;
            let (correction, noise) = (self.correction(), self.noise(&guess));
            let moved =
                |share: f64| guess.iter().zip(&correction).map(|(value, by)| value + share * by).collect::<Vec<_>>();
            if correction.iter().zip(&noise).all(|(by, noise)| within(*by, 2.0 * noise)) {
                // A residue of rounding would have a sign.
                let cleared =
                    |(number, noise)| Value::solved(if within(number, noise) { 0.0 } else { number }, noise, 0.0);
                return Some(moved(1.0).into_iter().zip(noise).map(cleared).collect());
            }
            // Go only as far as makes the next correction smaller (Deuflhard's natural monotonicity test).
            let allowed = length(&correction).max(ERROR_MARGIN * length(&noise));
            guess = (0..=f64::MANTISSA_DIGITS as i32).map(|halvings| moved(0.5f64.powi(halvings))).find(|trial| {
                self.evaluate(trial);
                length(&self.correction()) < allowed
            })?;
        }
        None
    }
}
