//! Growth from zero like a broken or a high power of the time. It looks the same at every length, so halving ends at an
//! *opening step*, in which such a variable may have any error. It must only stay on its own side of zero.

use super::dense::{Point, Step};
use crate::flow::lanes::{Lanes, each};
use crate::flow::polynomial::Polynomial;
use crate::flow::tableau::{MIDDLE, STAGES};
use crate::flow::tolerances::{CHECKS, HIGH_POWER};

pub(super) fn leaves_zero(from: &Point, step: &Step) -> bool {
    from.state.iter().zip(&step.curves).any(|(start, curve)| *start == 0.0 && curve.change != 0.0)
}

fn is_high_power(values: &Lanes) -> bool {
    values[..=MIDDLE].iter().all(|value| value.abs() < HIGH_POWER * values[STAGES].abs())
}

/// The values at the nodes, without those of a high power that error has put beyond zero.
pub(super) fn stages(changes: &Lanes) -> Lanes {
    let is_dip = |change: f64| change.signum() != changes[STAGES].signum() && is_high_power(changes);
    each(|node| if is_dip(changes[node]) { 0.0 } else { changes[node] })
}

/// The dense output. The polynomial through a higher power than its own dips through zero, as a hop does; the `growth`,
/// which is the rates if there are any, tells the two apart.
pub(super) fn polynomial(changes: &Lanes, growth: &Lanes) -> Polynomial {
    let through = Polynomial::through(0.0, changes);
    let dips = through.changes(&CHECKS).iter().any(|change| change.signum() != changes[STAGES].signum());
    if dips && is_high_power(growth) { Polynomial::power(changes[STAGES]) } else { through }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::tableau::NODES;

    #[test]
    fn the_dense_output_of_a_high_power_does_not_dip_through_zero() {
        let (changes, rates) = (NODES.map(|node| node.powi(12)), NODES.map(|node| node.powi(11)));
        let dips = |polynomial: Polynomial| (1..100).any(|place| polynomial.at(f64::from(place) / 100.0) < 0.0);
        assert!(dips(Polynomial::through(0.0, &changes)) && !dips(polynomial(&changes, &rates)));
    }
}
