//! Whether a model is a fair question: it has a solution, rests on no convention, and is well-conditioned.

use super::generate;
use crate::expr::{Expr, Function, Op};
use crate::harness::case::Tier;
use crate::harness::validation::judge::judge;
use crate::harness::validation::reference::Reference;
use crate::harness::validation::{Answer, Tolerances, Verdict};
use crate::interpreter::{Settings, Trace};
use crate::model::{Assignments, Concern, Dialect, Discrete, LOCAL_TIME, Mode, Model};
use crate::semantics::Entry;

/// A model with more orders of executions is slow to judge, and lets most wrong answers pass.
const MOST_ORDERS: usize = 24;
/// Two instants are at least this part of the run apart.
const LEAST_DISTANCE: f64 = 2e-3;
/// Values stay below this, so that no large one hides an error in a small one.
const LARGEST_VALUE: f64 = 500.0;
/// A model may magnify a small change by this much before it reaches the tolerances.
const MAGNIFICATION: f64 = 100.0;
/// Counts a hybrid model's transitions. No expression can spell it.
const ENTRIES: &str = "(entries)";

/// A model that a simulator may be judged on.
pub(super) struct Specimen {
    pub reference: Reference,
    pub tier: Tier,
}

impl Specimen {
    /// With `hard`, a model may rest on an exact coincidence or a touch, and is then of the robustness tier.
    pub fn new(model: &Model, tolerances: Tolerances, hard: bool) -> Option<Self> {
        let settings = generate::settings();
        let quick = model.allowed_within_phases(&settings, MOST_ORDERS);
        if !quick.complete || !quick.traces.iter().all(|trace| is_tame(trace, &settings)) || maps_own_target(model) {
            return None;
        }
        let reference = Reference::new(model, &settings, tolerances).ok()?;
        let is_delicate =
            quick.traces.iter().flat_map(|trace| &trace.warnings).any(|warning| !warning.is(Concern::Tie));
        if !is_delicate && is_stable(&reference) {
            return Some(Self { reference, tier: Tier::Semantics });
        }
        // What a hybrid model does at a coincidence or a touch is a convention.
        let is_required = model.dialect() != Dialect::Pydstool && !rounds(model);
        (hard && is_required && reference.has_solution()).then_some(Self { reference, tier: Tier::Robustness })
    }
}

/// `int32` of a half is exact, but no simulator has the half exactly.
fn rounds(model: &Model) -> bool {
    let Discrete::Clauses { clauses, .. } = &model.discrete else { return false };
    let assignments = clauses.iter().flat_map(|clause| &clause.branches).flat_map(|branch| &branch.assign);
    assignments.into_iter().any(|(_, value)| value.uses(Op::Int32))
}

/// The run succeeds with moderate values, and its instants are well apart. None has executions in both phases,
/// whose order is a convention.
fn is_tame(trace: &Trace, settings: &Settings) -> bool {
    let executions: Vec<&Entry> = trace.executions().collect();
    let least = LEAST_DISTANCE * settings.end;
    let is_clear = |pair: &[&Entry]| match pair[1].time - pair[0].time {
        0.0 => pair[0].phase == pair[1].phase,
        distance => distance > least,
    };
    trace.outcome.is_success()
        && !trace.values.is_empty()
        && trace.values.values().flatten().all(|value| value.abs() < LARGEST_VALUE)
        && trace.warnings.iter().all(|warning| !warning.is(Concern::Rounding))
        && executions.windows(2).all(is_clear)
        && executions.last().is_none_or(|last| last.time < settings.end - least)
}

/// That one assignment of a transition reads the old value of another's variable is a convention.
fn maps_own_target(model: &Model) -> bool {
    let Discrete::Modes(modes) = &model.discrete else { return false };
    let reads_another = |map: &Assignments| {
        map.iter().any(|(own, value)| value.names().any(|read| read != own && map.iter().any(|(name, _)| name == read)))
    };
    let of_events = modes.iter().flat_map(|mode| &mode.events).map(|event| &event.assign);
    of_events.chain(modes.iter().flat_map(|mode| &mode.timeout).map(|timeout| &timeout.assign)).any(reads_another)
}

/// Whether the answer still passes when the model is moved, either way, as a solver's errors would move it.
fn is_stable(reference: &Reference) -> bool {
    let size = (reference.tolerances.relative.min(reference.tolerances.time) / MAGNIFICATION).clamp(1e-10, 1e-6);
    let settings = Settings { curve: false, ..reference.settings.clone() };
    [size, -size].into_iter().all(|size| {
        let moved =
            Nudge::new(&reference.model, size).model(&reference.model).allowed_within_phases(&settings, MOST_ORDERS);
        moved.traces.iter().all(|trace| judge(reference, &Answer::from(trace)).verdict == Verdict::Pass)
    })
}

/// Moves each threshold of the flow, and each delay, by an amount of its own. What is written the same moves the
/// same, since any simulator finds that at one time; every other coincidence comes apart.
struct Nudge {
    size: f64,
    flowing: Vec<String>,
    seen: Vec<Expr>,
}

impl Nudge {
    fn new(model: &Model, size: f64) -> Self {
        let of_modes = model.innermost_modes().into_iter().flatten().flat_map(|(_, mode)| mode.rates.keys());
        let flowing = model.rates.keys().chain(of_modes).cloned().chain([LOCAL_TIME.into()]).collect();
        Self { size, flowing, seen: Vec::new() }
    }

    /// From `size` to twice that. Square roots of different numbers seldom add up to one another.
    fn amount(&mut self, part: &Expr) -> Expr {
        let rank = self.seen.iter().position(|own| own == part).unwrap_or_else(|| {
            self.seen.push(part.clone());
            self.seen.len() - 1
        });
        (self.size * (1.0 + libm::sqrt(7.3 * (rank + 1) as f64).fract())).into()
    }

    fn moves(&self, expr: &Expr) -> bool {
        expr.walk().any(|part| *part == Expr::Time)
            || expr.names().any(|name| self.flowing.iter().any(|own| own == name))
    }

    fn thresholds(&mut self, expr: &mut Expr) {
        *expr = expr.rewrite(&mut |part| match &part {
            Expr::Call(op @ Op::Compare(_), sides) if self.moves(&part) => {
                Expr::call(*op, [sides[0].clone(), sides[1].clone() + self.amount(&part)])
            }
            Expr::Call(Op::Int32, value) => Expr::call(Op::Int32, [value[0].clone() + self.amount(&part)]),
            _ => part,
        });
    }

    fn scale(&mut self, expr: &mut Expr) {
        let factor = Expr::from(1.0) + self.amount(expr);
        self.thresholds(expr);
        *expr = expr.clone() * factor;
    }

    fn model(mut self, model: &Model) -> Model {
        let mut model = model.clone();
        model.rates.values_mut().for_each(|rate| self.thresholds(rate));
        match &mut model.discrete {
            Discrete::Events(events) => {
                for event in events {
                    self.thresholds(&mut event.trigger);
                    event.delay.iter_mut().for_each(|delay| self.scale(delay));
                }
            }
            Discrete::Resets(resets) => {
                for reset in resets {
                    let gap = reset.test_variable.clone() - reset.test_value.clone();
                    if self.moves(&gap) {
                        reset.test_value = reset.test_value.clone() + self.amount(&gap);
                    }
                }
            }
            Discrete::Clauses { clauses, .. } => {
                for branch in clauses.iter_mut().flat_map(|clause| &mut clause.branches) {
                    self.thresholds(&mut branch.when);
                    branch.assign.iter_mut().for_each(|(_, value)| self.thresholds(value));
                }
            }
            Discrete::Modes(modes) => {
                modes.iter_mut().for_each(|mode| self.mode(mode));
                model.variables.insert(ENTRIES.into(), 1.0.into());
            }
        }
        model
    }

    /// Each surface moves by itself, and again at every transition, so that no mode is entered on one unnoticed.
    fn mode(&mut self, mode: &mut Mode) {
        let count = || (ENTRIES.to_owned(), Expr::name(ENTRIES) + 1.0.into());
        for event in &mut mode.events {
            let shift = self.amount(&Expr::name(&event.name)) * Expr::name(ENTRIES).apply(Function::Sqrt);
            event.zero = event.zero.clone() + shift;
            event.assign.extend(event.goto.is_some().then(count));
        }
        if let Some(timeout) = &mut mode.timeout {
            timeout.after.iter_mut().for_each(|after| self.scale(after));
            timeout.assign.push(count());
        }
    }
}
