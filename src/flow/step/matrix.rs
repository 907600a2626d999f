//! The matrix of Newton's method for the stage equations, and what its pivots say of a step.

use super::dense::{Point, Step};
use super::lu::Lu;
use crate::flow::eval::{Jacobian, Machine, Probe};
use crate::flow::lanes::{Lanes, each};
use crate::flow::tableau::EIGENVALUES;
use crate::flow::tolerances::SLIVER;

#[derive(Clone, Debug, Default)]
pub(super) struct IterationMatrix {
    pub lu: Lu,
    /// Whether the Jacobian is that at the start of the next step.
    pub is_current: bool,
    jacobian: Jacobian,
    probe: Probe,
    /// The length of step for which it is factored.
    length: f64,
}

/// What the four complex systems of a step of this length have on their diagonals.
#[inline(always)]
pub(super) fn shifts(length: f64) -> Lanes {
    each(|lane| EIGENVALUES[lane] / length)
}

impl IterationMatrix {
    /// Factors it for a step of this length; `false` if it is singular.
    pub fn prepare(&mut self, machine: &Machine, from: &Point, length: f64) -> bool {
        if !std::mem::replace(&mut self.is_current, true) {
            self.probe.evaluate(&machine.plan.rates, machine, from.time.get(), |index| from.state[index]);
            return self.linearise(machine, length);
        }
        (self.length / length - 1.0).abs() < SLIVER || self.factor(machine, length)
    }

    fn linearise(&mut self, machine: &Machine, length: f64) -> bool {
        self.probe.differentiate(&machine.plan.rates, machine, 0, &mut self.jacobian);
        self.factor(machine, length)
    }

    fn factor(&mut self, machine: &Machine, length: f64) -> bool {
        let is_regular = self.lu.factor(&self.jacobian, machine.program.differential, shifts(length));
        self.length = if is_regular { length } else { 0.0 };
        is_regular
    }

    /// Whether an implicit step has followed the right solution, by the pivots of the real system along it. The
    /// algebraic ones must keep their branch. The others have a negative product if a mode grows faster than the step
    /// can follow. Leaves the Jacobian at the step's end.
    pub fn follows_solution(&mut self, machine: &Machine, step: &Step) -> bool {
        let algebraic = step.curves.len() - machine.program.differential;
        let (branch, fractions) = (self.lu.branch(algebraic), if algebraic > 0 { &[0.5, 1.0][..] } else { &[1.0] });
        self.is_current = false;
        fractions.iter().all(|&fraction| {
            step.probe(&mut self.probe, &machine.plan.rates, machine, fraction);
            if !self.linearise(machine, step.length) {
                return false;
            }
            let moving = self.lu.pivots[algebraic..].iter().filter(|pivot| step.curves[pivot.row].change != 0.0);
            let outgrows = moving.filter(|pivot| pivot.inverse[0] < 0.0).count() % 2 == 1;
            !outgrows && branch.continues_as(&self.lu.branch(algebraic))
        })
    }

    /// The fastest decay or growth of a variable on its own, by the last Jacobian.
    pub fn stiffness(&self) -> f64 {
        let diagonal = |row| self.jacobian.row(row).iter().find(|(column, _)| *column == row);
        (0..self.jacobian.rows.len()).filter_map(diagonal).fold(0.0, |most, (_, entry)| entry.abs().max(most))
    }
}
