//! Points that are looked up by area.

use kurbo::{Point, Rect};

/// They are sorted from the top down.
#[derive(Debug, Default)]
pub(crate) struct Points(Vec<Point>);

impl Points {
    pub(super) fn new(points: impl Iterator<Item = Point>) -> Self {
        let mut points = Vec::from_iter(points);
        points.sort_by(|a, b| a.y.total_cmp(&b.y));
        Self(points)
    }

    pub(crate) fn within(&self, area: Rect) -> impl Iterator<Item = Point> {
        let from_top = &self.0[self.0.partition_point(|point| point.y < area.y0)..];
        let in_rows = from_top.iter().take_while(move |point| point.y <= area.y1);
        in_rows.copied().filter(move |&point| area.contains(point))
    }
}
