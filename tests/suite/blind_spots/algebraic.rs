//! Algebraic equations: their branches, their switches, and variables that they hold at zero.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use rstest::rstest;

use super::{run, settle};
use crate::seeded::times;

/// The root at which each equation starts meets no other on the way to the new dose. The values are from algebra.
#[rstest]
#[case::wash_out("(dose - y)*(1 - y) - 0.1*y", [10.0, 0.0], 0.1, 0.6 - 0.26f64.sqrt())]
#[case::expanded_square("y^2 - 2*dose*y + dose^2 - 1", [0.0, 1.0], 10.0, 11.0)]
#[case::from_zero_to_one("y^2 - 20*dose*y + 100*dose^2 - 1", [0.0, 1.0], 1.0, 11.0)]
#[case::load_reversal("sin(y) - dose", [0.9605, 1.29], -0.9606, (-0.9606f64).asin())]
#[case::phase("sin(y - dose) - 0.5", [2.87, 3.4], 7.99, 7.99 + 0.5f64.asin())]
#[case::whole_turns("sin(y - dose) - 0.5", [0.0, 0.5], 25.1, 25.1 + 0.5f64.asin())]
#[case::kink_that_passes_it("abs(y - dose) - 1", [0.0, 1.0], 2.5, 3.5)]
#[case::orifice("y*abs(y) + 0.1*y - dose", [4.76, 2.0], -4.2, -2.0)]
#[case::orifice_by_cases("'if(y > 0, y^2, -y^2) + 0.1*y - dose'", [4.76, 2.0], -4.2, -2.0)]
#[case::amplifier("'y - min(max(100*(dose - y), -1), 1)'", [5.0, 0.0], 0.5, 50.0 / 101.0)]
#[case::backlash("'(y - 0.1)/10 + sin(max(y - 0.1, 0)) - dose'", [-0.01, 0.0], 0.1 + 1f64.sin(), 1.1)]
#[case::diode_and_load("'(15 - y)/100 + 0.99*max(14 - y, 0) - dose/y'", [0.0, 15.0], 24.12, 12.0)]
#[case::two_folds_ahead("'y/100 + 0.99*max(0, y) - 2*max(0, y - 1) + 1.01*max(0, y - 2) - dose'", [-0.01, -1.0], 0.3, 0.3)]
#[case::from_a_kink("'y/10 + max(0, y)/(1 - max(0, y)) - dose'", [0.0, 0.0], 1.56, 0.6)]
#[case::from_a_switch("'y/10 + if(y > 0, y/(1 - y), 0) - dose'", [0.0, 0.0], 1.56, 0.6)]
#[case::bolus_of_base("y + dose - 0.1 - 1e-14/y", [0.0, 0.1], 0.13, 2e-14 / (0.03 + (0.0009f64 + 4e-14).sqrt()))]
fn an_algebraic_variable_keeps_its_branch_through_a_jump(
    #[case] equation: &str,
    #[case] start: [f64; 2],
    #[case] dose: f64,
    #[case] exact: f64,
    #[values("assigned", "switched", "switched while it flows")] way: &str,
) {
    let [before, guess] = start;
    let jump = match way {
        "assigned" => format!(
            "variables: {{y: {guess}, dose: {before}}}, events: [{{trigger: time > 1, assign: {{dose: {dose}}}}}]"
        ),
        "switched while it flows" => {
            format!("variables: {{y: {guess}}}, definitions: {{dose: 'if(time > 1, {dose}*time/2, {before})'}}")
        }
        _ => format!("variables: {{y: {guess}}}, definitions: {{dose: 'if(time > 1, {dose}, {before})'}}"),
    };
    let trace = settle(&format!("{{{jump}, algebraic: {{y: {equation}}}}}"), 2.0, 1e-11);
    assert_relative_eq!(trace.values["y"][2], exact, max_relative = 1e-11, epsilon = 0.0);
}

/// If both changed branch, the determinant would keep its sign.
#[test]
fn two_algebraic_variables_do_not_change_branch_together() {
    let equations = "algebraic: {q: (q - c)^2 - p, u: (u - c)^2 - 2*p}";
    let jump = "events: [{trigger: time >= 1, assign: {p: 1.21, c: 3.45}}]";
    let trace =
        settle(&format!("{{variables: {{p: 2.42, c: -4.86, q: -3.3, u: -2.66}}, {equations}, {jump}}}"), 2.0, 1e-11);
    let found = ["q", "u"].map(|name| trace.values[name][2]);
    assert_relative_eq!(found[..], [4.55, 3.45 + 2.42f64.sqrt()][..], max_relative = 1e-11);
}

#[test]
fn a_corner_of_an_algebraic_variable_can_be_left() {
    let parts = "definitions: {hat: 'max(0, 1 - abs((p - 0.5)/0.0124))'}, algebraic: {p: p^3 + p - time^3 - time}";
    let trace = settle(&format!("{{variables: {{p: 0, y: 0}}, rates: {{y: hat}}, {parts}}}"), 1.0, 1e-9);
    assert_relative_eq!(trace.values["y"][2], 0.0124, max_relative = 1e-9);
}

/// `p` is 0.9 of the time, so the area is that under the staircase from 0 to 3.5, over 0.9.
#[rstest]
#[case::ceil("ceil(p)", 8.0)]
#[case::floor("floor(p)", 4.5)]
#[case::falling("-ceil(-p)", 4.5)]
#[case::one_stair("if(ceil(p) != 2, 0, 1)", 1.0)]
#[case::all_but_one("if(floor(p) == 1, 0, 1)", 2.5)]
fn a_staircase_of_one_algebraic_variable_moves_another(
    #[case] level: &str,
    #[case] area: f64,
    #[values("p - 0.9*time", "exp(p) - exp(0.9*time)", "p^3 + p - (0.9*time)^3 - 0.9*time")] equation: &str,
) {
    let algebraic = format!("{{p: '{equation}', q: 'q - ({level})'}}");
    let model = format!("{{variables: {{p: 0, q: 0, y: 0}}, rates: {{y: q}}, algebraic: {algebraic}}}");
    assert_relative_eq!(run(&model, 3.5 / 0.9, 1e-11).values["y"][2], area / 0.9, max_relative = 1e-11);
}

#[test]
fn an_angle_that_wraps_round_moves_nothing() {
    let trace = settle("{variables: {y: 0}, algebraic: {y: 'sin(2*y - mod(time, 2*pi))'}}", 8.0, 1e-11);
    assert_relative_eq!(trace.values["y"][2], 4.0, max_relative = 1e-11);
}

#[rstest]
#[case::open_switch("algebraic: {zero: sin(time) - y - 100*zero, y: zero}")]
#[case::static_friction("rates: {zero: sin(time) - y}, algebraic: {y: y - sin(time)}")]
fn an_equation_may_hold_a_variable_at_zero(#[case] equations: &str, #[values(1e-5, 1e-11)] tolerance: f64) {
    let trace = settle(&format!("{{variables: {{zero: 0, y: 0}}, {equations}}}"), 30.0, tolerance);
    assert_relative_eq!(trace.values["y"][2], 30f64.sin(), max_relative = tolerance);
    assert_relative_eq!(trace.values["zero"][2], 0.0, epsilon = 1e-15);
}

/// The diode starts on its kink. The charge is 2/R for each positive half-wave.
#[rstest]
fn an_ideal_diode_rectifies(#[values(0.11, 1.7, 2.0, 100.0)] resistance: f64) {
    let equations = format!("rates: {{q: i}}, algebraic: {{i: sin(time) - v - {resistance}*i, v: 'min(i, -v)'}}");
    let trace = settle(&format!("{{variables: {{q: 0, i: 0, v: 0}}, {equations}}}"), 30.0, 1e-11);
    assert_relative_eq!(trace.values["q"][2], 10.0 / resistance, max_relative = 1e-11);
}

/// The current falls to zero in each period, so each begins like the first.
#[rstest]
fn so_does_one_that_blocks_an_inductor(#[values(0.3, 1.0, 3.6)] resistance: f64) {
    let diode = "algebraic: {v: 'if(i > 0 || sin(time) > 0, v, v - sin(time))'}";
    let model = format!("{{variables: {{i: 0, v: 0}}, rates: {{i: sin(time) - v - {resistance}*i}}, {diode}}}");
    let exact = (1.0 + (-resistance * PI).exp()) / (1.0 + resistance * resistance);
    assert_relative_eq!(run(&model, 4.0 * TAU + PI, 1e-11).values["i"][2], exact, max_relative = 1e-10);
}

/// It conducts while the source is above its drop of 0.3.
#[rstest]
fn a_blocked_diode_has_no_current_of_either_sign(#[values(8.0, 2.0, 5.3)] peak: f64, #[values(9.2, 15.4)] load: f64) {
    let circuit = format!("{{i: {peak}*sin(time) - 0.8*i - d - v, v: v - {load}*i, d: 'max(-i, d - 0.3)'}}");
    let events = "[{name: forward, trigger: i > 0}, {name: backward, trigger: i < 0}]";
    let trace =
        settle(&format!("{{variables: {{v: 0, i: 0, d: 0}}, algebraic: {circuit}, events: {events}}}"), 12.0, 1e-11);
    let onset = (0.3 / peak).asin();
    assert_relative_eq!(times(&trace, "forward")[..], [onset, TAU + onset][..], max_relative = 1e-11);
    assert_eq!((times(&trace, "backward"), trace.values["i"][2]), (vec![], 0.0));
}

/// A ladder of unit resistors, with a diode to the ground at each node. While the first conducts, the others have
/// neither current nor voltage.
#[test]
fn diodes_may_rest_on_their_kinks() {
    let nodes = "a: 2*a - sin(time) - b + i, b: 2*b - a - c + j, c: 2*c - b + k";
    let diodes = "i: 'min(i, -a)', j: 'min(j, -b)', k: 'min(k, -c)'";
    let model = format!("{{variables: {{a: 0, b: 0, c: 0, i: 0, j: 0, k: 0}}, algebraic: {{{nodes}, {diodes}}}}}");
    let trace = settle(&model, 16.0, 1e-11);
    assert_relative_eq!(trace.values["i"][1], 8f64.sin(), max_relative = 1e-11);
    assert_relative_eq!(trace.values["c"][2], 16f64.sin() / 4.0, max_relative = 1e-11);
}

#[rstest]
#[case::cubic("y^3 - y - u", [-1.2, -0.493], 0.528, 1.2)]
#[case::piecewise("y - 2*max(0, y - 1) + 2*max(0, y - 2) - u", [0.0, 0.0], 1.2, 3.2)]
fn past_a_fold_the_only_solution_is_found(
    #[case] residual: &str,
    #[case] start: [f64; 2],
    #[case] u: f64,
    #[case] y: f64,
) {
    let jump = format!("events: [{{trigger: time > 1, assign: {{u: {u}}}}}]");
    let model = format!("{{variables: {{y: {}, u: {}}}, algebraic: {{y: '{residual}'}}, {jump}}}", start[0], start[1]);
    assert_relative_eq!(settle(&model, 2.0, 1e-11).values["y"][2], y, max_relative = 1e-11);
}

/// The force would be undefined on the side to which the body moves, from rest.
#[rstest]
fn a_contact_may_open_from_rest(#[values("max(x, 0)", "max(0, x)")] depth: &str, #[values(0.0, 1.0)] start: f64) {
    let equations = format!("rates: {{x: v, v: a - F}}, algebraic: {{F: 'F - {depth}^1.5'}}");
    let pull = format!("events: [{{trigger: time >= {start}, initial_value: false, assign: {{a: -2}}}}]");
    let trace = settle(&format!("{{variables: {{x: 0, v: 0, a: 0, F: 0}}, {equations}, {pull}}}"), start + 2.0, 1e-11);
    assert_relative_eq!(trace.values["x"][2], -4.0, max_relative = 1e-11);
}

#[test]
fn an_angle_that_comes_to_rest_on_its_cut_is_positive() {
    let trace = settle("{variables: {y: 0}, algebraic: {y: 'y - atan2(max(0, 1 - time), -1)'}}", 2.0, 1e-11);
    assert_relative_eq!(trace.values["y"][2], PI, max_relative = 1e-11);
}

/// The charge is lost to underflow while the voltage is still far above it.
#[rstest]
fn a_capacitor_may_discharge_for_good(#[values(1e-6, 1e-15)] capacitance: f64) {
    let equations =
        format!("rates: {{q: -1000*{capacitance:e}*v, y: 1000*v}}, algebraic: {{v: v - q/{capacitance:e}}}");
    let trace = settle(&format!("{{variables: {{q: 5*{capacitance:e}, v: 0, y: 0}}, {equations}}}"), 1.0, 1e-11);
    assert_relative_eq!(trace.values["y"][2], 5.0, max_relative = 1e-11);
}
