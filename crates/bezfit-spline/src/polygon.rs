//! The points where a segment might end: the vertices of a polygon that follows the data.

use crate::samples::Samples;

/// How far the polygon may be from a point, in tolerances. Much less, and noise makes vertices.
const DEVIATION: f64 = 0.9;
/// The depth from which lopsided splits give way to halving, so that no input takes quadratic time.
const DEEPEST_FREE_SPLIT: u32 = 24;
/// The ratio of squared distances by which a later point must be further. On a symmetric path,
/// rounding would otherwise choose, and the result would depend on the orientation.
const CLEARLY_FURTHER: f64 = 1.0 + 1e-7;

/// The indices of the vertices of an open path, by Douglas-Peucker, which lands on corners.
pub(crate) fn vertices<const N: usize>(samples: &Samples<N>) -> Vec<usize> {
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
fn farthest<const N: usize>(samples: &Samples<N>, from: usize, to: usize) -> Option<usize> {
    if to <= from + 1 {
        return None;
    }
    let start = samples[from].place;
    let (length, direction) = (samples[to].place - start).polar();
    let (mut split, mut largest, mut is_outside) = (from, 0.0, false);
    let (mut lead, mut leader, mut turned_back) = (0.0, from, None);
    for (index, sample) in (from + 1..).zip(&samples[from + 1..to]) {
        let along = (sample.place - start).dot(direction);
        let distance2 = (sample.place - start - direction * along.clamp(0.0, length)).norm2();
        let limit = DEVIATION * sample.tolerance;
        is_outside |= distance2 > limit * limit;
        if distance2 > largest {
            (split, largest) = (index, CLEARLY_FURTHER * distance2);
        }
        if along > lead {
            (lead, leader) = (along, index);
        } else if lead - along > 2.0 * limit && turned_back.is_none() {
            turned_back = Some(if leader == from { index } else { leader });
        }
    }
    if is_outside { Some(split) } else { turned_back }
}
