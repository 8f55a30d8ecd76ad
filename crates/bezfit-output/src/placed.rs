//! How finely a path must be written for its tolerance to hold and its joins to stay smooth.

use std::collections::HashMap;
use std::ops::Range;

use bezfit_curve::kurbo::{Affine, PathSeg, Vec2};
use bezfit_curve::{Bezier, CircularArc, Color, Drawing, Gradient, Path, Primitive, Shape};

use crate::number::Grid;
use crate::options::Options;
use bezfit_format::{Error, cubics};

/// The share of the tolerance by which writing may move a curve: too little to see.
const TOLERANCE_SHARE: f64 = 0.02;
/// The most that writing moves a path, as a share of its size, however loose the fit.
const COARSEST: f64 = 1e-3;
/// The same for a path that has no tolerance or error: about what an `f32` renderer resolves.
pub const UNFITTED: f64 = 1e-6;
/// The least movement that is ever asked for, as a share of the path's size.
const FINEST: f64 = 1e-9;
/// Grid steps in the shortest handle, so that rounding turns a join by under 0.82 degrees.
const STEPS_PER_HANDLE: f64 = 100.0;
/// Rounding moves a curve by at most this many steps: 0.71 for a node, and three quarters of
/// that again for the handles, which are rounded from their nodes.
const STEPS_MOVED: f64 = 1.25;

/// A path in the units of a file, with the grid that its numbers are rounded to.
#[derive(Debug)]
pub struct Placed {
    pub segments: Vec<PathSeg>,
    pub closed: bool,
    /// The exact arcs among the segments, if they are to be written as arcs.
    pub arcs: Vec<(Range<usize>, CircularArc)>,
    /// The shape that the path is, likewise.
    pub primitive: Option<Primitive>,
    pub grid: Grid,
    /// The coarsest step that the grid could have.
    step: f64,
    /// The longer side of the control points' bounds.
    pub size: f64,
    /// The tolerance or, without one, the error reached; zero if the path has neither.
    pub tolerance: f64,
}

impl Placed {
    pub fn new(path: &Path, transform: Affine, options: &Options<'_>) -> Result<Self, Error> {
        let hull = transform.transform_rect_bbox(cubics::hull(path));
        let largest = cubics::reach(hull);
        let size = [hull.size().max_side(), largest]
            .into_iter()
            .find(|&size| size > 0.0)
            .unwrap_or(1.0);
        let [x_unit, y_unit] = options.axis_units.unwrap_or([1.0; 2]);
        let scale = least_stretch(transform * Affine::scale_non_uniform(x_unit, y_unit));
        let error = scale * path.max_error();
        let tolerance = options
            .tolerance
            .map_or(error, |tolerance| scale * tolerance);
        let room = if options.tolerance.is_some() && error <= tolerance {
            tolerance - error
        } else {
            f64::INFINITY
        };
        let mut allowance = match tolerance > 0.0 {
            true => room
                .min(TOLERANCE_SHARE * tolerance)
                .max(FINEST * size)
                .min(COARSEST * size),
            false => UNFITTED * size,
        };
        if path.segments().iter().any(|segment| segment.degree() > 3) {
            allowance /= 2.0;
        }
        let segments = cubics::lower(path, transform, allowance)?;
        let handle = segments
            .iter()
            .map(shortest_handle_squared)
            .fold(f64::INFINITY, f64::min);
        let step = (allowance / STEPS_MOVED).min(handle.sqrt() / STEPS_PER_HANDLE);
        let own = step.max(FINEST * size / 4.0);
        let step = options
            .common_step
            .map_or(own, |common| common * least_stretch(transform));
        let keeps_arcs =
            (options.arcs || options.primitives) && segments.len() == path.segments().len();
        let exact = keeps_arcs
            .then(|| path.transformed(transform).ok())
            .flatten();
        Ok(Self {
            arcs: exact.as_ref().map(Path::arcs).unwrap_or_default(),
            primitive: exact.and_then(|path| path.primitive()),
            step,
            segments,
            closed: path.is_closed(),
            grid: Grid::new(step, largest),
            size,
            tolerance,
        })
    }
}

/// The finest step of any path, if some share an edge. On grids of their own, its two sides would
/// be rounded apart.
pub(crate) fn common_step(drawing: &Drawing, options: &Options<'_>) -> Option<f64> {
    let mut series = options.points.into_iter().flat_map(|points| &points.series);
    let has_borders = series.any(|it| it.shares_border) || colors_meet(drawing);
    let placed = has_borders
        .then(|| drawing.paths())?
        .map(|path| Placed::new(path, Affine::IDENTITY, options));
    placed.flatten().map(|path| path.step).reduce(f64::min)
}

/// Whether shapes of different colours meet at a node.
fn colors_meet(drawing: &Drawing) -> bool {
    fn paint(shape: &Shape) -> (Option<Color>, Option<&Gradient>) {
        (shape.fill, shape.gradient.as_ref())
    }
    if drawing
        .shapes
        .windows(2)
        .all(|pair| paint(&pair[0]) == paint(&pair[1]))
    {
        return false;
    }
    let mut paint_at = HashMap::new();
    drawing.shapes.iter().any(|shape| {
        let mut nodes = shape
            .paths
            .iter()
            .flat_map(Path::segments)
            .map(Bezier::start);
        nodes.any(|node| {
            *paint_at
                .entry([node.x, node.y].map(f64::to_bits))
                .or_insert(paint(shape))
                != paint(shape)
        })
    })
}

/// The least factor by which a transform changes a length: its smaller singular value.
pub fn least_stretch(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let greatest = ((a + d).hypot(b - c) + (a - d).hypot(b + c)) / 2.0;
    transform.determinant().abs() / greatest
}

/// A handle of no length has no direction to keep.
fn shortest_handle_squared(segment: &PathSeg) -> f64 {
    let handles = match segment {
        PathSeg::Line(line) => [line.p1 - line.p0; 2],
        PathSeg::Quad(quad) => [quad.p1 - quad.p0, quad.p2 - quad.p1],
        PathSeg::Cubic(cubic) => [cubic.p1 - cubic.p0, cubic.p3 - cubic.p2],
    };
    let lengths = handles.map(Vec2::hypot2).into_iter();
    lengths
        .filter(|&length| length > 0.0)
        .fold(f64::INFINITY, f64::min)
}
