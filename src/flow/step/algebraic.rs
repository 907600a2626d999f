//! Make the algebraic variables consistent at an instant.

use super::continuation::continuation;
use super::newton::Newton;
use crate::expr::Exact;
use crate::flow::eval::{Machine, Slot, TIME, Tape, Value};
use crate::flow::tolerances::{FIRST_GUESS_NUDGES, MAX_ALGEBRAIC_ITERATIONS, NUDGE_SPREAD, SETTLING_ROUNDS};
use crate::model::{Halt, Outcome, Running, Section};

/// Brings every node up to date, solving for the algebraic variables if a residual has changed. A solution may flip
/// a switch in the residuals, and so call for another.
pub(in crate::flow) fn settle(machine: &mut Machine) -> Running {
    machine.propagate();
    if !machine.program.has_algebraic() {
        return Ok(());
    }
    for round in 0..MAX_ALGEBRAIC_ITERATIONS {
        if !machine.unsolved {
            machine.when_solved.clone_from(&machine.values);
            return Ok(());
        }
        // Solutions that keep flipping switches may be going round in a circle.
        let held = (round != SETTLING_ROUNDS).then(|| solve(machine)).flatten();
        let Some(solution) = held.or_else(|| solve_across_switches(machine)).or_else(|| solve(machine)) else {
            break;
        };
        let has_moved = solution.iter().any(|(slot, value)| value.differs(machine.get(*slot)));
        solution.iter().for_each(|&(slot, value)| machine.put(slot, value));
        machine.propagate();
        machine.unsolved = has_moved;
    }
    let unknowns = &machine.program.flowing[machine.program.differential..];
    let names: Vec<&str> = unknowns.iter().take(8).map(|&slot| &**machine.program.name(slot)).collect();
    let message = format!(
        "at time {}, no solution was found of the algebraic equations for `{}`; they may have none near the last \
         values, or not determine these variables (an index above 1)",
        Exact(machine.get(TIME).number),
        names.join("`, `")
    );
    Err(Halt::new(Outcome::NotConverged, message).about(Section::Algebraic.at(names[0])))
}

/// The solution that the last one turns into, or if that ends on the way, one near it. Every sign is held.
pub(in crate::flow) fn solve(machine: &mut Machine) -> Option<Vec<(Slot, Value)>> {
    let last = unknowns(machine);
    let solution = continuation(machine, &last).or_else(|| from_guess(with_signs_held(machine), &last))?;
    Some(named(machine, solution))
}

/// A solution for which each switch that reads the unknowns follows them, since the branches held may have none.
fn solve_across_switches(machine: &mut Machine) -> Option<Vec<(Slot, Value)>> {
    let (program, last) = (machine.program.clone(), unknowns(machine));
    let residuals = program.rates[program.differential..].iter().copied();
    let tape = Tape::through(&program, None, residuals, |slot| program.links.implicit[slot]);
    // The old solution is no start for a continuation to this one.
    machine.when_solved.clear();
    let solution = from_guess(Newton::new(machine, tape), &last)?;
    Some(named(machine, solution))
}

/// How fast the algebraic variables change, given the `rates` of the others; NaN where the equations are singular.
pub(in crate::flow) fn algebraic_speeds(machine: &mut Machine, rates: &[Value]) -> Vec<f64> {
    let at = unknowns(machine);
    let speeds = machine.program.has_algebraic().then(|| with_signs_held(machine).speeds(&at, rates));
    speeds.flatten().unwrap_or_else(|| vec![f64::NAN; at.len()])
}

fn with_signs_held(machine: &mut Machine) -> Newton<'_> {
    let program = &machine.program;
    let tape = Tape::new(program, &machine.values, program.rates[program.differential..].iter().copied());
    Newton::new(machine, tape)
}

fn from_guess(mut newton: Newton, guess: &[f64]) -> Option<Vec<Value>> {
    FIRST_GUESS_NUDGES.into_iter().find_map(|nudge| {
        let nudged = |(index, &value): (usize, &f64)| {
            let value = if value.is_finite() { value } else { 0.0 };
            value + nudge * (1.0 + NUDGE_SPREAD * index as f64) * value.abs().max(1.0)
        };
        newton.solve(guess.iter().enumerate().map(nudged).collect(), |_| true)
    })
}

fn unknowns(machine: &Machine) -> Vec<f64> {
    (machine.program.differential..machine.program.flowing.len()).map(|index| machine.state(index).number).collect()
}

fn named(machine: &Machine, solution: Vec<Value>) -> Vec<(Slot, Value)> {
    machine.program.flowing[machine.program.differential..].iter().copied().zip(solution).collect()
}
