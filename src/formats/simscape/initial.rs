//! Initial equations, and the targets of variables that are not differentiated.

use rustc_hash::FxHashMap;

use crate::expr::{Expr, MAX_DEPTH};
use crate::formats::system::{Claim, Equation, first_broken, listed, solve};
use crate::model::{Discrete, Error, Model, Section};

const MAX_CONDITIONS: usize = 500;
/// The most parts of a condition once definitions are substituted in it.
const MAX_SUBSTITUTED: usize = 10_000;

/// How firmly a value is asked for at the start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    None,
    Low,
    High,
    /// An initial equation, which must hold.
    Equation,
}

/// An equation that is to hold at the start.
pub(super) type Condition = (Priority, Equation);

/// Meets each condition by changing the initial value of a state that has a lower priority.
pub(super) fn meet(
    mut conditions: Vec<Condition>,
    mut priorities: FxHashMap<String, Priority>,
    model: &mut Model,
) -> Result<(), Error> {
    if let Some((_, equation)) = conditions.get(MAX_CONDITIONS) {
        let message = format!("the component is over the limit of {MAX_CONDITIONS} initial equations and targets");
        return Err(Error::new(message).at(equation.place.clone()));
    }
    conditions.sort_by_key(|(priority, _)| std::cmp::Reverse(*priority));
    let mut unmet = Vec::new();
    for (priority, equation) in conditions {
        let too_large =
            || Error::unsupported("this initial condition is too large to solve").at(equation.place.clone());
        let residual = substituted(&equation.residual, model).ok_or_else(too_large)?;
        let rank = |state: &str| priorities.get(state).copied().unwrap_or(Priority::None);
        let mut states: Vec<&str> = residual.names().filter(|name| model.rates.contains_key(*name)).collect();
        // An event variable gives way only to an equation, and only if no state can.
        if let Discrete::Clauses { event_variables, .. } = &model.discrete
            && priority == Priority::Equation
            && states.iter().all(|state| rank(state) == Priority::Equation)
        {
            states.extend(residual.names().filter(|name| event_variables.contains_key(*name)));
        }
        let is_iterated = residual.names().any(|name| model.algebraic.contains_key(name));
        // Where no state may give way, the equations overrule a target.
        let may_give_way = |state: &str| rank(state) <= priority;
        let is_overruled = match is_iterated {
            true => !model.rates.keys().any(|state| may_give_way(state)),
            false => !states.iter().any(|state| may_give_way(state)),
        };
        if priority < Priority::Equation && is_overruled {
            continue;
        }
        let lowest = states.iter().map(|state| rank(state)).min();
        let mut free: Vec<&str> = states.iter().copied().filter(|state| Some(rank(state)) == lowest).collect();
        if equation.subject().is_some_and(|subject| free.contains(&subject)) {
            free.retain(|state| equation.subject() == Some(state));
        }
        let only = free.first().filter(|first| free.iter().all(|state| state == *first) && rank(first) < priority);
        match only.filter(|_| !is_iterated).and_then(|state| Some((*state, solve(&residual, state)?))) {
            Some((state, initial)) => {
                let (part, values) = match &mut model.discrete {
                    Discrete::Clauses { event_variables, .. } if event_variables.contains_key(state) => {
                        (Section::EventVariables, event_variables)
                    }
                    _ => (Section::Variables, &mut model.variables),
                };
                values.insert(state.to_owned(), initial);
                model.places.insert(part.at(state), equation.place);
                priorities.insert(state.to_owned(), Priority::Equation);
            }
            None => unmet.push(equation),
        }
    }
    check(&unmet, model)
}

/// Refuses the conditions that were not solved, unless they hold as it is.
fn check(unmet: &[Equation], model: &mut Model) -> Result<(), Error> {
    let failure = |equation: &Equation| {
        format!(
            "this initial condition on {} does not hold, and saltus meets one only by solving it, as a linear \
            equation, for a single differentiated or event variable of lower priority; give those variables their values",
            listed(equation.residual.names())
        )
    };
    let claim = |equation: &Equation| {
        // The last term of a residual is the right-hand side, against which the rest is measured.
        let right = equation.residual.arguments().last().cloned().unwrap_or(0.0.into());
        let sides = [right.clone() - equation.residual.clone(), right];
        Claim { sides, place: equation.place.clone(), failure: failure(equation) }
    };
    let broken = first_broken(unmet.iter().map(claim).collect(), model)?.map(|(index, _)| &unmet[index]);
    broken.map_or(Ok(()), |equation| Err(Error::unsupported(failure(equation)).at(equation.place.clone())))
}

/// `expr` with every definition in it replaced by its meaning.
fn substituted(expr: &Expr, model: &Model) -> Option<Expr> {
    let mut expr = expr.clone();
    for _ in 0..MAX_DEPTH {
        let added: usize = expr
            .names()
            .filter_map(|name| model.definitions.get(name))
            .flat_map(Expr::walk)
            .take(MAX_SUBSTITUTED)
            .count();
        if added == 0 {
            return Some(expr);
        }
        if added + expr.walk().count() > MAX_SUBSTITUTED || expr.depth() > MAX_DEPTH {
            break;
        }
        expr = expr.rewrite(&mut |part| match &part {
            Expr::Name(name) => model.definitions.get(name).cloned().unwrap_or(part),
            _ => part,
        });
    }
    None
}
