//! A stretch between corners, and the trait of those who fit it.

use std::cell::Cell;

use bezfit_curve::{Point, Progress, kurbo::Vec2};
use bezfit_optim::Report;

use super::span::{Samples, Span};
use crate::Error;

/// A way to fit cubics to one piece of a contour.
///
/// Most fit one cubic at a time, and leave the cutting to [`Piece::subdivided`]:
///
/// ```
/// use bezfit_methods::bezfit_corners::chord;
/// use bezfit_methods::pipeline::{Options, Piece, PieceFit, Pipeline, Span};
/// use bezfit_methods::{Error, ndarray::array};
///
/// /// Straight lines, which make the pipeline a polygon simplifier.
/// struct Chords;
///
/// impl PieceFit for Chords {
///     fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
///         piece.subdivided(|first, last| {
///             let third = (piece.points[last] - piece.points[first]) / 3.0;
///             let uniform = |index| (index - first) as f64 / (last - first) as f64;
///             piece.span(first, last, [third, -third], uniform)
///         })
///     }
/// }
///
/// let roof = array![[0.0, 0.0], [1.0, 1.0], [2.0, 2.0], [3.0, 1.0], [4.0, 0.0]];
/// let pipeline = Pipeline::new(chord::Options::default(), Chords);
/// assert_eq!(pipeline.fit(roof.view(), &Options::default())?.measures.segments, 2);
/// # Ok::<(), Error>(())
/// ```
pub trait PieceFit: Send + Sync {
    /// Gives spans that follow each other from the piece's first point to its last.
    ///
    /// # Errors
    /// Fails if it cannot. [`Error::Other`] takes a cause in your own words.
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error>;

    /// Whether the result depends on the piece's seed. By default it does not.
    fn is_seeded(&self) -> bool {
        false
    }
}

/// A stretch of contour from one corner to the next, or a whole ring that has none.
#[derive(Debug)]
pub struct Piece<'a> {
    /// Two points or more, about one unit apart.
    pub points: &'a [Point],
    /// The indices at which segments must end, with the first and the last.
    pub knots: Vec<usize>,
    /// Whether the two ends are one point that is not a corner.
    pub is_ring: bool,
    /// The largest error that a span may have, in the unit of the points.
    pub tolerance: f64,
    /// Whether a span beyond the tolerance is to be cut.
    pub subdivide: bool,
    /// The seed of the random numbers.
    pub seed: u64,
    pub(crate) progress: Progress,
    pub(super) effort: Cell<Effort>,
}

impl Piece<'_> {
    /// Measures the cubic between two of the points. Its `handles` run from its ends to its inner
    /// control points, and `parameter` gives the place on it of each point between, by index.
    ///
    /// # Errors
    /// Fails unless `first` and `last` are indices of points, in that order, and the errors are
    /// finite.
    pub fn span(
        &self,
        first: usize,
        last: usize,
        handles: [Vec2; 2],
        parameter: impl Fn(usize) -> f64,
    ) -> Result<Span, Error> {
        let count = self.points.len();
        if first >= last || last >= count {
            return Err(Error::Other(format!(
                "a span cannot run from point {first} to point {last} of {count}"
            )));
        }
        let span = Samples::new(self.points, first, last, parameter).measure(handles);
        if !span.squared_error.is_finite() {
            return Err(Error::Other("a span's errors are not finite".to_owned()));
        }
        Ok(span)
    }

    /// Calls `fit` with the indices of each two neighbouring knots. A span beyond the tolerance is
    /// cut at its worst point, and both halves are fitted again.
    ///
    /// # Errors
    /// Fails where `fit` does, and when cancelled.
    pub fn subdivided(
        &self,
        mut fit: impl FnMut(usize, usize) -> Result<Span, Error>,
    ) -> Result<Vec<Span>, Error> {
        let pairs = self.knots.windows(2).map(|pair| (pair[0], pair[1]));
        let mut pending = Vec::from_iter(pairs.rev());
        let mut spans = Vec::new();
        while let Some((first, last)) = pending.pop() {
            let span = fit(first, last)?;
            if self.is_missed_by(&span) && (first + 1..last).contains(&span.worst) {
                pending.extend([(span.worst, last), (first, span.worst)]);
                self.progress.advance(0.0)?;
            } else {
                let share = (last - first) as f64 / self.points.len() as f64;
                self.progress.advance(share)?;
                spans.push(span);
            }
        }
        Ok(spans)
    }

    pub(crate) fn is_missed_by(&self, span: &Span) -> bool {
        self.subdivide && span.max_error > self.tolerance
    }

    /// Adds a search to the work that the measures report.
    pub(crate) fn count(&self, report: &Report) {
        let mut effort = self.effort.get();
        effort.add(Effort {
            iterations: report.iterations,
            evaluations: report.evaluations,
        });
        self.effort.set(effort);
    }

    pub(super) fn check_covered_by(&self, spans: &[Span]) -> Result<(), Error> {
        let reached = spans.iter().try_fold(0, |reached, span| {
            (span.first == reached && span.last > reached).then_some(span.last)
        });
        if reached == Some(self.points.len() - 1) {
            return Ok(());
        }
        Err(Error::Other(
            "the spans must follow each other from the piece's first point to its last".to_owned(),
        ))
    }
}

/// The work of all searches, with those whose segments were then subdivided.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Effort {
    pub(super) iterations: usize,
    pub(super) evaluations: usize,
}

impl Effort {
    pub(super) fn add(&mut self, other: Self) {
        self.iterations = self.iterations.saturating_add(other.iterations);
        self.evaluations += other.evaluations;
    }
}
