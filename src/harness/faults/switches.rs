//! Switches in rates that follow their conditions along the flow, but not across an execution.

use super::hidden::HIDDEN;
use crate::expr::{Expr, Op, Relation};
use crate::flow::{Compiler, Slot, Value};
use crate::model::{Model, ModelPath, Running, Section};
use crate::semantics::Instant;

/// A variable that stands in for a condition, and that condition.
pub(super) type Latch = (String, Expr);

/// Makes each comparison in a rate read a new variable instead.
pub(super) fn latch(model: &mut Model) -> Vec<Latch> {
    let mut latches: Vec<Latch> = Vec::new();
    for rate in model.rates.values_mut().chain(model.reactions.iter_mut().map(|reaction| &mut reaction.rate)) {
        *rate = rate.rewrite(&mut |part| {
            if !matches!(part, Expr::Call(Op::Compare(_), _)) {
                return part;
            }
            let name = format!("{HIDDEN}switch {}", latches.len());
            latches.push((name.clone(), part));
            Expr::name(name).compare(Relation::Greater, 0.5.into())
        });
    }
    model.variables.extend(latches.iter().map(|(name, _)| (name.clone(), 0.0.into())));
    latches
}

#[derive(Clone, Debug)]
pub(super) struct Switch {
    variable: Slot,
    condition: Slot,
    last: Option<bool>,
}

impl Switch {
    pub fn compile((name, condition): &Latch, compiler: &mut Compiler) -> Self {
        Self {
            variable: compiler.variable(name),
            condition: compiler.watch(condition, &ModelPath::new(Section::Rates)),
            last: None,
        }
    }

    /// Takes over a change of the condition, unless something has been executed at this instant.
    pub fn follow(&mut self, instant: &mut Instant) -> Running {
        let now = instant.system.is_true(self.condition);
        if self.last.replace(now) == Some(now) || instant.has_executed() {
            return Ok(());
        }
        instant.system.assign([(self.variable, Value::exact(now.into()))])
    }
}
