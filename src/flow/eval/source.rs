//! Where the nodes came from. Equal expressions share a node, so a message looks for it in the part that it is about.

use indexmap::IndexSet;

use super::node::Slot;
use crate::expr::Expr;
use crate::model::ModelPath;

/// A message quotes an expression of up to this many parts.
const MAX_QUOTED: usize = 30;

/// An expression as the model has it, and its path there.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Source {
    pub text: String,
    pub path: ModelPath,
}

/// One equation or value of the model.
#[derive(Debug, Default)]
pub(in crate::flow) struct Part {
    pub path: ModelPath,
    /// Each of its operations that can be undefined, with the nodes that do it.
    pub operations: Vec<(Vec<Slot>, Source)>,
    /// The parts that it reads, by their index.
    pub reads: Vec<usize>,
}

impl Part {
    pub fn quote(&self, expr: &Expr) -> Source {
        let text = match expr {
            Expr::Call(op, _) if expr.walk().nth(MAX_QUOTED).is_some() => format!("... {} ...", op.symbol()),
            _ => expr.to_string(),
        };
        Source { text, path: self.path.clone() }
    }
}

/// The operation that a node does, in the part that is nearest to the `reader` by what each reads, or else in any.
pub(in crate::flow) fn source_of(slot: Slot, parts: &[Part], reader: Option<usize>) -> Option<&Source> {
    let (mut nearest, mut next) = (IndexSet::<usize>::from_iter(reader), 0);
    while let Some(&index) = nearest.get_index(next) {
        nearest.extend(&parts[index].reads);
        next += 1;
    }
    let mut operations = nearest.into_iter().chain(0..parts.len()).flat_map(|index| &parts[index].operations);
    operations.find(|(nodes, _)| nodes.contains(&slot)).map(|(_, source)| source)
}
