//! Conditions that must hold throughout a run. What a cascade mends before it ends is no violation.

use std::sync::Arc;

use super::{Instant, Phase};
use crate::flow::{Compiler, Slot};
use crate::model::{Concern, Constraint, Halt, Model, Outcome, Running, Section};

#[derive(Clone, Debug)]
pub(super) struct Constraints(Arc<[(Slot, Constraint)]>);

impl Constraints {
    pub fn compile(model: &Model, compiler: &mut Compiler) -> Self {
        let compile = |(index, own): (usize, &Constraint)| {
            let path = Section::Constraints.at(index);
            let slot =
                if own.is_initial { compiler.value(&own.holds, &path) } else { compiler.watch(&own.holds, &path) };
            (slot, own.clone())
        };
        Self(model.constraints.iter().enumerate().map(compile).collect())
    }

    /// Called before a cascade.
    pub fn check_initial(&self, instant: &mut Instant) -> Running {
        if instant.is_start && instant.phase == Phase::At { self.check(instant, true) } else { Ok(()) }
    }

    /// Called after a cascade. The phase *just after* may have more, so it is checked on departure.
    pub fn check_at(&self, instant: &mut Instant) -> Running {
        if instant.phase == Phase::At { self.check(instant, false) } else { Ok(()) }
    }

    pub fn check_departure(&self, instant: &mut Instant) -> Running {
        self.check(instant, false)
    }

    fn check(&self, instant: &mut Instant, initial: bool) -> Running {
        for (index, (slot, constraint)) in self.0.iter().enumerate() {
            if constraint.is_initial != initial || instant.system.is_true(*slot) {
                continue;
            }
            let moment = if instant.phase == Phase::At { "at" } else { "just after" };
            let message = format!("{moment} time {}, {}", instant.now(), constraint.message);
            let path = Section::Constraints.at(index);
            if constraint.is_fatal {
                return Err(Halt::new(Outcome::InvalidModel, message).about(path));
            }
            instant.record.warn(Concern::Constraint, message, path);
        }
        Ok(())
    }
}
