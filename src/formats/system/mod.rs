//! Equations in any order and any form, sorted into rates, definitions and algebraic residuals.

mod algebra;
mod graph;
mod start;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Exact, Expr, Op};
use crate::model::{Equations, Error, Model, Place, Section};
pub(super) use algebra::{differentiate, solve};
use graph::Matching;
pub(super) use start::{Claim, at_start, first_broken};

/// Newton's method takes memory in proportion to the square of this.
const MAX_ITERATED: usize = 2_000;

/// The name under which equations read a variable's derivative.
pub(super) fn slope(name: &str) -> String {
    format!("der({name})")
}

pub(super) struct Variable {
    pub name: String,
    /// For a variable that an equation determines, a first guess.
    pub initial: Option<Expr>,
    pub role: Role,
    pub place: Place,
}

/// What becomes of a variable that no equation differentiates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An equation must determine it.
    Unknown,
    /// It keeps its initial value, unless an equation has nothing else to determine.
    Constant,
    /// It keeps its initial value, unless an equation with nothing else to determine has it as its subject.
    Held,
}

pub(super) struct Equation {
    /// Zero at all times. Conditional equations are an `if` of residuals.
    pub residual: Expr,
    /// The name that stands alone on one side and is absent from the other.
    subject: Option<String>,
    /// The subject stands on the left, so the equation is meant to define it.
    is_explicit: bool,
    pub place: Place,
}

impl Equation {
    pub fn new(left: Expr, right: Expr, place: Place) -> Self {
        let alone = |side: &Expr, other: &Expr| match side {
            Expr::Name(name) if other.names().all(|own| own != name) => Some(name.clone()),
            _ => None,
        };
        let (on_left, on_right) = (alone(&left, &right), alone(&right, &left));
        Self { is_explicit: on_left.is_some(), subject: on_left.or(on_right), residual: left - right, place }
    }

    /// The first of `branches` whose condition holds, or the last, which has none.
    pub fn conditional(conditions: &[Expr], branches: Vec<Equation>, place: Place) -> Self {
        let subject = branches.first().and_then(|first| first.subject.clone());
        let subject = subject.filter(|name| branches.iter().all(|branch| branch.subject.as_ref() == Some(name)));
        let parts = branches.into_iter().enumerate();
        let parts =
            parts.flat_map(|(index, branch)| conditions.get(index).cloned().into_iter().chain([branch.residual]));
        Self { residual: Expr::call(Op::If, parts), is_explicit: subject.is_some(), subject, place }
    }

    pub fn subject(&self) -> Option<&str> {
        self.subject.as_deref()
    }
}

#[derive(Default)]
pub(super) struct EquationSystem {
    pub variables: Vec<Variable>,
    pub equations: Vec<Equation>,
    /// The names that are read outside the equations, by resets or clauses.
    pub read_elsewhere: FxHashSet<String>,
}

/// What an equation may determine: a variable, or the derivative of one.
struct Unknown<'a> {
    name: String,
    variable: &'a Variable,
    is_slope: bool,
    is_required: bool,
}

impl EquationSystem {
    /// Adds the variables to `model`, each with the equation that determines it.
    pub fn sort(&self, model: &mut Model) -> Result<(), Error> {
        let mut readings = FxHashMap::<&str, usize>::default();
        for equation in &self.equations {
            for name in equation.residual.names().collect::<FxHashSet<_>>() {
                *readings.entry(name).or_default() += 1;
            }
        }
        let unknowns = self.unknowns(&readings, model)?;
        let index: FxHashMap<&str, usize> = unknowns.iter().zip(0..).map(|(own, at)| (own.name.as_str(), at)).collect();
        let matching = self.matched(&unknowns, &index)?;
        let coupled = self.coupled(&unknowns, &index, &matching);
        let mut stated_twice = Vec::new();
        for (at, Unknown { name, variable, is_slope, is_required }) in unknowns.iter().enumerate() {
            let guess = variable.initial.clone().filter(|_| !is_slope).unwrap_or(0.0.into());
            let Some(equation) = matching.equation_of[at].map(|equation| &self.equations[equation]) else {
                model.variables.insert(name.clone(), guess);
                continue;
            };
            let solution = if coupled[at] { None } else { solved(equation, name, variable)? };
            if solution.is_some() && equation.is_explicit && !is_required && variable.role == Role::Constant {
                stated_twice.push((name.as_str(), guess.clone(), equation));
            }
            let is_shared = readings[name.as_str()] > 1 || self.read_elsewhere.contains(name);
            let mut put = |part: Section, equations: &mut Equations, name: &str, expr| {
                model.places.insert(part.at(name), equation.place.clone());
                equations.insert(name.to_owned(), expr);
            };
            match solution {
                Some(rate) if *is_slope && !is_shared => {
                    put(Section::Rates, &mut model.rates, &variable.name, rate);
                    continue;
                }
                Some(definition) => put(Section::Definitions, &mut model.definitions, name, definition),
                None => {
                    put(Section::Algebraic, &mut model.algebraic, name, equation.residual.clone());
                    model.variables.insert(name.clone(), guess);
                }
            }
            if *is_slope {
                put(Section::Rates, &mut model.rates, &variable.name, Expr::name(name));
                model.internal.push(name.clone());
            }
        }
        if let Some((name, _)) = model.algebraic.get_index(MAX_ITERATED) {
            let message =
                format!("the model is over the limit of {MAX_ITERATED} variables that must be found by iteration");
            return Err(model.fault(&Section::Algebraic.at(name), message));
        }
        check_initial_values(&stated_twice, model)
    }

    /// Adds each differentiated variable to `model`, which leaves its derivative to be determined.
    fn unknowns(&self, readings: &FxHashMap<&str, usize>, model: &mut Model) -> Result<Vec<Unknown<'_>>, Error> {
        let declared: FxHashSet<&str> = self.variables.iter().map(|variable| variable.name.as_str()).collect();
        let mut unknowns = Vec::new();
        for variable in &self.variables {
            let (name, slope) = (&variable.name, slope(&variable.name));
            let error = |message: String| Error::new(message).at(variable.place.clone());
            model.places.insert(Section::Variables.at(name), variable.place.clone());
            if declared.contains(slope.as_str()) {
                model.rates.insert(name.clone(), Expr::Name(slope));
            } else if readings.contains_key(slope.as_str()) {
                unknowns.push(Unknown { name: slope, variable, is_slope: true, is_required: true });
            } else if self.read_elsewhere.contains(&slope) {
                return Err(error(format!("the derivative of `{name}` is read, but no equation gives it")));
            } else {
                let is_required = variable.role == Role::Unknown;
                unknowns.push(Unknown { name: name.clone(), variable, is_slope: false, is_required });
                continue;
            }
            let missing = || error(format!("{UNDER}: `{name}` has a differential equation but no initial value"));
            model.variables.insert(name.clone(), variable.initial.clone().ok_or_else(missing)?);
        }
        Ok(unknowns)
    }

    /// Pairs each equation with an unknown: first with those that need one, then with constants.
    fn matched(&self, unknowns: &[Unknown], index: &FxHashMap<&str, usize>) -> Result<Matching, Error> {
        let choices = |spare_constants: bool| -> Vec<Vec<usize>> {
            let of = |equation: &Equation| {
                let may_determine = |unknown: &Unknown| match equation.subject() {
                    _ if unknown.is_required || spare_constants => unknown.is_required,
                    Some(subject) if subject == unknown.name => true,
                    Some(subject) if equation.is_explicit && index.contains_key(subject) => false,
                    _ => unknown.variable.role == Role::Constant,
                };
                let names = equation.subject().into_iter().chain(algebra::solvable_names(&equation.residual));
                names.filter_map(|name| index.get(name).copied()).filter(|at| may_determine(&unknowns[*at])).collect()
            };
            self.equations.iter().map(of).collect()
        };
        let (required, all) = (choices(true), choices(false));
        let mut matching = Matching::new(self.equations.len(), unknowns.len());
        matching.extend(&required);
        matching.extend(&all);

        let named = |found: &[usize]| listed(found.iter().map(|at| unknowns[*at].name.as_str()));
        let unmatched = |is_required: bool| -> Vec<usize> {
            let free = (0..unknowns.len()).filter(|at| matching.equation_of[*at].is_none());
            free.filter(|at| unknowns[*at].is_required == is_required).collect()
        };
        let lacking = matching.rivals(&required, unmatched(true));
        let under = lacking.first().map(|first| {
            let verdict = if lacking.len() == 1 { "no equation determines" } else { "too few equations determine" };
            Error::new(format!("{UNDER}: {verdict} {}", named(&lacking))).at(unknowns[*first].variable.place.clone())
        });
        if let Some(surplus) = matching.unknown_of.iter().position(Option::is_none) {
            let (equation, contested) = (&self.equations[surplus], matching.contested(&all, surplus));
            let mut error = over_determined(equation, &named(&contested));
            error.message.extend(under.map(|under| format!(". Also, {}", under.message)));
            return Err(error);
        }
        if let Some(under) = under {
            return Err(under);
        }
        let claimed = |at: &usize| !unknowns[*at].is_required && matching.equation_of[*at].is_some();
        let Some(chosen) = matching.rivals(&all, unmatched(false)).into_iter().find(claimed) else {
            return Ok(matching);
        };
        let equation = matching.equation_of[chosen].unwrap_or_default();
        let mut candidates = matching.contested(&all, equation);
        candidates.retain(|at| !unknowns[*at].is_required);
        let message = format!(
            "{UNDER}: {} all have initial values, so it is open which are constants and which this equation \
            determines; give each constant by an equation of its own",
            named(&candidates)
        );
        Err(Error::new(message).at(self.equations[equation].place.clone()))
    }

    /// Which unknowns must be found together, by iteration.
    fn coupled(&self, unknowns: &[Unknown], index: &FxHashMap<&str, usize>, matching: &Matching) -> Vec<bool> {
        let equation = |at: usize| matching.equation_of[at].map(|equation| &self.equations[equation]);
        let needs = |at: usize| {
            let names = equation(at).into_iter().flat_map(|equation| equation.residual.names());
            names.filter_map(|name| index.get(name).copied()).filter(|other| *other != at).collect()
        };
        let mut needs: Vec<Vec<usize>> = (0..unknowns.len()).map(needs).collect();
        let looped = graph::in_loops(&needs);
        // One with no first guess is better computed from those that have one.
        let is_torn = |at: usize| {
            let Unknown { name, variable, is_slope, .. } = &unknowns[at];
            let is_explicit = equation(at).is_some_and(|equation| equation.subject() == Some(name));
            looped[at] && (!is_explicit || (variable.initial.is_some() && !is_slope))
        };
        (0..unknowns.len()).filter(|at| is_torn(*at)).for_each(|at| needs[at].clear());
        graph::in_loops(&needs).into_iter().enumerate().map(|(at, still)| still || is_torn(at)).collect()
    }
}

const UNDER: &str = "the model is under-determined";
const OVER: &str = "the model is over-determined";

fn over_determined(equation: &Equation, contested: &str) -> Error {
    let cause = match (contested, listed(equation.residual.names()).as_str()) {
        ("", "") => "this equation has no variable".to_owned(),
        ("", read) => format!(
            "this equation has nothing to determine, since {read} can be found without it (a constraint on \
            differentiated variables, of index 2 or more, is not supported)"
        ),
        _ => format!("too many equations determine {contested}"),
    };
    Error::new(format!("{OVER}: {cause}")).at(equation.place.clone())
}

/// Where an explicit equation gives a variable that has an initial value, both must hold.
fn check_initial_values(stated: &[(&str, Expr, &Equation)], model: &mut Model) -> Result<(), Error> {
    let claim = |(name, initial, equation): &(&str, Expr, &Equation)| Claim {
        sides: [Expr::name(*name), initial.clone()],
        place: equation.place.clone(),
        failure: format!("{OVER}: this equation does not give `{name}` its initial value"),
    };
    first_broken(stated.iter().map(claim).collect(), model)?.map_or(Ok(()), |(index, sides)| {
        let (name, _, equation) = &stated[index];
        let ([computed, initial], names) = (sides.map(Exact), listed(equation.residual.names()));
        let cause =
            format!("`{name}` has the initial value {initial}, but this equation in {names} makes it {computed}");
        Err(Error::new(format!("{OVER}: {cause}")).at(equation.place.clone()))
    })
}

/// The unknown in closed form, if its equation gives one.
fn solved(equation: &Equation, unknown: &str, variable: &Variable) -> Result<Option<Expr>, Error> {
    if algebra::branches(&equation.residual).iter().all(|branch| branch.names().any(|name| name == unknown)) {
        return Ok(solve(&equation.residual, unknown));
    }
    let message = format!(
        "only some branches of these conditional equations determine `{unknown}`; `{}` must be differentiated \
        in every branch or in none, and appear in all",
        variable.name
    );
    Err(Error::unsupported(message).at(equation.place.clone()))
}

/// The first few distinct names, for a message.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 12;
    let names: indexmap::IndexSet<&str> = names.into_iter().collect();
    let shown: Vec<String> = names.iter().take(SHOWN).map(|name| format!("`{name:.100}`")).collect();
    let more = names.len().checked_sub(SHOWN).filter(|more| *more > 0);
    shown.join(", ") + &more.map_or(String::new(), |more| format!(" and {more} more"))
}
