//! Even samples of an edge, smoothed without shrinking it, and cut at its square corners.

use bezfit_curve::Contour;
use kurbo::{Point, Vec2};

/// The distance between samples, in pixels, at a scale of 1.
const SPACING: f64 = 1.1;
/// The length of the two straight arms that make a corner, in pixels, at a scale of 1.
const CORNER_ARM: f64 = 3.5;
/// The fewest samples on a ring, so that smoothing leaves a dot its size.
const FEWEST: f64 = 12.0;
/// Twice a Gaussian less its square: it passes bends and stops the ripple of single pixels.
const SMOOTHING: [f64; 4] = [0.44, 0.28, 0.04, -0.04];

#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    /// Where the edge was measured.
    pub measured: Point,
    pub place: Point,
    /// A unit vector.
    pub direction: Vec2,
    /// The share of the tolerance that holds here.
    pub hold: f64,
}

/// The stretches between corners. A ring without corners is one stretch that ends as it starts.
/// No sample is moved further than `leeway`.
pub(super) fn stretches(
    contour: &Contour,
    scale: f64,
    leeway: f64,
    hold: impl Fn(Point) -> f64,
) -> Vec<Vec<Sample>> {
    let mut points = contour.points.clone();
    let mut cuts = corners(&points, contour.closed, CORNER_ARM * scale);
    let is_ring = contour.closed && cuts.is_empty();
    if contour.closed {
        let first = cuts.first().copied().unwrap_or(0);
        points.rotate_left(first);
        points.extend(points.first().copied());
        cuts.iter_mut().for_each(|cut| *cut -= first);
    }
    cuts.insert(0, 0);
    cuts.push(points.len().saturating_sub(1));
    cuts.dedup();
    let stretch = |ends: &[usize]| {
        smoothed(
            &resampled(&points[ends[0]..=ends[1]], SPACING * scale, is_ring),
            is_ring,
            leeway,
            &hold,
        )
    };
    cuts.windows(2).map(stretch).collect()
}

/// The points at which two straight arms meet at a right angle, or nearly.
fn corners(points: &[Point], closed: bool, arm: f64) -> Vec<usize> {
    let count = points.len();
    // At most once round, either way.
    let at = |index: usize, steps: isize| {
        let ahead = (index + count).wrapping_add_signed(steps);
        let ahead = ahead.checked_sub(count).unwrap_or(ahead);
        points[ahead.checked_sub(count).unwrap_or(ahead)]
    };
    let is_corner = |&index: &usize| {
        let [before, after] = [-1, 1].map(|step| at(index, step) - points[index]);
        if before.dot(after).powi(2) > 0.03 * before.hypot2() * after.hypot2() {
            return false;
        }
        [(before, -1), (after, 1)]
            .into_iter()
            .all(|(heading, step)| {
                let offsets =
                    (1..count as isize).map(|steps| at(index, steps * step) - points[index]);
                let mut straight = offsets
                    .take_while(|offset| offset.cross(heading).abs() <= 0.1 * offset.dot(heading));
                // A slanting staircase makes right angles by chance.
                let arm = if heading.x == 0.0 || heading.y == 0.0 {
                    arm
                } else {
                    2.0 * arm
                };
                straight.any(|offset| offset.hypot2() >= arm * arm)
            })
    };
    let inner = usize::from(!closed);
    (inner..count.saturating_sub(inner))
        .filter(is_corner)
        .collect()
}

fn resampled(points: &[Point], spacing: f64, is_ring: bool) -> Vec<Point> {
    let gap = |pair: &[Point]| (pair[1] - pair[0]).hypot2().sqrt();
    let length: f64 = points.windows(2).map(gap).sum();
    let steps = (length / spacing)
        .ceil()
        .max(if is_ring { FEWEST } else { 1.0 });
    let (step, mut ahead) = (length / steps, 0.0);
    let mut samples = Vec::with_capacity(steps as usize + 1);
    for pair in points.windows(2) {
        let gap = gap(pair);
        while ahead < gap && samples.len() < steps as usize {
            samples.push(pair[0].lerp(pair[1], ahead / gap));
            ahead += step;
        }
        ahead -= gap;
    }
    samples.resize(steps as usize + 1, points[points.len() - 1]);
    samples
}

fn smoothed(
    points: &[Point],
    is_ring: bool,
    leeway: f64,
    hold: impl Fn(Point) -> f64,
) -> Vec<Sample> {
    const PAD: usize = SMOOTHING.len();
    let last = points.len() - 1;
    // An open stretch is mirrored through its ends, which keeps them in place.
    let before = (1..=PAD).rev().map(|step| {
        if is_ring {
            points[last - step]
        } else {
            points[0] + (points[0] - points[step.min(last)])
        }
    });
    let after = (1..=PAD).map(|step| {
        if is_ring {
            points[step]
        } else {
            points[last] + (points[last] - points[last.saturating_sub(step)])
        }
    });
    // Not one chain of iterators: Rust 1.95 vectorises that wrongly, and writes past the end.
    let mut padded: Vec<Point> = Vec::with_capacity(points.len() + 2 * PAD);
    padded.extend(before);
    padded.extend_from_slice(points);
    padded.extend(after);
    let moved = |window: &[Point]| {
        let center = window[PAD - 1];
        let pull = |step: usize| {
            ((window[PAD - 1 - step] - center) + (window[PAD - 1 + step] - center))
                * SMOOTHING[step]
        };
        let (shift, leeway) = (pull(1) + pull(2) + pull(3), leeway * hold(center));
        center
            + if shift.hypot2() > leeway * leeway {
                shift * (leeway / shift.hypot2().sqrt())
            } else {
                shift
            }
    };
    let places: Vec<Point> = padded.windows(2 * PAD - 1).map(moved).collect();
    let sample = |(around, &measured): (&[Point], &Point)| {
        let heading = around[2] - around[0];
        let direction = if heading == Vec2::ZERO {
            Vec2::new(1.0, 0.0)
        } else {
            heading * (1.0 / heading.hypot2().sqrt())
        };
        Sample {
            measured,
            place: around[1],
            direction,
            hold: hold(measured),
        }
    };
    let mut samples: Vec<Sample> = places.windows(3).zip(points).map(sample).collect();
    if !is_ring {
        (samples[0].place, samples[last].place) = (points[0], points[last]);
    }
    samples
}
