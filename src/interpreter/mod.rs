//! The loop that alternates flows and instants, the self-check, and the trace it returns.

mod check;
mod difference;
mod ensemble;
mod pass;
mod settings;
mod trace;

use crate::flow::{self, Target};
pub use crate::model::Outcome;
use crate::model::{Caveat, Concern, Discrete, Halt, Model, ModelPath, Running, START_TIME};
use crate::semantics::{Cellml, Compiled, Pydstool, Sbml, Semantics, Simscape, Source};
use pass::Job;
pub use settings::{Method, Settings};
pub use trace::{Allowed, Trace, Warning};

impl Model {
    /// Simulates the model, and checks the result against a finer repeat. Whatever goes wrong, an
    /// invalid model included, is told by the trace's outcome.
    pub fn run(&self, settings: &Settings) -> Trace {
        let mut trace = self.with_reference(settings, &|job| job.run()).unwrap_or_else(|refusal| *refusal);
        self.add_caveats(&mut trace);
        trace
    }

    /// Simulates each order of executions that the semantics allow, up to `bound` of them. The first
    /// trace is that of [`Model::run`].
    pub fn allowed(&self, settings: &Settings, bound: usize) -> Allowed {
        let refused = |refusal: Box<Trace>| Allowed { traces: vec![*refusal], complete: true };
        let mut allowed = self.with_reference(settings, &|job| job.allowed(bound)).unwrap_or_else(refused);
        allowed.traces.iter_mut().for_each(|trace| self.add_caveats(trace));
        allowed
    }

    /// As `allowed`, without the orders that depart from the convention of two phases.
    pub(crate) fn allowed_within_phases(&self, settings: &Settings, bound: usize) -> Allowed {
        self.allowed(&Settings { keeps_phase_order: true, ..settings.clone() }, bound)
    }

    fn add_caveats(&self, trace: &mut Trace) {
        let warning =
            |Caveat { message, place }| Warning { kind: Concern::NotImplemented.name(), message, place: Some(place) };
        trace.warnings.splice(..0, self.caveats.iter().cloned().map(warning));
    }

    /// As `run`, under event logic other than the reference's.
    pub(crate) fn run_with<S>(&self, settings: &Settings, compile: impl FnOnce(&Source) -> Compiled<S>) -> Trace
    where
        S: Semantics + Clone + Sync + 'static,
    {
        self.with_job(settings, compile, &|job| job.run()).unwrap_or_else(|refusal| *refusal)
    }

    fn with_reference<T>(&self, settings: &Settings, work: &dyn Fn(&Job) -> T) -> Result<T, Box<Trace>> {
        match &self.discrete {
            Discrete::Events(events) => self.with_job(settings, |source| Sbml::compile(source, events), work),
            Discrete::Resets(resets) => self.with_job(settings, |source| Cellml::compile(source, resets), work),
            Discrete::Clauses { clauses, .. } => {
                self.with_job(settings, |source| Simscape::compile(source, clauses), work)
            }
            Discrete::Modes(_) => self.with_job(settings, Pydstool::compile, work),
        }
    }

    fn with_job<S: Semantics + Clone + Sync + 'static, T>(
        &self,
        settings: &Settings,
        compile: impl FnOnce(&Source) -> Compiled<S>,
        work: &dyn Fn(&Job) -> T,
    ) -> Result<T, Box<Trace>> {
        let refusal = |outcome, message, place| {
            Box::new(Trace { outcome, message: Some(message), place, reached: settings.start, ..Trace::default() })
        };
        let columns = settings.columns.clone().unwrap_or_else(|| self.columns());
        let mut continuous = self.continuous(&[]);
        continuous.replace(START_TIME, settings.start);
        let checked = self.validate().and_then(|()| {
            settings.validate(&continuous, &columns).map_err(|error| error.at(self.place(&ModelPath::default())))
        });
        checked.map_err(|error| refusal(Outcome::InvalidModel, error.message, error.place))?;
        let run = || -> Running<T> {
            let initial = flow::InitialValues::new(&continuous, settings.start)?;
            let numbers = initial.numbers();
            let target = Target { columns: &columns, stochastic: settings.method == Method::Ssa, initial: &numbers };
            let (semantics, program) = compile(&Source {
                model: self,
                continuous: &continuous,
                target,
                keeps_phase_order: settings.keeps_phase_order,
            })?;
            let semantics = &move || Box::new(semantics.clone()) as Box<dyn Semantics>;
            Ok(work(&Job { model: self, settings, columns: &columns, initial, program, semantics }))
        };
        run().map_err(|halt: Box<Halt>| refusal(halt.outcome, halt.message, self.place(&halt.path)))
    }
}
