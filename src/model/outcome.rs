//! The ways in which a run can end.

use super::ModelPath;
/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// It reached its last sample.
    #[default]
    Completed,
    /// A hybrid model went to `terminate`.
    Terminated,
    /// The model or the settings break a rule, or a hybrid model left its domain.
    InvalidModel,
    /// The executions at one instant never end.
    InfiniteCascade,
    /// Instants accumulate, so time cannot pass a certain point.
    Zeno,
    /// The interpreter could not settle the answer.
    NotConverged,
    /// No mode fits the initial state.
    NoInitialMode,
    /// Several modes fit the initial state.
    AmbiguousInitialMode,
}

impl Outcome {
    /// The name that case files and reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Completed => "completed",
            Self::Terminated => "terminated",
            Self::InvalidModel => "invalid-model",
            Self::InfiniteCascade => "infinite-cascade",
            Self::Zeno => "zeno",
            Self::NotConverged => "not-converged",
            Self::NoInitialMode => "no-initial-mode",
            Self::AmbiguousInitialMode => "ambiguous-initial-mode",
        }
    }

    /// Whether the model has a solution, and the run gives it.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Completed | Self::Terminated)
    }
}

/// Why a run stops before its last sample.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Halt {
    pub outcome: Outcome,
    pub message: String,
    /// The part of the model that the message is about.
    pub path: ModelPath,
    /// The time to report, if it is not the current one.
    pub time: Option<f64>,
}

impl Halt {
    pub fn new(outcome: Outcome, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { outcome, message: message.into(), path: ModelPath::default(), time: None })
    }

    pub fn about(mut self: Box<Self>, path: ModelPath) -> Box<Self> {
        self.path = path;
        self
    }
}

/// The result of anything that can end a run.
pub(crate) type Running<T = ()> = Result<T, Box<Halt>>;
