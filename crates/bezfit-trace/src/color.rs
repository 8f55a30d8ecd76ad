//! Colour: regions to filled shapes, stacked or cut out.

mod artwork;
mod blocks;
mod bridge;
mod cover;
mod cutout;
mod doubt;
mod fuse;
mod join;
mod marks;
mod order;
mod reduce;
mod sides;
mod stack;
mod strand;

use bezfit_curve::{Drawing, Path, Shape};
use bezfit_regions::{Map, Side};
use kurbo::{Point, Rect};
use ndarray::ArrayView3;

use crate::fit::Memo;
use crate::{Error, Options, Trace, check};
use artwork::Artwork;
pub(crate) use reduce::enlarge;

/// The share of the work that finding the regions takes.
const REGIONS_SHARE: f64 = 0.4;

/// `zoom` is how many times larger than the pixels the result will be shown.
pub(crate) fn trace(
    pixels: ArrayView3<'_, u8>,
    zoom: f64,
    options: &Options,
) -> Result<Trace, Error> {
    options.check()?;
    match reduce::factor(pixels, options) {
        1 => trace_in_full(pixels, zoom, options),
        factor => {
            let trace = trace_in_full(reduce::shrink(pixels, factor).view(), 1.0, options)?;
            reduce::enlarge(trace, page(pixels))
        }
    }
}

pub(crate) fn page(pixels: ArrayView3<'_, u8>) -> Rect {
    Rect::new(0.0, 0.0, pixels.dim().1 as f64, pixels.dim().0 as f64)
}

fn trace_in_full(pixels: ArrayView3<'_, u8>, zoom: f64, options: &Options) -> Result<Trace, Error> {
    let mut regions = options
        .regions
        .clone()
        .with_progress(options.progress.part(REGIONS_SHARE));
    if options.cutout {
        regions = regions.with_gradients(false);
    }
    let mut map = bezfit_regions::trace(pixels, &regions)?;
    let page = page(pixels);
    let layers = (!options.cutout).then(|| order::layers(&map));
    if let Some(layers) = &layers {
        map.stack(&layers.of_region);
    }
    // A tolerance that is given holds for every point, however uncertain.
    let widest = if options.tolerance.is_some() {
        1.0
    } else {
        f64::MAX
    };
    let (evidence, is_undrawn) = doubt::weigh(&mut map, zoom, options, widest);
    let mut artwork = Artwork {
        map,
        pixels: (!options.has_palette).then_some(pixels),
        page,
        zoom,
        layers,
        widest,
        is_undrawn,
        memo: Memo::default(),
    };
    let (mut shapes, mut residual) = check::settle(
        &mut artwork,
        &evidence,
        &options.progress.part(0.9 - REGIONS_SHARE),
    )?;
    // Touching up follows the pixels and not the measured edges, to which a given tolerance is tied.
    if options.tolerance.is_none() && evidence.effort > 0.0 && !options.arcs {
        artwork.touch_up(
            &mut shapes,
            &mut residual,
            !options.has_palette && !options.has_speck_size,
        )?;
    }
    if options.without_background {
        artwork.remove_background(&mut shapes);
    }
    let map = artwork.map;
    let drawing = Drawing::new(shapes).with_page(page);
    // Faint borders may have gone further than the others.
    let tolerance = options
        .tolerance
        .unwrap_or(evidence.bound().max(drawing.max_error()));
    Ok(Trace {
        drawing,
        kind: map.kind,
        tolerance,
        inverted: false,
        palette: map.palette,
        posterized: map.posterized,
        fidelity: residual.fidelity(),
    })
}

/// Some paths, filled as a region is.
fn filled(map: &Map, region: usize, paths: Vec<Path>) -> Shape {
    let mut shape = Shape::new(paths).with_fill(map.regions[region].color);
    shape.gradient = map.gradient(region);
    shape
}

/// The items of a border in the order in which a side meets them.
fn along<T>(items: &[T], side: Side) -> impl DoubleEndedIterator<Item = &T> + Clone {
    let last = items.len().saturating_sub(1);
    (0..items.len()).map(move |index| &items[if side.reversed { last - index } else { index }])
}

/// The junctions at which a side starts and ends, unless it is a ring.
fn ends(map: &Map, side: Side) -> Option<[Point; 2]> {
    let [start, end] = map.borders[side.border]
        .ends?
        .map(|junction| map.junctions[junction]);
    Some(if side.reversed {
        [end, start]
    } else {
        [start, end]
    })
}
