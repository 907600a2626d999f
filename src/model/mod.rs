//! What a model is, and what makes one invalid.

mod concern;
mod continuous;
mod dialects;
mod error;
mod origin;
mod outcome;
mod path;
mod rules;
mod scope;

use indexmap::{IndexMap, IndexSet};

use crate::expr::Expr;
pub(crate) use concern::Concern;
pub(crate) use continuous::{ENTRY_TIME, Located};
pub use dialects::Dialect;
pub(crate) use dialects::*;
pub use error::{Error, Place};
pub(crate) use origin::{Origin, Reread};
pub use outcome::Outcome;
pub(crate) use outcome::{Halt, Running};
pub(crate) use path::{ModelPath, Section};

/// An expression for each name, in the order written.
pub(crate) type Equations = IndexMap<String, Expr>;

/// The parameter to which a run gives its start time. No expression can spell it.
pub(crate) const START_TIME: &str = "(start time)";

/// A continuous model with discrete events, in any of the four dialects.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Constants. They may read each other, in any order.
    pub(crate) parameters: Equations,
    /// Initial values. They may read the time, parameters, definitions and each other.
    pub(crate) variables: Equations,
    pub(crate) rates: Equations,
    pub(crate) definitions: Equations,
    /// Residuals that are kept at zero. The initial value of such a variable is a first guess.
    pub(crate) algebraic: Equations,
    pub(crate) reactions: Vec<Reaction>,
    /// Variables and definitions that the default output leaves out.
    pub(crate) internal: Vec<String>,
    pub(crate) discrete: Discrete,
    /// Where each part was written.
    pub(crate) places: IndexMap<ModelPath, Place>,
    /// In a model from `continuous`: the path of each equation that a mode has given.
    pub(crate) from_modes: IndexMap<String, ModelPath>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) caveats: Vec<Caveat>,
    pub(crate) origin: Origin,
}

/// A condition without which the results mean nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constraint {
    pub holds: Expr,
    /// What a violation means, as a clause.
    pub message: String,
    /// A violation ends the run, where otherwise it is a warning.
    pub is_fatal: bool,
    /// It is about the initial values only.
    pub is_initial: bool,
}

/// Something in a file that bears on the results and that the model leaves out. Every run warns of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Caveat {
    pub message: String,
    pub place: Place,
}

/// A process that changes each of some variables by an amount, at a rate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reaction {
    pub name: String,
    pub rate: Expr,
    pub changes: Equations,
}

impl Model {
    /// Whose rules the model follows.
    pub fn dialect(&self) -> Dialect {
        match self.discrete {
            Discrete::Events(_) => Dialect::Sbml,
            Discrete::Resets(_) => Dialect::Cellml,
            Discrete::Clauses { .. } => Dialect::Simscape,
            Discrete::Modes(_) => Dialect::Pydstool,
        }
    }

    /// The place of the part at `path`, or of the nearest part around it. That of the whole model is its file.
    pub(crate) fn place(&self, path: &ModelPath) -> Option<Place> {
        let mut around = std::iter::successors(Some(path.clone()), |path| Some(path.split_last()?.0));
        around.find_map(|path| self.places.get(&path).cloned())
    }

    /// The default output: every variable and definition that is not internal.
    pub fn columns(&self) -> Vec<String> {
        let internal: IndexSet<&str> = self.internal.iter().map(String::as_str).collect();
        let all = self.stored().into_keys().chain(self.definitions.keys().map(String::as_str));
        all.filter(|name| !internal.contains(name)).map(String::from).collect()
    }

    /// The time at which the run starts, as an expression of this model.
    pub(crate) fn start_time(&mut self) -> Expr {
        self.parameters.entry(START_TIME.into()).or_insert(0.0.into());
        Expr::name(START_TIME)
    }

    pub(crate) fn fault(&self, path: &ModelPath, message: impl Into<String>) -> Error {
        Error::new(message).at(self.place(path))
    }
}
