//! Turn a valid model's expressions into a program. Equal parts become one node, and every
//! comparison, step and kink gets a zero-crossing function.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::node::{Kind, Node, Slot, TIME};
use super::program::{Channel, Program, Role, ZeroCrossing};
use super::source::Part;
use crate::expr::{Expr, Function, Op, Relation};
use crate::model::{Halt, Model, ModelPath, Outcome, Running, Section};

/// Delays within delays multiply a model's size, so there are limits on both.
const MAX_NODES: usize = 4_000_000;
const MAX_NESTED_DELAYS: usize = 16;

/// The time at which names are read: now, or at or before the start, where a variable is its initial value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum When {
    Now,
    Initially(Slot),
}

/// What all programs of one run have in common.
pub(crate) struct Target<'a> {
    pub columns: &'a [String],
    /// Reactions fire at random, and are no part of the rates.
    pub stochastic: bool,
    /// The value of each variable at the start.
    pub initial: &'a [f64],
}

pub(crate) struct Compiler<'a> {
    model: &'a Model,
    /// The algebraic variables' values at the start; empty while these are being sought.
    initial: &'a [f64],
    program: Program,
    observed: Vec<Slot>,
    shared: FxHashMap<Node, Slot>,
    numbers: FxHashMap<u64, Slot>,
    /// The slot and the part of each name.
    names: FxHashMap<(&'a str, When), (Slot, usize)>,
    /// The part that is being compiled, and the nodes of its latest operation.
    part: usize,
    operation: Vec<Slot>,
    nested_delays: usize,
    too_large: bool,
}

impl<'a> Compiler<'a> {
    fn empty(model: &'a Model, initial: &'a [f64]) -> Self {
        let variables: Vec<Arc<str>> = model.variables.keys().map(|name| name.as_str().into()).collect();
        let nodes = vec![Node { kind: Kind::Given, arguments: [TIME; 3] }; variables.len() + 1];
        Self {
            model,
            initial,
            program: Program { nodes, variables, parts: vec![Part::default()], ..Program::default() },
            observed: Vec::new(),
            shared: FxHashMap::default(),
            numbers: FxHashMap::default(),
            names: FxHashMap::default(),
            part: 0,
            operation: Vec::new(),
            nested_delays: 0,
            too_large: false,
        }
    }

    /// Compiles the equations of `model`, which comes from `Model::continuous`.
    pub fn new(model: &'a Model, target: &Target<'a>) -> Self {
        let mut compiler = Self::empty(model, target.initial);
        for name in model.definitions.keys() {
            let slot = compiler.name(name, When::Now);
            compiler.program.watched.push(slot);
        }
        // For each variable its rate, and the parts that add up to that.
        let mut rates = vec![(None, Vec::new()); model.variables.len() + 1];
        for (name, rate) in model.rates.iter().filter(|(_, rate)| **rate != Expr::Number(0.0)) {
            let rate = compiler.value(rate, &model.path_of(Section::Rates, name));
            rates[compiler.variable(name) as usize] = (Some(rate), vec![compiler.part]);
        }
        for (index, reaction) in model.reactions.iter().enumerate() {
            let propensity = compiler.value(&reaction.rate, &Section::Reactions.at(index).join("rate"));
            let changes: Vec<_> = reaction
                .changes
                .iter()
                .map(|(name, by)| (compiler.variable(name), compiler.expr(by, When::Now)))
                .collect();
            if target.stochastic {
                compiler.program.watched.push(propensity);
                compiler.program.channels.push(Channel { name: reaction.name.clone(), propensity, changes });
                continue;
            }
            for (variable, amount) in changes {
                let (rate, parts) = &mut rates[variable as usize];
                *rate = Some(compiler.accumulate(*rate, amount, propensity));
                parts.push(compiler.part);
            }
        }
        for (variable, (rate, reads)) in (0..).zip(rates) {
            let Some(rate) = rate else { continue };
            let name = compiler.program.name(variable);
            let section = if model.rates.contains_key(&**name) { Section::Rates } else { Section::Variables };
            compiler.begin(model.path_of(section, name)).reads = reads;
            compiler.add_to_state(compiler.program.flowing.len(), variable, rate);
        }
        compiler.program.differential = compiler.program.flowing.len();
        compiler.residuals(When::Now);
        compiler.hazard();
        compiler.begin(ModelPath::default());
        compiler.program.columns = target.columns.iter().map(|name| compiler.name(name, When::Now)).collect();
        compiler
    }

    /// A program whose columns are the initial values, given the algebraic variables that it solves for.
    pub(in crate::flow) fn initial(model: &'a Model) -> Running<Arc<Program>> {
        let mut compiler = Self::empty(model, &[]);
        let start = When::Initially(TIME);
        compiler.residuals(start);
        compiler.program.columns = model.variables.values().map(|value| compiler.expr(value, start)).collect();
        compiler.finish()
    }

    /// If a propensity flows, adds a variable that their sum runs down. A reaction fires when it reaches zero.
    fn hazard(&mut self) {
        let propensities: Vec<Slot> = self.program.channels.iter().map(|channel| channel.propensity).collect();
        if propensities.is_empty() {
            return;
        }
        self.program.link(&[]);
        if propensities.iter().any(|&slot| self.program.links.moving[slot as usize]) {
            let (zero, hazard) = (self.number(0.0), self.push(Node { kind: Kind::Given, arguments: [TIME; 3] }));
            let rate = propensities.into_iter().fold(zero, |sum, term| self.node(Kind::Subtract, &[sum, term]));
            self.begin(ModelPath::new(Section::Reactions));
            let sign = self.sign(hazard, zero, Role::Kink, &Expr::name("the wait for a reaction"));
            self.add_to_state(self.program.differential, hazard, rate);
            let program = &mut self.program;
            program.watched.push(sign);
            (program.differential, program.hazard) = (program.differential + 1, Some([hazard, sign]));
        }
    }

    fn residuals(&mut self, when: When) {
        for (name, residual) in &self.model.algebraic {
            self.begin(Section::Algebraic.at(name));
            let residual = self.expr(residual, when);
            self.add_to_state(self.program.flowing.len(), self.variable(name), residual);
        }
    }

    fn add_to_state(&mut self, index: usize, variable: Slot, rate: Slot) {
        self.program.flowing.insert(index, variable);
        self.program.rates.insert(index, rate);
        self.program.rate_parts.insert(index, self.part);
    }

    /// Begins a new part, at this path.
    fn begin(&mut self, path: ModelPath) -> &mut Part {
        self.part = self.program.parts.len();
        self.program.parts.push_mut(Part { path, ..Part::default() })
    }

    pub fn finish(mut self) -> Running<Arc<Program>> {
        if self.too_large {
            let limits = format!("{MAX_NODES} operations, {} delays or {MAX_NESTED_DELAYS} nested ones", u16::MAX);
            return Err(Halt::new(Outcome::InvalidModel, format!("the model is past the limit of {limits}")));
        }
        self.program.link(&self.observed);
        Ok(Arc::new(self.program))
    }

    /// Where the variable of this name is stored.
    pub fn variable(&self, name: &str) -> Slot {
        self.model.variables.get_index_of(name).map_or(TIME, |index| index as Slot + 1)
    }

    /// An expression that is read only at instants.
    pub fn value(&mut self, expr: &Expr, path: &ModelPath) -> Slot {
        self.begin(path.clone());
        self.expr(expr, When::Now)
    }

    /// As `value`, for one that is assigned to this variable.
    pub fn assigned(&mut self, name: &str, expr: &Expr, path: &ModelPath) -> Slot {
        let slot = self.value(expr, path);
        self.program.assignments.push([self.variable(name), slot]);
        slot
    }

    /// As `value`, and `System::take_changed` reports its changes.
    pub fn observe(&mut self, expr: &Expr, path: &ModelPath) -> Slot {
        let slot = self.value(expr, path);
        self.observed.push(slot);
        slot
    }

    /// As `observe`, and each root of its zero-crossing functions is an instant.
    pub fn watch(&mut self, expr: &Expr, path: &ModelPath) -> Slot {
        let slot = self.observe(expr, path);
        self.program.watched.push(slot);
        slot
    }

    /// As `watch`, for the sign of `expr`: -1, 0, 1 or NaN.
    pub fn watch_sign(&mut self, expr: &Expr, path: &ModelPath) -> Slot {
        self.watch(&Expr::call(Op::Sign, [expr.clone()]), path)
    }

    fn push(&mut self, node: Node) -> Slot {
        self.too_large |= self.program.nodes.len() > MAX_NODES;
        self.program.nodes.push(node);
        self.program.nodes.len() as Slot - 1
    }

    fn node(&mut self, kind: Kind, operands: &[Slot]) -> Slot {
        let mut node = Node { kind, arguments: [TIME; 3] };
        node.arguments[..operands.len()].copy_from_slice(operands);
        let slot = self.shared.get(&node).copied().unwrap_or_else(|| {
            let slot = self.push(node);
            self.shared.insert(node, slot);
            slot
        });
        self.operation.push(slot);
        slot
    }

    fn number(&mut self, value: f64) -> Slot {
        self.numbers.get(&value.to_bits()).copied().unwrap_or_else(|| {
            let slot = self.push(Node { kind: Kind::Given, arguments: [TIME; 3] });
            self.numbers.insert(value.to_bits(), slot);
            self.program.constants.push((slot, value));
            slot
        })
    }

    fn is(&self, slot: Slot, value: f64) -> bool {
        self.numbers.get(&value.to_bits()) == Some(&slot)
    }

    /// Whether `size` is `abs(signed)`.
    fn is_size_of(&self, size: Slot, signed: Slot) -> bool {
        let Node { kind, arguments: [own, other, _] } = self.program.nodes[size as usize];
        let negated = Node { kind: Kind::Negate, arguments: [signed, TIME, TIME] };
        kind == Kind::Max && own == signed && self.program.nodes[other as usize] == negated
    }

    /// `sum + amount * rate`.
    fn accumulate(&mut self, sum: Option<Slot>, amount: Slot, rate: Slot) -> Slot {
        match sum {
            Some(sum) if self.is(amount, -1.0) => self.node(Kind::Subtract, &[sum, rate]),
            _ => {
                let term = self.product(amount, rate);
                sum.map_or(term, |sum| self.node(Kind::Add, &[sum, term]))
            }
        }
    }

    fn product(&mut self, a: Slot, b: Slot) -> Slot {
        match (self.is(a, 1.0), self.is(b, 1.0)) {
            (true, _) => b,
            (_, true) => a,
            _ => self.node(Kind::Multiply, &[a, b]),
        }
    }

    /// The expression that a name stands for, or the slot that holds it.
    fn meaning(&mut self, name: &str, when: When) -> Result<(Section, &'a str, &'a Expr), Slot> {
        let model = self.model;
        let own = |section, (name, value): (&'a String, &'a Expr)| (section, name.as_str(), value);
        let defined = model.definitions.get_key_value(name).map(|found| own(Section::Definitions, found));
        let constant = || model.parameters.get_key_value(name).map(|found| own(Section::Parameters, found));
        if let Some(found) = defined.or_else(constant) {
            return Ok(found);
        }
        let slot = self.variable(name);
        match model.variables.get_key_value(name) {
            Some(found) if when != When::Now && !model.algebraic.contains_key(name) => {
                Ok(own(Section::Variables, found))
            }
            Some(_) if when != When::Now && !self.initial.is_empty() => {
                Err(self.number(self.initial[slot as usize - 1]))
            }
            _ => Err(slot),
        }
    }

    fn name(&mut self, name: &str, when: When) -> Slot {
        let wanted = match self.meaning(name, when) {
            Ok(found) => found,
            Err(slot) => return slot,
        };
        // An explicit stack, since a chain of definitions may be longer than the call stack allows.
        let (reader, mut waiting) = (self.part, vec![(wanted, false)]);
        while let Some(((section, name, value), ready)) = waiting.pop() {
            if self.names.contains_key(&(name, when)) {
                continue;
            }
            if ready || value.names().next().is_none() {
                // Most names are plain numbers, which no message is about.
                let is_plain = matches!(value, Expr::Number(_));
                self.begin(if is_plain { ModelPath::default() } else { self.model.path_of(section, name) });
                let slot = self.expr(value, when);
                self.names.insert((name, when), (slot, self.part));
            } else {
                waiting.push(((section, name, value), true));
                waiting.extend(value.names().filter_map(|read| Some((self.meaning(read, when).ok()?, false))));
            }
        }
        let (slot, part) = self.names[&(wanted.1, when)];
        self.program.parts[reader].reads.push(part);
        self.part = reader;
        slot
    }

    fn expr(&mut self, expr: &Expr, when: When) -> Slot {
        match (expr, when) {
            _ if self.too_large => TIME,
            (Expr::Number(number), _) => self.number(*number),
            (Expr::Bool(truth), _) => self.number(f64::from(u8::from(*truth))),
            (Expr::Name(name), _) => self.name(name, when),
            (Expr::Time, When::Now) => TIME,
            (Expr::Time, When::Initially(time)) => time,
            (Expr::Call(Op::Delay, arguments), _) => self.delay(arguments, when, expr),
            (Expr::Call(Op::Add, terms), _) => {
                let first = self.expr(&terms[0], when);
                terms[1..].iter().fold(first, |sum, term| {
                    let (kind, term) = match term {
                        Expr::Call(Op::Negate, inner) => (Kind::Subtract, self.expr(&inner[0], when)),
                        Expr::Number(number) if *number < 0.0 => (Kind::Subtract, self.number(-number)),
                        _ => (Kind::Add, self.expr(term, when)),
                    };
                    self.node(kind, &[sum, term])
                })
            }
            (Expr::Call(op, arguments), _) => {
                let operands: Vec<Slot> = arguments.iter().map(|argument| self.expr(argument, when)).collect();
                self.operation.clear();
                let slot = self.call(*op, &operands, expr);
                if matches!(op, Op::Divide | Op::Power | Op::Function(_) | Op::Atan2 | Op::Quotient | Op::Rem | Op::Mod)
                {
                    let part = &mut self.program.parts[self.part];
                    part.operations.push((self.operation.clone(), part.quote(expr)));
                }
                slot
            }
        }
    }

    fn call(&mut self, op: Op, operands: &[Slot], source: &Expr) -> Slot {
        let (zero, one) = (self.number(0.0), self.number(1.0));
        match (op, operands) {
            (Op::If, [pieces @ .., otherwise]) => pieces
                .chunks(2)
                .rev()
                .fold(*otherwise, |rest, piece| self.node(Kind::Select, &[piece[0], piece[1], rest])),
            (Op::Negate, &[a]) => self.node(Kind::Negate, &[a]),
            (Op::Function(function), &[a]) => self.node(Kind::Function(function), &[a]),
            (Op::Not, &[a]) => self.node(Kind::Subtract, &[one, a]),
            (Op::Sign, &[a]) => self.sign(a, zero, Role::Switch, source),
            (Op::Abs, &[a]) => {
                let (negated, kink) = (self.node(Kind::Negate, &[a]), self.sign(a, zero, Role::Kink, source));
                self.node(Kind::Max, &[a, negated, kink])
            }
            (Op::Floor | Op::Ceil | Op::Trunc | Op::Round | Op::Int32, &[a]) => self.staircase(op, a, source),
            (_, [first, rest @ ..]) => rest.iter().fold(*first, |a, &b| self.binary(op, a, b, source)),
            (_, []) => zero,
        }
    }

    fn binary(&mut self, op: Op, a: Slot, b: Slot, source: &Expr) -> Slot {
        match op {
            Op::Multiply | Op::And => self.product(a, b),
            Op::Divide | Op::Power if self.is(b, 1.0) => a,
            Op::Divide if self.is_size_of(a, b) || self.is_size_of(b, a) => {
                // This is a switch, and as a quotient it would be all noise beside its root.
                let (zero, signed) = (self.number(0.0), a.min(b));
                let sign = self.sign(signed, zero, Role::Switch, source);
                let square = self.product(sign, sign);
                self.node(Kind::Divide, &[sign, square])
            }
            Op::Divide => self.node(Kind::Divide, &[a, b]),
            // Products and a square root are far faster than a general power.
            Op::Power => match (1..=8).find(|&halves| self.is(b, 0.5 * f64::from(halves))) {
                Some(halves) => {
                    let first = if halves % 2 == 1 { self.node(Kind::Function(Function::Sqrt), &[a]) } else { a };
                    (0..(halves - 1) / 2).fold(first, |product, _| self.product(product, a))
                }
                None => self.node(Kind::Power, &[a, b]),
            },
            Op::Atan2 => {
                // The angle jumps where it passes half a turn.
                let zero = self.number(0.0);
                let cut = self.sign(a, zero, Role::Kink, source);
                self.node(Kind::Atan2, &[a, b, cut])
            }
            Op::Compare(relation) => {
                let sign = self.sign(a, b, Role::Switch, source);
                self.node(Kind::Test(relation), &[sign])
            }
            Op::Or | Op::Xor => {
                let combined = self.node(if op == Op::Or { Kind::Add } else { Kind::Subtract }, &[a, b]);
                self.node(Kind::Test(Relation::NotEqual), &[combined])
            }
            Op::Min | Op::Max => {
                let kink = self.sign(a, b, Role::Kink, source);
                self.node(if op == Op::Min { Kind::Min } else { Kind::Max }, &[a, b, kink])
            }
            Op::Quotient | Op::Rem | Op::Mod => {
                let ratio = self.binary(Op::Divide, a, b, source);
                let whole = self.staircase(if op == Op::Mod { Op::Floor } else { Op::Trunc }, ratio, source);
                let multiple = self.product(b, whole);
                if op == Op::Quotient { whole } else { self.node(Kind::Subtract, &[a, multiple]) }
            }
            _ => self.node(Kind::Add, &[a, b]),
        }
    }

    fn sign(&mut self, a: Slot, b: Slot, role: Role, source: &Expr) -> Slot {
        let sides = match self.program.nodes[a as usize] {
            Node { kind: Kind::Subtract, arguments: [left, right, _] } if self.is(b, 0.0) => [left, right],
            _ => [a, b],
        };
        let (sign, count) = (self.node(Kind::Sign, &sides), self.program.crossings.len());
        match self.program.crossings.binary_search_by_key(&sign, |own| own.sign) {
            Ok(known) => self.program.crossings[known].role = role.max(self.program.crossings[known].role),
            Err(_) => {
                self.program.nodes[sign as usize].arguments[2] = count as Slot;
                let shown = if let Expr::Call(Op::Sign, inner) = source { &inner[0] } else { source };
                let source = self.program.parts[self.part].quote(shown);
                self.program.crossings.push(ZeroCrossing { sides, sign, role, source });
            }
        }
        sign
    }

    /// A rounding function. It holds the nearest edge of a step, and watches that edge and its neighbours.
    fn staircase(&mut self, op: Op, a: Slot, source: &Expr) -> Slot {
        let (zero, half, one) = (self.number(0.0), self.number(0.5), self.number(1.0));
        if op == Op::Int32 {
            let rounded = self.staircase(Op::Round, a, source);
            let (least, most) = (self.number(i32::MIN.into()), self.number(i32::MAX.into()));
            let raised = self.node(Kind::Max, &[rounded, least, zero]);
            return self.node(Kind::Min, &[raised, most, zero]);
        }
        let shifted = if op == Op::Round { self.node(Kind::Add, &[a, half]) } else { a };
        let edge = self.node(Kind::Nearest, &[shifted]);
        let side = self.sign(shifted, edge, Role::Switch, source);
        // On an edge these say which of the two steps that meet there holds.
        let lower = match op {
            Op::Floor => self.node(Kind::Test(Relation::Less), &[side]),
            Op::Ceil => self.node(Kind::Test(Relation::LessOrEqual), &[side]),
            _ => {
                let positive = self.node(Kind::Test(Relation::Greater), &[edge]);
                let [floor, ceil] =
                    [Relation::Less, Relation::LessOrEqual].map(|own| self.node(Kind::Test(own), &[side]));
                self.node(Kind::Select, &[positive, floor, ceil])
            }
        };
        let mut value = self.node(Kind::Subtract, &[edge, lower]);
        if op == Op::Ceil {
            value = self.node(Kind::Add, &[value, one]);
        } else if op == Op::Trunc {
            let negative = self.node(Kind::Test(Relation::Less), &[value]);
            value = self.node(Kind::Add, &[value, negative]);
        }
        let [below, above] = [Kind::Subtract, Kind::Add].map(|kind| {
            let neighbour = self.node(kind, &[edge, one]);
            self.sign(shifted, neighbour, Role::Switch, source)
        });
        self.node(Kind::Until, &[value, below, above])
    }

    fn delay(&mut self, arguments: &[Expr], when: When, source: &Expr) -> Slot {
        let (now, lag) = (self.expr(&Expr::Time, when), self.expr(&arguments[1], when));
        let then = self.node(Kind::Subtract, &[now, lag]);
        self.nested_delays += 1;
        self.too_large |= self.nested_delays > MAX_NESTED_DELAYS || self.program.delays.len() >= u16::MAX.into();
        let before_start = self.expr(&arguments[0], When::Initially(then));
        self.nested_delays -= 1;
        if when != When::Now {
            return before_start;
        }
        let delay = [self.expr(&arguments[0], when), lag];
        let index = self.program.delays.iter().position(|known| *known == delay).unwrap_or_else(|| {
            self.program.delays.push(delay);
            self.program.watched.push(delay[0]);
            self.program.delays.len() - 1
        });
        let [(_, below), (nearest, side), (_, above)] = [-1, 0, 1].map(|offset| {
            let edge = self.node(Kind::Discontinuity(offset), &[then]);
            (edge, self.sign(then, edge, Role::Propagated, source))
        });
        let interval = self.node(Kind::Interval, &[nearest, side]);
        let past = self.node(Kind::Past(index as u16), &[delay[0], then, interval]);
        let early = self.node(Kind::Test(Relation::Less), &[interval]);
        let value = self.node(Kind::Select, &[early, before_start, past]);
        self.node(Kind::Until, &[value, below, above])
    }
}
