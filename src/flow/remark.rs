//! What a zero-crossing function did that deserves a warning.

use std::sync::Arc;

use super::System;
use super::eval::{Role, Sign};
use super::locate::{Passage, Root};
use super::step::is_lost;
use super::tolerances::{FAINT_SWING, NOISE_CAUTION, NOTABLE_ERROR};
use crate::expr::Exact;

const BLURRED: &str = "rounding limits the accuracy of the root of";

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub kind: &'static str,
    pub message: String,
    pub path: Arc<str>,
    pub time: f64,
}

impl Remark {
    /// The kind that says that the run has more executions than a log can hold.
    pub const ACCUMULATION: &str = "accumulation";
    pub const ROUNDING: &str = "rounding";
    const TOUCH: &str = "touch";
}

impl System {
    /// Keeps the first remark of each kind on each part of the model. `message` gets the function's text and the time.
    pub(super) fn remark(&mut self, kind: &'static str, index: usize, message: impl FnOnce(&str, Exact) -> String) {
        let (source, time) = (&self.machine.program.crossings[index].source, self.point.time.get());
        if !self.remarks.iter().any(|remark| remark.kind == kind && remark.path == source.path) {
            self.remarks.push(Remark {
                kind,
                message: message(&source.text, Exact(time)),
                path: source.path.clone(),
                time,
            });
        }
    }

    pub(super) fn remark_on_touch(&mut self, index: usize) {
        if self.machine.program.crossings[index].role == Role::Switch {
            self.remark(Remark::TOUCH, index, |text, now| {
                format!("the two sides of `{text}` touch at time {now} without crossing; most simulators miss this")
            });
        }
    }

    /// All passes of the self-check round alike, so none shows that a function is small beside its sides.
    pub(super) fn remark_on_rounding(&mut self, Root { index, passage }: Root) {
        let (options, now, waited) =
            (self.integrator.options, self.point.time.get(), self.point.time.since(self.arrival.time));
        if self.machine.sign(index) == Sign::Zero
            && waited > 0.0
            && self.machine.program.crossings[index].role == Role::Switch
        {
            return self.remark(Remark::ROUNDING, index, |text, now| {
                format!(
                    "the sides of `{text}` part too slowly for rounding to show when; it is taken to be at time {now}"
                )
            });
        }
        let (noise, swing) = (self.machine.difference(index).noise, self.machine.states[index].swing);
        let error_at = |slope: f64| noise / NOISE_CAUTION / slope.abs() / now.abs().max(now - options.start);
        let (mean_slope, notable) = (swing / waited, NOTABLE_ERROR.max(options.tolerance));
        if passage != Passage::Crossing || swing == 0.0 || error_at(mean_slope) <= notable {
            return;
        }
        let error = error_at(self.slope(index, 1.0).abs().max(mean_slope));
        if error > notable.max(self.worst_root) {
            // Only the worst of these is kept.
            self.remarks.retain(|remark| !remark.message.starts_with(BLURRED));
            self.worst_root = error;
            let sequel = if swing < FAINT_SWING * noise { ", and hides any whose swing is smaller still" } else { "" };
            self.remark(Remark::ROUNDING, index, |text, now| {
                format!("{BLURRED} `{text}` at time {now} to about {error:.0e}{sequel}")
            });
        }
    }

    /// A variable that is lost to underflow is held where it is, though it may be far nearer zero.
    pub(super) fn remark_on_underflow(&mut self) {
        let plan = self.machine.plan.clone();
        if !plan.sides.inputs.iter().any(|(index, _)| {
            is_lost(self.point.state[*index]) && self.courses[*index].peak > self.point.state[*index].abs()
        }) {
            return;
        }
        let state = |index: usize| Some(self.point.state[index]).filter(|value| !is_lost(*value)).unwrap_or(0.0);
        self.probe.evaluate(&plan.sides, &self.machine, self.point.time.get(), state);
        for &index in &plan.watched {
            let own = &self.machine.program.crossings[index];
            let [a, b] = own.sides.map(|side| self.probe.values[side as usize]);
            if own.role == Role::Switch && Sign::of(a - b) != Sign::of(self.machine.difference(index).number) {
                self.remark(Remark::ROUNDING, index, |text, now| {
                    format!(
                        "by time {now} a variable in `{text}` is lost to underflow, so any later root of it is missed"
                    )
                });
            }
        }
    }
}
