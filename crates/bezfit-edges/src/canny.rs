//! Canny's edge detector, with its edge points linked into ordered contours.
//!
//! The image is blurred, and each ridge of its gradient gives one point to a pixel, placed
//! between pixels by a parabola. Neighbouring points that face the same way are linked. A chain
//! holds only points above the low threshold, and is kept if one of them reaches the high one.
//!
//! Blurring rounds corners and pushes apart the two sides of anything thinner than about twice
//! `sigma`. A contour may end where edges meet; for rings that always close, use
//! [`boundary`](crate::boundary).

mod blur;
mod link;
mod ridge;

use bezfit_curve::Contour;
use ndarray::ArrayView2;

use crate::Error;

/// The widest blur, in pixels. It bounds the time taken, and leaves no detail worth tracing.
const MAX_SIGMA: f64 = 100.0;

/// Settings for [`trace`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The standard deviation of the blur, in pixels, from 0 to 100. Default 1.
    pub sigma: f64,
    /// The gradient that continues an edge, as a share of the image's largest. Default 0.08.
    pub low_threshold: f64,
    /// The gradient that starts an edge, as a share of the image's largest. Default 0.16,
    /// which keeps a single pixel of full contrast, with about a fifth of a long edge's gradient.
    pub high_threshold: f64,
    /// The grey level outside the image. With it, shapes that touch the border close along the
    /// border. By default the border's own pixels continue outwards, and such contours stay open.
    pub background: Option<u8>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            sigma: 1.0,
            low_threshold: 0.08,
            high_threshold: 0.16,
            background: None,
        }
    }
}

impl Options {
    /// Sets the standard deviation of the blur.
    #[must_use]
    pub fn with_sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
    }

    /// Sets the gradients that continue and start an edge.
    #[must_use]
    pub fn with_thresholds(self, low: f64, high: f64) -> Self {
        Self {
            low_threshold: low,
            high_threshold: high,
            ..self
        }
    }

    /// Sets the grey level outside the image.
    #[must_use]
    pub fn with_background(self, level: u8) -> Self {
        Self {
            background: Some(level),
            ..self
        }
    }

    fn check(&self) -> Result<(), Error> {
        let (name, requirement) = if !(0.0..=MAX_SIGMA).contains(&self.sigma) {
            ("sigma", "from 0 to 100")
        } else if !(0.0..=1.0).contains(&self.high_threshold) {
            ("high_threshold", "from 0 to 1")
        } else if !(0.0..=self.high_threshold).contains(&self.low_threshold) {
            ("low_threshold", "from 0 to high_threshold")
        } else {
            return Ok(());
        };
        Err(Error::InvalidOption { name, requirement })
    }
}

/// Finds the edges of `image`. Each contour has the darker side on its right, so it runs
/// clockwise round a dark shape.
///
/// ```
/// use bezfit_edges::{canny, ndarray::Array2};
///
/// let square = Array2::from_shape_fn((40, 40), |(y, x)| {
///     if (10..30).contains(&x) && (10..30).contains(&y) { 0 } else { 255 }
/// });
/// let contours = canny::trace(square.view(), &canny::Options::default())?;
/// assert!(contours.len() == 1 && contours[0].closed);
/// # Ok::<(), bezfit_edges::Error>(())
/// ```
///
/// # Errors
/// Fails on an option out of range.
pub fn trace(image: ArrayView2<'_, u8>, options: &Options) -> Result<Vec<Contour>, Error> {
    options.check()?;
    if image.is_empty() {
        return Ok(Vec::new());
    }
    let blurred = blur::blur(image, options.sigma, options.background);
    let mut points = ridge::edge_points(&blurred);
    let largest = points
        .iter()
        .map(|point| point.strength)
        .fold(0.0, f64::max);
    points.retain(|point| point.strength >= options.low_threshold * largest);

    let is_strong = |&index: &usize| points[index].strength >= options.high_threshold * largest;
    let kept = link::chains(&points)
        .into_iter()
        .filter(|chain| chain.members.iter().any(is_strong));
    let contours = kept.map(|chain| {
        let mut contour = Contour::open(
            chain
                .members
                .iter()
                .map(|&index| points[index].position)
                .collect(),
        );
        contour.closed = chain.closed;
        contour
    });
    Ok(contours.collect())
}
