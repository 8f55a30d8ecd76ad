//! The modified Bézier curve with shaping parameters, found by differential evolution.
//!
//! The points, whose x must increase, are the control polygon of one curve. The plain Bézier
//! curve of that polygon flattens its peaks, so each ordinate gets a shaping parameter λ that
//! multiplies it by 1 + λ. Differential evolution then minimises a cost made of the squared
//! errors in position and in slope against the polygon. The result is an ordinary Bézier curve
//! of the same degree, and it need not pass through the first and last point.
//!
//! Each coordinate after x has shaping parameters of its own, and their errors add.

mod cost;
mod options;

use bezfit_curve::{Bezier, Path};
use bezfit_optim::{Optimizer, Report};
use ndarray::{Array2, ArrayView2};

use crate::Error;
use crate::error::check_points;
use crate::search::{bounded, search};
pub use cost::Errors;
use cost::Problem;
pub use options::Options;

/// The most points. The degree rises with them, and a generation costs its square.
const MAX_POINTS: usize = 500;

/// A shaped curve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One Bézier curve with a control point for each point. Its recorded error is the largest
    /// distance from a point to the curve.
    pub path: Path,
    /// The shaping parameters λ: a row for each point, a column for each coordinate after x.
    pub shaping: Array2<f64>,
    /// The errors of the plain Bézier curve.
    pub plain: Errors,
    /// The errors of the shaped curve. After [`fit`], its cost is never above the plain curve's.
    pub shaped: Errors,
    /// The search, with the cost in each generation.
    pub report: Report,
}

/// Shapes the Bézier curve of `points`, one to a row, to follow their polygon.
///
/// ```
/// use bezfit_methods::{ndarray::array, shaped};
///
/// let peak = array![[0.0, 0.0], [1.0, 0.0], [2.0, 4.0], [3.0, 0.0], [4.0, 0.0]];
/// let fit = shaped::fit(peak.view(), &shaped::Options::default())?;
/// assert!(fit.shaped.position < fit.plain.position);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// Fails on fewer than 2 or more than 500 points, on points that are not finite or have fewer
/// than two coordinates, on x that does not increase, and on an option out of range.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Fit, Error> {
    check_function(points)?;
    let evolution = options.search(points.nrows() * (points.ncols() - 1));
    let evaluations = evolution.population as f64 * (evolution.max_iterations as f64 + 1.0);
    shape(points, options, &evolution, 1.0 / evaluations)
}

/// As [`fit`], with another optimiser in place of differential evolution. Its variables are the
/// shaping parameters, which start at zero and are held to their bounds.
///
/// ```
/// use bezfit_methods::bezfit_optim::nelder_mead;
/// use bezfit_methods::{ndarray::array, shaped};
///
/// let peak = array![[0.0, 0.0], [1.0, 0.0], [2.0, 4.0], [3.0, 0.0], [4.0, 0.0]];
/// let options = shaped::Options::default();
/// let by_simplex = shaped::fit_with(peak.view(), &options, &nelder_mead::Options::default())?;
/// let by_evolution = shaped::fit(peak.view(), &options)?;
/// assert!((by_simplex.shaped.cost - by_evolution.shaped.cost).abs() < 1e-4);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// As [`fit`], and where the optimiser fails.
pub fn fit_with(
    points: ArrayView2<'_, f64>,
    options: &Options,
    optimizer: &dyn Optimizer,
) -> Result<Fit, Error> {
    check_function(points)?;
    shape(points, options, optimizer, 0.0)
}

/// Each evaluation counts for this `share` of the progress.
fn shape(
    points: ArrayView2<'_, f64>,
    options: &Options,
    optimizer: &dyn Optimizer,
    share: f64,
) -> Result<Fit, Error> {
    options.check()?;
    let problem = Problem::new(points, options.samples_for(points.nrows()), options)?;
    let unknowns = points.nrows() * (points.ncols() - 1);
    let bounds = vec![-options.max_shaping..=options.max_shaping; unknowns];
    let mut space = bezfit_optim::Problem::new(vec![0.0; unknowns], bounds);
    space.seed = options.seed;
    let held =
        |shaping: &[f64]| Vec::from_iter((0..unknowns).map(|it| bounded(&space, shaping, it)));
    // Once cancelled, every trial gets a cost below any real one, so the search converges at once.
    let cost = |shaping: &[f64]| {
        options
            .progress
            .advance(share)
            .map_or(-1.0, |()| problem.cost(&held(shaping)))
    };
    let mut report = search(optimizer, &space, cost)?;
    options.progress.finish()?;
    report.best = held(&report.best);

    let shaping = Array2::from_shape_fn((points.nrows(), points.ncols() - 1), |(row, column)| {
        report.best[column * points.nrows() + row]
    });
    let curve = Bezier::new(problem.control_points(&report.best)).map_err(|_| Error::OutOfRange)?;
    let max_error = curve.deviation(points)?.max_error;
    Ok(Fit {
        path: Path::new(vec![curve], false)?.with_max_error(max_error),
        shaping,
        plain: problem.errors(&vec![0.0; unknowns])?,
        shaped: problem.errors(&report.best)?,
        report,
    })
}

fn check_function(points: ArrayView2<'_, f64>) -> Result<(), Error> {
    check_points(points, 2)?;
    if points.ncols() < 2 {
        return Err(bezfit_curve::Error::TooFewCoordinates(points.ncols()).into());
    }
    let x = points.column(0);
    if let Some(index) = (1..x.len()).find(|&index| x[index] <= x[index - 1]) {
        return Err(Error::NotIncreasing {
            index,
            x: x[index],
            before: x[index - 1],
        });
    }
    if x.len() > MAX_POINTS {
        return Err(Error::TooManyPoints {
            limit: MAX_POINTS,
            found: x.len(),
        });
    }
    Ok(())
}
