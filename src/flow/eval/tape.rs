//! What to evaluate between two instants: only nodes that move, and only in the branches taken.

use std::sync::OnceLock;

use super::ball::Ball;
use super::node::{Kind, Node, Slot, TIME};
use super::program::Program;
use super::value::Value;
use crate::flow::tolerances::ARMED;

/// The operations that give some results, in order.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Tape {
    pub nodes: Vec<(Slot, Node)>,
    /// The flowing variables that they read: the index of each in the state, and its slot.
    pub inputs: Vec<(usize, Slot)>,
    /// What they read that is constant between instants, in order.
    pub fixed: Vec<Slot>,
    /// Whether any is more than a polynomial.
    pub is_nonlinear: bool,
    pub reads_time: bool,
    /// What `Probe::measure` adds to each node, if anything.
    pub offsets: Vec<f64>,
}

impl Tape {
    pub fn new(program: &Program, values: &[f64], results: impl IntoIterator<Item = Slot>) -> Self {
        Self::through(program, Some(values), results, |slot| program.links.moving[slot])
    }

    /// The same, for the nodes that `vary`. Without `values` to choose by, it has every branch.
    pub fn through(
        program: &Program,
        values: Option<&[f64]>,
        results: impl IntoIterator<Item = Slot>,
        vary: impl Fn(usize) -> bool,
    ) -> Self {
        let mut tape = Self::default();
        for slot in needed(program, values, results, &vary) {
            match program.nodes[slot as usize] {
                _ if !vary(slot as usize) => tape.fixed.push(slot),
                _ if slot == TIME => tape.reads_time = true,
                Node { kind: Kind::Given, .. } => tape.inputs.extend(program.state_index(slot).map(|at| (at, slot))),
                node => tape.nodes.push((slot, node)),
            }
        }
        // Nodes that do not read each other become neighbours, so that a processor overlaps them.
        tape.nodes.sort_unstable_by_key(|(slot, node)| (program.links.depth[*slot as usize], node.kind, *slot));
        tape.fixed.sort_unstable();
        tape.is_nonlinear = tape.nodes.iter().any(|(_, node)| node.is_nonlinear());
        tape
    }

    /// The first node that is singular within the noise of its operands, where `get` gives the value of each.
    pub fn singular(&self, get: impl Fn(Slot) -> Value) -> Option<Slot> {
        let ball = |slot: Slot| {
            let Value { number, noise, .. } = get(slot);
            Ball::new(
                number,
                if self.fixed.binary_search(&slot).is_ok() { 0.0 } else { ARMED * noise + f64::MIN_POSITIVE },
            )
        };
        let is_singular = |(slot, node): &&(Slot, Node)| {
            let is_smooth = !node.is_nonlinear() || matches!(node.kind, Kind::Past(_));
            !is_smooth && node.enclosure(get(*slot).number, node.arguments.map(ball)).radius.is_infinite()
        };
        self.nodes.iter().find(is_singular).map(|(slot, _)| *slot)
    }
}

/// The nodes that these results read. The search goes on only through those that `vary`.
fn needed(
    program: &Program,
    values: Option<&[f64]>,
    results: impl IntoIterator<Item = Slot>,
    vary: impl Fn(usize) -> bool,
) -> Vec<Slot> {
    let (mut is_found, mut found) = (vec![false; program.nodes.len()], Vec::new());
    let mut waiting: Vec<Slot> = results.into_iter().collect();
    while let Some(slot) = waiting.pop() {
        if std::mem::replace(&mut is_found[slot as usize], true) {
            continue;
        }
        found.push(slot);
        match (&program.nodes[slot as usize], values) {
            _ if !vary(slot as usize) => {}
            (Node { kind: Kind::Select, arguments: [condition, then, otherwise] }, Some(values)) => {
                waiting.extend([*condition, if values[*condition as usize] != 0.0 { *then } else { *otherwise }]);
            }
            (node, _) => waiting.extend(node.operands()),
        }
    }
    found
}

/// The tapes for one choice of branches.
#[derive(Debug, Default)]
pub(in crate::flow) struct Plan {
    /// The rates, the residuals and the arguments of delays.
    pub rates: Tape,
    pub columns: Tape,
    /// The zero-crossing functions that move and matter, in order, and the tape for all their sides.
    pub watched: Vec<usize>,
    pub sides: Tape,
    each: Vec<OnceLock<Tape>>,
}

impl Plan {
    pub fn new(program: &Program, values: &[f64]) -> Self {
        let live = needed(program, Some(values), program.rates.iter().chain(&program.watched).copied(), |_| true);
        let crossings = live.into_iter().filter_map(|slot| program.crossing_of(slot));
        let mut watched: Vec<usize> = crossings.filter(|&index| program.moves(index)).collect();
        watched.sort_unstable();
        let delayed = program.delays.iter().map(|[argument, _]| *argument);
        Self {
            rates: Tape::new(program, values, program.rates.iter().copied().chain(delayed)),
            columns: Tape::new(program, values, program.columns.iter().copied()),
            sides: Tape::new(program, values, watched.iter().flat_map(|&index| program.crossings[index].sides)),
            each: vec![OnceLock::new(); program.crossings.len()],
            watched,
        }
    }

    /// The tape for the sides of one zero-crossing function.
    pub fn tape_of(&self, index: usize, program: &Program, values: &[f64]) -> &Tape {
        self.each[index].get_or_init(|| Tape::new(program, values, program.crossings[index].sides))
    }
}
