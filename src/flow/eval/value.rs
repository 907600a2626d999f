//! Numbers that carry a running bound on their rounding error.

use crate::flow::lanes::{Lanes, each};
use crate::flow::time::two_sum;
use crate::flow::tolerances::{ERROR_SAMPLES, EXACT_ZERO_BITS, SAMPLE_MARGIN, STORED_NOISE, VALUE_ROUNDING};

/// A number and its *noise*: how far rounding may have moved it (Higham, Accuracy and Stability, section 3.3).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Value {
    pub number: f64,
    pub(in crate::flow) noise: f64,
    /// What the float cannot hold of a sum. With it a timer does not drift, however often it adds its period.
    pub(in crate::flow) rest: f64,
    /// Random samples of its error. Unlike the bound, they die away in a stable recurrence such as `x - 0.1*x`.
    pub(super) errors: [f64; ERROR_SAMPLES],
    /// The part of the noise that is new since anything was stored, which no luck of those errors can cancel.
    pub(super) fresh: f64,
}

impl Value {
    pub fn exact(number: f64) -> Self {
        Self::new(number, 0.0)
    }

    #[inline(always)]
    pub(in crate::flow) fn new(number: f64, noise: f64) -> Self {
        let errors = jitter(number.to_bits() as usize, noise);
        Self { number, noise, rest: 0.0, errors: each(|sample| errors[sample]), fresh: noise }
    }

    /// The solution of an equation, which has that noise from what the equation reads, and is fresh by this much more.
    pub(in crate::flow) fn solved(number: f64, noise: f64, more: f64) -> Self {
        Self { fresh: noise.min(VALUE_ROUNDING * number.abs()) + more, ..Self::new(number, noise + more) }
    }

    pub(in crate::flow) fn with_rest(self, rest: f64) -> Self {
        Self { rest, ..self }
    }

    /// Another number that is as uncertain.
    pub(in crate::flow) fn moved_to(self, number: f64) -> Self {
        Self { number, ..self }
    }

    /// Whether the two differ by more than rounding.
    pub fn differs(self, other: Value) -> bool {
        !same(self.number, other.number) && !within(self.number - other.number, 2.0 * (self.noise + other.noise))
    }

    /// The value as a variable keeps it: zero if it is only a residue of rounding, and with its noise limited.
    pub fn stored(self) -> Self {
        let (size, most) = (self.number.abs(), STORED_NOISE * self.number.abs());
        let largest = self.errors.iter().fold(0.0, |largest, error| error.abs().max(largest));
        let noise = self.noise.min(SAMPLE_MARGIN * (largest + self.fresh)).min(most);
        // The errors of a small value are kept whole, or those of a stable recurrence that it is part of could grow.
        let terms = size.max(self.fresh / f64::EPSILON);
        let errors = self.errors.map(|error| error.max(-STORED_NOISE * terms).min(STORED_NOISE * terms));
        let fresh = noise.min(VALUE_ROUNDING * size);
        Self { errors, ..if size <= self.noise { Self::exact(0.0) } else { Self { noise, fresh, ..self } } }
    }

    /// The same for a variable on a loop through the flow, like a controller's, which had the value `before`. Its errors
    /// cannot be followed round that loop. If they seem to multiply, they may really die away, so they start afresh.
    pub(in crate::flow) fn stored_in_feedback(self, before: Value) -> Self {
        let stored = self.stored();
        if stored.noise <= before.noise + SAMPLE_MARGIN * self.fresh {
            return stored;
        }
        Self { rest: stored.rest, fresh: stored.fresh, ..Self::new(stored.number, self.fresh) }
    }

    /// A value that moves is not exact, even if it happens to be round.
    #[inline(always)]
    pub(super) fn moving(self) -> Self {
        let noise = if self.number.is_finite() { self.noise.max(f64::EPSILON * self.number.abs()) } else { 0.0 };
        Self { noise, ..self }
    }

    /// Takes the float above or below, at random, unless it may be a constant or a count. The rest makes up for that, so
    /// that a timer does not drift, but not for the further rounding of its change from the value `before`.
    pub(in crate::flow) fn rounded_at_random(self, before: f64, pass: i32) -> Self {
        let Self { number, noise, rest, .. } = self;
        let side = if toss(number.to_bits() ^ pass as u64) { 1.0 } else { -1.0 };
        let other = if side > 0.0 { number.next_up() } else { number.next_down() };
        let lost = VALUE_ROUNDING * (number - before).abs().min(number.abs());
        let (moved, left) = two_sum(other, side * lost);
        let rest = rest - (other - number) + left;
        let is_computed = noise > f64::EPSILON * number.abs() && number.fract() != 0.0;
        if is_computed { Self { number: moved, noise: noise + lost, rest, ..self } } else { self }
    }

    /// The difference, with a noise up to which it cannot be told from zero. Equal infinities have none between them.
    pub(in crate::flow) fn less(self, other: Value) -> Value {
        let number = if self.number == other.number { 0.0 } else { self.number - other.number };
        Value::new(number, 2.0 * (self.noise + other.noise) + f64::MIN_POSITIVE)
    }

    /// Whether rounding alone could have made it out of zero.
    pub(in crate::flow) fn may_be_zero(self) -> bool {
        within(self.number, self.noise)
    }
}

impl std::ops::Mul for Value {
    type Output = Value;
    fn mul(self, other: Value) -> Value {
        let number = self.number * other.number;
        if !number.is_finite() {
            return Value::exact(number);
        }
        let own = Value::new(number, rounding(number));
        Value {
            noise: self.noise * other.number.abs() + other.noise * self.number.abs() + own.noise,
            errors: each(|at| self.errors[at] * other.number + other.errors[at] * self.number + own.errors[at]),
            fresh: self.fresh * other.number.abs() + other.fresh * self.number.abs() + own.fresh,
            ..own
        }
    }
}

/// A bound on the rounding error of a result.
pub(super) fn rounding(value: f64) -> f64 {
    let is_whole = value.abs() < 2.0 / f64::EPSILON && value as i64 as f64 == value;
    let is_exact = value.to_bits().trailing_zeros() >= EXACT_ZERO_BITS || is_whole || !value.is_finite();
    if is_exact { 0.0 } else { f64::EPSILON * value.abs() }
}

/// Eight numbers up to this size that look random, and depend only on the `seed`.
#[inline(always)]
pub(in crate::flow) fn jitter(seed: usize, size: f64) -> Lanes {
    let bytes = scramble(seed as u64).to_le_bytes();
    each(|lane| f64::from(bytes[lane] as i8) * (size / 128.0))
}

/// The same for the toss of a coin.
pub(in crate::flow) fn toss(seed: u64) -> bool {
    scramble(seed) >> 63 == 1
}

/// A multiplicative hash, with the constants of SplitMix64.
fn scramble(seed: u64) -> u64 {
    let mixed = seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// Equality under which NaN equals itself.
pub(super) fn same(a: f64, b: f64) -> bool {
    a == b || a.is_nan() && b.is_nan()
}

pub(in crate::flow) fn within(difference: f64, bound: f64) -> bool {
    difference.is_finite() && difference.abs() <= bound
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_rounding_goes_both_ways_and_keeps_the_sum() {
        let moves = |count: i32| {
            let value = Value::new(0.37 + f64::from(count), 1e-12);
            let moved = value.rounded_at_random(value.number, 0);
            assert_eq!(moved.number - value.number, -moved.rest);
            moved.rest.signum()
        };
        assert!((0..1000).map(moves).sum::<f64>().abs() < 100.0);
    }

    #[test]
    fn it_leaves_constants_and_counts_alone() {
        for value in [Value::new(0.1, rounding(0.1)), Value::new(3.0, 1e-12)] {
            assert_eq!(value.rounded_at_random(0.0, 0), value);
        }
    }
}
