//! The points where a segment might end: the vertices of a polygon that follows the data.

use kurbo::Vec2;

use crate::samples::Samples;
use crate::segment::{norm, unit};

/// How far the polygon may be from a point, in tolerances. Much less, and noise makes vertices.
pub(crate) const DEVIATION: f64 = 0.9;
/// The depth from which lopsided splits give way to halving, so that no input takes quadratic time.
pub(crate) const DEEPEST_FREE_SPLIT: u32 = 24;

/// The indices of the vertices of an open path, by Douglas-Peucker, which lands on corners.
pub(crate) fn vertices(samples: &Samples) -> Vec<usize> {
    let mut found = vec![0];
    let mut pending = vec![(0, samples.len() - 1, 0)];
    while let Some((from, to, depth)) = pending.pop() {
        let Some(mut split) = farthest(samples, from, to) else {
            found.push(to);
            continue;
        };
        if depth > DEEPEST_FREE_SPLIT && (split - from).min(to - split) * 8 < to - from {
            split = from.midpoint(to);
        }
        pending.extend([(split, to, depth + 1), (from, split, depth + 1)]);
    }
    found
}

/// The point at which to split a chord that does not follow its points, in place and in order.
fn farthest(samples: &Samples, from: usize, to: usize) -> Option<usize> {
    if to <= from + 1 {
        return None;
    }
    let start = samples.point(from);
    let chord = samples.point(to) - start;
    let (length, direction) = (norm(chord), unit(chord));
    let (mut split, mut largest, mut outside) = (from, 0.0, false);
    let (mut lead, mut leader, mut turned_back) = (0.0, from, None);
    let places = samples.x[from + 1..to].iter().zip(&samples.y[from + 1..to]);
    for ((index, (&x, &y)), tolerance) in (from + 1..)
        .zip(places)
        .zip(&samples.tolerance[from + 1..to])
    {
        let offset = Vec2::new(x, y) - start;
        let (along, across) = (offset.dot(direction), offset.cross(direction));
        let beyond = along - along.clamp(0.0, length);
        let (distance2, limit) = (across * across + beyond * beyond, DEVIATION * tolerance);
        outside |= distance2 > limit * limit;
        if distance2 > largest {
            (split, largest) = (index, distance2);
        }
        if along > lead {
            (lead, leader) = (along, index);
        } else if lead - along > 2.0 * limit && turned_back.is_none() {
            turned_back = Some(if leader == from { index } else { leader });
        }
    }
    if outside { Some(split) } else { turned_back }
}
