//! The first root in one step, and departure signs.

use approx::assert_abs_diff_eq;
use rstest::rstest;

use super::{Finding, Passage};
use crate::flow::Time;
use crate::flow::eval::Sign;
use crate::flow::fixture::system;

/// What a step from 0 to 1 shows of a function, in which `x` is the time.
fn search(function: &str) -> Finding {
    let mut system = system(&[("x", 0.0, "1")], function, false);
    assert_eq!(system.propose(), 1.0);
    system.first_root()
}

#[rstest]
#[case::line("x - 0.3", "Crossing", 0.3)]
#[case::first_of_three("(x - 0.3)*(x - 0.3000001)*(x - 0.3000002)", "Crossing", 0.3)]
#[case::pulse("exp(-((x - 0.300001)/1e-6)^2) - exp(-1)", "Crossing", 0.3)]
#[case::touch("cos(x - 0.3) - 1", "Touch", 0.3)]
#[case::flat_touch("(x - 0.3)^4", "Touch", 0.3)]
#[case::pole("1/(x - 0.3)", "Jump(Positive)", 0.3)]
#[case::end_of_the_domain("sqrt(0.3 - x) + 1", "Jump(Undefined)", 0.3)]
fn the_first_root_is_found(#[case] function: &str, #[case] passage: &str, #[case] time: f64) {
    let Finding::Root(root, fraction) = search(function) else { panic!("{:?}", search(function)) };
    assert!(format!("{:?}", root.passage).starts_with(passage), "{root:?}");
    assert_abs_diff_eq!(fraction, time, epsilon = 1e-14);
    assert_eq!(root.passage == Passage::Crossing, passage == "Crossing");
}

#[rstest]
#[case::near_miss("cos(x - 0.3) - 1.000000000001")]
#[case::asymptote("tanh(100*x + 1) - 1")]
#[case::even_pole("1/(x - 0.3)^2")]
#[case::removable_pole("(x^2 - 0.09)/(x - 0.3)")]
#[case::identity("sin(x)^2 + cos(x)^2 - 1")]
fn no_root_is_invented(#[case] function: &str) {
    assert_eq!(system(&[("x", 0.0, "1")], function, false).advance(Time::new(1.0)), Ok(false));
}

#[rstest]
#[case::by_slope("-x", Sign::Negative)]
#[case::by_third_derivative("z", Sign::Positive)]
#[case::on_a_turn("cos(time) - 1", Sign::Negative)]
#[case::at_rest("y - x^2/2", Sign::Zero)]
fn a_function_leaves_zero_by_its_first_derivative_that_is_not_zero(#[case] function: &str, #[case] sign: Sign) {
    let mut system = system(&[("x", 0.0, "1"), ("y", 0.0, "x"), ("z", 0.0, "y")], function, false);
    assert_eq!(system.departure_signs(&[0])[0].sign, sign);
}
