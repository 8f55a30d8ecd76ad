use bezfit_curve::{Point, kurbo::Vec2};

use crate::pipeline::Samples;

/// With fewer inner points than this, a cubic can meet them all and yet swing wide between them.
const MIN_INNER_POINTS: usize = 3;
/// How hard such a segment's handles are pulled to its chord: a quarter of what one point at its
/// middle weighs, so that points still win.
const CHORD_PULL: f64 = 0.035;
/// The most Gauss-Seidel sweeps. Each nearly halves the error on evenly spaced points.
const MAX_SWEEPS: usize = 200;
/// The squared change of a tangent, whose length is about one, below which sweeps stop.
const SETTLED: f64 = 1e-22;

/// One segment of a Hermite spline.
pub(super) struct Segment {
    pub(super) samples: Samples,
    /// The tangents at its two ends, times its length.
    pub(super) velocities: [Vec2; 2],
}

pub(super) fn is_sparse(samples: &Samples) -> bool {
    samples.inner.len() < MIN_INNER_POINTS
}

/// The Hermite spline through `knots` with the least squared error at chord-length parameters.
/// On a ring, the first and last knot share their tangent.
pub(super) fn hermite_spline(points: &[Point], knots: &[usize], is_ring: bool) -> Vec<Segment> {
    let mut along = vec![0.0];
    for (index, pair) in points.windows(2).enumerate() {
        along.push(along[index] + pair[0].distance(pair[1]));
    }
    let unknowns = knots.len() - usize::from(is_ring);
    let mut rows = vec![Row::default(); unknowns];
    let mut parts = Vec::new();
    for (index, pair) in knots.windows(2).enumerate() {
        let (first, last) = (pair[0], pair[1]);
        let length = (along[last] - along[first]).max(f64::EPSILON);
        let samples = Samples::new(points, first, last, |point| {
            (along[point] - along[first]) / length
        });
        let next = (index + 1) % unknowns;
        // The handles are `reach` times the first tangent, and minus that times the second.
        let reach = length / 3.0;
        let mut observe = |[outward, inward]: [f64; 2], target: Vec2, weight: f64| {
            let (a, b) = (reach * outward, -reach * inward);
            rows[index].diagonal += weight * a * a;
            rows[index].with_next += weight * a * b;
            rows[index].target += weight * a * target;
            rows[next].diagonal += weight * b * b;
            rows[next].target += weight * b * target;
        };
        for sample in &samples.inner {
            observe(sample.weights, sample.target, 1.0);
        }
        if is_sparse(&samples) {
            let [outward, inward] = samples.straight();
            observe([1.0, 0.0], outward, CHORD_PULL);
            observe([0.0, 1.0], inward, CHORD_PULL);
        }
        parts.push((samples, length));
    }

    let tangents = solve(&rows);
    let segment = |(index, (samples, length)): (usize, (Samples, f64))| Segment {
        samples,
        velocities: [index, (index + 1) % unknowns].map(|knot| length * tangents[knot]),
    };
    parts.into_iter().enumerate().map(segment).collect()
}

/// One tangent's normal equation. The matrix is symmetric, and tridiagonal but for a ring's wrap.
#[derive(Clone, Default)]
struct Row {
    diagonal: f64,
    with_next: f64,
    target: Vec2,
}

/// Solves by Gauss-Seidel sweeps, which treat rings and open pieces alike and never divide by a
/// vanishing pivot.
fn solve(rows: &[Row]) -> Vec<Vec2> {
    let count = rows.len();
    let mut tangents = vec![Vec2::ZERO; count];
    for _ in 0..MAX_SWEEPS {
        let mut largest_change: f64 = 0.0;
        for (index, row) in rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.diagonal.is_normal())
        {
            let (before, after) = ((index + count - 1) % count, (index + 1) % count);
            let others =
                rows[before].with_next * tangents[before] + row.with_next * tangents[after];
            let tangent = (row.target - others) / row.diagonal;
            largest_change = largest_change.max((tangent - tangents[index]).length_squared());
            tangents[index] = tangent;
        }
        if largest_change < SETTLED {
            break;
        }
    }
    tangents
}
