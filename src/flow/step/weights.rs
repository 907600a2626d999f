//! Error weights: one scale for each variable, relative to its own size, down to what rounding allows.

use crate::flow::SolverOptions;
use crate::flow::lanes::{Lanes, largest};
use crate::flow::tolerances::*;
use crate::flow::underflow::error_floor;

#[derive(Clone, Copy, Debug)]
pub(super) struct ErrorWeights {
    /// The error allowed, relative to a variable's size.
    relative: f64,
    /// The shares of a weight at which the stage equations count as solved.
    pub goal: Weight,
}

/// The error that one variable may have in one step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    pub allowed: f64,
    /// What rounding adds to that.
    pub rounding: f64,
}

impl ErrorWeights {
    pub fn new(options: &SolverOptions, is_stiff: bool, has_history: bool) -> Self {
        let power = if is_stiff || has_history { 1.0 } else { WITHIN_STEP_POWER };
        let relative = SolverOptions { tolerance: libm::pow(options.tolerance, power), ..*options }.relative();
        let finer = PASS_TOLERANCE.powi(options.pass);
        let fixed_point = (FIXED_POINT_GOAL * options.tolerance).min(LOOSEST_FIXED_POINT) * finer;
        let allowed = if is_stiff { NEWTON_GOAL } else { NEWTON_GOAL.min(fixed_point / relative) };
        Self { relative, goal: Weight { allowed, rounding: ROUNDING_GOAL * finer.sqrt() } }
    }

    /// The weight of a variable which makes these changes from `start`, and gets this `noise` from its rate.
    /// Any motion must be resolved, however small beside the variable, since an implicit step would damp its growth.
    #[inline(always)]
    pub fn of(&self, start: f64, changes: &Lanes, noise: f64) -> Weight {
        let change = largest(changes);
        let size = if start.is_finite() { start.abs().max(change) } else { f64::MAX };
        let rounding = VALUE_ROUNDING * size + DEFECT_ROUNDING * change + noise + error_floor(start);
        let overflows = start.is_finite() && !(start + change.copysign(start)).is_finite();
        Weight {
            allowed: (self.relative * size).min(CHANGE_RESOLUTION * change),
            rounding: if overflows { f64::NAN } else { rounding },
        }
    }
}

impl Weight {
    /// An error over its weight. One that rounding explains says nothing against a longer step.
    #[inline(always)]
    pub fn ratio(self, error: f64) -> f64 {
        let ratio = error / (self.allowed + self.rounding);
        if error <= self.rounding { ratio.min(DOUBLING_ERROR) } else { ratio }
    }
}

/// The greatest of some errors over their weights, and whose it is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Worst {
    pub ratio: f64,
    pub index: usize,
}

impl Worst {
    /// NaN counts as infinite.
    #[inline(always)]
    pub fn of(ratios: impl Iterator<Item = f64>) -> Self {
        let all = ratios.enumerate().map(|(index, ratio)| Self { ratio: ratio.min(f64::INFINITY), index });
        all.fold(Self::default(), |worst, own| if own.ratio > worst.ratio { own } else { worst })
    }
}
