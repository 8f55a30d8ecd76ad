//! The one measure of every method. It sees only the points and the path.

use bezfit_curve::ndarray::{Array2, Axis};
use bezfit_curve::{Bezier, Error, Path};
use bezfit_methods::pipeline::Measures;

use crate::{Fit, Series};

/// The places on a segment from which its stray is measured, for each degree. They find the
/// largest to within a few per cent.
const PLACES_PER_DEGREE: usize = 16;

/// The figures of one run. A point's error is its distance from the nearest place on its path, and
/// repeats of a point in a row count once.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The number of points.
    pub points: usize,
    /// The number of lines and curves.
    pub segments: usize,
    /// The number of control points, where two segments share the one at their join.
    pub control_points: usize,
    /// The highest degree of a segment.
    pub max_degree: usize,
    /// The largest error.
    pub max_error: f64,
    /// The mean error.
    pub mean_error: f64,
    /// The root of the mean squared error.
    pub rms_error: f64,
    /// The largest distance the other way, from a path to its points' polyline. It shows swings
    /// between the points, and between sparse points also the bulge of a true curve.
    pub stray: f64,
    /// The largest error by the method's own measure, which it reports when it is run alone.
    pub own_error: f64,
    /// The time of the fits on one thread, unless there is no clock.
    pub seconds: Option<f64>,
    /// The outline papers' figures, for a pipeline.
    pub paper: Option<PaperFigures>,
}

/// The outline papers' figures. A point's error is its distance from the curve at that point's own
/// parameter, and the largest is [`Figures::own_error`].
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct PaperFigures {
    /// The mean error.
    pub mean_error: f64,
    /// The root of the mean squared error.
    pub rms_error: f64,
    /// The number of corners detected.
    pub corners: usize,
    /// The iterations of all searches.
    pub iterations: usize,
}

impl From<&Measures> for PaperFigures {
    fn from(measures: &Measures) -> Self {
        Self {
            mean_error: measures.mean_error,
            rms_error: measures.rms_error,
            corners: measures.corners,
            iterations: measures.iterations,
        }
    }
}

impl Figures {
    /// Points for each segment, as the outline papers define it.
    pub fn compression_ratio(&self) -> f64 {
        self.points as f64 / self.segments.max(1) as f64
    }

    /// The figures of several series or files together.
    pub(crate) fn total(parts: &[Self]) -> Self {
        let sum =
            |count: &dyn Fn(&Self) -> usize| parts.iter().map(count).fold(0, usize::saturating_add);
        let largest = |length: fn(&Self) -> f64| parts.iter().map(length).fold(0.0, f64::max);
        let points = sum(&|part| part.points);
        let share = |part: &Self| part.points as f64 / points.max(1) as f64;
        let mean = |error: &dyn Fn(&Self) -> f64| -> f64 {
            parts.iter().map(|part| share(part) * error(part)).sum()
        };
        let rms = |error: &dyn Fn(&Self) -> f64| {
            let weighted = parts.iter().map(|part| share(part).sqrt() * error(part));
            weighted.fold(0.0, f64::hypot)
        };
        // A dot has no figures of a paper, and no error by any measure.
        let paper = |part: &Self| part.paper.clone().unwrap_or_default();
        let has_paper = parts.iter().any(|part| part.paper.is_some());
        Self {
            points,
            segments: sum(&|part| part.segments),
            control_points: sum(&|part| part.control_points),
            max_degree: parts.iter().map(|it| it.max_degree).max().unwrap_or(0),
            max_error: largest(|part| part.max_error),
            mean_error: mean(&|part| part.mean_error),
            rms_error: rms(&|part| part.rms_error),
            stray: largest(|part| part.stray),
            own_error: largest(|part| part.own_error),
            seconds: parts.iter().map(|part| part.seconds).sum(),
            paper: has_paper.then(|| PaperFigures {
                mean_error: mean(&|part| paper(part).mean_error),
                rms_error: rms(&|part| paper(part).rms_error),
                corners: sum(&|part| paper(part).corners),
                iterations: sum(&|part| paper(part).iterations),
            }),
        }
    }

    /// The same with lengths as multiples of `unit`, so that files can be taken together.
    pub(crate) fn in_units_of(&self, unit: f64) -> Self {
        let scaled = |length: f64| (length / unit).min(f64::MAX);
        Self {
            max_error: scaled(self.max_error),
            mean_error: scaled(self.mean_error),
            rms_error: scaled(self.rms_error),
            stray: scaled(self.stray),
            own_error: scaled(self.own_error),
            paper: None,
            ..self.clone()
        }
    }
}

/// A series as its fits are measured against it.
pub(crate) struct Reference {
    points: Array2<f64>,
    polyline: Path,
}

impl Reference {
    pub(crate) fn new(series: &Series) -> Result<Self, Error> {
        let points = series.distinct();
        let count = points.nrows();
        let edges = (count - usize::from(!series.closed)).max(1);
        let edge = |from: usize| Bezier::new(points.select(Axis(0), &[from, (from + 1) % count]));
        let edges = (0..edges).map(edge).collect::<Result<_, _>>()?;
        Ok(Self {
            polyline: Path::new(edges, series.closed)?,
            points,
        })
    }

    /// The fit of a series that is one point, such as the dot of an i. The papers do not cover it,
    /// so every method gets this line of no length.
    pub(crate) fn dot(&self) -> Option<Fit> {
        (self.points.nrows() == 1).then(|| self.polyline.clone().into())
    }

    pub(crate) fn measure(&self, fit: &Fit) -> Result<Figures, Error> {
        let path = &fit.path;
        let deviation = path.deviation(self.points.view())?;
        let mut places = Array2::zeros((0, self.points.ncols()));
        for segment in path.segments() {
            let steps = PLACES_PER_DEGREE * segment.degree();
            for step in 0..=steps {
                // The deviation has shown that the dimensions agree.
                let _ = places.push_row(segment.eval(step as f64 / steps as f64).view());
            }
        }
        let degrees = || path.segments().iter().map(Bezier::degree);
        Ok(Figures {
            points: self.points.nrows(),
            segments: path.segments().len(),
            control_points: degrees().sum::<usize>() + usize::from(!path.is_closed()),
            max_degree: degrees().max().unwrap_or(0),
            max_error: deviation.max_error,
            mean_error: deviation.mean_error,
            rms_error: deviation.rms_error,
            stray: self.polyline.deviation(places.view())?.max_error,
            own_error: path.max_error(),
            seconds: None,
            paper: fit.measures.as_ref().map(PaperFigures::from),
        })
    }
}
