//! The chord-distance detector of Sarfraz and others, as "Capturing outlines of generic
//! shapes with cubic Bézier curves using the Nelder–Mead simplex method" describes it.
//!
//! A chord of L steps slides along the contour, and each point keeps its largest distance from
//! any chord that spans it. A point further than D is a corner unless one within R steps is
//! further still. The cost is L distances for each point.

use bezfit_curve::Contour;

use crate::corner::{Side, local_maxima, walk};
use crate::error::check;
use crate::{Corner, Error};

/// Settings for [`detect`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// L, the steps that a chord spans: at least 2. Default 14. It is cut to the length of an
    /// open contour, or half that of a closed one.
    pub length: usize,
    /// D, the distance from a chord that a corner must exceed. Default 2.6.
    pub distance: f64,
    /// R, the steps on either side within which only the strongest corner stays. By default, L.
    pub range: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            length: 14,
            distance: 2.6,
            range: None,
        }
    }
}

impl Options {
    /// Sets the steps that a chord spans.
    #[must_use]
    pub fn with_length(self, length: usize) -> Self {
        Self { length, ..self }
    }

    /// Sets the distance that a corner must exceed.
    #[must_use]
    pub fn with_distance(self, distance: f64) -> Self {
        Self { distance, ..self }
    }

    /// Sets the steps within which only the strongest corner stays.
    #[must_use]
    pub fn with_range(self, range: usize) -> Self {
        Self {
            range: Some(range),
            ..self
        }
    }
}

/// Finds the corners of `contour`, in order. A corner's strength is its distance from the chord.
///
/// ```
/// use bezfit_corners::{Contour, Point, chord};
///
/// let ell = (-20..=20).map(|step: i32| Point::new(step.min(0).into(), step.max(0).into()));
/// let corners = chord::detect(&Contour::open(ell.collect()), &chord::Options::default())?;
/// assert_eq!(corners[0].index, 20);
/// # Ok::<(), bezfit_corners::Error>(())
/// ```
///
/// # Errors
/// Fails on a point that is not finite, or an option out of range.
pub fn detect(contour: &Contour, options: &Options) -> Result<Vec<Corner>, Error> {
    check(
        contour,
        &[
            (options.length >= 2, "length", "at least 2"),
            (options.distance >= 0.0, "distance", "zero or more"),
        ],
    )?;
    let points = &contour.points;
    if points.len() < 3 {
        return Ok(Vec::new());
    }
    let length = walk(contour, 0, Side::After).take(options.length).count();
    let chords = points.len() - if contour.closed { 0 } else { length };
    let mut scores = vec![None; points.len()];
    for (first, &start) in points[..chords].iter().enumerate() {
        let chord = points[(first + length) % points.len()] - start;
        let span = chord.length();
        for index in walk(contour, first, Side::After).take(length - 1) {
            let offset = points[index] - start;
            // A contour that doubles back has a chord with no direction.
            let distance = if span > 0.0 {
                chord.cross(offset).abs() / span
            } else {
                offset.length()
            };
            if distance.is_finite() && distance > scores[index].unwrap_or(options.distance) {
                scores[index] = Some(distance);
            }
        }
    }
    let range = options.range.unwrap_or(length);
    Ok(local_maxima(&scores, |index, side| {
        walk(contour, index, side).take(range)
    }))
}
