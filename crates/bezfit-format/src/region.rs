//! The places that a shape's fill covers.

use bezfit_curve::kurbo::{Affine, BezPath, ParamCurve, Point, Rect, Shape as _};
use bezfit_curve::{FillRule, Shape};

use crate::cubics;

/// How far cubics stray from higher curves, as a share of a path's size.
const ACCURACY: f64 = 1e-3;
/// Samples along each side of the bounds: enough for a mean colour within a few levels.
const GRID: u32 = 12;

#[derive(Debug)]
pub struct Region {
    /// With every subpath closed, as it is when filled.
    outline: BezPath,
    rule: FillRule,
    pub bounds: Rect,
}

impl Region {
    /// The shape's inside after `transform`.
    pub fn new(shape: &Shape, transform: Affine) -> Self {
        let mut outline = BezPath::new();
        for path in &shape.paths {
            let size = transform.transform_rect_bbox(cubics::hull(path)).size();
            let segments = cubics::lower(path, transform, ACCURACY * size.max_side());
            if let Ok(segments @ [first, ..]) = segments.as_deref() {
                outline.move_to(first.start());
                outline.extend(segments.iter().map(|segment| segment.as_path_el()));
                outline.close_path();
            }
        }
        Self {
            bounds: outline.bounding_box(),
            outline,
            rule: shape.fill_rule,
        }
    }

    pub fn contains(&self, place: Point) -> bool {
        self.bounds.contains(place)
            && match self.rule {
                FillRule::NonZero => self.outline.winding(place) != 0,
                FillRule::EvenOdd => self.outline.winding(place) % 2 != 0,
            }
    }

    /// The segments that [`contains`](Self::contains) looks at for a place.
    pub fn cost(&self, place: Point) -> usize {
        match self.bounds.contains(place) {
            true => self.outline.elements().len(),
            false => 1,
        }
    }

    /// Places spread evenly over the inside or, if it is too thin to meet any, over its bounds.
    pub fn samples(&self) -> Vec<Point> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let share = |step: u32| (f64::from(step) + 0.5) / f64::from(GRID);
        let grid = (0..GRID * GRID).map(|index| {
            let [across, down] = [index % GRID, index / GRID].map(share);
            Point::new(x0 + (x1 - x0) * across, y0 + (y1 - y0) * down)
        });
        let inside = Vec::from_iter(grid.clone().filter(|&place| self.contains(place)));
        match inside.is_empty() {
            true => grid.collect(),
            false => inside,
        }
    }
}
