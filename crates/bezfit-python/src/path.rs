//! The geometry of one path.

use std::ops::Range;

use bezfit_curve::ndarray::Array1;
use bezfit_curve::{Bezier, CircularArc};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::{arrays, errors};

/// Each method takes parameters from 0 to 1, of which every segment has an equal share.
#[pyclass(frozen, module = "bezfit._native")]
#[derive(Debug)]
pub(crate) struct Path(bezfit_curve::Path);

#[pymethods]
impl Path {
    #[new]
    fn new(segments: Vec<Vec<Vec<f64>>>) -> PyResult<Self> {
        bezfit_curve::Path::new(curves(&segments)?, false)
            .map(Self)
            .map_err(errors::of_input)
    }

    fn points<'py>(&self, py: Python<'py>, parameters: &[u8]) -> Bound<'py, PyByteArray> {
        self.sample(py, parameters, Bezier::eval)
    }

    fn tangents<'py>(&self, py: Python<'py>, parameters: &[u8]) -> Bound<'py, PyByteArray> {
        self.sample(py, parameters, tangent)
    }

    fn curvatures<'py>(&self, py: Python<'py>, parameters: &[u8]) -> Bound<'py, PyByteArray> {
        self.sample(py, parameters, |segment, t| {
            let at_rest = if segment.degree() == 1 {
                0.0
            } else {
                f64::INFINITY
            };
            [segment.curvature(t).unwrap_or(at_rest)]
        })
    }

    /// Takes values of x, and gives NaN where the path has no y.
    fn heights<'py>(&self, py: Python<'py>, places: &[u8]) -> Bound<'py, PyByteArray> {
        let y_at = |x: f64| self.0.y_at(x).unwrap_or(f64::NAN);
        let heights = py.detach(|| Vec::from_iter(arrays::floats(places).into_iter().map(y_at)));
        arrays::of_floats(py, &heights)
    }

    /// The first and one past the last segment of each circular arc, its centre, radius and sweep.
    fn arcs(&self) -> Vec<(usize, usize, [f64; 4])> {
        let record = |(segments, arc): (Range<usize>, CircularArc)| {
            let circle = [arc.center.x, arc.center.y, arc.radius(), arc.sweep];
            (segments.start, segments.end, circle)
        };
        self.0.arcs().into_iter().map(record).collect()
    }

    /// The x and y of the control points of each segment, with cubics in place of higher degrees.
    fn to_cubics(&self, tolerance: f64) -> PyResult<Vec<Vec<(f64, f64)>>> {
        let path = self.0.to_cubics(tolerance).map_err(errors::of_input)?;
        let control = |segment: &Bezier| segment.points().map(Into::into).collect();
        Ok(path.segments().iter().map(control).collect())
    }
}

impl Path {
    fn sample<'py, Values: IntoIterator<Item = f64>>(
        &self,
        py: Python<'py>,
        parameters: &[u8],
        measure: impl Fn(&Bezier, f64) -> Values + Sync,
    ) -> Bound<'py, PyByteArray> {
        let segments = self.0.segments();
        let at = |parameter: f64| {
            let place = parameter * segments.len() as f64;
            let index = (place as usize).min(segments.len() - 1);
            measure(&segments[index], place - index as f64)
        };
        let values =
            py.detach(|| Vec::from_iter(arrays::floats(parameters).into_iter().flat_map(at)));
        arrays::of_floats(py, &values)
    }
}

/// The unit direction of travel. Where the curve is at rest, as when a handle lies on its node, the
/// first derivative that does not vanish gives the limit.
/// One curve or more, each from the rows of its control points.
pub(crate) fn curves(segments: &[Vec<Vec<f64>>]) -> PyResult<Vec<Bezier>> {
    let segment = |rows: &Vec<Vec<f64>>| {
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        let control = Array1::from(rows.concat()).into_shape_with_order(shape);
        Bezier::new(control.map_err(errors::of_input)?).map_err(errors::of_input)
    };
    if segments.is_empty() {
        return Err(errors::of_input("the path has no segments"));
    }
    segments.iter().map(segment).collect()
}

fn tangent(segment: &Bezier, t: f64) -> Array1<f64> {
    let direction = |order: usize| {
        let derivative = segment.derivative(t, order);
        let length = derivative.fold(0.0, |length: f64, &value| length.hypot(value));
        // The end is approached from below, where an even derivative points backwards.
        let sign = if t >= 1.0 && order.is_multiple_of(2) {
            -1.0
        } else {
            1.0
        };
        (length > 0.0).then(|| derivative / (sign * length))
    };
    (1..=segment.degree())
        .find_map(direction)
        .unwrap_or_else(|| Array1::zeros(segment.dimension()))
}
