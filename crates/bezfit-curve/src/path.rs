use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::{Bezier, Error};

/// Connected Bézier segments: each starts exactly where the one before it ends.
///
/// The last segment of a closed path ends exactly where the first starts. A lone point is one
/// line of zero length. Clones share their segments.
///
/// ```
/// use bezfit_curve::{Bezier, Path, ndarray::array};
///
/// let arch = Bezier::new(array![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
/// let base = Bezier::new(array![[2.0, 0.0], [0.0, 0.0]])?;
/// let dome = Path::new(vec![arch.clone(), base], true)?;
/// assert_eq!(dome.to_kurbo(0.01)?.to_svg(), "M0,0 Q1,2 2,0 L0,0 Z");
///
/// // The arch alone does not end where it starts.
/// assert!(Path::new(vec![arch], true).is_err());
/// # Ok::<(), bezfit_curve::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Path {
    segments: Arc<Vec<Bezier>>,
    closed: bool,
    max_error: f64,
    widths: Vec<f64>,
}

impl Path {
    /// Joins segments into a path.
    ///
    /// # Errors
    /// Fails if the segments differ in dimension or do not meet exactly.
    pub fn new(segments: Vec<Bezier>, closed: bool) -> Result<Self, Error> {
        for index in usize::from(!closed)..segments.len() {
            let before = &segments[(index + segments.len() - 1) % segments.len()];
            let (expected, found) = (before.dimension(), segments[index].dimension());
            if expected != found {
                return Err(Error::DimensionMismatch { expected, found });
            }
            if before.control_points().row(before.degree())
                != segments[index].control_points().row(0)
            {
                return Err(Error::Disconnected(index));
            }
        }
        Ok(Self {
            segments: Arc::new(segments),
            closed,
            ..Self::default()
        })
    }

    /// Records the largest distance from the fitted data. Negative or non-finite counts as zero.
    #[must_use]
    pub fn with_max_error(mut self, max_error: f64) -> Self {
        self.max_error = length_or_zero(max_error);
        self
    }

    /// Records a pen's width along the path. Negative or non-finite counts as zero.
    #[must_use]
    pub fn with_widths(mut self, widths: Vec<f64>) -> Self {
        self.widths = widths.into_iter().map(length_or_zero).collect();
        self
    }

    /// The segments, in order.
    pub fn segments(&self) -> &[Bezier] {
        &self.segments
    }

    /// Whether the path is a ring.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The largest distance from the fitted data to the path; zero if it was not fitted.
    pub fn max_error(&self) -> f64 {
        self.max_error
    }

    /// A pen's width at equal steps of length from start to end; empty if not measured.
    pub fn widths(&self) -> &[f64] {
        &self.widths
    }

    /// The same path, run from its end to its start.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self {
            segments: Arc::new(self.segments.iter().rev().map(Bezier::reversed).collect()),
            widths: self.widths.iter().rev().copied().collect(),
            ..*self
        }
    }

    /// The path with `transform` applied to x and y.
    ///
    /// The recorded error grows by the transform's largest stretch, and widths by its mean one.
    ///
    /// # Errors
    /// Fails if a transformed point is not finite.
    pub fn transformed(&self, transform: Affine) -> Result<Self, Error> {
        let segments = self.segments.iter().map(|s| s.transformed(transform));
        let [a, b, c, d, ..] = transform.as_coeffs();
        let mut stretch = ((a + d).hypot(b - c) + (a - d).hypot(b + c)) / 2.0;
        if self.segments.iter().any(|segment| segment.dimension() > 2) {
            stretch = stretch.max(1.0);
        }
        let mean_stretch = transform.determinant().abs().sqrt();
        Ok(Self::new(segments.collect::<Result<_, _>>()?, self.closed)?
            .with_max_error(self.max_error * stretch)
            .with_widths(self.widths.iter().map(|w| w * mean_stretch).collect()))
    }

    /// The smallest rectangle that holds the x and y of the path, unless it has no segments.
    pub fn bounding_box(&self) -> Option<Rect> {
        let boxes = self.segments.iter().map(Bezier::bounding_box);
        boxes.reduce(|all, next| all.union(next))
    }
}

fn length_or_zero(value: f64) -> f64 {
    if value.is_finite() {
        value.max(0.0)
    } else {
        0.0
    }
}
