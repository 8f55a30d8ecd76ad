//! The points of a map's borders as they were read, which the finished shapes are measured against.

use std::collections::BTreeMap;

use bezfit_curve::{Color, Path, Shape};
use bezfit_regions::{Border, Map};
use kurbo::Point;
use rayon::prelude::*;

use super::order::{GROUND, Layers};
use crate::deviation;

/// How near to a junction no edge can be read, in pixels beyond the blur. Three colours share the
/// pixels there.
const UNREADABLE: f64 = 2.6;

/// The points that the outlines of each colour should pass.
pub(super) struct Readings(BTreeMap<Color, Vec<Point>>);

impl Readings {
    /// Without `layers`, the regions lie side by side.
    pub(super) fn new(map: &Map, layers: Option<&Layers>) -> Self {
        let shows_outline = |region: usize, beside: usize| {
            map.regions[region].color.a > 0
                && layers.is_none_or(|layers| {
                    let layer = layers.of_region[region];
                    layer > GROUND && !layers.hides(beside, layer)
                })
        };
        let mut points: BTreeMap<Color, Vec<Point>> = BTreeMap::new();
        // Pixel art is exact.
        for border in map.borders.iter().filter(|_| !map.blocky) {
            let [left, right] = border.regions;
            for [region, beside] in [[left, right], [right, left]] {
                if shows_outline(region, beside) {
                    let own = points.entry(map.regions[region].color).or_default();
                    own.extend(readable(map, border));
                }
            }
        }
        Self(points)
    }

    /// Raises the error of each path to the distance of its points.
    pub(super) fn measure(&self, shapes: &mut [Shape]) {
        let mut paths: BTreeMap<Color, Vec<&mut Path>> = BTreeMap::new();
        for shape in shapes {
            let own = paths.entry(shape.fill.unwrap_or(Color::BLACK)).or_default();
            own.extend(&mut shape.paths);
        }
        paths.into_par_iter().for_each(|(color, mut paths)| {
            if let Some(points) = self.0.get(&color) {
                deviation::measure(&mut paths, points.iter().copied());
            }
        });
    }
}

fn readable<'a>(map: &'a Map, border: &'a Border) -> impl Iterator<Item = Point> + 'a {
    let reach = UNREADABLE + map.blur;
    let is_clear = move |point: &Point| {
        let mut junctions = border.ends.iter().flatten().map(|&it| map.junctions[it]);
        junctions.all(|junction| junction.distance_squared(*point) >= reach * reach)
    };
    border.edge.contour.points.iter().copied().filter(is_clear)
}
