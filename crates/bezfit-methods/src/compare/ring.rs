//! Compares two rings, wherever each starts.

use bezfit_curve::kurbo::Point;
use ndarray::{Array2, ArrayView2};

use super::{Comparison, Signature, TIE};

/// The places at equal steps of length that stand for a ring: finer than a signature can resolve.
const PLACES: usize = 512;
/// The starts that are tried all round, before the best is refined.
const STARTS: usize = 64;
/// How often the step to a better start is halved.
const REFINEMENTS: i32 = 16;
/// The widest gap between a ring's ends, in its longest steps and as a share of its length.
const WIDEST_GAP: [f64; 2] = [1.5, 0.34];

/// A closed polygon, with the length at each of its points.
struct Ring(Vec<(f64, Point)>);

impl Ring {
    /// `None` unless the stroke ends about one step from its start.
    fn new(stroke: ArrayView2<'_, f64>) -> Option<Self> {
        let points = Vec::from_iter(
            stroke
                .rows()
                .into_iter()
                .map(|row| Point::new(row[0], row[1])),
        );
        let (mut ring, mut longest) = (vec![(0.0, *points.first()?)], 0.0_f64);
        for (index, pair) in points.windows(2).enumerate() {
            longest = longest.max(pair[0].distance(pair[1]));
            ring.push((ring[index].0 + pair[0].distance(pair[1]), pair[1]));
        }
        let &(length, last) = ring.last()?;
        let gap = last.distance(points[0]);
        ring.push((length + gap, points[0]));
        (gap <= (WIDEST_GAP[0] * longest).min(WIDEST_GAP[1] * length)).then_some(Self(ring))
    }

    /// The signature of one lap, from a share of the way round.
    fn signature(&self, start: f64) -> Option<Signature> {
        let place = |step: usize| {
            let length =
                self.0[self.0.len() - 1].0 * (start + step as f64 / PLACES as f64).rem_euclid(1.0);
            let next = self
                .0
                .partition_point(|&(reached, _)| reached <= length)
                .clamp(1, self.0.len() - 1);
            let [(from, first), (to, second)] = [self.0[next - 1], self.0[next]];
            let place = first.lerp(second, (length - from) / (to - from).max(f64::MIN_POSITIVE));
            [place.x, place.y]
        };
        Signature::new(Array2::from(Vec::from_iter((0..=PLACES).map(place))).view()).ok()
    }
}

/// The closest match over all starts of the second, if both strokes are rings.
pub(super) fn compare(
    first: ArrayView2<'_, f64>,
    second: ArrayView2<'_, f64>,
    max_rotation: f64,
) -> Option<Comparison> {
    let second = Ring::new(second)?;
    let first = Ring::new(first)?.signature(0.0)?;
    let from = |start: f64| {
        let lap = second.signature(start)?;
        Some((start, first.compare_within(&lap, max_rotation)))
    };
    // Of equally good starts on a symmetric ring, the earliest has the least surprising rotation.
    let closer = |best: (f64, Comparison), other: (f64, Comparison)| {
        if other.1.distance < best.1.distance - TIE {
            other
        } else {
            best
        }
    };
    let mut best = (0..STARTS)
        .filter_map(|start| from(start as f64 / STARTS as f64))
        .reduce(closer)?;
    for halvings in 1..=REFINEMENTS {
        let step = 0.5_f64.powi(halvings) / STARTS as f64;
        best = [best.0 - step, best.0 + step]
            .into_iter()
            .filter_map(from)
            .fold(best, closer);
    }
    Some(best.1)
}
