//! Balls in the complex plane, which enclose the values of a node.

use crate::expr::Function;

/// Encloses a function of complex time: it stays within `radius` of `centre`, and at least `least` from zero.
/// An infinite radius says that it may be singular.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::flow) struct Ball {
    pub centre: f64,
    pub radius: f64,
    pub least: f64,
}

impl Ball {
    pub fn new(centre: f64, radius: f64) -> Self {
        Self { centre, radius, least: (centre.abs() - radius).max(0.0) }
    }

    /// Whether it keeps its sign with room to spare.
    pub fn is_clear(self) -> bool {
        self.radius == 0.0 || self.least > self.radius || self.least > 0.0 && self.centre.is_infinite()
    }

    pub(super) fn most(self) -> f64 {
        self.centre.abs() + self.radius
    }
}

/// The radius and the least size of `a^b`.
pub(super) fn power_enclosure(a: Ball, b: Ball, y: f64) -> (f64, f64) {
    let is_polynomial = b.radius == 0.0 && b.centre >= 0.0 && b.centre.fract() == 0.0;
    if a.radius == 0.0 && (b.radius == 0.0 || a.centre == 0.0 && b.centre > b.radius) {
        (0.0, 0.0)
    } else if a.least == 0.0 && !is_polynomial && !a.centre.is_nan() {
        (f64::INFINITY, 0.0)
    } else if b.radius > 0.0 && a.centre < 0.0 {
        (if y.is_nan() { 0.0 } else { f64::INFINITY }, 0.0)
    } else if b.radius == 0.0 {
        let [smallest, greatest] = if b.centre >= 0.0 { [a.least, a.most()] } else { [a.most(), a.least] };
        let steepest = if b.centre >= 1.0 { a.most() } else { a.least };
        let by_slope = a.radius * b.centre.abs() * libm::pow(steepest, b.centre - 1.0);
        // Only a wide ball has use for the bounds on its size.
        if by_slope < 0.5 * y.abs() {
            return (by_slope, 0.0);
        }
        (by_slope.min(libm::pow(greatest, b.centre) + y.abs()), libm::pow(smallest, b.centre))
    } else {
        let logarithm = libm::log(a.centre.abs());
        let radius = b.most() * Function::Ln.enclosure(a.centre, logarithm, a.radius) + b.radius * logarithm.abs();
        (Function::Exp.enclosure(b.centre * logarithm, 0.0, radius), Function::Exp.least(b.centre * logarithm, radius))
    }
}
