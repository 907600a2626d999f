//! Poles, branch points and kinks.

use approx::assert_relative_eq;
use rstest::rstest;

use super::{run, settle};

#[rstest]
#[case::integrable_pole("{variables: {y: 0}, rates: {y: 'if(time > 0, 0.1*time^-0.9, 0)'}}", 1.0, 1.0)]
#[case::guarded_quotient(
    "{variables: {x: 0, y: 0}, rates: {x: exp(-time), y: 'if(x == 0, 1, sin(x)/x)*exp(-time)'}}",
    1e10,
    0.946083070367183
)]
#[case::quotient_at_a_sample("{variables: {x: -1, y: 0}, rates: {x: 1, y: sin(x)/x}}", 2.0, 2.0 * 0.946083070367183)]
#[case::quotient_in_its_own_rate(
    "{variables: {x: -1, y: 0}, rates: {x: 2*sinh(x)/(exp(x) - exp(-x)), y: 'if(x > 0, 1, 0)'}}",
    3.0,
    2.0
)]
#[case::brief_start("{variables: {y: 1}, rates: {y: 1e9*exp(-1e9*time)}}", 1e9, 2.0)]
#[case::root_of_a_difference("{variables: {h: 10, v: 0, y: 0}, rates: {h: v, v: -10, y: sqrt(20*(10 - h))}}", 1.0, 5.0)]
#[case::root_of_a_high_power("{variables: {x: 0, y: 0}, rates: {x: 10*time^9, y: sqrt(x)}}", 1.0, 1.0 / 6.0)]
#[case::root_of_its_past("{variables: {x: 0, y: 0}, rates: {x: 10*time^9, y: 'sqrt(delay(x, 1))'}}", 2.0, 1.0 / 6.0)]
fn a_flow_leaves_a_singular_point(#[case] model: &str, #[case] end: f64, #[case] exact: f64) {
    assert_relative_eq!(run(model, end, 1e-9).values["y"][2], exact, max_relative = 1e-9);
}

#[rstest]
#[case::assignment(
    "{x: 0, v: 1, y: 1}, rates: {x: v, v: -x}, events: [{trigger: x^2 > 0.3, assign: {y: 'y + sqrt(max(0, x^2 - 0.3))'}}]",
    1.0
)]
#[case::sample("{}, definitions: {y: 'if(sin(pi*time) >= 0, 1 + sin(pi*time)^1.5, 1)'}", 1.0)]
#[case::hertz_contact("{a: -0.3, y: 1, F: 0}, rates: {a: y, y: -F}, algebraic: {F: 'F - 1000*max(0, a - 0.1 - 0.01)^1.5'}", -1.0)]
#[case::ideal_diode("{y: 0, v: 0}, algebraic: {y: 'min(y, -v)', v: v + 2*y - sin(time + 1)}", 0.5 * 21f64.sin())]
fn a_guarded_kink_is_passed(#[case] model: &str, #[case] exact: f64) {
    assert_relative_eq!(
        run(&format!("{{variables: {model}}}"), 20.0, 1e-11).values["y"][2],
        exact,
        max_relative = 1e-10
    );
}

#[test]
fn a_tank_fills_from_empty_at_a_later_time() {
    let rates = "{V: q, y: '2*q - q*if(V > 0, y/V, 0)'}";
    let model = format!(
        "{{variables: {{V: 0, y: 0, q: 0}}, rates: {rates}, events: [{{trigger: time > 5, assign: {{q: 1}}}}]}}"
    );
    assert_relative_eq!(run(&model, 15.0, 1e-11).values["y"][2], 10.0, max_relative = 1e-11);
}

/// Weibull's absorption after a lag: the amount left is exp(-(t - 1)^shape).
#[rstest]
fn a_rate_may_open_with_a_pole_of_the_clock(#[values(0.3, 0.5, 0.8)] shape: f64) {
    let rate = format!("if(time > 1, -{shape}*(time - 1)^({shape} - 1)*x, 0)");
    let trace = run(&format!("{{variables: {{x: 1}}, rates: {{x: '{rate}'}}}}"), 2.0, 1e-11);
    let allowed = 1e-11f64.max(10.0 * trace.error_estimate.unwrap());
    assert_relative_eq!(trace.values["x"][2], (-1f64).exp(), max_relative = allowed);
}

/// Gompertz's curve, whose integral from 0 on is E1(1).
#[rstest]
#[case::falling("exp(-exp(time))", 0.21938393439552026)]
#[case::rising("exp(-exp(1000 - time))", 0.21938393439552026)]
fn an_inner_function_may_overflow(#[case] rate: &str, #[case] exact: f64) {
    let trace = settle(&format!("{{variables: {{x: 0}}, rates: {{x: {rate}}}}}"), 1000.0, 1e-11);
    assert_relative_eq!(trace.values["x"][2], exact, max_relative = 1e-11);
}
