//! A system for the unit tests, from a few equations.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::{Budget, Compiler, InitialValues, SolverOptions, System, Target};
use crate::model::{Model, ModelPath};

/// A system at time 0, on a grid of 1. Each variable has a name, a value and a rate; the sign of `watched` is held.
pub(super) fn system(variables: &[(&str, f64, &str)], watched: &str, implicit: bool) -> System {
    let model = Model {
        variables: variables.iter().map(|(name, value, _)| (name.to_string(), (*value).into())).collect(),
        rates: variables.iter().map(|(name, _, rate)| (name.to_string(), rate.parse().unwrap())).collect(),
        ..Model::default()
    };
    let mut compiler = Compiler::new(&model, &Target { columns: &[], stochastic: false, initial: &[] });
    compiler.watch_sign(&watched.parse().unwrap(), &ModelPath::default());
    let steps = Budget::new("steps", 1_000_000, 0, [0.0, 1.0]);
    let options = SolverOptions { start: 0.0, end: 1.0, grid: 1.0, tolerance: 1e-11, pass: 0, implicit, steps };
    let initial = InitialValues::new(&model, 0.0).unwrap();
    let mut system = System::new(compiler.finish().unwrap(), &initial, options, ChaCha8Rng::seed_from_u64(0)).unwrap();
    system.depart().unwrap();
    system
}

impl System {
    /// Proposes the longest step up to 1 that can be trusted, and returns its length.
    pub(super) fn propose(&mut self) -> f64 {
        assert_eq!(self.integrator.propose(&mut self.machine, &self.point, 1.0, 1.0), Ok(true));
        self.integrator.step.length
    }
}
