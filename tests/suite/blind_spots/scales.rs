//! Variables that fall far below their peaks, or are tiny beside others.

use std::f64::consts::{LN_10, PI};

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::Outcome;

use super::{is_rounded, run, settle};
use crate::seeded::{self, times};

#[rstest]
fn a_variable_grows_back_from_its_trough(#[values(50, 200, 600)] depth: i32, #[values(1e-6, 1e-11)] tolerance: f64) {
    let model = format!("{{variables: {{x: 1}}, rates: {{x: 'if(time < 1, -{depth}, {depth})*x'}}}}");
    assert_relative_eq!(settle(&model, 2.0, tolerance).values["x"][2], 1.0, max_relative = tolerance);
}

#[rstest]
fn it_does_so_beside_a_stiff_one(#[values(60, 300)] depth: i32) {
    let model = format!("{{variables: {{x: 1, z: 0}}, rates: {{x: -{depth}*cos(time)*x, z: 1e6*(sin(time) - z)}}}}");
    assert_relative_eq!(settle(&model, PI, 1e-6).values["x"][2], 1.0, max_relative = 1e-6);
}

#[rstest]
fn a_decay_meets_a_threshold_far_below_its_peak(#[values(40.0, 200.0)] decades: f64) {
    let model = format!(
        "{{variables: {{x: 1, n: 0}}, rates: {{x: -x}}, events: [{{trigger: x < 1e-{decades}, assign: {{n: 1}}}}]}}"
    );
    let times = times(&settle(&model, 3.0 * decades, 1e-11), "event1");
    assert_eq!(times.len(), 1);
    assert_relative_eq!(times[0], decades * LN_10, max_relative = 1e-11);
}

#[rstest]
fn the_logarithm_of_a_decay_keeps_its_accuracy(#[values(50.0, 600.0)] end: f64) {
    let trace = settle("{variables: {x: 1}, rates: {x: -x}, definitions: {logarithm: ln(x)}}", end, 1e-11);
    assert_relative_eq!(trace.values["logarithm"][2], -end, max_relative = 1e-11);
}

#[rstest]
fn a_saturated_decay_ends_at_zero(
    #[values(1, 2, 4)] hill: i32,
    #[values(1e-8, 1e-13, 1e-19)] half: f64,
    #[values(1e-4, 1e-6, 1e-11)] tolerance: f64,
) {
    let model = format!("{{variables: {{x: 1}}, rates: {{x: -x^{hill}/({half:e}^{hill} + x^{hill})}}}}");
    assert!(run(&model, 2.3, tolerance).values["x"][2].abs() < half);
}

#[test]
fn a_saturated_decay_with_a_supply_ends_where_the_two_balance() {
    let trace = settle("{variables: {x: 1}, rates: {x: 1 - 2*x^2/(1e-16 + x^2)}}", 2.3, 1e-6);
    assert_relative_eq!(trace.values["x"][2], 1e-8, max_relative = 1e-3);
}

#[rstest]
fn a_species_that_nothing_makes_stays_at_zero_in_a_stiff_model(#[values(1e-6, 1e-10)] tolerance: f64) {
    let rates = "a: -1.1*a*d - 3.77*a^2/(3e-15 + a^2) - 3.25*a, b: 0.1*a*d - 168*b/(1.42e-8 + b), \
        c: 3.77*a^2/(3e-15 + a^2) + 3.25*a - 4990*c*a - 0.265*c^2/(1.44e-6 + c^2), d: 0.66*a*d + 0.265*c^2/(1.44e-6 + c^2)";
    let model = format!("{{variables: {{a: 0, b: 1, c: 1, d: 1.3}}, rates: {{{rates}}}}}");
    assert_eq!(settle(&model, 10.0, tolerance).values["a"], [0.0; 3]);
}

/// Once the supply is below 1 the balance is where `x^2/(K^2 + x^2)` equals it, which at 0.5 is `K`.
#[test]
fn a_stiff_variable_does_not_follow_its_supply_below_zero() {
    let trace = settle("{variables: {x: 1e-3}, rates: {x: 2 - time - 800*x - x^2/(1e-24 + x^2)}}", 1.5, 1e-6);
    assert_relative_eq!(trace.values["x"][2], 1e-12, epsilon = 1e-12);
}

/// Each perturbation is 1e-10 of its variable, and grows too fast for the grid. No determinant shows a pair of them.
#[rstest]
#[case::twins("x: 1000*(x - 1)*(2 - x), y: 1000*(y - 1)*(2 - y)", 2.0)]
#[case::spiral("x: (x - 1)*500*(1 - r^2) - 3000*(y - 1), y: (y - 1)*500*(1 - r^2) + 3000*(x - 1)", 1.0)]
fn an_implicit_step_damps_no_growth(#[case] rates: &str, #[case] square: f64) {
    let model = format!(
        "{{variables: {{x: 1.0000000001, y: 1.0000000001}}, rates: {{{rates}}}, definitions: {{r: sqrt((x - 1)^2 + (y - 1)^2)}}}}"
    );
    let mut case = seeded::parse(&format!(
        "dialect: sbml\nmodel: {model}\nsimulate: {{end: 2, points: 2, step: 1, tolerance: 1e-6, method: radau}}"
    ));
    case.settings.columns = Some(vec!["r".into()]);
    assert_relative_eq!(case.model.run(&case.settings).values["r"][1].powi(2), square, max_relative = 1e-5);
}

#[test]
fn a_tiny_fast_oscillation_beside_a_large_variable_is_followed() {
    let rates = "{big: -1e6*(big - 1), x: 300*y, y: 1e-18 - 300*x}";
    let trace = settle(&format!("{{variables: {{big: 2, x: 0, y: 0}}, rates: {rates}}}"), 20.0, 1e-6);
    assert_relative_eq!(trace.values["y"][2], 1e-18 / 300.0 * 6000f64.sin(), max_relative = 1e-6);
}

#[test]
fn two_deep_decays_cross() {
    let model = "{variables: {x: 1, y: 1e-50}, rates: {x: -3*x, y: -2*y}, events: [{trigger: x < y}]}";
    assert_relative_eq!(times(&settle(model, 150.0, 1e-11), "event1")[..], [50.0 * LN_10][..], max_relative = 1e-11);
}

#[rstest]
#[case::regrowth("{variables: {x: 1}, rates: {x: 'if(time < 1, -800, 800)*x'}}")]
#[case::logarithm("{variables: {x: 1}, rates: {x: -800*x}, definitions: {y: ln(x)}}")]
#[case::ratio("{variables: {x: 1, y: 1}, rates: {x: -800*x, y: -801*y}, definitions: {share: x/(x + y)}}")]
#[case::roots("{variables: {x: 0, v: 1}, rates: {x: v, v: -800*v - 200000*x}, events: [{trigger: x < 0}]}")]
fn what_depends_on_a_value_lost_to_underflow_is_not_passed_off_as_right(#[case] model: &str) {
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 2, points: 3}}"));
    assert!(trace.outcome == Outcome::NotConverged || is_rounded(&trace), "{:?}", trace.values);
}

#[test]
fn a_value_lost_to_underflow_that_nothing_needs_is_zero() {
    assert_eq!(settle("{variables: {x: 1}, rates: {x: -800*x}}", 2.0, 1e-11).values["x"], [1.0, 0.0, 0.0]);
}

/// `x` has underflowed long before the pulse, whose tail rises from below it.
#[test]
fn a_pulse_drives_a_lost_variable_through_zero() {
    let rates = "{x: '-if(time < 1, 1000, 0)*x - exp(-((time - 3)/1e-3)^2)'}";
    let model = format!("{{variables: {{x: 1}}, rates: {rates}}}");
    let trace = crate::seeded::run(&format!(
        "dialect: sbml\nmodel: {model}\nsimulate: {{end: 4, points: 2, max_steps: 100000}}"
    ));
    assert_relative_eq!(trace.values["x"][1], -1e-3 * std::f64::consts::PI.sqrt(), max_relative = 1e-11);
}
