//! What `delay` reads.

use approx::assert_relative_eq;
use rstest::rstest;
use saltus::Outcome;

use super::run;
use crate::seeded::{self, times};

#[rstest]
fn the_past_of_a_power_stays_on_its_side_of_zero(#[values(4, 9, 20)] power: i32) {
    let events = "[{name: above, trigger: 'delay(x, 1) > 0'}, {name: below, trigger: 'delay(x, 1) < 0'}]";
    let trace = run(&format!("{{variables: {{x: 0}}, rates: {{x: time^{power}}}, events: {events}}}"), 2.0, 1e-11);
    assert_eq!((times(&trace, "above").len(), times(&trace, "below").len()), (1, 0));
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
fn a_lag_that_is_briefly_negative_is_invalid() {
    let model = "{variables: {x: 1}, rates: {x: '-delay(x, 1 - 2*exp(-((time - 0.5037)/1e-4)^2))'}}";
    assert_eq!(
        seeded::run(&format!("dialect: sbml\nmodel: {model}\nsimulate: {{end: 1}}")).outcome,
        Outcome::InvalidModel
    );
}
