//! Algebraic rules: which variable each determines, and those that can be solved outright.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::calculus::{PRIME, product, ratio, reach, sum};
use super::document::{formula, items};
use super::math::Math;
use super::symbols::{Kind, Rule, Species, Symbol, Symbols};
use crate::expr::{Expr, MAX_DEPTH, Op};
use crate::formats::xml::Element;
use crate::model::{Error, Model, Section};

/// Matching and solving take more than linear time.
const MAX_RULES: usize = 2_000;

/// Gives each algebraic rule to a symbol in it that nothing else determines.
pub(super) fn assign_rules(model: &Element, symbols: &mut Symbols, math: &mut Math) -> Result<(), Error> {
    let mut rules = Vec::new();
    for rule in items(model, "listOfRules").filter(|rule| rule.name == "algebraicRule") {
        if rules.len() == MAX_RULES {
            return Err(rule.error(format!("the model is over the limit of {MAX_RULES} algebraic rules")));
        }
        if let Some(formula) = formula(rule)? {
            rules.push((rule, math.number(formula, symbols)?));
        }
    }
    if rules.is_empty() {
        return Ok(());
    }
    let mut mentions: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, (_, residual)) in rules.iter().enumerate() {
        residual.names().for_each(|name| mentions.entry(name).or_default().push(index));
    }
    let mut free: Vec<&mut Symbol> = symbols.table.values_mut().filter(|symbol| is_free(symbol)).collect();
    // Where there is a choice, a value that the file sets is meant to be kept.
    free.sort_by_key(|symbol| (symbol.set_by_event, symbol.initial_assignment.is_some(), symbol.value.is_some()));
    let edges: Vec<Vec<usize>> =
        free.iter().map(|symbol| mentions.remove(&*symbol.name()).unwrap_or_default()).collect();
    let owners = matching(&edges, rules.len());
    for ((rule, residual), owner) in rules.into_iter().zip(owners) {
        let owner = owner.ok_or_else(|| rule.error(OVERDETERMINED))?;
        free[owner].rule = Rule::Algebraic(residual, rule.place());
    }
    Ok(())
}

const OVERDETERMINED: &str =
    "the model is overdetermined: all in this algebraic rule is constant, or set by reactions or other rules";

fn is_free(symbol: &Symbol) -> bool {
    let determined = matches!(symbol.kind, Kind::Reaction | Kind::Species(Species { reacts: true, .. }));
    !symbol.constant && !determined && matches!(symbol.rule, Rule::None)
}

/// For each rule, its variable in a largest matching that prefers earlier variables.
fn matching(rules_of: &[Vec<usize>], rules: usize) -> Vec<Option<usize>> {
    let mut owners: Vec<Option<usize>> = vec![None; rules];
    for variable in 0..rules_of.len() {
        // For each rule reached, the variable that would take it and the rule which that one would give up.
        let mut takers: FxHashMap<usize, (usize, Option<usize>)> = FxHashMap::default();
        let mut waiting = VecDeque::from([(variable, None)]);
        let mut vacant = None;
        while let (None, Some((taker, given_up))) = (vacant, waiting.pop_front()) {
            for &rule in &rules_of[taker] {
                if takers.contains_key(&rule) {
                    continue;
                }
                takers.insert(rule, (taker, given_up));
                match owners[rule] {
                    Some(owner) => waiting.push_back((owner, Some(rule))),
                    None => vacant = vacant.or(Some(rule)),
                }
            }
        }
        while let Some(rule) = vacant {
            let (taker, given_up) = takers[&rule];
            (owners[rule], vacant) = (Some(taker), given_up);
        }
    }
    owners
}

/// Turns each rule that is linear in its variable into a definition, which also holds for initial
/// assignments, for `delay` before the start, and for `rateOf`.
pub(super) fn solve_linear(names: &[String], model: &mut Model) {
    for name in names {
        let Some(solution) = solution(name, model) else { continue };
        model.algebraic.shift_remove(name);
        model.variables.shift_remove(name);
        model.definitions.insert(name.clone(), solution);
        let place = model.place(&Section::Algebraic.at(name));
        model.places.extend(place.map(|place| (Section::Definitions.at(name), place)));
    }
}

fn solution(name: &str, model: &Model) -> Option<Expr> {
    let (slope, rest) = linear(model.algebraic.get(name)?, name)?;
    let is_number = matches!(slope, Expr::Number(number) if number != 0.0);
    let both = Expr::call(Op::Divide, [rest.clone(), slope.clone()]);
    // What a rate reads is not yet known, and in a system a slope may vanish harmlessly.
    let entangles =
        |read: &str| read == name || read.ends_with(PRIME) || (!is_number && model.algebraic.contains_key(read));
    let usable = !reach(&both, &model.definitions).into_iter().any(entangles) && both.depth() < MAX_DEPTH;
    usable.then(|| ratio(rest, -slope))
}

/// `(a, b)` such that the expression is `a*name + b`.
fn linear(expr: &Expr, name: &str) -> Option<(Expr, Expr)> {
    let reads = |part: &Expr| part.names().any(|read| read == name);
    match expr {
        _ if !reads(expr) => Some((0.0.into(), expr.clone())),
        Expr::Name(_) => Some((1.0.into(), 0.0.into())),
        Expr::Call(Op::Negate, inner) => linear(&inner[0], name).map(|(a, b)| (-a, -b)),
        Expr::Call(Op::Add, terms) => {
            let (slopes, rests): (Vec<_>, Vec<_>) =
                terms.iter().map(|term| linear(term, name)).collect::<Option<_>>()?;
            Some((sum(slopes), sum(rests)))
        }
        Expr::Call(Op::Multiply, factors) => {
            let (reading, others): (Vec<_>, Vec<_>) = factors.iter().partition(|factor| reads(factor));
            let [only] = reading[..] else { return None };
            let factor = others.into_iter().cloned().fold(1.0.into(), product);
            linear(only, name).map(|(a, b)| (product(a, factor.clone()), product(b, factor)))
        }
        Expr::Call(Op::Divide, parts) if !reads(&parts[1]) => {
            linear(&parts[0], name).map(|(a, b)| (ratio(a, parts[1].clone()), ratio(b, parts[1].clone())))
        }
        _ => None,
    }
}
