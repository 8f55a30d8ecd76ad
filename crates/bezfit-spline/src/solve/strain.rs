//! The penalty that keeps a segment to the shape of its points.

use kurbo::Vec2;

use super::window::Window;
use crate::segment::Segment;
use crate::shape::{Bends, Clearance};

/// The clearance, in tolerances, under which the penalty starts, so that it balances the points'
/// pull while the clearance is still positive.
pub(crate) const MARGIN: f64 = 0.03;
/// The weight of the penalty, in points for each point of the segment.
pub(crate) const STIFFNESS: f64 = 6.0;

impl Window {
    pub(super) fn bends_of(&self, segment: &Segment) -> Bends {
        let marks = &self.samples.marks[segment.first - 1..segment.points().end];
        self.model
            .shape
            .bends_of(marks.iter().copied(), segment.line)
    }

    /// Visits the residual of each clearance that is too small, with its derivatives by the
    /// control points. Returns whether any is negative.
    #[inline]
    pub(super) fn strains(&self, segment: &Segment, mut visit: impl FnMut(f64, [Vec2; 4])) -> bool {
        if self.model.shape.is_free() {
            return false;
        }
        let tolerances = &self.samples.tolerance[segment.first - 1..=segment.first];
        let tolerance = tolerances[0].min(tolerances[1]).min(self.model.tolerance);
        let margin = MARGIN * tolerance.min(0.1 * segment.length()) * self.fairing.sqrt();
        let weight = (STIFFNESS * (segment.len + 2) as f64).sqrt() / tolerance;
        let mut is_violated = false;
        let strain = |Clearance { length, by }| {
            if length < margin {
                is_violated |= length < -1e-14;
                visit(weight * (length - margin), by.map(|by| by * weight));
            }
        };
        self.model
            .shape
            .clearances(segment.p, self.bends_of(segment), strain);
        is_violated
    }
}
