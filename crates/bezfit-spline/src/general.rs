//! The fitter for what the plane fitter cannot express: any dimension, continuous curvature, and
//! given end tangents.
//!
//! Its unknowns are the control points themselves, and every join is an equality constraint on
//! them. It starts from a valid path, and keeps only changes that it has proved.

mod conditions;
mod contract;
mod cubic;
mod edits;
mod joints;
mod penalties;
mod polygon;
mod relax;
mod route;
mod search;
mod window;

use std::collections::HashMap;

use bezfit_curve::{Bezier, Path, Progress};
use ndarray::Array2;

use crate::attempt::attempt;
use crate::prepare::Input;
use crate::samples::Samples;
use crate::segment::{Hold, Join};
use crate::shape::Shape;
use crate::vector::{Rows, distance};
use crate::{Error, Fit};
use route::{Joint, Piece, Route};
use search::Search;

/// The samples, and all that is asked of the curve.
#[derive(Debug)]
struct Problem {
    /// Every coordinate of each sample.
    places: Rows,
    samples: Samples,
    shape: Shape,
    /// The unit directions of travel at the start and at the end.
    tangents: [Option<Vec<f64>>; 2],
    /// The tolerance, before each point's own scale.
    tolerance: f64,
    /// Whether corners may be found, and not only forced.
    corners: bool,
    /// What every smooth join must become.
    smooth: Joint,
}

impl Problem {
    fn new(input: &Input<'_>, samples: Samples, tolerance: f64) -> Self {
        let unit = |direction: &Vec<f64>| {
            let largest = direction
                .iter()
                .fold(0.0, |most: f64, part| most.max(part.abs()));
            let scaled = Vec::from_iter(direction.iter().map(|part| part / largest));
            let length = distance(&scaled, &vec![0.0; scaled.len()]);
            scaled.iter().map(|part| part / length).collect()
        };
        let options = input.options;
        Self {
            places: input.places(&samples),
            samples,
            shape: input.shape(),
            tangents: options
                .tangents
                .each_ref()
                .map(|given| given.as_ref().map(unit)),
            tolerance: tolerance.min(1e3),
            corners: options.corner_detection,
            smooth: if options.g2 {
                Joint::Curvature
            } else {
                Joint::Tangent
            },
        }
    }

    /// The sample some steps from another: round a ring, or up to the end of an open path.
    #[inline]
    fn index(&self, sample: usize, steps: isize) -> usize {
        let (index, count) = (sample as isize + steps, self.samples.len() as isize);
        (match index {
            _ if (0..count).contains(&index) => index,
            _ if self.samples.closed => index.rem_euclid(count),
            _ => index.clamp(0, count - 1),
        }) as usize
    }
}

/// Whether the plane fitter alone cannot do what is asked. It can keep a pin, but fits the two
/// sides apart, which leaves the join there unfair.
pub(crate) fn is_needed(input: &Input<'_>) -> bool {
    let options = input.options;
    input.points.dimension > 2
        || options.g2
        || !options.pins.is_empty()
        || options.tangents.iter().any(Option::is_some)
}

/// Fits at least two distinct points to a tolerance in the frame's units.
pub(crate) fn fit(input: &Input<'_>, tolerance: f64, progress: &Progress) -> Result<Fit, Error> {
    let is_plane = input.points.dimension == 2;
    let (problem, route) = if is_plane {
        let plane = attempt(input, tolerance, &progress.part(0.1))?;
        let piece = |segment: &crate::segment::Segment| Piece {
            control: Rows {
                values: segment.p.iter().flat_map(|p| [p.x, p.y]).collect(),
                dimension: 2,
            },
            line: segment.line,
            joint: match (segment.hold, segment.join) {
                (Hold::End, _) => Joint::End,
                (_, Join::Corner) => Joint::Corner,
                (_, Join::Smooth) => Joint::Tangent,
            },
            hold: segment.hold,
            first: segment.first,
            len: segment.len,
            tried: 0,
        };
        let route = Route::new(plane.chain.segments().map(piece), plane.chain.t.clone());
        (Problem::new(input, plane.samples, tolerance), route)
    } else {
        let (samples, holds) = input.samples(tolerance);
        let problem = Problem::new(input, samples, tolerance);
        let route = polygon::through(&problem, &holds);
        (problem, route)
    };
    let mut search = Search::new(&problem, route, progress);
    if !is_plane {
        search.merge_polygon()?;
    } else if input.options.g2 {
        // Short pieces left by the plane fitter are easier to remove before they are bound by curvature.
        search.thin(input.options.effort)?;
    }
    search.smooth_joints()?;
    search.aim_ends()?;
    search.thin(input.options.effort)?;
    finish(input, &problem, search.route, tolerance)
}

/// The way back from the frame to the caller's coordinates.
fn finish(
    input: &Input<'_>,
    problem: &Problem,
    route: Route,
    tolerance: f64,
) -> Result<Fit, Error> {
    let (t, pieces) = route.into_order();
    let (marks, frame) = (&problem.samples.marks, &input.frame);
    let points_before = marks[..pieces[0].first].iter().filter(|marks| !marks.guide);
    let mut point = points_before.count() % input.points.len();
    let (mut parameters, mut worst) = (vec![0.0; input.rows.nrows()], 0.0_f64);
    let (mut nodes, mut scratch) = (Vec::new(), Vec::new());
    let row_of = |point: usize| input.rows.row(input.first_row[point]).to_vec();
    // A held node is given back as its point, without the rounding of the frame.
    let bits = |place: &[f64]| Vec::from_iter(place.iter().map(|value| (value + 0.0).to_bits()));
    let held = input.holds.iter().map(|hold| hold.0).chain([0]);
    let held: HashMap<_, _> = held
        .map(|point| (bits(&input.points[point]), point))
        .collect();
    for (index, piece) in pieces.iter().enumerate() {
        let on_point = held.get(&bits(&piece.control[0])).copied();
        let moved = piece.control[0].iter().enumerate();
        let moved = moved.map(|(axis, &value)| frame.leave_axis(axis, value));
        nodes.push(on_point.map_or_else(|| moved.collect(), row_of));
        let samples = (0..piece.len).map(|step| problem.index(piece.first, step as isize));
        let own = Vec::from_iter(samples.clone().map(|sample| t[sample]));
        for (sample, &t) in samples.zip(crate::solve::ordered_parameters(&own, &mut scratch)) {
            if !marks[sample].guide || input.options.polyline {
                worst = worst.max(cubic::miss2(
                    &piece.control.values,
                    t,
                    &problem.places[sample],
                ));
            }
            if !marks[sample].guide {
                input
                    .rows_of(point)
                    .for_each(|row| parameters[row] = index as f64 + t);
                point = (point + 1) % input.points.len();
            }
        }
    }
    nodes.push(match input.options.closed {
        true => nodes[0].clone(),
        false => input.rows.row(input.rows.nrows() - 1).to_vec(),
    });
    let segments = pieces.iter().zip(nodes.windows(2)).map(|(piece, ends)| {
        let rows: &[usize] = if piece.line { &[0, 3] } else { &[0, 1, 2, 3] };
        let coordinate = |(row, axis): (usize, usize)| {
            let (row, end) = (rows[row], rows[row] / 2);
            let handle = piece.control[row][axis] - piece.control[3 * end][axis];
            ends[end][axis] + handle * frame.scale
        };
        Bezier::new(Array2::from_shape_fn(
            (rows.len(), ends[0].len()),
            coordinate,
        ))
    });
    let path = Path::new(segments.collect::<Result<_, _>>()?, input.options.closed)?;
    Ok(Fit {
        path: path.with_max_error(worst.sqrt() * frame.scale),
        tolerance: tolerance * frame.scale,
        parameters,
    })
}
