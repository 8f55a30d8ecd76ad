//! The first valid path in any dimension: lines between some of the points, by Douglas-Peucker.

use super::route::{Joint, Piece, Route};
use super::{Problem, cubic};
use crate::polygon::{DEEPEST_FREE_SPLIT, DEVIATION};
use crate::segment::Hold;
use crate::vector::nearest_on_chord;

/// The ratio of squared distances by which a later point must be further. On a symmetric path,
/// rounding would otherwise choose, and the result would depend on the orientation.
const CLEARLY_FURTHER: f64 = 1.003;

pub(super) fn through(problem: &Problem, holds: &[(usize, Hold)]) -> Route {
    let (count, closed) = (problem.samples.len(), problem.samples.closed);
    let mut fixed = holds.to_vec();
    match (closed, holds.first()) {
        (false, _) => fixed.insert(0, (0, Hold::End)),
        (true, None) => fixed.push((0, Hold::Free)),
        (true, Some(_)) => {}
    }
    let mut end = if closed {
        fixed[0].0 + count
    } else {
        count - 1
    };
    let mut pending = Vec::new();
    for &(start, hold) in fixed.iter().rev() {
        pending.push((start, std::mem::replace(&mut end, start), hold, 0));
    }
    let (mut pieces, mut t) = (Vec::new(), vec![1.0; count]);
    while let Some((from, to, hold, depth)) = pending.pop() {
        let ends = [from, to].map(|sample| &problem.places[sample % count]);
        let control = cubic::line(ends[0], ends[1]);
        let (mut split, mut worst, mut reached) = (from + 1, 0.0, 0.0_f64);
        for sample in from..to {
            let (place, tolerance) = (
                &problem.places[sample % count],
                problem.samples.tolerance[sample % count],
            );
            // A point that doubles back is measured from where the line has already come to.
            reached = reached.max(nearest_on_chord(ends, place).0);
            t[sample % count] = reached;
            let miss = cubic::miss2(&control.values, reached, place) / (tolerance * tolerance);
            if miss > CLEARLY_FURTHER * worst && sample > from {
                (split, worst) = (sample, miss);
            }
        }
        if to > from + 1 && (worst > DEVIATION * DEVIATION || ends[0] == ends[1]) {
            if depth > DEEPEST_FREE_SPLIT && (split - from).min(to - split) * 8 < to - from {
                split = from.midpoint(to);
            }
            pending.extend([
                (split, to, Hold::Free, depth + 1),
                (from, split, hold, depth + 1),
            ]);
            continue;
        }
        pieces.push(Piece {
            control,
            line: true,
            joint: if hold == Hold::End {
                Joint::End
            } else {
                Joint::Corner
            },
            hold,
            first: from % count,
            len: to - from + usize::from(!closed && to == count - 1),
            tried: 0,
        });
    }
    Route::new(pieces, t)
}
