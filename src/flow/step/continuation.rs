//! Keep the algebraic variables on their branch through a jump, by natural-parameter continuation: the jump becomes a
//! ramp, and Newton's method follows it in strides.

use super::lu::Branch;
use super::newton::Newton;
use crate::flow::eval::{Kind, Machine, Node, Slot, Tape, Value};
use crate::flow::tolerances::*;

/// What the solution `last` turns into; `None` if nothing is known of the time before, if it still holds, or if its
/// branch ends on the way.
pub(super) fn continuation(machine: &mut Machine, last: &[f64]) -> Option<Vec<Value>> {
    let old = Some(std::mem::take(&mut machine.when_solved)).filter(|old| !old.is_empty())?;
    let program = machine.program.clone();
    // A jump that the equations do not feel, like that of an angle by a whole turn, moves nothing.
    if program.rates[program.differential..].iter().all(|&slot| !machine.get(slot).differs(Value::default())) {
        return None;
    }
    let reads_unknowns =
        |sign: Slot| program.links.implicit[sign as usize] && program.links.constraining[sign as usize];
    let is_switched = program.crossings.iter().any(|own| reads_unknowns(own.sign));
    is_switched.then(|| ramp(machine, &old, last, true)).flatten().or_else(|| ramp(machine, &old, last, false))
}

/// Ramps each variable from its `old` value to its new. A switch cannot be ramped, so each node that has jumped with one
/// gets an offset, which makes up for the jump at first and then fades. One that reads the unknowns follows them instead,
/// if it `is_free`.
fn ramp(machine: &mut Machine, old: &[f64], last: &[f64], is_free: bool) -> Option<Vec<Value>> {
    let (program, new) = (machine.program.clone(), machine.values.clone());
    let has_jumped = |slot: usize| (new[slot] - old[slot]).is_normal();
    let is_arithmetic = |slot: usize| {
        let (node, users) = (program.nodes[slot], program.links.users(slot));
        let selects = |&user: &Slot| {
            let Node { kind, arguments: [condition, ..] } = program.nodes[user as usize];
            kind == Kind::Select && condition as usize == slot
        };
        !(node.is_held() || matches!(node.kind, Kind::Given | Kind::Test(_)) || users.iter().any(selects))
    };
    let residuals = program.rates[program.differential..].iter().copied();
    let at_root = |slot: usize| program.crossing_of(slot as Slot).is_some_and(|index| machine.states[index].at_root);
    let follows = |slot: usize| program.links.moving[slot] || is_free && program.links.implicit[slot];
    let varies = |slot: usize| follows(slot) || has_jumped(slot) && is_arithmetic(slot);
    let tape = Tape::through(&program, (!is_free).then_some(&new), residuals, varies);

    let ramped: Vec<usize> = (1..=program.variables.len()).filter(|&slot| has_jumped(slot)).collect();
    let mut start = new.clone();
    for slot in tape.nodes.iter().map(|(slot, _)| *slot as usize).chain(ramped.iter().copied()) {
        start[slot] = if at_root(slot) { new[slot] } else { old[slot] };
    }
    let jump = |(slot, node): &(Slot, Node)| {
        if node.is_held() { 0.0 } else { old[*slot as usize] - node.value(node.read(&start), machine.now()) }
    };
    let jumps: Vec<f64> = tape.nodes.iter().map(jump).map(|jump| if jump.is_finite() { jump } else { 0.0 }).collect();
    let ramp_to = |newton: &mut Newton, share: f64| {
        ramped.iter().for_each(|&slot| newton.machine.values[slot] = (1.0 - share) * old[slot] + share * new[slot]);
        newton.tape.offsets = jumps.iter().map(|jump| (1.0 - share) * jump).collect();
    };
    let found = follow(Newton::new(machine, tape), last.to_vec(), ramp_to);
    machine.values = new;
    found
}

/// The strides start tiny and grow only as the pivots allow, since a long one could land on another branch that looks
/// the same.
fn follow(mut newton: Newton, mut guess: Vec<f64>, ramp_to: impl Fn(&mut Newton, f64)) -> Option<Vec<Value>> {
    ramp_to(&mut newton, 0.0);
    let mut branch = newton.linearise(&guess)?;
    let (mut done, mut stride, mut most) = (0.0, FIRST_STRIDE, MOST_STRIDE_GROWTH);
    for _ in 0..MAX_CONTINUATION_STEPS {
        let share = (done + stride).min(1.0);
        ramp_to(&mut newton, share);
        // Only a tiny stride may cross a kink, since a long one could cross two and see no change.
        let is_tiny = stride <= FIRST_STRIDE * done.max(FIRST_STRIDE);
        match correct(&mut newton, &guess, &branch, is_tiny) {
            Some((solution, ..)) if share == 1.0 => return Some(solution),
            Some((solution, next, change)) => {
                (guess, branch) = (solution.iter().map(|value| value.number).collect(), next);
                let growth = ((PIVOT_CHANGE - 1.0) / (change - 1.0) / ERROR_MARGIN).sqrt().min(most);
                // A pivot that has changed before may only be passing an extreme.
                (done, most) = (share, growth.max(PIVOT_CHANGE));
                stride *= if change > PIVOT_CHANGE { 1.0 } else { growth };
            }
            None if stride > f64::EPSILON => (stride, most) = (stride / 2.0, PIVOT_CHANGE),
            None => break,
        }
    }
    None
}

/// The solution from `guess`, with its pivots and the factor by which they strayed from those of the last `branch`, if no
/// fold and no pole lies on the way. Over a stride that `is_tiny` they may jump, as they do at a kink.
fn correct(newton: &mut Newton, guess: &[f64], branch: &Branch, is_tiny: bool) -> Option<(Vec<Value>, Branch, f64)> {
    let mut change = 1.0f64;
    let solution = newton.solve(guess.to_vec(), |own| {
        change = change.max(branch.change_to(own));
        branch.continues_as(own) || is_tiny && own.is_negative == branch.is_negative
    })?;
    let next = newton.branch();
    newton.measure(|at| Value::new(guess[at], (solution[at].number - guess[at]).abs() / ARMED));
    newton.tape.singular(|slot| newton.probe.get(slot)).is_none().then_some((solution, next, change))
}
