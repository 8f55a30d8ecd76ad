//! The inner loop: projects points on one segment and sums their normal equations.
//!
//! It always uses four lanes and no fused multiply-add, so every processor gives the same bits.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};
use kurbo::Vec2;

use crate::model::Rounding;
use crate::samples::Samples;
use crate::segment::Segment;

pub(super) const LANES: usize = 4;

/// The furthest that one Newton step moves a parameter, which keeps a point on its own branch.
pub(crate) const LONGEST_SLIDE: f64 = 0.2;
/// The distance along the curve, in tolerances, by which a point may miss its foot.
const UNSEEN_SLIDE: f64 = 0.1;
/// The most Newton steps for one pass.
const MOST_PROJECTIONS: usize = 4;
/// Keeps divisions finite where a direction vanishes; far below any squared length that matters.
const TINY: f64 = 1e-120;

/// Sums over a segment's points, for a degree of 1 (lines) or 3.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    /// The xx, xy and yy parts of the normals' outer product, times tᵏ(1 − t)^(2·degree − k).
    pub moments: [[f64; 3]; 7],
    /// The offset along the normal, times tᵏ(1 − t)^(degree − k).
    pub pull: [Vec2; 4],
    /// Squared distances, in tolerances.
    pub loss: f64,
    /// The part of the objective that presses on the largest distances.
    pub excess: f64,
    /// The largest squared distance, in tolerances.
    pub worst: f64,
    /// Whether the segment is pressed against the shape of its points.
    pub is_strained: bool,
    /// One over the squared tolerances.
    pub weight: f64,
}

/// One segment's share of a pass over the points.
pub(super) struct Pass<'a> {
    pub segment: &'a Segment,
    pub samples: &'a Samples,
    pub rounding: &'a [Rounding],
    /// The weight of eighth powers beside squares: zero for least squares.
    pub pressure: f64,
}

/// Projects the points, updating their parameters in `t`, and returns the sums.
pub(super) fn measure(level: Level, pass: &Pass<'_>, t: &mut [f64]) -> Sums {
    match (pass.segment.line, pass.pressure > 0.0) {
        (true, _) => dispatch!(level, simd => sum::<_, 2, 3, true>(simd, pass, t)),
        (false, true) => dispatch!(level, simd => sum::<_, 4, 7, true>(simd, pass, t)),
        (false, false) => dispatch!(level, simd => sum::<_, 4, 7, false>(simd, pass, t)),
    }
}

/// One Newton step of each parameter towards its point's foot; returns the largest square of one.
/// It is a loop of its own so that the processor can overlap the divisions.
#[inline(always)]
fn project<S: Simd>(simd: S, segment: &Segment, samples: &Samples, t: &mut [f64]) -> f64 {
    let (zero, one) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 1.0));
    let [c0, c1, c2, c3] = segment.coefficients();
    let mut remaining = f64x4::from_slice(simd, &[0.0, -1.0, -2.0, -3.0]) + segment.len as f64;
    let padded = segment.first..segment.first + segment.len.next_multiple_of(LANES);
    let places = samples.x[padded.clone()]
        .chunks_exact(LANES)
        .zip(samples.y[padded.clone()].chunks_exact(LANES));
    let mut longest = zero;
    for ((x, y), stored) in places.zip(t[padded].chunks_exact_mut(LANES)) {
        let t = f64x4::from_slice(simd, stored);
        let (ex, dx) = axis(t, f64x4::from_slice(simd, x) - c0.x, c1.x, c2.x, c3.x);
        let (ey, dy) = axis(t, f64x4::from_slice(simd, y) - c0.y, c1.y, c2.y, c3.y);
        let slide = (ex * dx + ey * dy) / (dx * dx + dy * dy + TINY);
        let moved = (t - slide.max(-LONGEST_SLIDE).min(LONGEST_SLIDE))
            .max(zero)
            .min(one);
        let moved = remaining.simd_gt(zero).select(moved, t);
        moved.store_slice(stored);
        longest = longest.max((moved - t) * (moved - t));
        remaining -= LANES as f64;
    }
    longest.reduce_max()
}

#[inline(always)]
fn sum<S: Simd, const ORDER: usize, const MOMENTS: usize, const PRESS: bool>(
    simd: S,
    pass: &Pass<'_>,
    t: &mut [f64],
) -> Sums {
    let Pass {
        segment,
        samples,
        rounding,
        pressure,
    } = *pass;
    if ORDER == 4 {
        // A step leaves about its own square to go, which must not show beside the tolerance.
        let unseen = samples.tolerance[segment.first] * UNSEEN_SLIDE / (segment.length() + TINY);
        for _ in 0..MOST_PROJECTIONS {
            if project(simd, segment, samples, t) <= unseen {
                break;
            }
        }
    }
    let (zero, one) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 1.0));
    let [c0, c1, c2, c3] = segment.coefficients();
    let chord = segment.p[3] - c0;
    let along_chord = chord * (1.0 / (chord.hypot2() + TINY));
    let rounded = rounding[0].slack > 0.0 || rounding[1].slack > 0.0;

    let mut moments = [[zero; 3]; MOMENTS];
    let mut pull = [[zero; 2]; ORDER];
    let (mut loss, mut excess, mut worst, mut weight) = (zero, zero, zero, zero);
    let mut remaining = f64x4::from_slice(simd, &[0.0, -1.0, -2.0, -3.0]) + segment.len as f64;

    let padded = segment.first..segment.first + segment.len.next_multiple_of(LANES);
    let places = samples.x[padded.clone()]
        .chunks_exact(LANES)
        .zip(samples.y[padded.clone()].chunks_exact(LANES));
    let rest = samples.tolerance[padded.clone()]
        .chunks_exact(LANES)
        .zip(t[padded].chunks_exact_mut(LANES));
    for ((x, y), (tolerance, stored)) in places.zip(rest) {
        let live = remaining.simd_gt(zero);
        remaining -= LANES as f64;
        let (x, y) = (
            f64x4::from_slice(simd, x) - c0.x,
            f64x4::from_slice(simd, y) - c0.y,
        );
        let before = f64x4::from_slice(simd, stored);

        let mut t = before;
        let (ex, ey, dx, dy);
        if ORDER == 2 {
            t = (x * along_chord.x + y * along_chord.y).max(zero).min(one);
            (ex, ey) = (t * chord.x - x, t * chord.y - y);
            (dx, dy) = (f64x4::splat(simd, chord.x), f64x4::splat(simd, chord.y));
            live.select(t, before).store_slice(stored);
        } else {
            ((ex, dx), (ey, dy)) = (axis(t, x, c1.x, c2.x, c3.x), axis(t, y, c1.y, c2.y, c3.y));
        }

        let mut tolerance = f64x4::from_slice(simd, tolerance);
        if rounded {
            let (far_x, far_y) = (x - chord.x, y - chord.y);
            let near = (one - (x * x + y * y) * rounding[0].fade).max(zero) * rounding[0].slack;
            let far = (one - (far_x * far_x + far_y * far_y) * rounding[1].fade).max(zero)
                * rounding[1].slack;
            tolerance += near.max(far);
        }

        // Beyond an end, the distance runs to that end and not along the normal.
        let s = one - t;
        let inside = (t * s).simd_gt(zero);
        let (nx, ny) = (inside.select(-dy, ex), inside.select(dx, ey));
        let normal2 = nx * nx + ny * ny + TINY;
        let scale = live.select(one / (normal2 * tolerance * tolerance), zero);
        let point_weight = scale * normal2;
        let squared = (ex * ex + ey * ey) * point_weight;

        loss += squared;

        worst = worst.max(squared);
        weight += point_weight;

        let (mut stiffness, mut force) = (scale, scale * (nx * ex + ny * ey));
        if PRESS {
            let pressed = squared * squared * squared * pressure;
            excess += squared * pressed;
            (stiffness, force) = (stiffness * (one + pressed * 7.0), force * (one + pressed));
        }
        let outer = [
            nx * nx * stiffness,
            nx * ny * stiffness,
            ny * ny * stiffness,
        ];

        let (fx, fy) = (force * nx, force * ny);
        let mut basis = [s; ORDER];
        basis[1] = t;
        if ORDER == 4 {
            basis.copy_from_slice(&[s * s * s, s * s * t, s * t * t, t * t * t]);
        }
        for k in 0..ORDER {
            pull[k][0] += basis[k] * fx;
            pull[k][1] += basis[k] * fy;
        }
        for k in 0..MOMENTS {
            let product = basis[k / 2] * basis[k.div_ceil(2)];
            for part in 0..3 {
                moments[k][part] += product * outer[part];
            }
        }
    }

    let mut sums = Sums {
        worst: worst.reduce_max(),
        ..Sums::default()
    };
    [sums.loss, sums.excess, sums.weight, _] = totals([loss, excess * 0.25, weight, zero]);
    for (total, [xx, xy, yy]) in sums.moments.iter_mut().zip(moments) {
        [total[0], total[1], total[2], _] = totals([xx, xy, yy, zero]);
    }
    for k in (0..ORDER).step_by(2) {
        let [ax, ay, bx, by] = totals([pull[k][0], pull[k][1], pull[k + 1][0], pull[k + 1][1]]);
        (sums.pull[k], sums.pull[k + 1]) = (Vec2::new(ax, ay), Vec2::new(bx, by));
    }
    sums
}

/// One coordinate of the offset from the point, and of the velocity.
#[inline(always)]
fn axis<S: Simd>(t: f64x4<S>, point: f64x4<S>, c1: f64, c2: f64, c3: f64) -> (f64x4<S>, f64x4<S>) {
    (
        ((t * c3 + c2) * t + c1) * t - point,
        (t * (3.0 * c3) + 2.0 * c2) * t + c1,
    )
}

/// The sum over the lanes of each of four vectors, in a fixed order.
#[inline(always)]
fn totals<S: Simd>([a, b, c, d]: [f64x4<S>; 4]) -> [f64; 4] {
    let (ab, cd) = (
        a.unzip_low(b) + a.unzip_high(b),
        c.unzip_low(d) + c.unzip_high(d),
    );
    (ab.unzip_low(cd) + ab.unzip_high(cd)).into()
}
