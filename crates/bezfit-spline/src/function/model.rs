//! A cubic spline, as its knots and the Bézier ordinates between them.

use bezfit_curve::blossom;

use super::data::Datum;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Knot {
    pub x: f64,
    /// Whether the slope may jump here, and not only the third derivative.
    pub is_corner: bool,
}

impl Knot {
    pub(super) fn smooth(x: f64) -> Self {
        let is_corner = false;
        Self { x, is_corner }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Model {
    pub knots: Vec<Knot>,
    /// The first and the last x.
    pub domain: [f64; 2],
    /// The Bézier ordinates between each knot and the next.
    pub pieces: Vec<[f64; 4]>,
    /// The weighted sum of squared residuals.
    pub misfit: f64,
    /// Whether the knots' places were fitted too.
    pub has_free_knots: bool,
}

impl Model {
    pub(super) fn line(domain: [f64; 2], [start, end]: [f64; 2]) -> Self {
        let third = (end - start) / 3.0;
        Self {
            knots: Vec::new(),
            domain,
            pieces: vec![[start, start + third, end - third, end]],
            misfit: 0.0,
            has_free_knots: false,
        }
    }

    /// Goes on, from a corner, with a model that starts where this one ends.
    pub(super) fn append(&mut self, next: Self) {
        let (x, is_corner) = (next.domain[0], true);
        self.knots.push(Knot { x, is_corner });
        self.knots.extend(next.knots);
        self.pieces.extend(next.pieces);
        self.domain[1] = next.domain[1];
    }

    /// Draws the outer pieces on to a wider domain.
    pub(super) fn widen(&mut self, domain: [f64; 2]) {
        for (side, x) in domain.into_iter().enumerate() {
            let piece = side * self.knots.len();
            let [from, to] = self.span(piece);
            let mut ends = [0.0, 1.0];
            ends[side] = (x - from) / (to - from);
            if x != self.domain[side] {
                let joint = self.pieces[piece][3 - 3 * side];
                self.pieces[piece] = part(self.pieces[piece], ends);
                self.pieces[piece][3 - 3 * side] = joint;
                self.domain[side] = x;
            }
        }
    }

    /// The numbers that were fitted: a knot has one jump, or three at a corner, and may have a place.
    pub(super) fn parameters(&self) -> usize {
        if self.knots.is_empty() && self.is_straight(0) {
            return 2;
        }
        4 + 2 * self.corners() + self.knots.len() * (1 + usize::from(self.has_free_knots))
    }

    pub(super) fn corners(&self) -> usize {
        self.knots.iter().filter(|knot| knot.is_corner).count()
    }

    pub(super) fn span(&self, piece: usize) -> [f64; 2] {
        let knots = [piece.wrapping_sub(1), piece].map(|index| self.knots.get(index));
        [0, 1].map(|side| knots[side].map_or(self.domain[side], |it| it.x))
    }

    pub(super) fn locate(&self, x: f64) -> (usize, f64) {
        let piece = self.knots.partition_point(|knot| knot.x <= x);
        let [from, to] = self.span(piece);
        (piece, ((x - from) / (to - from)).clamp(0.0, 1.0))
    }

    pub(super) fn y_at(&self, x: f64) -> f64 {
        let (piece, t) = self.locate(x);
        blossom(self.pieces[piece], [t; 3])
    }

    pub(super) fn residual(&self, datum: &Datum) -> f64 {
        datum.y - self.y_at(datum.x)
    }

    /// Each residual, times the root of its weight.
    pub(super) fn misses(&self, data: &[Datum]) -> Vec<f64> {
        let miss = |it: &Datum| self.residual(it) * it.weight.sqrt();
        data.iter().map(miss).collect()
    }

    pub(super) fn squares(&self, data: &[Datum]) -> f64 {
        let square = |it: &Datum| it.weight * self.residual(it).powi(2);
        data.iter().map(square).sum()
    }

    pub(super) fn is_straight(&self, piece: usize) -> bool {
        let [a, b, c, d] = self.pieces[piece];
        (a - 2.0 * b + c).abs().max((b - 2.0 * c + d).abs()) <= 1e-12
    }

    /// The control points of the curve between two x, each with its piece. They bound it.
    pub(super) fn hull(&self, [start, end]: [f64; 2]) -> impl Iterator<Item = (usize, [f64; 2])> {
        let ((first, from), (last, to)) = (self.locate(start), self.locate(end));
        (first..=last).flat_map(move |piece| {
            let from = if piece == first { from } else { 0.0 };
            let to = if piece == last { to } else { 1.0 };
            let [left, right] = self.span(piece);
            let x = move |share: f64| left + (right - left) * (from + (to - from) * share);
            let ordinates = part(self.pieces[piece], [from, to]).into_iter().enumerate();
            ordinates.map(move |(third, y)| (piece, [x(third as f64 / 3.0), y]))
        })
    }
}

/// The ordinates between two parameters.
fn part(ordinates: [f64; 4], [a, b]: [f64; 2]) -> [f64; 4] {
    [[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(|at| blossom(ordinates, at))
}
