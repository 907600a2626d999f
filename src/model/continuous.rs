//! The continuous part of a model: the equations that hold between instants, in a given mode.

use indexmap::IndexMap;

use super::{Discrete, Equations, LOCAL_TIME, Mode, Model, ModelPath, Section, Table};
use crate::expr::{Expr, Op, Relation};

/// The variable that holds the time at which the innermost mode was entered. No expression can spell it.
pub(crate) const ENTRY_TIME: &str = "(entry time)";

static UNDEFINED: Expr = Expr::Number(f64::NAN);

/// A mode, with its path.
pub(crate) type Located<'m> = (ModelPath, &'m Mode);

impl Model {
    /// Everything that keeps its value from one moment to the next, with its initial value.
    /// That includes what only some modes define, since it keeps its last value in the others.
    pub(crate) fn stored(&self) -> IndexMap<&str, &Expr> {
        let mut stored: IndexMap<_, _> = self.variables.iter().map(|(name, value)| (name.as_str(), value)).collect();
        if let Discrete::Clauses { event_variables, .. } = &self.discrete {
            stored.extend(event_variables.iter().map(|(name, value)| (name.as_str(), value)));
        }
        for (_, mode) in self.innermost_modes().iter().flatten() {
            for name in mode.defined().filter(|name| !self.definitions.contains_key(*name)) {
                stored.entry(name).or_insert(&UNDEFINED);
            }
        }
        stored
    }

    /// Each mode that has no nested model, after the modes around it, outermost first.
    pub(crate) fn innermost_modes(&self) -> Vec<Vec<Located<'_>>> {
        fn descend<'m>(modes: &'m [Mode], around: &[Located<'m>], found: &mut Vec<Vec<Located<'m>>>) {
            let owner = around.last().map(|(path, _)| path.clone()).unwrap_or_default();
            for (index, mode) in modes.iter().enumerate() {
                let chain = [around, &[(owner.join(Section::Modes).join(index), mode)]].concat();
                if mode.modes.is_empty() { found.push(chain) } else { descend(&mode.modes, &chain, found) }
            }
        }
        let mut found = Vec::new();
        if let Discrete::Modes(modes) = &self.discrete {
            descend(modes, &[], &mut found);
        }
        found
    }

    /// The model without its events, within these nested modes. A name may then be both a variable
    /// and a definition; the definition is what expressions read.
    pub(crate) fn continuous(&self, modes: &[Located]) -> Model {
        let mut flat = Model {
            parameters: self.parameters.clone(),
            variables: self.stored().into_iter().map(|(name, value)| (name.to_string(), value.clone())).collect(),
            rates: self.rates.clone(),
            definitions: self.definitions.clone(),
            algebraic: self.algebraic.clone(),
            reactions: self.reactions.clone(),
            ..Model::default()
        };
        if matches!(self.discrete, Discrete::Modes(_)) {
            flat.variables.insert(ENTRY_TIME.into(), Expr::Time);
            flat.definitions.insert(LOCAL_TIME.into(), Expr::Time - Expr::name(ENTRY_TIME));
        }
        for (path, mode) in modes {
            let mut definitions = mode.definitions.clone();
            definitions.extend(mode.table.iter().flat_map(Table::definitions));
            let replaced = |name: &String| mode.rates.contains_key(name) || definitions.contains_key(name);
            for equations in [&mut flat.rates, &mut flat.definitions, &mut flat.algebraic] {
                equations.retain(|name, _| !replaced(name));
            }
            flat.reactions.iter_mut().for_each(|reaction| reaction.changes.retain(|name, _| !replaced(name)));
            flat.rates.extend(mode.rates.clone());
            flat.definitions.extend(definitions);
            let mut note = |within: ModelPath, names: Vec<&String>| {
                flat.from_modes.extend(names.into_iter().map(|name| (name.clone(), within.join(name))));
            };
            note(path.join(Section::Rates), mode.rates.keys().collect());
            note(path.join(Section::Definitions), mode.definitions.keys().collect());
            note(path.join("table").join("values"), mode.table.iter().flat_map(|table| table.values.keys()).collect());
        }
        flat
    }

    /// The path of the equation for this name in this section.
    pub(crate) fn path_of(&self, section: Section, name: &str) -> ModelPath {
        let from_mode = self.from_modes.get(name).filter(|_| matches!(section, Section::Rates | Section::Definitions));
        from_mode.cloned().unwrap_or_else(|| section.at(name))
    }
}

impl Mode {
    /// The names that this mode's definitions and table give values to.
    pub(crate) fn defined(&self) -> impl Iterator<Item = &str> {
        self.definitions.keys().chain(self.table.iter().flat_map(|table| table.values.keys())).map(String::as_str)
    }
}

impl Table {
    /// Each column as a piecewise function of the local time.
    fn definitions(&self) -> Equations {
        let now = || Expr::name(LOCAL_TIME);
        let piecewise = |values: &[f64]| {
            let mut parts = Vec::new();
            for (row, &until) in self.times.iter().enumerate() {
                let previous = row.saturating_sub(1);
                let mut value = Expr::Number(values[previous]);
                if !self.hold && until > self.times[previous] {
                    let share = (now() - self.times[previous].into()) / (until - self.times[previous]).into();
                    value = value + share * (values[row] - values[previous]).into();
                }
                parts.extend([now().compare(Relation::Less, until.into()), value]);
            }
            parts.extend(values.last().map(|last| Expr::Number(*last)));
            Expr::Call(Op::If, parts)
        };
        self.values.iter().map(|(name, values)| (name.clone(), piecewise(values))).collect()
    }
}
