//! From CellML files to a model.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::document::Document;
use super::grammar::{is_identifier, is_old, parts};
use super::imports;
use super::math::{Math, Sets};
use super::network::{Network, Variable};
use super::resets::Resets;
use super::units::{Units, real};
use super::upgrade;
use crate::expr::Expr;
use crate::formats::edits::Edits;
use crate::formats::files::Files;
use crate::formats::system::{self, EquationSystem, Role, slope};
use crate::formats::text::Source;
use crate::formats::units::Unit;
use crate::model::{Discrete, Error, Model, ModelPath, Place, Reset, Section};

/// Reads a model whose imports are relative to `folder`. Each variable is named `component.variable`.
pub(crate) fn read(source: &Source, folder: &Path) -> Result<Model, Error> {
    read_with(source, folder, &Files::default(), &mut Edits::default())
}

/// As `read`, with imports from `shelf`, and with some values edited.
pub(crate) fn read_with(source: &Source, folder: &Path, shelf: &Files, edits: &mut Edits) -> Result<Model, Error> {
    let files = imports::load(source, folder, shelf)?;
    let roots = files.iter().map(|file| upgrade::parse(&file.source)).collect::<Result<Vec<_>, _>>()?;
    let mut documents = Vec::new();
    for (root, file) in roots.iter().zip(&files) {
        documents.push(Document::new(root, &file.imports, &documents)?);
    }
    let mut units = Units::new(&documents);
    for (name, definition) in &documents[files.len() - 1].units {
        units.get(files.len() - 1, name, definition.element)?;
    }
    let network = Network::new(&documents, &mut units)?;
    let mut sets = Sets::new(&network)?;
    if !edits.is_empty() {
        sets.edit(edits);
    }
    lower(source, &sets, &mut units).or_else(|error| {
        // Units alone make a variable the time only if the model has no other way to determine it.
        let by_units = sets.unbound(|variable| variable.unit.is_commensurate(&Unit::second()));
        sets.time = Some(by_units.filter(|_| sets.time.is_none()).ok_or(error)?);
        lower(source, &sets, &mut units)
    })
}

fn lower<'a>(source: &Source, sets: &Sets<'a>, units: &mut Units<'a>) -> Result<Model, Error> {
    let network = sets.network;

    let (mut model, mut system, mut resets) = (Model::default(), EquationSystem::default(), Resets::default());
    model.places.insert(ModelPath::default(), Place::file(&source.name));
    let all_resets = network.components.iter().flat_map(|component| parts(component.element, "reset"));
    resets.ids = all_resets.filter_map(|reset| reset.attribute("id").map(str::to_owned)).collect();
    for component in &network.components {
        let mut math = Math { sets, units, component };
        math.equations(&mut system.equations)?;
        parts(component.element, "reset").try_for_each(|reset| resets.add(reset, &mut math, &mut model))?;
    }
    let read = resets.list.iter().flat_map(|reset| reset.test_value.names().chain(reset.reset_value.names()));
    system.read_elsewhere = read.map(str::to_owned).collect();

    let (mut aliases, mut idle) = (Vec::new(), FxHashSet::default());
    let mut mentioned: FxHashSet<String> =
        system.equations.iter().flat_map(|own| own.residual.names()).map(str::to_owned).collect();
    for variable in &network.variables {
        mentioned.extend(initial_value(variable, sets)?.iter().flat_map(Expr::names).map(str::to_owned));
    }
    let changed: FxHashSet<&str> = resets.list.iter().map(|reset| reset.variable.as_str()).collect();
    for (index, variable) in network.variables.iter().enumerate() {
        let (name, initial) =
            (variable.name.clone(), initial_value(variable, sets)?.map(|own| sets.edit_of(index).unwrap_or(own)));
        if sets.is_time(index) && initial.as_ref().is_some_and(|start| *start != Expr::Number(0.0)) {
            let message = format!("`{name}` is the variable of integration; remove its initial value, and give the");
            return Err(variable.element.error(message + " start of the run with `--start`"));
        }
        let role = match initial {
            _ if sets.is_time(index) || sets.leader(index).name != name => {
                aliases.push((variable, sets.value(index)));
                continue;
            }
            // Files of CellML 1 often declare variables that they never use.
            None if is_old(variable.element) && !mentioned.contains(&name) && !mentioned.contains(&slope(&name)) => {
                idle.insert(name);
                continue;
            }
            None => Role::Unknown,
            Some(_) if changed.contains(name.as_str()) => Role::Held,
            Some(_) => Role::Constant,
        };
        system.variables.push(system::Variable { name, initial, role, place: variable.element.place() });
    }
    system.sort(&mut model)?;
    check_reset_variables(&resets.list, &model)?;
    model.discrete = Discrete::Resets(resets.list);
    aliases.retain(|(_, value)| !value.names().any(|name| idle.contains(name)));
    for (Variable { name, element, .. }, value) in aliases {
        model.internal.extend((value == Expr::Time).then(|| name.clone()));
        model.places.insert(Section::Definitions.at(name), element.place());
        model.definitions.insert(name.clone(), value);
    }
    Ok(model)
}

fn initial_value(variable: &Variable, sets: &Sets) -> Result<Option<Expr>, Error> {
    let Variable { element, component, name, .. } = variable;
    let Some(text) = element.attribute("initial_value") else { return Ok(None) };
    match real(text) {
        Some(number) => Ok(Some(number.into())),
        None if is_identifier(text) => {
            Ok(Some(sets.value(sets.network.components[*component].variable(text, element)?)))
        }
        None => {
            Err(element.error(format!("the initial value `{text:.40}` of `{name}` is neither a number nor a variable")))
        }
    }
}

fn check_reset_variables(resets: &[Reset], model: &Model) -> Result<(), Error> {
    for (index, Reset { variable, .. }) in resets.iter().enumerate() {
        let equation = [(Section::Definitions, &model.definitions), (Section::Algebraic, &model.algebraic)];
        if let Some((part, _)) = equation.into_iter().find(|(_, equations)| equations.contains_key(variable)) {
            let place = model.place(&part.at(variable)).unwrap_or_default();
            let message = format!("`{variable}` cannot be reset: an equation defines it at all times ({place})");
            return Err(Error::new(message).at(model.place(&Section::Resets.at(index))));
        }
    }
    Ok(())
}
