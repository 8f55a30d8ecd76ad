//! The fewest knots that keep a vertical tolerance.

use bezfit_curve::{Cancelled, Progress};

use super::data::Data;
use super::model::{Knot, Model, Problem};
use super::search::{MOST_KNOTS, MOST_POINTS};

/// The largest residual, in tolerances, that reweighting has a fair chance of bringing inside.
const REWEIGHABLE: f64 = 2.0;
/// The most rounds of reweighting.
const MOST_ROUNDS: usize = 20;
/// The most knots found by halving for which better places are searched.
const MOST_REFINED: usize = 400;

/// `rooms` has the lowest and the highest value allowed at each x.
pub(super) fn fewest(
    problem: Problem<'_>,
    rooms: &[[f64; 2]],
    progress: &Progress,
) -> Result<Model, Cancelled> {
    let narrowest = rooms
        .iter()
        .map(|room| room[1] - room[0])
        .fold(1.0, f64::min);
    let data = &Data {
        y: rooms.iter().map(|room| room[0].midpoint(room[1])).collect(),
        ..problem.data.clone()
    };
    let problem = Problem {
        data,
        stiffness: problem.stiffness.min(1e-2 * narrowest).max(1e-13),
        ..problem
    };
    let reaches = Vec::from_iter(
        rooms
            .iter()
            .map(|room| (0.5 * (room[1] - room[0])).max(1e-30)),
    );
    let Some(halved) = halve_until_inside(problem, &reaches, Vec::new(), progress)? else {
        return Ok(polyline(problem));
    };
    if halved.knots.len() > MOST_REFINED {
        return Ok(halved);
    }
    let knots = search(problem, &reaches, progress)?;
    let refined = halve_until_inside(problem, &reaches, knots, progress)?;
    Ok(refined
        .filter(|refined| refined.knots.len() <= halved.knots.len())
        .unwrap_or(halved))
}

/// A fit on these knots that is inside, or else the least-squares one as the error. Lawson's
/// reweighting leads from least squares to the least largest error.
fn inside(problem: Problem<'_>, reaches: &[f64], knots: &[Knot]) -> Result<Model, Model> {
    let plain = problem.fit(knots.to_vec());
    let (mut model, mut data) = (plain.clone(), problem.data.clone());
    for _ in 0..MOST_ROUNDS {
        let misses = misses(&model, &data, reaches);
        let worst = misses.iter().copied().fold(0.0, f64::max);
        if worst <= 1.0 {
            return Ok(model);
        }
        // The weighted mean of the squares is a lower bound on the least largest one.
        let weighted = data.weights.iter().zip(&misses);
        let bound = weighted
            .map(|(weight, miss)| weight * miss * miss)
            .sum::<f64>()
            / data.weights.iter().sum::<f64>();
        if worst > REWEIGHABLE || bound > 1.0 {
            break;
        }
        data.weights
            .iter_mut()
            .zip(misses)
            .for_each(|(weight, miss)| *weight *= miss.max(0.5));
        model = Problem {
            data: &data,
            ..problem
        }
        .fit(model.knots);
    }
    Err(plain)
}

/// Each residual, in its own tolerance.
fn misses(model: &Model, data: &Data, reaches: &[f64]) -> Vec<f64> {
    let pairs = model.residuals(data).into_iter().zip(reaches);
    pairs
        .map(|(residual, reach)| residual.abs() / reach)
        .collect()
}

fn search(
    problem: Problem<'_>,
    reaches: &[f64],
    progress: &Progress,
) -> Result<Vec<Knot>, Cancelled> {
    let data = &problem.data.binned(MOST_POINTS);
    let coarse = Problem { data, ..problem };
    let holds = |model: &Model| inside(problem, reaches, &model.knots).is_ok();
    let mut model = coarse.fit(Vec::new());
    while !holds(&model) {
        progress.advance(0.0)?;
        if model.knots.len() >= MOST_KNOTS {
            return problem.in_halves(|half, first| {
                search(half, &reaches[first..][..half.data.x.len()], progress)
            });
        }
        match coarse.grown(&model) {
            Some(grown) => model = grown,
            None => return Ok(model.knots),
        }
    }
    // Three knots that crowd together are a corner. Trying one in place of each comes first.
    while let Some(simpler) = {
        let rejoined = coarse.rejoined(&model).into_iter();
        let mut others = coarse.pruned(&model).chain(rejoined);
        others.find(|other| other.knots.len() < model.knots.len() && holds(other))
    } {
        progress.advance(0.0)?;
        model = simpler;
    }
    Ok(model.knots)
}

/// Halves every span with a point outside until there is none. `None` if that does not end.
fn halve_until_inside(
    problem: Problem<'_>,
    reaches: &[f64],
    mut knots: Vec<Knot>,
    progress: &Progress,
) -> Result<Option<Model>, Cancelled> {
    // Each round halves some points or a width, and neither can be halved more often.
    for _ in 0..64 {
        progress.advance(0.01)?;
        let model = match inside(problem, reaches, &knots) {
            Ok(model) => return Ok(Some(model)),
            Err(model) => model,
        };
        let missed = misses(&model, problem.data, reaches)
            .into_iter()
            .zip(&problem.data.x);
        let mut spans = Vec::from_iter(
            missed
                .filter(|(miss, _)| *miss > 1.0)
                .map(|(_, &x)| model.locate(x).0),
        );
        spans.dedup();
        let middles = spans
            .into_iter()
            .map(|span| problem.middle(model.span(span)));
        knots.extend(
            middles
                .filter(|x| !model.domain.contains(x))
                .map(Knot::smooth),
        );
        knots.sort_by(|a, b| a.x.total_cmp(&b.x));
        knots.dedup_by(|a, b| a.x == b.x);
        if knots.len() > 3 * reaches.len() {
            break;
        }
    }
    Ok(None)
}

/// The lines through the points, for a tolerance finer than a spline can be solved to.
fn polyline(problem: Problem<'_>) -> Model {
    let Data { x, y, .. } = problem.data;
    let line = |ends: &[f64]| {
        [
            ends[0],
            ends[0] + (ends[1] - ends[0]) / 3.0,
            ends[1] - (ends[1] - ends[0]) / 3.0,
            ends[1],
        ]
    };
    Model {
        knots: x[1..x.len() - 1]
            .iter()
            .map(|&x| Knot { x, is_corner: true })
            .collect(),
        domain: problem.domain(),
        pieces: y.windows(2).map(line).collect(),
        misfit: 0.0,
    }
}
