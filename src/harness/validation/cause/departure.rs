//! The first thing that another run's events do differently, and the reference's account of it.

use super::super::judge::samples::gap;
use super::super::judge::short;
use super::super::reference::Reference;
use super::account::Account;
use crate::expr::{Op, Relation};
use crate::interpreter::Trace;
use crate::model::{Concern, Dialect, Discrete, Model, ModelPath, Section};
use crate::semantics::{Action, Change, Entry};

/// The most assignments of an execution that are spelt out.
const MOST_CHANGES: usize = 4;

pub(super) enum Departure<'t> {
    /// This execution of the reference is missing or late.
    Missing(&'t Entry),
    /// It assigns other values.
    Different(&'t Entry),
    /// The event executes at this time, and should not.
    Extra(String, f64),
}

impl<'t> Departure<'t> {
    pub fn between(reference: &Reference, trace: &'t Trace, other: &Trace) -> Option<Self> {
        let (own, others): (Vec<&Entry>, Vec<&Entry>) = (trace.executions().collect(), other.executions().collect());
        let (window, relative) = (reference.window(), reference.tolerances.relative);
        let is_same = |a: &Change, b: &Change| gap(a.after, b.after) <= relative * a.after.abs().max(a.before.abs());
        let mut rest = &others[..];
        for instant in own.chunk_by(|a, b| a.time == b.time) {
            let time = instant[0].time;
            if let Some(early) = rest.first().filter(|first| first.time < time - window) {
                return Some(Self::Extra(early.name.to_string(), early.time));
            }
            // Instants may be closer together than the window.
            let until = rest.first().map(|first| first.time).filter(|first| *first <= time + window);
            let (near, later) = rest.split_at(rest.partition_point(|entry| Some(entry.time) <= until));
            let (mut near, mut different) = (near.to_vec(), None);
            for entry in instant {
                let Some(index) = near.iter().position(|other| other.name == entry.name) else {
                    return Some(Self::Missing(entry));
                };
                let [changes, others] = [entry, near.remove(index)].map(|own| own.changes().unwrap_or_default());
                if !changes.iter().zip(others).all(|(a, b)| is_same(a, b)) {
                    different = different.or(Some(Self::Different(entry)));
                }
            }
            let extra = near.first().map(|entry| Self::Extra(entry.name.to_string(), entry.time));
            if let Some(departure) = extra.or(different) {
                return Some(departure);
            }
            rest = later;
        }
        rest.first().map(|entry| Self::Extra(entry.name.to_string(), entry.time))
    }

    pub fn account(&self, reference: &Reference, trace: &Trace, evidence: String, is_confirmed: bool) -> Account {
        let (event, time) = match self {
            Self::Missing(entry) | Self::Different(entry) => (&*entry.name, entry.time),
            Self::Extra(name, time) => (name.as_str(), *time),
        };
        let explained = explanations(trace, event, time + reference.window());
        let (path, trigger) = written(&reference.model, event).unzip();
        let is_equality = matches!(&reference.model.discrete, Discrete::Events(events)
            if events.iter().any(|own| own.name == event && own.trigger.uses(Op::Compare(Relation::Equal))));
        let quoted = format!("`{event}`");
        let is_brief = trace.warnings.iter().any(|own| own.is(Concern::BriefTrigger) && own.message.contains(&quoted));
        let cites = |wanted: &str| explained.iter().map(|(rule, _)| *rule).find(|rule| *rule == wanted);
        let rule = match self {
            Self::Missing(_) if is_equality && cites("sbml.trigger-edge").is_some() => Some("comparison.equality"),
            Self::Missing(_) if is_brief => Some("comparison.every-root"),
            Self::Missing(_) => {
                cites("sbml.persistence").or(cites("sbml.delay")).or(explained.first().map(|own| own.0))
            }
            Self::Different(_) => cites("sbml.priority").or(explained.last().map(|own| own.0)),
            Self::Extra(..) => cites("sbml.persistence").or(cites("sbml.initial-value")),
        };
        let has_run =
            trace.executions().any(|own| &*own.name == event && (own.time - time).abs() <= reference.window());
        let should = match self {
            Self::Missing(entry) | Self::Different(entry) => {
                format!("execute at t = {}{}", short(time), assignments(entry))
            }
            Self::Extra(..) if has_run => format!("not execute again at t = {}", short(time)),
            Self::Extra(..) => format!("not execute at t = {}", short(time)),
        };
        let is_told = !matches!(self, Self::Extra(..)) || rule.is_some();
        Account {
            event: event.into(),
            label: reference.original.as_ref().and_then(|own| own.labels.get(event)?.clone()),
            place: path.and_then(|path| reference.model.place(&path)),
            trigger,
            time,
            should,
            reasons: explained.iter().filter(|_| is_told).map(|(_, reason)| reason.to_string()).collect(),
            rule: rule.unwrap_or(firing_rule(reference.model.dialect())),
            evidence,
            is_confirmed,
        }
    }
}

/// The rule that says when an event of this dialect fires.
fn firing_rule(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Sbml => "sbml.trigger-edge",
        Dialect::Cellml => "cellml.active-while-equal",
        Dialect::Simscape => "simscape.edge",
        Dialect::Pydstool => "pydstool.direction",
    }
}

/// The time at which an execution was triggered.
pub(super) fn trigger_time(trace: &Trace, execution: &Entry) -> f64 {
    let lateness = |entry: &Entry| match entry.action {
        Action::Scheduled(due) if entry.name == execution.name => Some((due - execution.time).abs()),
        _ => None,
    };
    // The execution's time is the due time, but for rounding.
    let is_its = |entry: &&Entry| lateness(entry).is_some_and(|late| late <= 1e-12 * execution.time.abs());
    trace.log.iter().find(is_its).map_or(execution.time, |entry| entry.time)
}

/// The rule and reason for each step of the event's latest story up to `until`, from its trigger on.
fn explanations<'t>(trace: &'t Trace, event: &str, until: f64) -> Vec<(&'static str, &'t str)> {
    let own: Vec<&Entry> = trace.log.iter().filter(|entry| &*entry.name == event && entry.time <= until).collect();
    let Some(last) = own.last() else { return Vec::new() };
    let from = if last.changes().is_some() { trigger_time(trace, last) } else { last.time };
    let reasons = own.iter().filter(|entry| entry.time == from || entry.time == last.time).filter_map(|entry| {
        let Action::Explained { rule, reason } = &entry.action else { return None };
        Some((*rule, reason.as_str()))
    });
    reasons.collect::<indexmap::IndexSet<_>>().into_iter().take(MOST_CHANGES).collect()
}

fn assignments(entry: &Entry) -> String {
    let changes = entry.changes().unwrap_or_default();
    let each =
        changes.iter().map(|own| format!("`{}` from {} to {}", own.variable, short(own.before), short(own.after)));
    let mut each: Vec<String> = each.take(MOST_CHANGES).collect();
    each.extend((changes.len() > MOST_CHANGES).then(|| format!("{} more", changes.len() - MOST_CHANGES)));
    if each.is_empty() { String::new() } else { format!(", and take {}", each.join(", ")) }
}

/// An event's path in the model, and its condition.
fn written(model: &Model, name: &str) -> Option<(ModelPath, String)> {
    match &model.discrete {
        Discrete::Events(events) => {
            let index = events.iter().position(|event| event.name == name)?;
            Some((Section::Events.at(index), events[index].trigger.to_string()))
        }
        Discrete::Resets(resets) => {
            let index = resets.iter().position(|reset| reset.name == name)?;
            Some((
                Section::Resets.at(index),
                format!("{} == {}", resets[index].test_variable, resets[index].test_value),
            ))
        }
        Discrete::Clauses { clauses, .. } => clauses.iter().enumerate().find_map(|(index, clause)| {
            let branch = clause.branches.iter().find(|branch| branch.name == name)?;
            Some((Section::Clauses.at(index), branch.when.to_string()))
        }),
        Discrete::Modes(_) => None,
    }
}
