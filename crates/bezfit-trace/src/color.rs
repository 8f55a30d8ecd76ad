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
mod readings;
mod reduce;
mod sides;
mod stack;
mod strand;

use std::collections::BTreeSet;

use bezfit_curve::{Drawing, Path, Shape};
use bezfit_regions::{Choice, MOST_COLORS, Map, Side};
use kurbo::{ParamCurveArea, Point};

use crate::check::Stored;
use crate::cubics::cubic;
use crate::pixels::{self, page};
use crate::subject::Subject;
use crate::{Error, Fidelity, Options, Trace, limit, method};
use artwork::Artwork;

/// The share of the work that finding the regions takes.
const REGIONS_SHARE: f64 = 0.4;
/// The area of a ring that is only rounding, in pixels.
const LEAST_AREA: f64 = 1e-3;

pub(crate) fn trace(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let pixels = subject.pixels;
    match reduce::factor(pixels, options) {
        1 => trace_in_full(subject, options),
        factor => {
            let small = reduce::shrink(pixels, factor);
            let trace = trace_in_full(&Subject::new(small.view(), 1.0), options)?;
            trace.stretched(page(pixels))
        }
    }
}

fn trace_in_full(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let Subject {
        pixels,
        zoom,
        restoration,
        ..
    } = *subject;
    limit::reserve_for_color(pixels)?;
    let mut regions = options
        .regions
        .clone()
        .with_progress(options.progress.part(REGIONS_SHARE));
    if options.cutout {
        regions = regions.with_gradients(false);
    }
    if let Choice::AtMost(inks @ 1..MOST_COLORS) = *options.regions.choice()
        && options.without_background
        && pixels::is_opaque(pixels)
    {
        // The paper is found like any colour, and then left out.
        regions = regions.with_colors(inks + 1);
    }
    let mut map = bezfit_regions::trace_captured(pixels, subject.capture(), restoration, &regions)?;
    let page = page(pixels);
    let layers = (!options.cutout).then(|| order::layers(&map, options.layers));
    if let Some(layers) = &layers {
        map.stack(&layers.of_region);
    }
    let readings = readings::read(&map, layers.as_ref());
    let (evidence, is_undrawn) = doubt::weigh(&mut map, zoom, options);
    let mut capture = map.capture;
    capture.kind = map.kind;
    let mut artwork = Artwork {
        stored: Stored { pixels, capture },
        map,
        is_recolored: options.chooses_colors(),
        chooses_marks: !options.chooses_colors() && options.speck_size.is_none() && !options.layers,
        page,
        zoom,
        layers,
        is_undrawn,
    };
    let progress = options.progress.part(0.9 - REGIONS_SHARE);
    let fitted = method::trace(&mut artwork, &evidence, &readings, options, &progress)?;
    let mut fidelity = match restoration {
        // The caller of a restored image measures against the original.
        Some(_) => Fidelity::default(),
        None => fitted.fidelity(&artwork.stored, artwork.is_as_stored()),
    };
    let mut shapes = fitted.shapes;
    fidelity.lost = artwork.map.recolored;
    if options.without_background {
        artwork.remove_background(&mut shapes);
    }
    let mut map = artwork.map;
    drop_empty_rings(&mut shapes);
    if options.layers && options.cutout {
        shapes.sort_by_key(|shape| shape.fill);
    }
    let paints = |shape: &Shape| [shape.fill, shape.stroke.map(|stroke| stroke.color)];
    let used = BTreeSet::from_iter(shapes.iter().flat_map(paints).flatten());
    map.palette.retain(|color| used.contains(color));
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

/// Both sides of a sliver may have become the same line, which a cutter would cut for nothing.
fn drop_empty_rings(shapes: &mut Vec<Shape>) {
    let has_area = |path: &Path| {
        let curves = path.segments().iter().map(cubic);
        curves.map(|it| it.signed_area()).sum::<f64>().abs() > LEAST_AREA
    };
    for shape in shapes.iter_mut().filter(|shape| shape.stroke.is_none()) {
        shape.paths.retain(has_area);
    }
    shapes.retain(|shape| !shape.paths.is_empty());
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
