//! Roots that are narrow, faint or absent.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::Outcome;

use super::{is_rounded, run, settle};
use crate::seeded::{self, times};

#[rstest]
#[case::high_power("sin(time)^2000 > 0.5", 1000.0 * PI, 1000, 0.5f64.powf(0.0005).asin())]
#[case::arctangents("atan(1e8*(time - 1.2345)) - atan(1e8*(time - 1.2346)) > pi/2", 100.0, 1, 1.2345 + 1e-12)]
#[case::root_as_divisor("1e-6/sqrt((time - 1.2345)^2 + 1e-12) > 0.5", 100.0, 1, 1.2345 - 3e-12f64.sqrt())]
#[case::logarithm("ln((time - 1.2345)^2 + 1e-18) < -30", 100.0, 1, 1.2345 - ((-30f64).exp() - 1e-18).sqrt())]
#[case::logarithm_of_a_corner("ln(abs(time - 1.2345) + 1e-9) < -15", 100.0, 1, 1.2345 - (-15f64).exp() + 1e-9)]
fn a_narrow_peak_is_found(#[case] trigger: &str, #[case] end: f64, #[case] count: usize, #[case] first: f64) {
    let model = format!("{{variables: {{n: 0}}, events: [{{trigger: '{trigger}', assign: {{n: n + 1}}}}]}}");
    let times = times(&settle(&model, end, 1e-11), "event1");
    assert_eq!(times.len(), count);
    assert_relative_eq!(times[0], first, max_relative = 1e-11);
}

#[test]
fn intervals_that_shrink_slowly_have_their_true_limit() {
    let event = "{trigger: time >= next, assign: {next: next + 1/(n + 1)^3, n: n + 1}}";
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {{variables: {{next: 1, n: 1}}, events: [{event}]}}\nsimulate: {{end: 2}}"
    ));
    assert_eq!(trace.outcome, Outcome::Zeno);
    assert_relative_eq!(trace.reached, 1.2020569031595942, max_relative = 1e-9);
}

/// The level is 1 + (1 - t/2)^2, which is within rounding of 1 for the last 1e-7 of the time.
#[test]
fn a_tank_that_drains_to_a_level_gets_there() {
    let model = "{variables: {a: 2}, rates: {a: '-sqrt(max(a - 1, 0))'}, events: [{trigger: a <= 1, assign: {a: 2}}]}";
    let trace = run(model, 3.0, 1e-11);
    assert!(is_rounded(&trace));
    assert_relative_eq!(times(&trace, "event1")[..], [2.0][..], max_relative = 1e-7);
}

/// From 1/15 on the sides move together, and at 0.1 they part the way that they went first.
#[test]
fn a_function_that_has_stopped_on_zero_does_not_touch_it_on_leaving() {
    let events = "[{name: meet, trigger: x > y + 0.03, assign: {u: -0.3}}, {trigger: time > 0.1, assign: {u: 0}}]";
    let model = format!("{{variables: {{x: 0.06, y: 0.06, u: 0.15}}, rates: {{x: u, y: -0.3}}, events: {events}}}");
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 0.4, points: 8}}"));
    assert_relative_eq!(times(&trace, "meet")[..], [1.0 / 15.0][..], max_relative = 1e-14);
}

#[rstest]
#[case::decay("{x: 1, u: 0}", "x <= 0", 1)]
#[case::saturation("{x: 0, u: 1}", "x >= 1", 0)]
fn an_asymptote_is_not_touched_when_the_flow_turns_away(
    #[case] variables: &str,
    #[case] trigger: &str,
    #[case] input: i32,
) {
    let events = format!("[{{name: reached, trigger: {trigger}}}, {{trigger: time > 60, assign: {{u: {input}}}}}]");
    let trace = run(&format!("{{variables: {variables}, rates: {{x: u - x}}, events: {events}}}"), 70.0, 1e-11);
    assert_eq!(times(&trace, "reached"), [0.0; 0]);
}

#[test]
fn a_variable_keeps_a_tiny_threshold_at_its_root() {
    let model = "{variables: {x: 1e4, y: 0}, rates: {x: -1e4}, events: [{trigger: x < 1e-9, assign: {y: x}}]}";
    assert_eq!(run(model, 2.0, 1e-11).values["y"][2], 1e-9);
}

/// The two rates are then equal but for rounding, and the sides pass through zero together at 2.
#[test]
fn a_function_that_has_stopped_on_zero_does_not_drift_off_it() {
    let events = "[{name: above, trigger: x > y, assign: {u: -1.0*u}}, {name: level, trigger: x == y}]";
    let model = format!("{{variables: {{x: 2e-9, y: 2e-9, u: 1e-9}}, rates: {{x: u, y: -1e-9}}, events: {events}}}");
    assert!(settle(&model, 4.0, 1e-11).executions().all(|entry| entry.time == 0.0));
}
