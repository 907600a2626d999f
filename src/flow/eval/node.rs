//! The operations that expressions compile to. Each has a value, derivatives, an enclosure and a rounding error.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::ball::{Ball, power_enclosure};
use super::sign::Sign;
use super::value::{Value, rounding, within};
use crate::expr::{Function, Relation};
use crate::flow::history::History;
use crate::flow::time::two_sum;
use crate::flow::tolerances::{NOISE_BESIDE_POLE, OVERFLOW};

/// The position of a node in a program, and of its value. The time is first, then the variables.
pub(crate) type Slot = u32;
pub(crate) const TIME: Slot = 0;

/// An operation on up to three earlier nodes, `a`, `b` and `c`. Truth values are 1 and 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::flow) enum Kind {
    /// The time, a variable or a constant.
    Given,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Function(Function),
    /// The angle of `(b, a)`, continued across the cut from the side that the sign `c` of `a` holds.
    Atan2,
    /// `a` or `b`, as the sign `c` of their difference holds; the larger while that is zero.
    Max,
    /// As `Max`, for the smaller.
    Min,
    /// `b` if `a` is true, else `c`.
    Select,
    /// Whether the relation holds for a difference whose sign is `a`.
    Test(Relation),
    /// `a`, which goes out of date when the sign `b` or `c` changes.
    Until,
    /// The value that this delay's argument `a` had at the time `b`, in the delay interval `c`.
    Past(u16),
    /// The sign of the zero-crossing function `a - b`, whose index is `c`. This and the rest change only at instants.
    Sign,
    /// The integer nearest to `a`.
    Nearest,
    /// The discontinuity in the history that is nearest to the time `a`, or this many after that one.
    Discontinuity(i8),
    /// The delay interval that lies on the side `b` of the discontinuity `a`.
    Interval,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::flow) struct Node {
    pub kind: Kind,
    pub arguments: [Slot; 3],
}

/// What a delay needs besides its operands: the present time, and the history.
pub(in crate::flow) type Now<'a> = (f64, &'a History);

/// A derivative as two factors, whose product may underflow though its effect does not, as for `1/exp(x)`.
#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Partial(f64, f64);

impl Partial {
    const ZERO: Self = Self(0.0, 0.0);

    #[inline(always)]
    fn new(outer: f64, inner: f64) -> Self {
        if outer.is_finite() && inner.is_finite() { Self(outer, inner) } else { Self::ZERO }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.0 == 0.0
    }

    #[inline(always)]
    pub fn times(self, change: f64) -> f64 {
        self.0 * (self.1 * change)
    }
}

impl Node {
    pub fn operands(&self) -> &[Slot] {
        let count = match self.kind {
            Kind::Given => 0,
            Kind::Negate | Kind::Function(_) | Kind::Test(_) | Kind::Nearest | Kind::Discontinuity(_) => 1,
            Kind::Atan2 | Kind::Max | Kind::Min | Kind::Select | Kind::Until | Kind::Past(_) => 3,
            _ => 2,
        };
        &self.arguments[..count]
    }

    /// The same, without a branch that is not taken.
    pub fn operands_taken(&self, values: &[f64]) -> &[Slot] {
        match self.kind {
            Kind::Select => std::slice::from_ref(&self.arguments[self.choice(self.read(values))]),
            _ => self.operands(),
        }
    }

    /// The entries of a table for the three arguments.
    #[inline(always)]
    pub fn read<T: Copy>(&self, table: &[T]) -> [T; 3] {
        let [a, b, c] = self.arguments;
        [table[a as usize], table[b as usize], table[c as usize]]
    }

    /// Whether the value is held from one instant to the next, whatever its operands do.
    pub fn is_held(&self) -> bool {
        matches!(self.kind, Kind::Sign | Kind::Nearest | Kind::Discontinuity(_) | Kind::Interval)
    }

    /// Whether it is anything but a polynomial in its operands, or a choice between them.
    pub fn is_nonlinear(&self) -> bool {
        matches!(self.kind, Kind::Divide | Kind::Power | Kind::Function(_) | Kind::Atan2 | Kind::Past(_))
    }

    /// The operand that a choice passes on.
    #[inline(always)]
    fn choice(&self, [a, b, c]: [f64; 3]) -> usize {
        match self.kind {
            Kind::Select => 1 + usize::from(a == 0.0),
            Kind::Max | Kind::Min if a.is_nan() || b.is_nan() => usize::from(!a.is_nan()),
            Kind::Max => usize::from(if c.abs() == 1.0 { c < 0.0 } else { a < b }),
            Kind::Min => usize::from(if c.abs() == 1.0 { c > 0.0 } else { a > b }),
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn value(&self, operands @ [a, b, c]: [f64; 3], (now, history): Now) -> f64 {
        match self.kind {
            Kind::Add => a + b,
            Kind::Subtract => a - b,
            Kind::Multiply => a * b,
            Kind::Divide => a / b,
            Kind::Power => libm::pow(a, b),
            Kind::Negate => -a,
            Kind::Function(function) => function.value(a),
            Kind::Atan2 => match libm::atan2(a, b) {
                angle if c >= 0.0 && angle < -FRAC_PI_2 => angle + TAU,
                angle if c < 0.0 && angle > FRAC_PI_2 => angle - TAU,
                angle => angle,
            },
            Kind::Sign => Sign::of(a - b).number(),
            Kind::Given | Kind::Max | Kind::Min | Kind::Select | Kind::Until => operands[self.choice(operands)],
            Kind::Test(relation) => f64::from(u8::from(relation.holds(a.partial_cmp(&0.0)))),
            Kind::Past(delay) => history.read(delay.into(), c, b, (now, a)).0,
            Kind::Nearest => a.round(),
            Kind::Discontinuity(offset) => history.discontinuity_near(a, offset.into()),
            Kind::Interval => history.interval(a, b),
        }
    }

    /// The derivatives of the value `y` by the operands. One that is not finite counts as zero.
    #[inline(always)]
    pub fn partials(&self, y: f64, operands @ [a, b, c]: [f64; 3], (now, history): Now) -> [Partial; 3] {
        let plain = |[by_a, by_b]: [f64; 2]| [Partial::new(by_a, 1.0), Partial::new(by_b, 1.0), Partial::ZERO];
        match self.kind {
            Kind::Add => plain([1.0, 1.0]),
            Kind::Subtract => plain([1.0, -1.0]),
            Kind::Multiply => plain([b, a]),
            Kind::Divide => [Partial::new(1.0, 1.0 / b), Partial::new(-y, 1.0 / b), Partial::ZERO],
            Kind::Power if a == 0.0 => plain([b * libm::pow(a, b - 1.0), 0.0]),
            Kind::Power => [Partial::new(b * y, 1.0 / a), Partial::new(y, libm::log(a)), Partial::ZERO],
            Kind::Negate => plain([-1.0, 0.0]),
            Kind::Function(function) => plain([function.slope(a, y), 0.0]),
            Kind::Atan2 => plain([b / (a * a + b * b), -a / (a * a + b * b)]),
            Kind::Max | Kind::Min | Kind::Select | Kind::Until => {
                let mut partials = [Partial::ZERO; 3];
                partials[self.choice(operands)] = Partial::new(1.0, 1.0);
                partials
            }
            Kind::Past(delay) => plain(history.read(delay.into(), c, b, (now, a)).1),
            Kind::Given | Kind::Test(_) | Kind::Sign | Kind::Nearest | Kind::Discontinuity(_) | Kind::Interval => {
                [Partial::ZERO; 3]
            }
        }
    }

    /// Complex ball arithmetic: encloses the value, which is `y` at the centres of the operands.
    #[inline(always)]
    pub fn enclosure(&self, y: f64, operands @ [a, b, c]: [Ball; 3]) -> Ball {
        let (radius, least) = match self.kind {
            Kind::Add | Kind::Subtract => (a.radius + b.radius, (a.least - b.most()).max(b.least - a.most())),
            Kind::Multiply => (a.radius * b.most() + a.centre.abs() * b.radius, a.least * b.least),
            Kind::Divide if b.radius == 0.0 => (a.radius / b.centre.abs(), a.least / b.centre.abs()),
            Kind::Divide if b.least == 0.0 && !b.centre.is_nan() => (f64::INFINITY, 0.0),
            Kind::Divide => {
                let radius = ((a.radius + y.abs() * b.radius) / b.least).min(a.most() / b.least + y.abs());
                if radius.is_finite() {
                    // The divisor may have overflowed; all that matters is how far it keeps from zero.
                    return Ball { centre: y, radius, least: (a.least / b.most()).max(y.abs() - radius).max(0.0) };
                }
                (radius, 0.0)
            }
            Kind::Power => power_enclosure(a, b, y),
            Kind::Negate => (a.radius, a.least),
            Kind::Function(_) if a.radius == 0.0 => (0.0, 0.0),
            Kind::Function(own) => (own.enclosure(a.centre, y, a.radius), own.least(a.centre, a.radius)),
            Kind::Atan2 => {
                let both = a.radius + b.radius;
                (both / (libm::hypot(a.centre, b.centre) - both).max(0.0), 0.0)
            }
            Kind::Max | Kind::Min if c.centre.abs() != 1.0 => (a.radius.max(b.radius), 0.0),
            Kind::Max | Kind::Min | Kind::Select | Kind::Until => {
                return operands[self.choice([a.centre, b.centre, c.centre])];
            }
            // The history is in pieces, which only its samples can enclose.
            Kind::Past(_) => (f64::INFINITY, 0.0),
            Kind::Given | Kind::Test(_) | Kind::Sign | Kind::Nearest | Kind::Discontinuity(_) | Kind::Interval => {
                (0.0, 0.0)
            }
        };
        if radius.is_finite() && y.is_finite() {
            return Ball { centre: y, radius, least: least.max(y.abs() - radius).max(0.0) };
        }
        // A value that is undefined throughout, or overflows or all but does, counts as a constant.
        let is_singular =
            radius.is_infinite() || operands[..self.operands().len()].iter().any(|own| own.radius.is_infinite());
        let is_constant = least > OVERFLOW || !is_singular;
        Ball { centre: y, radius: if is_constant { 0.0 } else { f64::INFINITY }, least: least.max(0.0) }
    }

    /// The value, with a bound on its error from its own rounding and the `noise` of its operands.
    #[inline(always)]
    pub fn measure(&self, operands @ [a, b, c]: [f64; 3], noise: [f64; 3], now: Now) -> Value {
        let doubt = 2.0 * noise[0];
        if let Some(edge) = self.branch_point(operands).filter(|edge| within(a - edge, doubt)) {
            // The operand is taken to be on it, since a residue of rounding beyond it would give NaN.
            let [number, below, above] = [edge, edge - doubt, edge + doubt].map(|a| self.value([a, b, c], now));
            return Value::new(number, (below - number).abs().max((above - number).abs()).max(rounding(number)));
        }
        let number = self.value(operands, now);
        Value::new(number, self.noise(number, operands, noise, now))
    }

    /// A sum or a choice of operands that have these `rests`, with its own (Kahan's compensated summation).
    #[inline(always)]
    pub fn compensate(&self, plain: Value, operands @ [a, b, _]: [f64; 3], noise: [f64; 3], rests: [f64; 3]) -> Value {
        let rest = match self.kind {
            Kind::Add => two_sum(a, b).1 + rests[0] + rests[1],
            Kind::Subtract => two_sum(a, -b).1 + rests[0] - rests[1],
            Kind::Negate => -rests[0],
            Kind::Max | Kind::Min | Kind::Select | Kind::Until => rests[self.choice(operands)],
            _ => return plain,
        };
        let (number, rest) = if rest == 0.0 { (plain.number, 0.0) } else { two_sum(plain.number, rest) };
        // Its rounding is kept, so that does not add up.
        let is_sum = matches!(self.kind, Kind::Add | Kind::Subtract) && number.is_finite();
        Value::new(number, if is_sum { (noise[0] + noise[1]).max(rounding(number)) } else { plain.noise })
            .with_rest(rest)
    }

    /// The nearest value of the first operand at which the operation is finite, but may have no derivative.
    #[inline(always)]
    fn branch_point(&self, [a, b, _]: [f64; 3]) -> Option<f64> {
        match self.kind {
            Kind::Power if b > 0.0 => Some(0.0),
            Kind::Function(Function::Sqrt) => Some(0.0),
            Kind::Function(Function::Asin | Function::Acos) => Some(a.signum()),
            Kind::Function(Function::Acosh) => Some(1.0),
            _ => None,
        }
    }

    /// The bound to first order, where the value is `y`.
    #[inline(always)]
    fn noise(&self, y: f64, operands @ [_, b, c]: [f64; 3], noise: [f64; 3], now: Now) -> f64 {
        if !y.is_finite() || matches!(self.kind, Kind::Test(_) | Kind::Sign | Kind::Nearest | Kind::Interval) {
            return 0.0;
        }
        let partials = self.partials(y, operands, now);
        let part =
            |index: usize| if partials[index].is_zero() { 0.0 } else { partials[index].times(noise[index]).abs() };
        let (from_a, from_others) = (part(0), part(1) + part(2));
        // Beside a pole that bound fails: a huge value is still far from zero.
        let from_a = match self.kind {
            Kind::Divide if from_others > NOISE_BESIDE_POLE * y.abs() => return NOISE_BESIDE_POLE * y.abs(),
            Kind::Power if b < 0.0 => from_a.min(NOISE_BESIDE_POLE * y.abs()),
            Kind::Function(Function::Tan) => from_a.min(NOISE_BESIDE_POLE * y.abs().max(1.0)),
            Kind::Function(Function::Ln | Function::Log10 | Function::Log2) => from_a.min(NOISE_BESIDE_POLE),
            Kind::Past(delay) => return from_a + now.1.noise(delay.into(), c, b, from_others) + rounding(y),
            // On its kink it may be either operand.
            Kind::Max | Kind::Min if c == 0.0 => return noise[0].max(noise[1]),
            Kind::Negate | Kind::Max | Kind::Min | Kind::Select | Kind::Until => return from_a + from_others,
            _ => from_a,
        };
        from_a + from_others + rounding(y)
    }
}
