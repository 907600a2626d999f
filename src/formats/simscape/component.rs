//! From a component's sections to a model.

use rustc_hash::{FxHashMap, FxHashSet};

use super::initial::{self, Condition, Priority};
use super::parse;
use super::scope::{Declared, Scope, shifted};
use super::statements::{Assertion, Lowered};
use super::syntax::{self, Binding, Class, Form, Member};
use super::value::{Type, Value, Variability};
use crate::expr::{Expr, Op, Relation, suggestion};
use crate::formats::edits::Edits;
use crate::formats::mathml::as_number;
use crate::formats::system::{Equation, Role, Variable, listed};
use crate::formats::text::{Position, Source};
use crate::model::{Branch, Clause, Constraint, Discrete, Equations, Error, Model, ModelPath, Place, Section};

/// Begins the name under which the event log shows a failed `assert`.
pub(crate) const ASSERTION: &str = "assert on line ";

/// Reads a component. Each of `inputs` binds an input to an expression of time, in its declared unit.
pub(crate) fn read(source: &Source, inputs: &[(String, Expr)]) -> Result<Model, Error> {
    read_with(source, inputs, &mut Edits::default())
}

/// As `read`, with some declared values edited.
pub(crate) fn read_with(source: &Source, inputs: &[(String, Expr)], edits: &mut Edits) -> Result<Model, Error> {
    let sections = parse::component(source)?;
    let mut names = Vec::new();
    valued_names(&sections, &mut names);
    let edited = names.into_iter().filter_map(|name| Some((name, edits.get(name)?))).collect();
    let mut reader = Reader {
        scope: Scope::new(source, inputs, edited),
        model: Model::default(),
        event_variables: Equations::new(),
        clauses: Vec::new(),
        priorities: FxHashMap::default(),
    };
    reader.model.places.insert(ModelPath::default(), Place::file(&source.name));
    let active = reader.active(&sections)?;
    reader.check_inputs()?;
    reader.scope.members().into_iter().try_for_each(|member| reader.member(member))?;

    let (mut lasting, mut initial, mut branches) = (Lowered::default(), Lowered::default(), 0);
    for section in active {
        match section {
            syntax::Section::Equations { is_initial, statements } => {
                reader.scope.statements(statements, if *is_initial { &mut initial } else { &mut lasting })?;
            }
            syntax::Section::Events(clauses) => {
                clauses.iter().try_for_each(|clause| reader.clause(clause, &mut branches))?
            }
            _ => {}
        }
    }
    lasting.assertions.into_iter().try_for_each(|assertion| reader.assertion(assertion, true))?;
    initial.assertions.into_iter().try_for_each(|assertion| reader.assertion(assertion, false))?;
    reader.finish(lasting.equations, initial.equations)
}

/// The members that are declared with a value, in any branch of a conditional section.
fn valued_names<'t>(sections: &'t [syntax::Section<'t>], into: &mut Vec<&'t str>) {
    for section in sections {
        match section {
            syntax::Section::Members(members) => {
                into.extend(members.iter().filter(|own| own.class != Class::Intermediate).map(|own| own.binding.name));
            }
            syntax::Section::If(_, branches) => branches.iter().for_each(|branch| valued_names(branch, into)),
            _ => {}
        }
    }
}

struct Reader<'t> {
    scope: Scope<'t>,
    model: Model,
    event_variables: Equations,
    clauses: Vec<Clause>,
    priorities: FxHashMap<String, Priority>,
}

impl<'t> Reader<'t> {
    fn mark(&mut self, path: ModelPath, position: Position) {
        self.model.places.insert(path, self.scope.source.place_of(position));
    }

    /// The sections that the parameters switch on. Their members are declared on the way.
    fn active(&mut self, sections: &'t [syntax::Section<'t>]) -> Result<Vec<&'t syntax::Section<'t>>, Error> {
        for section in sections {
            if let syntax::Section::Members(members) = section {
                members.iter().try_for_each(|member| self.scope.declare(member))?;
            }
        }
        let mut active = Vec::new();
        for section in sections {
            let syntax::Section::If(conditions, branches) = section else {
                active.push(section);
                continue;
            };
            let mut taken = 0;
            while let Some(condition) = conditions.get(taken) {
                let value = self.scope.value(condition)?.logical();
                if self.scope.evaluate(condition.position, value)? != 0.0 {
                    break;
                }
                taken += 1;
            }
            active.extend(self.active(&branches[taken])?);
        }
        Ok(active)
    }

    fn check_inputs(&self) -> Result<(), Error> {
        let of_class = |class: Class| -> Vec<&str> {
            self.scope.members().iter().filter(|own| own.class == class).map(|own| own.binding.name).collect()
        };
        let (declared, parameters) = (of_class(Class::Input), of_class(Class::Parameter));
        let mut bound = FxHashSet::default();
        for (name, expr) in self.scope.inputs {
            let message = match expr.names().find(|read| !parameters.contains(read)) {
                _ if declared.is_empty() => format!("`{name}` cannot be bound: the component has no inputs"),
                _ if !declared.contains(&name.as_str()) => {
                    let near = suggestion(name, declared.clone());
                    format!("the component has no input `{name}`, only {}{near}", listed(declared))
                }
                _ if self.scope.edited.contains_key(name.as_str()) => {
                    format!("the input `{name}` is both bound and set")
                }
                _ if !bound.insert(name) => format!("the input `{name}` is bound twice"),
                Some(read) => format!("the input `{name}` may read only `time` and parameters, but it reads `{read}`"),
                None => continue,
            };
            return Err(Error::new(message).at(self.model.place(&ModelPath::default())));
        }
        Ok(())
    }

    fn member(&mut self, member: &'t Member<'t>) -> Result<(), Error> {
        let Binding { name, position, .. } = member.binding;
        let value = self.scope.declared(member)?.value.real();
        if member.class != Class::Intermediate && value.variability != Variability::Constant {
            return Err(self.scope.error(position, format!("the declared value of `{name}` may read only parameters")));
        }
        let priority = self.priority(member)?;
        self.initial_range(member)?;
        let bound = self.scope.inputs.iter().find(|(own, _)| own == name).map(|(_, expr)| as_number(expr.clone()));
        let (part, equations) = match member.class {
            Class::Parameter => (Section::Parameters, &mut self.model.parameters),
            Class::EventVariable => (Section::EventVariables, &mut self.event_variables),
            // An event has no value between instants, so it is only substituted.
            Class::Intermediate if value.expr.uses(Op::Edge) || value.expr.uses(Op::InitialEvent) => return Ok(()),
            Class::Input | Class::Intermediate => (Section::Definitions, &mut self.model.definitions),
            Class::Variable => {
                let (name, place) = (name.to_owned(), self.scope.source.place_of(position));
                self.priorities.insert(name.clone(), priority);
                self.scope.system.variables.push(Variable {
                    name,
                    initial: Some(value.expr),
                    role: Role::Unknown,
                    place,
                });
                return Ok(());
            }
        };
        self.scope.system.read_elsewhere.extend(value.expr.names().map(str::to_owned));
        equations.insert(name.to_owned(), bound.unwrap_or(value.expr));
        self.mark(part.at(name), position);
        Ok(())
    }

    /// `imin` and `imax` steer Simscape's search for initial values. Ours is not steered, so it is checked.
    fn initial_range(&mut self, member: &'t Member<'t>) -> Result<(), Error> {
        let Binding { name, position, value, .. } = &member.binding;
        let (Form::Braces(fields), Class::Variable) = (&value.form, member.class) else { return Ok(()) };
        for (field, relation) in [("imin", Relation::GreaterOrEqual), ("imax", Relation::LessOrEqual)] {
            let Some(node) = fields.get(field) else { continue };
            let Declared { value: own, offset } = self.scope.declared(member)?;
            let bound = self.scope.value(node)?.converted(&own.unit, Variability::Constant);
            let bound = shifted(self.scope.placed(node.position, bound)?, -offset);
            let message = format!("`{name}` starts beyond its `{field}`, where Simscape would seek another solution");
            let holds = Expr::name(*name).compare(relation, bound.expr);
            self.scope.constraints.push((*position, Constraint { holds, message, is_fatal: false, is_initial: true }));
        }
        Ok(())
    }

    fn priority(&self, member: &Member) -> Result<Priority, Error> {
        let Form::Braces(fields) = &member.binding.value.form else { return Ok(Priority::None) };
        match fields.word("priority") {
            None | Some("none") => Ok(Priority::None),
            Some("low") => Ok(Priority::Low),
            Some("high") => Ok(Priority::High),
            Some(_) => {
                let message = "a priority is `priority.high`, `priority.low` or `priority.none`";
                Err(self.scope.error(member.binding.position, message))
            }
        }
    }

    /// Adds a clause; `count` is the number of branches so far, which names those without a label.
    fn clause(&mut self, written: &'t [syntax::Branch<'t>], count: &mut usize) -> Result<(), Error> {
        let mut branches = Vec::new();
        for (index, branch) in written.iter().enumerate() {
            let path = Clause::path(self.clauses.len(), index);
            let when = self.scope.value(&branch.predicate)?.logical().expr;
            self.scope.charge(branch.position, &when)?;
            let mut assign = Vec::new();
            for binding in &branch.assignments {
                assign.push((binding.name.to_owned(), self.assigned(binding)?));
                self.mark(path.join("assign").join(binding.name), binding.position);
            }
            self.mark(path.join("when"), branch.predicate.position);
            self.mark(path, branch.position);
            *count += 1;
            branches.push(Branch { name: branch.label.map_or(format!("when{count}"), str::to_owned), when, assign });
        }
        self.clauses.push(Clause { branches, has_else: false });
        Ok(())
    }

    /// The right-hand side of an assignment, in the unit and type of its variable.
    fn assigned(&mut self, binding: &'t Binding<'t>) -> Result<Expr, Error> {
        let Binding { name, position, .. } = *binding;
        let member = self.scope.member(name).ok_or_else(|| self.scope.unknown_name(position, name))?;
        if member.class != Class::EventVariable {
            let message = format!("`{name}` is not an event variable: a `when` clause may update only variables");
            return Err(self.scope.error(position, message + " declared with `Event=true`"));
        }
        let Declared { value: Value { unit, kind, .. }, offset } = self.scope.declared(member)?;
        let value = self.scope.part(&binding.value, binding.part)?;
        let needs_rounding = kind == Type::Integer && value.kind == Type::Real;
        let value = if kind == Type::Logical { value.logical() } else { value };
        let value = shifted(self.scope.placed(position, value.converted(&unit, Variability::Discrete))?, -offset);
        self.scope.charge(position, &value.expr)?;
        Ok(if needs_rounding { value.rounded() } else { value }.expr)
    }

    /// Checks an assertion on parameters now. Any other becomes a clause that only logs its failure.
    fn assertion(&mut self, assertion: Assertion, is_lasting: bool) -> Result<(), Error> {
        let Assertion { condition, message, only_warns, position } = assertion;
        let message = message.map_or(String::new(), |message| format!(": {}", message.replace("''", "'")));
        if condition.variability == Variability::Constant {
            if self.scope.evaluate(position, condition.clone())? != 0.0 {
                return Ok(());
            } else if !only_warns {
                return Err(self.scope.error(position, format!("the parameters fail this `assert`{message}")));
            }
        }
        let fails = !condition.expr;
        let at_start = Expr::call(Op::And, [Expr::call(Op::InitialEvent, []), fails.clone()]);
        let when = if is_lasting { Expr::call(Op::Or, [at_start, Expr::call(Op::Edge, [fails])]) } else { at_start };
        let name = format!("{ASSERTION}{}:{}{message}", position.line, position.column);
        self.mark(Section::Clauses.at(self.clauses.len()), position);
        self.clauses.push(Clause { branches: vec![Branch { name, when, assign: Vec::new() }], has_else: false });
        Ok(())
    }

    fn finish(self, equations: Vec<Equation>, initial: Vec<Equation>) -> Result<Model, Error> {
        let Self { scope, mut model, event_variables, clauses, priorities } = self;
        let mut system = scope.system;
        if scope.reads_start {
            model.start_time();
        }
        for (position, constraint) in scope.constraints {
            system.read_elsewhere.extend(constraint.holds.names().map(str::to_owned));
            model.places.insert(Section::Constraints.at(model.constraints.len()), scope.source.place_of(position));
            model.constraints.push(constraint);
        }
        system.equations.extend(equations);
        let mut seen = FxHashSet::default();
        system.variables.retain(|variable| seen.insert(variable.name.clone()));
        let branches = clauses.iter().flat_map(|clause| &clause.branches);
        let read = branches.flat_map(|branch| branch.assign.iter().map(|(_, value)| value).chain([&branch.when]));
        let read = read.chain(initial.iter().map(|equation| &equation.residual));
        system.read_elsewhere.extend(read.flat_map(Expr::names).map(str::to_owned));
        model.discrete = Discrete::Clauses { event_variables, clauses };
        system.sort(&mut model)?;

        let mut conditions: Vec<Condition> = initial.into_iter().map(|own| (Priority::Equation, own)).collect();
        for Variable { name, initial, place, .. } in system.variables {
            match (priorities.get(&name), initial) {
                (None, _) => model.internal.push(name),
                (Some(priority), Some(target)) if *priority > Priority::None && !model.rates.contains_key(&name) => {
                    conditions.push((*priority, Equation::new(Expr::Name(name), target, place)));
                }
                _ => {}
            }
        }
        initial::meet(conditions, priorities, &mut model)?;
        Ok(model)
    }
}
