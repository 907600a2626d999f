//! Variables that an event feeds back at each tick of the clock.

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::{Outcome, Trace};

use super::is_rounded;
use crate::seeded::{self, times};

/// `parts` are the other sections of the model, and `events` its other events; each ends in a comma.
fn ticked(variables: &str, assign: &str, parts: &str, events: &str, ticks: u32) -> Trace {
    let tick = format!("{{trigger: time >= k, assign: {{k: k + 1, {assign}}}}}");
    let model = format!("{{variables: {{k: 1, {variables}}}, {parts} events: [{events} {tick}]}}");
    seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: {ticks}.5, points: 2}}"))
}

/// The change at tick n is `dose * 0.9^(n - 1)`.
#[rstest]
fn a_stable_recurrence_meets_a_fine_threshold_on_time(
    #[values("A - 0.1*A + DOSE", "A + 0.1*(10*DOSE - A)", "0.9*A + DOSE")] next: &str,
    #[values(100.0, 1000.0)] dose: f64,
) {
    let assign = format!("A: {}, last: A", next.replace("DOSE", &dose.to_string()));
    let trace = ticked("A: 0, last: -1", &assign, "", "{name: steady, trigger: abs(A - last) < 1e-6},", 400);
    assert_eq!(times(&trace, "steady"), [1.0 + (1e-6 / dose).log(0.9).ceil()]);
}

#[test]
fn so_does_one_of_a_concentration() {
    let tick = "{trigger: time >= k, assign: {k: k + 1, A: C - 0.1*C + 1000, last: C}, scale: {A: volume}}";
    let steady = "{name: steady, trigger: abs(C - last) < 1e-6}";
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {{parameters: {{volume: 0.3}}, variables: {{k: 1, A: 0, last: -1}}, \
         definitions: {{C: A/volume}}, events: [{tick}, {steady}]}}\nsimulate: {{end: 400.5, points: 2}}"
    ));
    assert_eq!(times(&trace, "steady"), [198.0]);
}

/// The mean of a signal that alternates by 1 ends up alternating by 1/19.
#[test]
fn a_running_deviation_is_not_taken_for_zero() {
    let assign = "s: -s, mean: mean + 0.1*(x - mean), square: square + 0.1*(x^2 - square)";
    let parts = "definitions: {x: 101325 + s, deviation: sqrt(square - mean^2)},";
    let trace = ticked("s: -1, mean: 101325, square: 101325^2", assign, parts, "", 300);
    assert_relative_eq!(trace.values["deviation"][1], (1.0 - 19f64.powi(-2)).sqrt(), max_relative = 1e-4);
}

#[rstest]
#[case::tent("x: 0.123", "x: '2*min(x, 1 - x)'")]
#[case::doubling("x: 0.1", "x: 'if(x + x >= 1, x + x - 1, x + x)'")]
#[case::cat("x: 0.123, y: 0.456", "x: 'mod(x + x + y, 1)', y: 'mod(x + y, 1)'")]
fn a_chaotic_map_of_sums_does_not_settle(#[case] variables: &str, #[case] assign: &str) {
    let [early, late] = [30, 70].map(|ticks| ticked(variables, assign, "", "", ticks));
    assert!(is_rounded(&early));
    assert_eq!(late.outcome, Outcome::NotConverged);
}

#[test]
fn whole_numbers_below_two_to_the_53_are_exact() {
    let trace = ticked("s: 1", "s: 'mod(s*16807, 2147483647)'", "", "", 1000);
    let exact = (0..1000).fold(1u64, |seed, _| seed * 16807 % 2147483647);
    assert_eq!((trace.values["s"][1], is_rounded(&trace)), (exact as f64, false));
}

#[rstest]
#[case("968.44 - 968", "0.44")]
#[case("6999.9 - 6999", "0.9")]
#[case("1000000.1 - 1000000", "0.1")]
fn a_stored_difference_equals_its_decimal(#[case] difference: &str, #[case] decimal: &str) {
    let trace =
        ticked("x: 5", &format!("x: {difference}"), "", &format!("{{name: equal, trigger: x == {decimal}}},"), 1);
    assert_eq!(times(&trace, "equal"), [1.0]);
}

#[rstest]
fn a_stored_interval_never_exceeds_its_period(#[values(0.1, 0.3, 0.07)] period: f64) {
    let tick = format!("{{trigger: time >= k*{period}, assign: {{k: k + 1, gap: time - last, last: time}}}}");
    let late = format!("{{name: late, trigger: gap > {period}}}");
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {{variables: {{k: 1, gap: 0, last: 0}}, events: [{tick}, {late}]}}\n\
         simulate: {{end: {}, points: 2}}",
        10_000.5 * period
    ));
    assert_eq!((trace.values["k"][1], times(&trace, "late")), (10_001.0, vec![]));
}

/// The observer is unstable by itself, and only the plant steadies it. At tick n, `x - 1` is `(-1/2)^(n - 1)`, and `u`
/// is -1.5 times that.
#[test]
fn a_controller_whose_loop_closes_through_the_flow_has_no_dead_band() {
    let assign = "u: 1.5*(1 - a), a: a + 1.5*(1 - a) + 1.2*(x - a)";
    let trace = ticked("x: 0, u: 0, a: 0", assign, "rates: {x: u},", "", 200);
    assert_relative_eq!(trace.values["x"][1], 1.0, max_relative = 1e-13);
    assert!(!is_rounded(&trace), "{:?}", trace.warnings);
}

/// At tick n, `1 - y` is 0.7^n.
#[rstest]
#[case::algebraic("u: 0, y: 0", "algebraic: {y: y - u},")]
#[case::defined("u: 0", "definitions: {y: u},")]
fn nor_has_one_of_a_static_plant(#[case] variables: &str, #[case] plant: &str) {
    let trace = ticked(variables, "u: u + 0.3*(1 - y)", plant, "{name: near, trigger: 1 - y < 1e-11},", 200);
    assert_eq!(times(&trace, "near"), [1e-11f64.log(0.7).ceil()]);
    assert_relative_eq!(trace.values["y"][1], 1.0, max_relative = 1e-13);
}

/// The eigenvalues are -0.7 and -0.2, but `x` is unstable by itself, and `y` settles on zero.
#[test]
fn nor_has_a_pair_of_which_one_vanishes() {
    let trace = ticked("x: 0.3, y: 0.7", "x: 1 - 1.7*(x - 1) - 1.5*y, y: (x - 1) + 0.8*y", "", "", 300);
    assert_relative_eq!(trace.values["x"][1], 1.0, max_relative = 1e-12);
}

#[rstest]
fn a_countdown_ends_on_zero(
    #[values((38.34, 0.071, 540), (5143.6, 6.68, 770), (96.12, 0.178, 540), (7000.0, 0.7, 10_000))] doses: (
        f64,
        f64,
        u32,
    ),
    #[values(
        "stock: stock - dose",
        "stock: (stock/0.003 - dose/0.003)*0.003",
        "stock: stock - measured, measured: 100 + dose - 100"
    )]
    assign: &str,
) {
    let (stock, dose, count) = doses;
    let (variables, parts) = (format!("stock: {stock}, measured: {dose}"), format!("parameters: {{dose: {dose}}},"));
    let trace = ticked(&variables, assign, &parts, "{name: empty, trigger: stock == 0},", count + 5);
    assert_eq!(times(&trace, "empty"), [f64::from(count)]);
}

/// These magnify the rounding of their decimals, and end exactly on zero.
#[rstest]
#[case::braking("x: 10.5, v: 1.4", "x: x - v, v: v - 0.1", 14.0)]
#[case::extrapolation("x: 1.3, last: 1.4", "x: 2*x - last, last: x", 13.0)]
#[case::digits("x: 0.83157", "x: 10*x - floor(10*x)", 5.0)]
fn so_does_a_recurrence_with_a_gain(#[case] variables: &str, #[case] assign: &str, #[case] tick: f64) {
    let trace = ticked(variables, assign, "", "{name: empty, trigger: x == 0},", 14);
    assert_eq!(times(&trace, "empty"), [tick]);
}

#[test]
fn so_does_one_on_a_loop_through_the_flow() {
    let events = "{name: empty, trigger: u == 0},";
    let trace = ticked("x: 10, u: 5", "u: 'u - min(0.1, x + 1)'", "rates: {x: u - x},", events, 52);
    assert_eq!(times(&trace, "empty"), [50.0]);
}

#[test]
fn so_does_one_that_goes_through_a_copy() {
    let events = "{trigger: time >= k - 0.5, assign: {copy: stock - 0.7}}, {name: empty, trigger: stock == 0},";
    assert_eq!(times(&ticked("stock: 7000, copy: 1", "stock: copy", "", events, 10_005), "empty"), [10_000.0]);
}

#[test]
fn a_deep_decay_by_subtraction_keeps_its_digits() {
    let trace = ticked("x: 1.1", "x: x - 0.3*x", "", "{name: low, trigger: x < 1.1*0.7^400*(1 - 1e-11)},", 405);
    assert_eq!(times(&trace, "low"), [401.0]);
}
