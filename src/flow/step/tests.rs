//! Single steps, against closed forms.

use rstest::rstest;

use crate::flow::fixture::system;

#[rstest]
#[case::decay("-x", |t: f64| (-t).exp(), false)]
#[case::growth_to_a_pole("x^2", |t| 1.0 / (1.0 - t), false)]
#[case::stiff("1e9*(cos(5*time) - x) - 5*sin(5*time)", |t: f64| (5.0 * t).cos(), true)]
fn the_dense_output_is_within_its_estimate_throughout(
    #[case] rate: &str,
    #[case] exact: fn(f64) -> f64,
    #[case] implicit: bool,
) {
    let mut system = system(&[("x", 1.0, rate)], "1", implicit);
    let (length, curve) = (system.propose(), system.integrator.step.curves[0]);
    assert!(length > 0.01 && curve.error < 1e-8, "{length}: {curve:?}");
    for fraction in (0..100).map(|point| f64::from(point) / 100.0) {
        let error = (curve.polynomial.at(fraction) - exact(fraction * length)).abs();
        assert!(error <= curve.uncertainty(fraction), "{error} at {fraction}: {curve:?}");
    }
    assert!((1.0 + curve.change - exact(length)).abs() < 1e-13);
}

#[rstest]
#[case::pulse("1 + exp(-((time - 0.3)/1e-6)^2)")]
#[case::opposite_steps("1 + tanh(1e9*(x - 1.3)) - tanh(1e9*(x - 1.3000001))")]
#[case::opposite_steps_far_from_zero("1 + tanh(1e9*(x + 1e4 - 10001.3)) - tanh(1e9*(x + 1e4 - 10001.3000001))")]
#[case::weak_pole("1 + 1e-20/(time - 0.3)")]
fn a_step_stops_short_of_a_feature_that_no_stage_sees(#[case] rate: &str) {
    assert!(system(&[("x", 1.0, rate)], "1", false).propose() < 0.3);
}

#[test]
fn terms_that_cancel_in_a_divisor_do_not_shorten_a_step() {
    let variables = [("x", 1.0, "1"), ("y", 1.0, "1"), ("z", 1.0, "1e-9/(1e-6 + x - y)")];
    assert_eq!(system(&variables, "1", false).propose(), 1.0);
}

#[test]
fn no_two_passes_end_a_step_at_one_place() {
    let first_step = |pass| {
        let mut system = system(&[("x", 1.0, "1")], "1", false);
        system.integrator.options.pass = pass;
        system.propose()
    };
    let mut ends: Vec<f64> = (0..8).map(first_step).collect();
    ends.sort_by(f64::total_cmp);
    assert!(ends.windows(2).all(|pair| pair[1] > 1.01 * pair[0]), "{ends:?}");
}

#[test]
fn a_hop_is_not_taken_for_a_high_power() {
    let mut system = system(&[("h", 0.0, "v"), ("v", 1.0, "-4")], "1", false);
    system.integrator.options.grid = 1e7;
    assert_eq!(system.propose(), 1.0);
    approx::assert_abs_diff_eq!(system.integrator.step.curves[0].polynomial.at(0.25), 0.125, epsilon = 1e-14);
}
