use bezfit_curve::Progress;
use ndarray::ArrayView2;

use crate::{Error, Result};

/// What decides the number of segments.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) enum Target {
    #[default]
    Automatic,
    Tolerance(f64),
    Segments(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Effort(pub f64);

impl Default for Effort {
    fn default() -> Self {
        Self(1.0)
    }
}

/// How to fit. The default is an open path at a tolerance estimated from the points' noise.
///
/// Points are named by their row, from 0. Values are checked by [`fit`](crate::fit).
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) target: Target,
    pub(crate) closed: bool,
    pub(crate) polyline: bool,
    pub(crate) no_corners: bool,
    pub(crate) corners: Vec<usize>,
    pub(crate) smooth_points: Vec<usize>,
    pub(crate) pins: Vec<usize>,
    pub(crate) tolerance_scales: Vec<f64>,
    pub(crate) noise: Option<f64>,
    pub(crate) corner_rounding: f64,
    pub(crate) effort: Effort,
    pub(crate) free_shape: bool,
    pub(crate) g2: bool,
    pub(crate) only_arcs: bool,
    pub(crate) exact_shapes: bool,
    pub(crate) extrema: bool,
    pub(crate) robust: bool,
    pub(crate) band: Option<f64>,
    /// The directions of travel at the start and at the end.
    pub(crate) tangents: [Option<Vec<f64>>; 2],
    pub(crate) progress: Progress,
}

impl Options {
    /// Asks for the fewest segments within this distance of every point, in the points' units.
    /// Replaces [`with_segments`](Self::with_segments).
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.target = Target::Tolerance(tolerance);
        self
    }

    /// Asks for the smallest largest error with this many segments; a ring needs two.
    /// Replaces [`with_tolerance`](Self::with_tolerance).
    #[must_use]
    pub fn with_segments(mut self, segments: usize) -> Self {
        self.target = Target::Segments(segments);
        self
    }

    /// Treats the points as a ring. The first may be repeated at the end, or not.
    #[must_use]
    pub fn with_closed(mut self, closed: bool) -> Self {
        self.closed = closed;
        self
    }

    /// Treats the points as a polyline's vertices, so that the tolerance also holds between them.
    #[must_use]
    pub fn with_polyline(mut self, polyline: bool) -> Self {
        self.polyline = polyline;
        self
    }

    /// Whether to find corners (the default). Without it, only forced corners are sharp.
    #[must_use]
    pub fn with_corner_detection(mut self, corner_detection: bool) -> Self {
        self.no_corners = !corner_detection;
        self
    }

    /// Forces a corner exactly at each of these points.
    #[must_use]
    pub fn with_corners(mut self, points: impl IntoIterator<Item = usize>) -> Self {
        self.corners = points.into_iter().collect();
        self
    }

    /// Forbids a corner at each of these points, and between it and its two neighbours.
    #[must_use]
    pub fn with_smooth_points(mut self, points: impl IntoIterator<Item = usize>) -> Self {
        self.smooth_points = points.into_iter().collect();
        self
    }

    /// Puts a node exactly at each of these points, smooth unless the data has a corner there.
    #[must_use]
    pub fn with_pins(mut self, points: impl IntoIterator<Item = usize>) -> Self {
        self.pins = points.into_iter().collect();
        self
    }

    /// Multiplies the tolerance and the noise by one factor for each point, for points that are
    /// not all equally certain.
    #[must_use]
    pub fn with_tolerance_scales(mut self, scales: impl IntoIterator<Item = f64>) -> Self {
        self.tolerance_scales = scales.into_iter().collect();
        self
    }

    /// Says that the points measure a drawn shape with this standard deviation, and asks for the
    /// likeliest shape in place of the fewest segments: detail stays if it stands out from the
    /// noise, even where the tolerance could spare it. The tolerance still holds.
    #[must_use]
    pub fn with_noise(mut self, noise: f64) -> Self {
        self.noise = Some(noise);
        self
    }

    /// Says that measuring has cut about this distance off each right-angled corner, as pixels
    /// and blur do. Corners are then rebuilt from their sides.
    ///
    /// This loosens the contract within seven times that distance of a corner: there the points
    /// may be 1.3 times it further from the curve, and a right angle may stand out by twice it,
    /// an acute one by up to ten times.
    #[must_use]
    pub fn with_corner_rounding(mut self, distance: f64) -> Self {
        self.corner_rounding = distance;
        self
    }

    /// Whether the curve keeps the [shape of the points](crate#the-contract), as by default: no
    /// step back, no inflection and no corner that they do not show.
    #[must_use]
    pub fn with_shape_preserving(mut self, shape_preserving: bool) -> Self {
        self.free_shape = !shape_preserving;
        self
    }

    /// Makes the curvature continuous at every smooth join, under the same contract.
    #[must_use]
    pub fn with_g2(mut self, g2: bool) -> Self {
        self.g2 = g2;
        self
    }

    /// Fits the fewest lines and circular arcs in place of lines and cubics, tangent at smooth joins
    /// and under the same tolerance. The path holds each arc as cubics, and [`Path::arcs`](crate::Path::arcs)
    /// gives it back with its centre. The tolerance holds for both.
    #[must_use]
    pub fn with_arcs(mut self, arcs: bool) -> Self {
        self.only_arcs = arcs;
        self
    }

    /// Makes exact whatever is, within the points' noise, a circular arc, a circle, an ellipse, or
    /// parallel, square or of one radius. The rest stays cubics.
    #[must_use]
    pub fn with_exact_shapes(mut self, exact_shapes: bool) -> Self {
        self.exact_shapes = exact_shapes;
        self
    }

    /// Puts a node wherever x or y turns back, with level or upright handles, as fonts have them.
    #[must_use]
    pub fn with_extrema(mut self, extrema: bool) -> Self {
        self.extrema = extrema;
        self
    }

    /// Leaves a function's [outliers](crate::Regression::outliers) out of its fit.
    #[must_use]
    pub fn with_robust(mut self, robust: bool) -> Self {
        self.robust = robust;
        self
    }

    /// Asks a function for a [band](crate::Regression::band) that holds the true one at each x with
    /// this probability, such as 0.95. A fit to a tolerance has none.
    #[must_use]
    pub fn with_band(mut self, level: f64) -> Self {
        self.band = Some(level);
        self
    }

    /// Sets the direction of travel at the start of an open path, with one value for each column.
    #[must_use]
    pub fn with_start_tangent(mut self, direction: impl IntoIterator<Item = f64>) -> Self {
        self.tangents[0] = Some(direction.into_iter().collect());
        self
    }

    /// Sets the direction of travel at the end.
    #[must_use]
    pub fn with_end_tangent(mut self, direction: impl IntoIterator<Item = f64>) -> Self {
        self.tangents[1] = Some(direction.into_iter().collect());
        self
    }

    /// Scales the work spent on improving a valid fit. The default is 1, and 0 is quickest.
    /// The contract holds at any effort.
    #[must_use]
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.effort = Effort(effort);
        self
    }

    /// Reports how much of the fit is done, at least every 16,384 points, and lets it be cancelled.
    #[must_use]
    pub fn with_progress(mut self, progress: Progress) -> Self {
        self.progress = progress;
        self
    }

    /// Checks the points, and the options against them.
    pub(crate) fn check(&self, points: ArrayView2<'_, f64>) -> Result<()> {
        let (count, columns) = points.dim();
        if count == 0 {
            return Err(Error::NoPoints);
        }
        if columns < 2 {
            return Err(Error::TooFewCoordinates(columns));
        }
        // Folding is several times quicker than searching.
        if !points.fold(true, |finite, value| finite & value.is_finite()) {
            let index = points.iter().take_while(|value| value.is_finite()).count();
            return Err(Error::NotFinite(index / columns));
        }
        for tangent in self.tangents.iter().flatten() {
            if self.closed {
                return Err(Error::Conflict("a ring has no ends to give tangents to"));
            }
            let is_direction = tangent.iter().all(|value| value.is_finite())
                && tangent.iter().any(|&value| value != 0.0);
            if tangent.len() != columns || !is_direction {
                return Err(Error::InvalidTangent { columns });
            }
        }
        let is_plain = columns == 2 && !self.g2;
        if self.only_arcs && (!is_plain || matches!(self.target, Target::Segments(_))) {
            return Err(Error::Conflict(
                "arcs are fitted to x and y alone, to a tolerance, and without G2",
            ));
        }
        if self.extrema && columns > 2 {
            return Err(Error::Conflict("extremes are found in x and y alone"));
        }
        self.check_values(count)
    }

    fn check_values(&self, points: usize) -> Result<()> {
        let mut positive = vec![("the noise", self.noise.unwrap_or(1.0))];
        if let Target::Tolerance(tolerance) = self.target {
            positive.insert(0, ("the tolerance", tolerance));
            if self.band.is_some() {
                return Err(Error::Conflict("a fit to a tolerance has no band"));
            }
        }
        let scales = self.tolerance_scales.iter();
        for (name, value) in scales.map(|&it| ("a tolerance scale", it)).chain(positive) {
            require(name, value, value > 0.0, "positive and finite")?;
        }
        let rounding = ("the corner rounding", self.corner_rounding);
        for (name, value) in [rounding, ("the effort", self.effort.0)] {
            require(name, value, value >= 0.0, "zero or more, and finite")?;
        }
        let level = self.band.unwrap_or(0.5);
        let is_share = level > 0.0 && level < 1.0;
        require("a band's level", level, is_share, "between 0 and 1")?;
        let scales = self.tolerance_scales.len();
        if ![0, points].contains(&scales) {
            return Err(Error::ScaleCount { points, scales });
        }
        let named = [&self.corners, &self.smooth_points, &self.pins];
        if let Some(&index) = named.into_iter().flatten().find(|&&index| index >= points) {
            let count = points;
            return Err(Error::NoSuchPoint { index, count });
        }
        let needed = 1 + usize::from(self.closed);
        match self.target {
            Target::Segments(asked @ 0) => Err(Error::TooFewSegments { asked, needed }),
            Target::Segments(asked) if asked > points => {
                Err(Error::TooManySegments { asked, points })
            }
            _ => Ok(()),
        }
    }
}

/// Fails unless a value is finite and in its range.
fn require(name: &'static str, value: f64, holds: bool, range: &'static str) -> Result<()> {
    let error = Error::InvalidOption { name, range, value };
    (holds && value.is_finite()).then_some(()).ok_or(error)
}
