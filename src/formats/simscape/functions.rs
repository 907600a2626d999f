//! The built-in functions.

use super::constants::constant;
use super::scope::{Scope, shifted};
use super::syntax::{Arguments, Class, Form, Node};
use super::value::{Outcome, Type, Value, Variability};
use crate::expr::{Exact, Expr, Function, Op, Relation, suggestion};
use crate::formats::mathml::as_number;
use crate::formats::system::{Equation, Role, Variable, differentiate, slope};
use crate::formats::text::Position;
use crate::formats::units::Unit;
use crate::model::{Constraint, Error, START_TIME};

/// The product rule squares the size of an expression.
const MAX_DIFFERENTIATED: usize = 500;

/// The functions that are operators of ours, under MATLAB's names.
pub(super) fn operators<'a>() -> impl Iterator<Item = (&'a str, Op)> {
    Op::NAMED.iter().filter_map(|&(name, op)| match name {
        "trunc" => Some(("fix", op)),
        "ln" => Some(("log", op)),
        "if" | "pow" | "ceiling" | "quotient" | "factorial" | "delay" | "initialevent" => None,
        _ => Some((name, op)),
    })
}

/// The functions that spell an infix operator.
const SPELT: &[(&str, &str)] = &[
    ("plus", "+"),
    ("minus", "-"),
    ("times", "*"),
    ("mtimes", "*"),
    ("rdivide", "/"),
    ("mrdivide", "/"),
    ("eq", "=="),
    ("isequal", "=="),
    ("ne", "~="),
    ("lt", "<"),
    ("le", "<="),
    ("gt", ">"),
    ("ge", ">="),
    ("and", "&&"),
    ("or", "||"),
];

const RECIPROCALS: &[(&str, &str)] =
    &[("sec", "cos"), ("csc", "sin"), ("cot", "tan"), ("sech", "cosh"), ("csch", "sinh"), ("coth", "tanh")];

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(own, _)| *own == name).map(|(_, entry)| *entry)
}

impl<'t> Scope<'t> {
    pub fn call(&mut self, position: Position, name: &str, arguments: &'t Arguments<'t>) -> Result<Value, Error> {
        match (name, &arguments.listed[..], &arguments.named[..]) {
            _ if self.member(name).is_some() => {
                Err(self.refusal(position, format!("`{name}` is indexed like an array, and arrays are not supported")))
            }
            ("delay", [signal, lag], _) => self.delay(position, signal, lag, arguments),
            ("value", [quantity, unit, conversion @ ..], []) => self.in_unit(position, quantity, unit, conversion),
            (_, listed, named) => {
                let operands = listed.iter().map(|node| self.value(node)).collect::<Result<_, _>>()?;
                let value = self.function(position, name, operands)?;
                named.first().map_or(Ok(value), |(option, node)| {
                    Err(self.error(node.position, format!("`{name}` has no option `{option:.40}`")))
                })
            }
        }
    }

    fn function(&mut self, position: Position, name: &str, mut operands: Vec<Value>) -> Result<Value, Error> {
        let count = operands.len();
        if let Some((_, op)) = operators().find(|(own, _)| *own == name) {
            let wanted = if op.accepts(2) { 2 } else { 1 };
            let miscounted = || Err(format!("`{name}` takes {wanted} argument{}", if wanted == 1 { "" } else { "s" }));
            let mut value = self.placed(position, if count == wanted { apply(op, operands) } else { miscounted() })?;
            if matches!(op, Op::Min | Op::Max | Op::Mod) {
                value.expr = self.as_in_matlab(position, value.expr)?;
            }
            return Ok(value);
        }
        if let (Some(inverse), 1) = (find(RECIPROCALS, name), count) {
            return Ok(self.function(position, inverse, operands)?.map(|expr| Expr::from(1.0) / expr));
        }
        let (last, first) = (operands.pop(), operands.pop());
        match (name, first, last, find(SPELT, name), constant(name)) {
            (_, None, None, _, Some(constant)) => Ok(constant),
            ("der", None, Some(only), ..) => self.derivative(position, only),
            ("integ", None, Some(only), ..) => Ok(self.integral(position, only)),
            ("double", None, Some(only), ..) => Ok(only.real()),
            ("logical", None, Some(only), ..) => Ok(only.logical()),
            ("not", None, Some(only), ..) => Ok(only.logical().map(|expr| !expr)),
            ("uminus", None, Some(only), ..) => Ok(only.negated()),
            ("power" | "mpower", Some(base), Some(exponent), ..) if count == 2 => self.power(position, base, exponent),
            (_, Some(left), Some(right), Some(operator), _) if count == 2 => {
                self.placed(position, left.infix(operator, right))
            }
            _ => {
                let near = suggestion(name, operators().map(|(name, _)| name));
                let plural = if count == 1 { "" } else { "s" };
                let message = format!("the function `{name:.40}` of {count} argument{plural} is not supported{near}");
                Err(self.refusal(position, message))
            }
        }
    }

    /// In MATLAB, `min` and `max` pass over NaN, and `mod(a, 0)` is `a`.
    fn as_in_matlab(&mut self, position: Position, call: Expr) -> Result<Expr, Error> {
        let mut result = call.clone();
        match (&call, call.arguments()) {
            (Expr::Call(Op::Int32, _), [inner]) => {
                return Ok(Expr::call(Op::Int32, [self.as_in_matlab(position, inner.clone())?]));
            }
            (Expr::Call(Op::Mod, _), [a, b]) => match self.constant_value(position, b)? {
                Some(0.0) => result = a.clone(),
                Some(_) => {}
                None => {
                    result = Expr::call(Op::If, [b.clone().compare(Relation::Equal, 0.0.into()), a.clone(), result])
                }
            },
            (_, [a, b]) => {
                for (one, other) in [(a, b), (b, a)] {
                    result = match self.constant_value(position, one)? {
                        Some(number) if number.is_nan() => return Ok(other.clone()),
                        None if *one != Expr::Time => {
                            let is_number = one.clone().compare(Relation::LessOrEqual, f64::INFINITY.into());
                            Expr::call(Op::If, [is_number, result, other.clone()])
                        }
                        _ => result,
                    };
                }
            }
            _ => {}
        }
        self.charge(position, &result).map(|()| result)
    }

    /// The value of an expression, if it reads only parameters.
    fn constant_value(&mut self, position: Position, expr: &Expr) -> Result<Option<f64>, Error> {
        let is_constant = expr.walk().all(|part| match part {
            Expr::Name(name) => self.member(name).is_some_and(|member| member.class == Class::Parameter),
            other => !matches!(other, Expr::Time | Expr::Call(Op::Edge | Op::InitialEvent, _)),
        });
        is_constant.then(|| self.evaluate(position, Value::constant(expr.clone()))).transpose()
    }

    /// `value(quantity, 'unit')`, or with `'affine'` or `'linear'`.
    fn in_unit(
        &mut self,
        position: Position,
        quantity: &'t Node<'t>,
        unit: &Node,
        conversion: &[Node],
    ) -> Result<Value, Error> {
        let (unit, offset) = self.unit(unit)?;
        let member = match &quantity.form {
            Form::Path(path) if path.len() == 1 => self.member(path[0]),
            _ => None,
        };
        let own_offset = member.map(|member| self.declared(member)).transpose()?.map_or(0.0, |own| own.offset);
        let (before, after) = match conversion {
            [] | [Node { form: Form::Text("affine"), .. }] if member.is_none_or(|member| !member.is_relative) => {
                (0.0, offset)
            }
            [] | [Node { form: Form::Text("affine" | "linear"), .. }] => (own_offset, 0.0),
            _ => return Err(self.error(position, "the third argument of `value` is `'affine'` or `'linear'`")),
        };
        let converted = shifted(self.value(quantity)?, -before).converted(&unit, Variability::Constant);
        let value = shifted(self.placed(position, converted)?, -after);
        Ok(Value { unit: Unit::ONE, variability: value.variability.min(Variability::Continuous), ..value })
    }

    /// `delay(signal, lag, History = before)`, which is `before`, or 0, until `lag` after the start.
    fn delay(
        &mut self,
        position: Position,
        signal: &'t Node<'t>,
        lag: &'t Node<'t>,
        options: &'t Arguments<'t>,
    ) -> Result<Value, Error> {
        if let Some((name, node)) = options.named.iter().find(|(name, _)| !["History", "MaximumDelay"].contains(name)) {
            return Err(self.error(node.position, format!("`delay` has no option `{name:.40}`")));
        }
        let history = options.get("History").map_or(Ok(Value::constant(0.0.into())), |node| self.value(node))?;
        let lag = self.value(lag)?.converted(&Unit::second(), Variability::Constant);
        let lag = self.placed(position, lag)?.expr;
        self.charge(position, &lag)?;
        if let Some(node) = options.get("MaximumDelay") {
            let most = self.value(node)?.converted(&Unit::second(), Variability::Constant);
            let most = self.evaluate(node.position, self.placed(node.position, most)?)?;
            let holds = lag.clone().compare(Relation::LessOrEqual, most.into());
            let message = format!("the delay is longer than its `MaximumDelay` of {} s", Exact(most));
            self.constraints.push((position, Constraint { holds, message, is_fatal: true, is_initial: false }));
        }
        self.reads_start = true;
        let early = Expr::Time.compare(Relation::LessOrEqual, Expr::name(START_TIME) + lag.clone());
        let early = Value { expr: early, unit: Unit::ONE, kind: Type::Logical, variability: Variability::Continuous };
        let delayed = self.value(signal)?.real().map(|signal| Expr::call(Op::Delay, [signal, lag]));
        self.placed(position, Value::choice(vec![early], vec![history, delayed]))
    }

    fn hidden_state(&mut self, position: Position, name: &str) {
        let place = self.source.place_of(position);
        self.system.variables.push(Variable {
            name: name.into(),
            initial: Some(0.0.into()),
            role: Role::Unknown,
            place,
        });
    }

    fn integral(&mut self, position: Position, integrand: Value) -> Value {
        let name = format!("integ({})", self.system.equations.len() + 1);
        self.hidden_state(position, &name);
        let Value { expr, unit, .. } = integrand.real();
        self.system.equations.push(Equation::new(Expr::Name(slope(&name)), expr, self.source.place_of(position)));
        let unit = unit.times(&Unit::second());
        Value { expr: Expr::Name(name), unit, kind: Type::Real, variability: Variability::Continuous }
    }

    pub fn derivative(&mut self, position: Position, value: Value) -> Result<Value, Error> {
        let Value { expr, unit, .. } = value.real();
        if expr.walk().count() > MAX_DIFFERENTIATED {
            let message = format!("`der` of an expression is limited to {MAX_DIFFERENTIATED} parts");
            return Err(self.refusal(position, message));
        }
        let derivative = differentiate(&expr, &mut |name| self.slope_of(position, name)).map_err(|op| {
            self.refusal(position, format!("`der` of an expression or input with `{}` is not supported", op.symbol()))
        })?;
        let expr = derivative.unwrap_or(0.0.into());
        self.charge(position, &expr)?;
        Ok(Value { expr, unit: unit.per(&Unit::second()), kind: Type::Real, variability: Variability::Derivative })
    }

    fn slope_of(&mut self, position: Position, name: &str) -> Result<Option<Expr>, Op> {
        match (self.member(name).map(|member| member.class), self.inputs.iter().find(|(own, _)| own == name)) {
            (Some(Class::Variable), _) => {}
            // An input is bound to an expression of time and parameters.
            (Some(Class::Input), Some((_, bound))) => {
                return differentiate(&as_number(bound.clone()), &mut |_| Ok(None));
            }
            (Some(_), _) => return Ok(None),
            // A derivative that is differentiated again is a state itself.
            (None, _) => self.hidden_state(position, name),
        }
        Ok(Some(Expr::Name(slope(name))))
    }
}

fn apply(op: Op, mut operands: Vec<Value>) -> Outcome {
    let is_whole = operands.iter().all(|operand| operand.kind == Type::Integer);
    let unitless = |operands: Vec<Value>| operands.into_iter().map(Value::unitless).collect::<Outcome<Vec<_>>>();
    Ok(match op {
        Op::Edge if operands[0].kind != Type::Logical => {
            return Err("`edge` takes a Boolean expression, such as `u > 0`, and this is a number".into());
        }
        Op::Edge | Op::Xor => Value::joined(op, operands.into_iter().map(Value::logical).collect()),
        Op::Int32 => operands.remove(0).unitless()?.rounded(),
        Op::Floor | Op::Ceil | Op::Trunc | Op::Round if is_whole => operands.remove(0),
        Op::Abs | Op::Min | Op::Max | Op::Rem | Op::Mod => {
            Value::arithmetic(operands, |operands| Ok(Value::joined(op, Value::alike(operands)?)))?
        }
        Op::Sign | Op::Atan2 => Value { unit: Unit::ONE, ..Value::joined(op, Value::alike(operands)?) },
        Op::Function(Function::Sqrt) => {
            Value { unit: operands[0].unit.power(0.5), ..Value::joined(op, Value::alike(operands)?) }
        }
        _ => Value::joined(op, unitless(operands)?),
    })
}
