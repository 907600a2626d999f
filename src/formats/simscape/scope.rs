//! What names stand for, and from syntax to values.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::syntax::{Arguments, Binding, Class, Form, MAX_NESTING, Member, Node};
use super::units;
use super::value::{Outcome, Type, Value, Variability};
use crate::expr::{Expr, MAX_DEPTH, Op, suggestion};
use crate::formats::system::{EquationSystem, at_start};
use crate::formats::text::{Position, Source};
use crate::formats::units::Unit;
use crate::model::{Constraint, Equations, Error, Model};

/// The most parts that substituting `let` names and intermediates may add to a component.
const MAX_EXPANSION: usize = 2_000_000;

/// What a declaration says of a member.
#[derive(Clone)]
pub(super) struct Declared {
    /// The declared value. Its unit is the one in which the model holds the member.
    pub value: Value,
    /// How far the zero of that unit lies above absolute zero.
    pub offset: f64,
}

/// A name's meaning is worked out when it is first needed, since declarations may come in any order.
enum Slot<T> {
    Waiting,
    Working,
    Known(T),
}

type Frame<'t> = FxHashMap<&'t str, (&'t Binding<'t>, Slot<Value>)>;

pub(super) struct Scope<'t> {
    pub source: &'t Source,
    pub inputs: &'t [(String, Expr)],
    /// Gains the variables and equations that `integ` and second derivatives need.
    pub system: EquationSystem,
    /// Declared values in place of the file's.
    pub edited: FxHashMap<&'t str, f64>,
    pub constraints: Vec<(Position, Constraint)>,
    /// Something reads the time at which the run starts.
    pub reads_start: bool,
    members: IndexMap<&'t str, (&'t Member<'t>, Slot<Declared>)>,
    /// The enclosing `let` blocks, innermost last.
    frames: Vec<Frame<'t>>,
    nesting: usize,
    expansion: usize,
}

impl<'t> Scope<'t> {
    pub fn new(source: &'t Source, inputs: &'t [(String, Expr)], edited: FxHashMap<&'t str, f64>) -> Self {
        let (system, constraints, members, frames) = Default::default();
        Self {
            source,
            inputs,
            system,
            edited,
            constraints,
            reads_start: false,
            members,
            frames,
            nesting: 0,
            expansion: 0,
        }
    }

    pub fn error(&self, position: Position, message: impl Into<String>) -> Error {
        Error::new(message).at(self.source.place_of(position))
    }

    pub fn refusal(&self, position: Position, message: impl Into<String>) -> Error {
        Error { unsupported: true, ..self.error(position, message) }
    }

    pub fn placed<T>(&self, position: Position, outcome: Outcome<T>) -> Result<T, Error> {
        outcome.map_err(|message| self.error(position, message))
    }

    pub fn declare(&mut self, member: &'t Member<'t>) -> Result<(), Error> {
        let earlier = self.members.insert(member.binding.name, (member, Slot::Waiting));
        earlier.map_or(Ok(()), |(earlier, _)| Err(self.declared_twice(&member.binding, &earlier.binding)))
    }

    fn declared_twice(&self, binding: &Binding, earlier: &Binding) -> Error {
        let message = format!("`{}` is already declared on line {}", binding.name, earlier.position.line);
        self.error(binding.position, message)
    }

    pub fn members(&self) -> Vec<&'t Member<'t>> {
        self.members.values().map(|(member, _)| *member).collect()
    }

    pub fn member(&self, name: &str) -> Option<&'t Member<'t>> {
        self.members.get(name).map(|(member, _)| *member)
    }

    pub fn unknown_name(&self, position: Position, name: &str) -> Error {
        let local = self.frames.iter().flat_map(|frame| frame.keys());
        let known = self.members.keys().chain(local).copied().chain(["time"]);
        self.error(position, format!("unknown name `{name:.80}`{}", suggestion(name, known)))
    }

    /// Runs `read` with the names of a `let` in force.
    pub fn within<T>(
        &mut self,
        bindings: &'t [Binding<'t>],
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut frame = Frame::default();
        for binding in bindings {
            if let Some((earlier, _)) = frame.insert(binding.name, (binding, Slot::Waiting)) {
                return Err(self.declared_twice(binding, earlier));
            }
        }
        self.frames.push(frame);
        let result = read(self);
        self.frames.pop();
        result
    }

    pub fn declared(&mut self, member: &'t Member<'t>) -> Result<Declared, Error> {
        let binding = &member.binding;
        match &mut self.members[binding.name].1 {
            Slot::Known(declared) => return Ok(declared.clone()),
            Slot::Working => return Err(self.circular(binding)),
            waiting => *waiting = Slot::Working,
        }
        let frames = std::mem::take(&mut self.frames);
        let declared = self.declaration(member);
        self.frames = frames;
        let declared = declared?;
        self.members[binding.name].1 = Slot::Known(declared.clone());
        Ok(declared)
    }

    fn declaration(&mut self, member: &'t Member<'t>) -> Result<Declared, Error> {
        let mut node = &*member.binding.value;
        if let Form::Braces(fields) = &node.form {
            const FIELDS: [&str; 5] = ["value", "priority", "imin", "imax", "nominal"];
            if let Some((name, field)) = fields.named.iter().find(|(name, _)| !FIELDS.contains(name)) {
                return Err(
                    self.error(field.position, format!("unknown field `{name:.40}`{}", suggestion(name, FIELDS)))
                );
            }
            node = fields.get("value").unwrap_or(node);
        }
        let (value, offset) = match &node.form {
            Form::Braces(fields) => self.with_unit(node.position, fields)?,
            _ => (self.part(node, member.binding.part)?, 0.0),
        };
        let value = match self.edited.get(member.binding.name).filter(|_| member.class != Class::Intermediate) {
            Some(number) => value.replaced(*number),
            None => value,
        };
        self.charge(node.position, &value.expr)?;
        Ok(Declared { value, offset: if member.is_relative { 0.0 } else { offset } })
    }

    fn circular(&self, binding: &Binding) -> Error {
        self.error(binding.position, format!("`{}` is defined in terms of itself", binding.name))
    }

    /// Counts a copy of `expr` towards the limits.
    pub fn charge(&mut self, position: Position, expr: &Expr) -> Result<(), Error> {
        self.check_depth(position, expr)?;
        self.spend(position, expr.walk().count())
    }

    fn spend(&mut self, position: Position, parts: usize) -> Result<(), Error> {
        self.expansion += parts;
        if self.expansion > MAX_EXPANSION {
            return Err(self.error(position, format!("the component expands past the limit of {MAX_EXPANSION} parts")));
        }
        Ok(())
    }

    fn check_depth(&self, position: Position, expr: &Expr) -> Result<(), Error> {
        if expr.depth() > MAX_DEPTH {
            return Err(self.error(position, format!("the expression is nested deeper than the limit of {MAX_DEPTH}")));
        }
        Ok(())
    }

    /// The number that a value of parameters alone comes to; a truth is 1 or 0.
    pub fn evaluate(&mut self, position: Position, value: Value) -> Result<f64, Error> {
        /// A run costs about as much as copying this many parts.
        const RUN: usize = 100;
        if value.variability != Variability::Constant {
            return Err(self.error(position, "this must depend on parameters alone"));
        }
        let expr = value.real().expr;
        if let Expr::Number(number) = expr {
            return Ok(number);
        }
        let (mut parameters, mut waiting) = (Equations::new(), expr.names().collect::<Vec<_>>());
        while let Some(name) = waiting.pop() {
            if let (Some((_, Slot::Known(own))), false) = (self.members.get(name), parameters.contains_key(name)) {
                parameters.insert(name.to_owned(), own.value.clone().real().expr);
                waiting.extend(own.value.expr.names());
            }
        }
        self.spend(position, RUN + parameters.values().flat_map(Expr::walk).count())?;
        let values = at_start(&Model { parameters, ..Model::default() }, &[expr]);
        Ok(values.map_err(|error| error.at(self.source.place_of(position)))?[0])
    }

    pub fn value(&mut self, node: &'t Node<'t>) -> Result<Value, Error> {
        self.part(node, (0, 1))
    }

    /// The value at `index` of the `count` that a node gives.
    pub fn part(&mut self, node: &'t Node<'t>, (index, count): (usize, usize)) -> Result<Value, Error> {
        if self.nesting >= MAX_NESTING {
            let message =
                format!("with names substituted, this is nested deeper than the limit of {MAX_NESTING} levels");
            return Err(self.error(node.position, message));
        }
        self.nesting += 1;
        let value = match &node.form {
            Form::If(conditions, branches) => self.choice(node.position, conditions, branches, (index, count)),
            Form::Let(bindings, body) => self.within(bindings, |scope| scope.part(body, (index, count))),
            Form::List(values) if values.len() == count => self.value(&values[index]),
            _ if count > 1 => Err(self.error(node.position, format!("expected {count} values here"))),
            Form::List(_) => Err(self.error(node.position, "expected one value here, found several")),
            Form::Text(_) => Err(self.error(node.position, "expected a value, found a string")),
            Form::Number(number) => Ok(Value::constant((*number).into())),
            Form::Path(path) => self.path(node.position, path),
            Form::Call(name, arguments) => self.call(node.position, name, arguments),
            Form::Braces(fields) => self.with_unit(node.position, fields).map(|(value, offset)| shifted(value, offset)),
            Form::Prefix(operator, operand) => self.value(operand).map(|operand| match *operator {
                "-" => operand.negated(),
                "~" => operand.logical().map(|expr| !expr),
                _ => operand,
            }),
            Form::Chain(first, links) => self.chain(first, links),
        };
        self.nesting -= 1;
        value
    }

    fn choice(
        &mut self,
        position: Position,
        conditions: &'t [Node<'t>],
        branches: &'t [Node<'t>],
        part: (usize, usize),
    ) -> Result<Value, Error> {
        let conditions: Vec<Value> = conditions.iter().map(|node| self.value(node)).collect::<Result<_, _>>()?;
        if part.1 > 1 {
            conditions.iter().try_for_each(|condition| self.charge(position, &condition.expr))?;
        }
        let branches = branches.iter().map(|node| self.part(node, part)).collect::<Result<_, _>>()?;
        self.placed(position, Value::choice(conditions, branches))
    }

    fn chain(&mut self, first: &'t Node<'t>, links: &'t [(&'t str, Position, Node<'t>)]) -> Result<Value, Error> {
        let (mut left, mut deepenings) = (self.value(first)?, 0_usize);
        for (operator, position, right) in links {
            let right = self.value(right)?;
            left = match *operator {
                "^" | ".^" => self.power(*position, left, right)?,
                _ => self.placed(*position, left.infix(operator, right))?,
            };
            // A long sum stays flat, but `a/b/c/...` deepens with each link.
            if left.expr.arguments().len() <= 2 {
                deepenings += 1;
                if deepenings.is_multiple_of(4) {
                    self.check_depth(*position, &left.expr)?;
                }
            }
        }
        Ok(left)
    }

    pub fn power(&mut self, position: Position, base: Value, exponent: Value) -> Result<Value, Error> {
        let unit = match base.unit.is_dimensionless() || exponent.variability != Variability::Constant {
            true => None,
            false => Some(base.unit.power(self.evaluate(position, exponent.clone())?)),
        };
        let power = Value::arithmetic(vec![base, exponent], |operands| {
            let keeps_unit = |index: usize| index == 0 && unit.is_some();
            let operands = operands.into_iter().zip(0..);
            let operands = operands.map(|(own, index)| if keeps_unit(index) { Ok(own) } else { own.unitless() });
            let power = Value::joined(Op::Power, operands.collect::<Outcome<_>>()?);
            Ok(Value { unit: unit.unwrap_or(Unit::ONE), ..power })
        });
        self.placed(position, power)
    }

    /// `{value, 'unit'}`, and the offset of the unit's zero.
    fn with_unit(&mut self, position: Position, fields: &'t Arguments<'t>) -> Result<(Value, f64), Error> {
        let ([number, unit], []) = (&fields.listed[..], &fields.named[..]) else {
            return Err(self.error(position, "expected `{value, 'unit'}` or `{value = ..., priority = ...}`"));
        };
        let ((unit, offset), number) = (self.unit(unit)?, self.value(number)?);
        if unit == Unit::ONE && number.unit == Unit::ONE {
            return Ok((number, 0.0));
        }
        Ok((Value { unit, ..self.placed(position, number.unitless())? }, offset))
    }

    pub fn unit(&self, node: &Node) -> Result<(Unit, f64), Error> {
        match node.form {
            Form::Text(text) => self.placed(node.position, units::parse(text)),
            _ => Err(self.error(node.position, "expected a unit in quotes, such as `'m/s'`")),
        }
    }

    fn path(&mut self, position: Position, path: &[&str]) -> Result<Value, Error> {
        let (name, fields) = (path[0], &path[1..]);
        if fields.len() > 2 || fields.iter().any(|field| *field != "der") {
            let message = format!("`{:.80}` is not supported: the only field is `.der`", path.join("."));
            return Err(self.refusal(position, message + ", and nodes and enumerations need other files"));
        }
        let value = match (self.frames.iter().rposition(|frame| frame.contains_key(name)), self.member(name)) {
            (Some(frame), _) => self.local(frame, name)?,
            (None, Some(member)) => self.reading(member)?,
            (None, None) => super::constants::constant(name).ok_or_else(|| self.unknown_name(position, name))?,
        };
        if !value.expr.arguments().is_empty() {
            self.charge(position, &value.expr)?;
        }
        fields.iter().try_fold(value, |value, _| self.derivative(position, value))
    }

    fn local(&mut self, frame: usize, name: &str) -> Result<Value, Error> {
        let binding = match &self.frames[frame][name] {
            (_, Slot::Known(value)) => return Ok(value.clone()),
            (binding, Slot::Working) => return Err(self.circular(binding)),
            (binding, Slot::Waiting) => *binding,
        };
        self.frames[frame].insert(binding.name, (binding, Slot::Working));
        let inner = self.frames.split_off(frame + 1);
        let value = self.part(&binding.value, binding.part);
        self.frames.extend(inner);
        let value = value?;
        self.frames[frame].insert(binding.name, (binding, Slot::Known(value.clone())));
        Ok(value)
    }

    /// What a member's name means in an expression.
    fn reading(&mut self, member: &'t Member<'t>) -> Result<Value, Error> {
        let Declared { value, offset } = self.declared(member)?;
        let (variability, kind) = match member.class {
            Class::Intermediate => return Ok(shifted(value, offset)),
            Class::Parameter => (Variability::Constant, value.kind),
            Class::EventVariable => (Variability::Discrete, value.kind),
            Class::Input | Class::Variable => (Variability::Continuous, Type::Real),
        };
        let held = Value { expr: Expr::name(member.binding.name), unit: value.unit, kind: Type::Real, variability };
        Ok(if kind == Type::Logical { held.logical() } else { shifted(Value { kind, ..held }, offset) })
    }
}

pub(super) fn shifted(value: Value, offset: f64) -> Value {
    if offset == 0.0 { value } else { value.map(|expr| expr + offset.into()) }
}
