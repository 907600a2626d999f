//! Values at the start, and what a file claims of them.

use rustc_hash::FxHashSet;

use crate::expr::{Expr, Op, Relation};
use crate::interpreter::Settings;
use crate::model::{Constraint, Discrete, Error, Model, Place, Section};

/// Files state values to ten digits or so.
const AGREEMENT: f64 = 1e-9;

/// Two values that must agree at the start.
pub(crate) struct Claim {
    pub sides: [Expr; 2],
    pub place: Place,
    /// What to say if a run finds that they do not.
    pub failure: String,
}

/// The first claim that is false, by its index and with its values. One that depends on when the run
/// starts is left for the run to check.
pub(crate) fn first_broken(claims: Vec<Claim>, model: &mut Model) -> Result<Option<(usize, [f64; 2])>, Error> {
    let timed = if claims.is_empty() { FxHashSet::default() } else { timed_names(model) };
    let (mut probes, mut indices) = (Vec::new(), Vec::new());
    for (index, Claim { sides, place, failure }) in claims.into_iter().enumerate() {
        if !sides.iter().any(|side| is_timed(side, &timed)) {
            probes.extend(sides);
            indices.push(index);
            continue;
        }
        let size = |expr: Expr| Expr::call(Op::Abs, [expr]);
        let allowed = Expr::call(Op::Max, sides.clone().map(size)) * AGREEMENT.into();
        let [value, stated] = sides;
        let holds = size(value - stated).compare(Relation::LessOrEqual, allowed);
        model.places.insert(Section::Constraints.at(model.constraints.len()), place);
        model.constraints.push(Constraint { holds, message: failure, is_fatal: true, is_initial: true });
    }
    let values = at_start(model, &probes)?;
    let mut pairs = indices.into_iter().zip(values.chunks(2).map(|pair| [pair[0], pair[1]]));
    Ok(pairs.find(|(_, [value, stated])| !approx::relative_eq!(value, stated, epsilon = 0.0, max_relative = AGREEMENT)))
}

fn is_timed(expr: &Expr, timed: &FxHashSet<String>) -> bool {
    expr.walk().any(|part| *part == Expr::Time) || expr.names().any(|name| timed.contains(name))
}

/// The names whose value at the start may depend on the time.
fn timed_names(model: &Model) -> FxHashSet<String> {
    let defined = model.definitions.iter().chain(&model.algebraic).map(|(name, value)| (name.as_str(), value));
    let (mut readers, mut waiting) = (rustc_hash::FxHashMap::<&str, Vec<&str>>::default(), Vec::new());
    for (name, value) in defined.chain(model.stored()) {
        value.names().for_each(|read| readers.entry(read).or_default().push(name));
        waiting.extend(is_timed(value, &FxHashSet::default()).then_some(name));
    }
    let mut timed = FxHashSet::default();
    while let Some(name) = waiting.pop() {
        timed.insert(name.to_owned());
        waiting.extend(readers.remove(name).unwrap_or_default());
    }
    timed
}

/// The value of each expression at time 0, before any event.
pub(crate) fn at_start(model: &Model, probes: &[Expr]) -> Result<Vec<f64>, Error> {
    if probes.is_empty() {
        return Ok(Vec::new());
    }
    let mut model = Model { constraints: Vec::new(), ..model.clone() };
    if let Discrete::Clauses { event_variables, .. } = std::mem::take(&mut model.discrete) {
        model.variables.extend(event_variables);
    }
    let columns: Vec<String> = (0..probes.len()).map(|index| format!("probe({index})")).collect();
    model.definitions.extend(columns.iter().cloned().zip(probes.iter().cloned()));
    let trace = model.run(&Settings { columns: Some(columns), ..Settings::new(0.0, 1) });
    let values: Option<Vec<f64>> = trace.values.values().map(|samples| samples.first().copied()).collect();
    let failure = || Error::new(trace.message.clone().unwrap_or_default()).at(trace.place.clone());
    values.filter(|values| values.len() == probes.len()).ok_or_else(failure)
}
