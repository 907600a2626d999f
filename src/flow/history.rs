//! The past of each argument of the `delay` function, as dense output.
//!
//! Discontinuities cut the past into *delay intervals*. Interval `2k` is discontinuity `k` itself, and interval
//! `2k + 1` is the smooth stretch after it. A delay holds its interval between instants, like a comparison its sign.

use super::lanes::largest;
use super::polynomial::Polynomial;
use super::tolerances::*;

#[derive(Clone, Debug)]
struct Discontinuity {
    time: f64,
    /// Each argument as a sample at this time shows it.
    at: Vec<f64>,
    /// Each argument when the instant has ended.
    after: Vec<f64>,
    first_piece: usize,
}

/// The arguments over one step.
#[derive(Clone, Debug, Default)]
pub(super) struct Piece {
    pub start: f64,
    pub length: f64,
    /// The length that steps could have then, had nothing cut them short: no narrower feature lies in it.
    pub scale: f64,
    pub arguments: Vec<Polynomial>,
    /// The greatest error of each.
    pub errors: Vec<f64>,
}

impl Piece {
    /// An argument's value and slope. A step that is tried across the end of an interval reads a continuation.
    fn read(&self, delay: usize, time: f64) -> (f64, f64) {
        let fraction = ((time - self.start) / self.length).clamp(-CONTINUATION, 1.0 + CONTINUATION);
        let (argument, value) = (&self.arguments[delay], self.arguments[delay].at(fraction));
        // Error does not take an argument that is leaving zero to the other side.
        let is_dip = argument.at(0.0) == 0.0
            && value.abs() <= ERROR_MARGIN * self.errors[delay]
            && value.signum() != argument.at(1.0).signum();
        (if is_dip { 0.0 } else { value }, argument.slope(fraction) / self.length)
    }
}

#[derive(Clone, Debug)]
pub(super) struct History {
    start: f64,
    discontinuities: Vec<Discontinuity>,
    pieces: Vec<Piece>,
    /// The largest size that each argument has had.
    peaks: Vec<f64>,
    /// The step being taken, as last iterated. A lag that is shorter than the step reads it.
    pub pending: Piece,
}

impl History {
    pub fn new(start: f64) -> Self {
        Self { start, discontinuities: Vec::new(), pieces: Vec::new(), peaks: Vec::new(), pending: Piece::default() }
    }

    /// The step being taken is now past.
    pub fn commit(&mut self) {
        self.peaks.resize(self.pending.arguments.len(), 0.0);
        for (peak, argument) in self.peaks.iter_mut().zip(&self.pending.arguments) {
            *peak = peak.max(largest(&argument.values(&[0.0, 1.0])));
        }
        self.pieces.extend(Some(std::mem::take(&mut self.pending)).filter(|piece| !piece.arguments.is_empty()));
    }

    pub fn forget_pending(&mut self) {
        self.pending.arguments.clear();
    }

    /// Adds a discontinuity, or extends the last one if it lies within `uncertainty`.
    pub fn add_discontinuity(&mut self, time: f64, uncertainty: f64, at: Vec<f64>, after: Vec<f64>) {
        let first_piece = self.pieces.len();
        match self.discontinuities.last_mut() {
            Some(last) if time - last.time <= uncertainty => (last.after, last.first_piece) = (after, first_piece),
            _ => self.discontinuities.push(Discontinuity { time, at, after, first_piece }),
        }
    }

    fn nearest(&self, time: f64) -> usize {
        let all = &self.discontinuities;
        let later = all.partition_point(|own| own.time < time).min(all.len().saturating_sub(1));
        later - usize::from(later > 0 && time - all[later - 1].time < all[later].time - time)
    }

    pub fn discontinuity_near(&self, time: f64, offset: isize) -> f64 {
        match self.nearest(time).checked_add_signed(offset) {
            None => f64::NEG_INFINITY,
            Some(0) => self.start,
            Some(index) => self.discontinuities.get(index).map_or(f64::INFINITY, |own| own.time),
        }
    }

    pub fn interval(&self, near: f64, side: f64) -> f64 {
        2.0 * self.nearest(near) as f64 + side
    }

    fn pieces_of(&self, interval: f64) -> &[Piece] {
        let first =
            |index| self.discontinuities.get(index).map_or(self.pieces.len(), |own: &Discontinuity| own.first_piece);
        &self.pieces[first(interval as usize / 2)..first(interval as usize / 2 + 1)]
    }

    /// The least scale of the pieces of an interval that lie between two times, and in which an argument bends.
    pub fn scale(&self, delay: usize, interval: f64, [early, late]: [f64; 2]) -> f64 {
        let pieces = self.pieces_of(interval);
        let first = pieces.partition_point(|piece| piece.start <= early).saturating_sub(1);
        let overlapped = pieces[first..].iter().take_while(|piece| piece.start <= late);
        let bends = |piece: &&Piece| {
            let [first, middle, last] = piece.arguments[delay].values(&[0.0, 0.5, 1.0]);
            (0.5 * (first + last) - middle).abs()
                > STRAIGHT * (last - first).abs() + ERROR_MARGIN * f64::EPSILON * middle.abs()
        };
        overlapped.filter(bends).fold(f64::INFINITY, |least, piece| piece.scale.min(least))
    }

    fn piece_at(&self, interval: f64, time: f64) -> Option<&Piece> {
        let pieces = self.pieces_of(interval);
        pieces.get(pieces.partition_point(|piece| piece.start <= time).saturating_sub(1))
    }

    /// The uncertainty of an argument that makes this `movement` while the time is in doubt.
    pub fn noise(&self, delay: usize, interval: f64, time: f64, movement: f64) -> f64 {
        let error = self.piece_at(interval, time).filter(|_| interval % 2.0 == 1.0).map(|piece| piece.errors[delay]);
        let most = self.peaks.get(delay).map_or(f64::INFINITY, |peak| MOST_MOVEMENT * peak);
        error.unwrap_or(0.0) + movement.min(most) + LOST_ERROR * UNDERFLOW
    }

    /// The value of an argument at `time`, with its derivatives by the `present` value and by `time`.
    pub fn read(&self, delay: usize, interval: f64, time: f64, (now, present): (f64, f64)) -> (f64, [f64; 2]) {
        let index = interval as usize / 2;
        let Some(opening) = self.discontinuities.get(index).filter(|_| time < now) else {
            return (present, [1.0, 0.0]);
        };
        if interval % 2.0 == 0.0 {
            return (opening.at[delay], [0.0; 2]);
        }
        let pending = &self.pending;
        let is_current = index + 1 == self.discontinuities.len() && pending.start >= opening.time;
        if is_current && time > pending.start && !pending.arguments.is_empty() {
            // Going back from the present value lets Newton's method see a lag that is nearly zero.
            let ((then, slope), (lately, _)) = (pending.read(delay, time), pending.read(delay, now));
            let share = (time - pending.start) / (now - pending.start);
            return (then + share * (present - lately), [share, slope]);
        }
        let (value, slope) =
            self.piece_at(interval, time).map_or((opening.after[delay], 0.0), |piece| piece.read(delay, time));
        (value, [0.0, slope])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The argument is the time until 2, where it jumps to 10 and stays.
    fn ramp_and_jump() -> History {
        let mut history = History::new(0.0);
        history.add_discontinuity(0.0, 0.0, vec![0.0], vec![0.0]);
        for (start, scale) in [(0.0, 4.0), (1.0, 0.5)] {
            history.pending =
                Piece { start, length: 1.0, scale, arguments: vec![Polynomial::line(start, 1.0)], errors: vec![0.0] };
            history.commit();
        }
        history.add_discontinuity(2.0, 0.0, vec![5.0], vec![10.0]);
        history
    }

    #[test]
    fn each_side_of_a_discontinuity_has_its_own_value() {
        let history = ramp_and_jump();
        let read = |side| history.read(0, history.interval(2.0, side), 2.0, (3.0, 10.0)).0;
        assert_eq!([-1.0, 0.0, 1.0].map(read), [2.0, 5.0, 10.0]);
    }

    #[test]
    fn the_scale_is_that_of_the_finest_piece_that_bends() {
        let mut history = ramp_and_jump();
        assert_eq!(history.scale(0, 1.0, [0.1, 1.1]), f64::INFINITY);
        history.pieces.iter_mut().for_each(|piece| piece.arguments[0] = Polynomial::power(1.0));
        assert_eq!([[0.1, 0.9], [0.1, 1.1]].map(|times| history.scale(0, 1.0, times)), [4.0, 0.5]);
    }
}
