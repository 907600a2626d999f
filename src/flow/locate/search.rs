//! Find the first root in a step, among all the functions that are watched.

use super::walk::{ELLIPSE, Walk};
use super::{Finding, Scene};
use crate::flow::SolverOptions;
use crate::flow::eval::{Sign, SignState};
use crate::flow::step::{Enclosure, Span};

/// Room for a search, and what the last one saw besides its finding.
#[derive(Clone, Debug, Default)]
pub(in crate::flow) struct RootSearch {
    enclosure: Enclosure,
    pieces: Vec<[f64; 2]>,
    /// The functions that one ball for the whole step does not rule out, by their place among the watched.
    open: Vec<usize>,
    /// The state of each watched function, as far as the step was searched.
    pub progress: Vec<SignState>,
    /// The narrowest miss of a function that turned round, relative to its swing.
    pub closest: f64,
    pub pieces_used: usize,
    /// Whether a function that has been away ends the step within its noise of zero.
    pub ends_near_zero: bool,
}

impl RootSearch {
    pub fn new(options: &SolverOptions) -> Self {
        Self { enclosure: Enclosure::new(options.relative()), ..Self::default() }
    }

    pub fn first_root(&mut self, scene: Scene) -> Finding {
        self.closest = f64::INFINITY;
        self.pieces_used = 0;
        self.ends_near_zero = false;
        self.rule_out(scene);
        let (mut finding, mut horizon) = (Finding::Clear, 1.0);
        for &place in &self.open {
            let mut walk = Walk::new(&mut self.enclosure, scene, scene.machine.plan.watched[place]);
            let own = walk.run(horizon, &mut self.pieces);
            self.progress[place] = walk.state;
            self.closest = self.closest.min(walk.closest);
            self.pieces_used += walk.pieces_used;
            self.ends_near_zero |= own.is_none() && walk.ends_near_zero();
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

    fn rule_out(&mut self, Scene { machine, step, .. }: Scene) {
        self.open.clear();
        self.progress.clear();
        if machine.plan.watched.is_empty() {
            return;
        }
        let tape = &machine.plan.sides;
        self.enclosure.enclose(Span { machine, step, tape, centre: 0.5, half_width: 0.5, ellipse: ELLIPSE });
        for (place, &index) in machine.plan.watched.iter().enumerate() {
            let ball = self.enclosure.difference(machine.program.crossings[index].sides);
            self.progress.push(SignState { swing: ball.centre.abs().max(0.0), falling: true, ..machine.states[index] });
            if !ball.is_clear() || Sign::of(ball.centre) != machine.sign(index) {
                self.open.push(place);
            }
        }
    }
}
