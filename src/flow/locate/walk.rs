//! Follow one function through a step, to its first crossing, touch, or jump through a pole.
//!
//! The step is split until, on each piece, the enclosure of the function excludes zero, or that of its slope does, or
//! nothing is left but rounding (Moore, Interval Analysis, 1966). So the ends of the pieces show all that the function
//! does. A change of sign counts only once it is beyond the function's uncertainty, so an asymptote has no root.

use super::{Finding, Passage, Root, Scene, narrow};
use crate::flow::eval::{Role, Sign, SignState, Slot, Tape, Value};
use crate::flow::lanes::each;
use crate::flow::step::{Ellipse, Enclosure, POINTS, Series, Span, points};
use crate::flow::tolerances::*;

pub(super) const ELLIPSE: Ellipse = Ellipse { reach: ROOT_REACH };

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

/// Places are fractions of the step. Samples and slopes are positive on the side of the sign that the function holds.
pub(super) struct Walk<'a> {
    enclosure: &'a mut Enclosure,
    scene: Scene<'a>,
    index: usize,
    tape: &'a Tape,
    sides: [Slot; 2],
    held: Sign,
    pub state: SignState,
    /// The last place at which it had the sign that it holds.
    anchor: Option<f64>,
    /// The size of its second derivative, when last seen.
    curvature: f64,
    /// A singular piece lies since the anchor.
    is_singular: bool,
    /// Its narrowest miss where it turned round, relative to its swing.
    pub closest: f64,
    pub pieces_used: usize,
}

impl<'a> Walk<'a> {
    pub fn new(enclosure: &'a mut Enclosure, scene: Scene<'a>, index: usize) -> Self {
        let (machine, state) = (scene.machine, scene.machine.states[index]);
        let (tape, sides, held) = (machine.tape_of(index), machine.program.crossings[index].sides, machine.sign(index));
        let anchor = (!state.leaving).then_some(0.0);
        Self {
            enclosure,
            scene,
            index,
            tape,
            sides,
            held,
            state,
            anchor,
            curvature: 0.0,
            is_singular: false,
            closest: f64::INFINITY,
            pieces_used: 0,
        }
    }

    /// Searches the step up to the `horizon`. `pieces` is room for those that wait.
    pub fn run(&mut self, horizon: f64, pieces: &mut Vec<[f64; 2]>) -> Option<Finding> {
        pieces.clear();
        pieces.push([0.0, horizon]);
        let mut finding = None;
        while finding.is_none() {
            let [low, high] = pieces.pop()?;
            self.pieces_used += 1;
            match self.shape(low, high) {
                (Shape::Unknown, _) if self.pieces_used > MAX_PIECES && low > 0.0 => {
                    return Some(Finding::Shorten(0.5 * low));
                }
                (Shape::Unknown, _) if high - low > NARROWEST_PIECE => {
                    pieces.extend([[0.5 * (low + high), high], [low, 0.5 * (low + high)]]);
                }
                (Shape::Unknown | Shape::Singular, _) => self.is_singular = true,
                _ if self.held == Sign::Zero => finding = self.visit(high),
                (shape, peak) => finding = self.follow(shape, [low, high], peak),
            }
        }
        finding
    }

    /// The shape of the function on a piece, and its greatest sample there.
    fn shape(&mut self, low: f64, high: f64) -> (Shape, f64) {
        let (centre, half_width, side) = (0.5 * (low + high), 0.5 * (high - low), self.side());
        let (Scene { machine, step, .. }, enclosure) = (self.scene, &mut *self.enclosure);
        let span = Span { machine, step, tape: self.tape, centre, half_width, ellipse: ELLIPSE };
        let is_at_limit = enclosure.enclose_tightly(span, |_| ROOT_POLE_ZONE);
        let (ball, noise) = (enclosure.difference(self.sides), enclosure.probe.difference(self.sides).noise);
        let [a, b] = self.sides.map(|side| &enclosure.samples.0[side as usize]);
        let samples: [f64; POINTS] =
            each(|point| if a[point] == b[point] { 0.0 } else { side * (a[point] - b[point]) });

        let series = Series::through(&samples, noise);
        let (variation, [mean, slope, bend, ..]) = (series.variation(), series.0);
        let remainder = if is_at_limit { series.tail() } else { ELLIPSE.remainder(ball.radius) };
        let is_resolved = remainder <= REMAINDER_NOISE * noise;
        if bend != 0.0 && remainder < variation {
            self.curvature = 4.0 * bend.abs() / (half_width * half_width);
        }
        let shape = if self.held == Sign::Zero && is_resolved {
            // At rest it has no roots. It must be seen where it is furthest from zero.
            let furthest = (0..POINTS).max_by(|&a, &b| samples[a].abs().total_cmp(&samples[b].abs())).unwrap_or(0);
            let is_away = self.visit(points(centre, half_width)[furthest]).is_some();
            if is_away && self.visit(high).is_none() { Shape::Unknown } else { Shape::Level(0.0) }
        } else if series.is_monotonic(noise, remainder) {
            if slope < 0.0 { Shape::Falling } else { Shape::Rising }
        } else if mean.abs() > CLEARANCE * variation + remainder || variation == 0.0 && is_resolved {
            Shape::Level(samples.into_iter().fold(f64::INFINITY, f64::min))
        } else if is_at_limit {
            Shape::Singular
        } else if ball.is_clear() || ball.least > 0.0 && !variation.is_finite() {
            Shape::Level(f64::INFINITY)
        } else {
            Shape::Unknown
        };
        (shape, samples.into_iter().fold(0.0, f64::max))
    }

    /// Follows the function over a piece whose shape is known.
    fn follow(&mut self, shape: Shape, [low, high]: [f64; 2], peak: f64) -> Option<Finding> {
        if let Some(jump) = self.is_singular.then(|| self.visit(low)).flatten() {
            return Some(jump);
        }
        let was_falling = std::mem::replace(&mut self.state.falling, shape == Shape::Falling);
        let turn = match shape {
            Shape::Falling => None,
            Shape::Level(least) if least < NEAR_MISS * self.state.swing => self.turn(low, high, was_falling),
            _ => was_falling.then_some(low),
        };
        // Only the swing before a turn shows that the function has come from afar.
        turn.and_then(|at| self.touch(at)).or_else(|| {
            self.state.swing = self.state.swing.max(peak);
            self.visit(high)
        })
    }

    /// Looks at the end of a piece. Since the anchor the function has been monotonic, or within its uncertainty of zero.
    fn visit(&mut self, place: f64) -> Option<Finding> {
        let size = self.size(place);
        if Sign::of(size) == self.held {
            if !self.state.leaving || size.abs() > self.state.residual {
                (self.anchor, self.is_singular) = (Some(place), false);
            }
            return None;
        }
        if self.held != Sign::Undefined && self.value(place).moved_to(size).may_be_zero() {
            return None;
        }
        if self.held == Sign::Zero {
            return self.root(Passage::Jump(Sign::of(size)), 0.0);
        }
        let Some(anchor) = self.anchor else {
            // It has just left its root and is back already, so only a shorter step can show it away.
            let Scene { step, options, .. } = self.scene;
            let can_shorten = place * step.length > options.resolution(step.start).max(SHORTEST_STEP);
            return if can_shorten { Some(Finding::Shorten(0.5 * place)) } else { self.root(Passage::Crossing, 0.0) };
        };
        let ends = [(anchor, self.size(anchor)), (place, size)];
        let at = narrow(ends, self.held, self.finest(), |place| self.size(place));
        let is_jump =
            self.held == Sign::Undefined || (self.is_singular || size.is_nan()) && !self.value(at).may_be_zero();
        self.root(if is_jump { Passage::Jump(Sign::of(size)) } else { Passage::Crossing }, at)
    }

    /// Where the function stops falling, between two places.
    fn turn(&mut self, low: f64, high: f64, was_falling: bool) -> Option<f64> {
        let ends @ [(_, first), (_, last)] = [low, high].map(|at| (at, self.slope(at)));
        self.state.falling = last < 0.0;
        // A turn that only rounding puts past the end of the step is at the end.
        let Scene { step, options, .. } = self.scene;
        let leeway = TURN_LEEWAY * options.resolution(step.start.plus(step.length)) / step.length;
        match (first < 0.0, last < 0.0) {
            (false, _) => was_falling.then_some(low),
            (true, false) => Some(narrow(ends, Sign::Negative, self.finest(), |at| self.slope(at))),
            (true, true) => (high == 1.0 && last + self.curvature * leeway >= 0.0).then_some(1.0),
        }
    }

    /// Whether a turn is at zero.
    fn touch(&mut self, at: f64) -> Option<Finding> {
        let value = self.near_miss(at)?;
        if value.may_be_zero() {
            return self.root(Passage::Touch(value.noise), at);
        }
        if at > 0.0 && self.scene.machine.role(self.index) == Role::Switch {
            self.closest = self.closest.min(value.number.abs() / self.state.swing);
        }
        None
    }

    pub fn ends_near_zero(&mut self) -> bool {
        self.curvature = 0.0;
        self.held.is_a_side() && self.near_miss(1.0).is_some_and(Value::may_be_zero)
    }

    /// The function's value, if it is near zero after it has been well away.
    fn near_miss(&mut self, place: f64) -> Option<Value> {
        let is_near = self.size(place).abs() < NEAR_MISS * self.state.swing;
        is_near.then(|| self.value(place)).filter(|value| self.state.is_armed(value.noise))
    }

    fn root(&self, passage: Passage, at: f64) -> Option<Finding> {
        Some(Finding::Root(Root { index: self.index, passage }, at))
    }

    fn side(&self) -> f64 {
        if self.held == Sign::Negative { -1.0 } else { 1.0 }
    }

    /// A fraction of the step that is too small to change the function.
    fn finest(&self) -> f64 {
        let step = self.scene.step;
        let of_clock = if self.tape.inputs.is_empty() { 0.25 * step.start.get().abs() / step.length } else { 0.0 };
        f64::EPSILON * of_clock.max(NEAR_START)
    }

    fn size(&mut self, place: f64) -> f64 {
        let probe = &mut self.enclosure.probe;
        self.scene.step.probe(probe, self.tape, self.scene.machine, place);
        probe.size(self.sides)
    }

    fn slope(&mut self, place: f64) -> f64 {
        self.size(place);
        let Scene { machine, step, .. } = self.scene;
        let of_state = |index: usize| step.curves[index].polynomial.slope(place);
        self.side() * self.enclosure.probe.slope(self.tape, machine, self.sides, step.length, of_state)
    }

    /// The function's value, and how far from zero it must be to count.
    fn value(&mut self, place: f64) -> Value {
        let is_at_rest = self.held == Sign::Zero || self.state.stopped && Sign::of(self.size(0.0)) != self.held;
        let residual = self.state.residual.max(if is_at_rest { self.size(0.0).abs() } else { 0.0 });
        let (Scene { machine, step, options, courses }, probe) = (self.scene, &mut self.enclosure.probe);
        let mut measure = |noise: &dyn Fn(usize) -> f64| {
            step.measure(probe, self.tape, machine, place, noise);
            probe.difference(self.sides)
        };
        let Value { number, noise, .. } = measure(&|index| match &step.curves[index] {
            // A function at rest may drift by the error of each step.
            curve if is_at_rest => curve.uncertainty(0.5) + curve.noise + curve.unsolved,
            curve => curve.uncertainty(place),
        });
        // Variables gather rounding over many steps, which matters only where the function is about to turn.
        let elapsed = (step.time(place) - options.start) / step.length;
        let most = TOUCH * self.state.swing.min(self.curvature * elapsed * elapsed);
        let of_peaks = |index: usize| TOUCH * courses[index].peak.max(step.curves[index].change.abs());
        let gathered =
            if self.tape.inputs.is_empty() || most == 0.0 { 0.0 } else { measure(&of_peaks).noise.min(most) };
        Value::new(number, noise + gathered + residual)
    }
}
