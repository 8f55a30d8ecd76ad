//! One fit at one tolerance, and the way back from the fitter's frame to the caller's.

use bezfit_curve::Path;

use crate::chain::Chain;
use crate::model::{FOR_FEWEST, FOR_LIKELIEST, Model, PARAMETER_WORTH};
use crate::prepare::Input;
use crate::samples::{Samples, wrapped};
use crate::segment::{Hold, Join, Kind, Segment};
use crate::solve::slide_to_foot;
use crate::vector::Vector;
use crate::{Fit, Result};

/// The price of one unit of loss when fitting to a tolerance. It decides which corners and lines
/// are real: those whose loss would show against noise of a fifth of the tolerance.
const FIDELITY: f64 = 1.7;
/// The length of path, in tolerances, that counts as one piece of evidence however densely it
/// is sampled.
const EVIDENCE_LENGTH: f64 = 2.0;
/// The share of the tolerance by which an arc's cubics may stray from it: when the cubics are the
/// product, and when the arcs are.
const ARC_SHARES: [f64; 2] = [0.2, 0.02];
/// The offset from an axis, in the frame's units, that is only the solver's rounding.
const OFF_LEVEL: f64 = 2e-12;

/// A fit in the frame's units.
pub(crate) struct Attempt<const N: usize> {
    pub samples: Samples<N>,
    pub chain: Chain<N>,
    pub model: Model<N>,
}

impl<const N: usize> Input<'_, N> {
    pub(crate) fn model(&self, samples: &Samples<N>, tolerance: f64) -> Model<N> {
        let (options, scale) = (self.options, self.frame.scale);
        let fidelity = if let Some(noise) = options.noise {
            (tolerance * scale / noise).powi(2) / PARAMETER_WORTH
        } else {
            let share =
                |index: usize| (samples.gap(index) / (EVIDENCE_LENGTH * tolerance)).min(1.0);
            let evidence: f64 = (0..samples.len()).map(share).sum();
            // In space every parameter has a twin, in the second direction across the curve.
            let twins = if N == 2 { 1.0 } else { 2.0 };
            FIDELITY / twins * evidence / samples.len() as f64
        };
        let tolerance = tolerance.min(1e3);
        Model {
            dimension: self.rows.ncols(),
            fidelity: fidelity.clamp(1e-9, 1e9),
            tolerance,
            fewest: options.noise.is_none(),
            corners: !options.no_corners,
            rounding: (options.corner_rounding / scale).min(1e3),
            effort: options.effort.0,
            is_thorough: false,
            shape: self.shape,
            surcharges: options.noise.map_or(FOR_FEWEST, |_| FOR_LIKELIEST),
            curve: Kind::Cubic,
            smooth: Join::Smooth,
            bias: 0.0,
            arc_accuracy: tolerance * ARC_SHARES[usize::from(options.only_arcs)],
            only_arcs: options.only_arcs,
        }
    }
}

impl<const N: usize> Attempt<N> {
    /// The fit in the caller's units. A ring starts with the segment that has its first samples.
    pub(crate) fn finish(mut self, input: &Input<'_, N>) -> Result<Fit> {
        let mut own = Vec::from_iter(self.chain.segments().copied());
        if self.samples.closed {
            let earliest = (0..own.len()).min_by_key(|&index| own[index].first);
            own.rotate_left(earliest.unwrap_or(0));
        }
        if input.has_arcs() || input.options.extrema {
            level(&mut own, self.samples.closed);
        }
        let mut segments = Vec::with_capacity(own.len());
        for segment in own {
            segments.extend(self.cubics_of(segment)?);
        }

        let count = input.points.len();
        let earlier = self.samples[..segments[0].first].iter();
        let mut point = earlier.filter(|sample| !sample.is_guide).count() % count;
        let mut parameters = vec![0.0; input.rows.nrows()];
        let mut nodes = Vec::with_capacity(segments.len() + 1);
        let mut worst = 0.0_f64;
        for (index, segment) in segments.iter().enumerate() {
            // A node on a point is given back as that point, without the rounding of the frame.
            nodes.push(if segment.p[0] == input.points[point] {
                Vector::of(input.rows.row(input.first_row[point]))
            } else {
                input.frame.leave(segment.p[0])
            });
            let motion = segment.motion();
            for at in wrapped(segment.first, segment.len, self.samples.len()).flatten() {
                let (sample, t) = (&self.samples[at], self.chain.t[at]);
                if !sample.is_guide || input.options.polyline {
                    worst = worst.max((motion(t)[0] - sample.place).norm2());
                }
                if !sample.is_guide {
                    for row in input.rows_of(point) {
                        parameters[row] = index as f64 + t;
                    }
                    point = if point + 1 == count { 0 } else { point + 1 };
                }
            }
        }
        let last = Vector::of(input.rows.row(input.rows.nrows() - 1));
        nodes.push(if self.samples.closed { nodes[0] } else { last });
        let curves = input.frame.leave_segments(&segments, &nodes)?;
        let error = worst.sqrt() * input.frame.scale;
        let path = Path::new(curves, self.samples.closed)?.with_max_error(error);
        let tolerance = self.model.tolerance * input.frame.scale;
        Ok(Fit::new(path, tolerance, parameters))
    }

    /// A segment as a path holds it: an arc as cubics, with its samples' parameters on them.
    fn cubics_of(&mut self, segment: Segment<N>) -> Result<Vec<Segment<N>>> {
        let Some(arc) = segment.circle().and_then(|circle| circle.arc()) else {
            return Ok(vec![segment]);
        };
        let mut segments = Vec::new();
        let count = arc.cubic_count(self.model.arc_accuracy);
        let (motion, total) = (segment.motion(), self.samples.len());
        let mut next = segment.first;
        for (index, cubic) in arc.to_cubics(count)?.iter().enumerate() {
            let mut part = Segment::new(Kind::Cubic, [Vector::ZERO; 2], next % total..0);
            part.p = [0, 1, 2, 3].map(|row| Vector::of(cubic.control_points().row(row)));
            while next < segment.points().end {
                let t = &mut self.chain.t[next % total];
                let own = *t * count as f64 - index as f64;
                if own >= 1.0 && index + 1 < count {
                    break;
                }
                // The contract was proved at this place on the arc, which need not be the foot.
                let place = motion(*t)[0];
                *t = (0..3).fold(own, |t, _| slide_to_foot(part.motion()(t), place, t));
                next += 1;
                part.len += 1;
            }
            segments.push(part);
        }
        Ok(segments)
    }
}

/// Makes the lines and handles that are level or upright but for rounding so to the last bit.
fn level<const N: usize>(segments: &mut [Segment<N>], closed: bool) {
    for index in 0..segments.len() {
        let next = (index + 1) % segments.len();
        let may_move = (closed || next > 0) && segments[next].hold <= Hold::Extreme;
        for axis in (0..2).filter(|_| may_move) {
            let start = segments[index].p[0][axis];
            if segments[index].is_line() && (segments[index].p[3][axis] - start).abs() < OFF_LEVEL {
                segments[index].p[3].0[axis] = start;
                segments[next].p[0].0[axis] = start;
            }
        }
    }
    for segment in segments.iter_mut().filter(|it| it.kind == Kind::Cubic) {
        for (end, tip, axis) in [(0, 1, 0), (0, 1, 1), (3, 2, 0), (3, 2, 1)] {
            let handle = segment.p[tip] - segment.p[end];
            if handle[axis].abs() < OFF_LEVEL.min(1e-6 * handle.norm()) {
                segment.p[tip].0[axis] = segment.p[end][axis];
            }
        }
    }
}
