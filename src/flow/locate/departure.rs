//! Where a zero-crossing function goes from zero: the sign of its first derivative that is not zero.

use crate::flow::eval::{Kind, Machine, Probe, Sign, TIME, Value, within};
use crate::flow::step::{Integrator, Point};
use crate::flow::tolerances::*;

#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Departure {
    pub sign: Sign,
    /// It first goes the other way, but by less than its noise.
    pub hides_return: bool,
}

/// The sign with which each of these functions first moves by more than its noise, with every sign held; zero if it
/// does not. The machine shows `point`.
pub(in crate::flow) fn departure_signs(
    indices: &[usize],
    machine: &mut Machine,
    point: &Point,
    (integrator, probe): (&mut Integrator, &mut Probe),
) -> Vec<Departure> {
    let options = integrator.options;
    let shortest = DEPARTURE_SHIFT * options.resolution(point.time).max(DRIFT * options.grid);
    // A stiff rate magnifies the error of its variables, so there a slope must stand out from that.
    let error = if integrator.is_stiff() { options.relative() } else { 0.0 };
    let mut rates = Vec::new();
    if indices.iter().any(|&index| machine.program.is_carried(index)) {
        let state = |index: usize| {
            let number = point.state[index];
            Value { number, noise: machine.state(index).noise + error * number.abs() }
        };
        probe.measure(&machine.plan.rates, machine, Value { number: point.time.get(), ..machine.get(TIME) }, state);
        rates.extend(machine.program.rates.iter().map(|&slot| probe.get(slot)));
    }
    // The sign of the slope, if within the `horizon` it would move the function by more than its noise.
    let by_slope = |index: usize, horizon: f64, machine: &Machine, probe: &mut Probe| {
        let (tape, sides) = (machine.tape_of(index), machine.program.crossings[index].sides);
        if tape.inputs.iter().any(|(index, _)| *index >= machine.program.differential) {
            return Sign::Zero;
        }
        // On a turning point the slope is an accident of rounding, so it must also hold a little further on.
        let [further, here] = [shortest, 0.0].map(|shift| {
            let state = |index: usize| point.state[index] + if shift > 0.0 { shift * rates[index].number } else { 0.0 };
            probe.evaluate(tape, machine, point.time.after(shift), state);
            probe.slope(tape, machine, sides, 1.0, |index| rates[index].number)
        });
        let state = |index: usize| Value {
            number: point.state[index],
            noise: machine.state(index).noise + horizon * rates[index].noise,
        };
        probe.measure(tape, machine, Value { number: point.time.get(), ..machine.get(TIME) }, state);
        let has_moved = has_moved(index, here * horizon, machine, probe);
        if has_moved && Sign::of(here) == Sign::of(further) && !here.is_nan() { Sign::of(here) } else { Sign::Zero }
    };
    let steep = |&index: &usize| by_slope(index, DEPARTURE_SHIFT * shortest, machine, probe);
    let mut signs: Vec<Sign> = indices.iter().map(steep).collect();
    let is_tried = signs.contains(&Sign::Zero);
    if is_tried {
        integrator.trial(|trial| by_steps(indices, &mut signs, machine, point.clone(), (trial, probe), shortest));
    }
    let departure = |(&index, sign): (&usize, Sign)| {
        // The history has no bound on the error of its slope.
        let reads_history = || machine.tape_of(index).nodes.iter().any(|(_, node)| matches!(node.kind, Kind::Past(_)));
        let hides_return = is_tried
            && !reads_history()
            && sign.is_a_side()
            && by_slope(index, options.grid, machine, probe) == sign.opposite();
        Departure { sign, hides_return }
    };
    indices.iter().zip(signs).map(departure).collect()
}

/// Whether a change in a function is more than its noise, at the instant and where it was last measured.
fn has_moved(index: usize, change: f64, machine: &Machine, probe: &Probe) -> bool {
    let noise = probe.difference(machine.program.crossings[index].sides).noise.max(machine.difference(index).noise);
    !within(change, 2.0 * noise + machine.states[index].residual)
}

/// Follows the flow for a few steps, and looks along each at ever longer times.
fn by_steps(
    indices: &[usize],
    signs: &mut [Sign],
    machine: &mut Machine,
    mut point: Point,
    (integrator, probe): (&mut Integrator, &mut Probe),
    mut elapsed: f64,
) {
    let (start, horizon) = (point.time, DEPARTURE_GRID_STEPS * integrator.options.grid);
    let mut errors = vec![0.0; point.state.len()];
    for _ in 0..MAX_DEPARTURE_STEPS {
        let before = point.time.since(start);
        if before >= horizon || !signs.contains(&Sign::Zero) {
            break;
        }
        if integrator.propose(machine, &point, horizon, f64::INFINITY) != Ok(true) {
            break;
        }
        let (step, mut fraction) = (&integrator.step, 0.0);
        while fraction < 1.0 {
            fraction = ((elapsed - before) / step.length).min(1.0);
            elapsed *= if fraction < 1.0 { DEPARTURE_GROWTH } else { 1.0 };
            for (&index, sign) in indices.iter().zip(signs.iter_mut()).filter(|(_, sign)| **sign == Sign::Zero) {
                let (tape, origin) = (machine.tape_of(index), machine.difference(index).number);
                step.measure(probe, tape, machine, fraction, |index| {
                    machine.state(index).noise + errors[index] + step.curves[index].uncertainty(fraction)
                });
                let size = probe.size(machine.program.crossings[index].sides);
                if size != origin && has_moved(index, size - origin, machine, probe) {
                    *sign = Sign::of(size - origin);
                }
            }
        }
        integrator.accept(&mut point, 1.0);
        errors.iter_mut().zip(&point.noise).for_each(|(sum, own)| *sum += own);
    }
    machine.history.pending.arguments.clear();
}
