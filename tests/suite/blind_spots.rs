//! Models that two passes could get wrong alike: deep troughs, narrow peaks, weak poles and ill-conditioned roots.

use std::f64::consts::{LN_10, PI};

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::{Outcome, Trace};

use crate::seeded::{self, times};

fn run(model: &str, end: f64, tolerance: f64) -> Trace {
    let text = format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: {end}, points: 3, tolerance: {tolerance:e}}}");
    let trace = seeded::run(&text);
    assert_eq!(trace.outcome, Outcome::Completed, "{:?}", trace.message);
    trace
}

fn is_rounded(trace: &Trace) -> bool {
    trace.warnings.iter().any(|warning| warning.kind == "rounding")
}

fn settle(model: &str, end: f64, tolerance: f64) -> Trace {
    let trace = run(model, end, tolerance);
    assert!(!is_rounded(&trace), "{:?}", trace.warnings);
    trace
}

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

#[rstest]
#[case::far_from_zero(1e6, true)]
#[case::from_zero(0.0, false)]
fn a_root_that_rounding_blurs_gets_a_warning(#[case] base: f64, #[case] is_blurred: bool) {
    let event = format!("{{trigger: x > {base} + 1e-6, assign: {{n: 1}}}}");
    let trace = run(&format!("{{variables: {{x: {base}, n: 0}}, rates: {{x: 1e-6}}, events: [{event}]}}"), 3.0, 1e-11);
    assert_eq!(is_rounded(&trace), is_blurred);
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

#[test]
fn intervals_that_shrink_slowly_have_their_true_limit() {
    let event = "{trigger: time >= next, assign: {next: next + 1/(n + 1)^3, n: n + 1}}";
    let trace = seeded::run(&format!(
        "dialect: sbml\nmodel: {{variables: {{next: 1, n: 1}}, events: [{event}]}}\nsimulate: {{end: 2}}"
    ));
    assert_eq!(trace.outcome, Outcome::Zeno);
    assert_relative_eq!(trace.reached, 1.2020569031595942, max_relative = 1e-9);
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
#[case::blow_up("x^2", "the solution blows up at time", 4)]
#[case::logarithmic_blow_up("exp(x - 1)", "the solution blows up at time", 4)]
#[case::overflow("400*x", "overflows", 4)]
#[case::pole("1/(2 - x)", "`1/(2 - x)` has a pole", 4)]
#[case::edge("1 + k", "`sqrt(1.5 - time)`", 5)]
#[case::undefined_at_once("2*ln(x - 3)", "`ln(x - 3)` is NaN, so the rate of `x` is undefined", 4)]
fn a_run_that_gives_up_says_why_and_where(#[case] rate: &str, #[case] cause: &str, #[case] line: usize) {
    let model = format!("  variables: {{x: 1}}\n  rates: {{x: {rate}}}\n  definitions: {{k: sqrt(1.5 - time)}}");
    let trace = seeded::run(&format!("dialect: sbml\nmodel:\n{model}\nsimulate: {{end: 2}}"));
    let (message, place) = (trace.message.unwrap(), trace.place.unwrap().to_string());
    assert!(message.contains(cause) && place.contains(&format!(":{line}:")), "{place}: {message}");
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
fn the_past_of_a_power_stays_on_its_side_of_zero(#[values(4, 9, 20)] power: i32) {
    let events = "[{name: above, trigger: 'delay(x, 1) > 0'}, {name: below, trigger: 'delay(x, 1) < 0'}]";
    let trace = run(&format!("{{variables: {{x: 0}}, rates: {{x: time^{power}}}, events: {events}}}"), 2.0, 1e-11);
    assert_eq!((times(&trace, "above").len(), times(&trace, "below").len()), (1, 0));
}

/// The level is 1 + (1 - t/2)^2, which is within rounding of 1 for the last 1e-7 of the time.
#[test]
fn a_tank_that_drains_to_a_level_gets_there() {
    let model = "{variables: {a: 2}, rates: {a: '-sqrt(max(a - 1, 0))'}, events: [{trigger: a <= 1, assign: {a: 2}}]}";
    let trace = run(model, 3.0, 1e-11);
    assert!(is_rounded(&trace));
    assert_relative_eq!(times(&trace, "event1")[..], [2.0][..], max_relative = 1e-7);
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

/// From 1/15 on the sides move together, and at 0.1 they part the way that they went first.
#[test]
fn a_function_that_has_stopped_on_zero_does_not_touch_it_on_leaving() {
    let events = "[{name: meet, trigger: x > y + 0.03, assign: {u: -0.3}}, {trigger: time > 0.1, assign: {u: 0}}]";
    let model = format!("{{variables: {{x: 0.06, y: 0.06, u: 0.15}}, rates: {{x: u, y: -0.3}}, events: {events}}}");
    let trace = seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 0.4, points: 8}}"));
    assert_relative_eq!(times(&trace, "meet")[..], [1.0 / 15.0][..], max_relative = 1e-14);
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

#[rstest]
#[case::halving("x/2", true)]
#[case::square_root("(x + 2/x)/2", true)]
#[case::counting("min(x + 0.1, 3)", false)]
fn a_cascade_that_ends_only_in_the_limit_gets_a_warning(#[case] value: &str, #[case] is_endless: bool) {
    let reset = format!("{{variable: x, test_variable: t, test_value: 1, reset_value: '{value}', order: 1}}");
    let model = format!("{{variables: {{x: 1, t: 0}}, rates: {{t: 1}}, resets: [{reset}]}}");
    assert_eq!(is_rounded(&seeded::run(&format!("dialect: cellml\nmodel: {model}\nsimulate: {{end: 1}}"))), is_endless);
}

/// Each equation has two roots, which meet for no dose. The right one is from the quadratic formula.
#[rstest]
#[case::wash_out("(dose - y)*(1 - y) - 0.1*y", [10.0, 0.0], 0.1, 0.6 - 0.26f64.sqrt())]
#[case::bolus_of_base("y + dose - 0.1 - 1e-14/y", [0.0, 0.1], 0.13, 2e-14 / (0.03 + (0.0009f64 + 4e-14).sqrt()))]
fn an_algebraic_variable_keeps_its_branch_through_a_jump(
    #[case] equation: &str,
    #[case] start: [f64; 2],
    #[case] dose: f64,
    #[case] exact: f64,
    #[values(true, false)] is_assigned: bool,
) {
    let [before, guess] = start;
    let jump = match is_assigned {
        true => format!(
            "variables: {{y: {guess}, dose: {before}}}, events: [{{trigger: time > 1, assign: {{dose: {dose}}}}}]"
        ),
        false => format!("variables: {{y: {guess}}}, definitions: {{dose: 'if(time > 1, {dose}, {before})'}}"),
    };
    let trace = settle(&format!("{{{jump}, algebraic: {{y: {equation}}}}}"), 2.0, 1e-11);
    assert_relative_eq!(trace.values["y"][2], exact, max_relative = 1e-11, epsilon = 0.0);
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
        assert_relative_eq!(trace.reached, (1.0 + kept) / (1.0 - kept), max_relative = 1e-5);
    } else {
        assert!(
            trace.warnings.iter().any(|warning| warning.message.contains("root is missed")),
            "{:?}",
            trace.warnings
        );
    }
}

#[test]
fn a_variable_keeps_a_tiny_threshold_at_its_root() {
    let model = "{variables: {x: 1e4, y: 0}, rates: {x: -1e4}, events: [{trigger: x < 1e-9, assign: {y: x}}]}";
    assert_eq!(run(model, 2.0, 1e-11).values["y"][2], 1e-9);
}

#[test]
fn a_tank_fills_from_empty_at_a_later_time() {
    let rates = "{V: q, y: '2*q - q*if(V > 0, y/V, 0)'}";
    let model = format!(
        "{{variables: {{V: 0, y: 0, q: 0}}, rates: {rates}, events: [{{trigger: time > 5, assign: {{q: 1}}}}]}}"
    );
    assert_relative_eq!(run(&model, 15.0, 1e-11).values["y"][2], 10.0, max_relative = 1e-11);
}

/// The variable is -ln(1 - t), which passes 10 at exp(-10) before each spike, and spikes within a float of the clock.
#[test]
fn the_past_of_a_spike_is_read() {
    let events = "[{trigger: x > 40, assign: {x: 0}}, {name: late, trigger: 'delay(x, 0.3) > 10'}]";
    let trace = run(&format!("{{variables: {{x: 0}}, rates: {{x: exp(x)}}, events: {events}}}"), 2.5, 1e-11);
    let exact = [1.3, 2.3].map(|spike| spike - (-10f64).exp());
    assert_relative_eq!(times(&trace, "late")[..], exact[..], max_relative = 1e-11);
}

#[test]
fn a_settling_variable_does_not_cross_its_past() {
    let trace = run("{variables: {x: 0}, rates: {x: 1 - x}, events: [{trigger: 'x < delay(x, 1)'}]}", 100.0, 1e-11);
    assert_eq!(trace.executions().count(), 0);
}

#[test]
fn a_fold_is_not_called_a_blow_up() {
    let trace = seeded::run(
        "dialect: sbml\nmodel: {variables: {y: 2}, algebraic: {y: y^3 - 3*y - 2 + time}}\nsimulate: {end: 6}",
    );
    assert!(trace.message.as_ref().unwrap().contains("singular"), "{:?}", trace.message);
    assert_relative_eq!(trace.reached, 4.0, max_relative = 1e-9);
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

/// The two rates are then equal but for rounding, and the sides pass through zero together at 2.
#[test]
fn a_function_that_has_stopped_on_zero_does_not_drift_off_it() {
    let events = "[{name: above, trigger: x > y, assign: {u: -1.0*u}}, {name: level, trigger: x == y}]";
    let model = format!("{{variables: {{x: 2e-9, y: 2e-9, u: 1e-9}}, rates: {{x: u, y: -1e-9}}, events: {events}}}");
    assert!(settle(&model, 4.0, 1e-11).executions().all(|entry| entry.time == 0.0));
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

#[test]
fn a_lag_that_is_briefly_negative_is_invalid() {
    let model = "{variables: {x: 1}, rates: {x: '-delay(x, 1 - 2*exp(-((time - 0.5037)/1e-4)^2))'}}";
    assert_eq!(
        seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 1}}")).outcome,
        Outcome::InvalidModel
    );
}

#[test]
fn a_corner_of_an_algebraic_variable_can_be_left() {
    let parts = "definitions: {hat: 'max(0, 1 - abs((p - 0.5)/0.0124))'}, algebraic: {p: p^3 + p - time^3 - time}";
    let trace = settle(&format!("{{variables: {{p: 0, y: 0}}, rates: {{y: hat}}, {parts}}}"), 1.0, 1e-9);
    assert_relative_eq!(trace.values["y"][2], 0.0124, max_relative = 1e-9);
}
