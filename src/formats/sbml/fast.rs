//! Fast reactions, which are at equilibrium at all times.
//!
//! Each independent one gets an algebraic variable, its extent, that keeps its rate at zero. A
//! species `S` that it changes becomes `S.slow`, which all else changes, plus its share of each
//! extent. So the totals that the fast reactions conserve do not depend on the extents.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::calculus::{self, DerivativeBudget, is_zero, product, reach, sum};
use super::initial::{before_start, from_start};
use crate::expr::{Expr, Op, Relation};
use crate::model::{Discrete, Equations, Error, Model, Place, Reaction, Section};

/// The reduction to independent reactions takes cubic time.
const MAX_FAST_REACTIONS: usize = 1_000;

pub(super) struct FastReaction {
    pub reaction: Reaction,
    /// The net stoichiometry of each variable that it changes.
    pub net: Equations,
    pub place: Place,
}

/// Rewrites the model, and returns the value of each extent before the reactions have run.
pub(super) fn equilibrate(fast: Vec<FastReaction>, model: &mut Model) -> Result<Equations, Error> {
    if let Some(extra) = fast.get(MAX_FAST_REACTIONS) {
        let message = format!("the model is over the limit of {MAX_FAST_REACTIONS} fast reactions");
        return Err(Error::new(message).at(extra.place.clone()));
    }
    let fast = independent(fast);
    let before_start = if fast.is_empty() { None } else { before_start(model) };
    let mut shares: IndexMap<&str, Vec<Expr>> = IndexMap::new();
    for (one, progress) in fast.iter().zip(settle_at_events(&fast, model)) {
        offset_drift(&one.reaction, &progress, model).map_err(|error| error.at(one.place.clone()))?;
        // Before the start, the reactions have not yet run.
        let progress = from_start(before_start.as_ref(), progress);
        for (name, change) in &one.reaction.changes {
            shares.entry(name).or_default().push(product(change.clone(), progress.clone()));
        }
    }
    for one in &fast {
        let is_alone = one.net.keys().all(|name| shares[name.as_str()].len() == 1);
        let name = extent(&one.reaction);
        model.places.insert(Section::Algebraic.at(&name), one.place.clone());
        model.variables.insert(name.clone(), if is_alone { furthest_extent(one) } else { 0.0.into() });
        let is_moved = |part: &Expr| reach(part, &model.definitions).iter().any(|read| shares.contains_key(read));
        let law = if let Expr::Name(id) = &one.reaction.rate { model.definitions.get(id) } else { None };
        model.algebraic.insert(name.clone(), unscaled(law.unwrap_or(&one.reaction.rate), &is_moved));
        model.internal.push(name);
    }
    for (name, terms) in shares {
        split(name, sum(terms), model);
    }
    Ok(fast.iter().map(|one| (extent(&one.reaction), 0.0.into())).collect())
}

/// An event that sets a reaction's species or stoichiometry first moves what the reaction has done into
/// the slow parts. Returns, for each reaction, its extent since that last happened.
fn settle_at_events(fast: &[FastReaction], model: &mut Model) -> Vec<Expr> {
    let mut progress: Vec<Expr> = fast.iter().map(|one| Expr::Name(extent(&one.reaction))).collect();
    let Discrete::Events(events) = &mut model.discrete else { return progress };
    let mut settlements = vec![Equations::new(); events.len()];
    for (FastReaction { reaction, .. }, progress) in fast.iter().zip(&mut progress) {
        let mut upsets: FxHashSet<&str> =
            reaction.changes.values().flat_map(|by| reach(by, &model.definitions)).collect();
        upsets.extend(reaction.changes.keys().map(String::as_str));
        let settled = format!("{}.settled", reaction.name);
        for (event, settlement) in events.iter().zip(&mut settlements) {
            if !event.assign.iter().any(|(set, _)| upsets.contains(set.as_str())) {
                continue;
            }
            if model.variables.insert(settled.clone(), 0.0.into()).is_none() {
                model.internal.push(settled.clone());
                *progress = progress.clone() - Expr::name(&settled);
            }
            settlement.insert(settled.clone(), Expr::Name(extent(reaction)));
            for (name, change) in
                reaction.changes.iter().filter(|(name, _)| event.assign.iter().all(|(set, _)| set != *name))
            {
                let total = settlement.entry(slow(name)).or_insert_with(|| Expr::Name(slow(name)));
                *total = total.clone() + product(change.clone(), progress.clone());
            }
        }
    }
    for (event, settlement) in events.iter_mut().zip(settlements) {
        // A scale is read at the execution, whenever the event takes its values.
        event.assign.extend(settlement.keys().map(|name| (name.clone(), 1.0.into())));
        event.scale.extend(settlement);
    }
    progress
}

fn slow(species: &str) -> String {
    format!("{species}.slow")
}

fn extent(reaction: &Reaction) -> String {
    format!("{}.extent", reaction.name)
}

/// A rate with only the sign of each factor that the fast reactions do not move. Its roots are the
/// same, and a rate constant that passes through zero becomes a switch.
fn unscaled(rate: &Expr, is_moved: &impl Fn(&Expr) -> bool) -> Expr {
    match rate {
        _ if !is_moved(rate) => Expr::call(Op::Sign, [rate.clone()]),
        Expr::Call(op @ (Op::Multiply | Op::Negate), parts) => {
            Expr::call(*op, parts.iter().map(|part| unscaled(part, is_moved)))
        }
        Expr::Call(Op::If, parts) => {
            let branches = parts.chunks(2).filter_map(<[Expr]>::split_last);
            Expr::call(
                Op::If,
                branches.flat_map(|(value, condition)| condition.iter().cloned().chain([unscaled(value, is_moved)])),
            )
        }
        _ => rate.clone(),
    }
}

/// Folds each reaction that is a combination of earlier ones, such as a reverse, into their rates.
fn independent(fast: Vec<FastReaction>) -> Vec<FastReaction> {
    type Vector<Key> = IndexMap<Key, f64>;
    fn subtract<Key: Clone + Eq + std::hash::Hash>(from: &mut Vector<Key>, factor: f64, other: &Vector<Key>) {
        other.iter().for_each(|(key, value)| *from.entry(key.clone()).or_default() -= factor * value);
        from.retain(|_, value| value.abs() > 1e-12);
    }
    let mut kept: Vec<FastReaction> = Vec::new();
    // Stoichiometries in echelon form, each with the weights of the kept reactions that add up to it.
    let mut basis: Vec<(Vector<String>, Vector<usize>)> = Vec::new();
    for one in fast {
        let literal =
            |(name, net): (&String, &Expr)| if let Expr::Number(net) = net { Some((name.clone(), *net)) } else { None };
        let Some(mut rest) = one.net.iter().map(literal).collect::<Option<Vector<String>>>() else {
            kept.push(one);
            continue;
        };
        let mut weights = Vector::new();
        for (row, row_weights) in &basis {
            if let Some(factor) = row.first().and_then(|(pivot, size)| Some(rest.get(pivot)? / size)) {
                subtract(&mut rest, factor, row);
                subtract(&mut weights, factor, row_weights);
            }
        }
        if rest.is_empty() {
            for (index, weight) in weights {
                let rate = &mut kept[index].reaction.rate;
                *rate = rate.clone() + product((-weight).into(), one.reaction.rate.clone());
            }
        } else {
            weights.insert(kept.len(), 1.0);
            basis.push((rest, weights));
            kept.push(one);
        }
    }
    kept
}

/// The extent at which the reaction, going the way its rate points, runs out of a species. From
/// this first guess Newton's method finds the equilibrium that the reaction reaches, and no other.
fn furthest_extent(FastReaction { reaction, net, .. }: &FastReaction) -> Expr {
    let is_consumed = |name: &str| matches!(net[name], Expr::Number(..0.0) | Expr::Call(Op::Negate, _));
    let end = |consumed: bool, nearest: Op| {
        let limiting = reaction.changes.iter().filter(|(name, _)| is_consumed(name) == consumed);
        let ends: Vec<Expr> = limiting.map(|(name, change)| -(Expr::name(name) / change.clone())).collect();
        if ends.is_empty() { 0.0.into() } else { Expr::Call(nearest, ends) }
    };
    let points = |relation| reaction.rate.clone().compare(relation, 0.0.into());
    Expr::call(
        Op::If,
        [points(Relation::Greater), end(true, Op::Min), points(Relation::Less), end(false, Op::Max), 0.0.into()],
    )
}

/// A stoichiometry that varies applies only to new extent, so the slow part makes up for the old.
fn offset_drift(reaction: &Reaction, progress: &Expr, model: &mut Model) -> Result<(), Error> {
    let mut changes = Equations::new();
    for (name, change) in &reaction.changes {
        let read = reach(change, &model.definitions);
        let formulas = || read.iter().filter_map(|name| model.definitions.get(*name)).chain([change]);
        let flows = |name: &&str| {
            model.rates.contains_key(*name)
                || model.algebraic.contains_key(*name)
                || model.reactions.iter().any(|slow| slow.changes.contains_key(*name))
        };
        let varies = read.iter().any(flows) || formulas().flat_map(Expr::walk).any(|part| *part == Expr::Time);
        let switches = formulas()
            .any(|formula| [Op::If, Op::Floor, Op::Ceil, Op::Rem, Op::Quotient].iter().any(|op| formula.uses(*op)));
        if varies && switches {
            return Err(Error::unsupported(
                "a fast reaction whose stoichiometry jumps without an event is not supported",
            ));
        }
        if varies {
            changes.insert(name.clone(), -calculus::rate(change, &mut DerivativeBudget::default())?);
        }
    }
    changes.retain(|_, change| !is_zero(change));
    if !changes.is_empty() {
        model.reactions.push(Reaction { name: reaction.name.clone(), rate: progress.clone(), changes });
    }
    Ok(())
}

/// Replaces a variable with the sum of its slow part and `fast`.
fn split(name: &str, fast: Expr, model: &mut Model) {
    let slow = slow(name);
    let rename = |equations: &mut Equations| {
        let value = equations.shift_remove(name);
        equations.extend(value.map(|value| (slow.clone(), value)));
    };
    rename(&mut model.variables);
    model.reactions.iter_mut().for_each(|reaction| rename(&mut reaction.changes));
    let events = if let Discrete::Events(events) = &mut model.discrete { &mut events[..] } else { &mut [] };
    for event in events {
        event.assign.iter_mut().filter(|(set, _)| set == name).for_each(|(set, _)| set.clone_from(&slow));
        rename(&mut event.scale);
    }
    model.definitions.insert(name.to_owned(), Expr::name(&slow) + fast);
    model.internal.push(slow);
}
