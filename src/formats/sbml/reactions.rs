//! A reaction becomes a rate and its changes.

use indexmap::IndexMap;

use super::calculus::{is_zero, product, ratio, sum};
use super::document::{child, flag, formula, id, items, local_parameters, number};
use super::fast::FastReaction;
use super::math::{Locals, Math};
use super::quantities::Lowered;
use super::symbols::{Kind, Measure, Species, Symbols};
use crate::expr::Expr;
use crate::formats::xml::Element;
use crate::model::{Equations, Error, Model, Reaction, Section};

/// Adds the slow reactions to the model, and returns the fast ones.
pub(super) fn lower(
    element: &Element,
    symbols: &Symbols,
    lowered: &Lowered,
    math: &mut Math,
    model: &mut Model,
) -> Result<Vec<FastReaction>, Error> {
    let mut fast = Vec::new();
    for reaction in items(element, "listOfReactions") {
        let name = id(reaction)?.to_owned();
        let law = child(reaction, "kineticLaw");
        let rate = law.map(|law| kinetic_law(law, symbols, math)).transpose()?.flatten();
        let runs = rate.is_some();
        // In the mathematics, a reaction's id stands for its rate.
        model.places.insert(Section::Definitions.at(&name), law.unwrap_or(reaction).place());
        model.definitions.insert(name.clone(), rate.unwrap_or(Expr::Number(0.0)));
        model.internal.push(name.clone());
        if !runs {
            continue;
        }

        let (mut changes, mut net) = (Equations::new(), Equations::new());
        for (species, count) in net_stoichiometry(reaction, symbols, math)? {
            // What starts unknown stays unknown.
            if lowered.unset.contains_key(species) {
                continue;
            }
            let store = &lowered.stores[species];
            let amount = product(count.clone(), conversion_factor(symbols.table[species].element, element, symbols)?);
            let change = if store.measure == Measure::Amount { amount } else { ratio(amount, store.size.clone()) };
            changes.insert(store.variable.clone(), change);
            net.insert(store.variable.clone(), count);
        }
        let process = Reaction { rate: Expr::name(&name), name, changes };
        if flag(reaction, "fast", false)? {
            fast.push(FastReaction { reaction: process, net, place: reaction.place() });
        } else if !process.changes.is_empty() {
            model.places.insert(Section::Reactions.at(model.reactions.len()), reaction.place());
            model.reactions.push(process);
        }
    }
    Ok(fast)
}

fn kinetic_law(law: &Element, symbols: &Symbols, math: &mut Math) -> Result<Option<Expr>, Error> {
    let mut locals = Locals::default();
    for parameter in local_parameters(law) {
        let id = parameter.required("id")?;
        if locals.insert(id, symbols.edit_of(parameter).or(number(parameter, "value")?).map(Expr::Number)).is_some() {
            return Err(parameter.error(format!("the kinetic law has two parameters called `{id:.80}`")));
        }
    }
    formula(law)?.map(|formula| math.number_with(formula, symbols, &locals)).transpose()
}

/// How many of each species one firing makes, for the species that it changes.
fn net_stoichiometry<'e>(
    reaction: &'e Element,
    symbols: &Symbols,
    math: &mut Math,
) -> Result<Vec<(&'e str, Expr)>, Error> {
    let mut terms: IndexMap<&str, Vec<Expr>> = IndexMap::new();
    for (list, sign) in [("listOfReactants", -1.0), ("listOfProducts", 1.0)] {
        for reference in items(reaction, list) {
            let species = reference.required("species")?;
            if let Kind::Species(Species { reacts: true, .. }) = symbols.get(species, reference)?.kind {
                terms.entry(species).or_default().push(product(sign.into(), stoichiometry(reference, symbols, math)?));
            }
        }
    }
    Ok(terms.into_iter().map(|(species, terms)| (species, sum(terms))).filter(|(_, net)| !is_zero(net)).collect())
}

fn stoichiometry(reference: &Element, symbols: &Symbols, math: &mut Math) -> Result<Expr, Error> {
    let literal = Expr::Number(symbols.edit_of(reference).or(number(reference, "stoichiometry")?).unwrap_or(1.0));
    if let Some(holder) = child(reference, "stoichiometryMath") {
        return formula(holder)?.map_or(Ok(literal), |formula| math.number(formula, symbols));
    }
    match reference.attribute("id").map(|id| symbols.get(id, reference)).transpose()? {
        Some(symbol) if !symbol.is_fixed() || symbol.initial_assignment.is_some() => Ok(Expr::name(symbol.id)),
        symbol => Ok(symbol.and_then(|own| own.value).map_or(literal, Expr::Number)),
    }
}

/// The species' own factor from the extent of a reaction to its amount, or else the model's.
fn conversion_factor(species: &Element, model: &Element, symbols: &Symbols) -> Result<Expr, Error> {
    let mut factors =
        [species, model].into_iter().filter_map(|owner| Some((owner.attribute("conversionFactor")?, owner)));
    factors.next().map_or(Ok(1.0.into()), |(id, owner)| Ok(Expr::Name(symbols.get(id, owner)?.name())))
}
