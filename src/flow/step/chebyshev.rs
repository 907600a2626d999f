//! Chebyshev series through sixteen samples, and the bounds that they give (Trefethen, Approximation Theory and
//! Approximation Practice, chapter 8).

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::flow::lanes::each;
use crate::flow::tolerances::VALUE_ROUNDING;

pub(in crate::flow) const POINTS: usize = 16;

/// For each point, from left to right, the value there of each Chebyshev polynomial.
static BASIS: LazyLock<[[f64; POINTS]; POINTS]> = LazyLock::new(|| {
    let angle = |multiple: usize| PI * (multiple % (4 * POINTS)) as f64 / (2 * POINTS) as f64;
    std::array::from_fn(|point| each(|degree| libm::cos(angle(degree * (2 * (POINTS - point) - 1)))))
});

pub(in crate::flow) fn points(centre: f64, half_width: f64) -> [f64; POINTS] {
    let basis = &*BASIS;
    each(|point| centre + half_width * basis[point][1])
}

/// The greatest Bernstein ellipse that fits in a disc of this many half-widths.
#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Ellipse {
    pub reach: f64,
}

impl Ellipse {
    /// How far a function may be from its series, if it is analytic in the ellipse and varies by `radius` there.
    pub fn remainder(self, radius: f64) -> f64 {
        let rho = self.reach + (self.reach * self.reach - 1.0).sqrt();
        radius * (4.0 / (rho.powi(POINTS as i32 - 1) * (rho - 1.0)))
    }
}

/// The coefficients, on the interval from -1 to 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Series(pub [f64; POINTS]);

impl Series {
    /// Terms that are no larger than the `noise` of the samples are dropped.
    pub fn through(samples: &[f64; POINTS], noise: f64) -> Self {
        let (middle, mut sum) = (samples[POINTS / 2], [0.0; POINTS]);
        for (sample, basis) in samples.iter().zip(&*BASIS) {
            let weight = (sample - middle) * (2.0 / POINTS as f64);
            sum = each(|degree| sum[degree] + weight * basis[degree]);
        }
        let noise = noise + VALUE_ROUNDING * (sum[0].abs() + sum[1].abs() + sum[2].abs());
        let mut terms: [f64; POINTS] = each(|degree| if sum[degree].abs() <= noise { 0.0 } else { sum[degree] });
        terms[0] = middle + 0.5 * sum[0];
        Self(terms)
    }

    /// A bound on its distance from its constant term.
    pub fn variation(&self) -> f64 {
        self.0[1..].iter().map(|term| term.abs()).sum()
    }

    /// The same, throughout an ellipse.
    pub fn enclosure(&self, Ellipse { reach }: Ellipse) -> f64 {
        let (mut sizes, mut sum) = ([1.0, reach], 0.0);
        for term in &self.0[1..] {
            sum += term.abs() * sizes[1];
            sizes = [sizes[1], 2.0 * reach * sizes[1] - sizes[0]];
        }
        sum
    }

    /// Whether the linear term outweighs all that the other terms, their `noise` and the `remainder` add to the slope.
    /// A term of degree `n` adds up to `n^2` times its size (Markov's inequality).
    pub fn is_monotonic(&self, noise: f64, remainder: f64) -> bool {
        let others: f64 = (2..POINTS).map(|degree| (degree * degree) as f64 * self.0[degree].abs()).sum();
        self.0[1].abs() > others + POINTS as f64 * (noise + (2 * POINTS) as f64 * remainder)
    }

    /// The size of its last terms, which are small if the function is smooth.
    pub fn tail(&self) -> f64 {
        self.0[POINTS - 4..].iter().map(|term| term.abs()).sum()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_cubic_has_its_own_terms_and_no_others() {
        let series = Series::through(&points(0.0, 1.0).map(|x| 4.0 * x.powi(3) + 2.0), 1e-15);
        assert_abs_diff_eq!(series.0[..4], [2.0, 3.0, 0.0, 1.0], epsilon = 1e-14);
        assert_eq!(series.tail(), 0.0);
        assert_abs_diff_eq!(series.enclosure(Ellipse { reach: 2.0 }), 32.0, epsilon = 1e-12);
    }

    #[test]
    fn the_remainder_bounds_the_error_between_the_points() {
        let series = Series::through(&points(0.0, 1.0).map(|x| (6.0 * x).exp()), 0.0);
        let error = (series.0.iter().sum::<f64>() - 6f64.exp()).abs();
        assert!(1e-8 < error && error < Ellipse { reach: 3.0 }.remainder(18f64.exp()), "{error}");
    }
}
