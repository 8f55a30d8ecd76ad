//! From the caller's rows to samples: centred and scaled, without repeats, with a fixed start.

mod frame;
mod gaps;
mod sampling;

use kurbo::Vec2;
use ndarray::ArrayView2;

use crate::Error;
use crate::options::Options;
use crate::segment::Hold;
use crate::shape::Shape;
use crate::vector::Rows;
pub(crate) use frame::Frame;

/// The distinct points, in the order in which they are fitted.
#[derive(Debug)]
pub(crate) struct Input<'a> {
    pub rows: ArrayView2<'a, f64>,
    pub options: &'a Options,
    pub frame: Frame,
    /// In the frame's units.
    pub points: Rows,
    /// The first row of each point. Its repeats follow it, up to the next point's row.
    pub first_row: Vec<usize>,
    /// The points that must be nodes, in order.
    pub holds: Vec<(usize, Hold)>,
    smooth: Vec<bool>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(rows: ArrayView2<'a, f64>, options: &'a Options) -> Result<Self, Error> {
        let frame = Frame::new(rows);
        let dimension = rows.ncols();
        let mut points = Rows::new(dimension);
        points.values.reserve(rows.len());
        let mut first_row = Vec::with_capacity(rows.nrows());
        for row in 0..rows.nrows() {
            let count = first_row.len();
            let entered = (0..dimension).map(|axis| frame.enter_axis(axis, rows[[row, axis]]));
            points.values.extend(entered);
            if count > 0 && points[count - 1] == points[count] {
                points.values.truncate(count * dimension);
            } else {
                first_row.push(row);
            }
        }
        if options.closed {
            if points.len() > 1 && points[0] == points[points.len() - 1] {
                points.values.drain(..dimension);
                first_row.remove(0);
            }
            let start = least_rotation(&points);
            points.rotate_left(start);
            first_row.rotate_left(start);
            // Dictionary order depends on the axes, which in space must not matter.
            if dimension > 2 {
                let start = points.outermost().0;
                points.rotate_left(start);
                first_row.rotate_left(start);
            }
        }
        let mut input = Self {
            rows,
            options,
            frame,
            points,
            first_row,
            holds: Vec::new(),
            smooth: Vec::new(),
        };
        input.mark()?;
        Ok(input)
    }

    /// The rows that repeat one point.
    pub(crate) fn rows_of(&self, point: usize) -> impl Iterator<Item = usize> + use<> {
        let (count, first) = (self.rows.nrows(), self.first_row[point]);
        let next = self
            .first_row
            .get(point + 1)
            .copied()
            .unwrap_or(self.first_row[0]);
        (first..if next > first { next } else { next + count })
            .map(move |row| if row < count { row } else { row - count })
    }

    pub(crate) fn place(&self, point: usize) -> Vec2 {
        let row = self.first_row[point];
        Vec2::new(self.rows[[row, 0]], self.rows[[row, 1]])
    }

    /// A point's x and y, in the frame's units.
    #[inline]
    pub(crate) fn plane(&self, point: usize) -> Vec2 {
        let place = &self.points[point];
        Vec2::new(place[0], place[1])
    }

    /// Whether the signs of the points' turns are to be believed.
    fn keeps_bends(&self) -> bool {
        self.options.shape_preserving && self.options.noise.is_none() && self.points.dimension == 2
    }

    /// What the curve must keep of the points' shape.
    pub(crate) fn shape(&self) -> Shape {
        let options = self.options;
        if !options.shape_preserving {
            return Shape::default();
        }
        // In space a level stretch belongs to the orientation, so only a strict rise counts.
        let is_plane = self.points.dimension == 2;
        let direction = |axis: usize| {
            let steps = self.points.iter().zip(self.points.iter().skip(1));
            let steps = steps.map(|(from, to)| to[axis] - from[axis]);
            let tangents = options
                .tangents
                .iter()
                .flatten()
                .map(|tangent| tangent[axis]);
            let only = |sign: &f64| {
                let is_onward = |step: f64| step * sign > 0.0 || (is_plane && step == 0.0);
                steps.clone().chain(tangents.clone()).all(is_onward)
            };
            [1.0, -1.0]
                .into_iter()
                .find(only)
                .filter(|_| !options.closed)
        };
        let x = direction(0);
        let y = x.filter(|_| is_plane).and_then(|_| direction(1));
        Shape {
            monotone: [x, y].map(Option::unwrap_or_default),
            bends: self.keeps_bends(),
        }
    }

    fn mark(&mut self) -> Result<(), Error> {
        let Options {
            corners,
            pins,
            smooth_points,
            ..
        } = self.options;
        if corners.is_empty() && pins.is_empty() && smooth_points.is_empty() {
            return Ok(());
        }
        let mut point_of = vec![0; self.rows.nrows()];
        for point in 0..self.points.len() {
            self.rows_of(point).for_each(|row| point_of[row] = point);
        }
        self.smooth = vec![false; self.points.len()];
        smooth_points
            .iter()
            .for_each(|&row| self.smooth[point_of[row]] = true);
        if let Some(&row) = corners.iter().find(|&&row| self.smooth[point_of[row]]) {
            return Err(Error::CornerAndSmooth(row));
        }
        let forced = corners.iter().map(|&row| (point_of[row], Hold::Forced));
        self.holds = forced
            .chain(pins.iter().map(|&row| (point_of[row], Hold::Pinned)))
            .collect();
        self.holds.sort_by_key(|&(point, _)| point);
        self.holds.dedup_by_key(|&mut (point, _)| point);
        let (closed, last) = (self.options.closed, self.points.len() - 1);
        self.holds
            .retain(|&(point, _)| closed || (point != 0 && point != last));
        Ok(())
    }

    /// The smallest tolerance scale among a point's rows.
    pub(crate) fn tolerance_scale(&self, point: usize) -> f64 {
        match self.options.tolerance_scales.as_slice() {
            [] => 1.0,
            scales => self
                .rows_of(point)
                .map(|row| scales[row])
                .fold(f64::MAX, f64::min),
        }
    }
}

/// Where a ring must start to be first in dictionary order, which no rotation of it changes.
fn least_rotation(points: &Rows) -> usize {
    let count = points.len();
    let at = |index: usize| &points[if index < count { index } else { index - count }];
    let (mut first, mut second, mut agreed) = (0, 1, 0);
    while first < count && second < count && agreed < count {
        let (a, b) = (at(first + agreed), at(second + agreed));
        if a == b {
            agreed += 1;
            continue;
        }
        *if a > b { &mut first } else { &mut second } += agreed + 1;
        second += usize::from(first == second);
        agreed = 0;
    }
    first.min(second)
}
