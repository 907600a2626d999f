//! The built-in names.

use std::f64::consts::PI;

use super::value::{Type, Value, Variability};
use crate::expr::{Expr, Op};
use crate::formats::units::Unit;

/// What a name means if no member has it.
pub(super) fn constant(name: &str) -> Option<Value> {
    let number = |number: f64| Value::constant(number.into());
    Some(match name {
        "time" => {
            Value { expr: Expr::Time, unit: Unit::second(), kind: Type::Real, variability: Variability::Continuous }
        }
        "initialevent" => {
            Value { kind: Type::Logical, variability: Variability::Discrete, ..Value::joined(Op::InitialEvent, vec![]) }
        }
        "true" | "false" => Value::constant(Expr::Bool(name == "true")),
        "pi" => number(PI),
        "inf" | "Inf" => number(f64::INFINITY),
        "nan" | "NaN" => number(f64::NAN),
        "eps" => number(f64::EPSILON),
        _ => return None,
    })
}
