//! Which places are hidden from a layer by the opaque layers above it.

mod witnesses;

use bezfit_regions::{Map, Side};
use kurbo::{Point, Rect};
use rayon::prelude::*;

use super::marks::{self, Mark};
use super::order::Layers;

/// The side of a cell of marks, in pixels.
const CELL: f64 = 4.0;

/// How far along its border a mark speaks for, in pixels.
const MARK_REACH: f64 = 0.7;
/// How far across its border a mark speaks for, in pixels. No margin is wider.
pub(super) const WIDEST_MARGIN: f64 = 1.0;
/// How near to the page's edge a place is on it, in pixels.
const ON_EDGE: f64 = 0.02;

/// What a bridge must keep clear of.
#[derive(Debug, Clone, Copy)]
enum Obstacle {
    /// A mark, with the regions on its left and right.
    Border(Mark, [usize; 2]),
    /// A junction of a region, or a place in its unseen tip.
    Tip(Point, usize),
}

pub(super) struct Cover<'a> {
    pub map: &'a Map,
    pub layers: &'a Layers,
    pub page: Rect,
    /// The marks of each border.
    marks: Vec<Vec<Mark>>,
    /// In the order of their cells.
    obstacles: Vec<Obstacle>,
    /// Where each cell starts among them.
    starts: Vec<u32>,
    columns: usize,
    /// Places well inside each region, from the top of the page down.
    witnesses: Vec<(Point, usize)>,
}

impl<'a> Cover<'a> {
    /// `points` are those of each border, as they lie on its curve.
    pub(super) fn new(map: &'a Map, layers: &'a Layers, page: Rect, points: &[Vec<Point>]) -> Self {
        let marks = map
            .borders
            .par_iter()
            .zip(points)
            .map(|(border, points)| marks::along(map, border, points))
            .collect();
        let [columns, rows] = [page.x1, page.y1].map(|side| (side / CELL) as usize + 2);
        let mut cover = Self {
            map,
            layers,
            page,
            marks,
            obstacles: Vec::new(),
            starts: vec![0; columns * rows + 1],
            columns,
            witnesses: Vec::new(),
        };
        let regions = (1..map.regions.len()).into_par_iter();
        let witnesses = regions.flat_map_iter(|region| cover.witnesses_of(region));
        let (tips, witnesses) = rayon::join(|| cover.tips(), || witnesses.collect());
        cover.witnesses = witnesses;
        cover.witnesses.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        cover.sort_into_cells(&tips);
        cover
    }

    /// The junctions of each region, and places in its unseen tips.
    fn tips(&self) -> Vec<Obstacle> {
        let mut tips = Vec::new();
        for border in &self.map.borders {
            for end in border.ends.into_iter().flatten() {
                let junction = self.map.junctions[end];
                tips.extend(border.regions.map(|region| Obstacle::Tip(junction, region)));
            }
        }
        let regions = self.map.regions.iter().enumerate();
        for (index, region) in regions.filter(|_| !self.map.blocky) {
            for ring in &region.rings {
                let marks: Vec<Mark> = ring.iter().flat_map(|&side| self.marks(side)).collect();
                for (mark, beyond) in marks::tips(&marks, true) {
                    let steps = beyond.length().ceil();
                    let places = (1..=steps as usize)
                        .map(|step| marks[mark].place + beyond * (step as f64 / steps));
                    tips.extend(places.map(|place| Obstacle::Tip(place, index)));
                }
            }
        }
        tips
    }

    /// Makes the obstacles of the marks and some tips, by a counting sort.
    fn sort_into_cells(&mut self, tips: &[Obstacle]) {
        let borders = self.map.borders.iter().zip(&self.marks);
        let marks = borders.flat_map(|(border, marks)| {
            marks.iter().map(|&it| Obstacle::Border(it, border.regions))
        });
        let inner = self.page.inset(-ON_EDGE);
        let columns = self.columns;
        let in_cells = marks.chain(tips.iter().copied()).filter_map(|obstacle| {
            let (Obstacle::Border(Mark { place, .. }, _) | Obstacle::Tip(place, _)) = obstacle;
            let cell = || (place.y / CELL) as usize * columns + (place.x / CELL) as usize;
            inner.contains(place).then(|| (cell(), obstacle))
        });
        in_cells
            .clone()
            .for_each(|(cell, _)| self.starts[cell] += 1);
        // Each cell is filled from its end, so that its count falls to its start.
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        self.obstacles = vec![Obstacle::Tip(Point::ZERO, 0); end as usize];
        for (cell, obstacle) in in_cells {
            self.starts[cell] -= 1;
            self.obstacles[self.starts[cell] as usize] = obstacle;
        }
    }

    /// Whether a region hides what a layer paints beneath it.
    #[inline]
    pub(super) fn hides(&self, region: usize, layer: usize) -> bool {
        self.layers.hides(region, layer)
    }

    /// The marks along a side, with their normals to its own left.
    pub(super) fn marks(&self, side: Side) -> impl Iterator<Item = Mark> {
        let sign = if side.reversed { -1.0 } else { 1.0 };
        super::along(&self.marks[side.border], side).map(move |mark| Mark {
            left: mark.left * sign,
            ..*mark
        })
    }

    /// Whether the pixel at a place is hidden.
    pub(super) fn hides_pixel(&self, place: Point, layer: usize) -> bool {
        let inside = Point::new(
            place.x.clamp(0.0, self.page.x1 - 0.5),
            place.y.clamp(0.0, self.page.y1 - 0.5),
        );
        self.page.inset(ON_EDGE).contains(place) && self.hides(self.map.region_at(inside), layer)
    }

    /// Whether a place is hidden with a margin to spare. A negative margin lets it show that much.
    pub(super) fn hides_place(&self, place: Point, layer: usize, margin: f64) -> bool {
        if !self.page.inset(ON_EDGE).contains(place) {
            return false;
        }
        let reach = WIDEST_MARGIN + 0.2;
        let [left, right, top, bottom] = [
            place.x - reach,
            place.x + reach,
            place.y - reach,
            place.y + reach,
        ]
        .map(|at| (at / CELL) as usize);
        let mut at_border = false;
        for row in top..=bottom {
            let [start, end] =
                [left, right + 1].map(|column| self.starts[row * self.columns + column] as usize);
            for &obstacle in &self.obstacles[start..end] {
                let (mark, regions) = match obstacle {
                    Obstacle::Border(mark, regions) => (mark, regions),
                    Obstacle::Tip(tip, region)
                        if tip.distance_squared(place) < margin * margin.abs()
                            && !self.hides(region, layer) =>
                    {
                        return false;
                    }
                    Obstacle::Tip(..) => continue,
                };
                let offset = place - mark.place;
                let across = offset.dot(mark.left);
                if offset.cross(mark.left).abs() > MARK_REACH || across.abs() > WIDEST_MARGIN {
                    continue;
                }
                let [on_left, on_right] = regions.map(|region| self.hides(region, layer));
                if on_left != on_right && (if on_left { across } else { -across }) < margin {
                    return false;
                }
                at_border |= on_left != on_right;
            }
        }
        at_border || self.hides_pixel(place, layer)
    }
}
