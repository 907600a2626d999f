//! A network as SBML Level 3 Version 2, or Level 2 Version 4.
//!
//! A variable that reactions change becomes a species, counted in amounts; any other becomes a parameter.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::document::SYMBOLS;
use super::network::{Function, Network, Species, as_call, is_id, mentions, stoichiometry};
use crate::expr::{Exact, Expr, Op};
use crate::formats::mathml::{self, Notation};
use crate::formats::xml::Writer;
use crate::model::{Discrete, Error, Event, Model, ModelPath, Reaction, Section};

const LEVEL_3: [(&str, &str); 3] =
    [("xmlns", "http://www.sbml.org/sbml/level3/version2/core"), ("level", "3"), ("version", "2")];
const LEVEL_2: [(&str, &str); 3] =
    [("xmlns", "http://www.sbml.org/sbml/level2/version4"), ("level", "2"), ("version", "4")];
const DELAY: &str = "http://www.sbml.org/sbml/symbols/delay";

/// The attributes that go without saying in Level 2, or that it lacks.
const UNSAID_IN_LEVEL_2: &[(&str, &str, &str)] = &[
    ("compartment", "spatialDimensions", "3"),
    ("compartment", "constant", "true"),
    ("species", "hasOnlySubstanceUnits", "false"),
    ("species", "boundaryCondition", "false"),
    ("species", "constant", "false"),
    ("parameter", "constant", "true"),
    ("reaction", "reversible", "true"),
    ("speciesReference", "stoichiometry", "1"),
    ("speciesReference", "constant", "true"),
    ("event", "useValuesFromTriggerTime", "true"),
    ("trigger", "initialValue", "true"),
    ("trigger", "persistent", "true"),
];

/// The text of a file, and where its parts came from.
pub(crate) struct Written {
    pub text: String,
    /// The id of each name that has a value: that name, wherever it is a valid id.
    pub ids: IndexMap<String, String>,
    /// The ids that only the file has.
    pub(super) helpers: FxHashSet<String>,
    /// The line on which each part starts, and its path in a case.
    paths: Vec<(usize, ModelPath)>,
}

impl Written {
    pub(super) fn path_at(&self, line: usize) -> ModelPath {
        self.paths[..self.paths.partition_point(|(start, _)| *start <= line)]
            .last()
            .map(|(_, path)| path.clone())
            .unwrap_or_default()
    }
}

pub(crate) fn document(network: &Network, title: &str) -> Result<Written, Error> {
    check(&network.common)?;
    let names = || network.declared().map(|(_, name)| name);
    let mut taken = Taken(names().chain(network.functions.keys()).filter(|name| is_id(name)).cloned().collect());
    let ids = names().map(|name| (name.clone(), if is_id(name) { name.clone() } else { taken.fresh(name) })).collect();
    let id = taken.fresh("model");
    let network = &with_species(network.clone(), || taken.fresh("compartment"));
    let computed = computed_changes(network, &mut taken);
    let helpers = computed.values().cloned().collect();
    let ids = Ids { ids, is_level_2: network.is_level_2 };
    let mut document = Document { out: Writer::new(), network, ids, taken, computed, marks: Vec::new() };
    if let Err(error) = document.model(&id, title) {
        return Err(error.at(document.marks.last().and_then(|(_, path)| network.common.place(path))));
    }
    let (text, mut line, mut counted) = (document.out.finish(), 1, 0);
    let paths = document.marks.into_iter().map(|(offset, path)| {
        line += text[std::mem::replace(&mut counted, offset)..offset].matches('\n').count();
        (line, path)
    });
    Ok(Written { paths: paths.collect(), text, ids: document.ids.ids, helpers })
}

fn check(model: &Model) -> Result<(), Error> {
    let refuse = |path: ModelPath, message: String| Err(Error::unsupported(message).at(model.place(&path)));
    let Discrete::Events(events) = &model.discrete else {
        let dialect = model.dialect().name();
        return Err(Error::unsupported(format!("SBML's events do not follow the rules of the {dialect} dialect")));
    };
    let mut reacting = model.reactions.iter().flat_map(|reaction| reaction.changes.keys());
    if let Some(name) = reacting.find(|name| model.variables.contains_key(*name) && model.rates.contains_key(*name)) {
        return refuse(Section::Rates.at(name), format!("SBML does not let both a rate and reactions change `{name}`"));
    }
    let is_computed = |name: &&String| !matches!(model.variables.get(*name), Some(Expr::Number(_)) | None);
    if let Some(name) = model.algebraic.keys().find(is_computed) {
        return refuse(
            Section::Variables.at(name),
            format!("SBML would take the first guess for `{name}` as an equation"),
        );
    }
    if let Some(at) = events.iter().position(|event| event.use_trigger_time_values && !event.scale.is_empty()) {
        let reason = "mixes values from its trigger and its execution, which SBML does only for concentrations";
        return refuse(Section::Events.at(at).join("scale"), format!("the event `{}` {reason}", events[at].name));
    }
    Ok(())
}

/// Makes species of the variables that reactions change, in a new compartment of size 1.
fn with_species(mut network: Network, compartment: impl FnOnce() -> String) -> Network {
    let Model { variables, reactions, .. } = &mut network.common;
    let reacting: FxHashSet<&String> = reactions.iter().flat_map(|reaction| reaction.changes.keys()).collect();
    let counted: Vec<_> = variables.extract_if(.., |name, _| reacting.contains(name)).collect();
    if !counted.is_empty() {
        let compartment = compartment();
        network.compartments.insert(compartment.clone(), 1.0.into());
        network.species.extend(counted.into_iter().map(|(name, value)| {
            let species = Species {
                compartment: compartment.clone(),
                initial: Some(value),
                starts_as_amount: true,
                only_substance_units: true,
                boundary: false,
                constant: false,
                conversion_factor: None,
            };
            (name, species)
        }));
    }
    network
}

/// An id for each change that Level 3 needs a rule for, by its reaction's index and its species.
fn computed_changes<'n>(network: &'n Network, taken: &mut Taken) -> IndexMap<(usize, &'n String), String> {
    let mut computed = IndexMap::new();
    for (index, reaction) in network.common.reactions.iter().enumerate().filter(|_| !network.is_level_2) {
        for (species, change) in &reaction.changes {
            match stoichiometry(change).1 {
                Expr::Number(_) => {}
                Expr::Name(name) if network.stoichiometries.contains_key(&name) => {}
                _ => drop(computed.insert((index, species), taken.fresh(&format!("{}_{species}", reaction.name)))),
            }
        }
    }
    computed
}

/// The ids in use. SBML has one namespace for all of them.
struct Taken(FxHashSet<String>);

impl Taken {
    fn fresh(&mut self, name: &str) -> String {
        let mut id = name.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        if !is_id(&id) {
            id.insert(0, '_');
        }
        while !self.0.insert(id.clone()) {
            id.push('_');
        }
        id
    }
}

struct Ids {
    ids: IndexMap<String, String>,
    is_level_2: bool,
}

impl Ids {
    /// An unknown name stays as it is, so that an invalid model stays invalid.
    fn of(&self, name: &str) -> String {
        self.ids.get(name).map_or(name, String::as_str).to_owned()
    }
}

impl Notation for Ids {
    fn name(&self, out: &mut Writer, name: &str) -> Result<(), Error> {
        let Some((function, arguments)) = as_call(name) else {
            out.text("ci", &[], &self.of(name));
            return Ok(());
        };
        out.open("apply", &[]);
        out.text("ci", &[], &function);
        arguments.iter().try_for_each(|argument| mathml::write(out, argument, self))?;
        out.close();
        Ok(())
    }

    fn time(&self, out: &mut Writer) {
        out.text("csymbol", &[("encoding", "text"), ("definitionURL", &format!("{SYMBOLS}time"))], "time");
    }

    fn delay(&self) -> Option<&str> {
        Some(DELAY)
    }

    fn lacks(&self, op: Op) -> bool {
        self.is_level_2 && matches!(op, Op::Min | Op::Max | Op::Rem | Op::Quotient)
    }
}

struct Document<'n> {
    out: Writer,
    network: &'n Network,
    ids: Ids,
    taken: Taken,
    computed: IndexMap<(usize, &'n String), String>,
    /// The offset at which each part starts, and its path in a case.
    marks: Vec<(usize, ModelPath)>,
}

type Attributes<'a> = [(&'a str, &'a str)];

fn truth(flag: bool) -> &'static str {
    if flag { "true" } else { "false" }
}

impl Document<'_> {
    fn model(&mut self, id: &str, title: &str) -> Result<(), Error> {
        let network = self.network;
        self.out.open("sbml", if network.is_level_2 { &LEVEL_2 } else { &LEVEL_3 });
        let factor = network.conversion_factor.as_deref().map(|name| ("conversionFactor", name));
        self.out.open("model", &[&[("id", id), ("name", title)], factor.as_slice()].concat());
        self.list("listOfFunctionDefinitions", network.callees_first(), |own, (name, function)| {
            own.function(name, function)
        })?;
        self.quantities()?;
        self.initial_assignments()?;
        self.rules()?;
        let reactions = network.common.reactions.iter().enumerate();
        self.list("listOfReactions", reactions, |own, (index, reaction)| own.reaction(index, reaction))?;
        self.list("listOfEvents", network.events().iter().enumerate(), |own, (index, event)| own.event(index, event))
    }

    /// Writes a list, unless it would be empty.
    fn list<Item>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = Item>,
        mut write: impl FnMut(&mut Self, Item) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.out.open(name, &[]);
            items.try_for_each(|item| write(self, item))?;
            self.out.close();
        }
        Ok(())
    }

    /// Notes that the part at `path` starts here, and leaves out the attributes that the level does not need.
    fn start<'a>(&mut self, path: ModelPath, element: &str, attributes: &Attributes<'a>) -> Vec<(&'a str, &'a str)> {
        self.marks.push((self.out.size(), path));
        let is_unsaid = |key, value| self.network.is_level_2 && UNSAID_IN_LEVEL_2.contains(&(element, key, value));
        attributes.iter().copied().filter(|(key, value)| !is_unsaid(*key, *value)).collect()
    }

    fn open(&mut self, path: ModelPath, element: &str, attributes: &Attributes) {
        let attributes = self.start(path, element, attributes);
        self.out.open(element, &attributes);
    }

    fn math(&mut self, expr: &Expr) -> Result<(), Error> {
        self.out.open("math", &[("xmlns", mathml::NAMESPACE)]);
        mathml::write(&mut self.out, expr, &self.ids)?;
        self.out.close();
        Ok(())
    }

    fn formula(&mut self, path: ModelPath, element: &str, attributes: &Attributes, expr: &Expr) -> Result<(), Error> {
        self.open(path, element, attributes);
        self.math(expr)?;
        self.out.close();
        Ok(())
    }

    /// An element with its value under `key`, if that is a plain number.
    fn valued(
        &mut self,
        path: ModelPath,
        element: &str,
        first: &Attributes,
        value: (&str, Option<&Expr>),
        more: &Attributes,
    ) {
        let number = if let Some(Expr::Number(number)) = value.1 { Some(Exact(*number).to_string()) } else { None };
        let attributes = [first, number.as_deref().map(|number| (value.0, number)).as_slice(), more].concat();
        let attributes = self.start(path, element, &attributes);
        self.out.empty(element, &attributes);
    }

    fn declare(
        &mut self,
        list: &ModelPath,
        element: &str,
        name: &str,
        value: (&str, Option<&Expr>),
        more: &Attributes,
    ) {
        let id = self.ids.of(name);
        let names = [("id", id.as_str()), ("name", name)];
        self.valued(list.join(name), element, &names[..if id == name { 1 } else { 2 }], value, more);
    }

    fn function(&mut self, name: &str, function: &Function) -> Result<(), Error> {
        self.open(ModelPath::new("functions").join(name), "functionDefinition", &[("id", name)]);
        self.out.open("math", &[("xmlns", mathml::NAMESPACE)]);
        self.out.open("lambda", &[]);
        for argument in &function.arguments {
            self.out.open("bvar", &[]);
            self.out.text("ci", &[], argument);
            self.out.close();
        }
        mathml::write(&mut self.out, &function.body, &self.ids)?;
        (0..3).for_each(|_| self.out.close());
        Ok(())
    }

    fn quantities(&mut self) -> Result<(), Error> {
        let (network, model) = (self.network, &self.network.common);
        let changing = changing(network);
        // SBML does not say which variable an algebraic rule is for, so no other may look free.
        let in_residuals: FxHashSet<String> = model.algebraic.values().flat_map(|own| mentions(own).0).collect();
        let looks_free = |name: &String| !changing.contains(name) && in_residuals.contains(name);
        let reacting: FxHashSet<&String> =
            model.reactions.iter().flat_map(|reaction| reaction.changes.keys()).collect();

        self.list("listOfCompartments", &network.compartments, |own, (name, size)| {
            let more = [("spatialDimensions", "3"), ("constant", truth(!changing.contains(name)))];
            own.declare(&ModelPath::new("compartments"), "compartment", name, ("size", Some(size)), &more);
            Ok(())
        })?;
        self.list("listOfSpecies", &network.species, |own, (name, species)| {
            let is_held = looks_free(name) && (species.boundary || !reacting.contains(name));
            let mut more = vec![
                ("compartment", species.compartment.as_str()),
                ("hasOnlySubstanceUnits", truth(species.only_substance_units)),
                ("boundaryCondition", truth(species.boundary)),
                ("constant", truth(species.constant || is_held)),
            ];
            more.extend(species.conversion_factor.as_deref().map(|factor| ("conversionFactor", factor)));
            let key = if species.starts_as_amount { "initialAmount" } else { "initialConcentration" };
            own.declare(&ModelPath::new("species"), "species", name, (key, species.initial.as_ref()), &more);
            Ok(())
        })?;
        let constants = model.parameters.iter().map(|(name, value)| ("parameters", name, Some(value), true));
        let variables = model.variables.iter().map(|(name, value)| ("variables", name, Some(value), looks_free(name)));
        let defined = model.definitions.keys().filter(|name| !network.is_part(name));
        let all = constants.chain(variables).chain(defined.map(|name| ("definitions", name, None, false)));
        self.list("listOfParameters", all, |own, (key, name, value, constant)| {
            own.declare(&ModelPath::new(key), "parameter", name, ("value", value), &[("constant", truth(constant))]);
            Ok(())
        })
    }

    fn initial_assignments(&mut self) -> Result<(), Error> {
        let (network, model) = (self.network, &self.network.common);
        let is_computed = |value: &Expr| !matches!(value, Expr::Number(_));
        let tables = [
            ("compartments", &network.compartments),
            ("stoichiometries", &network.stoichiometries),
            ("parameters", &model.parameters),
            ("variables", &model.variables),
        ];
        let mut all = IndexMap::new();
        for (key, values) in tables {
            let computed = values.iter().filter(|(_, value)| is_computed(value));
            all.extend(computed.map(|(name, value)| (name, (key, value.clone()))));
        }
        for (name, species) in &network.species {
            let Some(value) = species.initial.clone().filter(is_computed) else { continue };
            // An initial assignment gives what the name stands for.
            let value = match (species.starts_as_amount, species.only_substance_units) {
                (true, false) => value / Expr::name(&species.compartment),
                (false, true) => value * Expr::name(&species.compartment),
                _ => value,
            };
            all.insert(name, ("species", value));
        }
        all.retain(|name, _| !(network.is_part(name) && model.definitions.contains_key(*name)));
        all.extend(
            network.initial_assignments.iter().map(|(name, value)| (name, ("initial_assignments", value.clone()))),
        );
        self.list("listOfInitialAssignments", all, |own, (name, (key, value))| {
            own.formula(ModelPath::new(key).join(name), "initialAssignment", &[("symbol", &own.ids.of(name))], &value)
        })
    }

    fn rules(&mut self) -> Result<(), Error> {
        let model = &self.network.common;
        let mut rules = Vec::new();
        let kinds = [
            ("definitions", "assignmentRule", &model.definitions),
            ("rates", "rateRule", &model.rates),
            ("algebraic", "algebraicRule", &model.algebraic),
        ];
        for (key, element, equations) in kinds {
            for (name, expr) in equations {
                let variable = (key != "algebraic").then(|| self.ids.of(name));
                rules.push((ModelPath::new(key).join(name), element, variable, expr.clone()));
            }
        }
        for (&(index, species), id) in &self.computed {
            let count = stoichiometry(&model.reactions[index].changes[species]).1;
            rules.push((
                Section::Reactions.at(index).join("changes").join(species),
                "assignmentRule",
                Some(id.clone()),
                count,
            ));
        }
        self.list("listOfRules", rules, |own, (path, element, variable, expr)| {
            own.formula(path, element, variable.as_deref().map(|id| ("variable", id)).as_slice(), &expr)
        })
    }

    fn reaction(&mut self, index: usize, reaction: &Reaction) -> Result<(), Error> {
        let (network, id) = (self.network, self.taken.fresh(&reaction.name));
        self.open(Section::Reactions.at(index), "reaction", &[("id", &id), ("reversible", "true")]);
        for (list, consumed) in [("listOfReactants", true), ("listOfProducts", false)] {
            let changes = reaction.changes.iter().filter(|(_, change)| stoichiometry(change).0 == consumed);
            self.list(list, changes, |own, (species, change)| own.reference(index, species, &stoichiometry(change).1))?;
        }
        let locals = network.local_parameters.get(&index).cloned().unwrap_or_default();
        let modifies = |name: &String| {
            network.species.contains_key(name) && !reaction.changes.contains_key(name) && !locals.contains_key(name)
        };
        self.list("listOfModifiers", mentions(&reaction.rate).0.into_iter().filter(modifies), |own, name| {
            own.out.empty("modifierSpeciesReference", &[("species", &own.ids.of(&name))]);
            Ok(())
        })?;
        self.open(Section::Reactions.at(index).join("rate"), "kineticLaw", &[]);
        self.math(&reaction.rate)?;
        let (list, element) = match network.is_level_2 {
            true => ("listOfParameters", "parameter"),
            false => ("listOfLocalParameters", "localParameter"),
        };
        self.list(list, &locals, |own, (name, value)| {
            own.declare(
                &Section::Reactions.at(index).join("parameters"),
                element,
                name,
                ("value", Some(&(*value).into())),
                &[],
            );
            Ok(())
        })?;
        (0..2).for_each(|_| self.out.close());
        Ok(())
    }

    fn reference(&mut self, reaction: usize, species: &String, count: &Expr) -> Result<(), Error> {
        const ELEMENT: &str = "speciesReference";
        let (path, id) = (Section::Reactions.at(reaction).join("changes").join(species), self.ids.of(species));
        let (own_id, value, constant) = match (count, self.computed.get(&(reaction, species))) {
            (Expr::Number(_), _) => (None, Some(count), true),
            (_, Some(computed)) => (Some(computed.clone()), None, false),
            (Expr::Name(name), None) if self.network.stoichiometries.contains_key(name) => {
                (Some(name.clone()), self.network.stoichiometries.get(name), !changing(self.network).contains(name))
            }
            _ => {
                self.open(path.clone(), ELEMENT, &[("species", &id)]);
                self.formula(path, "stoichiometryMath", &[], count)?;
                self.out.close();
                return Ok(());
            }
        };
        let first = [&[("species", id.as_str())], own_id.as_deref().map(|id| ("id", id)).as_slice()].concat();
        self.valued(path, ELEMENT, &first, ("stoichiometry", value), &[("constant", truth(constant))]);
        Ok(())
    }

    fn event(&mut self, index: usize, event: &Event) -> Result<(), Error> {
        let path = Section::Events.at(index);
        // An event needs no id, so a name that cannot be one is kept as a name.
        let key = if is_id(&event.name) && self.taken.0.insert(event.name.clone()) { "id" } else { "name" };
        self.open(
            path.clone(),
            "event",
            &[(key, &event.name), ("useValuesFromTriggerTime", truth(event.use_trigger_time_values))],
        );
        let flags = [("initialValue", truth(event.initial_value)), ("persistent", truth(event.persistent))];
        self.formula(path.join("trigger"), "trigger", &flags, &event.trigger)?;
        for (element, expr) in [("delay", &event.delay), ("priority", &event.priority)] {
            expr.iter().try_for_each(|expr| self.formula(path.join(element), element, &[], expr))?;
        }
        self.list("listOfEventAssignments", &event.assign, |own, (name, value)| {
            let scaled = event.scale.get(name).map(|scale| Expr::call(Op::Multiply, [value.clone(), scale.clone()]));
            let (path, id) = (path.join("assign").join(name), own.ids.of(name));
            own.formula(path, "eventAssignment", &[("variable", &id)], scaled.as_ref().unwrap_or(value))
        })?;
        self.out.close();
        Ok(())
    }
}

/// What a rule or an event sets.
fn changing(network: &Network) -> FxHashSet<&String> {
    let Model { rates, definitions, algebraic, .. } = &network.common;
    let assigned = network.events().iter().flat_map(|event| &event.assign).map(|(name, _)| name);
    rates.keys().chain(definitions.keys()).chain(algebraic.keys()).chain(assigned).collect()
}
