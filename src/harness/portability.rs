//! What other simulators get wrong, or the documents advise against, as far as a model shows it.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Exact, Expr, Op, Relation};
use crate::formats::simscape::ASSERTION;
use crate::interpreter::{Method, Settings, Trace, Warning};
use crate::model::{Clause, Concern, Discrete, Event, Model, Reset, Section};

/// The warnings about a model that its trace does not already hold.
pub(crate) fn warnings(model: &Model, settings: &Settings, trace: &Trace) -> Vec<Warning> {
    match &model.discrete {
        Discrete::Events(events) => equality_triggers(model, events, settings.method),
        Discrete::Resets(resets) => conditional_test_values(model, resets),
        Discrete::Clauses { clauses, .. } => failed_assertions(model, clauses, trace),
        Discrete::Modes(_) => Vec::new(),
    }
}

/// An equality between values that only jump lasts, so every simulator sees it; one that moves does not.
fn equality_triggers(model: &Model, events: &[Event], method: Method) -> Vec<Warning> {
    let reacting =
        model.reactions.iter().flat_map(|reaction| reaction.changes.keys()).filter(|_| method != Method::Ssa);
    let changing = model.rates.iter().filter(|(_, rate)| **rate != Expr::Number(0.0)).map(|(name, _)| name);
    let moving = spread(model, changing.chain(model.algebraic.keys()).chain(reacting), moves);
    let is_brief = |expr: &Expr| match expr {
        Expr::Call(Op::Compare(Relation::Equal | Relation::NotEqual), sides) => {
            sides.iter().any(|side| moves(side, &moving))
        }
        _ => false,
    };
    let holds_brief =
        |expr: &Expr, names: &Names| expr.walk().any(is_brief) || expr.names().any(|name| names.contains(name));
    let brief = spread(model, [], holds_brief);
    let warning = |(index, event): (usize, &Event)| Warning {
        kind: Concern::EqualityTrigger.name(),
        message: format!(
            "the trigger of `{}` tests a continuously changing value for equality, which holds for an instant only; \
            simulators disagree on whether it fires, so prefer `>=` or `<=`",
            event.name
        ),
        place: model.place(&Section::Events.at(index).join("trigger")),
    };
    events.iter().enumerate().filter(|(_, event)| holds_brief(&event.trigger, &brief)).map(warning).collect()
}

type Names<'m> = FxHashSet<&'m str>;

/// Whether a value changes continuously, and not only in steps.
fn moves(expr: &Expr, moving: &Names) -> bool {
    match expr {
        Expr::Time => true,
        Expr::Name(name) => moving.contains(name.as_str()),
        Expr::Call(
            Op::Compare(_) | Op::Sign | Op::Floor | Op::Ceil | Op::Trunc | Op::Round | Op::Int32 | Op::Quotient,
            _,
        ) => false,
        _ => expr.arguments().iter().any(|part| moves(part, moving)),
    }
}

/// The seeds, and each definition that has a property because of what it is or what it reads.
fn spread<'m>(
    model: &'m Model,
    seeds: impl IntoIterator<Item = &'m String>,
    has_property: impl Fn(&Expr, &Names) -> bool,
) -> Names<'m> {
    let mut readers = FxHashMap::<&str, IndexSet<&str>>::default();
    for (name, value) in &model.definitions {
        for read in value.names() {
            readers.entry(read).or_default().insert(name);
        }
    }
    let mut found: Names = seeds.into_iter().map(String::as_str).collect();
    let mut waiting: Vec<&str> = model.definitions.keys().map(String::as_str).collect();
    while let Some(name) = waiting.pop() {
        if !found.contains(name) && has_property(&model.definitions[name], &found) {
            found.insert(name);
            waiting.extend(readers.get(name).into_iter().flatten());
        }
    }
    found
}

fn conditional_test_values(model: &Model, resets: &[Reset]) -> Vec<Warning> {
    let warning = |(index, reset): (usize, &Reset)| Warning {
        kind: Concern::ConditionalTestValue.name(),
        message: format!(
            "the test value of `{}` is conditional, which the CellML specification advises against: it may jump \
            onto or past the test variable, and a simulator that looks for crossings can misjudge both",
            reset.name
        ),
        place: model.place(&Section::Resets.at(index).join("test_value")),
    };
    resets.iter().enumerate().filter(|(_, reset)| reset.test_value.uses(Op::If)).map(warning).collect()
}

/// The Simscape reader turns each `assert` into a clause that executes when it fails.
fn failed_assertions(model: &Model, clauses: &[Clause], trace: &Trace) -> Vec<Warning> {
    let warning = |(index, clause): (usize, &Clause)| {
        let name = clause.branches.first().map(|branch| &branch.name).filter(|name| name.starts_with(ASSERTION))?;
        let time = Exact(trace.executions().find(|entry| *entry.name == **name)?.time);
        let message =
            format!("an assertion fails at time {time}, and the run goes on where Simscape may stop ({name})");
        Some(Warning { kind: Concern::Assert.name(), message, place: model.place(&Section::Clauses.at(index)) })
    };
    clauses.iter().enumerate().filter_map(warning).collect()
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::harness::case::Case;

    fn found(text: &str) -> Vec<(&'static str, usize)> {
        let case = Case::parse("case", text).unwrap();
        let warnings = warnings(&case.model, &case.settings, &Trace::default());
        warnings.into_iter().map(|warning| (warning.kind, warning.place.unwrap().line)).collect()
    }

    #[rstest]
    #[case("time == 1", "ode", true)]
    #[case("n > 0 && 2 == twice", "ode", true)]
    #[case("x != 1", "ode", true)]
    #[case("met", "ode", true)]
    #[case("rem(time, 2) == 0", "ode", true)]
    #[case("X == 5", "ode", true)]
    #[case("X == 5", "ssa", false)]
    #[case("x >= 1", "ode", false)]
    #[case("n == 1 && time > 1", "ode", false)]
    #[case("floor(x) == 1", "ode", false)]
    #[case("step == 1", "ode", false)]
    fn only_an_equality_of_an_instant_is_warned_of(#[case] trigger: &str, #[case] method: &str, #[case] warns: bool) {
        let text = format!(
            "dialect: sbml
model:
  variables: {{x: 0, n: 0, X: 9}}
  rates: {{x: 1}}
  definitions: {{twice: 2*once, once: x, met: once == 1, step: 'if(x > 1, 1, 0)'}}
  reactions: [{{name: decay, rate: X, changes: {{X: -1}}}}]
  events:
  - trigger: {trigger}
simulate: {{end: 2, points: 2, method: {method}}}"
        );
        assert_eq!(found(&text), if warns { vec![("equality-trigger", 8)] } else { vec![] });
    }

    #[test]
    fn a_conditional_test_value_is_warned_of() {
        let text = "dialect: cellml
model:
  variables: {x: 0}
  resets:
  - {variable: x, test_variable: x, test_value: 1, reset_value: 'if(time > 1, 2, 3)', order: 1}
  - {variable: x, test_variable: x, test_value: '1 + if(time > 1, 2, 3)', reset_value: 0, order: 2}
simulate: {end: 2, points: 2}";
        assert_eq!(found(text), [("conditional-test-value", 6)]);
    }
}
