//! A model's equations in flat form: a list of nodes, each reading only earlier ones.

use std::sync::Arc;

use super::node::{Kind, Node, Slot, TIME};
use super::source::{Part, Source};

/// Why a zero-crossing function is watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::flow) enum Role {
    /// A delay passes a discontinuity in its history.
    Propagated,
    /// `abs`, `min` or `max` changes branch.
    Kink,
    /// A comparison, or a step of `floor` and the like.
    Switch,
}

/// A zero-crossing function: the difference between two nodes, whose sign is held between instants.
#[derive(Clone, Debug)]
pub(in crate::flow) struct ZeroCrossing {
    pub sides: [Slot; 2],
    pub sign: Slot,
    pub role: Role,
    pub source: Source,
}

/// A reaction that fires at random.
#[derive(Clone, Debug)]
pub(in crate::flow) struct Channel {
    pub name: String,
    pub propensity: Slot,
    /// Each variable that it changes, and the amount.
    pub changes: Vec<(Slot, Slot)>,
}

/// Compiled equations. All programs of one model number its variables alike.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(in crate::flow) nodes: Vec<Node>,
    pub(in crate::flow) constants: Vec<(Slot, f64)>,
    /// The name of each variable; its slot is its index plus one.
    pub(in crate::flow) variables: Vec<Arc<str>>,
    /// The state, which changes between instants: the variables with a rate, in order, then the algebraic ones.
    pub(in crate::flow) flowing: Vec<Slot>,
    /// For each of those, its rate or residual.
    pub(in crate::flow) rates: Vec<Slot>,
    /// How many of them have a rate.
    pub(in crate::flow) differential: usize,
    pub(in crate::flow) channels: Vec<Channel>,
    /// If propensities flow: the variable that their sum runs down, and its sign.
    pub(in crate::flow) hazard: Option<[Slot; 2]>,
    pub(in crate::flow) crossings: Vec<ZeroCrossing>,
    /// The argument and the lag of each `delay`.
    pub(in crate::flow) delays: Vec<[Slot; 2]>,
    /// The nodes whose zero-crossing functions must be watched, besides the rates.
    pub(in crate::flow) watched: Vec<Slot>,
    pub(in crate::flow) columns: Vec<Slot>,
    /// Each variable that an event may assign, and a node whose value goes into it.
    pub(in crate::flow) assignments: Vec<[Slot; 2]>,
    pub(in crate::flow) parts: Vec<Part>,
    /// For each rate or residual, the index of its part.
    pub(in crate::flow) rate_parts: Vec<usize>,
    pub(in crate::flow) links: Links,
}

/// What follows from the nodes.
#[derive(Debug, Default)]
pub(in crate::flow) struct Links {
    /// Whether a node changes between instants.
    pub moving: Vec<bool>,
    /// Whether it does so by reading a flowing variable.
    pub carried: Vec<bool>,
    /// Whether it reads an algebraic variable, even through a sign.
    pub implicit: Vec<bool>,
    /// The length of the longest chain of nodes that ends in it.
    pub depth: Vec<u32>,
    /// The nodes that a flow leaves out of date: those that read a moving one.
    pub exposed: Vec<Slot>,
    /// Whether a residual reads it.
    pub constraining: Vec<bool>,
    /// Whether it is a rate, or a moving node reads it.
    pub steering: Vec<bool>,
    /// Whether such a node depends on it.
    pub switching: Vec<bool>,
    /// Whether a choice made here can change what is evaluated between instants.
    pub planned: Vec<bool>,
    /// Whether the event logic is told when it changes.
    pub observed: Vec<bool>,
    /// Whether a value that an event may store depends on it.
    pub storable: Vec<bool>,
    /// Whether it lies on a loop through the flow.
    pub in_feedback: Vec<bool>,
    users: Vec<Slot>,
    first_user: Vec<usize>,
}

impl Links {
    pub fn users(&self, slot: usize) -> &[Slot] {
        &self.users[self.first_user[slot]..self.first_user[slot + 1]]
    }
}

impl Program {
    pub(super) fn link(&mut self, observed: &[Slot]) {
        let count = self.nodes.len();
        let marked = |slots: &[Slot]| {
            let mut marks = vec![false; count];
            slots.iter().for_each(|&slot| marks[slot as usize] = true);
            marks
        };
        let mut links = Links {
            moving: marked(&self.flowing),
            carried: marked(&self.flowing),
            implicit: marked(&self.flowing[self.differential..]),
            depth: vec![0; count],
            constraining: marked(&self.rates[self.differential..]),
            steering: marked(&self.rates),
            switching: marked(&self.rates),
            observed: marked(observed),
            storable: marked(&self.assignments.iter().map(|[_, value]| *value).collect::<Vec<_>>()),
            in_feedback: self.in_feedback(),
            first_user: vec![0; count + 1],
            ..Links::default()
        };
        links.moving[TIME as usize] = true;
        links.planned = links.moving.clone();
        for (slot, node) in self.nodes.iter().enumerate() {
            let operands = || node.operands().iter().map(|&operand| operand as usize);
            if operands().any(|operand| links.moving[operand]) {
                links.exposed.push(slot as Slot);
                links.moving[slot] = !node.is_held();
                links.carried[slot] = !node.is_held() && operands().any(|operand| links.carried[operand]);
            }
            links.depth[slot] = operands().map(|operand| 1 + links.depth[operand]).max().unwrap_or(0);
            links.implicit[slot] |= operands().any(|operand| links.implicit[operand]);
            links.planned[slot] |= operands().any(|operand| links.planned[operand]);
            operands().for_each(|operand| links.first_user[operand] += 1);
        }
        (1..=count).for_each(|slot| links.first_user[slot] += links.first_user[slot - 1]);
        links.users = vec![0; links.first_user[count]];
        for (slot, node) in self.nodes.iter().enumerate().rev() {
            for operand in node.operands().iter().map(|&operand| operand as usize) {
                links.first_user[operand] -= 1;
                links.users[links.first_user[operand]] = slot as Slot;
                links.constraining[operand] |= links.constraining[slot];
                links.storable[operand] |= links.storable[slot];
                links.steering[operand] |= links.moving[slot];
                links.switching[operand] |= links.moving[slot] || links.switching[slot];
            }
        }
        self.links = links;
    }

    /// The nodes that values can reach from the state, and that can reach it, through operations and assignments.
    fn in_feedback(&self) -> Vec<bool> {
        let mut edges: Vec<[Slot; 2]> = self.assignments.clone();
        for (slot, node) in (0..).zip(&self.nodes).filter(|(_, node)| !self.assignments.is_empty() && !node.is_held()) {
            edges.extend(node.operands().iter().map(|&operand| [slot, operand]));
        }
        let mut reached = |mut waiting: Vec<Slot>, from: usize| {
            edges.sort_unstable_by_key(|edge| edge[from]);
            let mut marks = vec![false; self.nodes.len()];
            while let Some(slot) = waiting.pop() {
                if !std::mem::replace(&mut marks[slot as usize], true) {
                    let own = edges[edges.partition_point(|edge| edge[from] < slot)..].iter();
                    waiting.extend(own.take_while(|edge| edge[from] == slot).map(|edge| edge[1 - from]));
                }
            }
            marks
        };
        let (measures, acts) =
            (reached(self.flowing.clone(), 1), reached([&self.flowing[..], &self.rates].concat(), 0));
        measures.into_iter().zip(acts).map(|(measures, acts)| measures && acts).collect()
    }

    pub(in crate::flow) fn name(&self, variable: Slot) -> &Arc<str> {
        &self.variables[variable as usize - 1]
    }

    /// Where a variable is in the state, if it flows.
    pub(in crate::flow) fn state_index(&self, variable: Slot) -> Option<usize> {
        let (differential, algebraic) = self.flowing.split_at(self.differential);
        let among_algebraic = || Some(self.differential + algebraic.iter().position(|own| *own == variable)?);
        differential.binary_search(&variable).ok().or_else(among_algebraic)
    }

    pub(in crate::flow) fn has_algebraic(&self) -> bool {
        self.flowing.len() > self.differential
    }

    /// Whether a zero-crossing function changes between instants.
    pub(in crate::flow) fn moves(&self, crossing: usize) -> bool {
        self.crossings[crossing].sides.iter().any(|&side| self.links.moving[side as usize])
    }

    /// Whether it reads a flowing variable.
    pub(in crate::flow) fn is_carried(&self, crossing: usize) -> bool {
        self.crossings[crossing].sides.iter().any(|&side| self.links.carried[side as usize])
    }

    /// Whether it only chooses the branch of `abs`, `min` or `max`, in an algebraic equation.
    pub(in crate::flow) fn is_algebraic_kink(&self, crossing: usize) -> bool {
        let sign = self.crossings[crossing].sign as usize;
        let chooses = |&user: &Slot| matches!(self.nodes[user as usize].kind, Kind::Max | Kind::Min);
        self.links.constraining[sign] && self.links.users(sign).iter().all(chooses)
    }

    /// The zero-crossing function whose sign is in this slot.
    pub(in crate::flow) fn crossing_of(&self, sign: Slot) -> Option<usize> {
        let node = &self.nodes[sign as usize];
        (node.kind == Kind::Sign).then_some(node.arguments[2] as usize)
    }
}
