//! Variables that are lost to underflow. The truth is then unknown, so each pass holds such a variable at an arbitrary
//! size of its own, and a result that depends on it shows as a disagreement.

use super::System;
use super::eval::{Role, Sign};
use super::lanes::{Lanes, each};
use super::step::{Point, Step};
use super::tolerances::{GOLDEN_RATIO, HELD_RATE, LOST_ERROR, PASS_TOLERANCE, SUNKEN, UNDERFLOW};
use crate::model::Concern;

pub(super) fn is_lost(value: f64) -> bool {
    value != 0.0 && value.abs() < UNDERFLOW
}

/// The error that a variable of this size may have in any case.
#[inline(always)]
pub(super) fn error_floor(value: f64) -> f64 {
    UNDERFLOW * if value.abs() < UNDERFLOW { LOST_ERROR } else { 1.0 / LOST_ERROR }
}

/// The rates of a lost variable, which decays no further.
pub(super) fn held(value: f64, rates: Lanes) -> Lanes {
    let is_decay = |rate: f64| rate.signum() != value.signum() && rate.abs() < HELD_RATE;
    each(|lane| if is_decay(rates[lane]) { 0.0 } else { rates[lane] })
}

/// Gives its arbitrary size to each lost variable that has not grown in the `step` to this point.
pub(super) fn sink(point: &mut Point, step: &Step, pass: i32) {
    for (index, value) in point.state.iter_mut().enumerate() {
        if is_lost(*value) && step.curves[index].change * value.signum() <= 0.0 {
            let arbitrary = 1.0 + (index as f64 * f64::from(pass + 1) * GOLDEN_RATIO).fract();
            *value = value.abs().min(SUNKEN * PASS_TOLERANCE.powi(pass) * arbitrary).copysign(*value);
            point.rest[index] = 0.0;
        }
    }
}

impl System {
    /// Warns of each comparison that would have another sign if the lost variables were zero.
    pub(super) fn remark_on_underflow(&mut self) {
        let (plan, state) = (self.machine.plan.clone(), &self.point.state);
        let has_sunk = |index: usize| is_lost(state[index]) && self.courses[index].peak > state[index].abs();
        if !plan.sides.inputs.iter().any(|(index, _)| has_sunk(*index)) {
            return;
        }
        let flushed = |index: usize| if is_lost(state[index]) { 0.0 } else { state[index] };
        self.probe.evaluate(&plan.sides, &self.machine, self.point.time.get(), flushed);
        for &index in &plan.watched {
            let sign = Sign::of(self.probe.size(self.machine.program.crossings[index].sides));
            if self.machine.role(index) == Role::Switch && sign != Sign::of(self.machine.difference(index).number) {
                self.remark(Concern::Rounding, index, |text, now| {
                    format!(
                        "by time {now} a variable in `{text}` is lost to underflow, so any later root of it is missed"
                    )
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_variable_decays_no_further_but_can_be_driven() {
        let rates = [-1e-280, 1e-280, -1.0, 1.0, 0.0, 0.0, 0.0, 0.0];
        assert_eq!(held(1e-280, rates)[..4], [0.0, 1e-280, -1.0, 1.0]);
    }
}
