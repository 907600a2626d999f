//! What makes a model invalid: the rules that all dialects share, then each dialect's own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Scope, Type};
use super::{
    Assignments, Clause, Discrete, Equations, Error, Event, LOCAL_TIME, Mode, Model, ModelPath, Reset, Section,
    TERMINATE,
};
use crate::expr::{Expr, suggestion};

type Checked = Result<(), Error>;

impl Model {
    /// Finds unknown names, cyclic definitions, type errors and breaches of the dialect's rules.
    pub fn validate(&self) -> Result<(), Error> {
        self.origin.refusal.clone().map_or(Ok(()), Err)?;
        self.check_declarations()?;
        let flat = self.continuous(&[]);
        let rules = Rules::new(self, &flat)?;
        rules.continuous()?;
        match &self.discrete {
            Discrete::Events(events) => rules.events(events),
            Discrete::Resets(resets) => rules.resets(resets),
            Discrete::Clauses { event_variables, clauses } => rules.clauses(event_variables, clauses),
            Discrete::Modes(modes) if modes.is_empty() => {
                Err(self.fault(&ModelPath::new(Section::Modes), "a hybrid model needs a mode"))
            }
            Discrete::Modes(modes) => {
                rules.siblings(modes, &ModelPath::default())?;
                self.innermost_modes().iter().try_for_each(|chain| {
                    let flat = self.continuous(chain);
                    let rules = Rules::new(self, &flat)?;
                    chain.iter().try_for_each(|(path, mode)| rules.mode(mode, path))
                })
            }
        }
    }

    fn check_declarations(&self) -> Checked {
        let mut sections = vec![
            (Section::Parameters, &self.parameters),
            (Section::Variables, &self.variables),
            (Section::Definitions, &self.definitions),
        ];
        let mut declared = FxHashMap::default();
        match &self.discrete {
            Discrete::Clauses { event_variables, .. } => sections.push((Section::EventVariables, event_variables)),
            Discrete::Modes(_) => drop(declared.insert(LOCAL_TIME, "the built-in names")),
            _ => {}
        }
        for (section, equations) in sections {
            for name in equations.keys() {
                if let Some(other) = declared.insert(name, section.key()) {
                    let message = format!("`{name}` is declared twice: under {other} and under {section}");
                    return Err(self.fault(&section.at(name), message));
                }
            }
        }
        Ok(())
    }
}

struct Rules<'m> {
    model: &'m Model,
    flat: &'m Model,
    scope: Scope<'m>,
}

impl<'m> Rules<'m> {
    fn new(model: &'m Model, flat: &'m Model) -> Result<Self, Error> {
        Ok(Self { model, flat, scope: Scope::new(model, flat)? })
    }

    fn fail(&self, path: &ModelPath, message: String) -> Checked {
        Err(self.model.fault(path, message))
    }

    fn number<'e>(&self, expr: impl Into<Option<&'e Expr>>, path: &ModelPath, key: &str) -> Checked {
        expr.into().map_or(Ok(()), |expr| self.scope.expect(Type::Number, expr, &|| path.join(key)))
    }

    /// Checks that `name` is a variable that no equation determines, so that it can be `verb`.
    fn variable(&self, name: &str, verb: &str, path: &ModelPath) -> Checked {
        let reason = if self.flat.parameters.contains_key(name) {
            "it is a parameter, which is constant; declare it as a variable"
        } else if self.model.definitions.contains_key(name) || name == LOCAL_TIME && !self.stores(name) {
            "an equation defines it at all times"
        } else if self.flat.algebraic.contains_key(name) {
            "an algebraic equation defines it at all times"
        } else if self.stores(name) {
            return Ok(());
        } else {
            return self.fail(path, self.scope.unknown(name));
        };
        self.fail(path, format!("`{name}` cannot be {verb}: {reason}"))
    }

    fn stores(&self, name: &str) -> bool {
        self.flat.variables.contains_key(name)
    }

    fn assignments(&self, assign: &Assignments, owner: &str, path: &ModelPath) -> Checked {
        let mut seen = FxHashSet::default();
        for (name, value) in assign {
            let path = path.join("assign").join(name);
            self.variable(name, "assigned", &path)?;
            self.scope.expect(Type::Number, value, &|| path.clone())?;
            if !seen.insert(name) {
                return self.fail(&path, format!("`{owner}` assigns `{name}` twice"));
            }
        }
        Ok(())
    }

    fn distinct<'n>(&self, kind: &str, names: impl Iterator<Item = (ModelPath, &'n String)>) -> Checked {
        let mut seen = FxHashSet::default();
        let repeated = names.into_iter().find(|(_, name)| !seen.insert(*name));
        repeated.map_or(Ok(()), |(path, name)| self.fail(&path.join("name"), format!("two {kind} are named `{name}`")))
    }

    fn continuous(&self) -> Checked {
        for name in self.model.rates.keys() {
            self.variable(name, "given a rate", &Section::Rates.at(name))?;
        }
        if let Some(name) = self.model.algebraic.keys().find(|name| !self.model.variables.contains_key(*name)) {
            let message = format!("the algebraic variable `{name}` needs a first guess under `variables`");
            return self.fail(&Section::Algebraic.at(name), message);
        }
        for (index, reaction) in self.model.reactions.iter().enumerate() {
            let path = Section::Reactions.at(index);
            self.number(&reaction.rate, &path, "rate")?;
            for (name, amount) in &reaction.changes {
                self.variable(name, "changed by a reaction", &path.join("changes").join(name))?;
                self.number(amount, &path, "changes")?;
            }
        }
        for (index, constraint) in self.model.constraints.iter().enumerate() {
            self.scope.expect(Type::Boolean, &constraint.holds, &|| Section::Constraints.at(index))?;
        }
        let known = |name: &String| {
            self.stores(name) || self.flat.definitions.contains_key(name) || self.flat.parameters.contains_key(name)
        };
        let stray = self.model.internal.iter().find(|name| !known(name));
        stray.map_or(Ok(()), |name| self.fail(&ModelPath::new("internal"), self.scope.unknown(name)))
    }

    fn events(&self, events: &[Event]) -> Checked {
        let path = |index| Section::Events.at(index);
        self.distinct("events", events.iter().enumerate().map(|(index, event)| (path(index), &event.name)))?;
        for (index, event) in events.iter().enumerate() {
            let path = path(index);
            self.scope.expect(Type::Boolean, &event.trigger, &|| path.join("trigger"))?;
            self.number(&event.delay, &path, "delay")?;
            self.number(&event.priority, &path, "priority")?;
            self.assignments(&event.assign, &event.name, &path)?;
            for (name, factor) in &event.scale {
                self.number(factor, &path, "scale")?;
                if !event.assign.iter().any(|(assigned, _)| assigned == name) {
                    return self.fail(&path.join("scale"), format!("`{name}` is scaled but not assigned"));
                }
            }
        }
        Ok(())
    }

    fn resets(&self, resets: &[Reset]) -> Checked {
        let path = |index| Section::Resets.at(index);
        self.distinct("resets", resets.iter().enumerate().map(|(index, reset)| (path(index), &reset.name)))?;
        let mut orders = FxHashMap::default();
        for (index, reset) in resets.iter().enumerate() {
            let path = path(index);
            self.variable(&reset.variable, "reset", &path.join("variable"))?;
            self.number(&reset.test_variable, &path, "test_variable")?;
            self.number(&reset.test_value, &path, "test_value")?;
            self.number(&reset.reset_value, &path, "reset_value")?;
            if let Some(other) = orders.insert((&reset.variable, reset.order), &reset.name) {
                let Reset { name, variable, order, .. } = reset;
                let message = format!("the resets `{other}` and `{name}` of `{variable}` have the same order, {order}");
                return self.fail(&path.join("order"), message);
            }
        }
        Ok(())
    }

    fn clauses(&self, event_variables: &Equations, clauses: &[Clause]) -> Checked {
        let changed = self.model.reactions.iter().flat_map(|reaction| reaction.changes.keys());
        if let Some(name) = self.model.rates.keys().chain(changed).find(|name| event_variables.contains_key(*name)) {
            let message = format!("the event variable `{name}` is constant between events, so it cannot have a rate");
            return self.fail(&Section::Rates.at(name), message);
        }
        let (mut owners, mut names) = (FxHashMap::default(), Vec::new());
        for (index, clause) in clauses.iter().enumerate() {
            if clause.has_else {
                let message = "a `when` clause cannot have an `else` branch; use `elsewhen`";
                return self.fail(&Section::Clauses.at(index).join("else"), message.into());
            }
            for (rank, branch) in clause.branches.iter().enumerate() {
                let path = Clause::path(index, rank);
                self.scope.expect(Type::Event, &branch.when, &|| path.join("when"))?;
                for (name, _) in &branch.assign {
                    let path = path.join("assign").join(name);
                    if self.model.variables.contains_key(name) {
                        let message =
                            format!("`{name}` is a continuous variable; a clause may update only an event variable");
                        return self.fail(&path, message);
                    }
                    let (owner, other) = *owners.entry(name).or_insert((index, &branch.name));
                    if owner != index {
                        let own = &branch.name;
                        let message =
                            format!("two clauses, `{other}` and `{own}`, update `{name}`; join them with `elsewhen`");
                        return self.fail(&path, message);
                    }
                }
                self.assignments(&branch.assign, &branch.name, &path)?;
                names.push((path, &branch.name));
            }
        }
        self.distinct("branches", names.into_iter())
    }

    /// The rules that need no equations, for the modes of one hybrid model and those nested in them.
    fn siblings(&self, modes: &[Mode], owner: &ModelPath) -> Checked {
        let path = |index| owner.join(Section::Modes).join(index);
        self.distinct("modes", modes.iter().enumerate().map(|(index, mode)| (path(index), &mode.name)))?;
        let targets = || modes.iter().map(|mode| mode.name.as_str()).chain([TERMINATE]);
        for (index, mode) in modes.iter().enumerate() {
            let path = path(index);
            if mode.name == TERMINATE {
                return self.fail(&path, format!("a mode cannot be named `{TERMINATE}`"));
            }
            let events =
                || mode.events.iter().enumerate().map(|(index, event)| (path.join("events").join(index), event));
            self.distinct("events of one mode", events().map(|(path, event)| (path, &event.name)))?;
            let gotos = events().filter_map(|(path, event)| Some((path, event.goto.as_ref()?)));
            for (path, goto) in gotos.chain(mode.timeout.iter().map(|end| (path.join("timeout"), &end.goto))) {
                if !targets().any(|target| target == goto) {
                    return self
                        .fail(&path.join("goto"), format!("unknown mode `{goto}`{}", suggestion(goto, targets())));
                }
            }
            if mode.modes.is_empty() && mode.timeout.as_ref().is_some_and(|timeout| timeout.after.is_none()) {
                return self.fail(&path.join("timeout"), "a timeout needs `after`, or a nested model".into());
            }
            self.equations(mode, &path)?;
            self.siblings(&mode.modes, &path)?;
        }
        Ok(())
    }

    fn equations(&self, mode: &Mode, path: &ModelPath) -> Checked {
        let mut given = FxHashSet::default();
        for name in mode.defined().chain(mode.rates.keys().map(String::as_str)) {
            if !given.insert(name) {
                return self.fail(path, format!("the mode `{}` gives two equations for `{name}`", mode.name));
            }
            if mode.rates.contains_key(name) {
                self.variable(name, "given a rate", &path.join("rates").join(name))?;
            } else if self.model.parameters.contains_key(name) || name == LOCAL_TIME {
                self.variable(name, "defined by a mode", &path.join("definitions").join(name))?;
                return self.fail(&path.join("definitions").join(name), format!("`{name}` is built in"));
            }
        }
        let Some(table) = &mode.table else { return Ok(()) };
        let rising = table.times.is_sorted() && table.times.iter().all(|time| time.is_finite());
        if table.times.is_empty() || !rising {
            return self.fail(&path.join("table").join("times"), "a table needs finite times, in rising order".into());
        }
        let Some((name, values)) = table.values.iter().find(|(_, values)| values.len() != table.times.len()) else {
            return Ok(());
        };
        let message = format!("the table has {} times, but {} values of `{name}`", table.times.len(), values.len());
        self.fail(&path.join("table").join("values").join(name), message)
    }

    fn mode(&self, mode: &Mode, path: &ModelPath) -> Checked {
        for (name, ends) in &mode.domain {
            let path = path.join("domain");
            [&Expr::name(name), &ends[0], &ends[1]].into_iter().try_for_each(|expr| self.number(expr, &path, name))?;
        }
        for (index, event) in mode.events.iter().enumerate() {
            let path = path.join("events").join(index);
            self.number(&event.zero, &path, "zero")?;
            self.number(&event.start_time, &path, "start_time")?;
            self.number(&event.delay, &path, "delay")?;
            self.assignments(&event.assign, &event.name, &path)?;
            let stays = event.goto.is_none() && event.delay.is_none();
            if let Some((name, _)) =
                event.assign.iter().find(|(name, _)| stays && mode.defined().any(|own| own == name))
            {
                let message =
                    format!("`{name}` cannot be assigned without a `goto`: the mode `{}` defines it", mode.name);
                return self.fail(&path.join("assign").join(name), message);
            }
        }
        let Some(timeout) = &mode.timeout else { return Ok(()) };
        let path = path.join("timeout");
        self.number(&timeout.after, &path, "after")?;
        self.assignments(&timeout.assign, &timeout.name, &path)
    }
}

impl Clause {
    /// The path of a branch.
    pub(crate) fn path(clause: usize, branch: usize) -> ModelPath {
        match branch.checked_sub(1) {
            None => Section::Clauses.at(clause),
            Some(elsewhen) => Section::Clauses.at(clause).join("elsewhen").join(elsewhen),
        }
    }
}
