//! Changes to a hybrid model that make the reference give a faulty simulator's answer.

use super::hidden::HIDDEN;
use crate::expr::{Expr, Op, Relation};
use crate::model::{
    Assignments, Crossing, Direction, Discrete, Equations, LOCAL_TIME, Mode, Model, ModelPath, TERMINATE, Timeout,
};

/// Changes the modes of the model, and those of each nested model.
fn siblings(model: &mut Model, mut change: impl FnMut(&mut [Mode])) {
    fn descend(modes: &mut [Mode], change: &mut impl FnMut(&mut [Mode])) {
        change(modes);
        modes.iter_mut().for_each(|mode| descend(&mut mode.modes, change));
    }
    if let Discrete::Modes(modes) = &mut model.discrete {
        descend(modes, &mut change);
    }
}

pub(super) fn each(model: &mut Model, mut change: impl FnMut(&mut Mode)) {
    siblings(model, |modes| modes.iter_mut().for_each(&mut change));
}

pub(super) fn crossings(model: &mut Model, mut change: impl FnMut(&mut Crossing)) {
    each(model, |mode| mode.events.iter_mut().for_each(&mut change));
}

/// The target and the assignments of each terminal event and timeout.
fn transitions(mode: &mut Mode) -> impl Iterator<Item = (&str, &mut Assignments)> {
    let events = mode.events.iter_mut().filter_map(|event| Some((event.goto.as_deref()?, &mut event.assign)));
    events.chain(mode.timeout.iter_mut().map(|timeout| (timeout.goto.as_str(), &mut timeout.assign)))
}

fn replace(model: &mut Model, old: &Expr, new: &Expr) {
    each(model, |mode| {
        let mut parts: Vec<&mut Expr> = mode.rates.values_mut().chain(mode.definitions.values_mut()).collect();
        for Crossing { zero, assign, .. } in &mut mode.events {
            parts.extend(assign.iter_mut().map(|(_, value)| value).chain([zero]));
        }
        parts.extend(mode.timeout.iter_mut().flat_map(|timeout| &mut timeout.assign).map(|(_, value)| value));
        for expr in parts {
            *expr = expr.rewrite(&mut |part| if part == *old { new.clone() } else { part });
        }
    });
}

/// The time since the start of the run.
fn elapsed(model: &mut Model) -> Expr {
    let start = format!("{HIDDEN}start");
    model.variables.insert(start.clone(), Expr::Time);
    Expr::Time - Expr::name(start)
}

pub(super) fn local_time_runs_on(model: &mut Model) {
    let blank = Model::default();
    each(model, |mode| {
        // A table reads the local time too, which shows once it is a definition.
        mode.definitions = blank.continuous(&[(ModelPath::default(), mode)]).definitions;
        mode.table = None;
    });
    let elapsed = elapsed(model);
    replace(model, &Expr::name(LOCAL_TIME), &elapsed);
}

pub(super) fn time_restarts(model: &mut Model) {
    replace(model, &Expr::Time, &Expr::name(LOCAL_TIME));
}

/// A timeout whose time is already past never comes.
pub(super) fn timeouts_from_start(model: &mut Model) {
    let elapsed = elapsed(model);
    each(model, |mode| {
        if let Some(after) = mode.timeout.as_mut().and_then(|timeout| timeout.after.as_mut()) {
            let is_ahead = after.clone().compare(Relation::Greater, elapsed.clone());
            *after = Expr::call(Op::If, [is_ahead, after.clone() - elapsed.clone(), f64::MAX.into()]);
        }
    });
}

pub(super) fn no_timeouts(mode: &mut Mode) {
    mode.timeout.iter_mut().for_each(|timeout| timeout.after = Some(f64::MAX.into()));
}

/// An indicator is still set, since that is how a simulator knows its mode.
pub(super) fn no_state_maps(model: &mut Model) {
    let mut indicators = Vec::new();
    each(model, |mode| {
        indicators.extend(mode.domain.iter().filter(|(_, [low, high])| low == high).map(|(name, _)| name.clone()));
    });
    each(model, |mode| transitions(mode).for_each(|(_, map)| map.retain(|(name, _)| indicators.contains(name))));
}

pub(super) fn no_reentry(mode: &mut Mode) {
    let defined: Vec<String> = mode.defined().map(String::from).collect();
    for event in mode.events.iter_mut().filter(|event| event.goto.as_ref() == Some(&mode.name)) {
        event.goto = None;
        event.assign.retain(|(name, _)| !defined.contains(name));
    }
}

pub(super) fn every_event_restarts(mode: &mut Mode) {
    for event in mode.events.iter_mut().filter(|event| event.delay.is_none()) {
        event.goto.get_or_insert_with(|| mode.name.clone());
    }
}

pub(super) fn no_termination(mode: &mut Mode) {
    let timeout = mode.timeout.iter_mut().map(|timeout| &mut timeout.goto);
    for goto in mode.events.iter_mut().filter_map(|event| event.goto.as_mut()).chain(timeout) {
        if goto == TERMINATE {
            goto.clone_from(&mode.name);
        }
    }
}

/// Each mode also logs the crossings of the modes beside it.
pub(super) fn events_of_all_modes(model: &mut Model) {
    siblings(model, |modes| {
        let all: Vec<Crossing> = modes.iter().flat_map(|mode| mode.events.clone()).collect();
        for mode in modes {
            for event in &all {
                if mode.events.iter().all(|own| own.name != event.name) {
                    mode.events.push(Crossing { goto: None, assign: Vec::new(), delay: None, ..event.clone() });
                }
            }
        }
    });
}

/// A mode takes each rate that it lacks from a mode beside it.
pub(super) fn rates_carry_over(model: &mut Model) {
    let shared = model.rates.clone();
    siblings(model, |modes| {
        let all: Equations = modes.iter().flat_map(|mode| mode.rates.clone()).collect();
        for mode in modes {
            for (name, rate) in all.iter().filter(|(name, _)| !shared.contains_key(*name)) {
                if mode.defined().all(|own| own != name) {
                    mode.rates.entry(name.clone()).or_insert_with(|| rate.clone());
                }
            }
        }
    });
}

/// Each transition puts the variables that flow in its target, and that it does not map, back to their initial values.
pub(super) fn modes_start_afresh(model: &mut Model) {
    let initial = model.variables.clone();
    siblings(model, |modes| {
        let rates: Vec<_> = modes.iter().map(|mode| (mode.name.clone(), mode.rates.clone())).collect();
        for (goto, map) in modes.iter_mut().flat_map(transitions) {
            for name in rates.iter().filter(|(mode, _)| mode == goto).flat_map(|(_, rates)| rates.keys()) {
                let is_mapped = map.iter().any(|(own, _)| own == name);
                map.extend(initial.get(name).filter(|_| !is_mapped).map(|value| (name.clone(), value.clone())));
            }
        }
    });
}

/// The run starts in a new mode, the only one eligible, which leads at once to the first. Domains count for nothing.
pub(super) fn start_in_first_mode(model: &mut Model) {
    let Discrete::Modes(modes) = &mut model.discrete else { return };
    let name = format!("{HIDDEN}started");
    let only_at = |value: f64| [(name.clone(), [value.into(), value.into()])].into();
    modes.iter_mut().for_each(|mode| mode.domain = only_at(1.0));
    let (goto, assign) = (modes[0].name.clone(), vec![(name.clone(), 1.0.into())]);
    let timeout = Some(Timeout { name: name.clone(), after: Some(0.0.into()), goto, assign });
    modes.push(Mode { name: name.clone(), domain: only_at(0.0), timeout, ..Mode::default() });
    model.variables.insert(name, 0.0.into());
}

pub(super) fn either_means_rising(model: &mut Model) {
    crossings(model, |event| {
        if event.direction == Direction::Either {
            event.direction = Direction::Rising;
        }
    });
}
