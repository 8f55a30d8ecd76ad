//! The samples for one tolerance: the points, with guides on the chords that need them.

use std::cell::OnceCell;

use kurbo::Vec2;

use super::Input;
use super::gaps::Chords;
use crate::samples::{BULGE, Marks, Samples};
use crate::segment::Hold;
use crate::vector::{Rows, distance};

/// The length, in tolerances, under which a chord needs no guide.
const SHORT_GAP: f64 = 4.0;
/// The most parts into which guides cut a polyline's chord.
const MOST_PARTS: f64 = 8.0;
/// The sine of the turn under which three points are in line but for rounding.
const IN_LINE: f64 = 1e-9;

impl Input<'_> {
    /// The samples for a tolerance in the frame's units, and the held ones among them.
    pub(crate) fn samples(&self, tolerance: f64) -> (Samples, Vec<(usize, Hold)>) {
        let (count, options) = (self.points.len(), self.options);
        let tolerance_at = |point: usize| {
            (tolerance * self.tolerance_scale(point)).min(1e3) - self.frame.resolution
        };
        let reads_gaps = options.corner_detection && options.noise.is_none() && !options.polyline;
        let mut samples = Samples::with_capacity(count + count / 8, options.closed);
        let (mut holds, mut pending) = (Vec::new(), self.holds.iter().peekable());
        let keeps_bends = self.keeps_bends();
        let first_side = || (0..count).find_map(|point| self.turns_left(point));
        let mut turns_left = keeps_bends && first_side().unwrap_or(false);
        let (mut own_tolerance, turns) = (tolerance_at(0), vec![OnceCell::new(); count]);
        for point in 0..count {
            let hold = pending.next_if(|hold| hold.0 == point);
            holds.extend(hold.map(|hold| (samples.len(), hold.1)));
            let next = self.next(point);
            let gap = distance(&self.points[point], &self.points[next]);
            let next_tolerance = tolerance_at(next);
            let widest = own_tolerance.max(next_tolerance);
            let chords = Chords {
                points: &self.points,
                closed: options.closed,
                short: SHORT_GAP * widest,
                turns: &turns,
            };
            let (is_long, chord) = (gap > chords.short, point as isize);
            let straight =
                options.polyline || (is_long && reads_gaps && chords.is_drawn_line(chord));
            let allowance = widest + if straight { 0.0 } else { BULGE * gap };
            let parts = match (is_long, straight) {
                (false, _) => 1.0,
                (true, true) => (gap / chords.short).ceil().min(MOST_PARTS),
                (true, false) => 1.0 + f64::from(chords.invites_bulge(chord)),
            };
            if keeps_bends {
                turns_left = self.turns_left(point).unwrap_or(turns_left);
            }
            let is_forbidden = |point: usize| self.smooth.get(point) == Some(&true);
            let is_sparse = is_long && !straight && reads_gaps && options.shape_preserving;
            let marks = Marks {
                guide: false,
                smooth: is_forbidden(point)
                    || is_forbidden(next)
                    || (is_sparse && chords.is_in_smooth_curve(chord)),
                turns_left,
            };
            let place = self.plane(point);
            samples.push(place, own_tolerance, gap / parts, allowance, marks);
            for part in 1..parts as usize {
                let guide = place + (self.plane(next) - place) * (part as f64 / parts);
                let marks = Marks {
                    guide: true,
                    ..marks
                };
                samples.push(guide, allowance, gap / parts, allowance, marks);
            }
            own_tolerance = next_tolerance;
        }
        (samples, holds)
    }

    /// All the coordinates of the samples, which hold only x and y.
    pub(crate) fn places(&self, samples: &Samples) -> Rows {
        let mut places = Rows::new(self.points.dimension);
        for (point, parts) in samples.marks.chunk_by(|_, next| next.guide).enumerate() {
            let (start, end) = (&self.points[point], &self.points[self.next(point)]);
            for part in 0..parts.len() {
                places.push_between(start, end, part as f64 / parts.len() as f64);
            }
        }
        places
    }

    /// The point after this one. The last of an open path is its own.
    fn next(&self, point: usize) -> usize {
        match point + 1 {
            next if next < self.first_row.len() => next,
            _ if self.options.closed => 0,
            _ => point,
        }
    }

    /// To which side the path turns at a point, unless it runs straight on or ends there.
    fn turns_left(&self, point: usize) -> Option<bool> {
        let last = self.first_row.len() - 1;
        let before = point
            .checked_sub(1)
            .or(self.options.closed.then_some(last))?;
        let [a, b, c]: [Vec2; 3] = [before, point, self.next(point)].map(|at| self.plane(at));
        let (cross, dot) = ((b - a).cross(c - b), (b - a).dot(c - b));
        (cross.abs() > IN_LINE * dot.abs()).then_some(cross > 0.0)
    }
}
