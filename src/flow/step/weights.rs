//! Error weights: one scale for each variable, relative to its own size, down to what rounding allows.

use crate::flow::lanes::{Lanes, each, largest};
use crate::flow::tableau::{MIDDLE, STAGES};
use crate::flow::tolerances::*;

#[derive(Clone, Copy, Debug)]
pub(super) struct ErrorWeights {
    /// The error allowed, relative to a variable's size.
    pub relative: f64,
    /// Where the stage equations count as solved: the relative error for fixed-point iteration, and for either
    /// iteration a share of the rounding.
    pub fixed_point: f64,
    pub of_rounding: f64,
    /// Growth from zero like a broken or a high power of the time looks the same at every length, so halving must end
    /// somewhere. These say that the step is so short that any growth from zero, or that like a high power, may have
    /// any error.
    pub is_opening: bool,
    pub is_short: bool,
}

impl ErrorWeights {
    /// The error that is allowed to a variable which makes these changes from `start`, and what rounding adds to that.
    /// Any motion must be resolved, however small beside the variable, since an implicit step would damp its growth.
    #[inline(always)]
    pub fn of(&self, start: f64, changes: &Lanes, noise: Option<&f64>) -> (f64, f64) {
        let change = largest(changes);
        let size = if start.is_finite() { start.abs().max(change) } else { f64::MAX };

        let floor = UNDERFLOW * if start.abs() < UNDERFLOW { LOST_ERROR } else { 1.0 / LOST_ERROR };
        let rounding = VALUE_ROUNDING * size + DEFECT_ROUNDING * change + noise.unwrap_or(&0.0) + floor;
        // A variable that overflows is beyond help.
        let is_possible = (start + change.copysign(start)).is_finite() || !start.is_finite();
        ((self.relative * size).min(CHANGE_RESOLUTION * change), if is_possible { rounding } else { f64::NAN })
    }

    /// An error over its weight. One that rounding explains says nothing against a longer step.
    #[inline(always)]
    pub fn ratio(&self, error: f64, start: f64, is_high_power: bool, [allowed, rounding]: [f64; 2]) -> f64 {
        let is_excused = self.is_opening || self.is_short && is_high_power;
        match error / (allowed + rounding) {
            _ if is_excused && start == 0.0 && error.is_finite() => 0.0,
            ratio if error <= rounding => ratio.min(DOUBLING_ERROR),
            ratio => ratio,
        }
    }
}

pub(super) fn is_high_power(changes: &Lanes) -> bool {
    changes[..=MIDDLE].iter().all(|change| change.abs() < HIGH_POWER * changes[STAGES].abs())
}

/// Changes from zero, without those that error has put on the other side of it.
pub(super) fn one_sided(changes: &Lanes) -> Lanes {
    each(|node| if changes[node].signum() == changes[STAGES].signum() { changes[node] } else { 0.0 })
}

/// Whether a variable is lost to underflow.
pub(in crate::flow) fn is_lost(value: f64) -> bool {
    value != 0.0 && value.abs() < UNDERFLOW
}

/// The rates of a lost variable, which decays no further.
pub(super) fn held(value: f64, rates: Lanes) -> Lanes {
    let is_decay = |rate: f64| rate.signum() != value.signum() && rate.abs() < HELD_RATE;
    each(|lane| if is_decay(rates[lane]) { 0.0 } else { rates[lane] })
}
