//! Make the algebraic variables consistent at an instant.

use super::continuation::continuation;
use super::newton::Newton;
use crate::expr::Exact;
use crate::flow::eval::{Machine, Slot, TIME, Tape, Value};
use crate::flow::tolerances::{FIRST_GUESS_NUDGES, MAX_ALGEBRAIC_ITERATIONS, NUDGE_SPREAD};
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
        let mut newton = Newton::new(machine, tape);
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
