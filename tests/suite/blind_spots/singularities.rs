//! Poles, branch points, kinks and folds.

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

/// Each equation has two roots, which meet for no dose. The right one is from the quadratic formula.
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
