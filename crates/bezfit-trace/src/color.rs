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

use crate::check::{Residual, Scene, Stored};
use crate::fit::Memo;
use crate::pens::Choice;
use crate::pixels;
use crate::subject::Subject;
use crate::{Error, Fidelity, Options, Trace, check};
use artwork::Artwork;
pub(crate) use reduce::stretch;

/// The share of the work that finding the regions takes.
const REGIONS_SHARE: f64 = 0.4;
/// The most colours that can be asked for.
const MOST_COLORS: usize = 255;

pub(crate) fn trace(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let pixels = subject.pixels;
    match reduce::factor(pixels, options) {
        1 => trace_in_full(subject, options),
        factor => {
            let small = reduce::shrink(pixels, factor);
            let trace = trace_in_full(&Subject::new(small.view(), 1.0), options)?;
            reduce::stretch(trace, page(pixels))
        }
    }
}

pub(crate) fn page(pixels: ArrayView3<'_, u8>) -> Rect {
    Rect::new(0.0, 0.0, pixels.dim().1 as f64, pixels.dim().0 as f64)
}

fn trace_in_full(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let Subject {
        pixels,
        zoom,
        restoration,
        ..
    } = *subject;
    let mut regions = options
        .regions
        .clone()
        .with_progress(options.progress.part(REGIONS_SHARE));
    if options.cutout {
        regions = regions.with_gradients(false);
    }
    if let Choice::AtMost(inks @ 1..MOST_COLORS) = options.pens
        && options.without_background
        && pixels::is_opaque(pixels)
    {
        // The paper is found like any colour, and then left out.
        regions = regions.with_colors(inks + 1);
    }
    let mut map = bezfit_regions::trace_captured(pixels, subject.capture(), restoration, &regions)?;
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
    let mut capture = map.capture;
    capture.kind = map.kind;
    let mut artwork = Artwork {
        stored: Stored { pixels, capture },
        map,
        is_recolored: options.has_palette,
        // A given tolerance is tied to the measured edges, and refining knows no arcs.
        follows_pixels: options.tolerance.is_none() && evidence.effort > 0.0 && !options.arcs,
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
    let with_spots = !options.has_palette && options.speck_size.is_none();
    artwork.refine(&mut shapes, &mut residual, with_spots)?;
    let stored = &artwork.stored;
    let mut fidelity = match restoration {
        // The caller of a restored image measures against the original.
        Some(_) => Fidelity::default(),
        None if artwork.is_as_stored() => residual.fidelity(stored),
        None => Residual::new(stored, &Scene::new(&shapes)).fidelity(stored),
    };
    fidelity.lost = artwork.map.recolored;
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
        restored: false,
        fidelity,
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
