//! Zeno behaviour: end a run whose instants accumulate.

mod intervals;

use std::sync::Arc;

pub(super) use intervals::Accumulation;
use intervals::{Cause, Limit};

use super::System;
use super::eval::{Role, Sign};
use super::locate::Root;
use super::time::Time;
use super::tolerances::zeno::ACCURACY;
use crate::expr::Exact;
use crate::model::{Concern, Halt, Outcome, Running};

impl System {
    /// Counts the present instant for each of its `roots`, and for the schedule if it is `scheduled`.
    pub(super) fn check_accumulation(&mut self, roots: &[Root], scheduled: bool) -> Running {
        let (now, options) = (self.point.time, self.integrator.options);
        let is_stalled = (scheduled || !roots.is_empty())
            && self.accumulation.is_stalled(now.since(self.arrival.time), now.uncertainty);
        for index in scheduled.then_some(None).into_iter().chain(roots.iter().map(|root| Some(root.index))) {
            let (cause, sizes) = index.map_or((Cause::Schedule, [1.0, 0.0]), |index| {
                let sizes = [self.machine.states[index].swing, self.machine.difference(index).noise];
                (self.cause(index, self.machine.sign(index)), sizes)
            });
            let stall = is_stalled.then(|| Limit { time: now.get(), doubt: 0.0, is_passable: false });
            let limit = self.accumulation.limit(cause, Time::new(options.start), now, options.resolution(now), sizes);
            self.meet_limit(limit.or(stall), index)?;
        }
        Ok(())
    }

    /// A function that leaves zero by less than its noise has another root, which cannot be found.
    pub(super) fn check_hidden_returns(&mut self) -> Running {
        for index in 0..self.machine.states.len() {
            if std::mem::take(&mut self.machine.states[index].hides_return) && self.machine.role(index) == Role::Switch
            {
                let cause = self.cause(index, self.machine.sign(index).opposite());
                self.meet_limit(self.accumulation.geometric_limit(cause), Some(index))?;
                self.remark(Concern::Rounding, index, |text, now| {
                    format!("at time {now} the sides of `{text}` meet again within rounding, so that root is missed")
                });
            }
        }
        Ok(())
    }

    fn cause(&self, index: usize, side: Sign) -> Cause {
        Cause::Root { program: Arc::as_ptr(&self.machine.program) as usize, index, from_above: side == Sign::Positive }
    }

    /// Ends the run if it reaches this limit, of the roots of a function or else of the schedule.
    fn meet_limit(&mut self, limit: Option<Limit>, index: Option<usize>) -> Running {
        let (start, end) = (self.integrator.options.start, self.integrator.options.end);
        let Some(limit) = limit.filter(|limit| limit.time <= end + ACCURACY * (end - start)) else { return Ok(()) };
        let source = index.map(|index| &self.machine.program.crossings[index].source);
        let cause =
            source.map_or_else(|| "scheduled executions".into(), |source| format!("the roots of `{}`", source.text));
        let shown: f64 = format!("{:.9e}", limit.time).parse().unwrap_or(limit.time);
        let message = format!("instants accumulate at time {}: {cause} come ever closer together", Exact(shown));
        if let Some(index) = index.filter(|_| limit.is_passable) {
            let sequel = "their jumps vanish, so the run goes on, and logs those that rounding can tell apart";
            self.remark(Concern::Accumulation, index, |_, _| format!("{message}; {sequel}"));
            return Ok(());
        }
        let mut halt =
            Halt::new(Outcome::Zeno, message).about(source.map(|source| source.path.clone()).unwrap_or_default());
        halt.time = Some(limit.time);
        if limit.doubt > ACCURACY * (limit.time - start) {
            self.remark(Concern::Rounding, index, |text, _| {
                let instants = if index.is_some() { format!("roots of `{text}`") } else { "of the executions".into() };
                format!("rounding hides most {instants}, so their limit may be off by {:.0e}", limit.doubt)
            });
        }
        Err(halt)
    }
}
