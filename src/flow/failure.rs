//! Say why the flow cannot go on.

use super::eval::{Machine, Slot, TIME, Tape, source_of};
use super::step::{Integrator, Point};
use super::tolerances::OVERFLOW;
use crate::expr::Exact;
use crate::model::{Halt, ModelPath, Outcome};

/// No step is possible from `point`, at which the machine shows the rates, and this node of them is `singular`.
pub(super) fn explain(machine: &Machine, point: &Point, integrator: &Integrator, singular: Option<Slot>) -> Box<Halt> {
    let (program, now) = (&machine.program, Exact(point.time.get()));
    let halt = |message: String, path: ModelPath| Halt::new(Outcome::NotConverged, message).about(path);
    let stop = |cause: String, path| halt(format!("the flow cannot go on at time {now}: {cause}"), path);
    let part = |index: usize| program.rate_parts.get(index).copied();
    let path = |index: usize| part(index).map(|part| program.parts[part].path.clone()).unwrap_or_default();
    let variable = |slot: Slot| program.variables.get(slot.checked_sub(TIME + 1)? as usize);
    let subject = |index: usize| match program.flowing.get(index).map(|&slot| variable(slot)) {
        Some(Some(name)) if index < program.differential => format!("the rate of `{name}`"),
        Some(Some(name)) => format!("the equation for `{name}`"),
        Some(None) => "a propensity".into(),
        None => "the argument of a `delay`".into(),
    };

    let is_overflowing = |&index: &usize| {
        let (value, speed) = (point.state[index], point.speeds[index]);
        // The speed of an algebraic variable is also huge at a fold.
        let size = if index < program.differential { value.abs().max(speed.abs()) } else { value.abs() };
        value.signum() == speed.signum() && size > OVERFLOW && value.is_finite()
    };
    if let Some(index) = (0..point.state.len()).find(is_overflowing) {
        let (name, value) = (program.name(program.flowing[index]), point.state[index]);
        return match value / point.speeds[index] < integrator.options.resolution(point.time) {
            true => halt(format!("the solution blows up at time {now}: `{name}` becomes infinite"), path(index)),
            false => stop(format!("`{name}` is {value:.1e}, and it or its rate overflows"), path(index)),
        };
    }

    let results = || program.rates.iter().chain(program.delays.iter().map(|[argument, _]| argument));
    if let Some((index, &result)) = results().enumerate().find(|(_, slot)| !machine.get(**slot).number.is_finite()) {
        let slot = origin(machine, result);
        let undefined =
            |text: &str| format!("`{text}` is {}, so {} is undefined", Exact(machine.get(slot).number), subject(index));
        return match (source_of(slot, &program.parts, part(index)), variable(slot)) {
            (Some(source), _) => stop(undefined(&source.text), source.path.clone()),
            (_, Some(name)) => stop(undefined(name), path(index)),
            _ => stop(format!("{} is {}", subject(index), Exact(machine.get(result).number)), path(index)),
        };
    }

    let source = singular.and_then(|slot| {
        let reads =
            |&result: &Slot| Tape::new(program, &machine.values, [result]).nodes.iter().any(|own| own.0 == slot);
        source_of(slot, &program.parts, results().position(reads).and_then(part))
    });
    let index = integrator.culprit;
    let cause = format!("no step is short enough to follow {}", subject(index));
    match source {
        Some(own) => stop(format!("`{}` has a pole there, or is undefined beyond", own.text), own.path.clone()),
        None if (program.differential..point.state.len()).contains(&index) => {
            stop(format!("{cause}; it may be singular there, where its solution ends or branches"), path(index))
        }
        None => stop(cause, path(index)),
    }
}

/// The node that first turns finite operands into what makes this one infinite or undefined.
fn origin(machine: &Machine, mut slot: Slot) -> Slot {
    let operands = |slot: Slot| machine.program.nodes[slot as usize].operands_taken(&machine.values);
    while let Some(&operand) = operands(slot).iter().find(|&&operand| !machine.get(operand).number.is_finite()) {
        slot = operand;
    }
    slot
}
