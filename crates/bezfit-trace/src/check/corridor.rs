//! What a given tolerance leaves to refining and tidying: a corridor along the edges as they were read.
//!
//! A change must leave a curve near every point that had one, and what shows of its new curves
//! must be near an edge. It may add no segment, since a tolerance asks for the fewest that keep it.
//! No shape is added or dropped meanwhile, so each keeps its index.

use std::collections::BTreeMap;

use bezfit_curve::{Color, Path, Shape};
use bezfit_edges::outline::Edge;
use kurbo::{BezPath, CubicBez, Point, Rect, Shape as _};

use super::scene::is_opaque;
use super::{Draft, Points};
use crate::cubics::{cubic, hull, line, segments};
use crate::deviation::{Tree, places_along};
use crate::readings::Readings;

/// The distance from its old course within which a curve has not moved, in pixels.
const UNMOVED: f64 = 0.01;

pub(crate) struct Corridor {
    /// The tolerance that was given, in pixels.
    bound: f64,
    /// How much of it a change may use. The rest is for corners, which the pixels cut off.
    width: f64,
    /// The polygons through the points of the edges.
    edges: Tree,
    /// The points that the outlines of each colour should pass.
    readings: BTreeMap<Color, Points>,
    /// The shapes as they were fitted.
    fitted: Vec<Shape>,
    is_tiled: bool,
    cover: Cover,
}

impl Corridor {
    pub(super) fn new<'a>(
        [bound, width]: [f64; 2],
        edges: impl Iterator<Item = &'a Edge>,
        readings: &Readings,
        draft: &Draft,
        page: Rect,
    ) -> Self {
        let sides = |edge: &'a Edge| {
            let points = &edge.contour.points;
            let closing = points.first().filter(|_| edge.contour.closed);
            let ends = points.iter().skip(1).chain(closing);
            points.iter().zip(ends).map(|(&from, &to)| line(from, to))
        };
        let by_color = readings.by_color().iter();
        let readings = by_color.map(|(&color, own)| (color, Points::new(own.iter().copied())));
        Self {
            bound,
            width,
            edges: Tree::new(edges.map(sides)),
            readings: readings.collect(),
            fitted: draft.shapes.clone(),
            cover: Cover::new(&draft.shapes, draft.is_tiled, page),
            is_tiled: draft.is_tiled,
        }
    }

    /// Whether some curves may take the place of others in the outline of a shape.
    pub(crate) fn allows(&self, shape: usize, old: &[CubicBez], new: &[CubicBez]) -> bool {
        let bounds = old.iter().map(hull).reduce(|all, it| all.union(it));
        let [old_course, new_course] = [old, new].map(|it| Tree::new([it.iter().copied()]));
        let is_served = |point: Point| {
            let distance = new_course.distance(point);
            distance <= self.width || {
                let before = old_course.distance(point);
                before > self.bound || distance <= before
            }
        };
        // Far from every edge, what the fitted shapes hide stays hidden.
        let is_inside = |(place, stray): (Point, f64)| {
            stray <= self.width
                || old_course.distance(place) <= UNMOVED
                || self.cover.hides(shape, place)
        };
        let area = bounds.unwrap_or_default().inset(self.bound);
        new.len() <= old.len()
            && self.readings_in(shape, area).all(is_served)
            && self.strays(new.iter().copied()).all(is_inside)
    }

    /// Raises the error of each path that has changed to how far it strays from the edges.
    pub(crate) fn measure(&self, shapes: &mut [Shape]) {
        let cover = Cover::new(shapes, self.is_tiled, self.cover.page);
        for (index, (shape, fitted)) in shapes.iter_mut().zip(&self.fitted).enumerate() {
            let is_fitted = |path: &Path| {
                fitted
                    .paths
                    .iter()
                    .any(|it| it.segments() == path.segments())
            };
            for path in shape.paths.iter_mut().filter(|path| !is_fitted(path)) {
                let mut error = path.max_error();
                // A place beyond the corridor has not moved, and lies where no edge can be read.
                for (place, stray) in self.strays(path.segments().iter().map(cubic)) {
                    if stray > error && stray <= self.width && !cover.hides(index, place) {
                        error = stray;
                    }
                }
                *path = std::mem::take(path).with_max_error(error);
            }
        }
    }

    /// The points within an area that the outlines of a shape's colour should pass.
    fn readings_in(&self, shape: usize, area: Rect) -> impl Iterator<Item = Point> {
        let color = self.fitted[shape].fill.unwrap_or(Color::BLACK);
        let points = self.readings.get(&color).into_iter();
        points.flat_map(move |points| points.within(area))
    }

    /// Places along some curves, each with how far it strays from the edges.
    fn strays(
        &self,
        curves: impl Iterator<Item = CubicBez> + Clone,
    ) -> impl Iterator<Item = (Point, f64)> {
        let places = curves.flat_map(places_along);
        places.clone().zip(self.edges.strays(places))
    }
}

/// Tells where the outline of a shape does not show.
struct Cover {
    page: Rect,
    /// The opaque shapes in painting order, each with its index and bounds.
    opaque: Vec<(usize, Rect, BezPath)>,
}

impl Cover {
    fn new(shapes: &[Shape], is_tiled: bool, page: Rect) -> Self {
        let outline = |(index, shape): (usize, &Shape)| {
            let outline = BezPath::from_path_segments(shape.paths.iter().flat_map(segments));
            (index, outline.control_box(), outline)
        };
        let hides = |(_, shape): &(usize, &Shape)| !is_tiled && is_opaque(shape);
        let opaque = shapes.iter().enumerate().filter(hides);
        Self {
            page,
            opaque: opaque.map(outline).collect(),
        }
    }

    fn hides(&self, shape: usize, place: Point) -> bool {
        let mut above = self.opaque.iter().rev().take_while(|it| it.0 > shape);
        !self.page.contains(place)
            || above.any(|(_, bounds, outline)| bounds.contains(place) && outline.contains(place))
    }
}
