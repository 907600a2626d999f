//! Where only the convention of two phases orders two SBML executions.
//!
//! To SBML, `time >= 1` and `time > 1` turn true together, and priorities order their events. We run
//! the first in the phase *at*, before the second is seen. This module notices when that mattered.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::pool::Rank;
use super::{Instant, Source};
use crate::expr::{Expr, Op, Relation};
use crate::model::{Concern, Equations, Event, Section};

/// A trigger with its thresholds included, so that it holds a phase earlier; or, if `negated`, excluded.
pub(super) fn inclusive(trigger: &Expr, negated: bool) -> Expr {
    let Expr::Call(op, parts) = trigger else { return trigger.clone() };
    let relation = match (op, negated) {
        (Op::And | Op::Or, _) => return Expr::call(*op, parts.iter().map(|part| inclusive(part, negated))),
        (Op::Not, _) => return !inclusive(&parts[0], !negated),
        (Op::Compare(Relation::Less), false) => Relation::LessOrEqual,
        (Op::Compare(Relation::Greater), false) => Relation::GreaterOrEqual,
        (Op::Compare(Relation::LessOrEqual), true) => Relation::Less,
        (Op::Compare(Relation::GreaterOrEqual), true) => Relation::Greater,
        _ => return trigger.clone(),
    };
    Expr::Call(Op::Compare(relation), parts.clone())
}

/// An execution of the phase *at* that an execution of the next phase may have a claim to precede.
#[derive(Clone, Debug)]
struct Early {
    event: usize,
    rank: Rank,
    /// The choice that would have held it back.
    choice: Option<usize>,
}

/// The names that an event reads, itself or through definitions.
#[derive(Debug)]
struct Reads {
    in_trigger: FxHashSet<String>,
    at_trigger: FxHashSet<String>,
    at_any_time: FxHashSet<String>,
}

#[derive(Clone, Debug)]
pub(super) struct PhaseOrder {
    /// Each event, with what it reads once that is needed.
    events: Arc<[(Event, OnceLock<Reads>)]>,
    definitions: Arc<Equations>,
    is_given: bool,
    early: Vec<Early>,
    /// The events whose trigger this instant has brought to the point of turning true.
    on_verge: FxHashSet<usize>,
    /// Those of them that an early execution has taken away from there.
    forestalled: Vec<(Early, usize)>,
    /// The due executions of this instant wait for the phase *just after*.
    pub is_holding_back: bool,
}

impl PhaseOrder {
    pub fn new(events: &[Event], source: &Source) -> Self {
        let definitions = if events.len() > 1 { source.continuous.definitions.clone() } else { Equations::new() };
        let events = events.iter().map(|event| (event.clone(), OnceLock::new())).collect();
        Self {
            events,
            definitions: definitions.into(),
            is_given: source.keeps_phase_order,
            early: Vec::new(),
            on_verge: FxHashSet::default(),
            forestalled: Vec::new(),
            is_holding_back: false,
        }
    }

    pub fn begin_instant(&mut self) {
        self.early.clear();
        self.on_verge.clear();
        self.forestalled.clear();
        self.is_holding_back = false;
    }

    /// Whether this event, which is next in the phase *at*, waits. It does only in a search for other orders.
    pub fn holds_back(&mut self, event: usize, rank: Rank, instant: &mut Instant) -> bool {
        let (choice, waits) = instant.latent_choice();
        self.early.push(Early { event, rank, choice });
        self.is_holding_back = waits;
        waits
    }

    /// Notes an event that is triggered, or comes due, as the phase *just after* begins. It has no
    /// `rank` if it is not due now.
    pub fn note_late(&self, late: usize, is_new: bool, rank: Option<Rank>, instant: &mut Instant) {
        // An execution that changes a trigger is its cause, and goes first on any reading.
        if is_new && self.early.iter().any(|early| self.writes(early.event, &self.reads(late).in_trigger)) {
            return;
        }
        for early in self.early.iter().filter(|early| early.event != late) {
            let saw_its_work = is_new && self.writes(early.event, &self.reads(late).at_trigger);
            let may_go_first = rank.is_some_and(|rank| rank.may_precede(early.rank));
            if !(saw_its_work || may_go_first && self.interfere(early.event, late)) {
                continue;
            }
            self.open(early, late, instant);
        }
    }

    /// Notes a change in the inclusive form of a trigger, in the phase *at*.
    pub fn note_inclusive(&mut self, event: usize, is_on_verge: bool, after_execution: bool) {
        if is_on_verge && !after_execution {
            self.on_verge.insert(event);
        } else if !is_on_verge && self.on_verge.remove(&event) {
            self.forestalled.extend(self.early.last().map(|early| (early.clone(), event)));
        }
    }

    /// Notes the events that would have been triggered as the phase *just after* begins, but for an early execution.
    pub fn note_forestalled(&self, instant: &mut Instant) {
        self.forestalled.iter().for_each(|(early, late)| self.open(early, *late, instant));
    }

    fn open(&self, early: &Early, late: usize, instant: &mut Instant) {
        if !self.is_given {
            instant.open_choice(early.choice);
        }
        let (first, second, now) = (&self.events[early.event].0.name, &self.events[late].0.name, instant.now());
        let message = format!(
            "at time {now}, `{first}` goes before `{second}` only by the convention that `>=` and `<=` hold before `>` \
            and `<`; SBML calls them simultaneous, and --outcomes lists both results"
        );
        instant.record.warn(Concern::PhaseOrder, message, Section::Events.at(late));
    }

    fn interfere(&self, one: usize, other: usize) -> bool {
        let assigned = |event: usize| self.events[event].0.assign.iter().map(|(name, _)| name);
        self.writes(one, &self.reads(other).at_any_time)
            || self.writes(other, &self.reads(one).at_any_time)
            || assigned(one).any(|name| assigned(other).any(|own| own == name))
    }

    fn writes(&self, event: usize, names: &FxHashSet<String>) -> bool {
        self.events[event].0.assign.iter().any(|(name, _)| names.contains(name))
    }

    fn reads(&self, event: usize) -> &Reads {
        let (event, reads) = &self.events[event];
        reads.get_or_init(|| {
            let values = || event.assign.iter().map(|(_, value)| value);
            let early = event.delay.iter().chain(values().filter(|_| event.use_trigger_time_values));
            let cancels = (!event.persistent).then_some(&event.trigger);
            let all = values().chain(&event.priority).chain(event.scale.values()).chain(cancels);
            Reads {
                in_trigger: self.reach(vec![&event.trigger]),
                at_trigger: self.reach(early.collect()),
                at_any_time: self.reach(all.collect()),
            }
        })
    }

    fn reach<'e>(&'e self, mut waiting: Vec<&'e Expr>) -> FxHashSet<String> {
        let mut reached = FxHashSet::default();
        while let Some(next) = waiting.pop() {
            let new = next.names().filter(|name| reached.insert(name.to_string()));
            waiting.extend(new.filter_map(|name| self.definitions.get(name)));
        }
        reached
    }
}
