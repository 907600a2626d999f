//! How two passes over one run differ.

use super::Outcome;
use super::pass::{Job, Pass};
use crate::flow::Course;
use crate::flow::tolerances::check::*;
use crate::flow::tolerances::{ERROR_MARGIN, NOTABLE_ERROR, UNDERFLOW};

#[derive(Default)]
pub(super) struct Difference {
    /// The largest relative difference of an execution's time or of a sample.
    pub size: f64,
    /// The same, with each sample relative to the peak of its column, and beyond its noise.
    pub beside_peak: f64,
    /// Where they first differ by more than the tolerance, and in what.
    pub first: Option<(f64, String)>,
    /// Why they might agree only by chance.
    pub doubt: Option<String>,
    /// The column whose formula loses the most digits, which it does in every pass alike, and its relative error.
    pub cancellation: Option<(f64, String)>,
    tolerance: f64,
}

impl Difference {
    pub fn between(coarse: &Pass, fine: &Pass, job: &Job) -> Self {
        let mut difference = Self { tolerance: job.settings.tolerance, ..Self::default() };
        difference.compare_executions(coarse, fine, job.settings.start);
        difference.compare_samples(coarse, fine, job);
        difference.doubt = doubt(coarse, fine, job);
        difference
    }

    fn note(&mut self, sizes: [f64; 2], time: f64, what: impl FnOnce() -> String) {
        let [size, beside_peak] = sizes.map(|size| if size.is_nan() { f64::INFINITY } else { size });
        (self.size, self.beside_peak) = (self.size.max(size), self.beside_peak.max(beside_peak));
        if size > self.tolerance && self.first.as_ref().is_none_or(|(earliest, _)| time < *earliest) {
            self.first = Some((time, what()));
        }
    }

    fn compare_executions(&mut self, coarse: &Pass, fine: &Pass, start: f64) {
        let apart = |a: f64, b: f64| if a == b { 0.0 } else { (a - b).abs() / b.abs().max(b - start) };
        let (outcome, ended) = (fine.outcome(), coarse.reached.min(fine.reached));
        // A run with no solution is given up near a limit, but not at the same distance from it each time.
        let is_open_ended = matches!(outcome, Outcome::Zeno | Outcome::NotConverged);
        let ends = apart(coarse.reached, fine.reached);
        if coarse.outcome() != outcome || is_open_ended && ends > self.tolerance.max(LIMIT_AGREEMENT) {
            self.note([f64::INFINITY; 2], ended, || "how the run ends".into());
        } else if !is_open_ended {
            self.note([ends; 2], ended, || "when the run ends".into());
        }

        // Nor does a cascade always show after the same number of executions that it has no end.
        let is_countable = !is_open_ended && outcome != Outcome::InfiniteCascade;
        let (a, b) = (&coarse.record.digest, &fine.record.digest);
        let (thinning, countable_until) =
            (a.thinning.max(b.thinning), coarse.countable_until.min(fine.countable_until));
        let [coarse_marks, fine_marks] = [a, b].map(|digest| {
            let marks = digest.marks.iter().step_by(1 << (thinning - digest.thinning));
            marks.take_while(|(time, _)| *time < countable_until)
        });
        for (&(coarse_time, coarse_names), &(time, names)) in coarse_marks.zip(fine_marks) {
            let size = if coarse_names == names { apart(coarse_time, time) } else { f64::INFINITY };
            if is_countable || apart(time, ended) > NEAR_LIMIT {
                self.note([size; 2], time.min(coarse_time), || "the executions".into());
            }
        }
        let logs_differ = countable_until.is_infinite() && (a.count, a.names) != (b.count, b.names);
        if is_countable && (logs_differ || coarse.count != fine.count) {
            let (shorter, longer) = if a.count < b.count { (a, b) } else { (b, a) };
            let time = longer.marks.get(shorter.marks.len()).map_or(ended, |(time, _)| *time);
            self.note([f64::INFINITY; 2], time, || "the executions".into());
        }
    }

    fn compare_samples(&mut self, coarse: &Pass, fine: &Pass, job: &Job) {
        for (column, ((rough, _), (samples, noise))) in coarse.samples.iter().zip(&fine.samples).enumerate() {
            let (Course { peak, noise: peak_noise, .. }, name) = (fine.courses[column], &job.columns[column]);
            let largest = samples
                .iter()
                .filter(|value| value.is_finite())
                .fold(peak.min(f64::MAX), |most, value| value.abs().max(most));
            let floor = job.settings.absolute.map_or(SMALL_VALUE * largest, |absolute| absolute / self.tolerance);
            let lost = noise.min(peak_noise) / ERROR_MARGIN / largest;
            let worst = self.cancellation.as_ref().map_or(NOTABLE_ERROR.max(self.tolerance), |(worst, _)| *worst);
            let noise = ERROR_MARGIN * noise.max(peak_noise);
            if lost > worst && largest > noise {
                self.cancellation = Some((lost, format!("`{name}`")));
            }
            // A column that is zero but for a pulse between the samples keeps the error of that pulse.
            let peak = largest.max(floor).max(peak_noise / f64::EPSILON);
            let scatter = rough.iter().zip(samples).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            for (index, (a, b)) in rough.iter().zip(samples).enumerate() {
                let distance = (a - b).abs();
                // A value that is only rounding noise about zero has no digits to agree in.
                if a == b
                    || a.is_nan() && b.is_nan()
                    || distance <= noise && MOSTLY_NOISE * b.abs() <= scatter.min(noise)
                {
                    continue;
                }
                let beside_peak = if distance <= noise { 0.0 } else { distance / peak };
                self.note([distance / (b.abs() + floor), beside_peak], job.settings.sample_time(index), || {
                    format!("`{name}`")
                });
            }
        }
    }
}

fn doubt(coarse: &Pass, fine: &Pass, job: &Job) -> Option<String> {
    let margin = NEAR_TOLERANCES * job.settings.tolerance;
    let is_plain = |(a, b): (f64, f64)| a.min(b) > margin.min(NEAR_THING) || (a - b).abs() <= NEAR_AGREEMENT * a.min(b);
    if !coarse.near_things.into_iter().zip(fine.near_things).all(is_plain) {
        return Some("two instants, or two sides of a comparison, are too close to be sure that they differ".into());
    }
    let parts = |(a, b): (&Course, &Course)| {
        let allowed = margin.max(ROUNDING_LIMIT) * b.peak + ERROR_MARGIN * b.noise + UNDERFLOW;
        fine.halt.is_none() && (a.integral - b.integral).abs() > allowed * (fine.reached - job.settings.start)
    };
    let name = &job.columns[coarse.courses.iter().zip(&fine.courses).position(parts)?];
    Some(format!("the course of `{name}` between the samples does not settle, so they may agree only by chance"))
}
