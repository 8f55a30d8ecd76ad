//! Flat colour artwork: regions to filled shapes, stacked or cut out.

mod artwork;
mod blocks;
mod bridge;
mod cover;
mod cutout;
mod fuse;
mod join;
mod marks;
mod order;
mod sides;
mod stack;
mod strand;

use bezfit_curve::{Drawing, Path, Shape};
use bezfit_edges::ink::Kind;
use bezfit_edges::outline::Edge;
use bezfit_regions::{Map, Side};
use image::DynamicImage;
use kurbo::{Point, Rect};

use crate::evidence::Evidence;
use crate::fit::Memo;
use crate::{Error, Options, Trace, check};
use artwork::Artwork;

/// The contrast under which rounding to whole levels moves an anti-aliased edge more than the
/// renderer does, as a share of black to white.
const FAINT: f64 = 0.05;
/// How far noise moves an edge, in multiples of the noise over the contrast.
const NOISE_GAIN: f64 = 14.0;
/// The noise that resizing leaves along an edge with a pixel of blur, as a share of the contrast.
const RESAMPLING_NOISE: f64 = 0.05;
/// The most that a faint edge's tolerance is multiplied by.
const LOOSEST: f64 = 4.0;

/// Traces an image in colour, unless it is ink on paper.
pub(crate) fn trace(image: &DynamicImage, options: &Options) -> Result<Option<Trace>, Error> {
    if options.centerline || options.mono == Some(true) {
        return Ok(None);
    }
    let pixels = crate::pixels::channels(image);
    if options.mono.is_none() && !bezfit_regions::is_colored(pixels.view()) {
        return Ok(None);
    }
    options.check()?;
    let mut map = bezfit_regions::trace(pixels.view(), &options.regions)?;
    let page = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
    let evidence = evidence(&map, options);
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
    loosen_faint_borders(&mut map, widest);
    let mut artwork = Artwork {
        map,
        pixels: (!options.has_palette).then(|| pixels.view()),
        page,
        layers,
        widest,
        memo: Memo::default(),
    };
    let (shapes, fidelity) = check::settle(&mut artwork, &evidence)?;
    let map = artwork.map;
    let drawing = Drawing::new(shapes).with_page(page);
    // Faint borders may have gone further than the others.
    let tolerance = options
        .tolerance
        .unwrap_or(evidence.bound().max(drawing.max_error()));
    Ok(Some(Trace {
        drawing,
        kind: map.kind,
        tolerance,
        inverted: false,
        palette: map.palette,
        posterized: map.posterized,
        fidelity,
    }))
}

fn evidence(map: &Map, options: &Options) -> Evidence {
    let edges: Vec<Edge> = map
        .borders
        .iter()
        .map(|border| border.edge.clone())
        .collect();
    let noise = map.noise + RESAMPLING_NOISE * map.blur.min(1.0);
    Evidence::new(map.kind, map.blur, noise, &edges, options)
}

/// Widens the spread of the borders between colours that are hard to tell apart.
fn loosen_faint_borders(map: &mut Map, widest: f64) {
    let is_measured = map.kind != Kind::Bilevel;
    let doubt = f64::from(is_measured) * (FAINT + NOISE_GAIN * map.noise);
    for border in &mut map.borders {
        let factor = (doubt / border.contrast.max(1e-3)).hypot(1.0).min(LOOSEST);
        border
            .edge
            .spread
            .iter_mut()
            .for_each(|spread| *spread = (*spread * factor).min(widest));
    }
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
