//! Read a case: its description, its settings and its expectation.

use super::keys::{CASE, EXPECT, METHODS, OUTCOMES, RESULTS, SIMULATE, method_name};
use super::node::{Fields, Node};
use super::{Case, Expect, Results, Sample, Tier, VERSION, model, tree};
use crate::formats::text::Source;
use crate::interpreter::{Method, Outcome, Settings};
use crate::model::{Dialect, Error, ModelPath, Place};

/// The number of samples where none is asked for.
pub(crate) const DEFAULT_POINTS: usize = 101;

pub(crate) fn read(id: &str, source: &Source) -> Result<Case, Error> {
    let tree = tree::parse(source)?;
    let root = Node::root(source, &tree);
    if !root.is_map() {
        let found = if root.is_null() { "the file is empty" } else { "this is no map of `key: value`" };
        return Err(Error::new(format!("{found}; a case has the keys `dialect`, `model` and `simulate`"))
            .at(Place::file(&source.name)));
    }
    // A newer file has keys that are unknown here, and its version is the better complaint.
    if let Some((_, version)) = root.entries()?.get("version")
        && version.count::<u64>()? != VERSION
    {
        return Err(version.error(format!("this saltus reads version {VERSION} of the case format only")));
    }
    let fields = root.fields(&CASE)?;
    let dialect = fields.required("dialect")?.choice(&Dialect::ALL, Dialect::name)?;
    // What is wrong with the model is reported first.
    let settings = fields.required("simulate").and_then(settings);
    let is_stochastic = settings.as_ref().is_ok_and(|settings| settings.method == Method::Ssa);
    let mut model = model::read(fields.required("model")?, dialect, is_stochastic)?;
    model.places.insert(ModelPath::default(), Place::file(&source.name));
    for section in ["simulate", "expect"] {
        if let Some(&(key, value)) = fields.entries.get(section) {
            model::note_places(&mut model.places, &ModelPath::new(section), key, value);
        }
    }
    let prose = |key| fields.or_default(key, |node| if node.is_null() { Ok(String::new()) } else { node.text() });
    Ok(Case {
        id: id.to_owned(),
        title: prose("title")?,
        source: prose("source")?,
        note: prose("note")?,
        rules: fields.or_default("rules", |node| node.list(Node::text))?,
        tier: fields.or_default("tier", |node| node.choice(&Tier::ALL, Tier::name))?,
        model,
        settings: settings?,
        expect: fields.optional("expect", expect)?,
        text: source.text.clone(),
    })
}

fn settings(node: Node) -> Result<Settings, Error> {
    let fields = node.fields(&SIMULATE)?;
    let points = fields.optional("points", Node::count)?.unwrap_or(DEFAULT_POINTS);
    let usual = Settings::new(fields.required("end")?.number()?, points);
    Ok(Settings {
        start: fields.or_default("start", Node::number)?,
        step: fields.optional("step", Node::number)?,
        tolerance: fields.optional("tolerance", Node::number)?.unwrap_or(usual.tolerance),
        absolute: fields.optional("absolute", Node::number)?,
        seed: fields.or_default("seed", Node::count)?,
        method: fields.or_default("method", |node| node.choice(&METHODS, method_name))?,
        runs: fields.optional("runs", Node::count)?,
        max_steps: fields.optional("max_steps", Node::count)?.unwrap_or(usual.max_steps),
        max_executions: fields.optional("max_executions", Node::count)?.unwrap_or(usual.max_executions),
        max_cascade: fields.optional("max_cascade", Node::count)?.unwrap_or(usual.max_cascade),
        ..usual
    })
}

fn expect(node: Node) -> Result<Expect, Error> {
    let fields = node.fields(&EXPECT)?;
    let tolerance = |node: Node| match node.number()? {
        tolerance if (0.0..1.0).contains(&tolerance) => Ok(tolerance),
        _ => Err(node.is_not("a number from 0 to below 1")),
    };
    Ok(Expect {
        outcome: fields.or_default("outcome", |node| node.choice(&OUTCOMES, Outcome::name))?,
        tolerance: fields.optional("tolerance", tolerance)?.unwrap_or(Expect::default().tolerance),
        error: fields.optional("error", Node::text)?,
        warnings: fields.or_default("warnings", |node| node.list(|kind| Ok(kind.text()?.to_lowercase())))?,
        reached: fields.optional("reached", Node::number)?,
        results: results(&fields)?,
        one_of: fields.or_default("one_of", |node| node.list(|item| results(&item.fields(&RESULTS)?)))?,
    })
}

fn results(fields: &Fields) -> Result<Results, Error> {
    Ok(Results {
        events: fields.or_default("events", |node| node.map(Node::numbers))?,
        values: fields.or_default("values", |node| node.list(sample))?,
        order: fields.optional("order", |node| node.list(Node::text))?,
    })
}

fn sample(node: Node) -> Result<Sample, Error> {
    let mut values = node.map(Node::number)?;
    let time = values.shift_remove("time").ok_or_else(|| node.error("each item of `values` needs the key `time`"))?;
    Ok(Sample { time, values })
}
