//! Roots of the zero-crossing functions: isolate and refine them, and find the sign with which a function leaves one.

mod bracket;
mod departure;
mod search;
#[cfg(test)]
mod tests;
mod walk;

pub(super) use bracket::narrow;
pub(super) use departure::{Departure, departure_signs};
pub(super) use search::RootSearch;

use super::eval::{Machine, Sign};
use super::step::Step;
use super::{Course, SolverOptions};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Finding {
    Clear,
    /// The first root, and its fraction of the step.
    Root(Root, f64),
    /// The step cannot show what a function does, and must end at this fraction.
    Shorten(f64),
}

/// A step, and what else a search of it reads.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub machine: &'a Machine,
    pub step: &'a Step,
    pub options: &'a SolverOptions,
    pub courses: &'a [Course],
}
