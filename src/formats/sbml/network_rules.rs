//! What makes a network invalid SBML. The reader lets published files off some of this, but a case is put
//! to other simulators, which may rightly refuse it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::network::{Network, is_id, mentions, stoichiometry};
use crate::expr::{Expr, Op, suggestion};
use crate::model::{Error, ModelPath, Section};

pub(super) fn check(network: &Network) -> Result<(), Error> {
    let keys = names(network)?;
    functions(network)?;
    species(network)?;
    targets(network, &keys)?;
    reactions(network, &keys)?;
    if network.is_level_2 { level_2(network) } else { Ok(()) }
}

/// The key under which each name is declared.
type Keys<'n> = FxHashMap<&'n str, &'static str>;

fn names(network: &Network) -> Result<Keys<'_>, Error> {
    let declared = network.declared().chain(network.functions.keys().map(|name| ("functions", name)));
    let declared = declared.map(|(key, name)| (key, name, ModelPath::new(key).join(name)));
    let reactions = network.common.reactions.iter().enumerate();
    let mut keys = Keys::default();
    for (key, name, path) in
        declared.chain(reactions.map(|(at, own)| ("reactions", &own.name, Section::Reactions.at(at))))
    {
        require_id(network, name, &path)?;
        if let Some(first) = keys.insert(name, key) {
            return Err(network.common.fault(&path, format!("`{name}` is declared under `{first}` too")));
        }
    }
    let mut events = FxHashSet::default();
    match network.events().iter().enumerate().find(|(_, event)| !events.insert(&event.name)) {
        Some((at, event)) => {
            Err(network.common.fault(&Section::Events.at(at), format!("two events are called `{}`", event.name)))
        }
        None => Ok(keys),
    }
}

fn require_id(network: &Network, name: &str, path: &ModelPath) -> Result<(), Error> {
    let message = || format!("`{name:.40}` is no SBML id: use ASCII letters, digits and `_`, and no digit first");
    if is_id(name) { Ok(()) } else { Err(network.common.fault(path, message())) }
}

fn functions(network: &Network) -> Result<(), Error> {
    for (name, function) in &network.functions {
        let path = ModelPath::new("functions").join(name);
        function.arguments.iter().try_for_each(|argument| require_id(network, argument, &path))?;
        let (read, _) = mentions(&function.body);
        let reads_time = function.body.walk().any(|part| matches!(part, Expr::Time | Expr::Call(Op::Delay, _)));
        let problem = if Op::named(name).is_some() || Expr::keyword(name).is_some() {
            "has a meaning of its own in expressions; choose another name".to_owned()
        } else if let Some(other) = read.iter().find(|other| !function.arguments.contains(other)) {
            format!("reads `{other:.40}`, but a function may read only its arguments")
        } else if reads_time {
            "reads the time, but a function may read only its arguments".to_owned()
        } else {
            continue;
        };
        return Err(network.common.fault(&path, format!("`{name}` {problem}")));
    }
    Ok(())
}

fn species(network: &Network) -> Result<(), Error> {
    let model = &network.common;
    let mut factors = vec![(ModelPath::new("conversion_factor"), &network.conversion_factor)];
    for (name, species) in &network.species {
        if !network.compartments.contains_key(&species.compartment) {
            let hint = suggestion(&species.compartment, network.compartments.keys().map(String::as_str));
            let message = format!("`{:.40}` is not under `compartments`{hint}", species.compartment);
            return Err(model.fault(&ModelPath::new("species").join(name).join("compartment"), message));
        }
        let is_computed = model.definitions.contains_key(name) || network.initial_assignments.contains_key(name);
        if species.initial.is_none() && !is_computed {
            return Err(model.fault(
                &ModelPath::new("species").join(name),
                format!("`{name}` needs an `amount` or a `concentration`"),
            ));
        }
        factors.push((ModelPath::new("species").join(name).join("conversion_factor"), &species.conversion_factor));
    }
    for (path, factor) in factors {
        match factor {
            Some(_) if network.is_level_2 => return Err(model.fault(&path, "Level 2 has no conversion factors")),
            Some(name) if !model.parameters.contains_key(name) => {
                let hint = suggestion(name, model.parameters.keys().map(String::as_str));
                return Err(model.fault(&path, format!("`{name:.40}` is not under `parameters`{hint}")));
            }
            _ => {}
        }
    }
    Ok(())
}

/// What rules, events and initial assignments may set.
fn targets(network: &Network, keys: &Keys) -> Result<(), Error> {
    let model = &network.common;
    let tables = [
        ("rates", &model.rates),
        ("definitions", &model.definitions),
        ("algebraic", &model.algebraic),
        ("initial_assignments", &network.initial_assignments),
    ];
    let ruled = tables
        .into_iter()
        .flat_map(|(key, own)| own.keys().map(move |name| (key, name, ModelPath::new(key).join(name))));
    let assigned = network.events().iter().enumerate().flat_map(|(at, event)| {
        event.assign.iter().map(move |(name, _)| ("assign", name, Section::Events.at(at).join("assign").join(name)))
    });
    for (by, name, path) in ruled.chain(assigned) {
        let is_constant =
            model.parameters.contains_key(name) || network.species.get(name).is_some_and(|own| own.constant);
        let problem = match keys.get(name.as_str()) {
            None | Some(&("functions" | "reactions")) => {
                format!("has no value to set{}", suggestion(name, network.declared().map(|(_, own)| own.as_str())))
            }
            _ if by != "initial_assignments" && is_constant => "is constant".to_owned(),
            _ if by != "definitions" && model.definitions.contains_key(name) => "has a definition".to_owned(),
            _ if by != "algebraic" && model.algebraic.contains_key(name) => "has an algebraic equation".to_owned(),
            _ => continue,
        };
        return Err(model.fault(&path, format!("`{name:.40}` {problem}")));
    }
    match model.internal.iter().find(|name| !keys.contains_key(name.as_str())) {
        Some(name) => Err(model.fault(&ModelPath::new("internal"), format!("`{name:.40}` is not declared"))),
        None => Ok(()),
    }
}

fn reactions(network: &Network, keys: &Keys) -> Result<(), Error> {
    let model = &network.common;
    let mut uses = FxHashMap::<String, usize>::default();
    for (at, reaction) in model.reactions.iter().enumerate() {
        for name in network.local_parameters.get(&at).into_iter().flat_map(|own| own.keys()) {
            let path = Section::Reactions.at(at).join("parameters").join(name);
            require_id(network, name, &path)?;
            if reaction.changes.contains_key(name) {
                return Err(model.fault(&path, format!("`{name}` would hide a species that the reaction changes")));
            }
        }
        for (name, change) in &reaction.changes {
            if let (_, Expr::Name(count)) = stoichiometry(change) {
                *uses.entry(count).or_default() += 1;
            }
            let has_rule =
                [&model.rates, &model.definitions, &model.algebraic].iter().any(|own| own.contains_key(name));
            let problem = match network.species.get(name) {
                None if keys.get(name.as_str()) != Some(&"variables") => "is neither a species nor a variable",
                Some(species) if species.boundary => continue,
                Some(species) if species.constant => "is constant, so it needs `boundary: true` to be in a reaction",
                _ if has_rule => "has a rule, so it must be a species with `boundary: true` to be in a reaction",
                _ => continue,
            };
            return Err(
                model.fault(&Section::Reactions.at(at).join("changes").join(name), format!("`{name:.40}` {problem}"))
            );
        }
    }
    match network.stoichiometries.keys().find(|name| uses.get(*name) != Some(&1)) {
        Some(name) => {
            let message = format!("`{name}` or `-{name}` must be the change of one species in one reaction");
            Err(model.fault(&ModelPath::new("stoichiometries").join(name), message))
        }
        None => Ok(()),
    }
}

fn level_2(network: &Network) -> Result<(), Error> {
    let model = &network.common;
    if !network.stoichiometries.is_empty() {
        return Err(model.fault(
            &ModelPath::new("stoichiometries"),
            "Level 2 cannot name a stoichiometry; let the change read a variable",
        ));
    }
    if let Some(at) = model.reactions.iter().position(|reaction| reaction.changes.is_empty()) {
        return Err(model.fault(&Section::Reactions.at(at), "in Level 2 a reaction needs a species"));
    }
    for (at, event) in network.events().iter().enumerate() {
        let lacking = [
            ("priority", event.priority.is_some(), "has no priorities"),
            ("persistent", !event.persistent, "has only persistent events"),
            ("initial_value", !event.initial_value, "triggers nothing at the start"),
            ("assign", event.assign.is_empty(), "has no event without an assignment"),
            (
                "use_trigger_time_values",
                !event.use_trigger_time_values && event.delay.is_none(),
                "needs a delay for this",
            ),
        ];
        if let Some((key, _, problem)) = lacking.into_iter().find(|(_, is_used, _)| *is_used) {
            return Err(model.fault(&Section::Events.at(at).join(key), format!("Level 2 {problem}")));
        }
    }
    Ok(())
}
