//! What the flow would do if no event ran. A solver that looks only at the ends of its steps sees that,
//! and not the instant itself.

use crate::flow::{Departures, Slot, System};
use crate::model::Running;

/// A copy of the system in which every zero-crossing function has left its root.
pub(super) fn just_after(system: &System) -> Running<System> {
    let mut copy = system.clone();
    copy.end_first_phase();
    while copy.take_departure_signs()? != Departures::Unchanged {}
    Ok(copy)
}

/// How long a condition keeps its present value, if that is less than `horizon`.
pub(super) fn lasts(system: &System, condition: Slot, horizon: f64) -> Option<f64> {
    let (value, until) = (system.is_true(condition), system.time().plus(horizon));
    let mut ahead = just_after(system).ok()?;
    while ahead.is_true(condition) == value {
        ahead.depart().ok()?;
        if !ahead.advance(until).ok()? {
            return None;
        }
        ahead.arrive(false).ok()?;
        if ahead.is_true(condition) == value {
            ahead = just_after(&ahead).ok()?;
        }
    }
    Some(ahead.time().since(system.time()))
}
