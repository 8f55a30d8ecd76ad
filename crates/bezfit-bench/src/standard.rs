//! The published methods and ours, as rows.

use bezfit_curve::Path;
use bezfit_curve::ndarray::Axis;
use bezfit_methods::pipeline::Pipeline;
use bezfit_methods::{nelder_mead, newton_lagrange, rivals, shaped, stoce};

use crate::{Bench, Fit, Method, MethodError, Subject, Task};

/// The highest degree of the regression, as in the article's sweep.
const MAX_REGRESSION_DEGREE: usize = 12;
/// The most points of a shaped curve, whose degree is then the highest that can be written.
const MAX_SHAPED_POINTS: usize = 101;

impl Bench {
    /// The five published methods, the three [rivals] of the Nelder-Mead paper, and `optimal`.
    /// Rows have the names of the command's `--method`, and its default settings.
    ///
    /// `odr` gives one curve, of the lowest degree up to 12 that keeps the tolerance, or else the
    /// closest. `shaped` takes no tolerance. `optimal` is `bezfit-spline` on the same points, and
    /// so not the tracer, which reads the grey levels too.
    pub fn standard() -> Self {
        Self::new()
            .with("nelder-mead", nelder_mead::Options::default().pipeline())
            .with("stoce", stoce::Options::default().pipeline())
            .with("newton-lagrange", NewtonLagrange)
            .with("odr", Regression)
            .with("shaped", Shaped)
            .with("sarfraz-khan", rivals::sarfraz_khan())
            .with("sarfraz-razzak", rivals::sarfraz_razzak())
            .with("masood-sarfraz", rivals::masood_sarfraz())
            .with("optimal", Optimal)
    }
}

impl Method for Pipeline {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let options = task.pipeline_options();
        Ok(Self::fit(self, task.series.points.view(), &options)?.into())
    }

    fn objection(&self, subject: &Subject) -> Option<String> {
        let is_planar = subject.series.iter().all(|it| it.points.ncols() == 2);
        (!is_planar).then(|| "it fits points in the plane".to_owned())
    }

    fn is_seeded(&self) -> bool {
        Self::is_seeded(self)
    }
}

struct NewtonLagrange;

impl Method for NewtonLagrange {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let options = newton_lagrange::Options::default()
            .with_tolerance(task.tolerance)
            .with_closed(task.series.closed)
            .with_progress(task.progress.clone());
        let fit = newton_lagrange::fit(task.series.points.view(), &options)?;
        Ok(fit.path.into())
    }
}

struct Regression;

impl Method for Regression {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let mut points = task.series.points.clone();
        if task.series.closed {
            points = points.select(Axis(0), &bezfit_odr::ring_order(points.view()));
        }
        let options = bezfit_odr::Options::default().with_closed(task.series.closed);
        let fit = |degree: usize| {
            let progress = task.progress.part(1.0 / MAX_REGRESSION_DEGREE as f64);
            let options = options.clone().with_degree(degree).with_progress(progress);
            bezfit_odr::fit(points.view(), &options).map(|fit| fit.to_path())
        };
        let mut closest: Path = fit(options.min_degree())?;
        for degree in options.min_degree() + 1..=MAX_REGRESSION_DEGREE {
            if closest.max_error() <= task.tolerance {
                break;
            }
            match fit(degree) {
                Ok(path) if path.max_error() < closest.max_error() => closest = path,
                Ok(_) => {}
                Err(bezfit_odr::Error::TooFewPoints { .. }) => break,
                Err(error) => return Err(error.into()),
            }
        }
        Ok(closest.into())
    }

    fn objection(&self, subject: &Subject) -> Option<String> {
        let reason = "it fits one smooth curve to measured points, not outlines with corners";
        subject.is_image.then(|| reason.to_owned())
    }
}

struct Shaped;

impl Method for Shaped {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let options = shaped::Options::default()
            .with_seed(task.seed)
            .with_progress(task.progress.clone());
        let fit = shaped::fit(task.series.points.view(), &options)?;
        Ok(fit.path.into())
    }

    fn objection(&self, subject: &Subject) -> Option<String> {
        for series in &subject.series {
            let x = series.points.column(0);
            if series.closed || !x.iter().is_sorted_by(|before, after| before < after) {
                return Some("x must rise from each point to the next".to_owned());
            }
            if x.len() > MAX_SHAPED_POINTS {
                return Some(format!("it takes at most {MAX_SHAPED_POINTS} points"));
            }
        }
        None
    }

    fn is_seeded(&self) -> bool {
        true
    }

    fn takes_tolerance(&self) -> bool {
        false
    }
}

struct Optimal;

impl Method for Optimal {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let options = (task.series.fitter.clone())
            .with_tolerance(task.tolerance)
            .with_closed(task.series.closed)
            .with_progress(task.progress.clone());
        let fit = bezfit_spline::fit(task.series.points.view(), &options)?;
        Ok(fit.path.into())
    }
}
