//! Simscape's event iteration, with room for one flaw.

use std::hash::Hash;
use std::sync::Arc;

use crate::expr::{Expr, Op};
use crate::flow::{Compiler, Slot, System};
use crate::model::{self, ModelPath, Running, Section};
use crate::semantics::{Assignment, Compiled, Instant, Semantics, Source};

/// The catalogue says what each does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    EveryBranch,
    ClausesInTurn,
    NoIteration,
    OncePerInstant,
}

/// A part of a predicate, with the value that it has in this iteration.
#[derive(Clone, Debug)]
struct Term {
    /// `edge`, `initialevent` or a connective; `None` for a plain condition.
    op: Option<Op>,
    condition: Option<Slot>,
    parts: Vec<Term>,
    holds: bool,
}

#[derive(Clone, Debug)]
struct Branch {
    name: Arc<str>,
    clause: usize,
    when: Term,
    assignments: Vec<Assignment>,
}

#[derive(Clone, Debug)]
pub(super) struct Clauses {
    flaw: Option<Flaw>,
    branches: Vec<Branch>,
    has_started: bool,
    /// The clauses that have taken a branch at this instant.
    spent: Vec<usize>,
}

impl Semantics for Clauses {
    fn cascade(&mut self, instant: &mut Instant) -> Running {
        if !instant.has_executed() {
            self.spent.clear();
        }
        for iteration in 0.. {
            instant.system.take_changed(&mut Vec::new());
            let is_first = !std::mem::replace(&mut self.has_started, true);
            self.branches.iter_mut().for_each(|branch| branch.when.update(instant.system, is_first));
            let mut taken: Vec<&Branch> = self.branches.iter().filter(|branch| branch.when.holds).collect();
            if self.flaw != Some(Flaw::EveryBranch) {
                taken.dedup_by_key(|branch| branch.clause);
            }
            if self.flaw == Some(Flaw::OncePerInstant) {
                taken.retain(|branch| !self.spent.contains(&branch.clause));
                self.spent.extend(taken.iter().map(|branch| branch.clause));
            }
            if taken.is_empty() || self.flaw == Some(Flaw::NoIteration) && iteration > 0 {
                break;
            }
            for round in taken.chunks(if self.flaw == Some(Flaw::ClausesInTurn) { 1 } else { taken.len() }) {
                let updates: Vec<_> = round.iter().map(|own| (&own.name, instant.evaluate(&own.assignments))).collect();
                instant.next_position();
                instant.execute(&updates)?;
            }
            instant.check_progress(ModelPath::default, |hasher| {
                self.branches.iter().for_each(|own| own.when.hash(hasher))
            })?;
        }
        Ok(())
    }
}

impl Clauses {
    pub fn compile(source: &Source, clauses: &[model::Clause], flaw: Option<Flaw>) -> Compiled<Self> {
        let (mut compiler, mut branches) = (Compiler::new(source.continuous, &source.target), Vec::new());
        for (clause, own) in clauses.iter().enumerate() {
            branches.extend(own.branches.iter().map(|branch| Branch {
                name: branch.name.as_str().into(),
                clause,
                when: Term::compile(&branch.when, &mut compiler),
                assignments: Assignment::compile(&branch.assign, &mut compiler, &ModelPath::new(Section::Clauses)),
            }));
        }
        Ok((Self { flaw, branches, has_started: false, spent: Vec::new() }, compiler.finish()?))
    }
}

impl Term {
    fn update(&mut self, system: &System, is_first: bool) {
        let held_before = self.parts.iter().any(|part| part.holds);
        self.parts.iter_mut().for_each(|part| part.update(system, is_first));
        let holding = self.parts.iter().filter(|part| part.holds).count();
        self.holds = match self.op {
            Some(Op::InitialEvent) => is_first,
            Some(Op::Edge) => holding == 1 && !held_before && !is_first,
            Some(Op::Not) => holding == 0,
            Some(Op::And) => holding == self.parts.len(),
            Some(_) => holding > 0,
            None => self.condition.is_some_and(|slot| system.is_true(slot)),
        };
    }

    fn hash(&self, hasher: &mut impl std::hash::Hasher) {
        self.holds.hash(hasher);
        self.parts.iter().for_each(|part| part.hash(hasher));
    }

    fn compile(expr: &Expr, compiler: &mut Compiler) -> Self {
        match expr {
            Expr::Call(op @ (Op::InitialEvent | Op::Edge | Op::Not | Op::And | Op::Or), parts) => {
                let parts = parts.iter().map(|part| Self::compile(part, compiler)).collect();
                Self { op: Some(*op), condition: None, parts, holds: false }
            }
            _ => Self {
                op: None,
                condition: Some(compiler.watch(expr, &ModelPath::new(Section::Clauses))),
                parts: Vec::new(),
                holds: false,
            },
        }
    }
}
