//! The values of the variables at the start.

use super::SolverOptions;
use super::eval::{Compiler, Machine, Slot, TIME, Value};
use super::step::settle;
use crate::model::{Model, Running};

/// The value of each variable, as the two kinds of pass round it.
pub(crate) struct InitialValues {
    nearest: Vec<Value>,
    random: Vec<Value>,
}

impl InitialValues {
    /// `model` comes from `Model::continuous`.
    pub fn new(model: &Model, start: f64) -> Running<Self> {
        let program = Compiler::initial(model)?;
        let [nearest, random] =
            [false, true].map(|at_random| solve(Machine::new(program.clone(), start, at_random), start));
        Ok(Self { nearest: nearest?, random: random? })
    }

    pub fn numbers(&self) -> Vec<f64> {
        self.nearest.iter().map(|value| value.number).collect()
    }

    pub(super) fn of_pass(&self, options: &SolverOptions) -> &[Value] {
        if options.rounds_at_random() { &self.random } else { &self.nearest }
    }
}

fn solve(mut machine: Machine, start: f64) -> Running<Vec<Value>> {
    let program = machine.program.clone();
    machine.put(TIME, Value::exact(start));
    // Twice, since one guess may read another.
    for _ in 0..2 {
        machine.propagate();
        program.flowing.iter().for_each(|&slot| machine.put(slot, machine.get(program.columns[slot as usize - 1])));
    }
    settle(&mut machine)?;
    let holder = |slot: Slot| if program.flowing.contains(&slot) { slot } else { program.columns[slot as usize - 1] };
    Ok((1..=program.variables.len() as Slot).map(|slot| machine.get(holder(slot)).stored()).collect())
}
