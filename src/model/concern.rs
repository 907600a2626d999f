//! The kinds of warning.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Concern {
    /// The run has more executions than a log can hold.
    Accumulation,
    Assert,
    BriefTrigger,
    ConditionalTestValue,
    Constraint,
    EqualityTrigger,
    NotImplemented,
    PhaseOrder,
    Rounding,
    SampleTimes,
    Tie,
    Touch,
}

impl Concern {
    /// The name that users see.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accumulation => "accumulation",
            Self::Assert => "assert",
            Self::BriefTrigger => "brief-trigger",
            Self::ConditionalTestValue => "conditional-test-value",
            Self::Constraint => "constraint",
            Self::EqualityTrigger => "equality-trigger",
            Self::NotImplemented => "not-implemented",
            Self::PhaseOrder => "phase-order",
            Self::Rounding => "rounding",
            Self::SampleTimes => "sample-times",
            Self::Tie => "tie",
            Self::Touch => "touch",
        }
    }
}
