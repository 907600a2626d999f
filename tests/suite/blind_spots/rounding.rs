//! Results that rounding limits or decides, which must be right or say so.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::Outcome;

use super::{is_rounded, run, settle};
use crate::seeded::{self, times};

#[rstest]
#[case::far_from_zero(1e6, true)]
#[case::from_zero(0.0, false)]
fn a_root_that_rounding_blurs_gets_a_warning(#[case] base: f64, #[case] is_blurred: bool) {
    let event = format!("{{trigger: x > {base} + 1e-6, assign: {{n: 1}}}}");
    let trace = run(&format!("{{variables: {{x: {base}, n: 0}}, rates: {{x: 1e-6}}, events: [{event}]}}"), 3.0, 1e-11);
    assert_eq!(is_rounded(&trace), is_blurred);
}

#[test]
fn an_elastic_ball_keeps_its_speed() {
    let bounce = "{name: bounce, trigger: h <= 0, assign: {v: -v}}";
    let trace = run(
        &format!("{{variables: {{h: 1.3, v: 0}}, rates: {{h: v, v: -9.81}}, events: [{bounce}]}}"),
        103_000.0,
        1e-11,
    );
    assert!(trace.executions().count() > 100_000);
    let speed = trace.executions().last().unwrap().changes().unwrap()[0].after;
    assert_relative_eq!(speed, (2.0f64 * 9.81 * 1.3).sqrt(), max_relative = 1e-9);
}

#[rstest]
#[case::distinct(1e-5, false)]
#[case::below_rounding(1e-9, true)]
fn a_positive_delay_is_another_instant_or_gets_a_warning(#[case] delay: f64, #[case] is_merged: bool) {
    let model = format!("{{events: [{{trigger: time >= 1e9, delay: {delay:e}}}]}}");
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {model}\nsimulate: {{start: 999999999, end: 1000000001.5, points: 2}}"
    ));
    assert_eq!((times(&trace, "event1")[0] == 1e9, is_rounded(&trace)), (is_merged, is_merged));
}

#[rstest]
#[case::balance("definitions: {noise: 0.3 - a - b}", "")]
#[case::equilibrium("algebraic: {noise: 1e3*(a + b - 0.3 - noise) - noise*a}", ", noise: 0")]
#[case::rate("reactions: [{rate: 0.3 - a - b, changes: {noise: 1}}]", ", noise: 0")]
fn a_column_that_is_only_rounding_noise_lets_a_run_settle(#[case] part: &str, #[case] variable: &str) {
    let trace =
        settle(&format!("{{variables: {{a: 0.1, b: 0.2{variable}}}, rates: {{a: -a, b: a}}, {part}}}"), 5.0, 1e-11);
    assert!(trace.values["noise"][2].abs() < 1e-14);
}

#[rstest]
#[case::rounded_onto_an_equilibrium("{variables: {x: 0.5}, rates: {x: 25*pi*sin(pi*time)*x*(1 - x)}}")]
#[case::parting_below_rounding("{variables: {x: 300}, rates: {x: 1e-3*time^9}, events: [{trigger: x > 300}]}")]
#[case::divergent_integral("{variables: {x: 0}, rates: {x: 'if(time > 0, 1/time, 0)'}}")]
#[case::ratio_of_equal_decays("{variables: {x: 1, y: 2}, rates: {x: -400*x, y: -400*y}, definitions: {r: y/x}}")]
fn what_rounding_hides_from_every_pass_is_not_passed_off_as_right(#[case] model: &str) {
    let trace =
        seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 2, points: 3, tolerance: 1e-6}}"));
    assert!(trace.outcome == Outcome::NotConverged || is_rounded(&trace), "{:?}", trace.values);
}

#[rstest]
#[case::pair_that_rounds_together("{x: 1, y: 0}, rates: {x: 25*cos(time)*(y - x), y: 25*cos(time)*(x - y)}", PI)]
#[case::toggle_switch(
    "{x: 1, y: 0.1}, rates: {x: (0.5 + time/200)/(1 + y^2) - x, y: (0.5 + time/200)/(1 + x^2) - y}",
    1500.0
)]
#[case::drive_below_rounding("{x: 1}, rates: {x: x - 1 + 1e-20}", 50.0)]
#[case::chaotic_map("{x: 0.3, n: 1}, events: [{trigger: time >= n, assign: {x: 3.9*x*(1 - x), n: n + 1}}]", 100.5)]
fn a_result_that_rounding_decides_is_not_passed_off_as_right(
    #[case] model: &str,
    #[case] end: f64,
    #[values("ode", "radau")] method: &str,
) {
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {{variables: {model}}}\nsimulate: {{end: {end}, points: 2, method: {method}}}"
    ));
    assert!(trace.outcome == Outcome::NotConverged || is_rounded(&trace), "{:?}", trace.values);
}

#[rstest]
#[case::equilibrium("{x: 1, y: 0}, rates: {x: x*(x - 1)}", 1.0)]
#[case::symmetry("{x: 0.3, y: 0.3}, rates: {x: 10/(1 + y^2) - x, y: 10/(1 + x^2) - y}", 2.0)]
fn an_unstable_state_that_is_exact_is_kept(#[case] model: &str, #[case] exact: f64) {
    assert_relative_eq!(
        settle(&format!("{{variables: {model}}}"), 200.0, 1e-11).values["x"][2],
        exact,
        max_relative = 1e-11
    );
}

#[rstest]
#[case::of_the_time("exp(1e-9*time) - 1", 1.0000000005e-9)]
#[case::of_a_variable("(1e9 + x) - 1e9", 0.1)]
fn digits_that_a_formula_loses_are_in_the_estimate(#[case] formula: &str, #[case] exact: f64) {
    let trace = run(&format!("{{variables: {{x: 0}}, rates: {{x: 0.1}}, definitions: {{y: {formula}}}}}"), 1.0, 1e-11);
    assert!(is_rounded(&trace));
    assert_relative_eq!(trace.values["y"][2], exact, max_relative = 10.0 * trace.error_estimate.unwrap());
}

/// Each formula is 1 + c*k, to second order in k.
#[rstest]
#[case::exponential("(1 - exp(-k))/k", -0.5)]
#[case::logarithm("ln(1 + k)/k", -0.5)]
#[case::square_root("(2*sqrt(1 + k) - 2)/k", -0.25)]
fn digits_that_a_constant_loses_are_in_the_estimate(
    #[case] formula: &str,
    #[case] slope: f64,
    #[values(1e-8, 1e-11)] small: f64,
    #[values(
        "variables: {x: FORMULA}",
        "variables: {x: 0}, rates: {x: FORMULA}",
        "variables: {x: 0}, events: [{trigger: time >= 0.5, assign: {x: FORMULA}}]"
    )]
    place: &str,
) {
    let trace = run(&format!("{{parameters: {{k: {small:e}}}, {}}}", place.replace("FORMULA", formula)), 1.0, 1e-11);
    assert!(is_rounded(&trace));
    assert_relative_eq!(trace.values["x"][2], 1.0 + slope * small, max_relative = 10.0 * trace.error_estimate.unwrap());
}

#[test]
fn so_are_those_that_a_written_decimal_loses() {
    let trace = run("{parameters: {p: 0.9999999999}, variables: {x: 0}, rates: {x: 1e10*(1 - p)}}", 1.0, 1e-11);
    assert!(is_rounded(&trace));
    assert_relative_eq!(trace.values["x"][2], 1.0, max_relative = 10.0 * trace.error_estimate.unwrap());
}

#[test]
fn a_priority_that_rounding_has_moved_still_ties() {
    let events = "[{trigger: time > 1, priority: 100.7 - 100, assign: {x: 1}}, {trigger: time > 1, priority: 0.7, assign: {x: 2}}]";
    let trace = run(&format!("{{variables: {{x: 0}}, events: {events}}}"), 2.0, 1e-11);
    assert!(trace.warnings.iter().any(|warning| warning.message.contains("priorities are equal")));
}

#[rstest]
#[case::halving("x/2", true)]
#[case::square_root("(x + 2/x)/2", true)]
#[case::counting("min(x + 0.1, 3)", false)]
fn a_cascade_that_ends_only_in_the_limit_gets_a_warning(#[case] value: &str, #[case] is_endless: bool) {
    let reset = format!("{{variable: x, test_variable: t, test_value: 1, reset_value: '{value}', order: 1}}");
    let model = format!("{{variables: {{x: 1, t: 0}}, rates: {{t: 1}}, resets: [{reset}]}}");
    assert_eq!(is_rounded(&seeded::run(&format!("dialect: cellml\nmodel: {model}\nsimulate: {{end: 1}}"))), is_endless);
}

/// Each firing is on a rising edge of the wave, and a delay of ten periods brings the count of ten firings ago.
#[rstest]
fn a_timer_keeps_in_step_with_other_clocks(
    #[values("mark + PERIOD", "time + PERIOD")] mark: &str,
    #[values(0.01, 0.6)] period: f64,
) {
    let assign = format!("{{mark: {mark}, high: high + wave, n: n + 1, lag: 'n - delay(n, 9.5*PERIOD)'}}");
    let parts = "definitions: {wave: 'if(rem(time, PERIOD) < PERIOD/2, 1, 0)', past: 'delay(n, 10*PERIOD)'}";
    let model = format!(
        "{{variables: {{mark: PERIOD, n: 0, high: 0, lag: 0}}, {parts}, events: [{{trigger: time >= mark, assign: {assign}}}]}}"
    );
    let trace = settle(&model.replace("PERIOD", &period.to_string()), 1000.0 * period, 1e-11);
    assert_eq!(["n", "high", "lag", "past"].map(|name| trace.values[name][2]), [1000.0, 1000.0, 9.0, 990.0]);
}

#[test]
fn a_timer_keeps_its_period_at_a_late_start() {
    let event = "{trigger: time - last >= 0.001, assign: {last: time, x: 0}}";
    let model = format!("{{variables: {{last: 1e6, x: 0}}, rates: {{x: 1}}, events: [{event}]}}");
    let trace =
        seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{start: 1e6, end: 1000010.0005, points: 2}}"));
    assert_relative_eq!(trace.values["x"][1], 0.0005, epsilon = 1e-10);
}

#[test]
fn a_short_pulse_of_a_timer_is_never_swallowed() {
    let events =
        "[{trigger: time >= last + 1, assign: {last: time}}, {trigger: time >= last + 1e-6, assign: {n: n + 1}}]";
    let trace = settle(&format!("{{variables: {{last: 0, n: 0}}, events: {events}}}"), 40_000.5, 1e-11);
    assert_eq!(trace.values["n"][2], 40_001.0);
}

/// Each sample falls on an execution, however far rounding has moved the timer by then.
#[rstest]
#[case::last_time("time - mark >= PERIOD", "time", 0)]
#[case::next_time("time >= mark + PERIOD", "mark + PERIOD", 0)]
#[case::strictly("time - mark > PERIOD", "time", 1)]
fn a_timer_keeps_in_step_with_the_samples(
    #[case] trigger: &str,
    #[case] mark: &str,
    #[case] missing: i32,
    #[values(0.001, 0.003, 0.7)] period: f64,
) {
    let event =
        format!("{{trigger: {trigger}, assign: {{mark: {mark}, n: n + 1}}}}").replace("PERIOD", &period.to_string());
    let model = format!("{{variables: {{mark: 0, n: 0}}, events: [{event}]}}");
    let end = (30_000.0 * period).round();
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: {end}, points: 11}}"));
    let exact: Vec<f64> = (1..=10).map(|sample| f64::from(3000 * sample - missing)).collect();
    assert_eq!((&trace.values["n"][1..], is_rounded(&trace)), (&exact[..], false));
}
