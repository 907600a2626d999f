//! Simscape's `when` clauses, with `elsewhen`, `edge` and `initialevent`.

use std::hash::Hash;
use std::sync::Arc;

use super::constraints::Constraints;
use super::{Action, Assignment, Compiled, Instant, Semantics, Source};
use crate::expr::{Expr, Op};
use crate::flow::{Compiler, Slot, System};
use crate::model::{self, ModelPath, Running, Section};

#[derive(Debug)]
enum Predicate {
    /// `edge` of the condition with this index.
    Edge(usize),
    InitialEvent,
    Boolean(Slot),
    Not(Box<Predicate>),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
}

#[derive(Debug)]
struct Branch {
    name: Arc<str>,
    predicate: Predicate,
    assignments: Vec<Assignment>,
}

#[derive(Clone, Debug)]
pub(crate) struct Simscape {
    clauses: Arc<[Vec<Branch>]>,
    /// The argument of each `edge`.
    conditions: Arc<[Slot]>,
    /// Their values in the last iteration; `None` before the start.
    previous: Option<Vec<bool>>,
    constraints: Constraints,
}

/// What is true only in this iteration.
struct Events {
    edges: Vec<bool>,
    initial: bool,
}

impl Semantics for Simscape {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        self.constraints.check_initial(instant)?;
        let clauses = self.clauses.clone();
        loop {
            let events = self.events(instant.system);
            // Each clause takes its first branch whose predicate is true.
            let taken: Vec<(usize, &Branch)> = clauses
                .iter()
                .enumerate()
                .filter_map(|(index, clause)| Some((index, first_true(clause, &events, instant)?)))
                .collect();
            let Some((first, _)) = taken.first() else { return self.constraints.check_at(instant) };
            // All right-hand sides read the old values, and all updates happen together.
            let updates: Vec<_> =
                taken.iter().map(|(_, branch)| (&branch.name, instant.evaluate(&branch.assignments))).collect();
            instant.next_position();
            instant.execute(&updates)?;
            // The edges that these updates make start another iteration.
            instant.check_progress(|| Section::Clauses.at(first), |hasher| self.previous.hash(hasher))?;
        }
    }

    fn depart(&self, instant: &mut Instant) -> Running {
        self.constraints.check_departure(instant)
    }
}

fn first_true<'c>(clause: &'c [Branch], events: &Events, instant: &mut Instant) -> Option<&'c Branch> {
    let mut taken: Option<&Branch> = None;
    for branch in clause {
        let name = &branch.name;
        match (branch.predicate.holds(events, instant.system), taken) {
            (true, None) => {
                instant.log(name, Action::Triggered);
                let (rule, reason) = match (events.initial, instant.has_executed()) {
                    (true, _) => ("simscape.initialevent", "`initialevent` is true at the start"),
                    (_, true) => ("simscape.iteration", "an edge follows the last updates"),
                    _ => ("simscape.edge", "the argument of an edge went from false to true"),
                };
                instant.explain(name, rule, || format!("is taken: {reason}"));
                taken = Some(branch);
            }
            (true, Some(earlier)) => {
                instant.explain(name, "simscape.elsewhen-precedence", || {
                    format!("is not taken: `{}` comes first", earlier.name)
                });
            }
            (false, _) if instant.record.explains && branch.predicate.has_edge(events) => {
                instant.explain(name, "simscape.edge", || {
                    "is not taken: it has an edge, but the rest of its predicate is false".into()
                });
            }
            (false, _) => {}
        }
    }
    taken
}

impl Simscape {
    /// An edge is a change from false to true since the last iteration, so there is none at the start.
    fn events(&mut self, system: &System) -> Events {
        let now: Vec<bool> = self.conditions.iter().map(|&condition| system.is_true(condition)).collect();
        let edges =
            now.iter().zip(self.previous.as_ref().unwrap_or(&now)).map(|(now, before)| *now && !before).collect();
        Events { edges, initial: self.previous.replace(now).is_none() }
    }

    pub fn compile(source: &Source, clauses: &[model::Clause]) -> Compiled<Self> {
        let (mut compiler, mut conditions) = (Compiler::new(source.continuous, &source.target), Vec::new());
        let mut compile = |path: ModelPath, branch: &model::Branch| Branch {
            name: branch.name.as_str().into(),
            predicate: Predicate::compile(&branch.when, &path.join("when"), &mut compiler, &mut conditions),
            assignments: Assignment::compile(&branch.assign, &mut compiler, &path),
        };
        let branches = |(index, clause): (usize, &model::Clause)| {
            clause
                .branches
                .iter()
                .enumerate()
                .map(|(rank, branch)| compile(model::Clause::path(index, rank), branch))
                .collect()
        };
        let clauses = clauses.iter().enumerate().map(branches).collect();
        let constraints = Constraints::compile(source.model, &mut compiler);
        Ok((Self { clauses, conditions: conditions.into(), previous: None, constraints }, compiler.finish()?))
    }
}

impl Predicate {
    fn holds(&self, events: &Events, system: &System) -> bool {
        match self {
            Self::Edge(index) => events.edges[*index],
            Self::InitialEvent => events.initial,
            Self::Boolean(slot) => system.is_true(*slot),
            Self::Not(inner) => !inner.holds(events, system),
            Self::All(parts) => parts.iter().all(|part| part.holds(events, system)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(events, system)),
        }
    }

    fn has_edge(&self, events: &Events) -> bool {
        match self {
            Self::Edge(index) => events.edges[*index],
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.has_edge(events)),
            _ => false,
        }
    }

    fn compile(expr: &Expr, path: &ModelPath, compiler: &mut Compiler, conditions: &mut Vec<Slot>) -> Self {
        let mut part = |inner: &Expr| Self::compile(inner, path, compiler, conditions);
        match expr {
            Expr::Call(Op::InitialEvent, _) => Self::InitialEvent,
            Expr::Call(Op::Not, inner) => Self::Not(Box::new(part(&inner[0]))),
            Expr::Call(Op::And, inner) => Self::All(inner.iter().map(part).collect()),
            Expr::Call(Op::Or, inner) => Self::Any(inner.iter().map(part).collect()),
            Expr::Call(Op::Edge, inner) => {
                conditions.push(compiler.watch(&inner[0], path));
                Self::Edge(conditions.len() - 1)
            }
            _ => Self::Boolean(compiler.watch(expr, path)),
        }
    }
}
