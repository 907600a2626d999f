//! Every tuned number of the numerical method, with its reason.

// Rounding.

/// How far rounding may move a time that a flow has reached, relative to its duration: a thousand roundings.
pub const DRIFT: f64 = 1024.0 * f64::EPSILON;
/// A variable that is running away moves far within `DRIFT`. It still keeps all but this share of its largest size.
pub const MOST_MOVEMENT: f64 = 1e-6;
/// The rounding of a value that a few operations have made, relative to its size.
pub const VALUE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A result that ends in this many zero bits is taken to be exact, as a whole number is.
pub const EXACT_ZERO_BITS: u32 = 12;
/// A bound that is fed back grows far faster than the error does. So a variable stores no more noise than this many
/// times its largest sample of the error and its fresh noise. If even those run away, it stores this share of its value.
pub const SAMPLE_MARGIN: f64 = 12.0;
pub const STORED_NOISE: f64 = 1e-6;
/// Two samples would both be too small, by luck, for one countdown in 30,000. Four square that chance.
pub const ERROR_SAMPLES: usize = 4;
/// The most relative noise beside a pole, where the linear bound exceeds a value that is nevertheless far from zero.
pub const NOISE_BESIDE_POLE: f64 = 1e-3;
/// A variable that is within this share of its noise of zero, at an instant, is zero.
pub const RESIDUE: f64 = 1.0 / 16.0;
/// A bound on rounding is about this many times the usual error.
pub const NOISE_CAUTION: f64 = 30.0;
/// A root that rounding moves by less than this, or than the tolerance, gets no warning.
pub const NOTABLE_ERROR: f64 = 1e-10;
/// A variable is lost below this, which leaves room for its error above the smallest float. It then sinks
/// so far that whatever it drives is lost too.
pub const UNDERFLOW: f64 = 1e-275;
pub const SUNKEN: f64 = 1e-290;
/// A lost variable may have an error of this many times that level, and any other one of that level over this.
pub const LOST_ERROR: f64 = 100.0;
/// A swing of less than this many times the noise is near the last that can be seen.
pub const FAINT_SWING: f64 = 1e4;
/// A rate below this only continues the decay of a lost variable; a larger one drives it through zero.
pub const HELD_RATE: f64 = 1e-240;
/// An iteration has all but converged at this relative change: if it doubles its digits, the next is rounding.
pub const CONVERGED: f64 = 1e-7;
/// A value above this is about to overflow.
pub const OVERFLOW: f64 = 1e200;

// The passes of the self-check.

/// Each pass has this share of the last one's longest step and tolerance. Errors at the ends of
/// steps go with the 13th power of their length, so that is a hundred times as accurate.
pub const PASS_STEP: f64 = 0.7;
pub const PASS_TOLERANCE: f64 = 1.0 / 16.0;
pub const GOLDEN_RATIO: f64 = 1.618033988749895;
/// An error of this share of its weight is negligible.
pub const NEGLIGIBLE_ERROR: f64 = 1e-6;
/// The opening step of the first pass is the square of this share of the grid, then the cube, the fifth power, ...
pub const FIRST_STEP: f64 = 1e-3;
/// A step from a pole of the clock spans so many of its floats in the first pass, and of a few in the last.
pub const CLOCK_FLOATS: f64 = 131072.0;
/// A variable grows like a high power if up to just past half-way its rate is below this share of its last.
pub const HIGH_POWER: f64 = 0.1;

// The error of a step.

/// The fractions of a step at which its defect is taken: between each two nodes, and beside the start.
pub const CHECKS: [f64; 8] = [0.004, 0.012, 0.085, 0.24, 0.45, 0.67, 0.855, 0.97];
/// Steps are held to this even if the run is not, so that the dense output is always a fair likeness.
pub const LOOSEST_TOLERANCE: f64 = 1e-5;
/// Samples and roots are at the ends of steps. Unless the flow is stiff or has a history, the error there is that
/// within to the power 14/8. So the error within may be the tolerance to this power, which leaves a margin for the sum.
pub const WITHIN_STEP_POWER: f64 = 0.85;
/// The error allowed relative to a variable's change in the step. A damped or aliased motion is wrong by far more.
pub const CHANGE_RESOLUTION: f64 = 1e-3;
/// The history is read within its steps, where it gains nothing from their order, so it gets a share of the tolerance.
pub const HISTORY_ERROR_SHARE: f64 = 0.1;
/// The rounding of the slope of the polynomial through the stages, relative to the change.
pub const DEFECT_ROUNDING: f64 = 64.0 * f64::EPSILON;
/// Eight samples of a rounding error understate its worst by up to this.
pub const NOISE_MARGIN: f64 = 16.0;
/// They are carried through so many of the nine parts of a step, which is enough for a chain of three variables.
pub const NOISE_PARTS: usize = 4;
/// Elimination rounds too. A variable that equations hold at zero gets a rounding of the others' defects, which is
/// below this share of their noise.
pub const ELIMINATION_LEAK: f64 = 1e-6;
/// An estimate may be too low by this factor.
pub const ERROR_MARGIN: f64 = 4.0;
/// Rounding is estimated for a step that it may have spoilt, and after this many whose length it may be limiting.
pub const NOISE_INTERVAL: usize = 4;
/// The error at the end of a step, relative to that within. It is of order 13 against 8.
pub const END_ERROR_SHARE: f64 = 1e-6;

// The length of a step.

/// A step aims at this share of the length at which its error would equal its weight.
pub const SAFETY: f64 = 0.9;
/// With an error below this share of its weight, the next step may be twice as long.
pub const DOUBLING_ERROR: f64 = 1e-3;
/// The error estimate is trusted to predict a step this much longer, or shorter.
pub const MAX_GROWTH: f64 = 8.5;
pub const LEAST_SHRINK: f64 = 1.0 / 16.0;
/// Failures in a row shorten a step ever faster, up to this at a time.
pub const GREATEST_SHRINK: f64 = 2e-10;
/// A step is stretched by up to this share, to leave no sliver before a sample, and keeps the factors of the last.
pub const SLIVER: f64 = 1e-6;
/// A step that moves no variable by this share, and not the clock, cannot be shortened to any purpose.
pub const LEAST_MOVE: f64 = 64.0 * f64::EPSILON;
/// Nor can one whose reciprocal is about to overflow.
pub const SHORTEST_STEP: f64 = 1e-300;
/// A lag below this share of the grid does not limit the step, but is read from the step itself.
pub const SHORT_LAG: f64 = 1.0 / 64.0;

// The stage equations.

/// The last step gives the first guess for up to this many of its lengths, if its error was below this many weights.
pub const MAX_EXTRAPOLATION: f64 = 3.5;
pub const GUIDING_ERROR: f64 = 1e4;
/// Newton's method stops at this share of the error weight, since its errors add up from step to step.
pub const NEWTON_GOAL: f64 = 1e-3;
/// Fixed-point iteration is cheap, and its error is a bias. It goes on to this share of the tolerance, and at least to
/// a relative error at which coinciding roots stay together.
pub const FIXED_POINT_GOAL: f64 = 1e-4;
pub const LOOSEST_FIXED_POINT: f64 = 1e-13;
/// Either aims no lower than the first share of the rounding allowed in the error, and if it stalls accepts the second.
pub const ROUNDING_GOAL: f64 = 0.03;
pub const ITERATION_ROUNDING: f64 = 0.25;
/// A first contraction may be that of another variable, so the error left is at least this share of a correction.
pub const LEAST_CONTRACTION: f64 = 0.03;
/// An iteration that shrinks the correction by less than this is slow. A shorter step is cheaper than more of these.
pub const SLOW_CONTRACTION: f64 = 0.5;
pub const MAX_SLOW_ITERATIONS: usize = 4;
pub const MAX_ITERATIONS: usize = 16;
/// A failure of fixed-point iteration counts this much, and a step counts -1. At enough, the flow is stiff.
pub const EVIDENCE_WEIGHT: u32 = 8;
pub const ENOUGH_EVIDENCE: u32 = 24;
/// A step of Newton's method counts the first the other way, if no variable decays by the second many e-folds in it.
pub const MILD_EVIDENCE_WEIGHT: u32 = 2;
pub const MILD_DECAY: f64 = 0.5;
/// An algebraic row keeps its diagonal as the pivot if that is this share of its largest entry.
pub const PIVOT_THRESHOLD: f64 = 0.01;
/// A pivot that changes by less than this at the middle and the end of a step cannot be a parabola through zero.
pub const PIVOT_CHANGE: f64 = 2.0;
/// Newton's method may halve its way to a multiple root, one bit at a time.
pub const MAX_ALGEBRAIC_ITERATIONS: usize = 200;
/// A first guess of zero is often where the derivative vanishes or the residual is undefined, so it is moved by these.
/// The last ones reach across a fold.
pub const FIRST_GUESS_NUDGES: [f64; 7] = [0.0, 1e-6, 1e-2, 1.0, -1.0, 10.0, -10.0];
/// Each unknown is moved by this share more than the last, which breaks a symmetry.
pub const NUDGE_SPREAD: f64 = 0.1;
/// The first stride of continuation is short enough for a jump of a million times the scale of an equation. The strides
/// of a linear one then grow by the second, which is as far as a pivot that has not changed is trusted.
pub const FIRST_STRIDE: f64 = 1e-6;
pub const MOST_STRIDE_GROWTH: f64 = 100.0;
/// So many strides follow a solution over a hundred orders of magnitude.
pub const MAX_CONTINUATION_STEPS: usize = 2000;

// Enclosures.

/// Rates are enclosed out to this many half-steps. A singular point that is further off shows in the defect.
pub const RATE_REACH: f64 = 1.5;
/// A rate may grow by this much out there. A pulse that is narrow enough to hide grows like `exp((reach/width)^2)`.
pub const MODERATE: f64 = 1e3;
/// Zero-crossing functions are enclosed out to this many half-pieces, which makes the remainder 2e-14 of the radius.
pub const ROOT_REACH: f64 = 4.0;
/// Sixteen samples show all that lies in this many steps of the history, each of which has eight.
pub const HISTORY_PIECES: f64 = 8.0;
/// A step of the history that bends by less than this share of its change holds no peak and no shoulder.
pub const STRAIGHT: f64 = 1e-4;
/// The history is continued past its end by this many steps.
pub const CONTINUATION: f64 = 1.0;
/// A step may span a singular point of a rate if the operand varies by less than this many times its noise, and the
/// rate is smooth. A simple pole is felt from afar, so its zone is the wider.
pub const POLE_ZONE: f64 = 1e6;
pub const SIMPLE_POLE_ZONE: f64 = 1e12;
/// Smooth is within this many times the noise at the centre, which is less than that beside the point, and within
/// this share of the rate, which no true pole is.
pub const SMOOTH_NOISE: f64 = 100.0;
pub const SMOOTH_SHARE: f64 = 1e-3;

// Roots.

/// Within this many times its operand's noise of a singular point, a function's values are not believed.
pub const ROOT_POLE_ZONE: f64 = 1e3;
/// The bound on the remainder is far above the truth, so one of this many times the noise is negligible.
pub const REMAINDER_NOISE: f64 = 1e3;
/// A piece is clear if its mean is this many times its variation, so that its least sample is near its least value.
pub const CLEARANCE: f64 = 1.25;
/// Pieces are no narrower than this, which is a few floats. After so many, the step ends where they have got to.
pub const NARROWEST_PIECE: f64 = 16.0 * f64::EPSILON;
pub const MAX_PIECES: usize = 2000;
/// So many pieces of a step that is not taken count as a step against the limit, since they cost as much.
pub const PIECES_PER_STEP: usize = 4;
/// A turn within this share of a function's swing of zero is located.
pub const NEAR_MISS: f64 = 0.01;
/// A function of variables that turns this near to zero, relative to its swing, touches it: a hundred roundings.
pub const TOUCH: f64 = 2e-14;
/// The time of a turn is less sure than that of a crossing, by this factor.
pub const TURN_LEEWAY: f64 = 8.0;
/// A function must have been this many times its noise from zero for its return to count.
pub const ARMED: f64 = 8.0;
/// A function arrives at zero if it would get there at its present speed in this share of the time that it has taken.
/// For an exponential approach that share is never below 1/700.
pub const SUDDEN_ARRIVAL: f64 = 1e-3;
/// A step that is taken again ends this share past the root, and a root that is this near to an end is as exact as it.
pub const OVERSHOOT: f64 = 1e-6;
pub const NEAR_END: f64 = 1e-5;
pub const NEAR_START: f64 = 1e-9;
/// Before this fraction, the rounding of a curve's later and larger values outweighs its own.
pub const WELL_INSIDE: f64 = 0.125;

// Departure signs.

/// A slope must hold for this many times the resolution of the time, and beat the noise within its square.
pub const DEPARTURE_SHIFT: f64 = 32.0;
/// Over this many steps of the grid, only the noise of a slope counts, and not that of its function.
pub const FAR_HORIZON: f64 = 1e12;
/// Otherwise the flow is tried, at times that grow by this factor, for up to so many steps or steps of the grid.
pub const DEPARTURE_GROWTH: f64 = 8.0;
pub const MAX_DEPARTURE_STEPS: usize = 16;
pub const DEPARTURE_GRID_STEPS: f64 = 2.0;
/// For this many rounds a sign that is not needed is given up. Signs that turn round more often than the second push
/// from both sides.
pub const SETTLING_ROUNDS: usize = 4;
pub const MAX_REVERSALS: usize = 32;

// Limits on work.

/// The pace of a run is judged over this part of its limit, and over no less than this.
pub const WINDOWS: u64 = 4000;
pub const LEAST_WINDOW: u64 = 200_000;
/// After this many windows, a pace that heads for twice the limit ends the run.
pub const PATIENCE: f64 = 5.0;

/// Zeno behaviour.
pub mod zeno {
    /// So many instants in a row, each within a few times its uncertainty of the last, are time standing still.
    pub const MAX_STALLS: usize = 256;
    pub const STALL: f64 = 8.0;
    /// Intervals shrink steadily while their ratio is below the first, and changes by less than the second.
    pub const STEADY_RATIO: f64 = 1.5;
    pub const STEADY_CHANGE: f64 = 4.0;
    /// Their limit is believed once they have shrunk steadily to this share, or unevenly past four marks.
    pub const SHRINKAGE: f64 = 1e-3;
    /// Their chance must be below this power of one over their count, which keeps the sum over a run far below one.
    pub const CHANCE_POWER: i32 = 3;
    /// The limit is extrapolated from intervals that differ by this factor, so that rounding hardly counts.
    pub const MARK_SPACING: f64 = 16.0;
    /// The last interval and swing that can be trusted are this many times the resolution and the noise.
    pub const LAST_INTERVAL: f64 = 256.0;
    pub const LAST_SWING: f64 = 100.0;
    /// A function keeps its speed if that changes by less than this between two marks.
    pub const SPEED_CHANGE: f64 = 2.0;
    /// The time left is a power of the interval. Above the second it is the first; below the first there is no limit.
    pub const LEAST_POWER: f64 = 0.02;
    pub const GEOMETRIC_POWER: f64 = 0.95;
    /// A limit that is past the end by this share of the run may be before it.
    pub const ACCURACY: f64 = 1e-9;
}

/// The self-check.
pub mod check {
    /// By the last pass the steps are held to rounding, whatever the tolerance.
    pub const MAX_PASSES: i32 = 8;
    /// A pass that leaves more than this share of the difference has met rounding.
    pub const PROGRESS: f64 = 0.25;
    /// A result that rounding moves by more than this is no answer.
    pub const ROUNDING_LIMIT: f64 = 1e-4;
    /// A value is compared relative to itself, or to this share of its column's largest if that is more.
    pub const SMALL_VALUE: f64 = 1e-3;
    /// A value is mostly noise if that moves it by this share.
    pub const MOSTLY_NOISE: f64 = 1e-2;
    /// A miss is a near thing below the first, or so many tolerances. Two passes must then agree on it to a share.
    pub const NEAR_THING: f64 = 1e-4;
    pub const NEAR_TOLERANCES: f64 = 1e3;
    pub const NEAR_AGREEMENT: f64 = 0.25;
    /// An order of executions matters if it moves a sample by this many tolerances, and by at least this share.
    pub const TIE_TOLERANCES: f64 = 100.0;
    pub const LEAST_TIE: f64 = 1e-9;
    /// Passes that end at a limit must agree on it to the first, and on executions further than the second from it.
    pub const LIMIT_AGREEMENT: f64 = 1e-4;
    pub const NEAR_LIMIT: f64 = 1e-3;
}
