//! Events, with the defaults of Level 2 for what only Level 3 states.

use rustc_hash::FxHashSet;

use super::calculus::product;
use super::document::{child, flag, formula, items};
use super::math::Math;
use super::quantities::Lowered;
use super::symbols::{Kind, Rule, Symbols};
use super::units::Units;
use crate::expr::Expr;
use crate::formats::xml::Element;
use crate::model::{Discrete, Error, Event, Model, Section};

pub(super) fn lower(
    element: &Element,
    symbols: &Symbols,
    lowered: &Lowered,
    math: &mut Math,
    model: &mut Model,
) -> Result<(), Error> {
    let (mut events, units) = (Vec::new(), Units::new(element));
    for (index, (element, name)) in items(element, "listOfEvents").zip(names(element)?).enumerate() {
        let mut event = Event::new(name, Expr::Bool(false), Vec::new());
        let path = Section::Events.at(index);
        let mut note = |path, at: &Element| model.places.insert(path, at.place());
        note(path.clone(), element);
        event.use_trigger_time_values = flag(element, "useValuesFromTriggerTime", true)?;
        if let Some(trigger) = child(element, "trigger") {
            note(path.join("trigger"), trigger);
            event.persistent = flag(trigger, "persistent", true)?;
            event.initial_value = flag(trigger, "initialValue", true)?;
            event.trigger = formula(trigger)?.map_or(Ok(Expr::Bool(false)), |formula| math.truth(formula, symbols))?;
        }
        for (part, slot) in [("delay", &mut event.delay), ("priority", &mut event.priority)] {
            if let Some(holder) = child(element, part) {
                note(path.join(part), holder);
                *slot = formula(holder)?.map(|formula| math.number(formula, symbols)).transpose()?;
            }
        }
        // In Level 2 Versions 1 and 2, a delay may have units of its own.
        if let (Some(own), Some(delay)) = (element.attribute("timeUnits"), &mut event.delay) {
            let mismatch =
                || element.error(format!("the `timeUnits`, `{own:.80}`, cannot be converted to the model's time"));
            *delay = product(delay.clone(), units.ratio(own, "time", element)?.ok_or_else(mismatch)?.into());
        }
        for assignment in items(element, "listOfEventAssignments") {
            if let Some(formula) = formula(assignment)? {
                let variable = assign(&mut event, assignment, math.number(formula, symbols)?, symbols, lowered)?;
                note(path.join("assign").join(variable), assignment);
            }
        }
        events.push(event);
    }
    model.discrete = Discrete::Events(events);
    Ok(())
}

/// Adds an assignment to the event, and returns the variable that it sets.
fn assign(
    event: &mut Event,
    assignment: &Element,
    value: Expr,
    symbols: &Symbols,
    lowered: &Lowered,
) -> Result<String, Error> {
    let symbol = symbols.get(assignment.required("variable")?, assignment)?;
    if let Rule::Assignment(_) | Rule::Algebraic(..) = symbol.rule {
        return Err(
            assignment.error(format!("an event cannot set `{}`, which a rule determines at all times", symbol.id))
        );
    }
    let store = lowered.stores.get(symbol.id);
    let variable = store.map_or(symbol.id, |store| &store.variable).to_owned();
    if let (Kind::Species(species), Some(store)) = (symbol.kind, store)
        && store.measure != species.meaning
        && !species.unit_size
    {
        // The size just before the execution converts the concentration, even if the event sets the size too.
        event.scale.insert(variable.clone(), store.size.clone());
    }
    event.assign.push((variable.clone(), value));
    Ok(variable)
}

/// Each event's id; failing that its name; failing that `event1`, `event2`, ...
fn names(model: &Element) -> Result<Vec<String>, Error> {
    fn written<'e>(event: &'e Element, attribute: &str) -> Option<&'e str> {
        event.attribute(attribute).filter(|text| !text.is_empty())
    }
    let mut taken = FxHashSet::default();
    for event in items(model, "listOfEvents") {
        if let Some(id) = written(event, "id").filter(|id| !taken.insert(id.to_string())) {
            return Err(event.error(format!("two events have the id `{id:.80}`")));
        }
    }
    let names = items(model, "listOfEvents").zip(1..).map(|(event, number)| {
        written(event, "id").map(str::to_owned).unwrap_or_else(|| {
            let mut name = written(event, "name").map_or_else(|| format!("event{number}"), str::to_owned);
            while !taken.insert(name.clone()) {
                name += &format!("_{number}");
            }
            name
        })
    });
    Ok(names.collect())
}
