//! Time as a compensated sum, so that a million steps or delays add up without drift.

use std::cmp::Ordering;

use super::tolerances::DRIFT;

/// The rounded sum of `a` and `b`, and what the rounding lost (Knuth's two-sum).
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, if sum.is_finite() { (a - (sum - part)) + (b - part) } else { 0.0 })
}

/// A time: a float, an offset that the float cannot hold, and how far the true time may be from their sum.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Time {
    rounded: f64,
    offset: f64,
    pub(super) uncertainty: f64,
}

impl Time {
    /// A time that was given, or worked out in a few operations.
    pub fn new(time: f64) -> Self {
        Self { rounded: time, offset: 0.0, uncertainty: 2.0 * f64::EPSILON * time.abs() }
    }

    pub fn get(self) -> f64 {
        self.rounded
    }

    /// The float, and the offset.
    pub(super) fn parts(self) -> (f64, f64) {
        (self.rounded, self.offset)
    }

    pub fn plus(self, duration: f64) -> Self {
        let (sum, lost) = two_sum(self.rounded, duration);
        let (rounded, offset) = two_sum(sum, lost + self.offset);
        Self { rounded, offset, uncertainty: self.uncertainty + DRIFT * duration.abs() }
    }

    /// The float for a time this much later.
    pub(super) fn after(self, duration: f64) -> f64 {
        self.rounded + (self.offset + duration)
    }

    pub fn since(self, earlier: Time) -> f64 {
        (self.rounded - earlier.rounded) + (self.offset - earlier.offset)
    }

    /// Whether this is later than `other` by more than either is uncertain, and so is another instant.
    pub fn is_after(self, other: Time) -> bool {
        self.rounded == f64::INFINITY || self.since(other) > self.uncertainty + other.uncertainty
    }
}

impl PartialEq for Time {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

// No time is NaN: settings, delays and timeouts are checked.
impl Eq for Time {}

impl Ord for Time {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.rounded, self.offset).partial_cmp(&(other.rounded, other.offset)).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Time {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_below_one_float_of_the_clock_add_up() {
        let start = Time::new(1e9);
        assert_eq!((0..1024).fold(start, |time, _| time.plus(2f64.powi(-40))).since(start), 2f64.powi(-30));
    }

    #[test]
    fn times_are_one_instant_only_within_their_own_uncertainty() {
        assert!(!Time::new(0.1).plus(0.2).is_after(Time::new(0.3)));
        assert!(Time::new(1e9).plus(1e-5).is_after(Time::new(1e9)));
    }
}
