//! Roots of the zero-crossing functions: isolate and refine them, and find the sign with which a function leaves one.

mod bracket;
mod departure;
mod search;
#[cfg(test)]
mod tests;
mod walk;

pub(super) use bracket::narrow;
pub(super) use departure::{Departure, departure_signs};
pub(super) use search::{Finding, RootSearch, Scene};

use super::eval::Sign;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Passage {
    /// The function goes through zero.
    Crossing,
    /// It turns round at zero, to within this size.
    Touch(f64),
    /// It takes this sign without passing through zero.
    Jump(Sign),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Root {
    /// Which zero-crossing function has it.
    pub index: usize,
    pub passage: Passage,
}
