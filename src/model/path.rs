//! Paths, which say where a part of a model is in the keys of the case format, such as `events/0/trigger`.

use std::fmt::{self, Display};
use std::sync::Arc;

/// The default is the whole model.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ModelPath(Arc<str>);

/// The maps and lists that a model or a mode holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Parameters,
    Variables,
    Rates,
    Definitions,
    Algebraic,
    Reactions,
    Constraints,
    Events,
    Resets,
    EventVariables,
    Clauses,
    Modes,
}

impl ModelPath {
    /// The part under this key at the top.
    pub fn new(key: impl Display) -> Self {
        Self(key.to_string().into())
    }

    /// The part under this key, name or index of this one.
    pub fn join(&self, key: impl Display) -> Self {
        if self.is_whole() { Self::new(key) } else { Self::new(format_args!("{}/{key}", self.0)) }
    }

    pub fn is_whole(&self) -> bool {
        self.0.is_empty()
    }

    /// The last key, and the part that has it.
    pub fn split_last(&self) -> Option<(Self, &str)> {
        let (outer, key) = self.0.rsplit_once('/').unwrap_or(("", &self.0));
        (!self.is_whole()).then(|| (Self(outer.into()), key))
    }

    /// How many bytes its keys take.
    pub fn size(&self) -> usize {
        self.0.len()
    }
}

impl Section {
    pub fn key(self) -> &'static str {
        match self {
            Self::Parameters => "parameters",
            Self::Variables => "variables",
            Self::Rates => "rates",
            Self::Definitions => "definitions",
            Self::Algebraic => "algebraic",
            Self::Reactions => "reactions",
            Self::Constraints => "constraints",
            Self::Events => "events",
            Self::Resets => "resets",
            Self::EventVariables => "event_variables",
            Self::Clauses => "clauses",
            Self::Modes => "modes",
        }
    }

    /// The path of the model's entry with this name or index.
    pub fn at(self, entry: impl Display) -> ModelPath {
        ModelPath::new(format_args!("{self}/{entry}"))
    }
}

impl Display for Section {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.key())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_splits_as_it_was_joined() {
        let (whole, events) = (ModelPath::default(), ModelPath::new(Section::Events));
        assert_eq!(whole.join("events").join(0), Section::Events.at(0));
        assert_eq!(Section::Events.at(0).split_last(), Some((events.clone(), "0")));
        assert_eq!(events.split_last(), Some((whole.clone(), "events")));
        assert_eq!(whole.split_last(), None);
    }
}
