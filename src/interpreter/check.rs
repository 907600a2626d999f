//! The self-check: repeat a run, ever finer, until two passes agree.

use std::collections::HashSet;

use super::difference::Difference;
use super::pass::{Job, Pass};
use super::{Allowed, Outcome, Trace};
use crate::expr::Exact;
use crate::flow::tolerances::check::*;
use crate::model::{Concern, Halt, ModelPath};
use crate::semantics::Chooser;

impl Job<'_> {
    pub fn run(&self) -> Trace {
        match self.settings.runs {
            Some(runs) => self.ensemble(runs),
            None => self.checked(0, &self.seeded(0), true).0,
        }
    }

    /// The settled result under one way of choosing, and the chooser as the last pass left it.
    pub fn checked(&self, run: u64, chooser: &Chooser, full: bool) -> (Trace, Chooser) {
        let (mut pass, estimate) = match self.is_stochastic() {
            true => (self.pass(self.options(1), run, chooser.clone(), full), None),
            false => self.settle(run, chooser, full),
        };
        if full
            && self.settings.warns_of_ties
            && matches!(chooser, Chooser::Seeded(_))
            && pass.outcome() != Outcome::NotConverged
        {
            self.warn_of_tie(&mut pass);
        }
        let chooser = std::mem::take(&mut pass.record.chooser);
        (Trace { error_estimate: estimate, ..self.trace(pass) }, chooser)
    }

    /// The last pass, and the estimate of its error.
    fn settle(&self, run: u64, chooser: &Chooser, full: bool) -> (Pass, Option<f64>) {
        let make = |number| self.pass(self.options(number), run, chooser.clone(), full && number > 0);
        let (mut coarse, mut fine) = rayon::join(|| make(0), || make(1));
        let (mut difference, mut last_size) = (Difference::between(&coarse, &fine, self), f64::INFINITY);
        for number in 2..MAX_PASSES {
            let has_met_rounding = difference.beside_peak <= ROUNDING_LIMIT && difference.size > PROGRESS * last_size;
            let is_final = if difference.first.is_some() { has_met_rounding } else { difference.doubt.is_none() };
            let is_hopeless = [&coarse, &fine].iter().all(|pass| pass.outcome() == Outcome::NotConverged);
            if is_final || is_hopeless || 2 * fine.steps > self.settings.max_steps {
                break;
            }
            coarse = std::mem::replace(&mut fine, make(number));
            last_size = std::mem::replace(&mut difference, Difference::between(&coarse, &fine, self)).size;
        }

        let Difference { size, beside_peak, first, doubt, cancellation, .. } = difference;
        let limit = match first {
            Some((time, what)) if beside_peak > ROUNDING_LIMIT || fine.outcome() == Outcome::NotConverged => {
                give_up(&mut fine, time, &what, self);
                return (fine, size.is_finite().then_some(size));
            }
            // Two passes can agree better than either is right, when rounding is all that parts them.
            Some((_, what)) => Some((if last_size <= size / PROGRESS { size.max(last_size) } else { size }, what)),
            None => None,
        };
        let limit = limit.into_iter().chain(cancellation).max_by(|a, b| a.0.total_cmp(&b.0));
        let accuracy =
            |(size, what): &(f64, String)| format!("rounding limits the accuracy to about {size:.0e}, first in {what}");
        if let Some(message) = limit.as_ref().map(accuracy).or(doubt) {
            fine.record.warn(Concern::Rounding, message, ModelPath::default());
        }
        (fine, Some(limit.map_or(size, |(size, _)| size)))
    }

    /// Warns if taking the first, or the last, of the candidates wherever the order is open changes a sample.
    fn warn_of_tie(&self, pass: &mut Pass) {
        let Some((events, path)) = pass.record.tie.clone() else { return };
        let options = self.options(i32::from(self.is_stochastic()));
        let margin = (TIE_TOLERANCES * self.settings.tolerance).max(LEAST_TIE);
        // A pass that differs from its rival is not finished, and gives `None`.
        let alike = |last, rival: &Pass, margin: f64| {
            let peak = |samples: &[f64]| samples.iter().fold(0.0, |largest, value| value.abs().max(largest));
            let margins: Vec<f64> =
                rival.samples.iter().map(|(samples, noise)| margin * peak(samples) + 4.0 * noise).collect();
            let differs = |own: &Pass| {
                let mut columns = own.samples.iter().zip(&rival.samples).zip(&margins);
                let apart = |own: &[f64], other: &[f64]| Some((own.last()? - other.get(own.len() - 1)?).abs());
                columns.any(|((own, other), margin)| apart(&own.0, &other.0).is_some_and(|apart| apart > *margin))
            };
            let own = self.pass_until(options, 0, Chooser::Extreme { last }, false, &differs);
            (own.outcome() == rival.outcome() && !differs(&own)).then_some(own)
        };
        if alike(false, pass, TIE_TOLERANCES * margin).and_then(|first| alike(true, &first, margin)).is_none() {
            let message = format!(
                "the result depends on the order of executions whose priorities are equal or missing; the first such are {events}"
            );
            pass.record.warn(Concern::Tie, message, path);
        }
    }

    /// Visits the tree of choices depth first.
    pub fn allowed(&self, bound: usize) -> Allowed {
        let sequence = |trace: &Trace| -> Vec<_> {
            let values = |changes: &[crate::Change]| {
                changes.iter().map(|change| format!("{:.6e}", change.after)).collect::<Vec<_>>()
            };
            trace.executions().map(|entry| (entry.name.clone(), entry.changes().map(values))).collect()
        };
        let mut traces = vec![self.run()];
        if self.settings.runs.is_some() || !self.pass(self.options(0), 0, self.seeded(0), false).record.has_open_order()
        {
            return Allowed { traces, complete: true };
        }
        let (mut seen, mut script) = (HashSet::from([sequence(&traces[0])]), Vec::new());
        for _ in 0..bound {
            let (trace, chooser) =
                self.checked(0, &Chooser::Scripted { script: script.clone(), widths: Vec::new() }, true);
            if seen.insert(sequence(&trace)) {
                traces.push(trace);
            }
            let Chooser::Scripted { widths, .. } = chooser else { break };
            script.resize(widths.len(), 0);
            let Some(open) = script.iter().zip(&widths).rposition(|(choice, width)| choice + 1 < *width) else {
                return Allowed { traces, complete: true };
            };
            script.truncate(open + 1);
            script[open] += 1;
        }
        traces.truncate(bound.max(1));
        Allowed { traces, complete: false }
    }
}

/// Keeps only what the last two passes agree on.
fn give_up(pass: &mut Pass, time: f64, what: &str, job: &Job) {
    if pass.outcome() != Outcome::NotConverged {
        let message =
            format!("the result does not settle: from time {}, ever finer steps still change {what}", Exact(time));
        (pass.halt, pass.reached) = (Some(Halt::new(Outcome::NotConverged, message)), time);
    }
    pass.count = (0..pass.count).take_while(|index| job.settings.sample_time(*index) < time).count();
    pass.samples.iter_mut().for_each(|(samples, _)| samples.truncate(pass.count));
    pass.record.log.retain(|entry| entry.time < time);
    pass.record.segments.retain(|segment| segment.end < time);
    pass.curve.retain(|(own, _)| *own < time);
}
