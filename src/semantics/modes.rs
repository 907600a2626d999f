//! A hybrid model compiled for `pydstool`: one program for each innermost mode.

use std::sync::Arc;

use super::{Assignment, Source};
use crate::expr::{Expr, Op, Relation};
use crate::flow::{Compiler, Program, Slot};
use crate::model::{self, Direction, ENTRY_TIME, Located, ModelPath, Running};

/// An innermost mode, with the modes around it.
#[derive(Debug)]
pub(super) struct Leaf {
    /// `outer.inner`.
    pub name: Arc<str>,
    /// Outermost first.
    pub modes: Vec<Mode>,
    pub program: Arc<Program>,
    /// For each variable, where it is stored and what expressions read for it.
    pub variables: Vec<Assignment>,
    pub entry_time: Slot,
    /// The assignments of every event with a delay, in any mode, since a pulse may arrive in this one.
    pub pulses: Vec<Vec<Assignment>>,
}

#[derive(Debug)]
pub(super) struct Mode {
    pub name: String,
    pub path: ModelPath,
    pub domain: Vec<Bound>,
    /// The active events.
    pub events: Vec<Event>,
    pub timeout: Option<(Option<Slot>, Transition)>,
}

/// One variable's domain.
#[derive(Debug)]
pub(super) struct Bound {
    pub variable: String,
    pub ends: [Slot; 2],
    /// Its value and whether that is outside, once the mode's definitions apply.
    pub value: Slot,
    pub is_outside: Slot,
    /// Its value before they do.
    pub stored: Slot,
}

#[derive(Debug)]
pub(super) struct Event {
    pub sign: Slot,
    /// The sign that it fires on reaching; `None` for either.
    pub direction: Option<f64>,
    pub start_time: Option<Slot>,
    /// Its delay, and its index among the pulses.
    pub pulse: Option<(Slot, usize)>,
    pub transition: Transition,
}

#[derive(Debug)]
pub(super) struct Transition {
    pub name: Arc<str>,
    pub path: ModelPath,
    pub goto: Option<String>,
    pub assignments: Vec<Assignment>,
}

pub(super) fn compile(source: &Source) -> Running<Vec<Leaf>> {
    let chains = source.model.innermost_modes();
    let mut pulses = Vec::new();
    for (path, event) in chains.iter().flatten().flat_map(events_of).filter(|(_, event)| event.delay.is_some()) {
        if !pulses.iter().any(|(known, _)| *known == path) {
            pulses.push((path, event));
        }
    }
    let compile = |chain: &Vec<Located>| {
        let flat = source.model.continuous(chain);
        let mut compiler = Compiler::new(&flat, &source.target);
        let names: Vec<&str> = chain.iter().map(|(_, mode)| mode.name.as_str()).collect();
        let visible = flat.variables.keys().filter(|name| *name != ENTRY_TIME);
        Ok(Leaf {
            name: names.join(".").into(),
            modes: chain.iter().map(|mode| Mode::compile(mode, &flat, &pulses, &mut compiler)).collect(),
            variables: Assignment::compile(
                &visible.map(|name| (name.clone(), Expr::name(name))).collect(),
                &mut compiler,
                &ModelPath::default(),
            ),
            entry_time: compiler.variable(ENTRY_TIME),
            pulses: pulses
                .iter()
                .map(|(path, event)| Assignment::compile(&event.assign, &mut compiler, path))
                .collect(),
            program: compiler.finish()?,
        })
    };
    chains.iter().map(compile).collect()
}

fn events_of<'m>((path, mode): &Located<'m>) -> impl Iterator<Item = (ModelPath, &'m model::Crossing)> {
    mode.events
        .iter()
        .enumerate()
        .filter(|(_, event)| event.active)
        .map(move |(index, event)| (path.join("events").join(index), event))
}

impl Mode {
    fn compile(
        located: &Located,
        flat: &model::Model,
        pulses: &[(ModelPath, &model::Crossing)],
        compiler: &mut Compiler,
    ) -> Self {
        let (path, mode) = located;
        let bound = |(name, ends): (&String, &[Expr; 2])| {
            let path = path.join("domain").join(name);
            let past = [(Relation::Less, 0), (Relation::Greater, 1)]
                .map(|(own, end)| Expr::name(name).compare(own, ends[end].clone()));
            let value = compiler.value(&Expr::name(name), &path);
            Bound {
                variable: name.clone(),
                ends: ends.each_ref().map(|end| compiler.value(end, &path)),
                value,
                is_outside: compiler.watch(&Expr::call(Op::Or, past), &path),
                stored: if flat.variables.contains_key(name) { compiler.variable(name) } else { value },
            }
        };
        let domain = mode.domain.iter().map(bound).collect();
        let event = |(path, event): (ModelPath, &model::Crossing)| {
            let pulse = event.delay.as_ref().zip(pulses.iter().position(|(known, _)| *known == path));
            let assignments =
                if pulse.is_some() { Vec::new() } else { Assignment::compile(&event.assign, compiler, &path) };
            Event {
                sign: compiler.watch_sign(&event.zero, &path.join("zero")),
                direction: match event.direction {
                    Direction::Rising => Some(1.0),
                    Direction::Falling => Some(-1.0),
                    Direction::Either => None,
                },
                start_time: event.start_time.as_ref().map(|time| compiler.value(time, &path)),
                pulse: pulse.map(|(delay, index)| (compiler.value(delay, &path), index)),
                transition: Transition {
                    name: event.name.as_str().into(),
                    path,
                    goto: event.goto.clone(),
                    assignments,
                },
            }
        };
        let events = events_of(located).map(event).collect();
        let timeout = mode.timeout.as_ref().map(|timeout| {
            let path = path.join("timeout");
            let after = timeout.after.as_ref().map(|after| compiler.value(after, &path));
            let assignments = Assignment::compile(&timeout.assign, compiler, &path);
            (
                after,
                Transition { name: timeout.name.as_str().into(), path, goto: Some(timeout.goto.clone()), assignments },
            )
        });
        Self { name: mode.name.clone(), path: path.clone(), domain, events, timeout }
    }
}
