//! The search among starting curves, on a subset of the points.

use std::f64::consts::PI;

use bezfit_basis::{Parameterization, parameterize};

use crate::align::align;
use crate::data::Data;
use crate::layout::Layout;
use crate::objective::Objective;
use crate::project::PowerCurve;
use crate::solver::{Limits, Solution, StopReason, solve};
use crate::starts::starts;
use crate::vector::dot;

/// The size of the subset, per control point: several points for each unknown.
const POINTS_PER_CONTROL: usize = 12;
/// The relative fall in cost at which a start has shown what it can do.
const SEARCH_GAIN: f64 = 1e-4;
/// The most evaluations spent on one run of the search.
const SEARCH_EVALUATIONS: usize = 60;
/// Chords per degree when points are matched to the curve afresh.
const CHORDS_PER_DEGREE: usize = 12;
/// The most times that one start is matched afresh.
const MAX_REALIGNMENTS: usize = 3;
/// The share of the cost that a fresh match or a later start must get under to count as better.
/// Near ties go to the earlier, so that rounding does not decide.
const BETTER: f64 = 0.99;
/// The later starts that must end in the best one's minimum for the search to stop.
const CONFIRMATIONS: usize = 3;
/// Residuals whose correlation with their neighbours is below this are noise.
const NOISE_CORRELATION: f64 = 0.2;
/// With fewer points per control point than this, a poor fit's residuals alternate like noise.
const NOISE_TEST_POINTS: usize = 8;

/// The best unknowns found from up to `count` starts, with a parameter for every point.
pub(crate) fn search(
    data: &Data,
    layout: &Layout,
    count: usize,
    limits: Limits<'_>,
) -> Option<Solution> {
    let picks = pick(data, POINTS_PER_CONTROL * (layout.degree + 1));
    let subset = subset(data, &picks);
    let objective = Objective::new(&subset, layout.degree, true);
    let (mut best, mut evaluations) = (None::<Solution>, 0);
    let mut confirmations = 0;
    for (control, parameters) in starts(&subset, layout.degree).take(count) {
        let found = settle(
            &objective,
            layout,
            layout.unknowns(&control),
            parameters,
            limits,
        );
        evaluations += found.evaluations;
        if best
            .as_ref()
            .is_none_or(|best| found.cost < BETTER * best.cost)
        {
            let done = found.stop_reason == StopReason::Exact || leaves_only_noise(&subset, &found);
            (best, confirmations) = (Some(found), 0);
            if done {
                break;
            }
        } else if best
            .as_ref()
            .is_some_and(|best| BETTER * found.cost < best.cost)
        {
            confirmations += 1;
            if confirmations == CONFIRMATIONS {
                break;
            }
        }
    }
    best.map(|best| Solution {
        parameters: fill_in(data, &picks, &best.parameters),
        evaluations,
        ..best
    })
}

/// Solves roughly, and again for as long as matching the points afresh helps.
pub(crate) fn settle(
    objective: &Objective<'_>,
    layout: &Layout,
    unknowns: Vec<f64>,
    parameters: Vec<f64>,
    limits: Limits<'_>,
) -> Solution {
    let limits = Limits {
        gain: SEARCH_GAIN,
        evaluations: limits.evaluations.min(SEARCH_EVALUATIONS),
        ..limits
    };
    let mut best = solve(objective, layout, unknowns, parameters, limits);
    for _ in 0..MAX_REALIGNMENTS {
        if best.stop_reason == StopReason::Exact {
            break;
        }
        let curve = PowerCurve::new(&best.control, objective.data.dimension);
        let fresh = align(objective.data, &curve, CHORDS_PER_DEGREE * layout.degree);
        if objective.model(&best.control, &fresh).cost
            >= BETTER * best.cost * objective.total_weight
        {
            break;
        }
        let spent = best.evaluations;
        best = solve(objective, layout, best.unknowns, fresh, limits);
        best.evaluations += spent;
    }
    best
}

fn leaves_only_noise(data: &Data, solution: &Solution) -> bool {
    let curve = PowerCurve::new(&solution.control, data.dimension);
    let places = solution.parameters.iter().flat_map(|&t| curve.eval(t));
    let residuals: Vec<f64> = places.zip(&data.coordinates).map(|(c, p)| c - p).collect();
    let sizes = residuals.chunks(data.dimension).map(|r| dot(r, r));
    // A few large misses at a sharp turn are uncorrelated too, so they are capped at the median.
    let median = bezfit_curve::median(sizes);
    let capped = residuals.chunks(data.dimension).flat_map(|residual| {
        let cap = (median / dot(residual, residual)).sqrt().min(1.0);
        residual.iter().map(move |value| value * cap)
    });
    let capped: Vec<f64> = capped.collect();
    data.len() >= NOISE_TEST_POINTS * solution.control.len() / data.dimension
        && dot(&capped, &capped[data.dimension..]) < NOISE_CORRELATION * dot(&capped, &capped)
}

/// The indices of about `count` points, both ends among them, or of all if that is not many more.
fn pick(data: &Data, count: usize) -> Vec<usize> {
    let last = data.len() - 1;
    let lengths = parameterize(data.to_array().view(), Parameterization::ChordLength);
    let Some(lengths) = lengths.ok().filter(|_| data.len() > 2 * count) else {
        return (0..=last).collect();
    };
    // Half by length and half by number, so that neither sparse nor dense stretches are lost.
    // The offset keeps evenly spaced data off the boundaries, where rounding would decide.
    let cell =
        |i: usize| ((lengths[i] + i as f64 / last as f64) * count as f64 / 2.0 + 1.0 / PI) as usize;
    (0..=last)
        .filter(|&i| i == 0 || i == last || cell(i) > cell(i - 1))
        .collect()
}

/// The picked points, each with the weight of those that it stands for.
fn subset(data: &Data, picks: &[usize]) -> Data {
    let ends = picks[1..].iter().copied().chain([data.len()]);
    let weights = picks
        .iter()
        .zip(ends)
        .map(|(&i, end)| data.weights[i..end].iter().sum());
    Data {
        dimension: data.dimension,
        coordinates: picks.iter().flat_map(|&i| data.point(i)).copied().collect(),
        weights: weights.collect(),
    }
}

/// A parameter for every point, by length between those of the picked points.
fn fill_in(data: &Data, picks: &[usize], picked: &[f64]) -> Vec<f64> {
    let mut parameters = Vec::with_capacity(data.len());
    for (rows, t) in picks.windows(2).zip(picked.windows(2)) {
        let length: f64 = (rows[0]..rows[1]).map(|gap| data.chord(gap)).sum();
        let mut travelled = 0.0;
        for gap in rows[0]..rows[1] {
            parameters.push(t[0] + (t[1] - t[0]) * travelled / length.max(f64::MIN_POSITIVE));
            travelled += data.chord(gap);
        }
    }
    parameters.push(1.0);
    parameters
}
