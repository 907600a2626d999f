//! Constraints: conditions without which the modeller disowns the results.

use super::calculus::PRIME;
use super::document::{child, formula, items};
use super::initial::no_value;
use super::math::Math;
use super::quantities::Lowered;
use super::symbols::Symbols;
use crate::expr::Expr;
use crate::formats::xml::Element;
use crate::model::{Caveat, Constraint, Error, Model, Section};

/// Each faulty one costs a search for a suggestion.
const MAX_FAULTY: usize = 50;

/// A faulty constraint leaves the mathematics whole, so it gets a warning and the model runs.
pub(super) fn lower(element: &Element, symbols: &Symbols, lowered: &Lowered, math: &mut Math, model: &mut Model) {
    let mut faulty = 0;
    for constraint in items(element, "listOfConstraints") {
        match condition(constraint, symbols, lowered, math) {
            Ok(None) => {}
            Ok(Some(holds)) => {
                model.places.insert(Section::Constraints.at(model.constraints.len()), constraint.place());
                let message = violation(constraint);
                model.constraints.push(Constraint { holds, message, is_fatal: false, is_initial: false });
            }
            Err(error) => {
                faulty += 1;
                let subject =
                    if faulty < MAX_FAULTY { "this constraint is" } else { "this and all later constraints are" };
                let message = format!("{subject} not checked: {}", error.message);
                model.caveats.push(Caveat { message, place: error.place.unwrap_or_else(|| constraint.place()) });
                if faulty == MAX_FAULTY {
                    return;
                }
            }
        }
    }
}

fn condition(
    constraint: &Element,
    symbols: &Symbols,
    lowered: &Lowered,
    math: &mut Math,
) -> Result<Option<Expr>, Error> {
    let Some(formula) = formula(constraint)? else { return Ok(None) };
    let holds = math.truth(formula, symbols)?;
    let is_read = |name: &str| holds.names().any(|own| own.trim_end_matches(PRIME) == name);
    match lowered.unset.iter().find(|(_, unset)| is_read(&unset.name)) {
        Some((id, _)) => Err(no_value(id)),
        None => Ok(Some(holds)),
    }
}

fn violation(constraint: &Element) -> String {
    let subject =
        constraint.attribute("id").map_or("a constraint".to_owned(), |id| format!("the constraint `{id:.80}`"));
    let words = child(constraint, "message").map_or("", Element::text).split_whitespace();
    let message = words.collect::<Vec<_>>().join(" ").replace(char::is_control, "\u{fffd}");
    let colon = if message.is_empty() { "" } else { ": " };
    format!("{subject} is violated, so the results from then on are not valid{colon}{message:.1000}")
}
