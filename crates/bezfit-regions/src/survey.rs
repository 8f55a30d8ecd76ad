//! From labelled pixels to a map.

use std::collections::BTreeMap;

use bezfit_curve::Color;

use crate::borders::Network;
use crate::components::{Components, Grid};
use crate::labels::Labels;
use crate::map::{Border, Map, Region};
use crate::noise::Noise;
use crate::paint::{Paint, PaintId};
use crate::pixels::Pixels;

/// The share of an image that must be texture for it to count as posterised.
const TEXTURED: f64 = 0.1;
/// The most places along a border at which its contrast is measured.
const PROBES: usize = 16;

/// The regions and borders of labels, with the borders still on the pixel grid. `paints` are as
/// the image stores colours, and `fills` are their flat colours.
pub(crate) fn survey(
    image: &Pixels,
    noise: &Noise,
    Labels { colors, mixes }: Labels,
    paints: Vec<Paint>,
    fills: &[Color],
) -> Map {
    let grid = Grid {
        colors: &colors,
        width: image.width,
        height: image.height,
    };
    let components = Components::new(grid);
    let mut regions = regions(&components, fills);
    let network = Network::new(grid, &components);
    network.add_rings(&mut regions);
    let Network {
        mut borders,
        junctions: junction_corners,
        ..
    } = network;

    for border in &mut borders {
        let pair = border
            .regions
            .map(|region| &paints[usize::from(regions[region].paint)]);
        measure(image, noise, border, pair);
    }
    let textured = regions
        .iter()
        .filter(|region| paints[usize::from(region.paint)].is_texture);
    let capture = image.capture;
    Map {
        palette: by_area(&regions),
        posterized: textured.map(|region| region.area).sum::<usize>() as f64
            > TEXTURED * colors.len() as f64,
        regions,
        borders,
        junctions: Vec::new(),
        kind: capture.kind,
        blur: if capture.is_sharp() {
            0.0
        } else {
            capture.blur
        },
        noise: f64::from(noise.level) / 255.0,
        blocky: false,
        recolored: None,
        cleaned: None,
        capture,
        size: [image.width, image.height],
        components,
        mixes,
        paints,
        junction_corners,
    }
}

/// Sets a border's contrast, step and texture, from some of its corners.
fn measure(image: &Pixels, noise: &Noise, border: &mut Border, [left, right]: [&Paint; 2]) {
    let corners = border.path.iter().step_by(1 + border.path.len() / PROBES);
    let corners = corners.map(|corner| corner.map(|at| at as usize));
    let count = corners.clone().count().max(1) as f32;
    let as_share = |squared_levels: f32| f64::from((squared_levels / 3.0).sqrt() / 255.0);
    let squares = corners.clone().map(|corner| {
        let place = corner.map(|at| at as f32);
        image.weigh(left.at(place) - right.at(place)).norm()
    });
    border.contrast = as_share(squares.sum::<f32>() / count);
    border.step = border.contrast;
    if left.is_texture || right.is_texture {
        let textures = corners.map(|corner| noise.texture_at(corner));
        border.texture = f64::from(textures.sum::<f32>() / count / 255.0);
        return;
    }
    // Only shading has seams.
    if left.shading.is_none() && right.shading.is_none() {
        return;
    }
    let step = |[x, y]: [usize; 2]| {
        let is_on_page_edge = x % image.width == 0 || y % image.height == 0;
        if is_on_page_edge {
            f32::MAX
        } else {
            image.squared_step([x, y])
        }
    };
    let mut steps = Vec::from_iter(corners.map(step));
    steps.sort_by(f32::total_cmp);
    // The median, since a seam ends on edges.
    let median = steps.get(steps.len() / 2).map_or(0.0, |&it| as_share(it));
    border.step = border.step.min(median);
}

fn regions(components: &Components, fills: &[Color]) -> Vec<Region> {
    let region = |paint: PaintId| Region {
        color: fills[usize::from(paint)],
        area: 0,
        enclosed_area: 0,
        rings: Vec::new(),
        paint,
    };
    let mut regions = vec![region(0)];
    for span in components.rows().flatten() {
        if span.piece as usize == regions.len() {
            regions.push(region(span.color));
        }
        regions[span.piece as usize].area += (span.right - span.left) as usize;
    }
    regions
}

/// The colours, the commonest first, and equally common ones in reading order.
fn by_area(regions: &[Region]) -> Vec<Color> {
    let mut tallies = BTreeMap::<Color, (usize, usize)>::new();
    for (index, region) in regions
        .iter()
        .enumerate()
        .filter(|(_, region)| region.color.a > 0)
    {
        tallies.entry(region.color).or_insert((0, index)).0 += region.area;
    }
    let mut colors: Vec<Color> = tallies.keys().copied().collect();
    colors.sort_by_key(|color| (usize::MAX - tallies[color].0, tallies[color].1));
    colors
}
