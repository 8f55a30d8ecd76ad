//! From the caller's rows to samples: centred and scaled, without repeats, with a fixed start.

mod frame;
mod gaps;
mod sampling;

use bezfit_curve::least_rotation;
use ndarray::ArrayView2;

use crate::options::{Options, Target};
use crate::segment::Hold;
use crate::shape::Shape;
use crate::vector::{Vector, outermost};
use crate::{Error, Result};
pub(crate) use frame::Frame;

/// How far points may be from a plane, in the frame's units, and still have their bends in it.
/// Coordinates with six digits are within this.
const IN_PLANE: f64 = 1e-5;

/// The distinct points, in the order in which they are fitted.
#[derive(Debug)]
pub(crate) struct Input<'a, const N: usize> {
    pub rows: ArrayView2<'a, f64>,
    pub options: &'a Options,
    pub frame: Frame<N>,
    /// In the frame's units.
    pub points: Vec<Vector<N>>,
    /// The first row of each point. Its repeats follow it, up to the next point's row.
    pub first_row: Vec<usize>,
    /// What the curve must keep of the points' shape.
    pub shape: Shape<N>,
    /// The points that must be nodes, in order.
    holds: Vec<(usize, Hold)>,
    smooth: Vec<bool>,
}

impl<'a, const N: usize> Input<'a, N> {
    pub(crate) fn new(rows: ArrayView2<'a, f64>, options: &'a Options) -> Result<Self> {
        let frame = Frame::new(rows);
        let mut points = Vec::with_capacity(rows.nrows());
        let mut first_row = Vec::with_capacity(rows.nrows());
        for row in 0..rows.nrows() {
            let coordinate = |axis: usize| rows.get([row, axis]).map_or(0.0, |&value| value);
            let point = frame.enter(Vector(std::array::from_fn(coordinate)));
            if points.last() != Some(&point) {
                points.push(point);
                first_row.push(row);
            }
        }
        if options.closed {
            if points.len() > 1 && points.first() == points.last() {
                points.remove(0);
                first_row.remove(0);
            }
            let mut start = least_rotation(&points);
            points.rotate_left(start);
            // Dictionary order depends on the axes, which in space must not matter.
            if N > 2 {
                let further = outermost(&points).0;
                points.rotate_left(further);
                start = (start + further) % points.len();
            }
            first_row.rotate_left(start);
        }
        let mut input = Self {
            rows,
            options,
            frame,
            shape: shape(&points, options),
            points,
            first_row,
            holds: Vec::new(),
            smooth: Vec::new(),
        };
        input.mark()?;
        Ok(input)
    }

    /// The rows that repeat one point.
    pub(crate) fn rows_of(&self, point: usize) -> impl Iterator<Item = usize> + use<N> {
        let count = self.rows.nrows();
        let first = self.first_row[point];
        let next = *self.first_row.get(point + 1).unwrap_or(&self.first_row[0]);
        let end = if next > first { next } else { next + count };
        (first..end).map(move |row| if row < count { row } else { row - count })
    }

    /// The direction that is given to the start (0) or the end (1).
    pub(crate) fn tangent(&self, side: usize) -> Option<Vector<N>> {
        let tangent = Vector::of(self.options.tangents[side].as_ref()?);
        // Its square may be out of range.
        let largest = tangent.0.iter().fold(0.0, |most, it| it.abs().max(most));
        Some(tangent.zip(tangent, |part, _| part / largest).unit())
    }

    /// Whether the chain is still to be searched once it is valid, short and polished.
    pub(crate) fn has_constraints(&self) -> bool {
        let options = self.options;
        let is_pinned = self.holds.iter().any(|hold| hold.1 == Hold::Pinned);
        N > 2 || is_pinned || options.g2 || options.extrema || options.tangents != [None, None]
    }

    pub(crate) fn has_arcs(&self) -> bool {
        let options = self.options;
        let is_counted = matches!(options.target, Target::Segments(_));
        N == 2 && (options.only_arcs || (options.exact_shapes && !options.g2 && !is_counted))
    }

    fn mark(&mut self) -> Result<()> {
        let options = self.options;
        if options.corners.len() + options.pins.len() + options.smooth_points.len() == 0 {
            return Ok(());
        }
        let mut point_of = vec![0; self.rows.nrows()];
        for point in 0..self.points.len() {
            self.rows_of(point).for_each(|row| point_of[row] = point);
        }
        self.smooth = vec![false; self.points.len()];
        for &row in &options.smooth_points {
            self.smooth[point_of[row]] = true;
        }
        for &row in &options.corners {
            if self.smooth[point_of[row]] {
                return Err(Error::CornerAndSmooth(row));
            }
            self.holds.push((point_of[row], Hold::Forced));
        }
        for &row in &options.pins {
            self.holds.push((point_of[row], Hold::Pinned));
        }
        self.holds.sort_by_key(|&(point, _)| point);
        self.holds.dedup_by_key(|&mut (point, _)| point);
        let is_inner = |point: usize| options.closed || (1..self.points.len() - 1).contains(&point);
        self.holds.retain(|hold| is_inner(hold.0));
        Ok(())
    }

    /// The smallest tolerance scale among a point's rows.
    pub(crate) fn tolerance_scale(&self, point: usize) -> f64 {
        let scales = &self.options.tolerance_scales;
        if scales.is_empty() {
            return 1.0;
        }
        let own = self.rows_of(point).map(|row| scales[row]);
        own.fold(f64::MAX, f64::min)
    }
}

fn shape<const N: usize>(points: &[Vector<N>], options: &Options) -> Shape<N> {
    let mut shape = Shape::FREE;
    if options.free_shape {
        return shape;
    }
    for axis in (0..N).filter(|_| !options.closed) {
        let sign = (points[points.len() - 1][axis] - points[0][axis]).signum();
        let steps = points.windows(2).map(|pair| pair[1][axis] - pair[0][axis]);
        let tangents = options.tangents.iter().flatten();
        let tangents = tangents.filter_map(|it| it.get(axis).copied());
        let moves = points[points.len() - 1][axis] != points[0][axis];
        if moves && steps.chain(tangents).all(|step| step * sign >= 0.0) {
            shape.monotone.0[axis] = sign;
        }
    }
    // Measured points turn by chance, so the signs of their turns are not to be believed.
    shape.plane = options.noise.is_none().then(|| plane_of(points)).flatten();
    shape
}

/// Two axes of the plane in which the points lie. A curve that twists has no inflections.
fn plane_of<const N: usize>(points: &[Vector<N>]) -> Option<[Vector<N>; 2]> {
    let mut axes = [Vector::axis(0), Vector::axis(1)];
    if N == 2 {
        return Some(axes);
    }
    let origin = points[0];
    let furthest_off = |axes: &[Vector<N>]| {
        let offset = |&point: &Vector<N>| axes.iter().copied().fold(point - origin, Vector::across);
        let offsets = points.iter().map(offset);
        let furthest = offsets.max_by(|a, b| a.norm2().total_cmp(&b.norm2()));
        furthest.unwrap_or(Vector::ZERO)
    };
    axes[0] = furthest_off(&[]).unit();
    let (width, across) = furthest_off(&axes[..1]).polar();
    axes[1] = across;
    (width > IN_PLANE && furthest_off(&axes).norm() <= IN_PLANE).then_some(axes)
}
