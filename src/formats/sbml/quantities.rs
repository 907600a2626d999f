//! Compartments, species, parameters and stoichiometries become constants, variables and definitions.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::calculus::{PRIME, product, ratio, reach};
use super::initial::{Unset, no_value};
use super::math::Math;
use super::symbols::{Kind, Measure, Rule, Species, Symbol, Symbols};
use crate::expr::{Expr, Op};
use crate::model::{Equations, Error, Model, Section};

/// The variable that holds a species.
pub(super) struct Store {
    pub variable: String,
    pub measure: Measure,
    /// The size of the compartment.
    pub size: Expr,
}

#[derive(Default)]
pub(super) struct Lowered<'a> {
    /// By the id of the species.
    pub stores: FxHashMap<&'a str, Store>,
    /// The initial values that the file gives for what the model derives.
    pub at_start: Equations,
    /// By id.
    pub unset: IndexMap<String, Unset>,
}

pub(super) fn lower<'a>(symbols: &Symbols<'a>, math: &mut Math, model: &mut Model) -> Result<Lowered<'a>, Error> {
    for symbol in symbols.table.values() {
        if let Rule::Assignment(formula) = symbol.rule {
            model.places.insert(Section::Definitions.at(symbol.name()), formula.place());
            let value = symbols.edit_of(formula).map_or_else(|| math.number(formula, symbols), |own| Ok(own.into()))?;
            model.definitions.insert(symbol.name(), value);
        }
    }
    let mut lowering = Lowering { symbols, math, model, lowered: Lowered::default() };
    for symbol in symbols.table.values() {
        match (symbol.kind, &symbol.rule) {
            (Kind::Species(species), _) => lowering.species(symbol, species)?,
            (Kind::Reaction, _) | (_, Rule::Assignment(_)) => {}
            _ => lowering.plain(symbol)?,
        }
    }
    Ok(lowering.lowered)
}

struct Lowering<'l, 'a, 'm> {
    symbols: &'l Symbols<'a>,
    math: &'l mut Math<'m>,
    model: &'l mut Model,
    lowered: Lowered<'a>,
}

impl<'a> Lowering<'_, 'a, '_> {
    fn plain(&mut self, symbol: &Symbol) -> Result<(), Error> {
        let initial = self.initial(symbol)?;
        if symbol.constant && symbol.is_fixed() {
            let varies = |part: &Expr| matches!(part, Expr::Name(_) | Expr::Time | Expr::Call(Op::Delay, _));
            if !initial.walk().any(varies) {
                self.model.places.insert(Section::Parameters.at(symbol.id), symbol.element.place());
                self.model.parameters.insert(symbol.id.to_owned(), initial);
                return Ok(());
            }
            self.model.internal.push(symbol.id.to_owned());
        }
        self.variable(symbol, symbol.id, initial, |rate| rate)
    }

    fn species(&mut self, symbol: &Symbol<'a>, species: Species) -> Result<(), Error> {
        let compartment = &self.symbols.table[species.compartment];
        let size = if species.unit_size { Expr::Number(1.0) } else { Expr::name(compartment.id) };
        let convert = |value: Expr, from: Measure, to: Measure| match (from, to) {
            (Measure::Concentration, Measure::Amount) => product(value, size.clone()),
            (Measure::Amount, Measure::Concentration) => ratio(value, size.clone()),
            _ => value,
        };
        let measure = self.stored_measure(symbol, species, compartment);
        let variable = species.name(symbol.id, measure);

        if !matches!(symbol.rule, Rule::Assignment(_)) {
            let given = if symbol.initial_assignment.is_some() { species.meaning } else { species.given };
            let initial = self.initial(symbol)?;
            if variable != symbol.name() && given == species.meaning {
                self.lowered.at_start.insert(symbol.name(), initial.clone());
            }
            // A rate rule gives the rate of the concentration, and (cV)' = c'V + cV'.
            let stored_rate = |rate: Expr| match convert(rate, species.meaning, measure) {
                rate if measure == species.meaning || compartment.is_fixed() => rate,
                rate => rate + Expr::Name(symbol.name()) * Expr::Name(format!("{}{PRIME}", compartment.id)),
            };
            self.variable(symbol, &variable, convert(initial, given, measure), stored_rate)?;
        }

        let other = [species.meaning, species.column].into_iter().find(|other| *other != measure);
        if let Some(other) = other.filter(|_| !species.unit_size) {
            let derived = species.name(symbol.id, other);
            self.model.places.insert(Section::Definitions.at(&derived), symbol.element.place());
            self.model.definitions.insert(derived.clone(), convert(Expr::name(&variable), measure, other));
            self.model.internal.push(if derived == symbol.id { variable.clone() } else { derived });
        }
        self.lowered.stores.insert(symbol.id, Store { variable, measure, size });
        Ok(())
    }

    /// An amount is what stays when a compartment changes size. Where that cannot matter, the
    /// variable is what the modeller calls by the id, so that the event log reads like the file.
    fn stored_measure(&self, symbol: &Symbol, species: Species, compartment: &Symbol) -> Measure {
        let needs_amount = match symbol.rule {
            Rule::Assignment(_) | Rule::Algebraic(..) => false,
            Rule::Rate(_) => self.is_resized_by_events(compartment),
            Rule::None => {
                !compartment.is_fixed()
                    || species.column == Measure::Amount
                    || (self.symbols.stochastic && species.reacts)
            }
        };
        if needs_amount { Measure::Amount } else { species.meaning }
    }

    fn is_resized_by_events(&self, compartment: &Symbol) -> bool {
        let size = Expr::name(compartment.id);
        reach(&size, &self.model.definitions).into_iter().any(|name| {
            let id = name.trim_matches(['[', ']']).trim_end_matches(".amount");
            self.symbols.table.get(id).is_some_and(|symbol| symbol.set_by_event)
        })
    }

    fn initial(&mut self, symbol: &Symbol) -> Result<Expr, Error> {
        match (symbol.initial_assignment, symbol.value, &symbol.rule) {
            (Some(formula), ..) => self.math.number(formula, self.symbols),
            (None, Some(value), _) => Ok(value.into()),
            // Only a first guess, and 0 is where most equations are singular.
            (None, None, Rule::Algebraic(..)) => Ok(1.0.into()),
            _ if symbol.set_by_event => Ok(f64::NAN.into()),
            _ if !symbol.is_fixed() => Err(no_value(symbol.id).at(symbol.element.place())),
            _ => {
                self.lowered
                    .unset
                    .insert(symbol.id.into(), Unset { name: symbol.name(), place: symbol.element.place() });
                Ok(f64::NAN.into())
            }
        }
    }

    /// Declares the variable that holds a symbol, with the symbol's rule.
    fn variable(
        &mut self,
        symbol: &Symbol,
        name: &str,
        initial: Expr,
        stored_rate: impl Fn(Expr) -> Expr,
    ) -> Result<(), Error> {
        let model = &mut *self.model;
        model.places.insert(Section::Variables.at(name), symbol.initial_assignment.unwrap_or(symbol.element).place());
        model.variables.insert(name.to_owned(), initial);
        match &symbol.rule {
            Rule::Rate(formula) => {
                model.places.insert(Section::Rates.at(name), formula.place());
                model.rates.insert(name.to_owned(), stored_rate(self.math.number(formula, self.symbols)?));
            }
            Rule::Algebraic(residual, place) => {
                model.places.insert(Section::Algebraic.at(name), place.clone());
                model.algebraic.insert(name.to_owned(), residual.clone());
            }
            Rule::None | Rule::Assignment(_) => {}
        }
        Ok(())
    }
}
