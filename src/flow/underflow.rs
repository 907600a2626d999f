//! Variables that are lost to underflow. The truth is then unknown, so each pass holds such a variable at an arbitrary
//! size of its own, and a result that depends on it shows as a disagreement.

use super::lanes::{Lanes, each};
use super::tolerances::{GOLDEN_RATIO, HELD_RATE, LOST_ERROR, PASS_TOLERANCE, SUNKEN, UNDERFLOW};

pub(super) fn is_lost(value: f64) -> bool {
    value != 0.0 && value.abs() < UNDERFLOW
}

/// The error that a variable of this size may have in any case.
#[inline(always)]
pub(super) fn error_floor(value: f64) -> f64 {
    UNDERFLOW * if value.abs() < UNDERFLOW { LOST_ERROR } else { 1.0 / LOST_ERROR }
}

/// The rates of a lost variable, which decays no further. A step in which they drive it is left whole, or it would
/// have a jump.
pub(super) fn held(value: f64, rates: Lanes) -> Lanes {
    let is_faint = rates.iter().all(|rate| rate.abs() < HELD_RATE);
    each(|lane| if is_faint && rates[lane].signum() != value.signum() { 0.0 } else { rates[lane] })
}

/// The arbitrary size to which the variable with this index sinks.
pub(super) fn sunken(value: f64, index: usize, pass: i32) -> f64 {
    let arbitrary = 1.0 + (index as f64 * f64::from(pass + 1) * GOLDEN_RATIO).fract();
    value.abs().min(SUNKEN * PASS_TOLERANCE.powi(pass) * arbitrary).copysign(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_variable_decays_no_further_but_can_be_driven() {
        let rates = |last: f64| [-1e-280, 1e-280, 0.0, 0.0, 0.0, 0.0, 0.0, last];
        assert_eq!(held(1e-280, rates(0.0))[..2], [0.0, 1e-280]);
        assert_eq!(held(1e-280, rates(-1.0)), rates(-1.0));
    }
}
