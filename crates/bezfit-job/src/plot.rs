//! A fit whose axes have scales of their own, and its way back to the data's units.

use std::sync::OnceLock;

use bezfit_curve::ndarray::{Array1, Array2, ArrayView1, Axis, stack};
use bezfit_curve::{Bezier, Drawing, Path};
use bezfit_io::points::Points;

/// How far a curve on logarithmic axes moves when it is redrawn in the data's units, as a share of
/// each axis: a tenth of a pixel on a plot of a thousand.
const REDRAWN_ACCURACY: f64 = 1e-4;
/// The most halvings of a segment for that. Each gains a factor of 16.
const MOST_HALVINGS: u32 = 10;

#[derive(Debug, Clone)]
pub(crate) struct Plot {
    /// The lengths that x and y were divided by.
    pub(crate) axes: [f64; 2],
    /// Whether x and y are logarithms, in the points and the paths alike.
    pub(crate) log: [bool; 2],
    /// Whether the errors are vertical.
    pub(crate) is_function: bool,
    /// One for each series.
    paths: Vec<Path>,
    /// Made only when asked for, as measuring again can take longer than the fit.
    in_data_units: OnceLock<Option<Drawing>>,
}

impl Plot {
    pub(crate) fn new(axes: [f64; 2], log: [bool; 2], is_function: bool, paths: Vec<Path>) -> Self {
        Self {
            axes,
            log,
            is_function,
            paths,
            in_data_units: OnceLock::new(),
        }
    }

    /// The drawing with its coordinates and its errors in the data's own units.
    pub(crate) fn in_data_units(&self, points: &Points, dpi: Option<[f64; 2]>) -> Option<&Drawing> {
        let spans = points.bounds().size();
        let accuracy = [spans.width, spans.height].map(|span| REDRAWN_ACCURACY * span.max(0.1));
        let convert = || {
            let paths = self.paths.iter().zip(&points.series).map(|(path, series)| {
                let (path, mut rows) = (self.redrawn(path, accuracy)?, series.points.clone());
                self.log_axes().for_each(|axis| {
                    rows.column_mut(axis)
                        .mapv_inplace(|power| 10_f64.powf(power))
                });
                let vertical = |row: ArrayView1<'_, f64>| Some((path.y_at(row[0])? - row[1]).abs());
                let error = match self.is_function {
                    true if self.log == [false; 2] => path.max_error(),
                    true => rows
                        .rows()
                        .into_iter()
                        .filter_map(vertical)
                        .fold(0.0, f64::max),
                    false => path.deviation(rows.view()).ok()?.max_error,
                };
                Some(path.with_max_error(error))
            });
            let mut drawing = points.to_drawing(paths.collect::<Option<_>>()?).ok()?;
            drawing.dpi = dpi;
            Some(drawing)
        };
        self.in_data_units.get_or_init(convert).as_ref()
    }

    fn log_axes(&self) -> impl Iterator<Item = usize> {
        (0..2).filter(|&axis| self.log[axis])
    }

    fn raised(&self, mut place: Array1<f64>) -> Array1<f64> {
        self.log_axes()
            .for_each(|axis| place[axis] = 10_f64.powf(place[axis]));
        place
    }

    /// A path of logarithms as cubics in the data's units, where it is no polynomial.
    fn redrawn(&self, path: &Path, accuracy: [f64; 2]) -> Option<Path> {
        if self.log == [false; 2] {
            return Some(path.clone());
        }
        let mut pending = Vec::from_iter(
            path.segments()
                .iter()
                .rev()
                .map(|segment| (segment.clone(), 0)),
        );
        let mut segments = Vec::new();
        while let Some((segment, halvings)) = pending.pop() {
            let cubic = Bezier::new(self.hermite(&segment)?).ok()?;
            let is_near = |t: f64| {
                let (own, exact) = (cubic.eval(t), segment.eval(t));
                let miss = |axis: usize| if self.log[axis] { own[axis].log10() } else { own[axis] } - exact[axis];
                (0..2).all(|axis| miss(axis).abs() <= accuracy[axis])
            };
            if halvings == MOST_HALVINGS || [0.25, 0.5, 0.75].into_iter().all(is_near) {
                segments.push(cubic);
            } else {
                let (first, second) = segment.split(0.5);
                pending.extend([(second, halvings + 1), (first, halvings + 1)]);
            }
        }
        Path::new(segments, path.is_closed()).ok()
    }

    /// The control points of the cubic with a raised segment's ends and end velocities.
    fn hermite(&self, segment: &Bezier) -> Option<Array2<f64>> {
        let [(start, leaving), (end, arriving)] = [0, 1].map(|side| {
            let place = self.raised(
                segment
                    .control_points()
                    .row(side * segment.degree())
                    .to_owned(),
            );
            let mut handle = segment.derivative(side as f64, 1) / 3.0;
            self.log_axes()
                .for_each(|axis| handle[axis] *= std::f64::consts::LN_10 * place[axis]);
            (place, handle)
        });
        stack(
            Axis(0),
            &[
                start.view(),
                (&start + leaving).view(),
                (&end - arriving).view(),
                end.view(),
            ],
        )
        .ok()
    }
}
