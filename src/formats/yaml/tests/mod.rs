mod errors;
mod networks;
mod schema;

use super::{Case, model_json, write};
use crate::expr::Expr;
use crate::interpreter::Method;
use crate::model::{Direction, Discrete, Model};

/// Between them these use every key. They are read, never run.
const EVERY_KEY: [&str; 4] = [
    "
version: 1
title: 'A title: with [brackets'
dialect: sbml
source: Algebra
rules: [sbml.delay]
tier: robustness
note: |
  Two
  lines.
model:
  parameters: {k: 2, far: .inf}
  variables: {A: k/2, B: -1.5e-20, z: 0}
  rates: {A: -k*A}
  definitions: {total: 'if(A > 0, A, B)'}
  algebraic: {z: z - A}
  reactions: [{name: r, rate: k, changes: {B: -1}}]
  internal: [z]
  events:
    - trigger: '!(time < 1)'
      assign: [{A: 1}, {A: 2}]
    - {name: e, trigger: A < B, assign: {A: B}, delay: 1, priority: 2, scale: {A: 3},
       use_trigger_time_values: false, persistent: false, initial_value: false}
simulate: {start: -1, end: 2, points: 4, step: 0.5, tolerance: 1.0e-6, absolute: 1.0e-9, seed: 7, method: ssa,
           runs: 3, max_steps: 10, max_executions: 11, max_cascade: 12}
expect:
  outcome: zeno
  error: accumulate
  tolerance: 1.0e-3
  reached: 1.5
  warnings: [tie]
  events: {e: [1, 1.25]}
  values: [{time: 1, A: 2, B: -INF}]
  order: []
  one_of: [{events: {e: []}, values: [{time: 0, A: 1}], order: [e]}]
",
    "
dialect: cellml
model:
  resets: [{name: r, variable: A, test_variable: B, test_value: 1, reset_value: A + 1, order: -2}]
simulate: {end: 1}
",
    "
dialect: simscape
model:
  event_variables: {d: 0}
  clauses:
    - {name: w, when: initialevent, assign: {d: 1}, else: {d: 3}, elsewhen: [{name: v, when: edge(time > 1), assign: {d: 2}}]}
simulate: {end: 1}
",
    "
dialect: pydstool
model:
  modes:
    - name: outer
      domain: {V: [0, 1], on: 1}
      rates: {V: 1}
      definitions: {W: 2*V}
      table: {times: [0, 1], values: {U: [3, 4]}, interpolation: hold}
      events:
        - {name: up, zero: V - 1, direction: rising, goto: outer, assign: {V: 0}, active: false, start_time: 1, delay: 2}
        - {zero: V}
      timeout: {name: late, after: 3, goto: terminate, assign: {V: 1}}
      modes: [{name: inner}]
simulate: {end: 1}
",
];

/// The keys that state a model in SBML's own terms. Such a model is checked as it is read.
const NETWORK: &str = "
dialect: sbml
model:
  level: 3
  functions: {f: {arguments: [x], body: 2*x}}
  parameters: {k: 2}
  conversion_factor: k
  compartments: {cell: 2}
  species:
    A: {compartment: cell, amount: f(k), only_substance_units: true, conversion_factor: k}
    B: {compartment: cell, concentration: 1, boundary: true, constant: true}
  stoichiometries: {n: 2}
  initial_assignments: {n: f(2)}
  reactions: [{rate: j*B, parameters: {j: 3}, changes: {A: -n}}]
simulate: {end: 1}
";

fn read(text: &str) -> Case {
    Case::parse("case", text).unwrap_or_else(|error| panic!("{error}"))
}

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

#[test]
fn reads_settings_and_events() {
    let Case { model, settings, expect, note, .. } = read(EVERY_KEY[0]);
    assert_eq!(note, "Two\nlines.");
    assert_eq!((settings.start, settings.end, settings.points, settings.step), (-1.0, 2.0, 4, Some(0.5)));
    assert_eq!((settings.seed, settings.method, settings.runs), (7, Method::Ssa, Some(3)));
    assert_eq!((settings.max_steps, settings.max_executions, settings.max_cascade), (10, 11, 12));
    assert_eq!(model.parameters["far"], Expr::Number(f64::INFINITY));
    let Discrete::Events(events) = &model.discrete else { panic!("not sbml") };
    let flags =
        |index: usize| (events[index].use_trigger_time_values, events[index].persistent, events[index].initial_value);
    assert_eq!((flags(0), flags(1)), ((true, true, true), (false, false, false)));
    assert_eq!(events[0].name, "event1");
    assert_eq!(events[0].assign, [("A".to_owned(), expr("1")), ("A".to_owned(), expr("2"))]);
    assert_eq!(expect.unwrap().results.values[0].values["B"], f64::NEG_INFINITY);
}

#[test]
fn reads_modes() {
    let Discrete::Modes(modes) = read(EVERY_KEY[3]).model.discrete else { panic!("not pydstool") };
    assert_eq!(modes[0].domain["on"], [expr("1"), expr("1")]);
    assert!(modes[0].table.as_ref().unwrap().hold);
    let second = &modes[0].events[1];
    assert_eq!((second.name.as_str(), second.direction, second.active), ("event2", Direction::Either, true));
}

#[test]
fn words_that_yaml_has_meanings_for_are_names_and_digits_are_decimal() {
    let model =
        read("{dialect: sbml, model: {variables: {y: 010, n: no, on: 1e3, null: y}}, simulate: {end: 1}}").model;
    let expected = [("y", "10"), ("n", "no"), ("on", "1000"), ("null", "y")];
    assert_eq!(Vec::from_iter(model.variables), expected.map(|(name, value)| (name.to_owned(), expr(value))));
}

#[test]
fn a_fixed_word_may_have_any_letter_case() {
    let words = ["sbml", "robustness", "ssa", "zeno", "[tie]", "pydstool", "hold", "rising", "terminate", "false"];
    for text in [EVERY_KEY[0], EVERY_KEY[3]] {
        let loud = words.iter().fold(text.to_owned(), |text, word| {
            text.replace(&format!(": {word}"), &format!(": {}", word.to_uppercase()))
        });
        assert_ne!(loud, text);
        assert_eq!(write(&read(&loud)), write(&read(text)));
    }
}

#[test]
fn a_mode_may_still_be_called_like_the_word_that_ends_a_run() {
    let modes = "[{name: Terminate, timeout: {after: 1, goto: Terminate}}]";
    let case = read(&format!("{{dialect: pydstool, model: {{modes: {modes}}}, simulate: {{end: 1}}}}"));
    assert_eq!(model_json(&case.model)["modes"][0]["timeout"]["goto"], "Terminate");
}

#[test]
fn aliases_are_expanded() {
    let model = read("{dialect: sbml, model: {variables: &v {x: 2}, rates: *v}, simulate: {end: 1}}").model;
    assert_eq!(model.rates["x"], expr("2"));
}

#[test]
fn every_part_has_its_place() {
    let model = read(EVERY_KEY[0]).model;
    let at = |path| model.place(&crate::model::ModelPath::new(path)).map(|place| (place.line, place.column)).unwrap();
    assert_eq!(at("variables/B"), (13, 23));
    assert_eq!(at("events/0/assign/A").0, 21);
    assert_eq!(at("events/1/persistent"), (23, 40));
    assert_eq!(at("simulate/end"), (24, 23));
    assert_eq!(at("no/such/part"), (0, 0));
}

#[test]
fn written_cases_read_back_the_same() {
    // As text, since NaN differs from itself.
    let meaning = |case: &Case| {
        let model = Model { places: Default::default(), ..case.model.clone() };
        format!("{:?}", Case { id: String::new(), text: String::new(), model, ..case.clone() })
    };
    for case in EVERY_KEY.map(read).into_iter().chain([read(NETWORK)]).chain(Case::built_in()) {
        assert_eq!(meaning(&read(&write(&case))), meaning(&case), "{}", write(&case));
    }
}

#[test]
fn a_model_as_json_has_the_shape_of_the_case() {
    let resets = serde_json::json!({"resets": [
        {"name": "r", "variable": "A", "test_variable": "B", "test_value": 1, "reset_value": "A + 1", "order": -2}
    ]});
    assert_eq!(model_json(&read(EVERY_KEY[1]).model), resets);
}
