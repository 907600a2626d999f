//! Setting a value, which for a model from a file means reading the file again with that value in it.

use std::any::Any;
use std::fmt::{Debug, Formatter};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::{Discrete, Equations, Error, Model, ModelPath, START_TIME};
use crate::expr::Expr;

/// A file as it was read. A reader folds values into a model, so only it can change one.
pub(crate) trait Reread: Any + Send + Sync + RefUnwindSafe {
    /// What `model` becomes when the file gives `name` this value.
    fn with(&self, model: &Model, name: &str, value: f64) -> Result<Model, Error>;
}

/// Where a model came from. It has no part in whether two models are equal.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub file: Option<Arc<dyn Reread>>,
    /// Why the file is invalid with the values set so far. The next value may mend that.
    pub refusal: Option<Error>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Debug for Origin {
    fn fmt(&self, out: &mut Formatter) -> std::fmt::Result {
        out.debug_struct("Origin").field("refusal", &self.refusal).finish_non_exhaustive()
    }
}

impl Model {
    /// Gives a parameter, or a variable at the start, this value. The model becomes what editing its
    /// file would make it; if that is invalid, [`Model::validate`] and [`Model::run`] say so.
    ///
    /// In SBML, a species takes the value in the form that its column shows, and a local parameter
    /// is called `REACTION.NAME`.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        match self.origin.file.clone() {
            Some(file) => *self = file.with(self, name, value)?,
            None if self.replace(name, value) => {}
            None => return Err(self.cannot_set(name, self.valued_names())),
        }
        Ok(())
    }

    /// Replaces a parameter or an initial value where it stands, and returns whether there is one.
    pub(crate) fn replace(&mut self, name: &str, value: f64) -> bool {
        let mut tables = vec![&mut self.parameters, &mut self.variables];
        if let Discrete::Clauses { event_variables, .. } = &mut self.discrete {
            tables.push(event_variables);
        }
        let old = tables.into_iter().find_map(|table| table.get_mut(name));
        old.map(|old| *old = Expr::Number(value)).is_some()
    }

    fn valued_names(&self) -> impl Iterator<Item = &str> {
        let event_variables = match &self.discrete {
            Discrete::Clauses { event_variables, .. } => Some(event_variables),
            _ => None,
        };
        let tables = [&self.parameters, &self.variables].into_iter().chain(event_variables);
        tables.flat_map(Equations::keys).map(String::as_str).filter(|name| *name != START_TIME)
    }

    /// The error for a name that is none of those `known`.
    pub(crate) fn cannot_set<'n>(&self, name: &str, known: impl Iterator<Item = &'n str>) -> Error {
        let lower: String = name.to_lowercase().chars().take(100).collect();
        // `k` is as near to `J.k` as to `k`.
        let distance = |own: &&str| {
            let own = own.to_lowercase();
            let last = own.rsplit('.').next().unwrap_or_default();
            let whole = strsim::osa_distance(&lower, &own);
            (whole.min(strsim::osa_distance(&lower, last)), whole)
        };
        let hint = match known.min_by_key(distance) {
            _ if self.definitions.contains_key(name) => ": an equation defines it at all times".to_owned(),
            Some(nearest) => format!("; did you mean `{nearest}`?"),
            None => String::new(),
        };
        self.fault(&ModelPath::default(), format!("`{name}` is not a parameter or a variable{hint}"))
    }
}
