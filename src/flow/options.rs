//! How one pass over a run is made.

use super::budget::Budget;
use super::time::Time;
use super::tolerances::*;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SolverOptions {
    pub start: f64,
    pub end: f64,
    /// The spacing of the grid.
    pub grid: f64,
    /// The tolerance of the run.
    pub tolerance: f64,
    /// Which pass this is, from 0. Each is finer than the last in every way, and ends its steps elsewhere.
    pub pass: i32,
    /// Use Newton's method from the start.
    pub implicit: bool,
    pub steps: Budget,
}

impl SolverOptions {
    pub(super) fn longest(&self) -> f64 {
        self.grid * PASS_STEP.powi(self.pass)
    }

    /// Passes that rounded alike would agree on whatever rounding makes of a result (Vignes, 1993).
    pub(super) fn rounds_at_random(&self) -> bool {
        self.pass % 2 == 0
    }

    /// The relative error allowed within a step.
    pub(super) fn relative(&self) -> f64 {
        self.tolerance.min(LOOSEST_TOLERANCE) * PASS_TOLERANCE.powi(self.pass)
    }

    /// The longest step that may open a flow from a singular point.
    pub(super) fn opening_step(&self) -> f64 {
        (self.grid * FIRST_STEP.powi(1 + (1 << self.pass))).max(SHORTEST_STEP / f64::EPSILON)
    }

    /// The shortest step at this time in which a rate can tell the clock's values well apart.
    pub(super) fn clock_step(&self, time: Time) -> f64 {
        CLOCK_FLOATS * f64::EPSILON * time.get().abs() * PASS_TOLERANCE.powi(self.pass).sqrt()
    }

    /// The share of its length that the first step towards a new end has, so that no two passes end a step together.
    pub(super) fn stagger(&self) -> f64 {
        // Multiples of the golden ratio are as far from each other, and from any simple fraction, as can be.
        1.0 - 0.5 * (f64::from(self.pass) * GOLDEN_RATIO).fract()
    }

    /// How far rounding may have moved an instant that the flow has reached at this time.
    pub(super) fn resolution(&self, time: Time) -> f64 {
        (DRIFT * (time.get() - self.start)).max(Time::new(time.get()).uncertainty)
    }

    /// The same, but more than nothing at the start too.
    pub(super) fn least_wait(&self, time: Time) -> f64 {
        self.resolution(time).max(DRIFT * self.grid)
    }
}
