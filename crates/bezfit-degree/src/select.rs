//! The choice of a degree from a sweep.

use ndarray::ArrayView2;

use crate::sweep::sweep;
use crate::{Candidate, Error, Fit, Options, Rule};

/// The degrees after an elbow that must stay on its plateau. Two, because a symmetric shape
/// gains only at every second degree.
const PLATEAU_DEGREES: usize = 2;

/// The chosen fit, and the sweep that it was chosen from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// The chosen degree.
    pub degree: usize,
    /// The fit at that degree.
    pub fit: Fit,
    /// The rule that decided: [`Rule::Aic`] where an elbow was asked for and there is none.
    pub rule: Rule,
    /// Every degree tried, from the lowest up.
    pub sweep: Vec<Candidate>,
}

/// Fits ordered `points`, one to a row, at every degree, and chooses one.
///
/// ```
/// use bezfit_degree::{Options, fit, ndarray::Array2};
///
/// // Points of the parabola y = x².
/// let points = Array2::from_shape_fn((21, 2), |(row, axis)| {
///     let x = row as f64 / 10.0 - 1.0;
///     [x, x * x][axis]
/// });
/// assert_eq!(fit(points.view(), &Options::default().with_max_degree(5))?.degree, 2);
/// # Ok::<(), bezfit_degree::Error>(())
/// ```
///
/// # Errors
/// Fails on invalid options, and where [`bezfit_odr::fit`] fails at the lowest degree.
pub fn fit(points: ArrayView2<'_, f64>, options: &Options) -> Result<Selection, Error> {
    options.check_ratios()?;
    let sweep = sweep(points, options)?;
    options
        .regression
        .progress
        .finish()
        .map_err(bezfit_odr::Error::from)?;
    select(sweep, options)
}

/// Chooses again from an earlier sweep, by the rule and ratios of `options`.
///
/// ```
/// use bezfit_degree::{Options, Rule, fit, ndarray::Array2, select};
///
/// // Points of the parabola y = x².
/// let points = Array2::from_shape_fn((21, 2), |(row, axis)| {
///     let x = row as f64 / 10.0 - 1.0;
///     [x, x * x][axis]
/// });
/// let by_elbow = fit(points.view(), &Options::default().with_max_degree(5))?;
/// let by_bic = select(by_elbow.sweep, &Options::default().with_rule(Rule::Bic))?;
/// assert_eq!(by_bic.degree, 2);
/// # Ok::<(), bezfit_degree::Error>(())
/// ```
///
/// # Errors
/// Fails on an empty sweep and on invalid ratios.
pub fn select(sweep: Vec<Candidate>, options: &Options) -> Result<Selection, Error> {
    options.check_ratios()?;
    let lowest = |score: fn(&Candidate) -> f64| {
        let indices = 0..sweep.len();
        indices
            .min_by(|&a, &b| score(&sweep[a]).total_cmp(&score(&sweep[b])))
            .ok_or(Error::NoDegrees)
    };
    let (index, rule) = match options.rule {
        Rule::Aic => (lowest(|c| c.aic)?, Rule::Aic),
        Rule::Aicc => (lowest(|c| c.aicc)?, Rule::Aicc),
        Rule::Bic => (lowest(|c| c.bic)?, Rule::Bic),
        Rule::Elbow | Rule::FirstElbow => {
            let (anchor, rule) = match elbow(&sweep, options) {
                Some(index) => (index, options.rule),
                None => (lowest(|c| c.aic)?, Rule::Aic),
            };
            let ceiling = options.plateau_ratio * residual(&sweep[anchor]);
            (
                sweep
                    .iter()
                    .position(|c| residual(c) <= ceiling)
                    .unwrap_or(anchor),
                rule,
            )
        }
    };
    Ok(Selection {
        degree: sweep[index].degree,
        fit: sweep[index].fit.clone(),
        rule,
        sweep,
    })
}

fn elbow(sweep: &[Candidate], options: &Options) -> Option<usize> {
    let exact = sweep
        .iter()
        .position(|c| c.fit.max_error <= c.fit.resolution);
    let mut falls = (1..sweep.len()).filter(|&index| {
        residual(&sweep[index - 1]) > options.elbow_ratio * residual(&sweep[index])
    });
    if options.rule == Rule::FirstElbow {
        return falls.next().into_iter().chain(exact).min();
    }
    exact.or_else(|| {
        falls.rfind(|&index| {
            let mut after = sweep[index + 1..].iter().take(PLATEAU_DEGREES);
            after.all(|c| options.plateau_ratio * residual(c) >= residual(&sweep[index]))
        })
    })
}

/// The largest residual, but no less than rounding can cause.
fn residual(candidate: &Candidate) -> f64 {
    candidate.fit.max_error.max(candidate.fit.resolution)
}
