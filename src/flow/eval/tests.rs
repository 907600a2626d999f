//! Each operator's derivative and enclosure, against its values.

use num_complex::Complex64 as Complex;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::expr::{Function, Op};
use crate::flow::history::History;

fn kinds() -> Vec<Kind> {
    let functions = Op::NAMED
        .iter()
        .filter_map(|(_, op)| if let Op::Function(own) = op { Some(Kind::Function(*own)) } else { None });
    functions
        .chain([
            Kind::Add,
            Kind::Subtract,
            Kind::Multiply,
            Kind::Divide,
            Kind::Power,
            Kind::Negate,
            Kind::Atan2,
            Kind::Max,
            Kind::Min,
        ])
        .collect()
}

/// By Stirling's series, after a shift to the right.
fn gamma(z: Complex) -> Complex {
    let (far, product): (_, Complex) = (z + 40.0, (0..40).map(|step| z + f64::from(step)).product());
    let series = 1.0 / (12.0 * far) - 1.0 / (360.0 * far.powi(3)) + 1.0 / (1260.0 * far.powi(5));
    ((far - 0.5) * far.ln() - far + series).exp() * std::f64::consts::TAU.sqrt() / product
}

/// The operator at complex operands, continued from the real `centres`, where its value is `y`.
fn continued(kind: Kind, [a, b]: [Complex; 2], centres: [f64; 2], y: f64) -> Complex {
    match kind {
        Kind::Add => a + b,
        Kind::Subtract => a - b,
        Kind::Multiply => a * b,
        Kind::Divide => a / b,
        Kind::Negate => -a,
        Kind::Max => a,
        Kind::Min => b,
        Kind::Power if b.im == 0.0 && b.re.fract() == 0.0 => a.powi(b.re as i32),
        Kind::Power => a.powc(b),
        // The formula below is 0/0 at the origin.
        Kind::Atan2 if [a, b] == centres.map(Complex::from) => y.into(),
        Kind::Atan2 => {
            let turn = |i: Complex| ((b + i * a) / (centres[1] + i * centres[0])).ln();
            y + (turn(Complex::I) - turn(-Complex::I)) / (2.0 * Complex::I)
        }
        Kind::Function(function) => match function {
            Function::Sqrt => a.sqrt(),
            Function::Exp => a.exp(),
            Function::Ln => a.ln(),
            Function::Log10 => a.log10(),
            Function::Log2 => a.log2(),
            Function::Sin => a.sin(),
            Function::Cos => a.cos(),
            Function::Tan => a.sin() / a.cos(),
            Function::Asin => a.asin(),
            Function::Acos => a.acos(),
            Function::Atan => a.atan(),
            Function::Sinh => a.sinh(),
            Function::Cosh => a.cosh(),
            Function::Tanh => a.sinh() / a.cosh(),
            Function::Asinh => a.asinh(),
            Function::Acosh => a.acosh(),
            Function::Atanh => a.atanh(),
            Function::Factorial => gamma(a + 1.0),
        },
        _ => unreachable!(),
    }
}

fn centre() -> impl Strategy<Value = f64> {
    prop_oneof![-1.0..1.0, -20.0..20.0, (-4..5).prop_map(f64::from)]
}

fn radius() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 4 => (-4.0..1.0).prop_map(|power: f64| 10f64.powf(power))]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn an_enclosure_holds_every_complex_value(centres in [centre(), centre()], radii in [radius(), radius()], angles in [0.0..6.3, 0.0..6.3]) {
        let balls = [Ball::new(centres[0], radii[0]), Ball::new(centres[1], radii[1]), Ball::new(1.0, 0.0)];
        let points = [0, 1].map(|index| centres[index] + Complex::from_polar(radii[index], angles[index]));
        for kind in kinds() {
            let node = Node { kind, arguments: [0; 3] };
            let y = node.value([centres[0], centres[1], 1.0], (0.0, &History::new(0.0)));
            let (ball, value) = (node.enclosure(y, balls), continued(kind, points, centres, y));
            if y.is_finite() && ball.radius.is_finite() {
                let rounding = 1e-11 * (1.0 + y.abs() + value.norm());
                prop_assert!((value - y).norm() <= ball.radius + rounding, "{kind:?}: {value} is outside {ball:?}");
                prop_assert!(value.norm() >= ball.least - rounding, "{kind:?}: {value} is below {ball:?}");
            }
        }
    }

    #[test]
    fn a_small_enclosure_is_as_wide_as_the_derivatives_say(a in 0.1..0.9f64, b in 0.5..2.0) {
        for kind in kinds() {
            let (node, now) = (Node { kind, arguments: [0; 3] }, (0.0, &History::new(0.0)));
            let a = if kind == Kind::Function(Function::Acosh) { a + 1.0 } else { a };
            let value = |shift: f64| node.value([a + shift, b + 2.0 * shift, 1.0], now);
            let [by_a, by_b, _] = node.partials(value(0.0), [a, b, 1.0], now).map(|partial| partial.times(1.0));
            prop_assert!(((value(1e-6) - value(-1e-6)) / 2e-6 - by_a - 2.0 * by_b).abs() < 1e-6, "{kind:?}");
            let ball = node.enclosure(value(0.0), [Ball::new(a, 1e-6), Ball::new(b, 1e-6), Ball::new(1.0, 0.0)]);
            prop_assert!(ball.radius < 1e-5 * (1.0 + by_a.abs() + by_b.abs()), "{kind:?}: {ball:?}");
        }
    }
}

#[test]
fn a_quotient_stays_enclosed_while_its_divisor_overflows() {
    let node = |kind| Node { kind, arguments: [0; 3] };
    let (one, exponent) = (Ball::new(1.0, 0.0), Ball::new(700.0, 50.0));
    let huge = node(Kind::Function(Function::Exp)).enclosure(700f64.exp(), [exponent; 3]);
    let sum = node(Kind::Add).enclosure(huge.centre, [one, huge, one]);
    assert!(node(Kind::Divide).enclosure(1.0 / sum.centre, [one, sum, one]).radius < 1e-280);
}

#[test]
fn a_difference_of_roundings_may_be_zero() {
    let rounded = |number: f64| Value::new(number, f64::EPSILON * number);
    assert!(rounded(0.1 + 0.2).less(rounded(0.3)).may_be_zero());
    assert!(!rounded(0.3 + 1e-14).less(rounded(0.3)).may_be_zero());
}
