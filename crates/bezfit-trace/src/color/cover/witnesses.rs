//! Whether a hidden loop goes round something that shows, told from a few places in each region.

use bezfit_regions::Side;
use kurbo::{Point, Rect};

use super::Cover;
use crate::color::marks::Mark;

impl Cover<'_> {
    /// A place inside a region for each side of its outer ring, since a neck may part them. Of the
    /// sides where it is thin, only the thickest has one.
    pub(super) fn witnesses_of(&self, region: usize) -> Vec<(Point, usize)> {
        let measure = |mark: Mark| {
            let inward = (0..4).map(|step| mark.place - mark.left * (f64::from(step) + 0.5));
            let thickness = inward
                .take_while(|&place| self.map.region_at(place) == region)
                .count();
            (
                thickness,
                mark.place - mark.left * (0.5 * thickness as f64).max(0.2),
            )
        };
        let thickest = |&side: &Side| {
            let stride = 1 + self.marks[side.border].len() / 4;
            self.marks(side)
                .skip(stride / 2)
                .step_by(stride)
                .map(measure)
                .max_by_key(|found| found.0)
        };
        let mut found: Vec<(usize, Point)> = self.map.regions[region]
            .rings
            .iter()
            .take(1)
            .flatten()
            .filter_map(thickest)
            .collect();
        found.sort_by_key(|found| usize::MAX - found.0);
        found.truncate(found.partition_point(|found| found.0 > 2).max(1));
        found
            .into_iter()
            .map(|(_, place)| (place, region))
            .collect()
    }

    /// Whether a polygon, which crosses nothing that shows, goes round a region that does.
    pub(crate) fn encloses_visible(
        &self,
        polygon: &[Point],
        layer: usize,
        own_layer_too: bool,
    ) -> bool {
        let Some(&first) = polygon.first() else {
            return false;
        };
        let bounds = polygon
            .iter()
            .fold(Rect::from_points(first, first), |bounds, &point| {
                bounds.union_pt(point)
            });
        let [start, end] = [bounds.y0, bounds.y1]
            .map(|y| self.witnesses.partition_point(|witness| witness.0.y < y));
        self.witnesses[start..end].iter().any(|&(place, region)| {
            let shows = !self.hides(region, layer)
                && (own_layer_too || self.layers.of_region[region] != layer);
            shows && bounds.contains(place) && winding(polygon, place) != 0
        })
    }
}

fn winding(polygon: &[Point], place: Point) -> i32 {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let crossings = sides.filter(|(from, to)| (from.y <= place.y) != (to.y <= place.y));
    crossings
        .filter(|&(&from, &to)| ((to - from).cross(place - from) > 0.0) == (to.y > from.y))
        .map(|(from, to)| if to.y > from.y { 1 } else { -1 })
        .sum()
}
