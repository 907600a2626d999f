//! Defines each primed name that the model reads: `rateOf`, and the growth of compartments.

use rustc_hash::FxHashMap;

use super::calculus::{self, DerivativeBudget, PRIME, product, sum};
use super::initial::{before_start, expressions, from_start};
use crate::expr::Expr;
use crate::model::{Error, Model, ModelPath, Section};

/// A rate that reads its own rate would need derivatives of every order.
const MAX_ORDER: usize = 4;

pub(super) fn define(model: &mut Model) -> Result<(), Error> {
    let primed = |expr: &Expr| expr.names().filter(|name| name.ends_with(PRIME)).map(str::to_owned).collect::<Vec<_>>();
    let mut waiting: Vec<String> = expressions(model).flat_map(primed).collect();
    if waiting.is_empty() {
        return Ok(());
    }
    let before_start = before_start(model);
    let mut fluxes: FxHashMap<&str, Vec<Expr>> = FxHashMap::default();
    for reaction in &model.reactions {
        for (name, change) in &reaction.changes {
            fluxes.entry(name).or_default().push(product(change.clone(), reaction.rate.clone()));
        }
    }
    let mut budget = DerivativeBudget::default();
    while let Some(name) = waiting.pop() {
        let Some(of) = name.strip_suffix(PRIME).filter(|_| !model.definitions.contains_key(&name)) else { continue };
        let id = of.trim_end_matches(PRIME);
        let place = [Section::Definitions, Section::Algebraic, Section::Rates]
            .iter()
            .find_map(|part| model.places.get(&part.at(id)));
        let place = place.cloned().or_else(|| model.place(&ModelPath::default()));
        let rate = match model.definitions.get(of) {
            _ if name.len() - id.len() > MAX_ORDER => Err(Error::new(format!("the rate of `{id}` depends on itself"))),
            Some(definition) => calculus::rate(definition, &mut budget),
            None if of.ends_with(PRIME) => {
                waiting.extend([name.clone(), of.to_owned()]);
                continue;
            }
            None if model.algebraic.contains_key(of) => {
                Err(Error::unsupported(format!("the rate of `{of}` is needed, but an algebraic rule determines it")))
            }
            None => {
                let rate = sum(model.rates.get(of).into_iter().chain(fluxes.get(of).into_iter().flatten()).cloned());
                // Nothing flows before the start.
                Ok(from_start(before_start.as_ref(), rate))
            }
        };
        let rate = rate.map_err(|error| error.at(place.clone()))?;
        waiting.extend(primed(&rate));
        model.places.extend(place.map(|place| (Section::Definitions.at(&name), place)));
        model.internal.push(name.clone());
        model.definitions.insert(name, rate);
    }
    Ok(())
}
