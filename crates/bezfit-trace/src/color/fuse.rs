//! Lets a curve run on beneath what hides it, in place of a segment of its own.

use kurbo::{CubicBez, PathSeg};

use crate::fused::fused;

/// How far the hidden part may move, in pixels: less than its margin.
const HIDDEN_TOLERANCE: f64 = 0.4;

/// Replaces a hidden segment and its neighbours by fewer cubics, moving what shows by no more than
/// the tolerance.
pub(super) fn absorb(ring: &mut Vec<PathSeg>, hidden: usize, tolerance: f64) {
    let count = ring.len();
    for (before, after) in [(1, 1), (1, 0), (0, 1)]
        .into_iter()
        .filter(|(before, after)| count >= before + after + 3)
    {
        let indices: Vec<usize> = (0..=before + after)
            .map(|step| (hidden + count - before + step) % count)
            .collect();
        let parts: Vec<(CubicBez, f64)> = indices
            .iter()
            .map(|&index| {
                (
                    ring[index].to_cubic(),
                    if index == hidden {
                        HIDDEN_TOLERANCE
                    } else {
                        tolerance
                    },
                )
            })
            .collect();
        let is_curved = indices
            .iter()
            .all(|&index| matches!(ring[index], PathSeg::Cubic(_)));
        if let Some(cubic) = is_curved.then(|| fused(&parts)).flatten() {
            ring[hidden] = cubic.into();
            let mut index = 0..;
            ring.retain(|_| {
                index
                    .next()
                    .is_some_and(|index| index == hidden || !indices.contains(&index))
            });
            return;
        }
    }
}
