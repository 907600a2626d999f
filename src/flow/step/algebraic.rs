//! Make the algebraic variables consistent at an instant: by a damped Newton's method, and after a jump by
//! continuation, which keeps them on their branch (Allgower and Georg, Numerical Continuation Methods, chapter 1).

use super::lu::{Branch, Lu};
use crate::expr::Exact;
use crate::flow::eval::{Jacobian, Kind, Machine, Node, Probe, Slot, TIME, Tape, Value, jitter, within};
use crate::flow::lanes::{Lanes, largest};
use crate::flow::tolerances::*;
use crate::model::{Halt, Outcome, Running};

/// Brings every node up to date, solving for the algebraic variables if a residual has changed. A solution may flip
/// a switch in the residuals, and so call for another.
pub(in crate::flow) fn settle(machine: &mut Machine) -> Running {
    machine.propagate();
    if !machine.program.has_algebraic() {
        return Ok(());
    }
    for _ in 0..MAX_ALGEBRAIC_ITERATIONS {
        if !machine.unsolved {
            machine.when_solved.clone_from(&machine.values);
            return Ok(());
        }
        let Some(mut solution) = solve(machine) else { break };
        solution.retain(|(slot, value)| value.differs(machine.get(*slot)));
        solution.iter().for_each(|&(slot, value)| machine.put(slot, value));
        machine.propagate();
        machine.unsolved = !solution.is_empty();
    }
    let unknowns = &machine.program.flowing[machine.program.differential..];
    let names: Vec<&str> = unknowns.iter().take(8).map(|&slot| &**machine.program.name(slot)).collect();
    let message = format!(
        "at time {}, no solution was found of the algebraic equations for `{}`; they may have none near the last \
         values, or not determine these variables (an index above 1)",
        Exact(machine.get(TIME).number),
        names.join("`, `")
    );
    Err(Halt::new(Outcome::NotConverged, message).about(format!("algebraic/{}", names[0])))
}

/// The solution that the last one turns into, or if that ends on the way, one near it. Every sign is held.
pub(in crate::flow) fn solve(machine: &mut Machine) -> Option<Vec<(Slot, Value)>> {
    let (program, first) = (machine.program.clone(), machine.program.differential);
    let last: Vec<f64> = program.flowing[first..].iter().map(|&slot| machine.get(slot).number).collect();
    let solution = continuation(machine, &last).or_else(|| {
        let tape = Tape::new(&program, &machine.values, program.rates[first..].iter().copied());
        let mut newton = Newton { machine, tape, probe: Probe::default(), lu: Lu::default() };
        FIRST_GUESS_NUDGES.into_iter().find_map(|nudge| {
            let nudged = |(index, &value): (usize, &f64)| {
                let value = if value.is_finite() { value } else { 0.0 };
                value + nudge * (1.0 + NUDGE_SPREAD * index as f64) * value.abs().max(1.0)
            };
            newton.solve(last.iter().enumerate().map(nudged).collect())
        })
    })?;
    Some(program.flowing[first..].iter().copied().zip(solution).collect())
}

/// Follows the solution `last` while each variable that has jumped is ramped to its new value. So is each node that
/// has jumped since a switch has.
fn continuation(machine: &mut Machine, last: &[f64]) -> Option<Vec<Value>> {
    let (program, new) = (machine.program.clone(), machine.values.clone());
    let old = Some(std::mem::take(&mut machine.when_solved)).filter(|old| !old.is_empty())?;
    let is_switch =
        |slot: usize| program.nodes[slot].is_held() || [old[slot], new[slot]].iter().all(|own| own * own == own.abs());
    let has_jumped = |slot: usize| (new[slot] - old[slot]).is_normal() && !is_switch(slot);
    let is_given = |slot: usize| program.nodes[slot].kind == Kind::Given;
    let residuals = program.rates[program.differential..].iter().copied();
    let tape = Tape::through(&program, &new, residuals, |slot| {
        program.links.moving[slot] || has_jumped(slot) && !is_given(slot)
    });

    let ramped: Vec<usize> = (1..=program.variables.len()).filter(|&slot| has_jumped(slot)).collect();
    let mut start = new.clone();
    ramped
        .iter()
        .copied()
        .chain(tape.nodes.iter().map(|(slot, _)| *slot as usize))
        .for_each(|slot| start[slot] = old[slot]);
    let jump = |(slot, node): &(Slot, Node)| old[*slot as usize] - node.value(node.read(&start), machine.now());
    let jumps: Vec<f64> = tape.nodes.iter().map(jump).map(|jump| if jump.is_finite() { jump } else { 0.0 }).collect();
    let ramp_to = |newton: &mut Newton, share: f64| {
        ramped.iter().for_each(|&slot| newton.machine.values[slot] = (1.0 - share) * old[slot] + share * new[slot]);
        newton.tape.offsets = jumps.iter().map(|jump| (1.0 - share) * jump).collect();
    };
    let found = Newton { machine, tape, probe: Probe::default(), lu: Lu::default() }.follow(last.to_vec(), ramp_to);
    machine.values = new;
    found
}

struct Newton<'a> {
    machine: &'a mut Machine,
    tape: Tape,
    probe: Probe,
    lu: Lu,
}

impl Newton<'_> {
    fn follow(&mut self, mut guess: Vec<f64>, ramp_to: impl Fn(&mut Self, f64)) -> Option<Vec<Value>> {
        ramp_to(self, 0.0);
        let is_negative = self.linearise(&guess)?.is_negative;
        let (mut done, mut stride) = (0.0, 1.0f64);
        for _ in 0..MAX_CONTINUATION_STEPS {
            let share = (done + stride).min(1.0);
            ramp_to(self, share);
            match self.correct(&guess, is_negative) {
                Some(solution) if share == 1.0 => return Some(solution),
                Some(solution) => {
                    guess = solution.iter().map(|value| value.number).collect();
                    (done, stride) = (share, stride * CONTINUATION_GROWTH);
                }
                None if stride > f64::EPSILON => stride /= 2.0,
                None => break,
            }
        }
        None
    }

    /// The solution from `guess`, if no fold and no pole lies between the two.
    fn correct(&mut self, guess: &[f64], is_negative: bool) -> Option<Vec<Value>> {
        let branch = self.linearise(guess).filter(|branch| branch.is_negative == is_negative)?;
        let solution = self.solve(guess.to_vec()).filter(|_| branch.continues_as(&self.lu.branch(guess.len())))?;
        self.measure(|at| Value::new(guess[at], (solution[at].number - guess[at]).abs() / ARMED));
        self.tape.singular(|slot| self.probe.get(slot)).is_none().then_some(solution)
    }

    fn measure(&mut self, unknown: impl Fn(usize) -> Value) {
        let machine = &*self.machine;
        let state =
            |index: usize| index.checked_sub(machine.program.differential).map_or(machine.state(index), &unknown);
        self.probe.measure(&self.tape, machine, machine.get(TIME), state);
    }

    fn evaluate(&mut self, guess: &[f64]) {
        self.measure(|at| Value::new(guess[at], f64::EPSILON * guess[at].abs()));
    }

    /// Factors the Jacobian at `guess`; `None` if it is singular.
    fn linearise(&mut self, guess: &[f64]) -> Option<Branch> {
        self.evaluate(guess);
        let mut jacobian = Jacobian::default();
        self.probe.differentiate(&self.tape, self.machine, self.machine.program.differential, &mut jacobian);
        self.lu.factor(&jacobian, 0, [0.0; 8]).then(|| self.lu.branch(guess.len()))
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

    fn solve(&mut self, mut guess: Vec<f64>) -> Option<Vec<Value>> {
        let length = |vector: &[f64]| vector.iter().map(|entry| entry.abs()).sum::<f64>();
        for _ in 0..MAX_ALGEBRAIC_ITERATIONS {
            self.linearise(&guess)?;
            let (correction, noise) = (self.correction(), self.noise(&guess));
            let moved =
                |share: f64| guess.iter().zip(&correction).map(|(value, by)| value + share * by).collect::<Vec<_>>();
            if correction.iter().zip(&noise).all(|(by, noise)| within(*by, 2.0 * noise)) {
                let solution = moved(1.0).into_iter().zip(noise);
                return Some(solution.map(|(number, noise)| Value::new(number, noise)).collect());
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
