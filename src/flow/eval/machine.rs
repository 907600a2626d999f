//! The values of a program's nodes at an instant, each with its noise, and the signs that it holds.

use std::sync::Arc;

use super::node::{Kind, Node, Now, Slot, TIME};
use super::program::{Program, Role};
use super::sign::{Sign, SignState};
use super::tape::{Plan, Tape};
use super::value::{Value, rounding, same, toss};
use crate::flow::history::History;
use crate::flow::lanes::each;
use crate::flow::tolerances::{ERROR_MARGIN, ERROR_SAMPLES, NOTABLE_ERROR};

#[derive(Clone, Debug)]
pub(in crate::flow) struct Machine {
    pub program: Arc<Program>,
    pub values: Vec<f64>,
    pub noise: Vec<f64>,
    rests: Vec<f64>,
    /// The errors of each value, and its fresh noise.
    errors: Vec<([f64; ERROR_SAMPLES], f64)>,
    pub states: Vec<SignState>,
    pub history: History,
    pub plan: Arc<Plan>,
    /// Observed nodes that have changed.
    pub changed: Vec<Slot>,
    /// A residual has changed since the algebraic variables were solved for.
    pub unsolved: bool,
    /// The values of all nodes when the equations last held, if that was in this instant.
    pub when_solved: Vec<f64>,
    /// A node that others read between instants has changed since the departure signs were taken.
    pub redirected: bool,
    plan_is_stale: bool,
    rounds_at_random: bool,
    /// One bit for each node that must be evaluated again.
    stale: Vec<u64>,
}

impl Machine {
    pub fn new(program: Arc<Program>, start: f64, rounds_at_random: bool) -> Self {
        let count = program.nodes.len();
        let mut machine = Self {
            values: vec![0.0; count],
            noise: vec![0.0; count],
            rests: vec![0.0; count],
            errors: vec![Default::default(); count],
            states: vec![SignState::default(); program.crossings.len()],
            history: History::new(start),
            plan: Arc::default(),
            changed: Vec::new(),
            unsolved: true,
            when_solved: Vec::new(),
            redirected: true,
            plan_is_stale: true,
            rounds_at_random,
            stale: vec![0; count.div_ceil(64)],
            program,
        };
        for &(slot, number) in &machine.program.clone().constants {
            machine.set(slot, Value::new(number, rounding(number)));
        }
        (0..count).for_each(|slot| machine.touch(slot as Slot));
        machine
    }

    /// A copy to `restore`. It leaves out the history, which is long and which an instant only reads.
    pub fn checkpoint(&mut self) -> Self {
        let history = std::mem::replace(&mut self.history, History::new(0.0));
        let copy = self.clone();
        self.history = history;
        copy
    }

    pub fn restore(&mut self, mut checkpoint: Self) {
        std::mem::swap(&mut self.history, &mut checkpoint.history);
        *self = checkpoint;
    }

    pub fn get(&self, slot: Slot) -> Value {
        let index = slot as usize;
        let (errors, fresh) = self.errors[index];
        Value { number: self.values[index], noise: self.noise[index], rest: self.rests[index], errors, fresh }
    }

    /// Stores a value, and tells nothing that reads it.
    pub fn set(&mut self, slot: Slot, value: Value) {
        let index = slot as usize;
        (self.values[index], self.noise[index], self.rests[index]) = (value.number, value.noise, value.rest);
        self.errors[index] = (value.errors, value.fresh);
    }

    /// Stores a value. What reads it is out of date until `propagate`.
    pub fn put(&mut self, slot: Slot, value: Value) {
        let (index, old) = (slot as usize, self.get(slot));
        let moved = !same(old.number, value.number);
        self.set(slot, value);
        if !moved && (old.noise, old.rest, old.errors) == (value.noise, value.rest, value.errors) {
            return;
        }
        let links = &self.program.links;
        for &user in links.users(index) {
            self.stale[user as usize / 64] |= 1 << (user % 64);
            let node = &self.program.nodes[user as usize];
            let is_branch = node.kind == Kind::Select && node.arguments[0] == slot;
            self.plan_is_stale |= moved && is_branch && links.planned[user as usize];
        }
        if moved {
            self.unsolved |= links.constraining[index];
            self.redirected |= links.steering[index];
            self.changed.extend(links.observed[index].then_some(slot));
        }
    }

    /// Evaluates a tape from the variables as they are, with every sign held.
    pub fn evaluate(&mut self, tape: &Tape) {
        tape.nodes.iter().for_each(|(slot, node)| self.set(*slot, self.compute(node).moving()));
    }

    #[inline(always)]
    fn compute(&self, node: &Node) -> Value {
        let operands = node.read(&self.values);
        node.compensate(
            node.measure(operands, node.read(&self.noise), self.now()),
            operands,
            node.read(&self.noise),
            node.read(&self.rests),
        )
    }

    /// Gives a node's value the errors of its operands, with their signs, and new ones for the rest of its noise.
    fn carry_errors(&self, node: &Node, value: Value) -> Value {
        if value.noise == 0.0 && node.operands().iter().all(|&slot| self.errors[slot as usize] == Default::default()) {
            return value;
        }
        let partials = node.partials(value.number, node.read(&self.values), self.now());
        let operands = || partials.into_iter().zip(node.arguments).filter(|(partial, _)| !partial.is_zero());
        let inherited: f64 = operands().map(|(partial, slot)| partial.times(self.noise[slot as usize]).abs()).sum();
        let Value { mut errors, mut fresh, .. } = Value::new(value.number, (value.noise - inherited).max(0.0));
        for (partial, slot) in operands() {
            let operand = self.get(slot);
            errors = each(|sample| errors[sample] + partial.times(operand.errors[sample]));
            fresh += partial.times(operand.fresh).abs();
        }
        Value { errors, fresh, ..value }
    }

    /// A result that has lost its digits, like `1 - exp(-1e-12)`, would be the same in every pass. This moves it as far
    /// as rounding its operands another way would.
    #[inline(always)]
    fn expose_cancellation(&self, node: &Node, value: Value) -> Value {
        let notable = NOTABLE_ERROR * value.number.abs();
        if !self.rounds_at_random || value.noise <= notable || value.less(Value::default()).may_be_zero() {
            return value;
        }
        let rounded = node.arguments.map(|slot| {
            let Value { number, noise, rest, .. } = self.get(slot);
            let is_compensated = matches!(node.kind, Kind::Add | Kind::Subtract) && (rest != 0.0 || slot == TIME);
            if is_compensated { 0.0 } else { noise.min(rounding(number)) }
        });
        let shift = node.measure(node.read(&self.values), rounded, self.now()).noise / ERROR_MARGIN;
        let signed = if toss(value.number.to_bits()) { shift } else { -shift };
        if shift > notable { value.moved_to(value.number + signed).with_rest(0.0) } else { value }
    }

    pub fn now(&self) -> Now<'_> {
        (self.values[TIME as usize], &self.history)
    }

    /// The flowing variable with this index in the state.
    pub fn state(&self, index: usize) -> Value {
        self.get(self.program.flowing[index])
    }

    /// The same for all nodes that move, in the branches not taken too.
    pub fn evaluate_all(&mut self) {
        self.evaluate(&Tape::new(&self.program, &self.values, self.program.links.exposed.iter().copied()));
    }

    pub fn touch(&mut self, slot: Slot) {
        self.stale[slot as usize / 64] |= 1 << (slot % 64);
    }

    /// Evaluates all that is out of date, and nothing else. Only here do signs follow their functions.
    pub fn propagate(&mut self) {
        for word in 0..self.stale.len() {
            while self.stale[word] != 0 {
                let slot = word * 64 + self.stale[word].trailing_zeros() as usize;
                self.stale[word] &= self.stale[word] - 1;
                let node = self.program.nodes[slot];
                let value = match node.kind {
                    Kind::Given => continue,
                    Kind::Sign => Value::exact(self.classify(node.arguments[2] as usize).number()),
                    _ => {
                        let (value, is_storable) = (self.compute(&node), self.program.links.storable[slot]);
                        self.expose_cancellation(
                            &node,
                            if is_storable { self.carry_errors(&node, value) } else { value },
                        )
                    }
                };
                self.put(slot as Slot, value);
            }
        }
    }

    /// A sign holds until a side changes. Then it is zero if the difference is within rounding of zero.
    fn classify(&mut self, index: usize) -> Sign {
        let [a, b] = self.sides(index);
        if self.states[index].sides.is_some_and(|[old_a, old_b]| !a.differs(old_a) && !b.differs(old_b)) {
            return self.sign(index);
        }
        let (difference, at_root) = (a.less(b).number, a.less(b).may_be_zero());
        let residual = if at_root { difference.abs() } else { 0.0 };
        self.states[index] = SignState { sides: Some([a, b]), at_root, residual, ..SignState::default() };
        self.redirected |= at_root;
        if at_root { Sign::Zero } else { Sign::of(difference) }
    }

    pub fn sides(&self, index: usize) -> [Value; 2] {
        self.program.crossings[index].sides.map(|side| self.get(side))
    }

    /// The value of a zero-crossing function.
    pub fn difference(&self, index: usize) -> Value {
        let [a, b] = self.sides(index);
        a.less(b)
    }

    /// Whether a function that is at a root would still be with this `size`, at which floats cannot tell its side.
    /// On a kink either side is right.
    pub fn is_still_at_root(&self, index: usize, size: f64) -> bool {
        let state = &self.states[index];
        state.at_root
            && !self.program.is_algebraic_kink(index)
            && state.is_near_zero(self.difference(index).moved_to(size))
    }

    pub fn role(&self, index: usize) -> Role {
        self.program.crossings[index].role
    }

    /// The sign that a zero-crossing function holds.
    pub fn sign(&self, index: usize) -> Sign {
        Sign::of(self.values[self.program.crossings[index].sign as usize])
    }

    pub fn hold(&mut self, index: usize, sign: Sign) {
        self.put(self.program.crossings[index].sign, Value::exact(sign.number()));
    }

    pub fn tape_of(&self, index: usize) -> &Tape {
        self.plan.tape_of(index, &self.program, &self.values)
    }

    pub fn refresh_plan(&mut self) {
        if std::mem::take(&mut self.plan_is_stale) {
            self.plan = Arc::new(Plan::new(&self.program, &self.values));
        }
    }
}
