//! Instants that accumulate in ways that are hard to see.

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::{Outcome, Trace};

use super::is_rounded;
use crate::seeded;

fn zeno(model: &str) -> Trace {
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 30, points: 2}}"));
    assert_eq!(trace.outcome, Outcome::Zeno, "{:?}", trace.message);
    trace
}

/// How far the run says that its limit may be off; otherwise it must be right to nine digits.
fn stated_doubt(trace: &Trace) -> f64 {
    let stated = trace.warnings.iter().find_map(|warning| warning.message.split_once("may be off by ")?.1.parse().ok());
    stated.unwrap_or(1e-9 * trace.reached)
}

/// Each ball here lands after 1, and a rebound at the speed `v` lasts `v`.
#[rstest]
fn a_restitution_that_alternates_has_a_limit(
    #[values([0.9, 0.2], [0.3, 0.8], [1.2, 0.5])] kept: [f64; 2],
    #[values(0.0, 1.0)] floor: f64,
) {
    let [first, second] = kept;
    let bounce = format!("{{trigger: h <= {floor}, assign: {{v: '-if(s == 0, {first}, {second})*v', s: 1 - s}}}}");
    let trace =
        zeno(&format!("{{variables: {{h: {floor} + 1, v: 0, s: 0}}, rates: {{h: v, v: -2}}, events: [{bounce}]}}"));
    let exact = 1.0 + 2.0 * first * (1.0 + second) / (1.0 - first * second);
    assert_relative_eq!(trace.reached, exact, epsilon = 10.0 * stated_doubt(&trace));
}

#[test]
fn so_has_a_timer_that_shrinks_unevenly() {
    let tick = "{trigger: time >= next, assign: {d: d*r, next: next + d*r, s: 1 - s}}";
    let trace = zeno(&format!(
        "{{variables: {{d: 1, next: 1, s: 0}}, definitions: {{r: 'if(s == 0, 0.9, 0.2)'}}, events: [{tick}]}}"
    ));
    assert_relative_eq!(trace.reached, 95.0 / 41.0, max_relative = 1e-9);
}

#[rstest]
fn a_ball_does_not_fall_through_a_floor_that_it_reads_indirectly(
    #[values(1e-4, 0.4, 0.42, 0.7, 0.8, 0.9)] kept: f64,
    #[values("gap <= 0", "'h <= delay(floor, 0.1)'")] trigger: &str,
) {
    let trace = zeno(&format!(
        "{{variables: {{h: 1.5, v: 0, gap: 1, floor: 0.5}}, rates: {{h: v, v: -2}}, algebraic: {{gap: gap - (h - floor)}}, \
         events: [{{trigger: {trigger}, assign: {{v: -{kept}*v}}}}]}}"
    ));
    assert_relative_eq!(trace.reached, (1.0 + kept) / (1.0 - kept), epsilon = 10.0 * stated_doubt(&trace));
}

#[test]
fn a_limit_whose_ratio_still_drifts_says_how_far_off_it_may_be() {
    let bounce = "{trigger: h <= 1, assign: {v: -v*(0.9 - 0.3*abs(v)^0.2)}}";
    let trace = zeno(&format!("{{variables: {{h: 2, v: 0}}, rates: {{h: v, v: -2}}, events: [{bounce}]}}"));
    let speeds = std::iter::successors(Some(2.0f64), |speed| Some(speed * (0.9 - 0.3 * speed.powf(0.2))));
    assert!(is_rounded(&trace) && stated_doubt(&trace) < 1e-4);
    assert_relative_eq!(trace.reached, 1.0 + speeds.skip(1).take(1000).sum::<f64>(), epsilon = stated_doubt(&trace));
}

#[test]
fn so_does_one_on_a_rising_floor() {
    let bounce = "{trigger: h <= 9.65*time, assign: {v: 9.65 - 0.99*(v - 9.65)}}";
    let trace = zeno(&format!("{{variables: {{h: 0.01, v: 9.65}}, rates: {{h: v, v: -2}}, events: [{bounce}]}}"));
    assert_relative_eq!(trace.reached, 19.9, epsilon = stated_doubt(&trace));
}

/// The delays add up to 1.
#[test]
fn and_one_of_delays() {
    let event = "{trigger: n > 0 && is_due > 0, initial_value: false, assign: {is_due: 0}}";
    let delayed = "{trigger: is_due == 0, delay: 1/(n*(n + 1)), assign: {n: n + 1, is_due: 1}}";
    let trace = zeno(&format!("{{variables: {{n: 1, is_due: 1}}, events: [{event}, {delayed}]}}"));
    assert_relative_eq!(trace.reached, 1.0, epsilon = stated_doubt(&trace));
}

#[test]
fn a_burst_of_close_instants_is_no_limit() {
    let tick = "{trigger: time >= next, assign: {n: n + 1, next: 'next + if(n >= 3 && n < 8, 1e-10, 1)'}}";
    let trace = super::run(&format!("{{variables: {{n: 0, next: 1}}, events: [{tick}]}}"), 10.5, 1e-11);
    assert_eq!(trace.values["n"][2], 15.0);
}

/// The ball lands after 1, and its bounces are soon lower than the rounding of the floor's height.
#[rstest]
fn a_bounce_that_rounding_hides_is_not_missed_quietly(
    #[values(2e-2, 1e-3, 1e-5, 1e-9)] kept: f64,
    #[values(10.0, 6.4e6)] floor: f64,
) {
    let bounce = format!("{{trigger: h < {floor}, assign: {{v: -{kept:e}*v}}}}");
    let model = format!("{{variables: {{h: {floor} + 1, v: 0}}, rates: {{h: v, v: -2}}, events: [{bounce}]}}");
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 3}}"));
    if trace.executions().count() > 1 {
        assert_eq!(trace.outcome, Outcome::Zeno);
        let accuracy = if is_rounded(&trace) { 1e-5 } else { 1e-9 };
        assert_relative_eq!(trace.reached, (1.0 + kept) / (1.0 - kept), max_relative = accuracy);
    } else {
        assert!(
            trace.warnings.iter().any(|warning| warning.message.contains("root is missed")),
            "{:?}",
            trace.warnings
        );
    }
}

/// Among so many random intervals, a few in a row shrink steeply. None of the timer's is below 9.5e-7.
#[rstest]
#[case::reactions(
    "{X: 0}, reactions: [{rate: 10*(1 + 0.5*sin(time)), changes: {X: 1}}, {rate: 0.1*X, changes: {X: -1}}]",
    "end: 5000, method: ssa"
)]
#[case::timer(
    "{s: 6, next: 1}, events: [{trigger: time >= next, assign: {s: 'mod(s*1021, 1048573)', next: next - ln(s/1048573)}}]",
    "end: 10000"
)]
fn a_lucky_run_of_random_intervals_is_no_limit(#[case] model: &str, #[case] settings: &str) {
    let trace =
        seeded::run(&format!("dialect: sbml\nmodel: {{variables: {model}}}\nsimulate: {{{settings}, points: 2}}"));
    assert_eq!(trace.outcome, Outcome::Completed, "{:?}", trace.message);
}
