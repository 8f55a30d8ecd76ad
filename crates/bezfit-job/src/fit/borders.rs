//! Borders that the paths of a drawing share. Each is fitted once for all of them, so that a map
//! gets no gaps or overlaps.

mod network;
mod overlaps;

use bezfit_curve::{Bezier, Path, Progress};
use bezfit_io::points::{Points, Series};
use rayon::prelude::*;

use self::network::{Network, Step};
use super::artwork::Plan;
use super::fitted::Fitted;
use super::units::Units;
use super::{methods, optimal};
use crate::{Cause, FitOptions, Warning};

/// The borders of a drawing, if it has any.
pub(super) struct Borders(Network);

impl Borders {
    /// Finds them, and marks the series that have one. With options that belong to a whole path,
    /// there is only a warning.
    pub(super) fn find(
        points: &mut Points,
        job: &FitOptions,
        warnings: &mut Vec<Warning>,
    ) -> Option<Self> {
        let paths: Option<Vec<&Path>> = points.series.iter().map(original).collect();
        let network = Network::new(&paths?)?;
        let closes_paths = (job.closed || job.close_rings)
            && points
                .series
                .iter()
                .any(|it| original(it).is_some_and(|path| !path.is_closed()));
        let has_tangents = job.start_tangent.is_some() || job.end_tangent.is_some();
        if !optimal::refines_outlines(job) || has_tangents || closes_paths {
            warnings.push(Warning::BordersApart);
            return None;
        }
        for (series, route) in points.series.iter_mut().zip(&network.routes) {
            series.shares_border = !route.is_empty();
        }
        Some(Self(network))
    }

    /// A fit for each series that has a border, in the data's units.
    pub(super) fn fit(
        &self,
        points: &Points,
        units: &Units,
        job: &FitOptions,
        progress: &Progress,
    ) -> Result<Vec<Option<Fitted>>, Cause> {
        let Network { chains, routes } = &self.0;
        let job = &FitOptions {
            closed: false,
            ..job.clone()
        };
        let is_conservative = units.artwork.is_some();
        let total: usize = chains.iter().map(|it| it.path.segments().len()).sum();
        let fits: Vec<_> = chains
            .par_iter()
            .map(|chain| {
                let progress = progress.part(chain.path.segments().len() as f64 / total as f64);
                let is_fixed = |&owner: &usize| !is_rewritable(points, owner, is_conservative);
                let stays = chain.owners.len() > 1 && chain.owners.iter().any(is_fixed);
                let fit = if stays {
                    Ok(None)
                } else {
                    fit_chain(chain, points, units, job, &progress)
                };
                progress.finish()?;
                fit
            })
            .collect();
        let mut fits = fits.into_iter().collect::<Result<Vec<_>, _>>()?;

        // A path that is better left as it is keeps its borders, and so changes its neighbours.
        let mut paths: Vec<Option<Path>> = vec![None; routes.len()];
        let mut pending = Vec::from_iter((0..routes.len()).filter(|&it| !routes[it].is_empty()));
        let mut is_pending = vec![true; routes.len()];
        while let Some(index) = pending.pop() {
            is_pending[index] = false;
            let Some(old) = original(&points.series[index]) else {
                continue;
            };
            let new = self.join(&routes[index], &fits, old.is_closed())?;
            let keeps_look = |tolerance: f64| {
                element(points, index).is_none_or(|it| it.keeps_corners(old, &new, tolerance))
            };
            if new.segments().len() < old.segments().len()
                && units
                    .artwork
                    .as_ref()
                    .is_none_or(|it| keeps_look(it.tolerance))
            {
                paths[index] = Some(new);
                continue;
            }
            paths[index] = Some(old.clone().with_max_error(0.0));
            for step in routes[index]
                .iter()
                .filter(|step| fits[step.chain].take().is_some())
            {
                let owners = chains[step.chain].owners.iter();
                pending.extend(owners.filter(|&&it| !std::mem::replace(&mut is_pending[it], true)));
            }
        }
        let fitted = |path| Fitted {
            path,
            ..Fitted::default()
        };
        Ok(paths.into_iter().map(|path| path.map(fitted)).collect())
    }

    fn join(&self, route: &[Step], fits: &[Option<Path>], is_closed: bool) -> Result<Path, Cause> {
        let mut segments = Vec::new();
        let mut error = 0.0_f64;
        for step in route {
            let path = fits[step.chain]
                .as_ref()
                .unwrap_or(&self.0.chains[step.chain].path);
            error = error.max(path.max_error());
            if step.is_reversed {
                segments.extend(path.segments().iter().rev().map(Bezier::reversed));
            } else {
                segments.extend_from_slice(path.segments());
            }
        }
        Ok(Path::new(segments, is_closed)?.with_max_error(error))
    }
}

/// `None` if the chain is better left as it is.
fn fit_chain(
    chain: &network::Chain,
    points: &Points,
    units: &Units,
    job: &FitOptions,
    progress: &Progress,
) -> Result<Option<Path>, Cause> {
    let old = &chain.path;
    if old.segments().len() == 1 {
        return Ok(None);
    }
    let plan = units.artwork.as_ref().map(|artwork| {
        let tolerances = chain.owners.iter().map(|&it| artwork.plans[it].tolerance);
        let tolerance = tolerances.reduce(|a, b| Some(a?.min(b?))).flatten();
        Plan {
            tolerance,
            original: old.clone(),
        }
    });
    let series = Series::along(old.clone())?;
    let fitted = methods::fit(&series, plan.as_ref(), points.kind, units, job, progress)?;
    if fitted.path.segments().len() >= old.segments().len() {
        return Ok(None);
    }
    let new = units.restore(fitted.path, &series)?;
    Ok(Some(if old.is_closed() {
        new
    } else {
        with_ends_of(old, &new)?
    }))
}

/// A change of units moves a fit's ends by a rounding error, and chains must meet exactly.
fn with_ends_of(old: &Path, new: &Path) -> Result<Path, Cause> {
    let mut controls = Vec::from_iter(
        new.segments()
            .iter()
            .map(|it| it.control_points().to_owned()),
    );
    if let (Some(control), Some(first)) = (controls.first_mut(), old.segments().first()) {
        control.row_mut(0).assign(&first.control_points().row(0));
    }
    if let (Some(control), Some(last)) = (controls.last_mut(), old.segments().last()) {
        let end = control.nrows() - 1;
        control
            .row_mut(end)
            .assign(&last.control_points().row(last.degree()));
    }
    let segments = controls
        .into_iter()
        .map(Bezier::new)
        .collect::<Result<_, _>>()?;
    Ok(Path::new(segments, false)?.with_max_error(new.max_error()))
}

/// The path that a series follows in all of its columns.
fn original(series: &Series) -> Option<&Path> {
    let (path, _) = series.original.as_ref()?;
    (path.segments().first()?.dimension() == series.points.ncols()).then_some(path)
}

fn element(points: &Points, series: usize) -> Option<&bezfit_points::source::Element> {
    let (_, shape) = points.series[series].original.as_ref()?;
    points.svg.as_ref()?.elements.get(*shape)?.as_ref()
}

/// Whether SVG output would take a new path for a series. It keeps circles and copies, among
/// others.
fn is_rewritable(points: &Points, series: usize, is_conservative: bool) -> bool {
    points.svg.is_none()
        || element(points, series).is_some_and(|it| it.obstacle(is_conservative).is_none())
}
