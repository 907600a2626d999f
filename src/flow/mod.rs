//! From one instant to the next: steps and roots. Knows nothing of events.
//!
//! A [`System`] alternates between two states. It flows with [`System::advance`], holding the sign of every
//! zero-crossing function. At an instant, from [`System::arrive`] to [`System::depart`], its values can be read and
//! assigned, and the signs follow.

mod advance;
mod arrive;
mod budget;
mod course;
mod depart;
mod eval;
mod failure;
#[cfg(test)]
mod fixture;
mod gillespie;
mod history;
mod initial;
mod lanes;
mod locate;
mod options;
mod polynomial;
mod remark;
mod step;
mod tableau;
mod time;
pub(crate) mod tolerances;
mod underflow;
mod zeno;

use std::hash::Hasher;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;

use crate::model::Running;
use arrive::Arrival;
pub(crate) use budget::Budget;
pub(crate) use course::Course;
pub(crate) use depart::Departures;
pub(crate) use eval::{Compiler, Program, Slot, TIME, Target, Value};
use eval::{Machine, Probe, Sign, Tape};
use gillespie::Gillespie;
pub(crate) use initial::InitialValues;
use locate::{Departure, Root, RootSearch};
pub(crate) use options::SolverOptions;
use remark::Remark;
use step::{Integrator, Point, settle};
pub(crate) use time::Time;
use tolerances::{DRIFT, MOST_MOVEMENT, UNDERFLOW};
use zeno::Accumulation;

/// The continuous part of a model, at some point of one pass over a run.
#[derive(Clone, Debug)]
pub(crate) struct System {
    machine: Machine,
    point: Point,
    integrator: Integrator,
    search: RootSearch,
    probe: Probe,
    arrival: Arrival,
    /// The roots, and the values that a reaction gives, that make the next instant.
    roots: Vec<Root>,
    firing: Vec<(Slot, Value)>,
    /// The variables without a rate that this instant has assigned, with what they were before.
    assigned: Vec<(Slot, f64)>,
    /// Where a step should end, to find a root cheaply.
    foreseen: Option<Time>,
    courses: Vec<Course>,
    /// The largest size that each variable has been assigned, by its slot.
    peaks: Vec<f64>,
    accumulation: Accumulation,
    gillespie: Gillespie,
    pub remarks: Vec<Remark>,
    /// The narrowest miss of a zero-crossing function that turned round, relative to its swing.
    pub closest: f64,
}

impl System {
    /// The system at its first instant. Reactions that fire at random draw on `random`.
    pub fn new(
        program: Arc<Program>,
        initial: &InitialValues,
        options: SolverOptions,
        random: ChaCha8Rng,
    ) -> Running<Self> {
        let (time, size) = (Time::new(options.start), program.flowing.len());
        let start = Value::new(options.start, time.uncertainty);
        let variables =
            (1..).zip(initial.of_pass(&options)).map(|(slot, value)| gillespie::kept(&program, slot, *value));
        Ok(Self {
            machine: Self::machine(program.clone(), &options, std::iter::once(start).chain(variables))?,
            point: Point::new(time, size),
            integrator: Integrator::new(options, &program),
            search: RootSearch::new(&options),
            probe: Probe::default(),
            arrival: Arrival {
                time,
                waits: [f64::INFINITY, 0.0],
                is_open: true,
                is_discontinuity: true,
                ..Arrival::default()
            },
            roots: Vec::new(),
            firing: Vec::new(),
            assigned: Vec::new(),
            foreseen: None,
            courses: vec![Course::default(); size],
            peaks: vec![0.0; program.variables.len() + 1],
            accumulation: Accumulation::default(),
            gillespie: Gillespie::new(random, &program),
            remarks: Vec::new(),
            closest: f64::INFINITY,
        })
    }

    fn machine(
        program: Arc<Program>,
        options: &SolverOptions,
        inputs: impl Iterator<Item = Value>,
    ) -> Running<Machine> {
        let mut machine = Machine::new(program.clone(), options.start, options.rounds_at_random());
        (0..).zip(inputs).for_each(|(slot, value)| machine.put(slot, value));
        program.hazard.iter().for_each(|[hazard, _]| machine.put(*hazard, Value::exact(1.0)));
        settle(&mut machine)?;
        Ok(machine)
    }

    /// Goes on under another program of the same model, with the variables as they are.
    pub fn switch(&mut self, program: &Arc<Program>) -> Running {
        let old = self.machine.program.clone();
        if Arc::ptr_eq(program, &old) {
            return Ok(());
        }
        let inputs = (0..=program.variables.len() as Slot).map(|slot| self.get(slot));
        self.machine = Self::machine(program.clone(), &self.integrator.options, inputs)?;
        if (&program.flowing, program.differential) != (&old.flowing, old.differential) {
            self.integrator = Integrator::new(self.integrator.options, program);
            let size = program.flowing.len();
            self.point = Point::new(self.point.time, size);
            self.courses = vec![Course::default(); size];
        }
        Ok(())
    }

    pub fn time(&self) -> Time {
        if self.arrival.is_open { self.arrival.time } else { self.point.time }
    }

    /// How far another time may lie from the present and be the same instant.
    pub fn radius(&self) -> f64 {
        self.time().uncertainty + Time::new(self.time().get()).uncertainty
    }

    /// Whether `time` is the present instant, or earlier.
    pub fn has_reached(&self, time: Time) -> bool {
        !time.is_after(self.time())
    }

    /// A node's value at an instant.
    pub fn get(&self, slot: Slot) -> Value {
        self.machine.get(slot)
    }

    pub fn is_true(&self, slot: Slot) -> bool {
        self.machine.values[slot as usize] != 0.0
    }

    /// The sign beyond the root, if the flow has just brought this `Compiler::watch_sign` to a crossing.
    pub fn crossing(&self, slot: Slot) -> Option<f64> {
        self.machine.states[self.machine.program.crossing_of(slot)?].beyond.map(Sign::number)
    }

    /// Whether the sides of this comparison rest on each other, though it keeps a departure sign that it took.
    pub fn has_stopped(&self, comparison: Slot) -> bool {
        let program = &self.machine.program;
        let index = program.crossing_of(program.nodes[comparison as usize].arguments[0]);
        index.is_some_and(|index| self.machine.states[index].stopped)
    }

    /// Assigns all these variables together.
    pub fn assign(&mut self, assignments: impl IntoIterator<Item = (Slot, Value)>) -> Running {
        for (variable, value) in assignments {
            let is_flowing = self.machine.program.links.moving[variable as usize];
            self.accumulation.note_assignment(self.arrival.time, variable, value.number, is_flowing);
            self.assigned.extend((!is_flowing).then_some((variable, self.get(variable).number)));
            let (program, peak) = (&self.machine.program, &mut self.peaks[variable as usize]);
            *peak = if value.number.is_finite() { peak.max(value.number.abs()) } else { *peak };
            let is_controller = program.links.in_feedback[variable as usize] && !is_flowing;
            let stored = if is_controller { value.stored_in_feedback(self.get(variable)) } else { value.stored() };
            self.machine.put(variable, gillespie::kept(program, variable, stored));
        }
        self.machine.redirected = true;
        self.arrival.assigned_lately = true;
        self.arrival.is_discontinuity = true;
        settle(&mut self.machine)
    }

    /// Moves the observed nodes that have changed since the last call into `changed`.
    pub fn take_changed(&mut self, changed: &mut Vec<Slot>) {
        changed.append(&mut self.machine.changed);
    }

    /// The columns at the present point, each with how far rounding may have moved it.
    pub fn columns(&mut self) -> impl Iterator<Item = (f64, f64)> {
        if !self.arrival.is_open {
            self.show(&self.machine.plan.clone().columns);
        }
        self.machine.program.columns.iter().map(|&slot| {
            let Value { number, noise, .. } = self.machine.get(slot);
            let is_lost = number.abs() < UNDERFLOW && self.machine.program.links.carried[slot as usize];
            (if is_lost { 0.0 } else { number }, noise)
        })
    }

    /// Makes `get` give the values at the present point, even between instants.
    pub fn show_all(&mut self) {
        if !self.arrival.is_open {
            self.show_sides();
            self.machine.evaluate_all();
        }
    }

    pub fn name(&self, variable: Slot) -> &Arc<str> {
        self.machine.program.name(variable)
    }

    /// Adds the variables and signs to a fingerprint of the instant's state.
    pub fn hash_state(&self, hasher: &mut dyn Hasher) {
        let program = &self.machine.program;
        let slots = (1..=program.variables.len() as Slot).chain(program.crossings.iter().map(|own| own.sign));
        slots.for_each(|slot| hasher.write_u64((self.get(slot).number + 0.0).to_bits()));
    }

    /// How many steps have been attempted.
    pub fn steps(&self) -> u64 {
        self.integrator.options.steps.used
    }

    /// Makes the machine show a tape at the present point. A variable is uncertain by the error of its last step,
    /// and by how far it moves while the time is in doubt.
    fn show(&mut self, tape: &Tape) {
        let (point, machine) = (&self.point, &mut self.machine);
        let doubt = point.time.uncertainty.max(DRIFT * (point.time.get() - self.integrator.options.start));
        for index in 0..point.state.len() {
            let movement = (point.speeds[index].abs() * doubt).min(MOST_MOVEMENT * self.courses[index].peak);
            let noise = if point.state[index].is_finite() { point.noise[index] + movement } else { 0.0 };
            machine.set(machine.program.flowing[index], Value::new(point.state[index], noise));
        }
        let (number, rest) = point.time.parts();
        machine.set(TIME, Value::new(number, point.time.uncertainty.max(f64::EPSILON * number.abs())).with_rest(rest));
        machine.evaluate(tape);
    }

    fn show_sides(&mut self) {
        self.show(&self.machine.plan.clone().sides);
    }

    /// How long a function that the machine shows would take to reach zero at its `slope`.
    fn wait_for_root(&mut self, index: usize, of_time: f64) -> f64 {
        let [a, b] = self.machine.sides(index);
        -(a.less(b).number + (a.rest - b.rest)) / self.slope(index, of_time)
    }

    /// How fast a zero-crossing function was changing on arrival, if the time changes this fast.
    fn slope(&mut self, index: usize, of_time: f64) -> f64 {
        let (machine, point) = (&self.machine, &self.point);
        let (tape, sides) = (machine.tape_of(index), machine.program.crossings[index].sides);
        self.probe.evaluate(tape, machine, point.time.get(), |index| point.state[index]);
        self.probe.slope(tape, machine, sides, of_time, |index| point.speeds[index])
    }

    fn departure_signs(&mut self, indices: &[usize]) -> Vec<Departure> {
        locate::departure_signs(indices, &mut self.machine, &self.point, &mut self.integrator, &mut self.probe)
    }
}
