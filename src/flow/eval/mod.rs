//! The tape: a model's expressions as a list of operations, with their values, derivatives and enclosures.

mod ball;
mod compile;
mod machine;
mod node;
mod probe;
mod program;
mod samples;
mod sign;
mod source;
mod tape;
#[cfg(test)]
mod tests;
mod value;

pub(super) use ball::Ball;
pub(crate) use compile::{Compiler, Target};
pub(super) use machine::Machine;
pub(super) use node::{Kind, Node};
pub(crate) use node::{Slot, TIME};
pub(super) use probe::{Jacobian, Probe};
pub(crate) use program::Program;
pub(super) use program::{Channel, Role};
pub(super) use samples::Samples;
pub(super) use sign::{Sign, SignState};
pub(super) use source::{Source, source_of};
pub(super) use tape::Tape;
pub(crate) use value::Value;
pub(super) use value::{jitter, toss, within};
