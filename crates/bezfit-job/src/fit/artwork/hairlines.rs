//! Edges that run close beside each other: a thin part of a broad shape, a narrow gap, or a
//! border that two shapes share. Fitted apart, such edges would cross or open a seam.

use std::sync::LazyLock;

use bezfit_curve::kurbo::{Point, Rect, Vec2};

use super::{Ring, edge};

/// The tolerance as a share of the distance to an edge alongside.
const GAP_SHARE: f64 = 0.05;
/// The least share of the page's tolerance. A seam of twice this is 6% of a pixel.
const LEAST_SHARE: f64 = 0.125;
/// The sine of the largest angle between edges that count as alongside, not as a corner: 15°.
const PARALLEL: f64 = 0.26;
/// The edges kept in a cell, and the samples taken of a ring. They bound the time for a scribble.
const MOST_IN_CELL: usize = 1024;
const MOST_SAMPLES: f64 = 4096.0;
/// The most cells along the visible drawing, which bounds the pieces that one edge is cut into.
const MOST_CELLS: f64 = 1024.0;

/// The edges that pass through each square of a window, by the index of their ring and their own.
struct Grid<'a> {
    rings: &'a [&'a Ring],
    window: Rect,
    side: f64,
    columns: usize,
    /// Where the edges of each cell start, and where the last cell's end.
    starts: Vec<usize>,
    edges: Vec<[u32; 2]>,
}

impl<'a> Grid<'a> {
    fn new(rings: &'a [&'a Ring], window: Rect, side: f64) -> Self {
        // A border of empty cells gives every cell in the window eight neighbours.
        let [columns, rows] =
            [window.width(), window.height()].map(|length| (length / side) as usize + 4);
        let mut grid = Self {
            rings,
            window,
            side,
            columns,
            starts: Vec::new(),
            edges: Vec::new(),
        };
        let mut ends = vec![0; columns * rows + 1];
        grid.for_each_entry(|cell, _| ends[cell + 1] = (ends[cell + 1] + 1).min(MOST_IN_CELL));
        (1..ends.len()).for_each(|cell| ends[cell] += ends[cell - 1]);
        let (starts, mut edges) = (ends.clone(), vec![[0; 2]; ends[columns * rows]]);
        grid.for_each_entry(|cell, id| {
            if ends[cell] < starts[cell + 1] {
                edges[ends[cell]] = id;
                ends[cell] += 1;
            }
        });
        (grid.starts, grid.edges) = (starts, edges);
        grid
    }

    fn cell(&self, place: Point) -> usize {
        let inside = Vec2::new(place.x.min(self.window.x1), place.y.min(self.window.y1));
        let offset = (inside - self.window.origin().to_vec2()) / self.side;
        (offset.y as usize + 1) * self.columns + offset.x as usize + 1
    }

    /// The index, the start and the step of each of a ring's edges, within the window.
    fn edges_of(&self, ring: usize) -> impl Iterator<Item = (usize, Point, Vec2)> {
        (0..self.rings[ring].len()).filter_map(move |index| {
            let (start, step) = edge(self.rings[ring], index);
            clip(start, step, self.window).map(|(start, step)| (index, start, step))
        })
    }

    fn for_each_entry(&self, mut visit: impl FnMut(usize, [u32; 2])) {
        for ring in 0..self.rings.len() {
            for (index, start, step) in self.edges_of(ring) {
                let (pieces, mut last) =
                    ((2.0 * step.hypot() / self.side) as usize + 1, usize::MAX);
                for piece in 0..=pieces {
                    let cell = self.cell(start + step * (piece as f64 / pieces as f64));
                    if std::mem::replace(&mut last, cell) != cell {
                        visit(cell, [ring as u32, index as u32]);
                    }
                }
            }
        }
    }

    /// The edges in a place's cell and in the eight around it.
    fn around(&self, place: Point) -> impl Iterator<Item = &[u32; 2]> {
        let cell = self.cell(place);
        let rows = [cell, cell - self.columns, cell + self.columns].into_iter();
        rows.flat_map(|middle| &self.edges[self.starts[middle - 1]..self.starts[middle + 2]])
    }

    /// The least gap between a ring and an edge alongside, or any under `enough`. The more crowded
    /// a drawing is, the sooner one is found, so the time for a ring does not grow with the others.
    fn narrowest_gap(&self, ring: usize, enough: f64) -> f64 {
        let length: f64 = self.edges_of(ring).map(|(.., step)| step.hypot()).sum();
        let spacing = (self.side / 2.0).max(length / MOST_SAMPLES);
        let (mut along, mut narrowest) = (spacing / 2.0, f64::INFINITY);
        for (index, start, step) in self.edges_of(ring) {
            let (length, direction) = (step.hypot(), step.normalize());
            while along < length {
                let place = start + direction * along;
                let others = self
                    .around(place)
                    .filter(|&&id| id != [ring as u32, index as u32]);
                let others =
                    others.map(|&[ring, index]| edge(self.rings[ring as usize], index as usize));
                for gap in others.filter_map(|other| gap(place, direction, other)) {
                    if gap <= enough {
                        return gap;
                    }
                    narrowest = narrowest.min(gap);
                }
                along += spacing;
            }
            along -= length;
        }
        narrowest
    }
}

/// Gives, for the index of a ring, `tolerance` or the less that the edges alongside it allow.
pub(super) fn limits<'a>(
    rings: &'a [&'a Ring],
    visible: Rect,
    tolerance: f64,
) -> impl Fn(usize) -> f64 + Sync {
    let reach = (tolerance / GAP_SHARE).max(visible.size().max_side() / MOST_CELLS);
    let window = visible.inflate(reach, reach);
    let is_usable = reach.is_normal() && window.size().is_finite();
    let grid = LazyLock::new(move || is_usable.then(|| Grid::new(rings, window, reach)));
    let least = LEAST_SHARE * tolerance;
    move |ring| {
        let narrowest = grid.as_ref().map_or(f64::INFINITY, |it| {
            it.narrowest_gap(ring, least / GAP_SHARE)
        });
        (GAP_SHARE * narrowest).clamp(least, tolerance)
    }
}

/// How far the normal at `place` runs to an edge that is nearly parallel to `direction`.
fn gap(place: Point, direction: Vec2, (start, step): (Point, Vec2)) -> Option<f64> {
    let is_alongside = direction.cross(step).powi(2) < PARALLEL * PARALLEL * step.hypot2();
    let share = is_alongside.then(|| (place - start).dot(direction) / step.dot(direction))?;
    (0.0..=1.0)
        .contains(&share)
        .then(|| (start + step * share).distance(place))
}

/// The part of an edge within a rectangle (Liang and Barsky).
fn clip(start: Point, step: Vec2, window: Rect) -> Option<(Point, Vec2)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (at, step, low, high) in [
        (start.x, step.x, window.x0, window.x1),
        (start.y, step.y, window.y0, window.y1),
    ] {
        let [a, b] = [(low - at) / step, (high - at) / step];
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (enter < leave).then(|| (start + step * enter, step * (leave - enter)))
}
