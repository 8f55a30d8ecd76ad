//! The background of an opaque image, which becomes one rectangle beneath everything.

use std::collections::BTreeMap;

use bezfit_regions::{Map, Side};

use super::GROUND;

fn neighbors<'a>(map: &'a Map, ring: &'a [Side]) -> impl Iterator<Item = usize> + 'a {
    ring.iter().map(|&side| map.regions_beside(side)[1])
}

/// A region of the paint that has most of the page's edge, if the image is opaque.
pub(super) fn find(map: &Map, is_opaque: &[bool]) -> Option<usize> {
    if map
        .regions
        .iter()
        .zip(is_opaque)
        .any(|(region, opaque)| region.area > 0 && !opaque)
    {
        return None;
    }
    let mut lengths: BTreeMap<usize, (usize, f64)> = BTreeMap::new();
    for &side in map.regions[0].rings.iter().flatten() {
        let points = &map.borders[side.border].edge.contour.points;
        let length: f64 = points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        let region = map.regions_beside(side)[1];
        lengths
            .entry(map.regions[region].paint())
            .or_insert((region, 0.0))
            .1 += length;
    }
    let longest = lengths.into_values().max_by(|a, b| a.1.total_cmp(&b.1));
    longest.map(|(region, _)| region)
}

/// The ground shows at the page's edge, and through the holes of what stands alone on it, such as
/// letters.
pub(super) fn mark(map: &Map, paint: usize, layers: &mut [usize]) {
    for region in map.regions[0]
        .rings
        .iter()
        .flat_map(|ring| neighbors(map, ring))
    {
        if map.regions[region].paint() == paint {
            layers[region] = GROUND;
        }
    }
    for region in &map.regions[1..] {
        let Some((outer, holes)) = region.rings.split_first() else {
            continue;
        };
        if neighbors(map, outer).all(|around| around == 0 || layers[around] == GROUND) {
            for inside in holes
                .iter()
                .filter(|hole| hole.len() == 1)
                .flat_map(|hole| neighbors(map, hole))
            {
                if map.regions[inside].paint() == paint {
                    layers[inside] = GROUND;
                }
            }
        }
    }
}
