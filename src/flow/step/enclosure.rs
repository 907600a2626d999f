//! Enclose a tape over a piece of the dense output, and so rule out anything between its samples.
//!
//! Ball arithmetic bounds each node for *complex* times around the piece. A function that is analytic and bounded
//! there is within a known remainder of its Chebyshev series, so no pulse, pole or root hides from the samples. The
//! bound may be crude, since it counts only by its logarithm (Petras, 2002; Johansson, 2018).

use super::chebyshev::{self, Ellipse, POINTS, Series};
use super::dense::Step;
use crate::flow::eval::{Ball, Kind, Machine, Node, Probe, Samples, Slot, TIME, Tape, Value};
use crate::flow::lanes::{each, largest};
use crate::flow::tolerances::*;

/// A tape, over the fractions of a step that are within `half_width` of `centre`.
#[derive(Clone, Copy)]
pub(in crate::flow) struct Span<'a> {
    pub machine: &'a Machine,
    pub step: &'a Step,
    pub tape: &'a Tape,
    pub centre: f64,
    pub half_width: f64,
    pub ellipse: Ellipse,
}

#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct Enclosure {
    /// The values at the centre.
    pub probe: Probe,
    pub samples: Samples<POINTS>,
    balls: Vec<Ball>,
    /// Whether a node reads one that was taken at its samples' word.
    reads_limit: Vec<bool>,
    /// The relative accuracy of the history.
    accuracy: f64,
}

impl Enclosure {
    pub fn new(accuracy: f64) -> Self {
        Self { accuracy, ..Self::default() }
    }

    pub fn difference(&self, sides @ [a, b]: [Slot; 2]) -> Ball {
        let node = Node { kind: Kind::Subtract, arguments: [a, b, TIME] };
        node.enclosure(self.probe.size(sides), node.read(&self.balls))
    }

    /// Makes balls of what the tape reads, round the values in the probe.
    fn load(&mut self, Span { step, tape, centre, half_width, ellipse, .. }: Span) {
        let (values, radius) = (&self.probe.values, ellipse.reach * half_width);
        self.balls.resize(values.len(), Ball::default());
        self.balls[TIME as usize] = Ball::new(values[TIME as usize], radius * step.length);
        tape.fixed.iter().for_each(|&slot| self.balls[slot as usize] = Ball::new(values[slot as usize], 0.0));
        for &(index, slot) in &tape.inputs {
            let polynomial = &step.curves[index].polynomial;
            self.balls[slot as usize] = Ball::new(values[slot as usize], polynomial.enclosure(centre, radius));
        }
    }

    /// Plain ball arithmetic. It is cheap, and too wide where terms cancel.
    pub fn enclose(&mut self, span: Span) {
        span.step.probe(&mut self.probe, span.tape, span.machine, span.centre);
        self.load(span);
        for (slot, node) in &span.tape.nodes {
            self.balls[*slot as usize] = node.enclosure(self.probe.values[*slot as usize], node.read(&self.balls));
        }
    }

    /// Samples the tape, and narrows the operands of each nonlinear node by their own series.
    ///
    /// Next to a singular point rounding sets a limit. A node whose operand varies by no more than `zone` times its
    /// noise (which depends on whether it is a simple pole) is taken at its samples' word, and the result is `true`.
    pub fn enclose_tightly(&mut self, span: Span, zone: impl Fn(bool) -> f64) -> bool {
        let Span { machine, step, tape, ellipse, .. } = span;
        step.measure(&mut self.probe, tape, machine, span.centre, |index| {
            step.curves[index].polynomial.noise(span.centre)
        });
        self.load(span);
        let fractions = chebyshev::points(span.centre, span.half_width);
        self.samples.prime(tape, machine);
        let times = each(|point| step.time(fractions[point]));
        self.samples.evaluate(tape, machine, times, |index| step.curves[index].polynomial.values(&fractions));
        self.reads_limit.resize(self.balls.len(), false);
        let mut is_at_limit = false;
        for (slot, node) in &tape.nodes {
            if node.is_nonlinear() {
                node.operands().iter().for_each(|&operand| self.narrow(operand, ellipse));
            }
            let own = *slot as usize;
            self.balls[own] = node.enclosure(self.probe.values[own], node.read(&self.balls));
            self.reads_limit[own] = is_at_limit && node.read(&self.reads_limit).contains(&true);
            if self.samples_show_history(node, span) {
                self.balls[own] = self.sampled(*slot, self.accuracy, ellipse);
            } else if self.balls[own].radius.is_infinite() && self.is_on_singular_point(node, &zone) {
                self.balls[own] = self.sampled(*slot, 0.0, Ellipse { reach: 1.0 });
                (self.reads_limit[own], is_at_limit) = (true, true);
            }
        }
        is_at_limit
    }

    /// Whether the node is a delay, and reads so few steps of the history that its samples miss nothing.
    fn samples_show_history(&self, node: &Node, span: Span) -> bool {
        let Kind::Past(delay) = node.kind else { return false };
        let [_, then, interval] = node.read(&self.balls);
        let times = [-1.0, 1.0].map(|side| then.centre + side * then.radius / span.ellipse.reach);
        let scale = span.machine.history.scale(delay.into(), interval.centre, times);
        times[1] - times[0] <= HISTORY_PIECES * scale.max(self.probe.noise[node.arguments[1] as usize])
    }

    /// Whether the operand that makes a node singular is within the `zone` throughout.
    fn is_on_singular_point(&self, node: &Node, zone: impl Fn(bool) -> f64) -> bool {
        let operands @ [a, b, _] = node.read(&self.balls);
        let is_second = node.kind == Kind::Divide || node.operands().len() > 1 && b.radius > a.radius;
        let cause = node.arguments[usize::from(is_second)] as usize;
        let [first, .., last] = self.samples.0[cause];
        let is_simple_pole = first.signum() != last.signum() && matches!(node.kind, Kind::Divide | Kind::Power);
        !matches!(node.kind, Kind::Past(_))
            && operands.iter().all(|operand| operand.radius.is_finite())
            && self.balls[cause].radius <= zone(is_simple_pole) * self.probe.noise[cause]
    }

    /// The ball that the samples of a node give, if they have this relative `accuracy`.
    fn sampled(&self, slot: Slot, accuracy: f64, ellipse: Ellipse) -> Ball {
        let (samples, own) = (&self.samples.0[slot as usize], self.probe.get(slot));
        let series = Series::through(samples, own.noise + accuracy * largest(samples));
        Ball::new(own.number, (series.enclosure(ellipse) + (series.0[0] - own.number).abs()).min(f64::INFINITY))
    }

    /// Replaces a ball by that of its series and their remainder, in which terms have cancelled.
    fn narrow(&mut self, slot: Slot, ellipse: Ellipse) {
        let wide = self.balls[slot as usize];
        if wide.radius > 0.0 && wide.radius.is_finite() {
            // The samples miss nothing of an operand whose bound is moderate beside its terms.
            let is_moderate = wide.radius / MODERATE <= self.probe.noise[slot as usize] / f64::EPSILON;
            let radius = self.sampled(slot, 0.0, ellipse).radius
                + if is_moderate { 0.0 } else { ellipse.remainder(wide.radius) };
            let narrow = Ball::new(wide.centre, radius.min(wide.radius).max(self.probe.noise[slot as usize]));
            self.balls[slot as usize] = Ball { least: narrow.least.max(wide.least), ..narrow };
        }
    }

    /// Whether a rate is singular where the step starts, so that no step from there can be enclosed.
    pub fn starts_singular(&mut self, machine: &Machine, step: &Step) -> bool {
        let tape = &machine.plan.rates;
        let state = |index: usize| {
            let polynomial = &step.curves[index].polynomial;
            Value::new(polynomial.at(0.0), polynomial.noise(0.0).max(machine.state(index).noise))
        };
        self.probe.measure(tape, machine, machine.get(TIME).moved_to(step.time(0.0)), state);
        tape.singular(|slot| self.probe.get(slot)).is_some()
    }

    /// Whether the stages of a step can have missed nothing in the rates, the residuals and the delayed arguments.
    pub fn resolves_rates(&mut self, machine: &Machine, step: &Step) -> bool {
        let (program, tape) = (&machine.program, &machine.plan.rates);
        if !tape.is_nonlinear {
            return true;
        }
        let span = Span { machine, step, tape, centre: 0.5, half_width: 0.5, ellipse: Ellipse { reach: RATE_REACH } };
        let results = || program.rates.iter().chain(program.delays.iter().map(|[argument, _]| argument));
        // A result is measured against the terms that make it up, and a rate also against its variable.
        let is_moderate = |own: &Self, with_terms: bool| {
            results().enumerate().all(|(index, &slot)| {
                let Ball { centre, radius, .. } = own.balls[slot as usize];
                let terms = if with_terms { own.probe.noise[slot as usize] / f64::EPSILON } else { 0.0 };
                let variable =
                    if index < program.differential { step.curves[index].polynomial.at(0.0).abs() } else { 0.0 };
                radius == 0.0 || radius / MODERATE <= centre.abs() + terms + (variable + UNDERFLOW) / step.length
            })
        };
        self.enclose(span);
        if is_moderate(self, false) {
            return true;
        }
        // A pole that is removable, as in x/(exp(x) - 1), leaves no mark on the samples.
        let is_at_limit = self.enclose_tightly(span, |is_simple| if is_simple { SIMPLE_POLE_ZONE } else { POLE_ZONE });
        let is_smooth = |&slot: &Slot| {
            let samples = &self.samples.0[slot as usize];
            let noise = self.probe.noise[slot as usize];
            let allowed = (SMOOTH_NOISE * noise).min(ERROR_MARGIN * noise + SMOOTH_SHARE * largest(samples));
            Series::through(samples, allowed).tail() == 0.0
        };
        is_moderate(self, true)
            && (!is_at_limit || results().filter(|slot| self.reads_limit[**slot as usize]).all(is_smooth))
    }
}
