//! One pass over a run: flow to the next instant, let the dialect act, and sample on the way.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::{Method, Outcome, Settings, Trace, Warning};
use crate::flow::{Budget, Course, Departures, InitialValues, Program, SolverOptions, System, Time};
use crate::model::{Concern, Halt, Model, Running};
use crate::semantics::{Chooser, Instant, Omitted, Phase, Record, Semantics};

/// The grid divides a run into this many steps, unless a step is given.
const GRID_STEPS: f64 = 100.0;
/// A curve has this many evenly spaced points, and at most this many in all.
const CURVE_POINTS: usize = 1024;
const MAX_CURVE_POINTS: usize = 200_000;

/// A model that is ready to run.
pub(super) struct Job<'a> {
    pub model: &'a Model,
    pub settings: &'a Settings,
    pub columns: &'a [String],
    pub initial: InitialValues,
    pub program: Arc<Program>,
    /// Makes the event logic as it is before the start.
    pub semantics: &'a (dyn Fn() -> Box<dyn Semantics> + Sync),
}

/// What one pass found.
pub(super) struct Pass {
    pub record: Record,
    pub halt: Option<Box<Halt>>,
    pub reached: f64,
    /// For each column its samples, and the most that rounding may have moved one.
    pub samples: Vec<(Vec<f64>, f64)>,
    pub count: usize,
    pub curve: Vec<(f64, Vec<f64>)>,
    /// The index of the curve's next evenly spaced point.
    curve_count: usize,
    /// The nearest that a zero-crossing function came to zero without a root, and that an instant came to another
    /// or to a sample, both in relative terms. A finer pass may yet find that either is zero.
    pub near_things: [f64; 2],
    pub steps: u64,
    /// What is known of each column between the samples.
    pub courses: Vec<Course>,
    /// From here on, how many executions are logged is an accident of rounding.
    pub countable_until: f64,
}

impl Job<'_> {
    /// Independent random numbers for each `stream`.
    pub fn random(&self, stream: u64) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(self.settings.seed);
        random.set_stream(stream);
        random
    }

    pub fn seeded(&self, run: u64) -> Chooser {
        Chooser::Seeded(Box::new(self.random(2 * run)))
    }

    pub fn is_stochastic(&self) -> bool {
        self.settings.method == Method::Ssa && !self.model.reactions.is_empty()
    }

    pub fn options(&self, pass: i32) -> SolverOptions {
        let Settings { start, end, step, tolerance, method, max_steps, .. } = *self.settings;
        let grid = step.unwrap_or((end - start) / GRID_STEPS).max(f64::MIN_POSITIVE);
        let steps = Budget::new("steps", max_steps, 0, [start, end]);
        SolverOptions { start, end, grid, tolerance, pass, implicit: method == Method::Radau, steps }
    }

    /// Makes a pass with these `options`, as the `run`-th of an ensemble. Only a `full` one keeps a log.
    pub fn pass(&self, options: SolverOptions, run: u64, chooser: Chooser, full: bool) -> Pass {
        self.pass_until(options, run, chooser, full, &|_| false)
    }

    /// The same, but it stops at a sample after which it `is_done`.
    pub fn pass_until(
        &self,
        options: SolverOptions,
        run: u64,
        chooser: Chooser,
        full: bool,
        is_done: &dyn Fn(&Pass) -> bool,
    ) -> Pass {
        let settings = self.settings;
        let record = Record {
            keeps_log: full && settings.log,
            explains: full && settings.explain,
            max_cascade: settings.max_cascade,
            executions: Budget::new(
                "executions",
                settings.max_executions,
                settings.max_cascade,
                [settings.start, settings.end],
            ),
            omitted: settings.log_ends.map(Omitted::new),
            brief: 1e-4 * (settings.end - settings.start),
            chooser,
            ..Record::default()
        };
        let mut pass = Pass {
            record,
            halt: None,
            reached: settings.start,
            samples: vec![(Vec::new(), 0.0); self.columns.len()],
            count: 0,
            curve: Vec::new(),
            curve_count: if full && settings.curve { 1 } else { CURVE_POINTS },
            near_things: [f64::INFINITY; 2],
            steps: 0,
            courses: vec![Course::default(); self.columns.len()],
            countable_until: f64::INFINITY,
        };
        let mut semantics = (self.semantics)();
        match System::new(self.program.clone(), &self.initial, options, self.random(2 * run + 1)) {
            Err(halt) => pass.halt = Some(halt),
            Ok(mut system) => {
                let mut walk = Walk {
                    settings,
                    level: options.pass,
                    draws: full && settings.curve,
                    pass: &mut pass,
                    is_done,
                    is_stopped: false,
                };
                pass.halt = walk.run(&mut system, &mut *semantics).err();
                system.show_all();
                semantics.finish(&system, &mut pass.record);
                pass.reached = pass.halt.as_ref().and_then(|halt| halt.time).unwrap_or(system.time().get());
                (pass.near_things[0], pass.steps) = (system.closest, system.steps());
                pass.courses = system.courses();
                let accumulation = system.remarks.iter().find(|remark| remark.concern == Concern::Accumulation);
                pass.countable_until = accumulation.map_or(f64::INFINITY, |remark| remark.time);
                for remark in system.remarks.drain(..) {
                    pass.record.warn(remark.concern, remark.message, remark.path);
                }
            }
        }
        pass
    }

    pub fn trace(&self, pass: Pass) -> Trace {
        let warning = |(concern, message, path): (Concern, _, _)| Warning {
            kind: concern.name(),
            message,
            place: self.model.place(&path),
        };
        let outcome = pass.outcome();
        let halt = pass.halt.filter(|_| !outcome.is_success());
        Trace {
            outcome,
            place: halt.as_ref().and_then(|halt| self.model.place(&halt.path)),
            message: halt.map(|halt| halt.message),
            reached: pass.reached,
            time: (0..pass.count).map(|index| self.settings.sample_time(index)).collect(),
            values: self.columns.iter().cloned().zip(pass.samples.into_iter().map(|(samples, _)| samples)).collect(),
            log: pass.record.log,
            omitted: pass.record.omitted.unwrap_or_default(),
            segments: pass.record.segments,
            curve: pass.curve,
            warnings: pass.record.warnings.into_iter().map(warning).collect(),
            error_estimate: None,
        }
    }
}

impl Pass {
    pub fn outcome(&self) -> Outcome {
        self.halt.as_ref().map_or(Outcome::Completed, |halt| halt.outcome)
    }
}

struct Walk<'a> {
    settings: &'a Settings,
    level: i32,
    draws: bool,
    pass: &'a mut Pass,
    is_done: &'a dyn Fn(&Pass) -> bool,
    is_stopped: bool,
}

impl Walk<'_> {
    fn run(&mut self, system: &mut System, semantics: &mut dyn Semantics) -> Running {
        self.instant(system, semantics, true)?;
        let mut last_instant = system.time();
        while let Some(sample) = self.next_sample() {
            let others = semantics.next_due().into_iter().chain(self.next_curve_point());
            // Times that differ only by rounding are one, and the sample's is the tidiest.
            let target = others.filter(|time| sample.is_after(*time)).min().unwrap_or(sample);
            let found_instant = system.advance(target)?;
            let is_due = semantics.next_due().is_some_and(|time| system.has_reached(time));
            self.draw(system, found_instant || is_due);
            if found_instant || is_due {
                system.arrive(is_due)?;
                self.note_neighbours(system, std::mem::replace(&mut last_instant, system.time()), sample);
                self.instant(system, semantics, false)?;
            } else {
                self.sample(system);
            }
            self.report_progress(system);
        }
        Ok(())
    }

    /// The phase *at*, a sample if one falls here, then the phase *just after*.
    fn instant(&mut self, system: &mut System, semantics: &mut dyn Semantics, is_start: bool) -> Running {
        let mut record = std::mem::take(&mut self.pass.record);
        let result = self.phases(&mut Instant::new(system, &mut record, is_start), semantics);
        self.pass.record = record;
        self.draw(system, true);
        result
    }

    fn phases(&mut self, instant: &mut Instant, semantics: &mut dyn Semantics) -> Running {
        self.draw(instant.system, instant.is_start);
        let first_phase = semantics.cascade(instant);
        if first_phase.as_ref().err().is_none_or(|halt| halt.outcome.is_success()) {
            self.sample(instant.system);
        }
        first_phase?;
        if self.next_sample().is_none() {
            return Ok(());
        }
        instant.system.end_first_phase();
        instant.phase = Phase::After;
        instant.system.take_departure_signs()?;
        loop {
            semantics.cascade(instant)?;
            match instant.system.take_departure_signs()? {
                Departures::Unchanged => return semantics.depart(instant).and_then(|()| instant.system.depart()),
                Departures::Reversed => instant.forget_states(),
                Departures::Taken => {}
            }
        }
    }

    fn next_sample(&self) -> Option<Time> {
        (self.pass.count < self.settings.points && !self.is_stopped)
            .then(|| Time::new(self.settings.sample_time(self.pass.count)))
    }

    fn sample(&mut self, system: &mut System) {
        while self.next_sample().is_some_and(|time| system.has_reached(time)) {
            for ((samples, noise), (value, own_noise)) in self.pass.samples.iter_mut().zip(system.columns()) {
                samples.push(value);
                *noise = noise.max(own_noise);
            }
            self.pass.count += 1;
            self.is_stopped = (self.is_done)(self.pass);
        }
    }

    fn next_curve_point(&self) -> Option<Time> {
        let Settings { start, end, .. } = *self.settings;
        let count = self.pass.curve_count;
        (count < CURVE_POINTS).then(|| Time::new(start + (end - start) * count as f64 / CURVE_POINTS as f64))
    }

    /// Adds the present point to the curve, if it is one side of an instant or a point is due.
    fn draw(&mut self, system: &mut System, at_instant: bool) {
        if !self.draws {
            return;
        }
        let mut is_due = self.next_sample().is_some_and(|time| system.has_reached(time));
        while self.next_curve_point().is_some_and(|time| system.has_reached(time)) {
            (self.pass.curve_count, is_due) = (self.pass.curve_count + 1, true);
        }
        if is_due || at_instant && self.pass.curve.len() < MAX_CURVE_POINTS {
            let point = (system.time().get(), system.columns().map(|(value, _)| value).collect());
            if self.pass.curve.last() != Some(&point) {
                self.pass.curve.push(point);
            }
        }
    }

    fn note_neighbours(&mut self, system: &System, last_instant: Time, next_sample: Time) {
        let last_sample = self.pass.count.checked_sub(1).map(|index| Time::new(self.settings.sample_time(index)));
        let distances =
            last_sample.into_iter().chain([last_instant, next_sample]).map(|other| system.time().since(other).abs());
        let size = system.time().get().abs().max(system.time().get() - self.settings.start);
        let nearest = distances.filter(|distance| *distance > system.radius()).fold(f64::INFINITY, f64::min);
        self.pass.near_things[1] = self.pass.near_things[1].min(nearest / size);
    }

    fn report_progress(&self, system: &System) {
        if let (Some(progress), None) = (&self.settings.progress, self.settings.runs) {
            let share = (system.time().get() - self.settings.start) / (self.settings.end - self.settings.start);
            // The first two passes may run side by side; the finer one takes longer.
            progress.fetch_max(self.level as u64 * 1000 + (share * 999.0) as u64, Ordering::Relaxed);
        }
    }
}
