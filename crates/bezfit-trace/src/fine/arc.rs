//! One cubic between two samples and their directions: only its handles' lengths are free.

use kurbo::Point;

use super::project::{Columns, Cubic};
use super::smooth::Sample;

/// The most Gauss-Newton steps.
const ARC_STEPS: usize = 3;
/// The shortest and the longest handle, as shares of the stretch's length.
const HANDLES: (f64, f64) = (0.06, 0.75);
/// The root mean square error allowed, in tolerances: a curve that is far off all along shows.
const MEAN_ERROR: f64 = 0.55;
/// The error, in tolerances, beyond which a second step will not bring a curve inside.
const HOPELESS: f64 = 2.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Arc {
    pub control: [Point; 4],
    pub is_line: bool,
    /// The largest distance from the edge as it was measured.
    pub error: f64,
}

impl Arc {
    pub(super) fn line(samples: &[Sample]) -> Self {
        let (start, end) = (samples[0].place, samples[samples.len() - 1].place);
        let misses = samples
            .iter()
            .map(|sample| (sample.measured - start).cross(samples[0].direction).abs());
        Self {
            control: [start, start, end, end],
            is_line: true,
            error: misses.fold(0.0, f64::max),
        }
    }

    /// The curve between two neighbouring samples.
    pub(super) fn step(from: &Sample, to: &Sample) -> Self {
        let handle = (to.place - from.place).hypot2().sqrt() / 3.0;
        let error = (from.measured - from.place)
            .hypot2()
            .max((to.measured - to.place).hypot2())
            .sqrt();
        Self::curve(from, to, [handle; 2], error)
    }

    fn curve(from: &Sample, to: &Sample, handles: [f64; 2], error: f64) -> Self {
        let control = [
            from.place,
            from.place + from.direction * handles[0],
            to.place - to.direction * handles[1],
            to.place,
        ];
        Self {
            control,
            is_line: false,
            error,
        }
    }
}

#[derive(Debug)]
pub(super) struct Fitter {
    tolerance: f64,
    columns: Columns,
    /// The parameter of each inner sample.
    t: Vec<f32>,
}

impl Fitter {
    pub(super) fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            columns: Columns::default(),
            t: Vec::new(),
        }
    }

    /// Takes the samples, at least one, that the next fits are parts of.
    pub(super) fn load(&mut self, samples: &[Sample]) {
        self.columns.load(samples, self.tolerance);
    }

    /// The cubic through two of those samples, if it is near all between them.
    pub(super) fn fit(&mut self, samples: &[Sample], ends: [usize; 2]) -> Option<Arc> {
        let samples = &samples[ends[0]..=ends[1]];
        let [from, inner @ .., to] = samples else {
            return None;
        };
        let (chord, steps) = (to.place - from.place, (inner.len() + 1) as f64);
        let length = steps * (samples[1].place - from.place).hypot2().sqrt();
        let length = length.max(chord.hypot2().sqrt());
        Columns::spread(&mut self.t, ends);
        let (mut handles, limit) = ([length / 3.0; 2], self.tolerance * self.tolerance);
        for step in 0..=ARC_STEPS {
            let cubic = Cubic::new(
                from.direction * handles[0],
                to.direction * handles[1],
                chord,
            );
            let sums = self.columns.project(cubic, ends, &mut self.t);
            if step > 0
                && !sums.outside
                && sums.loss <= MEAN_ERROR * MEAN_ERROR * limit * steps
                && self.t[..inner.len()].is_sorted()
            {
                let miss = |(sample, &t): (&Sample, &f32)| {
                    (from.place + cubic.place(t.into()) - sample.measured).hypot2()
                };
                let error = inner
                    .iter()
                    .zip(&self.t)
                    .map(miss)
                    .fold(0.0, f64::max)
                    .sqrt();
                return Some(Arc::curve(
                    from,
                    to,
                    handles,
                    error.max(Arc::step(from, to).error),
                ));
            }
            // A little damping settles the handles of a nearly straight curve.
            let (aa, ab, bb) = (
                sums.normal[0] + 1e-3 * steps,
                sums.normal[1],
                sums.normal[2] + 1e-3 * steps,
            );
            let change = [
                bb * sums.pull[0] - ab * sums.pull[1],
                aa * sums.pull[1] - ab * sums.pull[0],
            ]
            .map(|part| part / (aa * bb - ab * ab));
            let left = sums.loss - change[0] * sums.pull[0] - change[1] * sums.pull[1];
            let doubt = if step == 0 { HOPELESS * HOPELESS } else { 1.0 };
            if left > doubt * MEAN_ERROR * MEAN_ERROR * limit * steps {
                break;
            }
            handles = [0, 1].map(|end| {
                (handles[end] + change[end])
                    .max(HANDLES.0 * length)
                    .min(HANDLES.1 * length)
            });
        }
        None
    }
}
