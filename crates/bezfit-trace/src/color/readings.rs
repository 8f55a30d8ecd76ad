//! The points of a map's borders as they were read, each with the colour whose outline shows there.

use bezfit_regions::{Border, Map};
use kurbo::Point;

use super::order::{GROUND, Layers};
use crate::readings::Readings;

/// How near to a junction no edge can be read, in pixels beyond the blur. Three colours share the
/// pixels there.
const UNREADABLE: f64 = 2.6;

/// Without `layers`, the regions lie side by side.
pub(super) fn read(map: &Map, layers: Option<&Layers>) -> Readings {
    let shows_outline = |region: usize, beside: usize| {
        map.regions[region].color.a > 0
            && layers.is_none_or(|layers| {
                let layer = layers.of_region[region];
                layer > GROUND && !layers.hides(beside, layer)
            })
    };
    let mut readings = Readings::default();
    // Pixel art is exact.
    for border in map.borders.iter().filter(|_| !map.blocky) {
        let [left, right] = border.regions;
        for [region, beside] in [[left, right], [right, left]] {
            if shows_outline(region, beside) {
                readings.add(map.regions[region].color, readable(map, border));
            }
        }
    }
    readings
}

fn readable<'a>(map: &'a Map, border: &'a Border) -> impl Iterator<Item = Point> + 'a {
    let reach = UNREADABLE + map.blur;
    let is_clear = move |point: &Point| {
        let mut junctions = border.ends.iter().flatten().map(|&it| map.junctions[it]);
        junctions.all(|junction| junction.distance_squared(*point) >= reach * reach)
    };
    border.edge.contour.points.iter().copied().filter(is_clear)
}
