//! The inner loop for lines and cubics in the plane: projects points on one segment and sums their
//! normal equations.
//!
//! It always uses four lanes and no fused multiply-add, so every processor gives the same bits.

use bezfit_curve::Banded;
use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use super::distances::{LONGEST_SLIDE, MOST_PROJECTIONS, Pass, Sums, TINY};
use super::layout::Link;
use crate::samples::Sample;
use crate::vector::Vector;

pub(super) const LANES: usize = 4;

/// Projects the points, updating their parameters in `t`, and returns the sums.
pub(super) fn measure<const N: usize>(level: Level, pass: &Pass<'_, N>, t: &mut [f64]) -> Sums {
    match (pass.segment.is_line(), pass.pressure > 0.0) {
        (true, _) => dispatch!(level, simd => sum::<_, N, 2, 3, true>(simd, pass, t)),
        (false, true) => dispatch!(level, simd => sum::<_, N, 4, 7, true>(simd, pass, t)),
        (false, false) => dispatch!(level, simd => sum::<_, N, 4, 7, false>(simd, pass, t)),
    }
}

/// Adds a segment's sums to the normal equations.
pub(super) fn linearize<const N: usize>(
    sums: &Sums,
    is_line: bool,
    links: &[Link<N>],
    system: &mut Banded,
) {
    // Between each two parts of the segment: the xx, xy and yy terms of the second derivative.
    let mut blocks = [[Vector::<4>::ZERO; 4]; 4];
    let mut pull = [Vector::<2>::ZERO; 4];
    if is_line {
        for i in 0..2 {
            pull[3 * i] = Vector(sums.pull[i]);
            for j in 0..2 {
                blocks[3 * i][3 * j] = Vector(sums.moments[i + j]);
            }
        }
    } else {
        const BINOMIAL: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
        for (i, row) in blocks.iter_mut().enumerate() {
            pull[i] = Vector(sums.pull[i]) * BINOMIAL[i];
            for (j, block) in row.iter_mut().enumerate() {
                *block = Vector(sums.moments[i + j]) * (BINOMIAL[i] * BINOMIAL[j]);
            }
            *row = [row[0] + row[1], row[1], row[2], row[2] + row[3]];
        }
        for (end, handle) in [(0, 1), (3, 2)] {
            pull[end] += pull[handle];
            blocks[end] = std::array::from_fn(|j| blocks[end][j] + blocks[handle][j]);
        }
    }
    for (index, link) in links.iter().enumerate() {
        let [x, y] = [link.by[0], link.by[1]];
        system.gradient[link.unknown] += pull[link.part][0] * x + pull[link.part][1] * y;
        let mut row = [[0.0; 2]; 4];
        for (entry, Vector([xx, xy, yy, _])) in row.iter_mut().zip(&blocks[link.part]) {
            *entry = [xx * x + xy * y, xy * x + yy * y];
        }
        let product = |other: &Link<N>| Vector::of(&row[other.part]).dot(other.by);
        *system.at(link.unknown, link.unknown) += product(link);
        for other in &links[..index] {
            system.add_pair(link.unknown, other.unknown, product(other));
        }
    }
}

/// One value of each of four samples.
#[inline(always)]
fn gather<S: Simd, const N: usize>(
    simd: S,
    samples: &[Sample<N>; LANES],
    value: impl Fn(&Sample<N>) -> f64,
) -> f64x4<S> {
    let [a, b, c, d] = samples;
    f64x4::from_slice(simd, &[value(a), value(b), value(c), value(d)])
}

/// A segment's samples and their parameters in fours, with how many are left from each on. The
/// last four may reach beyond the segment.
#[inline(always)]
fn fours<'a, const N: usize>(
    pass: &Pass<'a, N>,
    t: &'a mut [f64],
) -> impl Iterator<Item = (&'a [Sample<N>; LANES], &'a mut [f64; LANES])> {
    let first = pass.segment.first;
    let padded = first..first + pass.segment.len.next_multiple_of(LANES);
    let samples = pass.samples[padded.clone()].as_chunks().0;
    samples.iter().zip(t[padded].as_chunks_mut().0)
}

/// One Newton step of each parameter towards its point's foot; returns the largest square of one.
/// It is a loop of its own so that the processor can overlap the divisions.
#[inline(always)]
fn project<S: Simd, const N: usize>(simd: S, pass: &Pass<'_, N>, t: &mut [f64]) -> f64 {
    let zero = f64x4::splat(simd, 0.0);
    let one = f64x4::splat(simd, 1.0);
    let coefficients = pass.segment.coefficients();
    let mut remaining = f64x4::from_slice(simd, &[0.0, -1.0, -2.0, -3.0]) + pass.segment.len as f64;
    let mut longest = zero;
    for (samples, stored) in fours(pass, t) {
        let t = f64x4::from_slice(simd, stored);
        let x = gather(simd, samples, |it| it.place[0]) - coefficients[0][0];
        let y = gather(simd, samples, |it| it.place[1]) - coefficients[0][1];
        let (ex, dx) = offset_and_velocity(t, x, &coefficients, 0);
        let (ey, dy) = offset_and_velocity(t, y, &coefficients, 1);
        let slide = (ex * dx + ey * dy) / (dx * dx + dy * dy + TINY);
        let moved = t - slide.max(-LONGEST_SLIDE).min(LONGEST_SLIDE);
        let moved = remaining.simd_gt(zero).select(moved.max(zero).min(one), t);
        moved.store_slice(stored);
        longest = longest.max((moved - t) * (moved - t));
        remaining -= LANES as f64;
    }
    longest.reduce_max()
}

/// The sums for a segment with `ORDER` control points.
#[inline(always)]
fn sum<S: Simd, const N: usize, const ORDER: usize, const MOMENTS: usize, const PRESS: bool>(
    simd: S,
    pass: &Pass<'_, N>,
    t: &mut [f64],
) -> Sums {
    if ORDER == 4 {
        let unseen = pass.unseen_slide2();
        for _ in 0..MOST_PROJECTIONS {
            if project(simd, pass, t) <= unseen {
                break;
            }
        }
    }
    let zero = f64x4::splat(simd, 0.0);
    let one = f64x4::splat(simd, 1.0);
    let coefficients = pass.segment.coefficients();
    let chord = pass.segment.chord();
    let along_chord = chord * (1.0 / (chord.norm2() + TINY));
    let [start, end] = pass.rounding;

    let mut moments = [[zero; 3]; MOMENTS];
    let mut pull = [[zero; 2]; ORDER];
    let [mut loss, mut excess, mut worst, mut weight] = [zero; 4];
    let mut remaining = f64x4::from_slice(simd, &[0.0, -1.0, -2.0, -3.0]) + pass.segment.len as f64;
    for (samples, stored) in fours(pass, t) {
        let live = remaining.simd_gt(zero);
        remaining -= LANES as f64;
        let x = gather(simd, samples, |it| it.place[0]) - coefficients[0][0];
        let y = gather(simd, samples, |it| it.place[1]) - coefficients[0][1];
        let before = f64x4::from_slice(simd, stored);

        let mut t = before;
        let (ex, ey, dx, dy);
        if ORDER == 2 {
            t = (x * along_chord[0] + y * along_chord[1]).max(zero).min(one);
            (ex, dx) = (t * chord[0] - x, f64x4::splat(simd, chord[0]));
            (ey, dy) = (t * chord[1] - y, f64x4::splat(simd, chord[1]));
            live.select(t, before).store_slice(stored);
        } else {
            (ex, dx) = offset_and_velocity(t, x, &coefficients, 0);
            (ey, dy) = offset_and_velocity(t, y, &coefficients, 1);
        }

        let mut tolerance = gather(simd, samples, |it| it.tolerance);
        if start.slack > 0.0 || end.slack > 0.0 {
            let [far_x, far_y] = [x - chord[0], y - chord[1]];
            let near = (one - (x * x + y * y) * start.fade).max(zero) * start.slack;
            let far = (one - (far_x * far_x + far_y * far_y) * end.fade).max(zero) * end.slack;
            tolerance += near.max(far);
        }

        // Beyond an end, the distance runs to that end and not along the normal.
        let s = one - t;
        let inside = (t * s).simd_gt(zero);
        let [nx, ny] = [inside.select(-dy, ex), inside.select(dx, ey)];
        let normal2 = nx * nx + ny * ny + TINY;
        let scale = live.select(one / (normal2 * tolerance * tolerance), zero);
        let point_weight = scale * normal2;
        let squared = (ex * ex + ey * ey) * point_weight;
        loss += squared;
        worst = worst.max(squared);
        weight += point_weight;

        let mut stiffness = scale;
        let mut force = scale * (nx * ex + ny * ey);
        if PRESS {
            let pressed = squared * squared * squared * pass.pressure;
            excess += squared * pressed;
            stiffness *= one + pressed * 7.0;
            force *= one + pressed;
        }
        let [sx, sy] = [nx * stiffness, ny * stiffness];
        let outer = [nx * sx, nx * sy, ny * sy];
        let [fx, fy] = [force * nx, force * ny];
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

    let mut sums = Sums::default();
    [sums.loss, sums.excess, sums.weight, _] = totals([loss, excess * 0.25, weight, zero]);
    sums.worst = worst.reduce_max();
    for (total, [xx, xy, yy]) in sums.moments.iter_mut().zip(moments) {
        *total = totals([xx, xy, yy, zero]);
    }
    for k in (0..ORDER).step_by(2) {
        let [ax, ay, bx, by] = totals([pull[k][0], pull[k][1], pull[k + 1][0], pull[k + 1][1]]);
        sums.pull[k] = [ax, ay];
        sums.pull[k + 1] = [bx, by];
    }
    sums
}

/// One coordinate of the curve's offset from a point, which is given from the curve's start, and
/// of the curve's velocity.
#[inline(always)]
fn offset_and_velocity<S: Simd, const N: usize>(
    t: f64x4<S>,
    point: f64x4<S>,
    coefficients: &[Vector<N>; 4],
    axis: usize,
) -> (f64x4<S>, f64x4<S>) {
    let [_, c1, c2, c3] = coefficients;
    let offset = ((t * c3[axis] + c2[axis]) * t + c1[axis]) * t - point;
    let velocity = (t * (3.0 * c3[axis]) + 2.0 * c2[axis]) * t + c1[axis];
    (offset, velocity)
}

/// The sum over the lanes of each of four vectors, in a fixed order.
#[inline(always)]
fn totals<S: Simd>([a, b, c, d]: [f64x4<S>; 4]) -> [f64; 4] {
    let ab = a.unzip_low(b) + a.unzip_high(b);
    let cd = c.unzip_low(d) + c.unzip_high(d);
    (ab.unzip_low(cd) + ab.unzip_high(cd)).into()
}
