//! A whole ring as one circle or one ellipse.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::Vec2;

use super::piece::{Kind, Piece, angle};
use super::search::Search;
use super::window::Window;
use crate::banded::Banded;
use crate::samples::Samples;
use crate::segment::{Hold, Join, Segment};

/// The parameters of a circle and of an ellipse, which are their prices.
const PARAMETERS: [usize; 2] = [3, 5];
/// The share of the variance by which each may fit worse than more pliant curves do.
const BIASES: [f64; 2] = [0.3, 0.1];
/// The most pieces that the plane fitter cuts a circle or an ellipse into, at a fine tolerance.
const MOST_PIECES: usize = 64;

/// How far three cubics are from a circle, as a share of its radius.
const THIRDS_ERROR: f64 = 1.55e-3;

/// Replaces a ring by a circle, or unless `is_only_arcs` by an ellipse, if its points are one.
pub(super) fn replace_ring(search: &mut Search<'_>, is_only_arcs: bool) -> bool {
    let is_free = search.pieces.iter().all(|piece| piece.hold == Hold::Free);
    let is_curved = search.pieces.iter().any(Piece::is_cubic);
    if !(search.samples.closed && is_free && is_curved) || search.pieces.len() > MOST_PIECES {
        return false;
    }
    let count = search.pieces.len();
    let (mut window, _) = search.open(count, 0);
    let price: f64 = window.pieces.iter().map(Piece::price).sum();
    let mut best: Option<(f64, _)> = None;
    for parameters in PARAMETERS.into_iter().take(2 - usize::from(is_only_arcs)) {
        let Some((center, axes)) = conic(search.samples, parameters) else {
            continue;
        };
        if !passes_nodes(search, center, axes) {
            continue;
        }
        let is_circle = parameters == PARAMETERS[0];
        let is_small =
            is_circle && !is_only_arcs && THIRDS_ERROR * axes[0].hypot() <= search.accuracy;
        let Some(mut trial) = sectors(
            &window,
            (center, axes),
            4 - usize::from(is_small),
            is_circle,
        ) else {
            continue;
        };
        // A cubic's parameters take a few rounds to reach the feet.
        let loss = [0; 2].map(|_| trial.measure(0.0).loss)[1];
        let bias = search.bias(search.samples.len(), BIASES[usize::from(!is_circle)]);
        let cost = loss - bias + search.worth * parameters as f64;
        if loss - bias <= search.limit(&mut window, price - parameters as f64)
            && best.as_ref().is_none_or(|best| cost < best.0)
            && trial.verify(search.accuracy)
        {
            best = Some((cost, trial));
        }
    }
    best.map(|(_, trial)| search.commit(&trial, 0, count))
        .is_some()
}

/// Whether an ellipse may be near enough to the ring's nodes. That is quick to tell, and rules out
/// most rings.
fn passes_nodes(search: &Search<'_>, center: Vec2, axes: [Vec2; 2]) -> bool {
    let samples = search.samples;
    let shorter = axes[0].hypot().min(axes[1].hypot());
    let firsts = search
        .pieces
        .iter()
        .map(|piece| piece.first % samples.len());
    firsts.filter(|&it| !samples.marks[it].guide).all(|sample| {
        let offset = samples.point(sample) - center;
        let [u, v] = axes.map(|axis| offset.dot(axis) / axis.hypot2());
        // No distance from the ellipse is less than this.
        let least = (u.hypot(v) - 1.0).abs() * shorter;
        least <= 2.0 * samples.tolerance[sample]
    })
}

/// The centre and two half axes of the conic a(x² + y²) + bx + cy + d(x² − y²) + exy = 1 that has the
/// least squares, with the first `parameters` coefficients. Dividing by the gradient, as Sampson
/// does, makes the residuals distances.
fn conic(samples: &Samples, parameters: usize) -> Option<(Vec2, [Vec2; 2])> {
    let real = || (0..samples.len()).filter(|&sample| !samples.marks[sample].guide);
    let mean =
        real().fold(Vec2::ZERO, |sum, sample| sum + samples.point(sample)) / real().count() as f64;
    let (mut system, mut found) = (Banded::default(), [0.0; 5]);
    for round in 0..2 {
        system.reset(parameters, parameters);
        let [a, b, c, d, e] = found;
        for sample in real() {
            let Vec2 { x, y } = samples.point(sample) - mean;
            let gradient = Vec2::new(2.0 * (a + d) * x + b + e * y, 2.0 * (a - d) * y + c + e * x);
            let weight = samples.tolerance[sample].powi(-2)
                / if round == 0 { 1.0 } else { gradient.hypot2() };
            system.add_residual(
                0,
                &[x * x + y * y, x, y, x * x - y * y, x * y][..parameters],
                -1.0,
                weight,
            );
        }
        found[..parameters].copy_from_slice(system.solve().0);
    }
    let [a, b, c, d, e] = found;
    let determinant = 4.0 * (a * a - d * d) - e * e;
    let center = Vec2::new(e * c - 2.0 * (a - d) * b, e * b - 2.0 * (a + d) * c) / determinant;
    let (level, spread) = (1.0 - 0.5 * (b * center.x + c * center.y), d.hypot(0.5 * e));
    let radii = [a + spread, a - spread].map(|curvature| (level / curvature).sqrt());
    // A tilt that moves no point by a tenth of its tolerance is taken for none.
    let (tilt, least) = (0.5 * e.atan2(2.0 * d), samples.tolerance[real().next()?]);
    let upright = (tilt / FRAC_PI_2).round() * FRAC_PI_2;
    let axis = match (tilt - upright).abs() * (radii[1] - radii[0]) < 0.1 * least {
        true => Vec2::from_angle(upright).round(),
        false => Vec2::from_angle(tilt),
    };
    let is_real =
        real().count() >= parameters + 2 && (radii[0] + radii[1] + center.x + center.y).is_finite();
    is_real.then_some((mean + center, [axis * radii[0], axis.turn_90() * radii[1]]))
}

/// The window with `count` equal parts of an ellipse, in the direction of the samples.
fn sectors<'a>(
    window: &Window<'a>,
    (center, [u, v]): (Vec2, [Vec2; 2]),
    count: usize,
    is_circle: bool,
) -> Option<Window<'a>> {
    let (samples, total) = (window.samples, window.samples.len());
    let offset = |sample: usize| samples.point(sample % total) - center;
    let area: f64 = (0..total)
        .map(|sample| offset(sample).cross(offset(sample + 1)))
        .sum();
    // In these coordinates the ellipse is the unit circle, and the samples run anticlockwise.
    let (v, sweep) = (v * area.signum(), TAU / count as f64);
    let local = |sample: usize| {
        Vec2::new(
            offset(sample).dot(u) / u.hypot2(),
            offset(sample).dot(v) / v.hypot2(),
        )
    };
    let spoke = |index: usize| match Vec2::from_angle((index % count) as f64 * sweep) {
        upright if count == 4 => upright.round(),
        slanted => slanted,
    };
    let origin = (1..=total).find(|&sample| {
        local(sample - 1).y < 0.0 && local(sample).y >= 0.0 && local(sample).x > 0.0
    })?;
    let (mut trial, mut first) = (window.clone(), origin);
    (trial.origin, trial.pieces) = (origin, Vec::new());
    let handle = 4.0 / 3.0 * (0.25 * sweep).tan();
    for index in 0..count {
        let (from, to) = (spoke(index), spoke(index + 1));
        let len = (first..origin + total)
            .take_while(|&sample| index + 1 == count || local(sample).cross(to) > 0.0)
            .count();
        for sample in first..first + len {
            trial.shares[sample - origin] = (angle(from, local(sample)) / sweep).clamp(0.0, 1.0);
        }
        let control = [
            from,
            from + from.turn_90() * handle,
            to - to.turn_90() * handle,
            to,
        ];
        let mut piece = Piece::new(&Segment {
            p: control.map(|point| center + u * point.x + v * point.y),
            line: false,
            join: Join::Smooth,
            ..Segment::line(center, center, first..first + len)
        })?;
        if is_circle {
            (piece.kind, piece.turns) = (Kind::Arc, [0.5 * sweep * area.signum(); 2]);
        }
        trial.pieces.push(piece);
        first += len;
    }
    Some(trial)
}
