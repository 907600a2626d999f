//! The tape: a model's expressions as a list of operations, with their values, derivatives and enclosures.

mod compile;
mod machine;
mod node;
mod probe;
mod program;
mod samples;
mod tape;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use compile::{Compiler, Target};
pub(super) use machine::{Machine, SignState};
pub(super) use node::{Ball, Kind, Node};
pub(crate) use node::{Slot, TIME};
pub(super) use probe::{Jacobian, Probe};
pub(crate) use program::Program;
pub(super) use program::{Channel, Role};
pub(super) use samples::Samples;
pub(super) use tape::Tape;
pub(crate) use value::{Sign, Value};
pub(super) use value::{jitter, toss, within};
