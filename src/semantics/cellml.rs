//! CellML 2.0 resets.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::constraints::Constraints;
use super::{Assignment, Compiled, Instant, Semantics, Source};
use crate::expr::{Expr, Op, Relation};
use crate::flow::{Compiler, Slot};
use crate::model::{self, Halt, Outcome, Running, Section};

#[derive(Debug)]
struct Reset {
    name: Arc<str>,
    order: i64,
    assignment: Assignment,
    /// Whether the test variable equals the test value.
    is_active: Slot,
    /// Whether, while it is active, the variable differs from the reset value or is about to.
    is_pending: Slot,
    /// One of the comparisons between the two.
    is_below: Slot,
}

#[derive(Clone, Debug)]
pub(crate) struct Cellml {
    resets: Arc<[Reset]>,
    /// The resets that the last cycle kept.
    winners: Vec<usize>,
    constraints: Constraints,
}

impl Semantics for Cellml {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        self.constraints.check_initial(instant)?;
        loop {
            // Find the active resets, and keep the lowest order for each variable.
            let winners = self.winners(instant);
            // Evaluate all the new values.
            let mut changes = Vec::new();
            for &(index, reset) in &winners {
                let [old, new] =
                    [reset.assignment.variable, reset.assignment.value].map(|slot| instant.system.get(slot));
                if new.differs(old) {
                    instant.check_overflow(reset.assignment.variable, new, || Section::Resets.at(index))?;
                    changes.push((&reset.name, vec![(reset.assignment.variable, new)]));
                } else {
                    instant.explain(&reset.name, "cellml.until-no-change", || "is active, but changes nothing".into());
                }
            }
            // Stop when a cycle changes nothing.
            if changes.is_empty() {
                self.winners = winners.iter().map(|(index, _)| *index).collect();
                return Ok(());
            }
            // Apply them all.
            instant.next_position();
            for (name, _) in &changes {
                instant.explain(name, "cellml.active-while-equal", || {
                    "is applied: its test variable equals its test value".into()
                });
                if changes.len() > 1 {
                    instant.explain(name, "cellml.simultaneous", || "reads the values from before this cycle".into());
                }
            }
            instant.execute(&changes)?;
            let first = || winners.iter().find(|(_, reset)| reset.name == *changes[0].0).map_or(0, |(index, _)| *index);
            instant.check_progress(|| Section::Resets.at(first()), |_| ())?;
        }
    }

    /// A reset that stays active while its variable and its value drift apart would be applied at every moment.
    fn depart(&self, instant: &mut Instant) -> Running {
        let drifts =
            |reset: &Reset| instant.system.is_true(reset.is_pending) && !instant.system.has_stopped(reset.is_below);
        let Some(&index) = self.winners.iter().find(|index| drifts(&self.resets[**index])) else { return Ok(()) };
        let message = format!(
            "instants accumulate at time {}: `{}` stays active while its variable and its reset value move apart",
            instant.now(),
            self.resets[index].name
        );
        Err(Halt::new(Outcome::Zeno, message).about(Section::Resets.at(index)))
    }
}

impl Cellml {
    fn winners(&self, instant: &mut Instant) -> Vec<(usize, &Reset)> {
        let mut active: Vec<_> =
            self.resets.iter().enumerate().filter(|(_, reset)| instant.system.is_true(reset.is_active)).collect();
        let mut lowest = FxHashMap::<Slot, &Reset>::default();
        for &(_, reset) in &active {
            let best = lowest.entry(reset.assignment.variable).or_insert(reset);
            *best = if reset.order < best.order { reset } else { best };
        }
        active.retain(|(_, reset)| {
            let best = lowest[&reset.assignment.variable];
            if best.order != reset.order {
                instant.explain(&reset.name, "cellml.lowest-order", || {
                    format!("is active, but `{}` has a lower order", best.name)
                });
            }
            best.order == reset.order
        });
        active
    }

    pub fn compile(source: &Source, resets: &[model::Reset]) -> Compiled<Self> {
        let mut compiler = Compiler::new(source.continuous, &source.target);
        let compile = |(index, reset): (usize, &model::Reset)| {
            let path = Section::Resets.at(index);
            let test = reset.test_variable.clone().compare(Relation::Equal, reset.test_value.clone());
            let apart = [Relation::Less, Relation::Greater]
                .map(|own| Expr::name(&reset.variable).compare(own, reset.reset_value.clone()));
            Reset {
                name: reset.name.as_str().into(),
                order: reset.order,
                assignment: Assignment {
                    variable: compiler.variable(&reset.variable),
                    value: compiler.assigned(&reset.variable, &reset.reset_value, &path),
                },
                is_active: compiler.watch(&test, &path.join("test_value")),
                is_below: compiler.value(&apart[0], &path),
                is_pending: compiler
                    .watch(&Expr::call(Op::If, [test, Expr::call(Op::Or, apart), Expr::Bool(false)]), &path),
            }
        };
        let resets = resets.iter().enumerate().map(compile).collect();
        let constraints = Constraints::compile(source.model, &mut compiler);
        Ok((Self { resets, winners: Vec::new(), constraints }, compiler.finish()?))
    }
}
