//! Follow the intervals between instants, and extrapolate them to a limit before they are too short to be told apart.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::flow::eval::{Sign, Slot};
use crate::flow::locate::narrow;
use crate::flow::time::Time;
use crate::flow::tolerances::zeno::*;
use crate::flow::tolerances::{ERROR_MARGIN, NOISE_CAUTION};

/// What makes instants: a zero-crossing function of a program that leaves a side, or the schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    Root { program: usize, index: usize, from_above: bool },
    Schedule,
}

/// A time at which instants accumulate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    pub time: f64,
    /// How far off it may be.
    pub doubt: f64,
    /// The flow has one way on: each instant only puts flowing variables back to the same values, so the jumps
    /// vanish, and the function keeps its speed, so at the limit it leaves its root for good.
    pub is_passable: bool,
}

/// One instant of a cause, with the interval and the swing that led to it.
#[derive(Clone, Copy, Debug)]
struct Term {
    time: Time,
    interval: f64,
    swing: f64,
}

/// The instants of one cause.
#[derive(Clone, Debug)]
struct Sequence {
    last: Term,
    ratio: f64,
    /// The share by which that may be off: what it differs from the ratio before by, or rounding; 1 if there was none.
    ratio_doubt: f64,
    /// The interval since which that ratio has been steady.
    steady_from: f64,
    /// The latest terms of the present shrinking that were each far shorter than the one before, to extrapolate from.
    marks: [Term; 4],
    count: f64,
    /// About how likely random intervals are to be as short as the latest, beside their mean (Page's CUSUM test, 1954).
    chance: f64,
    /// Whether the function keeps its speed. It is decided once, since the last terms are mostly rounding.
    keeps_speed: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Accumulation {
    sequences: FxHashMap<Cause, Sequence>,
    stalls: usize,
    /// Fingerprints of what the present instant has assigned, and of the last one to assign anything.
    assigned: [u64; 2],
    /// Since this time every instant has put the same flowing variables to the same values.
    pinned_since: Time,
}

impl Accumulation {
    pub fn note_assignment(&mut self, now: Time, variable: Slot, value: f64, is_flowing: bool) {
        self.assigned[0] = FxBuildHasher.hash_one((self.assigned[0], variable, value.to_bits()));
        self.pinned_since = if is_flowing { self.pinned_since } else { now };
    }

    pub fn end_instant(&mut self, now: Time) {
        let assigned = std::mem::take(&mut self.assigned[0]);
        if assigned != 0 && std::mem::replace(&mut self.assigned[1], assigned) != assigned {
            self.pinned_since = now;
        }
    }

    /// Whether time has stood still for too many instants, given the interval since the last.
    pub fn is_stalled(&mut self, interval: f64, uncertainty: f64) -> bool {
        self.stalls = if interval <= STALL * uncertainty { self.stalls + 1 } else { 0 };
        self.stalls > MAX_STALLS
    }

    /// The limit of a cause whose next instant is lost in rounding, if its last interval was much the shorter.
    pub(super) fn geometric_limit(&self, cause: Cause) -> Option<Limit> {
        let own = self.sequences.get(&cause).filter(|own| own.ratio < 1.0 / STEADY_RATIO)?;
        let left = own.last.interval * own.ratio / (1.0 - own.ratio);
        Some(Limit { time: own.last.time.get() + left, doubt: left * own.ratio_doubt, is_passable: false })
    }

    /// Where this cause's instants accumulate, if their intervals have kept shrinking and the next could be lost in
    /// the `resolution` of the time, or its `swing` in the `noise`.
    pub(super) fn limit(
        &mut self,
        cause: Cause,
        start: Time,
        now: Time,
        resolution: f64,
        [swing, noise]: [f64; 2],
    ) -> Option<Limit> {
        let sequence = self.sequences.entry(cause).or_insert_with(|| Sequence::new(start));
        let (last, interval) = (sequence.last, now.since(sequence.last.time));
        if interval <= resolution {
            return None;
        }
        let term = Term { time: now, interval, swing };
        let is_steady = sequence.extend(term, now.since(start), resolution / interval + noise / swing);
        // One sudden short interval says nothing of the next.
        let next =
            if is_steady { [interval * sequence.ratio, swing * (swing / last.swing)] } else { [interval, swing] };
        if !(sequence.has_shrunk(is_steady) && (next[0] < LAST_INTERVAL * resolution || next[1] < LAST_SWING * noise)) {
            return None;
        }
        let [widest, oldest, older, _] = sequence.marks;
        let left = remaining([oldest, older, term])?;
        let misfit = remaining([widest, oldest, term]).map_or(left, |other| (other - left).abs());
        let speed_ratio = swing / interval * (older.interval / older.swing);
        let keeps_speed =
            *sequence.keeps_speed.get_or_insert((1.0 / SPEED_CHANGE..SPEED_CHANGE).contains(&speed_ratio));
        Some(Limit {
            time: now.get() + left,
            doubt: misfit.max(left * sequence.ratio_doubt),
            is_passable: keeps_speed && self.assigned[1] != 0 && self.pinned_since <= older.time,
        })
    }
}

impl Sequence {
    fn new(start: Time) -> Self {
        let last = Term { time: start, interval: f64::NAN, swing: f64::NAN };
        let (ratio, steady_from) = (f64::NAN, f64::NAN);
        Self {
            last,
            ratio,
            ratio_doubt: 1.0,
            steady_from,
            marks: [last; 4],
            count: 0.0,
            chance: 1.0,
            keeps_speed: None,
        }
    }

    /// Adds a term, so long after the start, whose interval `rounding` blurs by this share; `true` if it is steady.
    fn extend(&mut self, term: Term, elapsed: f64, rounding: f64) -> bool {
        let (ratio, newest) = (term.interval / self.last.interval, self.marks[3].interval);
        let is_shrinking = term.interval < MARK_SPACING * newest;
        if MARK_SPACING * term.interval < newest {
            self.marks = [self.marks[1], self.marks[2], self.marks[3], term];
        } else if !is_shrinking && self.count > 0.0 {
            // The wait from the start is no interval between two instants, so it is never a mark.
            (self.marks, self.keeps_speed) = ([term; 4], None);
        }
        self.count += 1.0;
        self.chance = (self.chance * MARK_SPACING * term.interval / (elapsed / self.count)).min(1.0);
        let change = ratio / self.ratio;
        let is_steady = ratio < STEADY_RATIO && (1.0 / STEADY_CHANGE..STEADY_CHANGE).contains(&change);
        self.steady_from = if is_steady { self.steady_from } else { self.last.interval };
        self.ratio_doubt =
            ((change - 1.0).abs().min(1.0) - ERROR_MARGIN * rounding).max(rounding.min(1.0) / NOISE_CAUTION);
        (self.last, self.ratio) = (term, ratio);
        is_steady
    }

    /// Whether the intervals have shrunk far, and by more than the luck of so many random ones.
    fn has_shrunk(&self, is_steady: bool) -> bool {
        let is_far = self.marks[0].interval > self.marks[1].interval
            || is_steady && self.last.interval < SHRINKAGE * self.steady_from;
        is_far && self.chance * self.count.powi(CHANCE_POWER) < 1.0
    }
}

/// The time from the last term to the limit, which is taken to be a power of the interval: the first if they shrink
/// geometrically, and a lower one if like `n^-2`. `None` if no power fits, as for `1/n`, which has no limit.
fn remaining([oldest, older, last]: [Term; 3]) -> Option<f64> {
    let growth = |term: Term, power: f64| libm::pow(term.interval / last.interval, power) - 1.0;
    let from = |term: Term, power: f64| last.time.since(term.time) / growth(term, power);
    let misfit = |power: f64| from(oldest, power) - from(older, power);
    if misfit(GEOMETRIC_POWER) <= 0.0 && misfit(LEAST_POWER) <= 0.0 && oldest.interval > older.interval {
        return None;
    }
    let ends = [LEAST_POWER, GEOMETRIC_POWER].map(|power| (power, misfit(power)));
    Some(from(older, if ends[1].1 < 0.0 { narrow(ends, Sign::Positive, 0.0, misfit) } else { 1.0 }))
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use rstest::rstest;

    use super::*;

    fn limit(interval: fn(f64) -> f64) -> Option<f64> {
        let (mut accumulation, mut now) = (Accumulation::default(), Time::new(0.0));
        (1..1_000_000).find_map(|count| {
            now = now.plus(interval(count.into()));
            accumulation.limit(Cause::Schedule, Time::new(0.0), now, 1e-12, [1.0, 0.0]).map(|limit| limit.time)
        })
    }

    #[rstest]
    #[case::geometric(|n| 0.9f64.powf(n), 9.0)]
    #[case::inverse_squares(|n: f64| n.powi(-2), std::f64::consts::PI.powi(2) / 6.0)]
    #[case::inverse_cubes(|n: f64| n.powi(-3), 1.2020569031595942)]
    fn the_limit_is_the_sum_of_the_intervals(#[case] interval: fn(f64) -> f64, #[case] sum: f64) {
        assert_relative_eq!(limit(interval).unwrap(), sum, max_relative = 1e-8);
    }

    #[test]
    fn harmonic_intervals_have_none() {
        assert_eq!(limit(|n| 1e-5 / n), None);
    }
}
