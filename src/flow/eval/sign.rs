//! The sign that a zero-crossing function holds, and what else is remembered of it.

use std::cmp::Ordering;

use super::value::{Value, within};
use crate::flow::tolerances::ARMED;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Negative,
    Zero,
    Positive,
    Undefined,
}

impl Sign {
    pub fn of(number: f64) -> Self {
        match number.partial_cmp(&0.0) {
            Some(Ordering::Less) => Self::Negative,
            Some(Ordering::Equal) => Self::Zero,
            Some(Ordering::Greater) => Self::Positive,
            None => Self::Undefined,
        }
    }

    /// The value that expressions read.
    pub fn number(self) -> f64 {
        match self {
            Self::Negative => -1.0,
            Self::Zero => 0.0,
            Self::Positive => 1.0,
            Self::Undefined => f64::NAN,
        }
    }

    pub fn opposite(self) -> Self {
        Self::of(-self.number())
    }

    pub fn is_a_side(self) -> bool {
        matches!(self, Self::Negative | Self::Positive)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::flow) struct SignState {
    /// The sides when the sign was decided. The sign holds until one of them changes.
    pub sides: Option<[Value; 2]>,
    /// It is at a root in this instant, though it may have taken its departure sign.
    pub at_root: bool,
    /// The sign beyond the root, if the flow arrived by crossing it.
    pub beyond: Option<Sign>,
    /// It was seen to leave its root, and no step has been taken since.
    pub leaving: bool,
    /// It leaves on the other side first, and comes back, all within its noise.
    pub hides_return: bool,
    /// It came to rest on its root after it had taken a departure sign.
    pub stopped: bool,
    /// It may have been heading for zero at the end of the last step, and no instant has come since.
    pub falling: bool,
    /// Its computed size at its last root, where it is really zero.
    pub residual: f64,
    /// Its largest size since its last root.
    pub swing: f64,
}

impl SignState {
    /// Whether it has been far enough from zero for a return to within this noise to count.
    pub fn is_armed(&self, noise: f64) -> bool {
        self.swing > ARMED * noise
    }

    /// Whether this value of it cannot be told from zero.
    pub fn is_near_zero(&self, value: Value) -> bool {
        within(value.number, value.noise + self.residual)
    }

    /// Its state at an instant to which the flow has brought it with this sign, and these sides.
    pub fn on_arrival(self, held: Sign, sides: [Value; 2]) -> Self {
        let value = sides[0].less(sides[1]);
        let stopped = self.stopped && self.is_near_zero(value);
        let at_root = stopped || held == Sign::Zero;
        // One that rests on zero keeps the residue of a motion of its sides, even if that now ends.
        let residual = if at_root { self.residual.max(value.number.abs()) } else { self.residual };
        Self { sides: Some(sides), at_root, stopped, residual, swing: self.swing, ..Self::default() }
    }
}
