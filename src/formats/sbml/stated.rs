//! From a network to a model, and back.
//!
//! A network is written as SBML and read as any file is, so a case cannot mean anything but what its export means.

use std::any::Any;
use std::sync::Arc;

use super::calculus::PRIME;
use super::network::Network;
use super::symbols::Options;
use super::{network_rules, read, write};
use crate::expr::Expr;
use crate::formats::text::Source;
use crate::model::{Discrete, Equations, Error, Model, Origin, Place, Reread};

/// What a model was lowered from, and what it was then.
struct Stated {
    network: Network,
    lowered: Model,
}

impl Network {
    /// The model that the network's SBML means. Its places, and those of errors, are the network's.
    pub fn lower(self) -> Result<Model, Error> {
        network_rules::check(&self)?;
        let written = write::document(&self, "")?;
        let own_place = |place: &Place| self.common.place(&written.path_at(place.line));
        let source = Source { name: String::new(), text: written.text.clone() };
        let options = Options { stochastic: self.is_stochastic, ..Options::default() };
        let mut model = read::read(&source, &options)
            .map_err(|error| Error { place: own_place(&error.place.clone().unwrap_or_default()), ..error })?;
        model.places =
            model.places.iter().filter_map(|(path, place)| Some((path.clone(), own_place(place)?))).collect();
        // The file needs names of its own for computed changes.
        let is_added = |name: &String| written.helpers.contains(name);
        model.internal.extend(model.columns().into_iter().filter(is_added).chain(self.common.internal.clone()));
        spell_rates(&mut model);
        model.origin.file = Some(Arc::new(Stated { network: self, lowered: bare(model.clone()) }));
        Ok(model)
    }

    /// The network that a model was lowered from, with what has been added to the model since, such as recorders.
    /// There is none once the model has been changed in any other way.
    pub fn of(model: &Model) -> Option<Network> {
        let Stated { network, lowered } = (model.origin.file.as_deref()? as &dyn Any).downcast_ref()?;
        let (mut network, mut rest) = (network.clone(), bare(model.clone()));
        let common = &mut network.common;
        let tables = [
            (&mut common.parameters, &mut rest.parameters, &lowered.parameters),
            (&mut common.variables, &mut rest.variables, &lowered.variables),
            (&mut common.rates, &mut rest.rates, &lowered.rates),
            (&mut common.definitions, &mut rest.definitions, &lowered.definitions),
        ];
        for (stated, now, then) in tables {
            stated.extend(now.split_off(then.len().min(now.len())));
        }
        common.internal.extend(tail(&mut rest.internal, &lowered.internal));
        if let (Discrete::Events(stated), Discrete::Events(now), Discrete::Events(then)) =
            (&mut common.discrete, &mut rest.discrete, &lowered.discrete)
        {
            stated.extend(tail(now, then));
            for ((stated, now), then) in stated.iter_mut().zip(now).zip(then) {
                stated.assign.extend(tail(&mut now.assign, &then.assign));
            }
        }
        // As text, since NaN differs from itself.
        (rest == *lowered || format!("{rest:?}") == format!("{lowered:?}")).then_some(network)
    }
}

impl Reread for Stated {
    fn with(&self, model: &Model, name: &str, value: f64) -> Result<Model, Error> {
        let mut network = Network::of(model).unwrap_or_else(|| self.network.clone());
        if !network.set(name, value) {
            return Err(model.cannot_set(name, network.settable().iter().map(String::as_str)));
        }
        let mut edited = network.lower()?;
        // The case's other sections keep their places.
        let others = model.places.iter().filter(|(path, _)| !edited.places.contains_key(*path) || path.is_whole());
        edited.places.extend(others.map(|(path, place)| (path.clone(), place.clone())).collect::<Vec<_>>());
        Ok(edited)
    }
}

fn bare(model: Model) -> Model {
    Model { places: Default::default(), origin: Origin::default(), ..model }
}

fn tail<T>(now: &mut Vec<T>, then: &[T]) -> Vec<T> {
    now.split_off(then.len().min(now.len()))
}

/// Renames `V'` to `V.rate`. Adapters are sent a case's equations as text, in which a name has no prime.
fn spell_rates(model: &mut Model) {
    let spelt = |name: &str| name.replace(PRIME, ".rate");
    let mut rename = |part| if let Expr::Name(name) = &part { Expr::Name(spelt(name)) } else { part };
    for table in [&mut model.variables, &mut model.rates, &mut model.definitions] {
        *table = table.iter().map(|(name, value)| (spelt(name), value.rewrite(&mut rename))).collect::<Equations>();
    }
    model.internal.iter_mut().for_each(|name| *name = spelt(name));
}
