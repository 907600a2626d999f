//! Initial values: those that are missing, and those that must not see the lowering.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::calculus::{PRIME, reach};
use crate::expr::{Expr, Op, Relation};
use crate::model::{Discrete, Equations, Error, Model, Place, Section};

/// Every expression of a model with SBML events.
pub(super) fn expressions(model: &Model) -> impl Iterator<Item = &Expr> {
    let equations = [&model.parameters, &model.variables, &model.rates, &model.definitions, &model.algebraic];
    let reactions = model.reactions.iter().flat_map(|reaction| reaction.changes.values().chain([&reaction.rate]));
    let events = if let Discrete::Events(events) = &model.discrete { &events[..] } else { &[] };
    let events = events.iter().flat_map(|event| {
        let values = event.assign.iter().map(|(_, value)| value).chain(event.scale.values());
        values.chain([&event.trigger]).chain(&event.delay).chain(&event.priority)
    });
    let constraints = model.constraints.iter().map(|constraint| &constraint.holds);
    equations.into_iter().flat_map(Equations::values).chain(reactions).chain(events).chain(constraints)
}

/// The condition that holds before the start, if the model has a `delay` that can look there.
pub(super) fn before_start(model: &mut Model) -> Option<Expr> {
    let looks_back = expressions(model).any(|expr| expr.uses(Op::Delay));
    looks_back.then(|| Expr::Time.compare(Relation::Less, model.start_time()))
}

/// Zero before the start, and then `value`.
pub(super) fn from_start(before_start: Option<&Expr>, value: Expr) -> Expr {
    match before_start {
        Some(before) => Expr::call(Op::If, [before.clone(), 0.0.into(), value]),
        None => value,
    }
}

/// A quantity that the file gives no value.
pub(super) struct Unset {
    /// The name by which the mathematics would read it.
    pub name: String,
    pub place: Place,
}

/// Simulators guess different values for what is missing, so we guess none.
pub(super) fn require_values(unset: &IndexMap<String, Unset>, model: &Model) -> Result<(), Error> {
    if unset.is_empty() {
        return Ok(());
    }
    let read: FxHashSet<&str> =
        expressions(model).flat_map(Expr::names).map(|name| name.trim_end_matches(PRIME)).collect();
    match unset.iter().find(|(_, unset)| read.contains(unset.name.as_str())) {
        Some((id, Unset { place, .. })) => Err(no_value(id).at(place.clone())),
        None => Ok(()),
    }
}

pub(super) fn no_value(id: &str) -> Error {
    Error::new(format!("the model needs the value of `{id}`, but gives it none"))
}

/// Makes initial values read `at_start` in place of those names, also through definitions.
///
/// So the size of a compartment may start from a concentration in it, and an initial assignment
/// sees a species before fast reactions move it.
pub(super) fn read_before(at_start: &Equations, model: &mut Model) {
    if at_start.is_empty() {
        return;
    }
    let all = Expr::call(Op::Add, model.variables.values().cloned());
    if !reach(&all, &model.definitions).iter().any(|name| at_start.contains_key(*name)) {
        return;
    }
    // The twins are variables too, so the loop reaches them.
    let mut index = 0;
    while index < model.variables.len() {
        let mut twins = Vec::new();
        model.variables[index] = model.variables[index].rewrite(&mut |part| {
            let Expr::Name(name) = &part else { return part };
            let Some(value) = at_start.get(name).or_else(|| model.definitions.get(name)) else { return part };
            let twin = format!("{name}.initial");
            twins.push((twin.clone(), value, name.clone()));
            Expr::Name(twin)
        });
        for (twin, value, name) in twins {
            if !model.variables.contains_key(&twin) {
                let place = model.place(&Section::Definitions.at(name));
                model.places.extend(place.map(|place| (Section::Variables.at(&twin), place)));
                model.internal.push(twin.clone());
                model.variables.insert(twin, value.clone());
            }
        }
        index += 1;
    }
}
