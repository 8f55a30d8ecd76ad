use std::time::{Duration, Instant};

use bezfit_curve::{Drawing, Path};

use super::piece::Effort;
use super::span::Span;
use crate::Error;

/// An image's outlines as curves.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The ink, filled in black, in pixels. Holes run against the paths around them.
    pub drawing: Drawing,
    /// How well it fits the outlines.
    pub measures: Measures,
}

/// Points as a path of cubics.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The path. Its segments start and end on given points.
    pub path: Path,
    /// How well it fits the points.
    pub measures: Measures,
}

/// The figures by which the papers judge an outline.
///
/// A point's error is its distance from the curve at its own parameter, which is never less than
/// its distance from the nearest place on the curve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The number of segments.
    pub segments: usize,
    /// Points for each segment; zero without points.
    pub compression_ratio: f64,
    /// The largest error.
    pub max_error: f64,
    /// The mean error.
    pub mean_error: f64,
    /// The time from the input to the curves; zero on WebAssembly, which may have no clock.
    pub time: Duration,
    /// The root of the mean squared error.
    pub rms_error: f64,
    /// The number of points, where repeats in a row count once.
    pub points: usize,
    /// The number of corners detected.
    pub corners: usize,
    /// The iterations of all searches, with those whose segments were then subdivided.
    pub iterations: usize,
    /// The evaluations of the error in those searches.
    pub evaluations: usize,
}

/// Running totals for [`Measures`].
#[derive(Debug, Default)]
pub(super) struct Tally {
    started: Option<Instant>,
    points: usize,
    corners: usize,
    segments: usize,
    error_sum: f64,
    squared_error: f64,
    pub(super) max_error: f64,
    pub(super) effort: Effort,
}

impl Tally {
    pub(super) fn start() -> Self {
        Self {
            started: (!cfg!(target_family = "wasm")).then(Instant::now),
            ..Self::default()
        }
    }

    pub(super) fn of_contour(points: usize, corners: usize) -> Self {
        Self {
            points,
            corners,
            ..Self::default()
        }
    }

    pub(super) fn count_lone_point(&mut self) {
        self.segments += 1;
    }

    pub(super) fn count(&mut self, span: &Span) {
        self.segments += 1;
        self.error_sum += span.error_sum;
        self.squared_error += span.squared_error;
        self.max_error = self.max_error.max(span.max_error);
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.points += other.points;
        self.corners += other.corners;
        self.segments += other.segments;
        self.error_sum += other.error_sum;
        self.squared_error += other.squared_error;
        self.max_error = self.max_error.max(other.max_error);
        self.effort.add(other.effort);
    }

    /// The measures, with lengths multiplied by `unit`.
    pub(super) fn measures(&self, unit: f64) -> Result<Measures, Error> {
        let max_error = unit * self.max_error;
        if !max_error.is_finite() {
            return Err(Error::OutOfRange);
        }
        let points = self.points.max(1) as f64;
        Ok(Measures {
            segments: self.segments,
            compression_ratio: self.points as f64 / self.segments.max(1) as f64,
            max_error,
            mean_error: unit * (self.error_sum / points),
            time: self
                .started
                .map_or(Duration::ZERO, |started| started.elapsed()),
            rms_error: unit * (self.squared_error / points).sqrt(),
            points: self.points,
            corners: self.corners,
            iterations: self.effort.iterations,
            evaluations: self.effort.evaluations,
        })
    }
}
