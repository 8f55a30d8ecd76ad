//! Borders as evenly spaced points with normals.

use bezfit_regions::{Border, Map};
use kurbo::{Point, Vec2};

/// The longest step between marks, in pixels.
const SPACING: f64 = 1.2;
/// How far from its points a curve lies at most, unless it is a seam, in pixels.
const USUAL_PLAY: f64 = 1.8;
/// How many times the rest of that distance a hidden part keeps clear of it.
const PLAY_GAIN: f64 = 3.0;
/// The marks on each side of a tip that show how sharp it is.
const FLANK: usize = 4;
/// The widest that a wedge may be that many marks from its tip, for its length.
const WIDEST_WEDGE: f64 = 1.5;
/// The width at which the pixels lose a wedge, in pixels.
const LOST_WIDTH: f64 = 0.9;
/// The furthest that a wedge goes on from there, in pixels.
const LONGEST_TIP: f64 = 5.0;

/// A point of a border.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub place: Point,
    /// The unit normal to the left.
    pub left: Vec2,
    /// How far from it the regions' pixels cannot tell what is hidden, as beside a loose seam.
    pub play: f64,
}

pub(super) fn along(map: &Map, border: &Border, points: &[Point]) -> Vec<Mark> {
    let [start, end] = border.ends.map_or([None, points.first().copied()], |ends| {
        ends.map(|end| Some(map.junctions[end]))
    });
    let mut places: Vec<Point> = start.into_iter().collect();
    for point in points.iter().copied().chain(end) {
        let from = places.last().copied().unwrap_or(point);
        let steps = (from.distance(point) / SPACING).ceil().max(1.0);
        places.extend((1..=steps as usize).map(|step| from.lerp(point, step as f64 / steps)));
    }
    let read = border.edge.contour.points.iter().zip(points);
    let furthest = read
        .map(|(read, fitted)| read.distance_squared(*fitted))
        .fold(0.0, f64::max);
    let play = (furthest.sqrt() - USUAL_PLAY).max(0.0) * PLAY_GAIN;
    let last = places.len().saturating_sub(1);
    let mark = |index: usize| {
        let direction = places[(index + 1).min(last)] - places[index.saturating_sub(1)];
        let length = direction.hypot2().sqrt();
        (length > 1e-6).then(|| Mark {
            place: places[index],
            left: direction.turn_90() / -length,
            play,
        })
    };
    (usize::from(start.is_some())..last)
        .filter_map(mark)
        .collect()
}

/// The sharp tips of the region on the right of some marks: the index of each, and how far its
/// wedge goes on unseen. The curves fitted to its sides do go that far.
pub(super) fn tips(marks: &[Mark], closed: bool) -> Vec<(usize, Vec2)> {
    let count = marks.len();
    let wedge = |index: usize| {
        let fits = count > 2 * FLANK && (closed || (FLANK..count - FLANK).contains(&index));
        let [before, own, after] =
            fits.then(|| [count - FLANK, 0, FLANK].map(|step| marks[(index + step) % count]))?;
        let axis = own.place - before.place.midpoint(after.place);
        let (gap, facing) = (after.place - before.place, before.left - after.left);
        let is_sharp = gap.hypot2() < WIDEST_WEDGE.powi(2) * axis.hypot2() && gap.dot(facing) < 0.0;
        is_sharp.then(|| (gap.length() / axis.length(), axis.normalize()))
    };
    let wedges: Vec<Option<(f64, Vec2)>> = (0..count).map(wedge).collect();
    let width = |index: usize| wedges[index % count].map_or(f64::MAX, |wedge| wedge.0);
    let sharpest = |index: usize| {
        let (own, axis) = wedges[index]
            .filter(|wedge| wedge.0 < width(index + count - 1) && wedge.0 <= width(index + 1))?;
        Some((index, axis * (LOST_WIDTH / own).min(LONGEST_TIP)))
    };
    (0..count).filter_map(sharpest).collect()
}
