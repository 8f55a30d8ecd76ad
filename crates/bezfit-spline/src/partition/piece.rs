//! Fits one line or cubic between two vertices, with loose ends.

use kurbo::Vec2;

use crate::samples::{Samples, nearest_on_line};
use crate::segment::Segment;
use crate::solve::{Goal, Window};

/// How far a vertex may be from a chord, in tolerances, for a line to be worth fitting.
const LINE_REACH: f64 = 2.2;
/// A fall in price that is too small to go on fitting a piece for.
const PIECE_PRECISION: f64 = 1.0;
/// The most Gauss-Newton steps for a piece.
const PIECE_STEPS: usize = 8;

pub(super) struct PieceFitter<'a> {
    pub samples: &'a Samples,
    pub vertices: &'a [usize],
    pub window: &'a mut Window,
    /// The first point and the parameters of the last good cubic, to start a longer one from.
    warm: (usize, Vec<f64>),
}

impl<'a> PieceFitter<'a> {
    pub(super) fn new(samples: &'a Samples, vertices: &'a [usize], window: &'a mut Window) -> Self {
        Self {
            samples,
            vertices,
            window,
            warm: (usize::MAX, Vec::new()),
        }
    }

    pub(super) fn place(&self, vertex: usize) -> Vec2 {
        self.samples.point(self.vertices[vertex])
    }

    /// Fits one piece between two vertices. A `sure` piece is returned even if it does not fit.
    pub(super) fn fit(
        &mut self,
        from: usize,
        to: usize,
        line: bool,
        sure: bool,
    ) -> Option<Segment> {
        let (start, end) = (self.place(from), self.place(to));
        let off_chord = |vertex: usize| {
            let reach = LINE_REACH * self.samples.tolerance[self.vertices[vertex]]
                + self.window.model.rounding;
            (self.place(vertex) - nearest_on_line(start, end, self.place(vertex))).hypot2()
                > reach * reach
        };
        if line && (from + 1..to).any(off_chord) {
            return None;
        }
        let (first, count) = (
            self.vertices[from],
            self.vertices[to] - self.vertices[from] + 1,
        );
        let window = &mut *self.window;
        window.load(self.samples, first, count);
        window.state.segments.push(Segment {
            line,
            ..Segment::line(start, end, 1..1 + count)
        });
        let known = self.warm.1.len();
        if !line && self.warm.0 == first && known < count && 3 * known > 2 * count {
            continue_parameters(
                &self.warm.1,
                &window.samples.gap[1..count],
                &mut window.state.t[1..=count],
            );
            window.fit_handles(0);
        } else {
            window.seed(0, 0.0);
        }
        let precision = PIECE_PRECISION / window.model.fidelity;
        let loss = if sure {
            f64::INFINITY
        } else {
            0.5 * count as f64
        };
        let goal = Goal {
            loss,
            precision,
            steps: PIECE_STEPS,
            press: false,
        };
        let fits = if line && !sure {
            window.regress_line() && window.state.loss <= loss
        } else {
            window.relax(goal)
        };
        if !(sure || fits && window.verify_loose()) {
            return None;
        }
        if !line {
            self.warm.0 = first;
            self.warm.1.clear();
            self.warm.1.extend_from_slice(&window.state.t[1..=count]);
        }
        Some(Segment {
            first,
            len: count - 1,
            ..window.state.segments[0]
        })
    }
}

/// Extends the parameters of a shorter piece over further points, at the pace of its last few.
fn continue_parameters(known: &[f64], gaps: &[f64], t: &mut [f64]) {
    let (last, recent) = (known.len() - 1, known.len() * 3 / 4 - 1);
    let pace = (known[last] - known[recent]).max(0.0)
        / gaps[recent..last]
            .iter()
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
    t[..=last].copy_from_slice(known);
    for point in last + 1..t.len() {
        t[point] = t[point - 1] + pace * gaps[point - 1];
    }
    let scale = 1.0 / t[t.len() - 1].max(1.0);
    t.iter_mut().for_each(|t| *t *= scale);
}
