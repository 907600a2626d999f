//! What a zero-crossing function did that deserves a warning.

use super::System;
use super::eval::{Role, Sign, Source};
use super::locate::{Passage, Root};
use super::tolerances::{FAINT_SWING, NOISE_CAUTION, NOTABLE_ERROR};
use super::underflow::is_lost;
use crate::expr::Exact;
use crate::model::{Concern, ModelPath};

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub concern: Concern,
    pub message: String,
    pub path: ModelPath,
    pub time: f64,
    /// The relative error of a root, if it tells of one. Only the worst of these is kept, and it yields to any other.
    root_error: Option<f64>,
}

impl System {
    /// Keeps the first remark of each kind on each part of the model. `message` gets the text of the function with this
    /// index, if any, and the time.
    pub(super) fn remark(
        &mut self,
        concern: Concern,
        index: impl Into<Option<usize>>,
        message: impl FnOnce(&str, Exact) -> String,
    ) -> Option<&mut Remark> {
        let (whole, time) = (Source::default(), self.point.time.get());
        let source = index.into().map_or(&whole, |index| &self.machine.program.crossings[index].source);
        let is_alike = |remark: &Remark| remark.concern == concern && remark.path == source.path;
        self.remarks.retain(|remark| remark.root_error.is_none() || !is_alike(remark));
        if self.remarks.iter().any(is_alike) {
            return None;
        }
        let message = message(&source.text, Exact(time));
        self.remarks.push(Remark { concern, message, path: source.path.clone(), time, root_error: None });
        self.remarks.last_mut()
    }

    pub(super) fn remark_on_touch(&mut self, index: usize) {
        if self.machine.role(index) == Role::Switch {
            self.remark(Concern::Touch, index, |text, now| {
                format!("the two sides of `{text}` touch at time {now} without crossing; most simulators miss this")
            });
        }
    }

    /// Warns of a root that is ill-conditioned, since its function is small beside its sides.
    pub(super) fn remark_on_rounding(&mut self, Root { index, passage }: Root) {
        let (options, now) = (self.integrator.options, self.point.time.get());
        let waited = self.point.time.since(self.arrival.time);
        if self.machine.sign(index) == Sign::Zero && waited > 0.0 && self.machine.role(index) == Role::Switch {
            self.remark(Concern::Rounding, index, |text, now| {
                format!(
                    "the sides of `{text}` part too slowly for rounding to show when; it is taken to be at time {now}"
                )
            });
            return;
        }
        let (noise, swing) = (self.machine.difference(index).noise, self.machine.states[index].swing);
        let error_at = |slope: f64| noise / NOISE_CAUTION / slope.abs() / now.abs().max(now - options.start);
        let (mean_slope, notable) = (swing / waited, NOTABLE_ERROR.max(options.tolerance));
        if passage != Passage::Crossing || swing == 0.0 || error_at(mean_slope) <= notable {
            return;
        }
        let error = error_at(self.slope(index, 1.0).abs().max(mean_slope));
        if error > self.remarks.iter().filter_map(|remark| remark.root_error).fold(notable, f64::max) {
            self.remarks.retain(|remark| remark.root_error.is_none());
            let sequel = if swing < FAINT_SWING * noise { ", and hides any whose swing is smaller still" } else { "" };
            let remark = self.remark(Concern::Rounding, index, |text, now| {
                format!(
                    "rounding limits the accuracy of the root of `{text}` at time {now} to about {error:.0e}{sequel}"
                )
            });
            remark.into_iter().for_each(|remark| remark.root_error = Some(error));
        }
    }

    /// Warns of each comparison that would have another sign if the lost variables were zero.
    pub(super) fn remark_on_underflow(&mut self) {
        let (plan, state) = (self.machine.plan.clone(), &self.point.state);
        let has_sunk = |index: usize| is_lost(state[index]) && self.courses[index].peak > state[index].abs();
        if !plan.sides.inputs.iter().any(|(index, _)| has_sunk(*index)) {
            return;
        }
        let flushed = |index: usize| if is_lost(state[index]) { 0.0 } else { state[index] };
        self.probe.evaluate(&plan.sides, &self.machine, self.point.time.get(), flushed);
        for &index in &plan.watched {
            let sign = Sign::of(self.probe.size(self.machine.program.crossings[index].sides));
            if self.machine.role(index) == Role::Switch && sign != Sign::of(self.machine.difference(index).number) {
                self.remark(Concern::Rounding, index, |text, now| {
                    format!(
                        "by time {now} a variable in `{text}` is lost to underflow, so any later root of it is missed"
                    )
                });
            }
        }
    }
}
