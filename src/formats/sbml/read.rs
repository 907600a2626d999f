//! The steps from a file to a model.

use super::math::Math;
use super::symbols::{Options, Symbols};
use super::{algebraic, caveats, comp, constraints, document, events, fast, initial, quantities, rate_of, reactions};
use crate::formats::edits::Edits;
use crate::formats::files::Files;
use crate::formats::text::Source;
use crate::formats::xml::Element;
use crate::model::{Error, Model, ModelPath, Place};

pub(crate) fn read(source: &Source, options: &Options) -> Result<Model, Error> {
    read_with(source, options, &Files::default(), &mut Edits::default())
}

/// As `read`, with external models from `files`, and with some values edited.
pub(crate) fn read_with(source: &Source, options: &Options, files: &Files, edits: &mut Edits) -> Result<Model, Error> {
    let root = document::parse(source)?;
    let mut model = Model::default();
    model.places.insert(ModelPath::default(), Place::file(&source.name));
    match document::model(&root)? {
        None => Ok(model),
        Some(_) if comp::is_used(&root) => {
            comp::with_flattened(source, &root, files, |flat| lower(&root, flat, options, edits, model))
        }
        Some(element) => lower(&root, element, options, edits, model),
    }
}

fn lower(
    root: &Element,
    element: &Element,
    options: &Options,
    edits: &mut Edits,
    mut model: Model,
) -> Result<Model, Error> {
    let edit = |symbols: &mut Symbols| super::edits::apply(element, symbols, edits);
    let mut symbols = Symbols::collect(element, root.required("level")?, options, edit)?;
    let mut math = Math::new(element, &symbols)?;
    algebraic::assign_rules(element, &mut symbols, &mut math)?;
    let lowered = quantities::lower(&symbols, &mut math, &mut model)?;
    let fast_reactions = reactions::lower(element, &symbols, &lowered, &mut math, &mut model)?;
    events::lower(element, &symbols, &lowered, &mut math, &mut model)?;
    model.caveats = caveats::find(root, element);
    constraints::lower(element, &symbols, &lowered, &mut math, &mut model);

    // From here on only the model is rewritten.
    let solvable: Vec<String> = model.algebraic.keys().cloned().collect();
    let mut at_start = lowered.at_start;
    at_start.extend(fast::equilibrate(fast_reactions, &mut model)?);
    algebraic::solve_linear(&solvable, &mut model);
    rate_of::define(&mut model)?;
    initial::require_values(&lowered.unset, &model)?;
    initial::read_before(&at_start, &mut model);
    Ok(model)
}
