//! A run that cannot go on says what is true, and where.

use approx::assert_relative_eq;
use rstest::rstest;

use crate::seeded;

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

#[test]
fn a_fold_is_not_called_a_blow_up() {
    let trace = seeded::run(
        "dialect: sbml\nmodel: {variables: {y: 2}, algebraic: {y: y^3 - 3*y - 2 + time}}\nsimulate: {end: 6}",
    );
    assert!(trace.message.as_ref().unwrap().contains("singular"), "{:?}", trace.message);
    assert_relative_eq!(trace.reached, 4.0, max_relative = 1e-9);
}

/// The message, and the text of the line that it points at.
fn blame(dialect: &str, model: &[&str]) -> (String, String) {
    let trace = seeded::run(&format!("dialect: {dialect}\nmodel:\n  {}\nsimulate: {{end: 2}}", model.join("\n  ")));
    (trace.message.unwrap(), trace.place.unwrap().text.trim().to_owned())
}

/// `x` reaches zero at time 1. Its root is also taken in a definition that nothing reads, and behind a guard.
#[rstest]
#[case::in_the_rate("rates: {x: -1, y: 2*sqrt(x)}", "`sqrt(x)`", "rates:")]
#[case::in_another_form("rates: {x: -1, y: x^1.5}", "`x^1.5`", "rates:")]
#[case::two_definitions_away("rates: {x: -1, y: outer}", "`x^0.5`", "inner:")]
#[case::after_a_guarded_rate("rates: {x: -1, z: guarded, y: inner}", "`x^0.5`", "inner:")]
#[case::in_a_reaction(
    "reactions: [{rate: 1, changes: {x: -1}}, {rate: sqrt(x), changes: {y: 1}}]",
    "`sqrt(x)`",
    "reactions:"
)]
fn a_shared_expression_is_blamed_where_the_rate_reads_it(
    #[case] equations: &str,
    #[case] quoted: &str,
    #[case] line: &str,
    #[values("{z: 0, x: 1, y: 0}", "{z: 0, x: -1, y: 0}")] start: &str,
) {
    let definitions = ["  unread: sqrt(x)", "  guarded: if(x > 0.5, sqrt(x), 0)", "  inner: x^0.5", "  outer: 2*inner"];
    let variables = format!("variables: {start}");
    let (message, text) = blame("sbml", &[&[&variables, "definitions:"], &definitions[..], &[equations]].concat());
    assert!(message.contains(quoted) && text.starts_with(line), "{text}: {message}");
}

#[rstest]
#[case::rate("ln(x - 2)", "1", "rates:")]
#[case::definition("d", "ln(x - 2)", "definitions:")]
#[case::blow_up("x^3", "1", "rates:")]
fn an_equation_of_a_mode_is_blamed_in_that_mode(#[case] rate: &str, #[case] definition: &str, #[case] key: &str) {
    let (rates, definitions) = (format!("    rates: {{x: {rate}}}"), format!("    definitions: {{d: {definition}}}"));
    let outer = ["variables: {x: 1}", "rates: {x: 0}", "modes:", "  - name: only"];
    let (message, text) = blame("pydstool", &[&outer[..], &[&rates, &definitions]].concat());
    assert!(text.starts_with(key) && text != outer[1], "{text}: {message}");
}

#[test]
fn a_variable_that_an_event_has_left_undefined_is_named() {
    let event = "events: [{trigger: time > 1, assign: {z: ln(-time)}}]";
    let (message, text) = blame("sbml", &["variables: {y: 0, z: 1}", "rates: {y: 2*z}", event]);
    assert!(message.contains("`z` is NaN, so the rate of `y`") && text.starts_with("rates:"), "{text}: {message}");
}
