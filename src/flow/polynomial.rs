//! The polynomials of which dense output is made.

use super::lanes::{Lanes, each, largest};
use super::tableau::{NODES, STAGES};
use super::tolerances::VALUE_ROUNDING;

/// A polynomial in the fraction of a step, by its coefficients from the constant up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Polynomial([f64; STAGES + 1]);

/// The stages in Leja's order, in which Newton's form is stable and its terms fall off with their true size.
const ORDER: [usize; STAGES] = [7, 1, 4, 3, 6, 2, 5];

impl Polynomial {
    #[cfg(test)]
    pub fn line(start: f64, change: f64) -> Self {
        Self(each(|power| [start, change, 0.0][power.min(2)]))
    }

    /// The highest power, from zero to `change`.
    pub fn power(change: f64) -> Self {
        Self(each(|power| if power == STAGES { change } else { 0.0 }))
    }

    /// The one that changes from `start` by this much at each node. Terms that are only rounding are dropped,
    /// so a line or a parabola stays one.
    pub fn through(start: f64, changes: &Lanes) -> Self {
        let nodes: [f64; STAGES] = each(|index| NODES[ORDER[index]]);
        let mut terms: [f64; STAGES] = each(|index| changes[ORDER[index]] / nodes[index]);
        let noise = VALUE_ROUNDING * largest(&terms);
        for order in 1..STAGES {
            for index in order..STAGES {
                terms[index] = (terms[index] - terms[order - 1]) * (1.0 / (nodes[index] - nodes[order - 1]));
            }
        }
        // The polynomial that multiplies a term is about 4^-order in size.
        let is_noise = |order: usize| terms[order].abs() <= noise * f64::from(1 << (2 * order));
        let degree = (1..STAGES).rfind(|&order| !is_noise(order)).unwrap_or(0);
        terms[degree + 1..].fill(0.0);
        for order in (0..STAGES - 1).rev() {
            for index in order..STAGES - 1 {
                terms[index] -= nodes[order] * terms[index + 1];
            }
        }
        Self(each(|power| if power == 0 { start } else { terms[power - 1] }))
    }

    #[inline(always)]
    pub fn changes<const N: usize>(&self, fractions: &[f64; N]) -> [f64; N] {
        let mut sum = [0.0; N];
        for power in (1..STAGES + 1).rev() {
            sum = each(|lane| (sum[lane] + self.0[power]) * fractions[lane]);
        }
        sum
    }

    #[inline(always)]
    pub fn slopes<const N: usize>(&self, fractions: &[f64; N]) -> [f64; N] {
        let mut sum = [0.0; N];
        for power in (1..STAGES + 1).rev() {
            sum = each(|lane| sum[lane] * fractions[lane] + power as f64 * self.0[power]);
        }
        sum
    }

    #[inline(always)]
    pub fn values<const N: usize>(&self, fractions: &[f64; N]) -> [f64; N] {
        let changes = self.changes(fractions);
        each(|lane| self.0[0] + changes[lane])
    }

    pub fn at(&self, fraction: f64) -> f64 {
        self.values(&[fraction])[0]
    }

    pub fn slope(&self, fraction: f64) -> f64 {
        self.slopes(&[fraction])[0]
    }

    /// From the start of the step to this fraction.
    pub fn integral(&self, fraction: f64) -> f64 {
        (0..STAGES + 1).rfold(0.0, |sum, power| (sum + self.0[power] * (1.0 / (power + 1) as f64)) * fraction)
    }

    /// A bound on its distance from its value at `centre`, for all complex fractions within `radius`.
    pub fn enclosure(&self, centre: f64, radius: f64) -> f64 {
        let mut terms = self.0;
        for order in 0..STAGES {
            for power in (order..STAGES).rev() {
                terms[power] += centre * terms[power + 1];
            }
        }
        terms[1..].iter().rfold(0.0, |sum, term| (sum + term.abs()) * radius)
    }

    /// A bound on the rounding error of its value.
    pub fn noise(&self, fraction: f64) -> f64 {
        let terms = self.0.iter().rfold(0.0, |sum, term| sum * fraction + term.abs());
        if terms.is_finite() { 2.0 * f64::EPSILON * terms } else { 0.0 }
    }

    pub fn is_line(&self) -> bool {
        self.0[2..].iter().all(|term| *term == 0.0)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_polynomial_of_full_degree_is_reproduced() {
        let exact = |x: f64| (x - 0.3).powi(7) + x;
        let polynomial = Polynomial::through(exact(0.0), &NODES.map(|node| exact(node) - exact(0.0)));
        for x in [0.01, 0.45, 0.99] {
            assert_abs_diff_eq!(polynomial.at(x), exact(x), epsilon = 1e-14);
            assert_abs_diff_eq!(polynomial.slope(x), 7.0 * (x - 0.3f64).powi(6) + 1.0, epsilon = 1e-12);
        }
        assert_abs_diff_eq!(polynomial.enclosure(0.3, 2.0), 130.0, epsilon = 1e-8);
    }

    #[test]
    fn a_line_stays_a_line() {
        assert!(Polynomial::through(1.0, &NODES.map(|node| 0.7 * node)).is_line());
    }
}
