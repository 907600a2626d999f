//! Self-contained Simscape components, in and out.

mod component;
mod constants;
mod functions;
mod initial;
mod lex;
mod parse;
mod scope;
mod statements;
mod syntax;
#[cfg(test)]
mod tests;
mod units;
mod value;
mod write;

pub(crate) use component::{ASSERTION, read, read_with};
pub(crate) use write::{identifiers, write};
