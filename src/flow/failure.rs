//! Say why the flow cannot go on.

use super::eval::{Machine, Slot};
use super::step::{Integrator, Point};
use super::tolerances::OVERFLOW;
use crate::expr::Exact;
use crate::model::{Halt, Outcome};

/// No step is possible from `point`, at which the machine shows the rates, and this node of them is `singular`.
pub(super) fn explain(machine: &Machine, point: &Point, integrator: &Integrator, singular: Option<Slot>) -> Box<Halt> {
    let (program, now) = (&machine.program, Exact(point.time.get()));
    let halt = |message: String, path: &str| Halt::new(Outcome::NotConverged, message).about(path);
    let part =
        |index: usize| match program.flowing.get(index).and_then(|&slot| program.variables.get(slot as usize - 1)) {
            Some(name) if index < program.differential => (format!("the rate of `{name}`"), format!("rates/{name}")),
            Some(name) => (format!("the equation for `{name}`"), format!("algebraic/{name}")),
            None if index < program.flowing.len() => ("a propensity".into(), "reactions".into()),
            None => ("the argument of a `delay`".into(), String::new()),
        };

    let is_overflowing = |&index: &usize| {
        let (value, speed) = (point.state[index], point.speeds[index]);
        // The speed of an algebraic variable is also huge at a fold.
        let size = if index < program.differential { value.abs().max(speed.abs()) } else { value.abs() };
        value.signum() == speed.signum() && size > OVERFLOW && value.is_finite()
    };
    if let Some(index) = (0..point.state.len()).find(is_overflowing) {
        let (name, value) = (program.name(program.flowing[index]), point.state[index]);
        let message = match value / point.speeds[index] < integrator.options.resolution(point.time) {
            true => format!("the solution blows up at time {now}: `{name}` becomes infinite"),
            false => {
                format!("the flow cannot go on at time {now}: `{name}` is {value:.1e}, and it or its rate overflows")
            }
        };
        return halt(message, &part(index).1);
    }

    let results = program.rates.iter().chain(program.delays.iter().map(|[argument, _]| argument));
    let undefined = results.enumerate().find(|(_, slot)| !machine.get(**slot).number.is_finite());
    let (subject, path) = part(undefined.map_or(integrator.culprit, |(index, _)| index));
    let culprit = undefined.map(|(_, &slot)| origin(machine, slot)).or(singular);
    let source = culprit.and_then(|slot| Some((program.source_of(slot)?, machine.get(slot).number)));
    let (cause, path) = match (source, undefined) {
        (Some((source, value)), Some(_)) => {
            (format!("`{}` is {}, so {subject} is undefined", source.text, Exact(value)), &*source.path)
        }
        (None, Some((_, &slot))) => (format!("{subject} is {}", Exact(machine.get(slot).number)), &*path),
        (Some((source, _)), None) => {
            (format!("`{}` has a pole there, or is undefined beyond", source.text), &*source.path)
        }
        (None, None) if (program.differential..point.state.len()).contains(&integrator.culprit) => {
            (format!("{subject} is singular there, so its solution may end or branch"), &*path)
        }
        (None, None) => (format!("no step is short enough to follow {subject}"), &*path),
    };
    halt(format!("the flow cannot go on at time {now}: {cause}"), path)
}

/// The node that first turns finite operands into what makes this one infinite or undefined.
fn origin(machine: &Machine, mut slot: Slot) -> Slot {
    let operands = |slot: Slot| machine.program.nodes[slot as usize].operands_taken(&machine.values);
    while let Some(&operand) = operands(slot).iter().find(|&&operand| !machine.get(operand).number.is_finite()) {
        slot = operand;
    }
    slot
}
