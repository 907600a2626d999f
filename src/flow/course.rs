//! What a pass keeps of each variable's course between the samples.

use super::System;
use super::eval::{Slot, Value};
use super::step::Curve;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Course {
    /// Its largest size.
    pub peak: f64,
    /// Its integral over the time.
    pub integral: f64,
    /// How far rounding may have moved it.
    pub noise: f64,
}

impl Course {
    /// Follows a curve to this fraction of its step, where it has this `value`.
    pub(super) fn extend(&mut self, curve: &Curve, length: f64, fraction: f64, value: f64) {
        self.peak = self.peak.max(value.abs());
        self.integral += length * curve.polynomial.integral(fraction);
        self.noise += curve.rate_noise;
    }
}

impl System {
    /// For each column its course, if it is a variable, with its noise when the flowing ones are at their peaks.
    pub fn courses(&mut self) -> Vec<Course> {
        self.machine.refresh_plan();
        let (machine, program) = (&self.machine, &self.machine.program);
        self.probe.measure(&machine.plan.columns, machine, Value::exact(self.point.time.get()), |index| {
            // A sum over the steps is far too high for a stiff variable, so it counts only for one that is all noise.
            let Course { peak, noise, .. } = self.courses[index];
            let noise = if noise > peak { peak } else { f64::EPSILON * peak };
            Value::new(peak.copysign(self.point.state[index]), noise)
        });
        let held =
            |slot: Slot| Course { peak: self.peaks.get(slot as usize).copied().unwrap_or(0.0), ..Course::default() };
        let course = |&slot: &Slot| Course {
            noise: if program.links.moving[slot as usize] { self.probe.get(slot).noise } else { 0.0 },
            ..program.state_index(slot).map_or(held(slot), |index| self.courses[index])
        };
        program.columns.iter().map(course).collect()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use crate::flow::Time;
    use crate::flow::fixture::system;

    #[test]
    fn the_integral_is_that_of_the_solution() {
        let mut system = system(&[("x", 1.0, "-x")], "1", false);
        assert_eq!(system.advance(Time::new(3.0)), Ok(false));
        assert_relative_eq!(system.courses[0].integral, 1.0 - (-3f64).exp(), max_relative = 1e-11);
    }
}
