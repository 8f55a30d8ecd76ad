//! The Nelder-Mead simplex method, with reflection 1, expansion 2, contraction ½ and shrinkage ½.
//!
//! A step costs one or two evaluations, or one for each variable when the simplex shrinks. The
//! method is local, and never leaves the flat space that its starting vertices span.

use crate::error::require;
use crate::search::{Candidate, Search};
use crate::{Error, Report, StopReason};

// Trial points, as multiples of the way from the worst vertex to the centroid, beyond the centroid.
const REFLECTION: f64 = 1.0;
const EXPANSION: f64 = 2.0;
const CONTRACTION: f64 = 0.5;
/// The share of its distance from the best vertex that each other vertex keeps in a shrink.
const SHRINKAGE: f64 = 0.5;
/// Costs within this share of each other differ by no more than the rounding of a long sum.
const ROUNDING: f64 = 1e-14;

/// Settings for [`minimize`] and [`minimize_from_simplex`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The vertices' costs must differ by no more than this, or only by rounding, to stop.
    /// Default 1e-10.
    pub tolerance: f64,
    /// Their coordinates must also differ by no more than this, relative to values above one,
    /// since vertices on either side of a minimum can cost the same. Default 1e-8; infinity
    /// turns the test off.
    pub position_tolerance: f64,
    /// The edge of the simplex that [`minimize`] builds, relative to values above one. Default 0.1.
    pub step: f64,
    /// The most steps to take. Default 10,000.
    pub max_iterations: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-10,
            position_tolerance: 1e-8,
            step: 0.1,
            max_iterations: 10_000,
        }
    }
}

impl Options {
    /// Sets the spread of costs at which to stop.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the spread of coordinates at which to stop.
    #[must_use]
    pub fn with_position_tolerance(self, position_tolerance: f64) -> Self {
        Self {
            position_tolerance,
            ..self
        }
    }

    /// Sets the edge of the starting simplex.
    #[must_use]
    pub fn with_step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    /// Sets the most steps to take.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self {
            max_iterations,
            ..self
        }
    }
}

/// Minimises `objective` from a simplex that has `start` as a vertex and an edge along each axis.
///
/// ```
/// use bezfit_optim::nelder_mead::{Options, minimize};
///
/// let bowl = |x: &[f64]| (x[0] - 1.0).powi(2) + (x[1] + 2.0).powi(2);
/// let report = minimize(bowl, &[0.0, 0.0], &Options::default())?;
/// assert!((report.best[1] + 2.0).abs() < 1e-6);
/// # Ok::<(), bezfit_optim::Error>(())
/// ```
///
/// # Errors
/// Fails on an empty or non-finite start, an option out of range, or if no cost is finite.
pub fn minimize(
    objective: impl FnMut(&[f64]) -> f64,
    start: &[f64],
    options: &Options,
) -> Result<Report, Error> {
    require(
        options.step.is_finite() && options.step > 0.0,
        "step",
        "positive and finite",
    )?;
    let mut simplex = vec![start.to_vec(); start.len() + 1];
    for (axis, vertex) in simplex[1..].iter_mut().enumerate() {
        vertex[axis] += options.step * start[axis].abs().max(1.0);
    }
    minimize_from_simplex(objective, &simplex, options)
}

/// Minimises `objective` from the given vertices: one more than there are variables.
///
/// # Errors
/// Fails on a misshapen or non-finite simplex, an option out of range, or if no cost is finite.
pub fn minimize_from_simplex(
    objective: impl FnMut(&[f64]) -> f64,
    simplex: &[impl AsRef<[f64]>],
    options: &Options,
) -> Result<Report, Error> {
    require(options.tolerance >= 0.0, "tolerance", "zero or more")?;
    require(
        options.position_tolerance >= 0.0,
        "position_tolerance",
        "zero or more",
    )?;
    let variables = simplex.first().map_or(0, |vertex| vertex.as_ref().len());
    if variables == 0 {
        return Err(Error::NoVariables);
    }
    let given = || simplex.iter().map(AsRef::as_ref);
    if simplex.len() != variables + 1 || given().any(|vertex| vertex.len() != variables) {
        return Err(Error::InvalidStart("needs n + 1 vertices of n values each"));
    }
    if given().flatten().any(|value| !value.is_finite()) {
        return Err(Error::InvalidStart("is not finite"));
    }

    let mut search = Search::new(objective);
    let vertices: Vec<_> = given()
        .map(|vertex| search.candidate(vertex.to_vec()))
        .collect();
    let mut simplex = Simplex {
        centroid: vec![0.0; variables],
        reflected: vertices[0].clone(),
        other: vertices[0].clone(),
        vertices,
    };
    loop {
        // The sort is stable, so a new vertex ranks after an old one of equal cost.
        simplex.vertices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        search.record(&simplex.vertices);
        if simplex.has_converged(options) {
            return search.finish(StopReason::Converged);
        }
        if search.iterations() >= options.max_iterations {
            return search.finish(StopReason::IterationLimit);
        }
        simplex.step(&mut search);
    }
}

/// The vertices, best first, with room for a step's working.
struct Simplex {
    vertices: Vec<Candidate>,
    centroid: Vec<f64>,
    reflected: Candidate,
    other: Candidate,
}

impl Simplex {
    fn has_converged(&self, options: &Options) -> bool {
        let best = &self.vertices[0];
        let near =
            |(a, b): (&f64, &f64)| (a - b).abs() <= options.position_tolerance * a.abs().max(1.0);
        self.vertices.iter().rev().all(|vertex| {
            vertex.cost - best.cost <= options.tolerance.max(ROUNDING * best.cost.abs())
                && best.point.iter().zip(&vertex.point).all(near)
        })
    }

    fn step(&mut self, search: &mut Search<impl FnMut(&[f64]) -> f64>) {
        let Self {
            vertices,
            centroid,
            reflected,
            other,
        } = self;
        let last = vertices.len() - 1;
        for (axis, mean) in centroid.iter_mut().enumerate() {
            *mean = vertices[..last]
                .iter()
                .map(|vertex| vertex.point[axis])
                .sum::<f64>()
                / last as f64;
        }
        let worst = &vertices[last];
        let mut try_point = |trial: &mut Candidate, reach: f64| {
            for ((value, mean), from) in trial.point.iter_mut().zip(&*centroid).zip(&worst.point) {
                *value = mean + reach * (mean - from);
            }
            trial.cost = search.cost(&trial.point);
            trial.cost
        };

        let cost = try_point(reflected, REFLECTION);
        let accepted = if cost < vertices[0].cost {
            Some(if try_point(other, EXPANSION) < cost {
                other
            } else {
                reflected
            })
        } else if cost < vertices[last - 1].cost {
            Some(reflected)
        } else if cost < worst.cost {
            (try_point(other, CONTRACTION) <= cost).then_some(other)
        } else {
            (try_point(other, -CONTRACTION) < worst.cost).then_some(other)
        };
        match accepted {
            Some(trial) => std::mem::swap(&mut vertices[last], trial),
            None => shrink(vertices, search),
        }
    }
}

fn shrink(vertices: &mut [Candidate], search: &mut Search<impl FnMut(&[f64]) -> f64>) {
    let (best, rest) = vertices.split_at_mut(1);
    for vertex in rest {
        for (value, towards) in vertex.point.iter_mut().zip(&best[0].point) {
            *value = towards + SHRINKAGE * (*value - towards);
        }
        vertex.cost = search.cost(&vertex.point);
    }
}
