//! One fit at one tolerance, and the way back from the fitter's frame to the caller's.

use bezfit_curve::{Cancelled, Path, Progress};
use kurbo::Vec2;

use crate::chain::Chain;
use crate::model::Model;
use crate::prepare::Input;
use crate::samples::{Samples, wrapped};
use crate::segment::Segment;
use crate::solve::ordered_parameters;
use crate::{Error, Fit, noise, pipeline};

/// The price of one unit of loss when fitting to a tolerance. It decides which corners and lines
/// are real: those whose loss would show against noise of a fifth of the tolerance.
const FIDELITY: f64 = 1.7;
/// The length of path, in tolerances, that counts as one piece of evidence however densely it
/// is sampled.
const EVIDENCE_LENGTH: f64 = 2.0;
/// The squared deviations that a parameter must explain to be worth having.
pub(crate) const PARAMETER_WORTH: f64 = 8.0;

/// A fit in the frame's units.
pub(crate) struct Attempt {
    pub samples: Samples,
    pub chain: Chain,
    pub model: Model,
    pub tolerance: f64,
}

/// Fits at least two distinct points to a tolerance in the frame's units.
pub(crate) fn attempt(
    input: &Input<'_>,
    tolerance: f64,
    progress: &Progress,
) -> Result<Attempt, Cancelled> {
    let (samples, holds) = input.samples(tolerance);
    let model = model(input, &samples, tolerance);
    Ok(Attempt {
        chain: pipeline::fit_chain(&samples, &holds, model, progress)?,
        samples,
        model,
        tolerance,
    })
}

pub(crate) fn model(input: &Input<'_>, samples: &Samples, tolerance: f64) -> Model {
    let (options, scale) = (input.options, input.frame.scale);
    // Only a search for the fewest segments tells scatter from misfit.
    let (fidelity, scatter) = match options.noise {
        Some(noise) => ((tolerance * scale / noise).powi(2) / PARAMETER_WORTH, 0.0),
        None => {
            let evidence = samples
                .gap
                .iter()
                .map(|gap| (gap / (EVIDENCE_LENGTH * tolerance)).min(1.0))
                .sum::<f64>();
            let scatter = (noise::glance(&input.points) / tolerance).powi(2).min(0.25);
            (FIDELITY * evidence / samples.len() as f64, scatter)
        }
    };
    Model {
        fidelity: fidelity.clamp(1e-9, 1e9),
        tolerance: tolerance.min(1e3),
        scatter,
        fewest: options.noise.is_none(),
        corners: options.corner_detection,
        rounding: (options.corner_rounding / scale).min(1e3),
        effort: options.effort,
        shape: input.shape(),
    }
}

impl Attempt {
    /// The fit in the caller's units. A ring starts with the segment that has its first samples.
    pub(crate) fn finish(&self, input: &Input<'_>) -> Result<Fit, Error> {
        let firsts = self.chain.segments().map(|segment| segment.first);
        let earliest = firsts.enumerate().min_by_key(|&(_, first)| first);
        let start = earliest.filter(|_| self.samples.closed);
        self.finish_from(input, start.map_or(0, |(index, _)| index))
    }

    /// The same, with a ring starting at a given segment.
    pub(crate) fn finish_from(&self, input: &Input<'_>, start: usize) -> Result<Fit, Error> {
        let Self { samples, chain, .. } = self;
        let mut segments: Vec<Segment> = chain.segments().copied().collect();
        segments.rotate_left(start);
        let count = input.points.len();
        let mut point = samples.marks[..segments[0].first]
            .iter()
            .filter(|marks| !marks.guide)
            .count()
            % count;
        let (mut parameters, mut worst) = (vec![0.0; input.rows.nrows()], 0.0_f64);
        let (mut own, mut scratch, mut nodes) = (
            Vec::new(),
            Vec::new(),
            Vec::with_capacity(segments.len() + 1),
        );
        // A node on a point is given back as that point, without the rounding of the frame.
        let node = |place: Vec2, point: usize| {
            if place == input.plane(point) {
                input.place(point)
            } else {
                input.frame.leave(place)
            }
        };
        for (index, segment) in segments.iter().enumerate() {
            nodes.push(node(segment.p[0], point));
            own.clear();
            wrapped(segment.first, segment.len, samples.len())
                .for_each(|range| own.extend_from_slice(&chain.t[range]));
            let indices = wrapped(segment.first, segment.len, samples.len()).flatten();
            for (sample, &t) in indices.zip(ordered_parameters(&own, &mut scratch)) {
                if !samples.marks[sample].guide || input.options.polyline {
                    worst = worst.max((segment.eval(t) - samples.point(sample)).hypot2());
                }
                if !samples.marks[sample].guide {
                    input
                        .rows_of(point)
                        .for_each(|row| parameters[row] = index as f64 + t);
                    point = if point + 1 == count { 0 } else { point + 1 };
                }
            }
        }
        let last = input.rows.row(input.rows.nrows() - 1);
        nodes.push(if samples.closed {
            nodes[0]
        } else {
            Vec2::new(last[0], last[1])
        });
        let scale = input.frame.scale;
        let curves = segments
            .iter()
            .zip(nodes.windows(2))
            .map(|(segment, ends)| segment.between([ends[0], ends[1]], scale));
        let path = Path::new(curves.collect::<Result<_, _>>()?, samples.closed)?
            .with_max_error(worst.sqrt() * scale);
        Ok(Fit {
            path,
            tolerance: self.tolerance * scale,
            parameters,
        })
    }
}
