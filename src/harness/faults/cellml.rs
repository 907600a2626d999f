//! CellML's reset cycles, with room for one flaw.

use std::hash::Hash;
use std::sync::Arc;

use super::foresight;
use crate::expr::{Expr, Op, Relation};
use crate::flow::{Compiler, Slot, System, Value};
use crate::interpreter::Outcome;
use crate::model::{self, Halt, ModelPath, Running, Section};
use crate::semantics::{Compiled, Instant, Semantics, Source};

/// The catalogue says what each does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Edges,
    NotAtStart,
    OnlyFromBelow,
    JumpIsCrossing,
    TouchMissed,
    AllApplied,
    OneOrderForAll,
    OneByOne,
    OneCycle,
}

#[derive(Clone, Debug)]
struct Reset {
    name: Arc<str>,
    order: i64,
    variable: Slot,
    value: Slot,
    /// Whether the test variable is below, at and above the test value.
    sides: [Slot; 3],
    /// Whether the test holds while the variable and its value move apart.
    drifts: Slot,
    /// Whether the variable is below its reset value.
    is_below: Slot,
    /// Which of `sides` held when it was last looked at.
    side: Option<usize>,
    /// The simulator has not seen the test become true.
    is_overlooked: bool,
}

const AT: Option<usize> = Some(1);
const ABOVE: Option<usize> = Some(2);

#[derive(Clone, Debug)]
pub(super) struct Resets {
    flaw: Option<Flaw>,
    resets: Vec<Reset>,
    /// The resets that the last cycle kept, if the simulator would apply them again.
    lasting: Vec<Reset>,
}

impl Semantics for Resets {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        while self.flaw != Some(Flaw::OneCycle) || !instant.has_executed() {
            instant.system.take_changed(&mut Vec::new());
            let flaw = self.flaw;
            let active: Vec<bool> = self.resets.iter_mut().map(|reset| reset.is_active(flaw, instant)).collect();
            let chosen = self.choose(&active);
            if !self.cycle(&chosen, instant)? {
                let lasts = !matches!(flaw, Some(Flaw::Edges | Flaw::AllApplied));
                self.lasting = chosen.into_iter().filter(|_| lasts).cloned().collect();
                return Ok(());
            }
            instant.check_progress(ModelPath::default, |hasher| {
                self.resets.iter().for_each(|own| own.side.hash(hasher))
            })?;
        }
        Ok(())
    }

    fn depart(&self, instant: &mut Instant) -> Running {
        let system = &*instant.system;
        let drifting = self.lasting.iter().find(|own| system.is_true(own.drifts) && !system.has_stopped(own.is_below));
        drifting.map_or(Ok(()), |reset| Err(Halt::new(Outcome::Zeno, format!("`{}` never stops", reset.name))))
    }
}

impl Resets {
    fn choose(&self, active: &[bool]) -> Vec<&Reset> {
        let active = || self.resets.iter().zip(active).filter(|(_, is_active)| **is_active).map(|(reset, _)| reset);
        let competes = |own: &Reset, other: &Reset| match self.flaw {
            Some(Flaw::AllApplied) => false,
            Some(Flaw::OneOrderForAll) => true,
            _ => own.variable == other.variable,
        };
        active().filter(|own| !active().any(|other| competes(own, other) && other.order < own.order)).collect()
    }

    /// Applies these resets; `true` if that leaves any variable changed.
    fn cycle(&self, chosen: &[&Reset], instant: &mut Instant) -> Running<bool> {
        let before: Vec<Value> = chosen.iter().map(|reset| instant.system.get(reset.variable)).collect();
        let mut rounds = chosen.to_vec();
        match self.flaw {
            Some(Flaw::OneByOne) => rounds.chunks(1).try_for_each(|one| apply(one, instant))?,
            Some(Flaw::AllApplied) => {
                // The resets of one variable take turns, in rising order.
                let turn = |own: &&Reset| {
                    chosen.iter().filter(|other| other.variable == own.variable && other.order < own.order).count()
                };
                rounds.sort_by_key(turn);
                rounds.chunk_by(|a, b| turn(a) == turn(b)).try_for_each(|round| apply(round, instant))?;
            }
            _ => apply(chosen, instant)?,
        }
        Ok(chosen.iter().zip(before).any(|(reset, before)| instant.system.get(reset.variable).differs(before)))
    }

    pub fn compile(source: &Source, resets: &[model::Reset], flaw: Option<Flaw>) -> Compiled<Self> {
        let mut compiler = Compiler::new(source.continuous, &source.target);
        let compile = |reset: &model::Reset| {
            let test = |relation| reset.test_variable.clone().compare(relation, reset.test_value.clone());
            let differs = |relation| Expr::name(&reset.variable).compare(relation, reset.reset_value.clone());
            let apart = Expr::call(Op::Or, [Relation::Less, Relation::Greater].map(differs));
            Reset {
                name: reset.name.as_str().into(),
                order: reset.order,
                variable: compiler.variable(&reset.variable),
                value: compiler.value(&reset.reset_value, &ModelPath::new(Section::Resets)),
                sides: [Relation::Less, Relation::Equal, Relation::Greater]
                    .map(|own| compiler.watch(&test(own), &ModelPath::new(Section::Resets))),
                drifts: compiler.watch(
                    &Expr::call(Op::If, [test(Relation::Equal), apart, Expr::Bool(false)]),
                    &ModelPath::new(Section::Resets),
                ),
                is_below: compiler.value(&differs(Relation::Less), &ModelPath::new(Section::Resets)),
                side: None,
                is_overlooked: false,
            }
        };
        let resets = resets.iter().map(compile).collect();
        Ok((Self { flaw, resets, lasting: Vec::new() }, compiler.finish()?))
    }
}

/// Applies, together, those resets that change their variable.
fn apply(resets: &[&Reset], instant: &mut Instant) -> Running {
    let system = &*instant.system;
    let changing = resets.iter().filter(|reset| system.get(reset.value).differs(system.get(reset.variable)));
    let changes: Vec<_> = changing.map(|own| (&own.name, vec![(own.variable, system.get(own.value))])).collect();
    changes.iter().try_for_each(|(_, change)| instant.check_overflow(change[0].0, change[0].1, ModelPath::default))?;
    if changes.is_empty() {
        return Ok(());
    }
    instant.next_position();
    instant.execute(&changes)
}

impl Reset {
    fn side(&self, system: &System) -> Option<usize> {
        self.sides.iter().position(|side| system.is_true(*side))
    }

    fn is_active(&mut self, flaw: Option<Flaw>, instant: &Instant) -> bool {
        let now = self.side(instant.system);
        let before = std::mem::replace(&mut self.side, now);
        if now == AT && before != AT {
            let turns_back = || foresight::just_after(instant.system).is_ok_and(|after| self.side(&after) == before);
            self.is_overlooked = match flaw {
                Some(Flaw::NotAtStart) => instant.is_start,
                Some(Flaw::OnlyFromBelow) => before == ABOVE,
                Some(Flaw::TouchMissed) => !instant.has_executed() && turns_back(),
                _ => false,
            };
        }
        match flaw {
            Some(Flaw::Edges) => now == AT && before != AT,
            Some(Flaw::JumpIsCrossing) => now == AT || now.zip(before).is_some_and(|(a, b)| a.abs_diff(b) == 2),
            _ => now == AT && !self.is_overlooked,
        }
    }
}
