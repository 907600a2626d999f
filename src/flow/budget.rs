//! Count work against a limit.

use super::tolerances::{LEAST_WINDOW, PATIENCE, WINDOWS};
use crate::expr::Exact;
use crate::model::{Halt, Outcome, Running};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    /// `steps` or `executions`.
    what: &'static str,
    limit: u64,
    end: f64,
    pub used: u64,
    window: u64,
    /// The count at which the pace is next judged, and the time at which it last was.
    mark: (u64, f64),
}

impl Budget {
    /// For a run over these times, in which up to a `burst` may be spent with no time passing.
    pub fn new(what: &'static str, limit: u64, burst: u64, [start, end]: [f64; 2]) -> Self {
        let window = (limit / WINDOWS).max(LEAST_WINDOW).max(burst.saturating_mul(2));
        Self { what, limit, end, used: 0, window, mark: (window, start) }
    }

    /// Counts one more, at the time `now`.
    pub fn spend(&mut self, now: f64) -> Running {
        self.spend_many(1, now)
    }

    pub fn spend_many(&mut self, count: usize, now: f64) -> Running {
        self.used += count as u64;
        if self.used <= self.limit && self.used < self.mark.0 { Ok(()) } else { self.review(now) }
    }

    fn review(&mut self, now: f64) -> Running {
        let (Self { what, limit, window, .. }, elapsed) = (*self, now - self.mark.1);
        self.mark = (self.used.saturating_add(window), now);
        // A pace may change, so at first it must be heading far past the limit.
        let bearable = limit as f64 * (1.0 + (PATIENCE * window as f64 / self.used as f64).powi(3));
        let cause = if self.used > limit {
            format!("the limit of {limit} {what} was reached at time {}", Exact(now))
        } else if window as f64 * (self.end - now) > bearable * elapsed {
            format!("at its pace near time {}, the run would go past the limit of {limit} {what}", Exact(now))
        } else {
            return Ok(());
        };
        Err(Halt::new(Outcome::NotConverged, format!("{cause}; `--max-{what}` raises it")))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    /// How many of `count` evenly spread units are granted.
    fn granted(count: u64, limit: u64) -> u64 {
        let mut budget = Budget::new("steps", limit, 0, [0.0, 1.0]);
        (1..=count).take_while(|unit| budget.spend(*unit as f64 / count as f64).is_ok()).count() as u64
    }

    #[rstest]
    #[case::within_the_limit(1_000_000, 1_000_000)]
    #[case::somewhat_past_it(1_500_000, 1_000_000)]
    #[case::far_past_it(1_000_000_000_000, LEAST_WINDOW - 1)]
    fn only_a_hopeless_run_ends_before_the_limit(#[case] count: u64, #[case] expected: u64) {
        assert_eq!(granted(count, 1_000_000), expected);
    }
}
