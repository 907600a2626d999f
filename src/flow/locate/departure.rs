//! Where a zero-crossing function goes from zero: the sign of its first derivative that is not zero.

use crate::flow::eval::{Kind, Machine, Probe, Sign, TIME, Value, within};
use crate::flow::step::{Integrator, Point, algebraic_speeds};
use crate::flow::tolerances::*;

#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Departure {
    /// The sign with which it first moves by more than its noise; zero if it does not.
    pub sign: Sign,
    /// It first goes the other way, but by less than its noise.
    pub hides_return: bool,
}

/// How each of these functions leaves the `point` that the machine shows, with every sign held.
pub(in crate::flow) fn departure_signs(
    indices: &[usize],
    machine: &mut Machine,
    point: &Point,
    integrator: &mut Integrator,
    probe: &mut Probe,
) -> Vec<Departure> {
    let shift = DEPARTURE_SHIFT * integrator.options.least_wait(point.time);
    let mut start = Start { machine, point, probe, shift, rates: Vec::new() };
    if indices.iter().any(|&index| start.machine.program.is_carried(index)) {
        // A stiff rate magnifies the error of its variables, so there a slope must stand out from that.
        start.measure_rates(if integrator.is_stiff() { integrator.options.relative() } else { 0.0 });
    }
    let by_slope = |&index: &usize| {
        // An algebraic equation may be on a kink, where it has no one derivative.
        let sign = if start.is_algebraic(index) { Sign::Zero } else { start.by_slope(index, DEPARTURE_SHIFT * shift) };
        Departure { sign, hides_return: false }
    };
    let mut departures: Vec<Departure> = indices.iter().map(by_slope).collect();
    if departures.iter().any(|own| own.sign == Sign::Zero) {
        integrator.trial(|trial| start.by_steps(indices, &mut departures, trial));
        for (&index, own) in indices.iter().zip(&mut departures).filter(|(_, own)| own.sign.is_a_side()) {
            // The slopes of the history and of algebraic variables have no bound on their error.
            let nodes = &start.machine.tape_of(index).nodes;
            let is_bounded =
                !start.is_algebraic(index) && !nodes.iter().any(|(_, node)| matches!(node.kind, Kind::Past(_)));
            let horizon = integrator.options.grid * if is_bounded { FAR_HORIZON } else { 1.0 };
            own.hides_return = start.by_slope(index, horizon) == own.sign.opposite();
        }
    }
    departures
}

struct Start<'a> {
    machine: &'a mut Machine,
    point: &'a Point,
    probe: &'a mut Probe,
    /// The shortest time after which a function is looked at.
    shift: f64,
    rates: Vec<Value>,
}

impl Start<'_> {
    /// Takes the rates, with this relative error in the variables.
    fn measure_rates(&mut self, error: f64) {
        let (machine, point) = (&*self.machine, self.point);
        let time = machine.get(TIME).moved_to(point.time.get());
        self.probe.measure(&machine.plan.rates, machine, time, |index| {
            Value::new(point.state[index], machine.state(index).noise + error * point.state[index].abs())
        });
        self.rates
            .extend(machine.program.rates[..machine.program.differential].iter().map(|&slot| self.probe.get(slot)));
        let speeds = algebraic_speeds(self.machine, &self.rates);
        self.rates.extend(speeds.into_iter().map(Value::exact));
    }

    fn is_algebraic(&self, index: usize) -> bool {
        self.machine.tape_of(index).inputs.iter().any(|(index, _)| *index >= self.machine.program.differential)
    }

    /// The sign of a function's slope, if within the `horizon` that would move it by more than its noise.
    fn by_slope(&mut self, index: usize, horizon: f64) -> Sign {
        let (machine, point, rates) = (&*self.machine, self.point, &self.rates);
        let (tape, sides) = (machine.tape_of(index), machine.program.crossings[index].sides);
        // On a turning point the slope is an accident of rounding, so it must also hold a little further on.
        let ahead = |index: usize| point.state[index] + self.shift * rates[index].number;
        self.probe.evaluate(tape, machine, point.time.after(self.shift), ahead);
        let further = self.probe.slope(tape, machine, sides, 1.0, |index| rates[index].number);
        let time = Value::new(point.time.get(), machine.get(TIME).noise + horizon * f64::EPSILON);
        self.probe.measure(tape, machine, time, |index| {
            Value::new(
                point.state[index],
                machine.state(index).noise + horizon * (rates[index].noise + f64::EPSILON * rates[index].number.abs()),
            )
        });
        let slope = self.probe.slope(tape, machine, sides, 1.0, |index| rates[index].number);
        let is_steady = Sign::of(slope).is_a_side() && Sign::of(slope) == Sign::of(further);
        if is_steady && self.is_beyond_noise(index, slope * horizon) { Sign::of(slope) } else { Sign::Zero }
    }

    /// Whether a change in a function is more than its noise, at the instant and where it was last measured.
    fn is_beyond_noise(&self, index: usize, change: f64) -> bool {
        let measured = self.probe.difference(self.machine.program.crossings[index].sides);
        let noise = measured.noise.max(self.machine.difference(index).noise);
        !within(change, 2.0 * noise + self.machine.states[index].residual)
    }

    /// Follows the flow for a few steps, and looks along each at ever longer times.
    fn by_steps(&mut self, indices: &[usize], departures: &mut [Departure], integrator: &mut Integrator) {
        let (mut point, mut elapsed) = (self.point.clone(), self.shift);
        let horizon = DEPARTURE_GRID_STEPS * integrator.options.grid;
        let mut errors: Vec<f64> = (0..point.state.len()).map(|index| self.machine.state(index).noise).collect();
        for _ in 0..MAX_DEPARTURE_STEPS {
            let before = point.time.since(self.point.time);
            let is_open = before < horizon && departures.iter().any(|own| own.sign == Sign::Zero);
            if !is_open || integrator.propose(self.machine, &point, horizon, f64::INFINITY) != Ok(true) {
                break;
            }
            let (step, mut fraction) = (&integrator.step, 0.0);
            while fraction < 1.0 {
                fraction = ((elapsed - before) / step.length).min(1.0);
                elapsed *= if fraction < 1.0 { DEPARTURE_GROWTH } else { 1.0 };
                for (&index, own) in indices.iter().zip(&mut *departures).filter(|(_, own)| own.sign == Sign::Zero) {
                    let noise = |index: usize| errors[index] + step.curves[index].uncertainty(fraction);
                    step.measure(self.probe, self.machine.tape_of(index), self.machine, fraction, noise);
                    let size = self.probe.size(self.machine.program.crossings[index].sides);
                    let origin = self.machine.difference(index).number;
                    if size != origin && self.is_beyond_noise(index, size - origin) {
                        own.sign = Sign::of(size - origin);
                    }
                }
            }
            integrator.accept(&mut point, 1.0);
            errors.iter_mut().zip(&point.noise).for_each(|(sum, own)| *sum += own);
        }
        self.machine.history.forget_pending();
    }
}
