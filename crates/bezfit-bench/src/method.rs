//! What a row must do, and what it is given.

use bezfit_curve::{Path, Progress};
use bezfit_methods::pipeline::{self, Measures};

use crate::{Series, Subject};

/// Any error of a method. Its text goes in the method's row.
pub type MethodError = Box<dyn std::error::Error + Send + Sync>;

/// A whole way from ordered points to a path. A [`Pipeline`](bezfit_methods::pipeline::Pipeline)
/// is one.
///
/// ```
/// use bezfit_bench::ndarray::{array, s};
/// use bezfit_bench::{Bench, Bezier, Fit, Method, MethodError, Path, Progress, Subject, Task};
///
/// /// A line from each point to the next.
/// struct Polyline;
///
/// impl Method for Polyline {
///     fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
///         let points = &task.series.points;
///         let line = |end: usize| Bezier::new(points.slice(s![end - 1..=end, ..]).to_owned());
///         let lines = (1..points.nrows()).map(line).collect::<Result<_, _>>()?;
///         Ok(Path::new(lines, false)?.into())
///     }
/// }
///
/// let roof = Subject::of_points("roof", array![[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], false)?;
/// let comparison = Bench::new().with("polyline", Polyline).run(&[roof], &Progress::default())?;
/// assert_eq!(comparison.tables[0].rows[0].runs()?[0].control_points, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Method: Send + Sync {
    /// Fits one series of two distinct points or more. Only this call is timed.
    ///
    /// # Errors
    /// Any error ends this method's row, and no other.
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError>;

    /// Why the method is not meant for this subject, if it is not. By default it suits any.
    fn objection(&self, subject: &Subject) -> Option<String> {
        let _ = subject;
        None
    }

    /// Whether the result depends on the seed, so that several are tried. By default it does not.
    fn is_seeded(&self) -> bool {
        false
    }

    /// Whether the result depends on the tolerance. By default it does.
    fn takes_tolerance(&self) -> bool {
        true
    }
}

/// One series to fit, and the settings that all methods share.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Task<'a> {
    /// The points.
    pub series: &'a Series,
    /// Whether they are one of an image's outlines, in pixels.
    pub is_image: bool,
    /// How far the path may be from a point.
    pub tolerance: f64,
    /// The seed of the random numbers, from 0 up.
    pub seed: u64,
    /// Hears how much of this fit is done, and can cancel it. A method need not use it.
    pub progress: Progress,
}

impl Task<'_> {
    /// The same settings, as a pipeline takes them.
    #[doc(hidden)]
    pub fn pipeline_options(&self) -> pipeline::Options {
        pipeline::Options::default()
            .with_tolerance(self.tolerance)
            .with_closed(self.series.closed)
            .with_in_pixels(self.is_image)
            .with_seed(self.seed)
            .with_progress(self.progress.clone())
    }
}

/// What a method gives. A path or a pipeline's fit converts to it with `into`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The curves.
    pub path: Path,
    /// The outline papers' own measures, from a pipeline.
    pub measures: Option<Measures>,
}

impl From<Path> for Fit {
    fn from(path: Path) -> Self {
        Self {
            path,
            measures: None,
        }
    }
}

impl From<pipeline::Fit> for Fit {
    fn from(fit: pipeline::Fit) -> Self {
        Self {
            path: fit.path,
            measures: Some(fit.measures),
        }
    }
}
