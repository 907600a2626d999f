//! Find the first root in a step: a crossing, a touch, or a jump through a pole.
//!
//! The step is split until, on each piece, the enclosure of the function excludes zero, or that of its slope does, or
//! nothing is left but rounding. So the ends of the pieces show all that the function does. A change of sign counts
//! only once it is beyond the function's uncertainty, so one that merely approaches zero has no root.

use super::{Passage, Root, narrow};
use crate::flow::Course;
use crate::flow::eval::{Ball, Machine, Role, Sign, SignState, Slot, Tape, Value, within};
use crate::flow::lanes::each;
use crate::flow::step::{Ellipse, Enclosure, POINTS, Series, SolverOptions, Span, Step, points};
use crate::flow::tolerances::*;

const ELLIPSE: Ellipse = Ellipse { reach: ROOT_REACH };

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::flow) enum Finding {
    Clear,
    /// The first root, and its fraction of the step.
    Root(Root, f64),
    /// The step cannot show what a function does, and must end at this fraction.
    Shorten(f64),
}

#[derive(Clone, Debug)]
pub(in crate::flow) struct RootSearch {
    enclosure: Enclosure,
    pieces: Vec<[f64; 2]>,
    /// Each watched function, at the end of the last step searched.
    pub progress: Vec<SignState>,
    /// The narrowest miss there of a function that turned round, relative to its swing.
    pub closest: f64,
    /// How many pieces it took.
    pub pieces_used: usize,
    /// Whether a function that has been away ends that step within its noise of zero.
    pub ends_near_zero: bool,
}

impl RootSearch {
    pub fn new(options: &SolverOptions) -> Self {
        Self {
            enclosure: Enclosure::new(options.relative()),
            pieces: Vec::new(),
            progress: Vec::new(),
            closest: 0.0,
            pieces_used: 0,
            ends_near_zero: false,
        }
    }

    pub fn first_root(
        &mut self,
        machine: &Machine,
        step: &Step,
        options: &SolverOptions,
        courses: &[Course],
    ) -> Finding {
        let (plan, program) = (&machine.plan, &machine.program);
        (self.closest, self.ends_near_zero) = (f64::INFINITY, false);
        self.progress.clear();
        self.pieces_used = 0;
        if plan.watched.is_empty() {
            return Finding::Clear;
        }
        // One ball for the whole step rules out most functions.
        self.enclosure.enclose(Span {
            machine,
            step,
            tape: &plan.sides,
            centre: 0.5,
            half_width: 0.5,
            ellipse: ELLIPSE,
        });
        self.progress.extend(plan.watched.iter().map(|&index| {
            let ball = self.enclosure.difference(program.crossings[index].sides);
            if is_clear(ball) && Sign::of(ball.centre) == machine.sign(index) {
                SignState { swing: ball.centre.abs().max(0.0), falling: true, ..machine.states[index] }
            } else {
                SignState { swing: f64::NAN, ..machine.states[index] }
            }
        }));
        let (mut finding, mut horizon) = (Finding::Clear, 1.0);
        for (position, &index) in plan.watched.iter().enumerate() {
            if !self.progress[position].swing.is_nan() {
                continue;
            }
            let (sides, held, state) = (program.crossings[index].sides, machine.sign(index), machine.states[index]);
            let (tape, anchor) = (machine.tape_of(index), (!state.leaving).then_some(0.0));
            let mut walk = Walk {
                search: self,
                machine,
                step,
                options,
                courses,
                tape,
                index,
                sides,
                held,
                state,
                anchor,
                bend: 0.0,
                is_singular: false,
            };
            let own = walk.run(horizon);
            let (swing, is_near) = (walk.state, own.is_none() && walk.ends_near_zero());
            (self.progress[position], self.ends_near_zero) = (swing, self.ends_near_zero || is_near);
            match own {
                Some(shorten @ Finding::Shorten(_)) => return shorten,
                Some(root @ Finding::Root(_, at)) if at < horizon || finding == Finding::Clear => {
                    (finding, horizon) = (root, at)
                }
                _ => {}
            }
        }
        finding
    }
}

/// Whether a function keeps its sign with room to spare.
fn is_clear(ball: Ball) -> bool {
    ball.radius == 0.0 || ball.least > ball.radius || ball.least > 0.0 && ball.centre.is_infinite()
}

/// What the enclosures show of a function on a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// It is monotonic: towards zero, or away.
    Falling,
    Rising,
    /// It may turn, but keeps clear of zero or varies only by rounding. Its least sample is this.
    Level(f64),
    /// A singular point is too near to resolve.
    Singular,
    Unknown,
}

/// One function's way through a step. Sizes are positive on the side of the sign that it holds.
struct Walk<'a> {
    search: &'a mut RootSearch,
    machine: &'a Machine,
    step: &'a Step,
    options: &'a SolverOptions,
    courses: &'a [Course],
    tape: &'a Tape,
    index: usize,
    sides: [Slot; 2],
    held: Sign,
    state: SignState,
    /// The last fraction at which it had the sign that it holds.
    anchor: Option<f64>,
    /// The size of its second derivative by the fraction, when last seen.
    bend: f64,
    /// A singular piece lies since the anchor.
    is_singular: bool,
}

impl Walk<'_> {
    fn run(&mut self, horizon: f64) -> Option<Finding> {
        self.search.pieces.clear();
        self.search.pieces.push([0.0, horizon]);
        for count in 0.. {
            let [low, high] = self.search.pieces.pop()?;
            self.search.pieces_used += 1;
            let (shape, peak) = self.shape(low, high);
            let finding = match shape {
                Shape::Unknown if count > MAX_PIECES && low > 0.0 => Some(Finding::Shorten(0.5 * low)),
                Shape::Unknown if high - low > NARROWEST_PIECE => {
                    self.search.pieces.extend([[0.5 * (low + high), high], [low, 0.5 * (low + high)]]);
                    None
                }
                Shape::Unknown | Shape::Singular => {
                    self.is_singular = true;
                    None
                }
                _ if self.held == Sign::Zero => self.visit(high),
                shape => self.follow(shape, [low, high], peak),
            };
            if finding.is_some() {
                return finding;
            }
        }
        None
    }

    /// Follows the function over a piece whose shape is known.
    fn follow(&mut self, shape: Shape, [low, high]: [f64; 2], peak: f64) -> Option<Finding> {
        if let Some(jump) = self.is_singular.then(|| self.visit(low)).flatten() {
            return Some(jump);
        }
        let turn = match shape {
            Shape::Level(least) if least < NEAR_MISS * self.state.swing => self.turn(low, high),
            Shape::Falling => {
                self.state.falling = true;
                None
            }
            _ => std::mem::take(&mut self.state.falling).then_some(low),
        };
        // Only the swing before a turn shows that the function has come from afar.
        turn.and_then(|at| self.touch(at)).or_else(|| {
            self.state.swing = self.state.swing.max(peak);
            self.visit(high)
        })
    }

    fn side(&self) -> f64 {
        if self.held == Sign::Negative { -1.0 } else { 1.0 }
    }

    /// A fraction of the step that is too small to change the function.
    fn finest(&self) -> f64 {
        let of_clock =
            if self.tape.inputs.is_empty() { 0.25 * self.step.start.get().abs() / self.step.length } else { 0.0 };
        f64::EPSILON * of_clock.max(NEAR_START)
    }

    fn shape(&mut self, low: f64, high: f64) -> (Shape, f64) {
        let (centre, half_width, side) = (0.5 * (low + high), 0.5 * (high - low), self.side());
        let span =
            Span { machine: self.machine, step: self.step, tape: self.tape, centre, half_width, ellipse: ELLIPSE };
        let enclosure = &mut self.search.enclosure;
        let is_at_limit = enclosure.enclose_tightly(span, |_| ROOT_POLE_ZONE);
        let (ball, noise) = (enclosure.difference(self.sides), enclosure.probe.difference(self.sides).noise);
        let [a, b] = self.sides.map(|side| &enclosure.samples.0[side as usize]);
        let samples: [f64; POINTS] =
            each(|point| if a[point] == b[point] { 0.0 } else { side * (a[point] - b[point]) });
        let series = Series::through(&samples, noise);
        let (variation, [mean, slope, curvature, ..]) = (series.variation(), series.0);
        let remainder = if is_at_limit { series.tail() } else { ELLIPSE.remainder(ball.radius) };
        let least = samples.iter().fold(f64::INFINITY, |least, sample| sample.min(least));
        if curvature != 0.0 && remainder < variation {
            self.bend = 4.0 * curvature.abs() / (half_width * half_width);
        }
        let is_resolved = remainder <= REMAINDER_NOISE * noise;
        if self.held == Sign::Zero && is_resolved {
            // At rest it has no roots. It must be seen where it is furthest from zero.
            let furthest = (0..POINTS).max_by(|&a, &b| samples[a].abs().total_cmp(&samples[b].abs())).unwrap_or(0);
            let is_away = self.visit(points(centre, half_width)[furthest]).is_some();
            return (if is_away && self.visit(high).is_none() { Shape::Unknown } else { Shape::Level(0.0) }, 0.0);
        }
        let shape =
            if slope.abs() > series.slope_variation() + POINTS as f64 * (noise + (2 * POINTS) as f64 * remainder) {
                if slope < 0.0 { Shape::Falling } else { Shape::Rising }
            } else if mean.abs() > CLEARANCE * variation + remainder || variation == 0.0 && is_resolved {
                Shape::Level(least)
            } else if is_at_limit {
                Shape::Singular
            } else if is_clear(ball) || ball.least > 0.0 && !variation.is_finite() {
                Shape::Level(f64::INFINITY)
            } else {
                Shape::Unknown
            };
        (shape, samples.iter().fold(0.0, |most, sample| sample.max(most)))
    }

    fn size(&mut self, fraction: f64) -> f64 {
        let probe = &mut self.search.enclosure.probe;
        self.step.probe(probe, self.tape, self.machine, fraction);
        probe.size(self.sides)
    }

    fn slope(&mut self, fraction: f64) -> f64 {
        self.size(fraction);
        let of_state = |index: usize| self.step.curves[index].polynomial.slope(fraction);
        self.side() * self.search.enclosure.probe.slope(self.tape, self.machine, self.sides, self.step.length, of_state)
    }

    /// The function's value, and how far from zero it must be to count.
    fn value(&mut self, fraction: f64) -> Value {
        let is_at_rest = self.held == Sign::Zero;
        let residual = self.state.residual.max(if is_at_rest { self.size(0.0).abs() } else { 0.0 });
        let Self { step, options, machine, state, .. } = *self;
        let probe = &mut self.search.enclosure.probe;
        // A function at rest may drift by the error of each step.
        let in_state = |index: usize| match &step.curves[index] {
            curve if is_at_rest => curve.uncertainty(0.5) + curve.noise + curve.unsolved,
            curve => curve.uncertainty(fraction),
        };
        step.measure(probe, self.tape, machine, fraction, in_state);
        let Value { number, noise } = probe.difference(self.sides);
        // Variables gather rounding over many steps, which matters only where the function is about to turn.
        let elapsed = (step.time(fraction) - options.start) / step.length;
        let peak = |index: usize| self.courses[index].peak.max(step.curves[index].change.abs());
        step.measure(probe, self.tape, machine, fraction, |index| TOUCH * peak(index));
        let of_variables = if self.tape.inputs.is_empty() { 0.0 } else { probe.difference(self.sides).noise };
        let gathered = of_variables.min(TOUCH * state.swing.min(self.bend * elapsed * elapsed));
        Value { number, noise: noise + gathered + residual }
    }

    /// Looks at the end of a piece. Since the anchor it has been monotonic, or
    /// within its uncertainty of zero.
    fn visit(&mut self, fraction: f64) -> Option<Finding> {
        let size = self.size(fraction);
        if Sign::of(size) == self.held {
            if !self.state.leaving || size.abs() > self.state.residual {
                (self.anchor, self.is_singular) = (Some(fraction), false);
            }
            return None;
        }
        let bound = self.value(fraction).noise;
        if self.held != Sign::Undefined && within(size, bound) {
            return None;
        }
        let root = |passage, at| Some(Finding::Root(Root { index: self.index, passage }, at));
        if self.held == Sign::Zero {
            return root(Passage::Jump(Sign::of(size)), 0.0);
        }
        let Some(anchor) = self.anchor else {
            // It has just left its root and is back already, so only a shorter step can show it away.
            let can_shorten = fraction * self.step.length > self.options.resolution(self.step.start).max(SHORTEST_STEP);
            return if can_shorten { Some(Finding::Shorten(0.5 * fraction)) } else { root(Passage::Crossing, 0.0) };
        };
        let (index, ends) = (self.index, [(anchor, self.size(anchor)), (fraction, size)]);
        let at = narrow(ends, self.held, self.finest(), |fraction| self.size(fraction));
        let mut passage = Passage::Crossing;
        if self.is_singular || self.held == Sign::Undefined || size.is_nan() {
            let beyond = self.value(at);
            if self.held == Sign::Undefined || !beyond.may_be_zero() {
                passage = Passage::Jump(Sign::of(size));
            }
        }
        Some(Finding::Root(Root { index, passage }, at))
    }

    fn ends_near_zero(&mut self) -> bool {
        let swing = self.state.swing;
        self.bend = 0.0;
        let value = (self.held.is_a_side() && self.size(1.0).abs() < NEAR_MISS * swing).then(|| self.value(1.0));
        value.is_some_and(|value| value.may_be_zero() && swing > ARMED * value.noise)
    }

    /// Where the function stops falling, between two fractions.
    fn turn(&mut self, low: f64, high: f64) -> Option<f64> {
        let ends @ [(_, first), (_, last)] = [low, high].map(|at| (at, self.slope(at)));
        let was_falling = std::mem::replace(&mut self.state.falling, last < 0.0);
        // A turn that only rounding puts past the end of the step is at the end.
        let leeway = TURN_LEEWAY * self.options.resolution(self.step.start.plus(self.step.length)) / self.step.length;
        match (first < 0.0, last < 0.0) {
            (false, _) => was_falling.then_some(low),
            (true, false) => Some(narrow(ends, Sign::Negative, self.finest(), |at| self.slope(at))),
            (true, true) => (high == 1.0 && last + self.bend * leeway >= 0.0).then_some(1.0),
        }
    }

    /// Whether a turn is at zero, for a function that has been well away from it.
    fn touch(&mut self, at: f64) -> Option<Finding> {
        let swing = self.state.swing;
        let value = (self.size(at).abs() < NEAR_MISS * swing)
            .then(|| self.value(at))
            .filter(|value| swing > ARMED * value.noise)?;
        if value.may_be_zero() {
            return Some(Finding::Root(Root { index: self.index, passage: Passage::Touch(value.noise) }, at));
        }
        if at > 0.0 && self.machine.program.crossings[self.index].role == Role::Switch {
            self.search.closest = self.search.closest.min(value.number.abs() / swing);
        }
        None
    }
}
