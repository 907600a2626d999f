//! Evaluation at one point between instants: values, their noise, and exact derivatives by the chain rule.

use std::ops::Range;

use super::machine::Machine;
use super::node::{Kind, Node, Partial, Slot, TIME};
use super::tape::Tape;
use super::value::{Value, jitter};
use crate::flow::lanes::{Lanes, each};

/// A sparse matrix: for each row, a span of `terms`, each a column and the entry there.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Jacobian {
    pub rows: Vec<Range<usize>>,
    pub terms: Vec<(usize, f64)>,
}

impl Jacobian {
    pub fn row(&self, row: usize) -> &[(usize, f64)] {
        &self.terms[self.rows[row].clone()]
    }
}

/// Room in which to evaluate tapes without disturbing the machine. Each method reads what `evaluate` last left.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Probe {
    pub values: Vec<f64>,
    pub noise: Vec<f64>,
    pub slopes: Vec<f64>,
    errors: Vec<Lanes>,
    gradients: Vec<Range<usize>>,
    terms: Vec<(usize, f64)>,
}

impl Probe {
    pub fn evaluate(&mut self, tape: &Tape, machine: &Machine, time: f64, state: impl Fn(usize) -> f64) {
        load(&mut self.values, tape, machine, time, state, |slot| machine.values[slot]);
        for (slot, node) in &tape.nodes {
            self.values[*slot as usize] = node.value(node.read(&self.values), (time, &machine.history));
        }
    }

    /// As `evaluate`, and carries the noise of the time and of the flowing variables through the tape.
    pub fn measure(&mut self, tape: &Tape, machine: &Machine, time: Value, state: impl Fn(usize) -> Value) {
        load(&mut self.values, tape, machine, time.number, |index| state(index).number, |slot| machine.values[slot]);
        load(&mut self.noise, tape, machine, time.noise, |index| state(index).noise, |slot| machine.noise[slot]);
        for (place, (slot, node)) in tape.nodes.iter().enumerate() {
            let operands @ [a, b, _] = node.read(&self.values);
            let own = match node.kind {
                Kind::Sign if machine.is_still_at_root(node.arguments[2] as usize, a - b) => machine.get(*slot),
                _ => node.measure(operands, node.read(&self.noise), (time.number, &machine.history)).moving(),
            };
            self.values[*slot as usize] = tape.offsets.get(place).map_or(own.number, |offset| own.number + offset);
            self.noise[*slot as usize] = own.noise;
        }
    }

    pub fn get(&self, slot: Slot) -> Value {
        Value::new(self.values[slot as usize], self.noise[slot as usize])
    }

    /// The difference of two sides, without its noise.
    pub fn size(&self, [a, b]: [Slot; 2]) -> f64 {
        Value::exact(self.values[a as usize]).less(Value::exact(self.values[b as usize])).number
    }

    pub fn difference(&self, [a, b]: [Slot; 2]) -> Value {
        self.get(a).less(self.get(b))
    }

    /// Calls `term` with each operand on which a node depends, and the derivative by it.
    #[inline(always)]
    fn chain(values: &[f64], (slot, node): &(Slot, Node), machine: &Machine, mut term: impl FnMut(usize, Partial)) {
        let partials =
            node.partials(values[*slot as usize], node.read(values), (values[TIME as usize], &machine.history));
        for (operand, partial) in node.arguments.iter().zip(partials) {
            if !partial.is_zero() {
                term(*operand as usize, partial);
            }
        }
    }

    /// How fast the difference of two sides changes, if the time and the flowing variables change this fast.
    pub fn slope(
        &mut self,
        tape: &Tape,
        machine: &Machine,
        [a, b]: [Slot; 2],
        time: f64,
        state: impl Fn(usize) -> f64,
    ) -> f64 {
        load(&mut self.slopes, tape, machine, time, state, |_| 0.0);
        for own in &tape.nodes {
            let mut sum = 0.0;
            Self::chain(&self.values, own, machine, |operand, partial| sum += partial.times(self.slopes[operand]));
            self.slopes[own.0 as usize] = sum;
        }
        self.slopes[a as usize] - self.slopes[b as usize]
    }

    /// Eight samples of the rounding error of each node, from a random error in each input and operation (stochastic
    /// arithmetic; Vignes, 1993). Unlike a bound, they cancel where a flux leaves one variable and enters another.
    pub fn rounding_errors(&mut self, tape: &Tape, machine: &Machine) -> &[Lanes] {
        let values = &self.values;
        let own =
            |slot: usize| jitter(slot, if values[slot].is_finite() { f64::EPSILON * values[slot].abs() } else { 0.0 });
        load(
            &mut self.errors,
            tape,
            machine,
            own(TIME as usize),
            |index| own(machine.program.flowing[index] as usize),
            |_| [0.0; 8],
        );
        for node in &tape.nodes {
            let mut sum = own(node.0 as usize);
            Self::chain(values, node, machine, |operand, partial| {
                sum = each(|lane| sum[lane] + partial.times(self.errors[operand][lane]));
            });
            self.errors[node.0 as usize] = sum;
        }
        &self.errors
    }

    /// The derivatives of the rates and residuals by the flowing variables, from the `first` of each on.
    pub fn differentiate(&mut self, tape: &Tape, machine: &Machine, first: usize, jacobian: &mut Jacobian) {
        let (program, terms) = (&machine.program, &mut self.terms);
        let size = program.flowing.len() - first;
        let unit = |index: usize| index.saturating_sub(first)..(index + 1).saturating_sub(first);
        load(&mut self.gradients, tape, machine, 0..0, unit, |_| 0..0);
        terms.clear();
        terms.extend((0..size).map(|column| (column, 1.0)));
        let mut latest_term: Vec<usize> = (0..size).collect();
        for node in &tape.nodes {
            let start = terms.len();
            Self::chain(&self.values, node, machine, |operand, partial| {
                for index in self.gradients[operand].clone() {
                    let (column, derivative) = terms[index];
                    if latest_term[column] < start {
                        latest_term[column] = terms.len();
                        terms.push((column, 0.0));
                    }
                    terms[latest_term[column]].1 += partial.times(derivative);
                }
            });
            self.gradients[node.0 as usize] = start..terms.len();
        }
        jacobian.rows.clear();
        jacobian.terms.clear();
        for (row, &slot) in program.rates[first..].iter().enumerate() {
            let start = jacobian.terms.len();
            let gradient = terms[self.gradients[slot as usize].clone()].iter();
            jacobian.terms.extend(gradient.filter(|(_, entry)| *entry != 0.0 && entry.is_finite()));
            // An equation that holds whatever the variables are, like a fast reaction that is off, leaves its own alone.
            let is_idle = start == jacobian.terms.len() && self.values[slot as usize] == 0.0;
            jacobian.terms.extend((is_idle && first + row >= program.differential).then_some((row, 1.0)));
            jacobian.rows.push(start..jacobian.terms.len());
        }
    }
}

/// Fills a table with what a tape reads: the time, the flowing variables by index, and the rest by slot.
#[inline(always)]
fn load<T: Clone>(
    table: &mut Vec<T>,
    tape: &Tape,
    machine: &Machine,
    time: T,
    state: impl Fn(usize) -> T,
    fixed: impl Fn(usize) -> T,
) {
    if table.len() < machine.values.len() {
        table.resize(machine.values.len(), time.clone());
    }
    table[TIME as usize] = time;
    tape.inputs.iter().for_each(|&(index, slot)| table[slot as usize] = state(index));
    tape.fixed.iter().for_each(|&slot| table[slot as usize] = fixed(slot as usize));
}
