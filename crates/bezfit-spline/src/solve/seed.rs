//! A first shape for a segment whose ends and points are known.

use super::window::Window;
use crate::vector::Vector;

/// The pull of each handle towards a third of the chord, in points: it decides only when the
/// points do not.
const RIDGE: f64 = 1e-4;

impl<const N: usize> Window<N> {
    /// Spreads the parameters by chord length, bent by `skew` in (-1, 1), and fits the handles.
    pub(crate) fn seed(&mut self, index: usize, skew: f64) {
        let segment = &self.state.segments[index];
        if !segment.is_line() && segment.len > 0 {
            let samples = &self.samples[segment.points()];
            let t = &mut self.state.t[segment.points()];
            let mut run = 0.0;
            let mut previous = segment.p[0];
            for (t, sample) in t.iter_mut().zip(samples) {
                run += (sample.place - previous).norm();
                previous = sample.place;
                *t = run;
            }
            let total = run + (segment.p[3] - previous).norm();
            let scale = 1.0 / total.max(f64::MIN_POSITIVE);
            for t in t {
                *t *= scale;
                *t += skew * *t * (1.0 - *t);
            }
        }
        self.fit_handles(index);
    }

    /// Fits the handles by linear least squares at the points' present parameters.
    pub(crate) fn fit_handles(&mut self, index: usize) {
        let segment = &mut self.state.segments[index];
        segment.straighten();
        if segment.is_line() {
            return;
        }
        let [mut aa, mut ab, mut bb] = [RIDGE, 0.0, RIDGE];
        let [mut first, mut second] = [Vector::ZERO; 2];
        // A start needs no more than a few dozen points.
        for point in segment.points().step_by(1 + segment.len / 24) {
            let t = self.state.t[point];
            let a = 3.0 * t * (1.0 - t) * (1.0 - t);
            let b = 3.0 * t * t * (1.0 - t);
            let offset = self.samples[point].place - segment.p[0] - segment.chord() * t;
            aa += a * a;
            ab += a * b;
            bb += b * b;
            first += offset * a;
            second += offset * b;
        }
        let inverse = 1.0 / (aa * bb - ab * ab);
        segment.p[1] += (first * bb - second * ab) * inverse;
        segment.p[2] += (second * aa - first * ab) * inverse;
    }
}
